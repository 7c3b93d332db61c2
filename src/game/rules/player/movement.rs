//! The player's walking, jumping, climbing, swimming and flying.

use std::f32::consts::{FRAC_PI_2, TAU};

use nalgebra_glm::{DVec3, smoothstep};

use super::stepping::{step_down, step_up, stop_at_ledge};
use crate::game::generator::EYE_HEIGHT;
use crate::game::rules::action::{Control, Controls};
use crate::game::rules::body::Body;
use crate::game::rules::cells::{is_liquid, is_solid_cube};
use crate::game::rules::clock::TICK_SECONDS;
use crate::game::rules::physics::{GRAVITY, Y_AXIS, horizontal, jump_speed};
use crate::game::world::World;
use crate::voxels::block::ShapeKind;
use crate::voxels::math::BlockPos;

const BODY_WIDTH: f64 = 0.6;
const BODY_HEIGHT: f64 = 1.8;
/// A cell is looked up this far above the feet, so that rounding cannot pick the floor instead.
const FOOT_CLEARANCE: f64 = 0.01;

pub const WALK_SPEED: f64 = 4.5;
const SPRINT_FACTOR: f64 = 1.45;
const SNEAK_FACTOR: f64 = 0.35;

// These ease rates set how quickly the velocity follows the controls.
const GROUND_EASE_RATE: f64 = 16.0;
const AIR_EASE_RATE: f64 = 4.5;
const WATER_EASE_RATE: f64 = 6.0;
const FLIGHT_EASE_RATE: f64 = 9.0;

const JUMP_HEIGHT: f64 = 1.3;
/// A jump still counts this many seconds after leaving a ledge, or this many before landing.
const JUMP_TOLERANCE_SECONDS: f64 = 0.1;

const CLIMB_SPEED: f64 = 2.8;
/// The player climbs a ladder if the cosine between their heading and its wall exceeds this value.
const CLIMB_ALIGNMENT: f64 = 0.3;
/// Above the ground, a climber moves along the wall at this fraction of the usual speed. A climber
/// who looks aside therefore does not slip off the ladder.
const LADDER_SIDEWAYS_FACTOR: f64 = 0.3;

const SWIM_SPEED: f64 = 3.0;
/// The speed at which an idle swimmer sinks.
const SINK_SPEED: f64 = 0.7;
/// The speed at which a swimmer who moves forwards rises to float at the surface.
const FLOAT_SPEED: f64 = 1.0;
/// The player swims when liquid reaches this far above their feet.
const SWIMMING_DEPTH: f64 = 0.6;
/// A swimmer floats with their feet this far below the surface.
const FLOATING_DEPTH: f64 = SWIMMING_DEPTH + 0.5;
/// A swimmer at the surface dives when heading down more steeply than this sine (37°).
const DIVE_SLOPE: f64 = -0.6;
/// A swimmer can climb a bank that is less than this far above their feet.
const MAX_BANK_HEIGHT: f64 = 2.4;
/// A swimmer leaps this much higher than the bank.
const BANK_CLEARANCE: f64 = 0.25;
/// A bank is looked for this far ahead of a swimmer.
const BANK_PROBE_DISTANCE: f64 = 0.1;

const FLY_SPEED: f64 = 14.0;
const VERTICAL_FLY_FACTOR: f64 = 0.75;
const SPRINT_FLY_FACTOR: f64 = 4.0;
/// If the sprint key stays down, horizontal flight gradually speeds up by this further factor.
const CRUISE_FACTOR: f64 = 6.0;
/// The seconds for which the sprint key must be down before that speeding up starts.
const CRUISE_START_SECONDS: f64 = 2.0;
/// The seconds for which the sprint key must be down before that speeding up is complete.
const CRUISE_FULL_SECONDS: f64 = 7.0;

