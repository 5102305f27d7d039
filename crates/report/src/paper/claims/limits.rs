//! The thresholds under test, which the figures mark.

// In percent of the optimum.
pub const MILP_AT_35: f64 = 105.0;
pub const MILP_AT_100: f64 = 110.0;
pub const TABU_MEDIAN: f64 = 110.0;
pub const TABU_WORST: f64 = 115.0;
pub const BEST_RULE: f64 = 105.0;

// In percent of a run's budget.
pub const AT_ONCE: f64 = 1.0;
/// The paper's 3 minutes of 1000 s.
pub const LAST_IMPROVEMENT: f64 = 18.0;

// What a rule may take on a controller. Memory and code are in bytes.
pub const CONTROLLER_SECONDS: f64 = 1.0;
pub const CONTROLLER_MEMORY: u32 = 2000;
pub const CONTROLLER_CODE: u32 = 8000;

/// The level of every test.
pub const LEVEL: f64 = 0.05;
/// With fewer cases or instances, finding no effect shows nothing.
pub const ENOUGH: usize = 30;
