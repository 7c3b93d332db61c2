//! The player as a save records it. The tests watch this record to learn what the game has done.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::support::{float, integer};

/// The angle by which the view turns for each count that the mouse moves, at a sensitivity of 1.
pub const RADIANS_PER_MOUSE_COUNT: f64 = 0.0022;

/// The JSON of a saved player. Angles are in radians.
#[derive(Debug)]
pub struct Player(pub Value);

impl Player {
    pub fn eye(&self) -> [f64; 3] {
        std::array::from_fn(|axis| float(&self.0["eye"][axis]))
    }

    pub fn yaw(&self) -> f64 {
        float(&self.0["yaw"])
    }

    /// Returns the angle of the view above the horizon.
    pub fn pitch(&self) -> f64 {
        float(&self.0["pitch"])
    }

    /// Returns how far the player has turned to the right since `earlier`, up to a full turn.
    pub fn turn_since(&self, earlier: &Player) -> f64 {
        (self.yaw() - earlier.yaw()).rem_euclid(TAU)
    }

    /// Returns the selected hotbar slot. The key 1 selects slot 0.
    pub fn selected_slot(&self) -> u64 {
        integer(&self.0["hotbar_index"])
    }

    /// Returns the stack in each slot of the inventory, hotbar first. An empty slot is null.
    pub fn inventory(&self) -> &[Value] {
        self.0["inventory"].as_array().unwrap()
    }

    /// Counts the items with this id in the whole inventory.
    pub fn item_count(&self, id: u64) -> u64 {
        let stacks = self.inventory().iter().filter(|stack| stack["id"] == id);
        stacks.map(|stack| integer(&stack["count"])).sum()
    }
}
