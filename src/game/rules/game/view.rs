//! Read-only access to the game, for the screens and for building the scene.

use std::f64::consts::TAU;

use nalgebra_glm::DVec3;

use super::Game;
use crate::content::{Blocks, ItemId};
use crate::game::record::Difficulty;
use crate::game::rules::aim::{AimedBlock, aimed_block};
use crate::game::rules::clock::Clock;
use crate::game::rules::entity::Entities;
use crate::game::rules::inventory::Inventory;
use crate::game::rules::particles::Particles;
use crate::game::rules::player::{Player, Vitals};
use crate::game::world::World;
use crate::voxels::math::{BlockPos, Camera};

/// The direction and the age of the last attack that hit the player.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HitDirection {
    /// The angle in radians by which the player must turn right to face the attacker's position.
    pub angle: f64,
    pub seconds_ago: f64,
}

/// The item that the player's hand is showing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShownItem {
    pub id: ItemId,
    /// The seconds since the hand changed to this item.
    pub seconds_shown: f64,
}

impl Game {
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    pub fn difficulty(&self) -> Difficulty {
        self.difficulty
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Returns the number of seconds since the first noon.
    pub fn time(&self) -> f64 {
        self.clock.time
    }

    pub fn entities(&self) -> &Entities {
        &self.level.entities
    }

    pub fn particles(&self) -> &Particles {
        &self.level.particles
    }

    pub fn player(&self) -> &Player {
        &self.player
    }

    pub fn is_creative(&self) -> bool {
        self.player.is_creative()
    }

    pub fn inventory(&self) -> &Inventory {
        &self.player.inventory
    }

    pub fn vitals(&self) -> &Vitals {
        &self.player.vitals
    }

    /// Returns a value that is 1 when the player wakes, and then fades to 0.
    pub fn drowsiness(&self) -> f32 {
        self.drowsiness
    }

    /// Returns the position of the player's eye in this frame, without view bobbing.
    pub fn eye(&self) -> DVec3 {
        self.player.eye_at(self.clock.blend())
    }

    /// Returns the player's view in this frame. `fov` is the field of view in radians, before
    /// sprinting or zooming changes it.
    pub fn camera(&self, fov: f32, has_view_bobbing: bool) -> Camera {
        if has_view_bobbing {
            self.player.bobbing_camera(self.clock.blend(), fov)
        } else {
            self.steady_camera(fov)
        }
    }

    /// Returns [`Self::camera`] without view bobbing.
    pub fn steady_camera(&self, fov: f32) -> Camera {
        self.player.steady_camera(self.clock.blend(), fov)
    }

    /// Returns the block that a click would act on.
    pub fn targeted_block(&self, world: &World) -> Option<AimedBlock> {
        aimed_block(world, self.player.aim())
    }

    /// Returns how far the block at `pos` is broken, from 0 to 1.
    pub fn break_progress(&self, pos: BlockPos) -> f64 {
        self.interaction.break_progress(pos)
    }

    /// Returns the tool that the block being broken needs, if it will drop nothing without it.
    pub fn missing_tool(&self) -> Option<ItemId> {
        self.interaction.missing_tool
    }

    /// Returns the angle by which the player must turn right to face along `direction`. The angle
    /// is in radians, from 0 to a whole turn.
    pub fn angle_to(&self, direction: DVec3) -> f64 {
        let yaw = direction.z.atan2(direction.x);
        (yaw - f64::from(self.player.movement.yaw)).rem_euclid(TAU)
    }

    /// Returns where the last attack on the player came from.
    pub fn last_hit(&self) -> Option<HitDirection> {
        let hit = self.player.last_hit?;
        let angle = self.angle_to(hit.source - self.player.steady_eye());
        Some(HitDirection { angle, seconds_ago: hit.seconds_ago })
    }

    /// Returns the item that the hand is showing, or `None` if the hand is empty.
    pub fn shown_item(&self) -> Option<ShownItem> {
        let pose = &self.player.pose;
        Some(ShownItem { id: pose.shown_item?, seconds_shown: pose.seconds_shown })
    }
}
