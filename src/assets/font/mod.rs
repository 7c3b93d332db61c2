//! Glyphs, rasterised on demand into one atlas.

mod system;
mod typeface;

use std::sync::{LazyLock, Mutex};

use image::{Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use self::system::{Raster, SystemFonts};
use self::typeface::typeface_for;

const ATLAS_WIDTH: u32 = 1024;
const FIRST_HEIGHT: u32 = 128;
const MAX_HEIGHT: u32 = 4096;
/// The largest size drawn, in pixels to the em.
const MAX_SIZE: u16 = 256;
/// White even where clear, so that filtering never darkens an edge.
const CLEAR: Rgba<u8> = Rgba([255, 255, 255, 0]);

/// Asks the system's fonts about a character, if our typeface lacks it. Listing them is slow, so
/// that waits for the first such character.
fn from_system<T>(character: char, ask: impl FnOnce(&mut SystemFonts) -> Option<T>) -> Option<T> {
    static FONTS: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| SystemFonts::installed().into());
    if typeface_for(character).has_glyph(character) || character.is_control() {
        return None;
    }
    ask(&mut *FONTS.lock().ok()?)
}

fn rasterize(character: char, size: f32) -> Raster {
    from_system(character, |fonts| fonts.rasterize(character, size)).unwrap_or_else(|| {
        let (metrics, coverage) = typeface_for(character).rasterize(character, size);
        let offset = [metrics.xmin, -metrics.ymin - metrics.height as i32];
        Raster { coverage, size: [metrics.width as u32, metrics.height as u32], offset }
    })
}

/// One character at one size. Everything is in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glyph {
    /// Its top left corner in the atlas.
    pub texel: [u32; 2],
    pub size: [u32; 2],
    /// From the pen, on the baseline, to its top left corner; y runs down.
    pub offset: [i32; 2],
    pub advance: f32,
}

pub struct Font {
    atlas: RgbaImage,
    revision: u64,
    glyphs: FxHashMap<(char, u16), Glyph>,
    /// Glyphs are packed in rows: where the next one goes, and where the next row starts.
    cursor: [u32; 2],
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
            atlas: RgbaImage::from_pixel(ATLAS_WIDTH, FIRST_HEIGHT, CLEAR),
            revision: 0,
            glyphs: FxHashMap::default(),
            cursor: [1, 1],
            next_row: 1,
        }
    }

    /// White, with coverage in alpha. It grows downwards, and glyphs keep their texels as it does.
    pub fn atlas(&self) -> &RgbaImage {
        &self.atlas
    }

    /// Changes whenever the atlas does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// How far the pen moves after `character`, without drawing it.
    pub fn advance(&self, character: char, size: u16) -> f32 {
        let size = f32::from(size.min(MAX_SIZE));
        from_system(character, |fonts| fonts.advance(character)).map_or_else(
            || typeface_for(character).metrics(character, size).advance_width,
            |ems| ems * size,
        )
    }

    /// A character that no font has is drawn as a box.
    pub fn glyph(&mut self, character: char, size: u16) -> Glyph {
        let key @ (_, size) = (character, size.min(MAX_SIZE));
        if let Some(&glyph) = self.glyphs.get(&key) {
            return glyph;
        }
        let advance = self.advance(character, size);
        let Raster { coverage, size: size @ [width, _], offset } =
            rasterize(character, size.into());
        let texel @ [left, top] = self.allocate(size);
        for (i, &alpha) in (0..).zip(&coverage) {
            self.atlas[(left + i % width, top + i / width)][3] = alpha;
        }
        let glyph = Glyph { texel, size, offset, advance };
        self.glyphs.insert(key, glyph);
        self.revision += 1;
        glyph
    }

    /// Finds room with a clear texel all round. A full atlas starts again, spoiling one frame.
    fn allocate(&mut self, [width, height]: [u32; 2]) -> [u32; 2] {
        if self.cursor[0] + width >= ATLAS_WIDTH {
            self.cursor = [1, self.next_row];
        }
        if self.cursor[1] + height >= MAX_HEIGHT {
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
        let ([x, y], [width, height]) = (glyph.texel, glyph.size);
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
                let expected =
                    typeface_for(character).rasterize(character, size.min(MAX_SIZE).into()).1;
                assert_eq!(coverage(&font, glyph), expected);
            }
            ('A'..='Z').for_each(|character| _ = font.glyph(character, size));
        }
        assert!(font.atlas().height() <= MAX_HEIGHT);
    }
}
