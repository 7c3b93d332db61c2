//! The files that a release made. Tests work on copies, so that nothing can change the originals.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::comparison::Comparison;
use crate::support::{Sandbox, with_default_flag};

/// The first release, with save format 1.
pub const D2BDEE1: Release = Release { commit: "d2bdee1" };
/// The second release, with save format 2, shapes, creatures, colours and shader passes.
pub const A0F372D: Release = Release { commit: "a0f372d" };

/// One release's folder of fixtures. Its `home/` is a user's `MARCASITE_HOME`, and its `expected/`
/// holds what the release's commands printed and drew.
#[derive(Clone, Copy)]
pub struct Release {
    commit: &'static str,
}

/// A picture that a release drew with `render`.
pub struct ReleasedPicture<'a> {
    /// The name of the file in `expected/`, without `.png`.
    pub name: &'a str,
    pub arguments: &'a str,
}

impl Release {
    pub fn path(self, name: &str) -> PathBuf {
        let releases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/released");
        releases.join(self.commit).join(name)
    }

    pub fn read(self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read_text(self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn read_json(self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    /// Returns a sandbox that holds a copy of the release's `home/`.
    pub fn copy_home(self) -> Sandbox {
        let home = Sandbox::new();
        for (name, bytes) in read_all_files(&self.path("home")) {
            home.write(&name, bytes);
        }
        home
    }

    /// Asserts that each picture is still drawn as the release drew it. Unless a picture names a
    /// pack, it goes through the release's export of `standard`, so that the built-in shaders are
    /// free to change.
    #[track_caller]
    pub fn assert_drawn_the_same(self, home: &Sandbox, pictures: &[ReleasedPicture]) {
        let mut comparison = Comparison::default();
        for ReleasedPicture { name, arguments } in pictures {
            let arguments = with_default_flag(arguments, "--size", "240x135");
            let arguments = with_default_flag(&arguments, "--render-distance", "1");
            let arguments = with_default_flag(&arguments, "--shaders", "shaders/standard");
            comparison.add(
                &format!("{}-{name}", self.commit),
                &home.render(&arguments),
                &self.path(&format!("expected/{name}.png")),
            );
        }
        comparison.finish();
    }

    /// Asserts that `doctor` finds the release's settings and blocks files sound, and that `world`
    /// is drawn with no warning.
    #[track_caller]
    pub fn assert_loads_with_no_warning(self, world: &str) {
        let home = self.copy_home();
        let report = home.run("doctor").assert_success().stdout;
        for check in ["Settings check", "Blocks check"] {
            let verdict = report.lines().find_map(|line| line.strip_prefix(check));
            assert_eq!(verdict.map(str::trim), Some("ok"), "{report}");
        }
        let render = format!("render --world {world} --size 16x9 --render-distance 1 --out a.png");
        let log = home.run(&render).assert_success().stderr;
        assert!(!log.contains("warning: "), "{log}");
    }

    /// Asserts that the commands which only read a world neither change nor add a file in the
    /// user's home. `worlds` are paths within that home.
    #[track_caller]
    pub fn assert_reading_changes_no_file(self, worlds: &[&str]) {
        let home = self.copy_home();
        let before = read_all_files(home.root());
        let outputs = Sandbox::new();
        home.run("world list").assert_success();
        for world in worlds {
            assert!(before.contains_key(*world));
            home.run(&format!("world check {world}")).assert_success();
            home.run(&format!("mesh --world {world}")).assert_success();
            let scene = format!("--world {world} --size 16x9 --render-distance 1");
            let render = format!("render {scene} --out");
            home.run_with(&render, outputs.path("frame.png")).assert_success();
            let diff = format!(
                "shaders diff glescraft glescraft --saved-only --camera 0,0,0,0,0 {scene} --out"
            );
            home.run_with(&diff, outputs.path("report")).assert_success();
        }

        let after = read_all_files(home.root());
        for name in before.keys().chain(after.keys()) {
            assert!(before.get(name) == after.get(name), "{name} was changed, added or removed");
        }
    }
}

/// Reads every file under a folder. Each key is a file's path relative to that folder.
pub fn read_all_files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        let path = entry.path();
        if path.is_dir() {
            for (inner_name, bytes) in read_all_files(&path) {
                files.insert(format!("{name}/{inner_name}"), bytes);
            }
        } else {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}
