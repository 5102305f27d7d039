//! The pieces of a table in Markdown.

pub fn escape(text: &str) -> String {
    let special = |c| "\\`*_[]<>|&~#$!".contains(c);
    text.chars().flat_map(|c| special(c).then_some('\\').into_iter().chain([c])).collect()
}

/// The cells are escaped already.
pub fn line(cells: &[String]) -> String {
    format!("| {} |\n", cells.join(" | "))
}

pub fn paragraphs<'t>(texts: impl Iterator<Item = &'t String>) -> String {
    texts.map(|text| format!("\n{}\n", escape(text))).collect()
}
