//! The ground at any spot in or near a tile.

use std::array::from_fn;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::game::generator::land::border_blend::{EdgeBlock, blend_spot, edge_blocks_in_reach};
use crate::game::generator::land::definition::Land;
use crate::game::generator::land::heightmap::{Fields, Ground, SIZE, STEP, interpolate};
use crate::game::generator::land::terrain::TerrainSample;
use crate::voxels::far::{TILE_CELLS, TilePos};
use crate::voxels::math::{BlockPos, ColumnPos};

/// The number of cells along each edge whose ground is known. They are the tile's own, the ring
/// around those, and one more to give the ring its slopes.
pub const MEASURED: i32 = TILE_CELLS + 3;
/// The ground is known for this many blocks around a blocky tile. That covers the ring of cells, a
/// tree's reach, and the slope at the tree's foot.
const MARGIN: i32 = 12;
/// The number of terrain samples that are computed together.
const BATCH: usize = 16;

/// The ground of one tile. Coordinates count blocks from the tile's corner.
pub struct TileGround<'a> {
    land: &'a Land,
    pos: TilePos,
    /// A square of terrain samples. A blocky tile has the same nodes as its columns' heightmaps,
    /// and a smooth tile has one at the corner of each cell.
    nodes: Vec<Fields>,
    /// The number of nodes along each edge.
    across: usize,
    /// A cache of the imported edge blocks that are within reach of each column.
    edge_blocks: RefCell<FxHashMap<ColumnPos, Vec<EdgeBlock>>>,
}

impl<'a> TileGround<'a> {
    pub fn new(land: &'a Land, pos: TilePos) -> Self {
        let step = if pos.is_blocky() { STEP as i32 } else { pos.cell_size() };
        let margin = if pos.is_blocky() { MARGIN } else { 0 };
        let across = if pos.is_blocky() {
            // Cubic interpolation reads one node beyond each end.
            (pos.size() + 2 * MARGIN) as usize / STEP + 3
        } else {
            MEASURED as usize
        };
        // The first node lies one step before the margin.
        let [x, z] = pos.origin().map(|corner| corner - margin - step);
        let node_spot =
            |index: usize| [x + (index % across) as i32 * step, z + (index / across) as i32 * step];
        let mut nodes = Vec::with_capacity(across * across + BATCH);
        for start in (0..across * across).step_by(BATCH) {
            let samples = land.terrain.samples::<BATCH>(from_fn(|i| node_spot(start + i)));
            nodes.extend_from_slice(bytemuck::cast_slice(&samples));
        }
        Self { land, pos, nodes, across, edge_blocks: RefCell::default() }
    }

    /// Returns the block at which a cell is sampled, along either axis.
    pub fn spot_of(&self, cell: i32) -> i32 {
        let size = self.pos.cell_size();
        let offset = if self.pos.is_blocky() { size / 2 } else { 0 };
        cell * size + offset
    }

    /// Returns the ground at a spot. A smooth tile knows only the spots of its cells.
    pub fn at(&self, x: i32, z: i32) -> Ground {
        let mut ground = Ground::of(self.sample(x, z), self.land);
        if let Some(imported) = &self.land.imported {
            let column = self.column(x, z);
            let ids = &self.land.palette;
            let corner = [column.x * SIZE, column.z * SIZE];
            let mut cache = self.edge_blocks.borrow_mut();
            let edge_blocks =
                cache.entry(column).or_insert_with(|| edge_blocks_in_reach(imported, ids, corner));
            let [tile_x, tile_z] = self.pos.origin();
            let spot_in_column = [tile_x + x - corner[0], tile_z + z - corner[1]];
            blend_spot(edge_blocks, ids, spot_in_column, &mut ground);
        }
        ground
    }

    pub fn column(&self, x: i32, z: i32) -> ColumnPos {
        BlockPos::new(self.pos.origin()[0] + x, 0, self.pos.origin()[1] + z).column()
    }

    fn sample(&self, x: i32, z: i32) -> TerrainSample {
        let Self { nodes, across, pos, .. } = self;
        if !pos.is_blocky() {
            // A cell is 2^level blocks wide, so a shift converts blocks to cells.
            // Node 0 belongs to cell −1, in the ring.
            let [x, z] = [x, z].map(|at| ((at >> pos.level) + 1) as usize);
            return bytemuck::cast(nodes[z * across + x]);
        }
        // This interpolates along x and then along z, exactly as a heightmap does.
        let [x, z] = [x, z].map(|at| (at + MARGIN) as usize);
        let lines: [Fields; 4] = from_fn(|row| {
            let row_start = (z / STEP + row) * across;
            interpolate(x, |index| &nodes[row_start + index])
        });
        bytemuck::cast(interpolate(z % STEP, |row| &lines[row]))
    }
}
