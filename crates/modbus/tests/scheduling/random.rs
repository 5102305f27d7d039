//! Seeded random maps under random limits.

use std::ops::Range;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use regframe_modbus::{Schedule, ScheduleOptions, Timing, Transport, plan, schedule};

use crate::case::{ADDRESSES, Case, Wanted};
use crate::map;

prop_compose! {
    fn wanted(seconds: &'static [u64])(
        slave in prop::sample::select(&[1_u8, 1, 1, 2]),
        first in 0..ADDRESSES,
        more in 0..4_u32,
        seconds in prop::sample::select(seconds),
    ) -> Wanted {
        Wanted { slave, span: (first, first + more), seconds }
    }
}

prop_compose! {
    fn case(values: Range<usize>, seconds: &'static [u64])(
        values in prop::collection::vec(wanted(seconds), values),
        latency_ms in prop::array::uniform2(prop::sample::select(&[0_u64, 5, 20, 80])),
        limit in prop::option::weighted(0.5, 4..40_u16),
        max_gap in prop::option::weighted(0.4, 0..12_u16),
        boundary in prop::option::weighted(0.2, 16..50_u16),
        avoid in prop::option::weighted(0.3, 0..ADDRESSES),
        alone in prop::option::weighted(0.2, (0..ADDRESSES, 0..20_u32)),
        tied in prop::option::weighted(0.4, any::<[prop::sample::Index; 2]>()),
        one_per_value in prop::bool::weighted(0.1),
    ) -> Case {
        let alone = alone.map(|(first, more)| (first, first + more));
        let together = tied.map(|tied| tied.map(|index| index.get(&values).span.0));
        Case { values, latency_ms, limit, max_gap, boundary, avoid, alone, together, one_per_value }
    }
}

/// Cases that have a plan, with their schedules. The others must have no schedule either.
fn scheduled(cases: impl Strategy<Value = Case>) -> impl Iterator<Item = (Case, Schedule)> {
    let mut runner = TestRunner::deterministic();
    std::iter::repeat_with(move || cases.new_tree(&mut runner).unwrap().current()).filter_map(
        |case| {
            let (map, limits) = (map(&case.file()), case.limits());
            let schedule = schedule(&map, &limits, &ScheduleOptions::default());
            assert_eq!(schedule.is_ok(), plan(&map, &limits).is_ok(), "{case:?}");
            Some((case, schedule.ok()?))
        },
    )
}

/// The least peak over all phases of the groups, each a set of values with its period.
fn least_peak_ms(groups: &[(usize, usize)], ticks: &mut [usize], least: &[f64]) -> f64 {
    let Some((&(set, period), rest)) = groups.split_first() else {
        return ticks.iter().map(|&set| least[set]).fold(0.0, f64::max);
    };
    let peaks = (0..period).map(|phase| {
        ticks[phase..].iter_mut().step_by(period).for_each(|due| *due ^= set);
        let peak = least_peak_ms(rest, ticks, least);
        ticks[phase..].iter_mut().step_by(period).for_each(|due| *due ^= set);
        peak
    });
    peaks.fold(f64::INFINITY, f64::min)
}

#[test]
#[ignore = "slow: it schedules many maps"]
fn small_maps_get_the_least_peak_of_all_phases_and_requests() {
    let mut missed = Vec::new();
    for (case, schedule) in scheduled(case(2..8, &[1, 2, 2, 3, 4, 4, 6])).take(150) {
        let least = case.least_times_ms();
        for (tick, due) in schedule.ticks().iter().zip(case.check(&schedule)) {
            assert!((tick.time_ms() - least[due]).abs() < 1e-9, "{case:?}");
        }
        let groups = schedule
            .polls()
            .iter()
            .map(|poll| (case.tied_to(poll.value.name()[1..].parse().unwrap()), poll.period));
        let mut groups: Vec<_> = groups.collect();
        groups.sort_unstable();
        groups.dedup();
        let best = least_peak_ms(&groups, &mut vec![0; schedule.ticks().len()], &least);
        if (schedule.peak_ms() - best).abs() > 1e-9 {
            missed.push((schedule.peak_ms(), best, case));
        }
    }
    assert!(missed.is_empty(), "{} missed: {missed:?}", missed.len());
}

#[test]
fn larger_maps_keep_every_limit_and_interval_in_optimal_ticks() {
    for (case, schedule) in scheduled(case(10..13, &[2, 3, 5, 7, 10, 15])).take(6) {
        let least = case.least_times_ms();
        for (tick, due) in schedule.ticks().iter().zip(case.check(&schedule)) {
            assert!((tick.time_ms() - least[due]).abs() < 1e-9, "{case:?}");
        }
    }
}

#[test]
fn the_order_of_the_file_changes_nothing() {
    let times = |schedule: &Schedule| {
        schedule.ticks().iter().map(|tick| tick.time_ms()).collect::<Vec<_>>()
    };
    for (mut case, first) in scheduled(case(5..8, &[1, 2, 4])).take(10) {
        assert_eq!(crate::schedule(&case.file(), &case.limits()), first);
        // Values at the very same addresses keep the order of the file.
        case.values.sort_by_key(|value| std::cmp::Reverse(value.span));
        assert_eq!(times(&crate::schedule(&case.file(), &case.limits())), times(&first));
    }
}

/// On a network a request costs the same whatever it holds, so many phases tie for the least peak.
#[test]
#[ignore = "slow: it schedules many maps"]
fn more_of_the_bus_is_used_only_for_a_shorter_longest_tick() {
    let (mut shorter, mut as_long) = (0, 0);
    for (case, _) in scheduled(case(3..8, &[2, 3, 3, 5, 5])).take(40) {
        let mut limits = case.limits();
        limits.timing = Timing::new(Transport::Tcp);
        let schedule = crate::schedule(&case.file(), &limits);
        // Without phases, every value is due in tick 0.
        if schedule.peak_ms() < 0.9995 * schedule.all_at_once().cycle_ms() {
            shorter += 1;
        } else {
            assert!(schedule.bus_share() <= schedule.unphased_share() + 1e-12, "{case:?}");
            as_long += 1;
        }
    }
    assert!(shorter > 3 && as_long > 3, "{shorter} and {as_long}");
}
