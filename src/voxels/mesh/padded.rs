//! The mesher's input: a chunk with one layer of cells from its neighbours, called its *padding*.
//!
//! The cells are stored with x varying fastest, then z, and then y.

use std::ops::Range;
use std::sync::Arc;

use crate::voxels::block::{BlockId, BlockState, KindId};
use crate::voxels::math::{CHUNK_SIZE, COLUMN_CHUNKS, ChunkPos};
use crate::voxels::world::{
    BlockGrid, ChunkMap, Column, ColumnLighter, Grid, Light, Neighbourhood,
};

/// The number of cells along each edge of a padded chunk.
pub(super) const PADDED: usize = CHUNK_SIZE + 2;
/// The number of rows in a padded chunk. A row runs along x.
pub(super) const ROWS: usize = PADDED * PADDED;
const CELLS: usize = ROWS * PADDED;
/// The amounts by which a cell's index grows for a step along x, y and z.
pub(super) const STRIDES: [usize; 3] = [1, PADDED * PADDED, PADDED];
/// The index of the chunk's own cell at 0, 0, 0.
pub(super) const FIRST_INNER_CELL: usize = STRIDES[0] + STRIDES[1] + STRIDES[2];
/// This mask changes no valid index, but it proves to the compiler that an index is in bounds.
pub(super) const INDEX_MASK: usize = CELLS.next_power_of_two() - 1;
/// The length of each array of cells. It leaves room to read a few layers past any masked index.
pub(super) const CAPACITY: usize = INDEX_MASK + 1 + 3 * STRIDES[1];

/// One byte for each cell of a padded chunk.
type CellBytes = [u8; CAPACITY];

/// Returns the index of the padded row that holds the chunk's own row at `y` and `z`.
#[inline(always)]
pub(super) fn inner_row(y: usize, z: usize) -> usize {
    (y + 1) * PADDED + z + 1
}

/// Removes the two padding bits from the mask of a padded row.
#[inline(always)]
pub(super) fn without_padding(mask: u64) -> u64 {
    (mask >> 1) & ((1 << CHUNK_SIZE) - 1)
}

/// Returns the position of a cell in the chunk. The padding is at −1 and 48.
#[inline]
pub(super) fn position_of(index: usize) -> [i32; 3] {
    STRIDES.map(|stride| (index / stride % PADDED) as i32 - 1)
}

/// Returns an array full of `value`. The array is built on the heap, as it may not fit the stack.
pub(super) fn boxed_array<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

/// The kind of block and the light in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PaddedCell {
    pub kind: KindId,
    pub light: Light,
}

/// The blocks and the light of a chunk, from −1 to 48 along each axis.
#[derive(Clone)]
pub struct PaddedChunk {
    /// The low byte of each kind.
    pub(super) ids: Box<CellBytes>,
    /// The high byte of each kind. It is `None` if all the kinds are known to be below 256.
    pub(super) high_ids: Option<Box<CellBytes>>,
    /// The low byte of each state. It is `None` if all of those bytes are known to be 0.
    pub(super) states: Option<Box<CellBytes>>,
    pub(super) light: Box<CellBytes>,
    /// The chunk's own blocks, if any of them may have a colour. The padding needs no colours.
    pub(super) colored_blocks: Option<Arc<BlockGrid>>,
}

/// The default chunk is all air, in full sunlight.
impl Default for PaddedChunk {
    fn default() -> Self {
        Self {
            ids: boxed_array(BlockId::AIR.0),
            high_ids: None,
            states: None,
            light: boxed_array(Light::SKY.0),
            colored_blocks: None,
        }
    }
}

impl PaddedChunk {
    /// Builds a chunk from a function of each cell's position, from −1 to 48 along each axis. The
    /// blocks have their default state and no colour.
    pub fn from_cells(mut cell_at: impl FnMut([i32; 3]) -> PaddedCell) -> Self {
        let mut chunk = Self::default();
        for index in 0..CELLS {
            let cell = cell_at(position_of(index));
            chunk.write_kind(index, cell.kind);
            chunk.light[index] = cell.light.0;
        }
        chunk
    }

    /// Returns the cell at `position`, or `None` if a coordinate is outside −1 to 48.
    pub fn cell(&self, position: [i32; 3]) -> Option<PaddedCell> {
        let mut index = 0;
        for (coordinate, stride) in position.into_iter().zip(STRIDES) {
            if !(-1..=CHUNK_SIZE as i32).contains(&coordinate) {
                return None;
            }
            index += (coordinate + 1) as usize * stride;
        }
        Some(PaddedCell { kind: self.kind(index), light: Light(self.light[index]) })
    }

