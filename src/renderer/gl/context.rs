//! The loaded GL functions, and what is known of the driver behind them.

use std::any::Any;
use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::rc::{Rc, Weak};

use anyhow::{Result, bail, ensure};
use glow::HasContext;

/// What to do about a machine with no usable OpenGL.
pub const INSTALL_ADVICE: &str = if cfg!(target_os = "linux") {
    "Marcasite needs OpenGL 3.3. Install or update your graphics driver; \
    on Debian or Ubuntu: apt install libegl1 libgl1 libgl1-mesa-dri"
} else {
    "Marcasite needs OpenGL 3.3. Install or update your graphics driver."
};

/// Core 3.3 functions that glow lacks.
pub(super) struct MoreFunctions {
    pub multi_draw_elements_base_vertex:
        unsafe extern "system" fn(u32, *const i32, u32, *const *const c_void, i32, *const i32),
    pub begin_conditional_render: unsafe extern "system" fn(u32, u32),
    pub end_conditional_render: unsafe extern "system" fn(),
    pub provoking_vertex: unsafe extern "system" fn(u32),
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

struct Shared {
    api: glow::Context,
    more: MoreFunctions,
    driver: Driver,
    draw_calls: Cell<u32>,
    /// Last, so that it outlives every use of `api`.
    _owner: Box<dyn Any>,
}

/// A handle to the current context. Every GL object holds one, so the context outlives them all.
#[derive(Clone)]
pub struct Gl(Rc<Shared>);

/// A handle that does not keep the context alive.
#[derive(Default)]
pub struct WeakGl(Weak<Shared>);

impl WeakGl {
    pub fn upgrade(&self) -> Option<Gl> {
        self.0.upgrade().map(Gl)
    }
}

impl Gl {
    /// Changes no GL state: call [`Self::reset_state`] before drawing. `owner` is kept for as long
    /// as any GL object is.
    ///
    /// # Safety
    /// `address` gives the functions of a context that is current on this thread whenever the
    /// result, or anything made with it, is used or dropped.
    pub unsafe fn new(
        mut address: impl FnMut(&CStr) -> *const c_void,
        owner: impl Any,
    ) -> Result<Self> {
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
            provoking_vertex: load!(c"glProvokingVertex"),
            #[cfg(test)]
            get_shader_source: load!(c"glGetShaderSource"),
            shader_source: load!(c"glShaderSource"),
        };
        // SAFETY: the caller promises that the context is current, and the addresses are its own.
        let api = unsafe { glow::Context::from_loader_function_cstr(address) };
        let driver = describe(&api);
        let version = api.version();
        if version.is_embedded || (version.major, version.minor) < (3, 3) {
            bail!("{} offers only OpenGL {}. {INSTALL_ADVICE}", driver.renderer, driver.version);
        }
        Ok(Self(Rc::new(Shared {
            api,
            more,
            driver,
            draw_calls: Cell::new(0),
            _owner: Box::new(owner),
        })))
    }

    pub fn downgrade(&self) -> WeakGl {
        WeakGl(Rc::downgrade(&self.0))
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
            max_target_size: limit(glow::MAX_RENDERBUFFER_SIZE).min(limit(glow::MAX_TEXTURE_SIZE)),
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
