//! A chunk together with one cell of each neighbour.

use crate::voxels::block::BlockId;
use crate::voxels::math::{CHUNK_SIZE, COLUMN_CHUNKS};
use crate::voxels::world::{Column, ColumnGrids, ColumnLighter, Grid, Light, Neighbourhood};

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
    pub(super) ids: Box<[u8; CAPACITY]>,
    pub(super) light: Box<[u8; CAPACITY]>,
}

/// A filled array that is never on the stack.
pub(super) fn boxed<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

/// All air, in full sun.
impl Default for PaddedChunk {
    fn default() -> Self {
        Self { ids: boxed(BlockId::AIR.0), light: boxed(Light::SKY.0) }
    }
}

impl PaddedChunk {
    /// Fills every cell from its position, −1 to 48 along x, y and z.
    pub fn from_fn(mut cell_at: impl FnMut([i32; 3]) -> (BlockId, Light)) -> Self {
        let mut chunk = Self::default();
        for index in 0..PADDED * PADDED * PADDED {
            let (id, light) = cell_at(STRIDES.map(|stride| (index / stride % PADDED) as i32 - 1));
            (chunk.ids[index], chunk.light[index]) = (id.0, light.0);
        }
        chunk
    }

    /// The cell at a position, or `None` outside −1 to 48.
    pub fn get(&self, position: [i32; 3]) -> Option<(BlockId, Light)> {
        let inside = position.iter().all(|at| (-1..=CHUNK_SIZE as i32).contains(at));
        let index = || (0..3).map(|axis| (position[axis] + 1) as usize * STRIDES[axis]).sum();
        inside.then(index).map(|index: usize| (BlockId(self.ids[index]), Light(self.light[index])))
    }

    /// Copies in chunk `level` of the centre column. What is not loaded is air in full sun.
    pub(crate) fn gather(&mut self, around: &Neighbourhood, level: usize) {
        self.gather_blocks(around, level);
        gather(&mut self.light, around, level, |column| column.light.as_ref(), Light::SKY.0);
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
        gather(&mut self.ids, around, level, |column| Some(&column.blocks), BlockId::AIR.0);
    }
}

fn gather(
    cells: &mut [u8; CAPACITY],
    around: &Neighbourhood,
    level: usize,
    grids_of: impl Fn(&Column) -> Option<&ColumnGrids>,
    outside: u8,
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
                let grids = around.0[part_z * 3 + part_x].as_ref().and_then(&grids_of);
                grids.zip(level).map_or(&outside, |(grids, level)| &grids[level])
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
    use crate::voxels::math::{BlockPos, ColumnPos};
    use crate::voxels::world::World;

    #[test]
    fn padding_comes_from_all_neighbours() {
        let kinds =
            [BlockId::AIR, BlockId::AIR, BlockId::STONE, BlockId::WATER, BlockId::GLOWSTONE];
        let world = World::around_origin(|BlockPos { x, y, z }| {
            let pick = fastrand::Rng::with_seed((x * 70_001 + y * 263 + z) as u64).usize(..400);
            if y < 100 { kinds[(pick % 4).max(pick / 399 * 4)] } else { BlockId::AIR }
        });
        let mut gathered = PaddedChunk::default();
        for (column, level) in [(ColumnPos::new(0, 0), 0), (ColumnPos::new(-1, -1), 2)] {
            let expected = PaddedChunk::from_fn(|offset| {
                let pos = column.chunk(level).origin().offset(offset);
                (world.block(pos).unwrap_or_default(), world.light(pos).unwrap_or(Light::SKY))
            });
            let around = world.neighbourhood(column);
            gathered.gather(&around, level);
            assert!(gathered.ids == expected.ids && gathered.light == expected.light);

            let mut lighter = ColumnLighter::default();
            lighter.light(&around, world.blocks());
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
