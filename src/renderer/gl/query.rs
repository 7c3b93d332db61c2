//! Occlusion and timer queries, and drawing that depends on them.

use glow::HasContext;

use super::Gl;
use super::context::name_or_invalid;

pub struct Query {
    gl: Gl,
    name: glow::Query,
}

impl Query {
    pub fn new(gl: &Gl) -> Self {
        // SAFETY: no pointers are passed.
        let name = name_or_invalid(unsafe { gl.api().create_query() }, glow::NativeQuery);
        Self { gl: gl.clone(), name }
    }

    /// Runs `draw` as an occlusion query. The result will be 1 if any fragment passes the depth
    /// test, and 0 otherwise.
    pub fn watch(&self, draw: impl FnOnce()) {
        self.around(glow::ANY_SAMPLES_PASSED, draw);
    }

    /// Runs `draw` as a timer query, whose result will be the nanoseconds that the GPU spent on it.
    /// Elapsed time is used because Apple's driver has no timestamp queries.
    pub fn time<T>(&self, draw: impl FnOnce() -> T) -> T {
        self.around(glow::TIME_ELAPSED, draw)
    }

    fn around<T>(&self, target: u32, draw: impl FnOnce() -> T) -> T {
        // SAFETY: no pointers are passed.
        unsafe { self.gl.api().begin_query(target, self.name) };
        let result = draw();
        // SAFETY: no pointers are passed.
        unsafe { self.gl.api().end_query(target) };
        result
    }

    /// Returns the result, if it is ready. This never waits.
    pub fn result(&self) -> Option<u64> {
        // SAFETY: glow supplies the one value that each call writes.
        let read = |name| unsafe { self.gl.api().get_query_parameter_u64(self.name, name) };
        (read(glow::QUERY_RESULT_AVAILABLE) != 0).then(|| read(glow::QUERY_RESULT))
    }

    /// Runs `draw` with conditional rendering: the GPU discards it if no fragment of this query
    /// passed. The GPU waits for the result, and the calling thread does not. On a driver that would
    /// make the thread wait, `draw` runs unconditionally.
    pub fn if_any_passed(&self, draw: impl FnOnce()) {
        if self.gl.driver().stalls_on_conditional_draws {
            draw();
            return;
        }
        // SAFETY: no pointers are passed.
        unsafe {
            (self.gl.extra_functions().begin_conditional_render)(
                self.name.0.get(),
                glow::QUERY_WAIT,
            )
        };
        draw();
        // SAFETY: no pointers are passed.
        unsafe { (self.gl.extra_functions().end_conditional_render)() };
    }
}

impl Drop for Query {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_query(self.name) }
    }
}
