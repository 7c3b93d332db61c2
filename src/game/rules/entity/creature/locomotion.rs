//! Moves a creature's body along its route, by walking, jumping, floating and falling.

use std::ops::Range;

use nalgebra_glm::DVec3;

use super::navigation::{Navigator, PathNode, SAFE_DROP, standing_cell};
use super::pathfinding::Route;
use crate::game::rules::body::Body;
use crate::game::rules::cells::{floor_centre, is_liquid};
use crate::game::rules::clock::TICK_SECONDS;
use crate::game::rules::physics::{eased_speed, horizontal, jump_speed, speed_after_falling};
use crate::game::world::World;
use crate::voxels::math::{BlockPos, Face};

// These ease rates set how quickly a creature's velocity follows its intention.
const WALK_EASE_RATE: f64 = 14.0;
const STAGGERED_EASE_RATE: f64 = 2.5;
const BUOYANCY_EASE_RATE: f64 = 6.0;

/// The speed at which a creature under water rises.
const SURFACING_SPEED: f64 = 2.5;
/// A floating creature's vertical speed is this many times its distance from its resting height.
const FLOAT_STIFFNESS: f64 = 3.0;
/// A swimming creature keeps this fraction of its speed.
const SWIM_SPEED_FACTOR: f64 = 0.55;

/// A creature has reached a cell once it is within this horizontal distance of the cell's centre.
const ARRIVAL_DISTANCE: f64 = 0.3;
/// A creature has reached a cell only if the cell's floor is within these heights above its feet.
const ARRIVAL_RISE: Range<f64> = -1.3..0.95;
/// A creature's speed is at most this many times its distance from the next cell. It therefore
/// slows down above a drop, instead of overshooting.
const MAX_APPROACH_RATE: f64 = 8.0;
/// A creature gives up its route if it could have walked this far without reaching the next cell.
const GIVE_UP_DISTANCE: f64 = 5.0;

/// A creature that bumps into something jumps only if its next cell is higher than this.
const MIN_JUMP_RISE: f64 = 0.05;
/// A creature jumps for a ledge that is higher than this, without waiting to bump into it.
const LEDGE_HEIGHT: f64 = 0.6;
/// That jump starts at this horizontal distance from the centre of the ledge's cell.
const TAKE_OFF_DISTANCE: f64 = 1.15;
/// A creature does not try to jump this high.
const MAX_JUMP_HEIGHT: f64 = 1.95;
/// A jump goes this much higher than its ledge.
const JUMP_CLEARANCE: f64 = 0.3;

/// A creature's body, and its progress along a route.
#[derive(Clone, Copy, Debug)]
pub struct Locomotion {
    /// The body's `last_feet` are those before the latest step, which may be several ticks long.
    pub body: Body,
    pub route: Route,
    /// The horizontal velocity with which other bodies push this one aside.
    pub push_velocity: DVec3,
    pub is_floating: bool,
    on_ground: bool,
    /// This flag is set if the body ran into a wall in the latest step.
    hit_wall: bool,
    /// The greatest height of the feet since they were last on the ground or in liquid.
    fall_start_height: f64,
    /// The distance that the creature has tried to walk since it last reached a cell of its route.
    attempted_distance: f64,
}

impl Locomotion {
    pub fn new(body: Body) -> Self {
        Self {
            body,
            route: Route::default(),
            push_velocity: DVec3::zeros(),
            is_floating: false,
            on_ground: false,
            hit_wall: false,
            fall_start_height: body.feet.y,
            attempted_distance: 0.0,
        }
    }

