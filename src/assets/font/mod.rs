//! Glyphs, which are rasterised on demand into one atlas.
//!
//! There are two rasterisers. fontdue draws the built-in typeface. It outlines a whole font when it
//! opens one, which is too slow for searching the system's fonts, so ab_glyph draws those. The two
//! antialias differently, so using ab_glyph for both would change how all text looks.

mod system;
mod typeface;

use std::sync::{LazyLock, Mutex, MutexGuard};

use image::{Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use self::system::{Raster, SystemFonts};
use self::typeface::typeface_for;

const ATLAS_WIDTH: u32 = 1024;
const INITIAL_HEIGHT: u32 = 128;
const MAX_HEIGHT: u32 = 4096;
/// The largest size that is drawn, in pixels to the em.
const MAX_SIZE: u16 = 256;
/// Clear texels are white too, so that filtering never darkens the edge of a glyph.
const CLEAR: Rgba<u8> = Rgba([255, 255, 255, 0]);

/// Returns the system's fonts if the built-in typeface lacks `character`. Listing those fonts is
/// slow, so it is put off until the first such character.
fn system_fonts_for(character: char) -> Option<MutexGuard<'static, SystemFonts>> {
    static FONTS: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| SystemFonts::installed().into());
    if typeface_for(character).has_glyph(character) || character.is_control() {
        return None;
    }
    FONTS.lock().ok()
}

fn rasterize(character: char, size: f32) -> Raster {
    if let Some(mut fonts) = system_fonts_for(character)
        && let Some(raster) = fonts.rasterize(character, size)
    {
        return raster;
    }
    let (metrics, coverage) = typeface_for(character).rasterize(character, size);
    // fontdue measures upwards to the glyph's bottom edge, but the offset runs down to its top.
    let offset = [metrics.xmin, -metrics.ymin - metrics.height as i32];
    Raster { coverage, size: [metrics.width as u32, metrics.height as u32], offset }
}

/// One character at one size. All its measurements are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glyph {
    /// The glyph's top left corner in the atlas.
    pub texel: [u32; 2],
    pub size: [u32; 2],
    /// The step from the pen, which is on the baseline, to the glyph's top left corner. Y runs
    /// down.
    pub offset: [i32; 2],
    /// The distance that the pen moves after the glyph.
    pub advance: f32,
}

#[derive(PartialEq, Eq, Hash)]
struct GlyphKey {
    character: char,
    size: u16,
}

/// A cache of glyphs, which are packed in rows into an atlas.
pub struct Font {
    atlas: RgbaImage,
    revision: u64,
    glyphs: FxHashMap<GlyphKey, Glyph>,
    /// The place in the atlas where the next glyph goes. The top row and the left column of texels
    /// stay clear.
    cursor: [u32; 2],
    /// The y at which the next row of glyphs will start.
    next_row: u32,
}

impl Default for Font {
    fn default() -> Self {
        Self::new()
    }
}

impl Font {
    pub fn new() -> Self {
        Self {
            atlas: RgbaImage::from_pixel(ATLAS_WIDTH, INITIAL_HEIGHT, CLEAR),
            revision: 0,
            glyphs: FxHashMap::default(),
            cursor: [1, 1],
            next_row: 1,
        }
    }

    /// Returns the atlas, which is white with coverage in its alpha. It grows downwards, so glyphs
    /// keep their places as it grows.
    pub fn atlas(&self) -> &RgbaImage {
        &self.atlas
    }

    /// Returns a number that changes whenever the atlas does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Returns the distance that the pen moves after `character`, without drawing the character.
    pub fn advance(&self, character: char, size: u16) -> f32 {
        let size = f32::from(size.min(MAX_SIZE));
        if let Some(mut fonts) = system_fonts_for(character)
            && let Some(ems) = fonts.advance(character)
        {
            return ems * size;
        }
        typeface_for(character).metrics(character, size).advance_width
    }

    /// Returns a glyph, adding it to the atlas if it is new. A character that no font has is drawn
    /// as a box.
    pub fn glyph(&mut self, character: char, size: u16) -> Glyph {
        let size = size.min(MAX_SIZE);
        let key = GlyphKey { character, size };
        if let Some(&glyph) = self.glyphs.get(&key) {
            return glyph;
        }
        let advance = self.advance(character, size);
        let raster = rasterize(character, size.into());
        let [width, height] = raster.size;
        let [left, top] = self.allocate(width, height);
        for (index, &alpha) in (0..).zip(&raster.coverage) {
            self.atlas[(left + index % width, top + index / width)][3] = alpha;
        }
        let glyph = Glyph { texel: [left, top], size: raster.size, offset: raster.offset, advance };
        self.glyphs.insert(key, glyph);
        self.revision += 1;
        glyph
    }

    /// Finds room for a glyph with a clear texel on every side, and returns its top left corner. A
    /// full atlas is emptied, which spoils the text of one frame.
    fn allocate(&mut self, width: u32, height: u32) -> [u32; 2] {
        if self.cursor[0] + width >= ATLAS_WIDTH {
            self.cursor = [1, self.next_row];
        }
        if self.cursor[1] + height >= MAX_HEIGHT {
            // The revision is carried over, so that it never repeats an earlier value.
            *self = Self { revision: self.revision, ..Self::new() };
        }
        let place = self.cursor;
        self.cursor[0] += width + 1;
        self.next_row = self.next_row.max(place[1] + height + 1);
        if self.next_row > self.atlas.height() {
            let mut taller =
                RgbaImage::from_pixel(ATLAS_WIDTH, self.next_row.next_power_of_two(), CLEAR);
            image::imageops::replace(&mut taller, &self.atlas, 0, 0);
            self.atlas = taller;
        }
        place
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn coverage(font: &Font, glyph: Glyph) -> Vec<u8> {
        let [x, y] = glyph.texel;
        let [width, height] = glyph.size;
        let image = image::imageops::crop_imm(font.atlas(), x, y, width, height).to_image();
        image.pixels().map(|texel| texel[3]).collect()
    }

    #[test]
    fn the_revision_changes_only_for_new_glyphs() {
        let mut font = Font::new();
        let glyph = font.glyph('Ж', 20);
        let revision = font.revision();
        assert_eq!(font.glyph('Ж', 20), glyph);
        assert_eq!(font.revision(), revision);
        font.glyph('Ж', 21);
        assert_ne!(font.revision(), revision);
    }

    #[test]
    fn glyphs_stay_right_as_the_atlas_grows_and_overflows() {
        let mut font = Font::new();
        for size in (8..300).step_by(17) {
            for character in ['@', 'é', '“', 'Ж'] {
                let glyph = font.glyph(character, size);
                let (_, expected) =
                    typeface_for(character).rasterize(character, size.min(MAX_SIZE).into());
                assert_eq!(coverage(&font, glyph), expected);
            }
            // These glyphs only fill the atlas.
            for character in 'A'..='Z' {
                font.glyph(character, size);
            }
        }
        assert!(font.atlas().height() <= MAX_HEIGHT);
    }
}
