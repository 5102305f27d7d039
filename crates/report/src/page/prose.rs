//! The templates' filter `prose`, for sentences that are also printed in the terminal.

use minijinja::{HtmlEscape, Value};

/// Escapes `text`, sets what stands between backticks as code, and keeps `p = 0.03` on one line.
pub fn prose(mut text: &str) -> Value {
    let mut html = String::new();
    while let Some((before, code, after)) = first_code(text) {
        html += &format!("{}<code>{}</code>", words(before), HtmlEscape(code));
        text = after;
    }
    Value::from_safe_string(html + &words(text))
}

/// Code starts a word, so a backtick inside a solver's label stays what it is.
fn first_code(text: &str) -> Option<(&str, &str, &str)> {
    let (start, _) = text.match_indices('`').find(|&(at, _)| starts_word(text, at))?;
    let (code, after) = text[start + 1..].split_once('`')?;
    Some((&text[..start], code, after))
}

fn starts_word(text: &str, at: usize) -> bool {
    at == 0 || text[..at].ends_with([' ', '('])
}

fn words(mut text: &str) -> String {
    let mut html = String::new();
    while let Some((before, value, after)) = first_p_value(text) {
        html +=
            &format!("{}<span class=\"short\">{}</span>", HtmlEscape(before), HtmlEscape(value));
        text = after;
    }
    html + &HtmlEscape(text).to_string()
}

fn first_p_value(text: &str) -> Option<(&str, &str, &str)> {
    text.match_indices("p ").filter(|&(at, _)| starts_word(text, at)).find_map(|(at, _)| {
        let number = text[at + 2..].strip_prefix(['=', '<', '>', '≤', '≥'])?.strip_prefix(' ')?;
        let after = number.trim_start_matches(|c: char| c.is_ascii_digit() || ".e-".contains(c));
        let value = &text[at..text.len() - after.len()];
        number.starts_with(|c: char| c.is_ascii_digit()).then_some((&text[..at], value, after))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_and_p_values_are_marked_and_all_else_stays_text() {
        for (text, html) in [
            ("Use `a <b>` or (`c`).", "Use <code>a &lt;b&gt;</code> or (<code>c</code>)."),
            ("it`s <i> failed; see `x`", "it`s &lt;i&gt; failed; see <code>x</code>"),
            ("an odd ` one, µ", "an odd ` one, µ"),
            ("won (p = 1.2e-7), up = 3", "won (<span class=\"short\">p = 1.2e-7</span>), up = 3"),
            ("p < 0.05 and p = <b>", "<span class=\"short\">p &lt; 0.05</span> and p = &lt;b&gt;"),
            ("`p = 1`", "<code>p = 1</code>"),
        ] {
            assert_eq!(prose(text).to_string(), html);
        }
    }
}
