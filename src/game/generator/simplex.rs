//! 2D simplex noise at many points at once, written so that the compiler can vectorise it. The
//! results equal those of the `noise` crate bit for bit, and take half the time.

use std::f64::consts::FRAC_1_SQRT_2 as DIAGONAL;

use noise::permutationtable::NoiseHasher;

/// The x of every point, followed by the z of every point.
pub type Points<const N: usize> = [[f64; N]; 2];

/// Adding this constant, 1.5 × 2⁵², rounds a number to an integer, because an `f64` so large has no
/// bits left for a fraction. The integer then sits in the low bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;
const ROOT_3: f64 = 1.732_050_807_568_877_2;
/// The factor that turns the grid of triangles into a grid of square cells.
const SKEW: f64 = (ROOT_3 - 1.0) / 2.0;
/// The factor that undoes [`SKEW`].
const UNSKEW: f64 = (1.0 - 1.0 / ROOT_3) / 2.0;

/// The corners of a cell. Each of its two triangles has the first, the last and one of the others.
const CORNERS: [[isize; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

const GRADIENTS: [[f64; 2]; 8] = [
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, 1.0],
    [0.0, -1.0],
    [DIAGONAL, DIAGONAL],
    [-DIAGONAL, DIAGONAL],
    [DIAGONAL, -DIAGONAL],
    [-DIAGONAL, -DIAGONAL],
];

/// Returns the noise at each point. `to_noise_space` is given an axis (0 for x, 1 for z) and a
/// point's coordinate along it, and returns the coordinate to sample.
#[inline]
pub fn simplex_2d<const N: usize>(
    points: &Points<N>,
    to_noise_space: impl Fn(usize, f64) -> f64,
    hasher: &impl NoiseHasher,
) -> [f32; N] {
    #[cfg(target_arch = "x86_64")]
    if N > 1
        && let Some(avx2) = crate::voxels::simd::Avx2::detect()
    {
        let mut values = [0.0; N];
        avx2.run(
            #[inline(always)]
            || values = portable(points, to_noise_space, hasher),
        );
        return values;
    }
    portable(points, to_noise_space, hasher)
}

/// Computes the noise in three loops. Only the hashing cannot be vectorised, so it has a loop of
/// its own.
#[inline(always)]
fn portable<const N: usize>(
    points: &Points<N>,
    to_noise_space: impl Fn(usize, f64) -> f64,
    hasher: &impl NoiseHasher,
) -> [f32; N] {
    // The first loop finds each point's cell, and its offset from the cell's first corner.
    let [xs, zs] = points;
    let [mut cell_x, mut cell_z] = [[0; N]; 2];
    let [mut offset_x, mut offset_z] = [[0.0; N]; 2];
    for i in 0..N {
        let at_x = to_noise_space(0, xs[i]);
        let at_z = to_noise_space(1, zs[i]);
        let skew = (at_x + at_z) * SKEW;
        let x = cell_of(at_x + skew);
        let z = cell_of(at_z + skew);
        let unskew = (x + z) * UNSKEW;
        offset_x[i] = at_x - (x - unskew);
        offset_z[i] = at_z - (z - unskew);
        cell_x[i] = to_integer(x);
        cell_z[i] = to_integer(z);
    }

    // The second loop finds the gradients at the three corners of each point's triangle.
    let mut gradients: [Points<N>; 3] = [[[0.0; N]; 2]; 3];
    let mut last_cell = None;
    let mut cell_gradients = [[0.0; 2]; CORNERS.len()];
    for i in 0..N {
        // Neighbouring points are mostly in one cell, which is then hashed only once.
        let cell = Some([cell_x[i], cell_z[i]]);
        if cell != last_cell {
            last_cell = cell;
            for (gradient, [x, z]) in cell_gradients.iter_mut().zip(CORNERS) {
                let hash = hasher.hash(&[cell_x[i] + x, cell_z[i] + z]);
                *gradient = GRADIENTS[hash % GRADIENTS.len()];
            }
        }
        // The middle corner is number 1 if the point is farther along x than z, and else number 2.
        let middle_corner = 2 - usize::from(offset_x[i] > offset_z[i]);
        for ([gradient_x, gradient_z], corner) in gradients.iter_mut().zip([0, middle_corner, 3]) {
            [gradient_x[i], gradient_z[i]] = cell_gradients[corner];
        }
    }

    // The third loop adds up what the three corners contribute.
    let mut values = [0.0; N];
    for i in 0..N {
        // A corner contributes the dot product of its gradient and the point's offset from it,
        // weighted so that it fades to 0 with distance.
        let corner = |[gradient_x, gradient_z]: &Points<N>, x: f64, z: f64| {
            let falloff = 1.0 - (x * x + z * z) * 2.0;
            let squared = if falloff > 0.0 { falloff * falloff } else { 0.0 };
            (2.0 * squared + squared * squared) * (x * gradient_x[i] + z * gradient_z[i])
        };
        let x = offset_x[i];
        let z = offset_z[i];
        // The middle corner is one step from the first, along x if this is 1 and else along z.
        let along_x = if x > z { 1.0 } else { 0.0 };
        let sum = corner(&gradients[0], x, z)
            + corner(&gradients[1], x - along_x + UNSKEW, z - (1.0 - along_x) + UNSKEW)
            + corner(&gradients[2], x - 1.0 + 2.0 * UNSKEW, z - 1.0 + 2.0 * UNSKEW);
        values[i] = sum as f32;
    }
    values
}

/// Rounds down. As in the `noise` crate, an integer that is 0 or less belongs to the cell below it.
#[inline(always)]
fn cell_of(at: f64) -> f64 {
    let rounded = at + ROUNDER - ROUNDER;
    // The operators `&` and `|` do not branch, which keeps the caller's loop vectorised.
    let is_on_edge = (rounded == at) & (at <= 0.0);
    let is_in_cell_below = (rounded > at) | is_on_edge;
    rounded - if is_in_cell_below { 1.0 } else { 0.0 }
}

/// Converts a whole number by reading its bits, since a plain cast would not be vectorised.
#[inline(always)]
fn to_integer(whole: f64) -> isize {
    (whole + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as isize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::generator::random::Seed;

    #[test]
    fn the_noise_equals_that_of_the_noise_crate() {
        let seed = Seed::from_text("7");
        let mut random = fastrand::Rng::with_seed(1);
        for index in 0..20_000 {
            let reach = [3.0, 1e3, 1e8][index % 3];
            let mut points: Points<16> = [[0.0; 16]; 2];
            for coordinate in points.as_flattened_mut() {
                *coordinate = (random.f64() - 0.5) * reach;
                // Whole numbers fall on the edges of cells.
                if index % 5 == 0 {
                    *coordinate = coordinate.round();
                }
            }
            let [xs, zs] = points;
            let expected = std::array::from_fn(|i| {
                let (value, _slope) =
                    noise::core::simplex::simplex_2d([xs[i], zs[i]].into(), &seed);
                value as f32
            });
            assert_eq!(simplex_2d(&points, |_, at| at, &seed), expected, "{points:?}");
            assert_eq!(portable(&points, |_, at| at, &seed), expected, "{points:?}");
        }
    }
}
