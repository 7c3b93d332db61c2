//! The height and climate of the ground in one column and a margin around it.

use std::array::from_fn;
use std::sync::Arc;

use super::definition::{Land, SEA_LEVEL, SampleTile, TILE};
use super::terrain::TerrainSample;
use crate::game::generator::area::{SquareArea, spots_between};
use crate::game::generator::curve::{floor, square};
use crate::voxels::math::{CHUNK_SIZE, ColumnPos, WORLD_HEIGHT};

/// The width of a column, in blocks.
pub const SIZE: i32 = CHUNK_SIZE as i32;
/// The margin holds the farthest tree that reaches into the column, and the slope at its foot.
pub const MARGIN: i32 = 8;
pub const WIDTH: usize = CHUNK_SIZE + 2 * MARGIN as usize;
/// Noise is sampled only at nodes this many blocks apart, which takes a sixteenth of the work.
pub const STEP: usize = 4;
/// The number of nodes along each edge. Cubic interpolation reads one node beyond each end.
const NODES: usize = WIDTH / STEP + 3;
/// The number of cached tiles along each edge that it takes to cover the nodes.
const TILES: usize = NODES.div_ceil(TILE);

/// A terrain sample as an array, so that all its fields can be interpolated together.
pub type Fields = [f32; size_of::<TerrainSample>() / size_of::<f32>()];

/// The ground at one spot.
#[derive(Clone, Copy)]
pub struct Ground {
    pub sample: TerrainSample,
    /// The height of the surface, before rounding.
    pub level: f32,
    /// This flag is set where a cave mouth or a clearing keeps trees from growing.
    pub is_bare: bool,
    /// This flag is set where imported land is so near that it would cut off a tree or a cave.
    pub is_beside_import: bool,
    /// The snow or sand that continues from imported land onto this spot.
    pub border_cover: Option<u8>,
}

impl Ground {
    #[inline]
    pub fn of(sample: TerrainSample, land: &Land) -> Self {
        // A low sea has less room beneath it, so depths are scaled down. Altitudes above the sea
        // are left alone.
        let depth_scale = (land.sea_level as f32 * 2.0 / SEA_LEVEL as f32).min(1.0);
        let altitude = sample.altitude();
        // The maximum picks the scaled value below the sea, and the unscaled value above it.
        let level = land.sea_level as f32 + altitude.max(altitude * depth_scale);
        Self { sample, level, is_bare: false, is_beside_import: false, border_cover: None }
    }

    /// Returns the height of the highest solid block.
    pub fn height(&self) -> i32 {
        floor(self.level).clamp(1, WORLD_HEIGHT - 1)
    }
}

/// The ground at every spot of a column and its margin. Coordinates count from the column's corner,
/// so they stay small however far from the origin the column lies.
pub struct Heightmap {
    /// The world's x and z at the column's corner.
    pub origin: [i32; 2],
    ground: Vec<Ground>,
}

impl Heightmap {
    pub fn measure(land: &Land, pos: ColumnPos) -> Self {
        let origin = [pos.x * SIZE, pos.z * SIZE];
        let tiles: [[_; TILES]; TILES] = from_fn(|z| from_fn(|x| sample_tile(land, origin, x, z)));

        // The nodes are interpolated along x first, which gives one full line for each row of
        // nodes. Those lines are then interpolated along z.
        let mut lines = Vec::with_capacity(NODES * WIDTH);
        for z in 0..NODES {
            let nodes: [Fields; NODES] = from_fn(|x| {
                let tile = &tiles[z / TILE][x / TILE];
                bytemuck::cast(tile[z % TILE][x % TILE])
            });
            lines.extend((0..WIDTH).map(|x| interpolate(x, |index| &nodes[index])));
        }

        let ground = (0..WIDTH * WIDTH).map(|cell| {
            let x = cell % WIDTH;
            let z = cell / WIDTH;
            let fields = interpolate(z, |index| &lines[index * WIDTH + x]);
            Ground::of(bytemuck::cast(fields), land)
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

    /// Keeps trees from growing in an area, which must lie within the heightmap.
    pub fn mark_bare(&mut self, area: SquareArea) {
        for [x, z] in area.spots() {
            self.at_mut(x, z).is_bare = true;
        }
    }

    /// Returns the greatest height of the ground, including the margin.
    pub fn highest(&self) -> i32 {
        self.ground.iter().map(Ground::height).max().unwrap_or(0)
    }

    /// Returns the steepness of the ground, as blocks of height for each block of distance.
    pub fn slope(&self, x: i32, z: i32) -> f32 {
        slope_of(|dx, dz| self.at(x + dx, z + dz).level)
    }
}

/// Returns one tile of nodes of the column at `origin`. A column is exactly three tiles wide, so
/// its neighbours ask for the same tiles.
fn sample_tile(land: &Land, origin: [i32; 2], tile_x: usize, tile_z: usize) -> Arc<SampleTile> {
    // Node 0 lies one step before the margin.
    let node_offset = |node: usize| (node as i32 - 1) * STEP as i32 - MARGIN;
    let spot = |index: usize| {
        let node_x = tile_x * TILE + index % TILE;
        let node_z = tile_z * TILE + index / TILE;
        [origin[0] + node_offset(node_x), origin[1] + node_offset(node_z)]
    };
    land.tiles.get_or_compute(spot(0), || {
        let spots: [_; TILE * TILE] = from_fn(spot);
        bytemuck::cast(land.terrain.samples(spots))
    })
}

/// Returns the slope at a spot. `level` gives the surface level at an x and z offset from the spot.
#[inline]
pub fn slope_of(level: impl Fn(i32, i32) -> f32) -> f32 {
    // Each rise is measured between the neighbours on opposite sides, which are 2 blocks apart.
    let rise = |dx, dz| level(dx, dz) - level(-dx, -dz);
    (square(rise(1, 0)) + square(rise(0, 1))).sqrt() / 2.0
}

/// Returns every spot of a column, and of `margin` blocks around it.
pub fn spots(margin: i32) -> impl Iterator<Item = [i32; 2]> {
    spots_between([-margin; 2], [SIZE + margin - 1; 2])
}

/// Interpolates along one axis, `block` blocks past node 1. `node` returns the node with a given
/// index. The curve is a Catmull-Rom spline, since straight lines would leave facets on hills.
#[inline]
pub fn interpolate<'a>(block: usize, node: impl Fn(usize) -> &'a Fields) -> Fields {
    // Each row holds the weights of four nodes, in 128ths, for one block between the middle two.
    const WEIGHTS: [[f32; 4]; STEP] =
        [[0., 128., 0., 0.], [-9., 111., 29., -3.], [-8., 72., 72., -8.], [-3., 29., 111., -9.]];
    let first = block / STEP;
    let weights = WEIGHTS[block % STEP];
    let nodes = [node(first), node(first + 1), node(first + 2), node(first + 3)];
    from_fn(|field| {
        let term = |i: usize| nodes[i][field] * weights[i];
        (term(0) + term(1) + term(2) + term(3)) / 128.0
    })
}
