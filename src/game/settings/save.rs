//! Writes changed settings into the settings file, and leaves the rest of the file as it is.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use toml::{Table, Value};
use toml_edit::{DocumentMut, Item, TableLike};

use super::load::{LoadedSettings, read_if_present};
use super::table::Settings;
use crate::assets::text;

impl Settings {
    /// Writes only the settings that differ from `before`. That keeps command-line flags out of
    /// the file, and keeps its comments and any edits that were made to it in the meantime. A file
    /// that does not load is left as it is.
    pub fn save_changes(&self, before: &Self, path: &Path) -> Result<()> {
        let source = read_if_present(path)?;
        // The file is parsed here only to check that it loads.
        text::parse_toml::<LoadedSettings>(path, &source)?;

        // TOML rejects spaces such as the no-break space, which pasted text often contains.
        let source = text::with_plain_spaces(&source);
        let mut document: DocumentMut = source.parse()?;
        if document.is_empty() {
            // Comments in a file with no keys would otherwise end up below the new keys.
            let comments = format!("{}\n", source.trim_end());
            document.decor_mut().set_prefix(comments.trim_start());
            document.set_trailing("");
        }
        let old_values = Table::try_from(before)?;
        let new_values = Table::try_from(self)?;
        copy_changes(&old_values, &new_values, document.as_table_mut())?;
        replace_file(path, &document.to_string())
            .with_context(|| format!("cannot write {}", path.display()))
    }
}

/// Copies each value that differs between `before` and `after` into `stored`, at any depth.
fn copy_changes(before: &Table, after: &Table, stored: &mut dyn TableLike) -> Result<()> {
    for (key, new_value) in after {
        let old_value = before.get(key);
        if old_value == Some(new_value) {
            continue;
        }
        if let Value::Table(new_section) = new_value {
            let old_section = old_value.and_then(Value::as_table).cloned().unwrap_or_default();
            copy_changes(&old_section, new_section, find_or_add_section(stored, key)?)?;
        } else {
            set_value(stored, key, new_value)?;
        }
    }
    Ok(())
}

fn find_or_add_section<'a>(
    stored: &'a mut dyn TableLike,
    key: &str,
) -> Result<&'a mut dyn TableLike> {
    if !stored.contains_key(key) {
        let mut section = toml_edit::Table::new();
        // An implicit table gets a heading in the file only if it holds a value.
        section.set_implicit(true);
        stored.insert(key, Item::Table(section));
    }
    let section = stored.get_mut(key).and_then(Item::as_table_like_mut);
    section.with_context(|| format!("`{key}` is not a table"))
}

/// Sets one value, and keeps the spaces and the comment around the value that it replaces.
fn set_value(stored: &mut dyn TableLike, key: &str, value: &Value) -> Result<()> {
    let mut new_value: toml_edit::Value = value.to_string().parse()?;
    if let Some(old_value) = stored.get_mut(key).and_then(Item::as_value_mut) {
        new_value.decor_mut().clone_from(old_value.decor());
        *old_value = new_value;
    } else {
        stored.insert(key, Item::Value(new_value));
    }
    Ok(())
}

/// Writes a temporary file and renames it into place, so that a crash never leaves half a file.
fn replace_file(path: &Path, contents: &str) -> Result<()> {
    // People link their settings into a repository of dotfiles, so the link's target is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().context("it is not in a folder")?;
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(contents.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(&target)?;
    Ok(())
}
