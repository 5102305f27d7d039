//! Tables for LaTeX. They need only booktabs, fit an article of one column or two, and compile with
//! any label.

mod by_case;
mod text;

use std::ops::Range;

use regframe_results::sha256;

use self::text::{NARROWEST, text, width};
use crate::general::tables::by_case::ByCase;
use crate::general::tables::{Row, Table};

/// Widths are in ems of `\footnotesize`. These are the least that the class `article` has at 10 to
/// 12 pt: for one of two columns, and across the page.
const COLUMN: f64 = 22.9;
const PAGE: f64 = 39.0;
/// The space between columns: at least, and where there is room.
const GUTTER: f64 = 0.7;
const WIDE_GUTTER: f64 = 1.4;
/// The room for a note's letter after a name.
const MARK: f64 = 0.6;
/// A float must fit on a page, and each of its notes needs a letter.
const MOST_ROWS: usize = 24;
const MOST_LINES: f64 = 32.0;
/// LaTeX gives up when too many floats wait for a page.
const MOST_WAITING: usize = 16;
const NAMES: &str = "solver (budget)";

const PREAMBLE: &str = r"% Needs \usepackage{booktabs}.
% A character for XeLaTeX and LuaLaTeX, and its stand-in for pdfLaTeX.
\DeclareRobustCommand{\regframechar}[2]{\ifdefined\Umathchar#1\else#2\fi}
";

pub fn document(tables: &[&Table]) -> String {
    in_batches(tables.iter().flat_map(|table| floats(table)).collect())
}

pub fn by_case(tables: &[ByCase]) -> String {
    in_batches(tables.iter().flat_map(by_case::floats).collect())
}

fn in_batches(floats: Vec<String>) -> String {
    let batches: Vec<String> = floats.chunks(MOST_WAITING).map(<[String]>::concat).collect();
    PREAMBLE.to_owned() + &batches.join("\n\\clearpage\n")
}

/// A table that is too wide or too long for a page goes on in further floats.
fn floats(table: &Table) -> Vec<String> {
    let column_width = |column: usize| {
        let rows = table.rows.iter().chain(&table.foot);
        let cells = rows.map(|row| width(&bare(&row.numbers[column])));
        cells.chain(title_lines(&table.columns[column]).into_iter().map(width)).fold(0.0, f64::max)
    };
    let widths: Vec<f64> = (0..table.columns.len()).map(|it| column_width(it) + GUTTER).collect();
    let mut floats = Vec::new();
    for columns in stretches(&widths, PAGE - NARROWEST - MARK, usize::MAX) {
        let taken: f64 = widths[columns.clone()].iter().sum();
        // Words seldom fill a narrow column's lines.
        let lines = |row: &Row| match name_width(row) / (PAGE - taken) {
            ..=1.0 => 1.0,
            share => (1.3 * share).ceil(),
        };
        let lines: Vec<f64> = table.rows.iter().map(lines).collect();
        for rows in stretches(&lines, MOST_LINES, MOST_ROWS) {
            let (rows, number) = (&table.rows[rows], floats.len() + 1);
            floats.push(Float { table, rows, columns: columns.clone(), taken, number }.text());
        }
    }
    floats
}

/// Parts `sizes` into stretches of at most `most` that add up to at most `room`, or are one long.
fn stretches(sizes: &[f64], room: f64, most: usize) -> Vec<Range<usize>> {
    let (mut stretches, mut used): (Vec<Range<usize>>, _) = (Vec::new(), 0.0);
    for (place, size) in sizes.iter().enumerate() {
        match stretches.last_mut().filter(|last| last.len() < most && used + size <= room) {
            Some(last) => (last.end, used) = (place + 1, used + size),
            None => {
                stretches.push(place..place + 1);
                used = *size;
            }
        }
    }
    stretches
}

/// Some rows and columns of a table.
struct Float<'t> {
    table: &'t Table,
    rows: &'t [Row],
    columns: Range<usize>,
    /// The width of those columns.
    taken: f64,
    /// Its place among the table's floats, from 1.
    number: usize,
}

