//! What X11 needs that winit does not do.

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

/// `None` on every other window system.
pub fn window_id(window: &Window) -> Option<u32> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => handle.window.try_into().ok(),
        _ => None,
    }
}

/// Without a window manager, as under `xinit` or Xvfb, nothing gives a window the focus, and winit
/// reports no keys to a window that lacks it.
pub fn claim_unmanaged_focus(window: &Window) {
    if let Some(Err(error)) = window_id(window).map(claim) {
        log::debug!("cannot take the keyboard's focus: {error}");
    }
}

#[cfg(target_os = "linux")]
fn claim(window: u32) -> anyhow::Result<()> {
    use x11rb::protocol::xproto::{ConnectionExt, InputFocus};

    let (server, _) = x11rb::connect(None)?;
    let nobody = [InputFocus::NONE, InputFocus::POINTER_ROOT].map(u32::from);
    if nobody.contains(&server.get_input_focus()?.reply()?.focus) {
        server.set_input_focus(InputFocus::POINTER_ROOT, window, x11rb::CURRENT_TIME)?.check()?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn claim(_window: u32) -> anyhow::Result<()> {
    Ok(())
}
