//! The canvas that tiles are painted on. It wraps at its edges, so every tile is seamless.
//!
//! A texel is not painted with a colour, but with a *ramp*, which is a palette that runs from
//! shadow to highlight, and a *tone*, which is a position on that ramp. x grows to the right, and y
//! grows downwards.

use std::ops::{Index, IndexMut};

use image::{Rgba, RgbaImage};

use crate::pattern::Offset;

/// The number of texels along one block.
pub const SIZE: i32 = 32;

/// The coordinate of a tile's centre, which lies between two texels.
pub const CENTRE: f32 = (SIZE - 1) as f32 / 2.0;

/// A palette of `0xRRGGBB` colours, from shadow to highlight. The empty ramp is transparent.
pub type Ramp = &'static [u32];

/// A small picture for [`Canvas::stamp`], as rows of characters.
pub type Stamp = &'static [&'static str];

/// A block's texture.
pub struct Tile {
    pub name: &'static str,
    /// The frames of the animation. A still tile has one.
    pub frames: Vec<Canvas>,
}

impl Tile {
    pub fn still(name: &'static str, canvas: Canvas) -> Self {
        Self { name, frames: vec![canvas] }
    }
}

#[derive(Clone, Copy)]
pub struct Texel {
    pub ramp: Ramp,
    /// The position on the ramp, which is rounded only when the tile is finished.
    pub tone: f32,
    /// The height of the surface in texels, from which the normal map is made.
    pub height: f32,
    /// The gloss, from 0 to 1.
    pub gloss: f32,
}

/// Makes a matt texel. Its `tone` is a position on the ramp, and its `height` is in texels.
pub fn texel(ramp: Ramp, tone: f32, height: f32) -> Texel {
    Texel { ramp, tone, height, gloss: 0.04 }
}

impl Texel {
    pub const CLEAR: Self = Self { ramp: &[], tone: 0.0, height: 0.0, gloss: 0.0 };

    pub fn glossy(self, gloss: f32) -> Self {
        Self { gloss, ..self }
    }

    pub fn color(self) -> Rgba<u8> {
        if self.ramp.is_empty() {
            return Rgba([0; 4]);
        }
        // The cast turns a negative tone into 0, so a tone beyond either end takes that end's
        // colour.
        let step = (self.tone.round() as usize).min(self.ramp.len() - 1);
        let [_, red, green, blue] = self.ramp[step].to_be_bytes();
        Rgba([red, green, blue, u8::MAX])
    }
}

/// A square of texels, which is indexed by `[x, y]`.
#[derive(Clone)]
pub struct Canvas {
    size: i32,
    texels: Vec<Texel>,
}

impl Canvas {
    /// Calls `paint` with the x and y of each texel.
    pub fn new(size: i32, paint: impl Fn(i32, i32) -> Texel) -> Self {
        let mut texels = Vec::new();
        for y in 0..size {
            for x in 0..size {
                texels.push(paint(x, y));
            }
        }
        Self { size, texels }
    }

    /// Brightens slopes that face the upper left, and darkens those that face away.
    pub fn embossed(self, strength: f32) -> Self {
        Self::new(self.size, |x, y| {
            let [slope_x, slope_y] = self.slope(x, y);
            let texel = self[[x, y]];
            Texel { tone: texel.tone + strength * (0.6 * slope_x + slope_y), ..texel }
        })
    }

    /// Evens out patches of light and dark that are wider than about `radius` texels. From afar,
    /// such patches are all that shows of a tile, and they would repeat as a grid.
    pub fn evened_out(self, radius: i32) -> Self {
        let total: f32 = self.texels.iter().map(|texel| texel.tone.round()).sum();
        let mean = total / self.texels.len() as f32;
        Self::new(self.size, |x, y| {
            let texel = self[[x, y]];
            Texel { tone: texel.tone + mean - self.blurred_tone(x, y, radius), ..texel }
        })
    }

    /// Returns the mean of the rounded tones around a texel, weighted by a tent filter.
    fn blurred_tone(&self, x: i32, y: i32, radius: i32) -> f32 {
        let mut sum = 0.0;
        for dx in -radius..=radius {
            for dy in -radius..=radius {
                let weight = (radius + 1 - dx.abs()) * (radius + 1 - dy.abs());
                sum += weight as f32 * self[[x + dx, y + dy]].tone.round();
            }
        }
        // The weights along each axis add up to (radius + 1)².
        let total_weight = (radius + 1).pow(4);
        sum / total_weight as f32
    }

