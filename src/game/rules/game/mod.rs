//! The [`Game`], which runs the player and the level from actions and the passing of time.

mod actions;
mod goals;
mod stations;
mod view;

use std::sync::Arc;

use super::action::{Action, Control, Controls};
use super::clock::{Clock, MORNING, TICK_SECONDS};
use super::goals::{Goal, Progress};
use super::interaction::Interaction;
use super::level::Level;
use super::player::Player;
use super::sound_event::{Sound, SoundEvent};
use super::station::OpenStation;
use crate::content::Blocks;
use crate::game::record::{Difficulty, GameMode, SavedColumns, SavedProgress, SavedState};
use crate::game::world::World;
use crate::voxels::math::{BlockPos, Camera, ChunkPos};
use crate::voxels::world::BlockGrid;

/// The game catches up on at most this many seconds in one frame. The rest of a stall is skipped.
const MAX_FRAME_SECONDS: f64 = 0.5;
/// The day passes this many times as fast while [`Control::HurryTime`] is held.
const HURRIED_DAY_SPEED: f64 = 60.0;
/// The time that the player's drowsiness takes to fade after sleeping.
const WAKING_SECONDS: f64 = 2.5;

/// An event that the player should be told about.
#[derive(Clone, Copy)]
pub enum GameEvent {
    /// The player has reached this goal.
    Reached(&'static Goal),
    /// The player has reached the last open goal.
    AllReached,
    /// The game has a short message for the player.
    Remark(&'static str),
}

/// The state of play in one world. The world's chunks are kept apart, in a [`World`].
pub struct Game {
    blocks: Arc<Blocks>,
    difficulty: Difficulty,
    clock: Clock,
    controls: Controls,
    interaction: Interaction,
    open_station: Option<OpenStation>,
    progress: Progress,
    /// The position of the chest of loot in each tower near the player, nearest first.
    landmarks: Vec<BlockPos>,
    events: Vec<GameEvent>,
    /// The drowsiness is 1 when the player wakes, and then fades to 0.
    drowsiness: f32,
    pub(super) player: Player,
    pub(super) level: Level,
}

impl Game {
    /// Returns the state of a new world. Survival starts in the morning, so that the player has a
    /// whole day to prepare for the night.
    pub fn initial_state(mode: GameMode, difficulty: Difficulty) -> SavedState {
        let noon = 0.0;
        let time = if mode == GameMode::Survival { MORNING } else { noon };
        // Converting the mode gives the default state for that mode.
        SavedState { difficulty, time, ..mode.into() }
    }

    /// Restores a game from a save, and replaces any damaged values with safe ones. A new player
    /// starts at `spawn`.
    pub fn new(
        state: &SavedState,
        columns: &SavedColumns,
        spawn: Camera,
        blocks: Arc<Blocks>,
    ) -> Self {
        let mut player = Player::new(state.mode, spawn, &blocks);
        let stacks_without_slot = match &state.player {
            Some(saved) => player.restore(saved, &blocks),
            None => Vec::new(),
        };
        player.bed = state.progress.bed.map(BlockPos::from);

        let random_seed = state.time.to_bits();
        let mut level = Level::restore(columns, player.movement.eye(), random_seed);
        level.looted = state.progress.looted.iter().copied().map(BlockPos::from).collect();

        let mut game = Self {
            blocks,
            difficulty: state.difficulty,
            clock: Clock::starting_at(state.time),
            controls: Controls::default(),
            interaction: Interaction::default(),
            open_station: None,
            progress: Progress::new(state.progress.goals.clone()),
            landmarks: Vec::new(),
            events: Vec::new(),
            drowsiness: 0.0,
            player,
            level,
        };
        game.throw(stacks_without_slot);
        game
    }

    /// Returns the state that belongs to no column. It must be saved together with
    /// [`Self::take_unsaved_columns`], or else items may be lost or duplicated.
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

    /// Returns the record of each column that has changed since the last call.
    pub fn take_unsaved_columns(&mut self) -> SavedColumns {
        self.level.take_unsaved()
    }

    /// Includes the positions of all awake creatures in the next save. Call this before the last
    /// save, so that creatures are found where the player left them.
    pub fn mark_creatures_unsaved(&mut self) {
        self.level.entities.mobs.mark_all_unsaved();
    }

    /// Returns the sounds that have been made since the last call.
    pub fn take_sounds(&mut self) -> Vec<SoundEvent> {
        self.level.sounds.take()
    }

    /// Returns the events that have happened since the last call.
    pub fn take_events(&mut self) -> Vec<GameEvent> {
        std::mem::take(&mut self.events)
    }

    /// Returns whether the player has fallen out of the world and been brought back since the last
    /// call.
    pub fn take_fell_off(&mut self) -> bool {
        std::mem::take(&mut self.player.fell_off)
    }

    /// Updates the game after something other than play, such as the editor, has replaced a whole
    /// chunk. The chunk used to hold `old`.
    pub fn sync_chunk(&mut self, world: &World, chunk: ChunkPos, old: &BlockGrid) {
        self.level.sync_chunk(world, chunk, old);
    }

    pub fn set_time(&mut self, time: f64) {
        self.clock.time = time;
    }

    /// Puts the player's eye at `camera`, even if a block is there.
    pub fn teleport(&mut self, camera: Camera) {
        self.player.teleport(camera);
    }

    /// Applies `actions` in order, and then lets `seconds` pass.
    pub fn advance(&mut self, world: &mut World, actions: &[Action], seconds: f64) {
        for &action in actions {
            self.handle_action(world, action);
        }
        let seconds = seconds.clamp(0.0, MAX_FRAME_SECONDS);
        let is_hurried = self.is_creative() && self.controls.is_down(Control::HurryTime);
        let day_speed = if is_hurried { HURRIED_DAY_SPEED } else { 1.0 };
        self.clock.advance(seconds, day_speed);
        self.interaction.begin_frame(seconds);
        while self.clock.take_tick() {
            self.tick(world);
        }
    }

    fn tick(&mut self, world: &mut World) {
        self.player.tick(world, self.controls, &mut self.level.sounds);
        if self.player.vitals.is_dead() {
            self.tick_dead_player();
        }
        self.interaction.tick(world, &mut self.level, &mut self.player, self.controls);
        self.level.tick(world, &mut self.player, self.difficulty, &self.clock);
        if self.player.vitals.was_hurt_this_tick() {
            self.level.sounds.play_at_player(Sound::Hurt);
        }
        self.tick_pose();
        self.controls.end_tick();
        self.drowsiness = (self.drowsiness - (TICK_SECONDS / WAKING_SECONDS) as f32).max(0.0);
        self.release_missing_stations(world);
        if self.clock.is_slow_tick() {
            self.check_goals(None);
        }
    }

    /// Spills whatever a dead player still has, and releases their controls.
    fn tick_dead_player(&mut self) {
        let stacks = self.player.inventory.take_everything();
        self.level.spill_items(stacks, self.player.movement.body.centre());
        self.controls = Controls::default();
        self.progress.record_death();
    }

    fn tick_pose(&mut self) {
        let held = self.player.inventory.held_id();
        let is_eating = self.interaction.is_eating();
        let is_zooming = self.controls.is_down(Control::Zoom);
        self.player.pose.tick(&self.player.movement, held, is_eating, is_zooming);
    }
}
