//! TOML errors that say where the mistake is and what was probably meant.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Error, Result, anyhow};
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};

use super::toml_strays::{OLD_ENCODING, find_old_encoding, hidden_cause, with_plain_spaces};

/// Parses `text`, which was read from `path`. Errors name the file, line and key.
pub fn parse_toml<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T> {
    let text = &*with_plain_spaces(text);
    let parsed = toml::from_str(text).map_err(|error| {
        let message = with_suggestion(error.message().trim());
        let Some(span) = error.span() else { return anyhow!("{}: {message}", path.display()) };
        match text.lines().nth(line_at(text, span.start) - 1).and_then(hidden_cause) {
            Some(cause) => toml_error(path, text, span.start, format!("{cause} ({message})")),
            None => toml_error(path, text, span.start, message),
        }
    })?;
    if let Some(offset) = find_old_encoding(text) {
        log::warn!("{}", toml_error(path, text, offset, OLD_ENCODING));
    }
    Ok(parsed)
}

fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// An error about whatever stands at byte `offset` of a TOML file.
pub fn toml_error(path: &Path, text: &str, offset: usize, message: impl Display) -> Error {
    let (text, line) = (&*with_plain_spaces(text), line_at(text, offset));
    let (table, _) = DeTable::parse_recoverable(text);
    let key = key_in_table(table.get_ref(), offset).or_else(|| {
        let (key, _) = text.lines().nth(line - 1)?.split_once('=')?;
        Some(key.trim().to_owned())
    });
    let key = key.map(|key| format!(", key `{key}`")).unwrap_or_default();
    anyhow!("{}, line {line}{key}: {message}", path.display())
}

/// The dotted path of the innermost key whose name or value covers `offset`.
fn key_in_table(table: &DeTable, offset: usize) -> Option<String> {
    table.iter().find_map(|(key, value)| match key_in_value(value.get_ref(), offset) {
        Some(inner) => Some(format!("{}.{inner}", key.get_ref())),
        None => (key.span().contains(&offset) || value.span().contains(&offset))
            .then(|| key.get_ref().to_string()),
    })
}

fn key_in_value(value: &DeValue, offset: usize) -> Option<String> {
    match value {
        DeValue::Table(table) => key_in_table(table, offset),
        DeValue::Array(items) => items.iter().find_map(|item| key_in_value(item.get_ref(), offset)),
        _ => None,
    }
}

/// Serde reports a name that it does not know, then the names that it does, each in backticks.
fn with_suggestion(message: &str) -> String {
    let kinds = [("unknown field ", "key"), ("unknown variant ", "value")];
    let reworded = kinds.into_iter().find_map(|(prefix, kind)| {
        let names = message.strip_prefix(prefix)?;
        let mut quoted = names.split('`').skip(1).step_by(2);
        let given = quoted.next()?;
        Some(match super::suggestion(given, quoted) {
            hint if hint.is_empty() => format!("unknown {kind} {names}"),
            hint => format!("unknown {kind} `{given}`{hint}"),
        })
    });
    reworded.unwrap_or_else(|| message.to_owned())
}
