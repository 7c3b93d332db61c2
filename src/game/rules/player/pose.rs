//! The small motions of the head and hand. None of them changes what happens in the world.

use std::f64::consts::PI;

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3};

use super::footsteps::STRIDE;
use super::movement::{Movement, WALK_SPEED};
use crate::content::{Blocks, Item, ItemId};
use crate::game::rules::body::approach_share;
use crate::game::rules::clock::TICK;
use crate::renderer::scene::ModelInstance;
use crate::voxels::block::{AppearanceId, RenderType};
use crate::voxels::world::Light;

const SWING_SECONDS: f64 = 0.27;
const CROUCH_DEPTH: f64 = 0.25;
const MAX_LAG: f64 = 0.8;
const SPRINT_ZOOM: f64 = 0.11;
/// What zooming in multiplies the field of view by.
const ZOOMED: f64 = 0.24;

/// Each value but `steps` and `lag` runs from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct PoseSample {
    steps: f64,
    pace: f64,
    rush: f64,
    crouch: f64,
    /// In blocks: how far the eye has yet to follow the feet up a step.
    lag: f64,
    /// The knees giving after a landing.
    dip: f64,
    /// How much of a swing is left.
    swing: f64,
    /// How far the hand is lowered to change what it holds.
    lowered: f64,
    at_mouth: f64,
    zoomed: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Pose {
    last: PoseSample,
    now: PoseSample,
    landing: f64,
    /// What the hand shows; it follows the hotbar once the hand is out of sight.
    pub shown: Option<ItemId>,
    /// Seconds since that changed.
    pub shown_for: f64,
}

impl Pose {
    pub fn holding(shown: Option<ItemId>) -> Self {
        Self { shown, ..Self::default() }
    }

    pub fn swing(&mut self) {
        if self.now.swing == 0.0 {
            self.now.swing = 1.0;
        }
    }

    /// At once, since a paused game has no ticks.
    pub fn zoom_out(&mut self) {
        (self.last.zoomed, self.now.zoomed) = (0.0, 0.0);
    }

    pub fn land(&mut self, height: f64) {
        self.landing = self.landing.max(((height - 0.5) / 4.0).min(1.0));
    }

    pub fn tick(&mut self, movement: &Movement, held: Option<ItemId>, eating: bool, zooming: bool) {
        self.last = self.now;
        let now = &mut self.now;
        let ease =
            |value: &mut f64, target: f64, rate| *value += (target - *value) * approach_share(rate);
        let speed = (movement.body.feet - movement.body.last_feet).xz().norm() / TICK;
        let walked = if movement.on_ground { speed } else { 0.0 };
        now.steps += walked * TICK / STRIDE;
        ease(&mut now.pace, (walked / WALK_SPEED).min(1.0), 10.0);
        ease(&mut now.rush, f64::from(movement.sprinting && speed > WALK_SPEED), 8.0);
        ease(&mut now.crouch, f64::from(movement.sneaking), 18.0);
        now.lag = (now.lag + movement.stepped).clamp(-MAX_LAG, MAX_LAG);
        ease(&mut now.lag, 0.0, 14.0);
        ease(&mut now.at_mouth, f64::from(eating), 16.0);
        ease(&mut now.zoomed, f64::from(zooming), 14.0);
        ease(&mut now.dip, self.landing, 30.0);
        ease(&mut self.landing, 0.0, 9.0);
        now.swing = (now.swing - TICK / SWING_SECONDS).max(0.0);

        let changing = self.shown != held;
        now.lowered = (now.lowered + TICK / if changing { 0.07 } else { -0.12 }).clamp(0.0, 1.0);
        self.shown_for += TICK;
        if now.lowered == 1.0 {
            (self.shown, self.shown_for) = (held, 0.0);
        }
    }

    /// Between the last tick, at 0, and this one, at 1.
    pub fn at(&self, blend: f64) -> PoseSample {
        let mix = |part: fn(&PoseSample) -> f64| {
            glm::lerp_scalar(part(&self.last), part(&self.now), blend)
        };
        PoseSample {
            steps: mix(|sample| sample.steps),
            pace: mix(|sample| sample.pace),
            rush: mix(|sample| sample.rush),
            crouch: mix(|sample| sample.crouch),
            lag: mix(|sample| sample.lag),
            dip: mix(|sample| sample.dip),
            swing: mix(|sample| sample.swing),
            lowered: mix(|sample| sample.lowered.max(sample.zoomed)),
            zoomed: mix(|sample| sample.zoomed),
            at_mouth: mix(|sample| sample.at_mouth),
        }
    }
}

