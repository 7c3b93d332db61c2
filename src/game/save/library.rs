//! The folder that holds a player's worlds.
//!
//! A world's name is kept inside its file. The file's own name is plain ASCII, so no name can lead
//! out of the folder or upset a file system.

use std::cmp::Reverse;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Result, bail, ensure};

use super::database::{LOG_SUFFIXES, beside};
use super::format::{self, Changes, Editor};
use super::header::Header;
use super::lock::{LOCK_SUFFIX, Lock};
use super::open::{changing, lock_for_change};
use super::stored::{SaveFormat, reading};
use super::{StoredWorld, is_pyrite};
use crate::game::generator::{GeneratorSpec, Scene};
use crate::game::record::{GameMode, SavedState};
use crate::voxels::block::Blocks;
use crate::voxels::text;

const EXTENSION: &str = "marcasite";
const MAX_NAME_CHARACTERS: usize = 200;

/// One file in the library.
#[derive(Clone, Debug)]
pub struct WorldEntry {
    /// The file's name stands in when the world's cannot be read.
    pub name: String,
    pub path: PathBuf,
    /// Or what is wrong with the file.
    pub details: Result<WorldDetails, String>,
}

#[derive(Clone, Debug)]
pub struct WorldDetails {
    pub mode: GameMode,
    pub scene: Scene,
    pub seed: String,
    pub last_played: SystemTime,
    /// A PNG.
    pub thumbnail: Option<Vec<u8>>,
}

pub struct WorldLibrary {
    folder: PathBuf,
}

impl WorldLibrary {
    /// The folder is made when the first world is.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Every world, the last played first.
    pub fn list(&self) -> Vec<WorldEntry> {
        let files = fs::read_dir(&self.folder).inspect_err(|error| {
            if error.kind() != ErrorKind::NotFound {
                log::warn!("cannot list the worlds in {}: {error}", self.folder.display());
            }
        });
        let paths = files.into_iter().flatten().flatten().map(|file| file.path());
        let mut entries: Vec<_> = paths.filter(|path| self.holds(path)).map(describe).collect();
        entries.sort_by_cached_key(|entry| {
            let played = entry.details.as_ref().ok().map(|details| details.last_played);
            (Reverse(played), entry.name.clone())
        });
        entries
    }

