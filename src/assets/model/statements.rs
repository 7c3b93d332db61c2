//! The line syntax that OBJ and MTL share.

use std::borrow::Cow;

use anyhow::{Context, Result};

/// The largest magnitude of any number, which keeps areas and lengths finite.
const MAX_NUMBER: f32 = 1e9;

/// Each statement with its line number. A line that ends in a backslash continues on the next.
pub(super) fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut lines = (1..).zip(text.lines().map(without_comment));
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut statement = Cow::Borrowed(first);
        while statement.ends_with('\\') {
            let joined = statement.to_mut();
            joined.pop();
            joined.push(' ');
            joined.extend(lines.next().map(|(_, line)| line));
        }
        Some((number, statement))
    })
}

/// A `#` after a name is part of it, as in 3ds Max's `Material #25`; after numbers it is a comment.
fn without_comment(line: &str) -> &str {
    let line = line.trim();
    let starts_with =
        |key: &str| line.get(..key.len()).is_some_and(|it| it.eq_ignore_ascii_case(key));
    let is_named = ["usemtl", "newmtl", "mtllib", "map_"].into_iter().any(starts_with);
    let comment = if is_named { line.find(" # ") } else { line.find('#') };
    line[..comment.unwrap_or(line.len())].trim_end()
}

/// The first word, and the rest.
pub(super) fn split_word(statement: &str) -> (&str, &str) {
    let (word, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
    (word, rest.trim_start())
}

pub(super) fn number(word: &str) -> Option<f32> {
    // Some exporters write the decimal comma of their locale.
    let number = word.parse::<f32>().or_else(|_| word.replace(',', ".").parse()).ok();
    number.filter(|number| number.abs() <= MAX_NUMBER)
}

/// The first `N` numbers, padded with zeros, and how many there were.
pub(super) fn numbers<const N: usize>(words: &str) -> Result<([f32; N], usize)> {
    let (mut values, mut count) = ([0.0; N], 0);
    for (value, word) in values.iter_mut().zip(words.split_whitespace()) {
        *value = number(word).with_context(|| {
            format!("`{word:.40}` is not a number between -{MAX_NUMBER:e} and {MAX_NUMBER:e}")
        })?;
        count += 1;
    }
    Ok((values, count))
}
