//! HiGHS. It is driven directly once loaded, because good_lp's `solve` drops the dual bound.

use highs::{HighsModelStatus, HighsSolutionStatus};

use super::backend::{Outcome, Program};
use crate::Context;

pub fn solve(program: Program, context: &Context) -> Result<Outcome, String> {
    let mut model =
        program.load(good_lp::highs).try_into_inner().map_err(|error| error.to_string())?;
    model.set_option("threads", 1);
    model.set_option("mip_rel_gap", 0.0);
    model.set_option("mip_abs_gap", 0.0);
    if let Some(left) = context.time_left() {
        model.set_option("time_limit", left.as_secs_f64());
    }
    let solved = model.try_solve().map_err(|status| format!("{status:?}"))?;
    let finished = match solved.status() {
        HighsModelStatus::Optimal => true,
        HighsModelStatus::ReachedTimeLimit => false,
        status => return Err(format!("{status:?}")),
    };
    let found = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
    Ok(Outcome {
        values: found.then(|| solved.get_solution().columns().to_vec()),
        finished,
        bound: solved.double_info_value(c"mip_dual_bound").ok(),
    })
}
