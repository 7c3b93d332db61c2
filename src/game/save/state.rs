//! Everything a save holds beside its chunks. Ids are the world's own; angles are in radians.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GameMode {
    #[default]
    Creative,
    Survival,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedState {
    pub mode: GameMode,
    /// Seconds; it sets the sun.
    pub time: f64,
    /// `None` until someone has played the world.
    pub player: Option<SavedPlayer>,
    pub items: Vec<SavedItem>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedPlayer {
    pub eye: [f64; 3],
    pub yaw: f32,
    pub pitch: f32,
    /// Blocks a second.
    pub velocity: [f64; 3],
    /// Health, hunger and oxygen run from 0 to 20.
    pub health: f32,
    pub hunger: f32,
    pub oxygen: f32,
    /// The hotbar's 9 slots, then the other 27. Any beyond were in the crafting grid or the hand.
    pub inventory: Vec<Option<SavedStack>>,
    pub hotbar_index: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedStack {
    pub id: u8,
    pub count: u8,
}

/// A stack lying in the world.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedItem {
    pub stack: SavedStack,
    pub position: [f64; 3],
    /// Blocks a second.
    pub velocity: [f64; 3],
}
