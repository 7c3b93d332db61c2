//! Expands `#include`, which GLSL 3.30 lacks. A file with no include is left exactly as it is.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::directives::{Directive, ScannedLine, scan_lines};
use super::source::{FailedInclude, Includes, LineOrigin, OPTIONS_FILE, Source, define_line};
use crate::renderer::scene::PackOption;

// Without these limits, files that each include the next one twice would take all memory or time.
const MAX_EXPANDED_BYTES: usize = 4 << 20;
const MAX_INCLUDES: usize = 1024;
const MAX_DEPTH: usize = 32;

/// The files of one pack. A file's name is its path within the pack, with `/` between the parts.
pub trait IncludedFiles {
    /// Returns the path where a file is, or would be if it existed.
    fn path_of(&self, name: &str) -> PathBuf;

    fn read_included(&self, name: &str) -> Result<PackFile>;
}

pub struct PackFile {
    /// The path where the file was found.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// The state of expanding one source.
struct Expansion<'a> {
    pack: &'a dyn IncludedFiles,
    options: &'a [PackOption],
    output: Vec<u8>,
    includes: Includes,
    /// The number of files that have been included so far.
    include_count: usize,
    /// The names of the files that are being expanded, outermost first.
    stack: Vec<String>,
    /// The `#pragma once` files that were included outside any `#if`, so are surely in the output.
    surely_included: Vec<String>,
    /// The `#pragma once` files that were included within an `#if`. Only the driver's preprocessor
    /// knows whether they are in the output, so each gets an include guard named after its index.
    guarded: Vec<String>,
    /// The number of `#if`s that are open.
    if_depth: usize,
}

/// Replaces each `#include` in `source` with what it includes. `name` is the source's name within
/// `pack`.
pub fn expand_includes(
    source: &mut Source,
    name: &str,
    pack: &dyn IncludedFiles,
    options: &[PackOption],
) {
    let is_include = |line: &ScannedLine| matches!(line.directive, Some(Directive::Include(_)));
    if !scan_lines(&source.bytes).iter().any(is_include) {
        return;
    }
    let mut expansion = Expansion {
        pack,
        options,
        output: Vec::new(),
        includes: Includes::default(),
        include_count: 0,
        stack: Vec::new(),
        surely_included: Vec::new(),
        guarded: Vec::new(),
        if_depth: 0,
    };
    expansion.add_file(name, &PackFile { path: source.path.clone(), bytes: source.bytes.clone() });
    source.bytes = expansion.output;
    source.includes = expansion.includes;
}

