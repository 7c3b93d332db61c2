//! Remembers work that neighbouring columns share.

use std::num::NonZero;
use std::sync::{Arc, Mutex, PoisonError};

use lru::LruCache;
use rustc_hash::FxBuildHasher;

/// The latest results of a pure function of a place, for all threads.
pub struct Memo<T>(Mutex<LruCache<[i32; 2], Arc<T>, FxBuildHasher>>);

impl<T> Memo<T> {
    pub fn new(capacity: NonZero<usize>) -> Self {
        Self(Mutex::new(LruCache::with_hasher(capacity, FxBuildHasher)))
    }

    /// No lock is held while `make` runs, so two threads may both make the same result.
    pub fn get(&self, place: [i32; 2], make: impl FnOnce() -> T) -> Arc<T> {
        let cache = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = cache().get(&place).cloned();
        known.unwrap_or_else(|| {
            let made = Arc::new(make());
            cache().put(place, made.clone());
            made
        })
    }
}
