//! `marcasite bench`, which measures the engine's speed on this machine.

mod cave_path;
mod crowd;
mod edits;
mod flight;
mod frames;
mod measure;
mod stages;
mod tour;

use std::time::Instant;

use anyhow::Result;
use serde::Serialize;

use self::crowd::Crowd;
use self::flight::Flight;
pub use self::frames::FrameFigures;
pub use self::measure::Spread;
use self::measure::resident_mb;
use self::stages::{Baking, StageTimes};
use self::tour::Tour;
use crate::program::context::headless_gl;
use crate::program::offscreen::OffscreenSession;
use crate::program::options::SceneOptions;

/// The tour and the walk grow with the flight, until one leg of the tour has this many frames.
const MAX_LEG_FRAMES: usize = 120;

#[derive(Serialize)]
pub struct Results {
    pub renderer: String,
    pub is_software_renderer: bool,
    pub size: [u32; 2],
    pub render_distance: u32,
    pub far_distance: u32,
    pub launch: Launch,
    pub flight: Flight,
    pub tour: Tour,
    pub crowd: Crowd,
    pub stages: StageTimes,
    pub baking: Baking,
}

/// The measurements of a launch, which runs from having no GL context to a finished frame of a
/// fully loaded new world.
#[derive(Serialize)]
pub struct Launch {
    pub seconds: f64,
    pub columns: usize,
    pub resident_mb: f64,
}

/// Runs every part of the benchmark. It calls `progress` with values from 0 to 1, and gives each
/// part a fixed share of that range.
pub fn run(
    options: &SceneOptions,
    flight_blocks: u32,
    mut progress: impl FnMut(f32),
) -> Result<Results> {
    let started = Instant::now();
    let gl = headless_gl()?;
    // A benchmark flies over new land, so columns are generated and not only read from a save.
    let saved_only = false;
    let mut session = OffscreenSession::open(&gl, options, saved_only)?;
    let shaders = session.compile(options)?;
    session.load(&[&shaders], |done| progress(0.05 * done))?;
    session.draw(&shaders)?;
    gl.finish();
    let seconds = started.elapsed().as_secs_f64();
    let columns = session.loaded_columns();
    let launch = Launch { seconds, columns, resident_mb: resident_mb() };

    let spawn = session.frame.camera;
    let flight =
        flight::fly(&mut session, &shaders, flight_blocks, |done| progress(0.05 + 0.35 * done))?;
    // A leg of the tour is a quarter as long as the flight, and the walk is as long as four legs.
    let leg_frames = flight.figures.frames.div_ceil(4).min(MAX_LEG_FRAMES);
    let tour = tour::fly(&mut session, &shaders, leg_frames, |done| progress(0.4 + 0.25 * done))?;
    let crowd = crowd::walk(&mut session, &shaders, spawn, 4 * leg_frames, |done| {
        progress(0.65 + 0.25 * done)
    })?;
    let stages = stages::measure(options.seed.as_deref().unwrap_or_default())?;
    progress(0.93);
    Ok(Results {
        renderer: gl.driver().renderer.clone(),
        is_software_renderer: gl.driver().is_software(),
        size: session.size(),
        render_distance: session.frame.render_distance,
        far_distance: shaders.far_distance(&session.frame),
        launch,
        flight,
        tour,
        crowd,
        stages,
        baking: stages::bake()?,
    })
}
