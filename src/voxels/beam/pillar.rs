//! The heights at which a square of ground is opaque all the way across.

use std::ops::{BitAnd, Range};

use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};

const HEIGHT: usize = WORLD_HEIGHT as usize;
/// Set unless faces may be missing here. It lies above the world, and so ends any search upwards.
const TRUSTED: u64 = 1 << 63;

/// A bit for each height. Joining two with `&` gives the pillar of both squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pillar([u64; 4]);

impl Pillar {
    pub const AIR: Self = Self([0, 0, 0, TRUSTED]);
    /// A ray may get into the ground here without meeting a face, so nothing later stops it.
    pub const UNTRUSTED: Self = Self([0; 4]);

    pub fn is_trusted(&self) -> bool {
        self.0[3] & TRUSTED != 0
    }

    /// Adds the heights within chunk `level`.
    pub fn add_chunk(&mut self, level: usize, heights: u64) {
        let (word, shift) = (level * CHUNK_SIZE / 64, level * CHUNK_SIZE % 64);
        self.0[word] |= heights << shift;
        if shift + CHUNK_SIZE > 64 {
            self.0[word + 1] |= heights >> (64 - shift);
        }
    }

    /// The lowest run of opaque heights from `from` up.
    #[inline]
    pub fn span_from(&self, from: usize) -> Option<Range<usize>> {
        let start = self.first(from, 0).filter(|&start| start < HEIGHT)?;
        Some(start..self.first(start, !0)?)
    }

    /// The first bit from `from` up that differs from those of `skipped`.
    #[inline]
    fn first(&self, from: usize, skipped: u64) -> Option<usize> {
        let mut word = from / 64;
        let mut bits = (self.0.get(word)? ^ skipped) & !0 << (from % 64);
        while bits == 0 {
            word += 1;
            bits = self.0.get(word)? ^ skipped;
        }
        Some(64 * word + bits.trailing_zeros() as usize)
    }
}

impl BitAnd<&Pillar> for Pillar {
    type Output = Self;

    #[inline]
    fn bitand(self, other: &Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}
