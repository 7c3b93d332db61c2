//! Where tiles are, and how fine they should be.

use std::ops::Range;

use nalgebra_glm::{DVec2, DVec3, vec3};

use crate::voxels::math::{Aabb, CHUNK_SIZE, Containment, Frustum, WORLD_HEIGHT};

/// In blocks.
pub const MAX_FAR_DISTANCE: u32 = 65_536;
/// Along each edge of a tile.
pub const TILE_CELLS: i32 = CHUNK_SIZE as i32;

/// A tile parts in four once the eye is within so many of its own widths. A longer render distance
/// suggests a faster machine, and moves this from the first figure towards the second.
const SPLIT_WIDTHS: [f64; 2] = [1.35, 3.0];
/// The render distance, in blocks, for each of those widths.
const RADIUS_A_WIDTH: f64 = 144.0;
/// From this level up tiles are deep in haze, and part only at this share of that distance.
const HAZY_LEVEL: u8 = 6;
const HAZY_SHARE: f64 = 0.7;
/// A tile that has parted stays so for this much farther, so that pacing about rebuilds nothing.
const HYSTERESIS: f64 = 1.12;
/// Within this share of the radius of near land, far land is never seen.
const COVERED_SHARE: f64 = 0.7;

/// A square of the quadtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TilePos {
    /// Its cells are 2 to this power blocks wide.
    pub level: u8,
    pub x: i32,
    pub z: i32,
}

impl TilePos {
    pub const FINEST: u8 = 1;
    pub const COARSEST: u8 = 10;

    pub fn containing(level: u8, [x, z]: [i32; 2]) -> Self {
        let [x, z] = [x, z].map(|at| at.div_euclid(TILE_CELLS << level));
        Self { level, x, z }
    }

    /// Whether its cells are drawn as boxes. Wider ones would look like a city, so they are the
    /// corners of slopes instead.
    pub fn is_blocky(self) -> bool {
        self.level <= 2
    }

    /// Blocks across a cell.
    pub fn cell_size(self) -> i32 {
        1 << self.level
    }

    /// Blocks across the tile.
    pub fn size(self) -> i32 {
        TILE_CELLS << self.level
    }

    /// The world's x and z at its corner.
    pub fn origin(self) -> [i32; 2] {
        [self.x * self.size(), self.z * self.size()]
    }

    pub fn corner(self) -> DVec3 {
        let [x, z] = self.origin();
        vec3(x, 0, z).cast()
    }

    pub fn children(self) -> [Self; 4] {
        let level = self.level - 1;
        [0, 1, 2, 3].map(|i| Self { level, x: 2 * self.x + i % 2, z: 2 * self.z + i / 2 })
    }

    /// Along x and z, the columns that it and the ring of cells around it overlap.
    pub fn columns_with_ring(self) -> [Range<i32>; 2] {
        self.origin().map(|low| {
            let [first, last] = [low - self.cell_size(), low + self.size() + self.cell_size() - 1];
            first.div_euclid(CHUNK_SIZE as i32)..last.div_euclid(CHUNK_SIZE as i32) + 1
        })
    }

    /// The level distances from `eye` to its nearest and its farthest point.
    pub fn distances_from(self, eye: DVec3) -> [f64; 2] {
        let half = f64::from(self.size()) / 2.0;
        let to_middle = ((self.corner() - eye).xz().add_scalar(half)).abs();
        [to_middle.add_scalar(-half).sup(&DVec2::zeros()).norm(), to_middle.add_scalar(half).norm()]
    }
}

/// All that decides which tiles are wanted. Distances are in blocks.
#[derive(Clone, Debug)]
pub struct FarFocus {
    pub eye: DVec3,
    /// How far the land reaches; 0 for none.
    pub distance: u32,
    /// The render distance, and how much of that is loaded.
    pub view_radius: f32,
    pub loaded_radius: f32,
    /// A narrow view, in which tiles are a level finer.
    pub zoom: Option<Frustum>,
}

impl FarFocus {
    /// Land is loaded a little before it fades in.
    fn reach(&self) -> f64 {
        f64::from(self.distance) * 1.02 + 2.0 * CHUNK_SIZE as f64
    }

    pub fn reaches(&self, pos: TilePos) -> bool {
        self.distance > 0 && pos.distances_from(self.eye)[0] < self.reach()
    }

    /// The coarsest tiles that it reaches.
    pub fn roots(&self) -> impl Iterator<Item = TilePos> {
        let [low, high] = [-self.reach(), self.reach()].map(|by| {
            TilePos::containing(
                TilePos::COARSEST,
                [self.eye.x, self.eye.z].map(|at| (at + by) as i32),
            )
        });
        let row = move |z| (low.x..=high.x).map(move |x| TilePos { x, z, ..low });
        (low.z..=high.z).flat_map(row).filter(|&pos| self.reaches(pos))
    }

    /// Whether `pos` should be in four parts. It `lingers` if it is so already.
    pub fn splits(&self, pos: TilePos, lingers: bool) -> bool {
        let [nearest, farthest] = pos.distances_from(self.eye);
        let slack = if lingers { HYSTERESIS } else { 1.0 };
        let covered = COVERED_SHARE * f64::from(self.view_radius.min(self.loaded_radius));
        if pos.level == TilePos::FINEST || farthest * slack < covered {
            return false;
        }
        let above = self.eye.y - self.eye.y.clamp(0.0, WORLD_HEIGHT.into());
        let widths = f64::from(self.view_radius) / RADIUS_A_WIDTH;
        let widths = widths.clamp(SPLIT_WIDTHS[0], SPLIT_WIDTHS[1]) * self.magnification(pos);
        let widths = if pos.level >= HAZY_LEVEL { widths * HAZY_SHARE } else { widths };
        nearest.hypot(above) < widths * slack * f64::from(pos.size())
    }

    fn magnification(&self, pos: TilePos) -> f64 {
        let min = (pos.corner() - self.eye).cast();
        let bounds = Aabb { min, max: min + vec3(pos.size(), WORLD_HEIGHT, pos.size()).cast() };
        let sees = |frustum: &Frustum| frustum.classify(&bounds) != Containment::Outside;
        if self.zoom.as_ref().is_some_and(sees) { 2.0 } else { 1.0 }
    }
}
