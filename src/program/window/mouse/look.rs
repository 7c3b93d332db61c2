//! The mouse as a whole: when it is captured, and how far each event turns the view.

use std::time::Instant;

use super::capture::{Capture, Pointer, WindowSystem};
use super::motion::RawMotion;

#[derive(Debug)]
pub struct MouseLook {
    system: WindowSystem,
    capture: Capture,
    raw: RawMotion,
    /// The last raw motion, if its echo is still to come.
    echo: Option<[f64; 2]>,
    /// macOS adds a move of our own to the next motion that it reports.
    is_after_warp: bool,
    cursor: Option<[f64; 2]>,
}

impl MouseLook {
    pub fn new(system: WindowSystem) -> Self {
        let (capture, raw) = (Capture::new(system), RawMotion::default());
        Self { system, capture, raw, echo: None, is_after_warp: false, cursor: None }
    }

    /// Call whenever `wanted` may have changed, and once a frame.
    pub fn capture(&mut self, pointer: &mut impl Pointer, wanted: bool, now: Instant) {
        self.capture.set_follows_cursor(self.raw.is_absolute());
        if self.capture.update(pointer, wanted, now) {
            (self.is_after_warp, self.cursor) = (self.system == WindowSystem::MacOs, None);
        }
    }

    /// Puts the cursor where a menu that is about to open expects it. Wayland allows that only
    /// while it is still locked.
    pub fn present(&self, pointer: &mut impl Pointer) {
        if self.capture.is_wanted() {
            pointer.centre();
        }
    }

    pub fn window_changed(&mut self, now: Instant) {
        self.capture.window_changed(now);
    }

    /// How far to look, if at all.
    pub fn moved(&mut self, raw: [f64; 2]) -> Option<[f64; 2]> {
        // During a grab X11 delivers each one twice: once to the grab, and once to the root window.
        let echoes = self.capture.is_wanted() && self.system == WindowSystem::X11;
        if self.echo.take() == Some(raw) && echoes || std::mem::take(&mut self.is_after_warp) {
            return None;
        }
        self.echo = echoes.then_some(raw);
        self.raw.filter(raw).filter(|_| self.capture.is_wanted())
    }

    /// How far to look, for a move of the cursor. It counts only where raw motion is of no use.
    pub fn cursor_moved(
        &mut self,
        pointer: &mut impl Pointer,
        to: [f64; 2],
        centre: [f64; 2],
    ) -> Option<[f64; 2]> {
        let from = self.cursor.replace(to)?;
        let step = [0, 1].map(|axis| to[axis] - from[axis]);
        let is_near_edge = (0..2).any(|axis| (to[axis] - centre[axis]).abs() > centre[axis] * 0.8);
        // An edge may have stopped it short.
        if !is_near_edge {
            self.raw.cursor_moved(step);
        }
        if !(self.capture.is_wanted() && self.raw.is_absolute()) {
            return None;
        }
        if is_near_edge {
            pointer.centre();
        }
        // A leap is that recentring, or the virtual machine undoing it.
        (0..2).all(|axis| step[axis].abs() < centre[axis] * 0.6).then_some(step)
    }
}
