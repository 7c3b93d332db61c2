//! A tile being painted. It wraps at its edges, so whatever is drawn on it is seamless.

use std::ops::{Index, IndexMut};

use image::{Rgba, RgbaImage};

/// Texels along one block.
pub const SIZE: i32 = 32;

/// Colours as `0xRRGGBB`, from shadow to highlight. The empty ramp is clear.
pub type Ramp = &'static [u32];

#[derive(Clone, Copy, Default)]
pub struct Texel {
    pub ramp: Ramp,
    /// A place on the ramp, rounded only when the tile is finished.
    pub tone: f32,
    /// In texels.
    pub height: f32,
    pub gloss: f32,
}

pub fn texel(ramp: Ramp, tone: f32, height: f32) -> Texel {
    Texel { ramp, tone, height, gloss: 0.04 }
}

impl Texel {
    pub fn glossy(self, gloss: f32) -> Self {
        Self { gloss, ..self }
    }

    pub fn color(self) -> Rgba<u8> {
        let step = (self.tone.round() as usize).min(self.ramp.len().saturating_sub(1));
        self.ramp.get(step).map_or(Rgba([0; 4]), |color| Rgba((color << 8 | 0xFF).to_be_bytes()))
    }
}

#[derive(Clone)]
pub struct Canvas {
    size: i32,
    texels: Vec<Texel>,
}

impl Canvas {
    pub fn new(size: i32, paint: impl Fn(i32, i32) -> Texel) -> Self {
        Self { size, texels: (0..size * size).map(|i| paint(i % size, i / size)).collect() }
    }

    /// Brightens slopes that face the upper left, and darkens those that face away.
    pub fn embossed(self, strength: f32) -> Self {
        Self::new(self.size, |x, y| {
            let [right, down] = self.slope(x, y);
            Texel { tone: self[(x, y)].tone + strength * (0.6 * right + down), ..self[(x, y)] }
        })
    }

    /// Evens out patches of light and dark wider than about `radius` texels. From afar those are
    /// all that shows of a tile, and they would repeat as a grid.
    pub fn levelled(self, radius: i32) -> Self {
        let shown = |texel: &Texel| texel.tone.round();
        let mean = self.texels.iter().map(shown).sum::<f32>() / self.texels.len() as f32;
        Self::new(self.size, |x, y| {
            let mut sum = 0.0;
            for (dx, dy) in (-radius..=radius).flat_map(|a| (-radius..=radius).map(move |b| (a, b)))
            {
                let weight = (radius + 1 - dx.abs()) * (radius + 1 - dy.abs());
                sum += weight as f32 * shown(&self[(x + dx, y + dy)]);
            }
            let around = sum / (radius + 1).pow(4) as f32;
            Texel { tone: self[(x, y)].tone + mean - around, ..self[(x, y)] }
        })
    }

    /// Draws rows of digits, each a tone above `ink`'s, from their top left corner.
    /// `-` shades what is already there, and any other letter leaves it alone.
    pub fn stamp(&mut self, left: i32, top: i32, rows: &[&str], ink: Texel) {
        for (y, row) in (top..).zip(rows) {
            for (x, letter) in (left..).zip(row.chars()) {
                if let Some(step) = letter.to_digit(10).map(|step| step as f32) {
                    self[(x, y)] =
                        Texel { tone: ink.tone + step, height: ink.height + 0.25 * step, ..ink };
                } else if letter == '-' {
                    self[(x, y)].tone -= 1.0;
                }
            }
        }
    }

    pub fn clear_share(&self) -> f32 {
        self.texels.iter().filter(|t| t.ramp.is_empty()).count() as f32 / self.texels.len() as f32
    }

    pub fn colors(&self) -> RgbaImage {
        self.image(|x, y| self[(x, y)].color())
    }

    /// Red and green are the normal to the right and down; blue is gloss.
    pub fn surface(&self) -> RgbaImage {
        self.image(|x, y| {
            let [right, down] = self.slope(x, y).map(|slope| 0.7 * slope);
            let length = (right * right + down * down + 1.0).sqrt();
            let [red, green] = [right, down].map(|s| (128.0 - 127.0 * s / length).round() as u8);
            Rgba([red, green, (255.0 * self[(x, y)].gloss) as u8, 255])
        })
    }

    fn slope(&self, x: i32, y: i32) -> [f32; 2] {
        let rise = |dx, dy| (self[(x + dx, y + dy)].height - self[(x - dx, y - dy)].height) / 2.0;
        [rise(1, 0), rise(0, 1)]
    }

    fn image(&self, pixel: impl Fn(i32, i32) -> Rgba<u8>) -> RgbaImage {
        RgbaImage::from_fn(self.size as u32, self.size as u32, |x, y| pixel(x as i32, y as i32))
    }

    fn offset(&self, (x, y): (i32, i32)) -> usize {
        (y.rem_euclid(self.size) * self.size + x.rem_euclid(self.size)) as usize
    }
}

impl Index<(i32, i32)> for Canvas {
    type Output = Texel;

    fn index(&self, at: (i32, i32)) -> &Texel {
        &self.texels[self.offset(at)]
    }
}

impl IndexMut<(i32, i32)> for Canvas {
    fn index_mut(&mut self, at: (i32, i32)) -> &mut Texel {
        let offset = self.offset(at);
        &mut self.texels[offset]
    }
}

/// Texels between this one and the nearest edge of a block's tile.
pub fn margin(x: i32, y: i32) -> i32 {
    x.min(y).min(SIZE - 1 - x).min(SIZE - 1 - y)
}

/// Frames of one size, the first on top.
pub fn stacked(frames: &[RgbaImage]) -> RgbaImage {
    let (width, height) = frames[0].dimensions();
    let pixel = |x, y| frames[(y / height) as usize][(x, y % height)];
    RgbaImage::from_fn(width, height * frames.len() as u32, pixel)
}
