//! The ground at any spot in or near a tile.

use std::array::from_fn;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::game::generator::land::border_blend::{Post, blend_spot, posts_in_reach};
use crate::game::generator::land::definition::Land;
use crate::game::generator::land::patch::{Fields, Ground, SIZE, STEP, interpolate};
use crate::game::generator::land::relief::Site;
use crate::voxels::far::{TILE_CELLS, TilePos};
use crate::voxels::math::{BlockPos, ColumnPos};

/// Cells along each edge that can be asked for: the ring, and one more for its slopes.
pub const MEASURED: i32 = TILE_CELLS + 3;
/// Blocks around a blocky tile that can be asked for: its ring, a tree's reach, and the tree's slope.
const MARGIN: i32 = 12;
/// Sites that are worked out together.
const BATCH: usize = 16;

pub struct Survey<'a> {
    land: &'a Land,
    pos: TilePos,
    /// A square of sites. For a blocky tile they are those that its columns are interpolated between;
    /// for a smooth one, those at its cells' corners.
    nodes: Vec<Fields>,
    across: usize,
    posts: RefCell<FxHashMap<ColumnPos, Vec<Post>>>,
}

impl<'a> Survey<'a> {
    pub fn new(land: &'a Land, pos: TilePos) -> Self {
        let (first, step, across) = if pos.is_blocky() {
            (-MARGIN - STEP as i32, STEP as i32, (pos.size() + 2 * MARGIN) as usize / STEP + 3)
        } else {
            (-pos.cell_size(), pos.cell_size(), MEASURED as usize)
        };
        let [x, z] = pos.origin().map(|corner| corner + first);
        let place =
            |index: usize| [x + (index % across) as i32 * step, z + (index / across) as i32 * step];
        let mut nodes = Vec::with_capacity(across * across + BATCH);
        for start in (0..across * across).step_by(BATCH) {
            let sites = land.relief.sites::<BATCH>(from_fn(|i| place(start + i)));
            nodes.extend_from_slice(bytemuck::cast_slice(&sites));
        }
        Self { land, pos, nodes, across, posts: RefCell::default() }
    }

    /// The block that stands for a cell, along either axis.
    pub fn spot_of(&self, cell: i32) -> i32 {
        cell * self.pos.cell_size()
            + if self.pos.is_blocky() { self.pos.cell_size() / 2 } else { 0 }
    }

    /// In blocks from the tile's corner. A smooth tile has only the spots of its cells.
    pub fn ground(&self, x: i32, z: i32) -> Ground {
        let mut ground = Ground::of(self.site(x, z), self.land);
        if let Some(imported) = &self.land.imported {
            let column = self.column(x, z);
            let ids = &self.land.palette;
            let corner = [column.x * SIZE, column.z * SIZE];
            let mut posts = self.posts.borrow_mut();
            let posts =
                posts.entry(column).or_insert_with(|| posts_in_reach(imported, ids, corner));
            let spot = [self.pos.origin()[0] + x - corner[0], self.pos.origin()[1] + z - corner[1]];
            blend_spot(posts, ids, spot, &mut ground);
        }
        ground
    }

    pub fn column(&self, x: i32, z: i32) -> ColumnPos {
        BlockPos::new(self.pos.origin()[0] + x, 0, self.pos.origin()[1] + z).column()
    }

    fn site(&self, x: i32, z: i32) -> Site {
        let Self { nodes, across, pos, .. } = self;
        if !pos.is_blocky() {
            let [x, z] = [x, z].map(|at| ((at >> pos.level) + 1) as usize);
            return bytemuck::cast(nodes[z * across + x]);
        }
        let [x, z] = [x, z].map(|at| (at + MARGIN) as usize);
        let lines: [Fields; 4] =
            from_fn(|row| interpolate(x, |index| &nodes[(z / STEP + row) * across + index]));
        bytemuck::cast(interpolate(z % STEP, |row| &lines[row]))
    }
}
