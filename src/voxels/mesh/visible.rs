//! The step that finds the visible faces of cubes, a whole row of 48 at a time.

use super::classify::{Classified, RowMasks};
use super::faces::{FaceArray, MAX_FACES};
use super::padded::{PADDED, boxed_array, inner_row, without_padding};
use super::plane::{FacePos, NEXT_DEPTH, NEXT_V};
use crate::voxels::math::{CHUNK_SIZE, Face, transpose};

/// A power of two that exceeds the number of rows in a chunk. Taking an index modulo this number
/// changes nothing, but it lets the compiler drop the bounds check.
const ROW_CAPACITY: usize = (CHUNK_SIZE * CHUNK_SIZE).next_power_of_two();

/// The rows that have visible faces in one direction, ordered by depth and then by `v`.
pub(super) struct VisibleRows {
    /// The mask of each row. Bit `u` is set if the face at `u` is visible.
    masks: Box<[u64; ROW_CAPACITY]>,
    /// The position of the cell at `u` = 0 in each row.
    starts: Box<[FacePos; ROW_CAPACITY]>,
    len: usize,
    /// Faces that point along x need rows that run along z. This array holds their masks, indexed
    /// by y and then by x.
    transposed: Box<[[u64; 64]; CHUNK_SIZE]>,
}

impl Default for VisibleRows {
    fn default() -> Self {
        Self {
            masks: boxed_array(0),
            starts: boxed_array(0),
            len: 0,
            transposed: boxed_array([0; 64]),
        }
    }
}

impl VisibleRows {
    /// Finds the rows that have visible faces in the direction `face`.
    #[inline(always)]
    pub fn find(&mut self, classified: &Classified, face: Face) {
        let row_along_x =
            |y: usize, z: usize| visible_faces(&classified.rows[..], inner_row(y, z), face);
        if face.axis() == 0 {
            for (y, layer) in self.transposed.iter_mut().enumerate() {
                // The matrix must be 64×64, so the rows past the chunk's edge are empty.
                *layer =
                    std::array::from_fn(|z| if z < CHUNK_SIZE { row_along_x(y, z) } else { 0 });
                let union_of_rows = layer.iter().fold(0, |union, mask| union | mask);
                if union_of_rows != 0 {
                    transpose(layer);
                }
            }
        }
        let mut len = 0;
        for step in 0..CHUNK_SIZE {
            // A face can be seen only from in front, so this order is near to far for every eye.
            let depth = if face.is_positive() { CHUNK_SIZE - 1 - step } else { step };
            for v in 0..CHUNK_SIZE {
                let mask = match face {
                    Face::East | Face::West => self.transposed[v][depth],
                    Face::Top | Face::Bottom => row_along_x(depth, v),
                    Face::South | Face::North => row_along_x(v, depth),
                };
                // To avoid a branch, every row is written, and an empty one is then overwritten.
                self.masks[len % ROW_CAPACITY] = mask;
                self.starts[len % ROW_CAPACITY] = depth as u32 * NEXT_DEPTH + v as u32 * NEXT_V;
                len += usize::from(mask != 0);
            }
        }
        self.len = len;
    }

    /// Writes the position of every visible face to `out`, row by row. Returns how many there are.
    #[inline(always)]
    pub fn list_faces(&self, out: &mut FaceArray) -> usize {
        /// Most rows hold only a few faces, so the end of a loop over one row's bits would often be
        /// mispredicted. Faces are therefore written in batches of this size. The next row
        /// overwrites the entries of a batch that were not faces.
        const BATCH: usize = 4;

        let masks = &self.masks[..self.len];
        let mut count = 0;
        for (&mask, &row_start) in masks.iter().zip(self.starts.iter()) {
            let mut batch_start = count;
            count += mask.count_ones() as usize;
            let mut remaining = mask;
            while batch_start < count {
                for position in &mut out[batch_start % MAX_FACES..][..BATCH] {
                    *position = row_start + remaining.trailing_zeros();
                    // This clears the lowest set bit, if there is one.
                    remaining &= remaining.wrapping_sub(1);
                }
                batch_start += BATCH;
            }
        }
        count
    }
}

/// Returns the mask of the visible faces in the padded row `row`, without its padding. A cube's
/// face is visible unless the block in front of it is opaque or of the same kind.
#[inline(always)]
fn visible_faces(rows: &[RowMasks], row: usize, face: Face) -> u64 {
    let own = &rows[row];
    // The neighbours along x are in the same row, so a shift lines them up. For a face that points
    // against its axis, it is the neighbour's `same_as_next` that compares the two cells.
    let hidden = match face {
        Face::East => (own.opaque >> 1) | own.same_as_next[0],
        Face::West => (own.opaque | own.same_as_next[0]) << 1,
        Face::Top => rows[row + PADDED].opaque | own.same_as_next[1],
        Face::Bottom => rows[row - PADDED].opaque | rows[row - PADDED].same_as_next[1],
        Face::South => rows[row + 1].opaque | own.same_as_next[2],
        Face::North => rows[row - 1].opaque | rows[row - 1].same_as_next[2],
    };
    without_padding(own.cube & !hidden)
}
