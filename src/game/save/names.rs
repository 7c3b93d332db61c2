//! The names of worlds, and of their files.
//!
//! A world's name is kept inside its file. The file's own name is plain ASCII, so no name can lead
//! out of the folder or upset a file system.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::database::{LOG_SUFFIXES, with_suffix};

const EXTENSION: &str = "marcasite";
const MAX_NAME_CHARACTERS: usize = 200;
/// At most this many characters of a world's name go into the name of its file.
const MAX_STEM_CHARACTERS: usize = 40;

/// Returns the name on one line, without space around it. Fails if it is empty or too long.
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

/// Returns whether the file has the extension of a world and is not hidden. Hidden files are left
/// out because macOS leaves `._NAME` beside each file that it copies.
pub fn is_named_like_a_world(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case(EXTENSION))
        && !file_stem(path).starts_with('.')
}

/// Returns a free path for a new world. The file name always ends in a number, which also avoids
/// the names that Windows reserves, such as `con`.
pub fn unused_path(folder: &Path, name: &str) -> PathBuf {
    let stem = stem_for(name);
    let mut number = 1;
    loop {
        let path = folder.join(format!("{stem}-{number}.{EXTENSION}"));
        // A world that was removed by hand may have left a log, which SQLite would apply to the new
        // world.
        let is_free = |suffix| with_suffix(&path, suffix).symlink_metadata().is_err();
        // The empty suffix checks the world's own file.
        if is_free("") && LOG_SUFFIXES.into_iter().all(is_free) {
            return path;
        }
        number += 1;
    }
}

/// Returns whether [`unused_path`] could have given `path` to a world of this name.
pub fn is_path_for(path: &Path, name: &str) -> bool {
    let stem = file_stem(path);
    let parts = stem.rsplit_once('-');
    parts.is_some_and(|(stem, number)| stem == stem_for(name) && number.parse::<u32>().is_ok())
}

/// Returns whether `copy` is named like a copy of `original`. File managers and sync programs add
/// words to the end, as in `home-1 - Copy`.
pub fn is_named_as_copy(copy: &Path, original: &Path) -> bool {
    let copy = file_stem(copy);
    let added = copy.strip_prefix(&file_stem(original));
    added.is_some_and(|added| added.starts_with([' ', '.', '-', '_', '(']))
}

/// Turns a world's name into lower-case ASCII words joined by hyphens, for use in a file name.
fn stem_for(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    stem.truncate(MAX_STEM_CHARACTERS);
    if stem.is_empty() { "world".to_owned() } else { stem.to_lowercase() }
}
