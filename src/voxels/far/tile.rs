//! The positions of tiles, and the rules for how fine they should be.

use std::ops::Range;

use nalgebra_glm::{DVec2, DVec3, vec3};

use crate::voxels::math::{Aabb, CHUNK_SIZE, Containment, Frustum, WORLD_HEIGHT};

/// The farthest that far terrain can reach, in blocks.
pub const MAX_FAR_DISTANCE: u32 = 65_536;
/// The number of cells along each edge of a tile.
pub const TILE_CELLS: i32 = CHUNK_SIZE as i32;

/// A tile splits in four once the eye is within some number of the tile's widths. A longer render
/// distance suggests a faster machine, so that number is the render distance in blocks divided by
/// this constant, and is then clamped between the next two constants.
const RENDER_DISTANCE_PER_SPLIT_WIDTH: f64 = 144.0;
const MIN_SPLIT_WIDTHS: f64 = 1.35;
const MAX_SPLIT_WIDTHS: f64 = 3.0;
/// Tiles of this level and above are deep in haze, so they need less detail.
const HAZY_LEVEL: u8 = 6;
/// A hazy tile splits only within this share of the usual distance.
const HAZY_SHARE: f64 = 0.7;
/// A tile in a zoomed view splits at this multiple of the usual distance, so it is a level finer.
const ZOOM_FACTOR: f64 = 2.0;
/// A tile that has split stays split up to this multiple of the usual distance, so that walking
/// back and forth rebuilds nothing.
const HYSTERESIS: f64 = 1.12;
/// Within this share of its own radius, near land always covers far land.
const COVERED_SHARE: f64 = 0.7;
/// Tiles are loaded to this multiple of the distance to which they are drawn, plus two chunks.
const LOAD_FACTOR: f64 = 1.02;

/// The position of a tile in the quadtree. Its x and z are counted in tiles of its own level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TilePos {
    /// At level n, a cell is 2ⁿ blocks wide.
    pub level: u8,
    pub x: i32,
    pub z: i32,
}

impl TilePos {
    /// The lowest level, whose cells are 2 blocks wide.
    pub const FINEST: u8 = 1;
    /// The highest level, which is that of the quadtree's roots.
    pub const COARSEST: u8 = 10;
    const COARSEST_BLOCKY: u8 = 2;

    /// Returns the tile of the given level that holds the blocks at `x` and `z`.
    pub fn containing(level: u8, [x, z]: [i32; 2]) -> Self {
        let size = TILE_CELLS << level;
        Self { level, x: x.div_euclid(size), z: z.div_euclid(size) }
    }

    /// Returns whether the tile's cells are drawn as boxes. Wider boxes would look like a city, so
    /// the cells of coarser tiles are the corners of slopes instead.
    pub fn is_blocky(self) -> bool {
        self.level <= Self::COARSEST_BLOCKY
    }

    /// Returns the width of a cell, in blocks.
    pub fn cell_size(self) -> i32 {
        1 << self.level
    }

    /// Returns the width of the tile, in blocks.
    pub fn size(self) -> i32 {
        TILE_CELLS << self.level
    }

    /// Returns the x and z of the tile's lowest corner, in blocks.
    pub fn origin(self) -> [i32; 2] {
        [self.x * self.size(), self.z * self.size()]
    }

    /// Returns the tile's lowest corner, at the bottom of the world.
    pub fn corner(self) -> DVec3 {
        let [x, z] = self.origin();
        vec3(x, 0, z).cast()
    }

    /// Returns the four tiles that this one splits into, with x varying fastest.
    pub fn children(self) -> [Self; 4] {
        let level = self.level - 1;
        [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[step_x, step_z]| Self {
            level,
            x: 2 * self.x + step_x,
            z: 2 * self.z + step_z,
        })
    }

    /// Returns the ranges of columns, along x and z, that the tile and its ring of cells overlap.
    pub fn columns_with_ring(self) -> [Range<i32>; 2] {
        self.origin().map(|origin| {
            let first_block = origin - self.cell_size();
            let last_block = origin + self.size() + self.cell_size() - 1;
            first_block.div_euclid(CHUNK_SIZE as i32)..last_block.div_euclid(CHUNK_SIZE as i32) + 1
        })
    }

    /// Returns the horizontal distance from `eye` to the tile's nearest point.
    pub fn nearest_distance(self, eye: DVec3) -> f64 {
        // `sup` takes the maximum of each coordinate, so a gap is 0 if the eye is within the tile.
        self.offset_to_middle(eye).add_scalar(-self.half_size()).sup(&DVec2::zeros()).norm()
    }

