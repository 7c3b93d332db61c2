//! The driver's names, limits and quirks.

use glow::HasContext;

#[derive(Clone, Debug)]
pub struct Driver {
    pub vendor: String,
    pub renderer: String,
    pub version: String,
    pub glsl_version: String,
    pub max_texture_size: u32,
    pub max_array_layers: u32,
    pub max_target_size: u32,
    pub max_samples: u32,
    /// This is 1 where anisotropic filtering is absent, or is known to hang.
    pub max_anisotropy: f32,
    /// This flag is set if the driver has no conditional rendering in hardware. For each
    /// conditional draw, such a driver flushes and waits for the query.
    pub stalls_on_conditional_draws: bool,
}

impl Driver {
    pub(super) fn describe(api: &glow::Context) -> Self {
        // SAFETY: each parameter is a single value of the type asked for. Anisotropy is asked for
        // only if its extension is present.
        unsafe {
            let limit = |name| api.get_parameter_i32(name) as u32;
            let vendor = api.get_parameter_string(glow::VENDOR);
            let renderer = api.get_parameter_string(glow::RENDERER);
            let version = api.get_parameter_string(glow::VERSION);
            let mut driver = Self {
                stalls_on_conditional_draws: stalls_on_conditional_draws(&renderer, &version),
                vendor,
                renderer,
                version,
                glsl_version: api.get_parameter_string(glow::SHADING_LANGUAGE_VERSION),
                max_texture_size: limit(glow::MAX_TEXTURE_SIZE),
                max_array_layers: limit(glow::MAX_ARRAY_TEXTURE_LAYERS),
                max_target_size: limit(glow::MAX_RENDERBUFFER_SIZE)
                    .min(limit(glow::MAX_TEXTURE_SIZE)),
                max_samples: limit(glow::MAX_SAMPLES),
                max_anisotropy: 1.0,
            };
            // Anisotropic filtering can hang Mesa's software rasteriser.
            if !driver.is_software()
                && api.supported_extensions().contains("GL_EXT_texture_filter_anisotropic")
            {
                driver.max_anisotropy = api.get_parameter_f32(glow::MAX_TEXTURE_MAX_ANISOTROPY);
            }
            driver
        }
    }

    /// Returns whether the driver rasterises on the processor, and not on a GPU.
    pub fn is_software(&self) -> bool {
        ["llvmpipe", "softpipe", "SwiftShader", "Software", "Basic Render"]
            .iter()
            .any(|name| self.renderer.contains(name))
    }
}

/// Returns whether the driver is Mesa's for an Apple, Mali, Raspberry Pi (V3D) or Adreno (FD) GPU.
/// Those drivers have no conditional rendering in hardware.
fn stalls_on_conditional_draws(renderer: &str, version: &str) -> bool {
    let prefixes = ["Apple ", "Mali", "V3D", "FD", "Adreno"];
    version.contains("Mesa") && prefixes.iter().any(|prefix| renderer.starts_with(prefix))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_mesas_tiling_drivers_stall_on_conditional_draws() {
        let mesa = "3.3 (Core Profile) Mesa 24.2.8";
        for renderer in ["Apple M1 (G13G B1)", "Mali-G610 (Panfrost)", "V3D 7.1.7", "FD690"] {
            assert!(stalls_on_conditional_draws(renderer, mesa), "{renderer}");
        }
        assert!(!stalls_on_conditional_draws("Apple M1", "4.1 Metal - 88.1"));
        assert!(!stalls_on_conditional_draws("Mesa Intel(R) UHD Graphics 620 (KBL GT2)", mesa));
    }
}
