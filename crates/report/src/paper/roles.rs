//! Which solver plays which part in the paper. Parts go by method and options, never by label.

use std::time::Duration;

use regframe_results::{Contender, Experiment, Improvement, ProblemKind, Record};

use crate::general::rows::{Cell, Results, Roles, Series};
use crate::paper::benchmark::{self, SIZES};
use crate::paper::reading::Reading;
use crate::paper::study::Study;

/// The paper's methods that have figures of their own.
const APART: [&str; 4] = ["easy", "exhaustive", "milp", "random"];
/// The fewest repeats that make a box plot.
const SAMPLE: u32 = 5;
/// The fewest cases that tell how CP typically does.
pub const CP_CASES: usize = 10;
/// The paper's time limits: for each of its 100 short tabu searches, and for all else.
pub const SHORT_SECONDS: f64 = 10.0;
pub const LONG_SECONDS: f64 = 1000.0;

/// The moves that the authors' tabu search made in `seconds`, by our estimate. Their exhaustive search
/// took an hour for 2³⁵ encodings of 36 registers, which is 2.9 ns for each register of an encoding,
/// and a move evaluates half of the n − 1 neighbours in full.
fn authors_moves(size: usize, seconds: f64) -> f64 {
    seconds / (2.9e-9 * size as f64 * (size as f64 - 1.0) / 2.0)
}

/// The percentage of its whole budget that a run had spent at a point of its trace, even if it ended
/// early at the optimum. Of two limits, the nearer counts.
pub fn share_of_budget(cell: &Cell, run: &Record, point: &Improvement) -> Option<f64> {
    let moves = point.iterations.zip(cell.solver.iterations_on(cell.size()));
    let moves = moves.map(|(spent, budget)| spent as f64 / budget as f64);
    let limit = cell.solver.time_limit_s.or(moves.is_none().then_some(run.elapsed_s));
    let time = limit.map(|limit| point.elapsed_s / limit);
    let share = moves.into_iter().chain(time).reduce(f64::max)?;
    share.is_finite().then_some(100.0 * share)
}

/// [`share_of_budget`] at the run's last improvement.
pub fn last_improvement(cell: &Cell, run: &Record) -> Option<f64> {
    share_of_budget(cell, run, run.trace.last()?)
}

/// [`share_of_budget`] when the run first came within 1% of its final value.
pub fn within_one_percent(cell: &Cell, run: &Record) -> Option<f64> {
    let last = run.trace.last()?.objective;
    share_of_budget(cell, run, run.trace.iter().find(|point| point.objective <= 1.01 * last)?)
}

/// Whether it is a model on the engine that the authors used for it.
pub fn is_on_papers_engine(series: &Series) -> bool {
    let engine = if series.solver.is_one_of(&["cp"]) { "CP Optimizer" } else { "CPLEX" };
    series.solver.is_one_of(&["cp", "milp"])
        && series.solver.engine().is_some()
        && series.backend().is_some_and(|name| name.starts_with(engine))
}

fn is_broad(series: &Series) -> bool {
    benchmark::grid().all(|at| series.sound().any(|cell| (cell.size(), cell.baud()) == at))
}

pub const ROLES: Roles = Roles {
    is_plain: Contender::is_plain,
    is_apart: |solver| solver.is_one_of(&APART),
    is_sample,
    completes_base,
    nickname: benchmark::nickname,
};

/// The reproduction adds long runs of the paper's models to its base.
fn completes_base(experiment: &Experiment, solver: &Contender) -> bool {
    solver.is_one_of(&["milp", "cp"])
        && experiment.sets.iter().any(|set| benchmark::range(set).is_some())
}

