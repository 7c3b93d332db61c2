//! A MagicaVoxel file, read as a world that holds just that model.

use std::path::Path;

use anyhow::Result;

use super::chunks::Chunks;
use super::header::Header;
use super::known_ids::KnownIds;
use super::names::file_stem;
use crate::content::Blocks;
use crate::game::generator::{GeneratorSpec, ModelSite, Scene};
use crate::game::record::{GameMode, SavedState};
use crate::game::vox::{self, ImportedModel};

/// The sun is then high in front of the model, so each side that is seen has a shade of its own.
const AFTERNOON: f64 = 70.0;

/// With the file's fingerprint.
pub fn read(path: &Path, blocks: &Blocks) -> Result<(Header, Chunks, u32)> {
    let ImportedModel { structure, warnings, fingerprint } = vox::import(path, blocks)?;
    warnings.iter().for_each(|warning| log::warn!("{warning}"));
    let header = Header {
        name: file_stem(path),
        spec: GeneratorSpec {
            model: Some(ModelSite::of(&structure)),
            ..GeneratorSpec::new(Scene::default(), "")
        },
        ids: blocks.id_tables(),
        state: SavedState { mode: GameMode::Creative, time: AFTERNOON, ..SavedState::default() },
    };
    let chunks = Chunks::of(&structure, KnownIds::of(&header.ids.blocks))?;
    Ok((header, chunks, fingerprint))
}
