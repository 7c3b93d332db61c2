//! Bends new land to meet the edge of imported land.

use super::patch::{MARGIN, Patch, SIZE, spots};
use crate::terrain::ImportedLand;
use crate::terrain::curve::{lerp, ramp, square};

/// Blocks over which the edge's heights give way to the generator's.
const REACH: f32 = 110.0;
/// More than real edges can put within reach of a patch; it bounds the work a forged save can cause.
const MAX_POSTS: usize = 8192;

pub fn ease_towards(imported: &ImportedLand, patch: &mut Patch) {
    let posts = posts_in_reach(imported, patch.origin);
    if posts.is_empty() {
        return;
    }
    for (x, z) in spots(MARGIN) {
        // Weights fall so steeply that the block beside the edge copies its neighbour, while far
        // from the edge a long stretch is averaged and its bumps leave no streaks.
        let (mut sum, mut weights, mut nearest) = (0.0, 0.0, square(REACH));
        for &[post_x, post_z, level] in &posts {
            let gap = (square(post_x - x as f32) + square(post_z - z as f32)).max(0.25);
            if gap < square(REACH) {
                let weight = square(1.0 / gap - 1.0 / square(REACH));
                sum += weight * level;
                weights += weight;
                nearest = nearest.min(gap);
            }
        }
        if weights > 0.0 {
            let (ground, distance) = (patch.at_mut(x, z), nearest.sqrt());
            ground.level = lerp(sum / weights, ground.level, ramp(distance, 0.0, REACH));
            ground.is_beside_import = distance < MARGIN as f32;
        }
    }
}

/// The x, z and surface level of each block of the edge that can affect the patch at `origin`.
fn posts_in_reach(imported: &ImportedLand, origin: [i32; 2]) -> Vec<[f32; 3]> {
    let reach = i64::from(REACH as i32 + MARGIN);
    let near = -reach..i64::from(SIZE) + reach;
    let mut posts = Vec::new();
    for edge in &imported.edges {
        let [x, z] = [0, 1].map(|axis| i64::from(edge.start[axis]) - i64::from(origin[axis]));
        for (along, &height) in (0..SIZE.into()).zip(&edge.heights) {
            let (x, z) = if edge.along_x { (x + along, z) } else { (x, z + along) };
            if near.contains(&x) && near.contains(&z) {
                posts.push([x as f32, z as f32, f32::from(height) + 0.5]);
            }
        }
    }
    posts.truncate(MAX_POSTS);
    posts
}
