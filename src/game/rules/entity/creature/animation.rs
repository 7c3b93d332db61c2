//! The state of a creature's animation, which follows its movement and its activity.
//!
//! The state advances with each step, and `game::scene` turns it into a pose and a transform.

use std::f32::consts::{PI, TAU};

use nalgebra_glm::{DVec2, lerp_scalar};

use super::activity::{Activity, Posture, VANISH_SECONDS};
use crate::content::Species;

/// The legs swing their widest at this fraction of the creature's top speed.
const FULL_PACE_SPEED_FRACTION: f32 = 0.45;
/// Short steps cover less ground than full steps, but at least this fraction as much.
const MIN_STRIDE_FRACTION: f32 = 0.6;
/// The head dips only while its turn is smaller than this, so it faces forwards before going down.
const MAX_HEAD_TURN_TO_DIP: f32 = 0.1;
/// The time that a creature takes to grow when it spawns, and to fall over or shrink when it dies.
const TRANSITION_SECONDS: f32 = 0.4;
const PACE_EASE_RATE: f32 = 10.0;
const YAW_EASE_RATE: f32 = 9.0;

/// After it is hurt, a creature flinches for this many seconds, whatever its activity is.
const FLINCH_SECONDS: f64 = 0.2;
const FLINCH: Posture = Posture { arm_raise: 0.4, lean: -1.0, ease_rate: 22.0, ..Posture::NEUTRAL };

#[derive(Clone, Copy, Debug, Default)]
pub struct Animation {
    /// The yaw is in radians. A yaw of 0 faces +X, and the yaw grows to the right.
    pub yaw: f32,
    /// The position of the legs in their cycle, from 0 to 1.
    pub stride_phase: f32,
    /// The width of the legs' swing, from 0 to 1.
    pub pace: f32,
    // The next four fields follow the fields of `Posture` that have the same names.
    pub head_turn: f32,
    pub head_dip: f32,
    pub arm_raise: f32,
    pub lean: f32,
    /// The progress of a dying creature's fall. The creature lies on its side at 1.
    pub fall: f32,
    /// The size is 1, except while the creature is appearing or vanishing.
    pub size: f32,
}

/// The facts about one step that the animation follows.
pub struct AnimationInput {
    /// The length of the step.
    pub seconds: f64,
    pub activity: Activity,
    pub activity_seconds_left: f64,
    pub seconds_since_hurt: f64,
    /// The horizontal distance that the creature moved in the step.
    pub distance_moved: f64,
    /// The x and z of the direction that the creature should turn to, if it should turn.
    pub facing: Option<DVec2>,
}

/// Returns the angle of the shortest turn from one yaw to another, which is between −π and π.
fn shortest_turn(from: f32, to: f32) -> f32 {
    (to - from + PI).rem_euclid(TAU) - PI
}

/// Returns the yaw of a horizontal direction, whose two components are the world's x and z.
fn yaw_of(direction: DVec2) -> f32 {
    (direction.y as f32).atan2(direction.x as f32)
}

impl Animation {
    /// Returns the state of a full-sized creature that stands still.
    pub fn facing(yaw: f32) -> Self {
        Self { yaw, size: 1.0, ..Self::default() }
    }

    /// Returns the state after one more step.
    pub fn after_step(&self, species: &Species, input: &AnimationInput) -> Self {
        let seconds = input.seconds as f32;
        let ease = |from: f32, to: f32, rate: f32| lerp_scalar(from, to, (rate * seconds).min(1.0));
        let is_dying = input.activity == Activity::Die;

        let distance = input.distance_moved as f32;
        let full_pace_speed = FULL_PACE_SPEED_FRACTION * species.speed;
        let target_pace = if is_dying { 0.0 } else { distance / seconds / full_pace_speed };
        let pace = ease(self.pace, target_pace.min(1.0), PACE_EASE_RATE);
        // This is the distance that the creature covers in one whole cycle of its legs.
        let cycle_length = species.stride * pace.max(MIN_STRIDE_FRACTION);

        let posture = if input.seconds_since_hurt < FLINCH_SECONDS {
            FLINCH
        } else {
            input.activity.posture(species, input.activity_seconds_left)
        };
        let can_dip_head = self.head_turn.abs() < MAX_HEAD_TURN_TO_DIP;
        let target_dip = if can_dip_head { posture.head_dip } else { 0.0 };

        let remaining_turn = match input.facing {
            Some(direction) => shortest_turn(self.yaw, yaw_of(direction)),
            None => 0.0,
        };
        Self {
            yaw: (self.yaw + ease(0.0, remaining_turn, YAW_EASE_RATE)) % TAU,
            stride_phase: (self.stride_phase + distance / cycle_length).fract(),
            pace,
            head_turn: ease(self.head_turn, posture.head_turn, posture.ease_rate),
            head_dip: ease(self.head_dip, target_dip, posture.ease_rate),
            arm_raise: ease(self.arm_raise, posture.arm_raise, posture.ease_rate),
            lean: ease(self.lean, posture.lean, posture.ease_rate),
            fall: if is_dying { (self.fall + seconds / TRANSITION_SECONDS).min(1.0) } else { 0.0 },
            size: self.size_after_step(input),
        }
    }

    /// Returns the next size. A dying creature shrinks at the very end, a despawning creature
    /// shrinks all the while, and any other grows to its full size.
    fn size_after_step(&self, input: &AnimationInput) -> f32 {
        let seconds_left = input.activity_seconds_left;
        let size = if input.activity == Activity::Die {
            self.size.min(seconds_left as f32 / TRANSITION_SECONDS)
        } else if input.activity == Activity::Despawn {
            self.size.min((seconds_left / VANISH_SECONDS) as f32)
        } else {
            self.size + input.seconds as f32 / TRANSITION_SECONDS
        };
        size.clamp(0.0, 1.0)
    }

    /// Returns the state between this one, at a `blend` of 0, and `next`, at a `blend` of 1.
    pub fn blended(&self, next: &Self, blend: f32) -> Self {
        let mix = |from: f32, to: f32| lerp_scalar(from, to, blend);
        // The phase only ever advances, and wraps round at 1.
        let phase_advance = (next.stride_phase - self.stride_phase).rem_euclid(1.0);
        Self {
            yaw: self.yaw + shortest_turn(self.yaw, next.yaw) * blend,
            stride_phase: (self.stride_phase + phase_advance * blend).fract(),
            pace: mix(self.pace, next.pace),
            head_turn: mix(self.head_turn, next.head_turn),
            head_dip: mix(self.head_dip, next.head_dip),
            arm_raise: mix(self.arm_raise, next.arm_raise),
            lean: mix(self.lean, next.lean),
            fall: mix(self.fall, next.fall),
            size: mix(self.size, next.size),
        }
    }
}
