//! A compact record of which cells of a chunk are opaque.

use crate::voxels::math::{CHUNK_SIZE, set_bits, transpose};

const FULL_ROW: u64 = (1 << CHUNK_SIZE) - 1;

/// The opaque cells of one chunk, as rows along x with one bit for each cell. Most rows are either
/// full or empty, and those take only two bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpaqueCells {
    /// Bit `z` of entry `y` is set if every cell of that row is opaque.
    is_full: [u64; CHUNK_SIZE],
    /// Bit `z` of entry `y` is set if only some cells of that row are opaque.
    is_mixed: [u64; CHUNK_SIZE],
    /// The mixed rows, ordered by y and then by z.
    mixed_rows: Box<[u64]>,
}

impl OpaqueCells {
    /// Builds the record from a function that gives the row at each y and z. Returns `None` if no
    /// cell is opaque.
    pub fn from_rows(row_at: impl Fn(usize, usize) -> u64) -> Option<Box<Self>> {
        let mut is_full = [0; CHUNK_SIZE];
        let mut is_mixed = [0; CHUNK_SIZE];
        let mut mixed_rows = [0; CHUNK_SIZE * CHUNK_SIZE];
        let mut mixed_count = 0;
        for y in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                let row = row_at(y, z);
                let row_is_mixed = (row != 0) & (row != FULL_ROW);
                is_full[y] |= u64::from(row == FULL_ROW) << z;
                is_mixed[y] |= u64::from(row_is_mixed) << z;
                // To avoid a branch, every row is written, and only a mixed one is kept.
                mixed_rows[mixed_count] = row;
                mixed_count += usize::from(row_is_mixed);
            }
        }
        if mixed_count == 0 && is_full == [0; CHUNK_SIZE] {
            return None;
        }
        Some(Box::new(Self { is_full, is_mixed, mixed_rows: mixed_rows[..mixed_count].into() }))
    }

    /// Divides the chunk's ground into squares of `size` blocks, and lists a mask for each square,
    /// with x varying fastest. Bit `y` is set if the whole square is opaque at that height.
    ///
    /// `size` must be a power of two that divides the chunk.
    pub(super) fn opaque_heights(&self, size: usize) -> impl Iterator<Item = u64> {
        // There is one matrix for each row of squares. In its entry `y`, bit `x` is set if the
        // square that starts at that x is opaque.
        let mut matrices = vec![[0; 64]; CHUNK_SIZE / size];
        let mut mixed_rows = self.mixed_rows.iter();
        for y in 0..CHUNK_SIZE {
            // Each row starts as full or empty, and the mixed rows are then filled in.
            let mut rows: [u64; CHUNK_SIZE] =
                std::array::from_fn(|z| ((self.is_full[y] >> z) & 1) * FULL_ROW);
            for (z, &row) in set_bits(self.is_mixed[y]).zip(&mut mixed_rows) {
                rows[z] = row;
            }
            for (matrix, rows) in matrices.iter_mut().zip(rows.chunks_exact(size)) {
                matrix[y] = opaque_squares(rows);
            }
        }
        // After a transpose, entry `x` holds the heights of the square that starts at that x.
        for matrix in &mut matrices {
            transpose(matrix);
        }
        let squares_of = move |matrix: [u64; 64]| matrix.into_iter().take(CHUNK_SIZE).step_by(size);
        matrices.into_iter().flat_map(squares_of)
    }
}

/// Returns a mask in which bit `x` is set if `rows` hold an opaque square that starts at `x`. The
/// side of the square is the number of rows.
#[inline]
fn opaque_squares(rows: &[u64]) -> u64 {
    let mut opaque = rows.iter().fold(FULL_ROW, |opaque, row| opaque & row);
    // Each pass doubles the width of the run of cells that a bit stands for.
    for pass in 0..rows.len().ilog2() {
        opaque &= opaque >> (1 << pass);
    }
    opaque
}
