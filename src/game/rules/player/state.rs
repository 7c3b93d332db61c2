//! The whole state of the player.

use std::f32::consts::PI;

use nalgebra_glm::DVec3;

use super::footsteps::Footsteps;
use super::movement::Movement;
use super::pose::Pose;
use super::spawn::place_on_ground;
use super::vitals::{DamageSource, Vitals};
use crate::content::Blocks;
use crate::game::generator::EYE_HEIGHT;
use crate::game::record::{GameMode, SavedPlayer};
use crate::game::rules::action::Controls;
use crate::game::rules::clock::TICK_SECONDS;
use crate::game::rules::inventory::{Inventory, Stack};
use crate::game::rules::physics::VOID_HEIGHT;
use crate::game::rules::ray::Ray;
use crate::game::rules::saved_motion::{valid_position, valid_velocity};
use crate::game::rules::sound_event::SoundEvents;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, Camera};

/// The length of the grace period, in which no creature hunts the player.
const GRACE_SECONDS: f64 = 15.0;
/// Sprinting does not widen the field of view beyond this angle.
const MAX_FOV_DEGREES: f32 = 150.0;
/// The angle in radians by which the view nods when the player is hurt.
const FLINCH_ANGLE: f32 = 0.03;
/// The `blend` that gives the state at the latest tick.
const LATEST_TICK: f64 = 1.0;

/// An attack that hit the player.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// The position of the attacker at the time.
    pub source: DVec3,
    pub seconds_ago: f64,
}

pub struct Player {
    pub mode: GameMode,
    pub movement: Movement,
    pub vitals: Vitals,
    pub inventory: Inventory,
    pub pose: Pose,
    /// This flag is set when the player falls out of the world and is brought back.
    pub fell_off: bool,
    /// The bed at which the player respawns.
    pub bed: Option<BlockPos>,
    pub last_hit: Option<Hit>,
    grace_seconds_left: f64,
    footsteps: Footsteps,
    /// The place at which the player started, and respawns if they have no bed.
    spawn: Camera,
    /// This flag is set while a player who has just spawned waits for the ground to load.
    is_waiting_for_ground: bool,
}

impl Player {
    /// Creates a new player at `spawn`.
    pub fn new(mode: GameMode, spawn: Camera, blocks: &Blocks) -> Self {
        let inventory = Inventory::starting(mode, blocks);
        Self {
            mode,
            movement: Movement::new(spawn.eye, spawn.yaw, spawn.pitch),
            vitals: Vitals::default(),
            pose: Pose::holding(inventory.held_id()),
            inventory,
            fell_off: false,
            bed: None,
            last_hit: None,
            grace_seconds_left: 0.0,
            footsteps: Footsteps::default(),
            spawn,
            is_waiting_for_ground: true,
        }
    }

