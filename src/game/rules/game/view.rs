//! The game as the player sees it.

use std::f64::consts::TAU;

use nalgebra_glm::DVec3;

use super::Game;
use crate::content::ItemId;
use crate::game::rules::aim::aimed_at;
use crate::game::rules::cells::light_at;
use crate::game::world::World;
use crate::renderer::scene::RenderScene;
use crate::voxels::block::KindId;
use crate::voxels::math::{BlockPos, Camera};

impl Game {
    /// The block that a click would act on.
    pub fn target(&self, world: &World) -> Option<(BlockPos, KindId)> {
        let target = aimed_at(world, self.player.steady_eye(), self.player.gaze());
        target.map(|aimed| (aimed.crossing.block, aimed.kind))
    }

    /// The tool that the block being broken needs, if it will leave nothing without.
    pub fn lacking_tool(&self) -> Option<ItemId> {
        self.interaction.lacking
    }

    /// How far the player must turn to their right to face along `way`, from 0 to a whole turn.
    pub fn turn_to(&self, way: DVec3) -> f64 {
        (way.z.atan2(way.x) - f64::from(self.player.movement.yaw)).rem_euclid(TAU)
    }

    /// The turn to where the last blow came from, and the seconds since.
    pub fn last_blow(&self) -> Option<(f64, f64)> {
        let (source, seconds) = self.player.last_blow?;
        Some((self.turn_to(source - self.player.steady_eye()), seconds))
    }

    /// 1 on waking, fading to 0.
    pub fn drowsiness(&self) -> f32 {
        self.drowsiness
    }

    /// `fov` is the field of view at rest, in radians.
    pub fn camera(&self, fov: f32, bobbing: bool) -> Camera {
        self.player.camera(self.clock.blend(), fov, bobbing)
    }

    /// What is in hand, and for how many seconds it has been.
    pub fn newly_held(&self) -> Option<(ItemId, f64)> {
        Some((self.player.pose.shown?, self.player.pose.shown_for))
    }

    /// The game as it looks between two ticks. Only in `first_person` are the hand and the marker shown.
    pub fn scene(&self, world: &World, first_person: bool) -> RenderScene {
        let (player, blend) = (&self.player, self.clock.blend());
        let eye = player.eye_at(blend);
        let mut scene = RenderScene::default();
        self.level.entities.draw(world, eye, &self.clock, &mut scene);
        self.level.particles.draw(world, blend, &mut scene.instances);
        if first_person && !player.vitals.is_dead() {
            let (pose, light) = (player.pose.at(blend), light_at(world, eye));
            scene.held = Some(match player.pose.shown {
                Some(id) => pose.held(id, &self.blocks, light, self.clock.animation_time()),
                None => pose.arm(light),
            });
            let target = aimed_at(world, eye, player.gaze());
            scene.marker =
                target.map(|aimed| self.interaction.marker_on(world, aimed.crossing.block));
        }
        scene
    }
}
