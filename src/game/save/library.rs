//! The folder that holds a player's worlds.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::contents::{Header, SaveFormat};
use super::database::{LOG_SUFFIXES, sync_folder_of, with_suffix};
use super::entry::WorldEntry;
use super::format::{Changes, Editor};
use super::listing::Listing;
use super::lock::{FolderLock, LOCK_SUFFIX, Lock};
use super::names::{file_stem, is_named_like_a_world, same_name, tidy_name, unused_path};
use super::open::{lock_for_change, with_write_context};
use super::{StoredWorld, is_foreign};
use crate::assets::text;
use crate::content::Blocks;
use crate::game::generator::GeneratorSpec;
use crate::game::record::{GameMode, SavedState};

/// A new world's file name has this prefix until the file is complete.
const DRAFT_PREFIX: &str = ".marcasite-draft-";

pub struct WorldLibrary {
    folder: PathBuf,
}

/// The folder's contents, together with the lock that keeps other copies of the game from adding to
/// it.
struct LockedFolder {
    lock: FolderLock,
    listing: Listing,
}

/// A world that was either found in the library, or made because it was not there.
pub struct FoundOrMade {
    pub path: PathBuf,
    /// The number of existing worlds that matched, of which `path` is the last played. It is 0 if
    /// the world is new.
    pub candidates: usize,
}

impl WorldLibrary {
    /// Makes a library. Its folder is not created until the first world is.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Lists every world, the last played first.
    pub fn list(&self) -> Result<Vec<WorldEntry>> {
        Ok(Listing::read(&self.folder)?.entries)
    }

