//! Runs the player, their interaction and the level from actions and time.

use std::sync::Arc;

use nalgebra_glm::DVec3;

use super::action::{Action, Control, Controls};
use super::aim::aimed_at;
use super::body::light_at;
use super::clock::Clock;
use super::cue::Heard;
use super::interaction::Interaction;
use super::inventory::{Inventory, Stack};
use super::level::Level;
use super::player::{Player, Vitals};
use crate::game::record::{Difficulty, SavedColumns, SavedState};
use crate::renderer::input::Scenery;
use crate::voxels::block::{Blocks, ItemId, KindId};
use crate::voxels::math::{BlockPos, Camera, ChunkPos};
use crate::voxels::world::{BlockGrid, World};

/// After a longer stall than this, in seconds, the game does not try to catch up.
const LONGEST_FRAME: f64 = 0.5;
/// How much faster the day passes while it is hurried.
const HURRY: f64 = 60.0;
/// Seconds before the player can pick up what they threw.
const THROW_SECONDS: f64 = 1.5;

pub struct Game {
    blocks: Arc<Blocks>,
    difficulty: Difficulty,
    clock: Clock,
    controls: Controls,
    interaction: Interaction,
    pub(super) player: Player,
    pub(super) level: Level,
}

impl Game {
    /// `spawn` is where a new player starts. Whatever a damaged save gives is made safe to play with.
    pub fn new(
        state: &SavedState,
        columns: &SavedColumns,
        spawn: Camera,
        blocks: Arc<Blocks>,
    ) -> Self {
        let mut player = Player::new(state.mode, spawn, &blocks);
        let left_over = match &state.player {
            Some(saved) => player.restore(saved, &blocks),
            None => Vec::new(),
        };
        let mut game = Self {
            difficulty: state.difficulty,
            clock: Clock::at(state.time),
            controls: Controls::default(),
            interaction: Interaction::default(),
            level: Level::restore(columns, player.movement.eye(), state.time.to_bits()),
            player,
            blocks,
        };
        game.throw(left_over);
        game
    }

    /// Save it together with [`Self::take_unsaved_columns`], or items may be lost or doubled.
    pub fn saved(&self) -> SavedState {
        SavedState {
            mode: self.player.mode,
            difficulty: self.difficulty,
            time: self.clock.time,
            player: Some(self.player.saved()),
        }
    }

    /// The record of each column that has changed since the last call.
    pub fn take_unsaved_columns(&mut self) -> SavedColumns {
        self.level.take_unsaved()
    }

    /// What could be heard since the last call.
    pub fn take_cues(&mut self) -> Vec<Heard> {
        self.level.cues.take()
    }

