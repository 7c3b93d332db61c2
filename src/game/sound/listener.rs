//! How loud a sound is, and on which side, from where the player stands.

use nalgebra_glm::DVec3;

use crate::game::world::World;
use crate::voxels::math::{BlockPos, Camera};

/// The far ear always hears some of it, which is kinder on headphones.
const WIDEST_PAN: f64 = 0.85;

#[derive(Clone, Copy, Debug)]
pub struct Listener {
    pub camera: Camera,
    pub is_under_water: bool,
}

/// In blocks: a sound is at its full level within `near`, and gone at `far`.
#[derive(Clone, Copy, Debug)]
pub struct Earshot {
    pub near: f64,
    pub far: f64,
}

impl Listener {
    pub fn new(camera: Camera, world: &World) -> Self {
        let head = world.kind(BlockPos::containing(camera.eye));
        Self { camera, is_under_water: head.is_some_and(|kind| kind.is_liquid) }
    }

    /// The gain, and the pan from −1 at the left to 1.
    pub(super) fn hears(&self, place: DVec3, Earshot { near, far }: Earshot) -> (f32, f32) {
        let offset = place - self.camera.eye;
        let (sine, cosine) = f64::from(self.camera.yaw).sin_cos();
        let distance = offset.norm();
        if !(0.0..far).contains(&distance) {
            return (0.0, 0.0);
        }
        // What is very close has no clear side.
        let direction = offset / distance.max(1.5);
        let ahead = direction.x * cosine + direction.z * sine;
        let right = direction.z * cosine - direction.x * sine;
        let falloff = near / distance.max(near) * (1.0 - (distance / far).powi(2));
        ((falloff * (1.0 + 0.2 * ahead.min(0.0))) as f32, (WIDEST_PAN * right) as f32)
    }
}
