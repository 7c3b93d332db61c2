//! A context on a window that is never shown, for systems whose EGL has no device, such as Windows.

use std::num::NonZero;

use anyhow::Result;
use glutin::context::NotCurrentGlContext;
use glutin::display::{GetGlDisplay, GlDisplay};
use glutin::surface::{SurfaceAttributesBuilder, WindowSurface};
use glutin_winit::DisplayBuilder;
use raw_window_handle::HasWindowHandle;
use winit::event_loop::EventLoop;
#[cfg(windows)]
use winit::platform::windows::EventLoopBuilderExtWindows;
#[cfg(not(windows))]
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::Window;

use super::config::{ConfiguredWindow, plain_window};
use super::core_profile::{core_3_3, load_gl};
use crate::renderer::gl::Gl;

/// Opens the window and its context. winit gives a process one event loop, so this works only on
/// the first thread that calls it.
pub fn open() -> Result<Gl> {
    // The event loop is leaked, because it cannot be made again and must outlive every context.
    thread_local!(static EVENTS: Result<&'static EventLoop<()>, String> = {
        let events = EventLoop::builder().with_any_thread(true).build();
        events.map(|events| &*Box::leak(Box::new(events))).map_err(|error| error.to_string())
    });
    // This copies out the reference to the event loop, or the error from making it.
    let events = EVENTS.with(Clone::clone).map_err(anyhow::Error::msg)?;
    let attributes = Window::default_attributes().with_visible(false);
    let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
    let ConfiguredWindow { window, config } =
        plain_window(|template, pick| builder.build(events, template, pick))?;
    let display = config.display();
    let handle = window.window_handle()?.as_raw();
    let one_pixel = NonZero::<u32>::MIN;
    // SAFETY: the handle is `window`'s, which is dropped after the surface and the context.
    let surface = unsafe {
        display.create_window_surface(
            &config,
            &SurfaceAttributesBuilder::<WindowSurface>::new().build(handle, one_pixel, one_pixel),
        )?
    };
    // SAFETY: the handle is `window`'s, which is dropped after the context.
    let context = unsafe { display.create_context(&config, &core_3_3().build(Some(handle)))? };
    // The `Gl` keeps the context, the surface and the window alive, and drops them in that order.
    load_gl(&display, (context.make_current(&surface)?, surface, window))
}
