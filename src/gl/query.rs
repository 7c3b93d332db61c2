//! Occlusion and timer queries, and drawing that depends on them.

use glow::HasContext;

use super::Gl;
use super::context::created;

#[derive(Clone, Copy)]
#[repr(u32)]
pub enum QueryKind {
    /// 1 if any fragment passed the depth test, else 0.
    AnySamples = glow::ANY_SAMPLES_PASSED,
    Nanoseconds = glow::TIME_ELAPSED,
}

pub struct Query {
    gl: Gl,
    name: glow::Query,
    kind: QueryKind,
}

impl Query {
    pub fn new(gl: &Gl, kind: QueryKind) -> Self {
        // SAFETY: no pointers.
        Self { gl: gl.clone(), name: created(unsafe { gl.api().create_query() }), kind }
    }

    /// Measures what `draw` draws.
    pub fn measure<T>(&self, draw: impl FnOnce() -> T) -> T {
        // SAFETY: no pointers.
        unsafe { self.gl.api().begin_query(self.kind as u32, self.name) };
        let result = draw();
        // SAFETY: no pointers.
        unsafe { self.gl.api().end_query(self.kind as u32) };
        result
    }

    /// The answer, if it is ready. This never waits.
    pub fn result(&self) -> Option<u32> {
        // SAFETY: glow supplies the one value that each call writes.
        let read = |name| unsafe { self.gl.api().get_query_parameter_u32(self.name, name) };
        (read(glow::QUERY_RESULT_AVAILABLE) != 0).then(|| read(glow::QUERY_RESULT))
    }

    /// The GPU drops what `draw` draws if this query saw nothing. It is the GPU that waits, not we.
    pub fn if_any_passed(&self, draw: impl FnOnce()) {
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
