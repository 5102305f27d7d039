//! A case in the terminal.

use regframe_results::text::{counted, duration, range};
use regframe_results::{ProblemKind, Stop, table};

use super::differences::{Difference, Frame, Place};
use super::strip;
use super::view::{CaseView, Entry, Solution};

const MOST_DRAWN: usize = 20;
/// How many places are listed for a solution, among few solutions and among more.
const MOST_PLACES: [usize; 2] = [5, 1];
const FEW: usize = 3;
const MOST_FRAMES: usize = 4;

impl CaseView<'_> {
    /// The case, and a line for each solver.
    pub fn summary(&self) -> String {
        let mut facts = vec![counted(self.registers.len(), "register")];
        facts.extend(self.best.as_ref().map(|best| {
            let (name, time) = (self.best_name(), self.time(best.objective));
            match self.kind {
                ProblemKind::Grouping => {
                    format!("{name} {time} in {}", counted(best.frames.len(), "frame"))
                }
                ProblemKind::Scheduling => {
                    format!("{}, {name} peak {time}", counted(best.tick_times.len(), "tick"))
                }
            }
        }));
        facts.extend(self.open_bound().map(|bound| format!("bound {}", self.time(bound))));
        let heading = format!("{}: {}\n\n", self.place(), facts.join(", "));
        if self.solvers.is_empty() {
            return heading + "None of these solvers has a stored run on this case.\n";
        }
        let objective = match self.kind {
            ProblemKind::Grouping => "bus time",
            ProblemKind::Scheduling => "peak",
        };
        let rows: Vec<Vec<String>> = self.solvers.iter().map(|entry| self.row(entry)).collect();
        heading + &table::render(&["solver", objective, "gap", "took", "run", "notes"], &rows)
    }

    fn row(&self, entry: &Entry) -> Vec<String> {
        let (count, mut notes) = (entry.runs.len(), Vec::new());
        let failed = entry.runs.iter().filter(|run| run.objective.is_none()).count();
        if count > 1 && entry.takes_best {
            notes.push(format!("best of {count} runs"));
        } else if count > 1 {
            notes.push(format!("mean of {count} runs, whose median is shown"));
        }
        notes.extend((failed > 0 && count > 1).then(|| format!("{failed} with no solution")));
        notes.extend((failed > 0 && count == 1).then(|| "no solution".into()));
        if matches!(entry.stop, Stop::Killed | Stop::Memory | Stop::Crashed | Stop::Skipped) {
            notes.push(entry.stop.to_string());
        }
        notes.extend_from_slice(&entry.notes);
        vec![
            entry.solver.clone(),
            entry.objective.map_or("–".into(), |time| format!("{time:.2}{}", self.unit())),
            entry.gap_percent.map_or("–".into(), |gap| format!("{gap:.2}%")),
            duration(entry.elapsed_s),
            entry.run.into(),
            notes.join("; "),
        ]
    }

    /// The cause of each failure, and each solution against the best, with the places where it loses most.
    pub fn drawings(&self) -> String {
        let failure = |entry: &Entry| {
            Some(format!("\n{} has no result: {}\n", names(&[entry]), entry.failure.as_ref()?))
        };
        let mut text: String = self.solvers.iter().filter_map(failure).collect();
        let Some(best) = &self.best else { return text };
        let (same, others): (Vec<_>, Vec<_>) =
            self.alike().into_iter().partition(|(solution, _)| *solution == best);
        for (_, entries) in &same {
            text +=
                &format!("\n{}: the same solution as the {}\n", names(entries), self.best_name());
        }
        let most = MOST_PLACES[usize::from(others.len() > FEW)];
        for (solution, entries) in others.iter().take(MOST_DRAWN) {
            text += &format!("\n{}: ", names(entries));
            text += &self.drawing(best, solution, &entries[0].differences, most);
        }
        if others.len() > MOST_DRAWN {
            let rest = counted(others.len() - MOST_DRAWN, "more solution");
            text += &format!("\nThat leaves out {rest}; choose with --solvers.\n");
        }
        let key = match self.kind {
            ProblemKind::Grouping => {
                "[==] is a frame and o a frame of one register; ^ marks a loss, and ~ a tie."
            }
            ProblemKind::Scheduling => "A bar is a tick's time; ^ marks one above the best peak.",
        };
        if others.iter().all(|(_, entries)| entries[0].differences.is_empty()) {
            text
        } else {
            format!("{text}\n{key}\n")
        }
    }

    fn drawing(&self, best: &Solution, own: &Solution, all: &[Difference], most: usize) -> String {
        let mut losses: Vec<&Difference> = all.iter().filter(|it| it.extra > 0.0).collect();
        losses.sort_by(|a, b| b.extra.total_cmp(&a.extra));
        let (extra, name) = (self.time(own.objective - best.objective), self.best_name());
        let (whole, noun) = match self.kind {
            ProblemKind::Grouping => {
                let draw = || strip::frames(&best.frames, &own.frames, &Vec::from_iter(all));
                (strip::fits(&best.frames, &own.frames).then(draw), "place")
            }
            ProblemKind::Scheduling => {
                let draw = || strip::ticks(&best.tick_times, &own.tick_times, all);
                ((!losses.is_empty()).then(draw), "tick")
            }
        };
        let mut text = match losses.len() {
            0 => format!("another solution, as good as the {name}\n"),
            count => format!("{extra} above the {name}, in {}\n", counted(count, noun)),
        };
        text.extend(whole.as_ref().map(|rows| self.labelled(rows)));
        for &loss in losses.iter().take(most) {
            let (extra, frames) = (self.time(loss.extra), listed(&loss.frames));
            match &loss.place {
                Place::Stretch { optimum_frames, .. } => {
                    let instead = listed(optimum_frames);
                    text += &format!("  +{extra}: {frames} in place of {instead}\n");
                    if whole.is_none() {
                        text +=
                            &self.labelled(&strip::frames(optimum_frames, &loss.frames, &[loss]));
                    }
                }
                Place::Tick { tick } => {
                    text += &format!("  +{extra}: tick {tick} reads {frames}\n")
                }
            }
        }
        let unlisted = losses.len().saturating_sub(most);
        text.extend((unlisted > 0).then(|| format!("  and {unlisted} more\n")));
        text
    }

    fn labelled(&self, rows: &[String; 4]) -> String {
        let width = self.best_name().len();
        let line = |(name, row)| format!("    {name:width$}  {row}").trim_end().to_owned();
        let lines = ["", self.best_name(), "found", ""].into_iter().zip(rows).map(line);
        lines.filter(|line| !line.is_empty()).map(|line| line + "\n").collect()
    }
}

fn names(entries: &[&Entry]) -> String {
    let names: Vec<&str> = entries.iter().map(|entry| entry.solver.as_str()).collect();
    names.join(", ").replace(char::is_control, " ")
}

fn listed(frames: &[Frame]) -> String {
    let first: Vec<String> = frames.iter().copied().take(MOST_FRAMES).map(range).collect();
    match frames.len() {
        ..=MOST_FRAMES => first.join(" "),
        count => format!("{} … ({count} frames)", first.join(" ")),
    }
}