    /// Returns whether the chunk or its padding may hold a kind from 256 up.
    pub fn has_high_ids(&self) -> bool {
        self.high_ids.is_some()
    }

    /// Replaces the kind in every cell with what `replace` returns for it.
    pub fn map_kinds(&mut self, replace: impl Fn(KindId) -> KindId) {
        let old_high_ids = self.high_ids.take();
        for index in 0..CELLS {
            let high = old_high_ids.as_ref().map_or(0, |high_ids| high_ids[index]);
            let old_kind = KindId(u16::from_le_bytes([self.ids[index], high]));
            self.write_kind(index, replace(old_kind));
        }
    }

    #[inline(always)]
    pub(super) fn kind(&self, index: usize) -> KindId {
        let high = self.high_ids.as_ref().map_or(0, |high_ids| high_ids[index]);
        KindId(u16::from_le_bytes([self.ids[index], high]))
    }

    pub(super) fn state(&self, index: usize) -> BlockState {
        BlockState(self.states.as_ref().map_or(0, |states| states[index]))
    }

    /// Sets the kind of a cell whose high byte is still 0.
    #[inline]
    fn write_kind(&mut self, index: usize, kind: KindId) {
        let [low, high] = kind.0.to_le_bytes();
        self.ids[index] = low;
        if high != 0 {
            self.high_ids.get_or_insert_with(|| boxed_array(0))[index] = high;
        }
    }

    /// Copies in any chunk of `world`. Whatever is not loaded becomes air in full sunlight.
    pub fn gather_from(&mut self, world: &ChunkMap, pos: ChunkPos) {
        // The position of a neighbour would overflow at the very ends of the range of an `i32`.
        let has_neighbours = |coordinate: i32| coordinate != i32::MIN && coordinate != i32::MAX;
        match pos.level() {
            Some(level) if has_neighbours(pos.x) && has_neighbours(pos.z) => {
                self.gather(&world.neighbourhood(pos.column()), level);
            }
            _ => *self = Self::default(),
        }
    }

    /// Copies in chunk `level` of the centre column, with the light that the columns hold. Whatever
    /// is not loaded becomes air in full sunlight.
    pub fn gather(&mut self, around: &Neighbourhood, level: usize) {
        self.gather_blocks(around, level);
        gather_bytes(&mut self.light, around, level, Light::SKY.0, |column, level| {
            let grids = column.light.as_ref()?;
            Some(&grids[level])
        });
    }

    /// Copies in chunk `level` of the centre column, with the light from `lighter`, which must have
    /// just lit that column.
    pub fn gather_with_lighter(
        &mut self,
        around: &Neighbourhood,
        level: usize,
        lighter: &ColumnLighter,
    ) {
        self.gather_blocks(around, level);
        let bottom = (level * CHUNK_SIZE) as i32;
        let (rows, _) = self.light.as_chunks_mut::<PADDED>();
        for (index, row) in rows[..ROWS].iter_mut().enumerate() {
            let y = (index / PADDED) as i32 - 1;
            let z = (index % PADDED) as i32 - 1;
            let first_x = -1;
            *row = lighter.row(first_x, bottom + y, z);
        }
    }

    fn gather_blocks(&mut self, around: &Neighbourhood, level: usize) {
        gather_plane(&mut self.ids, around, level, BlockGrid::low_ids);
        gather_rare_plane(&mut self.high_ids, around, level, BlockGrid::high_ids);
        gather_rare_plane(&mut self.states, around, level, BlockGrid::states);
        let blocks = around.centre().map(|column| &column.blocks[level]);
        self.colored_blocks = blocks.filter(|grid| grid.has_colors()).cloned();
    }
}

/// Gathers a plane of [`BlockGrid`] that is usually all zero. If the plane is all zero in this
/// chunk and in its 26 neighbours, `cells` becomes `None`.
fn gather_rare_plane(
    cells: &mut Option<Box<CellBytes>>,
    around: &Neighbourhood,
    level: usize,
    plane_of: impl Fn(&BlockGrid) -> &Grid,
) {
    // These are the levels of the chunk itself and of those directly above and below it.
    let levels = level.saturating_sub(1)..(level + 2).min(COLUMN_CHUNKS);
    let mut grids = around.loaded().flat_map(|column| &column.blocks[levels.clone()]);
    if grids.all(|grid| plane_of(grid).uniform_value() == Some(0)) {
        *cells = None;
    } else {
        gather_plane(cells.get_or_insert_with(|| boxed_array(0)), around, level, plane_of);
    }
}

