//! Counts and times draw calls. For a software rasteriser it also *paces* them, which means that it
//! flushes them in batches.

use std::cell::Cell;
use std::time::Duration;

/// A software rasteriser sets triangles up on the calling thread, at about 300 bytes each, and
/// holds them until it has a great many. Flushing after this many triangles starts its worker
/// threads sooner, and saves that memory.
const BATCH_TRIANGLES: usize = 16_000;
/// In a frame with more triangles than this, the rasteriser flushes by itself, and extra flushes
/// only slow it down.
const MAX_PACED_TRIANGLES: usize = 320_000;

/// A function that returns the time since some fixed moment.
pub type Stopwatch = fn() -> Duration;

#[derive(Default)]
pub struct DrawMeter {
    is_software: bool,
    calls: Cell<u32>,
    triangles_this_frame: Cell<usize>,
    triangles_last_frame: Cell<usize>,
    unflushed_triangles: Cell<usize>,
    stopwatch: Cell<Option<Stopwatch>>,
    time: Cell<Duration>,
}

impl DrawMeter {
    pub(super) fn new(is_software: bool) -> Self {
        Self { is_software, ..Self::default() }
    }

    pub fn begin_frame(&self) {
        self.triangles_last_frame.set(self.triangles_this_frame.take());
        self.unflushed_triangles.set(0);
        self.calls.set(0);
    }

    /// Returns the number of draw calls in this frame so far.
    pub fn calls(&self) -> u32 {
        self.calls.get()
    }

    /// Times every draw call from now on.
    pub fn start_timing(&self, stopwatch: Stopwatch) {
        self.stopwatch.set(Some(stopwatch));
    }

    /// Returns the time spent inside draw calls since this was last called.
    pub fn take_time(&self) -> Duration {
        self.time.take()
    }

    /// Runs one draw call of `triangles` triangles, and then `keep_pace` if a batch is complete.
    pub(super) fn run(&self, triangles: usize, draw: impl FnOnce(), keep_pace: impl FnOnce()) {
        let stopwatch = self.stopwatch.get();
        let started = stopwatch.map(|now| now());
        draw();
        self.calls.update(|calls| calls.wrapping_add(1));
        self.triangles_this_frame.update(|count| count.saturating_add(triangles));
        // This frame's total is not known yet, so the last frame's decides whether to pace.
        let is_paced = self.is_software && self.triangles_last_frame.get() <= MAX_PACED_TRIANGLES;
        let unflushed = self.unflushed_triangles.take().saturating_add(triangles);
        if is_paced && unflushed >= BATCH_TRIANGLES {
            keep_pace();
        } else {
            self.unflushed_triangles.set(unflushed);
        }
        if let Some(now) = stopwatch
            && let Some(started) = started
        {
            self.time.update(|time| time + now().saturating_sub(started));
        }
    }
}
