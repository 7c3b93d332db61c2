//! Items, and the recipes that make them.

use serde::{Deserialize, Serialize};

use crate::voxels::block::{AppearanceId, KindId};

/// The id of something that an inventory can hold. Most kinds of block have an item that places
/// them. Items are numbered separately from kinds, and start from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ItemId(pub u16);

/// Everything that the rules of the game know about an item.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub id: ItemId,
    /// The name that players see, such as `Stone Bricks`.
    pub label: String,
    pub appearance: AppearanceId,
    /// The block that is placed when the item is used.
    pub places: Option<KindId>,
    /// The kind of tool that the item is, such as `pickaxe`.
    pub tool: Option<String>,
    /// The factor by which the tool speeds up the breaking of the blocks that it suits.
    pub tool_speed: f32,
    /// The tool can harvest blocks of this tier or lower.
    pub tier: u8,
    /// The number of uses until the item breaks. It is 0 for an item that never wears out.
    pub durability: u16,
    /// The health that a creature loses when it is hit with the item.
    pub damage: f32,
    /// The seconds for which the item burns in a furnace.
    pub fuel: f32,
    pub smelts_to: Option<ItemId>,
    /// The hunger points that eating the item restores.
    pub food: u8,
    /// The largest number of the item that fit in one inventory slot.
    pub stack: u8,
}

/// The number of cells along each side of the largest crafting grid.
pub const GRID_SIDE: usize = 3;

/// The rows of a crafting grid, from the top.
pub type Pattern<T> = [[Option<T>; GRID_SIDE]; GRID_SIDE];

/// A shaped recipe. `T` is an item's id, or its name until a world has numbered it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe<T = ItemId> {
    /// The pattern has been through [`pushed_to_corner`].
    pub pattern: Pattern<T>,
    pub makes: T,
    pub count: u8,
}

impl Recipe {
    /// Lists the item in each cell that is not empty.
    pub fn ingredients(&self) -> impl Iterator<Item = ItemId> {
        self.pattern.into_iter().flatten().flatten()
    }

    /// Returns the number of cells along each side of the smallest grid that the recipe fits in.
    pub fn side(&self) -> usize {
        let mut side = 0;
        for (y, row) in self.pattern.iter().enumerate() {
            if let Some(x) = row.iter().rposition(Option::is_some) {
                side = side.max(x + 1).max(y + 1);
            }
        }
        side
    }
}

/// Moves a pattern into the top left corner, so that two patterns of one shape are equal wherever
/// in the grid they were drawn.
pub fn pushed_to_corner<T>(mut rows: Pattern<T>) -> Pattern<T> {
    // Each pass removes one empty row from the top, and one empty column from the left.
    for _ in 1..GRID_SIDE {
        if rows[0].iter().all(Option::is_none) {
            rows.rotate_left(1);
        }
        if rows.iter().all(|row| row[0].is_none()) {
            for row in &mut rows {
                row.rotate_left(1);
            }
        }
    }
    rows
}
