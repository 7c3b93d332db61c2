//! What single blocks hold beyond their state, such as a chest's contents.

use std::collections::{BTreeMap, BTreeSet};

use crate::game::record::{BlockData, SavedBlockData, SavedColumns};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos};

#[derive(Clone, Debug, Default)]
pub struct BlockDataMap {
    columns: BTreeMap<ColumnPos, BTreeMap<BlockPos, BlockData>>,
    unsaved: BTreeSet<ColumnPos>,
}

impl BlockDataMap {
    pub fn restore(saved: &SavedColumns) -> Self {
        let mut map = Self::default();
        for SavedBlockData { position: [x, y, z], data } in
            saved.values().flat_map(|column| &column.block_data)
        {
            let pos = BlockPos::new(*x, *y, *z);
            map.columns.entry(pos.column()).or_default().insert(pos, data.clone());
        }
        map
    }

    pub fn saved(&self, pos: ColumnPos) -> Vec<SavedBlockData> {
        let blocks = self.columns.get(&pos).into_iter().flatten();
        blocks
            .map(|(pos, data)| SavedBlockData {
                position: [pos.x, pos.y, pos.z],
                data: data.clone(),
            })
            .collect()
    }

    /// The columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        std::mem::take(&mut self.unsaved)
    }

    pub fn positions_in(&self, chunk: ChunkPos) -> Vec<BlockPos> {
        let blocks = self.columns.get(&chunk.column()).into_iter().flat_map(BTreeMap::keys);
        blocks.copied().filter(|pos| pos.chunk() == chunk).collect()
    }

    pub fn get(&self, pos: BlockPos) -> Option<&BlockData> {
        self.columns.get(&pos.column())?.get(&pos)
    }

    /// What was there before must have been removed, or be what `data` was made from.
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
