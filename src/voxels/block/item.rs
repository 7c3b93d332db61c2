//! What inventories hold, and the recipes that make it.

use super::{AppearanceId, ItemId, KindId};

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
    /// Hunger points that eating it restores.
    pub food: u8,
    /// The most that fit in an inventory slot.
    pub stack: u8,
}

/// The rows of the 2×2 grid, from the top.
pub type Pattern<T> = [[Option<T>; 2]; 2];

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
}

/// The same shape in the top left corner, so that patterns compare wherever they were drawn.
pub fn pushed_to_corner<T>(mut rows: Pattern<T>) -> Pattern<T> {
    if rows[0].iter().all(Option::is_none) {
        rows.reverse();
    }
    if rows.iter().all(|row| row[0].is_none()) {
        for row in &mut rows {
            row.reverse();
        }
    }
    rows
}