fn is_sample<'a>(results: &Results<'a>, series: &Series<'a>) -> bool {
    let (solver, cases) = (series.solver, |series: &Series| series.cells().count());
    // An outside engine, or a CP with the iterations to settle, that was kept to some of the cases.
    let is_fewer =
        |other: &Series| other.solver.method() == solver.method() && cases(series) < cases(other);
    let is_settling = solver.is_one_of(&["cp"]) && solver.is_plain() && solver.iterations.is_some();
    if (solver.engine().is_some() || is_settling) && results.minimisers().any(is_fewer) {
        return true;
    }
    match results.kind() {
        // The paper's short runs, where another multi-start covers more. What is added to a base is
        // the user's, whatever its method.
        ProblemKind::Grouping => {
            let has_base = || results.experiment.solvers.iter().any(|solver| solver.from_base);
            if !(solver.is_sampled() && solver.is_plain() && (solver.from_base || !has_base())) {
                return false;
            }
            let study = Study { results: results.clone(), probes: None, controller: None };
            study.short_tabu().is_some_and(|short| short.label() == series.label())
                && study.multi_start_tabu().is_some_and(|multi| cases(series) < cases(multi))
        }
        // The MILP, where it ran only the small cases.
        ProblemKind::Scheduling => {
            solver.is_one_of(&["milp-ticks"])
                && results.minimisers().any(|other| cases(series) < cases(other))
        }
    }
}

/// The time, and the iterations at each of the paper's sizes, that one result may take.
pub type Total = (Option<Duration>, [Option<u64>; SIZES.len()]);

pub trait Role {
    fn is_one_of(&self, methods: &[&str]) -> bool;
    fn is_untightened(&self) -> bool;
    fn starts(&self) -> u64;
    fn is_sampled(&self) -> bool;
    fn is_plain(&self) -> bool;
    fn runs_combined(&self) -> u32;
    fn had(&self, seconds: f64) -> bool;
    fn had_moves(&self, seconds: f64) -> bool;
    fn total(&self) -> Total;
}

impl Role for Contender {
    fn is_one_of(&self, methods: &[&str]) -> bool {
        self.method().is_some_and(|method| methods.contains(&method))
    }

    /// The paper's MILP without its constraints (15) to (18).
    fn is_untightened(&self) -> bool {
        self.is_one_of(&["milp"]) && self.option("tighten").is_some()
    }

    /// How many random starts make up its answer to a case.
    fn starts(&self) -> u64 {
        let restarts: u64 = self.option("restarts").and_then(|text| text.parse().ok()).unwrap_or(0);
        restarts.saturating_add(1).saturating_mul(self.runs_combined().into())
    }

    fn is_sampled(&self) -> bool {
        self.repeats.get() >= SAMPLE
    }

    /// Whether it is a built-in method with the paper's parameters, and no point of a sweep.
    fn is_plain(&self) -> bool {
        let usual = ["backend", "maximise", "overflow", "restarts", "tighten"];
        self.built_in().is_some()
            && self.sweep.is_none()
            && self.options().all(|(key, _)| usual.contains(&key))
    }

    /// How many runs are spent on one result.
    fn runs_combined(&self) -> u32 {
        if self.takes_best() { self.repeats.get() } else { 1 }
    }

    /// Whether each of its runs could go on for `seconds`, or as far as the authors' did in that time.
    fn had(&self, seconds: f64) -> bool {
        let timed = self.iterations.is_none();
        timed && self.time_limit_s.is_none_or(|limit| limit >= seconds) || self.had_moves(seconds)
    }

    /// Whether it is a tabu search with [`authors_moves`] at every size, but for their rounding.
    fn had_moves(&self, seconds: f64) -> bool {
        let enough = |size: usize| {
            let least = 0.95 * authors_moves(size, seconds);
            self.iterations_on(size).is_some_and(|moves| moves as f64 >= least)
        };
        self.is_one_of(&["tabu"]) && self.time_limit_s.is_none() && SIZES.into_iter().all(enough)
    }

    fn total(&self) -> Total {
        let runs = self.runs_combined();
        let moves = |size| Some(self.iterations_on(size)?.saturating_mul(runs.into()));
        (self.budget().time().map(|time| time.saturating_mul(runs)), SIZES.map(moves))
    }
}

