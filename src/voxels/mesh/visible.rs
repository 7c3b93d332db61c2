//! Finds the visible faces, 48 at a time.

use super::classify::{Classified, RowMasks};
use super::faces::{FaceArray, MAX_FACES};
use super::padded::{PADDED, boxed};
use super::plane::{NEXT_DEPTH, NEXT_V, Place};
use crate::voxels::math::{CHUNK_SIZE, Face, transpose};

/// The bits of a padded row that are inside the chunk, once shifted down by one.
pub(super) const INSIDE: u64 = (1 << CHUNK_SIZE) - 1;
/// A power of two above the number of rows in a chunk, so that a masked index needs no check.
const ROW_CAPACITY: usize = 4096;

/// The rows that have faces of one facing, by depth and then by `v`. Bit `u` is a face.
pub(super) struct FaceRows {
    masks: Box<[u64; ROW_CAPACITY]>,
    places: Box<[Place; ROW_CAPACITY]>,
    len: usize,
    /// Faces along x, turned so that rows run along z: `[y][x]`.
    turned: Box<[[u64; 64]; CHUNK_SIZE]>,
}

impl Default for FaceRows {
    fn default() -> Self {
        Self { masks: boxed(0), places: boxed(0), len: 0, turned: boxed([0; 64]) }
    }
}

impl FaceRows {
    #[inline(always)]
    pub fn find(&mut self, classified: &Classified, face: Face) {
        let row =
            |y: usize, z: usize| visible(&classified.rows[..], (y + 1) * PADDED + z + 1, face);
        if face.axis() == 0 {
            for (y, layer) in self.turned.iter_mut().enumerate() {
                *layer = std::array::from_fn(|z| if z < CHUNK_SIZE { row(y, z) } else { 0 });
                if layer.iter().fold(0, |any, mask| any | mask) != 0 {
                    transpose(layer);
                }
            }
        }
        let mut len = 0;
        for step in 0..CHUNK_SIZE {
            // A face is seen only from in front, so this order is near to far from any eye.
            let depth = if face.is_positive() { CHUNK_SIZE - 1 - step } else { step };
            for v in 0..CHUNK_SIZE {
                let mask = match face.axis() {
                    0 => self.turned[v][depth],
                    1 => row(depth, v),
                    _ => row(v, depth),
                };
                // Writing every row, and keeping only those with faces, needs no branch.
                self.masks[len % ROW_CAPACITY] = mask;
                self.places[len % ROW_CAPACITY] = depth as u32 * NEXT_DEPTH + v as u32 * NEXT_V;
                len += usize::from(mask != 0);
            }
        }
        self.len = len;
    }

    /// Writes the place of every face, in the order of the rows, and returns how many there are.
    #[inline(always)]
    pub fn list(&self, out: &mut FaceArray) -> usize {
        /// Rows hold a few faces each, so a loop over one row's bits would mispredict every time.
        /// Instead a fixed batch is written, and the next row overwrites what was not a face.
        const BATCH: usize = 4;
        let masks = &self.masks[..self.len];
        let mut written = 0;
        for (&mask, &row) in masks.iter().zip(self.places.iter()) {
            let (mut rest, mut at) = (mask, written);
            written += mask.count_ones() as usize;
            while at < written {
                for place in &mut out[at % MAX_FACES..][..BATCH] {
                    *place = row + rest.trailing_zeros();
                    rest &= rest.wrapping_sub(1);
                }
                at += BATCH;
            }
        }
        written
    }
}

/// A face shows where a cube's neighbour is neither opaque nor the same block.
#[inline(always)]
fn visible(rows: &[RowMasks], index: usize, face: Face) -> u64 {
    let own = &rows[index];
    let axis = face.axis();
    let step = if axis == 1 { PADDED } else { 1 };
    let hidden = match (axis, face.is_positive()) {
        (0, true) => own.opaque >> 1 | own.same_as_next[0],
        (0, false) => (own.opaque | own.same_as_next[0]) << 1,
        (_, true) => rows[index + step].opaque | own.same_as_next[axis],
        (_, false) => rows[index - step].opaque | rows[index - step].same_as_next[axis],
    };
    (own.cube & !hidden) >> 1 & INSIDE
}