/// The player's body, the direction of their view, and the way in which they are moving.
#[derive(Clone, Debug)]
pub struct Movement {
    pub body: Body,
    /// The yaw is in radians. A yaw of 0 faces +X, and the yaw grows to the right.
    pub yaw: f32,
    /// The pitch is in radians, and grows upwards.
    pub pitch: f32,
    pub on_ground: bool,
    pub is_sprinting: bool,
    pub is_sneaking: bool,
    /// The height of the step that the feet went up in the last tick. It is negative for a step
    /// down.
    pub step_rise: f64,
    /// The seconds for which the player can still jump after leaving the ground ("coyote time").
    coyote_seconds: f64,
    /// The seconds for which a press of the jump key is still remembered.
    jump_buffer_seconds: f64,
    /// The seconds for which the sprint key has been held in horizontal flight.
    cruise_seconds: f64,
}

impl Movement {
    pub fn new(eye: DVec3, yaw: f32, pitch: f32) -> Self {
        let mut movement = Self {
            body: Body::new(eye - DVec3::y() * EYE_HEIGHT, BODY_WIDTH, BODY_HEIGHT),
            yaw: 0.0,
            pitch: 0.0,
            on_ground: false,
            is_sprinting: false,
            is_sneaking: false,
            step_rise: 0.0,
            coyote_seconds: 0.0,
            jump_buffer_seconds: 0.0,
            cruise_seconds: 0.0,
        };
        movement.turn(yaw, pitch);
        movement
    }

    /// Returns the position of the eye of a player who stands upright.
    pub fn eye(&self) -> DVec3 {
        self.body.feet + DVec3::y() * EYE_HEIGHT
    }

    /// Returns whether the eye is in liquid.
    pub fn is_submerged(&self, world: &World) -> bool {
        is_liquid(world, BlockPos::containing(self.eye()))
    }

    /// Returns whether there is liquid at `height` above the feet.
    fn has_liquid_at(&self, world: &World, height: f64) -> bool {
        is_liquid(world, self.body.cell_above_feet(height + FOOT_CLEARANCE))
    }

    fn has_feet_in_liquid(&self, world: &World) -> bool {
        self.has_liquid_at(world, 0.0)
    }

    /// Turns the view by these angles. Angles that are not finite are ignored.
    pub fn turn(&mut self, yaw: f32, pitch: f32) {
        if yaw.is_finite() && pitch.is_finite() {
            self.yaw = (self.yaw + yaw) % TAU;
            self.pitch = (self.pitch + pitch).clamp(-FRAC_PI_2, FRAC_PI_2);
        }
    }

    /// Returns the horizontal direction that the controls ask for, as a unit vector or zero.
    fn heading(&self, controls: Controls) -> DVec3 {
        let (sine, cosine) = f64::from(self.yaw).sin_cos();
        let forwards = DVec3::new(cosine, 0.0, sine);
        let right = DVec3::new(-sine, 0.0, cosine);
        let heading = forwards * controls.axis(Control::Forward, Control::Back)
            + right * controls.axis(Control::Right, Control::Left);
        // The sum is either zero or at least 1 long, so the exact threshold does not matter.
        heading.try_normalize(0.1).unwrap_or_default()
    }

    /// Flies for one tick. Flight never waits for the world to load, and a player who is inside
    /// solid ground flies freely through it.
    pub fn fly(&mut self, world: &World, controls: Controls) {
        let rise = controls.axis(Control::Jump, Control::Sneak);
        let direction = self.heading(controls) + DVec3::y() * rise * VERTICAL_FLY_FACTOR;
        let holds_sprint = controls.is_down(Control::Sprint);
        self.is_sprinting = (self.is_sprinting || holds_sprint) && direction.norm() > 0.0;
        self.on_ground = false;
        self.is_sneaking = false;
        self.step_rise = 0.0;

        let is_cruising = holds_sprint && direction.xz().norm() > 0.0;
        self.cruise_seconds = if is_cruising { self.cruise_seconds + TICK_SECONDS } else { 0.0 };
        let ramp = smoothstep(CRUISE_START_SECONDS, CRUISE_FULL_SECONDS, self.cruise_seconds);
        let cruise_factor = 1.0 + (CRUISE_FACTOR - 1.0) * ramp;
        let sprint_factor = if self.is_sprinting { SPRINT_FLY_FACTOR } else { 1.0 };
        let scaled = direction.component_mul(&DVec3::new(cruise_factor, 1.0, cruise_factor));
        self.body.ease_velocity(scaled * FLY_SPEED * sprint_factor, FLIGHT_EASE_RATE);

        let is_buried = self.body.is_buried(world);
        self.body.slide(world, |pos| !is_buried && is_solid_cube(world, pos));
    }

