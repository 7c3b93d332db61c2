//! A record of one's own for each stored chunk.

use std::ops::{Index, IndexMut};

use super::ChunkStore;
use super::chunk_store::ChunkSummary;

/// Indexed by slot. It lets views and passes remember things without the store knowing of them.
pub struct PerChunk<T> {
    records: Vec<(Option<ChunkSummary>, T)>,
    revision: u64,
}

impl<T> Default for PerChunk<T> {
    fn default() -> Self {
        Self { records: Vec::new(), revision: 0 }
    }
}

impl<T: Default> PerChunk<T> {
    /// Starts afresh for each chunk that has come or gone. For one that was remeshed, `carry_over`
    /// makes the new record from the old. Returns whether the store had changed.
    pub fn follow(&mut self, store: &ChunkStore, carry_over: impl Fn(&T) -> T) -> bool {
        if self.revision == store.revision() {
            return false;
        }
        self.revision = store.revision();
        self.records.resize_with(store.summaries().len(), Default::default);
        for ((known, record), current) in self.records.iter_mut().zip(store.summaries()) {
            match (&*known, current) {
                (None, None) => continue,
                (Some(old), Some(new)) if old.revision == new.revision => continue,
                (Some(old), Some(new)) if old.pos == new.pos => *record = carry_over(record),
                _ => *record = T::default(),
            }
            *known = *current;
        }
        true
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.records.iter().map(|(_, record)| record)
    }
}

impl<T> Index<usize> for PerChunk<T> {
    type Output = T;

    fn index(&self, slot: usize) -> &T {
        &self.records[slot].1
    }
}

impl<T> IndexMut<usize> for PerChunk<T> {
    fn index_mut(&mut self, slot: usize) -> &mut T {
        &mut self.records[slot].1
    }
}
