//! Reads a MagicaVoxel file as a world that holds only that model.

use std::path::Path;

use anyhow::Result;

use super::chunks::Chunks;
use super::columns::ColumnRecords;
use super::contents::{Contents, Header, SaveFormat};
use super::known_ids::KnownIds;
use super::names::file_stem;
use crate::content::Blocks;
use crate::game::generator::{GeneratorSpec, ModelSite, Scene};
use crate::game::record::{GameMode, SavedState};
use crate::game::vox::{self, ImportedModel};

/// The world's time, in seconds, at which the sun is high in front of the model. Each visible side
/// then has its own shade.
const AFTERNOON: f64 = 70.0;

pub fn read(path: &Path, blocks: &Blocks) -> Result<Contents> {
    let ImportedModel { structure, warnings, fingerprint } = vox::import(path, blocks)?;
    for warning in warnings {
        log::warn!("{warning}");
    }
    let header = Header {
        name: file_stem(path),
        spec: GeneratorSpec {
            model: Some(ModelSite::of(&structure)),
            ..GeneratorSpec::new(Scene::default(), "")
        },
        ids: blocks.id_tables(),
        state: SavedState { mode: GameMode::Creative, time: AFTERNOON, ..SavedState::default() },
    };
    let chunks = Chunks::of_model(&structure, KnownIds::of(&header.ids.blocks))?;
    let format = SaveFormat::Foreign { fingerprint };
    Ok(Contents { format, header, chunks, records: ColumnRecords::default() })
}
