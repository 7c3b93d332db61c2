//! Expands `#include`, which GLSL 3.30 lacks. A file with none is left exactly as it is.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use super::source::{FailedInclude, Includes, OPTIONS, Source, definition, lines};
use crate::renderer::scene::PackOption;

/// Files that each include the next one twice would otherwise take all memory, or all day.
const MAX_EXPANDED_BYTES: usize = 4 << 20;
const MAX_INCLUDES: usize = 1024;
const MAX_DEPTH: usize = 32;

/// The files of one pack, by their paths within it, with `/` between the parts.
pub trait IncludedFiles {
    /// Where that file is or would be.
    fn path_of(&self, name: &str) -> PathBuf;

    /// Where it was found, and what it holds.
    fn read_included(&self, name: &str) -> Result<(PathBuf, Vec<u8>)>;
}

enum Directive {
    /// What follows the word.
    Include(String),
    Once,
    /// Any of the kinds of `#if`.
    If,
    EndIf,
}

struct Expansion<'a> {
    pack: &'a dyn IncludedFiles,
    options: &'a [PackOption],
    bytes: Vec<u8>,
    includes: Includes,
    count: usize,
    /// The files that are being expanded, outermost first.
    open: Vec<String>,
    /// Those that have said `#pragma once`, and are surely there already.
    closed: Vec<String>,
    /// Those that have said so within an `#if`, so that only the preprocessor knows if they are.
    guarded: Vec<String>,
    /// The `#if`s that are open.
    conditions: usize,
}

/// `name` is the source's path within `pack`.
pub fn expand(source: &mut Source, name: &str, pack: &dyn IncludedFiles, options: &[PackOption]) {
    if !directives(&source.bytes).any(|(_, it)| matches!(it, Some((Directive::Include(_), _)))) {
        return;
    }
    let (bytes, includes, count, open, closed, guarded, conditions) = Default::default();
    let mut expansion =
        Expansion { pack, options, bytes, includes, count, open, closed, guarded, conditions };
    expansion.add_file(name, source.path.clone(), &source.bytes);
    (source.bytes, source.includes) = (expansion.bytes, expansion.includes);
}

impl Expansion<'_> {
    fn add_file(&mut self, name: &str, path: PathBuf, bytes: &[u8]) {
        let file = self.index_of(path);
        self.open.push(name.to_owned());
        for (number, (line, directive)) in (1..).zip(directives(bytes)) {
            match directive {
                Some((Directive::If, _)) => self.conditions += 1,
                Some((Directive::EndIf, _)) => self.conditions = self.conditions.saturating_sub(1),
                _ => {}
            }
            let Some((directive @ (Directive::Once | Directive::Include(_)), comments)) = directive
            else {
                self.add_line(line, (file, number));
                continue;
            };
            if comments.before {
                self.add_line(b"*/", (file, number));
            }
            if let Directive::Include(argument) = directive
                && let Err(error) = self.include(name, &argument, (file, number))
            {
                self.add_line(b"#error include", (file, number));
                self.includes.failures.push(FailedInclude {
                    line: self.includes.lines.len(),
                    directive: format!("#include {argument}"),
                    cause: format!("{error:#}"),
                });
            }
            if comments.after {
                self.add_line(b"/*", (file, number));
            }
        }
        self.open.pop();
    }

    fn include(&mut self, from: &str, argument: &str, place: (usize, usize)) -> Result<()> {
        if argument == OPTIONS {
            let file = self.index_of(OPTIONS.into());
            for (number, option) in (1..).zip(self.options.iter().filter(|it| it.is_constant)) {
                self.add_line(definition(option).as_bytes(), (file, number));
            }
            return Ok(());
        }
        let name = resolve(from, argument)?;
        self.index_of(self.pack.path_of(&name));
        if self.closed.contains(&name) || self.guarded.contains(&name) && self.open.contains(&name)
        {
            return Ok(());
        }
        if let Some(first) = self.open.iter().position(|open| *open == name) {
            bail!("an include cycle: {} includes {name}", self.open[first..].join(" includes "));
        }
        self.count += 1;
        ensure!(self.open.len() < MAX_DEPTH, "includes go more than {MAX_DEPTH} deep");
        ensure!(
            self.count <= MAX_INCLUDES && self.bytes.len() <= MAX_EXPANDED_BYTES,
            "one shader may include {MAX_INCLUDES} files, of {MAX_EXPANDED_BYTES} bytes in all"
        );
        let (path, bytes) = self.pack.read_included(&name)?;
        if directives(&bytes).any(|(_, directive)| matches!(directive, Some((Directive::Once, _))))
        {
            self.add_once(name, path, &bytes, place);
        } else {
            self.add_file(&name, path, &bytes);
        }
        Ok(())
    }

    /// `place` is that of the `#include`.
    fn add_once(&mut self, name: String, path: PathBuf, bytes: &[u8], place: (usize, usize)) {
        let known = self.guarded.iter().position(|guarded| *guarded == name);
        if self.conditions == 0 {
            self.closed.push(name.clone());
            if known.is_none() {
                return self.add_file(&name, path, bytes);
            }
        }
        let guard = format!("MARCASITE_INCLUDED_{}", known.unwrap_or(self.guarded.len()));
        self.guarded.extend(known.is_none().then(|| name.clone()));
        for word in ["ifndef", "define"] {
            self.add_line(format!("#{word} {guard}").as_bytes(), place);
        }
        self.add_file(&name, path, bytes);
        self.add_line(b"#endif", place);
    }

    fn add_line(&mut self, line: &[u8], place: (usize, usize)) {
        // One ending for all, or a file's last CR and the next one's first LF would count as one.
        let end = line.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1);
        self.bytes.extend(line[..end].iter().chain(b"\n"));
        self.includes.lines.push(place);
    }

    fn index_of(&mut self, path: PathBuf) -> usize {
        let files = &mut self.includes.files;
        files.iter().position(|known| *known == path).unwrap_or_else(|| {
            files.push(path);
            files.len() - 1
        })
    }
}

