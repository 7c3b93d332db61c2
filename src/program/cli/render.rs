//! The `marcasite render` command.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use nalgebra_glm::DVec3;
use serde_json::json;

use super::output::{progress_bar, say, write_file, write_png};
use crate::assets::{load_model, text};
use crate::program::context::headless_gl;
use crate::program::offscreen::OffscreenSession;
use crate::program::options::{SceneOptions, parse_numbers};
use crate::renderer::scene::Layer;
use crate::renderer::scene::limits::checked_coordinate;
use crate::renderer::shader::Shaders;
use crate::renderer::{FrameStats, Timers};
use crate::voxels::math::Camera;

/// The order in which shadow cascades are redrawn repeats after this many frames.
const SHADOW_CYCLE_FRAMES: i32 = 12;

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
    step: Option<CameraStep>,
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

/// The movement of the camera before each timed frame.
#[derive(Clone, Copy)]
struct CameraStep {
    offset: DVec3,
    yaw_degrees: f64,
}

/// The measurements of the frames that were timed.
struct Timing {
    last_frame: FrameStats,
    /// The frames' times in milliseconds, in ascending order.
    sorted_ms: Vec<f64>,
    mean_triangles: usize,
}

impl Timing {
    fn median_ms(&self) -> f64 {
        self.sorted_ms[self.sorted_ms.len() / 2]
    }
}

pub fn run(arguments: &RenderArguments) -> Result<()> {
    let model = arguments.model.as_deref().map(load_model).transpose()?;
    let gl = headless_gl()?;
    let mut session = OffscreenSession::open(&gl, &arguments.scene, arguments.saved_only)?;
    let shaders = session.compile(&arguments.scene)?;
    session.frame.scene.exhibit = model.map(Arc::new);
    set_up_frame(&mut session, arguments)?;
    session.load(&[&shaders], progress_bar("Loading"))?;

    // Occlusion culling takes a few frames to settle. It never changes the picture, so those
    // frames are drawn only if figures are wanted.
    let is_measured = arguments.frames.is_some() || arguments.stats.is_some();
    if is_measured {
        session.settle(&shaders)?;
    } else {
        if let Some(pixel) = arguments.pixel {
            // The renderer records what is drawn at a watched pixel, for the report below.
            session.renderer.watch_pixel(pixel);
        }
        session.draw(&shaders)?;
    }
    if let Some(name) = &arguments.buffer {
        check_target_exists(&session, &shaders, name)?;
    }
    let timing =
        if is_measured { Some(time_frames(&mut session, &shaders, arguments)?) } else { None };

    write_png(&arguments.out, &session.screenshot()?)?;
    if arguments.pixel.is_some() {
        let report = session.renderer.inspect(&session.frame, &[&shaders])?;
        say!("{}", serde_json::to_string_pretty(&report)?)?;
    }
    let Some(timing) = timing else { return Ok(()) };
    if arguments.frames.is_some() {
        let median = timing.median_ms();
        let triangles = timing.last_frame.triangles;
        say!(
            "{median:.2} ms a frame (median of {}), {triangles} triangles",
            timing.sorted_ms.len()
        )?;
    }
    if let Some(path) = &arguments.stats {
        let report = stats_report(&timing, pass_times(&mut session, &shaders)?);
        write_file(path, format!("{report:#}\n"))?;
    }
    Ok(())
}

/// Applies the flags that choose what is drawn, and checks those that depend on the session.
fn set_up_frame(session: &mut OffscreenSession, arguments: &RenderArguments) -> Result<()> {
    session.frame.options.underwater_tint = arguments.underwater_tint;
    if let Some(layers) = &arguments.layers {
        session.frame.options.layers = layers.iter().copied().collect();
    }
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
    if let Some(step) = arguments.step
        && let Some(frames) = arguments.frames
    {
        // The last camera is computed only to check it before any frame is drawn.
        moved(session.frame.camera, step, frames)
            .context("--move takes the camera out of the world")?;
    }
    Ok(())
}

