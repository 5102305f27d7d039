//! A method's answers are pinned to its revision, so that a change to them cannot go unmarked.
//!
//! Stored runs are reused while the revision stays. If this test fails, raise the method's revision
//! with `revised`, and put its new line here.

use regframe_generator::{Generator, Layout, Periods};
use regframe_solver::{Budget, Context, Costs, METHODS, Problem, Spec, rates};

/// Each solver, its revision, and a hash of all that it answered and reported.
const PINNED: &[(&str, u32, u64)] = &[
    ("exact", 1, 0x1e9829937e05b4b3),
    ("exact:maximise", 1, 0x9cf78e4a90ce8b0c),
    ("easy", 1, 0x74753aa90cee84e8),
    ("exhaustive", 1, 0x970963fefc07ea31),
    ("gr1", 1, 0xaffd54c88325b4c6),
    ("gr2", 2, 0x126389d2ec99fae5),
    ("gr2:overflow", 2, 0x2654cd5bbff98711),
    ("hr", 2, 0x15d6bb831ffc7206),
    ("hr:overflow", 2, 0xc8b05e1ab4d22dde),
    ("tabu", 1, 0x89d08e2b0df66144),
    ("tabu:restarts=3", 1, 0x4119f3c32ad202b4),
    ("random", 1, 0xa2b975c151466184),
    ("cp", 1, 0x93f36b7bf60037f6),
    ("one-pass", 1, 0xa83b321b6d3f8244),
    ("sa", 1, 0x7fecc62fa380f287),
    ("sa:shifts=false", 1, 0x1368f722c9c76346),
    ("ga", 1, 0xa3348a3c5ce05075),
    ("ga:population=20", 1, 0x2f0fba9727ae6f1b),
    ("aco", 1, 0xee166f64b50ddfa9),
    ("aligned", 1, 0xad9aa4e30579805d),
    ("longest-first", 1, 0x4faaff473450acee),
    ("anneal", 3, 0x26f6bfc567cb9e70),
    ("anneal:cycle=2", 3, 0xe9f611759c6638dc),
    ("lns", 2, 0x8b23d118c4f6ff43),
];

fn problems() -> Vec<rates::Problem> {
    let generator = Generator::new(9, Layout::Uniform, 0.1).unwrap();
    let problem = |size, [mu, alpha, beta]: [f64; 3], s, kind| {
        let costs = Costs::new(mu, alpha, beta).unwrap();
        let base = Problem::new(generator.registers(size, 1).unwrap(), costs, s).unwrap();
        rates::Problem::new(base, generator.periods(kind, size, 1)).unwrap()
    };
    vec![
        problem(14, [25.0, 3.0, 22.0], None, Periods::Mixed),
        problem(20, [70.0, 1.0, 12.0], Some(25), Periods::Mixed),
        problem(30, [41.5625, 1.875, 42.5], Some(123), Periods::Runs),
        problem(40, [21.796875, 0.15625, 21.875], Some(60), Periods::Mixed),
    ]
}

fn answers(spec: &Spec, problem: &rates::Problem) -> String {
    let (mut groupings, mut schedules) = (String::new(), String::new());
    let mut context = Context::new(1, Budget::new(None, Some(600)))
        .observed_by(|solution, _| groupings += &solution.to_string())
        .phases_observed_by(|phases, _| schedules += &format!("{phases:?}"));
    let answer = if spec.method().schedules() {
        let answer = spec.build_scheduler().unwrap().schedule(problem, &mut context);
        answer.ok().and_then(|answer| Some(format!("{:?}", answer.into_phases()?)))
    } else {
        let answer = spec.build().unwrap().solve(problem.base(), &mut context);
        answer.ok().and_then(|answer| Some(answer.into_solution()?.to_string()))
    };
    drop(context);
    format!("{groupings}{schedules} {}", answer.unwrap_or_default())
}

#[test]
fn answers_change_only_with_the_revision() {
    let problems = problems();
    let mut changed = String::new();
    for &(name, revision, hash) in PINNED {
        let spec: Spec = name.parse().unwrap();
        let text: String = problems.iter().map(|problem| answers(&spec, problem)).collect();
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let now = (spec.method().revision, text.bytes().fold(0xcbf2_9ce4_8422_2325, step));
        if now != (revision, hash) {
            changed += &format!("    ({name:?}, {}, {:#018x}),\n", now.0, now.1);
        }
    }
    assert!(changed.is_empty(), "new answers need a new revision; these now give\n{changed}");
}

/// Which of several optima a linear model gives is up to its engine.
#[test]
fn every_method_without_a_backend_is_pinned() {
    for method in METHODS.iter().chain(rates::METHODS) {
        let linear = method.parameters.iter().any(|parameter| parameter.name == "backend");
        assert!(linear || PINNED.iter().any(|pin| pin.0 == method.name), "pin {}", method.name);
    }
}
