//! The ground at any spot in or near a tile.

use std::array::from_fn;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::game::generator::land::border_blend::{Post, blend_spot, posts_in_reach};
use crate::game::generator::land::definition::Land;
use crate::game::generator::land::patch::{Fields, Ground, SIZE, STEP, interpolate};
use crate::game::generator::land::relief::Site;
use crate::voxels::far::TilePos;
use crate::voxels::math::{BlockPos, ColumnPos};

/// Blocks around a fine tile that can be asked for: its ring, a tree's reach, and the tree's slope.
const MARGIN: i32 = 12;

pub struct Survey<'a> {
    land: &'a Land,
    origin: [i32; 2],
    /// For a fine tile, the same sites that its columns are interpolated between, and how many
    /// of them there are to a row.
    nodes: Option<(Vec<Fields>, usize)>,
    posts: RefCell<FxHashMap<ColumnPos, Vec<Post>>>,
}

impl<'a> Survey<'a> {
    pub fn new(land: &'a Land, pos: TilePos) -> Self {
        let origin = pos.origin();
        let nodes = (pos.cell_size() <= STEP as i32).then(|| {
            let across = (pos.size() + 2 * MARGIN) as usize / STEP + 3;
            let node = |index: usize| {
                let place =
                    |axis: usize, index| origin[axis] - MARGIN + (index as i32 - 1) * STEP as i32;
                bytemuck::cast(land.relief.site(place(0, index % across), place(1, index / across)))
            };
            ((0..across * across).map(node).collect(), across)
        });
        Self { land, origin, nodes, posts: RefCell::default() }
    }

    /// Whether [`Self::ground`] is just what a column has.
    pub fn is_exact(&self) -> bool {
        self.nodes.is_some()
    }

    /// In blocks from the tile's corner.
    pub fn ground(&self, x: i32, z: i32) -> Ground {
        let mut ground = Ground::of(self.site(x, z), self.land);
        if let Some(imported) = &self.land.imported {
            let (column, ids) = (self.column(x, z), &self.land.palette);
            let corner = [column.x * SIZE, column.z * SIZE];
            let mut posts = self.posts.borrow_mut();
            let posts =
                posts.entry(column).or_insert_with(|| posts_in_reach(imported, ids, corner));
            let spot = [self.origin[0] + x - corner[0], self.origin[1] + z - corner[1]];
            blend_spot(posts, ids, spot, &mut ground);
        }
        ground
    }

    pub fn column(&self, x: i32, z: i32) -> ColumnPos {
        BlockPos::new(self.origin[0] + x, 0, self.origin[1] + z).column()
    }

    fn site(&self, x: i32, z: i32) -> Site {
        let Some((nodes, across)) = &self.nodes else {
            return self.land.relief.site(self.origin[0] + x, self.origin[1] + z);
        };
        let [x, z] = [x, z].map(|at| (at + MARGIN) as usize);
        let lines: [Fields; 4] =
            from_fn(|row| interpolate(x, |index| &nodes[(z / STEP + row) * across + index]));
        bytemuck::cast(interpolate(z % STEP, |row| &lines[row]))
    }
}
