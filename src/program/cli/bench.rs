//! The `marcasite bench` command, and the table that it prints.

use anyhow::Result;
use clap::Args;

use super::output::{progress_bar, say};
use super::profile::ProfileOption;
use crate::program::bench::{self, FrameFigures, Results, Spread};
use crate::program::options::{
    SceneOptions, parse_far_distance, parse_render_distance, parse_size,
};
use crate::renderer::scene::Cull;

#[derive(Args)]
pub struct BenchArguments {
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// The world to launch in and fly over
    #[arg(long, value_name = "TEXT", default_value = "bench", allow_hyphen_values = true)]
    seed: String,
    /// A built-in shader pack or a folder
    #[arg(long, value_name = "PACK")]
    shaders: Option<String>,
    /// In chunks
    #[arg(long, value_name = "N", default_value = "6", value_parser = parse_render_distance)]
    render_distance: u32,
    /// How far coarse terrain goes on beyond that
    #[arg(long, value_name = "BLOCKS", default_value = "0", allow_hyphen_values = true, value_parser = parse_far_distance)]
    far_distance: u32,
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = parse_size)]
    size: [u32; 2],
    /// How far to fly, at 50 blocks a second and 60 frames a second of game time
    #[arg(long, value_name = "BLOCKS", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    flight: u32,
    /// How much hidden geometry is skipped; the picture is the same
    #[arg(long, value_enum, default_value_t)]
    cull: Cull,
    #[command(flatten)]
    profile: ProfileOption,
}

pub fn run(arguments: BenchArguments) -> Result<()> {
    let options = SceneOptions {
        seed: Some(arguments.seed),
        shaders: arguments.shaders,
        render_distance: Some(arguments.render_distance),
        far_distance: Some(arguments.far_distance),
        size: Some(arguments.size),
        cull: arguments.cull,
        ..SceneOptions::default()
    };
    arguments.profile.around(|| {
        let results = bench::run(&options, arguments.flight, progress_bar("Measuring"))?;
        let text = if arguments.json {
            serde_json::to_string_pretty(&results)?
        } else {
            describe(&results)
        };
        say!("{text}")?;
        Ok(())
    })
}

fn describe(results: &Results) -> String {
    let Results {
        renderer,
        size: [width, height],
        render_distance,
        far_distance,
        launch,
        flight,
        tour,
        crowd,
        stages,
        baking,
        ..
    } = results;
    let software = if results.is_software_renderer { ", a software rasteriser" } else { "" };
    let mut rows = vec![
        row("Renderer", format!("{renderer}{software}")),
        row(
            "View",
            format!(
                "{width}×{height}, {render_distance} chunks, far terrain to {far_distance} blocks"
            ),
        ),
        row(
            "Launch",
            format!(
                "{:.2} s to {} columns, {:.0} MB resident",
                launch.seconds, launch.columns, launch.resident_mb
            ),
        ),
        row("Generation", format!("{:.3} ms a column", stages.generate_column_ms)),
        row("Light", format!("{:.3} ms a column", stages.light_column_ms)),
        row("Padding", format!("{:.3} ms a chunk", stages.gather_chunk_ms)),
        row(
            "Meshing",
            format!("{:.3} ms a chunk of {} quads", stages.mesh_chunk_ms, stages.quads_per_chunk),
        ),
        row("Surface edit", spread(stages.edit_ms)),
        row("Torch", spread(stages.torch_edit_ms)),
        row("Roof", spread(stages.roof_edit_ms)),
        row(
            "Baking",
            format!(
                "{:.0} ms for {} faces; a plain march takes {:.0}",
                baking.bake_ms, baking.faces, baking.plain_march_ms
            ),
        ),
    ];

    rows.push(row(
        "Flight",
        format!("{} blocks in {} frames", flight.blocks, flight.figures.frames),
    ));
    rows.extend(frame_rows(&flight.figures));
    rows.push(row("  resident MB", format!("{:.0?}", flight.resident_mb)));

    let cave = if tour.enters_cave { "into a cave" } else { "with no cave near" };
    let frames = tour.figures.frames;
    let edits = tour.edits;
    rows.push(row(
        "Tour",
        format!("up, round and down, {cave}: {frames} frames and {edits} edits"),
    ));
    rows.extend(frame_rows(&tour.figures));

    let near = crowd.mean_creatures;
    let walking = crowd.mean_walking;
    let calls = crowd.mean_draw_calls;
    rows.push(row(
        "Creatures",
        format!("{near} near, {walking} of them walking, in {calls} draw calls"),
    ));
    rows.push(row(
        "  main thread",
        format!(
            "{:.2} ms to tick and {:.2} to draw: {:.2}× the {:.2} ms of the rest of the engine",
            crowd.tick_ms, crowd.draw_ms, crowd.ratio, crowd.engine_ms
        ),
    ));
    rows.join("\n")
}

fn frame_rows(figures: &FrameFigures) -> [String; 7] {
    let skipped = &figures.mean_skipped_triangles;
    let conditional = figures.mean_conditional_triangles;
    let triangles = figures.mean_triangles + conditional;
    [
        row(
            "  frames",
            format!(
                "{} short of land, {} inside rock",
                figures.frames_behind, figures.frames_in_rock
            ),
        ),
        row("  whole frame", spread(figures.frame_ms)),
        row("  main thread", spread(figures.main_thread_ms)),
        row("  stream, cull", spread(figures.engine_ms)),
        row("  triangles", format!("{triangles}, of which {conditional} on condition of a query")),
        row(
            "  skipped",
            format!(
                "{} out of view, {} by beams, {} by queries, {} facing away",
                skipped.out_of_view, skipped.unreached, skipped.hidden, skipped.averted
            ),
        ),
        row(
            "  draw calls",
            format!(
                "{}, of which {} are queries and {} conditional",
                figures.mean_draw_calls, figures.mean_queries, figures.mean_conditional_draws
            ),
        ),
    ]
}

fn row(name: &str, value: String) -> String {
    format!("{name:<15} {value}")
}

fn spread(Spread { median, p95, p99 }: Spread) -> String {
    format!("{median:.2} ms median, {p95:.2} at 95%, {p99:.2} at 99%")
}
