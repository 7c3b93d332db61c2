//! `bench`, and `--profile`.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::Sandbox;

const SMALL: &str = "bench --json --size 64x36 --render-distance 2 --flight 10";

fn bench(sandbox: &Sandbox, flags: &str) -> Value {
    serde_json::from_str(&sandbox.run(&format!("{SMALL} {flags}"), &[]).expect(0).stdout).unwrap()
}

/// The names of a trace's spans.
pub fn spans_in(trace: &Value) -> BTreeSet<&str> {
    let of_phase =
        |phase| trace.as_array().unwrap().iter().filter(move |event| event["ph"] == phase);
    assert!(of_phase("B").all(|event| event["ts"].is_f64() && event["tid"].is_u64()));
    of_phase("E").map(|event| event["name"].as_str().unwrap()).collect()
}

#[test]
fn bench_reports_every_figure_and_traces_its_work() {
    let sandbox = Sandbox::new();
    let results = bench(&sandbox, "--profile out/trace.json");
    assert!(results["flight"]["frames"] == 12 && results["tour"]["enters_cave"] == true);
    assert!(results["tour"]["frames_in_rock"].as_u64() < results["tour"]["frames"].as_u64());
    assert!(results["crowd"]["mean_creatures"].as_u64() >= Some(195));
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
        assert!(results.pointer(figure).unwrap().as_f64() > Some(0.0), "{figure}");
    }
    let trace = sandbox.json("out/trace.json");
    for name in ["frame", "stream", "trace beams", "upload", "pass", "mesh column", "remesh edit"] {
        assert!(spans_in(&trace).contains(name), "{name}");
    }

    let unculled = &bench(&sandbox, "--cull frustum")["flight"];
    assert!(unculled["mean_queries"] == 0 && unculled["mean_skipped_triangles"]["unreached"] == 0);
}

#[test]
fn a_trace_that_cannot_be_written_is_an_error_and_never_replaces_a_save() {
    let sandbox = Sandbox::new();
    sandbox.write("world.db", "SQLite format 3\0");
    sandbox.run("bench --profile world.db", &[]).expect(1).says(&["world.db", "is a save"]);
    sandbox.run("--profile world.db/trace.json", &[]).expect(1).says(&["trace.json: cannot write"]);
}
