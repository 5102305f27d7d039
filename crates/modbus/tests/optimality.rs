//! The planner against a search over all sets of requests.
//!
//! The search knows nothing of outermost values or shortest paths: it tries every span of addresses
//! as a request, checks it address by address, and prices it from the specification's frame sizes.

use std::mem::replace;
use std::num::NonZeroU16;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use regframe_modbus::{
    AddressSet, Addressing, Plan, PlanError, PlanOptions, ReadOptions, Timing, Transport, Value,
    parse_map, plan,
};

const ADDRESSES: u32 = 56;

#[derive(Clone, Debug)]
struct Case {
    /// First and last address.
    values: Vec<(u32, u32)>,
    bits: bool,
    write: bool,
    transport: Transport,
    baud: u32,
    latency_ms: u64,
    limit: Option<u16>,
    max_gap: Option<u16>,
    boundary: Option<u16>,
    avoid: Vec<(u32, u32)>,
    scratch: Vec<(u32, u32)>,
    unreadable: Vec<(u32, u32)>,
    alone: Vec<(u32, u32)>,
    together: Vec<Vec<(u32, u32)>>,
    one_per_value: bool,
    no_single_writes: bool,
    /// The limits are stated for the slave, in place of general ones that differ.
    per_slave: bool,
}

fn holds(spans: &[(u32, u32)], address: u32) -> bool {
    spans.iter().any(|&(first, last)| (first..=last).contains(&address))
}

fn touches(spans: &[(u32, u32)], (first, last): (u32, u32)) -> bool {
    (first..=last).any(|address| holds(spans, address))
}

impl Case {
    /// The values, as bits, that must travel with those in `set`, and those themselves.
    fn closure(&self, mut set: usize) -> usize {
        for spans in self.together.iter().cycle().take(self.together.len().pow(2)) {
            let tied = self.select(|value| touches(spans, value));
            set |= if set & tied == 0 { 0 } else { tied };
        }
        set
    }

    fn select(&self, chosen: impl Fn((u32, u32)) -> bool) -> usize {
        self.values.iter().rev().fold(0, |set, &value| set << 1 | usize::from(chosen(value)))
    }

    /// The values that a request can carry, as bits.
    fn moved(&self, first: u32, last: u32) -> usize {
        let inside = self.select(|value| first <= value.0 && value.1 <= last);
        let (starts, ends) = (self.select(|v| v.0 == first), self.select(|v| v.1 == last));
        let groups = (0..self.values.len()).map(|index| self.closure(1 << index));
        let carried = groups.filter(|group| {
            group & !inside == 0
                && (!self.one_per_value || group & starts != 0 && group & ends != 0)
        });
        carried.fold(0, |set, group| set | group)
    }

    fn allows(&self, first: u32, last: u32) -> bool {
        let mut hole = 0;
        self.limit.is_none_or(|limit| last - first < limit.into())
            && (first..=last).all(|address| {
                hole = if holds(&self.values, address) { 0 } else { hole + 1 };
                let crosses = |n: u16| address > first && address % u32::from(n) == 0;
                !holds(&self.avoid, address)
                    && (self.write || !holds(&self.unreadable, address))
                    && !self.boundary.is_some_and(crosses)
                    && self.alone.iter().all(|&r| holds(&[r], address) == holds(&[r], first))
                    && self.max_gap.is_none_or(|gap| hole <= gap)
                    && (hole == 0 || !self.write || holds(&self.scratch, address))
            })
    }

    fn time_ms(&self, count: u32) -> f64 {
        let data = if self.bits { count.div_ceil(8) } else { 2 * count };
        let (rtu, ascii, tcp) = match (self.write, count) {
            (false, _) => (13 + data, 28 + 2 * data, 21 + data),
            (true, 1) if !self.no_single_writes => (16, 34, 24),
            (true, _) => (17 + data, 36 + 2 * data, 25 + data),
        };
        let (bits, silence_ms) = match self.transport {
            Transport::Rtu if self.baud > 19_200 => (11 * rtu, 3.5),
            Transport::Rtu => (11 * (rtu + 7), 0.0),
            Transport::Ascii => (10 * ascii, 0.0),
            _ => (8 * tcp, 0.0),
        };
        f64::from(bits) * 1000.0 / f64::from(self.baud) + silence_ms + self.latency_ms as f64
    }

    /// Infinite if there is no plan. `best` is indexed by the set of values moved so far.
    fn least_time_ms(&self) -> f64 {
        let mut best = vec![f64::INFINITY; 1 << self.values.len()];
        best[0] = 0.0;
        let spans =
            (0..ADDRESSES).flat_map(|first| (first..ADDRESSES).map(move |last| (first, last)));
        for (first, last) in spans.filter(|&(first, last)| self.allows(first, last)) {
            let moved = self.moved(first, last);
            let time = self.time_ms(last - first + 1);
            for set in 0..best.len() {
                best[set | moved] = best[set | moved].min(best[set] + time);
            }
        }
        best[best.len() - 1]
    }

