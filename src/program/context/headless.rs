//! Makes a context with no visible window and, where the system allows, with no display.

use std::cell::RefCell;

use anyhow::Result;

use crate::renderer::gl::{Gl, WeakGl};

/// Makes a context current on this thread. It has no window to draw into. If the thread already has
/// one in use, that one is returned, because a second would replace it as the current context.
pub fn headless_gl() -> Result<Gl> {
    #[cfg(test)]
    wait_for_other_tests();
    thread_local!(static CURRENT: RefCell<WeakGl> = RefCell::default());
    CURRENT.with_borrow_mut(|current| {
        let gl = match current.upgrade() {
            Some(gl) => gl,
            None => platform::headless()?,
        };
        *current = gl.downgrade();
        Ok(gl)
    })
}

/// Lets only one test at a time have a context. Mesa 22.3's llvmpipe reads other threads' contexts
/// while they are being freed, and can crash. Each test has its own thread, which holds the lock
/// until it ends.
#[cfg(test)]
fn wait_for_other_tests() {
    use std::sync::{Mutex, MutexGuard, PoisonError};
    static DRAWING: Mutex<()> = Mutex::new(());
    thread_local!(static TURN: MutexGuard<'static, ()> = DRAWING.lock().unwrap_or_else(PoisonError::into_inner));
    // The first use of a thread-local initialises it, which takes the lock.
    TURN.with(|_| ());
}

#[cfg(not(target_vendor = "apple"))]
mod platform {
    use anyhow::{Context, Result, anyhow};
    use glutin::api::egl::device::Device;
    use glutin::api::egl::display::Display;
    use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
    use glutin::display::GlDisplay;

    use crate::program::context::core_profile::{core_3_3, load_gl};
    use crate::renderer::gl::{Gl, INSTALL_ADVICE};

    pub fn headless() -> Result<Gl> {
        let mut failure = anyhow!("EGL lists no device");
        match Device::query_devices() {
            Ok(devices) => {
                for device in devices {
                    match on_device(&device) {
                        Ok(gl) => return Ok(gl),
                        Err(error) => failure = error,
                    }
                }
            }
            Err(error) => failure = error.into(),
        }
        // No EGL device gave a context, so a hidden window is tried. On Windows that is the usual
        // way, so its error is the one to report there.
        #[cfg(any(windows, target_os = "linux"))]
        match crate::program::context::hidden_window::open() {
            Ok(gl) => return Ok(gl),
            Err(error) if cfg!(windows) => failure = error,
            Err(error) => log::debug!("no hidden window either: {error:#}"),
        }
        Err(anyhow!("cannot draw without a window ({failure:#}). {INSTALL_ADVICE}"))
    }

    fn on_device(device: &Device) -> Result<Gl> {
        let template = ConfigTemplateBuilder::new()
            .with_api(Api::OPENGL)
            .with_surface_type(ConfigSurfaceTypes::empty())
            .build();
        // SAFETY: no native display or window is passed, so there is no handle that could dangle.
        let (display, context) = unsafe {
            let display = Display::with_device(device, None)?;
            let config =
                display.find_configs(template)?.next().context("no OpenGL configuration")?;
            let context = display.create_context(&config, &core_3_3().build(None))?;
            (display, context)
        };
        load_gl(&display, context.make_current_surfaceless()?)
    }
}

#[cfg(target_vendor = "apple")]
mod platform {
    use anyhow::{Context, Result, ensure};
    use glutin::api::cgl::display::Display;
    use glutin::config::ConfigTemplateBuilder;
    use glutin::display::GlDisplay;
    use raw_window_handle::AppKitDisplayHandle;

    use crate::program::context::core_profile::{core_3_3, load_gl};
    use crate::renderer::gl::Gl;

    unsafe extern "C" {
        safe fn pthread_main_np() -> std::ffi::c_int;
    }

    pub fn headless() -> Result<Gl> {
        // On any other thread, glutin waits for a run loop on the main thread, which may never start.
        ensure!(pthread_main_np() != 0, "on macOS, only the main thread can draw without a window");
        // SAFETY: AppKit's display handle holds no pointer, and no window is passed.
        let (display, context) = unsafe {
            let display = Display::new(AppKitDisplayHandle::new().into())?;
            let template = ConfigTemplateBuilder::new().build();
            let config =
                display.find_configs(template)?.next().context("no OpenGL configuration")?;
            let context = display.create_context(&config, &core_3_3().build(None))?;
            (display, context)
        };
        load_gl(&display, context.make_current_surfaceless()?)
    }
}
