//! The record of an entity, which is a dropped item or a creature.

use serde::{Deserialize, Serialize};

use super::limits::{Bounded, Limiter};
use super::state::is_unworn;
use crate::content::ItemId;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedEntity {
    /// The position of the entity's middle.
    pub position: [f64; 3],
    /// The velocity is in blocks per second.
    pub velocity: [f64; 3],
    pub yaw: f32,
    pub kind: SavedEntityKind,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum SavedEntityKind {
    DroppedItem {
        id: ItemId,
        count: u32,
        /// The number of times that the item has been used, if it is a tool.
        #[serde(default, skip_serializing_if = "is_unworn")]
        wear: u16,
    },
    Creature {
        /// The creature's key in the blocks file.
        name: String,
        health: u8,
        /// This flag is set once the player has been close to the creature.
        #[serde(default)]
        met: bool,
    },
}

impl SavedEntity {
    pub fn item_id(&self) -> Option<ItemId> {
        match self.kind {
            SavedEntityKind::DroppedItem { id, .. } => Some(id),
            SavedEntityKind::Creature { .. } => None,
        }
    }
}

impl Bounded for SavedEntity {
    fn limit(&mut self, limiter: &mut Limiter) {
        limiter.motion(&mut self.position, &mut self.velocity);
        limiter.angle(&mut self.yaw);
    }
}