    /// Draws a small picture with its top left corner at `left` and `top`.
    ///
    /// A digit draws `ink`, brighter by that many tones and a little higher. A `-` darkens the
    /// existing texel by one tone, as a shadow. Any other character leaves the texel alone.
    pub fn stamp(&mut self, left: i32, top: i32, rows: &[&str], ink: Texel) {
        for (y, row) in (top..).zip(rows) {
            for (x, character) in (left..).zip(row.chars()) {
                if let Some(digit) = character.to_digit(10) {
                    let tone = ink.tone + digit as f32;
                    let height = ink.height + 0.25 * digit as f32;
                    self[[x, y]] = Texel { tone, height, ..ink };
                } else if character == '-' {
                    self[[x, y]].tone -= 1.0;
                }
            }
        }
    }

    /// Returns the share of the texels that are transparent.
    pub fn clear_share(&self) -> f32 {
        let clear_count = self.texels.iter().filter(|texel| texel.ramp.is_empty()).count();
        clear_count as f32 / self.texels.len() as f32
    }

    pub fn colors(&self) -> RgbaImage {
        self.image(|x, y| self[[x, y]].color())
    }

    /// Returns an image with the normal's x and y in red and green, and the gloss in blue.
    pub fn surface_map(&self) -> RgbaImage {
        const BUMP_STRENGTH: f32 = 0.7;
        self.image(|x, y| {
            let [slope_x, slope_y] = self.slope(x, y);
            let tilt_x = BUMP_STRENGTH * slope_x;
            let tilt_y = BUMP_STRENGTH * slope_y;
            let length = (tilt_x * tilt_x + tilt_y * tilt_y + 1.0).sqrt();
            // The normal leans against the slope. Each component is stored as 128 + 127 × value.
            let red = (128.0 - 127.0 * tilt_x / length).round() as u8;
            let green = (128.0 - 127.0 * tilt_y / length).round() as u8;
            let blue = (255.0 * self[[x, y]].gloss) as u8;
            Rgba([red, green, blue, u8::MAX])
        })
    }

    /// Returns the rise in height per texel, along x and y.
    fn slope(&self, x: i32, y: i32) -> [f32; 2] {
        let along_x = (self[[x + 1, y]].height - self[[x - 1, y]].height) / 2.0;
        let along_y = (self[[x, y + 1]].height - self[[x, y - 1]].height) / 2.0;
        [along_x, along_y]
    }

    fn image(&self, pixel: impl Fn(i32, i32) -> Rgba<u8>) -> RgbaImage {
        RgbaImage::from_fn(self.size as u32, self.size as u32, |x, y| pixel(x as i32, y as i32))
    }

    fn index_of(&self, x: i32, y: i32) -> usize {
        (y.rem_euclid(self.size) * self.size + x.rem_euclid(self.size)) as usize
    }
}

impl Index<[i32; 2]> for Canvas {
    type Output = Texel;

    fn index(&self, [x, y]: [i32; 2]) -> &Texel {
        &self.texels[self.index_of(x, y)]
    }
}

impl IndexMut<[i32; 2]> for Canvas {
    fn index_mut(&mut self, [x, y]: [i32; 2]) -> &mut Texel {
        let index = self.index_of(x, y);
        &mut self.texels[index]
    }
}

/// Returns the number of texels between a column or row and the nearer of the two edges beside it.
pub fn from_side(x_or_y: i32) -> i32 {
    x_or_y.min(SIZE - 1 - x_or_y)
}

/// Returns the number of texels between a texel and the nearest edge of the tile.
pub fn from_edge(x: i32, y: i32) -> i32 {
    from_side(x).min(from_side(y))
}

/// Returns a texel's offset from the centre of the tile.
pub fn from_centre(x: i32, y: i32) -> Offset {
    Offset { x: x as f32 - CENTRE, y: y as f32 - CENTRE }
}

/// Returns whether a picture made of rows of characters has a `#` at a column and row.
pub fn has_mark(rows: &[&str], column: i32, row: i32) -> bool {
    if column < 0 || row < 0 {
        return false;
    }
    let Some(characters) = rows.get(row as usize) else { return false };
    characters.as_bytes().get(column as usize) == Some(&b'#')
}

/// Stacks frames of one size into one image, with the first at the top.
pub fn stack_frames(frames: &[RgbaImage]) -> RgbaImage {
    let (width, height) = frames[0].dimensions();
    RgbaImage::from_fn(width, height * frames.len() as u32, |x, y| {
        let frame = &frames[(y / height) as usize];
        *frame.get_pixel(x, y % height)
    })
}
