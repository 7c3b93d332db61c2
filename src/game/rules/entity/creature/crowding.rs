//! Keeps creatures from standing in each other, or in the player.

use nalgebra_glm::DVec3;

use super::footing::Walker;
use super::state::Creature;
use crate::game::rules::body::Body;
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// Blocks that they like to have between them.
const ELBOW_ROOM: f64 = 0.25;
/// Blocks a second, for each block of overlap, and at most.
const FIRMNESS: f64 = 4.0;
const MAX_SHOVE: f64 = 1.8;

/// The level velocity with which all others press on the one at `index`.
pub fn shove(creatures: &[Creature], index: usize, player: &Body, world: &World) -> DVec3 {
    let own = &creatures[index].gait.body;
    let mut sum = DVec3::zeros();
    let others = creatures.iter().map(|creature| &creature.gait.body).chain([player]);
    for (place, other) in others.enumerate() {
        let (away, apart) = (own.feet - other.feet, (own.width + other.width) / 2.0 + ELBOW_ROOM);
        let is_close = away.x * away.x + away.z * away.z < apart * apart;
        if is_close && place != index && (-own.height..other.height).contains(&away.y) {
            // Two in the very same place part along a line of their own.
            let (sine, cosine) = (index as f64 * 2.4).sin_cos();
            let way = DVec3::new(away.x, 0.0, away.z).try_normalize(1e-3);
            sum += way.unwrap_or(DVec3::new(cosine, 0.0, sine)) * (apart - away.xz().norm());
        }
    }
    let Some(way) = sum.try_normalize(0.05) else { return DVec3::zeros() };
    // Nobody is pressed off a cliff or into the water.
    let ahead = BlockPos::containing(own.feet + way * 0.45 + DVec3::y() * 0.95);
    let is_safe = Walker::new(world, own.height).first_below(ahead, 1).is_some();
    if is_safe || creatures[index].gait.is_afloat {
        way * (sum.norm() * FIRMNESS).min(MAX_SHOVE)
    } else {
        DVec3::zeros()
    }
}
