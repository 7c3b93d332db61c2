//! Lets a view or a pass keep a record for each stored chunk, without the store knowing of it.

use std::ops::{Index, IndexMut};

use super::chunk_store::{ChunkStore, ChunkSummary};

/// A record for each slot of a [`ChunkStore`]. It is indexed by slot.
pub struct PerChunk<T> {
    entries: Vec<Entry<T>>,
    /// The store's revision when the records were last synchronised with it.
    store_revision: u64,
}

#[derive(Default)]
struct Entry<T> {
    /// The chunk that the record is about.
    summary: Option<ChunkSummary>,
    record: T,
}

impl<T> Default for PerChunk<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), store_revision: 0 }
    }
}

impl<T: Default> PerChunk<T> {
    /// Resets the record of each chunk that has come or gone. For a chunk that was remeshed,
    /// `after_remesh` makes the new record from the old. It returns whether the store had changed.
    pub fn sync_with(&mut self, store: &ChunkStore, after_remesh: impl Fn(&T) -> T) -> bool {
        if self.store_revision == store.revision() {
            return false;
        }
        self.store_revision = store.revision();
        self.entries.resize_with(store.summaries().len(), Entry::default);
        for (entry, current) in self.entries.iter_mut().zip(store.summaries()) {
            entry.record = match (&entry.summary, current) {
                (None, None) => continue,
                (Some(old), Some(new)) if old.revision == new.revision => continue,
                (Some(old), Some(new)) if old.pos == new.pos => after_remesh(&entry.record),
                _ => T::default(),
            };
            entry.summary = *current;
        }
        true
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.entries.iter().map(|entry| &entry.record)
    }
}

impl<T> Index<usize> for PerChunk<T> {
    type Output = T;

    fn index(&self, slot: usize) -> &T {
        &self.entries[slot].record
    }
}

impl<T> IndexMut<usize> for PerChunk<T> {
    fn index_mut(&mut self, slot: usize) -> &mut T {
        &mut self.entries[slot].record
    }
}
