//! Times frames, and limits their rate: drivers may ignore a request for vsync.

use std::time::{Duration, Instant};

use winit::window::Window;

use crate::game::settings::Settings;

/// Frames a second while another window has the focus.
const BACKGROUND_RATE: f64 = 20.0;
/// Under vsync the limiter stays this much faster than the display, so that the two never fight.
const VSYNC_HEADROOM: f64 = 1.25;

pub struct Pacer {
    /// The display's frames a second, and when that was asked. Asking is slow.
    refresh: Option<(Option<f64>, Instant)>,
    last: Instant,
    due: Instant,
    smoothed_seconds: f64,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self { refresh: None, last: now, due: now, smoothed_seconds: 0.0 }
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
        match refresh {
            Some(refresh) if settings.vsync => limit.min(refresh * VSYNC_HEADROOM),
            _ => limit,
        }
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
