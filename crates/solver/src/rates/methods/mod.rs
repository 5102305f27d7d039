//! The registry for several poll rates: one file for each method, and one line here.

crate::registry::registry! {
    /// Every method for several poll rates.
    aligned: Added("rule that starts all together"),
    longest_first: Added("greedy rule"),
    anneal: Added("simulated annealing"),
    lns: Added("large neighbourhood search"),
    milp_ticks: Added("integer program"),
}
