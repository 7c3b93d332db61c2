//! What inventories hold, and the recipes that make it.

use serde::{Deserialize, Serialize};

use crate::voxels::block::{AppearanceId, KindId};

/// Something that an inventory can hold. Each kind of block but air has an item that places it.
/// Items are numbered apart from kinds, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ItemId(pub u16);

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub id: ItemId,
    /// What players read, such as `Stone Bricks`.
    pub label: String,
    pub appearance: AppearanceId,
    /// The block that using it puts down.
    pub places: Option<KindId>,
    /// The kind of tool that it is.
    pub tool: Option<String>,
    pub tool_speed: f32,
    /// Blocks of this tier or lower leave their drops to it.
    pub tier: u8,
    /// Uses until it breaks; 0 for what never wears.
    pub durability: u16,
    /// Health that a blow with it takes.
    pub damage: f32,
    /// Seconds that it burns for in a furnace.
    pub fuel: f32,
    pub smelts_to: Option<ItemId>,
    /// Hunger points that eating it restores.
    pub food: u8,
    /// The most that fit in an inventory slot.
    pub stack: u8,
}

/// Cells each way in the largest crafting grid.
pub const GRID_SIDE: usize = 3;

/// The rows of the grid, from the top.
pub type Pattern<T> = [[Option<T>; GRID_SIDE]; GRID_SIDE];

/// A shaped recipe. `T` names an item: by id, or by name until a world has numbered it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe<T = ItemId> {
    /// As [`pushed_to_corner`] leaves it.
    pub pattern: Pattern<T>,
    pub makes: T,
    pub count: u8,
}

impl Recipe {
    /// An item for each cell that is not empty.
    pub fn ingredients(&self) -> impl Iterator<Item = ItemId> {
        self.pattern.into_iter().flatten().flatten()
    }

    /// Cells each way in the smallest grid that it fits.
    pub fn side(&self) -> usize {
        let cells = self.pattern.as_flattened().iter().enumerate();
        let used = cells.filter(|(_, cell)| cell.is_some());
        used.map(|(at, _)| 1 + (at % GRID_SIDE).max(at / GRID_SIDE)).max().unwrap_or(0)
    }
}

/// The same shape in the top left corner, so that patterns compare wherever they were drawn.
pub fn pushed_to_corner<T>(mut rows: Pattern<T>) -> Pattern<T> {
    for _ in 1..GRID_SIDE {
        if rows[0].iter().all(Option::is_none) {
            rows.rotate_left(1);
        }
        if rows.iter().all(|row| row[0].is_none()) {
            rows.iter_mut().for_each(|row| row.rotate_left(1));
        }
    }
    rows
}
