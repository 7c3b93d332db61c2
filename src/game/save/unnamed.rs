//! Ids that an older save holds with no name, as those from a modified Pyrite do.

use std::collections::BTreeSet;

use super::chunks::Chunks;
use super::header::Header;
use crate::content::Blocks;
use crate::game::record::{SavedColumn, SavedColumns};

/// Gives each a placeholder's name, or a later built-in would take it and change what was built.
/// One that the user's file or the first release defines is left to that.
pub fn name_unnamed(header: &mut Header, chunks: &Chunks, columns: &SavedColumns, blocks: &Blocks) {
    let items = header.state.item_ids().chain(columns.values().flat_map(SavedColumn::item_ids));
    let mut used = BTreeSet::from_iter(items.map(|item| item.0));
    let mut is_placed = [false; 256];
    for grid in chunks.packed.keys().filter_map(|&pos| chunks.blocks(pos).ok()?) {
        grid.low().to_cells().into_iter().for_each(|id| is_placed[usize::from(id)] = true);
    }
    used.extend((0..256).filter(|&id| is_placed[usize::from(id)]));
    blocks.reserve_unnamed_ids(&mut header.ids, used);
}
