//! What can be told of one file in the folder of worlds.

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use anyhow::{Result, bail};

use super::database::{Locked, Reader, explain};
use super::format;
use super::header::Header;
use super::names::{file_stem, is_named_as_copy, is_path_for, same_name};
use crate::game::generator::Scene;
use crate::game::record::GameMode;

/// Long enough for another copy of the game to end a save, and short enough for a menu to open.
const LISTING_WAIT: Duration = Duration::from_millis(300);

#[derive(Clone, Debug)]
pub struct WorldEntry {
    /// The file's name stands in when the world's cannot be read.
    pub name: String,
    pub path: PathBuf,
    /// Or what is wrong with the file.
    pub details: Result<WorldDetails, String>,
    /// Another program is using the file. Its name and details may be known even so.
    pub is_locked: bool,
    /// Another file holds a world of this name, as a backup or a sync conflict does.
    pub has_namesake: bool,
    /// A file that cannot be read, and of which this may be only a backup.
    pub(super) unread_relative: Option<Box<WorldEntry>>,
}

#[derive(Clone, Debug)]
pub struct WorldDetails {
    pub mode: GameMode,
    pub scene: Scene,
    pub seed: String,
    /// Whether it is an imported model, to which the scene and the seed mean nothing.
    pub is_model: bool,
    pub last_played: SystemTime,
    /// A PNG.
    pub thumbnail: Option<Vec<u8>>,
    /// The generator's.
    pub(super) version: u32,
    /// The fingerprint of the file that it is a copy of.
    pub(super) origin: Option<u32>,
}

impl WorldEntry {
    pub(super) fn read(path: PathBuf) -> Self {
        let mut read = Reader::open(&path, LISTING_WAIT).and_then(describe).map_err(explain);
        let is_locked = read.as_ref().is_err_and(anyhow::Error::is::<Locked>);
        if is_locked {
            read = Reader::of_copy(&path).and_then(describe).or(read);
        }
        let (name, details) = match read {
            Ok((name, details)) => (name, Ok(details)),
            Err(error) => (file_stem(&path), Err(format!("{error:#}"))),
        };
        Self { name, path, details, is_locked, has_namesake: false, unread_relative: None }
    }

    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Its details, or why it cannot be played at present.
    pub fn status(&self) -> Result<&WorldDetails, String> {
        if self.is_locked {
            return Err(Locked.to_string());
        }
        self.details.as_ref().map_err(String::clone)
    }

    /// Fails, naming the file, unless it can be played.
    pub fn check(&self) -> Result<()> {
        match self.status() {
            Ok(_) => Ok(()),
            Err(cause) => bail!("cannot read {}: {cause}", self.path.display()),
        }
    }

    /// What to tell whoever picks it, if it may not be the world that they mean.
    pub fn doubt(&self) -> Option<String> {
        let other = self.unread_relative.as_ref()?;
        let own = self.file_name();
        let cause = other.status().err()?;
        let other = other.file_name();
        Some(format!("Using {own}. {other} may be the same world, but cannot be read: {cause}"))
    }

    /// Whether this file, which cannot be read, looks like another copy of `world`.
    pub(super) fn may_be_relative_of(&self, world: &Self) -> bool {
        same_name(&self.name, &world.name)
            || is_path_for(&self.path, &world.name)
            || is_named_as_copy(&self.path, &world.path)
            || is_named_as_copy(&world.path, &self.path)
    }

    /// Locked so that nothing of it can be read. It could be any world, since a renamed one keeps
    /// its file.
    pub fn is_unidentified(&self) -> bool {
        self.is_locked && self.details.is_err()
    }

    /// Whether it is called `name`, or, if it cannot be read, may be.
    pub(super) fn may_be_called(&self, name: &str) -> bool {
        same_name(&self.name, name)
            || self.is_unidentified()
            || self.details.is_err() && is_path_for(&self.path, name)
    }
}

fn describe(reader: Reader) -> Result<(String, WorldDetails)> {
    let Header { name, spec, state, .. } =
        format::read_header(&reader, format::check_version(&reader)?)?;
    let details = WorldDetails {
        mode: state.mode,
        scene: spec.scene,
        is_model: spec.model.is_some(),
        version: spec.version,
        seed: spec.seed,
        last_played: format::read_last_played(&reader)?,
        thumbnail: format::read_thumbnail(&reader)?,
        origin: format::read_origin(&reader).ok(),
    };
    Ok((name, details))
}
