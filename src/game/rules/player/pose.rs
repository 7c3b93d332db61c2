//! The small motions of the player's head and hand.
//!
//! The pose sets the height of the eye and the field of view. `game::scene` also places the hand by
//! it.

use std::f64::consts::PI;

use nalgebra_glm::lerp_scalar;

use super::footsteps::STRIDE;
use super::movement::{Movement, WALK_SPEED};
use crate::content::ItemId;
use crate::game::rules::clock::TICK_SECONDS;
use crate::game::rules::physics::ease_towards;

/// The length of one swing of the hand.
const SWING_SECONDS: f64 = 0.27;
/// The time that the hand takes to sink out of view when the held item changes.
const LOWER_HAND_SECONDS: f64 = 0.07;
/// The time that the hand takes to come back with the new item.
const RAISE_HAND_SECONDS: f64 = 0.12;
/// Sneaking lowers the eye by this distance.
const CROUCH_DEPTH: f64 = 0.25;
/// On stairs, the eye lags behind the feet by at most this distance.
const MAX_STEP_LAG: f64 = 0.8;
/// Sprinting widens the field of view by this fraction.
const SPRINT_FOV_GAIN: f64 = 0.11;
/// Zooming in multiplies the field of view by this factor.
const ZOOM_FOV_FACTOR: f64 = 0.24;
/// At walking speed, the head sways this far to each side.
const SWAY_DISTANCE: f64 = 0.025;
/// At walking speed, the head dips this far in each step.
const DIP_DISTANCE: f64 = 0.05;
/// A full bend of the knees lowers the head by this distance.
const KNEE_BEND_DEPTH: f64 = 0.3;

/// The pose at one moment. Every field but `steps` and `step_lag` runs from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct PoseSample {
    /// The number of steps that the player has walked, which sets the phase of the head's bob.
    steps: f64,
    /// The speed on the ground, as a fraction of the walking speed.
    pace: f64,
    sprint: f64,
    crouch: f64,
    /// The distance by which the eye has yet to follow the feet up a step.
    step_lag: f64,
    /// The bend of the knees after a landing.
    knee_bend: f64,
    zoom: f64,
    /// The fraction of the hand's swing that is still to come.
    pub swing_left: f64,
    /// The hand is out of view when this value is 1. It is lowered to change items, and to zoom.
    pub hand_lowered: f64,
    /// The held food is at the mouth when this value is 1.
    pub hand_at_mouth: f64,
}

/// The offset of the head from its steady position.
#[derive(Clone, Copy, Debug)]
pub struct HeadBob {
    pub right: f64,
    /// This offset is never positive, so the head cannot bob into a ceiling.
    pub up: f64,
}

/// The pose at the last two ticks.
#[derive(Clone, Debug, Default)]
pub struct Pose {
    previous: PoseSample,
    latest: PoseSample,
    /// The strength of the last landing, which fades to 0. The bend of the knees follows it.
    landing_impact: f64,
    /// The item that the hand shows. It changes to the held item once the hand is out of view.
    pub shown_item: Option<ItemId>,
    /// The seconds since `shown_item` changed.
    pub seconds_shown: f64,
}

impl Pose {
    pub fn holding(item: Option<ItemId>) -> Self {
        Self { shown_item: item, ..Self::default() }
    }

    /// Starts a swing of the hand, unless one is under way.
    pub fn start_swing(&mut self) {
        if self.latest.swing_left == 0.0 {
            self.latest.swing_left = 1.0;
        }
    }

    /// Ends the zoom at once. A paused game has no ticks in which the zoom could ease out.
    pub fn reset_zoom(&mut self) {
        self.previous.zoom = 0.0;
        self.latest.zoom = 0.0;
    }

    /// Bends the knees after a fall. The bend starts at half a block, and is full at 4.5 blocks.
    pub fn land(&mut self, fall_height: f64) {
        let impact = ((fall_height - 0.5) / 4.0).min(1.0);
        self.landing_impact = self.landing_impact.max(impact);
    }

    pub fn tick(
        &mut self,
        movement: &Movement,
        held: Option<ItemId>,
        is_eating: bool,
        is_zooming: bool,
    ) {
        self.previous = self.latest;
        self.tick_head(movement, is_zooming);
        self.tick_hand(held, is_eating);
    }