    pub fn blocks(&self) -> &Blocks {
        &self.blocks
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

    pub fn time(&self) -> f64 {
        self.clock.time
    }

    /// The block that a click would act on.
    pub fn target(&self, world: &World) -> Option<(BlockPos, KindId)> {
        let target = aimed_at(world, self.player.steady_eye(), self.player.gaze());
        target.map(|aimed| (aimed.crossing.block, aimed.kind))
    }

    /// For a chunk that held `old`, and that something other than play has replaced.
    pub fn follow_chunk(&mut self, world: &World, chunk: ChunkPos, old: &BlockGrid) {
        self.level.follow_chunk(world, chunk, old);
    }

    pub fn set_time(&mut self, time: f64) {
        self.clock.time = time;
    }

    /// Puts the player's eye at `camera`, whatever is there.
    pub fn teleport(&mut self, camera: Camera) {
        self.player.teleport(camera);
    }

    /// Whether the player has been fetched back from below the world since the last call.
    pub fn take_fell_off(&mut self) -> bool {
        std::mem::take(&mut self.player.fell_off)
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
    pub fn scenery(&self, world: &World, first_person: bool) -> Scenery {
        let (player, blend) = (&self.player, self.clock.blend());
        let eye = player.eye_at(blend);
        let mut scenery = Scenery::default();
        self.level.entities.draw(world, eye, &self.clock, &mut scenery.instances);
        self.level.particles.draw(world, blend, &mut scenery.instances);
        if first_person && !player.vitals.is_dead() {
            let (pose, light) = (player.pose.at(blend), light_at(world, eye));
            scenery.held = Some(match player.pose.shown {
                Some(id) => pose.held(id, &self.blocks, light, self.clock.animation_time()),
                None => pose.arm(light),
            });
            let target = aimed_at(world, eye, player.gaze());
            scenery.marker =
                target.map(|aimed| self.interaction.marker_on(world, aimed.crossing.block));
        }
        scenery
    }

    /// Applies `actions` in order, then lets `seconds` pass.
    pub fn advance(&mut self, world: &mut World, actions: &[Action], seconds: f64) {
        for &action in actions {
            self.act(world, action);
        }
        let seconds = seconds.clamp(0.0, LONGEST_FRAME);
        let is_hurried = self.is_creative() && self.controls.is_down(Control::HurryTime);
        self.clock.pass(seconds, if is_hurried { HURRY } else { 1.0 });
        self.interaction.begin_frame(seconds);
        while self.clock.take_tick() {
            self.tick(world);
        }
    }

    fn act(&mut self, world: &mut World, action: Action) {
        let is_creative = self.is_creative();
        let player = &mut self.player;
        match action {
            Action::Release(control) => self.controls.release(control),
            Action::ReleaseAll => {
                self.controls = Controls::default();
                player.pose.zoom_out();
            }
            Action::Respawn if player.vitals.is_dead() => player.respawn(),
            Action::Respawn => {}
            _ if player.vitals.is_dead() => {}
            Action::Hold(button @ (Control::Break | Control::Place)) => {
                self.controls.hold(button);
                self.interaction.click(world, &mut self.level, player, self.controls);
                self.controls.settle(button);
            }
            Action::Hold(control) => self.controls.hold(control),
            Action::Look { yaw, pitch } => {
                let rate = player.pose.at(1.0).narrowing();
                player.movement.turn(yaw * rate, pitch * rate);
            }
            Action::Select(slot) => player.inventory.selected = slot.min(Inventory::HOTBAR - 1),
            Action::Scroll(steps) => {
                let steps = steps.rem_euclid(Inventory::HOTBAR as i32) as usize;
                player.inventory.selected = (player.inventory.selected + steps) % Inventory::HOTBAR;
            }
            Action::Pick => {
                let target = self.target(world);
                if let Some(item) = target.and_then(|(_, kind)| self.blocks.kind(kind).item) {
                    self.player.inventory.pick(item, is_creative, &self.blocks);
                }
            }
            Action::Drop { whole_stack } => {
                let stack = player.inventory.take_held(if whole_stack { u8::MAX } else { 1 });
                self.throw(stack);
            }
            Action::SwitchMode => player.switch_mode(),
            Action::Inventory(slot_action) => {
                let thrown = player.inventory.apply(slot_action, is_creative, &self.blocks);
                self.throw(thrown);
            }
        }
    }

    fn throw(&mut self, stacks: impl IntoIterator<Item = Stack>) {
        for stack in stacks {
            let hand = self.player.steady_eye() - DVec3::y() * 0.35;
            let velocity = self.player.gaze() * 7.0 + DVec3::y() * 2.0;
            self.level.drop_item(stack, hand, velocity, THROW_SECONDS);
            self.player.pose.swing();
        }
    }

    fn tick(&mut self, world: &mut World) {
        let Self { player, level, interaction, controls, .. } = self;
        player.tick(world, *controls);
        let (centre, is_dead) = (player.movement.body.centre(), player.vitals.is_dead());
        if is_dead {
            level.spill(player.lose_everything(), centre);
            *controls = Controls::default();
        }
        interaction.tick(world, level, player, *controls);
        level.tick(world, player, self.difficulty, self.clock.time);
        let held = player.inventory.held().map(|stack| stack.id);
        player.pose.tick(
            &player.movement,
            held,
            interaction.is_eating(),
            controls.is_down(Control::Zoom),
        );
        controls.end_tick();
    }
}
