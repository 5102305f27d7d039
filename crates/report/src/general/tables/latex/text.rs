//! Any text as LaTeX, and how wide it is set.

/// The narrowest column that [`text`] always fits, in ems.
pub const NARROWEST: f64 = 7.0;

const GREEK: [(char, &str); 36] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('ς', "varsigma"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "varphi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
    ('µ', "mu"),
    ('ϵ', "epsilon"),
];

/// A word that is too wide for the narrowest column may be broken at any of several places.
pub fn text(text: &str) -> String {
    let word = |word: &str| {
        let (mut broken, mut piece, is_long) = (String::new(), 0.0, width(word) > NARROWEST);
        for c in word.chars() {
            if is_long && piece > 0.0 && piece + ems(c) > NARROWEST / 2.0 {
                broken += r"\allowbreak{}";
                piece = 0.0;
            }
            broken += &escape(c);
            piece += ems(c);
        }
        broken
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// In ems, on the wide side for Computer Modern.
pub fn width(text: &str) -> f64 {
    text.chars().map(ems).sum()
}

fn ems(c: char) -> f64 {
    match c {
        '.' | ',' | ':' | ';' | 'i' | 'l' | 'j' | 'f' => 0.31,
        ' ' | '(' | ')' | 'r' | 's' | 't' | 'I' => 0.4,
        '0'..='9' | '–' | 'a' | 'c' | 'e' | 'g' | 'o' | 'z' => 0.5,
        'm' | 'w' => 0.84,
        'a'..='z' => 0.56,
        'M' | 'W' | 'Æ' | 'Œ' | 'Ĳ' | 'Ŵ' | '—' => 1.05,
        _ if !c.is_ascii() && escape(c).contains("[U+") => 6.0,
        _ => 0.84,
    }
}

fn escape(c: char) -> String {
    if let Some((_, name)) = GREEK.iter().find(|letter| letter.0 == c) {
        return format!("$\\{name}$");
    }
    let or_else = |stand_in: String| format!("\\regframechar{{{c}}}{{{stand_in}}}");
    match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        '×' => "$\\times$".into(),
        '–' => "--".into(),
        '—' => "---".into(),
        _ if c.is_control() => " ".into(),
        // LaTeX's default encoding has no ogonek, eth, thorn or eng.
        _ if "ĄąĘęĮįŲųĐđÐðÞþŊŋǪǫ".contains(c) => {
            or_else(format!("{{\\fontencoding{{T1}}\\selectfont {c}}}"))
        }
        ' '..='~' | 'À'..='ž' if !"ĦħĸĿŀŉŦŧ".contains(c) => c.into(),
        _ => or_else(format!("[U+{:04X}]", u32::from(c))),
    }
}
