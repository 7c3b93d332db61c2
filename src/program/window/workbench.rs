//! What the window offers those who write shaders: pass times, any target, and one pixel explained.

use std::time::{Duration, Instant};

use crate::renderer::gl::Gl;
use crate::renderer::shader::pack_pipeline::COLOR;
use crate::renderer::{PassTimes, PixelReport, Timers};

/// Slowly enough for the figures to be read.
const TIMING_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Workbench {
    pub shown_target: Option<String>,
    pub wants_pixel: bool,
    pub pixel: Option<PixelReport>,
    pub times_passes: bool,
    pub pass_times: PassTimes,
    /// Of a frame that the GPU may not have finished.
    pending: Option<Timers>,
    last_timed: Option<Instant>,
}

impl Workbench {
    /// Shows the one of `targets` after the one on show, and returns its name.
    pub fn next_target(&mut self, targets: &[String]) -> &str {
        let shown = self.shown_target.as_deref().unwrap_or(COLOR);
        self.shown_target = targets.iter().skip_while(|name| *name != shown).nth(1).cloned();
        self.shown_target.as_deref().unwrap_or(COLOR)
    }

    /// Timers for the next frame, if it is one that is timed.
    pub fn timers(&mut self, gl: &Gl) -> Option<&mut Timers> {
        if let Some(times) = self.pending.as_ref().and_then(Timers::times) {
            (self.pass_times, self.pending) = (times, None);
        }
        let is_due = self.last_timed.is_none_or(|last| last.elapsed() >= TIMING_INTERVAL);
        (self.times_passes && is_due && self.pending.is_none() && !self.wants_pixel).then(|| {
            self.last_timed = Some(Instant::now());
            self.pending.insert(Timers::for_play(gl))
        })
    }
}