    /// Restores a saved player, replacing any invalid values. Returns the stacks that no longer fit
    /// in the inventory.
    pub fn restore(&mut self, saved: &SavedPlayer, blocks: &Blocks) -> Vec<Stack> {
        let eye = valid_position(saved.eye).unwrap_or(self.spawn.eye);
        self.teleport(Camera { eye, yaw: saved.yaw, pitch: saved.pitch, ..self.spawn });
        self.movement.body.velocity = valid_velocity(saved.velocity);
        self.vitals = Vitals::new(saved.health, saved.hunger, saved.oxygen);
        let left_over = self.inventory.restore(&saved.inventory, blocks);
        self.inventory.select(saved.hotbar_index.into());
        self.pose = Pose::holding(self.inventory.held_id());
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
            inventory: self.inventory.all_slots().map(Stack::saved_slot).collect(),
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

    /// Turns the view right and up by these angles in radians. Zooming in slows the turn.
    pub fn look(&mut self, yaw: f32, pitch: f32) {
        let sensitivity = self.pose.at(LATEST_TICK).zoom_factor();
        self.movement.turn(yaw * sensitivity, pitch * sensitivity);
    }

    /// Puts the player's eye at `camera`, even if a block is there. This ends the grace period.
    pub fn teleport(&mut self, camera: Camera) {
        self.movement = Movement::new(camera.eye, camera.yaw, camera.pitch);
        self.is_waiting_for_ground = false;
        self.grace_seconds_left = 0.0;
    }

    /// Keeps creatures from hunting the player for a while, so that a creature which waits at the
    /// bed or the spawn point cannot kill the player again and again.
    pub fn start_grace_period(&mut self) {
        self.grace_seconds_left = GRACE_SECONDS;
    }

    pub fn is_in_grace_period(&self) -> bool {
        self.grace_seconds_left > 0.0
    }

    /// Hurts the player with a creature's attack from `source`, and throws them back.
    pub fn take_hit(&mut self, damage: f32, source: DVec3, knockback: DVec3) {
        self.vitals.hurt(damage, DamageSource::Creature);
        self.last_hit = Some(Hit { source, seconds_ago: 0.0 });
        self.movement.body.velocity = knockback;
        self.movement.on_ground = false;
    }

    pub fn respawn(&mut self) {
        self.vitals = Vitals::default();
        self.last_hit = None;
        self.return_to_spawn();
    }

    fn return_to_spawn(&mut self) {
        let eye = match self.bed {
            // The feet go on top of the bed's cell.
            Some(bed) => bed.centre() + DVec3::y() * (0.5 + EYE_HEIGHT),
            None => self.spawn.eye,
        };
        self.teleport(Camera { eye, ..self.spawn });
        self.is_waiting_for_ground = true;
        self.start_grace_period();
    }

    /// Moves the player for one tick, and updates their health, hunger and oxygen.
    pub fn tick(&mut self, world: &mut World, controls: Controls, sounds: &mut SoundEvents) {
        self.vitals.fade_flash();
        self.grace_seconds_left = (self.grace_seconds_left - TICK_SECONDS).max(0.0);
        if let Some(hit) = &mut self.last_hit {
            hit.seconds_ago += TICK_SECONDS;
        }

        let body = &mut self.movement.body;
        body.last_feet = body.feet;
        if self.mode == GameMode::Creative {
            self.is_waiting_for_ground = false;
            self.movement.fly(world, controls);
        } else if body.feet.y < VOID_HEIGHT {
            self.fell_off = true;
            self.return_to_spawn();
        } else if self.is_waiting_for_ground {
            if let Some(standing) = place_on_ground(*body, world) {
                *body = standing;
                self.is_waiting_for_ground = false;
            }
        } else if body.is_in_loaded_cells(world) {
            let fall_height = self.movement.walk(world, controls, self.vitals.can_sprint());
            self.footsteps.tick(&self.movement, fall_height, world, sounds);
            self.pose.land(fall_height);
            self.vitals.land(fall_height);
            self.vitals.tick(self.movement.is_submerged(world), self.movement.is_sprinting);
        }
    }

    /// Returns the position of the eye between the previous tick, at a `blend` of 0, and the latest
    /// tick, at a `blend` of 1. Sneaking lowers this position, but view bobbing does not move it.
    pub fn eye_at(&self, blend: f64) -> DVec3 {
        let height = EYE_HEIGHT - self.pose.at(blend).eye_drop();
        self.movement.body.feet_at(blend) + DVec3::y() * height
    }

    /// Returns the position of the eye at the latest tick, without view bobbing.
    pub fn steady_eye(&self) -> DVec3 {
        self.eye_at(LATEST_TICK)
    }

    /// Returns the unit vector along which the player is looking.
    pub fn gaze(&self) -> DVec3 {
        let Movement { yaw, pitch, .. } = self.movement;
        // The spawn camera only fills in the other fields, which do not affect the direction.
        Camera { yaw, pitch, ..self.spawn }.forward().cast()
    }

    /// Returns the ray along which the player aims.
    pub fn aim(&self) -> Ray {
        Ray { origin: self.steady_eye(), direction: self.gaze() }
    }

    /// Returns the player's view without view bobbing. `fov` is the field of view in radians,
    /// before sprinting or zooming changes it.
    pub fn steady_camera(&self, blend: f64, fov: f32) -> Camera {
        let max_fov = fov.max(MAX_FOV_DEGREES.to_radians());
        Camera {
            eye: self.eye_at(blend),
            yaw: self.movement.yaw,
            pitch: self.movement.pitch,
            fov: (fov * self.pose.at(blend).fov_factor()).min(max_fov),
        }
    }

    /// Returns [`Self::steady_camera`] with the bob of walking and the flinch of an injury added.
    pub fn bobbing_camera(&self, blend: f64, fov: f32) -> Camera {
        let mut camera = self.steady_camera(blend, fov);
        let bob = self.pose.at(blend).head_bob();
        camera.eye += camera.right().cast() * bob.right + DVec3::y() * bob.up;
        // The flash of an injury fades from 1 to 0. Meanwhile the view dips quickly and comes back
        // slowly.
        camera.pitch -= FLINCH_ANGLE * (self.vitals.flash.powi(2) * PI).sin();
        camera
    }
}
