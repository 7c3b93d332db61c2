//! Walking up and down what is low enough to need no jump.

use nalgebra_glm::DVec3;

use crate::game::rules::body::Body;
use crate::game::rules::cells::is_wall;
use crate::game::rules::clock::TICK;
use crate::game::world::World;

/// Enough for stairs, a bed and the slopes of a model.
const STEP_HEIGHT: f64 = 0.57;
/// A step needs this much room on top, or else any leaning wall could be walked up.
const TREAD: f64 = 0.3;

/// Takes a tick's move from `start` again, over whatever low thing `stopped` it going `way`. `None`
/// unless that gets farther.
pub fn a_step_up([start, stopped]: [Body; 2], way: DVec3, world: &World) -> Option<Body> {
    let mut stepped = Body { velocity: DVec3::y() * STEP_HEIGHT / TICK, ..start };
    stepped.travel(world);
    if stepped.moved(way * TREAD).is_stuck(world) {
        return None;
    }
    let lift = stepped.feet.y - start.feet.y;
    stepped.velocity = DVec3::new(start.velocity.x, 0.0, start.velocity.z);
    stepped.travel(world);
    stepped.sweep(world, 1, -lift, |pos| is_wall(world, pos));
    let progress = |body: &Body| (body.feet - start.feet).xz().norm();
    (progress(&stepped) > progress(&stopped) + 1e-6 && stepped.feet.y > start.feet.y + 1e-6)
        .then_some(stepped)
}

/// `body` on whatever is within a step below it.
pub fn a_step_down(mut body: Body, world: &World) -> Option<Body> {
    body.sweep(world, 1, -STEP_HEIGHT, |pos| is_wall(world, pos)).then_some(body)
}

/// Cancels each part of the tick's move that would leave nothing within a step below the feet.
pub fn keep_to_the_edge(body: &mut Body, world: &World) {
    let mut ahead = *body;
    for axis in [0, 2] {
        let mut next = ahead;
        next.sweep(world, axis, body.velocity[axis] * TICK, |pos| is_wall(world, pos));
        if a_step_down(next, world).is_some() {
            ahead = next;
        } else {
            body.velocity[axis] = 0.0;
        }
    }
}
