//! `marcasite render`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use clap::Args;
use serde_json::json;

use super::output::{progress_bar, say, write_file, write_png};
use crate::program::offscreen::OffscreenSession;
use crate::program::options::SceneOptions;
use crate::renderer::Layer;
use crate::renderer::assets::Model;
use crate::renderer::gl::Gl;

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
    /// Write the last frame's figures as JSON
    #[arg(long, value_name = "F.json")]
    stats: Option<PathBuf>,
    /// Tint what is under water, through `u_underwater_tint`
    #[arg(long)]
    underwater_tint: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

pub fn run(arguments: &RenderArguments) -> Result<()> {
    let model = arguments.model.as_deref().map(Model::load).transpose()?;
    let gl = Gl::headless()?;
    let mut session = OffscreenSession::open(&gl, &arguments.scene, arguments.saved_only)?;
    let shaders = session.compile(&arguments.scene)?;
    session.look.underwater_tint = arguments.underwater_tint;
    if let Some(layers) = &arguments.layers {
        session.look.layers = layers.iter().copied().collect();
    }
    model.iter().try_for_each(|model| session.renderer.exhibit(model))?;
    session.load(&[&shaders], progress_bar("Loading"))?;

    // Culling never changes the picture, so it has to settle only for the figures.
    let is_measured = arguments.frames.is_some() || arguments.stats.is_some();
    let mut stats = if is_measured { session.settle(&shaders)? } else { session.draw(&shaders)? };
    let mut times = Vec::new();
    for _ in 0..arguments.frames.unwrap_or(is_measured.into()) {
        gl.finish();
        let started = Instant::now();
        stats = session.draw(&shaders)?;
        gl.finish();
        times.push(started.elapsed().as_secs_f64() * 1000.0);
    }
    write_png(&arguments.out, &session.renderer.screenshot())?;

    times.sort_by(f64::total_cmp);
    let median = times.get(times.len() / 2).copied().unwrap_or_default();
    let triangles = stats.triangles + stats.conditional_triangles;
    if arguments.frames.is_some() {
        say!("{median:.2} ms a frame (median of {}), {triangles} triangles", times.len())?;
    }
    let report = json!({
        "triangles": triangles,
        "draw_calls": stats.draw_calls,
        "chunks_drawn": stats.chunks_drawn,
        "chunks_culled": stats.chunks_culled,
        "chunks_occluded": stats.chunks_occluded,
        "queries": stats.queries,
        "frame_ms_median": median,
    });
    arguments.stats.iter().try_for_each(|path| write_file(path, format!("{report:#}\n")))
}
