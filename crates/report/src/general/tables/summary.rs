//! The tables by solver, for the set in view. Means over different cases never share a table that ranks.

use regframe_results::text::{counted, duration, significant};
use regframe_results::{ProblemKind, Record, Status, Timing};

use crate::general::caveats::{Beside, Caveat};
use crate::general::rows::choice::either;
use crate::general::rows::on_copies;
use crate::general::rows::{Cell, Results, Series, TIE};
use crate::general::standings::estimate::{Estimate, mean_gap};
use crate::general::standings::field::Field;
use crate::general::tables::{Row, Table, interval, on_intervals, percent};
use crate::stats::{largest, mean, median};

pub struct Summary {
    /// On the cases that the rivals share, with every solver that ran them all.
    pub shared: Table,
    /// On all cases, with the solvers that ran them, if the shared ones are fewer.
    pub complete: Option<Table>,
    /// Each solver whose own cases are those of neither table.
    pub partial: Option<Table>,
    /// Whether that table alone has one of the experiment's own solvers, and not only a base's.
    partial_is_news: bool,
}

/// A solver, and the cells that its row is about.
type Entry<'r, 'a> = (&'r Series<'a>, Vec<&'r Cell<'a>>);

impl Summary {
    pub fn new(results: &Results) -> Self {
        let present = |series: &&Series| series.in_set(&results.set.name).next().is_some();
        let present: Vec<&Series> = results.series.iter().filter(present).collect();
        let field = Field::led_by(&results.leading(), present.clone());
        let field = field.or_else(|| Field::of(present.clone()));
        let [shared, all] = field.as_ref().map_or([0, 0], Field::counts);
        let on_shared = field.iter().flat_map(|field| {
            field.solvers.iter().map(|&series| (series, field.cells(series).collect()))
        });
        let on_shared: Vec<Entry> = on_shared.collect();
        let is_ranked =
            |series: &Series| on_shared.iter().any(|one| one.0.label() == series.label());
        let is_shown = |(series, cells): &Entry| cells.len() == shared && is_ranked(series);
        let own = present.iter().map(|&series| (series, series.cells().collect()));
        let (complete, partial): (Vec<Entry>, Vec<Entry>) = own
            .filter(|entry| !is_shown(entry))
            .partition(|(_, cells)| all > 0 && cells.len() == all);

        let partial_is_news =
            partial.iter().any(|(series, _)| !series.solver.from_base && !is_ranked(series));

        let cases = counted(all, "case");
        let scope = (shared < all)
            .then(|| format!(", on the {shared} of {cases} that these solvers share"));
        let shared =
            table(results, "summary", describe(results) + &scope.unwrap_or_default(), &on_shared);
        let complete = (!complete.is_empty()).then(|| {
            table(results, "complete", format!("the solvers that ran all {cases}"), &complete)
        });
        let partial = (!partial.is_empty()).then(|| {
            let about =
                "solvers that ran fewer cases, each on its own, so that the rows do not compare";
            let mut table = table(results, "partial", about.into(), &partial);
            let tested = results.tested();
            for (row, entry) in table.rows.iter_mut().zip(&partial).filter(|_| all > 0) {
                let rival = yardstick(&tested, entry).unwrap_or_default();
                row.notes.insert(0, format!("only {} of {cases}{rival}", entry.1.len()));
            }
            table
        });
        let [complete, partial] = [complete, partial].map(|table| table.map(Table::tidied));
        Self { shared: shared.tidied(), complete, partial, partial_is_news }
    }

    /// Those for the terminal.
    pub fn printed(&self) -> impl Iterator<Item = &Table> {
        self.ranking().chain(self.partial.iter().filter(|_| self.partial_is_news))
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.ranking().chain(&self.complete).chain(&self.partial)
    }

    /// The shared table, unless it is empty and another has the solvers.
    fn ranking(&self) -> impl Iterator<Item = &Table> {
        [&self.shared].into_iter().filter(|it| !it.rows.is_empty() || self.partial.is_none())
    }
}

/// The best mean that another of `rivals` has on the entry's cases, as the end of a note.
fn yardstick<'a>(rivals: &[&Series<'a>], (series, cells): &Entry<'_, 'a>) -> Option<String> {
    let others = rivals.iter().filter(|rival| rival.label() != series.label());
    let gaps = others.filter_map(|rival| {
        let same: Option<Vec<&Cell>> = cells.iter().map(|cell| rival.beside(cell)).collect();
        Some((rival, mean_gap(same?)?))
    });
    let (rival, gap) = gaps.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let text = format!(", on which the best rival, {}, has {}", rival.name(), percent(Some(gap)));
    (!series.solver.maximises()).then_some(text)
}

