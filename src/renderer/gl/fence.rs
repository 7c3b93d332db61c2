//! Fences, which tell when the GPU has finished the commands before them.

use glow::HasContext;

use super::Gl;
use super::context::new_sync;

pub struct Fence {
    gl: Gl,
    /// This is `None` if the driver could not make a fence. [`Self::new`] then waited for the GPU.
    sync: Option<glow::Fence>,
}

impl Fence {
    /// Inserts a fence after everything submitted so far.
    pub fn new(gl: &Gl) -> Self {
        let sync = new_sync(gl.api());
        if sync.is_none() {
            gl.finish();
        }
        Self { gl: gl.clone(), sync }
    }

    /// Returns whether the GPU has passed the fence. This never waits.
    pub fn is_passed(&self) -> bool {
        self.sync.is_none_or(|sync| {
            let timeout_ns = 0;
            // SAFETY: this wrapper owns the fence, and it lives until the wrapper is dropped.
            let state = unsafe {
                self.gl.api().client_wait_sync(sync, glow::SYNC_FLUSH_COMMANDS_BIT, timeout_ns)
            };
            state != glow::TIMEOUT_EXPIRED
        })
    }
}

impl Drop for Fence {
    fn drop(&mut self) {
        if let Some(sync) = self.sync {
            // SAFETY: this wrapper owns the fence, and it is not used again.
            unsafe { self.gl.api().delete_sync(sync) }
        }
    }
}