/// Fails if the last frame drew no target called `name`.
fn check_target_exists(session: &OffscreenSession, shaders: &Shaders, name: &String) -> Result<()> {
    let known = session.renderer.frame_renderer.target_names();
    if !known.contains(name) {
        let hint = text::suggestion(name, known.iter().map(String::as_str));
        bail!(
            "{} draws no target `{name}` here, only {}{hint}",
            shaders.pack().name,
            known.join(", ")
        );
    }
    Ok(())
}

/// Draws and times the frames that `--frames` asks for, or else one frame.
fn time_frames(
    session: &mut OffscreenSession,
    shaders: &Shaders,
    arguments: &RenderArguments,
) -> Result<Timing> {
    let frames = arguments.frames.unwrap_or(1);
    let start = session.frame.camera;
    let mut last_frame = FrameStats::default();
    let mut times_ms = Vec::new();
    let mut total_triangles = 0;
    for count in 1..=frames {
        if let Some(step) = arguments.step {
            session.frame.camera = moved(start, step, count)?;
            session.load(&[shaders], |_| ())?;
        }
        let watched_pixel = if count == frames { arguments.pixel } else { None };
        if let Some(pixel) = watched_pixel {
            session.renderer.watch_pixel(pixel);
        }
        session.gl().finish();
        let started = Instant::now();
        last_frame = session.draw(shaders)?;
        session.gl().finish();
        // Watching a pixel is slow, so that frame's time counts only if it is the only frame.
        if watched_pixel.is_none() || times_ms.is_empty() {
            times_ms.push(started.elapsed().as_secs_f64() * 1000.0);
        }
        total_triangles += last_frame.triangles;
    }
    times_ms.sort_by(f64::total_cmp);
    Ok(Timing {
        last_frame,
        sorted_ms: times_ms,
        mean_triangles: total_triangles / frames as usize,
    })
}

/// Builds the JSON that `--stats` writes.
fn stats_report(timing: &Timing, pass_ms: serde_json::Value) -> serde_json::Value {
    let stats = &timing.last_frame;
    json!({
        "triangles": stats.triangles,
        "triangles_mean": timing.mean_triangles,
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
        "frame_ms_median": timing.median_ms(),
        "pass_ms": pass_ms,
    })
}

/// Returns each pass's mean time in milliseconds, as a JSON object. Shadow cascades are redrawn in
/// turn, so with shadows it times a whole cycle of them.
fn pass_times(session: &mut OffscreenSession, shaders: &Shaders) -> Result<serde_json::Value> {
    let frames = if shaders.pack().pipeline().shadows.is_some() { SHADOW_CYCLE_FRAMES } else { 1 };
    let mut timers = Timers::blocking(session.gl());
    for _ in 0..frames {
        session.draw_world(&[shaders], &mut timers)?;
    }
    let mut means = serde_json::Map::new();
    for pass in timers.pass_times().unwrap_or_default() {
        means.insert(pass.name, json!(pass.duration.as_secs_f64() * 1000.0 / f64::from(frames)));
    }
    Ok(means.into())
}

fn parse_pixel(text: &str) -> Result<[u32; 2]> {
    let numbers = parse_numbers(text, "give two numbers: X,Y")?;
    ensure!(
        numbers.iter().all(|number| *number >= 0.0 && number.fract() == 0.0),
        "give whole numbers, from 0"
    );
    Ok(numbers.map(|number| number as u32))
}

fn parse_move(text: &str) -> Result<CameraStep> {
    let numbers = parse_numbers(text, "give four numbers: DX,DY,DZ,DYAW")?;
    for number in numbers {
        checked_coordinate(number)?;
    }
    let [x, y, z, yaw_degrees] = numbers;
    Ok(CameraStep { offset: DVec3::new(x, y, z), yaw_degrees })
}

/// Returns the camera after `count` steps. It is computed from the start, so that rounding errors
/// do not add up.
fn moved(start: Camera, step: CameraStep, count: u32) -> Result<Camera> {
    let eye = start.eye + step.offset * f64::from(count);
    let turn_degrees = step.yaw_degrees * f64::from(count) % 360.0;
    for &coordinate in &eye {
        checked_coordinate(coordinate)?;
    }
    Ok(Camera { eye, yaw: (f64::from(start.yaw) + turn_degrees.to_radians()) as f32, ..start })
}
