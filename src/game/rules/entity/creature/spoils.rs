//! What a creature leaves when it dies.

use std::f32::consts::TAU;

use nalgebra_glm::DVec3;

use super::state::Creature;
use crate::content::{Blocks, ItemDrop};
use crate::game::rules::entity::kind::ItemEntity;
use crate::game::rules::inventory::Stack;
use crate::game::rules::particles::scatter;

/// Seconds before it can be picked up: long enough to see it fall.
const WAIT_SECONDS: f64 = 0.6;

impl Creature {
    pub fn leave_spoils(
        &self,
        blocks: &Blocks,
        into: &mut Vec<ItemEntity>,
        random: &mut fastrand::Rng,
    ) {
        for ItemDrop { item, count: [least, most] } in &self.species.drops {
            let count = random.u8(least..=most);
            if let Some(stack) = blocks.item_id(item).and_then(|id| Stack::new(id, count)) {
                let (centre, yaw) = (self.gait.body.centre(), random.f32() * TAU);
                let velocity = scatter(random) + DVec3::y() * 4.0;
                into.push(ItemEntity::dropped_item(stack, centre, velocity, yaw, WAIT_SECONDS));
            }
        }
    }
}
