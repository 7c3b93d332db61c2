//! Pillars. A pillar records the heights at which a square of ground is opaque all the way across.

use std::ops::{BitAnd, Range};

use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};

const HEIGHT: usize = WORLD_HEIGHT as usize;
/// A pillar needs a bit for each height, a clear bit that ends the highest span, and [`TRUSTED`].
const WORDS: usize = (HEIGHT + 2).div_ceil(64);
/// This bit of the last word is set unless faces may be missing from the pillar's column.
const TRUSTED: u64 = 1 << 63;

/// A mask with one bit for each height. Joining two pillars with `&` gives the pillar of both their
/// squares together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pillar([u64; WORDS]);

impl Pillar {
    pub const AIR: Self = {
        let mut words = [0; WORDS];
        words[WORDS - 1] = TRUSTED;
        Self(words)
    };
    /// An untrusted pillar marks a place where a ray may enter the ground without meeting a face.
    /// From inside the ground, the ray would see only the backs of faces, which are not drawn, so
    /// nothing stops it afterwards.
    pub const UNTRUSTED: Self = Self([0; WORDS]);

    pub fn is_trusted(&self) -> bool {
        self.0[WORDS - 1] & TRUSTED != 0
    }

    /// Adds the opaque heights of the chunk at `level`, which may straddle two words.
    pub fn add_chunk(&mut self, level: usize, heights: u64) {
        let word = level * CHUNK_SIZE / 64;
        let shift = level * CHUNK_SIZE % 64;
        self.0[word] |= heights << shift;
        if shift + CHUNK_SIZE > 64 {
            self.0[word + 1] |= heights >> (64 - shift);
        }
    }

    /// Returns the lowest run of opaque heights at or above `from`.
    #[inline]
    pub fn span_from(&self, from: usize) -> Option<Range<usize>> {
        const ALL_CLEAR: u64 = 0;
        const ALL_SET: u64 = u64::MAX;
        let start = self.first_difference(from, ALL_CLEAR)?;
        if start >= HEIGHT {
            return None;
        }
        let end = self.first_difference(start, ALL_SET)?;
        Some(start..end)
    }

    /// Returns the first bit at or above `from` that differs from the bits of `background`.
    #[inline]
    fn first_difference(&self, from: usize, background: u64) -> Option<usize> {
        let mut word = from / 64;
        let at_or_above_from = u64::MAX << (from % 64);
        let mut differences = (self.0.get(word)? ^ background) & at_or_above_from;
        while differences == 0 {
            word += 1;
            differences = self.0.get(word)? ^ background;
        }
        Some(64 * word + differences.trailing_zeros() as usize)
    }
}

impl BitAnd<&Pillar> for Pillar {
    type Output = Self;

    #[inline]
    fn bitand(self, other: &Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}