    /// Finds a world's file. It tries the world with exactly that name, then the file at that path,
    /// and then the world with that name in another case or with that file name.
    pub fn find(&self, name_or_path: impl AsRef<Path>) -> Result<PathBuf> {
        let path = name_or_path.as_ref();
        let name = path.to_string_lossy();
        let is_file = path.exists() && !path.is_dir();
        let listing = match Listing::read(&self.folder) {
            // A path to a file works even if the library's folder cannot be listed.
            Err(_) if is_file => return Ok(path.to_owned()),
            listing => listing?,
        };
        if let Some(entry) = listing.called_exactly(&name)? {
            return Ok(entry.path.clone());
        }
        if is_file {
            return Ok(path.to_owned());
        }
        if let Some(entry) = listing.called_roughly(&name)? {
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

    /// Finds a world that was made from `spec` and whose name starts with `name`, or else makes a
    /// new creative one. A world of any generator version matches, unless `required_version` is
    /// set.
    pub fn find_or_create(
        &self,
        name: &str,
        spec: &GeneratorSpec,
        required_version: Option<u32>,
        blocks: &Blocks,
    ) -> Result<FoundOrMade> {
        let header = new_header(name, spec, GameMode::Creative.into(), blocks)?;
        self.find_or_add(header, None, |listing| {
            listing.with_seed(name.trim(), spec, required_version)
        })
    }

    /// Copies a Pyrite save or a model into a new world, which keeps its name unless given another.
    pub fn import(&self, path: &Path, name: Option<&str>, blocks: &Blocks) -> Result<PathBuf> {
        let Import { header, original } = read_for_import(path, name, blocks)?;
        self.add(&self.lock()?, header, Some(&original))
    }

    /// Finds the world that was imported from this file with its present contents, or else imports
    /// the file.
    pub fn find_or_import(&self, path: &Path, blocks: &Blocks) -> Result<FoundOrMade> {
        let Import { header, original } = read_for_import(path, None, blocks)?;
        self.find_or_add(header, Some(&original), |listing| match original.format {
            SaveFormat::Foreign { fingerprint } => listing.imported_from(fingerprint),
            SaveFormat::Native { .. } => Ok(Vec::new()),
        })
    }

    /// Returns the name of the world in a file, which need not be in the library.
    pub fn name_of(path: &Path) -> String {
        WorldEntry::read(path.to_owned()).name
    }

    pub fn rename(&self, path: &Path, name: &str) -> Result<()> {
        let name = tidy_name(name)?;
        for other in self.list()?.iter().filter(|entry| entry.path != path) {
            ensure!(!same_name(&other.name, &name), "another world is already called `{name}`");
            // A file that is locked and unreadable may have the name too, so its error is returned.
            if other.is_unidentified() {
                other.check()?;
            }
        }
        let _lock = lock_for_change(path)?;
        with_write_context(path, || Editor::open(path)?.change(|changes| changes.set_name(&name)))
    }

    /// Removes one of the library's files, damaged or not, unless it is being played. A backup
    /// from a migration stays.
    pub fn delete(&self, path: &Path) -> Result<()> {
        with_write_context(path, || {
            let is_in_library = path.parent() == Some(&self.folder) && is_named_like_a_world(path);
            ensure!(is_in_library, "it is not in {}", self.folder.display());
            let _lock = Lock::take(path)?;
            Ok(fs::remove_file(path)?)
        })?;
        for suffix in LOG_SUFFIXES.into_iter().chain([LOCK_SUFFIX]) {
            fs::remove_file(with_suffix(path, suffix)).ok();
        }
        Ok(())
    }

    /// Returns the first of the worlds that `find_matches` gives, or adds a world if it gives none.
    fn find_or_add(
        &self,
        header: Header,
        original: Option<&StoredWorld>,
        find_matches: impl Fn(&Listing) -> Result<Vec<&WorldEntry>>,
    ) -> Result<FoundOrMade> {
        let search = |listing: &Listing| -> Result<Option<FoundOrMade>> {
            let matches = find_matches(listing)?;
            let Some(last_played) = matches.first() else { return Ok(None) };
            Ok(Some(FoundOrMade { path: last_played.path.clone(), candidates: matches.len() }))
        };
        if let Some(found) = search(&Listing::read(&self.folder)?)? {
            return Ok(found);
        }
        let folder = self.lock()?;
        // Another copy of the game may have made the world while this one waited for the lock.
        if let Some(found) = search(&folder.listing)? {
            return Ok(found);
        }
        Ok(FoundOrMade { path: self.add(&folder, header, original)?, candidates: 0 })
    }

    fn lock(&self) -> Result<LockedFolder> {
        let lock = with_write_context(&self.folder, || {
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
        // Without the lock, a draft might be one that another copy of the game is still writing.
        if folder.lock.is_held() {
            self.remove_drafts();
        }
        with_write_context(&self.folder, || self.write_new(&header, original))
    }

    /// Writes under a temporary name first, so that a world appears whole or not at all.
    fn write_new(&self, header: &Header, original: Option<&StoredWorld>) -> Result<PathBuf> {
        let draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).tempfile_in(&self.folder)?;
        let draft = draft.into_temp_path();
        Editor::open(&draft)?.change(|changes| {
            changes.create(header)?;
            if let Some(original) = original {
                copy_contents(original, changes)?;
            }
            Ok(())
        })?;
        let path = unused_path(&self.folder, &header.name);
        draft.persist_noclobber(&path).map_err(|failure| failure.error)?;
        sync_folder_of(&path)?;
        Ok(path)
    }

    /// Removes the unfinished worlds that a killed game left behind.
    fn remove_drafts(&self) {
        let Ok(files) = fs::read_dir(&self.folder) else { return };
        for file in files.filter_map(Result::ok) {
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

/// A foreign file that is about to be copied into a new world.
struct Import {
    /// The header of the new world.
    header: Header,
    original: StoredWorld,
}

fn read_for_import(path: &Path, name: Option<&str>, blocks: &Blocks) -> Result<Import> {
    ensure!(
        is_foreign(path)?,
        "cannot import {}: it is not a Pyrite save or a .vox file",
        path.display()
    );
    let original = StoredWorld::open(path, blocks)?;
    let name = match name {
        Some(name) => tidy_name(name)?,
        None => tidy_name(&original.header.name).or_else(|_| tidy_name(&file_stem(path)))?,
    };
    let header = Header { name, ids: original.blocks().id_tables(), ..original.header.clone() };
    Ok(Import { header, original })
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