    /// Walks, climbs or swims for one tick. Returns the height of a fall that has ended on dry
    /// ground in this tick, or else 0.
    pub fn walk(&mut self, world: &World, controls: Controls, can_sprint: bool) -> f64 {
        self.body.rise_out_of_cubes(world);
        self.cruise_seconds = 0.0;
        let is_swimming = self.has_liquid_at(world, SWIMMING_DEPTH);
        self.is_sneaking = controls.is_down(Control::Sneak) && !is_swimming;
        self.is_sprinting = (self.is_sprinting || controls.is_down(Control::Sprint))
            && controls.axis(Control::Forward, Control::Back) > 0.0
            && can_sprint
            && !self.is_sneaking;

        self.update_velocity(world, controls, is_swimming);
        let impact_speed = self.move_over_steps(world, is_swimming);
        if self.on_ground && !self.has_feet_in_liquid(world) {
            // A free fall from height h ends at the speed v for which v² = 2gh.
            impact_speed * impact_speed / (2.0 * GRAVITY)
        } else {
            0.0
        }
    }

    fn update_velocity(&mut self, world: &World, controls: Controls, is_swimming: bool) {
        let heading = self.heading(controls);
        let speed_factor = if self.is_sprinting {
            SPRINT_FACTOR
        } else if self.is_sneaking {
            SNEAK_FACTOR
        } else {
            1.0
        };
        if is_swimming {
            self.body.steer(heading * SWIM_SPEED * speed_factor, WATER_EASE_RATE);
            let vertical_speed = self.vertical_swim_speed(world, controls);
            self.body.ease_speed(Y_AXIS, vertical_speed, WATER_EASE_RATE);
            self.coyote_seconds = 0.0;
        } else if let Some(to_wall) = self.direction_to_ladder_wall(world) {
            self.climb_ladder(controls, heading * speed_factor, to_wall);
        } else {
            let ease_rate = if self.on_ground { GROUND_EASE_RATE } else { AIR_EASE_RATE };
            self.body.steer(heading * WALK_SPEED * speed_factor, ease_rate);
            self.jump_if_asked(controls);
            self.body.apply_gravity();
        }

        // A player who wades on the bottom leaps out only when they jump.
        if self.has_feet_in_liquid(world) && (!self.on_ground || controls.is_down(Control::Jump)) {
            self.leap_onto_bank(world, heading);
        }
        if self.is_sneaking && self.on_ground && self.body.velocity.y <= 0.0 {
            stop_at_ledge(&mut self.body, world);
        }
    }

    /// Moves the body by its velocity, up or down a step if there is one. Returns the vertical
    /// speed that a collision removed, which is negative on the ground.
    fn move_over_steps(&mut self, world: &World, is_swimming: bool) -> f64 {
        let start = self.body;
        // Gravity makes this velocity negative, unless a jump has just begun.
        let was_walking = self.on_ground && start.velocity.y < 0.0;
        let lost_velocity = self.body.move_and_collide(world);
        self.on_ground = lost_velocity.y < 0.0;
        self.step_rise = 0.0;

        if self.on_ground {
            // If a wall has stopped the player, the wall may be low enough to step onto.
            if let Some(blocked_direction) = horizontal(lost_velocity).try_normalize(0.0)
                && let Some(raised) = step_up(start, self.body, blocked_direction, world)
            {
                self.step_rise = raised.feet.y - start.feet.y;
                self.body = raised;
            }
        } else if was_walking
            && !is_swimming
            && let Some(lowered) = step_down(self.body, world)
        {
            // The player stays on the ground while going down stairs, instead of falling.
            self.step_rise = lowered.feet.y - self.body.feet.y;
            self.body = lowered;
            self.body.velocity.y = 0.0;
            self.on_ground = true;
        }
        lost_velocity.y
    }

