//! Runs the binary in a temporary folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use serde_json::Value;
use tempfile::TempDir;

use super::preload::MOCK_DRIVER;

/// A temporary folder that is both the binary's working directory and its `MARCASITE_HOME`.
///
/// Methods that take `arguments` split them at whitespace. File names are relative to the folder.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// Writes a file, and creates any missing folders above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Copies a file, and creates any missing folders above the copy.
    pub fn copy(&self, source: &str, destination: &str) {
        self.write(destination, self.read(source));
    }

    /// Replaces every occurrence of `old` in a text file. There must be at least one.
    #[track_caller]
    pub fn replace_in_file(&self, name: &str, old: &str, new: &str) {
        let text = self.read_text(name);
        assert!(text.contains(old), "{name} has no {old}");
        self.write(name, text.replace(old, new));
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read_text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn read_picture(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    pub fn read_json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    /// Counts the files and folders that are directly inside `folder`.
    pub fn count_entries(&self, folder: &str) -> usize {
        self.path(folder).read_dir().unwrap().count()
    }

    /// Prepares to run the binary with no display or sound server, on a driver limited to GL 3.3.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_marcasite"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.root())
            .env("MARCASITE_HOME", self.root())
            .env("PULSE_SERVER", self.path("pulse"))
            .env("MESA_GL_VERSION_OVERRIDE", "3.3")
            .env("MESA_GLSL_VERSION_OVERRIDE", "330")
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// Prepares to run the binary on the mock driver. The caller turns on the driver's quirks by
    /// setting the environment variables that are listed in `mock_driver.c`.
    pub fn command_on_mock_driver(&self, arguments: &str) -> Command {
        let mut command = self.command(arguments);
        command.env("LD_PRELOAD", &*MOCK_DRIVER);
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments))
    }

    /// Runs the binary with one more argument, which is not split and so may contain spaces.
    pub fn run_with(&self, arguments: &str, last_argument: impl AsRef<Path>) -> Outcome {
        Outcome::of(self.command(arguments).arg(last_argument.as_ref()))
    }

    /// Runs `render`, which must succeed, and returns its picture.
    #[track_caller]
    pub fn render(&self, arguments: &str) -> RgbaImage {
        self.render_with(arguments, &[])
    }

    /// Runs `render` with further arguments, which are not split and so may contain spaces.
    #[track_caller]
    pub fn render_with(&self, arguments: &str, last_arguments: &[&Path]) -> RgbaImage {
        let mut command = self.command(&format!("render --out frame.png {arguments}"));
        Outcome::of(command.args(last_arguments)).assert_success();
        self.read_picture("frame.png")
    }
}

/// The exit status and the output of a finished command.
pub struct Outcome {
    /// The exit status, or `None` if a signal ended the command.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Runs `command` to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn assert_success(self) -> Self {
        self.assert_status(0)
    }

    /// Asserts status 1, which stands for bad input or a failed check.
    #[track_caller]
    pub fn assert_failure(self) -> Self {
        self.assert_status(1)
    }

    /// Asserts status 2, which stands for a command line that cannot be parsed.
    #[track_caller]
    pub fn assert_usage_error(self) -> Self {
        self.assert_status(2)
    }

    /// Asserts that each of `fragments` appears on stdout or on stderr.
    #[track_caller]
    pub fn assert_prints(self, fragments: &[&str]) -> Self {
        for fragment in fragments {
            let is_printed = self.stdout.contains(fragment) || self.stderr.contains(fragment);
            assert!(is_printed, "no {fragment:?} in:\n{}{}", self.stdout, self.stderr);
        }
        self
    }

    /// Parses stdout as JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    #[track_caller]
    fn assert_status(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }
}

/// Adds `flag` and `value` to a command line, unless the command line already has that flag.
pub fn with_default_flag(arguments: &str, flag: &str, value: &str) -> String {
    if arguments.contains(flag) {
        arguments.to_owned()
    } else {
        format!("{arguments} {flag} {value}")
    }
}
