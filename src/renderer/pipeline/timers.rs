//! Measures the time that each pass takes, with GL timer queries.

use std::time::Duration;

use crate::renderer::gl::{Gl, Query};
use crate::renderer::scene::PassTime;

/// The default timers are switched off, and measure nothing.
#[derive(Default)]
pub struct Timers {
    /// The context is `None` while the timers are switched off.
    gl: Option<Gl>,
    waits_for_gpu: bool,
    queries: Vec<PassQuery>,
}

struct PassQuery {
    pass: String,
    query: Query,
}

impl Timers {
    /// Makes timers that finish each pass before the next begins. A driver that overlaps passes
    /// would otherwise charge each of them with the whole frame.
    pub fn blocking(gl: &Gl) -> Self {
        Self { gl: Some(gl.clone()), waits_for_gpu: true, queries: Vec::new() }
    }

    /// Makes timers for a frame that is being played. They never wait for a real GPU, so their
    /// times arrive some frames later.
    pub fn for_play(gl: &Gl) -> Self {
        // A software driver draws on the CPU, so it is no real GPU and is waited for.
        Self { waits_for_gpu: gl.driver().is_software(), ..Self::blocking(gl) }
    }

    /// Calls `draw`, and counts the time that its GL commands take towards the pass `name`.
    pub fn time_pass<T>(&mut self, name: &str, draw: impl FnOnce() -> T) -> T {
        let Some(gl) = &self.gl else { return draw() };
        let wait = || {
            if self.waits_for_gpu {
                gl.finish();
            }
        };
        let query = Query::new(gl);
        wait();
        let result = query.time(|| {
            // A driver that batches its work would start the clock only once it had the whole pass.
            wait();
            let result = draw();
            wait();
            result
        });
        wait();
        self.queries.push(PassQuery { pass: name.to_owned(), query });
        result
    }

    /// Returns the time of each pass, with passes of one name added together. It returns `None`
    /// until the driver has every result.
    pub fn pass_times(&self) -> Option<Vec<PassTime>> {
        let mut times = Vec::<PassTime>::new();
        for PassQuery { pass, query } in &self.queries {
            let duration = Duration::from_nanos(query.result()?);
            match times.iter_mut().find(|time| time.name == *pass) {
                Some(time) => time.duration += duration,
                None => times.push(PassTime { name: pass.clone(), duration }),
            }
        }
        Some(times)
    }
}