    /// Returns the horizontal distance from `eye` to the tile's farthest point.
    fn farthest_distance(self, eye: DVec3) -> f64 {
        self.offset_to_middle(eye).add_scalar(self.half_size()).norm()
    }

    /// Returns the distances along x and z from `eye` to the middle of the tile.
    fn offset_to_middle(self, eye: DVec3) -> DVec2 {
        (self.corner() - eye).xz().add_scalar(self.half_size()).abs()
    }

    fn half_size(self) -> f64 {
        f64::from(self.size()) / 2.0
    }
}

/// Everything that decides which tiles are wanted. All distances are in blocks.
#[derive(Clone, Debug)]
pub struct FarFocus {
    pub eye: DVec3,
    /// The distance to which far terrain is drawn. A distance of 0 turns it off.
    pub distance: u32,
    /// The render distance of near land.
    pub view_radius: f32,
    /// The distance within which near land is completely loaded.
    pub loaded_radius: f32,
    /// The frustum of a zoomed view, within which tiles are one level finer.
    pub zoom: Option<Frustum>,
}

impl FarFocus {
    pub(super) fn is_near_land_loaded(&self) -> bool {
        self.loaded_radius >= self.view_radius
    }

    /// Returns whether any part of a tile is near enough to be loaded.
    pub fn is_in_range(&self, pos: TilePos) -> bool {
        self.distance > 0 && pos.nearest_distance(self.eye) < self.load_distance()
    }

    /// Lists the tiles of the coarsest level that are in range.
    pub fn roots(&self) -> impl Iterator<Item = TilePos> {
        let root_at_offset = |offset: f64| {
            let x = (self.eye.x + offset) as i32;
            let z = (self.eye.z + offset) as i32;
            TilePos::containing(TilePos::COARSEST, [x, z])
        };
        let first = root_at_offset(-self.load_distance());
        let last = root_at_offset(self.load_distance());
        let row = move |z| (first.x..=last.x).map(move |x| TilePos { x, z, ..first });
        (first.z..=last.z).flat_map(row).filter(|&pos| self.is_in_range(pos))
    }

    /// Returns whether a tile should be replaced by its four children. Set `use_hysteresis` for a
    /// tile that is split already.
    pub fn should_split(&self, pos: TilePos, use_hysteresis: bool) -> bool {
        let hysteresis = if use_hysteresis { HYSTERESIS } else { 1.0 };
        let covered_radius = COVERED_SHARE * f64::from(self.view_radius.min(self.loaded_radius));
        // A tile that is wholly hidden under near land gains nothing from more detail.
        let is_covered = pos.farthest_distance(self.eye) * hysteresis < covered_radius;
        if pos.level == TilePos::FINEST || is_covered {
            return false;
        }
        // This distance is 0 unless the eye is above or below the world.
        let vertical_distance = self.eye.y - self.eye.y.clamp(0.0, WORLD_HEIGHT.into());
        let distance = pos.nearest_distance(self.eye).hypot(vertical_distance);
        distance < self.split_widths(pos) * hysteresis * f64::from(pos.size())
    }

    /// Returns the distance within which a tile splits, in widths of that tile.
    fn split_widths(&self, pos: TilePos) -> f64 {
        let unclamped = f64::from(self.view_radius) / RENDER_DISTANCE_PER_SPLIT_WIDTH;
        let mut widths = unclamped.clamp(MIN_SPLIT_WIDTHS, MAX_SPLIT_WIDTHS);
        if self.is_in_zoomed_view(pos) {
            widths *= ZOOM_FACTOR;
        }
        if pos.level >= HAZY_LEVEL {
            widths *= HAZY_SHARE;
        }
        widths
    }

    fn is_in_zoomed_view(&self, pos: TilePos) -> bool {
        let Some(frustum) = &self.zoom else { return false };
        let min = (pos.corner() - self.eye).cast();
        let bounds = Aabb { min, max: min + vec3(pos.size(), WORLD_HEIGHT, pos.size()).cast() };
        frustum.classify(&bounds) != Containment::Outside
    }

    /// Returns the distance to which tiles are loaded. It is a little more than the distance to
    /// which they are drawn, so that land is ready before it comes into view.
    fn load_distance(&self) -> f64 {
        f64::from(self.distance) * LOAD_FACTOR + 2.0 * CHUNK_SIZE as f64
    }
}
