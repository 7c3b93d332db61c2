//! What texture and model loading need to know about a world's blocks.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::voxels::block::{Appearance, AppearanceId, BlockRegistry};

/// The appearances whose tiles and models are to be loaded, and where to look for the files.
#[derive(Clone, Debug)]
pub struct BlockArt {
    pub registry: Arc<BlockRegistry>,
    /// The built-in blocks, as they are before a user's blocks file changes them.
    pub built_in: Arc<BlockRegistry>,
    /// The user's blocks file. Its images and models are looked for beside it.
    pub user_file: Option<PathBuf>,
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
}
