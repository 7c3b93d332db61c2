//! What the ground is made of.

use std::hint::select_unpredictable;

use super::definition::Land;
use super::patch::{Ground, Patch};
use crate::game::generator::block_buffer::BlockBuffer;
use crate::game::generator::palette::{AIR, Palette};
use crate::voxels::math::CHUNK_SIZE;
use crate::voxels::world::Row;

/// Slopes steeper than this hold no soil.
const CLIFF: f32 = 1.45;

/// The layers above the stone at one spot.
#[derive(Clone, Copy)]
pub struct Soil {
    pub top: u8,
    under: u8,
    /// Blocks of `under`.
    depth: i32,
}

impl Soil {
    /// What most of a cliff here is made of.
    pub fn cliff(&self, ids: &Palette) -> u8 {
        if self.depth > 0 { self.under } else { ids.stone }
    }
}

pub fn at(land: &Land, patch: &Patch, x: i32, z: i32) -> Soil {
    on(land, patch.at(x, z), patch.slope(x, z))
}

#[inline]
pub fn on(land: &Land, ground: &Ground, slope: f32) -> Soil {
    let ids = &land.palette;
    let site = &ground.site;
    let altitude = ground.level - land.sea_level as f32;
    let is_steep = slope > CLIFF + 0.2 * site.mottle;
    let (top, under, depth) = if let Some(drift) =
        ground.drift.filter(|&id| id == ids.sand || altitude > 1.0)
    {
        (drift, drift, 2)
    } else if altitude < 0.0 {
        let is_stony = altitude < -9.0 + 7.0 * site.bloom + 2.0 * site.mottle;
        if is_stony { (ids.gravel, ids.gravel, 1) } else { (ids.sand, ids.sand, 2) }
    } else if site.is_desert() {
        (if slope > 1.0 { ids.sandstone } else { ids.sand }, ids.sandstone, 14)
    } else if altitude < 1.9 + 0.9 * site.bloom.max(-0.9) && !is_steep {
        if site.warmth < -0.55 { (ids.gravel, ids.gravel, 2) } else { (ids.sand, ids.sand, 2) }
    } else if altitude > site.tree_line() {
        let holds_snow = altitude > site.snow_line() && slope < altitude / 38.0 + 0.3 * site.mottle;
        if holds_snow { (ids.snow, ids.snow, 2) } else { (ids.stone, ids.stone, 0) }
    } else if is_steep {
        (ids.stone, ids.stone, 0)
    } else {
        let top = if altitude > site.snow_line() { ids.snowy_grass } else { ids.grass };
        // On a slope, stone shows under the turf instead of a bank of dirt.
        (top, ids.dirt, if slope > 0.95 { 0 } else { 3 })
    };
    Soil { top, under, depth }
}

/// Fills the column with bedrock, stone, soil and sea.
pub fn lay(land: &Land, patch: &Patch, buffer: &mut BlockBuffer) {
    let ids = &land.palette;
    let sea_level = land.sea_level as u8;
    for z in 0..CHUNK_SIZE {
        // One array for each property, so that a whole row is chosen by vector compares.
        let [mut heights, mut stone_heights, mut tops, mut unders]: [Row; 4] = [[0; CHUNK_SIZE]; 4];
        for x in 0..CHUNK_SIZE {
            let soil = at(land, patch, x as i32, z as i32);
            let height = patch.at(x as i32, z as i32).height();
            heights[x] = height as u8;
            stone_heights[x] = (height - 1 - soil.depth).max(0) as u8;
            tops[x] = soil.top;
            unders[x] = soil.under;
        }
        let all_stone = stone_heights.into_iter().min().unwrap_or(0);
        let highest = heights.into_iter().fold(sea_level, u8::max);

        buffer.row_mut(0, z).fill(ids.bedrock);
        for y in 1..=all_stone {
            buffer.row_mut(y.into(), z).fill(ids.stone);
        }
        for y in all_stone + 1..=highest {
            let above = if y <= sea_level { ids.water } else { AIR };
            let mut row = [0; CHUNK_SIZE];
            for (x, cell) in row.iter_mut().enumerate() {
                let buried = select_unpredictable(y <= stone_heights[x], ids.stone, unders[x]);
                let exposed = select_unpredictable(y == heights[x], tops[x], above);
                *cell = select_unpredictable(y < heights[x], buried, exposed);
            }
            *buffer.row_mut(y.into(), z) = row;
        }
    }
}
