//! The names of worlds, and of their files.
//!
//! A world's name is kept inside its file. The file's own name is plain ASCII, so no name can lead
//! out of the folder or upset a file system.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::database::{LOG_SUFFIXES, beside};

const EXTENSION: &str = "marcasite";
const MAX_NAME_CHARACTERS: usize = 200;

/// The name on one line, without space around it.
pub fn tidy_name(name: &str) -> Result<String> {
    let name = name.replace(char::is_control, " ").trim().to_owned();
    ensure!(!name.is_empty(), "a world needs a name");
    ensure!(
        name.chars().count() <= MAX_NAME_CHARACTERS,
        "a world's name can have at most {MAX_NAME_CHARACTERS} characters"
    );
    Ok(name)
}

pub fn same_name(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.trim().to_lowercase()
}

pub fn file_stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Hidden files are not worlds: macOS leaves `._NAME` beside each file that it copies.
pub fn is_named_like_a_world(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case(EXTENSION))
        && !file_stem(path).starts_with('.')
}

/// Always numbered, which also avoids the names that Windows reserves, such as `con`.
pub fn unused_path(folder: &Path, name: &str) -> PathBuf {
    let stem = stem_for(name);
    let mut number = 1;
    loop {
        // SQLite would apply a log left by a world that was removed by hand to the new one.
        let path = folder.join(format!("{stem}-{number}.{EXTENSION}"));
        let mut suffixes = LOG_SUFFIXES.into_iter().chain([""]);
        if suffixes.all(|suffix| beside(&path, suffix).symlink_metadata().is_err()) {
            return path;
        }
        number += 1;
    }
}

/// Whether [`unused_path`] could have given `path` to a world of this name.
pub fn is_path_for(path: &Path, name: &str) -> bool {
    let stem = file_stem(path);
    let parts = stem.rsplit_once('-');
    parts.is_some_and(|(stem, number)| stem == stem_for(name) && number.parse::<u32>().is_ok())
}

/// File managers and sync programs add words to the end, as in `home-1 - Copy`.
pub fn is_named_as_copy(copy: &Path, original: &Path) -> bool {
    let copy = file_stem(copy);
    let added = copy.strip_prefix(&file_stem(original));
    added.is_some_and(|added| added.starts_with([' ', '.', '-', '_', '(']))
}

fn stem_for(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    stem.truncate(40);
    if stem.is_empty() { "world".to_owned() } else { stem.to_lowercase() }
}
