//! Capturing the mouse, and turning its motion into mouse look.

use std::time::{Duration, Instant};

use winit::dpi::PhysicalPosition;
use winit::event::DeviceEvent;
use winit::window::{CursorGrabMode, Window};

use super::x11;

/// A grab can fail for a moment, such as while the window manager is still handing over the focus.
const RETRY: Duration = Duration::from_millis(100);

/// Tells raw motion from the positions that virtual machines and tablets send in its place.
#[derive(Debug, Default)]
struct RawMotion {
    last: [f64; 2],
    /// How many in a row have been large, positive, and near the one before: no hand moves so.
    position_like: u32,
}

impl RawMotion {
    fn is_absolute(&self) -> bool {
        self.position_like >= 3
    }

    /// `None` for what is not a movement.
    fn filter(&mut self, raw @ [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let [last_x, last_y] = std::mem::replace(&mut self.last, raw);
        let (size, change) = (x.hypot(y), (x - last_x).hypot(y - last_y));
        if x <= 0.0 || y <= 0.0 || size < 40.0 {
            self.position_like = 0;
        } else if change > 0.0 && change < size * 0.05 {
            self.position_like = self.position_like.saturating_add(1);
        }
        (!self.is_absolute() && size < 3000.0).then_some(raw)
    }
}

#[derive(Debug, Default)]
pub struct Mouse {
    captured: bool,
    /// When to try again, while the system refuses the grab.
    retry: Option<Instant>,
    raw: RawMotion,
    /// The last raw motion, if its echo is still to come.
    echo: Option<[f64; 2]>,
    cursor: Option<[f64; 2]>,
    /// Some X11 wheels, such as VNC's, are buttons, and winit scrolls for both press and release.
    wheel_is_buttons: bool,
}

fn centre(window: &Window) -> [f64; 2] {
    <[f64; 2]>::from(window.inner_size()).map(|side| side / 2.0)
}

/// Not every system allows it, and nothing depends on it.
fn recentre(window: &Window) {
    _ = window.set_cursor_position(PhysicalPosition::<f64>::from(centre(window)));
}

impl Mouse {
    /// Call whenever `wanted` may have changed, and once a frame.
    pub fn capture(&mut self, window: &Window, wanted: bool) {
        if wanted == self.captured && self.retry.is_none_or(|at| Instant::now() < at) {
            return;
        }
        // X11 cannot lock and macOS cannot confine; a locked cursor reports no positions.
        let mut modes = [CursorGrabMode::Locked, CursorGrabMode::Confined];
        if self.raw.is_absolute() {
            modes.reverse();
        }
        let done = if wanted {
            modes.into_iter().any(|mode| window.set_cursor_grab(mode).is_ok())
        } else {
            window.set_cursor_grab(CursorGrabMode::None).is_ok()
        };
        window.set_cursor_visible(!wanted);
        self.captured = wanted;
        self.retry = (!done).then(|| Instant::now() + RETRY);
    }

    /// Puts the cursor where a menu that is about to open expects it.
    pub fn present(&self, window: &Window) {
        if self.captured {
            recentre(window);
        }
    }

    /// How far to look, if at all.
    pub fn raw_event(&mut self, window: &Window, event: &DeviceEvent) -> Option<[f64; 2]> {
        match *event {
            DeviceEvent::MouseMotion { delta } => return self.moved(window, delta.into()),
            DeviceEvent::Button { button: 4 | 5, .. } => {
                self.wheel_is_buttons = x11::window_id(window).is_some()
            }
            DeviceEvent::MouseWheel { .. } => self.wheel_is_buttons = false,
            _ => {}
        }
        None
    }

    pub fn notches(&self, lines: f32) -> f64 {
        f64::from(lines) / if self.wheel_is_buttons { 2.0 } else { 1.0 }
    }

    fn moved(&mut self, window: &Window, raw: [f64; 2]) -> Option<[f64; 2]> {
        // During a grab X11 delivers each one twice: once to the grab, and once to the root window.
        let echoes = self.captured && x11::window_id(window).is_some();
        if self.echo.take() == Some(raw) && echoes {
            return None;
        }
        self.echo = Some(raw).filter(|_| echoes);
        self.raw.filter(raw).filter(|_| self.captured)
    }

    /// How far to look, for a move of the cursor. It counts only where raw motion is of no use.
    pub fn cursor_moved(&mut self, window: &Window, to: [f64; 2]) -> Option<[f64; 2]> {
        let from = self.cursor.replace(to).filter(|_| self.captured && self.raw.is_absolute())?;
        let centre = centre(window);
        if (0..2).any(|axis| (to[axis] - centre[axis]).abs() > centre[axis] * 0.8) {
            recentre(window);
        }
        // A leap is that recentring, or the virtual machine undoing it.
        let step = [0, 1].map(|axis| to[axis] - from[axis]);
        (0..2).all(|axis| step[axis].abs() < centre[axis] * 0.6).then_some(step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fast_flick_of_a_real_mouse_is_kept() {
        let mut raw = RawMotion::default();
        for step in
            [[2.0, 0.0], [60.0, 9.0], [300.0, 40.0], [410.0, 55.0], [405.0, 52.0], [-900.0, 3.0]]
        {
            assert_eq!(raw.filter(step), Some(step));
        }
    }

    #[test]
    fn positions_sent_as_motion_are_ignored_until_a_real_mouse_moves() {
        for (start, leaked) in [([32_000.0, 18_000.0], 0), ([640.0, 360.0], 3)] {
            let mut raw = RawMotion::default();
            let drift = (0..50).map(|step| start.map(|at| at + f64::from(step)));
            assert_eq!(drift.filter_map(|position| raw.filter(position)).count(), leaked);
            assert!(raw.is_absolute());
            assert_eq!(raw.filter([-1.0, 2.0]), Some([-1.0, 2.0]));
        }
    }
}
