//! Running the binary, and comparing its pictures.

mod preload;
mod skip;

pub use preload::{KILLER, MOCK_DRIVER};
pub use skip::{shared, shared_files, skipped};

use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use tempfile::TempDir;

/// An empty folder to run in, which is also the home of saves and settings.
pub struct Sandbox(TempDir);

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    /// The binary, with no display or sound server, on a driver held to GL 3.3.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_marcasite"));
        command
            .current_dir(&self.0)
            .env("MARCASITE_HOME", self.0.path())
            .env("PULSE_SERVER", self.path("pulse"))
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command.env("MESA_GL_VERSION_OVERRIDE", "3.3").env("MESA_GLSL_VERSION_OVERRIDE", "330");
        command
    }

    /// The binary with these arguments, on the [`MOCK_DRIVER`] with these of its habits.
    pub fn mocked(&self, words: &str, habits: &[(&str, &str)]) -> Command {
        let mut command = self.command();
        command.args(words.split_whitespace()).env("LD_PRELOAD", &*MOCK_DRIVER);
        command.envs(habits.iter().copied());
        command
    }

    /// `words` is split at spaces; `paths` follow it as they are.
    pub fn run(&self, words: &str, paths: &[&Path]) -> Outcome {
        Outcome::of(self.command().args(words.split_whitespace()).args(paths))
    }

    /// Runs `render`, which must succeed.
    pub fn render(&self, words: &str, paths: &[&Path]) -> RgbaImage {
        self.run(&format!("render --out frame.png {words}"), paths).expect(0);
        self.picture("frame.png")
    }

    pub fn picture(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&std::fs::read(self.path(name)).unwrap()).unwrap()
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Each of `pieces` must be on stdout or stderr.
    #[track_caller]
    pub fn says(self, pieces: &[&str]) -> Self {
        for piece in pieces {
            assert!(
                self.stdout.contains(piece) || self.stderr.contains(piece),
                "no {piece:?} in:\n{}{}",
                self.stdout,
                self.stderr
            );
        }
        self
    }
}

/// The share of pixels, from 0 to 1, whose channels are all within `tolerance`.
pub fn share_alike(a: &RgbaImage, b: &RgbaImage, tolerance: u8) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    let alike = a
        .pixels()
        .zip(b.pixels())
        .filter(|(a, b)| (0..3).all(|i| a[i].abs_diff(b[i]) <= tolerance));
    alike.count() as f64 / a.pixels().len() as f64
}

pub fn colour_count(image: &RgbaImage) -> usize {
    image.pixels().map(|pixel| pixel.0).collect::<std::collections::HashSet<_>>().len()
}

/// The rows of a CSV file, without its heading.
pub fn csv_rows(text: &str) -> Vec<Vec<String>> {
    text.lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect()
}
