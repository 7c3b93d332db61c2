//! The one way to skip a test. The library's own tests include this file too.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Says that the present test is skipped. It writes past the test harness, which would hide it.
pub fn skipped(reason: &str) {
    let test = std::thread::current();
    let line = format!("skipped {}: {reason}\n", test.name().unwrap_or_default());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// A path in the shared material. Where that folder is absent the test is [`skipped`], but in CI it
/// fails. So does a name that the folder lacks.
pub fn shared(name: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("MARCASITE_SHARED").unwrap_or("../shared".into());
    let folder = Path::new(&folder);
    if !folder.is_dir() {
        let absence = format!("there is no folder {}", folder.display());
        let is_ci = std::env::var_os("CI").is_some_and(|value| !value.is_empty());
        assert!(!is_ci, "{absence}, and CI runs every test that needs it");
        skipped(&absence);
        return None;
    }
    let path = folder.join(name);
    Some(path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display())))
}

/// The files in a [`shared`] folder whose names end in `ending`. There is at least one.
pub fn shared_files(folder: &str, ending: &str) -> Option<Vec<PathBuf>> {
    let paths = shared(folder)?.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.to_string_lossy().ends_with(ending)).collect();
    assert!(!paths.is_empty(), "{folder} has no file that ends in {ending}");
    paths.sort();
    Some(paths)
}
