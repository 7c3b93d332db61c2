//! The time that each pass takes, from GL timer queries.

use std::time::Duration;

use crate::renderer::gl::{Gl, Query};

pub type PassTimes = Vec<(String, Duration)>;

/// Off unless started.
#[derive(Default)]
pub struct Timers {
    gl: Option<Gl>,
    waits: bool,
    queries: Vec<(String, Query)>,
}

impl Timers {
    /// Each pass is finished before the next begins: a driver that overlaps passes would otherwise
    /// charge each of them with the whole frame.
    pub fn started(gl: &Gl) -> Self {
        Self { gl: Some(gl.clone()), waits: true, queries: Vec::new() }
    }

    /// For a frame in play. It never waits for a GPU, so its times come some frames later.
    pub fn for_play(gl: &Gl) -> Self {
        Self { waits: gl.driver().is_software(), ..Self::started(gl) }
    }

    pub fn pass<T>(&mut self, name: &str, draw: impl FnOnce() -> T) -> T {
        let Some(gl) = &self.gl else { return draw() };
        let (query, wait) = (Query::new(gl), || _ = self.waits.then(|| gl.finish()));
        wait();
        let result = query.time(|| {
            // A driver that batches its work would start the clock only once it had the whole pass.
            wait();
            let result = draw();
            wait();
            result
        });
        wait();
        self.queries.push((name.to_owned(), query));
        result
    }

    /// Passes of one name are added together. `None` until the driver has them all.
    pub fn times(&self) -> Option<PassTimes> {
        let mut times = PassTimes::new();
        for (name, query) in &self.queries {
            let time = Duration::from_nanos(query.result()?);
            match times.iter_mut().find(|(known, _)| known == name) {
                Some((_, sum)) => *sum += time,
                None => times.push((name.clone(), time)),
            }
        }
        Some(times)
    }
}
