//! One stage of a program as the driver gets it, and which file each of its lines came from.

use std::path::PathBuf;

use crate::renderer::gl::ShaderStage;
use crate::renderer::scene::PackOption;

/// Stands in a file's place for the lines that `#include <options>` makes.
pub const OPTIONS: &str = "<options>";

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub path: PathBuf,
    pub stage: ShaderStage,
    /// The file as it is, but for a byte-order mark, UTF-16 and any `#include`.
    pub bytes: Vec<u8>,
    pub is_built_in: bool,
    /// Empty unless the file includes others.
    pub includes: Includes,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Includes {
    /// The including file, and then each that was asked for, whether or not it could be read.
    pub files: Vec<PathBuf>,
    /// For each line of the result, an index into `files` and a line of that file.
    pub lines: Vec<(usize, usize)>,
    pub failures: Vec<FailedInclude>,
}

/// It has become an `#error`, so that one in a branch that the preprocessor leaves out does no harm.
#[derive(Clone, Debug, PartialEq)]
pub struct FailedInclude {
    /// In the result.
    pub line: usize,
    pub directive: String,
    pub cause: String,
}

impl Source {
    /// The file and line that a line of `bytes` came from. All are counted from 1.
    pub fn place_of(&self, line: usize) -> (&PathBuf, usize) {
        let Includes { files, lines, .. } = &self.includes;
        // A compiler puts an unexpected end on the line after the last.
        match lines.get(line.wrapping_sub(1)).or(lines.last()) {
            Some(&(file, line)) => (&files[file], line),
            None => (&self.path, line),
        }
    }

    /// Gives each macro of `<options>` the value that its option has now.
    pub fn set_constants(&mut self, options: &[PackOption]) {
        let Includes { files, lines: places, .. } = &self.includes;
        let Some(file) = files.iter().position(|path| path.as_os_str() == OPTIONS) else { return };
        let constants = Vec::from_iter(options.iter().filter(|option| option.is_constant));
        let renewed = lines(&self.bytes).zip(places).flat_map(|(line, &(from, number))| {
            match constants.get(number - 1) {
                Some(option) if from == file => definition(option).into_bytes(),
                _ => line.to_vec(),
            }
        });
        self.bytes = renewed.collect();
    }
}

/// One line of `<options>`.
pub fn definition(option: &PackOption) -> String {
    format!("#define {} {}\n", option.name, option.value.round())
}

/// Each with its ending, which GLSL allows to be CR, LF or both.
pub fn lines(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let end = match bytes.iter().position(|byte| b"\r\n".contains(byte)) {
            Some(at) if bytes[at..].starts_with(b"\r\n") => at + 2,
            Some(at) => at + 1,
            None => bytes.len(),
        };
        bytes.split_off(..end).filter(|line| !line.is_empty())
    })
}
