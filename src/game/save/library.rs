//! The folder that holds a player's worlds.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::database::{LOG_SUFFIXES, beside, sync_folder_of};
use super::entry::WorldEntry;
use super::format::{Changes, Editor};
use super::header::Header;
use super::listing::Listing;
use super::lock::{FolderLock, LOCK_SUFFIX, Lock};
use super::names::{file_stem, is_named_like_a_world, same_name, tidy_name, unused_path};
use super::open::{changing, lock_for_change};
use super::stored::SaveFormat;
use super::{StoredWorld, is_foreign};
use crate::assets::text;
use crate::content::Blocks;
use crate::game::generator::GeneratorSpec;
use crate::game::record::{GameMode, SavedState};

/// Starts the name of a world's file until it is whole.
const DRAFT_PREFIX: &str = ".marcasite-draft-";

pub struct WorldLibrary {
    folder: PathBuf,
}

/// The folder as it is while no other copy of the game can add to it.
struct LockedFolder {
    lock: FolderLock,
    listing: Listing,
}

/// A world that was to be made unless it was there.
pub struct FoundOrMade {
    pub path: PathBuf,
    /// How many would have done, of which this is the last played. 0 if it is new.
    pub candidates: usize,
}

impl WorldLibrary {
    /// The folder is made when the first world is.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Every world, the last played first.
    pub fn list(&self) -> Result<Vec<WorldEntry>> {
        Ok(Listing::read(&self.folder)?.entries)
    }

