//! One byte for each cell of a chunk, stored by rows.

use crate::voxels::math::{CHUNK_SIZE, CHUNK_VOLUME, LocalPos};

/// The cells along x at one y and z.
pub type Row = [u8; CHUNK_SIZE];

const ROWS: usize = CHUNK_SIZE * CHUNK_SIZE;

/// The 256 rows that hold a single value, indexed by that value. All grids share these rows.
static UNIFORM_ROWS: [Row; 256] = {
    let mut rows = [[0; CHUNK_SIZE]; 256];
    let mut value = 0;
    while value < 256 {
        rows[value] = [value as u8; CHUNK_SIZE];
        value += 1;
    }
    rows
};

/// One byte for each cell of a chunk. A grid holds a chunk's light, or one byte of its blocks.
///
/// Most rows are all air, all stone, all dark or all sunlit, and such a row takes only two bytes.
/// Unlike a bit-packed palette, this form needs no decoding, so lighting and meshing can copy whole
/// rows straight out of it.
#[derive(Clone, Debug)]
pub struct Grid(Storage);

#[derive(Clone, Debug)]
enum Storage {
    /// Every cell holds this value.
    Uniform(u8),
    Rows {
        /// Each row has a slot, at the index `y * CHUNK_SIZE + z`. A slot below 256 is the value of
        /// all the row's cells. Any other slot is 256 plus an index into `mixed_rows`.
        slots: Box<[u16; ROWS]>,
        mixed_rows: Vec<Row>,
    },
}

/// A row in the form in which it is stored.
pub enum StoredRow<'a> {
    Uniform(u8),
    Mixed(&'a Row),
}

/// The rows of a grid at one height.
#[derive(Clone, Copy)]
pub struct GridLayer<'a> {
    slots: &'a [u16; CHUNK_SIZE],
    mixed_rows: &'a [Row],
}

impl<'a> GridLayer<'a> {
    #[inline(always)]
    pub fn row(self, z: usize) -> StoredRow<'a> {
        let slot = self.slots[z];
        match u8::try_from(slot) {
            Ok(value) => StoredRow::Uniform(value),
            Err(_) => StoredRow::Mixed(&self.mixed_rows[mixed_row_index(slot)]),
        }
    }
}

impl Grid {
    pub const fn uniform(value: u8) -> Self {
        Self(Storage::Uniform(value))
    }

    /// Builds a grid from cells in Pyrite's order, where x varies fastest, then z, and then y.
    pub fn from_cells(cells: &[u8; CHUNK_VOLUME]) -> Self {
        let (rows, _) = cells.as_chunks();
        Self::from_rows(|y, z| rows[y * CHUNK_SIZE + z])
    }

    /// Builds a grid from a function that gives the row at each y and z.
    pub fn from_rows(mut row_at: impl FnMut(usize, usize) -> Row) -> Self {
        let mut slots = Box::new([0; ROWS]);
        let mut mixed_rows = Vec::with_capacity(ROWS);
        for (index, slot) in slots.iter_mut().enumerate() {
            let row = row_at(index / CHUNK_SIZE, index % CHUNK_SIZE);
            *slot = if is_uniform(&row) { row[0].into() } else { push_row(&mut mixed_rows, row) };
        }
        if mixed_rows.is_empty() && slots.iter().all(|&slot| slot == slots[0]) {
            return Self::uniform(slots[0] as u8);
        }
        // The rows are copied, because shrinking in place would leave a hole in the heap behind
        // every grid.
        Self(Storage::Rows { slots, mixed_rows: mixed_rows.to_vec() })
    }