    fn plan(&self) -> Result<Plan, PlanError> {
        let table = if self.bits { "coil" } else { "holding" };
        let rows = self.values.iter().map(|(first, last)| format!("{table},{first}-{last}\n"));
        let file = format!("table,address\n{}", rows.collect::<String>());
        let sets = |spans: &[(u32, u32)]| {
            let set = |(first, last): &_| {
                AddressSet::parse(&format!("{first}-{last}"), Addressing::Protocol)
            };
            spans.iter().map(set).collect::<Result<_, _>>().unwrap()
        };
        let mut options = PlanOptions::default();
        options.timing = Timing::new(self.transport);
        options.timing.baud = self.baud.try_into().unwrap();
        options.timing.latency = Duration::from_millis(self.latency_ms);
        let limit = if self.bits { &mut options.max_bits } else { &mut options.max_registers };
        *limit = self.limit.and_then(NonZeroU16::new);
        options.max_gap = self.max_gap;
        options.boundary = self.boundary.and_then(NonZeroU16::new);
        options.write = self.write;
        (options.avoid, options.scratch) = (sets(&self.avoid), sets(&self.scratch));
        (options.alone, options.unreadable) = (sets(&self.alone), sets(&self.unreadable));
        for spans in &self.together {
            let list: Vec<_> = spans.iter().map(|(from, to)| format!("{from}-{to}")).collect();
            options
                .together
                .push(AddressSet::parse(&list.join(","), Addressing::Protocol).unwrap());
        }
        (options.one_per_value, options.no_single_writes) =
            (self.one_per_value, self.no_single_writes);
        if self.per_slave {
            let own = options.slaves.entry(1).or_default();
            own.latency = Some(std::mem::take(&mut options.timing.latency));
            own.max_registers = options.max_registers.as_mut().map(|n| replace(n, NonZeroU16::MIN));
            own.max_bits = options.max_bits.as_mut().map(|n| replace(n, NonZeroU16::MIN));
            own.max_gap = options.max_gap.as_mut().map(|gap| replace(gap, 4));
            own.boundary = options.boundary.take();
            own.alone = std::mem::take(&mut options.alone);
        }
        plan(&parse_map(file, &ReadOptions::default()).unwrap(), &options)
    }
}

fn spans(longest: u32, count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<(u32, u32)>> {
    let span = (0..ADDRESSES - longest, 0..longest).prop_map(|(first, more)| (first, first + more));
    prop::collection::vec(span, count)
}

prop_compose! {
    fn cases()(
        values in prop_oneof![spans(1, 1..9), spans(5, 1..9)],
        (bits, write) in (any::<bool>(), prop::bool::weighted(0.3)),
        transport in prop::sample::select(&[Transport::Rtu, Transport::Ascii, Transport::Tcp]),
        baud in prop::sample::select(&[9600_u32, 19_200, 115_200]),
        latency_ms in prop::sample::select(&[0_u64, 2, 20]),
        limit in prop::option::weighted(0.7, 3..36_u16),
        max_gap in prop::option::weighted(0.3, 0..9_u16),
        boundary in prop::option::weighted(0.2, 8..40_u16),
        (avoid, unreadable) in (
            prop_oneof![Just(vec![]), spans(2, 1..3)],
            prop_oneof![2 => Just(vec![]), 1 => spans(2, 1..3)],
        ),
        (scratch, alone, together) in (
            spans(20, 0..5),
            prop_oneof![Just(vec![]), spans(12, 1..3)],
            prop_oneof![Just(vec![]), prop::collection::vec(spans(14, 1..3), 1..4)],
        ),
        (one_per_value, no_single_writes, per_slave) in
            (prop::bool::weighted(0.15), any::<bool>(), any::<bool>()),
    ) -> Case {
        Case {
            values, bits, write, transport, baud, latency_ms, limit, max_gap, boundary, avoid,
            scratch, unreadable, alone, together, one_per_value, no_single_writes, per_slave,
        }
    }
}

prop_compose! {
    /// Bits that need a few requests, where the place of a cut decides how many bytes are sent.
    fn crowded_bits()(case in cases(), values in spans(1, 7..10), limit in 18..40_u16) -> Case {
        let (bits, write, limit) = (true, false, Some(limit));
        let case = Case { alone: vec![], together: vec![], one_per_value: false, ..case };
        Case { values, bits, write, limit, max_gap: None, boundary: None, avoid: vec![], ..case }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    #[ignore = "slow: a search by brute force"]
    fn no_set_of_requests_is_faster(case in prop_oneof![5 => cases(), 1 => crowded_bits()]) {
        let (plan, mut case) = (case.plan(), case);
        case.values.retain(|&value| case.write || !touches(&case.unreadable, value));
        let least = case.least_time_ms();
        let Ok(plan) = plan else {
            let none = least.is_infinite() || case.values.is_empty();
            prop_assert!(none, "refused, though a plan takes {least} ms");
            return Ok(());
        };
        prop_assert!((plan.cycle_ms() - least).abs() < 1e-9, "{} against {least}", plan.cycle_ms());

        let mut carried = 0;
        for request in plan.requests() {
            let (first, count) = (u32::from(request.address()), u32::from(request.count()));
            prop_assert!(case.allows(first, first + count - 1));
            prop_assert!((request.time_ms() - case.time_ms(count)).abs() < 1e-9);
            for value in request.values() {
                prop_assert!(first <= value.address());
                prop_assert!(value.address() + value.length() <= first + count);
                carried += 1;
            }
        }
        prop_assert_eq!(carried, case.values.len());
        for spans in &case.together {
            let tied = |v: &Value| touches(spans, (v.address(), v.address() + v.length() - 1));
            let carriers = plan.requests().iter().filter(|r| r.values().iter().any(tied));
            prop_assert!(carriers.count() <= 1);
        }

        let distinct: std::collections::BTreeSet<_> = case.values.iter().collect();
        let per_value: f64 = distinct.iter().map(|(first, last)| case.time_ms(last - first + 1)).sum();
        prop_assert!((plan.per_value_ms() - per_value).abs() < 1e-9);
        // It is infinite where values that travel together have a hole between them.
        let neighbours = Case { max_gap: Some(0), ..case }.least_time_ms();
        prop_assert!(neighbours.is_infinite() || (plan.neighbours_ms() - neighbours).abs() < 1e-9);
    }
}
