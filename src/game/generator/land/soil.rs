//! Chooses the blocks that the ground is made of, and fills a column with them.

use std::hint::select_unpredictable;

use super::definition::Land;
use super::heightmap::{Ground, Heightmap};
use crate::game::generator::block_buffer::BlockBuffer;
use crate::game::generator::palette::{AIR, Palette};
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};
use crate::voxels::world::Row;

/// Slopes steeper than this hold no soil.
const CLIFF_SLOPE: f32 = 1.45;

/// The layers above the stone at one spot.
#[derive(Clone, Copy)]
pub struct Soil {
    pub top: u8,
    under: u8,
    /// The number of `under` blocks between `top` and the stone.
    depth: i32,
}

impl Soil {
    /// Makes soil that is the same block all the way down to the stone.
    fn uniform(id: u8, depth: i32) -> Self {
        Self { top: id, under: id, depth }
    }

    /// Returns the block that most of a cliff here is made of.
    pub fn cliff(&self, ids: &Palette) -> u8 {
        if self.depth > 0 { self.under } else { ids.stone }
    }
}

pub fn at(land: &Land, heightmap: &Heightmap, x: i32, z: i32) -> Soil {
    choose(land, heightmap.at(x, z), heightmap.slope(x, z))
}

#[inline]
pub fn choose(land: &Land, ground: &Ground, slope: f32) -> Soil {
    let ids = &land.palette;
    let sample = &ground.sample;
    let altitude = ground.level - land.sea_level as f32;
    let is_steep = slope > CLIFF_SLOPE + 0.2 * sample.fine_noise;
    let bare_stone = Soil::uniform(ids.stone, 0);

    // Sand from imported land carries on under water, but snow stops at the shore.
    if let Some(cover) = ground.border_cover
        && (cover == ids.sand || altitude > 1.0)
    {
        return Soil::uniform(cover, 2);
    }
    if altitude < 0.0 {
        let is_deep = altitude < -9.0 + 7.0 * sample.flower_noise + 2.0 * sample.fine_noise;
        return if is_deep { Soil::uniform(ids.gravel, 1) } else { Soil::uniform(ids.sand, 2) };
    }
    if sample.is_desert() {
        let top = if slope > 1.0 { ids.sandstone } else { ids.sand };
        return Soil { top, under: ids.sandstone, depth: 14 };
    }
    let beach_top = 1.9 + 0.9 * sample.flower_noise.max(-0.9);
    if altitude < beach_top && !is_steep {
        let is_cold = sample.temperature < -0.55;
        return Soil::uniform(if is_cold { ids.gravel } else { ids.sand }, 2);
    }
    if altitude > sample.tree_line() {
        // Snow clings to steeper slopes the higher they are.
        let holds_snow =
            altitude > sample.snow_line() && slope < altitude / 38.0 + 0.3 * sample.fine_noise;
        return if holds_snow { Soil::uniform(ids.snow, 2) } else { bare_stone };
    }
    if is_steep {
        return bare_stone;
    }
    let top = if altitude > sample.snow_line() { ids.snowy_grass } else { ids.grass };
    // On a slope, stone shows under the grass instead of a bank of dirt.
    let depth = if slope > 0.95 { 0 } else { 3 };
    Soil { top, under: ids.dirt, depth }
}

const _: () = assert!(WORLD_HEIGHT <= 256, "`lay` keeps heights in bytes");

/// Fills the column with bedrock, stone, soil and sea.
pub fn lay(land: &Land, heightmap: &Heightmap, buffer: &mut BlockBuffer) {
    let ids = &land.palette;
    let sea_level = land.sea_level as u8;
    for z in 0..CHUNK_SIZE {
        // Each property has its own array, so that a whole row can be chosen with vector compares.
        let mut heights: Row = [0; CHUNK_SIZE];
        let mut stone_heights: Row = [0; CHUNK_SIZE];
        let mut tops: Row = [0; CHUNK_SIZE];
        let mut unders: Row = [0; CHUNK_SIZE];
        for x in 0..CHUNK_SIZE {
            let soil = at(land, heightmap, x as i32, z as i32);
            let height = heightmap.at(x as i32, z as i32).height();
            heights[x] = height as u8;
            stone_heights[x] = (height - 1 - soil.depth).max(0) as u8;
            tops[x] = soil.top;
            unders[x] = soil.under;
        }
        let solid_stone_top = stone_heights.into_iter().min().unwrap_or(0);
        let highest = heights.into_iter().fold(sea_level, u8::max);

        buffer.row_mut(0, z).fill(ids.bedrock);
        for y in 1..=solid_stone_top {
            buffer.row_mut(y.into(), z).fill(ids.stone);
        }
        for y in solid_stone_top + 1..=highest {
            let above = if y <= sea_level { ids.water } else { AIR };
            let mut row = [0; CHUNK_SIZE];
            // `select_unpredictable` is an `if` that compiles without a branch.
            for (x, cell) in row.iter_mut().enumerate() {
                let buried = select_unpredictable(y <= stone_heights[x], ids.stone, unders[x]);
                let exposed = select_unpredictable(y == heights[x], tops[x], above);
                *cell = select_unpredictable(y < heights[x], buried, exposed);
            }
            *buffer.row_mut(y.into(), z) = row;
        }
    }
}
