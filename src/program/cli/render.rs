//! `marcasite render`

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use nalgebra_glm::DVec3;
use serde_json::json;

use super::output::{progress_bar, say, write_file, write_png};
use crate::assets::load_model;
use crate::assets::text;
use crate::program::context::headless_gl;
use crate::program::offscreen::OffscreenSession;
use crate::program::options::{SceneOptions, parse_numbers};
use crate::renderer::Timers;
use crate::renderer::scene::Layer;
use crate::renderer::scene::limits::checked_coordinate;
use crate::renderer::shader::Shaders;
use crate::voxels::math::Camera;

#[derive(Args)]
pub struct RenderArguments {
    /// The PNG file to write
    #[arg(long, value_name = "F.png")]
    out: PathBuf,
    /// What to draw [default: all but hud]
    #[arg(long, value_delimiter = ',', value_name = "LAYER,...")]
    layers: Option<Vec<Layer>>,
    /// Draw every stored chunk with its stored light, and generate nothing
    #[arg(long, requires = "world")]
    saved_only: bool,
    /// Also draw this model, fitted in front of the camera
    #[arg(long, value_name = "F.obj")]
    model: Option<PathBuf>,
    /// Once culling has settled, time this many frames
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: Option<u32>,
    /// Before each timed frame, move the camera by this many blocks and degrees
    #[arg(long = "move", value_name = "DX,DY,DZ,DYAW", requires = "frames", allow_hyphen_values = true, value_parser = parse_move)]
    step: Option<[f64; 4]>,
    /// Write the last frame's figures as JSON
    #[arg(long, value_name = "F.json")]
    stats: Option<PathBuf>,
    /// Write this target instead of the picture: color, depth, shadow, or one of the pack's
    #[arg(long, value_name = "NAME")]
    buffer: Option<String>,
    /// Also print, as JSON, why this pixel is as it is; 0,0 is the top left
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = parse_pixel)]
    pixel: Option<[u32; 2]>,
    /// Tint what is under water, through `u_underwater_tint`
    #[arg(long)]
    underwater_tint: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

