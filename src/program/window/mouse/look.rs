//! Decides when the mouse is captured, and how far each of its events turns the view.

use std::time::Instant;

use super::capture::{Capture, Pointer, WindowSystem};
use super::motion::RawMotion;

/// The cursor is near an edge once it is more than this fraction of the way there from the centre.
const EDGE_FRACTION: f64 = 0.8;
/// A step of this fraction of the way from the centre to an edge is too long to come from a hand.
const JUMP_FRACTION: f64 = 0.6;

#[derive(Debug)]
pub struct MouseLook {
    system: WindowSystem,
    capture: Capture,
    raw: RawMotion,
    /// The last raw motion, if X11 has yet to deliver its second copy.
    expected_duplicate: Option<[f64; 2]>,
    /// macOS adds the program's own move of the cursor to the next motion that it reports.
    should_skip_next_motion: bool,
    last_cursor_position: Option<[f64; 2]>,
}

impl MouseLook {
    pub fn new(system: WindowSystem) -> Self {
        Self {
            system,
            capture: Capture::new(system),
            raw: RawMotion::default(),
            expected_duplicate: None,
            should_skip_next_motion: false,
            last_cursor_position: None,
        }
    }

    /// Captures or frees the pointer. It must be called whenever `is_wanted` may have changed, and
    /// once a frame.
    pub fn update_capture(&mut self, pointer: &mut impl Pointer, is_wanted: bool, now: Instant) {
        self.capture.set_follows_cursor(self.raw.is_absolute());
        let has_grabbed = self.capture.update(pointer, is_wanted, now);
        if has_grabbed {
            self.should_skip_next_motion = self.system == WindowSystem::MacOs;
            self.last_cursor_position = None;
        }
    }

    /// Centres a captured cursor for a menu that is about to open. It must be called before the
    /// pointer is freed, because Wayland allows the move only while the pointer is locked.
    pub fn centre_for_menu(&self, pointer: &mut impl Pointer) {
        if self.capture.is_wanted() {
            pointer.centre();
        }
    }

    pub fn window_changed(&mut self, now: Instant) {
        self.capture.window_changed(now);
    }

    /// Takes a report of raw motion, and returns the counts to turn the view by, if any.
    pub fn raw_motion(&mut self, report: [f64; 2]) -> Option<[f64; 2]> {
        let is_captured = self.capture.is_wanted();
        // During a grab, X11 delivers each report both to the grab and to the root window.
        let has_duplicates = is_captured && self.system == WindowSystem::X11;
        let expected_duplicate = self.expected_duplicate.take();
        if has_duplicates && expected_duplicate == Some(report) {
            return None;
        }
        if self.should_skip_next_motion {
            self.should_skip_next_motion = false;
            return None;
        }
        if has_duplicates {
            self.expected_duplicate = Some(report);
        }
        let motion = self.raw.filter(report);
        if is_captured { motion } else { None }
    }

    /// Takes the cursor's new `position`, and returns the pixels to turn the view by, if any. The
    /// cursor turns the view only if the device's raw reports are positions, and so of no use.
    pub fn cursor_moved(
        &mut self,
        pointer: &mut impl Pointer,
        position: [f64; 2],
        centre: [f64; 2],
    ) -> Option<[f64; 2]> {
        let previous = self.last_cursor_position.replace(position)?;
        let mut step = [0.0; 2];
        let mut is_near_edge = false;
        let mut is_jump = false;
        for axis in 0..2 {
            let half_size = centre[axis];
            step[axis] = position[axis] - previous[axis];
            is_near_edge |= (position[axis] - centre[axis]).abs() > half_size * EDGE_FRACTION;
            is_jump |= step[axis].abs() >= half_size * JUMP_FRACTION;
        }

        // A step near an edge says nothing about the device, since the edge may have cut it short.
        if !is_near_edge {
            self.raw.cursor_moved(step);
        }
        let cursor_turns_view = self.capture.is_wanted() && self.raw.is_absolute();
        if !cursor_turns_view {
            return None;
        }
        if is_near_edge {
            pointer.centre();
        }
        // A jump comes from an earlier recentring, or from a virtual machine that is undoing one.
        if is_jump { None } else { Some(step) }
    }
}
