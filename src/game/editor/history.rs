//! The edits that can be undone and redone.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::voxels::math::ChunkPos;
use crate::voxels::world::BlockGrid;

/// The oldest edits are forgotten once all edits together have changed more chunks than this.
const MAX_CHUNKS: usize = 2048;

/// One chunk before and after an edit. The grids are shared with the world instead of being copied.
pub struct ChunkChange {
    pub before: Arc<BlockGrid>,
    pub after: Arc<BlockGrid>,
}

/// Every chunk that one edit changed.
pub type Edit = FxHashMap<ChunkPos, ChunkChange>;

#[derive(Default)]
pub struct EditHistory {
    /// The edits, oldest first.
    edits: VecDeque<Arc<Edit>>,
    /// The number of edits that are in effect. The edits after these have been undone.
    applied_count: usize,
}

impl EditHistory {
    /// Adds a new edit. The edits that were undone can then no longer be redone.
    pub fn record(&mut self, edit: Edit) {
        self.edits.truncate(self.applied_count);
        self.edits.push_back(Arc::new(edit));
        let mut chunk_count: usize = self.edits.iter().map(|edit| edit.len()).sum();
        while chunk_count > MAX_CHUNKS
            && let Some(oldest) = self.edits.pop_front()
        {
            chunk_count -= oldest.len();
        }
        self.applied_count = self.edits.len();
    }

    /// Steps back, and returns the edit that the caller must undo.
    pub fn undo(&mut self) -> Option<Arc<Edit>> {
        self.applied_count = self.applied_count.checked_sub(1)?;
        Some(self.edits[self.applied_count].clone())
    }

    /// Steps forwards, and returns the edit that the caller must redo.
    pub fn redo(&mut self) -> Option<Arc<Edit>> {
        let edit = self.edits.get(self.applied_count)?.clone();
        self.applied_count += 1;
        Some(edit)
    }
}
