//! The sets that stand in for the paper's instances, which are not public.

use regframe_results::{Case, ProblemKind, Set};

pub const SIZES: [usize; 6] = [35, 100, 200, 300, 400, 500];
pub const RATES: [u32; 5] = [9600, 19_200, 38_400, 57_600, 115_200];
/// The rate that the paper shows most.
pub const FEATURED_RATE: u32 = 38_400;

/// The address range of a set that has the paper's sizes, rates and timing, and uniform addresses
/// from one of the two ranges that we assume.
pub fn range(set: &Set) -> Option<&'static str> {
    let has_size = |size: &usize| set.instances.iter().any(|instance| instance.size() == *size);
    let has_rate = |rate: &u32| set.bauds.iter().any(|baud| baud.get() == *rate);
    uniform_range(set).filter(|_| SIZES.iter().all(has_size) && RATES.iter().all(has_rate))
}

/// The same, whatever its sizes and rates.
pub fn uniform_range(set: &Set) -> Option<&'static str> {
    let alike = has_rates(set) && set.timing.is_papers() && set.layout.as_deref()? == "uniform";
    match (set.density, set.range) {
        (Some(0.1), None) if alike => Some(GROWING),
        (None, Some(3000)) if alike => Some(FIXED),
        _ => None,
    }
}

/// What the text calls a benchmark.
pub fn nickname(set: &Set) -> Option<&'static str> {
    range(set).map(|range| if range == GROWING { "growing range" } else { "fixed range" })
}

pub const GROWING: &str = "[0, 10n)";
pub const FIXED: &str = "[0, 3000)";

/// Whether a set poses the paper's problem at some baud rate, as its figures need.
pub fn has_rates(set: &Set) -> bool {
    match set.kind() {
        ProblemKind::Grouping => !set.bauds.is_empty(),
        ProblemKind::Scheduling => false,
    }
}

/// The first set with each address range.
pub fn among<'a>(sets: &[&'a Set]) -> Vec<&'a Set> {
    let first = |wanted| sets.iter().copied().find(|set| range(set) == Some(wanted));
    [GROWING, FIXED].into_iter().filter_map(first).collect()
}

/// The sets that the paper's figures show: the benchmarks, or else the first that has rates.
pub fn shown<'a>(sets: &[&'a Set]) -> Vec<&'a Set> {
    let benchmarks = among(sets);
    if benchmarks.is_empty() {
        return sets.iter().copied().find(|set| has_rates(set)).into_iter().collect();
    }
    benchmarks
}

/// Whether the paper has a case of this size and rate.
pub fn covers(case: Case) -> bool {
    SIZES.contains(&case.instance.size()) && RATES.contains(&case.baud_or_zero())
}

/// Every size with every rate.
pub fn grid() -> impl Iterator<Item = (usize, u32)> {
    SIZES.into_iter().flat_map(|size| RATES.map(|rate| (size, rate)))
}