    /// Returns the cells in the order that [`Self::from_cells`] takes.
    pub fn to_cells(&self) -> Vec<u8> {
        let mut cells = Vec::with_capacity(CHUNK_VOLUME);
        for y in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                cells.extend_from_slice(self.row(y, z));
            }
        }
        cells
    }

    /// Returns the value of all the cells, if the grid is stored as a single value.
    pub fn uniform_value(&self) -> Option<u8> {
        match self.0 {
            Storage::Uniform(value) => Some(value),
            Storage::Rows { .. } => None,
        }
    }

    /// Returns the value of all the cells in a row, if the row is stored as a single value.
    #[inline]
    pub fn uniform_row(&self, y: usize, z: usize) -> Option<u8> {
        match &self.0 {
            Storage::Uniform(value) => Some(*value),
            Storage::Rows { slots, .. } => u8::try_from(slots[y * CHUNK_SIZE + z]).ok(),
        }
    }

    #[inline]
    pub fn row(&self, y: usize, z: usize) -> &Row {
        match &self.0 {
            Storage::Uniform(value) => &UNIFORM_ROWS[usize::from(*value)],
            Storage::Rows { slots, mixed_rows } => {
                let slot = slots[y * CHUNK_SIZE + z];
                match UNIFORM_ROWS.get(usize::from(slot)) {
                    Some(row) => row,
                    None => &mixed_rows[mixed_row_index(slot)],
                }
            }
        }
    }

    /// Returns the rows at height `y`, for a loop that reads many of them. Returns `None` if the
    /// grid is stored as a single value.
    #[inline]
    pub fn layer(&self, y: usize) -> Option<GridLayer<'_>> {
        let Storage::Rows { slots, mixed_rows } = &self.0 else { return None };
        let (layers, _) = slots.as_chunks();
        Some(GridLayer { slots: &layers[y], mixed_rows })
    }

    #[inline]
    pub fn get(&self, pos: LocalPos) -> u8 {
        self.row(pos.y, pos.z)[pos.x]
    }

    pub fn set(&mut self, pos: LocalPos, value: u8) {
        if self.get(pos) == value {
            return;
        }
        if let Storage::Uniform(old_value) = self.0 {
            let slots = Box::new([old_value.into(); ROWS]);
            self.0 = Storage::Rows { slots, mixed_rows: Vec::new() };
        }
        if let Storage::Rows { slots, mixed_rows } = &mut self.0 {
            let slot = &mut slots[pos.y * CHUNK_SIZE + pos.z];
            // A uniform row is shared, so it is copied before it is changed.
            if let Some(&shared_row) = UNIFORM_ROWS.get(usize::from(*slot)) {
                *slot = push_row(mixed_rows, shared_row);
            }
            mixed_rows[mixed_row_index(*slot)][pos.x] = value;
        }
    }
}

/// Returns whether all the cells of a row are equal. It compares eight cells at a time, because
/// comparing two arrays would call the C library's `memcmp`.
#[inline(always)]
fn is_uniform(row: &Row) -> bool {
    let first_cell_repeated = u64::from_ne_bytes([row[0]; 8]);
    let (words, _) = row.as_chunks();
    let mut differences = 0;
    for &word in words {
        differences |= u64::from_ne_bytes(word) ^ first_cell_repeated;
    }
    differences == 0
}

/// Stores a mixed row, and returns the slot that refers to it.
fn push_row(mixed_rows: &mut Vec<Row>, row: Row) -> u16 {
    mixed_rows.push(row);
    (UNIFORM_ROWS.len() + mixed_rows.len() - 1) as u16
}

#[inline(always)]
fn mixed_row_index(slot: u16) -> usize {
    usize::from(slot) - UNIFORM_ROWS.len()
}

/// Two grids are equal if their cells are equal, however each grid is stored.
impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        let is_layer_equal = |y| (0..CHUNK_SIZE).all(|z| self.row(y, z) == other.row(y, z));
        (0..CHUNK_SIZE).all(is_layer_equal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chunk_of_one_value_stores_no_array() {
        assert_eq!(Grid::from_cells(&[4; CHUNK_VOLUME]).uniform_value(), Some(4));
    }

    #[test]
    fn edits_match_a_plain_array() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut cells = [7; CHUNK_VOLUME];
        let mut grid = Grid::uniform(7);
        for _ in 0..3000 {
            let [x, y, z] = std::array::from_fn(|_| rng.usize(..CHUNK_SIZE));
            let value = rng.u8(..);
            grid.set(LocalPos::new(x, y, z), value);
            cells[x + 48 * z + 48 * 48 * y] = value;
        }
        assert!(grid.to_cells() == cells);
        assert!(Grid::from_cells(&cells) == grid);
    }
}