pub fn run(arguments: &RenderArguments) -> Result<()> {
    let model = arguments.model.as_deref().map(load_model).transpose()?;
    let gl = headless_gl()?;
    let mut session = OffscreenSession::open(&gl, &arguments.scene, arguments.saved_only)?;
    let shaders = session.compile(&arguments.scene)?;
    session.frame.options.underwater_tint = arguments.underwater_tint;
    if let Some(layers) = &arguments.layers {
        session.frame.options.layers = layers.iter().copied().collect();
    }
    session.frame.scene.exhibit = model.map(Arc::new);
    if let Some(name) = &arguments.buffer {
        session.frame.options.layers = session.frame.options.layers.without(Layer::Hud);
        session.frame.shown_target = Some(name.clone());
    }
    if let Some([x, y]) = arguments.pixel {
        let [width, height] = session.size();
        ensure!(
            x < width && y < height,
            "--pixel {x},{y} is outside the picture, which is {width}x{height}"
        );
    }
    let start = session.frame.camera;
    if let Some((step, frames)) = arguments.step.zip(arguments.frames) {
        moved(start, step, frames).context("--move takes the camera out of the world")?;
    }
    session.load(&[&shaders], progress_bar("Loading"))?;

    // Culling never changes the picture, so it has to settle only for the figures.
    let is_measured = arguments.frames.is_some() || arguments.stats.is_some();
    let watch =
        |session: &mut OffscreenSession| arguments.pixel.map(|it| session.renderer.watch_pixel(it));
    let mut stats = if is_measured {
        session.settle(&shaders)?
    } else {
        watch(&mut session);
        session.draw(&shaders)?
    };
    let known = session.renderer.output.target_names();
    if let Some(name) = arguments.buffer.as_ref().filter(|name| !known.contains(name)) {
        let hint = text::suggestion(name, known.iter().map(String::as_str));
        bail!(
            "{} draws no target `{name}` here, only {}{hint}",
            shaders.pack().name,
            known.join(", ")
        );
    }
    let mut times = Vec::new();
    let mut all_triangles = 0;
    let timed_frames = arguments.frames.unwrap_or(if is_measured { 1 } else { 0 });
    for count in 1..=timed_frames {
        if let Some(step) = arguments.step {
            session.frame.camera = moved(start, step, count)?;
            session.load(&[&shaders], |_| ())?;
        }
        let is_watched = count == timed_frames && watch(&mut session).is_some();
        gl.finish();
        let started = Instant::now();
        stats = session.draw(&shaders)?;
        gl.finish();
        // Watching a pixel is slow.
        if !is_watched || times.is_empty() {
            times.push(started.elapsed().as_secs_f64() * 1000.0);
        }
        all_triangles += stats.triangles;
    }
    write_png(&arguments.out, &session.screenshot()?)?;
    if arguments.pixel.is_some() {
        let report = session.renderer.inspect(&session.frame, &[&shaders])?;
        say!("{}", serde_json::to_string_pretty(&report)?)?;
    }

    times.sort_by(f64::total_cmp);
    let median = times.get(times.len() / 2).copied().unwrap_or_default();
    let triangles = stats.triangles;
    if arguments.frames.is_some() {
        say!("{median:.2} ms a frame (median of {}), {triangles} triangles", times.len())?;
    }
    let mut report = json!({
        "triangles": triangles,
        "triangles_mean": all_triangles / timed_frames.max(1) as usize,
        "far_triangles": stats.far_triangles,
        "shadow_triangles": stats.shadow_triangles,
        "far_tiles": stats.far_tiles,
        "conditional_triangles": stats.conditional_triangles,
        "skipped_triangles": stats.skipped,
        "conditional_draws": stats.conditional_draws,
        "culling_ms": stats.planning.as_secs_f64() * 1000.0,
        "draw_calls": stats.draw_calls,
        "chunks_drawn": stats.chunks_drawn,
        "chunks_culled": stats.chunks_culled,
        "chunks_occluded": stats.chunks_occluded,
        "queries": stats.queries,
        "frame_ms_median": median,
    });
    if let Some(path) = &arguments.stats {
        report["pass_ms"] = pass_times(&mut session, &shaders)?;
        write_file(path, format!("{report:#}\n"))?;
    }
    Ok(())
}

/// The mean of enough frames for every shadow cascade to take its turn as often as the others.
fn pass_times(session: &mut OffscreenSession, shaders: &Shaders) -> Result<serde_json::Value> {
    let frames = if shaders.pack().pipeline().shadows.is_some() { 12 } else { 1 };
    let mut timers = Timers::started(session.gl());
    for _ in 0..frames {
        session.draw_world(&[shaders], &mut timers)?;
    }
    let mean = |(name, sum): (String, Duration)| {
        (name, json!(sum.as_secs_f64() * 1000.0 / f64::from(frames)))
    };
    Ok(timers.times().into_iter().flatten().map(mean).collect())
}

fn parse_pixel(text: &str) -> Result<[u32; 2]> {
    let numbers = parse_numbers(text, "give two numbers: X,Y")?;
    ensure!(numbers.iter().all(|at| *at >= 0.0 && at.fract() == 0.0), "give whole numbers, from 0");
    Ok(numbers.map(|at| at as u32))
}

fn parse_move(text: &str) -> Result<[f64; 4]> {
    let step = parse_numbers(text, "give four numbers: DX,DY,DZ,DYAW")?;
    for number in step {
        checked_coordinate(number)?;
    }
    Ok(step)
}

/// The camera after `count` steps. Each is counted from the start, so that no error adds up.
fn moved(start: Camera, step: [f64; 4], count: u32) -> Result<Camera> {
    let [x, y, z, yaw] = step.map(|part| part * f64::from(count));
    let eye = start.eye + DVec3::new(x, y, z);
    for &coordinate in &eye {
        checked_coordinate(coordinate)?;
    }
    Ok(Camera { eye, yaw: (f64::from(start.yaw) + (yaw % 360.0).to_radians()) as f32, ..start })
}
