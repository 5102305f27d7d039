//! The font of a chart: the one that is built in, or a user's with that one behind it.

use std::sync::{Arc, LazyLock};

use anyhow::{Context, Result, ensure};
use resvg::usvg::fontdb::{self, Database, Source};
use resvg::usvg::{self, FontResolver};

/// The first is built in. The others are no wider, for viewers of an SVG that lack it.
const FAMILIES: &str = "DejaVu Sans, Arial, Helvetica, sans-serif";
/// The widths of the characters below this are looked up once.
const COMMON: u8 = 192;

static BUILT_IN: LazyLock<Font> =
    LazyLock::new(|| Font::of(Database::new(), FAMILIES.into(), String::new()));

#[derive(Clone)]
pub struct Font(Arc<Faces>);

struct Faces {
    /// The face in use comes first, and the built-in one last.
    faces: Arc<Database>,
    families: String,
    /// SVG's attributes for a face that is not the regular one of its family.
    variant: String,
    common: Vec<Glyph>,
}

#[derive(Clone, Copy)]
pub(super) struct Glyph {
    /// In ems. It is that of the widest face, so that a layout also fits where an SVG's viewer lacks
    /// the user's font.
    pub width: f64,
    pub in_own: bool,
    pub in_any: bool,
}

impl Default for Font {
    fn default() -> Self {
        BUILT_IN.clone()
    }
}

impl Font {
    /// From a TrueType or OpenType file. Of a collection, the first font counts.
    pub fn from_file(bytes: Vec<u8>) -> Result<Self> {
        let mut faces = Database::new();
        let loaded = faces.load_font_source(Source::Binary(Arc::new(bytes)));
        loaded.iter().skip(1).for_each(|&id| faces.remove_face(id));
        let face = faces
            .faces()
            .next()
            .context("it is no TrueType or OpenType font; give a .ttf or .otf file")?;
        let has_digits = faces.with_face_data(face.id, |data, index| {
            let face = ttf_parser::Face::parse(data, index).ok()?;
            ('0'..='9')
                .try_for_each(|digit| face.glyph_bounding_box(face.glyph_index(digit)?).map(drop))
        });
        ensure!(
            has_digits.flatten().is_some(),
            "it is damaged, or has no digits; give a font for text"
        );
        // The name goes between quotation marks in CSS, inside an attribute of XML.
        let family =
            face.families[0].0.replace(|c: char| c.is_control() || "'\"\\<>&".contains(c), "");
        let mut variant = String::new();
        if face.weight != fontdb::Weight::NORMAL {
            variant += &format!(" font-weight=\"{}\"", face.weight.0);
        }
        if face.style != fontdb::Style::Normal {
            variant += " font-style=\"italic\"";
        }
        if face.stretch < fontdb::Stretch::Normal {
            variant += " font-stretch=\"condensed\"";
        }
        Ok(Self::of(faces, format!("'{family}', {FAMILIES}"), variant))
    }

    fn of(mut faces: Database, families: String, variant: String) -> Self {
        faces.load_font_source(Source::Binary(Arc::new(dejavu::sans::regular())));
        let common = look_up(&faces, &Vec::from_iter((0..COMMON).map(char::from)));
        Self(Arc::new(Faces { faces: Arc::new(faces), families, variant, common }))
    }

    pub(super) fn glyph(&self, c: char) -> Glyph {
        self.0.common.get(c as usize).copied().unwrap_or_else(|| look_up(&self.0.faces, &[c])[0])
    }

    /// What an element of SVG needs for its text to be in this font.
    pub(super) fn attributes(&self) -> String {
        format!("font-family=\"{}\"{}", self.0.families, self.0.variant)
    }

    /// Sets all text of an SVG in this very font, since a name may stand for several.
    pub(super) fn options(&self) -> usvg::Options<'static> {
        let font_resolver = FontResolver {
            select_font: Box::new(|_, faces| faces.faces().next().map(|face| face.id)),
            select_fallback: Box::new(|_, tried, faces| {
                faces.faces().map(|face| face.id).find(|id| !tried.contains(id))
            }),
        };
        usvg::Options { font_resolver, fontdb: self.0.faces.clone(), ..Default::default() }
    }
}

fn look_up(faces: &Database, characters: &[char]) -> Vec<Glyph> {
    let widths = |face: &fontdb::FaceInfo| {
        faces.with_face_data(face.id, |data, index| {
            let face = ttf_parser::Face::parse(data, index).ok()?;
            let width = |&c: &char| {
                let advance = face.glyph_hor_advance(face.glyph_index(c)?)?;
                Some(f64::from(advance) / f64::from(face.units_per_em()))
            };
            Some(Vec::from_iter(characters.iter().map(width)))
        })?
    };
    let by_face = Vec::from_iter(faces.faces().filter_map(widths));
    let glyph = |place: usize| {
        let widest = by_face.iter().filter_map(|widths| widths[place]).reduce(f64::max);
        Glyph {
            width: widest.unwrap_or(1.0),
            in_own: by_face[0][place].is_some(),
            in_any: widest.is_some(),
        }
    };
    (0..characters.len()).map(glyph).collect()
}
