//! Works out how loud a sound is, and on which side, from where the player stands.

use nalgebra_glm::DVec3;

use crate::game::world::World;
use crate::voxels::math::{BlockPos, Camera};

/// The furthest that a sound is panned. The far ear always hears a little, which is more
/// comfortable on headphones.
const MAX_PAN: f64 = 0.85;
/// A sound that is nearer than this many blocks has no clear direction, so it is panned less.
const CLOSE_DISTANCE: f64 = 1.5;
/// The fraction of its gain that a sound loses when it is directly behind the listener.
const REAR_ATTENUATION: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub struct Listener {
    pub camera: Camera,
    pub is_under_water: bool,
}

/// The distances, in blocks, over which a sound fades.
#[derive(Clone, Copy, Debug)]
pub struct AudibleRange {
    /// The sound is at nearly its full level within this distance.
    pub near: f64,
    /// The sound cannot be heard at this distance or beyond.
    pub far: f64,
}

/// The point in the world from which a sound comes.
#[derive(Clone, Copy, Debug)]
pub struct Emitter {
    pub position: DVec3,
    pub range: AudibleRange,
}

/// A sound's level and direction, as they reach the listener.
pub struct GainAndPan {
    pub gain: f32,
    /// The pan runs from −1 at the left to 1 at the right.
    pub pan: f32,
}

impl Listener {
    pub fn new(camera: Camera, world: &World) -> Self {
        let head = world.kind(BlockPos::containing(camera.eye));
        Self { camera, is_under_water: head.is_some_and(|kind| kind.is_liquid) }
    }

    pub(super) fn gain_and_pan(&self, emitter: Emitter) -> GainAndPan {
        let AudibleRange { near, far } = emitter.range;
        let offset = emitter.position - self.camera.eye;
        let distance = offset.norm();
        if distance.is_nan() || distance >= far {
            return GainAndPan { gain: 0.0, pan: 0.0 };
        }
        let direction = offset / distance.max(CLOSE_DISTANCE);
        // The direction is split into its parts ahead of the listener and to the listener's right.
        let (sine, cosine) = f64::from(self.camera.yaw).sin_cos();
        let ahead = direction.x * cosine + direction.z * sine;
        let right = direction.z * cosine - direction.x * sine;

        let inverse_distance = near / distance.max(near);
        let fade_to_silence = 1.0 - (distance / far).powi(2);
        // `ahead` is negative for a sound behind the listener, which makes this factor less than 1.
        let facing = 1.0 + REAR_ATTENUATION * ahead.min(0.0);
        let gain = inverse_distance * fade_to_silence * facing;
        GainAndPan { gain: gain as f32, pan: (MAX_PAN * right) as f32 }
    }
}
