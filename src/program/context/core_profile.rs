//! The steps that every way of making a context shares.

use std::any::Any;

use anyhow::{Result, ensure};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::display::GlDisplay;

use crate::renderer::gl::Gl;

const DEBUG_VARIABLE: &str = "MARCASITE_GL_DEBUG";

/// Returns whether the user has asked for any GL error to be described, and to end the program.
pub fn is_debugging_gl() -> bool {
    std::env::var_os(DEBUG_VARIABLE).is_some_and(|value| value == "1")
}

/// Describes an OpenGL 3.3 core context, which is the only kind that the engine asks for.
pub fn core_3_3() -> ContextAttributesBuilder {
    ContextAttributesBuilder::new()
        .with_profile(GlProfile::Core)
        .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
        .with_debug(is_debugging_gl())
}

/// Loads the GL functions. `context` must own a context of `display` that is current on this
/// thread, and stays current.
pub fn load_gl(display: &impl GlDisplay, context: impl Any) -> Result<Gl> {
    // SAFETY: the functions are the display's, and the result keeps the context alive.
    let mut gl = unsafe { Gl::new(|name| display.get_proc_address(name), context) }?;
    ensure!(
        !is_debugging_gl() || gl.listen_for_errors(),
        "{DEBUG_VARIABLE} is set, but {} lacks KHR_debug",
        gl.driver().renderer
    );
    gl.reset_state();
    Ok(gl)
}
