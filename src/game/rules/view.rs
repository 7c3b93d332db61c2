//! The game as it looks between two ticks.

use nalgebra_glm::DVec3;

use super::scenery::light_at;
use super::{Game, Marker, Scenery, TICK};
use crate::game::generator::EYE_HEIGHT;
use crate::voxels::block::BlockId;
use crate::voxels::math::Camera;
use crate::voxels::world::World;

impl Game {
    /// How far the frame is from the last tick but one to the last.
    fn blend(&self) -> f64 {
        self.unspent / TICK
    }

    fn eye_at(&self, blend: f64) -> DVec3 {
        let height = EYE_HEIGHT - self.pose.at(blend).crouch_depth();
        self.player.body.feet_at(blend) + DVec3::y() * height
    }

    /// Where the player aims from: lowered by sneaking, but not bobbing.
    pub(super) fn steady_eye(&self) -> DVec3 {
        self.eye_at(1.0)
    }

    fn camera_at(&self, eye: DVec3, fov: f32) -> Camera {
        Camera { eye, yaw: self.player.yaw, pitch: self.player.pitch, fov }
    }

    pub(super) fn gaze(&self) -> DVec3 {
        self.camera_at(DVec3::zeros(), 0.0).forward().cast()
    }

    /// `fov` is the field of view at rest, in radians.
    pub fn camera(&self, fov: f32, bobbing: bool) -> Camera {
        let pose = self.pose.at(self.blend());
        let widest = fov.max(150f32.to_radians());
        let mut camera = self.camera_at(self.eye_at(self.blend()), (fov * pose.zoom()).min(widest));
        if bobbing {
            let [right, up] = pose.bob();
            camera.eye += camera.right().cast() * right + DVec3::y() * up;
            camera.pitch -= 0.03 * (self.vitals.flash.powi(2) * std::f32::consts::PI).sin();
        }
        camera
    }

    /// What is in hand, and for how many seconds it has been.
    pub fn newly_held(&self) -> Option<(BlockId, f64)> {
        Some((self.pose.shown?, self.pose.shown_for))
    }

    pub fn scenery(&self, world: &World) -> Scenery {
        let (blend, eye) = (self.blend(), self.eye_at(self.blend()));
        // Wrapped, so that single precision keeps spins smooth however long the game runs.
        let clock = (((self.ticks as f64 + blend) * TICK) % (std::f64::consts::TAU * 100.0)) as f32;
        let mut scenery = Scenery::default();
        self.items.draw(world, eye, blend, clock, &mut scenery.things);
        self.particles.draw(world, blend, &mut scenery.things);
        if !self.vitals.is_dead() {
            let (pose, light) = (self.pose.at(blend), light_at(world, eye));
            scenery.held = Some(match self.pose.shown {
                Some(id) => pose.held(self.blocks.get(id), light, clock),
                None => pose.arm(light),
            });
            scenery.marker = self.aim(world, eye).map(|(crossing, _)| {
                let digging =
                    self.interaction.digging.filter(|&(block, _)| block == crossing.block);
                let progress = digging.map_or(0.0, |(_, progress)| progress as f32);
                Marker { block: crossing.block, progress }
            });
        }
        scenery
    }
}
