//! Counts draw calls, and paces and times them for a driver that rasterises on our own thread.

use std::cell::Cell;
use std::time::Duration;

/// A software rasteriser sets triangles up on our thread, at some 300 bytes each, and left to itself
/// holds a whole frame of them. Keeping to this many ahead of its other threads saves that memory.
const PACED_TRIANGLES: usize = 16_000;

/// Gives the time since some fixed moment.
pub type Stopwatch = fn() -> Duration;

#[derive(Default)]
pub struct DrawMeter {
    is_software: bool,
    calls: Cell<u32>,
    unflushed_triangles: Cell<usize>,
    stopwatch: Cell<Option<Stopwatch>>,
    time: Cell<Duration>,
}

impl DrawMeter {
    pub(super) fn new(is_software: bool) -> Self {
        Self { is_software, ..Self::default() }
    }

    /// Draw calls since the last time this was asked.
    pub fn take_calls(&self) -> u32 {
        self.calls.take()
    }

    /// From now on, draw calls are timed.
    pub fn start_timing(&self, stopwatch: Stopwatch) {
        self.stopwatch.set(Some(stopwatch));
    }

    /// The time inside draw calls since the last time this was asked.
    pub fn take_time(&self) -> Duration {
        self.time.take()
    }

    pub(super) fn run(&self, triangles: usize, draw: impl FnOnce(), keep_pace: impl FnOnce()) {
        let started = self.stopwatch.get().map(|now| (now, now()));
        draw();
        self.calls.update(|calls| calls.wrapping_add(1));
        let unflushed = self.unflushed_triangles.take().saturating_add(triangles);
        if self.is_software && unflushed >= PACED_TRIANGLES {
            keep_pace();
        } else {
            self.unflushed_triangles.set(unflushed);
        }
        if let Some((now, started)) = started {
            self.time.update(|time| time + now().saturating_sub(started));
        }
    }
}