impl Expansion<'_> {
    fn add_file(&mut self, name: &str, file: &PackFile) {
        let file_index = self.register_file(file.path.clone());
        self.stack.push(name.to_owned());
        for (index, line) in scan_lines(&file.bytes).iter().enumerate() {
            let origin = LineOrigin { file: file_index, line: index + 1 };
            match line.directive {
                Some(Directive::Include(_) | Directive::PragmaOnce) => {
                    self.replace_directive(name, line, origin);
                    continue;
                }
                Some(Directive::If) => self.if_depth += 1,
                Some(Directive::EndIf) => self.if_depth = self.if_depth.saturating_sub(1),
                None => {}
            }
            self.add_line(line.bytes, origin);
        }
        self.stack.pop();
    }

    /// Adds what takes the place of an `#include` or a `#pragma once`. A block comment that ends or
    /// begins on that line is still closed or opened.
    fn replace_directive(&mut self, includer: &str, line: &ScannedLine, origin: LineOrigin) {
        if line.starts_in_comment {
            self.add_line(b"*/", origin);
        }
        if let Some(Directive::Include(argument)) = &line.directive
            && let Err(error) = self.include(includer, argument, origin)
        {
            // The driver reports this line only if no `#if` leaves it out.
            self.add_line(b"#error include", origin);
            self.includes.failures.push(FailedInclude {
                line: self.includes.line_origins.len(),
                directive: format!("#include {argument}"),
                cause: format!("{error:#}"),
            });
        }
        if line.ends_in_comment {
            self.add_line(b"/*", origin);
        }
    }

    /// Adds the file that `includer` asks for. `origin` is the place of the `#include`.
    fn include(&mut self, includer: &str, argument: &str, origin: LineOrigin) -> Result<()> {
        if argument == OPTIONS_FILE {
            self.add_option_macros();
            return Ok(());
        }
        let name = resolve_name(includer, argument)?;
        self.register_file(self.pack.path_of(&name));
        let is_inside_own_guard = self.guarded.contains(&name) && self.stack.contains(&name);
        if self.surely_included.contains(&name) || is_inside_own_guard {
            return Ok(());
        }
        if let Some(first) = self.stack.iter().position(|open| *open == name) {
            bail!("an include cycle: {} includes {name}", self.stack[first..].join(" includes "));
        }
        self.include_count += 1;
        ensure!(self.stack.len() < MAX_DEPTH, "includes go more than {MAX_DEPTH} deep");
        ensure!(
            self.include_count <= MAX_INCLUDES && self.output.len() <= MAX_EXPANDED_BYTES,
            "one shader may include {MAX_INCLUDES} files, of {MAX_EXPANDED_BYTES} bytes in all"
        );
        let file = self.pack.read_included(&name)?;
        let is_pragma_once = |line: &ScannedLine| line.directive == Some(Directive::PragmaOnce);
        if scan_lines(&file.bytes).iter().any(is_pragma_once) {
            self.add_file_once(&name, &file, origin);
        } else {
            self.add_file(&name, &file);
        }
        Ok(())
    }

    fn add_option_macros(&mut self) {
        let file = self.register_file(OPTIONS_FILE.into());
        let constants = self.options.iter().filter(|option| option.is_constant);
        for (index, option) in constants.enumerate() {
            self.add_line(define_line(option).as_bytes(), LineOrigin { file, line: index + 1 });
        }
    }

    /// Adds a `#pragma once` file, within an include guard if it needs one. `origin` is the place
    /// of the `#include`.
    fn add_file_once(&mut self, name: &str, file: &PackFile, origin: LineOrigin) {
        let known_guard = self.guarded.iter().position(|guarded| guarded == name);
        if self.if_depth == 0 {
            self.surely_included.push(name.to_owned());
            if known_guard.is_none() {
                self.add_file(name, file);
                return;
            }
        }
        let guard_index = known_guard.unwrap_or(self.guarded.len());
        if known_guard.is_none() {
            self.guarded.push(name.to_owned());
        }
        let guard = format!("MARCASITE_INCLUDED_{guard_index}");
        self.add_line(format!("#ifndef {guard}").as_bytes(), origin);
        self.add_line(format!("#define {guard}").as_bytes(), origin);
        self.add_file(name, file);
        self.add_line(b"#endif", origin);
    }

    fn add_line(&mut self, line: &[u8], origin: LineOrigin) {
        // Every line is given an LF as its ending. Otherwise the last CR of one file and the first
        // LF of the next would count as a single ending.
        let last_kept = line.iter().rposition(|byte| !b"\r\n".contains(byte));
        let length = last_kept.map_or(0, |last| last + 1);
        self.output.extend_from_slice(&line[..length]);
        self.output.push(b'\n');
        self.includes.line_origins.push(origin);
    }

    /// Returns the index of `path` in [`Includes::files`], and adds the path if it is new.
    fn register_file(&mut self, path: PathBuf) -> usize {
        let files = &mut self.includes.files;
        if let Some(index) = files.iter().position(|known| *known == path) {
            return index;
        }
        files.push(path);
        files.len() - 1
    }
}

/// Returns the name of the file that `includer` asks for. The path in `argument` is relative to the
/// includer's folder, or to the top of the pack if it starts with a slash.
fn resolve_name(includer: &str, argument: &str) -> Result<String> {
    const SLASHES: [char; 2] = ['/', '\\'];
    let between = |open, close| argument.strip_prefix(open)?.strip_suffix(close);
    let path = between('"', '"').or(between('<', '>')).unwrap_or_default();
    ensure!(!path.is_empty(), "write it as #include \"file.glsl\"");

    let mut parts = Vec::new();
    if !path.starts_with(SLASHES) {
        parts.extend(includer.split('/'));
        // The last part is the includer's own file name.
        parts.pop();
    }
    for part in path.split(SLASHES) {
        let stays_inside = match part {
            "" | "." => true,
            ".." => parts.pop().is_some(),
            _ => {
                parts.push(part);
                // On Windows, a colon would name a drive.
                !part.contains(':')
            }
        };
        ensure!(stays_inside, "`{path}` is outside the pack's folder");
    }
    Ok(parts.join("/"))
}
