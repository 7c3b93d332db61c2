//! A save of any format, read without changing it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};

use super::chunks::Chunks;
use super::columns::ColumnRecords;
use super::contents::{Contents, Header, SaveFormat};
use super::database::{BUSY_WAIT, Reader, reword_error};
use super::known_ids::KnownIds;
use super::unnamed::name_unnamed;
use super::{format, model, pyrite};
use crate::assets::text;
use crate::content::Blocks;
use crate::game::generator::{Generator, GeneratorSpec};
use crate::game::record::{Bounded, SavedColumns, SavedState};
use crate::game::vox;
use crate::voxels::far::{ColumnVersions, FarCells, FarSource, TilePos};
use crate::voxels::math::{ChunkPos, ColumnPos};
use crate::voxels::world::{Column, ColumnBlocks, ColumnSource};

/// A native save, a Pyrite save or a model, as it was when it was opened. It never writes to its
/// file.
pub struct StoredWorld {
    pub(super) path: PathBuf,
    pub(super) format: SaveFormat,
    pub(super) header: Header,
    pub(super) records: Arc<ColumnRecords>,
    pub(super) chunks: Arc<Chunks>,
    blocks: Arc<Blocks>,
    /// The generator is made only once, because making one builds the whole of a fixed scene.
    generator: OnceLock<Arc<Generator>>,
}

impl StoredWorld {
    /// Reads a save. A damaged chunk does not make this fail. Only the calls that need that chunk
    /// do.
    pub fn open(path: &Path, blocks: &Blocks) -> Result<Self> {
        if vox::is_vox(path) {
            return Self::new(path, model::read(path, blocks)?, blocks);
        }
        with_reader(path, |reader| {
            let contents = if pyrite::recognise(reader)? {
                pyrite::read(reader)?
            } else {
                format::read(reader)?
            };
            Self::new(path, contents, blocks)
        })
    }

    fn new(path: &Path, contents: Contents, blocks: &Blocks) -> Result<Self> {
        let Contents { format, mut header, chunks, records } = contents;
        header.state.check()?;
        // Id tables that were written before version 2 of the built-in blocks existed have no long
        // names. Such a save may use ids that it does not name.
        if !header.ids.has_long_names() {
            name_unnamed(&mut header, &chunks, &records.intact, blocks);
        }
        let items = KnownIds::of(&header.ids.items);
        items.check_items(header.state.item_ids()).context("a stack is damaged")?;
        Ok(Self {
            path: path.to_owned(),
            format,
            blocks: Arc::new(blocks.for_world(&header.ids)?),
            header,
            chunks: Arc::new(chunks),
            records: Arc::new(records),
            generator: OnceLock::new(),
        })
    }

    /// Returns the block definitions, with the ids that this world gives them.
    pub fn blocks(&self) -> Arc<Blocks> {
        self.blocks.clone()
    }

    pub fn state(&self) -> &SavedState {
        &self.header.state
    }

    /// Returns the entities, block data and flowing water of each column.
    pub fn column_records(&self) -> &SavedColumns {
        &self.records.intact
    }

    pub fn spec(&self) -> &GeneratorSpec {
        &self.header.spec
    }

    /// Returns the position of every stored chunk, in sorted order.
    pub fn chunk_positions(&self) -> Vec<ChunkPos> {
        self.chunks.packed.keys().copied().collect()
    }

    /// Returns only the stored columns, with their stored light if they have any. Chunks that are
    /// not stored are air in full sunlight.
    pub fn stored_columns(&self) -> Result<Vec<(ColumnPos, Column)>> {
        let column = |pos| {
            self.records.check(pos)?;
            let blocks = self.chunks.column(pos)?;
            let light = self.chunks.column_light(pos)?;
            Ok((pos, Column { blocks, light }))
        };
        let columns: Result<_> = self.chunks.columns().into_iter().map(column).collect();
        columns.with_context(|| self.path.display().to_string())
    }

    pub fn generator(&self) -> Result<Arc<Generator>> {
        if let Some(generator) = self.generator.get() {
            return Ok(generator.clone());
        }
        let generator = Generator::new(self.spec(), &self.blocks)
            .with_context(|| self.path.display().to_string())?;
        Ok(self.generator.get_or_init(|| generator.into()).clone())
    }

    /// Returns the whole world: the stored chunks, and generated ones wherever none is stored.
    pub fn source(&self) -> Result<Arc<dyn FarSource>> {
        let generator = self.generator()?;
        let path = self.path.clone();
        let chunks = self.chunks.clone();
        let records = self.records.clone();
        Ok(Arc::new(SavedOverGenerated { path, chunks, records, generator }))
    }
}

/// A source of columns that lays a save's chunks over the generator's.
struct SavedOverGenerated {
    path: PathBuf,
    chunks: Arc<Chunks>,
    records: Arc<ColumnRecords>,
    generator: Arc<Generator>,
}

impl SavedOverGenerated {
    /// Puts the stored chunks in place of the generated ones, and fails if a chunk or the column's
    /// record is damaged. Regenerating the column instead would hide the loss, and the next edit
    /// there would overwrite data that might still be recovered.
    fn lay_over(&self, pos: ColumnPos, generated: ColumnBlocks) -> Result<ColumnBlocks> {
        let column = self.records.check(pos).and_then(|()| self.chunks.lay_over(pos, generated));
        column.with_context(|| self.path.display().to_string())
    }
}

impl ColumnSource for SavedOverGenerated {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        self.lay_over(pos, self.generator.column(pos)?)
    }

    fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        self.generator.foliage_tint(x, z)
    }
}

impl FarSource for SavedOverGenerated {
    fn sample(&self, pos: TilePos) -> FarCells {
        self.generator.sample(pos)
    }

    fn unsampled_columns(&self) -> Vec<ColumnPos> {
        [self.generator.unsampled_columns(), self.chunks.columns()].concat()
    }

    fn column_versions(&self, pos: ColumnPos) -> Result<ColumnVersions> {
        let generated = self.generator.column_versions(pos)?;
        Ok(ColumnVersions { sampled: generated.sampled, real: self.lay_over(pos, generated.real)? })
    }
}

/// Returns whether the file starts with SQLite's signature, as native and Pyrite saves do.
pub fn is_database(path: &Path) -> bool {
    text::has_signature(path, b"SQLite format 3")
}

/// Returns whether the file is a Pyrite save or a MagicaVoxel model.
pub fn is_foreign(path: &Path) -> Result<bool> {
    Ok(vox::is_vox(path) || with_reader(path, pyrite::recognise)?)
}

/// Runs `read` on one view of the file, and names the file in any error.
pub(super) fn with_reader<T>(path: &Path, read: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
    let result = Reader::open(path, BUSY_WAIT).and_then(|reader| read(&reader));
    result.map_err(reword_error).with_context(|| format!("cannot read {}", path.display()))
}
