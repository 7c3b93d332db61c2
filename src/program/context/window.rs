//! A window with an OpenGL 3.3 core context.

use std::num::NonZero;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};
use glutin::config::{ColorBufferType, Config, ConfigTemplateBuilder, GlConfig};
use glutin::context::{NotCurrentGlContext, PossiblyCurrentContext};
use glutin::display::{GetGlDisplay, GlDisplay};
use glutin::surface::{GlSurface, Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface};
use glutin_winit::DisplayBuilder;
use raw_window_handle::HasWindowHandle;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes};

use super::core_profile::{core_3_3, load_gl};
use crate::renderer::gl::{Gl, INSTALL_ADVICE};

/// Fields drop in order, and each needs those after it.
struct Parts {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

pub struct GlWindow {
    pub gl: Gl,
    /// Shared with `gl`, so that the context outlives every GL object.
    parts: Rc<Parts>,
}

impl GlWindow {
    pub fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> Result<Self> {
        let parts = create(event_loop, attributes)
            .map_err(|error| anyhow!("cannot open a window ({error:#}). {INSTALL_ADVICE}"))?;
        let parts = Rc::new(parts);
        Ok(Self { gl: load_gl(&parts.context.display(), parts.clone())?, parts })
    }

    pub fn window(&self) -> &Window {
        &self.parts.window
    }

    /// In physical pixels; `None` while minimised.
    pub fn size(&self) -> Option<[u32; 2]> {
        Some(self.window().inner_size().into()).filter(|size: &[u32; 2]| !size.contains(&0))
    }

    pub fn resize_surface(&self, size: [u32; 2]) {
        if let [Some(width), Some(height)] = size.map(NonZero::new) {
            self.parts.surface.resize(&self.parts.context, width, height);
        }
    }

    /// A driver may ignore this, so keep a frame limiter too.
    pub fn set_vsync(&self, on: bool) {
        let interval =
            if on { SwapInterval::Wait(NonZero::<u32>::MIN) } else { SwapInterval::DontWait };
        if let Err(error) = self.parts.surface.set_swap_interval(&self.parts.context, interval) {
            log::debug!("vsync cannot be set: {error}");
        }
    }

    pub fn swap_buffers(&self) -> Result<()> {
        self.window().pre_present_notify();
        self.parts.surface.swap_buffers(&self.parts.context).context("the window lost its picture")
    }
}

fn create(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> Result<Parts> {
    // Drawing goes to a framebuffer of our own, so the window needs no depth and no samples.
    let template =
        ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0);
    let plainest = |configs: Box<dyn Iterator<Item = Config> + '_>| {
        // EGL lists deep colour first, which some compositors show as a blank window.
        let bytes = Some(ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 });
        let rank = |config: &Config| {
            (
                config.color_buffer_type() != bytes,
                config.num_samples(),
                config.supports_transparency() == Some(true),
            )
        };
        configs.min_by_key(rank).expect("glutin reports an error rather than no configuration")
    };
    let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
    let (window, config) =
        builder.build(event_loop, template, plainest).map_err(|error| anyhow!("{error}"))?;
    let window = window.context("no window was made")?;
    let handle = window.window_handle()?.as_raw();
    // A window can start minimised, with no size.
    let [width, height] = <[u32; 2]>::from(window.inner_size())
        .map(|side| NonZero::new(side).unwrap_or(NonZero::<u32>::MIN));
    let display = config.display();
    // SAFETY: the handle is `window`'s, which `Parts` keeps for longer than the context and surface.
    let (context, surface) = unsafe {
        let surface = SurfaceAttributesBuilder::<WindowSurface>::new()
            .with_srgb(Some(false))
            .build(handle, width, height);
        (
            display.create_context(&config, &core_3_3().build(Some(handle)))?,
            display.create_window_surface(&config, &surface)?,
        )
    };
    Ok(Parts { context: context.make_current(&surface)?, surface, window })
}
