//! Names for passes and objects, which tools such as RenderDoc and apitrace show.
//!
//! They need `KHR_debug`. Without it, as on macOS, nothing is called.

use glow::HasContext;

use super::Gl;

/// `KHR_debug` promises labels of 256 bytes, one of which is the terminating NUL.
const LONGEST_LABEL: usize = 255;

impl Gl {
    /// Runs `draw` within a named group.
    pub fn group<T>(&self, name: &str, draw: impl FnOnce() -> T) -> T {
        let api = self.api();
        if !api.supports_debug() {
            return draw();
        }
        // SAFETY: the driver has the function, and glow passes the string's own length.
        unsafe { api.push_debug_group(glow::DEBUG_SOURCE_APPLICATION, 0, shortened(name)) };
        let result = draw();
        // SAFETY: no pointers are passed.
        unsafe { api.pop_debug_group() };
        result
    }

    /// Labels a GL object. It must have been bound at least once, since only then does it exist.
    pub(super) fn label(&self, kind: u32, object: std::num::NonZero<u32>, name: &str) {
        if self.api().supports_debug() {
            // SAFETY: the driver has the function, and glow passes the string's own length.
            unsafe { self.api().object_label(kind, object.get(), Some(shortened(name))) }
        }
    }
}

fn shortened(name: &str) -> &str {
    &name[..name.floor_char_boundary(LONGEST_LABEL)]
}
