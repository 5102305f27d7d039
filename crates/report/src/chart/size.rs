//! The size of a chart on paper.

use serde::Deserialize;

/// In print. This makes the smallest text, of 12 pixels, 7 points high.
pub(super) const PIXELS_PER_INCH: f64 = 72.0 * 12.0 / 7.0;
const MM_PER_INCH: f64 = 25.4;
/// Each unit, with how many of it make an inch. The point is TeX's, in which it prints `\columnwidth`.
const UNITS: [(&str, f64); 4] = [("mm", MM_PER_INCH), ("cm", 2.54), ("in", 1.0), ("pt", 72.27)];
const MILLIMETRES: std::ops::RangeInclusive<f64> = 10.0..=600.0;

/// Written like `89mm`, and held in pixels.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
pub struct Length(i32);

impl TryFrom<toml::Value> for Length {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        let inches = UNITS.iter().find_map(|(unit, per_inch)| {
            Some(value.as_str()?.trim().strip_suffix(unit)?.trim().parse::<f64>().ok()? / per_inch)
        });
        let inches = inches.ok_or("give a length in mm, cm, in or pt, like \"89mm\"")?;
        if !MILLIMETRES.contains(&(inches * MM_PER_INCH).round()) {
            return Err(format!("a length is {} to {} mm", MILLIMETRES.start(), MILLIMETRES.end()));
        }
        // Rounded down, so that a figure as wide as a column fits it.
        Ok(Self((inches * PIXELS_PER_INCH + 1e-6) as i32))
    }
}

/// In pixels. What is not given is as in a PDF with no style.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub(super) width: Option<i32>,
    pub(super) height: Option<i32>,
}

impl Size {
    /// `None` if neither is given.
    pub fn new(width: Option<Length>, height: Option<Length>) -> Option<Self> {
        let [width, height] = [width, height].map(|length| length.map(|length| length.0));
        width.or(height).map(|_| Self { width, height })
    }
}

pub(super) fn millimetres(pixels: i32) -> f64 {
    f64::from(pixels) / PIXELS_PER_INCH * MM_PER_INCH
}
