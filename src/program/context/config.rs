//! Chooses the pixel format of a window.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};

use anyhow::{Context, Result, anyhow, bail};
use glutin::config::{ColorBufferType, Config, ConfigTemplateBuilder, GlConfig};
use winit::window::Window;

/// A function that chooses among the pixel formats that the driver offers.
type Picker = fn(Box<dyn Iterator<Item = Config> + '_>) -> Config;

/// The payload with which a [`Picker`] unwinds if the driver offers no pixel format.
struct NoConfig;

/// A window, and the pixel format that it was made with.
pub struct ConfiguredWindow {
    pub window: Window,
    pub config: Config,
}

/// Makes a window with the simplest pixel format on offer. `build` must pass its arguments on to
/// glutin-winit's `DisplayBuilder::build`, and return its result.
pub fn plain_window(
    build: impl FnOnce(
        ConfigTemplateBuilder,
        Picker,
    ) -> Result<(Option<Window>, Config), Box<dyn Error>>,
) -> Result<ConfiguredWindow> {
    // The engine draws into its own framebuffer, so the window needs no depth and no samples.
    let template =
        ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0);
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| build(template, plainest)));
    let (window, config) = match outcome {
        Ok(built) => built.map_err(|error| anyhow!("{error}"))?,
        Err(payload) if payload.is::<NoConfig>() => bail!("the driver offers no pixel format"),
        Err(payload) => panic::resume_unwind(payload),
    };
    Ok(ConfiguredWindow { window: window.context("no window was made")?, config })
}

fn plainest(configs: Box<dyn Iterator<Item = Config> + '_>) -> Config {
    // EGL lists formats of over 8 bits a channel first, which some compositors show as a blank
    // window. The lowest rank wins: 8 bits first, then the fewest samples, then an opaque format.
    let eight_bits = Some(ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 });
    let rank = |config: &Config| {
        let is_see_through = config.supports_transparency() == Some(true);
        // `false` sorts before `true`, so each flag names what is to be avoided.
        (config.color_buffer_type() != eight_bits, config.num_samples(), is_see_through)
    };
    // The list can be empty, and unwinding is a picker's only way to fail. Unlike a panic,
    // `resume_unwind` prints nothing.
    configs.min_by_key(rank).unwrap_or_else(|| panic::resume_unwind(Box::new(NoConfig)))
}
