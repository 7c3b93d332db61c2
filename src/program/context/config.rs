//! Choosing the pixel format of a window.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};

use anyhow::{Context, Result, anyhow, bail};
use glutin::config::{ColorBufferType, Config, ConfigTemplateBuilder, GlConfig};
use winit::window::Window;

type Picker = fn(Box<dyn Iterator<Item = Config> + '_>) -> Config;

struct NoConfig;

/// `build` passes its arguments on to glutin-winit's `DisplayBuilder::build`.
pub fn plain_window(
    build: impl FnOnce(
        ConfigTemplateBuilder,
        Picker,
    ) -> Result<(Option<Window>, Config), Box<dyn Error>>,
) -> Result<(Window, Config)> {
    // Drawing goes to a framebuffer of our own, so the window needs no depth and no samples.
    let template =
        ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0);
    let (window, config) = match panic::catch_unwind(AssertUnwindSafe(|| build(template, plainest)))
    {
        Ok(built) => built.map_err(|error| anyhow!("{error}"))?,
        Err(payload) if payload.is::<NoConfig>() => bail!("the driver offers no pixel format"),
        Err(payload) => panic::resume_unwind(payload),
    };
    Ok((window.context("no window was made")?, config))
}

fn plainest(configs: Box<dyn Iterator<Item = Config> + '_>) -> Config {
    // EGL lists deep colour first, which some compositors show as a blank window.
    let bytes = Some(ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 });
    let rank = |config: &Config| {
        let is_see_through = config.supports_transparency() == Some(true);
        (config.color_buffer_type() != bytes, config.num_samples(), is_see_through)
    };
    // The list can be empty, and a picker has no other way to fail. This prints nothing.
    configs.min_by_key(rank).unwrap_or_else(|| panic::resume_unwind(Box::new(NoConfig)))
}
