//! How a creature holds itself, and how that follows what it does.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use nalgebra_glm::{self as glm, DVec2, Mat4, Vec3, lerp_scalar, smoothstep};

use super::activity::{Activity, DYING_SECONDS, RECOVERY_SECONDS};
use crate::content::Species;
use crate::game::rules::body::Body;
use crate::renderer::scene::CreaturePose;

/// The share of its top speed at which its legs swing their widest.
const FULL_PACE: f32 = 0.45;
/// Seconds: for which a blow holds it forwards, for which it flinches, and in which it grows or shrinks.
const LUNGE_SECONDS: f64 = 0.25;
const FLINCH_SECONDS: f64 = 0.2;
const GROWING_SECONDS: f32 = 0.4;

#[derive(Clone, Copy, Debug)]
pub struct Bearing {
    /// As the player's: 0 faces +X, and it grows to the right.
    pub yaw: f32,
    pub pose: CreaturePose,
    /// From −1, reared back, to 1, lunging.
    lean: f32,
    /// 1 when it lies on its side.
    fall: f32,
    /// Below 1 as it appears and goes.
    pub size: f32,
}

/// What a bearing follows, over one step.
pub struct Conduct {
    pub activity: Activity,
    /// Seconds: left of the activity, since it was hurt, and in this step.
    pub timer: f64,
    pub since_hurt: f64,
    pub seconds: f64,
    /// Level: how far it has moved, and which way it should face.
    pub moved: f64,
    pub facing: Option<DVec2>,
}

/// The shortest turn from one yaw to another.
fn turn_between(from: f32, to: f32) -> f32 {
    (to - from + PI).rem_euclid(TAU) - PI
}

fn yaw_of(way: DVec2) -> f32 {
    (way.y as f32).atan2(way.x as f32)
}

impl Bearing {
    pub fn facing(yaw: f32) -> Self {
        Self { yaw, pose: CreaturePose::default(), lean: 0.0, fall: 0.0, size: 1.0 }
    }

    /// The bearing after a step.
    pub fn next(&self, species: &Species, conduct: &Conduct) -> Self {
        let Conduct { activity, timer, .. } = *conduct;
        let (seconds, moved, old) = (conduct.seconds as f32, conduct.moved as f32, &self.pose);
        let ease = |from: f32, to: f32, rate: f32| lerp_scalar(from, to, (rate * seconds).min(1.0));
        let beat = |a_second: f32| (timer as f32 * a_second * TAU).sin();
        // The head's turn and dip, the arms, the lean, and how quickly they are taken up.
        let (turn, dip, raise, lean, rate) = match activity {
            _ if conduct.since_hurt < FLINCH_SECONDS => (0.0, 0.0, 0.4, -1.0, 22.0),
            Activity::Rest { glance } => (glance, 0.0, 0.0, 0.0, 5.0),
            Activity::Graze => (0.0, 0.92 + 0.16 * beat(1.6), 0.0, 0.25, 4.5),
            Activity::Flee => (0.0, 0.0, 0.55 + 0.6 * beat(3.0), 0.15, 14.0),
            Activity::Hunt => (0.0, 0.0, 0.0, 0.2, 6.0),
            Activity::WindUp => (0.0, 0.0, 1.0, -0.9, 3.0 / species.wind_up),
            Activity::Recover if timer > RECOVERY_SECONDS - LUNGE_SECONDS => {
                (0.0, 1.0, 0.2, 1.0, 24.0)
            }
            Activity::Wander | Activity::Recover | Activity::Die | Activity::Fade => {
                (0.0, 0.0, 0.0, 0.0, 5.0)
            }
        };
        let is_dying = activity == Activity::Die;
        let pace = if is_dying { 0.0 } else { moved / seconds / (FULL_PACE * species.speed) };
        let pace = ease(old.pace, pace.min(1.0), 10.0);
        let pose = CreaturePose {
            // Short steps cover less ground.
            stride: (old.stride + moved / (species.stride * pace.max(0.6))).fract(),
            pace,
            turn: ease(old.turn, turn, rate),
            // The head comes round before it goes down.
            dip: ease(old.dip, if old.turn.abs() < 0.1 { dip } else { 0.0 }, rate),
            raise: ease(old.raise, raise, rate),
        };
        let turn = conduct.facing.map_or(0.0, |way| turn_between(self.yaw, yaw_of(way)));
        let size = match activity {
            Activity::Die => self.size.min(timer as f32 / GROWING_SECONDS),
            Activity::Fade => self.size.min((timer / DYING_SECONDS) as f32),
            _ => self.size + seconds / GROWING_SECONDS,
        };
        Self {
            yaw: (self.yaw + ease(0.0, turn, 9.0)) % TAU,
            pose,
            lean: ease(self.lean, lean, rate),
            fall: if is_dying { (self.fall + seconds / GROWING_SECONDS).min(1.0) } else { 0.0 },
            size: size.clamp(0.0, 1.0),
        }
    }

    /// Between this one, at 0, and `next`, at 1.
    pub fn towards(&self, next: &Self, share: f32) -> Self {
        let mix = |part: fn(&Self) -> f32| lerp_scalar(part(self), part(next), share);
        let strode = (next.pose.stride - self.pose.stride).rem_euclid(1.0);
        Self {
            yaw: self.yaw + turn_between(self.yaw, next.yaw) * share,
            pose: CreaturePose {
                stride: (self.pose.stride + strode * share).fract(),
                pace: mix(|it| it.pose.pace),
                turn: mix(|it| it.pose.turn),
                dip: mix(|it| it.pose.dip),
                raise: mix(|it| it.pose.raise),
            },
            lean: mix(|it| it.lean),
            fall: mix(|it| it.fall),
            size: mix(|it| it.size),
        }
    }

    /// About the point between its feet.
    pub fn transform(&self, body: &Body) -> Mat4 {
        let (width, height) = (body.width as f32, body.height as f32);
        let CreaturePose { stride, pace, .. } = self.pose;
        let (sway, fallen) = ((stride * TAU).sin() * pace, self.fall * self.fall);
        let tip = -0.26 * self.lean / height.max(1.0).sqrt();
        // A rise for each footfall; and what tips or rolls must not sink into the ground.
        let rise = 0.03 * (pace - sway.abs()) + 0.3 * width * (tip.abs() + fallen);
        // A floor on its size keeps the matrix one that shaders can invert.
        let size = smoothstep(0.0, 1.0, self.size).max(0.01);
        let shift = Vec3::new(0.45 * self.lean.max(0.0).powi(3), rise * size, 0.0);
        let (roll, yaw) = (0.05 * sway / height.max(1.0) + FRAC_PI_2 * fallen, -self.yaw);
        let turned = glm::translate(&Mat4::from_axis_angle(&Vec3::y_axis(), yaw), &shift);
        turned * Mat4::from_euler_angles(roll, 0.0, tip) * Mat4::new_scaling(size)
    }
}
