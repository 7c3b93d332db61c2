//! Occlusion and timer queries, and drawing that depends on them.

use glow::HasContext;

use super::Gl;
use super::context::created;

pub struct Query {
    gl: Gl,
    name: glow::Query,
}

impl Query {
    pub fn new(gl: &Gl) -> Self {
        // SAFETY: no pointers.
        let name = created(unsafe { gl.api().create_query() }, glow::NativeQuery);
        Self { gl: gl.clone(), name }
    }

    /// The answer will be 1 if any fragment of `draw` passes the depth test, and else 0.
    pub fn watch(&self, draw: impl FnOnce()) {
        self.around(glow::ANY_SAMPLES_PASSED, draw);
    }

    /// The answer will be the nanoseconds that `draw` takes. Apple's driver has this, but no timestamps.
    pub fn time<T>(&self, draw: impl FnOnce() -> T) -> T {
        self.around(glow::TIME_ELAPSED, draw)
    }

    fn around<T>(&self, target: u32, draw: impl FnOnce() -> T) -> T {
        // SAFETY: no pointers.
        unsafe { self.gl.api().begin_query(target, self.name) };
        let result = draw();
        // SAFETY: no pointers.
        unsafe { self.gl.api().end_query(target) };
        result
    }

    /// The answer, if it is ready. This never waits.
    pub fn result(&self) -> Option<u64> {
        // SAFETY: glow supplies the one value that each call writes.
        let read = |name| unsafe { self.gl.api().get_query_parameter_u64(self.name, name) };
        (read(glow::QUERY_RESULT_AVAILABLE) != 0).then(|| read(glow::QUERY_RESULT))
    }

    /// The GPU drops what `draw` draws if this query saw nothing. It is the GPU that waits, not we.
    /// Where the driver would make us wait, nothing is dropped.
    pub fn if_any_passed(&self, draw: impl FnOnce()) {
        if self.gl.driver().stalls_on_conditional_draws {
            return draw();
        }
        // SAFETY: no pointers.
        unsafe { (self.gl.more().begin_conditional_render)(self.name.0.get(), glow::QUERY_WAIT) };
        draw();
        // SAFETY: no pointers.
        unsafe { (self.gl.more().end_conditional_render)() };
    }
}

impl Drop for Query {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.api().delete_query(self.name) }
    }
}
