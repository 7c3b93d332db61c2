//! A chunk together with one cell of each neighbour.

use std::sync::Arc;

use crate::voxels::block::{BlockId, BlockRegistry, BlockState, KindId};
use crate::voxels::math::{CHUNK_SIZE, COLUMN_CHUNKS, ChunkPos};
use crate::voxels::world::{
    BlockGrid, ChunkMap, Column, ColumnLighter, Grid, Light, Neighbourhood,
};

/// Cells along each edge.
pub(super) const PADDED: usize = CHUNK_SIZE + 2;
/// How far the index moves for a step along x, y and z.
pub(super) const STRIDES: [usize; 3] = [1, PADDED * PADDED, PADDED];
/// Indices are masked with this, which proves to the compiler that they are in bounds.
pub(super) const INDEX_MASK: usize = (PADDED * PADDED * PADDED).next_power_of_two() - 1;
/// Room to read a vector, or a few layers, past any masked index.
pub(super) const CAPACITY: usize = INDEX_MASK + 1 + 3 * STRIDES[1];

/// The mesher's input: blocks and light from −1 to 48 along each axis.
#[derive(Clone)]
pub struct PaddedChunk {
    /// The low byte of each kind.
    pub(super) ids: Box<[u8; CAPACITY]>,
    /// The high byte, in a chunk that may have a kind from 256 up.
    pub(super) high_ids: Option<Box<[u8; CAPACITY]>>,
    /// The low byte of each state, in a chunk that may have any but the usual one.
    pub(super) states: Option<Box<[u8; CAPACITY]>>,
    pub(super) light: Box<[u8; CAPACITY]>,
    /// The chunk itself, if it may have blocks with colours. Those of its neighbours do not matter.
    pub(super) colored: Option<Arc<BlockGrid>>,
    /// A program chose its ids, and they did not come from a world.
    pub(crate) is_from_fn: bool,
}

/// A filled array that is never on the stack.
pub(super) fn boxed<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

/// All air, in full sun.
impl Default for PaddedChunk {
    fn default() -> Self {
        Self {
            ids: boxed(BlockId::AIR.0),
            high_ids: None,
            states: None,
            light: boxed(Light::SKY.0),
            colored: None,
            is_from_fn: false,
        }
    }
}

impl PaddedChunk {
    /// Fills every cell from its position, −1 to 48 along x, y and z. The built-in blocks that have no
    /// fixed id, such as ores and slabs, are meshed here as their ids were before them: as opaque cubes.
    pub fn from_fn(mut cell_at: impl FnMut([i32; 3]) -> (BlockId, Light)) -> Self {
        let mut chunk = Self { is_from_fn: true, ..Self::default() };
        for index in 0..PADDED * PADDED * PADDED {
            let (id, light) = cell_at(STRIDES.map(|stride| (index / stride % PADDED) as i32 - 1));
            (chunk.ids[index], chunk.light[index]) = (id.0, light.0);
        }
        chunk
    }

    /// The cell at a position, or `None` outside −1 to 48. A kind from 256 up has no [`BlockId`],
    /// and gives `None` too.
    pub fn get(&self, position: [i32; 3]) -> Option<(BlockId, Light)> {
        if !position.iter().all(|at| (-1..=CHUNK_SIZE as i32).contains(at)) {
            return None;
        }
        let index = (0..3).map(|axis| (position[axis] + 1) as usize * STRIDES[axis]).sum();
        Some((BlockId(self.kind(index).0.try_into().ok()?), Light(self.light[index])))
    }

    #[inline(always)]
    pub(super) fn kind(&self, index: usize) -> KindId {
        let high = self.high_ids.as_ref().map_or(0, |high_ids| high_ids[index]);
        KindId(u16::from_le_bytes([self.ids[index], high]))
    }

    pub(super) fn state(&self, index: usize) -> BlockState {
        BlockState(self.states.as_ref().map_or(0, |states| states[index]))
    }

    /// Replaces each kind from 256 up with its stand-in, so that every cell has a [`BlockId`].
    pub(crate) fn narrow(&mut self, blocks: &BlockRegistry) {
        if self.high_ids.is_some() {
            for index in 0..PADDED.pow(3) {
                let kind = self.kind(index);
                if kind.0 > u8::MAX.into() {
                    self.ids[index] = blocks.appearance(kind).fallback.0 as u8;
                }
            }
            self.high_ids = None;
        }
    }

    /// Copies in any chunk of `world`. Outside what is loaded is air in full sun.
    pub(crate) fn gather_from(&mut self, world: &ChunkMap, pos: ChunkPos) {
        let has_neighbours = |at: i32| at.checked_add(1).and(at.checked_sub(1)).is_some();
        match pos.level().filter(|_| has_neighbours(pos.x) && has_neighbours(pos.z)) {
            Some(level) => self.gather(&world.neighbourhood(pos.column()), level),
            None => *self = Self::default(),
        }
    }

