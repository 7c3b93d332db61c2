//! Connecting to the window system, and what to ask of it.

use anyhow::{Result, bail};
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Icon, Window, WindowAttributes};

use crate::assets::{self, Sprite};
use crate::game::panics::catch_expected;
use crate::program::options::SceneOptions;

const LIBRARIES: &str = "on Debian or Ubuntu: apt install libxkbcommon-x11-0 libxcursor1 libxi6";
const USUAL_SIZE: LogicalSize<f64> = LogicalSize::new(1280.0, 720.0);

/// Connects to the window system.
pub fn connect() -> Result<EventLoop<()>> {
    // winit panics, rather than fails, when the system's keyboard library is missing.
    let cause = match catch_expected(EventLoop::new) {
        Ok(Ok(event_loop)) => return Ok(event_loop),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => panic.downcast::<String>().map(|text| *text).unwrap_or_default(),
    };
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let problem = if cfg!(target_os = "linux") && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") {
        "there is no display. Start from a desktop, with DISPLAY or WAYLAND_DISPLAY set".into()
    } else {
        // winit starts its messages with a place in its own source.
        let cause = cause
            .strip_prefix("os error at ")
            .and_then(|rest| rest.split_once(": "))
            .map_or(cause.as_str(), |(_, cause)| cause);
        format!(
            "{}. Check that the display is running, and has its libraries ({LIBRARIES})",
            cause.trim_end_matches('.')
        )
    };
    bail!("cannot open a window: {problem}. `marcasite render --out picture.png` needs no display")
}

pub fn attributes(event_loop: &ActiveEventLoop, options: &SceneOptions) -> WindowAttributes {
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let screen = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
    let screen = screen.filter(|screen| screen.width > 0.0).unwrap_or(USUAL_SIZE);
    let fitted =
        LogicalSize::new(USUAL_SIZE.width.min(screen.width), USUAL_SIZE.height.min(screen.height));
    let size =
        options.size.map_or(Size::from(fitted), |size| PhysicalSize::<u32>::from(size).into());
    let icon = assets::sprite(Sprite::Icon);
    let icon = Icon::from_rgba(icon.to_vec(), icon.width(), icon.height()).ok();
    Window::default_attributes()
        .with_title("Marcasite")
        .with_inner_size(size)
        .with_window_icon(icon)
}
