//! How format 1 differs: dropped items are part of its state, and items share the blocks' ids.
//! Pyrite's saves are read into the same shape.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::known_ids::KnownIds;
use crate::content::{IdTables, ItemId};
use crate::game::record::{
    Bounded, GameMode, SavedColumns, SavedEntity, SavedEntityKind, SavedPlayer, SavedStack,
    SavedState,
};
use crate::voxels::math::BlockPos;

/// A Pyrite save's fingerprint is taken of this as JSON, so its fields and their order must stay.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StateWithItems {
    pub mode: GameMode,
    pub time: f64,
    pub player: Option<SavedPlayer>,
    pub items: Vec<LooseStack>,
}

/// A stack lying in the world.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LooseStack {
    pub stack: SavedStack,
    pub position: [f64; 3],
    /// Blocks a second.
    pub velocity: [f64; 3],
}

impl StateWithItems {
    /// The same, with each item an entity of its column.
    pub fn split(self) -> Result<(SavedState, SavedColumns)> {
        let mut columns = SavedColumns::new();
        let items =
            self.items.iter().filter(|item| item.stack.id != ItemId(0) && item.stack.count > 0);
        for (index, &LooseStack { stack, position, velocity }) in items.enumerate() {
            // Format 1 has no yaw. This is the one that its items were drawn with.
            let yaw = (position.iter().sum::<f64>() * 37.0 + index as f64).rem_euclid(7.0) as f32;
            let kind =
                SavedEntityKind::DroppedItem { id: stack.id, count: stack.count.into(), wear: 0 };
            let column = columns.entry(BlockPos::containing(position.into()).column()).or_default();
            column.entities.push(SavedEntity { position, velocity, yaw, kind });
        }
        let ids = KnownIds::of(&[]);
        for column in columns.values() {
            column.check()?;
            ids.check_items(column.item_ids()).context("a stack is damaged")?;
        }
        Ok((
            SavedState {
                mode: self.mode,
                time: self.time,
                player: self.player,
                ..SavedState::default()
            },
            columns,
        ))
    }
}

/// Every item keeps the id that it had among the blocks, so no stack needs renumbering.
pub fn id_tables(blocks: Vec<(u16, String)>) -> IdTables {
    IdTables { items: blocks.iter().filter(|(id, _)| *id != 0).cloned().collect(), blocks }
}
