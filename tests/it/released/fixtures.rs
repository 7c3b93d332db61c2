//! The files that the release made. Tests work on copies, so that nothing can change them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::likeness::Comparison;
use crate::support::Sandbox;

pub const PLAYED: &str = "worlds/homestead-1.marcasite";
pub const IMPORTED: &str = "worlds/old-meadow-1.marcasite";

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/released/d2bdee1").join(name)
}

/// What a command of the release printed.
pub fn expected_text(name: &str) -> String {
    fs::read_to_string(fixture("expected").join(name)).unwrap()
}

/// A copy of the home folder of someone who used the release.
pub fn released_home() -> Sandbox {
    let home = Sandbox::new();
    for (name, bytes) in files_in(&fixture("home")) {
        home.write(&name, bytes);
    }
    home
}

/// Each case is the name of a picture that the release drew, and its arguments to `render`.
/// They go through the release's own shaders, so that the built-in ones are free to change.
#[track_caller]
pub fn assert_drawn_as_released(home: &Sandbox, cases: &[(&str, &str)]) {
    let mut comparison = Comparison::default();
    for (name, words) in cases {
        let size = if words.contains("--size") { "" } else { "--size 240x135" };
        let reach = if words.contains("--render-distance") { "" } else { "--render-distance 1" };
        let picture =
            home.render(&format!("{words} {size} {reach} --shaders shaders/standard"), &[]);
        let expected = fixture(&format!("expected/{name}.png"));
        comparison.add(&format!("released-{name}"), &picture, &expected);
    }
    comparison.finish();
}

/// Every file under a folder, by its path from there.
pub fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name().into_string().unwrap(), entry.path());
        if path.is_dir() {
            let inner = files_in(&path).into_iter();
            files.extend(inner.map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}
