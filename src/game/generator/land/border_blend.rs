//! Bends new land to meet the edge of imported land.

use super::patch::{Ground, MARGIN, Patch, SIZE, spots};
use crate::game::generator::ImportedLand;
use crate::game::generator::curve::{lerp, ramp, square};
use crate::game::generator::palette::Palette;

/// Blocks over which the edge's heights give way to the generator's.
const REACH: f32 = 110.0;
/// More than real edges can put within reach of a patch; it bounds the work a forged save can cause.
const MAX_POSTS: usize = 8192;
/// Blocks over which the edge's snow and sand peter out.
const DRIFT: f32 = 44.0;

/// One block of the edge, placed relative to a patch.
pub struct Post {
    x: f32,
    z: f32,
    /// Its surface level, then 1 or 0 for whether it is snow, and whether it is sand.
    traits: [f32; 3],
}

pub fn blend_towards(imported: &ImportedLand, ids: &Palette, patch: &mut Patch) {
    let posts = posts_in_reach(imported, ids, patch.origin);
    if posts.is_empty() {
        return;
    }
    for (x, z) in spots(MARGIN) {
        blend_spot(&posts, ids, [x, z], patch.at_mut(x, z));
    }
}

/// The spot is counted from the same origin as the posts.
pub fn blend_spot(posts: &[Post], ids: &Palette, [x, z]: [i32; 2], ground: &mut Ground) {
    // Weights fall so steeply that the block beside the edge copies its neighbour, while far
    // from the edge a long stretch is averaged and its bumps leave no streaks.
    let mut sums = [0.0; 3];
    let mut weights = 0.0;
    let mut nearest = square(REACH);
    for post in posts {
        let gap = (square(post.x - x as f32) + square(post.z - z as f32)).max(0.25);
        if gap < square(REACH) {
            let weight = square(1.0 / gap - 1.0 / square(REACH));
            sums = std::array::from_fn(|i| sums[i] + weight * post.traits[i]);
            weights += weight;
            nearest = nearest.min(gap);
        }
    }
    if weights > 0.0 {
        let distance = nearest.sqrt();
        let [level, snow, sand] = sums.map(|sum| sum / weights);
        ground.level = lerp(level, ground.level, ramp(distance, 0.0, REACH));
        ground.is_beside_import = distance < MARGIN as f32;
        let needed = 0.5 + 0.2 * ground.site.mottle + 0.2 * ground.site.bloom;
        let (share, id) = if snow > sand { (snow, ids.snow) } else { (sand, ids.sand) };
        ground.drift = (share * ramp(distance, DRIFT, 0.0) > needed).then_some(id);
    }
}

/// The blocks of the edge that can affect the patch at `origin`.
pub fn posts_in_reach(imported: &ImportedLand, ids: &Palette, origin: [i32; 2]) -> Vec<Post> {
    let reach = i64::from(REACH as i32 + MARGIN);
    let near = -reach..i64::from(SIZE) + reach;
    let mut posts = Vec::new();
    for edge in &imported.edges {
        let [x, z] = [0, 1].map(|axis| i64::from(edge.start[axis]) - i64::from(origin[axis]));
        if x.abs().max(z.abs()) > near.end + i64::from(SIZE) {
            continue;
        }
        for (along, (&height, &top)) in (0..SIZE.into()).zip(edge.heights.iter().zip(&edge.tops)) {
            let (x, z) = if edge.along_x { (x + along, z) } else { (x, z + along) };
            if near.contains(&x) && near.contains(&z) {
                let is = |id| f32::from(top == id);
                let traits = [f32::from(height) + 0.5, is(ids.snow), is(ids.sand)];
                posts.push(Post { x: x as f32, z: z as f32, traits });
            }
        }
    }
    posts.truncate(MAX_POSTS);
    posts
}
