//! `marcasite bench`: what this machine makes of the engine.

mod flight;
mod stages;

use std::time::{Duration, Instant};

use anyhow::Result;
use serde::Serialize;

use self::flight::Flight;
use self::stages::{Baking, StageTimes};
use crate::program::offscreen::OffscreenSession;
use crate::program::options::SceneOptions;
use crate::renderer::gl::Gl;

#[derive(Serialize)]
pub struct Results {
    pub renderer: String,
    pub is_software_renderer: bool,
    pub size: [u32; 2],
    pub render_distance: u32,
    pub launch: Launch,
    pub flight: Flight,
    pub stages: StageTimes,
    pub baking: Baking,
}

/// From no GL context to a finished frame of a complete new world.
#[derive(Serialize)]
pub struct Launch {
    pub seconds: f64,
    pub columns: usize,
    pub resident_mb: f64,
}

/// Of a list of times, in milliseconds.
#[derive(Clone, Copy, Serialize)]
pub struct Spread {
    pub median: f64,
    pub p95: f64,
    pub p99: f64,
}

/// `progress` runs from 0 to 1.
pub fn run(
    options: &SceneOptions,
    flight_blocks: u32,
    mut progress: impl FnMut(f32),
) -> Result<Results> {
    let started = Instant::now();
    let gl = Gl::headless()?;
    let mut session = OffscreenSession::open(&gl, options, false)?;
    let shaders = session.compile(options)?;
    session.load(&[&shaders], |done| progress(0.05 * done))?;
    session.draw(&shaders)?;
    gl.finish();
    let (seconds, columns) =
        (started.elapsed().as_secs_f64(), session.world.column_positions().count());
    let launch = Launch { seconds, columns, resident_mb: resident_mb() };

    let flight =
        flight::fly(&mut session, &shaders, flight_blocks, |done| progress(0.05 + 0.85 * done))?;
    let stages = stages::measure(options.seed.as_deref().unwrap_or_default())?;
    progress(0.93);
    Ok(Results {
        renderer: gl.driver().renderer.clone(),
        is_software_renderer: gl.driver().is_software(),
        size: session.renderer.size(),
        render_distance: session.render_distance,
        launch,
        flight,
        stages,
        baking: stages::bake()?,
    })
}

impl Spread {
    pub fn of(mut times: Vec<Duration>) -> Self {
        times.sort();
        let at = |percent: usize| {
            times.get(times.len() * percent / 100).copied().map_or(0.0, milliseconds)
        };
        Self { median: at(50), p95: at(95), p99: at(99) }
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let started = Instant::now();
    (std::hint::black_box(work()), started.elapsed())
}

fn resident_mb() -> f64 {
    memory_stats::memory_stats().map_or(0.0, |memory| memory.physical_mem as f64 / 1e6)
}
