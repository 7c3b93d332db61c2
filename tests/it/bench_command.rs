//! Tests of the `bench` command and the `--profile` flag.

use serde_json::Value;

use crate::support::{Sandbox, float, integer, span_names};

/// Runs a short benchmark, and returns its results.
fn bench(sandbox: &Sandbox, flags: &str) -> Value {
    let arguments = format!("bench --json --size 64x36 --render-distance 2 --flight 10 {flags}");
    sandbox.run(&arguments).assert_success().json()
}

#[test]
fn bench_reports_every_figure_and_traces_its_work() {
    let sandbox = Sandbox::new();
    let results = bench(&sandbox, "--profile out/trace.json");
    assert_eq!(results["flight"]["frames"], 12);
    let tour = &results["tour"];
    assert_eq!(tour["enters_cave"], true);
    assert!(integer(&tour["frames_in_rock"]) < integer(&tour["frames"]));
    assert!(integer(&results["crowd"]["mean_creatures"]) >= 195);
    for figure in [
        "/flight/mean_draw_calls",
        "/flight/mean_skipped_triangles/unreached",
        "/flight/frame_ms/p99",
        "/tour/edits",
        "/tour/main_thread_ms/median",
        "/crowd/mean_walking",
        "/crowd/mean_draw_calls",
        "/crowd/ratio",
        "/launch/columns",
        "/launch/resident_mb",
        "/stages/quads_per_chunk",
        "/stages/light_column_ms",
        "/stages/edit_ms/median",
        "/stages/torch_edit_ms/median",
        "/stages/roof_edit_ms/median",
        "/baking/faces",
    ] {
        assert!(float(results.pointer(figure).unwrap()) > 0.0, "{figure}");
    }

    let trace = sandbox.read_json("out/trace.json");
    let spans = span_names(&trace);
    for name in ["frame", "stream", "trace beams", "upload", "pass", "mesh column", "remesh edit"] {
        assert!(spans.contains(name), "{name}");
    }
}

#[test]
fn bench_with_only_frustum_culling_does_no_occlusion_culling() {
    let results = bench(&Sandbox::new(), "--cull frustum");
    assert_eq!(results["flight"]["mean_queries"], 0);
    assert_eq!(results["flight"]["mean_skipped_triangles"]["unreached"], 0);
}

#[test]
fn a_trace_that_cannot_be_written_is_an_error_and_never_replaces_a_save() {
    let sandbox = Sandbox::new();
    sandbox.write("world.db", "SQLite format 3\0");
    let over_save = sandbox.run("bench --profile world.db");
    over_save.assert_failure().assert_prints(&["world.db", "is a save"]);
    let inside_file = sandbox.run("--profile world.db/trace.json");
    inside_file.assert_failure().assert_prints(&["trace.json: cannot write"]);
}
