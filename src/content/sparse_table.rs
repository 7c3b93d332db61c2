//! A table that is indexed by id, and may have gaps.

#[derive(Clone, Debug)]
pub(super) struct SparseTable<T> {
    entries: Vec<Option<T>>,
    /// This entry stands in for every id that is not defined.
    placeholder: T,
}

impl<T> SparseTable<T> {
    pub fn new(placeholder: T) -> Self {
        Self { entries: Vec::new(), placeholder }
    }

    pub fn get(&self, id: u16) -> Option<&T> {
        self.entries.get(usize::from(id))?.as_ref()
    }

    pub fn get_or_placeholder(&self, id: u16) -> &T {
        self.get(id).unwrap_or(&self.placeholder)
    }

    /// Lists the entries by ascending id.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.entries.iter().flatten()
    }

    pub fn insert(&mut self, id: u16, entry: T) {
        let index = usize::from(id);
        if self.entries.len() <= index {
            self.entries.resize_with(index + 1, || None);
        }
        self.entries[index] = Some(entry);
    }
}
