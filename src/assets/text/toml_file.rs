//! TOML errors that say where the mistake is and what was probably meant.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Error, Result, anyhow};
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};

use super::spelling::suggestion;
use super::toml_strays::{OLD_ENCODING, find_old_encoding, hidden_cause, with_plain_spaces};

/// Parses `text`, which was read from `path`. Errors name the file, the line and the key.
pub fn parse_toml<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T> {
    let text = with_plain_spaces(text);
    let parsed = toml::from_str(&text).map_err(|error| explain(path, &text, &error))?;
    if let Some(offset) = find_old_encoding(&text) {
        log::warn!("{}", toml_error(path, &text, offset, OLD_ENCODING));
    }
    Ok(parsed)
}

/// Rewords the parser's `error` for a user.
fn explain(path: &Path, text: &str, error: &toml::de::Error) -> Error {
    let message = with_suggestion(error.message().trim());
    let Some(span) = error.span() else { return anyhow!("{}: {message}", path.display()) };
    let line = text.lines().nth(line_number(text, span.start) - 1);
    match line.and_then(hidden_cause) {
        Some(cause) => toml_error(path, text, span.start, format!("{cause} ({message})")),
        None => toml_error(path, text, span.start, message),
    }
}

/// Returns the number of the line that holds byte `offset`, counting from 1.
fn line_number(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// Creates an error about whatever stands at byte `offset` of a TOML file.
pub fn toml_error(path: &Path, text: &str, offset: usize, message: impl Display) -> Error {
    let line = line_number(text, offset);
    let text = with_plain_spaces(text);
    let (table, _syntax_errors) = DeTable::parse_recoverable(&text);
    let key = key_in_table(table.get_ref(), offset).or_else(|| key_on_line(&text, line));
    let key = key.map(|key| format!(", key `{key}`")).unwrap_or_default();
    anyhow!("{}, line {line}{key}: {message}", path.display())
}

/// Returns the text before the `=` of a line, for use when the line cannot be parsed.
fn key_on_line(text: &str, line_number: usize) -> Option<String> {
    let (key, _) = text.lines().nth(line_number - 1)?.split_once('=')?;
    Some(key.trim().to_owned())
}

/// Returns the dotted path of the innermost key whose name or value covers `offset`.
fn key_in_table(table: &DeTable, offset: usize) -> Option<String> {
    for (key, value) in table {
        if let Some(inner) = key_in_value(value.get_ref(), offset) {
            return Some(format!("{}.{inner}", key.get_ref()));
        }
        if key.span().contains(&offset) || value.span().contains(&offset) {
            return Some(key.get_ref().to_string());
        }
    }
    None
}

fn key_in_value(value: &DeValue, offset: usize) -> Option<String> {
    match value {
        DeValue::Table(table) => key_in_table(table, offset),
        DeValue::Array(items) => items.iter().find_map(|item| key_in_value(item.get_ref(), offset)),
        _ => None,
    }
}

/// Rewords serde's messages about unknown names, and leaves any other message as it is.
fn with_suggestion(message: &str) -> String {
    reword_unknown(message, "unknown field ", "key")
        .or_else(|| reword_unknown(message, "unknown variant ", "value"))
        .unwrap_or_else(|| message.to_owned())
}

/// After `prefix`, serde gives the unknown name and then all the known names, each in backticks.
/// If one of the known names is close, a suggestion replaces that list.
fn reword_unknown(message: &str, prefix: &str, noun: &str) -> Option<String> {
    let rest = message.strip_prefix(prefix)?;
    // Every second piece lies between a pair of backticks.
    let mut quoted_names = rest.split('`').skip(1).step_by(2);
    let unknown = quoted_names.next()?;
    let hint = suggestion(unknown, quoted_names);
    if hint.is_empty() {
        Some(format!("unknown {noun} {rest}"))
    } else {
        Some(format!("unknown {noun} `{unknown}`{hint}"))
    }
}
