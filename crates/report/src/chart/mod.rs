//! Charts as plain data. A figure says what to show, and [`Chart::draw`] decides where the ink goes.

mod axis;
mod callout;
mod canvas;
mod drawing;
mod font;
mod frame;
mod head;
mod label;
mod layout;
mod legend;
mod lettering;
mod marks;
mod model;
mod numbers;
mod size;
mod style;
#[cfg(test)]
mod tests;
mod ticks;

pub use self::axis::{Axis, Scale};
pub use self::canvas::xml_safe;
pub use self::drawing::Drawing;
pub use self::font::Font;
pub use self::label::{Footnote, Label};
pub use self::model::{CaseName, Chart, Mark, Panel, Point};
pub use self::size::{Length, Size};
pub use self::style::{Colour, GREY, INK, Marker, Style};
