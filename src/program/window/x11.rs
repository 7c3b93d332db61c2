//! The steps that X11 needs and that winit does not take.

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

/// Returns the window's X11 id, or `None` on any other window system.
pub fn window_id(window: &Window) -> Option<u32> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => handle.window.try_into().ok(),
        _ => None,
    }
}

/// Takes the keyboard's focus if no window has it.
///
/// Without a window manager, as under `xinit` or Xvfb, nothing gives a window the focus, and winit
/// reports no keys to a window that lacks it.
pub fn claim_unmanaged_focus(window: &Window) {
    if let Some(id) = window_id(window)
        && let Err(error) = focus_if_unowned(id)
    {
        log::debug!("cannot take the keyboard's focus: {error}");
    }
}

#[cfg(target_os = "linux")]
fn focus_if_unowned(window: u32) -> anyhow::Result<()> {
    use x11rb::protocol::xproto::{ConnectionExt, InputFocus};

    let (server, _screen) = x11rb::connect(None)?;
    let focus = server.get_input_focus()?.reply()?.focus;
    // These two values stand in for a window's id when no window has the focus.
    if focus == u32::from(InputFocus::NONE) || focus == u32::from(InputFocus::POINTER_ROOT) {
        server.set_input_focus(InputFocus::POINTER_ROOT, window, x11rb::CURRENT_TIME)?.check()?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn focus_if_unowned(_window: u32) -> anyhow::Result<()> {
    Ok(())
}