/// The path within the pack of what `from` includes: beside that file, or from the top after a `/`.
fn resolve(from: &str, argument: &str) -> Result<String> {
    let within = |open, close| argument.strip_prefix(open)?.strip_suffix(close);
    let name = within('"', '"').or(within('<', '>')).filter(|name| !name.is_empty());
    let name = name.context("write it as #include \"file.glsl\"")?;
    let mut parts = Vec::from_iter(from.split('/'));
    parts.truncate(if name.starts_with(['/', '\\']) { 0 } else { parts.len() - 1 });
    for part in name.split(['/', '\\']).filter(|part| !["", "."].contains(part)) {
        let is_inside = if part == ".." { parts.pop().is_some() } else { !part.contains(':') };
        ensure!(is_inside, "`{name}` is outside the pack's folder");
        parts.extend((part != "..").then_some(part));
    }
    Ok(parts.join("/"))
}

/// Whether a line starts and ends within a comment.
#[derive(Clone, Copy)]
struct OpenComments {
    before: bool,
    after: bool,
}

/// Each line, and the directive of ours that it holds.
fn directives(bytes: &[u8]) -> impl Iterator<Item = (&[u8], Option<(Directive, OpenComments)>)> {
    let mut is_in_comment = false;
    lines(bytes).map(move |line| {
        let before = is_in_comment;
        let code = without_comments(&String::from_utf8_lossy(line), &mut is_in_comment);
        let words = code.trim().strip_prefix('#').map(str::trim_start).unwrap_or_default();
        let directive = match words.strip_prefix("include") {
            Some(rest) if !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_') => {
                Some(Directive::Include(rest.trim().to_owned()))
            }
            _ if words.starts_with("if") => Some(Directive::If),
            _ if words.starts_with("endif") => Some(Directive::EndIf),
            _ => words.split_whitespace().eq(["pragma", "once"]).then_some(Directive::Once),
        };
        (line, directive.map(|it| (it, OpenComments { before, after: is_in_comment })))
    })
}

fn without_comments(mut rest: &str, is_in_comment: &mut bool) -> String {
    let mut code = String::new();
    loop {
        if *is_in_comment {
            let Some((_, after)) = rest.split_once("*/") else { return code };
            rest = after;
        }
        let start = ["//", "/*"].iter().filter_map(|mark| rest.find(mark)).min();
        let (kept, comment) = rest.split_at(start.unwrap_or(rest.len()));
        code += kept;
        *is_in_comment = comment.starts_with("/*");
        if !*is_in_comment {
            return code;
        }
        code.push(' ');
        rest = &comment[2..];
    }
}
