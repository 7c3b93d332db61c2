//! The version that added each built-in entry, tile and model.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::assets::is_built_in_tile;
use crate::content::definition::Definition;
use crate::content::long_name::short_name;
use crate::content::numbering::assign_floating_ids;
use crate::content::source::Source;

/// A version of the built-in content.
pub(super) type Version = u8;

/// The version whose entries have fixed ids. A blocks file that states no version has this one.
pub(super) const FIRST_VERSION: Version = 1;

/// The format of `assets/versions.toml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct HistoryFile {
    versions: Vec<VersionEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct VersionEntry {
    number: Version,
    adds: Vec<String>,
}

/// The record of what each version added.
#[derive(Debug)]
pub(in crate::content) struct History {
    pub(super) newest: Version,
    /// The version of each floating entry, by the entry's short name.
    entries: BTreeMap<String, Version>,
    /// The version of each built-in tile, which is that of the oldest built-in entry that uses it.
    pub(super) tiles: BTreeMap<String, Version>,
    /// The version of each built-in model, which is that of the oldest built-in entry that uses it.
    pub(super) models: BTreeMap<String, Version>,
}

impl History {
    /// Reads `versions.toml`. Tiles and models have no versions until [`Self::mark_built_in`] runs.
    pub fn parse(source: Source) -> Result<Self> {
        let file: HistoryFile = source.parse()?;
        let mut newest = FIRST_VERSION;
        let mut entries = BTreeMap::new();
        for VersionEntry { number, adds } in file.versions {
            ensure!(number == newest + 1, "version {number} cannot follow version {newest}");
            newest = number;
            for name in adds {
                ensure!(!entries.contains_key(&name), "versions.toml lists `{name}` twice");
                entries.insert(name, number);
            }
        }
        Ok(Self { newest, entries, tiles: BTreeMap::new(), models: BTreeMap::new() })
    }

    /// Marks `entries` as the built-in ones, and records the versions of their art. The entries are
    /// sorted by version, so that adding a version never changes the ids of the older entries.
    pub fn mark_built_in(&mut self, entries: &mut [Definition]) -> Result<()> {
        for name in self.entries.keys() {
            let is_defined = entries.iter().any(|entry| entry.name() == name);
            ensure!(is_defined, "versions.toml lists `{name}`, which no built-in file defines");
        }
        for entry in entries.iter_mut() {
            entry.is_built_in = true;
            entry.is_floating = self.entries.contains_key(entry.name());
            ensure!(
                entry.is_floating != entry.asks_for_id,
                "the built-in `{}` needs either a fixed `id` or a place in versions.toml",
                entry.name()
            );
        }
        entries.sort_by_key(|entry| self.version_of(entry));
        assign_floating_ids(entries);

        // The oldest entries come first, so the first version that is recorded for a name stays.
        for entry in entries.iter() {
            let version = self.version_of(entry);
            for tile in entry.appearance.tiles.iter().filter(|tile| is_built_in_tile(tile)) {
                self.tiles.entry(tile.clone()).or_insert(version);
            }
            if let Some(model) = &entry.appearance.model {
                self.models.entry(model.clone()).or_insert(version);
            }
        }
        Ok(())
    }

    /// Returns the version that added `entry`. A user's entry and a world's placeholder count as
    /// the first version, since they never give up their names or ids to another entry.
    pub(super) fn version_of(&self, entry: &Definition) -> Version {
        if entry.is_floating { self.entries[short_name(entry.name())] } else { FIRST_VERSION }
    }
}
