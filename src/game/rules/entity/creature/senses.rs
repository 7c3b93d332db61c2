//! What a creature can see, what it can reach, and what is dark to it.

use nalgebra_glm::{DVec3, smoothstep};

use crate::game::rules::body::Body;
use crate::game::world::World;
use crate::voxels::block::BlockShape;
use crate::voxels::day_cycle::sun_height;
use crate::voxels::math::{BlockPos, Face, raycast};
use crate::voxels::world::Light;

/// In blocks: within the first it hears a player through anything, and within the second it sees one.
const HEARING: f64 = 6.0;
const SIGHT: f64 = 22.0;
/// Light below this level is dark.
const DIM: f64 = 4.0;
/// Daylight from this level up drives hostile creatures away.
const BRIGHT: f64 = 9.0;
/// Blocks between the points at which a blow's way is tested: less than a pane is thick, with the probe.
const PROBE: f64 = 0.08;

fn head_of(body: &Body) -> DVec3 {
    body.feet + DVec3::y() * body.height * 0.85
}

/// By an opaque cube or a double slab. It sees over or past any other shape.
fn is_sight_blocked(world: &World, pos: BlockPos) -> bool {
    let fills_cell = |shape: BlockShape| shape.is_wall(Face::Top) && shape.is_wall(Face::Bottom);
    world.kind(pos).is_none_or(|kind| {
        world.registry().light_properties(kind.id).stops_light()
            && world.shape(pos).is_some_and(fills_cell)
    })
}

pub fn notices(world: &World, own: &Body, player: &Body) -> bool {
    let way = head_of(player) - head_of(own);
    let distance = way.norm();
    let is_in_sight = || {
        raycast(head_of(own), way / distance, distance)
            .all(|crossing| !is_sight_blocked(world, crossing.block))
    };
    distance < HEARING || distance < SIGHT && is_in_sight()
}

/// Whether a blow would land, if it went `slack` blocks farther than usual. A low creature too
/// strikes from where the player can see it. Whatever stops a body stops a blow, by its own shape.
pub fn can_reach(world: &World, own: &Body, player: &Body, slack: f64) -> bool {
    let way = player.feet - own.feet;
    let gap = way.xz().norm() - (own.width + player.width) / 2.0;
    let is_level = (-player.height..own.height + 0.5).contains(&way.y);
    let is_clear = |from: DVec3| {
        let probes = ((player.centre() - from).norm() / PROBE).ceil();
        (0..probes as u32).all(|index| {
            let point = from.lerp(&player.centre(), f64::from(index) / probes);
            !Body::new(point, PROBE, PROBE).is_stuck(world)
        })
    };
    is_level
        && gap < 1.0 + 0.12 * own.height + slack
        && [head_of(own), own.centre()].into_iter().any(is_clear)
}

/// The level of the sky's light in a cell, at a time of day.
fn daylight(light: Light, time: f64) -> f64 {
    f64::from(light.sun()) * smoothstep(-0.2, 0.15, sun_height(time))
}

pub fn is_dark(light: Light, time: f64) -> bool {
    daylight(light, time).max(light.block().into()) < DIM
}

pub fn is_in_daylight(light: Light, time: f64) -> bool {
    daylight(light, time) >= BRIGHT
}
