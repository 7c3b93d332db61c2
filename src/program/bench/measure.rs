//! Clocks, percentiles and memory.

use std::time::{Duration, Instant};

use serde::Serialize;

/// The median and the 95th and 99th percentiles of a list of times, in milliseconds.
#[derive(Clone, Copy, Serialize)]
pub struct Spread {
    pub median: f64,
    pub p95: f64,
    pub p99: f64,
}

impl Spread {
    pub fn of(mut times: Vec<Duration>) -> Self {
        times.sort();
        let percentile = |percent: usize| {
            times.get(times.len() * percent / 100).copied().map_or(0.0, milliseconds)
        };
        Self { median: percentile(50), p95: percentile(95), p99: percentile(99) }
    }
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

/// The result of some work, and the time that the work took.
pub struct Timed<T> {
    pub result: T,
    pub time: Duration,
}

pub fn timed<T>(work: impl FnOnce() -> T) -> Timed<T> {
    let started = Instant::now();
    // Without `black_box`, the compiler could leave out work whose result is not used.
    let result = std::hint::black_box(work());
    Timed { result, time: started.elapsed() }
}

pub fn time_of<T>(work: impl FnOnce() -> T) -> Duration {
    timed(work).time
}

/// Returns the processor time that this thread has used, which leaves out its waits for a core.
#[cfg(unix)]
pub fn thread_time() -> Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.try_into().unwrap_or_default()
}

/// Returns wall-clock time, because Windows counts a thread's own time only in steps of 16 ms.
#[cfg(not(unix))]
pub fn thread_time() -> Duration {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    START.elapsed()
}

pub fn resident_mb() -> f64 {
    memory_stats::memory_stats().map_or(0.0, |memory| memory.physical_mem as f64 / 1e6)
}
