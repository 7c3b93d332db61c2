//! The system's fonts, which draw the characters that the built-in typeface lacks.

use ab_glyph::{Font, FontRef, Outline};
use fontdb::{Database, ID, Style, Weight};
use rustc_hash::FxHashMap;

/// A glyph that is wider or taller than this many ems is assumed to be damaged.
const MAX_EMS: f32 = 3.0;

/// A glyph's coverage, row by row. All its measurements are in pixels.
#[derive(Debug, Default)]
pub struct Raster {
    pub coverage: Vec<u8>,
    pub size: [u32; 2],
    /// The step from the pen, which is on the baseline, to the glyph's top left corner. Y runs
    /// down.
    pub offset: [i32; 2],
}

/// The font face that draws one character.
#[derive(Clone, Copy)]
struct FoundGlyph {
    face: ID,
    advance_ems: f32,
}

pub struct SystemFonts {
    database: Database,
    /// The faces are tried in this order.
    faces: Vec<ID>,
    /// The result of the search for each character that has been asked for.
    found: FxHashMap<char, Option<FoundGlyph>>,
}

impl SystemFonts {
    pub fn installed() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        Self::new(database)
    }

    fn new(database: Database) -> Self {
        // The LastResort font of macOS claims every character, and draws a box for each.
        let mut faces: Vec<_> =
            database.faces().filter(|face| !face.post_script_name.contains("LastResort")).collect();
        // Upright, regular, proportional sans-serif faces sort first, as they match the built-in
        // one.
        faces.sort_by_key(|face| {
            let name = &face.post_script_name;
            let boldness = face.weight.0.abs_diff(Weight::NORMAL.0);
            (face.style != Style::Normal, boldness, !name.contains("Sans"), face.monospaced, name)
        });
        let faces = faces.into_iter().map(|face| face.id).collect();
        Self { database, faces, found: FxHashMap::default() }
    }

    /// Returns the distance in ems that the pen moves after `character`, if any font has it.
    pub fn advance(&mut self, character: char) -> Option<f32> {
        self.find(character).map(|found| found.advance_ems)
    }

    /// Draws `character` at `size` pixels to the em.
    pub fn rasterize(&mut self, character: char, size: f32) -> Option<Raster> {
        let face = self.find(character)?.face;
        self.with_face(face, |font| {
            // ab_glyph takes a scale as the height of a line, and not as the size of the em.
            let scale = size * font.height_unscaled() / font.units_per_em()?;
            let Some(outline) = font.outline_glyph(font.glyph_id(character).with_scale(scale))
            else {
                return Some(Raster::default());
            };
            let bounds = outline.px_bounds();
            let width = bounds.width() as u32;
            let height = bounds.height() as u32;
            let mut coverage = vec![0; (width * height) as usize];
            outline.draw(|x, y, share| coverage[(y * width + x) as usize] = (share * 255.0) as u8);
            let offset = [bounds.min.x as i32, bounds.min.y as i32];
            Some(Raster { coverage, size: [width, height], offset })
        })
    }

    fn find(&mut self, character: char) -> Option<FoundGlyph> {
        if let Some(&known) = self.found.get(&character) {
            return known;
        }
        let found = self.search_faces(character);
        self.found.insert(character, found);
        found
    }

    fn search_faces(&mut self, character: char) -> Option<FoundGlyph> {
        for index in 0..self.faces.len() {
            let face = self.faces[index];
            let advance = self.with_face(face, |font| advance_if_drawable(font, character));
            if let Some(advance_ems) = advance {
                // The face moves to the front, because the next character is likely to be of the
                // same script, and should look like this one.
                self.faces[..=index].rotate_right(1);
                return Some(FoundGlyph { face, advance_ems });
            }
        }
        None
    }

    /// Calls `read` on a face. Its file is mapped only for that call, since a font of Chinese
    /// characters takes tens of megabytes.
    fn with_face<T>(&self, face: ID, read: impl FnOnce(&FontRef) -> Option<T>) -> Option<T> {
        let parse_and_read = |data: &[u8], index: u32| {
            let font = FontRef::try_from_slice_and_index(data, index).ok()?;
            read(&font)
        };
        self.database.with_face_data(face, parse_and_read).flatten()
    }
}

/// Returns the advance of `character` in ems, if `font` can really draw it. Emoji fonts list
/// characters for which they have only a picture and no outline.
fn advance_if_drawable(font: &FontRef, character: char) -> Option<f32> {
    let glyph = font.glyph_id(character);
    let em = font.units_per_em()?;
    // Glyph 0 is the box that a font shows for every character that it lacks.
    let is_missing = glyph.0 == 0;
    if is_missing || font.height_unscaled() <= 0.0 {
        return None;
    }
    let is_drawable = match font.outline(glyph) {
        Some(Outline { bounds, .. }) => {
            bounds.width().abs().max(bounds.height().abs()) <= MAX_EMS * em
        }
        None => character.is_whitespace(),
    };
    is_drawable.then(|| font.h_advance_unscaled(glyph) / em)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_comes_from_the_font_that_has_it_at_the_right_size() {
        let mut database = Database::new();
        for file in [dejavu::sans::regular(), b"not a font", dejavu::serif::regular()] {
            database.load_font_data(file.into());
        }
        let mut fonts = SystemFonts::new(database);
        let serif =
            fontdue::Font::from_bytes(dejavu::serif::regular(), Default::default()).unwrap();
        let only_in_serif = '𝐴';
        let (expected, coverage) = serif.rasterize(only_in_serif, 40.0);

        let advance = fonts.advance(only_in_serif).unwrap() * 40.0;
        assert!((advance - expected.advance_width).abs() < 0.01);
        let raster = fonts.rasterize(only_in_serif, 40.0).unwrap();
        assert_eq!(raster.offset, [expected.xmin, -expected.ymin - expected.height as i32]);
        let ink = |coverage: &[u8]| coverage.iter().map(|&alpha| f32::from(alpha)).sum::<f32>();
        assert!((ink(&raster.coverage) / ink(&coverage) - 1.0).abs() < 0.03);
        assert_eq!(fonts.advance('山'), None);
    }
}
