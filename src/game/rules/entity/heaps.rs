//! Joins entities of the same item, so that there are never very many. The count of items is kept.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::ItemEntity;
use crate::content::{Blocks, ItemId};
use crate::voxels::math::BlockPos;

/// Past this, alike ones are heaped together. Only a great many different items can exceed it.
pub const MAX_ITEMS_IN_A_COLUMN: usize = 256;
/// Blocks a second.
const RESTING_SPEED: f64 = 0.5;

/// Joins resting items that share a cell, up to a full stack. Returns whether any were.
pub fn join_neighbours(column: &mut [ItemEntity], blocks: &Blocks) -> bool {
    let cell_at_rest = |entity: &ItemEntity| {
        is_resting(entity).then(|| BlockPos::containing(entity.body.centre()))
    };
    join(column, usize::MAX, cell_at_rest, |id| blocks.item(id).stack.into())
}

/// Heaps items together until the column is within its cap: the oldest first, and from ever
/// farther apart. What it empties is left for the caller to remove.
pub fn keep_to_cap(column: &mut [ItemEntity]) {
    // At the last step, a region is the whole column.
    for region_bits in 0..=8 {
        let items = column.iter().filter(|entity| entity.item.count > 0);
        let excess = items.count().saturating_sub(MAX_ITEMS_IN_A_COLUMN);
        if excess == 0 {
            return;
        }
        let region = |entity: &ItemEntity| {
            let cell = BlockPos::containing(entity.body.centre());
            let place = [cell.local().x, cell.y.clamp(0, 255) as usize, cell.local().z];
            // What lies safe must not be poured into something that is falling off the world.
            Some((place.map(|at| at >> region_bits), is_resting(entity)))
        };
        join(column, excess, region, |_| u32::MAX);
    }
}

fn is_resting(entity: &ItemEntity) -> bool {
    entity.body.velocity.norm() < RESTING_SPEED
}

/// Pours each item into an earlier one of its kind in the same place, as far as `most_in_one`
/// allows, until `most_emptied` are empty. Returns whether anything moved.
fn join<Place: Eq + Hash>(
    column: &mut [ItemEntity],
    mut most_emptied: usize,
    place_of: impl Fn(&ItemEntity) -> Option<Place>,
    most_in_one: impl Fn(ItemId) -> u32,
) -> bool {
    let mut heaps = FxHashMap::default();
    let mut has_moved = false;
    for index in 0..column.len() {
        if most_emptied == 0 {
            break;
        }
        let (earlier, rest) = column.split_at_mut(index);
        let Some(place) = place_of(&rest[0]) else { continue };
        let Some(from) = Some(&mut rest[0].item).filter(|item| item.count > 0) else { continue };
        let heap = heaps.entry((place, from.id, from.wear)).or_insert(index);
        let Some(to) = earlier.get_mut(*heap).map(|heap| &mut heap.item) else { continue };
        let moved = from.count.min(most_in_one(from.id).saturating_sub(to.count));
        (from.count, to.count) = (from.count - moved, to.count + moved);
        has_moved |= moved > 0;
        if from.count == 0 {
            most_emptied -= 1;
        } else {
            *heap = index;
        }
    }
    has_moved
}
