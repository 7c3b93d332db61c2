//! The items that a creature drops when it dies.

use std::f32::consts::TAU;

use fastrand::Rng;
use nalgebra_glm::DVec3;

use super::state::Creature;
use crate::content::{Blocks, ItemDrop};
use crate::game::rules::entity::item::ItemEntity;
use crate::game::rules::inventory::Stack;
use crate::game::rules::random::random_offset;

/// The seconds before a drop can be picked up, which are enough to see it fall.
const PICKUP_DELAY: f64 = 0.6;
/// The mean upward speed with which a drop leaves the creature.
const TOSS_SPEED: f64 = 4.0;

impl Creature {
    /// Returns a random number of each item that the creature's species drops.
    pub fn roll_drops(&self, blocks: &Blocks, random: &mut Rng) -> Vec<ItemEntity> {
        let mut items = Vec::new();
        for ItemDrop { item, count: count_range } in &self.species.drops {
            let count = random.u8(count_range.clone());
            let Some(id) = blocks.item_id(item) else { continue };
            let Some(stack) = Stack::new(id, count) else { continue };
            let yaw = random.f32() * TAU;
            let velocity = random_offset(random) + DVec3::y() * TOSS_SPEED;
            items.push(ItemEntity::new(stack, self.body().centre(), velocity, yaw, PICKUP_DELAY));
        }
        items
    }
}
