//! The data that single blocks hold beyond their state, such as a chest's contents.

use std::collections::{BTreeMap, BTreeSet};

use crate::game::record::{BlockData, SavedBlockData, SavedColumns};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos};

/// The data of every block in the world that has any, whether or not its column is loaded.
#[derive(Clone, Debug, Default)]
pub struct BlockDataMap {
    columns: BTreeMap<ColumnPos, BTreeMap<BlockPos, BlockData>>,
    /// The columns whose data has changed since they were last saved.
    unsaved: BTreeSet<ColumnPos>,
}

impl BlockDataMap {
    pub fn restore(saved: &SavedColumns) -> Self {
        let mut map = Self::default();
        for block in saved.values().flat_map(|column| &column.block_data) {
            let pos = BlockPos::from(block.position);
            map.columns.entry(pos.column()).or_default().insert(pos, block.data.clone());
        }
        map
    }

    /// Returns the data of one column's blocks, in the form that a save holds.
    pub fn saved(&self, column: ColumnPos) -> Vec<SavedBlockData> {
        let Some(blocks) = self.columns.get(&column) else { return Vec::new() };
        blocks
            .iter()
            .map(|(&pos, data)| SavedBlockData { position: pos.into(), data: data.clone() })
            .collect()
    }

    /// Returns the columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        std::mem::take(&mut self.unsaved)
    }

    /// Returns the position of each block in `chunk` that has data.
    pub fn positions_in(&self, chunk: ChunkPos) -> Vec<BlockPos> {
        let Some(blocks) = self.columns.get(&chunk.column()) else { return Vec::new() };
        blocks.keys().copied().filter(|pos| pos.chunk() == chunk).collect()
    }

    pub fn get(&self, pos: BlockPos) -> Option<&BlockData> {
        self.columns.get(&pos.column())?.get(&pos)
    }

    /// Overwrites the data at `pos`. Any items in the old data are lost, so the caller must either
    /// remove the old data first or pass an updated copy of it.
    pub fn set(&mut self, pos: BlockPos, data: BlockData) {
        if self.get(pos) != Some(&data) {
            self.columns.entry(pos.column()).or_default().insert(pos, data);
            self.unsaved.insert(pos.column());
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (BlockPos, &BlockData)> {
        self.columns.values().flatten().map(|(&pos, data)| (pos, data))
    }

    pub fn remove(&mut self, pos: BlockPos) -> Option<BlockData> {
        let data = self.columns.get_mut(&pos.column())?.remove(&pos)?;
        self.unsaved.insert(pos.column());
        Some(data)
    }
}
