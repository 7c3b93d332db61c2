//! The senses of a creature: its sight, its hearing, its reach, and its idea of light and dark.

use nalgebra_glm::{DVec3, smoothstep};

use crate::game::rules::body::Body;
use crate::game::world::World;
use crate::voxels::day_cycle::sun_height;
use crate::voxels::math::{BlockPos, Face, raycast};
use crate::voxels::world::Light;

/// Within this distance, a creature hears the player through any wall.
const HEARING_RANGE: f64 = 6.0;
const SIGHT_RANGE: f64 = 22.0;
/// A creature's eyes, and the player's, count as being at this fraction of their height.
const HEAD_HEIGHT_FRACTION: f64 = 0.85;
/// A cell is dark if its level of light is below this value.
const DARKNESS_LEVEL: f64 = 4.0;
/// A cell is in daylight if the sky gives it at least this level of light.
const DAYLIGHT_LEVEL: f64 = 9.0;
/// The path of an attack is tested with a chain of cubes of this size. The chain has no gaps, so it
/// cannot miss something as thin as a pane.
const PROBE_SIZE: f64 = 0.08;

fn head_of(body: &Body) -> DVec3 {
    body.feet + DVec3::y() * body.height * HEAD_HEIGHT_FRACTION
}

/// Returns whether a creature sees or hears the player.
pub fn notices_player(world: &World, creature: &Body, player: &Body) -> bool {
    let distance = (head_of(player) - head_of(creature)).norm();
    distance < HEARING_RANGE
        || (distance < SIGHT_RANGE && has_line_of_sight(world, creature, player))
}

/// Returns whether the line between the heads of two bodies is clear, however long the line is.
pub fn has_line_of_sight(world: &World, viewer: &Body, target: &Body) -> bool {
    let offset = head_of(target) - head_of(viewer);
    let distance = offset.norm();
    let mut cells = raycast(head_of(viewer), offset / distance, distance);
    cells.all(|cell| !blocks_sight(world, cell.block))
}

/// Returns whether the cell at `pos` is not loaded, or holds an opaque cube or a double slab. A
/// creature sees over or past any other shape.
fn blocks_sight(world: &World, pos: BlockPos) -> bool {
    let Some(kind) = world.kind(pos) else { return true };
    let stops_light = world.registry().light_properties(kind.id).stops_light();
    stops_light
        && world.shape(pos).is_some_and(|shape| {
            // Only a shape that fills its cell has both a whole top and a whole bottom.
            shape.has_full_face(Face::Top) && shape.has_full_face(Face::Bottom)
        })
}

/// Returns whether a creature's attack would hit the player, if it carried `extra_reach` farther
/// than usual.
pub fn can_reach(world: &World, creature: &Body, player: &Body, extra_reach: f64) -> bool {
    let offset = player.feet - creature.feet;
    // An attack reaches half a block above the creature's head.
    let is_level = (-player.height..creature.height + 0.5).contains(&offset.y);
    let gap = offset.xz().norm() - (creature.width + player.width) / 2.0;
    // A tall creature reaches a little farther. Even a short creature attacks from a block away,
    // where the player can see it.
    let reach = 1.0 + 0.12 * creature.height + extra_reach;
    let is_clear_from = |start| is_path_clear(world, start, player.centre());
    is_level
        && gap < reach
        && (is_clear_from(head_of(creature)) || is_clear_from(creature.centre()))
}

/// Returns whether an attack can travel from `start` to `end`. Every box that stops a body also
/// stops an attack.
fn is_path_clear(world: &World, start: DVec3, end: DVec3) -> bool {
    let probe_count = ((end - start).norm() / PROBE_SIZE).ceil();
    (0..probe_count as u32).all(|index| {
        let point = start.lerp(&end, f64::from(index) / probe_count);
        !Body::new(point, PROBE_SIZE, PROBE_SIZE).is_stuck(world)
    })
}

/// Returns the level of the sky's light in a cell, dimmed according to the time of day.
fn sky_level(light: Light, time: f64) -> f64 {
    // The sky brightens from a little before sunrise until a little after it.
    let brightness = smoothstep(-0.2, 0.15, sun_height(time));
    f64::from(light.sun()) * brightness
}

pub fn is_dark(light: Light, time: f64) -> bool {
    sky_level(light, time).max(light.block().into()) < DARKNESS_LEVEL
}

pub fn is_in_daylight(light: Light, time: f64) -> bool {
    sky_level(light, time) >= DAYLIGHT_LEVEL
}