impl PoseSample {
    /// How far the eye is lowered: by sneaking, and while it eases over a step.
    pub fn crouch_depth(&self) -> f64 {
        self.crouch * CROUCH_DEPTH + self.lag
    }

    /// What the field of view is multiplied by.
    pub fn zoom(&self) -> f32 {
        (1.0 + self.rush * SPRINT_ZOOM) as f32 * self.narrowing()
    }

    /// The part of that which is from zooming in. Turning slows by as much.
    pub fn narrowing(&self) -> f32 {
        ZOOMED.powf(self.zoomed) as f32
    }

    /// The head's offset to the right and up. It only ever drops, so it never meets a ceiling.
    pub fn bob(&self) -> [f64; 2] {
        let (sway, stride) = (self.steps * PI).sin_cos();
        [sway * 0.025 * self.pace, -stride.abs() * 0.05 * self.pace - self.dip * 0.3]
    }

    /// The bare arm, which reaches in from below the picture.
    pub fn arm(&self, light: Light) -> ModelInstance {
        // The model's fist is at +y, with the back of the hand towards +z.
        let shape = turn(20.0, Vec3::y()) * turn(-52.0, Vec3::x()) * turn(24.0, Vec3::y());
        // It jabs, since a swing as wide as a tool's would lift the shoulder into view.
        let position =
            DVec3::new(0.6, -0.66, -0.72) + self.hand_offset() + DVec3::y() * 0.06 * self.strike();
        let transform =
            turn(22.0 * self.strike(), Vec3::y()) * turn(-8.0 * self.strike(), Vec3::x()) * shape;
        ModelInstance { appearance: AppearanceId::ARM, position, transform, light }
    }

    pub fn held(&self, id: ItemId, blocks: &Blocks, light: Light, clock: f32) -> ModelInstance {
        let held = blocks.item_appearance(id);
        // Each rests across the bottom of the picture, where the hand that holds it would be.
        let (rest, grip) = match held.render {
            _ if held.is_item && is_wielded(blocks.item(id)) => (
                DVec3::new(0.6, -0.43, -0.9),
                turn(-62.0, Vec3::y()) * turn(18.0, Vec3::z()) * Mat4::new_scaling(0.6),
            ),
            _ if held.is_item => {
                (DVec3::new(0.58, -0.48, -0.9), turn(-20.0, Vec3::y()) * Mat4::new_scaling(0.4))
            }
            RenderType::Model => {
                (DVec3::new(0.58, -0.48, -0.9), turn(-20.0, Vec3::y()) * Mat4::new_scaling(0.55))
            }
            _ => (DVec3::new(0.66, -0.52, -0.95), turn(12.0, Vec3::y()) * Mat4::new_scaling(0.3)),
        };
        let (strike, chew) = (self.strike(), f64::from((clock * 22.0).sin()) * 0.02);
        let position = rest
            + self.hand_offset()
            + (DVec3::new(0.06, -0.3 + chew, -0.58) - rest) * self.at_mouth;
        let transform = turn(18.0 * strike, Vec3::y()) * turn(-58.0 * strike, Vec3::x()) * grip;
        ModelInstance { appearance: held.id, position, transform, light }
    }

    /// How far out a swing is: it goes out quickly, and comes back slowly.
    fn strike(&self) -> f64 {
        ((1.0 - self.swing).powf(0.6) * PI).sin()
    }

    fn hand_offset(&self) -> DVec3 {
        let [sway, drop] = self.bob();
        DVec3::new(sway * 0.9, drop * 0.5 - self.lowered * 0.5, 0.0)
            + DVec3::new(-0.22, 0.04, -0.16) * self.strike()
    }
}

/// Tools and weapons are held by one end, and other items in the palm.
fn is_wielded(item: &Item) -> bool {
    item.tool.is_some() || item.damage > 1.0
}

fn turn(degrees: f64, axis: Vec3) -> Mat4 {
    glm::rotation(degrees.to_radians() as f32, &axis)
}
