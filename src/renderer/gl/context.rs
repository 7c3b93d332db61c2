//! The loaded GL functions.

use std::any::Any;
use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::num::NonZero;
use std::rc::{Rc, Weak};

use anyhow::{Result, bail, ensure};
use glow::HasContext;

use super::draw_meter::DrawMeter;
use super::driver::Driver;
use super::fault::{FaultWatch, GlFault};

/// The advice that is given to a user whose machine has no usable OpenGL.
pub const INSTALL_ADVICE: &str = if cfg!(target_os = "linux") {
    "Marcasite needs OpenGL 3.3. Install or update your graphics driver; \
    on Debian or Ubuntu: apt install libegl1 libgl1 libgl1-mesa-dri"
} else {
    "Marcasite needs OpenGL 3.3. Install or update your graphics driver."
};

/// The functions of OpenGL 3.3 core that glow lacks.
pub(super) struct ExtraFunctions {
    pub multi_draw_elements_base_vertex:
        unsafe extern "system" fn(u32, *const i32, u32, *const *const c_void, i32, *const i32),
    pub multi_draw_arrays: unsafe extern "system" fn(u32, *const i32, *const i32, i32),
    pub begin_conditional_render: unsafe extern "system" fn(u32, u32),
    pub end_conditional_render: unsafe extern "system" fn(),
    pub provoking_vertex: unsafe extern "system" fn(u32),
    #[cfg(test)]
    pub get_shader_source: unsafe extern "system" fn(u32, i32, *mut i32, *mut u8),
    /// glow's version takes a `str`, but a shader's comments need not be valid UTF-8.
    pub shader_source: unsafe extern "system" fn(u32, i32, *const *const u8, *const i32),
}

/// The state that all clones of a [`Gl`] share.
struct Shared {
    api: glow::Context,
    extra_functions: ExtraFunctions,
    driver: Driver,
    faults: FaultWatch,
    draws: DrawMeter,
    /// The fence that [`Gl::keep_pace`] inserted last, and will wait for in its next call.
    pace_fence: Cell<Option<glow::Fence>>,
    /// This owns the native context. It is the last field, so that it is dropped after `api`.
    _owner: Box<dyn Any>,
}

impl Drop for Shared {
    fn drop(&mut self) {
        if let Some(fence) = self.pace_fence.take() {
            // SAFETY: this wrapper owns the fence, and it is not used again.
            unsafe { self.api.delete_sync(fence) }
        }
    }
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
    /// Loads the GL functions, and checks the driver's version. It changes no GL state, so call
    /// [`Self::reset_state`] before drawing. `owner` is kept alive for as long as any GL object is.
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
                // SAFETY: the pointer is not null, and the field's type is the function's signature.
                unsafe { std::mem::transmute_copy(&pointer) }
            }};
        }
        let extra_functions = ExtraFunctions {
            multi_draw_elements_base_vertex: load!(c"glMultiDrawElementsBaseVertex"),
            multi_draw_arrays: load!(c"glMultiDrawArrays"),
            begin_conditional_render: load!(c"glBeginConditionalRender"),
            end_conditional_render: load!(c"glEndConditionalRender"),
            provoking_vertex: load!(c"glProvokingVertex"),
            #[cfg(test)]
            get_shader_source: load!(c"glGetShaderSource"),
            shader_source: load!(c"glShaderSource"),
        };
        // SAFETY: the caller promises that the context is current, and the addresses are its own.
        let api = unsafe { glow::Context::from_loader_function_cstr(&mut address) };
        let driver = Driver::describe(&api);
        let mut faults = FaultWatch::default();
        if api.supported_extensions().contains("GL_ARB_robustness") {
            let pointer = address(c"glGetGraphicsResetStatusARB");
            // SAFETY: the field is an `Option` of the function's signature, so null becomes `None`.
            faults.reset_status = unsafe { std::mem::transmute_copy(&pointer) };
        }
        let version = api.version();
        if version.is_embedded || (version.major, version.minor) < (3, 3) {
            bail!("{} offers only OpenGL {}. {INSTALL_ADVICE}", driver.renderer, driver.version);
        }
        Ok(Self(Rc::new(Shared {
            draws: DrawMeter::new(driver.is_software()),
            pace_fence: Cell::new(None),
            api,
            extra_functions,
            driver,
            faults,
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
        // SAFETY: no pointers are passed.
        unsafe { self.api().finish() }
    }

    /// Fails if any GL call has failed since the last check.
    pub fn check(&self) -> Result<(), GlFault> {
        match self.0.faults.take(self.api(), &self.driver().renderer) {
            Some(fault) => Err(fault),
            None => Ok(()),
        }
    }

    /// Asks the driver to log each error as it happens, and to describe the errors that
    /// [`Self::check`] returns. It returns whether the driver can do so. Call it once, before the
    /// handle is cloned.
    pub fn listen_for_errors(&mut self) -> bool {
        Rc::get_mut(&mut self.0).is_some_and(|shared| shared.faults.listen(&mut shared.api))
    }

    pub fn draws(&self) -> &DrawMeter {
        &self.0.draws
    }

    /// Runs and counts one draw call. Every draw call goes through here.
    pub(super) fn draw(&self, triangles: usize, draw: impl FnOnce()) {
        self.draws().run(triangles, draw, || self.keep_pace());
    }

    /// Flushes the pending commands, and waits for those of the previous flush to finish. That
    /// keeps a software rasteriser at most one batch behind.
    fn keep_pace(&self) {
        const LONGEST_WAIT_NS: i32 = 1_000_000_000;
        const NO_FLAGS: u32 = 0;
        let api = self.api();
        // The raw fence is used because a `Fence` holds a `Gl`, so storing one here would make the
        // context keep itself alive.
        let fence = new_sync(api);
        // SAFETY: each fence is deleted once, after its last use.
        unsafe {
            api.flush();
            if let Some(earlier) = self.0.pace_fence.replace(fence) {
                api.client_wait_sync(earlier, NO_FLAGS, LONGEST_WAIT_NS);
                api.delete_sync(earlier);
            }
        }
    }

    pub(super) fn api(&self) -> &glow::Context {
        &self.0.api
    }

    pub(super) fn extra_functions(&self) -> &ExtraFunctions {
        &self.0.extra_functions
    }
}

/// Unwraps the name of a newly created GL object. A driver that has lost its context or run out of
/// memory may give no name. The result is then an invalid name, so that each use of the object is
/// an error that [`Gl::check`] finds.
pub(super) fn name_or_invalid<T>(name: Result<T, String>, wrap: fn(NonZero<u32>) -> T) -> T {
    name.unwrap_or_else(|_| wrap(NonZero::<u32>::MAX))
}

/// Inserts a fence after everything submitted so far. It returns `None` if the driver cannot.
pub(super) fn new_sync(api: &glow::Context) -> Option<glow::Fence> {
    // SAFETY: no pointers are passed.
    let sync = unsafe { api.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) };
    sync.ok().filter(|sync| !sync.0.is_null())
}
