//! Whose each solver is, and which of them the report is about. Nothing else decides either.

use regframe_results::{Contender, Experiment, Origin, Program};
use regframe_solver::{Family, METHODS, rates};

use super::Roles;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Whose {
    /// One of the paper's methods, as the reproduction sets it up.
    Paper,
    /// An exact method that this project adds.
    Exact,
    /// Any other method that this project adds, as it comes.
    Added,
    /// A user's own program or method, or a built-in one with options of the user's.
    User,
}

/// What the registry says of a built-in method. A build that lacks the method knows nothing of it.
pub fn family(solver: &Contender) -> Option<Family> {
    let name = solver.method()?;
    METHODS.iter().chain(rates::METHODS).find(|method| method.name == name)?.family()
}

pub fn whose(solver: &Contender, roles: &Roles) -> Whose {
    match solver.origin() {
        _ if matches!(family(solver), Some(Family::Exact(_))) => Whose::Exact,
        Origin::Paper if (roles.is_plain)(solver) => Whose::Paper,
        Origin::Project if (roles.is_plain)(solver) => Whose::Added,
        _ => Whose::User,
    }
}

/// For each solver, whether it is a subject: one that findings and tests set against its rivals.
///
/// The subjects are the user's solvers, without a base's and without those that only run one of the
/// base's again, as for a fair race. If there are none, they are whatever was added to a base.
pub fn subjects(experiment: &Experiment, roles: &Roles) -> Vec<bool> {
    let base = Vec::from_iter(experiment.solvers.iter().filter(|solver| solver.from_base));
    let is_new = |solver: &Contender| {
        whose(solver, roles) == Whose::User
            && !base.iter().any(|old| is_same_program(&old.program, &solver.program))
    };
    let is_added =
        |solver: &Contender| !base.is_empty() && !(roles.completes_base)(experiment, solver);
    let those = |test: &dyn Fn(&Contender) -> bool| {
        let each = experiment.solvers.iter();
        Vec::from_iter(each.map(|it| !it.from_base && !it.maximises() && test(it)))
    };
    let new = those(&is_new);
    if new.contains(&true) { new } else { those(&is_added) }
}

fn is_same_program(a: &Program, b: &Program) -> bool {
    let code = |program: &Program| {
        let external = program.external().map(|it| (it.scripts.clone(), it.imports.clone()));
        (program.text(), external)
    };
    code(a) == code(b)
}
