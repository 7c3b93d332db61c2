//! `u_noise`: a tiling texture of smooth noise, for clouds and waves.

use std::f32::consts::TAU;

use image::{Rgba, RgbaImage, imageops};

pub const SIZE: u32 = 256;

/// Red is billowy noise and green a finer one. Blue and alpha are the slope of a swell along x and
/// y, with 128 for level. Every mip level is given.
pub fn mips() -> Vec<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(7);
    let mut field = |periods: &[u32]| {
        let mut sum = vec![0.0; (SIZE * SIZE) as usize];
        for (octave, &period) in (0..).zip(periods) {
            add_octave(&mut sum, period, 0.52f32.powi(octave), &mut random);
        }
        sum
    };
    let (billows, detail, swell) =
        (field(&[6, 13, 27, 55]), field(&[17, 36, 71]), field(&[14, 29]));
    let top = RgbaImage::from_fn(SIZE, SIZE, |x, y| {
        let at = |field: &[f32], dx: u32, dy: u32| {
            field[((y + dy) % SIZE * SIZE + (x + dx) % SIZE) as usize]
        };
        let slope = |dx, dy| 7.0 * (at(&swell, dx, dy) - at(&swell, 0, 0));
        Rgba(
            [at(&billows, 0, 0), at(&detail, 0, 0), slope(1, 0), slope(0, 1)]
                .map(|v| (128.0 + 135.0 * v) as u8),
        )
    });
    let halve = |image: &RgbaImage| {
        (image.width() > 1)
            .then(|| imageops::thumbnail(image, image.width() / 2, image.width() / 2))
    };
    std::iter::successors(Some(top), halve).map(RgbaImage::into_raw).collect()
}

/// Gradient noise on a lattice that wraps, which the `noise` crate offers only at the cost of 4D.
fn add_octave(sum: &mut [f32], period: u32, amplitude: f32, random: &mut fastrand::Rng) {
    let gradients: Vec<_> = (0..period * period).map(|_| (random.f32() * TAU).sin_cos()).collect();
    // For each texel along an axis: the lattice lines on either side, its offset from each, their weights.
    let sides = |texel: u32| {
        let (cell, t) = (texel * period / SIZE, (texel * period % SIZE) as f32 / SIZE as f32);
        let eased = t * t * t * (10.0 + t * (6.0 * t - 15.0));
        [(cell, t, 1.0 - eased), ((cell + 1) % period, t - 1.0, eased)]
    };
    let sides: Vec<_> = (0..SIZE).map(sides).collect();
    for (row, rows) in sum.chunks_mut(SIZE as usize).zip(&sides) {
        for (value, columns) in row.iter_mut().zip(&sides) {
            for &(j, dy, weight_y) in rows {
                for &(i, dx, weight_x) in columns {
                    let (gx, gy) = gradients[(j * period + i) as usize];
                    *value += amplitude * weight_x * weight_y * (gx * dx + gy * dy);
                }
            }
        }
    }
}
