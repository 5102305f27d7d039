//! Each method against the solver crate's, and what it refuses.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use regframe_embedded::{Costs, End, Error, Frame, Level, Problem};
use regframe_solver::{self as solver, Budget, Context, Spec};

type Answer = (Result<u32, Error>, Vec<Frame>);

fn collect(method: impl FnOnce(&mut dyn FnMut(Frame)) -> Result<u32, Error>) -> Answer {
    let mut frames = Vec::new();
    (method(&mut |frame| frames.push(frame)), frames)
}

/// Holds every method to the solver crate, in buffers of just the documented sizes, and then of less.
fn check(addresses: &[u16], costs: Costs, s: u16) {
    let problem = Problem::new(addresses, costs, s).unwrap();
    let floats = solver::Costs::new(costs.mu.into(), costs.alpha.into(), costs.beta.into());
    let wide = addresses.iter().map(|&address| address.into());
    let twin = solver::Problem::new(wide, floats.unwrap(), Some(s.into())).unwrap();

    let (n, window) = (addresses.len(), addresses.len().min(s.into()));
    let gaps = BTreeSet::from_iter(addresses.windows(2).map(|pair| pair[1] - pair[0])).len();
    let (mut lasts, mut queue) = (vec![0; n], vec![End::EMPTY; window]);
    let mut levels = vec![Level::EMPTY; gaps];
    // Another problem's leavings must do no harm.
    let other = Problem::new(&[3, 5, 6, 900], Costs { mu: 9, alpha: 1, beta: 4 }, 5).unwrap();
    let _ = (other.exact(&mut lasts, &mut queue, drop), other.hr(&mut levels, drop));

    for (name, (time, frames)) in [
        ("exact", collect(|emit| problem.exact(&mut lasts, &mut queue, emit))),
        ("gr1", collect(|emit| Ok(problem.gr1(emit)))),
        ("gr2", collect(|emit| Ok(problem.gr2(emit)))),
        ("hr", collect(|emit| problem.hr(&mut levels, emit))),
        ("one-pass", collect(|emit| Ok(problem.one_pass(emit)))),
    ] {
        let method = name.parse::<Spec>().unwrap().build().unwrap();
        let answer = method.solve(&twin, &mut Context::new(1, Budget::default())).unwrap();
        let expected = answer.into_solution().unwrap();
        let frames = Vec::from_iter(frames.iter().map(|frame| frame.map(u32::from)));
        let found = twin.solution_from_frames(&frames).unwrap();
        assert!(frames.is_sorted(), "{name}");
        assert_eq!(time.map(f64::from), Ok(twin.objective(&found).unwrap()), "{name}");
        assert_eq!(twin.objective(&found), twin.objective(&expected), "{name}");
        // Of several optima, the exact methods may choose different ones.
        assert!(name == "exact" || found == expected, "{name}");
    }

    let refused = (Err(Error::BufferTooSmall), Vec::new());
    assert_eq!(collect(|emit| problem.exact(&mut lasts[1..], &mut queue, emit)), refused);
    assert_eq!(collect(|emit| problem.exact(&mut lasts, &mut queue[1..], emit)), refused);
    for fewer in [0, gaps / 2, gaps.saturating_sub(1)].into_iter().filter(|_| gaps > 0) {
        assert_eq!(collect(|emit| problem.hr(&mut levels[..fewer], emit)), refused);
    }
}

/// Dense to sparse, and at the bottom of the address space, at its top, or across all of it.
fn addresses() -> impl Strategy<Value = Vec<u16>> {
    let ranges = [0..=70, 0..=900, 65_470..=u16::MAX, 64_000..=u16::MAX, 0..=u16::MAX];
    let set = |range| prop::collection::btree_set(range, 1..60);
    prop::sample::select(ranges.to_vec()).prop_flat_map(set).prop_map(Vec::from_iter)
}

fn cost() -> impl Strategy<Value = u16> {
    prop_oneof![0..4_u16, 0..40_u16, 0..3000_u16, 65_000..=u16::MAX]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(2023),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn every_method_agrees_with_the_solver_crate(
        addresses in addresses(),
        (mu, alpha, beta) in (cost(), cost(), cost()),
        s in prop_oneof![1..15_u16, 1..300_u16, 1..=u16::MAX, Just(u16::MAX)],
    ) {
        let costs = Costs { mu, alpha, beta };
        let span = u64::from(addresses[addresses.len() - 1] - addresses[0]) + 1;
        let most = u64::from(alpha) * span + u64::from(mu.max(beta)) * addresses.len() as u64;
        if most > u32::MAX.into() {
            prop_assert_eq!(Problem::new(&addresses, costs, s).err(), Some(Error::Overflow));
        } else {
            check(&addresses, costs, s);
        }
    }
}

#[test]
fn the_largest_problems_are_solved_and_the_next_are_refused() {
    let all = Vec::from_iter(0..=u16::MAX);
    for s in [1, 123, u16::MAX] {
        check(&all, Costs { mu: 65_534, alpha: 1, beta: 65_534 }, s);
        check(&all, Costs { mu: 0, alpha: u16::MAX, beta: 0 }, s);
        check(&[0, u16::MAX], Costs { mu: 32_767, alpha: u16::MAX, beta: 32_767 }, s);
    }
    let too_much = Costs { mu: u16::MAX, alpha: 1, beta: 0 };
    assert_eq!(Problem::new(&all, too_much, 123).err(), Some(Error::Overflow));

    let with_361_gaps = Vec::from_iter((0..=361_u32).map(|i| (i * (i + 1) / 2) as u16));
    check(&with_361_gaps, Costs { mu: 399, alpha: 18, beta: 408 }, 123);
}

#[test]
fn bad_problems_are_errors_and_an_empty_one_has_no_frames() {
    let costs = Costs { mu: 7, alpha: 3, beta: 2 };
    assert_eq!(Problem::new(&[1, 3, 2], costs, 4).err(), Some(Error::Unsorted));
    assert_eq!(Problem::new(&[1, 3, 3], costs, 4).err(), Some(Error::Unsorted));
    assert_eq!(Problem::new(&[1, 3], costs, 0).err(), Some(Error::ZeroFrame));

    let empty = Problem::new(&[], costs, 4).unwrap();
    let none = |frame| panic!("{frame:?}");
    assert_eq!([empty.gr1(none), empty.gr2(none), empty.one_pass(none)], [0; 3]);
    assert_eq!([empty.exact(&mut [], &mut [], none), empty.hr(&mut [], none)], [Ok(0); 2]);
}
