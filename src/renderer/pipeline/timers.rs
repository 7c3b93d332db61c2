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
        let clock = || {
            let query = Query::new(gl);
            gl.finish();
            query.stamp_time();
            gl.finish();
            query.result().unwrap_or_default()
        };
        let (start, result, end) = (clock(), draw(), clock());
        times.push((name, Duration::from_nanos(end.saturating_sub(start))));
        result
    }

    pub fn finish(self) -> PassTimes {
        self.0.map(|(_, times)| times).unwrap_or_default()
    }
}
