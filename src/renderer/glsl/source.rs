//! One stage of a program as the driver gets it, and the file that each of its lines came from.

use std::path::{Path, PathBuf};

use crate::renderer::gl::ShaderStage;
use crate::renderer::scene::PackOption;

/// The name of the imaginary file whose lines `#include <options>` inserts.
pub const OPTIONS_FILE: &str = "<options>";

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub path: PathBuf,
    pub stage: ShaderStage,
    /// The file's bytes. They are unchanged, except that a byte-order mark is dropped, UTF-16 is
    /// decoded and each `#include` is expanded.
    pub bytes: Vec<u8>,
    pub is_built_in: bool,
    /// This record is empty unless the file includes others.
    pub includes: Includes,
}

/// A record of how a source's includes were expanded.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Includes {
    /// The including file, and then each file that was asked for, whether or not it could be read.
    pub files: Vec<PathBuf>,
    /// The origin of each line of the expanded source.
    pub(super) line_origins: Vec<LineOrigin>,
    pub(super) failures: Vec<FailedInclude>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineOrigin {
    /// An index into [`Includes::files`].
    pub file: usize,
    /// The line of that file, counted from 1.
    pub line: usize,
}

/// An `#include` that could not be expanded. It is replaced with an `#error`, so that it does no
/// harm in a branch that the preprocessor leaves out.
#[derive(Clone, Debug, PartialEq)]
pub struct FailedInclude {
    /// The line of the `#error` in the expanded source, counted from 1.
    pub line: usize,
    pub directive: String,
    pub cause: String,
}

/// A place in one of a pack's files.
pub struct FileLine<'a> {
    pub path: &'a Path,
    /// Lines are counted from 1.
    pub line: usize,
}

impl Source {
    /// Returns the place that a line of the expanded source came from. `line` is counted from 1.
    pub(super) fn origin_of(&self, line: usize) -> FileLine<'_> {
        let Includes { files, line_origins, .. } = &self.includes;
        // A compiler reports an unexpected end of file on the line after the last.
        match line_origins.get(line.wrapping_sub(1)).or(line_origins.last()) {
            Some(origin) => FileLine { path: &files[origin.file], line: origin.line },
            None => FileLine { path: &self.path, line },
        }
    }

    /// Rewrites each macro from `#include <options>` with the value that its option has now.
    pub fn set_constants(&mut self, options: &[PackOption]) {
        let Includes { files, line_origins, .. } = &self.includes;
        let Some(options_file) = files.iter().position(|path| path.as_os_str() == OPTIONS_FILE)
        else {
            return;
        };
        let constants: Vec<_> = options.iter().filter(|option| option.is_constant).collect();
        let mut bytes = Vec::new();
        for (line, origin) in split_lines(&self.bytes).zip(line_origins) {
            if origin.file == options_file
                && let Some(option) = constants.get(origin.line - 1)
            {
                bytes.extend_from_slice(define_line(option).as_bytes());
            } else {
                bytes.extend_from_slice(line);
            }
        }
        self.bytes = bytes;
    }
}

/// Returns the line of `<options>` that defines the macro of a constant option.
pub fn define_line(option: &PackOption) -> String {
    format!("#define {} {}\n", option.name, option.value.round())
}

/// Splits `bytes` into lines, each with its ending. GLSL allows that to be CR, LF or both.
pub fn split_lines(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        if bytes.is_empty() {
            return None;
        }
        let length = match bytes.iter().position(|byte| b"\r\n".contains(byte)) {
            Some(ending) if bytes[ending..].starts_with(b"\r\n") => ending + 2,
            Some(ending) => ending + 1,
            None => bytes.len(),
        };
        bytes.split_off(..length)
    })
}
