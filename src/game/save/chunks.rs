//! A save's chunks. Both formats keep each as zlib of its cells, in a table called `chunks`.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};

use super::database::Reader;
use crate::voxels::block::BlockId;
use crate::voxels::math::{CHUNK_SIZE, CHUNK_VOLUME, ChunkPos, ColumnPos, MAX_COORDINATE};
use crate::voxels::world::{ColumnGrids, Grid, Light};

/// No compressor makes a chunk this large, so a larger value is not even read.
const MAX_PACKED_BYTES: usize = 2 * CHUNK_VOLUME;
/// Leaves room for the blocks that a player at the coordinate limit can see.
const MAX_COLUMN: u32 = (MAX_COORDINATE as usize / CHUNK_SIZE) as u32 + 1000;

/// One chunk, still compressed. A value that could not be read is empty, and so fails to unpack.
pub struct Packed {
    pub blocks: Vec<u8>,
    light: Option<Vec<u8>>,
}

/// Every chunk of a save. Holding them all spares worker threads any waiting on the file.
#[derive(Default)]
pub struct Chunks(pub BTreeMap<ChunkPos, Packed>);

impl Chunks {
    pub fn read(reader: &Reader) -> Result<Self> {
        let blob = |column: &str| {
            format!(
                "CASE WHEN {column} IS NULL THEN NULL WHEN typeof({column}) = 'blob' \
                 AND length({column}) <= {MAX_PACKED_BYTES} THEN {column} ELSE x'' END"
            )
        };
        let light = if reader.has_column("chunks", "lightmap")? { "lightmap" } else { "NULL" };
        let query = format!("SELECT x, y, z, {}, {} FROM chunks", blob("data"), blob(light));
        let mut statement = reader.connection.prepare(&query)?;
        let mut rows = statement.query([])?;
        let mut chunks = BTreeMap::new();
        while let Some(row) = rows.next()? {
            let axis = |index| row.get(index).context("a chunk's position is damaged");
            let pos = ChunkPos::new(axis(0)?, axis(1)?, axis(2)?);
            check_position(pos)?;
            let blocks = row.get::<_, Option<_>>(3)?.unwrap_or_default();
            chunks.insert(pos, Packed { blocks, light: row.get(4)? });
        }
        Ok(Self(chunks))
    }

    /// Every column with a stored chunk, sorted.
    pub fn columns(&self) -> Vec<ColumnPos> {
        let mut columns: Vec<_> = self.0.keys().map(|pos| pos.column()).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// `None` if the chunk is not stored.
    pub fn blocks(&self, pos: ChunkPos) -> Result<Option<Grid>> {
        let Some(packed) = self.0.get(&pos) else { return Ok(None) };
        let grid = unpack(&packed.blocks).and_then(|cells| {
            check_ids(&*cells)?;
            Ok(Grid::from_cells(&cells))
        });
        grid.map(Some).with_context(|| format!("{} is damaged", describe(pos)))
    }

    /// What is wrong with each chunk whose blocks cannot be read.
    pub fn damage(&self) -> impl Iterator<Item = anyhow::Error> {
        self.0.keys().filter_map(|&pos| self.blocks(pos).err())
    }

    /// `base`, with the stored chunks of the column in place of its own.
    pub fn lay_over(&self, pos: ColumnPos, mut base: ColumnGrids) -> Result<ColumnGrids> {
        for (chunk, grid) in pos.chunks().zip(&mut base) {
            if let Some(stored) = self.blocks(chunk)? {
                *grid = Arc::new(stored);
            }
        }
        Ok(base)
    }

    /// The column with air for every chunk that is not stored.
    pub fn column(&self, pos: ColumnPos) -> Result<ColumnGrids> {
        self.lay_over(pos, uniform_column(BlockId::AIR.0))
    }

    /// `None` unless every stored chunk of the column has light.
    pub fn column_light(&self, pos: ColumnPos) -> Result<Option<ColumnGrids>> {
        let mut grids = uniform_column(Light::SKY.0);
        for (chunk, grid) in pos.chunks().zip(&mut grids) {
            let Some(packed) = self.0.get(&chunk) else { continue };
            let Some(light) = &packed.light else { return Ok(None) };
            let cells = unpack(light)
                .with_context(|| format!("the light of {} is damaged", describe(chunk)))?;
            *grid = Arc::new(Grid::from_cells(&cells));
        }
        Ok(Some(grids))
    }
}

fn uniform_column(value: u8) -> ColumnGrids {
    std::array::from_fn(|_| Arc::new(Grid::uniform(value)))
}

fn describe(ChunkPos { x, y, z }: ChunkPos) -> String {
    format!("chunk {x},{y},{z}")
}

pub fn check_position(pos: ChunkPos) -> Result<()> {
    let is_inside = pos.x.unsigned_abs().max(pos.z.unsigned_abs()) <= MAX_COLUMN;
    ensure!(is_inside && pos.level().is_some(), "{} is outside the world", describe(pos));
    Ok(())
}

pub fn check_ids(ids: &[u8]) -> Result<()> {
    let (highest, limit) = (ids.iter().copied().max().unwrap_or(0), BlockId::LIMIT);
    ensure!(usize::from(highest) < limit, "it holds id {highest}, and ids stop below {limit}");
    Ok(())
}

pub fn pack(grid: &Grid) -> Result<Vec<u8>> {
    let cells = grid.to_cells();
    check_ids(&cells)?;
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&cells)?;
    Ok(encoder.finish()?)
}

/// Inflates into a buffer of a chunk's size, so that no input can ask for more memory.
fn unpack(packed: &[u8]) -> Result<Box<[u8; CHUNK_VOLUME]>> {
    let mut cells = Box::new([0; CHUNK_VOLUME]);
    let mut inflater = Decompress::new(true);
    let status = inflater.decompress(packed, &mut *cells, FlushDecompress::Finish);
    match (status, inflater.total_out() as usize) {
        (Ok(Status::StreamEnd), CHUNK_VOLUME) => Ok(cells),
        (Ok(Status::StreamEnd), count) => bail!("it has {count} of its {CHUNK_VOLUME} cells"),
        (Ok(_), CHUNK_VOLUME) => bail!("it does not end after its {CHUNK_VOLUME} cells"),
        _ => bail!("its compressed data is corrupt"),
    }
}
