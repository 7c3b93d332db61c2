//! The worlds in a folder at one moment, and which of them is meant.
//!
//! No answer here is a silent guess. It fails where two files would do, or where one that might is
//! locked, and it warns where one that might is damaged.

use std::cmp::Reverse;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::entry::{WorldDetails, WorldEntry};
use super::names::{is_named_like_a_world, same_name};
use crate::game::generator::GeneratorSpec;

pub struct Listing {
    /// The last played first.
    pub entries: Vec<WorldEntry>,
}

impl Listing {
    pub fn read(folder: &Path) -> Result<Self> {
        let files = match fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            files => {
                files.with_context(|| format!("cannot list the worlds in {}", folder.display()))?
            }
        };
        // A link to a drive that is not there stays, and says so.
        let is_world = |path: &Path| is_named_like_a_world(path) && !path.is_dir();
        let paths = files.iter().map(fs::DirEntry::path).filter(|path| is_world(path));
        let mut entries: Vec<_> = paths.map(WorldEntry::read).collect();
        entries.sort_by_cached_key(|entry| {
            let played = entry.details.as_ref().ok().map(|details| details.last_played);
            // A copy's file name is the longer, so of two that are alike the original comes first.
            (Reverse(played), entry.name.clone(), entry.file_name().len(), entry.path.clone())
        });
        let read = entries.iter().filter(|entry| entry.details.is_ok());
        let names: Vec<_> = read.map(|entry| entry.name.clone()).collect();
        let unread: Vec<_> =
            entries.iter().filter(|entry| entry.details.is_err()).cloned().collect();
        for entry in entries.iter_mut().filter(|entry| entry.details.is_ok()) {
            let relative = unread.iter().find(|other| other.may_be_relative_of(entry));
            entry.unread_relative = relative.cloned().map(Box::new);
            entry.has_namesake = names.iter().filter(|name| **name == entry.name).count() > 1;
        }
        Ok(Self { entries })
    }

    pub fn called_exactly(&self, name: &str) -> Result<Option<&WorldEntry>> {
        self.only(|entry| entry.name == name)
    }

    /// By its name in another case, or by its file's name.
    pub fn called_roughly(&self, name: &str) -> Result<Option<&WorldEntry>> {
        let found = self.only(|entry| same_name(&entry.name, name) || entry.file_name() == name)?;
        if found.is_none() {
            self.check_absent(name)?;
        }
        Ok(found)
    }

    /// Those made from `spec` whose names start with `name`, the last played first.
    pub fn of_seed(
        &self,
        name: &str,
        spec: &GeneratorSpec,
        version: Option<u32>,
    ) -> Result<Vec<&WorldEntry>> {
        let found = self.matching(|entry, world| {
            entry.name.starts_with(name)
                && (world.scene, &world.seed) == (spec.scene, &spec.seed)
                && version.is_none_or(|version| version == world.version)
        })?;
        if found.is_empty() {
            self.check_absent(name)?;
        }
        Ok(found)
    }

    /// Those imported from the Pyrite save of this fingerprint, the last played first.
    pub fn of_origin(&self, fingerprint: u32) -> Result<Vec<&WorldEntry>> {
        self.matching(|_, world| world.origin == Some(fingerprint))
    }

    /// `wanted`, with a number if that is taken. Fails if a locked world has it.
    pub fn unused_name(&self, wanted: &str) -> Result<String> {
        let holder =
            self.entries.iter().find(|entry| entry.is_locked && entry.may_be_called(wanted));
        holder.map_or(Ok(()), WorldEntry::check)?;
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
        let mut unread = self.entries.iter().filter(|entry| entry.details.is_err());
        unread.find(|entry| entry.may_be_called(name)).map_or(Ok(()), WorldEntry::check)
    }

    /// Fails if the first has a namesake among them, since then nothing tells the player which it is.
    fn matching(
        &self,
        is_wanted: impl Fn(&WorldEntry, &WorldDetails) -> bool,
    ) -> Result<Vec<&WorldEntry>> {
        let is_wanted =
            |entry: &WorldEntry| entry.details.as_ref().is_ok_and(|world| is_wanted(entry, world));
        let found: Vec<_> = self.entries.iter().filter(|entry| is_wanted(entry)).collect();
        if let Some(first) = found.first() {
            self.only(|entry| is_wanted(entry) && entry.name == first.name)?;
        }
        Ok(found)
    }

    fn only(&self, is_wanted: impl Fn(&WorldEntry) -> bool) -> Result<Option<&WorldEntry>> {
        let mut found: Vec<_> = self.entries.iter().filter(|entry| is_wanted(entry)).collect();
        if found.iter().any(|entry| entry.details.is_ok()) {
            found.retain(|entry| entry.details.is_ok());
        }
        if let [first, _, ..] = found[..] {
            let files: String =
                found.iter().map(|entry| format!("\n  {}", entry.path.display())).collect();
            bail!(
                "more than one file holds a world called `{}`. Give the path of the one you mean as \
                 the world, or rename one in the game's list. The last played is first:{files}",
                first.name
            );
        }
        let Some(&entry) = found.first() else { return Ok(None) };
        // A lock passes, so it is worth waiting for. Damage does not, and a backup is then welcome.
        if let Some(other) = entry.unread_relative.as_ref().filter(|other| other.is_locked) {
            other.check()?;
        }
        if let Some(doubt) = entry.doubt() {
            log::warn!("{doubt}");
        }
        Ok(Some(entry))
    }
}
