//! Operates the system's pointer through winit.

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Cursor, CursorGrabMode, CustomCursor, Window};

use super::capture::{CursorStyle, Grab, Pointer, WindowSystem};

pub fn window_system(window: &Window) -> WindowSystem {
    match window.window_handle().map(|handle| handle.as_raw()) {
        Ok(RawWindowHandle::Win32(_)) => WindowSystem::Windows,
        Ok(RawWindowHandle::AppKit(_)) => WindowSystem::MacOs,
        Ok(RawWindowHandle::Wayland(_)) => WindowSystem::Wayland,
        _ => WindowSystem::X11,
    }
}

/// Creates a cursor whose picture is wholly transparent.
pub fn transparent_cursor(event_loop: &ActiveEventLoop) -> Cursor {
    const SIDE: u16 = 32;
    const BYTES_PER_PIXEL: u16 = 4;
    let pixels = vec![0; usize::from(BYTES_PER_PIXEL * SIDE * SIDE)];
    // The last two arguments put the cursor's hotspot at its top left corner.
    match CustomCursor::from_rgba(pixels, SIDE, SIDE, 0, 0) {
        Ok(picture) => event_loop.create_custom_cursor(picture).into(),
        Err(_) => Cursor::default(),
    }
}

pub fn centre_of(size: PhysicalSize<u32>) -> [f64; 2] {
    [f64::from(size.width) / 2.0, f64::from(size.height) / 2.0]
}

pub struct WindowPointer<'a> {
    window: &'a Window,
    transparent_cursor: &'a Cursor,
}

impl<'a> WindowPointer<'a> {
    pub fn new(window: &'a Window, transparent_cursor: &'a Cursor) -> Self {
        Self { window, transparent_cursor }
    }
}

impl Pointer for WindowPointer<'_> {
    fn centre(&mut self) {
        // On Windows, a window can open without the focus and never get an event to say so. It must
        // not then pull the pointer away from another program.
        if cfg!(windows) && !self.window.has_focus() {
            return;
        }
        let [x, y] = centre_of(self.window.inner_size());
        // Not every system allows the move, so a failure is ignored.
        let _ = self.window.set_cursor_position(PhysicalPosition::new(x, y));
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
        let _ = self.window.set_cursor_grab(CursorGrabMode::None);
        // If the focus has already gone, winit reports success but leaves the cursor confined.
        #[cfg(windows)]
        winsafe::ClipCursor(None).ok();
    }

    fn set_style(&mut self, style: CursorStyle) {
        let cursor = match style {
            CursorStyle::Transparent => self.transparent_cursor.clone(),
            CursorStyle::Arrow | CursorStyle::Hidden => Cursor::default(),
        };
        self.window.set_cursor(cursor);
        self.window.set_cursor_visible(style != CursorStyle::Hidden);
    }
}
