//! The registry: one file for each method, and one line here.

crate::registry::registry! {
    /// Every method for the paper's problem. The command line, experiment files and the conformance
    /// test read this list.
    exact: Exact("shortest path"),
    easy: Paper("rule for a special case"),
    exhaustive: Paper("exhaustive search"),
    gr1: Paper("greedy rule"),
    gr2: Paper("greedy rule"),
    hr: Paper("threshold rule"),
    tabu: Paper("tabu search"),
    random: Paper("random groupings"),
    milp: Paper("integer program"),
    milp_path: Exact("integer program that picks frames"),
    cp: Paper("constraint program"),
    cp_linear: Exact("integer program that picks cuts"),
    one_pass: Added("greedy rule"),
    sa: Added("simulated annealing"),
    ga: Added("genetic algorithm"),
    aco: Added("ant colony"),
}
