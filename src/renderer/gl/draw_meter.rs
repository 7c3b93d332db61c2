//! Counts draw calls, and paces and times them for a driver that rasterises on our own thread.

use std::cell::Cell;
use std::time::Duration;

/// A software rasteriser sets triangles up on our thread, at some 300 bytes each, and holds them
/// until it has a great many. Handing them over in batches starts its other threads sooner, and
/// saves that memory.
const BATCH_TRIANGLES: usize = 16_000;
/// In a frame with more it hands them over by itself, and our batches only slow it down.
const MOST_PACED_TRIANGLES: usize = 320_000;

/// Gives the time since some fixed moment.
pub type Stopwatch = fn() -> Duration;

#[derive(Default)]
pub struct DrawMeter {
    is_software: bool,
    calls: Cell<u32>,
    /// These three count triangles.
    this_frame: Cell<usize>,
    last_frame: Cell<usize>,
    unflushed: Cell<usize>,
    stopwatch: Cell<Option<Stopwatch>>,
    time: Cell<Duration>,
}

impl DrawMeter {
    pub(super) fn new(is_software: bool) -> Self {
        Self { is_software, ..Self::default() }
    }

    pub fn begin_frame(&self) {
        self.last_frame.set(self.this_frame.take());
        self.unflushed.set(0);
        self.calls.set(0);
    }

    /// In this frame so far.
    pub fn calls(&self) -> u32 {
        self.calls.get()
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
        self.this_frame.update(|count| count.saturating_add(triangles));
        let is_paced = self.is_software && self.last_frame.get() <= MOST_PACED_TRIANGLES;
        let unflushed = self.unflushed.take().saturating_add(triangles);
        if is_paced && unflushed >= BATCH_TRIANGLES {
            keep_pace();
        } else {
            self.unflushed.set(unflushed);
        }
        if let Some((now, started)) = started {
            self.time.update(|time| time + now().saturating_sub(started));
        }
    }
}
