//! All that belongs to the player.

use nalgebra_glm::DVec3;

use super::Vitals;
use super::footsteps::Footsteps;
use super::movement::Movement;
use super::pose::Pose;
use super::spawn::find_footing;
use crate::content::Blocks;
use crate::game::generator::EYE_HEIGHT;
use crate::game::record::{GameMode, SavedPlayer};
use crate::game::rules::action::Controls;
use crate::game::rules::body::{VOID_DEPTH, sound_position, sound_velocity};
use crate::game::rules::clock::TICK;
use crate::game::rules::inventory::{Inventory, Stack};
use crate::game::rules::sound_event::SoundEvents;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, Camera};

pub const GRACE_SECONDS: f64 = 15.0;

pub struct Player {
    pub mode: GameMode,
    pub movement: Movement,
    pub vitals: Vitals,
    pub inventory: Inventory,
    pub pose: Pose,
    /// Set on being fetched back from below the world.
    pub fell_off: bool,
    /// Where they return to after dying.
    pub bed: Option<BlockPos>,
    /// Seconds for which nothing hunts them, so that none can wait at their bed or spawn point.
    pub grace: f64,
    /// Where the last blow came from, and the seconds since.
    pub last_blow: Option<(DVec3, f64)>,
    footsteps: Footsteps,
    /// Where they started, and return to if they have no bed.
    spawn: Camera,
    /// They are at the spawn point, and wait for its ground to load.
    needs_footing: bool,
}

impl Player {
    /// Someone new, at `spawn`.
    pub fn new(mode: GameMode, spawn: Camera, blocks: &Blocks) -> Self {
        let inventory = match mode {
            GameMode::Creative => Inventory::builders_kit(blocks),
            GameMode::Survival => Inventory::default(),
        };
        Self {
            mode,
            movement: Movement::new(spawn.eye, spawn.yaw, spawn.pitch),
            vitals: Vitals::default(),
            pose: Pose::holding(inventory.held().map(|stack| stack.id)),
            inventory,
            fell_off: false,
            bed: None,
            grace: 0.0,
            last_blow: None,
            footsteps: Footsteps::default(),
            spawn,
            needs_footing: true,
        }
    }

    /// Restores the saved player, replacing invalid values. Returns what no longer fits in the slots.
    pub fn restore(&mut self, saved: &SavedPlayer, blocks: &Blocks) -> Vec<Stack> {
        let eye = sound_position(saved.eye).unwrap_or(self.spawn.eye);
        self.teleport(Camera { eye, yaw: saved.yaw, pitch: saved.pitch, fov: 0.0 });
        self.movement.body.velocity = sound_velocity(saved.velocity);
        self.vitals = Vitals::new(saved.health, saved.hunger, saved.oxygen);
        let (inventory, left_over) =
            Inventory::restore(&saved.inventory, saved.hotbar_index, blocks);
        self.pose = Pose::holding(inventory.held().map(|stack| stack.id));
        self.inventory = inventory;
        left_over
    }

    pub fn saved(&self) -> SavedPlayer {
        SavedPlayer {
            eye: self.movement.eye().into(),
            yaw: self.movement.yaw,
            pitch: self.movement.pitch,
            velocity: self.movement.body.velocity.into(),
            health: self.vitals.health,
            hunger: self.vitals.hunger,
            oxygen: self.vitals.oxygen,
            inventory: self.inventory.everything().map(|slot| slot.map(Stack::saved)).collect(),
            hotbar_index: self.inventory.selected as u8,
        }
    }

    pub fn is_creative(&self) -> bool {
        self.mode == GameMode::Creative
    }

    pub fn switch_mode(&mut self) {
        self.mode = if self.is_creative() { GameMode::Survival } else { GameMode::Creative };
        self.movement.body.velocity.y = 0.0;
    }

    /// Puts the eye at `camera`, whatever is there.
    pub fn teleport(&mut self, camera: Camera) {
        self.movement = Movement::new(camera.eye, camera.yaw, camera.pitch);
        (self.needs_footing, self.grace) = (false, 0.0);
    }

    pub fn respawn(&mut self) {
        (self.vitals, self.last_blow) = (Vitals::default(), None);
        self.return_to_spawn();
    }

    fn return_to_spawn(&mut self) {
        let on_bed = |bed: BlockPos| bed.centre() + DVec3::y() * (0.5 + EYE_HEIGHT);
        self.teleport(Camera { eye: self.bed.map_or(self.spawn.eye, on_bed), ..self.spawn });
        (self.needs_footing, self.grace) = (true, GRACE_SECONDS);
    }

    /// Empties every slot, and returns what they held.
    pub fn lose_everything(&mut self) -> Vec<Stack> {
        let emptied = Inventory { selected: self.inventory.selected, ..Inventory::default() };
        std::mem::replace(&mut self.inventory, emptied).everything().flatten().collect()
    }

    /// One tick of moving, and of what that does to health.
    pub fn tick(&mut self, world: &mut World, controls: Controls, sounds: &mut SoundEvents) {
        self.vitals.fade_flash();
        self.grace = (self.grace - TICK).max(0.0);
        self.last_blow = self.last_blow.map(|(source, seconds)| (source, seconds + TICK));
        let body = &mut self.movement.body;
        body.last_feet = body.feet;
        if self.mode == GameMode::Creative {
            self.needs_footing = false;
            self.movement.fly(world, controls);
        } else if body.feet.y < VOID_DEPTH {
            self.fell_off = true;
            self.return_to_spawn();
        } else if self.needs_footing {
            if let Some(standing) = find_footing(*body, world) {
                (*body, self.needs_footing) = (standing, false);
            }
        } else if body.has_surroundings(world) {
            let fall = self.movement.walk(world, controls, self.vitals.can_sprint());
            self.footsteps.tick(&self.movement, fall, world, sounds);
            self.pose.land(fall);
            self.vitals.land(fall);
            self.vitals.tick(self.movement.is_submerged(world), self.movement.sprinting);
        }
    }

    /// Lowered by sneaking, but not bobbing. `blend` is 0 at the tick before last, and 1 at the last.
    pub fn eye_at(&self, blend: f64) -> DVec3 {
        let height = EYE_HEIGHT - self.pose.at(blend).crouch_depth();
        self.movement.body.feet_at(blend) + DVec3::y() * height
    }

    /// Where they aim from.
    pub fn steady_eye(&self) -> DVec3 {
        self.eye_at(1.0)
    }

    pub fn gaze(&self) -> DVec3 {
        self.camera(1.0, 0.0, false).forward().cast()
    }

    /// `fov` is the field of view at rest, in radians.
    pub fn camera(&self, blend: f64, fov: f32, bobbing: bool) -> Camera {
        let (pose, Movement { yaw, pitch, .. }) = (self.pose.at(blend), &self.movement);
        let fov = (fov * pose.zoom()).min(fov.max(150f32.to_radians()));
        let mut camera = Camera { eye: self.eye_at(blend), yaw: *yaw, pitch: *pitch, fov };
        if bobbing {
            let [right, up] = pose.bob();
            camera.eye += camera.right().cast() * right + DVec3::y() * up;
            camera.pitch -= 0.03 * (self.vitals.flash.powi(2) * std::f32::consts::PI).sin();
        }
        camera
    }
}
