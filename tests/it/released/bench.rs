//! Tests of the flags and JSON keys of `bench`. A benchmark is slow, so one run serves every
//! release.

use serde_json::json;

use super::release::A0F372D;
use super::scripts::{assert_has_numbers, assert_keeps_keys};
use crate::support::Sandbox;

const D2BDEE1_FLAGS: &str =
    "--json --seed -7 --shaders glescraft --render-distance 1 --size 32x18 --flight 2";
const A0F372D_FLAGS: &str = "--far-distance 200 --cull frustum --profile trace.json";

/// The paths of the numbers that release d2bdee1 printed.
const D2BDEE1_NUMBERS: &[&str] = &[
    "render_distance",
    "launch.seconds",
    "launch.columns",
    "launch.resident_mb",
    "flight.blocks",
    "flight.frames",
    "flight.mean_triangles",
    "flight.mean_conditional_triangles",
    "flight.mean_draw_calls",
    "flight.frame_ms.median",
    "flight.frame_ms.p95",
    "flight.frame_ms.p99",
    "flight.engine_ms.median",
    "flight.engine_ms.p95",
    "flight.engine_ms.p99",
    "stages.generate_column_ms",
    "stages.light_column_ms",
    "stages.gather_chunk_ms",
    "stages.mesh_chunk_ms",
    "stages.quads_per_chunk",
    "stages.edit_ms.median",
    "stages.edit_ms.p95",
    "stages.edit_ms.p99",
    "baking.faces",
    "baking.bake_ms",
    "baking.plain_march_ms",
];

#[test]
fn bench_takes_every_flag_and_its_json_keeps_its_keys() {
    let sandbox = Sandbox::new();
    let arguments = format!("bench {D2BDEE1_FLAGS} {A0F372D_FLAGS}");
    let results = sandbox.run(&arguments).assert_success().json();

    assert_has_numbers(&results, D2BDEE1_NUMBERS);
    assert!(results["renderer"].is_string());
    assert!(results["is_software_renderer"].is_boolean());
    assert!(results["flight"]["resident_mb"][0].is_number());
    assert_eq!(results["size"], json!([32, 18]));

    assert_keeps_keys(&results, &A0F372D.read_json("expected/bench.json"), "bench");
    assert!(sandbox.read_json("trace.json").is_array());
}
