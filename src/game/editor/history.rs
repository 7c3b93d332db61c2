//! What can be undone and redone.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::voxels::math::ChunkPos;
use crate::voxels::world::BlockGrid;

/// The oldest edits are forgotten once all of them together have changed more chunks than this.
const MAX_CHUNKS: usize = 2048;

/// Each chunk that one edit changed, before and after. They are shared with the world, not copied.
pub type Edit = FxHashMap<ChunkPos, [Arc<BlockGrid>; 2]>;

#[derive(Default)]
pub struct EditHistory {
    /// Oldest first.
    edits: VecDeque<Arc<Edit>>,
    /// Those after this many have been undone.
    done: usize,
}

impl EditHistory {
    pub fn record(&mut self, edit: Edit) {
        self.edits.truncate(self.done);
        self.edits.push_back(Arc::new(edit));
        let mut chunks: usize = self.edits.iter().map(|edit| edit.len()).sum();
        while let Some(oldest) = self.edits.pop_front_if(|_| chunks > MAX_CHUNKS) {
            chunks -= oldest.len();
        }
        self.done = self.edits.len();
    }

    pub fn undo(&mut self) -> Option<Arc<Edit>> {
        self.done = self.done.checked_sub(1)?;
        Some(self.edits[self.done].clone())
    }

    pub fn redo(&mut self) -> Option<Arc<Edit>> {
        let edit = self.edits.get(self.done)?.clone();
        self.done += 1;
        Some(edit)
    }
}