    fn tick_head(&mut self, movement: &Movement, is_zooming: bool) {
        let pose = &mut self.latest;
        let speed = movement.body.horizontal_distance_moved() / TICK_SECONDS;
        let ground_speed = if movement.on_ground { speed } else { 0.0 };
        let is_running = movement.is_sprinting && speed > WALK_SPEED;
        pose.steps += ground_speed * TICK_SECONDS / STRIDE;
        pose.step_lag = (pose.step_lag + movement.step_rise).clamp(-MAX_STEP_LAG, MAX_STEP_LAG);

        // The last argument of each call is a rate per second. A higher rate eases more quickly.
        ease_towards(&mut pose.pace, (ground_speed / WALK_SPEED).min(1.0), 10.0);
        ease_towards(&mut pose.sprint, f64::from(is_running), 8.0);
        ease_towards(&mut pose.crouch, f64::from(movement.is_sneaking), 18.0);
        ease_towards(&mut pose.step_lag, 0.0, 14.0);
        ease_towards(&mut pose.zoom, f64::from(is_zooming), 14.0);
        ease_towards(&mut pose.knee_bend, self.landing_impact, 30.0);
        ease_towards(&mut self.landing_impact, 0.0, 9.0);
    }

    fn tick_hand(&mut self, held: Option<ItemId>, is_eating: bool) {
        let pose = &mut self.latest;
        ease_towards(&mut pose.hand_at_mouth, f64::from(is_eating), 16.0);
        pose.swing_left = (pose.swing_left - TICK_SECONDS / SWING_SECONDS).max(0.0);

        if self.shown_item == held {
            pose.hand_lowered = (pose.hand_lowered - TICK_SECONDS / RAISE_HAND_SECONDS).max(0.0);
        } else {
            pose.hand_lowered = (pose.hand_lowered + TICK_SECONDS / LOWER_HAND_SECONDS).min(1.0);
        }
        self.seconds_shown += TICK_SECONDS;
        if pose.hand_lowered == 1.0 {
            self.shown_item = held;
            self.seconds_shown = 0.0;
        }
    }

    /// Returns the pose between the previous tick, at a `blend` of 0, and the latest tick, at a
    /// `blend` of 1.
    pub fn at(&self, blend: f64) -> PoseSample {
        let Self { previous, latest, .. } = self;
        let mix = |from: f64, to: f64| lerp_scalar(from, to, blend);
        PoseSample {
            steps: mix(previous.steps, latest.steps),
            pace: mix(previous.pace, latest.pace),
            sprint: mix(previous.sprint, latest.sprint),
            crouch: mix(previous.crouch, latest.crouch),
            step_lag: mix(previous.step_lag, latest.step_lag),
            knee_bend: mix(previous.knee_bend, latest.knee_bend),
            zoom: mix(previous.zoom, latest.zoom),
            swing_left: mix(previous.swing_left, latest.swing_left),
            // Zooming lowers the hand too.
            hand_lowered: mix(
                previous.hand_lowered.max(previous.zoom),
                latest.hand_lowered.max(latest.zoom),
            ),
            hand_at_mouth: mix(previous.hand_at_mouth, latest.hand_at_mouth),
        }
    }
}

impl PoseSample {
    /// Returns how far the eye is below its usual height, from sneaking and from climbing a step.
    pub fn eye_drop(&self) -> f64 {
        self.crouch * CROUCH_DEPTH + self.step_lag
    }

    /// Returns the factor by which sprinting and zooming together multiply the field of view.
    pub fn fov_factor(&self) -> f32 {
        (1.0 + self.sprint * SPRINT_FOV_GAIN) as f32 * self.zoom_factor()
    }

    /// Returns the factor by which zooming alone multiplies the field of view.
    pub fn zoom_factor(&self) -> f32 {
        ZOOM_FOV_FACTOR.powf(self.zoom) as f32
    }

    pub fn head_bob(&self) -> HeadBob {
        // The head sways to each side in turn, and dips once in each step.
        let (sway, dip) = (self.steps * PI).sin_cos();
        HeadBob {
            right: sway * SWAY_DISTANCE * self.pace,
            up: -dip.abs() * DIP_DISTANCE * self.pace - self.knee_bend * KNEE_BEND_DEPTH,
        }
    }
}
