//! To and from what a save holds. Whatever a damaged save gives is made safe to play with.

use std::sync::Arc;

use nalgebra_glm::DVec3;

use super::inventory::pour;
use super::player::Player;
use super::pose::Pose;
use super::{Game, Inventory, Stack, Vitals};
use crate::game::save::{SavedItem, SavedPlayer, SavedStack, SavedState};
use crate::voxels::block::{BlockId, Blocks};
use crate::voxels::math::{Camera, MAX_COORDINATE};

/// Blocks a second: more than any fall or flight reaches.
const MAX_SPEED: f64 = 100.0;
/// Seconds before what lay about can be picked up, so that a world opens as it was left.
const SETTLING_SECONDS: f64 = 0.5;
/// What a new creative player has in the hotbar, as far as the blocks file defines it.
const BUILDERS_KIT: [&str; Inventory::HOTBAR] = [
    "grass",
    "stone_bricks",
    "cobblestone",
    "planks",
    "wood",
    "glass",
    "leaves",
    "glowstone",
    "torch",
];

fn bounded(vector: [f64; 3], limit: f64) -> Option<DVec3> {
    vector.iter().all(|part| part.abs() <= limit).then(|| vector.into())
}

fn restore(stack: SavedStack) -> Option<Stack> {
    Stack::new(BlockId(stack.id), stack.count)
}

fn store(stack: Stack) -> SavedStack {
    SavedStack { id: stack.id.0, count: stack.count }
}

impl Game {
    /// `spawn` is where a new player starts, and where everyone returns to after dying.
    pub fn new(state: &SavedState, spawn: Camera, blocks: Arc<Blocks>) -> Self {
        let mut game = Self {
            mode: state.mode,
            time: if state.time.is_finite() { state.time } else { 0.0 },
            player: Player::new(spawn.eye, spawn.yaw, spawn.pitch),
            vitals: Vitals::default(),
            inventory: Inventory::default(),
            items: Default::default(),
            particles: Default::default(),
            flood: Default::default(),
            interaction: Default::default(),
            pose: Pose::default(),
            controls: Default::default(),
            random: fastrand::Rng::with_seed(state.time.to_bits()),
            spawn,
            needs_footing: state.player.is_none(),
            fell_off: false,
            ticks: 0,
            unspent: 0.0,
            blocks,
        };
        match &state.player {
            Some(player) => game.restore_player(player),
            None if game.is_creative() => {
                let kit = BUILDERS_KIT.map(|name| Stack::full(game.blocks.id(name)?, &game.blocks));
                game.inventory.slots[..kit.len()].copy_from_slice(&kit);
            }
            None => {}
        }
        for item in &state.items {
            let Some(stack) = restore(item.stack) else { continue };
            let centre = bounded(item.position, MAX_COORDINATE).unwrap_or(game.player.eye());
            let velocity = bounded(item.velocity, MAX_SPEED).unwrap_or_default();
            game.items.add(stack, centre, velocity, SETTLING_SECONDS);
        }
        game.pose = Pose::holding(game.inventory.held().map(|stack| stack.id));
        game
    }

    fn restore_player(&mut self, saved: &SavedPlayer) {
        let eye = bounded(saved.eye, MAX_COORDINATE).unwrap_or(self.spawn.eye);
        self.player = Player::new(eye, saved.yaw, saved.pitch);
        self.player.body.velocity = bounded(saved.velocity, MAX_SPEED).unwrap_or_default();
        self.vitals = Vitals::new(saved.health, saved.hunger, saved.oxygen);
        self.inventory.selected = usize::from(saved.hotbar_index).min(Inventory::HOTBAR - 1);

        // What is over a stack's limit, or was in the grid or the hand, goes wherever it fits.
        let mut stacks: Vec<_> =
            saved.inventory.iter().map(|slot| slot.and_then(restore)).collect();
        for (stack, slot) in stacks.iter_mut().zip(&mut self.inventory.slots) {
            pour(stack, slot, u8::MAX, &self.blocks);
        }
        let left_over = self.inventory.stow_all(stacks, &self.blocks);
        self.throw(left_over);
    }

    pub fn saved(&self) -> SavedState {
        let player = SavedPlayer {
            eye: self.player.eye().into(),
            yaw: self.player.yaw,
            pitch: self.player.pitch,
            velocity: self.player.body.velocity.into(),
            health: self.vitals.health,
            hunger: self.vitals.hunger,
            oxygen: self.vitals.oxygen,
            inventory: self.inventory.everything().map(|slot| slot.map(store)).collect(),
            hotbar_index: self.inventory.selected as u8,
        };
        let items = self.items.iter().filter_map(|item| {
            let (position, velocity) = (item.body.centre().into(), item.body.velocity.into());
            Some(SavedItem { stack: store(item.stack?), position, velocity })
        });
        SavedState {
            mode: self.mode,
            time: self.time,
            player: Some(player),
            items: items.collect(),
        }
    }
}