fn table<'a>(results: &Results<'a>, id: &str, about: String, entries: &[Entry<'_, 'a>]) -> Table {
    let (set, reference) = (&results.set.name, results.reference.name());
    let (reached, to_bound, gaps) = match results.kind() {
        ProblemKind::Grouping => ("at optimum", None, reference.into()),
        ProblemKind::Scheduling => {
            ("at best", Some("gap to bound"), format!("{reference} unless they name the bound"))
        }
    };
    let columns = ["cases", reached, "proved", "mean gap", "95% interval", "max gap"];
    let estimates: Vec<_> = entries.iter().map(|entry| Estimate::of(entry.1.clone())).collect();
    let gather =
        |(series, cells): &Entry<'_, 'a>| Caveat::gather(series, cells.clone(), Beside::Times);
    let caveats = Vec::from_iter(entries.iter().map(gather));
    let details = entries.iter().zip(&caveats).flat_map(|((series, _), caveats)| {
        caveats
            .iter()
            .flat_map(Caveat::details)
            .map(|text| format!("{}: {}", series.name(), super::detail(&text)))
    });
    let copies = on_copies(entries.iter().flat_map(|entry| entry.1.iter().copied()));
    let copies = copies.map(|copies| format!("In tests, ranks and intervals, {copies}."));
    let is_midway = caveats.iter().flatten().any(|it| matches!(it, Caveat::Interrupted { .. }));
    let midway = is_midway.then(|| {
        "A run that is taken midway may do better when it is given only that much, if it paces itself \
         by its budget as annealing does."
            .into()
    });
    Table {
        id: format!("{id}-{set}"),
        title: format!("{}: {about}; gaps are to {gaps}", results.set_title()),
        columns: columns
            .into_iter()
            .chain(to_bound)
            .chain(["median time"])
            .map(String::from)
            .collect(),
        rows: entries
            .iter()
            .zip(estimates.iter().zip(&caveats))
            .map(|(entry, (&gap, caveats))| row(results, entry, gap, caveats))
            .collect(),
        foot: None,
        details: details.collect(),
        remarks: copies
            .into_iter()
            .chain(midway)
            .chain(on_intervals(estimates.into_iter().flatten()))
            .collect(),
    }
}

/// Such as `60 instances (uniform, density 0.1) at 5 baud rates`.
fn describe(results: &Results) -> String {
    let set = results.set;
    let origin = [
        Some(set.layout.clone().unwrap_or("from files".into())),
        set.density.map(|density| format!("density {density}")),
        set.range.map(|range| format!("range {range}")),
        set.periods.as_deref().map(|periods| match periods {
            "files" => "periods from files".into(),
            drawn => format!("{drawn} periods"),
        }),
    ];
    let origin = origin.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let (timing, usual) = (set.timing, Timing::default());
    let shown = set.instances.iter().filter(|instance| results.sizes.contains(&instance.size()));
    let sizes = either(&results.sizes).filter(|_| !results.filter.sizes.is_empty());
    let sizes = sizes.map(|sizes| format!(" of {sizes} registers")).unwrap_or_default();
    let mut text = format!("{}{sizes} ({origin}) ", counted(shown.count(), "instance"));
    text += &match (timing.costs, results.bauds.as_slice()) {
        (Some([mu, alpha, beta]), _) => format!("with μ = {mu}, α = {alpha}, β = {beta}"),
        (None, [baud]) => format!("at {baud} baud"),
        (None, bauds) if !results.filter.bauds.is_empty() => {
            format!("at {} baud", either(bauds).unwrap_or_default())
        }
        (None, bauds) => format!("at {} baud rates", bauds.len()),
    };
    if timing.costs.is_none() && timing.latency_ms != usual.latency_ms {
        text += &format!(", latency {} ms", significant(timing.latency_ms, 6));
    }
    if timing.max_frame != usual.max_frame {
        let limit = timing.max_frame.map(|most| format!(", frames of at most {most}"));
        text += &limit.unwrap_or(", frames of any length".into());
    }
    text
}

fn row<'a>(
    results: &Results<'a>,
    (series, cells): &Entry<'_, 'a>,
    estimate: Option<Estimate>,
    caveats: &[Caveat],
) -> Row {
    let count =
        |test: &dyn Fn(&Cell) -> bool| cells.iter().filter(|cell| test(cell)).count().to_string();
    // As its value is made: by every repeat, or by the best.
    let by_repeats = |cell: &Cell, test: fn(&&Record) -> bool| {
        let mut records = cell.records.iter();
        if cell.solver.takes_best() { records.any(test) } else { records.all(test) }
    };
    let reached = |cell: &Cell| match results.kind() {
        ProblemKind::Grouping => by_repeats(cell, |record| record.gap_percent == Some(0.0)),
        ProblemKind::Scheduling => cell.gap().is_some_and(|gap| gap <= TIE),
    };
    let mut numbers = vec![
        cells.len().to_string(),
        count(&reached),
        count(&|cell| by_repeats(cell, |record| record.status == Status::Optimal)),
        percent(estimate.map(|estimate| estimate.mean)),
        interval(estimate),
        percent(estimate.and(largest(cells.iter().filter_map(|cell| cell.gap())))),
    ];
    match results.kind() {
        ProblemKind::Grouping => {}
        ProblemKind::Scheduling => {
            let gaps: Option<Vec<f64>> = cells.iter().map(|cell| cell.gap_to_bound()).collect();
            numbers.push(percent(gaps.and_then(mean)));
        }
    }
    numbers.push(median(cells.iter().map(|cell| cell.time())).map_or("–".into(), duration));
    let (name, budget) = (series.name(), series.solver.budget_text());
    let note = |caveat: &Caveat| match caveat {
        Caveat::Failed(_) | Caveat::Unanswered(_) => {
            caveat.note() + &on_the_rest(results, series, cells).unwrap_or_default()
        }
        _ => caveat.note(),
    };
    Row { name, budget, numbers, notes: caveats.iter().map(note).collect() }
}

/// Its mean on the cases that it solved. That may be the easy ones, so it stands only beside a rival's
/// mean on the same cases.
fn on_the_rest<'a>(
    results: &Results<'a>,
    series: &Series<'a>,
    cells: &[&Cell<'a>],
) -> Option<String> {
    let solved = Vec::from_iter(cells.iter().copied().filter(|cell| cell.gap().is_some()));
    let own = percent(Some(mean_gap(solved.iter().copied())?));
    Some(format!(", {own} on the rest{}", yardstick(&results.tested(), &(series, solved))?))
}
