//! Which cells of a chunk are opaque.

use crate::voxels::math::{CHUNK_SIZE, transpose};

const FULL_ROW: u64 = (1 << CHUNK_SIZE) - 1;

/// Rows along x, a bit a cell. Most are full or empty, and take two bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpaqueCells {
    /// These two are by y, with a bit for each z.
    full: [u64; CHUNK_SIZE],
    mixed: [u64; CHUNK_SIZE],
    mixed_rows: Box<[u64]>,
}

impl OpaqueCells {
    /// From a function of y and z. `None` if no cell is opaque.
    pub fn from_rows(row_at: impl Fn(usize, usize) -> u64) -> Option<Box<Self>> {
        let [mut full, mut mixed] = [[0; CHUNK_SIZE]; 2];
        let (mut rows, mut count) = ([0; CHUNK_SIZE * CHUNK_SIZE], 0);
        for y in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                let row = row_at(y, z);
                let is_mixed = (row != 0) & (row != FULL_ROW);
                full[y] |= u64::from(row == FULL_ROW) << z;
                mixed[y] |= u64::from(is_mixed) << z;
                rows[count] = row;
                count += usize::from(is_mixed);
            }
        }
        (count > 0 || full != [0; CHUNK_SIZE])
            .then(|| Box::new(Self { full, mixed, mixed_rows: rows[..count].into() }))
    }

    /// For each square of ground `size` across, x varying fastest: a bit for each height at which
    /// all of it is opaque. `size` is a power of two that divides a chunk.
    pub(super) fn heights(&self, size: usize) -> impl Iterator<Item = u64> {
        // By the square's z, then by y.
        let mut strips = vec![[0; 64]; CHUNK_SIZE / size];
        let mut mixed_rows = self.mixed_rows.iter();
        for y in 0..CHUNK_SIZE {
            let mut rows: [u64; CHUNK_SIZE] =
                std::array::from_fn(|z| (self.full[y] >> z & 1) * FULL_ROW);
            let mut mixed = self.mixed[y];
            for &row in mixed_rows.by_ref().take(mixed.count_ones() as usize) {
                rows[mixed.trailing_zeros() as usize] = row;
                mixed &= mixed - 1;
            }
            for (strip, rows) in strips.iter_mut().zip(rows.chunks_exact(size)) {
                let along_z = rows.iter().fold(FULL_ROW, |all, row| all & row);
                strip[y] = (0..size.ilog2()).fold(along_z, |all, bit| all & all >> (1 << bit));
            }
        }
        strips.iter_mut().for_each(transpose);
        strips.into_iter().flat_map(move |strip| strip.into_iter().take(CHUNK_SIZE).step_by(size))
    }
}
