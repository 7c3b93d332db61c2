//! Walking, climbing, swimming and flying. Speeds are in blocks a second.

use std::f32::consts::{FRAC_PI_2, TAU};

use nalgebra_glm::{DVec3, smoothstep};

use super::steps::{a_step_down, a_step_up, keep_to_the_edge};
use crate::game::generator::EYE_HEIGHT;
use crate::game::rules::action::{Control, Controls};
use crate::game::rules::body::{Body, GRAVITY};
use crate::game::rules::cells::{is_liquid, is_wall};
use crate::game::rules::clock::TICK;
use crate::game::world::World;
use crate::voxels::block::ShapeKind;
use crate::voxels::math::BlockPos;

const WIDTH: f64 = 0.6;
const HEIGHT: f64 = 1.8;

pub const WALK_SPEED: f64 = 4.5;
const SPRINT_FACTOR: f64 = 1.45;
const SNEAK_FACTOR: f64 = 0.35;
const SWIM_SPEED: f64 = 3.0;
const SINK_SPEED: f64 = 0.7;
const CLIMB_SPEED: f64 = 2.8;
const FLY_SPEED: f64 = 14.0;
const FAST_FLY_FACTOR: f64 = 4.0;
/// With the sprint key held, flight goes on to this many times that, between these seconds.
const CRUISE_FACTOR: f64 = 6.0;
const CRUISE_SECONDS: [f64; 2] = [2.0, 7.0];

/// How quickly the velocity follows the keys, as rates a second.
const GROUND_GRIP: f64 = 16.0;
const AIR_GRIP: f64 = 4.5;
const WATER_GRIP: f64 = 6.0;
const FLIGHT_GRIP: f64 = 9.0;

const JUMP_HEIGHT: f64 = 1.3;
/// A jump still counts this many seconds after leaving a ledge, or before landing.
const JUMP_GRACE: f64 = 0.1;
/// Water this far above the feet lifts them off the ground.
const WADING_DEPTH: f64 = 0.6;

#[derive(Clone, Debug)]
pub struct Movement {
    pub body: Body,
    pub yaw: f32,
    pub pitch: f32,
    pub on_ground: bool,
    pub sprinting: bool,
    pub sneaking: bool,
    /// How far the last tick took the feet up a step at once, or down one.
    pub stepped: f64,
    /// Seconds left in which there is ground to jump from, and in which a jump is wanted.
    footing: f64,
    jump_wish: f64,
    /// Seconds for which the sprint key has been held in level flight.
    cruised: f64,
}

fn speed_to_rise(height: f64) -> f64 {
    (2.0 * GRAVITY * height).sqrt()
}

impl Movement {
    pub fn new(eye: DVec3, yaw: f32, pitch: f32) -> Self {
        let mut movement = Self {
            body: Body::new(eye - DVec3::y() * EYE_HEIGHT, WIDTH, HEIGHT),
            yaw: 0.0,
            pitch: 0.0,
            on_ground: false,
            sprinting: false,
            sneaking: false,
            stepped: 0.0,
            footing: 0.0,
            jump_wish: 0.0,
            cruised: 0.0,
        };
        movement.turn(yaw, pitch);
        movement
    }

    pub fn eye(&self) -> DVec3 {
        self.body.feet + DVec3::y() * EYE_HEIGHT
    }

    pub fn is_submerged(&self, world: &World) -> bool {
        is_liquid(world, BlockPos::containing(self.eye()))
    }

    pub fn turn(&mut self, yaw: f32, pitch: f32) {
        if yaw.is_finite() && pitch.is_finite() {
            self.yaw = (self.yaw + yaw) % TAU;
            self.pitch = (self.pitch + pitch).clamp(-FRAC_PI_2, FRAC_PI_2);
        }
    }

