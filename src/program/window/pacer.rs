//! Times frames, and limits their rate: drivers may ignore a request for vsync.

use std::time::{Duration, Instant};

use winit::window::Window;

use crate::game::settings::Settings;

/// Frames a second while another window has the focus.
const BACKGROUND_RATE: f64 = 20.0;
/// Under vsync the limiter stays this much faster than the display, so that the two never fight.
const VSYNC_HEADROOM: f64 = 1.25;
/// This many frames in a row at the limiter's pace show that the display is not holding us back.
const UNSYNCED_FRAMES: u32 = 120;

pub struct Pacer {
    /// The display's frames a second, and when that was asked. Asking is slow.
    refresh: Option<(Option<f64>, Instant)>,
    /// Frames in a row that have come sooner than vsync would let them.
    early_frames: u32,
    last: Instant,
    due: Instant,
    smoothed_seconds: f64,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self { refresh: None, early_frames: 0, last: now, due: now, smoothed_seconds: 0.0 }
    }

    pub fn due(&self) -> Instant {
        self.due
    }

    /// The most frames a second that are worth drawing.
    pub fn frame_rate(&mut self, window: &Window, settings: &Settings, has_focus: bool) -> f64 {
        let limit = f64::from(settings.frame_limit);
        if !has_focus {
            return limit.min(BACKGROUND_RATE);
        }
        self.refresh.take_if(|(_, asked)| asked.elapsed().as_secs() > 0);
        let (refresh, _) = *self.refresh.get_or_insert_with(|| {
            let millihertz =
                window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
            let plausible = millihertz.filter(|&rate| rate > 20_000);
            (plausible.map(|rate| f64::from(rate) / 1000.0), Instant::now())
        });
        limit.min(self.rate_under_vsync(refresh.filter(|_| settings.vsync)))
    }

    /// Call once a frame. Where the driver turns out to ignore vsync, the limiter stands in for it.
    fn rate_under_vsync(&mut self, refresh: Option<f64>) -> f64 {
        let Some(refresh) = refresh else {
            self.early_frames = 0;
            return f64::INFINITY;
        };
        if self.early_frames >= UNSYNCED_FRAMES {
            return refresh;
        }
        // Smoothed, since single frames come early or late with the system's timers.
        let is_early = self.smoothed_seconds * refresh < 2.0 / (1.0 + VSYNC_HEADROOM);
        self.early_frames = if is_early { self.early_frames + 1 } else { 0 };
        refresh * VSYNC_HEADROOM
    }

    /// Starts a frame, and returns the seconds since the last. `rate` is the most frames a second.
    pub fn start_frame(&mut self, now: Instant, rate: f64) -> f64 {
        let seconds = (now - std::mem::replace(&mut self.last, now)).as_secs_f64();
        // Counted from when this frame was due, so that waking late does not lower the rate.
        self.due = (self.due + Duration::from_secs_f64(1.0 / rate)).max(now);
        let share = if self.smoothed_seconds == 0.0 { 1.0 } else { (seconds * 3.0).min(1.0) };
        self.smoothed_seconds += (seconds - self.smoothed_seconds) * share;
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

    /// The frames in the tenth second on a 60 Hz display, whose `swap` gives when a frame ends.
    fn rate_with(swap: impl Fn(f64) -> f64) -> (usize, Pacer) {
        let start = Instant::now();
        let (mut pacer, mut now, mut frames) = (Pacer::new(start), 0.0, 0);
        while now < 10.0 {
            let rate = pacer.rate_under_vsync(Some(60.0));
            pacer.start_frame(start + Duration::from_secs_f64(now), rate);
            now = swap(now + 0.002).max((pacer.due() - start).as_secs_f64());
            frames += usize::from((8.999..9.999).contains(&now));
        }
        (frames, pacer)
    }

    #[test]
    fn the_displays_rate_is_kept_whether_the_driver_heeds_vsync_or_not() {
        let (heeded, mut pacer) = rate_with(|drawn| (drawn * 60.0).ceil() / 60.0);
        assert_eq!((heeded, pacer.rate_under_vsync(Some(60.0))), (60, 75.0));
        let (ignored, mut pacer) = rate_with(|drawn| drawn);
        assert_eq!((ignored, pacer.rate_under_vsync(Some(60.0))), (60, 60.0));
    }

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
