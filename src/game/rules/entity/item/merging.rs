//! Merges entities of the same item, so that a column never holds very many. No item is lost.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::item_entity::ItemEntity;
use crate::content::{Blocks, ItemId};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, WORLD_HEIGHT};

/// Above this number of entities in a column, like items are merged however far apart they are. A
/// column can exceed the limit only if it holds a great many different items.
pub const MAX_ITEMS_PER_COLUMN: usize = 256;
/// An item that is slower than this is at rest.
const RESTING_SPEED: f64 = 0.5;
/// The side of the smallest cube that covers a whole column and whose side is a power of two.
const COLUMN_CUBE_SIDE: usize = (WORLD_HEIGHT as usize).next_power_of_two();
const _: () = assert!(CHUNK_SIZE <= COLUMN_CUBE_SIDE, "the cube must cover a column's width too");

/// A cube of cells within a column, in which items are merged.
#[derive(PartialEq, Eq, Hash)]
struct Region {
    /// The position of the cube, counted in cubes.
    position: [usize; 3],
    /// Resting and moving items are merged separately, so that an item which lies safe cannot be
    /// merged into one that is falling out of the world.
    is_resting: bool,
}

/// Entities can be merged only if they have equal keys.
#[derive(PartialEq, Eq, Hash)]
struct MergeKey<Place> {
    place: Place,
    id: ItemId,
    wear: u16,
}

/// Merges resting items that share a cell, up to a full stack. Returns whether any item moved.
pub fn merge_resting_items(items: &mut [ItemEntity], blocks: &Blocks) -> bool {
    let stack_size = |id| u32::from(blocks.item(id).stack);
    let max_emptied = usize::MAX;
    merge(items, resting_cell, stack_size, max_emptied)
}

/// Merges the items of a column until there are at most [`MAX_ITEMS_PER_COLUMN`].
///
/// The oldest items are merged first, within ever larger regions. The last region is the whole
/// column. The caller removes the entities that are left empty.
pub fn merge_down_to_limit(items: &mut [ItemEntity]) {
    let mut region_side = 1;
    while region_side <= COLUMN_CUBE_SIDE {
        let entity_count = items.iter().filter(|item| item.count > 0).count();
        let excess = entity_count.saturating_sub(MAX_ITEMS_PER_COLUMN);
        if excess == 0 {
            return;
        }
        let no_limit = |_| u32::MAX;
        merge(items, |item| Some(region_of(item, region_side)), no_limit, excess);
        region_side *= 2;
    }
}

fn is_resting(item: &ItemEntity) -> bool {
    item.body.velocity.norm() < RESTING_SPEED
}

fn resting_cell(item: &ItemEntity) -> Option<BlockPos> {
    is_resting(item).then(|| item.cell())
}

fn region_of(item: &ItemEntity, region_side: usize) -> Region {
    let cell = item.cell();
    let y = cell.y.clamp(0, COLUMN_CUBE_SIDE as i32 - 1) as usize;
    let in_column = [cell.local().x, y, cell.local().z];
    let position = in_column.map(|coordinate| coordinate / region_side);
    Region { position, is_resting: is_resting(item) }
}

/// Moves the items of each entity into an earlier entity of the same item in the same place.
/// Returns whether any item moved.
///
/// An entity for which `place_of` returns `None` is left alone. No entity grows beyond `max_count`,
/// and the merging stops once `max_emptied` entities have been emptied.
fn merge<Place: Eq + Hash>(
    items: &mut [ItemEntity],
    place_of: impl Fn(&ItemEntity) -> Option<Place>,
    max_count: impl Fn(ItemId) -> u32,
    max_emptied: usize,
) -> bool {
    // For each key, this map holds the index of the entity that is being filled.
    let mut receivers = FxHashMap::default();
    let mut emptied = 0;
    let mut has_moved_any = false;
    for index in 0..items.len() {
        if emptied == max_emptied {
            break;
        }
        let ItemEntity { id, count, wear, .. } = items[index];
        let Some(place) = place_of(&items[index]) else { continue };
        if count == 0 {
            continue;
        }
        let receiver = receivers.entry(MergeKey { place, id, wear }).or_insert(index);
        // The first entity with each key becomes the receiver, and has nothing to merge into.
        if *receiver == index {
            continue;
        }
        let space = max_count(id).saturating_sub(items[*receiver].count);
        let moved = count.min(space);
        items[*receiver].count += moved;
        items[index].count -= moved;
        has_moved_any |= moved > 0;
        if moved == count {
            emptied += 1;
        } else {
            // The receiver is full, so this entity takes over.
            *receiver = index;
        }
    }
    has_moved_any
}
