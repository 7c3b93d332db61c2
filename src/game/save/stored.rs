//! A save of any format, read without changing it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};

use super::chunks::Chunks;
use super::columns::ColumnRecords;
use super::database::{BUSY_WAIT, Reader, explain};
use super::header::Header;
use super::known_ids::KnownIds;
use super::pyrite::PyriteSave;
use super::unnamed::name_unnamed;
use super::{format, model, pyrite};
use crate::assets::text;
use crate::content::Blocks;
use crate::game::generator::{Generator, GeneratorSpec};
use crate::game::record::{Bounded, SavedColumns, SavedState};
use crate::game::vox;
use crate::voxels::far::{FarCells, FarSource, TilePos};
use crate::voxels::math::{ChunkPos, ColumnPos};
use crate::voxels::world::{Column, ColumnBlocks, ColumnSource};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SaveFormat {
    /// Pyrite's or MagicaVoxel's.
    Foreign {
        fingerprint: u32,
    },
    Ours {
        version: i32,
    },
}

/// A saved world, ours or Pyrite's, or a model as a world, as it was when opened. It never writes.
pub struct StoredWorld {
    pub(super) path: PathBuf,
    pub(super) format: SaveFormat,
    pub(super) header: Header,
    pub(super) records: Arc<ColumnRecords>,
    pub(super) chunks: Arc<Chunks>,
    blocks: Arc<Blocks>,
    /// Made once, since a fixed scene is built whole with it.
    generator: OnceLock<Arc<Generator>>,
}

impl StoredWorld {
    /// Reads a save. A damaged chunk does not fail this, only the calls that need that chunk.
    pub fn open(path: &Path, blocks: &Blocks) -> Result<Self> {
        if vox::is_vox(path) {
            let (header, chunks, fingerprint) = model::read(path, blocks)?;
            let records = ColumnRecords { sound: SavedColumns::new(), damaged: Vec::new() };
            return Self::new(
                path,
                (SaveFormat::Foreign { fingerprint }, header, chunks, records),
                blocks,
            );
        }
        reading(path, |reader| {
            let contents = if pyrite::recognise(reader)? {
                reader.verify()?;
                let chunks = Chunks::read(reader, KnownIds::of(&[]))?;
                let PyriteSave { header, columns, fingerprint } = pyrite::read(reader, &chunks)?;
                let records = ColumnRecords { sound: columns, damaged: Vec::new() };
                (SaveFormat::Foreign { fingerprint }, header, chunks, records)
            } else {
                let version = format::check_version(reader)?;
                reader.verify()?;
                let header = format::read_header(reader, version)?;
                let chunks = Chunks::read(reader, KnownIds::of(&header.ids.blocks))?;
                let records =
                    format::read_columns(reader, version, &KnownIds::of(&header.ids.items))?;
                (SaveFormat::Ours { version }, header, chunks, records)
            };
            Self::new(path, contents, blocks)
        })
    }

    fn new(
        path: &Path,
        (format, mut header, chunks, records): (SaveFormat, Header, Chunks, ColumnRecords),
        blocks: &Blocks,
    ) -> Result<Self> {
        header.state.check()?;
        if !header.ids.knows_newcomers() {
            name_unnamed(&mut header, &chunks, &records.sound, blocks);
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

    /// The definitions, numbered as this world numbers them.
    pub fn blocks(&self) -> Arc<Blocks> {
        self.blocks.clone()
    }

    pub fn state(&self) -> &SavedState {
        &self.header.state
    }

    /// Entities and block data.
    pub fn column_records(&self) -> &SavedColumns {
        &self.records.sound
    }

    pub fn spec(&self) -> &GeneratorSpec {
        &self.header.spec
    }

    /// Every stored chunk, sorted.
    pub fn chunk_positions(&self) -> Vec<ChunkPos> {
        self.chunks.packed.keys().copied().collect()
    }

    /// Only what is stored, with its stored light if it has any. Other chunks are air in full sun.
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

    /// The whole world: the stored chunks, and the generator's wherever there are none.
    pub fn source(&self) -> Result<Arc<dyn FarSource>> {
        let generator = self.generator()?;
        let path = self.path.clone();
        let chunks = self.chunks.clone();
        let records = self.records.clone();
        Ok(Arc::new(SavedOverGenerated { path, chunks, records, generator }))
    }
}

struct SavedOverGenerated {
    path: PathBuf,
    chunks: Arc<Chunks>,
    records: Arc<ColumnRecords>,
    generator: Arc<Generator>,
}

impl SavedOverGenerated {
    /// Fails for a column with a damaged chunk or record. Regenerating it instead would hide the loss, and
    /// the next edit there would overwrite what might yet be recovered.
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

    fn sampled_and_real(&self, pos: ColumnPos) -> Result<[ColumnBlocks; 2]> {
        let [sampled, generated] = self.generator.sampled_and_real(pos)?;
        Ok([sampled, self.lay_over(pos, generated)?])
    }
}

/// Whether the file starts as any save does, ours or Pyrite's.
pub fn is_database(path: &Path) -> bool {
    text::has_signature(path, b"SQLite format 3")
}

/// Whether the file is a Pyrite save or a MagicaVoxel model, which are played only as copies.
pub fn is_foreign(path: &Path) -> Result<bool> {
    Ok(vox::is_vox(path) || reading(path, pyrite::recognise)?)
}

/// Runs `read` on one view of the file, and names the file in any error.
pub(super) fn reading<T>(path: &Path, read: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
    let result = Reader::open(path, BUSY_WAIT).and_then(|reader| read(&reader));
    result.map_err(explain).with_context(|| format!("cannot read {}", path.display()))
}
