//! 2D simplex noise at many points at once, in vectors and with no branches. It gives the very bits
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

#[inline]
pub fn simplex_2d<const N: usize>(points: &Points<N>, hasher: &impl NoiseHasher) -> [f64; N] {
    let mut values = [0.0; N];
    #[cfg(target_arch = "x86_64")]
    if N > 1
        && let Some(avx2) = crate::voxels::simd::Avx2::detect()
    {
        avx2.run(
            #[inline(always)]
            || values = portable(points, hasher),
        );
        return values;
    }
    values.copy_from_slice(&portable(points, hasher));
    values
}

/// Only the hashing cannot go in vectors, so it has a loop of its own.
#[inline(always)]
fn portable<const N: usize>([xs, zs]: &Points<N>, hasher: &impl NoiseHasher) -> [f64; N] {
    let ([mut cell_x, mut cell_z], [mut in_x, mut in_z]) = ([[0; N]; 2], [[0.0; N]; 2]);
    for i in 0..N {
        let skew = (xs[i] + zs[i]) * SKEW;
        let (x, z) = (cell_of(xs[i] + skew), cell_of(zs[i] + skew));
        let unskew = (x + z) * UNSKEW;
        (in_x[i], in_z[i]) = (xs[i] - (x - unskew), zs[i] - (z - unskew));
        (cell_x[i], cell_z[i]) = (to_integer(x), to_integer(z));
    }

    let mut gradients = [[[0.0; N]; 2]; 3];
    for i in 0..N {
        let along_x = isize::from(in_x[i] > in_z[i]);
        for ([to_x, to_z], [x, z]) in
            gradients.iter_mut().zip([[0, 0], [along_x, 1 - along_x], [1, 1]])
        {
            [to_x[i], to_z[i]] = GRADIENTS[hasher.hash(&[cell_x[i] + x, cell_z[i] + z]) % 8];
        }
    }

    let mut values = [0.0; N];
    for i in 0..N {
        let corner = |[to_x, to_z]: &Points<N>, x: f64, z: f64| {
            let falloff = 1.0 - (x * x + z * z) * 2.0;
            let squared = if falloff > 0.0 { falloff * falloff } else { 0.0 };
            (2.0 * squared + squared * squared) * (x * to_x[i] + z * to_z[i])
        };
        let (x, z) = (in_x[i], in_z[i]);
        let along_x = if x > z { 1.0 } else { 0.0 };
        values[i] = corner(&gradients[0], x, z)
            + corner(&gradients[1], x - along_x + UNSKEW, z - (1.0 - along_x) + UNSKEW)
            + corner(&gradients[2], x - 1.0 + 2.0 * UNSKEW, z - 1.0 + 2.0 * UNSKEW);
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
        let (seed, mut random) = (Seed::from_text("7"), fastrand::Rng::with_seed(1));
        for index in 0..20_000 {
            let reach = [3.0, 1e3, 1e8][index % 3];
            // Whole numbers fall on the edges of cells.
            let place = |at: f64| if index % 5 == 0 { at.round() } else { at };
            let points: Points<16> =
                [[(); 16]; 2].map(|axis| axis.map(|()| place((random.f64() - 0.5) * reach)));
            let crates = |i: usize| {
                noise::core::simplex::simplex_2d([points[0][i], points[1][i]].into(), &seed).0
            };
            let expected = std::array::from_fn(crates);
            assert_eq!(
                [simplex_2d(&points, &seed), portable(&points, &seed)],
                [expected; 2],
                "{points:?}"
            );
        }
    }
}
