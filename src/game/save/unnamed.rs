//! Finds ids that an old save uses without naming them, as a save from a modified Pyrite does.

use std::collections::BTreeSet;

use super::chunks::Chunks;
use super::contents::Header;
use crate::content::Blocks;
use crate::game::record::{SavedColumn, SavedColumns};

/// Gives a placeholder name to each id that the save uses but does not name. Otherwise a built-in
/// block could be given that id, which would change what the player had built. An id that the
/// user's blocks file or version 1 of the built-in blocks defines keeps that definition.
pub fn name_unnamed(header: &mut Header, chunks: &Chunks, columns: &SavedColumns, blocks: &Blocks) {
    let items = header.state.item_ids().chain(columns.values().flat_map(SavedColumn::item_ids));
    let mut used = BTreeSet::from_iter(items.map(|item| item.0));
    // An old save's block ids fit in a byte, so there is one flag for each value of a byte.
    let mut is_placed = [false; 256];
    for &pos in chunks.packed.keys() {
        // A damaged chunk is reported when it is loaded for play.
        let Ok(Some(grid)) = chunks.blocks(pos) else { continue };
        for id in grid.low_ids().to_cells() {
            is_placed[usize::from(id)] = true;
        }
    }
    used.extend((0..256).filter(|&id| is_placed[usize::from(id)]));
    blocks.reserve_unnamed_ids(&mut header.ids, used);
}
