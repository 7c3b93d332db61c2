//! The state of the tools for people who write shaders: the statistics with their pass times, the
//! view of any render target, and the report on one pixel.

use std::time::{Duration, Instant};

use crate::renderer::gl::Gl;
use crate::renderer::scene::PassTime;
use crate::renderer::shader::pack_pipeline::COLOR;
use crate::renderer::{PixelReport, Timers};

/// The passes are timed only this often, so that the figures stay still long enough to be read.
const TIMING_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct DebugTools {
    /// This flag is set while the statistics are shown. The passes are timed only then.
    pub shows_statistics: bool,
    /// The name of the render target that is shown in place of the picture.
    pub shown_target: Option<String>,
    /// This flag asks the next frame to report on the pixel in the middle of the window.
    pub wants_pixel_report: bool,
    pub pixel_report: Option<PixelReport>,
    pub pass_times: Vec<PassTime>,
    /// The timers of a frame that the GPU may not have finished yet.
    pending_timers: Option<Timers>,
    last_timed: Option<Instant>,
}

impl DebugTools {
    pub fn toggle_statistics(&mut self) {
        self.shows_statistics = !self.shows_statistics;
    }

    /// Hides the report on a pixel if one is shown, and otherwise asks for one.
    pub fn toggle_pixel_report(&mut self) {
        self.wants_pixel_report = self.pixel_report.is_none();
        self.pixel_report = None;
    }

    /// Shows the one of `targets` that follows the current one, or the picture after the last.
    /// Returns the name of what is now shown.
    pub fn show_next_target(&mut self, targets: &[String]) -> &str {
        let current = self.shown_target.as_deref().unwrap_or(COLOR);
        let current_index = targets.iter().position(|name| name == current);
        self.shown_target = current_index.and_then(|index| targets.get(index + 1)).cloned();
        self.shown_target.as_deref().unwrap_or(COLOR)
    }

    /// Collects any pass times that are ready. Returns timers for the next frame, if it is due to
    /// be timed.
    pub fn timers_for_frame(&mut self, gl: &Gl) -> Option<&mut Timers> {
        if let Some(times) = self.pending_timers.as_ref().and_then(Timers::pass_times) {
            self.pass_times = times;
            self.pending_timers = None;
        }
        let is_due = self.last_timed.is_none_or(|last| last.elapsed() >= TIMING_INTERVAL);
        // A frame that reports on a pixel is slow, so its times would mislead.
        let is_busy = self.pending_timers.is_some() || self.wants_pixel_report;
        if !self.shows_statistics || !is_due || is_busy {
            return None;
        }
        self.last_timed = Some(Instant::now());
        Some(self.pending_timers.insert(Timers::for_play(gl)))
    }
}
