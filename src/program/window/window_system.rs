//! Connects to the window system, and describes the window to open.

use anyhow::{Result, bail};
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Icon, Window, WindowAttributes};

use crate::assets::{self, Sprite};
use crate::game::panics::catch_expected;
use crate::program::options::SceneOptions;

const INSTALL_HINT: &str = "on Debian or Ubuntu: apt install libxkbcommon-x11-0 libxcursor1 libxi6";
const DEFAULT_SIZE: LogicalSize<f64> = LogicalSize::new(1280.0, 720.0);

/// Connects to the window system, or explains why that is not possible.
pub fn connect() -> Result<EventLoop<()>> {
    // winit panics, instead of returning an error, when the system's keyboard library is missing.
    let winit_message = match catch_expected(EventLoop::new) {
        Ok(Ok(event_loop)) => return Ok(event_loop),
        Ok(Err(error)) => error.to_string(),
        Err(payload) => payload.downcast_ref::<String>().cloned().unwrap_or_default(),
    };
    let has_no_display = !is_env_set("DISPLAY") && !is_env_set("WAYLAND_DISPLAY");
    let problem = if cfg!(target_os = "linux") && has_no_display {
        "there is no display. Start from a desktop, with DISPLAY or WAYLAND_DISPLAY set".to_owned()
    } else {
        let cause = without_source_location(&winit_message).trim_end_matches('.');
        format!(
            "{cause}. Check that the display is running, and has its libraries ({INSTALL_HINT})"
        )
    };
    bail!("cannot open a window: {problem}. `marcasite render --out picture.png` needs no display")
}

fn is_env_set(name: &str) -> bool {
    std::env::var_os(name).is_some_and(|value| !value.is_empty())
}

/// Removes the "os error at FILE:LINE: " with which winit starts its messages.
fn without_source_location(message: &str) -> &str {
    if let Some(rest) = message.strip_prefix("os error at ")
        && let Some((_location, cause)) = rest.split_once(": ")
    {
        return cause;
    }
    message
}

pub fn attributes(event_loop: &ActiveEventLoop, options: &SceneOptions) -> WindowAttributes {
    let size = match options.size {
        Some([width, height]) => Size::Physical(PhysicalSize::new(width, height)),
        None => Size::Logical(default_size(event_loop)),
    };
    let picture = assets::sprite(Sprite::Icon);
    let icon = Icon::from_rgba(picture.to_vec(), picture.width(), picture.height()).ok();
    Window::default_attributes()
        .with_title("Marcasite")
        .with_inner_size(size)
        .with_window_icon(icon)
}

/// Returns the default size of the window, cut down to the monitor's size if that is smaller.
fn default_size(event_loop: &ActiveEventLoop) -> LogicalSize<f64> {
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let Some(monitor) = monitor else { return DEFAULT_SIZE };
    let screen = monitor.size().to_logical::<f64>(monitor.scale_factor());
    // Some systems report a monitor with no size.
    if screen.width > 0.0 {
        let width = DEFAULT_SIZE.width.min(screen.width);
        let height = DEFAULT_SIZE.height.min(screen.height);
        LogicalSize::new(width, height)
    } else {
        DEFAULT_SIZE
    }
}
