//! Lists the worlds in a folder, and decides which of them a name or a seed refers to.
//!
//! A search never guesses silently. It fails if two files match, or if a file that might match is
//! locked. It warns if a file that might match is damaged.

use std::cmp::Reverse;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::entry::{WorldDetails, WorldEntry};
use super::names::{is_named_like_a_world, same_name};
use crate::game::generator::GeneratorSpec;

pub struct Listing {
    /// The entries are sorted with the last played first.
    pub entries: Vec<WorldEntry>,
}

impl Listing {
    pub fn read(folder: &Path) -> Result<Self> {
        let files: io::Result<Vec<_>> = fs::read_dir(folder).and_then(Iterator::collect);
        let files = match files {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            files => {
                files.with_context(|| format!("cannot list the worlds in {}", folder.display()))?
            }
        };
        // A link to a missing drive is still listed, and its entry reports the error.
        let is_world = |path: &Path| is_named_like_a_world(path) && !path.is_dir();
        let paths = files.iter().map(fs::DirEntry::path).filter(|path| is_world(path));
        let mut entries: Vec<_> = paths.map(WorldEntry::read).collect();
        entries.sort_by_cached_key(|entry| {
            let played = entry.details.as_ref().ok().map(|details| details.last_played);
            // A copy has the longer file name, so the original comes first if all else is equal.
            (Reverse(played), entry.name.clone(), entry.file_name().len(), entry.path.clone())
        });
        let readable = entries.iter().filter(|entry| entry.details.is_ok());
        let names: Vec<_> = readable.map(|entry| entry.name.clone()).collect();
        let unreadable: Vec<_> =
            entries.iter().filter(|entry| entry.details.is_err()).cloned().collect();
        for entry in entries.iter_mut().filter(|entry| entry.details.is_ok()) {
            let copy = unreadable.iter().find(|other| other.may_be_copy_of(entry));
            entry.unreadable_copy = copy.cloned().map(Box::new);
            entry.has_duplicate_name = names.iter().filter(|name| **name == entry.name).count() > 1;
        }
        Ok(Self { entries })
    }

    pub fn called_exactly(&self, name: &str) -> Result<Option<&WorldEntry>> {
        self.single_match(|entry| entry.name == name)
    }

    /// Finds a world by its name in any case, or by its file's name.
    pub fn called_roughly(&self, name: &str) -> Result<Option<&WorldEntry>> {
        let found =
            self.single_match(|entry| same_name(&entry.name, name) || entry.file_name() == name)?;
        if found.is_none() {
            self.check_absent(name)?;
        }
        Ok(found)
    }

    /// Returns the worlds that were made from `spec` and whose names start with `name`, the last
    /// played first. If `version` is set, they must have that generator version.
    pub fn with_seed(
        &self,
        name: &str,
        spec: &GeneratorSpec,
        version: Option<u32>,
    ) -> Result<Vec<&WorldEntry>> {
        let found = self.matching(|entry, world| {
            entry.name.starts_with(name)
                && world.scene == spec.scene
                && world.seed == spec.seed
                && version.is_none_or(|version| version == world.generator_version)
        })?;
        if found.is_empty() {
            self.check_absent(name)?;
        }
        Ok(found)
    }

    /// Returns the worlds that were imported from the file with this fingerprint, the last played
    /// first.
    pub fn imported_from(&self, fingerprint: u32) -> Result<Vec<&WorldEntry>> {
        self.matching(|_, world| world.origin == Some(fingerprint))
    }

    /// Returns `wanted`, with a number added if that name is taken. Fails if a locked world may
    /// have the name.
    pub fn unused_name(&self, wanted: &str) -> Result<String> {
        for entry in &self.entries {
            if entry.is_locked && entry.may_be_called(wanted) {
                // The check always fails for a locked file, with a message that names the file.
                entry.check()?;
            }
        }
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.entries.iter().any(|entry| same_name(&entry.name, &name)) {
            number += 1;
            name = format!("{wanted} ({number})");
        }
        Ok(name)
    }

    /// Fails if a file that cannot be read may be the world of this name.
    fn check_absent(&self, name: &str) -> Result<()> {
        for entry in &self.entries {
            if entry.details.is_err() && entry.may_be_called(name) {
                // The check always fails for an unreadable file, and says what is wrong with it.
                entry.check()?;
            }
        }
        Ok(())
    }

    /// Returns the readable worlds that are wanted. Fails if another of them has the same name as
    /// the first, since the player could then not tell which one was picked.
    fn matching(
        &self,
        is_wanted: impl Fn(&WorldEntry, &WorldDetails) -> bool,
    ) -> Result<Vec<&WorldEntry>> {
        let is_wanted =
            |entry: &WorldEntry| entry.details.as_ref().is_ok_and(|world| is_wanted(entry, world));
        let found: Vec<_> = self.entries.iter().filter(|entry| is_wanted(entry)).collect();
        if let Some(first) = found.first() {
            self.single_match(|entry| is_wanted(entry) && entry.name == first.name)?;
        }
        Ok(found)
    }

    /// Returns the one wanted entry, and fails if there are several. An unreadable file counts only
    /// if no readable one is wanted.
    fn single_match(&self, is_wanted: impl Fn(&WorldEntry) -> bool) -> Result<Option<&WorldEntry>> {
        let mut found: Vec<_> = self.entries.iter().filter(|entry| is_wanted(entry)).collect();
        if found.iter().any(|entry| entry.details.is_ok()) {
            found.retain(|entry| entry.details.is_ok());
        }
        if found.len() > 1 {
            let files: String =
                found.iter().map(|entry| format!("\n  {}", entry.path.display())).collect();
            bail!(
                "more than one file holds a world called `{}`. Give the path of the one you mean as \
                 the world, or rename one in the game's list. The last played is first:{files}",
                found[0].name
            );
        }
        let Some(&entry) = found.first() else { return Ok(None) };
        // A locked copy is worth waiting for, since the lock will be released. A damaged copy stays
        // damaged, so this entry is used in its place, with a warning.
        if let Some(other) = &entry.unreadable_copy
            && other.is_locked
        {
            other.check()?;
        }
        if let Some(warning) = entry.ambiguity_warning() {
            log::warn!("{warning}");
        }
        Ok(Some(entry))
    }
}
