//! A window with an OpenGL 3.3 core context.

use std::num::NonZero;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};
use glutin::context::{NotCurrentGlContext, PossiblyCurrentContext, Robustness};
use glutin::display::{GetGlDisplay, GlDisplay};
use glutin::surface::{GlSurface, Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface};
use glutin_winit::DisplayBuilder;
use raw_window_handle::HasWindowHandle;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes};

use super::config::{ConfiguredWindow, plain_window};
use super::core_profile::{core_3_3, load_gl};
use crate::renderer::gl::{Gl, INSTALL_ADVICE};

/// The native objects. Fields are dropped in order, and each needs those after it to outlive it.
struct Parts {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

pub struct GlWindow {
    pub gl: Gl,
    /// These are shared with `gl`, so that the context outlives every GL object.
    parts: Rc<Parts>,
    has_vsync: bool,
}

impl GlWindow {
    pub fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> Result<Self> {
        let parts = create(event_loop, attributes)
            .map_err(|error| anyhow!("cannot open a window ({error:#}). {INSTALL_ADVICE}"))?;
        let parts = Rc::new(parts);
        Ok(Self { gl: load_gl(&parts.context.display(), parts.clone())?, parts, has_vsync: true })
    }

    pub fn window(&self) -> &Window {
        &self.parts.window
    }

    /// Returns the size in physical pixels, or `None` while the window is minimised.
    pub fn size(&self) -> Option<[u32; 2]> {
        let size: [u32; 2] = self.window().inner_size().into();
        if size.contains(&0) { None } else { Some(size) }
    }

    pub fn resize_surface(&self, size: [u32; 2]) {
        if let [Some(width), Some(height)] = size.map(NonZero::new) {
            self.parts.surface.resize(&self.parts.context, width, height);
        }
    }

    /// Turns vsync on or off. A driver may ignore this, so callers need a frame limiter too.
    pub fn set_vsync(&mut self, on: bool) {
        self.has_vsync = on;
        // `NonZero::MIN` is 1, so each swap waits for one refresh of the display.
        let interval =
            if on { SwapInterval::Wait(NonZero::<u32>::MIN) } else { SwapInterval::DontWait };
        if let Err(error) = self.parts.surface.set_swap_interval(&self.parts.context, interval) {
            log::debug!("vsync cannot be set: {error}");
        }
    }

    pub fn swap_buffers(&self) -> Result<()> {
        // On Wayland this holds the next redraw until the compositor asks for one.
        if self.has_vsync {
            self.window().pre_present_notify();
        }
        self.parts.surface.swap_buffers(&self.parts.context).context("the window lost its picture")
    }
}

fn create(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> Result<Parts> {
    let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
    let ConfiguredWindow { window, config } =
        plain_window(|template, pick| builder.build(event_loop, template, pick))?;
    let handle = window.window_handle()?.as_raw();
    // A window can start minimised, with no size, so each side is made at least one pixel long.
    let [width, height] = <[u32; 2]>::from(window.inner_size())
        .map(|side| NonZero::new(side).unwrap_or(NonZero::<u32>::MIN));
    let display = config.display();
    let surface_attributes = SurfaceAttributesBuilder::<WindowSurface>::new()
        .with_srgb(Some(false))
        .build(handle, width, height);
    // SAFETY: the handle is `window`'s, which `Parts` keeps for longer than the context.
    let context = unsafe {
        let create = |robustness| {
            display.create_context(
                &config,
                &core_3_3().with_robustness(robustness).build(Some(handle)),
            )
        };
        // Only a robust context is told when the driver is reset, and not every driver has one.
        create(Robustness::RobustLoseContextOnReset).or_else(|_| create(Robustness::NotRobust))?
    };
    // SAFETY: the handle is `window`'s, which `Parts` keeps for longer than the surface.
    let surface = unsafe { display.create_window_surface(&config, &surface_attributes)? };
    Ok(Parts { context: context.make_current(&surface)?, surface, window })
}
