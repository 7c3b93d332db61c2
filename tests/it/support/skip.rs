//! The one way to skip a test. The library's unit tests include this file too.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Reports that the current test is skipped. It writes to stderr directly, because the test harness
/// hides what a passing test prints with `eprintln!`.
pub fn skipped(reason: &str) {
    // The harness names each test's thread after the test.
    let thread = std::thread::current();
    let line = format!("skipped {}: {reason}\n", thread.name().unwrap_or_default());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// Returns a path in the shared folder, which holds test material that this project cannot ship.
///
/// If the folder is absent, this reports the test as [`skipped`] and returns `None`, except in CI,
/// where it panics. It also panics if the folder exists but lacks `name`.
pub fn shared(name: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("MARCASITE_SHARED").unwrap_or("../shared".into());
    let folder = Path::new(&folder);
    if !folder.is_dir() {
        let reason = format!("there is no folder {}", folder.display());
        let is_ci = std::env::var_os("CI").is_some_and(|value| !value.is_empty());
        assert!(!is_ci, "{reason}, and CI runs every test that needs it");
        skipped(&reason);
        return None;
    }
    let path = folder.join(name);
    match path.canonicalize() {
        Ok(absolute) => Some(absolute),
        Err(error) => panic!("{}: {error}", path.display()),
    }
}

/// Returns the files in a [`shared`] folder whose names end in `suffix`, in sorted order. It panics
/// if there are none.
pub fn shared_files(folder: &str, suffix: &str) -> Option<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in shared(folder)?.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.to_string_lossy().ends_with(suffix) {
            paths.push(path);
        }
    }
    assert!(!paths.is_empty(), "{folder} has no file that ends in {suffix}");
    paths.sort();
    Some(paths)
}
