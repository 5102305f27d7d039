//! Bad input gets an error that names the cause and the way out.

use regframe_solver::{Budget, Context, Costs, Problem, Spec, backends};

fn refusal(spec: &str, problem: &Problem) -> String {
    let solver = spec.parse::<Spec>().and_then(|spec| spec.build());
    let answer =
        solver.and_then(|solver| solver.solve(problem, &mut Context::new(0, Budget::default())));
    answer.unwrap_err().to_string()
}

#[test]
fn bad_problems() {
    for bad in [-1.0, f64::NAN, f64::INFINITY, 1e200] {
        assert!(Costs::new(1.0, bad, 1.0).unwrap_err().to_string().starts_with("alpha is"));
    }
    let costs = Problem::example().costs();
    assert!(Problem::new([], costs, None).unwrap_err().to_string().contains("no registers"));
    assert!(Problem::new([1], costs, Some(0)).unwrap_err().to_string().contains("1 or more"));
}

#[test]
fn bad_frames() {
    let problem = Problem::new([1, 2, 4, 9], Problem::example().costs(), Some(4)).unwrap();
    for (frames, fault) in [
        (vec![[1, 4]], "register 9 is in no frame"),
        (vec![[1, 1], [4, 4], [9, 9]], "register 2 is in no frame"),
        (vec![[1, 2], [2, 4], [9, 9]], "frame 2-4 overlaps"),
        (vec![[1, 4], [9, 9], [9, 9]], "frame 9-9 overlaps"),
        (vec![[1, 3], [4, 4], [9, 9]], "frame 1-3 does not begin and end on wanted"),
        (vec![[2, 1]], "frame 2-1 ends before"),
        (vec![[1, 2], [4, 9]], "frame 4-9 spans more"),
    ] {
        let error = problem.solution_from_frames(&frames).unwrap_err().to_string();
        assert!(error.starts_with(fault), "{error}");
    }
}

#[test]
fn bad_solvers_and_problems_past_their_limits() {
    let example = Problem::example();
    let large = |s| Problem::new(0..30_000, Costs::new(5.0, 3.0, 2.0).unwrap(), Some(s)).unwrap();
    for (spec, problem, expected) in [
        ("taboo", &example, "choose from exact, easy"),
        ("tabu:q=1", &example, "its options: p, tenure"),
        ("gr1:p=1", &example, "its options: none"),
        ("tabu:p=0", &example, "above 0 and at most 1"),
        ("tabu:p=nan", &example, "above 0 and at most 1"),
        ("tabu:p=1,p=1", &example, "twice"),
        ("milp:backend=cplex", &example, "highs, cbc, microlp"),
        ("easy", &example, "needs μ = α + β, but μ is 7"),
        ("easy", &large(4), "an s that does not bind"),
        ("milp", &large(4), "at most 1000 registers"),
        ("cp", &large(4), "at most 1000 registers"),
        ("milp-path", &large(123), "at most 1000000 feasible frames"),
        ("cp-linear", &large(123), "at most 2000000 terms"),
    ] {
        let error = refusal(spec, problem);
        assert!(error.contains(expected), "{spec}: {error}");
    }
    for missing in ["highs", "cbc"].into_iter().filter(|name| !backends().contains(name)) {
        let error = refusal(&format!("milp:backend={missing}"), &example);
        assert!(error.contains(&format!("--features {missing}")), "{error}");
    }
}

#[test]
fn one_solver_has_one_canonical_text() {
    let canonical = |text: &str| text.parse::<Spec>().unwrap().to_string();
    assert_eq!(canonical("tabu: tenure=1e4, p=0.50"), "tabu");
    assert_eq!(canonical("tabu:p=0.25,maximise"), "tabu:maximise=true,p=0.25");
}