    /// Returns the node at which a route would start, or `None` while the creature is in the air.
    pub fn current_node(&self, navigator: Navigator) -> Option<PathNode> {
        if self.is_floating {
            return Some(PathNode::in_liquid(cell_at_feet(&self.body)));
        }
        if !self.on_ground {
            return None;
        }
        // A creature at the edge of a ledge may have ground under only one of its corners.
        let Body { feet, width, .. } = self.body;
        let centre_and_corners = [[0.0, 0.0], [0.5, 0.5], [0.5, -0.5], [-0.5, 0.5], [-0.5, -0.5]];
        let supported_cell = centre_and_corners
            .into_iter()
            .map(|[x, z]| standing_cell(feet + DVec3::new(x * width, 0.0, z * width)))
            .find(|&cell| navigator.can_stand(cell));
        Some(PathNode::on_ground(supported_cell.unwrap_or(standing_cell(feet))))
    }

    /// Returns whether a step would change nothing, unless the blocks around the body have changed.
    pub fn is_at_rest(&self) -> bool {
        self.on_ground
            && self.route.next_cell().is_none()
            && self.push_velocity == DVec3::zeros()
            && self.body.velocity == DVec3::zeros()
    }

    pub fn knock_back(&mut self, velocity: DVec3) {
        self.body.velocity = velocity;
        self.on_ground = false;
        self.stop();
    }

    /// Drops the route and any push. The body then slows to a halt.
    pub fn stop(&mut self) {
        self.drop_route();
        self.push_velocity = DVec3::zeros();
    }

    fn drop_route(&mut self) {
        self.route.clear();
        self.attempted_distance = 0.0;
    }

    /// Follows the route at up to `speed` for `seconds`. If a fall ends in that time, returns the
    /// distance by which the fall exceeded the safe height, and otherwise returns 0.
    pub fn walk(&mut self, world: &World, speed: f64, seconds: f64) -> f64 {
        let target_velocity = self.push_velocity + self.follow_route(speed, seconds);
        self.move_body(world, target_velocity, WALK_EASE_RATE, seconds);
        self.track_fall()
    }

    /// Slides for `seconds` without steering, as after a hit. The result is that of [`Self::walk`].
    pub fn stagger(&mut self, world: &World, seconds: f64) -> f64 {
        self.move_body(world, self.push_velocity, STAGGERED_EASE_RATE, seconds);
        self.track_fall()
    }

    /// Eases the horizontal velocity towards `target`, applies gravity or buoyancy, and moves.
    fn move_body(&mut self, world: &World, target: DVec3, ease_rate: f64, seconds: f64) {
        let old = self.body.velocity;
        // A creature that rises faster than it would float is leaping onto the bank.
        let is_leaping = old.y > SURFACING_SPEED;
        let floating_speed = if is_leaping { None } else { self.floating_speed(world) };
        let vertical_speed = match floating_speed {
            Some(speed) => eased_speed(old.y, speed, BUOYANCY_EASE_RATE, seconds),
            None => speed_after_falling(old.y, seconds),
        };
        let mut velocity = DVec3::new(
            eased_speed(old.x, target.x, ease_rate, seconds),
            vertical_speed,
            eased_speed(old.z, target.z, ease_rate, seconds),
        );

        // The move uses the mean vertical speed, so that a jump is as high with long steps as with
        // short ones. A body moves for one tick at a time, so the velocity is scaled to the step.
        let mean_velocity = DVec3::new(velocity.x, (old.y + velocity.y) / 2.0, velocity.z);
        self.body.velocity = mean_velocity * (seconds / TICK_SECONDS);
        let lost_velocity = self.body.move_and_collide(world);
        for axis in 0..3 {
            if lost_velocity[axis] != 0.0 {
                velocity[axis] = 0.0;
            }
        }
        self.body.velocity = velocity;
        // The body is on the ground if a collision has stopped its downward motion.
        self.on_ground = lost_velocity.y < 0.0;
        self.hit_wall = lost_velocity.x != 0.0 || lost_velocity.z != 0.0;
        self.is_floating = floating_speed.is_some();
    }

