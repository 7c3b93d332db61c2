//! Makes `u_noise`, a tiling texture of smooth noise for clouds and waves.

use std::f32::consts::TAU;

use fastrand::Rng;
use image::{Rgba, RgbaImage, imageops};

pub const SIZE: u32 = 256;

const SEED: u64 = 7;
/// Each octave has this fraction of the amplitude of the one before.
const PERSISTENCE: f32 = 0.52;
/// The difference between neighbouring texels is small, so it is scaled up to fill a byte.
const SLOPE_GAIN: f32 = 7.0;
/// The byte that stands for a value of 0.
const ZERO_BYTE: f32 = 128.0;
/// A value of 1 adds this much to its byte. The rare values that do not fit are clamped.
const BYTE_GAIN: f32 = 135.0;

/// A value for each texel, row by row.
struct NoiseField(Vec<f32>);

/// One of the two lattice lines that a texel lies between, along one axis.
#[derive(Clone, Copy)]
struct LatticeLine {
    index: u32,
    /// The texel's signed distance from the line, in cells.
    offset: f32,
    weight: f32,
}

/// Returns the texels of every mip level. Red is billowy noise, and green is a finer noise. Blue
/// and alpha are the slope of a swell along x and y, with 128 for level.
pub fn mips() -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(SEED);
    let billows = NoiseField::new(&[6, 13, 27, 55], &mut rng);
    let detail = NoiseField::new(&[17, 36, 71], &mut rng);
    let swell = NoiseField::new(&[14, 29], &mut rng);
    let mut image = RgbaImage::from_fn(SIZE, SIZE, |x, y| {
        let slope_x = SLOPE_GAIN * (swell.at(x + 1, y) - swell.at(x, y));
        let slope_y = SLOPE_GAIN * (swell.at(x, y + 1) - swell.at(x, y));
        let channels = [billows.at(x, y), detail.at(x, y), slope_x, slope_y];
        Rgba(channels.map(|value| (ZERO_BYTE + BYTE_GAIN * value) as u8))
    });
    let mut mips = vec![image.to_vec()];
    while image.width() > 1 {
        image = imageops::thumbnail(&image, image.width() / 2, image.height() / 2);
        mips.push(image.to_vec());
    }
    mips
}

impl NoiseField {
    /// Sums an octave for each of `frequencies`, which count the lattice cells across the texture.
    fn new(frequencies: &[u32], rng: &mut Rng) -> Self {
        let mut field = Self(vec![0.0; (SIZE * SIZE) as usize]);
        for (octave, &frequency) in (0..).zip(frequencies) {
            field.add_octave(frequency, PERSISTENCE.powi(octave), rng);
        }
        field
    }

    /// Returns the value of a texel. Coordinates wrap round.
    fn at(&self, x: u32, y: u32) -> f32 {
        self.0[((y % SIZE) * SIZE + x % SIZE) as usize]
    }

    /// Adds Perlin noise on a lattice that wraps. The `noise` crate can make noise tile only by
    /// working in four dimensions, which is much slower.
    fn add_octave(&mut self, frequency: u32, amplitude: f32, rng: &mut Rng) {
        // Each point of the lattice gets a unit gradient in a random direction.
        let gradients: Vec<[f32; 2]> =
            (0..frequency * frequency).map(|_| (rng.f32() * TAU).sin_cos().into()).collect();
        let lines: Vec<_> = (0..SIZE).map(|texel| lines_around(texel, frequency)).collect();
        for (values, rows) in self.0.chunks_mut(SIZE as usize).zip(&lines) {
            for (value, columns) in values.iter_mut().zip(&lines) {
                for row in rows {
                    for column in columns {
                        let [x, y] = gradients[(row.index * frequency + column.index) as usize];
                        // Each corner's gradient defines a tilted plane. This is its height here.
                        let height = x * column.offset + y * row.offset;
                        *value += amplitude * column.weight * row.weight * height;
                    }
                }
            }
        }
    }
}

/// Returns the lattice lines before and after a texel, along one axis.
fn lines_around(texel: u32, frequency: u32) -> [LatticeLine; 2] {
    let cell = texel * frequency / SIZE;
    // `t` is the texel's position within its cell, from 0 to 1.
    let t = (texel * frequency % SIZE) as f32 / SIZE as f32;
    // This is Perlin's fade curve, 6t⁵ − 15t⁴ + 10t³.
    let fade = t * t * t * (10.0 + t * (6.0 * t - 15.0));
    [
        LatticeLine { index: cell, offset: t, weight: 1.0 - fade },
        LatticeLine { index: (cell + 1) % frequency, offset: t - 1.0, weight: fade },
    ]
}