    /// The world of that name, or else the file at that path, or else the world of that name in
    /// another case, or of that file name.
    pub fn find(&self, name_or_path: impl AsRef<Path>) -> Result<PathBuf> {
        let path = name_or_path.as_ref();
        let name = path.to_string_lossy();
        let is_file = path.exists() && !path.is_dir();
        let listing = match Listing::read(&self.folder) {
            Err(_) if is_file => return Ok(path.to_owned()),
            listing => listing?,
        };
        let exact = listing.called_exactly(&name)?;
        if exact.is_none() && is_file {
            return Ok(path.to_owned());
        }
        if let Some(entry) = exact.map_or_else(|| listing.called_roughly(&name), |_| Ok(exact))? {
            return Ok(entry.path.clone());
        }
        let names = listing.entries.iter().map(|entry| entry.name.as_str());
        let advice = match text::nearest(&name, names) {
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
        start: impl Into<SavedState>,
        blocks: &Blocks,
    ) -> Result<PathBuf> {
        let header = new_header(name, spec, start.into(), blocks)?;
        self.add(&self.lock()?, header, None)
    }

    /// The world made from `spec` whose name starts with `name`, or else a new, creative one.
    /// Any version of the generator will do, unless one is `required`.
    pub fn of_seed(
        &self,
        name: &str,
        spec: &GeneratorSpec,
        required: Option<u32>,
        blocks: &Blocks,
    ) -> Result<FoundOrMade> {
        let header = new_header(name, spec, GameMode::Creative.into(), blocks)?;
        self.add_unless(header, None, |listing| listing.of_seed(name.trim(), spec, required))
    }

    /// Copies a Pyrite save or a model into a new world, which keeps its name unless given another.
    pub fn import(&self, path: &Path, name: Option<&str>, blocks: &Blocks) -> Result<PathBuf> {
        let (header, original) = read_for_import(path, name, blocks)?;
        self.add(&self.lock()?, header, Some(&original))
    }

    /// The world that was imported from this file as it is now, or else a new copy.
    pub fn copy_of(&self, path: &Path, blocks: &Blocks) -> Result<FoundOrMade> {
        let (header, original) = read_for_import(path, None, blocks)?;
        self.add_unless(header, Some(&original), |listing| match original.format {
            SaveFormat::Foreign { fingerprint } => listing.of_origin(fingerprint),
            SaveFormat::Ours { .. } => Ok(Vec::new()),
        })
    }

    /// The name of the world in a file, wherever that is.
    pub fn name_of(path: &Path) -> String {
        WorldEntry::read(path.to_owned()).name
    }

    pub fn rename(&self, path: &Path, name: &str) -> Result<()> {
        let name = tidy_name(name)?;
        for other in self.list()?.iter().filter(|entry| entry.path != path) {
            ensure!(!same_name(&other.name, &name), "another world is already called `{name}`");
            if other.is_unidentified() {
                other.check()?;
            }
        }
        let _lock = lock_for_change(path)?;
        changing(path, || Editor::open(path)?.change(|changes| changes.set_name(&name)))
    }

    /// Removes one of the library's files, damaged or not, unless it is being played. A backup
    /// from a migration stays.
    pub fn delete(&self, path: &Path) -> Result<()> {
        changing(path, || {
            let is_ours = path.parent() == Some(&self.folder) && is_named_like_a_world(path);
            ensure!(is_ours, "it is not in {}", self.folder.display());
            let _lock = Lock::take(path)?;
            Ok(fs::remove_file(path)?)
        })?;
        for suffix in LOG_SUFFIXES.into_iter().chain([LOCK_SUFFIX]) {
            fs::remove_file(beside(path, suffix)).ok();
        }
        Ok(())
    }

    /// Adds a world, unless `existing` finds any that will do.
    fn add_unless(
        &self,
        header: Header,
        original: Option<&StoredWorld>,
        existing: impl Fn(&Listing) -> Result<Vec<&WorldEntry>>,
    ) -> Result<FoundOrMade> {
        let look = |listing: &Listing| -> Result<_> {
            let found = existing(listing)?;
            Ok(found
                .first()
                .map(|last| FoundOrMade { path: last.path.clone(), candidates: found.len() }))
        };
        if let Some(found) = look(&Listing::read(&self.folder)?)? {
            return Ok(found);
        }
        let folder = self.lock()?;
        // Whoever had the lock may have made it.
        if let Some(found) = look(&folder.listing)? {
            return Ok(found);
        }
        Ok(FoundOrMade { path: self.add(&folder, header, original)?, candidates: 0 })
    }

    fn lock(&self) -> Result<LockedFolder> {
        let lock = changing(&self.folder, || {
            fs::create_dir_all(&self.folder)?;
            FolderLock::take(&self.folder)
        })?;
        Ok(LockedFolder { lock, listing: Listing::read(&self.folder)? })
    }

    fn add(
        &self,
        folder: &LockedFolder,
        mut header: Header,
        original: Option<&StoredWorld>,
    ) -> Result<PathBuf> {
        header.name = folder.listing.unused_name(&header.name)?;
        if folder.lock.is_held() {
            self.remove_drafts();
        }
        changing(&self.folder, || self.write_new(&header, original))
    }

    /// Writes under a temporary name first, so that a world appears whole or not at all.
    fn write_new(&self, header: &Header, original: Option<&StoredWorld>) -> Result<PathBuf> {
        let draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).tempfile_in(&self.folder)?;
        let draft = draft.into_temp_path();
        Editor::open(&draft)?.change(|changes| {
            changes.create(header)?;
            original.map_or(Ok(()), |original| copy_contents(original, changes))
        })?;
        let path = unused_path(&self.folder, &header.name);
        draft.persist_noclobber(&path).map_err(|failure| failure.error)?;
        sync_folder_of(&path)?;
        Ok(path)
    }

    /// Those that a killed game left.
    fn remove_drafts(&self) {
        for file in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if file.file_name().to_string_lossy().starts_with(DRAFT_PREFIX) {
                fs::remove_file(file.path()).ok();
            }
        }
    }
}

fn new_header(
    name: &str,
    spec: &GeneratorSpec,
    state: SavedState,
    blocks: &Blocks,
) -> Result<Header> {
    Ok(Header { name: tidy_name(name)?, spec: spec.clone(), ids: blocks.id_tables(), state })
}

fn read_for_import(
    path: &Path,
    name: Option<&str>,
    blocks: &Blocks,
) -> Result<(Header, StoredWorld)> {
    ensure!(
        is_foreign(path)?,
        "cannot import {}: it is not a Pyrite save or a .vox file",
        path.display()
    );
    let world = StoredWorld::open(path, blocks)?;
    let own_name = || tidy_name(&world.header.name).or_else(|_| tidy_name(&file_stem(path)));
    let name = name.map_or_else(own_name, tidy_name)?;
    Ok((Header { name, ids: world.blocks().id_tables(), ..world.header.clone() }, world))
}

fn copy_contents(original: &StoredWorld, changes: &Changes) -> Result<()> {
    for damage in original.chunks.damage() {
        log::warn!("{}: {damage:#}; it is copied as it is", original.path.display());
    }
    if let SaveFormat::Foreign { fingerprint } = original.format {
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
