//! The facts about a world's blocks that texture and model loading need.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::voxels::block::{Appearance, AppearanceId, BlockRegistry};

/// The appearances whose tiles and models are to be loaded, and the rules for finding those.
#[derive(Clone, Debug)]
pub struct BlockArt {
    pub registry: Arc<BlockRegistry>,
    /// The built-in blocks, as they are before a user's blocks file changes them.
    pub built_in: Arc<BlockRegistry>,
    /// The user's blocks file. Its images and models are looked for beside it.
    pub user_file: Option<PathBuf>,
    /// This map has an entry for every appearance in `registry`.
    pub rules: FxHashMap<AppearanceId, ArtRules>,
    /// Sets of built-in tiles that a texture pack may leave out without a warning. A pack that has
    /// any tile of a set is warned about the rest of that set.
    pub optional_tile_sets: Vec<BTreeSet<String>>,
}

/// The rules for finding the tiles and the model of one block or item.
#[derive(Clone, Debug)]
pub struct ArtRules {
    /// This flag is set for a built-in entry, even if the user's file has changed it.
    pub is_built_in: bool,
    /// The rule for each face, indexed by `Face`.
    pub tiles: [TileRule; 6],
    /// If this flag is set, a model beside the blocks file wins over a built-in one of its name.
    pub prefers_model_file: bool,
    /// A pack's image with one of these names replaces that built-in tile and nothing else. For
    /// example, `furnace_side` is not used for the furnace's front, although that is a side too.
    pub reserved_tiles: Arc<BTreeSet<String>>,
    /// The entry's priority when texture layers run short. Entries of tier 0 must all fit. Each
    /// higher tier gets the layers that the lower tiers leave, and otherwise shows placeholders.
    pub layer_tier: u8,
}

/// The rule for finding the tile of one face.
#[derive(Clone, Copy, Debug)]
pub struct TileRule {
    pub file_lookup: FileLookup,
    /// The id under which a strip or an atlas holds the tile, if it can hold the tile at all. Both
    /// are texture packs of a single image, in which a block's id gives its tile's place.
    pub sheet_id: Option<AppearanceId>,
}

/// The point at which an image beside the blocks file is tried for a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileLookup {
    /// The image wins over the built-in tile of the same name.
    BeforeBuiltIn,
    /// The image is used only if no built-in tile has the same name.
    AfterBuiltIn,
    /// An image of the tile's name belongs to another entry, so it is not used.
    Never,
}

impl BlockArt {
    pub(super) fn appearance(&self, id: impl Into<AppearanceId>) -> &Appearance {
        self.registry.appearance(id)
    }

    pub(super) fn appearances(&self) -> impl DoubleEndedIterator<Item = &Appearance> {
        self.registry.appearances()
    }

    pub(super) fn user_file(&self) -> Option<&Path> {
        self.user_file.as_deref()
    }

    /// Returns the rules for `block`, which must be one of [`Self::appearances`].
    pub(super) fn rules_for(&self, block: &Appearance) -> &ArtRules {
        &self.rules[&block.id]
    }

    /// Returns the built-in appearance called `name`, without any user's changes.
    pub(super) fn built_in_named(&self, name: &str) -> Option<&Appearance> {
        self.built_in.appearances().find(|appearance| appearance.name == name)
    }

    /// Returns `block` as it was before the user's file changed it, if it is a built-in entry that
    /// still has its own name.
    pub(super) fn unchanged(&self, block: &Appearance) -> Option<&Appearance> {
        if self.rules_for(block).is_built_in { self.built_in_named(&block.name) } else { None }
    }
}
