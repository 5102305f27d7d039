//! How the solvers stand: their means and ranks on shared cases, a sweep's best setting, and records.

pub mod estimate;
pub mod field;
pub mod interval;
pub mod records;
mod rivals;
pub mod sweeps;
pub mod targets;

pub const NONE: &str = "–";

pub fn percent(gap: Option<f64>) -> String {
    gap.map_or(NONE.into(), |gap| points(gap) + "%")
}

/// With a third decimal where two would pass a small gap off as none.
pub fn points(gap: f64) -> String {
    match gap.abs() {
        ..0.0005 => "0.00".into(),
        0.0005..0.005 => format!("{gap:.3}"),
        _ => format!("{gap:.2}"),
    }
}
