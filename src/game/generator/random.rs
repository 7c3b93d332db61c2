//! Seeds, noise fields and random numbers. Each is derived from a world's seed and a position.

use std::ops::RangeInclusive;

use noise::core::simplex::simplex_3d;
use noise::permutationtable::NoiseHasher;

use super::simplex::{Points, simplex_2d};

/// 2⁶⁴ divided by the golden ratio. Its multiples are spread evenly over all 64-bit numbers.
const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;
/// These factors stretch the raw noise so that it runs from about −1 to 1.
const GAIN_2D: f32 = 1.4;
const GAIN_3D: f32 = 1.6;

/// Mixes the bits of a number. This is the finaliser of SplitMix64.
fn scramble(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A number from which noise fields, random number generators and further seeds are derived.
#[derive(Clone, Copy, Debug)]
pub struct Seed(u64);

impl Seed {
    pub fn from_text(text: &str) -> Self {
        Self(0).branch(text)
    }

    /// Derives an independent seed for one purpose.
    pub fn branch(self, purpose: &str) -> Self {
        purpose.bytes().fold(self, |seed, byte| seed.mixed_with(byte.into()))
    }

    fn mixed_with(self, value: i64) -> Self {
        Self(scramble(self.0.wrapping_add(GOLDEN_GAMMA) ^ value as u64))
    }

    /// Returns the random number generator for one position.
    pub fn rng_at(self, x: i32, z: i32) -> Rng {
        Rng(self.mixed_with(x.into()).mixed_with(z.into()).0)
    }

    /// Derives a noise field whose features are about `size` across.
    pub fn noise(self, purpose: &str, size: f64) -> Noise {
        let seed = self.branch(purpose);
        // Simplex noise is 0 at its origin, which would make all worlds alike there. The field is
        // therefore shifted by a random amount along each axis.
        let shift = [0, 1].map(|axis| f64::from(seed.rng_at(axis, 0).between(0.0, 64.0)));
        Noise { seed, frequency: 1.0 / size, shift }
    }
}

/// This hash replaces the `noise` crate's permutation table, which repeats after 256 cells and is
/// shuffled by a random number generator that may change between releases.
impl NoiseHasher for Seed {
    #[inline]
    fn hash(&self, corner: &[isize]) -> usize {
        let mut bits = self.0;
        for &coordinate in corner {
            bits = (bits ^ coordinate as u64).wrapping_mul(GOLDEN_GAMMA).rotate_left(29);
        }
        // The top byte of a product is its best mixed one.
        (bits.wrapping_mul(GOLDEN_GAMMA) >> 56) as usize
    }
}

/// A field of simplex noise, with values from about −1 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Noise {
    seed: Seed,
    frequency: f64,
    shift: [f64; 2],
}

impl Noise {
    pub fn at(&self, [x, z]: [f64; 2]) -> f32 {
        let [value] = self.at_each(&[[x], [z]]);
        value
    }

    pub fn at_each<const N: usize>(&self, points: &Points<N>) -> [f32; N] {
        let mut values =
            simplex_2d(points, |axis, at| at * self.frequency + self.shift[axis], &self.seed);
        for value in &mut values {
            *value *= GAIN_2D;
        }
        values
    }

    pub fn at_3d(&self, point: [f64; 3]) -> f32 {
        let [x, y, z] = point.map(|axis| axis * self.frequency);
        let shifted = [x + self.shift[0], y, z + self.shift[1]];
        let (value, _slope) = simplex_3d(shifted.into(), &self.seed);
        value as f32 * GAIN_3D
    }

    /// Returns this field, followed by independent fields that are each twice as fine as the last.
    pub fn octaves(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |coarser| {
            let seed = Seed(coarser.seed.0.wrapping_add(GOLDEN_GAMMA));
            Some(Self { seed, frequency: coarser.frequency * 2.0, ..*coarser })
        })
    }

    /// Returns the sum of `count` octaves, each a little under half as strong as the last.
    pub fn fractal<const N: usize>(&self, points: &Points<N>, count: usize) -> [f32; N] {
        let mut sums = [0.0; N];
        let mut strength = 0.9;
        for octave in self.octaves().take(count) {
            for (sum, value) in sums.iter_mut().zip(&octave.at_each(points)) {
                *sum += value * strength;
            }
            strength *= 0.45;
        }
        sums
    }
}

/// A stream of random numbers (SplitMix64). It is written out here because crates are free to
/// change the numbers that a seed gives.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    /// Returns a number that is at least 0 and less than 1.
    pub fn fraction(&mut self) -> f32 {
        self.0 = self.0.wrapping_add(GOLDEN_GAMMA);
        // An `f32` holds 24 bits exactly, so the top 24 of the 64 are used.
        let top_bits = scramble(self.0) >> 40;
        top_bits as f32 / (1 << 24) as f32
    }

    pub fn chance(&mut self, probability: f32) -> bool {
        self.fraction() < probability
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.fraction()
    }

    /// Returns an integer in the range.
    pub fn roll(&mut self, range: RangeInclusive<i32>) -> i32 {
        let count = range.end() - range.start() + 1;
        range.start() + (f64::from(self.fraction()) * f64::from(count)) as i32
    }

    /// Returns a horizontal unit vector.
    pub fn heading(&mut self) -> [f32; 2] {
        let x = self.between(-1.0, 1.0);
        let z = self.between(-1.0, 1.0);
        super::curve::unit([x, z])
    }
}
