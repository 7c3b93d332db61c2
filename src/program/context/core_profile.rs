//! What every way of making a context shares.

use std::any::Any;

use anyhow::Result;
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::display::GlDisplay;

use crate::renderer::gl::Gl;

/// The only kind of context that the engine asks for.
pub fn core_3_3() -> ContextAttributesBuilder {
    ContextAttributesBuilder::new()
        .with_profile(GlProfile::Core)
        .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))))
}

/// `context` owns a context of `display` that is current on this thread, and stays so.
pub fn load_gl(display: &impl GlDisplay, context: impl Any) -> Result<Gl> {
    // SAFETY: the functions are the display's, and the result keeps the context alive.
    let gl = unsafe { Gl::new(|name| display.get_proc_address(name), context) }?;
    gl.reset_state();
    Ok(gl)
}
