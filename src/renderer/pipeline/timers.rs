//! The time that each pass takes, from GL timer queries.

use std::time::Duration;

use crate::renderer::gl::{Gl, Query};

pub type PassTimes = Vec<(&'static str, Duration)>;

/// Off unless started, and then each pass is finished before the next begins: a driver that
/// overlaps passes would otherwise charge each of them with the whole frame.
#[derive(Default)]
pub struct Timers(Option<(Gl, PassTimes)>);

impl Timers {
    pub fn started(gl: &Gl) -> Self {
        Self(Some((gl.clone(), Vec::new())))
    }

    pub fn pass<T>(&mut self, name: &'static str, draw: impl FnOnce() -> T) -> T {
        let Some((gl, times)) = &mut self.0 else { return draw() };
        let query = Query::new(gl);
        gl.finish();
        let result = query.time(|| {
            // A driver that batches its work would start the clock only once it had the whole pass.
            gl.finish();
            let result = draw();
            gl.finish();
            result
        });
        gl.finish();
        times.push((name, Duration::from_nanos(query.result().unwrap_or_default())));
        result
    }

    pub fn finish(self) -> PassTimes {
        self.0.map(|(_, times)| times).unwrap_or_default()
    }
}
