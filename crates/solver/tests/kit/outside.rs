//! The files of the built-in methods, compiled here, where they can see only what is public.

use regframe_generator::Periods;
use regframe_solver::{Budget, Context, Method, Spec};

use crate::problems::{benchmark, problem, run};

#[allow(dead_code, reason = "the crate itself uses more of these files")]
#[path = "../../src/methods"]
pub mod grouping {
    pub mod aco;
    pub mod cp_linear;
    pub mod easy;
    pub mod exact;
    pub mod exhaustive;
    pub mod ga;
    pub mod gr1;
    pub mod gr2;
    pub mod hr;
    pub mod milp;
    pub mod milp_path;
    pub mod one_pass;
    pub mod random;
    pub mod sa;
    pub mod tabu;
}

#[path = "../../src/rates/methods"]
mod scheduling {
    pub mod aligned;
    pub mod anneal;
    pub mod lns;
    pub mod longest_first;
    pub mod milp_ticks;
}

fn context() -> Context<'static> {
    Context::new(1, Budget::new(None, Some(500)))
}

#[test]
fn a_copy_of_a_method_gives_the_answer_of_the_original() {
    use grouping::*;
    let problem = benchmark(5, Periods::Mixed).base().clone();
    let solve = |spec: Spec| spec.build().unwrap().solve(&problem, &mut context());
    let copies: &[Method] = &[
        aco::METHOD,
        cp_linear::METHOD,
        easy::METHOD,
        exact::METHOD,
        exhaustive::METHOD,
        ga::METHOD,
        gr1::METHOD,
        gr2::METHOD,
        hr::METHOD,
        milp::METHOD,
        milp_path::METHOD,
        one_pass::METHOD,
        random::METHOD,
        sa::METHOD,
        tabu::METHOD,
    ];
    for &copy in copies {
        assert_eq!(solve(Spec::new(copy, "").unwrap()), solve(copy.name.parse().unwrap()));
    }
}

#[test]
fn a_copy_of_a_scheduler_gives_the_answer_of_the_original() {
    use scheduling::*;
    let problem = problem(&[1, 2, 7, 8], &[2, 2, 4, 2], [7.0, 3.0, 2.0], Some(4));
    for copy in
        [aligned::METHOD, anneal::METHOD, lns::METHOD, longest_first::METHOD, milp_ticks::METHOD]
    {
        let scheduler = Spec::new(copy, "").unwrap().build_scheduler().unwrap();
        let original = run(copy.name, &problem, Some(500)).0;
        assert_eq!(scheduler.schedule(&problem, &mut context()), Ok(original));
    }
}
