//! Parses JSON as the makers of packs write it: with comments, trailing commas and pasted spaces.

use std::iter::Peekable;
use std::str::Chars;

use anyhow::{Context, Result};
use serde_json::Value;

const BYTE_ORDER_MARK: char = '\u{feff}';
const ZERO_WIDTH_SPACE: char = '\u{200b}';

pub(super) fn parse(source: &str) -> Result<Value> {
    let strict = to_strict_json(source);
    // Minecraft stops at the end of the first value, so packs get away with rubbish after it.
    let first = serde_json::Deserializer::from_str(&strict).into_iter().next();
    first.context("it is empty")?.context("it is not valid JSON")
}

fn to_strict_json(source: &str) -> String {
    let mut strict = String::with_capacity(source.len());
    let mut letters = source.chars().peekable();
    // This is the offset of a comma in `strict` that only spaces have followed so far.
    let mut last_comma = None;
    while let Some(letter) = letters.next() {
        match (letter, letters.peek()) {
            ('/', Some('/')) => skip_line_comment(&mut letters),
            ('/', Some('*')) => skip_block_comment(&mut letters),
            ('\n', _) => strict.push('\n'),
            (BYTE_ORDER_MARK | ZERO_WIDTH_SPACE, _) => strict.push(' '),
            _ if letter.is_whitespace() => strict.push(' '),
            _ => {
                if matches!(letter, '}' | ']')
                    && let Some(comma) = last_comma
                {
                    strict.replace_range(comma..=comma, " ");
                }
                last_comma = (letter == ',').then_some(strict.len());
                strict.push(letter);
                if letter == '"' {
                    copy_rest_of_string(&mut letters, &mut strict);
                }
            }
        }
    }
    strict
}

fn skip_line_comment(letters: &mut Peekable<Chars>) {
    while letters.next_if(|&letter| letter != '\n').is_some() {}
}

/// Skips a `/* */` comment whose first slash has already been read.
fn skip_block_comment(letters: &mut Peekable<Chars>) {
    let _opening_star = letters.next();
    while let Some(letter) = letters.next() {
        if letter == '*' && letters.next_if_eq(&'/').is_some() {
            return;
        }
    }
}

/// Copies a string whose opening quote has already been read, up to and including its closing one.
fn copy_rest_of_string(letters: &mut Peekable<Chars>, strict: &mut String) {
    let mut is_escaped = false;
    for letter in letters {
        strict.push(letter);
        if letter == '"' && !is_escaped {
            return;
        }
        is_escaped = letter == '\\' && !is_escaped;
    }
}