impl Float<'_> {
    /// A solver's budget stands after its name, and its notes under the table.
    fn text(&self) -> String {
        let Self { table, rows, columns, taken, .. } = self;
        let whole = taken + rows.iter().map(name_width).fold(width(NAMES), f64::max);
        let gutter = gutter(GUTTER, whole, columns.len());
        let (names, ragged) = match whole <= PAGE {
            true => ("l".to_owned(), ""),
            false => (format!(r"p{{\dimexpr\linewidth-{:.1}em}}", taken + 0.05), r"\raggedright "),
        };
        let header = table.columns[columns.clone()].iter().map(|it| format!(" & {}", title(it)));
        let mut notes = Vec::new();
        let mut line = |row: &Row| {
            let mut line = format!("{ragged}{}", guarded(&row.name));
            if !row.notes.is_empty() {
                let note = text(&row.notes.join("; "));
                let place = notes.iter().position(|known| *known == note).unwrap_or(notes.len());
                notes.extend((place == notes.len()).then_some(note));
                line += &format!(r"\textsuperscript{{{}}}", char::from(b'a' + place as u8));
            }
            line.extend(row.budget.iter().map(|budget| format!(" ({})", text(budget))));
            line.extend(row.numbers[columns.clone()].iter().map(|it| format!(" & {}", number(it))));
            line + " \\\\\n"
        };
        let mut body: String = rows.iter().map(&mut line).collect();
        body.extend(table.foot.iter().map(|row| format!("\\midrule\n{}", line(row))));
        let notes = notes.iter().zip('a'..);
        let notes = notes.map(|(note, mark)| format!("\\par\\textsuperscript{{{mark}}}{note}\n"));
        let remarks = table
            .remarks
            .iter()
            .chain(&table.details)
            .map(|remark| format!("\\par {}\n", text(remark)));
        let tabular = format!(
            "\\begin{{tabular}}{{@{{}}{names}{}@{{}}}}\n\\toprule\n\
             {NAMES}{} \\\\\n\\midrule\n{body}\\bottomrule\n\\end{{tabular}}",
            "r".repeat(columns.len()),
            header.collect::<String>(),
        );
        let frame = Frame { id: &table.id, title: &table.title, number: self.number, whole };
        frame.around(gutter, tabular, notes.chain(remarks).collect())
    }
}

/// The space between `columns` that are `whole` wide with the `least`, spread into the room that is left.
fn gutter(least: f64, whole: f64, columns: usize) -> f64 {
    let room = if whole <= COLUMN { COLUMN } else { PAGE };
    (least + (room - whole) / columns as f64).clamp(least, WIDE_GUTTER)
}

/// What stands around a `tabular`.
struct Frame<'t> {
    id: &'t str,
    title: &'t str,
    /// Its place among the table's floats, from 1.
    number: usize,
    /// The width of the `tabular`.
    whole: f64,
}

impl Frame<'_> {
    fn around(&self, gutter: f64, mut tabular: String, notes: String) -> String {
        // In an article of one column, the two are the same.
        let float = if self.whole <= COLUMN { "table" } else { "table*" };
        let (continued, label) = match self.number {
            1 => ("", label(self.id)),
            number => (" (continued)", format!("{}-part-{number}", label(self.id))),
        };
        // Every part of a table has its number.
        let renumber = if self.number > 1 { r"\addtocounter{table}{-1}" } else { "" };
        if !notes.is_empty() {
            // The box measures the table, so that its notes are as wide.
            tabular = format!(
                "\\sbox0{{{tabular}}}\n\\begin{{minipage}}{{\\wd0}}\\raggedright\\usebox0\\smallskip\n\
                 {notes}\\end{{minipage}}"
            );
        }
        format!(
            "\n\\begin{{{float}}}[htbp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{{}em}}\n\
             {renumber}\\caption{{{}{continued}}}\n\\label{{tab:{label}}}\n\\smallskip\n{tabular}\n\\end{{{float}}}\n",
            (gutter * 50.0 + 1e-6).floor() / 100.0,
            text(self.title),
        )
    }
}

fn name_width(row: &Row) -> f64 {
    let budget = row.budget.as_ref().map_or(0.0, |budget| width(&format!(" ({budget})")));
    width(&row.name) + budget + if row.notes.is_empty() { 0.0 } else { MARK }
}

/// The braces keep `\\` and the rules from taking a name's `[` or `*` as their own.
fn guarded(name: &str) -> String {
    format!("{}{}", if name.starts_with(['[', '*', '(']) { "{}" } else { "" }, text(name))
}

fn title(title: &str) -> String {
    match &title_lines(title).into_iter().map(text).collect::<Vec<_>>()[..] {
        [line] => line.clone(),
        lines => {
            format!(r"\begin{{tabular}}[b]{{@{{}}r@{{}}}}{}\end{{tabular}}", lines.join(r"\\"))
        }
    }
}

fn number(number: &str) -> String {
    bare(number).replace('-', "$-$").replace('–', "--").replace('µ', r"$\mu$")
}

/// A number without the unit that its column's title has.
fn bare(number: &str) -> String {
    number.replace('%', "").replace(" to ", "–")
}

fn title_lines(title: &str) -> Vec<&str> {
    match title {
        "at optimum" => vec!["at", "opt."],
        _ => title.split(' ').chain(title.contains("gap").then_some("(%)")).collect(),
    }
}

/// Two names that differ only in what a label cannot hold are told apart by a hash.
fn label(id: &str) -> String {
    let plain: String = id.chars().filter(|&c| c.is_ascii_alphanumeric() || c == '-').collect();
    if plain == id { plain } else { format!("{plain}-{}", &sha256(id)[..4]) }
}
