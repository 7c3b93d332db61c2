//! Learning that the GPU has got past a point.

use glow::HasContext;

use super::Gl;
use super::context::new_sync;

pub struct Fence {
    gl: Gl,
    /// `None` if the driver could not make one, and everything was finished instead.
    sync: Option<glow::Fence>,
}

impl Fence {
    /// After everything submitted so far.
    pub fn new(gl: &Gl) -> Self {
        let sync = new_sync(gl.api());
        if sync.is_none() {
            gl.finish();
        }
        Self { gl: gl.clone(), sync }
    }

    /// This never waits.
    pub fn is_passed(&self) -> bool {
        self.sync.is_none_or(|sync| {
            // SAFETY: the fence is ours, and lives until we are dropped.
            let state =
                unsafe { self.gl.api().client_wait_sync(sync, glow::SYNC_FLUSH_COMMANDS_BIT, 0) };
            state != glow::TIMEOUT_EXPIRED
        })
    }
}

impl Drop for Fence {
    fn drop(&mut self) {
        if let Some(sync) = self.sync {
            // SAFETY: the fence is ours, and is not used again.
            unsafe { self.gl.api().delete_sync(sync) }
        }
    }
}
