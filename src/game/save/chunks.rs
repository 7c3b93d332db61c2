//! A save's chunks. Every format keeps each as zlib of its planes, in a table called `chunks`.
//! Pyrite's and format 1 have only the first plane, so their chunks are good in format 2 as they are.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};

use super::database::Reader;
use super::known_ids::KnownIds;
use crate::voxels::math::{CHUNK_SIZE, CHUNK_VOLUME, ChunkPos, ColumnPos, MAX_COORDINATE};
use crate::voxels::world::{
    BlockGrid, ColumnBlocks, ColumnLight, Grid, Light, Structure, empty_column,
};

/// No compressor makes a chunk this large, so a larger value is not even read.
const MAX_PACKED_BYTES: usize = 2 * BlockGrid::PLANES * CHUNK_VOLUME;
/// Leaves room for the blocks that a player at the coordinate limit can see.
const MAX_COLUMN: u32 = (MAX_COORDINATE as usize / CHUNK_SIZE) as u32 + 1000;

/// One chunk, still compressed. A value that could not be read is empty, and so fails to unpack.
pub struct Packed {
    pub blocks: Vec<u8>,
    light: Option<Vec<u8>>,
}

/// Every chunk of a save. Holding them all spares worker threads any waiting on the file.
pub struct Chunks {
    pub packed: BTreeMap<ChunkPos, Packed>,
    kinds: KnownIds,
}

impl Chunks {
    pub fn read(reader: &Reader, kinds: KnownIds) -> Result<Self> {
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
        Ok(Self { packed: chunks, kinds })
    }

    /// The chunks of a model, whose bounds cut nothing off.
    pub fn of(model: &Structure, kinds: KnownIds) -> Result<Self> {
        let pack = |(&pos, grid): (&ChunkPos, &Arc<BlockGrid>)| {
            Ok((pos, Packed { blocks: pack_with(grid, Compression::fast())?, light: None }))
        };
        Ok(Self { packed: model.chunks.iter().map(pack).collect::<Result<_>>()?, kinds })
    }

    /// Every column with a stored chunk, sorted.
    pub fn columns(&self) -> Vec<ColumnPos> {
        let mut columns: Vec<_> = self.packed.keys().map(|pos| pos.column()).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// `None` if the chunk is not stored.
    pub fn blocks(&self, pos: ChunkPos) -> Result<Option<BlockGrid>> {
        let Some(packed) = self.packed.get(&pos) else { return Ok(None) };
        let grid = unpack_blocks(&packed.blocks, &self.kinds);
        grid.map(Some).with_context(|| format!("{} is damaged", describe(pos)))
    }

    /// What is wrong with each chunk whose blocks cannot be read.
    pub fn damage(&self) -> impl Iterator<Item = anyhow::Error> {
        self.packed.keys().filter_map(|&pos| self.blocks(pos).err())
    }

    /// `base`, with the stored chunks of the column in place of its own.
    pub fn lay_over(&self, pos: ColumnPos, mut base: ColumnBlocks) -> Result<ColumnBlocks> {
        for (chunk, grid) in pos.chunks().zip(&mut base) {
            if let Some(stored) = self.blocks(chunk)? {
                *grid = Arc::new(stored);
            }
        }
        Ok(base)
    }

    /// The column with air for every chunk that is not stored.
    pub fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        self.lay_over(pos, empty_column())
    }

    /// `None` unless every stored chunk of the column has light.
    pub fn column_light(&self, pos: ColumnPos) -> Result<Option<ColumnLight>> {
        let mut grids = std::array::from_fn(|_| Arc::new(Grid::uniform(Light::SKY.0)));
        for (chunk, grid) in pos.chunks().zip(&mut grids) {
            let Some(packed) = self.packed.get(&chunk) else { continue };
            let Some(light) = &packed.light else { return Ok(None) };
            let planes = unpack(light, 1)
                .with_context(|| format!("the light of {} is damaged", describe(chunk)))?;
            *grid = Arc::new(Grid::from_cells(&planes[0]));
        }
        Ok(Some(grids))
    }
}

fn describe(ChunkPos { x, y, z }: ChunkPos) -> String {
    format!("chunk {x},{y},{z}")
}

pub fn check_position(pos: ChunkPos) -> Result<()> {
    let is_inside = pos.x.unsigned_abs().max(pos.z.unsigned_abs()) <= MAX_COLUMN;
    ensure!(is_inside && pos.level().is_some(), "{} is outside the world", describe(pos));
    Ok(())
}

pub fn pack(grid: &BlockGrid) -> Result<Vec<u8>> {
    pack_with(grid, Compression::default())
}

/// Planes at the end that are all zero are left out.
fn pack_with(grid: &BlockGrid, effort: Compression) -> Result<Vec<u8>> {
    let is_used = |plane: &Grid| *plane != Grid::uniform(0);
    let count = grid.planes.iter().rposition(is_used).unwrap_or(0) + 1;
    let mut encoder = ZlibEncoder::new(Vec::new(), effort);
    for plane in &grid.planes[..count] {
        encoder.write_all(&plane.to_cells())?;
    }
    Ok(encoder.finish()?)
}

pub fn unpack_blocks(packed: &[u8], kinds: &KnownIds) -> Result<BlockGrid> {
    let planes = unpack(packed, BlockGrid::PLANES)?;
    for (index, &low) in planes[0].iter().enumerate() {
        kinds.check(u16::from_le_bytes([low, planes.get(1).map_or(0, |high| high[index])]))?;
    }
    let grid = |index| planes.get(index).map_or(Grid::uniform(0), Grid::from_cells);
    Ok(BlockGrid { planes: std::array::from_fn(grid) })
}

/// At least one plane. It inflates into room for `most`, so that no input can ask for more memory.
fn unpack(packed: &[u8], most: usize) -> Result<Vec<[u8; CHUNK_VOLUME]>> {
    let mut planes = vec![[0; CHUNK_VOLUME]; most];
    let mut inflater = Decompress::new(true);
    let status = inflater.decompress(packed, planes.as_flattened_mut(), FlushDecompress::Finish);
    let cells = inflater.total_out() as usize;
    match (status, cells / CHUNK_VOLUME, cells % CHUNK_VOLUME) {
        (Ok(Status::StreamEnd), whole @ 1.., 0) => planes.truncate(whole),
        (Ok(Status::StreamEnd), _, part) => bail!("a plane has {part} of its {CHUNK_VOLUME} cells"),
        (Ok(_), whole, _) if whole == most => bail!("it does not end after its {cells} bytes"),
        _ => bail!("its compressed data is corrupt"),
    }
    Ok(planes)
}
