//! Keeps creatures from standing in each other, or in the player.

use nalgebra_glm::DVec3;

use super::navigation::{Navigator, standing_cell};
use super::state::Creature;
use crate::game::rules::body::Body;
use crate::game::rules::physics::horizontal;
use crate::game::world::World;

/// The gap that creatures try to keep between their boxes.
const PERSONAL_SPACE: f64 = 0.25;
/// The speed of a push for each block of overlap.
const PUSH_STIFFNESS: f64 = 4.0;
const MAX_PUSH_SPEED: f64 = 1.8;
/// A total overlap of at most this distance causes no push.
const MIN_OVERLAP: f64 = 0.05;
/// The ground is checked this far ahead of a creature that is being pushed.
const LOOK_AHEAD: f64 = 0.45;
/// The golden angle in radians. Its multiples are spread evenly round the circle.
const GOLDEN_ANGLE: f64 = 2.4;

/// Returns the horizontal velocity with which the player and the other creatures push the creature
/// at `index`.
pub fn push_velocity(creatures: &[Creature], index: usize, player: &Body, world: &World) -> DVec3 {
    let creature = &creatures[index];
    let own = creature.body();
    let mut total_overlap = DVec3::zeros();
    let bodies = creatures.iter().map(Creature::body).chain([player]);
    for (other_index, other) in bodies.enumerate() {
        if other_index != index
            && let Some(overlap) = overlap(own, other, index)
        {
            total_overlap += overlap;
        }
    }
    let Some(direction) = total_overlap.try_normalize(MIN_OVERLAP) else { return DVec3::zeros() };

    // A creature on land is never pushed off a cliff or into the water.
    let cell_ahead = standing_cell(own.feet + direction * LOOK_AHEAD);
    let max_drop = 1;
    let ground_ahead = Navigator::new(world, own.height).standing_room_below(cell_ahead, max_drop);
    if ground_ahead.is_none() && !creature.locomotion.is_floating {
        return DVec3::zeros();
    }
    direction * (total_overlap.norm() * PUSH_STIFFNESS).min(MAX_PUSH_SPEED)
}

/// Returns the horizontal move that would take `own` clear of `other`, or `None` if it is clear.
fn overlap(own: &Body, other: &Body, own_index: usize) -> Option<DVec3> {
    let away = own.feet - other.feet;
    let wanted_distance = (own.width + other.width) / 2.0 + PERSONAL_SPACE;
    let is_close = away.x * away.x + away.z * away.z < wanted_distance * wanted_distance;
    // Two bodies are level if their ranges of height overlap.
    let is_level = (-own.height..other.height).contains(&away.y);
    if !is_close || !is_level {
        return None;
    }
    // Creatures in the very same place each leave in a direction that depends on their index.
    let (sine, cosine) = (own_index as f64 * GOLDEN_ANGLE).sin_cos();
    let fallback = DVec3::new(cosine, 0.0, sine);
    let direction = horizontal(away).try_normalize(1e-3).unwrap_or(fallback);
    Some(direction * (wanted_distance - away.xz().norm()))
}
