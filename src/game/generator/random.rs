//! Everything random, derived from a seed and a place.

use std::ops::RangeInclusive;

use noise::core::simplex::simplex_3d;
use noise::permutationtable::NoiseHasher;

use super::simplex::{Points, simplex_2d};

/// 2⁶⁴ over the golden ratio: its multiples are spread evenly.
const STRIDE: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64's finaliser.
fn scramble(bits: u64) -> u64 {
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// The root of a family of noise fields and dice.
#[derive(Clone, Copy, Debug)]
pub struct Seed(u64);

impl Seed {
    pub fn from_text(text: &str) -> Self {
        Self(0).branch(text)
    }

    /// An unrelated seed for one purpose.
    pub fn branch(self, purpose: &str) -> Self {
        purpose.bytes().fold(self, |seed, byte| seed.with(byte.into()))
    }

    fn with(self, value: i64) -> Self {
        Self(scramble(self.0.wrapping_add(STRIDE) ^ value as u64))
    }

    /// The dice that belong to one place.
    pub fn dice(self, x: i32, z: i32) -> Rng {
        Rng(self.with(x.into()).with(z.into()).0)
    }

    /// A noise field whose hills and hollows are about `size` across.
    pub fn noise(self, purpose: &str, size: f64) -> Noise {
        let seed = self.branch(purpose);
        // Simplex noise is 0 at its origin, which would make all worlds alike there.
        let shift = [0, 1].map(|axis| f64::from(seed.dice(axis, 0).between(0.0, 64.0)));
        Noise { seed, frequency: 1.0 / size, shift }
    }
}

/// Stands in for the crate's permutation table, which repeats after 256 cells and is shuffled by
/// a random number generator that may change between releases.
impl NoiseHasher for Seed {
    #[inline]
    fn hash(&self, corner: &[isize]) -> usize {
        let fold =
            |bits: u64, &axis: &isize| (bits ^ axis as u64).wrapping_mul(STRIDE).rotate_left(29);
        (corner.iter().fold(self.0, fold).wrapping_mul(STRIDE) >> 56) as usize
    }
}

/// Simplex noise from about −1 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Noise {
    seed: Seed,
    frequency: f64,
    shift: [f64; 2],
}

impl Noise {
    pub fn at(&self, point: [f64; 2]) -> f32 {
        self.at_each(&point.map(|axis| [axis]))[0]
    }

    pub fn at_each<const N: usize>(&self, points: &Points<N>) -> [f32; N] {
        let mut values =
            simplex_2d(points, |axis, at| at * self.frequency + self.shift[axis], &self.seed);
        values.iter_mut().for_each(|value| *value *= 1.4);
        values
    }

    pub fn in_space(&self, point: [f64; 3]) -> f32 {
        let [x, y, z] = point.map(|axis| axis * self.frequency);
        simplex_3d([x + self.shift[0], y, z + self.shift[1]].into(), &self.seed).0 as f32 * 1.6
    }

    /// This field, then unrelated ones of half the size, a quarter, and so on.
    pub fn octaves(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |coarser| {
            let seed = Seed(coarser.seed.0.wrapping_add(STRIDE));
            Some(Self { seed, frequency: coarser.frequency * 2.0, ..*coarser })
        })
    }

    /// The sum of `count` octaves, each a little under half as strong as the last.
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
    /// From 0 up to 1.
    pub fn fraction(&mut self) -> f32 {
        self.0 = self.0.wrapping_add(STRIDE);
        (scramble(self.0) >> 40) as f32 / (1 << 24) as f32
    }

    pub fn chance(&mut self, probability: f32) -> bool {
        self.fraction() < probability
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.fraction()
    }

    pub fn roll(&mut self, range: RangeInclusive<i32>) -> i32 {
        let count = range.end() - range.start() + 1;
        range.start() + (f64::from(self.fraction()) * f64::from(count)) as i32
    }

    /// A level direction, one long.
    pub fn heading(&mut self) -> [f32; 2] {
        super::curve::unit([self.between(-1.0, 1.0), self.between(-1.0, 1.0)])
    }
}
