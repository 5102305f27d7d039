//! A chart that has been drawn, and its files. No font is needed from the system.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow};
use resvg::{tiny_skia, usvg};

use super::font::Font;
use super::layout::Layout;
use super::lettering::SMALL;
use super::model::Chart;
use super::size::{PIXELS_PER_INCH, Size, millimetres};
use super::style::INK;

/// PNG pixels for each of the SVG's: about 300 dpi across a journal's page.
const PNG_SCALE: f32 = 2.5;

pub struct Drawing {
    /// In pixels.
    pub width: i32,
    pub height: i32,
    /// One `<g>` of SVG.
    pub shapes: String,
    chart: Chart,
    font: Font,
    is_for_print: bool,
    characters: BTreeSet<char>,
}

impl Chart {
    /// For print at this size, or else for a screen. It fails only if the size leaves a panel no room.
    pub fn draw(self, font: &Font, size: Option<Size>) -> Result<Drawing> {
        let Layout { width, height, canvas } = Layout::of(&self, font, size)?;
        let (letters, ink) = (font.attributes(), INK.colour);
        Ok(Drawing {
            width,
            height,
            shapes: format!(
                "<g {letters} font-size=\"{SMALL}\" fill=\"{ink}\">\n{}</g>",
                canvas.elements
            ),
            chart: self,
            font: font.clone(),
            is_for_print: size.is_some(),
            characters: canvas.characters,
        })
    }
}

impl Drawing {
    pub fn numbers(&self) -> Vec<Vec<String>> {
        self.chart.numbers()
    }

    /// The same data in another layout, since shrinking a drawing would shrink its text.
    pub fn redrawn(&self, change: impl FnOnce(&mut Chart), size: Size) -> Result<Self> {
        let mut chart = self.chart.clone();
        change(&mut chart);
        chart.draw(&self.font, Some(size))
    }

    /// A side as its file gives it. One for print has millimetres, so that it opens at that size.
    pub fn length(&self, pixels: i32) -> String {
        match self.is_for_print {
            true => format!("{:.1}mm", millimetres(pixels)),
            false => pixels.to_string(),
        }
    }

    pub fn svg(&self) -> String {
        self.svg_measured(|pixels| self.length(pixels))
    }

    fn svg_measured(&self, length: impl Fn(i32) -> String) -> String {
        let Self { width, height, shapes, .. } = self;
        format!(
            "<svg width=\"{}\" height=\"{}\" viewBox=\"0 0 {width} {height}\" xmlns=\"http://www.w3.org/2000/svg\">\n{shapes}\n</svg>\n",
            length(*width),
            length(*height)
        )
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let tree = self.tree()?;
        let size =
            tree.size().to_int_size().scale_by(PNG_SCALE).context("the chart has no size")?;
        let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())
            .context("the chart is too large")?;
        let scale = tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE);
        resvg::render(&tree, scale, &mut pixels.as_mut());
        Ok(pixels.encode_png()?)
    }

    /// A PDF is always laid out for print.
    pub fn pdf(&self) -> Result<Vec<u8>> {
        if !self.is_for_print {
            return self.redrawn(|_| (), Size::default())?.pdf();
        }
        let page = svg2pdf::PageOptions { dpi: PIXELS_PER_INCH as f32 };
        svg2pdf::to_pdf(&self.tree()?, svg2pdf::ConversionOptions::default(), page)
            .map_err(|error| anyhow!("cannot make a PDF: {error}"))
    }

    fn tree(&self) -> Result<usvg::Tree> {
        let svg = self.svg_measured(|pixels| pixels.to_string());
        Ok(usvg::Tree::from_str(&svg, &self.font.options())?)
    }

    /// The characters that a PNG or PDF shows as boxes.
    pub fn missing_glyphs(&self) -> BTreeSet<char> {
        self.characters.iter().copied().filter(|&c| !self.font.glyph(c).in_any).collect()
    }

    /// The characters that a user's font lacks, and for which the built-in one stands in.
    pub fn borrowed_glyphs(&self) -> BTreeSet<char> {
        let is_borrowed = |&c: &char| self.font.glyph(c).in_any && !self.font.glyph(c).in_own;
        self.characters.iter().copied().filter(is_borrowed).collect()
    }
}
