//! Reads values from the JSON that the binary writes.

use std::collections::BTreeSet;

use serde_json::Value;

#[track_caller]
pub fn integer(value: &Value) -> u64 {
    value.as_u64().expect("the value should be a whole number")
}

#[track_caller]
pub fn float(value: &Value) -> f64 {
    value.as_f64().expect("the value should be a number")
}

/// Returns the names of the finished spans in a trace from `--profile`, and asserts that every
/// span starts with a timestamp and a thread id.
pub fn span_names(trace: &Value) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for event in trace.as_array().unwrap() {
        // In Chrome's trace format, the phase "B" begins a span and the phase "E" ends one.
        let phase = &event["ph"];
        if phase == "B" {
            assert!(event["ts"].is_f64() && event["tid"].is_u64());
        } else if phase == "E" {
            names.insert(event["name"].as_str().unwrap());
        }
    }
    names
}