    /// The world of that name, or else the file at that path, or else that name in another case.
    pub fn find(&self, name_or_path: impl AsRef<Path>) -> Result<PathBuf> {
        let path = name_or_path.as_ref();
        let (name, entries) = (path.to_string_lossy(), self.list());
        let exact = entries.iter().find(|entry| entry.name == name);
        if exact.is_none() && path.exists() && !path.is_dir() {
            return Ok(path.to_owned());
        }
        if let Some(entry) = exact.or(entries.iter().find(|entry| same_name(&entry.name, &name))) {
            return Ok(entry.path.clone());
        }
        let advice = match text::nearest(&name, entries.iter().map(|entry| entry.name.as_str())) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`marcasite world list` shows the worlds".to_owned(),
        };
        bail!("no world or file is called `{name}`; {advice}")
    }

    /// Makes a new world. A name that is taken gets a number.
    pub fn create(
        &self,
        name: &str,
        spec: &GeneratorSpec,
        mode: GameMode,
        blocks: &Blocks,
    ) -> Result<PathBuf> {
        let state = SavedState { mode, ..SavedState::default() };
        let header =
            Header { name: name.into(), spec: spec.clone(), ids: blocks.id_tables(), state };
        self.add(header, None)
    }

    /// Copies a Pyrite save into a new world, which keeps its name unless given another.
    pub fn import(&self, path: &Path, name: Option<&str>, blocks: &Blocks) -> Result<PathBuf> {
        ensure!(is_pyrite(path)?, "cannot import {}: it is not a Pyrite save", path.display());
        let world = StoredWorld::open(path, blocks)?;
        for damage in world.chunks.damage() {
            log::warn!("{}: {damage:#}; it is copied as it is", path.display());
        }
        let own_name = tidy_name(&world.header.name).unwrap_or_else(|_| file_stem(path));
        let name = name.map_or(own_name, str::to_owned);
        let ids = world.blocks().id_tables();
        self.add(Header { name, ids, ..world.header.clone() }, Some(&world))
    }

    /// The last played of the worlds that were imported from this Pyrite save as it is now.
    pub fn copy_of(&self, path: &Path, blocks: &Blocks) -> Result<Option<PathBuf>> {
        let SaveFormat::Pyrite { fingerprint: origin } = StoredWorld::open(path, blocks)?.format
        else {
            return Ok(None);
        };
        let mut sound = self.list().into_iter().filter(|entry| entry.details.is_ok());
        let copy =
            sound.find(|entry| reading(&entry.path, format::read_origin).ok() == Some(origin));
        Ok(copy.map(|entry| entry.path))
    }

    /// The name of the world in a file, wherever that is.
    pub fn name_of(path: &Path) -> String {
        describe(path.to_owned()).name
    }

    pub fn rename(&self, path: &Path, name: &str) -> Result<()> {
        let name = tidy_name(name)?;
        let is_rival = |entry: &WorldEntry| entry.path != path && same_name(&entry.name, &name);
        ensure!(!self.list().iter().any(is_rival), "another world is already called `{name}`");
        let _lock = lock_for_change(path)?;
        changing(path, || Editor::open(path)?.change(|changes| changes.set_name(&name)))
    }

    /// Removes one of the library's files, damaged or not, unless it is being played. A backup
    /// from a migration stays.
    pub fn delete(&self, path: &Path) -> Result<()> {
        changing(path, || {
            ensure!(self.holds(path), "it is not in {}", self.folder.display());
            let _lock = Lock::take(path)?;
            Ok(fs::remove_file(path)?)
        })?;
        for suffix in LOG_SUFFIXES.into_iter().chain([LOCK_SUFFIX]) {
            fs::remove_file(beside(path, suffix)).ok();
        }
        Ok(())
    }

    fn holds(&self, path: &Path) -> bool {
        path.parent() == Some(&self.folder) && path.extension().is_some_and(|end| end == EXTENSION)
    }

    /// Writes under a temporary name first, so that a world appears whole or not at all.
    fn add(&self, mut header: Header, original: Option<&StoredWorld>) -> Result<PathBuf> {
        header.name = self.unused_name(&tidy_name(&header.name)?);
        changing(&self.folder, || {
            fs::create_dir_all(&self.folder)?;
            let draft = tempfile::NamedTempFile::new_in(&self.folder)?.into_temp_path();
            Editor::open(&draft)?.change(|changes| {
                changes.create(&header)?;
                original.map_or(Ok(()), |original| copy_contents(original, changes))
            })?;
            let path = self.unused_path(&header.name);
            draft.persist_noclobber(&path).map_err(|failure| failure.error)?;
            Ok(path)
        })
    }

    fn unused_name(&self, wanted: &str) -> String {
        let entries = self.list();
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while entries.iter().any(|entry| same_name(&entry.name, &name)) {
            number += 1;
            name = format!("{wanted} ({number})");
        }
        name
    }

    /// Always numbered, which also avoids the names that Windows reserves, such as `con`.
    fn unused_path(&self, name: &str) -> PathBuf {
        let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
        let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        stem.truncate(40);
        let stem = if stem.is_empty() { "world".to_owned() } else { stem.to_lowercase() };
        let mut number = 1;
        loop {
            // SQLite would apply a log left by a world that was removed by hand to the new one.
            let path = self.folder.join(format!("{stem}-{number}.{EXTENSION}"));
            let mut suffixes = LOG_SUFFIXES.into_iter().chain([""]);
            if suffixes.all(|suffix| beside(&path, suffix).symlink_metadata().is_err()) {
                return path;
            }
            number += 1;
        }
    }
}

fn copy_contents(original: &StoredWorld, changes: &Changes) -> Result<()> {
    if let SaveFormat::Pyrite { fingerprint } = original.format {
        changes.set_origin(fingerprint)?;
    }
    for (&pos, packed) in &original.chunks.packed {
        changes.set_chunk(pos, &packed.blocks)?;
    }
    for (&pos, column) in original.column_records() {
        changes.set_column(pos, column)?;
    }
    Ok(())
}

fn describe(path: PathBuf) -> WorldEntry {
    let read = reading(&path, |reader| {
        let Header { name, spec, state, .. } =
            format::read_header(reader, format::check_version(reader)?)?;
        let details = WorldDetails {
            mode: state.mode,
            scene: spec.scene,
            seed: spec.seed,
            last_played: format::read_last_played(reader)?,
            thumbnail: format::read_thumbnail(reader)?,
        };
        Ok((name, details))
    });
    match read {
        Ok((name, details)) => WorldEntry { name, path, details: Ok(details) },
        Err(error) => {
            // The outermost context only repeats the path.
            let causes: Vec<_> = error.chain().skip(1).map(ToString::to_string).collect();
            WorldEntry { name: file_stem(&path), path, details: Err(causes.join(": ")) }
        }
    }
}

fn file_stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn same_name(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.trim().to_lowercase()
}

/// The name on one line, without space around it.
fn tidy_name(name: &str) -> Result<String> {
    let name = name.replace(char::is_control, " ").trim().to_owned();
    ensure!(!name.is_empty(), "a world needs a name");
    ensure!(
        name.chars().count() <= MAX_NAME_CHARACTERS,
        "a world's name can have at most {MAX_NAME_CHARACTERS} characters"
    );
    Ok(name)
}