    /// The level direction that the keys ask for: a unit vector, or zero.
    fn heading(&self, controls: Controls) -> DVec3 {
        let (sin, cos) = f64::from(self.yaw).sin_cos();
        let heading = DVec3::new(cos, 0.0, sin) * controls.axis(Control::Forward, Control::Back)
            + DVec3::new(-sin, 0.0, cos) * controls.axis(Control::Right, Control::Left);
        heading.try_normalize(0.1).unwrap_or_default()
    }

    /// One tick of flight. It never waits for the world, and passes freely out of solid ground.
    pub fn fly(&mut self, world: &World, controls: Controls) {
        let wish = self.heading(controls)
            + DVec3::y() * controls.axis(Control::Jump, Control::Sneak) * 0.75;
        self.sprinting = (self.sprinting || controls.is_down(Control::Sprint)) && wish.norm() > 0.0;
        (self.on_ground, self.sneaking, self.stepped) = (false, false, 0.0);
        let is_cruising = controls.is_down(Control::Sprint) && wish.xz().norm() > 0.0;
        self.cruised = if is_cruising { self.cruised + TICK } else { 0.0 };
        let cruise = 1.0
            + (CRUISE_FACTOR - 1.0)
                * smoothstep(CRUISE_SECONDS[0], CRUISE_SECONDS[1], self.cruised);
        let target = wish.component_mul(&DVec3::new(cruise, 1.0, cruise))
            * FLY_SPEED
            * if self.sprinting { FAST_FLY_FACTOR } else { 1.0 };
        for axis in 0..3 {
            self.body.ease(axis, target[axis], FLIGHT_GRIP);
        }
        let buried = self.body.is_buried(world);
        self.body.slide(world, |pos| !buried && is_wall(world, pos));
    }

    /// One tick on foot or in water. Returns the height of a fall that has just ended on the ground.
    pub fn walk(&mut self, world: &World, controls: Controls, can_sprint: bool) -> f64 {
        self.body.rise_clear(world);
        (self.cruised, self.stepped) = (0.0, 0.0);
        let swimming = self.is_wet(world, WADING_DEPTH);
        self.sneaking = controls.is_down(Control::Sneak) && !swimming;
        self.sprinting = (self.sprinting || controls.is_down(Control::Sprint))
            && controls.axis(Control::Forward, Control::Back) > 0.0
            && can_sprint
            && !self.sneaking;
        let pace = match (self.sprinting, self.sneaking) {
            (true, _) => SPRINT_FACTOR,
            (_, true) => SNEAK_FACTOR,
            _ => 1.0,
        };
        let heading = self.heading(controls);
        if swimming {
            self.body.steer(heading * SWIM_SPEED * pace, WATER_GRIP);
            self.swim(world, controls);
        } else if let Some(wall) = self.ladder_wall(world) {
            self.climb(controls, heading * pace, wall);
        } else {
            let grip = if self.on_ground { GROUND_GRIP } else { AIR_GRIP };
            self.body.steer(heading * WALK_SPEED * pace, grip);
            self.jump(controls);
            self.body.fall();
        }
        if self.is_wet(world, 0.0) && (!self.on_ground || controls.is_down(Control::Jump)) {
            self.climb_out(world, heading);
        }
        if self.sneaking && self.on_ground && self.body.velocity.y <= 0.0 {
            keep_to_the_edge(&mut self.body, world);
        }
        let (start, lost) = (self.body, self.body.travel(world));
        if let Some(way) =
            DVec3::new(lost.x, 0.0, lost.z).try_normalize(0.0).filter(|_| lost.y < 0.0)
            && let Some(stepped) = a_step_up([start, self.body], way, world)
        {
            (self.stepped, self.body) = (stepped.feet.y - start.feet.y, stepped);
        }
        let (impact, has_walked_off) = (lost.y, self.on_ground && start.velocity.y < 0.0);
        self.on_ground = impact < 0.0;
        // Stairs are walked down, not fallen down.
        if has_walked_off
            && !self.on_ground
            && !swimming
            && let Some(lowered) = a_step_down(self.body, world)
        {
            (self.stepped, self.body) = (lowered.feet.y - self.body.feet.y, lowered);
            (self.on_ground, self.body.velocity.y) = (true, 0.0);
        }
        if self.on_ground && !self.is_wet(world, 0.0) {
            impact * impact / (2.0 * GRAVITY)
        } else {
            0.0
        }
    }

