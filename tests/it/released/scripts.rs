//! Assertions about what a user's script relies on: flags, help and the keys of JSON output.

use std::mem::discriminant;

use serde_json::Value;

use crate::support::Sandbox;

/// Asserts that the command that opens the window accepts these arguments. A sandbox has no
/// display, so the game stops with status 1 after parsing them. Wrong usage would give status 2.
#[track_caller]
pub fn assert_window_accepts(home: &Sandbox, arguments: &str) {
    home.run(arguments).assert_failure().assert_prints(&["no display"]);
}

/// Asserts that the command that opens the window accepts `flag` with each of `values`.
#[track_caller]
pub fn assert_window_accepts_values(home: &Sandbox, flag: &str, values: &[&str]) {
    for value in values {
        assert_window_accepts(home, &format!("{flag} {value}"));
    }
}

/// Asserts that all three ways to ask for a command's help work.
#[track_caller]
pub fn assert_has_help(home: &Sandbox, command: &str) {
    for help in [format!("{command} --help"), format!("{command} -h"), format!("help {command}")] {
        home.run(&help).assert_success().assert_prints(&["Usage:", command]);
    }
}

/// Asserts that each of `paths`, such as `flight.frames`, leads to a number.
#[track_caller]
pub fn assert_has_numbers(json: &Value, paths: &[&str]) {
    for path in paths {
        let mut value = json;
        for key in path.split('.') {
            value = &value[key];
        }
        assert!(value.is_number(), "no number at {path} in {json:#}");
    }
}

/// Asserts that `actual` has every key that `released` has, at every depth, with a value of the
/// same JSON type. The values themselves may differ, and `actual` may have more keys. `path` names
/// the value in a failure's message.
#[track_caller]
pub fn assert_keeps_keys(actual: &Value, released: &Value, path: &str) {
    let has_same_type = discriminant(actual) == discriminant(released);
    assert!(has_same_type, "{path} is {actual}, and was {released}");
    match released {
        Value::Object(fields) => {
            for (key, released_field) in fields {
                let field_path = format!("{path}.{key}");
                let Some(field) = actual.get(key) else { panic!("{field_path} is missing") };
                assert_keeps_keys(field, released_field, &field_path);
            }
        }
        // The elements of an array are alike, so the first stands for them all.
        Value::Array(elements) if !elements.is_empty() => {
            assert_keeps_keys(&actual[0], &elements[0], &format!("{path}[0]"));
        }
        _ => {}
    }
}
