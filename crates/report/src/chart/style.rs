//! A colour and a marker for each solver.

use serde::Deserialize;

/// Okabe and Ito's colours, then some from Paul Tol's schemes. Both are made for colour-blind readers.
/// Their pale yellow is left out, and so is black, which is for what is not a solver. The reds and
/// pinks are the hardest to tell apart, so all but one of them come late.
const COLOURS: [u32; 15] = [
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x332288, 0x999933, 0x882255,
    0x117733, 0x663333, 0xEE3377, 0x44AA99, 0xAA4499, 0xCC6677,
];

/// Outlines around the origin, of about equal weight. The empty one is a circle.
const MARKERS: [&[(i32, i32)]; 8] = [
    &[],
    &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
    &[(0, -5), (4, 3), (-4, 3)],
    &[(0, -5), (4, 0), (0, 5), (-4, 0)],
    &[(0, 5), (4, -3), (-4, -3)],
    &[
        (-1, -5),
        (1, -5),
        (1, -1),
        (5, -1),
        (5, 1),
        (1, 1),
        (1, 5),
        (-1, 5),
        (-1, 1),
        (-5, 1),
        (-5, -1),
        (-1, -1),
    ],
    &[(5, 0), (-3, 4), (-3, -4)],
    &[(-5, 0), (3, 4), (3, -4)],
];

/// The markers as a user names them, in the order of [`MARKERS`].
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    TriangleDown,
    Plus,
    TriangleRight,
    TriangleLeft,
}

/// Written as in CSS: `#0072B2`, `#07B` or `teal`.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Colour(u32);

impl TryFrom<String> for Colour {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let colour = text.parse::<svgtypes::Color>().ok().filter(|colour| colour.alpha == u8::MAX);
        let colour =
            colour.ok_or("give an opaque colour like \"#0072B2\", or a CSS name like \"teal\"")?;
        Ok(Self(u32::from_be_bytes([0, colour.red, colour.green, colour.blue])))
    }
}

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:06X}", self.0)
    }
}

/// What a mark or a label stands for. They find each other by this, whatever they look like or say.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SeriesId {
    Solver(usize),
    /// One of a chart's own series, such as a poll period.
    Other(usize),
    Ink,
    Grey,
}

/// The series that a mark belongs to, and how that looks.
#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub(super) series: SeriesId,
    pub(super) colour: Colour,
    pub(super) marker: &'static [(i32, i32)],
}

/// For what is not a solver.
pub const INK: Style =
    Style { series: SeriesId::Ink, colour: Colour(0x222222), marker: MARKERS[3] };
pub const GREY: Style =
    Style { series: SeriesId::Grey, colour: Colour(0x808080), marker: MARKERS[1] };
pub(super) const WHITE: Colour = Colour(0xFFFFFF);

impl Style {
    /// For one of a chart's own series. The lists' lengths share no factor, so the first 120 styles
    /// all look different.
    pub fn number(index: usize) -> Self {
        let (colour, marker) = (COLOURS[index % COLOURS.len()], MARKERS[index % MARKERS.len()]);
        Self { series: SeriesId::Other(index), colour: Colour(colour), marker }
    }

    /// The same look, for the solver with this id.
    pub fn of_solver(self, id: usize) -> Self {
        Self { series: SeriesId::Solver(id), ..self }
    }

    /// With whichever of these is given.
    pub fn with(self, colour: Option<Colour>, marker: Option<Marker>) -> Self {
        Self {
            colour: colour.unwrap_or(self.colour),
            marker: marker.map_or(self.marker, |marker| MARKERS[marker as usize]),
            ..self
        }
    }
}
