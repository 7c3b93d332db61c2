//! 2D simplex noise with no branches. It gives the very bits of the `noise` crate's, which spends
//! most of its time on branches that no processor can predict.

use std::f64::consts::FRAC_1_SQRT_2 as DIAGONAL;
use std::hint::select_unpredictable;

use noise::permutationtable::NoiseHasher;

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
pub fn simplex_2d(point: [f64; 2], hasher: &impl NoiseHasher) -> f64 {
    let skew = (point[0] + point[1]) * SKEW;
    // As in the crate, a whole number from 0 down belongs to the cell below it.
    let cell = point.map(|axis| (axis + skew) as isize - isize::from(axis + skew <= 0.0));
    let unskew = (cell[0] as f64 + cell[1] as f64) * UNSKEW;
    let [x, y] = [0, 1].map(|axis| point[axis] - (cell[axis] as f64 - unskew));

    let corner = |[step_x, step_y]: [isize; 2], shift: f64| {
        let [x, y] = [x - step_x as f64 + shift, y - step_y as f64 + shift];
        let gradient = GRADIENTS[hasher.hash(&[cell[0] + step_x, cell[1] + step_y]) % 8];
        let falloff = 1.0 - (x * x + y * y) * 2.0;
        let falloff = select_unpredictable(falloff > 0.0, falloff, 0.0);
        let squared = falloff * falloff;
        (2.0 * squared + squared * squared) * (x * gradient[0] + y * gradient[1])
    };
    let along_x = isize::from(x > y);
    corner([0, 0], 0.0) + corner([along_x, 1 - along_x], UNSKEW) + corner([1, 1], 2.0 * UNSKEW)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::generator::random::Seed;

    #[test]
    fn it_equals_the_crates_noise() {
        let (seed, mut random) = (Seed::from_text("7"), fastrand::Rng::with_seed(1));
        for index in 0..200_000 {
            let reach = [3.0, 1e3, 1e8][index % 3];
            let point = [(); 2].map(|()| (random.f64() - 0.5) * reach);
            // Whole numbers fall on the edges of cells.
            let point = if index % 5 == 0 { point.map(f64::round) } else { point };
            let expected = noise::core::simplex::simplex_2d(point.into(), &seed).0;
            assert_eq!(simplex_2d(point, &seed), expected, "{point:?}");
        }
    }
}
