//! Lets the player walk up and down ledges that are too low to need a jump.

use nalgebra_glm::DVec3;

use crate::game::rules::body::Body;
use crate::game::rules::clock::TICK_SECONDS;
use crate::game::rules::physics::{HORIZONTAL_AXES, Y_AXIS, horizontal};
use crate::game::world::World;

/// The highest ledge that counts as a step. It allows for stairs, a bed and the slopes of a model.
const STEP_HEIGHT: f64 = 0.57;
/// A step needs this much room on top. Otherwise the player could walk up any leaning wall.
const MIN_STEP_DEPTH: f64 = 0.3;
/// A gain of less than this distance is only a rounding error.
const EPSILON: f64 = 1e-6;

/// Repeats a tick's move, this time over the low obstacle that stopped it.
///
/// The move began at `start`, and ended at `stopped` because something was in the way along the
/// unit vector `direction`. Returns the body on top of the obstacle, or `None` if stepping up takes
/// it no farther.
pub fn step_up(start: Body, stopped: Body, direction: DVec3, world: &World) -> Option<Body> {
    // The body moves up, then forwards, and then back down.
    let mut stepped = Body { velocity: DVec3::y() * STEP_HEIGHT / TICK_SECONDS, ..start };
    stepped.move_and_collide(world);
    if stepped.moved(direction * MIN_STEP_DEPTH).is_stuck(world) {
        return None;
    }
    let lift = stepped.feet.y - start.feet.y;
    stepped.velocity = horizontal(start.velocity);
    stepped.move_and_collide(world);
    stepped.sweep(world, Y_AXIS, -lift);

    let distance_from_start = |body: Body| (body.feet - start.feet).xz().norm();
    let is_farther = distance_from_start(stepped) > distance_from_start(stopped) + EPSILON;
    let is_higher = stepped.feet.y > start.feet.y + EPSILON;
    (is_farther && is_higher).then_some(stepped)
}

/// Returns `body` lowered onto the ground, or `None` if there is no ground within a step below it.
pub fn step_down(mut body: Body, world: &World) -> Option<Body> {
    let has_landed = body.sweep(world, Y_AXIS, -STEP_HEIGHT);
    has_landed.then_some(body)
}

/// Cancels the velocity along each horizontal axis on which this tick's move would leave no ground
/// within a step below the feet.
pub fn stop_at_ledge(body: &mut Body, world: &World) {
    let mut safe = *body;
    for axis in HORIZONTAL_AXES {
        let mut moved = safe;
        moved.sweep(world, axis, body.velocity[axis] * TICK_SECONDS);
        if step_down(moved, world).is_some() {
            safe = moved;
        } else {
            body.velocity[axis] = 0.0;
        }
    }
}