    /// Returns by how much a fall that has just ended on dry ground exceeded the safe height.
    fn track_fall(&mut self) -> f64 {
        let height = self.body.feet.y;
        let has_landed = self.on_ground && !self.is_floating;
        let fall_height = if has_landed { self.fall_start_height - height } else { 0.0 };
        if has_landed || self.is_floating || height > self.fall_start_height {
            self.fall_start_height = height;
        }
        (fall_height - f64::from(SAFE_DROP)).max(0.0)
    }

    /// Returns the horizontal velocity that leads along the route, and starts a jump if one is
    /// needed.
    fn follow_route(&mut self, speed: f64, seconds: f64) -> DVec3 {
        let speed = if self.is_floating { speed * SWIM_SPEED_FACTOR } else { speed };
        self.attempted_distance += speed * seconds;
        while self.attempted_distance < GIVE_UP_DISTANCE
            && let Some(next_cell) = self.route.next_cell()
        {
            let offset = floor_centre(next_cell) - self.body.feet;
            let distance = offset.xz().norm();
            let has_arrived = distance < ARRIVAL_DISTANCE && ARRIVAL_RISE.contains(&offset.y);
            if !has_arrived {
                self.jump_if_needed(offset.y, distance);
                return horizontal(offset) * (speed / distance).min(MAX_APPROACH_RATE);
            }
            self.route.advance();
            self.attempted_distance = 0.0;
        }
        self.drop_route();
        DVec3::zeros()
    }

    /// Jumps if the next cell, which is `rise` higher and `distance` away, cannot be walked into.
    fn jump_if_needed(&mut self, rise: f64, distance: f64) {
        let has_bumped_into_step = self.hit_wall && rise > MIN_JUMP_RISE;
        let is_near_ledge = rise > LEDGE_HEIGHT && distance < TAKE_OFF_DISTANCE;
        let can_jump = (self.on_ground || self.is_floating) && rise < MAX_JUMP_HEIGHT;
        if can_jump && (has_bumped_into_step || is_near_ledge) {
            self.body.velocity.y = jump_speed(rise + JUMP_CLEARANCE);
        }
    }

    /// Returns the vertical speed that brings the creature to float at the surface, or `None` if
    /// its feet are not in liquid.
    fn floating_speed(&self, world: &World) -> Option<f64> {
        let cell = cell_at_feet(&self.body);
        if !is_liquid(world, cell) {
            return None;
        }
        if is_liquid(world, cell.neighbour(Face::Top)) {
            return Some(SURFACING_SPEED);
        }
        // A creature floats with a little under half of its height below the surface.
        let surface = f64::from(cell.y + 1);
        // The limits, which are in blocks, apply to very short and very tall creatures.
        let submerged_height = (0.45 * self.body.height).clamp(0.2, 0.85);
        let height_error = surface - submerged_height - self.body.feet.y;
        Some(height_error * FLOAT_STIFFNESS)
    }

    /// Frees a creature that has been built over. It loses its route, and does not count as having
    /// fallen.
    pub fn escape_if_stuck(&mut self, world: &World) {
        let was_stuck = self.body.escape_if_stuck(world, escape_places);
        if was_stuck {
            self.body.last_feet = self.body.feet;
            *self = Self::new(self.body);
        }
    }
}

/// Returns the cell that the feet are in. The lookup is slightly above the feet, so that rounding
/// cannot pick the floor instead.
fn cell_at_feet(body: &Body) -> BlockPos {
    body.cell_above_feet(0.05)
}

/// Returns the places to which a stuck creature may move, nearest first. They are the floors of its
/// own cell, of the four cells beside it, and of the cells above those five.
fn escape_places(body: Body) -> Vec<Body> {
    let own_cell = cell_at_feet(&body);
    let mut places = Vec::new();
    for y in [0, 1] {
        for [x, z] in [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]] {
            places.push(Body { feet: floor_centre(own_cell.offset([x, y, z])), ..body });
        }
    }
    let distance = |place: &Body| (place.feet - body.feet).norm();
    places.sort_by(|one, other| distance(one).total_cmp(&distance(other)));
    places
}
