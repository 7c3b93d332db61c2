//! Runs the player, their interaction and the level from actions and time.

mod journey;
mod stations;
mod view;

use std::sync::Arc;

use nalgebra_glm::DVec3;

use super::action::{Action, Control, Controls};
use super::clock::{Clock, MORNING, TICK};
use super::goals::{Goal, Progress};
use super::interaction::Interaction;
use super::inventory::{Inventory, Stack};
use super::level::Level;
use super::player::{Player, Vitals};
use super::sound_event::{Sound, SoundEvent};
use super::station::OpenStation;
use crate::content::Blocks;
use crate::game::record::{Difficulty, GameMode, SavedColumns, SavedProgress, SavedState};
use crate::game::world::World;
use crate::voxels::math::{BlockPos, Camera, ChunkPos};
use crate::voxels::world::BlockGrid;

/// After a longer stall than this, in seconds, the game does not try to catch up.
const LONGEST_FRAME: f64 = 0.5;
/// How much faster the day passes while it is hurried.
const HURRY: f64 = 60.0;
/// Seconds before the player can pick up what they threw.
const THROW_SECONDS: f64 = 1.5;
const WAKING_SECONDS: f64 = 2.5;

/// What the player should be told.
#[derive(Clone, Copy)]
pub enum GameNews {
    Reached(&'static Goal),
    AllReached,
    Remark(&'static str),
}

pub struct Game {
    blocks: Arc<Blocks>,
    difficulty: Difficulty,
    clock: Clock,
    controls: Controls,
    interaction: Interaction,
    open: Option<OpenStation>,
    progress: Progress,
    /// The reliquaries of the landmarks near the player, nearest first.
    landmarks: Vec<BlockPos>,
    news: Vec<GameNews>,
    /// 1 on waking, fading to 0.
    drowsiness: f32,
    pub(super) player: Player,
    pub(super) level: Level,
}

impl Game {
    /// What a new world starts as. Someone who must survive gets the whole of a day.
    pub fn start(mode: GameMode, difficulty: Difficulty) -> SavedState {
        let time = if mode == GameMode::Survival { MORNING } else { 0.0 };
        SavedState { difficulty, time, ..mode.into() }
    }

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
            open: None,
            progress: Progress::new(state.progress.goals.clone()),
            landmarks: Vec::new(),
            news: Vec::new(),
            drowsiness: 0.0,
            player,
            blocks,
        };
        game.player.bed = state.progress.bed.map(BlockPos::from);
        game.level.looted = state.progress.looted.iter().copied().map(BlockPos::from).collect();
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
            progress: SavedProgress {
                goals: self.progress.reached.clone(),
                bed: self.player.bed.map(Into::into),
                looted: self.level.looted.iter().copied().map(Into::into).collect(),
            },
        }
    }

    /// The record of each column that has changed since the last call.
    pub fn take_unsaved_columns(&mut self) -> SavedColumns {
        self.level.take_unsaved()
    }

    /// What could be heard since the last call.
    pub fn take_cues(&mut self) -> Vec<SoundEvent> {
        self.level.sounds.take()
    }

    pub fn take_news(&mut self) -> Vec<GameNews> {
        std::mem::take(&mut self.news)
    }

    pub fn difficulty(&self) -> Difficulty {
        self.difficulty
    }

    /// Before the last save, so that creatures are found where they were left.
    pub fn mark_creatures_unsaved(&mut self) {
        self.level.entities.mark_creatures_unsaved();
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
            Action::SetDifficulty(difficulty) => self.difficulty = difficulty,
            _ if player.vitals.is_dead() => {}
            // Until the screen has opened, the hand is still on the mouse.
            Action::Hold(Control::Break | Control::Place) if self.open.is_some() => {}
            Action::Hold(button @ (Control::Break | Control::Place)) => {
                self.controls.hold(button);
                let used =
                    self.interaction.click(button, world, &mut self.level, player, self.controls);
                self.controls.settle(button);
                used.into_iter().for_each(|pos| self.use_station(world, pos));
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
                let kind = target.map(|(_, kind)| self.blocks.kind(kind));
                if let Some(item) = kind.and_then(|kind| kind.item.or(kind.drops)) {
                    self.player.inventory.pick(item, is_creative, &self.blocks);
                }
            }
            Action::Drop { whole_stack } => {
                let stack = player.inventory.take_held(if whole_stack { u8::MAX } else { 1 });
                self.throw(stack);
            }
            Action::SwitchMode => player.switch_mode(),
            Action::Inventory(slot_action) => self.handle_slots(slot_action),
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
        player.tick(world, *controls, &mut level.sounds);
        let (centre, is_dead) = (player.movement.body.centre(), player.vitals.is_dead());
        if is_dead {
            level.spill(player.lose_everything(), centre);
            *controls = Controls::default();
            self.progress.note_death();
        }
        interaction.tick(world, level, player, *controls);
        level.tick(world, player, self.difficulty, &self.clock);
        if player.vitals.flash == 1.0 {
            level.sounds.at_player(Sound::Hurt);
        }
        let held = player.inventory.held().map(|stack| stack.id);
        player.pose.tick(
            &player.movement,
            held,
            interaction.is_eating(),
            controls.is_down(Control::Zoom),
        );
        controls.end_tick();
        self.drowsiness = (self.drowsiness - (TICK / WAKING_SECONDS) as f32).max(0.0);
        self.watch_stations(world);
        if self.clock.is_on_beat() {
            self.check_goals(None);
        }
    }
}
