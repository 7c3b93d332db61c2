//! The loaded GL functions, and what is known of the driver behind them.

use std::any::Any;
use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::rc::Rc;

use anyhow::{Result, bail, ensure};
use glow::HasContext;
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::display::GlDisplay;

/// What to do about a machine with no usable OpenGL.
pub const INSTALL_ADVICE: &str = if cfg!(target_os = "linux") {
    "Marcasite needs OpenGL 3.3. Install or update your graphics driver; \
    on Debian or Ubuntu: apt install libegl1 libgl1 libgl1-mesa-dri"
} else {
    "Marcasite needs OpenGL 3.3. Install or update your graphics driver."
};

/// The only kind of context that the engine asks for.
pub fn core_3_3() -> ContextAttributesBuilder {
    ContextAttributesBuilder::new()
        .with_profile(GlProfile::Core)
        .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
}

/// Core 3.3 functions that glow lacks.
pub(super) struct MoreFunctions {
    pub multi_draw_elements_base_vertex:
        unsafe extern "system" fn(u32, *const i32, u32, *const *const c_void, i32, *const i32),
    pub begin_conditional_render: unsafe extern "system" fn(u32, u32),
    pub end_conditional_render: unsafe extern "system" fn(),
    #[cfg(test)]
    pub get_shader_source: unsafe extern "system" fn(u32, i32, *mut i32, *mut u8),
    /// glow's takes a `str`, and a shader's comments need not be UTF-8.
    pub shader_source: unsafe extern "system" fn(u32, i32, *const *const u8, *const i32),
}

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
    /// 1 where anisotropic filtering is absent, or known to hang.
    pub max_anisotropy: f32,
}

impl Driver {
    /// Whether the processor does the rasterising.
    pub fn is_software(&self) -> bool {
        ["llvmpipe", "softpipe", "SwiftShader", "Software", "Basic Render"]
            .iter()
            .any(|name| self.renderer.contains(name))
    }
}

pub(super) struct Shared {
    api: glow::Context,
    more: MoreFunctions,
    driver: Driver,
    draw_calls: Cell<u32>,
    /// Last, so that it outlives every use of `api`.
    _context: Box<dyn Any>,
}

/// A handle to the current context. Every GL object holds one, so the context outlives them all.
#[derive(Clone)]
pub struct Gl(pub(super) Rc<Shared>);

impl Gl {
    /// `context` owns a context of `display` that is current on this thread, and stays so.
    pub fn new(display: &impl GlDisplay, context: impl Any) -> Result<Self> {
        let address = |name: &CStr| display.get_proc_address(name);
        macro_rules! load {
            ($name:literal) => {{
                let pointer = address($name);
                ensure!(!pointer.is_null(), "the driver lacks {:?}. {INSTALL_ADVICE}", $name);
                // SAFETY: it is not null, and the field's type is that function's signature in GL 3.3.
                unsafe { std::mem::transmute_copy(&pointer) }
            }};
        }
        let more = MoreFunctions {
            multi_draw_elements_base_vertex: load!(c"glMultiDrawElementsBaseVertex"),
            begin_conditional_render: load!(c"glBeginConditionalRender"),
            end_conditional_render: load!(c"glEndConditionalRender"),
            #[cfg(test)]
            get_shader_source: load!(c"glGetShaderSource"),
            shader_source: load!(c"glShaderSource"),
        };
        // SAFETY: the context is current, and the addresses are its display's.
        let api = unsafe { glow::Context::from_loader_function_cstr(address) };
        let driver = describe(&api);
        let version = api.version();
        if version.is_embedded || (version.major, version.minor) < (3, 3) {
            bail!("{} offers only OpenGL {}. {INSTALL_ADVICE}", driver.renderer, driver.version);
        }
        // SAFETY: plain state changes. Rows are then tightly packed, as the size checks assume.
        unsafe {
            api.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
            api.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
            api.disable(glow::DITHER);
        }
        Ok(Self(Rc::new(Shared {
            api,
            more,
            driver,
            draw_calls: Cell::new(0),
            _context: Box::new(context),
        })))
    }

    pub fn driver(&self) -> &Driver {
        &self.0.driver
    }

    /// Waits until everything submitted has been drawn.
    pub fn finish(&self) {
        // SAFETY: no pointers.
        unsafe { self.api().finish() }
    }

    /// Fails if any GL call has failed since the last check.
    pub fn check(&self) -> Result<()> {
        // SAFETY: no pointers.
        match unsafe { self.api().get_error() } {
            glow::NO_ERROR => Ok(()),
            glow::OUT_OF_MEMORY => {
                bail!("the graphics driver ran out of memory; try a shorter render distance")
            }
            code => bail!("OpenGL error {code:#06x} on {}", self.driver().renderer),
        }
    }

    /// Draw calls since the last time this was asked.
    pub fn take_draw_calls(&self) -> u32 {
        self.0.draw_calls.take()
    }

    pub(super) fn count_draw_call(&self) {
        self.0.draw_calls.update(|calls| calls.wrapping_add(1));
    }

    pub(super) fn api(&self) -> &glow::Context {
        &self.0.api
    }

    pub(super) fn more(&self) -> &MoreFunctions {
        &self.0.more
    }
}

fn describe(api: &glow::Context) -> Driver {
    // SAFETY: each name is a single value of the type asked for, the last only with its extension.
    unsafe {
        let limit = |name| api.get_parameter_i32(name) as u32;
        let mut driver = Driver {
            vendor: api.get_parameter_string(glow::VENDOR),
            renderer: api.get_parameter_string(glow::RENDERER),
            version: api.get_parameter_string(glow::VERSION),
            glsl_version: api.get_parameter_string(glow::SHADING_LANGUAGE_VERSION),
            max_texture_size: limit(glow::MAX_TEXTURE_SIZE),
            max_array_layers: limit(glow::MAX_ARRAY_TEXTURE_LAYERS),
            max_target_size: limit(glow::MAX_RENDERBUFFER_SIZE),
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

/// Creating a name fails only without a context, and a [`Gl`] always has one.
pub(super) fn created<T>(name: Result<T, String>) -> T {
    name.expect("the GL context is current")
}