    fn jump_if_asked(&mut self, controls: Controls) {
        self.coyote_seconds -= TICK_SECONDS;
        self.jump_buffer_seconds -= TICK_SECONDS;
        if self.on_ground {
            self.coyote_seconds = JUMP_TOLERANCE_SECONDS;
        }
        if controls.is_down(Control::Jump) {
            self.jump_buffer_seconds = JUMP_TOLERANCE_SECONDS;
        }
        if self.coyote_seconds > 0.0 && self.jump_buffer_seconds > 0.0 {
            self.body.velocity.y = jump_speed(JUMP_HEIGHT);
            self.coyote_seconds = 0.0;
            self.jump_buffer_seconds = 0.0;
        }
    }

    /// Returns the unit vector towards the ladder's wall, if the feet are in a ladder's cell.
    fn direction_to_ladder_wall(&self, world: &World) -> Option<DVec3> {
        let shape = world.shape(self.body.cell_above_feet(FOOT_CLEARANCE))?;
        if shape.shape_kind != ShapeKind::Ladder {
            return None;
        }
        shape.attached_side().map(|side| side.normal().cast())
    }

    /// Sets the velocity on a ladder. Walking into the ladder or jumping climbs it, and sneaking
    /// holds on. Otherwise the player slides down, too slowly to be hurt.
    fn climb_ladder(&mut self, controls: Controls, heading: DVec3, to_wall: DVec3) {
        let towards_wall = to_wall * heading.dot(&to_wall);
        let along_wall = heading - towards_wall;
        let sideways_factor = if self.on_ground { 1.0 } else { LADDER_SIDEWAYS_FACTOR };
        let target = (towards_wall + along_wall * sideways_factor) * WALK_SPEED;
        self.body.steer(target, GROUND_EASE_RATE);

        self.body.apply_gravity();
        let walks_into_ladder = heading.dot(&to_wall) > CLIMB_ALIGNMENT * heading.norm();
        self.body.velocity.y = if controls.is_down(Control::Jump) || walks_into_ladder {
            self.body.velocity.y.max(CLIMB_SPEED)
        } else if self.is_sneaking && !self.on_ground {
            0.0
        } else {
            self.body.velocity.y.max(-CLIMB_SPEED)
        };
        self.coyote_seconds = 0.0;
    }

    /// Returns the vertical speed that a swimmer aims for. Under water the swimmer goes where they
    /// look. At the surface, swimming forwards keeps them afloat.
    fn vertical_swim_speed(&self, world: &World, controls: Controls) -> f64 {
        let forward_input = controls.axis(Control::Forward, Control::Back);
        let rise_input = controls.axis(Control::Jump, Control::Sneak);
        // This is the sine of the angle at which the swimmer heads upwards.
        let slope = f64::from(self.pitch.sin()) * forward_input;
        let is_at_surface = !self.has_liquid_at(world, FLOATING_DEPTH);
        if rise_input > 0.0 && is_at_surface {
            0.0
        } else if rise_input != 0.0 {
            rise_input * SWIM_SPEED
        } else if forward_input == 0.0 {
            -SINK_SPEED
        } else if self.is_submerged(world) || slope < DIVE_SLOPE {
            slope * SWIM_SPEED
        } else if is_at_surface {
            0.0
        } else {
            FLOAT_SPEED
        }
    }

    /// Launches a swimmer who pushes against a bank, if the bank is level with the water or one
    /// block above it.
    fn leap_onto_bank(&mut self, world: &World, heading: DVec3) {
        let nudged = self.body.moved(heading * BANK_PROBE_DISTANCE);
        let pushes_against_bank = nudged.is_stuck(world);
        if !pushes_against_bank || self.is_submerged(world) {
            return;
        }
        let feet_y = self.body.feet.y;
        // The top of the bank is looked for at each whole height above the feet, lowest first.
        for cells_up in 1..=3 {
            let lift = feet_y.floor() + f64::from(cells_up) - feet_y;
            if lift < MAX_BANK_HEIGHT && !nudged.moved(DVec3::y() * lift).is_stuck(world) {
                self.body.velocity.y = jump_speed(lift + BANK_CLEARANCE);
                return;
            }
        }
    }
}
