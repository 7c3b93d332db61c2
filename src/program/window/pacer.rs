//! Times frames and limits their rate. A limit is needed even with vsync, which drivers may ignore.

use std::time::{Duration, Instant};

use winit::window::Window;

use crate::game::settings::Settings;

/// The frame rate while another window has the focus.
const BACKGROUND_RATE: f64 = 20.0;
/// With vsync, the limit is this many times the display's rate, so that the two never fight.
const VSYNC_HEADROOM: f64 = 1.25;
/// If this many frames in a row come sooner than vsync would allow, the driver is ignoring vsync.
const EARLY_FRAMES_TO_DISTRUST_VSYNC: u32 = 120;
/// Asking for the display's rate is slow, so the answer is reused for this long.
const REFRESH_QUERY_INTERVAL: Duration = Duration::from_secs(1);
/// A reported refresh rate must be above this many millihertz to be believed.
const MIN_PLAUSIBLE_MILLIHERTZ: u32 = 20_000;
/// The smoothed frame time follows the real one at this rate per second.
const SMOOTHING_RATE: f64 = 3.0;

pub struct Pacer {
    /// The display's frames a second, if the system reports a believable number.
    refresh_rate: Option<f64>,
    last_refresh_query: Option<Instant>,
    /// The number of frames in a row that have come sooner than vsync would allow.
    early_frames: u32,
    last_frame_start: Instant,
    next_frame_due: Instant,
    smoothed_seconds: f64,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self {
            refresh_rate: None,
            last_refresh_query: None,
            early_frames: 0,
            last_frame_start: now,
            next_frame_due: now,
            smoothed_seconds: 0.0,
        }
    }

    pub fn next_frame_due(&self) -> Instant {
        self.next_frame_due
    }

    /// Returns the largest number of frames a second that are worth drawing.
    pub fn max_frame_rate(&mut self, window: &Window, settings: &Settings, has_focus: bool) -> f64 {
        let limit = f64::from(settings.frame_limit);
        if !has_focus {
            return limit.min(BACKGROUND_RATE);
        }
        if self.last_refresh_query.is_none_or(|time| time.elapsed() >= REFRESH_QUERY_INTERVAL) {
            self.refresh_rate = query_refresh_rate(window);
            self.last_refresh_query = Some(Instant::now());
        }
        if settings.vsync
            && let Some(refresh_rate) = self.refresh_rate
        {
            limit.min(self.rate_under_vsync(refresh_rate))
        } else {
            self.early_frames = 0;
            limit
        }
    }

    /// Returns the limit while vsync is on. It must be called once a frame. If the driver turns
    /// out to ignore vsync, the limit falls to the display's rate and takes its place.
    fn rate_under_vsync(&mut self, refresh_rate: f64) -> f64 {
        if self.early_frames >= EARLY_FRAMES_TO_DISTRUST_VSYNC {
            return refresh_rate;
        }
        // Frames are early if their rate is nearer to the limit than to the display's rate. The
        // smoothed time is used, because the system's timers make single frames early or late.
        let refreshes_per_frame = self.smoothed_seconds * refresh_rate;
        let midway_frames_per_refresh = (1.0 + VSYNC_HEADROOM) / 2.0;
        let is_early = refreshes_per_frame < 1.0 / midway_frames_per_refresh;
        self.early_frames = if is_early { self.early_frames + 1 } else { 0 };
        refresh_rate * VSYNC_HEADROOM
    }

    /// Starts a frame, and returns the seconds since the last one started.
    pub fn start_frame(&mut self, now: Instant, max_rate: f64) -> f64 {
        let seconds = (now - self.last_frame_start).as_secs_f64();
        self.last_frame_start = now;
        // Counting from when this frame was due keeps a late wake-up from lowering the rate.
        let interval = Duration::from_secs_f64(1.0 / max_rate);
        self.next_frame_due = (self.next_frame_due + interval).max(now);

        let is_first_frame = self.smoothed_seconds == 0.0;
        let weight = if is_first_frame { 1.0 } else { (seconds * SMOOTHING_RATE).min(1.0) };
        self.smoothed_seconds += (seconds - self.smoothed_seconds) * weight;
        seconds
    }

    /// Returns the time from one frame to the next, averaged over about a third of a second.
    pub fn frame_ms(&self) -> f32 {
        (self.smoothed_seconds * 1000.0) as f32
    }
}

fn query_refresh_rate(window: &Window) -> Option<f64> {
    let millihertz = window.current_monitor()?.refresh_rate_millihertz()?;
    (millihertz > MIN_PLAUSIBLE_MILLIHERTZ).then(|| f64::from(millihertz) / 1000.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const REFRESH_RATE: f64 = 60.0;
    const DRAWING_SECONDS: f64 = 0.002;

    struct Outcome {
        frames_in_last_second: usize,
        final_limit: f64,
    }

    /// Runs frames for ten seconds with vsync on. `swap_buffers` is given the time at which a
    /// frame has been drawn, and returns the time at which the driver lets the program go on.
    fn simulate(swap_buffers: impl Fn(f64) -> f64) -> Outcome {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        let mut seconds = 0.0;
        let mut frames_in_last_second = 0;
        while seconds < 10.0 {
            let max_rate = pacer.rate_under_vsync(REFRESH_RATE);
            pacer.start_frame(start + Duration::from_secs_f64(seconds), max_rate);
            let due_seconds = (pacer.next_frame_due() - start).as_secs_f64();
            seconds = swap_buffers(seconds + DRAWING_SECONDS).max(due_seconds);
            // The range starts a little early, so that no frame falls right on one of its ends.
            if (8.999..9.999).contains(&seconds) {
                frames_in_last_second += 1;
            }
        }
        Outcome { frames_in_last_second, final_limit: pacer.rate_under_vsync(REFRESH_RATE) }
    }

    #[test]
    fn the_displays_rate_is_kept_whether_the_driver_heeds_vsync_or_not() {
        // A driver that heeds vsync waits for the next refresh, and the limit stays at 60 × 1.25.
        let with_vsync = simulate(|drawn| (drawn * REFRESH_RATE).ceil() / REFRESH_RATE);
        assert_eq!(with_vsync.frames_in_last_second, 60);
        assert_eq!(with_vsync.final_limit, 75.0);

        let without_vsync = simulate(|drawn| drawn);
        assert_eq!(without_vsync.frames_in_last_second, 60);
        assert_eq!(without_vsync.final_limit, 60.0);
    }

    #[test]
    fn late_wakes_keep_the_rate_and_a_stall_is_not_made_up() {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        for _ in 0..200 {
            pacer.start_frame(pacer.next_frame_due() + Duration::from_millis(3), 100.0);
        }
        assert_eq!(pacer.next_frame_due() - start, Duration::from_secs(2));
        assert!((pacer.frame_ms() - 10.0).abs() < 0.1);

        let after_stall = start + Duration::from_secs(60);
        pacer.start_frame(after_stall, 100.0);
        pacer.start_frame(after_stall, 100.0);
        assert_eq!(pacer.next_frame_due() - after_stall, Duration::from_millis(10));
    }
}