/// Gathers a *plane*, which is one byte of each block. Where nothing is loaded, the byte is 0.
fn gather_plane(
    cells: &mut CellBytes,
    around: &Neighbourhood,
    level: usize,
    plane_of: impl Fn(&BlockGrid) -> &Grid,
) {
    gather_bytes(cells, around, level, 0, |column, level| Some(plane_of(&column.blocks[level])));
}

/// The cells that one chunk contributes to the padded chunk, along one axis.
struct Strip {
    source: Range<usize>,
    /// The first of those cells lands at this index along the padded chunk's axis.
    target_start: usize,
}

/// The strips of the chunk before the middle one, the middle chunk, and the chunk after it.
const STRIPS: [Strip; 3] = [
    Strip { source: CHUNK_SIZE - 1..CHUNK_SIZE, target_start: 0 },
    Strip { source: 0..CHUNK_SIZE, target_start: 1 },
    Strip { source: 0..1, target_start: PADDED - 1 },
];

/// Fills `cells` from the 27 chunks around chunk `level` of the centre column. `grid_of` picks the
/// grid to read for a column and a level. Where there is no grid, the cells get `missing_value`.
fn gather_bytes(
    cells: &mut CellBytes,
    around: &Neighbourhood,
    level: usize,
    missing_value: u8,
    grid_of: impl Fn(&Column, usize) -> Option<&Grid>,
) {
    let missing_grid = Grid::uniform(missing_value);
    // Each of these coordinates runs from 0 to 2, and the middle chunk is at 1, 1, 1.
    let grid_at = |chunk_x: usize, chunk_y: usize, chunk_z: usize| {
        let column = around.column(chunk_x, chunk_z)?;
        let level = (level + chunk_y).checked_sub(1)?;
        if level < COLUMN_CHUNKS { grid_of(column, level) } else { None }
    };
    let (rows, _) = cells.as_chunks_mut::<PADDED>();
    for (chunk_y, strip_y) in STRIPS.iter().enumerate() {
        for (chunk_z, strip_z) in STRIPS.iter().enumerate() {
            let west = grid_at(0, chunk_y, chunk_z).unwrap_or(&missing_grid);
            let middle = grid_at(1, chunk_y, chunk_z).unwrap_or(&missing_grid);
            let east = grid_at(2, chunk_y, chunk_z).unwrap_or(&missing_grid);
            for (layer, y) in (strip_y.target_start..).zip(strip_y.source.clone()) {
                let target_rows = &mut rows[layer * PADDED + strip_z.target_start..];
                for (row, z) in target_rows.iter_mut().zip(strip_z.source.clone()) {
                    row[0] = west.row(y, z)[CHUNK_SIZE - 1];
                    row[1..=CHUNK_SIZE].copy_from_slice(middle.row(y, z));
                    row[PADDED - 1] = east.row(y, z)[0];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::Block;
    use crate::voxels::math::BlockPos;
    use crate::voxels::test_support::{positions_between, rng_for_cell};

    #[test]
    fn padding_comes_from_all_neighbours() {
        let world = ChunkMap::around_origin(|BlockPos { x, y, z }| {
            if y >= 100 {
                return Block::AIR;
            }
            match rng_for_cell([x, y, z]).usize(..400) {
                0 => Block::GLOWSTONE,
                1..100 => Block::STONE,
                100..200 => Block::WATER,
                _ => Block::AIR,
            }
        });
        let mut gathered = PaddedChunk::default();
        for chunk in [ChunkPos::new(0, 0, 0), ChunkPos::new(-1, 2, -1)] {
            let expected = PaddedChunk::from_cells(|position| {
                let pos = chunk.origin().offset(position);
                PaddedCell {
                    kind: world.block(pos).unwrap_or_default().kind,
                    light: world.light(pos).unwrap_or(Light::SKY),
                }
            });
            let around = world.neighbourhood(chunk.column());
            let level = chunk.level().unwrap();
            gathered.gather(&around, level);
            assert!(gathered.ids == expected.ids);
            assert!(gathered.light == expected.light);

            // A lighter takes a missing column to be solid, so only loaded cells are compared.
            let mut lighter = ColumnLighter::default();
            lighter.light(&around, world.registry());
            gathered.gather_with_lighter(&around, level, &lighter);
            for position in positions_between([-1; 3], [48; 3]) {
                if world.block(chunk.origin().offset(position)).is_some() {
                    assert_eq!(gathered.cell(position), expected.cell(position), "at {position:?}");
                }
            }
        }
    }
}
