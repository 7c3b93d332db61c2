//! The ground in one column and a margin around it.

use std::array::from_fn;

use super::definition::{Land, SEA_LEVEL, TILE};
use super::relief::Site;
use crate::game::generator::curve::{floor, square};
use crate::voxels::math::{CHUNK_SIZE, ColumnPos, WORLD_HEIGHT};

pub const SIZE: i32 = CHUNK_SIZE as i32;
/// Wide enough for the farthest tree that reaches into the column, and the slope at its foot.
pub const MARGIN: i32 = 8;
pub const WIDTH: usize = CHUNK_SIZE + 2 * MARGIN as usize;
/// Noise is sampled only this many blocks apart, which is a sixteenth of the work.
pub const STEP: usize = 4;
/// Cubic interpolation reads one node beyond each end.
const NODES: usize = WIDTH / STEP + 3;

pub type Fields = [f32; size_of::<Site>() / size_of::<f32>()];

#[derive(Clone, Copy)]
pub struct Ground {
    pub site: Site,
    /// The height of the surface, before rounding.
    pub level: f32,
    /// Whether something has taken the place of plants here.
    pub is_bare: bool,
    /// Whether imported land is so near that a tree or cave would be cut off by it.
    pub is_beside_import: bool,
    /// Snow or sand that carries on from imported land.
    pub drift: Option<u8>,
}

impl Ground {
    #[inline]
    pub fn of(site: Site, land: &Land) -> Self {
        // A low sea has less room beneath it.
        let depth_scale = (land.sea_level as f32 * 2.0 / SEA_LEVEL as f32).min(1.0);
        let altitude = site.altitude();
        let level = land.sea_level as f32 + altitude.max(altitude * depth_scale);
        Self { site, level, is_bare: false, is_beside_import: false, drift: None }
    }

    /// The height of the highest solid block.
    pub fn height(&self) -> i32 {
        floor(self.level).clamp(1, WORLD_HEIGHT - 1)
    }
}

/// Addressed from the column's corner, so coordinates stay small however far out it lies.
pub struct Patch {
    /// The world's x and z at the column's corner.
    pub origin: [i32; 2],
    ground: Vec<Ground>,
}

impl Patch {
    pub fn measure(land: &Land, pos: ColumnPos) -> Self {
        let origin = [pos.x * SIZE, pos.z * SIZE];
        let node =
            |axis: usize, index: usize| origin[axis] - MARGIN + (index as i32 - 1) * STEP as i32;
        // A column is three tiles wide, so its neighbours ask for the same ones.
        let tiles: [[_; NODES.div_ceil(TILE)]; NODES.div_ceil(TILE)] = from_fn(|z| {
            from_fn(|x| {
                let place = |i: usize| [node(0, x * TILE + i % TILE), node(1, z * TILE + i / TILE)];
                land.tiles.get(place(0), || {
                    bytemuck::cast(land.relief.sites::<{ TILE * TILE }>(from_fn(place)))
                })
            })
        });
        let mut lines = Vec::with_capacity(NODES * WIDTH);
        for z in 0..NODES {
            let nodes: [Fields; NODES] =
                from_fn(|x| bytemuck::cast(tiles[z / TILE][x / TILE][z % TILE][x % TILE]));
            lines.extend((0..WIDTH).map(|x| interpolate(x, |index| &nodes[index])));
        }

        let ground = (0..WIDTH * WIDTH).map(|cell| {
            let x = cell % WIDTH;
            let z = cell / WIDTH;
            Ground::of(bytemuck::cast(interpolate(z, |index| &lines[index * WIDTH + x])), land)
        });
        Self { origin, ground: ground.collect() }
    }

    fn index(x: i32, z: i32) -> usize {
        debug_assert!([x, z].iter().all(|axis| (-MARGIN..SIZE + MARGIN).contains(axis)));
        (z + MARGIN) as usize * WIDTH + (x + MARGIN) as usize
    }

    pub fn at(&self, x: i32, z: i32) -> &Ground {
        &self.ground[Self::index(x, z)]
    }

    pub fn at_mut(&mut self, x: i32, z: i32) -> &mut Ground {
        &mut self.ground[Self::index(x, z)]
    }

    pub fn highest(&self) -> i32 {
        self.ground.iter().map(Ground::height).max().unwrap_or(0)
    }

    /// Blocks of rise for each block of run.
    pub fn slope(&self, x: i32, z: i32) -> f32 {
        slope_of(|dx, dz| self.at(x + dx, z + dz).level)
    }
}

/// The slope at a spot, from the level at steps of a block from it.
#[inline]
pub fn slope_of(level: impl Fn(i32, i32) -> f32) -> f32 {
    let rise = |dx, dz| level(dx, dz) - level(-dx, -dz);
    (square(rise(1, 0)) + square(rise(0, 1))).sqrt() / 2.0
}

/// Every x and z of the column, and `margin` beyond it.
pub fn spots(margin: i32) -> impl Iterator<Item = (i32, i32)> {
    (-margin..SIZE + margin).flat_map(move |z| (-margin..SIZE + margin).map(move |x| (x, z)))
}

/// A Catmull-Rom spline through the nodes: unlike straight lines, it leaves no facets on hills.
#[inline]
pub fn interpolate<'a>(block: usize, node: impl Fn(usize) -> &'a Fields) -> Fields {
    const WEIGHTS: [[f32; 4]; STEP] =
        [[0., 128., 0., 0.], [-9., 111., 29., -3.], [-8., 72., 72., -8.], [-3., 29., 111., -9.]];
    let first = block / STEP;
    let [wa, wb, wc, wd] = WEIGHTS[block % STEP];
    let a = node(first);
    let b = node(first + 1);
    let c = node(first + 2);
    let d = node(first + 3);
    from_fn(|i| (a[i] * wa + b[i] * wb + c[i] * wc + d[i] * wd) / 128.0)
}
