//! A save of either format, read without changing it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};

use super::chunks::Chunks;
use super::database::{Reader, explain};
use super::header::Header;
use super::{SavedState, format, pyrite};
use crate::game::generator::{Generator, GeneratorSpec};
use crate::voxels::block::Blocks;
use crate::voxels::math::{ChunkPos, ColumnPos};
use crate::voxels::world::{Column, ColumnGrids, ColumnSource};

/// A saved world, ours or Pyrite's, as it was when opened. It never writes.
pub struct StoredWorld {
    path: PathBuf,
    pub(super) header: Header,
    pub(super) chunks: Arc<Chunks>,
    blocks: Arc<Blocks>,
    /// Made once, since a fixed scene is built whole with it.
    generator: OnceLock<Arc<Generator>>,
}

impl StoredWorld {
    /// Reads a save. A damaged chunk does not fail this, only the calls that need that chunk.
    pub fn open(path: &Path, blocks: &Blocks) -> Result<Self> {
        reading(path, |reader| {
            let is_pyrite = pyrite::recognise(reader)?;
            if !is_pyrite {
                format::check_version(reader)?;
            }
            reader.verify()?;
            let chunks = Chunks::read(reader)?;
            let header = match is_pyrite {
                true => pyrite::read_header(reader, &chunks)?,
                false => format::read_header(reader)?,
            };
            header.state.check()?;
            let blocks = Arc::new(blocks.for_world(&header.ids)?);
            let (path, chunks) = (path.to_owned(), Arc::new(chunks));
            Ok(Self { path, header, chunks, blocks, generator: OnceLock::new() })
        })
    }

    /// The definitions, numbered as this world numbers them.
    pub fn blocks(&self) -> Arc<Blocks> {
        self.blocks.clone()
    }

    pub fn state(&self) -> &SavedState {
        &self.header.state
    }

    pub fn spec(&self) -> &GeneratorSpec {
        &self.header.spec
    }

    /// Every stored chunk, sorted.
    pub fn chunk_positions(&self) -> Vec<ChunkPos> {
        self.chunks.0.keys().copied().collect()
    }

    /// Only what is stored, with its stored light if it has any. Other chunks are air in full sun.
    pub fn stored_columns(&self) -> Result<Vec<(ColumnPos, Column)>> {
        let column = |pos| {
            let (blocks, light) = (self.chunks.column(pos)?, self.chunks.column_light(pos)?);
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

    /// A checksum of the chunks and the state, which tells this save from others, and from itself
    /// after more play.
    pub(super) fn fingerprint(&self) -> Result<u32> {
        let mut sum = flate2::Crc::new();
        sum.update(&serde_json::to_vec(&(&self.header.name, &self.spec().seed, self.state()))?);
        for (pos, packed) in &self.chunks.0 {
            sum.update([pos.x, pos.y, pos.z].map(i32::to_le_bytes).as_flattened());
            sum.update(&packed.blocks);
        }
        Ok(sum.sum())
    }

    /// The whole world: the stored chunks, and the generator's wherever there are none.
    pub fn source(&self) -> Result<Arc<dyn ColumnSource>> {
        let generator = self.generator()?;
        Ok(Arc::new(SavedOverGenerated {
            path: self.path.clone(),
            chunks: self.chunks.clone(),
            generator,
        }))
    }
}

struct SavedOverGenerated {
    path: PathBuf,
    chunks: Arc<Chunks>,
    generator: Arc<Generator>,
}

impl ColumnSource for SavedOverGenerated {
    /// Fails for a column with a damaged chunk. Regenerating it instead would hide the loss, and
    /// the next edit there would overwrite what might yet be recovered.
    fn column(&self, pos: ColumnPos) -> Result<ColumnGrids> {
        let column = self.chunks.lay_over(pos, self.generator.column(pos)?);
        column.with_context(|| self.path.display().to_string())
    }

    fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        self.generator.foliage_tint(x, z)
    }
}

/// Whether the file is one of Pyrite's saves.
pub fn is_pyrite(path: &Path) -> Result<bool> {
    reading(path, pyrite::recognise)
}

/// Runs `read` on one view of the file, and names the file in any error.
pub(super) fn reading<T>(path: &Path, read: impl FnOnce(&Reader) -> Result<T>) -> Result<T> {
    let result = Reader::open(path).and_then(|reader| read(&reader));
    result.map_err(explain).with_context(|| format!("cannot read {}", path.display()))
}
