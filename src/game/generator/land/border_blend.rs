//! Blends generated land into the edge of imported land, which is land that another program made.

use super::heightmap::{Ground, Heightmap, MARGIN, SIZE, spots};
use crate::game::generator::ImportedLand;
use crate::game::generator::curve::{lerp, ramp, square};
use crate::game::generator::palette::Palette;

/// Over this many blocks, heights change from those of the edge to the generator's own.
const REACH: f32 = 110.0;
/// Real edges never put this many blocks within reach of a column. The limit bounds the work that a
/// forged save can cause.
const MAX_EDGE_BLOCKS: usize = 8192;
/// Over this many blocks, the snow and sand of the edge fade out.
const COVER_REACH: f32 = 44.0;

/// One block of the edge. Its position counts from the corner of the column that is being blended.
pub struct EdgeBlock {
    x: f32,
    z: f32,
    /// The height of the surface.
    level: f32,
    /// This value is 1 if the block is snow, and otherwise 0.
    snow: f32,
    /// This value is 1 if the block is sand, and otherwise 0.
    sand: f32,
}

pub fn blend_towards(imported: &ImportedLand, ids: &Palette, heightmap: &mut Heightmap) {
    let edge_blocks = edge_blocks_in_reach(imported, ids, heightmap.origin);
    if edge_blocks.is_empty() {
        return;
    }
    for [x, z] in spots(MARGIN) {
        blend_spot(&edge_blocks, ids, [x, z], heightmap.at_mut(x, z));
    }
}

/// Blends the ground at one spot, which counts from the same corner as the edge blocks.
pub fn blend_spot(edge_blocks: &[EdgeBlock], ids: &Palette, [x, z]: [i32; 2], ground: &mut Ground) {
    // The spot takes a weighted average of the edge. Weights fall steeply with distance, so a spot
    // beside the edge copies its neighbour. Far from the edge a long stretch is averaged, and its
    // bumps leave no streaks.
    let mut level_sum = 0.0;
    let mut snow_sum = 0.0;
    let mut sand_sum = 0.0;
    let mut total_weight = 0.0;
    let mut nearest_squared = square(REACH);
    for block in edge_blocks {
        // The lower limit keeps the weight finite for a spot that lies on the edge itself.
        let distance_squared = (square(block.x - x as f32) + square(block.z - z as f32)).max(0.25);
        if distance_squared < square(REACH) {
            // Subtracting the second term makes the weight fade to exactly 0 at `REACH`.
            let weight = square(1.0 / distance_squared - 1.0 / square(REACH));
            level_sum += weight * block.level;
            snow_sum += weight * block.snow;
            sand_sum += weight * block.sand;
            total_weight += weight;
            nearest_squared = nearest_squared.min(distance_squared);
        }
    }
    if total_weight > 0.0 {
        let distance = nearest_squared.sqrt();
        ground.level = lerp(level_sum / total_weight, ground.level, ramp(distance, 0.0, REACH));
        ground.is_beside_import = distance < MARGIN as f32;

        // Snow or sand continues from the edge and fades with distance. Noise frays its outline.
        let snow = snow_sum / total_weight;
        let sand = sand_sum / total_weight;
        let cover = if snow > sand { ids.snow } else { ids.sand };
        let strength = snow.max(sand) * ramp(distance, COVER_REACH, 0.0);
        let threshold = 0.5 + 0.2 * ground.sample.fine_noise + 0.2 * ground.sample.flower_noise;
        ground.border_cover = (strength > threshold).then_some(cover);
    }
}

/// Returns the blocks of the edge that can affect the column at `origin`, or its margin.
pub fn edge_blocks_in_reach(
    imported: &ImportedLand,
    ids: &Palette,
    origin: [i32; 2],
) -> Vec<EdgeBlock> {
    let reach = i64::from(REACH as i32 + MARGIN);
    let near = -reach..i64::from(SIZE) + reach;
    let mut edge_blocks = Vec::new();
    for edge in &imported.edges {
        let start_x = i64::from(edge.start[0]) - i64::from(origin[0]);
        let start_z = i64::from(edge.start[1]) - i64::from(origin[1]);
        // An edge is `SIZE` blocks long, so one that starts this far away is wholly out of reach.
        if start_x.abs().max(start_z.abs()) > near.end + i64::from(SIZE) {
            continue;
        }
        let surface = edge.heights.iter().zip(&edge.tops);
        for (along, (&height, &top)) in (0..SIZE.into()).zip(surface) {
            let [x, z] =
                if edge.along_x { [start_x + along, start_z] } else { [start_x, start_z + along] };
            if near.contains(&x) && near.contains(&z) {
                edge_blocks.push(EdgeBlock {
                    x: x as f32,
                    z: z as f32,
                    level: f32::from(height) + 0.5,
                    snow: f32::from(top == ids.snow),
                    sand: f32::from(top == ids.sand),
                });
            }
        }
    }
    edge_blocks.truncate(MAX_EDGE_BLOCKS);
    edge_blocks
}
