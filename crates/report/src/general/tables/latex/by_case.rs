//! The table by case. `longtable` does not work in two columns, so it goes on in further floats, each
//! with some of the cases and as many solvers as fit the page.

use std::ops::Range;

use super::text::{NARROWEST, text, width};
use super::{Frame, MOST_LINES, PAGE, guarded, gutter, number, stretches};
use crate::general::tables::by_case::{Block, ByCase, Entry};

/// Five instances at the paper's five baud rates.
const MOST_CASES: usize = 25;
/// Less than in other tables, so that two solvers with repeats fit side by side.
const GUTTER: f64 = 0.5;
/// Bold digits are this much wider.
const BOLD: f64 = 1.15;

pub fn floats(table: &ByCase) -> Vec<String> {
    let names = Vec::from_iter(table.cases.rows.iter().map(|row| width(&row[0].text)));
    let name_width = names.iter().copied().fold(width("instance"), f64::max).min(1.5 * NARROWEST);
    let taken =
        name_width + (1..table.cases.columns.len()).map(|it| column(&table.cases, it)).sum::<f64>();
    let widths = Vec::from_iter(table.solvers.iter().map(block_width));
    let lines = names
        .iter()
        .map(|name| if *name > name_width { (1.3 * name / name_width).ceil() } else { 1.0 });
    let lines = Vec::from_iter(lines);
    let mut floats = Vec::new();
    for solvers in stretches(&widths, PAGE - taken, usize::MAX) {
        let whole = taken + widths[solvers.clone()].iter().sum::<f64>();
        let solvers = &table.solvers[solvers];
        let columns: usize =
            [&table.cases].into_iter().chain(solvers).map(|it| it.columns.len()).sum();
        let gutter = gutter(GUTTER, whole, columns);
        let notes = Vec::from_iter(
            [&table.remark].into_iter().chain(solvers.iter().flat_map(|it| &it.note)),
        );
        // The headings and notes leave less room for the cases.
        let headings =
            solvers.iter().map(|it| width(&it.heading) / block_width(it)).fold(0.0, f64::max);
        let below: f64 = notes.iter().map(|note| (width(note) / whole).ceil()).sum();
        for cases in stretches(&lines, MOST_LINES - below - 1.3 * headings, MOST_CASES) {
            let frame =
                Frame { id: &table.id, title: &table.title, number: floats.len() + 1, whole };
            let notes = notes.iter().map(|note| format!("\\par {}\n", text(note))).collect();
            floats.push(frame.around(gutter, tabular(table, solvers, cases, name_width), notes));
        }
    }
    floats
}

fn tabular(table: &ByCase, solvers: &[Block], cases: Range<usize>, name_width: f64) -> String {
    let blocks = || [&table.cases].into_iter().chain(solvers);
    let mut last = table.cases.columns.len();
    let (mut headings, mut rules) = (" &".repeat(last - 1), String::new());
    for block in solvers {
        let (span, room) = (block.columns.len(), block_width(block) - GUTTER);
        headings += &format!(
            r" & \multicolumn{{{span}}}{{c}}{{\parbox[b]{{{room:.1}em}}{{\centering {}}}}}",
            text(&block.heading)
        );
        rules += &format!(r"\cmidrule(l){{{}-{}}}", last + 1, last + span);
        last += span;
    }
    let titles = blocks().flat_map(|block| &block.columns).map(|title| super::title(title));
    let entry = |Entry { text, is_best }: &Entry| match number(text) {
        number if *is_best => format!(r" & \textbf{{{number}}}"),
        number => format!(" & {number}"),
    };
    let row = |case: usize| {
        let numbers: String =
            blocks().flat_map(|block| &block.rows[case]).skip(1).map(entry).collect();
        format!("\\raggedright {}{numbers} \\\\\n", guarded(&table.cases.rows[case][0].text))
    };
    format!(
        "\\begin{{tabular}}{{@{{}}p{{{:.1}em}}{}}}\n\\toprule\n{headings} \\\\\n{rules}\n{} \\\\\n\\midrule\n\
         {}\\bottomrule\n\\end{{tabular}}",
        name_width + 0.05,
        "r".repeat(last - 1),
        Vec::from_iter(titles).join(" & "),
        String::from_iter(cases.map(row)),
    )
}

fn block_width(block: &Block) -> f64 {
    let columns: f64 = (0..block.columns.len()).map(|it| column(block, it)).sum();
    columns.max(width(&block.heading).min(NARROWEST) + GUTTER)
}

fn column(block: &Block, place: usize) -> f64 {
    let entries = block.rows.iter().map(|row| &row[place]);
    let widths = entries.map(|entry| width(&entry.text) * if entry.is_best { BOLD } else { 1.0 });
    widths.chain(block.columns[place].split(' ').map(width)).fold(0.0, f64::max) + GUTTER
}
