//! The system's pointer, through winit.

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Cursor, CursorGrabMode, CustomCursor, Window};

use super::capture::{CursorLook, Grab, Pointer, WindowSystem};

pub struct WindowPointer<'a> {
    pub window: &'a Window,
    /// From [`clear_cursor`].
    pub clear: &'a Cursor,
}

pub fn window_system(window: &Window) -> WindowSystem {
    match window.window_handle().map(|handle| handle.as_raw()) {
        Ok(RawWindowHandle::Win32(_)) => WindowSystem::Windows,
        Ok(RawWindowHandle::AppKit(_)) => WindowSystem::MacOs,
        Ok(RawWindowHandle::Wayland(_)) => WindowSystem::Wayland,
        _ => WindowSystem::X11,
    }
}

pub fn clear_cursor(event_loop: &ActiveEventLoop) -> Cursor {
    const SIDE: u16 = 32;
    let picture = CustomCursor::from_rgba(vec![0; usize::from(4 * SIDE * SIDE)], SIDE, SIDE, 0, 0);
    picture.map(|picture| event_loop.create_custom_cursor(picture).into()).unwrap_or_default()
}

pub fn centre_of(size: PhysicalSize<u32>) -> [f64; 2] {
    <[f64; 2]>::from(size).map(|side| side / 2.0)
}

impl Pointer for WindowPointer<'_> {
    fn centre(&mut self) {
        // On Windows a window can open without the focus, and never be told.
        if !cfg!(windows) || self.window.has_focus() {
            let centre = centre_of(self.window.inner_size());
            _ = self.window.set_cursor_position(PhysicalPosition::<f64>::from(centre));
        }
    }

    fn grab(&mut self, grab: Grab) -> bool {
        let mode = match grab {
            Grab::Locked => CursorGrabMode::Locked,
            Grab::Confined => CursorGrabMode::Confined,
        };
        let is_granted = self.window.set_cursor_grab(mode).is_ok();
        if is_granted {
            log::debug!("pointer: {grab:?}");
        }
        is_granted
    }

    fn release(&mut self) {
        _ = self.window.set_cursor_grab(CursorGrabMode::None);
        // Once the focus has gone, winit leaves the cursor clipped and reports success.
        #[cfg(windows)]
        winsafe::ClipCursor(None).ok();
    }

    fn set_look(&mut self, look: CursorLook) {
        let is_clear = look == CursorLook::Clear;
        self.window.set_cursor(if is_clear { self.clear.clone() } else { Cursor::default() });
        self.window.set_cursor_visible(look != CursorLook::Hidden);
    }
}
