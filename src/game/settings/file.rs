//! Reading and writing the settings file.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use toml::{Table, Value};
use toml_edit::{DocumentMut, Item, TableLike};

use super::Settings;
use crate::assets::text;

const MAX_BYTES: u64 = 1 << 20;

impl Settings {
    /// The defaults, changed by the file at `path` if there is one.
    pub fn load(path: &Path) -> Result<Self> {
        text::parse_toml(path, &read_if_present(path)?)
    }

    /// The same, for a machine whose processor does the drawing: each distance is short unless chosen.
    /// It also says whether the render distance was.
    pub fn load_for_software_drawing(path: &Path) -> Result<(Self, bool)> {
        let source = read_if_present(path)?;
        let (mut settings, short): (Self, _) =
            (text::parse_toml(path, &source)?, Self::for_software_drawing());
        let chosen = text::parse_toml::<Table>(path, &source)?;
        if !chosen.contains_key("render_distance") {
            settings.render_distance = short.render_distance;
        }
        if !chosen.contains_key("far_distance") {
            settings.far_distance = short.far_distance;
        }
        Ok((settings, chosen.contains_key("render_distance")))
    }

    /// Whether the file, which has been loaded, names a shader pack.
    pub fn is_pack_chosen(path: &Path) -> bool {
        let table =
            read_if_present(path).and_then(|source| text::parse_toml::<Table>(path, &source));
        table.is_ok_and(|table| table.contains_key("shader_pack"))
    }

    /// Writes only what differs from `before`, so that command-line options stay out of the file
    /// and its comments, and edits made to it in the meantime, stay in. A file that does not load
    /// is left as it is.
    pub fn save_changes(&self, before: &Self, path: &Path) -> Result<()> {
        let source = read_if_present(path)?;
        text::parse_toml::<Self>(path, &source)?;
        let mut stored: DocumentMut = text::with_plain_spaces(&source).parse()?;
        if stored.is_empty() {
            // Comments in a file with no keys would otherwise end up below the new ones.
            let comments = format!("{}\n", text::with_plain_spaces(&source).trim_end());
            stored.decor_mut().set_prefix(comments.trim_start());
            stored.set_trailing("");
        }
        copy_changes(&Table::try_from(before)?, &Table::try_from(self)?, stored.as_table_mut())?;
        replace(path, &stored.to_string())
            .with_context(|| format!("cannot write {}", path.display()))
    }
}

fn read_if_present(path: &Path) -> Result<String> {
    match path.try_exists() {
        Ok(false) => Ok(String::new()),
        _ => text::read(path, MAX_BYTES),
    }
}

fn copy_changes(before: &Table, after: &Table, stored: &mut dyn TableLike) -> Result<()> {
    for (key, new) in after.iter().filter(|&(key, new)| before.get(key) != Some(new)) {
        if let Value::Table(new) = new {
            if !stored.contains_key(key) {
                stored.insert(key, empty_section());
            }
            let old = before.get(key).and_then(Value::as_table).cloned().unwrap_or_default();
            let section = stored.get_mut(key).and_then(Item::as_table_like_mut);
            copy_changes(&old, new, section.with_context(|| format!("`{key}` is not a table"))?)?;
        } else {
            let mut new: toml_edit::Value = new.to_string().parse()?;
            match stored.get_mut(key).and_then(Item::as_value_mut) {
                Some(old) => {
                    new.decor_mut().clone_from(old.decor());
                    *old = new;
                }
                None => {
                    stored.insert(key, Item::Value(new));
                }
            }
        }
    }
    Ok(())
}

/// It gets a heading only once it holds a value.
fn empty_section() -> Item {
    let mut section = toml_edit::Table::new();
    section.set_implicit(true);
    Item::Table(section)
}

/// Renames a finished file into place, so that a crash never leaves half of one.
fn replace(path: &Path, contents: &str) -> Result<()> {
    // People link their settings into a repository of dotfiles; write through the link.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().context("it is not in a folder")?;
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(contents.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