    /// The direction of the wall, if the feet are at a ladder.
    fn ladder_wall(&self, world: &World) -> Option<DVec3> {
        let shape = world.shape(BlockPos::containing(self.body.feet + DVec3::y() * 0.01))?;
        Some(shape.wall().filter(|_| shape.shape_kind == ShapeKind::Ladder)?.normal().cast())
    }

    /// Walking into a ladder or jumping goes up it, and sneaking holds on. Otherwise the climber slides
    /// down, too slowly to be hurt.
    fn climb(&mut self, controls: Controls, heading: DVec3, wall: DVec3) {
        let goes_up = controls.is_down(Control::Jump) || heading.dot(&wall) > 0.3 * heading.norm();
        // Slowly while off the ground, so that a climber who looks aside does not slip off.
        let aside = if self.on_ground { 1.0 } else { 0.3 };
        let towards = wall * heading.dot(&wall);
        self.body.steer((towards + (heading - towards) * aside) * WALK_SPEED, GROUND_GRIP);
        self.body.fall();
        self.body.velocity.y = match self.body.velocity.y {
            rising if goes_up => rising.max(CLIMB_SPEED),
            _ if self.sneaking && !self.on_ground => 0.0,
            falling => falling.max(-CLIMB_SPEED),
        };
        self.footing = 0.0;
    }

    fn is_wet(&self, world: &World, depth: f64) -> bool {
        is_liquid(world, BlockPos::containing(self.body.feet + DVec3::y() * (depth + 0.01)))
    }

    fn jump(&mut self, controls: Controls) {
        let renewed = |now: bool, left: f64| if now { JUMP_GRACE } else { left - TICK };
        self.footing = renewed(self.on_ground, self.footing);
        self.jump_wish = renewed(controls.is_down(Control::Jump), self.jump_wish);
        if self.footing > 0.0 && self.jump_wish > 0.0 {
            self.body.velocity.y = speed_to_rise(JUMP_HEIGHT);
            (self.footing, self.jump_wish) = (0.0, 0.0);
        }
    }

    /// Under water the swimmer goes where the eye looks; at the surface, swimming keeps them afloat.
    fn swim(&mut self, world: &World, controls: Controls) {
        let ahead = controls.axis(Control::Forward, Control::Back);
        let rise = controls.axis(Control::Jump, Control::Sneak);
        let slope = f64::from(self.pitch.sin()) * ahead;
        let deep = self.is_wet(world, WADING_DEPTH + 0.5);
        let target = if rise > 0.0 && !deep {
            0.0
        } else if rise != 0.0 {
            rise * SWIM_SPEED
        } else if ahead == 0.0 {
            -SINK_SPEED
        } else if self.is_submerged(world) || slope < -0.6 {
            slope * SWIM_SPEED
        } else if deep {
            1.0
        } else {
            0.0
        };
        self.body.ease(1, target, WATER_GRIP);
        self.footing = 0.0;
    }

    /// Heaves the swimmer onto a bank that is level with the water, or one block above it.
    fn climb_out(&mut self, world: &World, heading: DVec3) {
        let pushed = self.body.moved(heading * 0.1);
        if !pushed.is_stuck(world) || self.is_submerged(world) {
            return;
        }
        let mut lifts =
            (1..=3).map(|up| self.body.feet.y.floor() + f64::from(up) - self.body.feet.y);
        let free =
            lifts.find(|&lift| lift < 2.4 && !pushed.moved(DVec3::y() * lift).is_stuck(world));
        if let Some(lift) = free {
            self.body.velocity.y = speed_to_rise(lift + 0.25);
        }
    }
}
