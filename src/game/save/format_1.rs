//! Converts what is different in format 1: its dropped items are part of the world's state, and its
//! items share the blocks' ids. Pyrite's saves are read into the same shape.

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::known_ids::KnownIds;
use crate::content::{IdTables, ItemId};
use crate::game::record::{
    Bounded, GameMode, SavedColumns, SavedEntity, SavedEntityKind, SavedPlayer, SavedStack,
    SavedState,
};
use crate::voxels::math::BlockPos;

/// The world's state as format 1 stores it. A Pyrite save's fingerprint is computed from this
/// struct's JSON, so its fields and their order must not change.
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
    /// The velocity is in blocks per second.
    pub velocity: [f64; 3],
}

impl StateWithItems {
    /// Returns the state without its items.
    pub fn into_state(self) -> SavedState {
        SavedState {
            mode: self.mode,
            time: self.time,
            player: self.player,
            ..SavedState::default()
        }
    }

    /// Turns each item into an entity of the column that it lies in.
    pub fn item_columns(&self) -> Result<SavedColumns> {
        let mut columns = SavedColumns::new();
        // Item id 0 is air, which stands for no item.
        let items =
            self.items.iter().filter(|item| item.stack.id != ItemId(0) && item.stack.count > 0);
        for (index, &LooseStack { stack, position, velocity }) in items.enumerate() {
            // Format 1 stores no yaw. This arbitrary formula gives the yaw that its items were
            // drawn with.
            let yaw = (position.iter().sum::<f64>() * 37.0 + index as f64).rem_euclid(7.0) as f32;
            let kind =
                SavedEntityKind::DroppedItem { id: stack.id, count: stack.count.into(), wear: 0 };
            let column = columns.entry(BlockPos::containing(position.into()).column()).or_default();
            column.entities.push(SavedEntity { position, velocity, yaw, kind });
        }
        // With no table, only the low ids that every save may hold are known.
        let ids = KnownIds::of(&[]);
        for column in columns.values() {
            column.check()?;
            ids.check_items(column.item_ids()).context("a stack is damaged")?;
        }
        Ok(columns)
    }
}

/// Makes both id tables from format 1's single table. Every entry but air also becomes an item of
/// the same id, so no stack needs renumbering.
pub fn id_tables(blocks: Vec<(u16, String)>) -> IdTables {
    let items = blocks.iter().filter(|(id, _)| *id != 0).cloned().collect();
    IdTables { blocks, items }
}
