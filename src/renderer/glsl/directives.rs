//! Finds the preprocessor directives that matter to expanding includes.

use super::source::split_lines;

#[derive(PartialEq)]
pub enum Directive {
    /// An `#include`, with the text that follows that word.
    Include(String),
    PragmaOnce,
    /// An `#if`, an `#ifdef` or an `#ifndef`.
    If,
    EndIf,
}

pub struct ScannedLine<'a> {
    pub bytes: &'a [u8],
    pub directive: Option<Directive>,
    /// This flag is set if a block comment from an earlier line is still open as this one starts.
    pub starts_in_comment: bool,
    /// This flag is set if a block comment goes on past the end of this line.
    pub ends_in_comment: bool,
}

pub fn scan_lines(source: &[u8]) -> Vec<ScannedLine<'_>> {
    let mut lines = Vec::new();
    let mut is_in_comment = false;
    for bytes in split_lines(source) {
        let starts_in_comment = is_in_comment;
        let code = strip_comments(&String::from_utf8_lossy(bytes), &mut is_in_comment);
        let directive = parse_directive(&code);
        lines.push(ScannedLine {
            bytes,
            directive,
            starts_in_comment,
            ends_in_comment: is_in_comment,
        });
    }
    lines
}

fn parse_directive(code: &str) -> Option<Directive> {
    let words = code.trim().strip_prefix('#')?.trim_start();
    let continues_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    if let Some(argument) = words.strip_prefix("include")
        && !argument.starts_with(continues_word)
    {
        Some(Directive::Include(argument.trim().to_owned()))
    } else if words.starts_with("if") {
        Some(Directive::If)
    } else if words.starts_with("endif") {
        Some(Directive::EndIf)
    } else if words.split_whitespace().eq(["pragma", "once"]) {
        Some(Directive::PragmaOnce)
    } else {
        None
    }
}

/// Returns a line without its comments. `is_in_comment` says whether a block comment is open, and
/// is carried from each line to the next.
fn strip_comments(line: &str, is_in_comment: &mut bool) -> String {
    let mut code = String::new();
    let mut rest = line;
    loop {
        if *is_in_comment {
            let Some((_comment, after)) = rest.split_once("*/") else { return code };
            rest = after;
        }
        let comment_start = ["//", "/*"].iter().filter_map(|opener| rest.find(opener)).min();
        let (before, comment) = rest.split_at(comment_start.unwrap_or(rest.len()));
        code += before;
        *is_in_comment = comment.starts_with("/*");
        if !*is_in_comment {
            return code;
        }
        // A block comment separates words, as a space does.
        code.push(' ');
        rest = &comment["/*".len()..];
    }
}
