//! Times frames, and limits their rate: drivers may ignore a request for vsync.

use std::time::{Duration, Instant};

pub struct Pacer {
    last: Instant,
    due: Instant,
    smoothed_seconds: f64,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self { last: now, due: now, smoothed_seconds: 0.0 }
    }

    pub fn due(&self) -> Instant {
        self.due
    }

    /// Starts a frame, and returns the seconds since the last. `rate` is the most frames a second.
    pub fn start_frame(&mut self, now: Instant, rate: f64) -> f64 {
        let seconds = (now - std::mem::replace(&mut self.last, now)).as_secs_f64();
        // Counted from when this frame was due, so that waking late does not lower the rate.
        self.due = (self.due + Duration::from_secs_f64(1.0 / rate)).max(now);
        self.smoothed_seconds += (seconds - self.smoothed_seconds) * (seconds * 3.0).min(1.0);
        seconds
    }

    /// Averaged over about a third of a second.
    pub fn frame_ms(&self) -> f32 {
        (self.smoothed_seconds * 1000.0) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn late_wakes_keep_the_rate_and_a_stall_is_not_made_up() {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        for _ in 0..200 {
            pacer.start_frame(pacer.due() + Duration::from_millis(3), 100.0);
        }
        assert_eq!(pacer.due() - start, Duration::from_secs(2));
        assert!((pacer.frame_ms() - 10.0).abs() < 0.1);

        let after_stall = start + Duration::from_secs(60);
        pacer.start_frame(after_stall, 100.0);
        pacer.start_frame(after_stall, 100.0);
        assert_eq!(pacer.due() - after_stall, Duration::from_millis(10));
    }
}