impl<'a> Study<'a> {
    /// Among those of a method that pass `test`: a plain one, a `preferred` one, one on a built-in
    /// engine, a base's, the one with most cases, and the first. So a solver that is added to a folder
    /// takes another's part only by being nearer to the paper's.
    fn prefer(
        &self,
        method: &str,
        test: impl Fn(&Series) -> bool,
        preferred: impl Fn(&Contender) -> bool,
    ) -> Option<&Series<'a>> {
        let candidates =
            self.minimisers().filter(|series| series.solver.is_one_of(&[method]) && test(series));
        let merits =
            |it: &Contender| [it.is_plain(), preferred(it), it.engine().is_none(), it.from_base];
        candidates.min_by(|a, b| {
            let by_cases = || b.cells().count().cmp(&a.cells().count());
            merits(b.solver).cmp(&merits(a.solver)).then_with(by_cases)
        })
    }

    fn pick(&self, method: &str, test: impl Fn(&Contender) -> bool) -> Option<&Series<'a>> {
        self.prefer(method, |it| test(it.solver) && !it.solver.is_untightened(), |_| true)
    }

    pub fn method(&self, method: &str) -> Option<&Series<'a>> {
        self.pick(method, |_| true)
    }

    /// The paper's MILP with the paper's time.
    pub fn long_milp(&self) -> Option<&Series<'a>> {
        self.pick("milp", |solver| solver.had(LONG_SECONDS))
    }

    /// The paper's MILP with and without its constraints (15) to (18), on the same engine and time.
    pub fn milp_twins(&self) -> Option<[&Series<'a>; 2]> {
        let without = self.prefer("milp", |series| series.solver.is_untightened(), |_| true)?;
        let setup = |it: &Series| (it.solver.total(), it.backend().map(String::from));
        let is_twin = |it: &&Series| {
            it.solver.is_one_of(&["milp"])
                && !it.solver.is_untightened()
                && setup(it) == setup(without)
        };
        Some([self.minimisers().find(is_twin)?, without])
    }

    /// `cp` on CP Optimizer, or `milp` on CPLEX. Only the MILP is judged on a handful of cases, so a
    /// trial of CP with the paper's time yields to a shorter run on more.
    pub fn on_papers_engine(&self, model: &str) -> Option<&Series<'a>> {
        let test = |it: &Series| is_on_papers_engine(it) && !it.solver.is_untightened();
        let is_wide = |it: &Series| test(it) && (model == "milp" || it.sound().count() >= CP_CASES);
        let is_long = |solver: &Contender| solver.had(LONG_SECONDS);
        self.prefer(model, is_wide, is_long).or_else(|| self.prefer(model, test, is_long))
    }

    /// `cp` or `milp` for a claim about all sizes: on the paper's engine if that took each size
    /// at each rate.
    pub fn broad_model(&self, model: &str) -> Option<&Series<'a>> {
        self.on_papers_engine(model).filter(|it| is_broad(it)).or(self.method(model))
    }

    /// The CP whose losses may count: one with the paper's time, or else the one with most iterations
    /// that has run all of its sample, at each size and rate.
    pub fn ranked_cp(&self) -> Option<&Series<'a>> {
        let whole = |it: &&Series| {
            it.solver.is_one_of(&["cp"]) && it.solver.is_plain() && it.missing == 0 && is_broad(it)
        };
        let counted = self.minimisers().filter(whole).filter(|it| it.solver.iterations.is_some());
        let longest = counted.max_by_key(|it| it.solver.total().1);
        let usual = self.broad_model("cp");
        usual.filter(|it| it.solver.had(LONG_SECONDS)).or(longest).or(usual)
    }

    /// `hr` or `gr2`.
    pub fn rule(&self, method: &str, reading: Reading) -> Option<&Series<'a>> {
        self.pick(method, |solver| Reading::of(solver) == reading)
    }

    pub fn long_tabu(&self) -> Option<&Series<'a>> {
        self.prefer("tabu", |it| it.solver.starts() == 1, |it| it.had_moves(LONG_SECONDS))
    }

    /// The best of several starts, by repeats or restarts, if possible with the long run's budget.
    pub fn multi_start_tabu(&self) -> Option<&Series<'a>> {
        let long = self.long_tabu().map(|long| long.solver.total());
        self.prefer("tabu", |it| it.solver.starts() > 1, |it| Some(it.total()) == long)
    }

    /// Short runs, stored one by one.
    pub fn short_tabu(&self) -> Option<&Series<'a>> {
        let test = |it: &Series| it.solver.is_sampled() && it.solver.option("restarts").is_none();
        self.prefer("tabu", test, |solver| solver.had_moves(SHORT_SECONDS))
    }

    /// CP, and a tabu search with the same time, which has several starts if possible.
    pub fn equal_time(&self) -> Option<[&Series<'a>; 2]> {
        let cp = self.broad_model("cp").filter(|cp| cp.solver.iterations.is_none())?;
        let is_equal = |tabu: &Series| tabu.solver.total() == cp.solver.total();
        Some([cp, self.prefer("tabu", is_equal, |solver| solver.starts() > 1)?])
    }

    /// The two that claim 9 ranks. No time equals a budget in iterations, so such a CP meets the tabu
    /// search with many starts.
    pub fn cp_and_tabu(&self) -> Option<[&Series<'a>; 2]> {
        match self.ranked_cp().filter(|cp| cp.solver.iterations.is_some()) {
            Some(cp) => Some([cp, self.multi_start_tabu()?]),
            None => self.equal_time(),
        }
    }

    /// CP and tabu search, whose results depend on their budgets.
    pub fn searches(&self) -> Vec<&Series<'a>> {
        let searches = [self.broad_model("cp"), self.long_tabu(), self.multi_start_tabu()];
        searches.into_iter().flatten().collect()
    }

    /// Those that ran of the six that the paper compares, in its order.
    pub fn papers_methods(&self, reading: Reading) -> Vec<&Series<'a>> {
        let rules = [self.rule("hr", reading), self.method("gr1"), self.rule("gr2", reading)];
        self.searches().into_iter().chain(rules.into_iter().flatten()).collect()
    }

    /// The reading that figures show where they have room for one.
    pub fn main_reading(&self) -> Reading {
        let ran = |reading: &Reading| {
            ["hr", "gr2"].iter().any(|rule| self.rule(rule, *reading).is_some())
        };
        Reading::BOTH.into_iter().find(ran).unwrap_or(Reading::Inside)
    }

    /// The rivals, but on a benchmark without the rules of the other reading.
    pub fn rivals_under(&self, reading: Reading) -> Vec<&Series<'a>> {
        let mut rivals = self.rivals();
        if benchmark::range(self.set).is_some() {
            let is_rule = |series: &Series| series.solver.is_one_of(&["hr", "gr2"]);
            rivals.retain(|series| !is_rule(series) || Reading::of(series.solver) == reading);
        }
        rivals
    }

    /// HR, GR1 and GR2.
    pub fn rules(&self, reading: Reading) -> Option<[&Series<'a>; 3]> {
        Some([self.rule("hr", reading)?, self.method("gr1")?, self.rule("gr2", reading)?])
    }

    /// For each case that has all three rules, the best of them.
    pub fn best_rule(&self, reading: Reading) -> Vec<(&Cell<'a>, f64)> {
        let Some([hr, gr1, gr2]) = self.rules(reading) else { return Vec::new() };
        let best = |cell: &Cell<'a>| {
            Some(cell.value()?.min(gr1.beside(cell)?.value()?).min(gr2.beside(cell)?.value()?))
        };
        hr.sound().filter_map(|cell| Some((cell, best(cell)?))).collect()
    }

    /// Tabu search, and the user's solvers that report improvements on the way.
    pub fn traced(&self) -> Vec<&Series<'a>> {
        let improves = |series: &Series| {
            series.cells().flat_map(|cell| &cell.records).any(|record| record.trace.len() > 1)
        };
        self.long_tabu()
            .or(self.method("tabu"))
            .into_iter()
            .chain(self.minimisers().filter(|series| series.is_users() && improves(series)))
            .collect()
    }

    /// Every exhaustive search that ran to its end on one thread.
    pub fn exhaustive_runs(&self) -> Option<(&Series<'a>, Vec<&Cell<'a>>)> {
        let alone = |series: &&Series| {
            series.solver.is_one_of(&["exhaustive"]) && series.solver.threads == 1
        };
        let series = self.series.iter().filter(alone).max_by_key(|series| series.all.len())?;
        // It skips infeasible encodings, which are nearly all of them on a few registers far apart.
        let close =
            |cell: &&Cell| benchmark::uniform_range(cell.case.set) != Some(benchmark::FIXED);
        let proved = series.all.values().filter(close).filter(|cell| cell.proved());
        Some((series, proved.collect()))
    }

    /// A literal enumeration's registers and seconds. Older folders have none.
    pub fn literal_times(&self) -> Vec<(f64, f64)> {
        self.probes.map(|probes| probes.literal.clone()).unwrap_or_default()
    }
}
