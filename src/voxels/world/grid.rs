//! One byte for each cell of a chunk, stored by rows.

use crate::voxels::math::{CHUNK_SIZE, CHUNK_VOLUME, LocalPos};

/// The cells along x at one y and z.
pub type Row = [u8; CHUNK_SIZE];

const ROWS: usize = CHUNK_SIZE * CHUNK_SIZE;

/// Row `n` is `n` repeated. Every grid shares these instead of storing a row of one value.
static PLAIN_ROWS: [Row; 256] = {
    let mut rows = [[0; CHUNK_SIZE]; 256];
    let mut value = 0;
    while value < 256 {
        rows[value] = [value as u8; CHUNK_SIZE];
        value += 1;
    }
    rows
};

/// A chunk's light, or one byte of each of its blocks.
///
/// Most rows are all air, all stone, all dark or all sunlit, and take two bytes. Unlike a bit-packed
/// palette this needs no decoding: lighting and meshing copy whole rows straight out.
#[derive(Clone, Debug)]
pub struct Grid(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Uniform(u8),
    /// A slot below 256 names a plain row; any other is 256 + an index into `mixed`.
    Rows {
        slots: Box<[u16; ROWS]>,
        mixed: Vec<Row>,
    },
}

pub enum StoredRow<'a> {
    Plain(u8),
    Mixed(&'a Row),
}

#[derive(Clone, Copy)]
pub struct GridLayer<'a> {
    slots: &'a [u16; CHUNK_SIZE],
    mixed: &'a [Row],
}

impl<'a> GridLayer<'a> {
    #[inline(always)]
    pub fn row(self, z: usize) -> StoredRow<'a> {
        match u8::try_from(self.slots[z]) {
            Ok(value) => StoredRow::Plain(value),
            Err(_) => StoredRow::Mixed(&self.mixed[usize::from(self.slots[z]) - PLAIN_ROWS.len()]),
        }
    }
}

impl Grid {
    pub const fn uniform(value: u8) -> Self {
        Self(Storage::Uniform(value))
    }

    /// From cells in Pyrite's order: x + 48z + 2304y.
    pub fn from_cells(cells: &[u8; CHUNK_VOLUME]) -> Self {
        let rows = cells.as_chunks().0;
        Self::from_rows(|y, z| rows[y * CHUNK_SIZE + z])
    }

    /// From a function of y and z.
    pub fn from_rows(mut row_at: impl FnMut(usize, usize) -> Row) -> Self {
        let mut slots = Box::new([0; ROWS]);
        let mut mixed = Vec::with_capacity(ROWS);
        for (index, slot) in slots.iter_mut().enumerate() {
            let row = row_at(index / CHUNK_SIZE, index % CHUNK_SIZE);
            // Comparing the arrays would be a call to the C library.
            let words = row.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word));
            let repeated = u64::from_ne_bytes([row[0]; 8]);
            let is_plain = words.fold(0, |differences, word| differences | (word ^ repeated)) == 0;
            *slot = if is_plain { row[0].into() } else { push_row(&mut mixed, row) };
        }
        if mixed.is_empty() && slots.iter().all(|&slot| slot == slots[0]) {
            return Self::uniform(slots[0] as u8);
        }
        // A copy, since shrinking would leave a hole in the heap behind each grid.
        Self(Storage::Rows { slots, mixed: mixed.to_vec() })
    }

    /// The cells in Pyrite's order.
    pub fn to_cells(&self) -> Vec<u8> {
        let rows = (0..ROWS).map(|index| *self.row(index / CHUNK_SIZE, index % CHUNK_SIZE));
        rows.collect::<Vec<_>>().into_flattened()
    }

    /// The value of every cell, if the grid stores no array.
    pub fn uniform_value(&self) -> Option<u8> {
        match self.0 {
            Storage::Uniform(value) => Some(value),
            Storage::Rows { .. } => None,
        }
    }

    /// The value of every cell of a row, if the row is stored as one value.
    #[inline]
    pub fn plain_row(&self, y: usize, z: usize) -> Option<u8> {
        match &self.0 {
            Storage::Uniform(value) => Some(*value),
            Storage::Rows { slots, .. } => u8::try_from(slots[y * CHUNK_SIZE + z]).ok(),
        }
    }

    #[inline]
    pub fn row(&self, y: usize, z: usize) -> &Row {
        match &self.0 {
            Storage::Uniform(value) => &PLAIN_ROWS[usize::from(*value)],
            Storage::Rows { slots, mixed } => {
                let slot = usize::from(slots[y * CHUNK_SIZE + z]);
                PLAIN_ROWS.get(slot).unwrap_or_else(|| &mixed[slot - PLAIN_ROWS.len()])
            }
        }
    }

    /// The rows at `y`, for a loop over many. `None` if the grid is uniform.
    #[inline]
    pub fn layer(&self, y: usize) -> Option<GridLayer<'_>> {
        let Storage::Rows { slots, mixed } = &self.0 else { return None };
        Some(GridLayer { slots: &slots.as_chunks().0[y], mixed })
    }

    #[inline]
    pub fn get(&self, pos: LocalPos) -> u8 {
        self.row(pos.y, pos.z)[pos.x]
    }

    pub fn set(&mut self, pos: LocalPos, value: u8) {
        if self.get(pos) == value {
            return;
        }
        if let Storage::Uniform(old) = self.0 {
            self.0 = Storage::Rows { slots: Box::new([old.into(); ROWS]), mixed: Vec::new() };
        }
        if let Storage::Rows { slots, mixed } = &mut self.0 {
            let slot = &mut slots[pos.y * CHUNK_SIZE + pos.z];
            if let Some(&plain) = PLAIN_ROWS.get(usize::from(*slot)) {
                *slot = push_row(mixed, plain);
            }
            mixed[usize::from(*slot) - PLAIN_ROWS.len()][pos.x] = value;
        }
    }
}

fn push_row(mixed: &mut Vec<Row>, row: Row) -> u16 {
    mixed.push(row);
    (PLAIN_ROWS.len() + mixed.len() - 1) as u16
}

/// Grids are equal when their cells are, however each is stored.
impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        (0..CHUNK_SIZE).all(|y| (0..CHUNK_SIZE).all(|z| self.row(y, z) == other.row(y, z)))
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
        let mut random = fastrand::Rng::with_seed(1);
        let mut cells = [7; CHUNK_VOLUME];
        let mut grid = Grid::uniform(7);
        for _ in 0..3000 {
            let [x, y, z] = [(); 3].map(|()| random.usize(..CHUNK_SIZE));
            let value = random.u8(..);
            grid.set(LocalPos::new(x, y, z), value);
            cells[x + 48 * z + 2304 * y] = value;
        }
        assert!(grid.to_cells() == cells);
        assert!(Grid::from_cells(&cells) == grid);
    }
}
