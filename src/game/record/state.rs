//! The record of the world as a whole: its mode, its time and its player.

use serde::{Deserialize, Serialize};

use super::limits::{Bounded, Limiter};
use crate::content::ItemId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GameMode {
    #[default]
    Creative,
    Survival,
}

/// The setting that decides whether there are hostile creatures, how many, and how strong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Difficulty {
    #[default]
    Peaceful,
    Normal,
    Hard,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedState {
    pub mode: GameMode,
    #[serde(default)]
    pub difficulty: Difficulty,
    /// The world's time in seconds, which sets the position of the sun.
    pub time: f64,
    /// The player is `None` until someone has played the world.
    pub player: Option<SavedPlayer>,
    #[serde(default)]
    pub progress: SavedProgress,
}

/// The player's progress through the game.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedProgress {
    /// The names of the goals that have been reached.
    pub goals: Vec<String>,
    /// The position of the bed that the player respawns at.
    pub bed: Option<[i32; 3]>,
    /// The position of each reliquary that the player has opened.
    pub looted: Vec<[i32; 3]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedPlayer {
    pub eye: [f64; 3],
    pub yaw: f32,
    pub pitch: f32,
    /// The velocity is in blocks per second.
    pub velocity: [f64; 3],
    /// Health, hunger and oxygen run from 0 to 20.
    pub health: f32,
    pub hunger: f32,
    pub oxygen: f32,
    /// The hotbar's 9 slots come first, and then the other 27. Any further stacks were in the
    /// crafting grid or held by the cursor.
    pub inventory: Vec<Option<SavedStack>>,
    pub hotbar_index: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedStack {
    pub id: ItemId,
    pub count: u8,
    /// The number of times that a tool has been used.
    #[serde(default, skip_serializing_if = "is_unworn")]
    pub wear: u16,
}

/// Returns whether `wear` is 0, in which case it is left out of the JSON.
pub(super) fn is_unworn(wear: &u16) -> bool {
    *wear == 0
}

impl From<GameMode> for SavedState {
    fn from(mode: GameMode) -> Self {
        Self { mode, ..Self::default() }
    }
}

impl SavedState {
    /// Returns the id of every item in the player's inventory.
    pub fn item_ids(&self) -> impl Iterator<Item = ItemId> {
        let slots = self.player.iter().flat_map(|player| &player.inventory);
        slots.flatten().map(|stack| stack.id)
    }
}

impl Bounded for SavedState {
    fn limit(&mut self, limiter: &mut Limiter) {
        limiter.time(&mut self.time);
        if let Some(bed) = &mut self.progress.bed {
            limiter.cell(bed);
        }
        if let Some(player) = &mut self.player {
            limiter.angle(&mut player.yaw);
            limiter.angle(&mut player.pitch);
            for vital in [&mut player.health, &mut player.hunger, &mut player.oxygen] {
                limiter.vital(vital);
            }
            limiter.motion(&mut player.eye, &mut player.velocity);
            limiter.hotbar_slot(&mut player.hotbar_index);
        }
    }
}