    /// Copies in chunk `level` of the centre column. What is not loaded is air in full sun.
    pub(crate) fn gather(&mut self, around: &Neighbourhood, level: usize) {
        self.is_from_fn = false;
        self.gather_blocks(around, level);
        gather(&mut self.light, around, level, Light::SKY.0, |column, level| {
            Some(&column.light.as_ref()?[level])
        });
    }

    /// The same, with light from a lighter that has just lit `around`.
    pub(crate) fn gather_fresh(
        &mut self,
        around: &Neighbourhood,
        level: usize,
        lighter: &ColumnLighter,
    ) {
        self.gather_blocks(around, level);
        let rows = self.light.as_chunks_mut::<PADDED>().0;
        for (index, row) in rows[..PADDED * PADDED].iter_mut().enumerate() {
            let (y, z) = (level * CHUNK_SIZE + index / PADDED, index % PADDED);
            *row = lighter.row(-1, y as i32 - 1, z as i32 - 1);
        }
    }

    fn gather_blocks(&mut self, around: &Neighbourhood, level: usize) {
        gather(&mut self.ids, around, level, 0, |column, level| Some(column.blocks[level].low()));
        let levels = level.saturating_sub(1)..(level + 2).min(COLUMN_CHUNKS);
        let grids = around.0.iter().flatten().flat_map(|column| &column.blocks[levels.clone()]);
        let planes = [BlockGrid::high, BlockGrid::states];
        for (cells, plane) in [&mut self.high_ids, &mut self.states].into_iter().zip(planes) {
            if grids.clone().any(|grid| plane(grid).uniform_value() != Some(0)) {
                let cells = cells.get_or_insert_with(|| boxed(0));
                gather(cells, around, level, 0, |column, level| Some(plane(&column.blocks[level])));
            } else {
                *cells = None;
            }
        }
        let own = around.centre().map(|column| &column.blocks[level]);
        self.colored = own.filter(|grid| grid.has_colors()).cloned();
    }
}

/// Fills `cells` from the grid that `grid_of` picks in each of 27 chunks, or else with `outside`.
fn gather(
    cells: &mut [u8; CAPACITY],
    around: &Neighbourhood,
    level: usize,
    outside: u8,
    grid_of: impl Fn(&Column, usize) -> Option<&Grid>,
) {
    const LAST: usize = CHUNK_SIZE - 1;
    // For the chunk before, this one and the one after: the cells taken, and where the first lands.
    let parts = [(LAST..CHUNK_SIZE, 0), (0..CHUNK_SIZE, 1), (0..1, PADDED - 1)];
    let outside = Grid::uniform(outside);
    let rows = cells.as_chunks_mut::<PADDED>().0;
    for (part_y, (ys, bottom)) in parts.iter().enumerate() {
        let level = (level + part_y).checked_sub(1).filter(|&level| level < COLUMN_CHUNKS);
        for (part_z, (zs, back)) in parts.iter().enumerate() {
            let [west, middle, east] = [0, 1, 2].map(|part_x| {
                let chunk = around.0[part_z * 3 + part_x].as_ref().zip(level);
                chunk.and_then(|(column, level)| grid_of(column, level)).unwrap_or(&outside)
            });
            for (layer, y) in (*bottom..).zip(ys.clone()) {
                for (row, z) in rows[layer * PADDED + back..].iter_mut().zip(zs.clone()) {
                    row[0] = west.row(y, z)[LAST];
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
    use crate::voxels::math::{BlockPos, ColumnPos};

    #[test]
    fn padding_comes_from_all_neighbours() {
        let kinds = [Block::AIR, Block::AIR, Block::STONE, Block::WATER, Block::GLOWSTONE];
        let world = ChunkMap::around_origin(|BlockPos { x, y, z }| {
            let pick = fastrand::Rng::with_seed((x * 70_001 + y * 263 + z) as u64).usize(..400);
            if y < 100 { kinds[(pick % 4).max(pick / 399 * 4)] } else { Block::AIR }
        });
        let mut gathered = PaddedChunk::default();
        for (column, level) in [(ColumnPos::new(0, 0), 0), (ColumnPos::new(-1, -1), 2)] {
            let expected = PaddedChunk::from_fn(|offset| {
                let pos = column.chunk(level).origin().offset(offset);
                (
                    BlockId(world.block(pos).unwrap_or_default().kind.0 as u8),
                    world.light(pos).unwrap_or(Light::SKY),
                )
            });
            let around = world.neighbourhood(column);
            gathered.gather(&around, level);
            assert!(gathered.ids == expected.ids && gathered.light == expected.light);

            let mut lighter = ColumnLighter::default();
            lighter.light(&around, world.registry());
            gathered.gather_fresh(&around, level, &lighter);
            for at in (-1..=48)
                .flat_map(|a| (-1..=48).flat_map(move |b| [[-1, a, b], [a, b, 48], [a, -1, b]]))
            {
                if world.block(column.chunk(level).origin().offset(at)).is_some() {
                    assert_eq!(gathered.get(at), expected.get(at), "at {at:?}");
                }
            }
        }
    }
}
