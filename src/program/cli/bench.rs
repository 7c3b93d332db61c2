//! `marcasite bench`

use anyhow::Result;
use clap::Args;

use super::output::{progress_bar, say};
use crate::program::bench::{self, Results, Spread};
use crate::program::options::{SceneOptions, parse_render_distance, parse_size};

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
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = parse_size)]
    size: [u32; 2],
    /// How far to fly, at 50 blocks a second and 60 frames a second of game time
    #[arg(long, value_name = "BLOCKS", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    flight: u32,
}

pub fn run(
    BenchArguments { json, seed, shaders, render_distance, size, flight }: BenchArguments,
) -> Result<()> {
    let (seed, render_distance, size) = (Some(seed), Some(render_distance), Some(size));
    let options = SceneOptions { seed, shaders, render_distance, size, ..SceneOptions::default() };
    let results = bench::run(&options, flight, progress_bar("Measuring"))?;
    say!("{}", if json { serde_json::to_string_pretty(&results)? } else { describe(&results) })?;
    Ok(())
}

fn describe(results: &Results) -> String {
    let Results {
        renderer,
        size: [width, height],
        render_distance,
        launch,
        flight,
        stages,
        baking,
        ..
    } = results;
    let spread = |Spread { median, p95, p99 }| {
        format!("{median:.2} ms median, {p95:.2} at 95%, {p99:.2} at 99%")
    };
    let software = if results.is_software_renderer { ", a software rasteriser" } else { "" };
    let rows = [
        ("Renderer", format!("{renderer}{software}")),
        ("View", format!("{width}×{height}, {render_distance} chunks")),
        (
            "Launch",
            format!(
                "{:.2} s to {} columns, {:.0} MB resident",
                launch.seconds, launch.columns, launch.resident_mb
            ),
        ),
        ("Generation", format!("{:.3} ms a column", stages.generate_column_ms)),
        ("Light", format!("{:.3} ms a column", stages.light_column_ms)),
        ("Padding", format!("{:.3} ms a chunk", stages.gather_chunk_ms)),
        (
            "Meshing",
            format!("{:.3} ms a chunk of {} quads", stages.mesh_chunk_ms, stages.quads_per_chunk),
        ),
        ("Surface edit", spread(stages.edit_ms)),
        (
            "Baking",
            format!(
                "{:.0} ms for {} faces; a plain march takes {:.0}",
                baking.bake_ms, baking.faces, baking.plain_march_ms
            ),
        ),
        ("Flight", format!("{} blocks in {} frames", flight.blocks, flight.frames)),
        ("  whole frame", spread(flight.frame_ms)),
        ("  stream, cull", spread(flight.engine_ms)),
        (
            "  triangles",
            format!(
                "{}, of which {} on condition of a query",
                flight.mean_triangles + flight.mean_conditional_triangles,
                flight.mean_conditional_triangles
            ),
        ),
        ("  draw calls", flight.mean_draw_calls.to_string()),
        ("  resident MB", format!("{:.0?}", flight.resident_mb)),
    ];
    rows.map(|(name, value)| format!("{name:<15} {value}")).join("\n")
}
