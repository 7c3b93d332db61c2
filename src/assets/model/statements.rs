//! The line syntax that OBJ and MTL files share.

use std::borrow::Cow;

use anyhow::{Context, Result};

/// The largest magnitude that any number may have, which keeps areas and lengths finite.
const MAX_NUMBER: f32 = 1e9;

/// One line of a file without its comment, joined with any lines that continue it.
pub(super) struct Statement<'a> {
    /// The number of the statement's first line, counting from 1.
    pub line: usize,
    pub text: Cow<'a, str>,
}

/// Splits a file into statements. A line that ends in a backslash continues on the next line.
pub(super) fn statements(file: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = (1..).zip(file.lines().map(without_comment));
    std::iter::from_fn(move || {
        let (line, first) = lines.next()?;
        let mut text = Cow::Borrowed(first);
        while text.ends_with('\\') {
            let joined = text.to_mut();
            joined.pop();
            joined.push(' ');
            if let Some((_, continuation)) = lines.next() {
                joined.push_str(continuation);
            }
        }
        Some(Statement { line, text })
    })
}

/// Trims a line and removes its comment. In a statement that gives a name, `#` starts a comment
/// only if it has spaces on both sides, because 3ds Max writes names such as `Material #25`.
fn without_comment(line: &str) -> &str {
    let line = line.trim();
    let starts_with = |keyword: &str| {
        line.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
    };
    let gives_name = ["usemtl", "newmtl", "mtllib", "map_"].into_iter().any(starts_with);
    let comment_start = if gives_name { line.find(" # ") } else { line.find('#') };
    line[..comment_start.unwrap_or(line.len())].trim_end()
}

/// A text that has been split after its first word.
pub(super) struct Split<'a> {
    pub word: &'a str,
    pub rest: &'a str,
}

pub(super) fn split_first_word(text: &str) -> Split<'_> {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    Split { word, rest: rest.trim_start() }
}

pub(super) fn parse_number(word: &str) -> Option<f32> {
    // Some exporters write the decimal comma of their locale.
    let number = word.parse::<f32>().or_else(|_| word.replace(',', ".").parse()).ok();
    number.filter(|number| number.abs() <= MAX_NUMBER)
}

/// The first `N` numbers of a statement.
pub(super) struct Numbers<const N: usize> {
    /// The values after the first `count` are zero.
    pub values: [f32; N],
    pub count: usize,
}

pub(super) fn parse_numbers<const N: usize>(words: &str) -> Result<Numbers<N>> {
    let mut numbers = Numbers { values: [0.0; N], count: 0 };
    for (value, word) in numbers.values.iter_mut().zip(words.split_whitespace()) {
        *value = parse_number(word).with_context(|| {
            format!("`{word:.40}` is not a number between -{MAX_NUMBER:e} and {MAX_NUMBER:e}")
        })?;
        numbers.count += 1;
    }
    Ok(numbers)
}
