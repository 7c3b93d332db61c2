//! All item entities of a world, grouped by column.

use std::collections::{BTreeMap, BTreeSet};

use super::item_entity::ItemEntity;
use super::merging::{merge_down_to_limit, merge_resting_items};
use crate::game::rules::cells::is_column_lit;
use crate::game::rules::entity::tick_context::TickContext;
use crate::game::world::World;
use crate::voxels::math::ColumnPos;

#[derive(Clone, Debug, Default)]
pub struct DroppedItems {
    /// The items of each column, oldest first. No list is empty.
    columns: BTreeMap<ColumnPos, Vec<ItemEntity>>,
    /// The columns whose items have changed since they were last saved.
    unsaved: BTreeSet<ColumnPos>,
}

impl DroppedItems {
    /// Sets the items of a column that has been read from a save.
    pub fn restore_column(&mut self, column: ColumnPos, mut items: Vec<ItemEntity>) {
        enforce_limit(&mut items);
        if !items.is_empty() {
            self.columns.insert(column, items);
        }
    }

    /// Returns the columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        std::mem::take(&mut self.unsaved)
    }

    pub fn in_column(&self, column: ColumnPos) -> &[ItemEntity] {
        self.columns.get(&column).map_or(&[], Vec::as_slice)
    }

    #[cfg(test)]
    pub fn iter(&self) -> impl Iterator<Item = &ItemEntity> {
        self.columns.values().flatten()
    }

    /// Adds an item to the column that it is in, unless the item is gone.
    pub fn add(&mut self, item: ItemEntity) {
        if item.is_gone() {
            return;
        }
        let items = self.columns.entry(item.column()).or_default();
        items.push(item);
        enforce_limit(items);
        self.unsaved.insert(item.column());
    }

    pub fn tick(&mut self, world: &World, context: &mut TickContext) {
        let mut removed = Vec::new();
        for (&column, items) in &mut self.columns {
            if !is_column_lit(world, column) {
                continue;
            }
            let mut has_changed = false;
            for item in items.iter_mut() {
                let before = item.saved();
                item.tick(world, context);
                has_changed |= item.saved() != before;
            }
            has_changed |= merge_resting_items(items, world.blocks());
            for item in items.extract_if(.., |item| item.is_gone() || item.column() != column) {
                removed.push(item);
                has_changed = true;
            }
            if has_changed {
                self.unsaved.insert(column);
            }
        }
        self.columns.retain(|_, items| !items.is_empty());
        // Each removed item that is not gone has moved to another column.
        for item in removed {
            self.add(item);
        }
    }
}

fn enforce_limit(items: &mut Vec<ItemEntity>) {
    merge_down_to_limit(items);
    items.retain(|item| !item.is_gone());
}
