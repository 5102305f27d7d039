//! A case in few bytes, which the page's script draws. What differs from the best solution is decided
//! here, so that the page and `show` cannot disagree.

use regframe_results::Instance;
use regframe_results::text::significant;
use serde_json::{Value, json};

use super::differences::{Difference, Frame, Place};
use super::view::{CaseView, Entry, Solution, TIME_DIGITS};
use crate::general::tables::points;

/// A number is written in base 32. Its last digit is from the first half of these, and the others
/// from the second.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// Of a frame or a tick. It is packed as 3 times its size, plus this.
#[derive(Clone, Copy)]
enum Paint {
    Same,
    Loss,
    Tie,
}

fn pack(numbers: impl Iterator<Item = u64>) -> String {
    let mut text = String::new();
    for number in numbers {
        for place in (0..=number.max(1).ilog(32)).rev() {
            let digit = (number >> (5 * place)) % 32 + if place > 0 { 32 } else { 0 };
            text.push(DIGITS[digit as usize].into());
        }
    }
    text
}

/// Each address as its distance from the one before, and the periods if there are any.
pub fn pack_instance(Instance { registers, periods, .. }: &Instance) -> Value {
    let before = std::iter::once(&0).chain(registers);
    let steps = registers.iter().zip(before).map(|(address, before)| u64::from(address - before));
    json!({ "registers": pack(steps), "periods": periods.as_deref().map(pack_each) })
}

fn pack_each(numbers: &[u32]) -> String {
    pack(numbers.iter().copied().map(u64::from))
}

impl CaseView<'_> {
    /// `rows` has the best solution and then each other one, as lists, since names for their parts would
    /// be half of the bytes. A row has the places of its solvers in `labels`, its [loss](Self::loss) and
    /// its marks. A mark is a frame, whose size is its number of registers, or a tick, whose size is its
    /// time in units of `step`. A schedule's row goes on with each tick's number of frames, and the phases.
    /// `unstored` lists the solvers that have a result but no solution to draw.
    pub(crate) fn packed(&self, labels: &[&str]) -> Value {
        let places = |entries: &[&Entry]| -> Vec<usize> {
            let place = |entry: &&Entry| labels.iter().position(|label| *label == entry.solver);
            entries.iter().filter_map(place).collect()
        };
        let mut packed = json!({ "best": self.best_name(), "rows": [] });
        let is_unstored = |entry: &&Entry| entry.objective.is_some() && entry.solution.is_none();
        let unstored = Vec::from_iter(self.solvers.iter().filter(is_unstored));
        if !unstored.is_empty() {
            packed["unstored"] = places(&unstored).into();
        }
        let Some(best) = &self.best else { return packed };

        let (same, mut others): (Vec<_>, Vec<_>) =
            self.alike().into_iter().partition(|(solution, _)| *solution == best);
        others.sort_by(|a, b| a.0.objective.total_cmp(&b.0.objective));
        let top = others.iter().map(|group| group.0.objective).fold(best.objective, f64::max);
        let step =
            if top > 0.0 { 10_f64.powf(top.log10().ceil() - TIME_DIGITS as f64) } else { 1.0 };
        let row = |solution: &Solution, entries: &[&Entry]| {
            let differences = entries.first().map_or(&[][..], |entry| &entry.differences);
            let (solvers, loss) = (places(entries), Self::loss(best, solution, differences));
            if self.periods.is_none() {
                return json!([solvers, loss, self.painted_frames(&solution.frames, differences)]);
            }
            let marks = ticks(&solution.tick_times, differences, step);
            json!([
                solvers,
                loss,
                marks,
                pack_each(&solution.frames_in_tick),
                pack_each(&solution.phases)
            ])
        };
        let first = row(best, same.first().map_or(&[][..], |group| &group.1));
        let others = others.iter().map(|(solution, entries)| row(solution, entries));
        packed["rows"] = std::iter::once(first).chain(others).collect();
        packed["time"] = self.time(best.objective).into();
        packed["unit"] = self.unit().into();
        if self.periods.is_some() {
            packed["step"] = step.into();
            packed["bound"] = self.open_bound().into();
        }
        packed
    }

    /// The number of places or ticks that lose time, the time lost, and the gap in percent, with spaces
    /// between them. It is empty if there is no loss, and a best time of 0 leaves no gap.
    fn loss(best: &Solution, own: &Solution, differences: &[Difference]) -> String {
        let count = differences.iter().filter(|it| it.extra > 0.0).count();
        if count == 0 {
            return String::new();
        }
        let extra = own.objective - best.objective;
        let gap = (best.objective > 0.0).then(|| points(100.0 * extra / best.objective));
        format!("{count} {} {}", significant(extra, TIME_DIGITS), gap.unwrap_or_default())
    }

    fn painted_frames(&self, frames: &[Frame], differences: &[Difference]) -> String {
        let mut ahead = differences.iter().peekable();
        pack(frames.iter().map(|&frame| {
            while ahead.next_if(|it| it.frames[it.frames.len() - 1] < frame).is_some() {}
            let paint = match ahead.peek().filter(|it| it.frames[0] <= frame) {
                Some(difference) if difference.extra > 0.0 => Paint::Loss,
                Some(_) => Paint::Tie,
                None => Paint::Same,
            };
            let [first, last] = frame.map(|end| self.registers.partition_point(|&it| it < end));
            3 * (last - first + 1) as u64 + paint as u64
        }))
    }
}

fn ticks(times: &[f64], differences: &[Difference], step: f64) -> String {
    let mut paints = vec![Paint::Same; times.len()];
    for difference in differences {
        if let Place::Tick { tick } = difference.place {
            paints[tick] = Paint::Loss;
        }
    }
    let length = |time: f64| (time / step).round() as u64;
    pack(times.iter().zip(paints).map(|(&time, paint)| 3 * length(time) + paint as u64))
}
