//! A summary of one file in the folder of worlds.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Result, bail};

use super::contents::Header;
use super::database::{Locked, Reader, reword_error};
use super::format;
use super::names::{file_stem, is_named_as_copy, is_path_for, same_name};
use crate::game::generator::Scene;
use crate::game::record::GameMode;

/// This wait is long enough for another copy of the game to finish saving, and short enough not to
/// hold up a menu.
const LISTING_WAIT: Duration = Duration::from_millis(300);

#[derive(Clone, Debug)]
pub struct WorldEntry {
    /// The world's name, or the file's name if the world's cannot be read.
    pub name: String,
    pub path: PathBuf,
    /// The world's details, or a message that says what is wrong with the file.
    pub details: Result<WorldDetails, String>,
    /// This flag is set while another program is using the file. The name and details may be known
    /// even so.
    pub is_locked: bool,
    /// This flag is set if another file holds a world of the same name, as a backup or a sync
    /// conflict does.
    pub has_duplicate_name: bool,
    /// An unreadable file that may hold the same world, in which case this entry may be only a
    /// backup.
    pub(super) unreadable_copy: Option<Box<WorldEntry>>,
}

#[derive(Clone, Debug)]
pub struct WorldDetails {
    pub mode: GameMode,
    pub scene: Scene,
    pub seed: String,
    /// This flag marks an imported model, for which the scene and the seed mean nothing.
    pub is_model: bool,
    pub last_played: SystemTime,
    /// The bytes of a PNG picture.
    pub thumbnail: Option<Vec<u8>>,
    pub(super) generator_version: u32,
    /// The fingerprint of the foreign file that the world was imported from.
    pub(super) origin: Option<u32>,
}

impl WorldEntry {
    pub(super) fn read(path: PathBuf) -> Self {
        let mut read = Reader::open(&path, LISTING_WAIT)
            .and_then(|reader| Self::of_readable(&path, &reader))
            .map_err(reword_error);
        let is_locked = read.as_ref().is_err_and(anyhow::Error::is::<Locked>);
        // A copy of a locked file can usually still be read.
        if is_locked
            && let Ok(reader) = Reader::of_copy(&path)
            && let Ok(entry) = Self::of_readable(&path, &reader)
        {
            read = Ok(entry);
        }
        let entry = read
            .unwrap_or_else(|error| Self::new(file_stem(&path), &path, Err(format!("{error:#}"))));
        Self { is_locked, ..entry }
    }

    fn of_readable(path: &Path, reader: &Reader) -> Result<Self> {
        let version = format::check_version(reader)?;
        let Header { name, spec, state, .. } = format::read_header(reader, version)?;
        let details = WorldDetails {
            mode: state.mode,
            scene: spec.scene,
            is_model: spec.model.is_some(),
            generator_version: spec.version,
            seed: spec.seed,
            last_played: format::read_last_played(reader)?,
            thumbnail: format::read_thumbnail(reader)?,
            origin: format::read_origin(reader).ok(),
        };
        Ok(Self::new(name, path, Ok(details)))
    }

    fn new(name: String, path: &Path, details: Result<WorldDetails, String>) -> Self {
        let path = path.to_owned();
        Self {
            name,
            path,
            details,
            is_locked: false,
            has_duplicate_name: false,
            unreadable_copy: None,
        }
    }

    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Returns the world's details, or the reason why it cannot be played at present.
    pub fn status(&self) -> Result<&WorldDetails, String> {
        if self.is_locked {
            return Err(Locked.to_string());
        }
        self.details.as_ref().map_err(String::clone)
    }

    /// Fails with a message that names the file, unless the world can be played.
    pub fn check(&self) -> Result<()> {
        match self.status() {
            Ok(_) => Ok(()),
            Err(cause) => bail!("cannot read {}: {cause}", self.path.display()),
        }
    }

    /// Returns a warning for a player who picks this world, if an unreadable file may be the one
    /// that they mean.
    pub fn ambiguity_warning(&self) -> Option<String> {
        let unreadable = self.unreadable_copy.as_ref()?;
        let cause = unreadable.status().err()?;
        let own = self.file_name();
        let other = unreadable.file_name();
        Some(format!("Using {own}. {other} may be the same world, but cannot be read: {cause}"))
    }

    /// Returns whether this file, which cannot be read, looks like another copy of `world`.
    pub(super) fn may_be_copy_of(&self, world: &Self) -> bool {
        same_name(&self.name, &world.name)
            || is_path_for(&self.path, &world.name)
            || is_named_as_copy(&self.path, &world.path)
            || is_named_as_copy(&world.path, &self.path)
    }

    /// Returns whether the file is locked and nothing in it can be read. Such a file could hold any
    /// world, since renaming a world does not rename its file.
    pub fn is_unidentified(&self) -> bool {
        self.is_locked && self.details.is_err()
    }

    /// Returns whether the world is called `name`, or is unreadable and might be.
    pub(super) fn may_be_called(&self, name: &str) -> bool {
        same_name(&self.name, name)
            || self.is_unidentified()
            || (self.details.is_err() && is_path_for(&self.path, name))
    }
}
