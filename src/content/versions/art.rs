//! Turns versions into the plain rules that texture and model loading follow.
//!
//! When an entry names art that is newer than the entry itself, it may mean a user's file which had
//! that name first. So the file wins, and the built-in art serves only if there is no such file.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::history::{FIRST_VERSION, History, Version};
use crate::assets::{ArtRules, FileLookup, TileRule};
use crate::content::definition::Definition;
use crate::voxels::block::{Appearance, AppearanceId};
use crate::voxels::math::Face;

/// Works out the rules for each of `entries`, whose appearances must have their ids in a world.
pub(in crate::content) fn art_rules(
    history: &History,
    entries: &[Definition],
) -> FxHashMap<AppearanceId, ArtRules> {
    let mut fixed_built_ins = Vec::new();
    for entry in entries {
        if entry.is_built_in && !entry.is_floating {
            fixed_built_ins.push(&entry.appearance);
        }
    }
    // An entry's reserved tiles are all those added after the first version, up to the entry's own.
    let mut reserved_tiles_by_version = BTreeMap::new();
    for version in FIRST_VERSION..=history.newest {
        let reserved = (FIRST_VERSION + 1..=version).flat_map(|added| tiles_added(history, added));
        reserved_tiles_by_version.insert(version, Arc::new(reserved.collect()));
    }

    let mut all_rules = FxHashMap::default();
    for entry in entries {
        let version = history.version_of(entry);
        let tile_rule = |face: Face| TileRule {
            file_lookup: file_lookup(history, entry, face),
            sheet_id: sheet_id(entry, face, &fixed_built_ins),
        };
        let model = entry.appearance.model.as_deref();
        let rules = ArtRules {
            is_built_in: entry.is_built_in,
            tiles: Face::ALL.map(tile_rule),
            prefers_model_file: model.is_some_and(|name| is_newer(&history.models, name, version)),
            reserved_tiles: Arc::clone(&reserved_tiles_by_version[&version]),
            layer_tier: version - FIRST_VERSION,
        };
        all_rules.insert(entry.appearance.id, rules);
    }
    all_rules
}

/// Returns a set of tiles for each version after the first. A texture pack that was made before a
/// version is not told that it lacks that version's tiles.
pub(in crate::content) fn optional_tile_sets(history: &History) -> Vec<BTreeSet<String>> {
    (FIRST_VERSION + 1..=history.newest).map(|version| tiles_added(history, version)).collect()
}

fn tiles_added(history: &History, version: Version) -> BTreeSet<String> {
    let added = history.tiles.iter().filter(|(_, added_in)| **added_in == version);
    added.map(|(name, _)| name.clone()).collect()
}

/// Returns true if `name` is built-in art that was added after `version`.
fn is_newer(art: &BTreeMap<String, Version>, name: &str, version: Version) -> bool {
    art.get(name).is_some_and(|&added_in| added_in > version)
}

fn file_lookup(history: &History, entry: &Definition, face: Face) -> FileLookup {
    let tile = &entry.appearance.tiles[face as usize];
    // The tile of a built-in item has the item's short name, as its model does. If the item has
    // given that name up to a user's entry, an image of that name belongs to that entry.
    let is_named_after_model = entry.appearance.model.as_ref() == Some(tile);
    if entry.is_floating && is_named_after_model && tile != entry.name() {
        FileLookup::Never
    } else if is_newer(&history.tiles, tile, history.version_of(entry)) {
        FileLookup::BeforeBuiltIn
    } else {
        FileLookup::AfterBuiltIn
    }
}

/// Returns the id whose tile `face` takes from a texture pack that is a strip or an atlas, in which
/// tiles are placed by id. The maker of such a pack cannot know a floating entry's id, so that
/// entry borrows from a fixed one that has the same tile.
fn sheet_id(
    entry: &Definition,
    face: Face,
    fixed_built_ins: &[&Appearance],
) -> Option<AppearanceId> {
    if !entry.is_floating {
        return Some(entry.appearance.id);
    }
    let tiles = &entry.appearance.tiles;
    let face = face as usize;
    let lenders = fixed_built_ins.iter().filter(|fixed| fixed.tiles[face] == tiles[face]);
    // A block with all the same tiles is preferred, so a plank slab borrows from planks and not
    // from some other block that has a floor of planks.
    let best = lenders.min_by_key(|fixed| (fixed.tiles != *tiles, fixed.id));
    best.map(|fixed| fixed.id)
}
