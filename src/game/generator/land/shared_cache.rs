//! A cache for work that neighbouring columns share.

use std::num::NonZero;
use std::sync::{Arc, Mutex, PoisonError};

use lru::LruCache;
use rustc_hash::FxBuildHasher;

/// The latest results of a pure function of an x and a z, shared between all threads.
pub struct SharedCache<T>(Mutex<LruCache<[i32; 2], Arc<T>, FxBuildHasher>>);

impl<T> SharedCache<T> {
    pub fn new(capacity: NonZero<usize>) -> Self {
        Self(Mutex::new(LruCache::with_hasher(capacity, FxBuildHasher)))
    }

    /// Returns the cached result for `key`, or else computes and caches it. No lock is held while
    /// `compute` runs, so two threads may both compute the same result.
    pub fn get_or_compute(&self, key: [i32; 2], compute: impl FnOnce() -> T) -> Arc<T> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(cached) = lock().get(&key) {
            return cached.clone();
        }
        let computed = Arc::new(compute());
        lock().put(key, computed.clone());
        computed
    }
}
