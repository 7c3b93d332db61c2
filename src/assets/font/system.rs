//! The system's fonts, for characters that our own typeface lacks.

use ab_glyph::{Font, FontRef};
use fontdb::{Database, ID, Style, Weight};
use rustc_hash::FxHashMap;

/// The largest glyph that is believed, in ems each way.
const MAX_EMS: f32 = 3.0;

/// A glyph's coverage, row by row. Everything is in pixels.
#[derive(Debug, Default)]
pub struct Raster {
    pub coverage: Vec<u8>,
    pub size: [u32; 2],
    /// From the pen, on the baseline, to its top left corner; y runs down.
    pub offset: [i32; 2],
}

pub struct SystemFonts {
    database: Database,
    /// In the order that they are tried.
    faces: Vec<ID>,
    /// The face that draws each character asked for so far, and its advance in ems.
    found: FxHashMap<char, Option<(ID, f32)>>,
}

impl SystemFonts {
    pub fn installed() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        Self::new(database)
    }

    fn new(database: Database) -> Self {
        // The last resort of macOS claims every character, and draws a box for each.
        let mut faces: Vec<_> =
            database.faces().filter(|face| !face.post_script_name.contains("LastResort")).collect();
        faces.sort_by_key(|face| {
            let name = &face.post_script_name;
            let boldness = face.weight.0.abs_diff(Weight::NORMAL.0);
            (face.style != Style::Normal, boldness, !name.contains("Sans"), face.monospaced, name)
        });
        let faces = faces.into_iter().map(|face| face.id).collect();
        Self { database, faces, found: FxHashMap::default() }
    }

    /// How far the pen moves after `character`, in ems; `None` if no font has it.
    pub fn advance(&mut self, character: char) -> Option<f32> {
        self.find(character).map(|(_, advance)| advance)
    }

    /// `size` is in pixels to the em.
    pub fn rasterize(&mut self, character: char, size: f32) -> Option<Raster> {
        let (face, _) = self.find(character)?;
        self.with_face(face, |font| {
            let scale = size * font.height_unscaled() / font.units_per_em()?;
            let Some(outline) = font.outline_glyph(font.glyph_id(character).with_scale(scale))
            else {
                return Some(Raster::default());
            };
            let bounds = outline.px_bounds();
            let size @ [width, height] = [bounds.width() as u32, bounds.height() as u32];
            let mut coverage = vec![0; (width * height) as usize];
            outline.draw(|x, y, share| coverage[(y * width + x) as usize] = (share * 255.0) as u8);
            Some(Raster { coverage, size, offset: [bounds.min.x as i32, bounds.min.y as i32] })
        })
    }

    fn find(&mut self, character: char) -> Option<(ID, f32)> {
        if let Some(&known) = self.found.get(&character) {
            return known;
        }
        let found = self.faces.iter().enumerate().find_map(|(place, &face)| {
            Some((place, self.with_face(face, |font| advance_if_drawable(font, character))?))
        });
        let found = found.map(|(place, advance)| {
            // The next character is likely to be of the same script, and should match this one.
            self.faces[..=place].rotate_right(1);
            (self.faces[0], advance)
        });
        self.found.insert(character, found);
        found
    }

    /// The file is mapped only for the call, since a font of Chinese characters is tens of megabytes.
    fn with_face<T>(&self, face: ID, read: impl FnOnce(&FontRef) -> Option<T>) -> Option<T> {
        self.database.with_face_data(face, |data, index| {
            read(&FontRef::try_from_slice_and_index(data, index).ok()?)
        })?
    }
}

/// Fonts of coloured pictures list characters for which they have no outline.
fn advance_if_drawable(font: &FontRef, character: char) -> Option<f32> {
    let (glyph, em) = (font.glyph_id(character), font.units_per_em()?);
    if glyph.0 == 0 || font.height_unscaled() <= 0.0 {
        return None;
    }
    let is_drawable = font.outline(glyph).map_or(character.is_whitespace(), |outline| {
        outline.bounds.width().abs().max(outline.bounds.height().abs()) <= MAX_EMS * em
    });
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
