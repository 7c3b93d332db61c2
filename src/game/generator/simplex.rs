//! 2D simplex noise at many points at once, in vectors. It gives the very bits
//! of the `noise` crate's, in half the time.

use std::f64::consts::FRAC_1_SQRT_2 as DIAGONAL;

use noise::permutationtable::NoiseHasher;

/// Each point's x, then each point's z.
pub type Points<const N: usize> = [[f64; N]; 2];

/// Adding it rounds a number, and leaves that in the low bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;
const ROOT_3: f64 = 1.732_050_807_568_877_2;
const SKEW: f64 = (ROOT_3 - 1.0) / 2.0;
const UNSKEW: f64 = (1.0 - 1.0 / ROOT_3) / 2.0;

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

/// `place` takes a point's x (axis 0) or z (axis 1) into the noise's own space.
#[inline]
pub fn simplex_2d<const N: usize>(
    points: &Points<N>,
    place: impl Fn(usize, f64) -> f64,
    hasher: &impl NoiseHasher,
) -> [f32; N] {
    #[cfg(target_arch = "x86_64")]
    if N > 1
        && let Some(avx2) = crate::voxels::simd::Avx2::detect()
    {
        let mut values = [0.0; N];
        avx2.run(
            #[inline(always)]
            || values = portable(points, place, hasher),
        );
        return values;
    }
    portable(points, place, hasher)
}

/// Only the hashing cannot go in vectors, so it has a loop of its own.
#[inline(always)]
fn portable<const N: usize>(
    [xs, zs]: &Points<N>,
    place: impl Fn(usize, f64) -> f64,
    hasher: &impl NoiseHasher,
) -> [f32; N] {
    let [mut cell_x, mut cell_z] = [[0; N]; 2];
    let [mut in_x, mut in_z] = [[0.0; N]; 2];
    for i in 0..N {
        let at_x = place(0, xs[i]);
        let at_z = place(1, zs[i]);
        let skew = (at_x + at_z) * SKEW;
        let x = cell_of(at_x + skew);
        let z = cell_of(at_z + skew);
        let unskew = (x + z) * UNSKEW;
        in_x[i] = at_x - (x - unskew);
        in_z[i] = at_z - (z - unskew);
        cell_x[i] = to_integer(x);
        cell_z[i] = to_integer(z);
    }

    let mut gradients = [[[0.0; N]; 2]; 3];
    let mut last_cell = None;
    let mut corners = [[0.0; 2]; 4];
    for i in 0..N {
        // Neighbouring points are mostly in one cell.
        if last_cell.replace([cell_x[i], cell_z[i]]) != last_cell {
            for (gradient, [x, z]) in corners.iter_mut().zip([[0, 0], [1, 0], [0, 1], [1, 1]]) {
                *gradient = GRADIENTS[hasher.hash(&[cell_x[i] + x, cell_z[i] + z]) % 8];
            }
        }
        let middle = 2 - usize::from(in_x[i] > in_z[i]);
        for ([to_x, to_z], corner) in gradients.iter_mut().zip([0, middle, 3]) {
            [to_x[i], to_z[i]] = corners[corner];
        }
    }

    let mut values = [0.0; N];
    for i in 0..N {
        let corner = |[to_x, to_z]: &Points<N>, x: f64, z: f64| {
            let falloff = 1.0 - (x * x + z * z) * 2.0;
            let squared = if falloff > 0.0 { falloff * falloff } else { 0.0 };
            (2.0 * squared + squared * squared) * (x * to_x[i] + z * to_z[i])
        };
        let x = in_x[i];
        let z = in_z[i];
        let along_x = if x > z { 1.0 } else { 0.0 };
        let sum = corner(&gradients[0], x, z)
            + corner(&gradients[1], x - along_x + UNSKEW, z - (1.0 - along_x) + UNSKEW)
            + corner(&gradients[2], x - 1.0 + 2.0 * UNSKEW, z - 1.0 + 2.0 * UNSKEW);
        values[i] = sum as f32;
    }
    values
}

/// Rounds down. As in the crate, a whole number from 0 down belongs to the cell below it.
#[inline(always)]
fn cell_of(at: f64) -> f64 {
    let rounded = at + ROUNDER - ROUNDER;
    rounded - if (rounded > at) | (rounded == at) & (at <= 0.0) { 1.0 } else { 0.0 }
}

#[inline(always)]
fn to_integer(whole: f64) -> isize {
    (whole + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as isize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::generator::random::Seed;

    #[test]
    fn it_equals_the_crates_noise() {
        let seed = Seed::from_text("7");
        let mut random = fastrand::Rng::with_seed(1);
        for index in 0..20_000 {
            let reach = [3.0, 1e3, 1e8][index % 3];
            // Whole numbers fall on the edges of cells.
            let place = |at: f64| if index % 5 == 0 { at.round() } else { at };
            let points: Points<16> =
                [[(); 16]; 2].map(|axis| axis.map(|()| place((random.f64() - 0.5) * reach)));
            let crates = |i: usize| {
                noise::core::simplex::simplex_2d([points[0][i], points[1][i]].into(), &seed).0
                    as f32
            };
            let expected = std::array::from_fn(crates);
            assert_eq!(
                [simplex_2d(&points, |_, at| at, &seed), portable(&points, |_, at| at, &seed)],
                [expected; 2],
                "{points:?}"
            );
        }
    }
}
