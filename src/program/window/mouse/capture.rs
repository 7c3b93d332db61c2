//! A state machine that holds the pointer during play. It does not depend on winit, so that it can
//! be tested against a model of each window system.
//!
//! ```text
//! free ── wanted ──▶ held ── window moved, other device ──▶ pending ── granted ──▶ held
//!   ▲                  │                                     │ ▲
//!   └─── not wanted ───┴─────────────────────────────────────┘ └── refused: try again soon
//! ```

use std::time::{Duration, Instant};

/// A grab can fail for a moment, such as while the window manager is still handing over the focus.
const RETRY_DELAY: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowSystem {
    Windows,
    MacOs,
    X11,
    Wayland,
}

impl WindowSystem {
    /// Returns whether a lock pins the pointer to a place on the screen, even outside the window.
    /// The other systems bring the pointer into the window by themselves.
    fn locks_to_screen_position(self) -> bool {
        matches!(self, Self::Windows | Self::MacOs)
    }
}

/// A way of taking hold of the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grab {
    /// The pointer is pinned where it is, and reports no positions. X11 cannot do this.
    Locked,
    /// The pointer is kept inside the window. macOS cannot do this.
    Confined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorStyle {
    Arrow,
    Hidden,
    /// The system counts the cursor as shown, but its picture is transparent.
    Transparent,
}

/// The operations on the system's pointer.
pub trait Pointer {
    /// Moves the pointer to the centre of the window, if the system allows that.
    fn centre(&mut self);
    /// Asks for a grab, and returns whether it was granted.
    fn grab(&mut self, grab: Grab) -> bool;
    fn release(&mut self);
    fn set_style(&mut self, style: CursorStyle);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CaptureState {
    Free,
    /// The pointer is wanted, and is to be grabbed at once or else no earlier than the given time.
    Pending {
        not_before: Option<Instant>,
    },
    Held,
}

#[derive(Debug)]
pub struct Capture {
    system: WindowSystem,
    state: CaptureState,
    /// This flag is set if the view is turned by the cursor's position, because the device reports
    /// positions instead of motion. The cursor must then stay free to move.
    follows_cursor: bool,
}

impl Capture {
    pub fn new(system: WindowSystem) -> Self {
        Self { system, state: CaptureState::Free, follows_cursor: false }
    }

    /// Returns whether the pointer is held, or will be as soon as the system allows it.
    pub fn is_wanted(&self) -> bool {
        self.state != CaptureState::Free
    }

    /// Grabs or frees the pointer as needed, and returns whether it has just been grabbed. It must
    /// be called whenever `is_wanted` may have changed, and once a frame.
    pub fn update(&mut self, pointer: &mut impl Pointer, is_wanted: bool, now: Instant) -> bool {
        if !is_wanted {
            if self.state != CaptureState::Free {
                pointer.release();
                pointer.set_style(CursorStyle::Arrow);
                self.state = CaptureState::Free;
            }
            return false;
        }
        let should_grab_now = match self.state {
            CaptureState::Free => true,
            CaptureState::Pending { not_before } => not_before.is_none_or(|time| now >= time),
            CaptureState::Held => false,
        };
        if !should_grab_now {
            return false;
        }
        let is_granted = self.grab(pointer);
        self.state = if is_granted {
            CaptureState::Held
        } else {
            CaptureState::Pending { not_before: Some(now + RETRY_DELAY) }
        };
        is_granted
    }

    /// Notes that the window has moved, changed its size or gained the focus. A pointer that is
    /// pinned to a place on the screen may now be outside it. The pointer is brought back only once
    /// the window is still, because moving it during a drag would drag the window further.
    pub fn window_changed(&mut self, now: Instant) {
        if self.is_wanted() && self.system.locks_to_screen_position() {
            self.state = CaptureState::Pending { not_before: Some(now + RETRY_DELAY) };
        }
    }

    /// Notes which kind of device is in use. A change of kind needs a new grab.
    pub fn set_follows_cursor(&mut self, follows_cursor: bool) {
        if follows_cursor != self.follows_cursor && self.is_wanted() {
            self.state = CaptureState::Pending { not_before: None };
        }
        self.follows_cursor = follows_cursor;
    }

    fn grab(&self, pointer: &mut impl Pointer) -> bool {
        // An earlier grab may still be in force.
        if self.is_wanted() {
            pointer.release();
        }
        // Windows pins a cursor that is both confined and hidden, and then it reports no positions.
        if self.follows_cursor && self.system == WindowSystem::Windows {
            pointer.set_style(CursorStyle::Transparent);
        } else {
            pointer.set_style(CursorStyle::Hidden);
        }
        // The pointer is centred before the grab. Afterwards it is pinned on Windows, and on macOS
        // a move undoes the lock. On X11 it is left alone, since a refused grab must not move it.
        if self.system.locks_to_screen_position() {
            pointer.centre();
        }
        let preferred = if self.follows_cursor { Grab::Confined } else { Grab::Locked };
        let fallback = if self.follows_cursor { Grab::Locked } else { Grab::Confined };
        pointer.grab(preferred) || pointer.grab(fallback)
    }
}
