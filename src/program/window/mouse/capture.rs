//! Holding the pointer during play, as a state machine that knows nothing of winit.
//!
//! ```text
//! free ── wanted ──▶ held ── window moved, other device ──▶ due ── granted ──▶ held
//!   ▲                  │                                    │ ▲
//!   └─── not wanted ───┴────────────────────────────────────┘ └── refused: try again soon
//! ```

use std::time::{Duration, Instant};

/// A grab can fail for a moment, such as while the window manager is still handing over the focus.
const RETRY: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowSystem {
    Windows,
    MacOs,
    X11,
    Wayland,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grab {
    /// Pinned wherever it is, even outside the window. It reports no positions. X11 lacks this.
    Locked,
    /// Kept inside the window. macOS lacks this.
    Confined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorLook {
    Arrow,
    Hidden,
    /// Shown, but with a clear picture.
    Clear,
}

/// What can be asked of the system's pointer.
pub trait Pointer {
    /// Not every system allows it.
    fn centre(&mut self);
    /// Returns whether it was granted.
    fn grab(&mut self, grab: Grab) -> bool;
    fn release(&mut self);
    fn set_look(&mut self, look: CursorLook);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CaptureState {
    Free,
    /// Wanted, and to be grabbed at this time, or at once.
    Due(Option<Instant>),
    Held,
}

#[derive(Debug)]
pub struct Capture {
    system: WindowSystem,
    state: CaptureState,
    /// Whether looking has to follow the cursor, since the device gives positions.
    follows_cursor: bool,
}

impl Capture {
    pub fn new(system: WindowSystem) -> Self {
        Self { system, state: CaptureState::Free, follows_cursor: false }
    }

    pub fn is_wanted(&self) -> bool {
        self.state != CaptureState::Free
    }

    /// Call whenever `wanted` may have changed, and once a frame. Returns whether it grabbed.
    pub fn update(&mut self, pointer: &mut impl Pointer, wanted: bool, now: Instant) -> bool {
        match (self.state, wanted) {
            (CaptureState::Free, false) | (CaptureState::Held, true) => false,
            (CaptureState::Due(Some(at)), true) if now < at => false,
            (_, true) => {
                let is_held = self.take(pointer);
                self.state =
                    if is_held { CaptureState::Held } else { CaptureState::Due(Some(now + RETRY)) };
                is_held
            }
            (_, false) => {
                pointer.release();
                pointer.set_look(CursorLook::Arrow);
                self.state = CaptureState::Free;
                false
            }
        }
    }

    /// The window has moved, changed its size or gained the focus. A pointer that is pinned to a
    /// place on the screen may now be outside it. It is fetched once the window is still, since
    /// moving it during a drag would drag the window further.
    pub fn window_changed(&mut self, now: Instant) {
        if self.is_wanted() && matches!(self.system, WindowSystem::Windows | WindowSystem::MacOs) {
            self.state = CaptureState::Due(Some(now + RETRY));
        }
    }

    pub fn set_follows_cursor(&mut self, follows: bool) {
        if std::mem::replace(&mut self.follows_cursor, follows) != follows && self.is_wanted() {
            self.state = CaptureState::Due(None);
        }
    }

    fn take(&self, pointer: &mut impl Pointer) -> bool {
        // Windows pins a cursor that is both confined and hidden, and then it reports no positions.
        let is_clear = self.follows_cursor && self.system == WindowSystem::Windows;
        if self.is_wanted() {
            pointer.release();
        }
        pointer.set_look(if is_clear { CursorLook::Clear } else { CursorLook::Hidden });
        // Before the grab: afterwards it is pinned on Windows, and on macOS a move undoes the lock.
        // The other two bring it inside themselves, and a grab that X11 refuses must not move it.
        if matches!(self.system, WindowSystem::Windows | WindowSystem::MacOs) {
            pointer.centre();
        }
        let mut grabs = [Grab::Locked, Grab::Confined];
        if self.follows_cursor {
            grabs.reverse();
        }
        grabs.into_iter().any(|grab| pointer.grab(grab))
    }
}
