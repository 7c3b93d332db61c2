//! A save's chunks. Every format keeps them in a table called `chunks`, as planes compressed with
//! zlib. A plane holds one byte of every block in the chunk.
//!
//! Pyrite's saves and format 1 have only the first plane, so their chunks are valid in format 2 as
//! they are.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Decompress, FlushDecompress, Status};

use super::database::Reader;
use super::known_ids::KnownIds;
use crate::voxels::math::{
    CHUNK_SIZE, CHUNK_VOLUME, COLUMN_CHUNKS, ChunkPos, ColumnPos, MAX_COORDINATE,
};
use crate::voxels::world::{
    BlockGrid, ColumnBlocks, ColumnLight, Grid, Light, Structure, empty_column,
};

/// No compressor makes a chunk this large, so a larger value is not even read.
const MAX_PACKED_BYTES: usize = 2 * BlockGrid::PLANES * CHUNK_VOLUME;
/// The largest x or z of a column. It leaves room for the blocks that a player at the coordinate
/// limit can see.
const MAX_COLUMN: u32 = (MAX_COORDINATE as usize / CHUNK_SIZE) as u32 + 1000;

const _: () = assert!(
    CHUNK_SIZE == 48 && COLUMN_CHUNKS == 5,
    "Pyrite's saves and formats 1 and 2 have columns of five 48-block chunks, and record no height"
);

/// One chunk, still compressed. A value that could not be read is left empty, and so fails to
/// unpack.
pub struct PackedChunk {
    pub blocks: Vec<u8>,
    light: Option<Vec<u8>>,
}

/// Every chunk of a save. They are all held in memory, so that worker threads never wait on the
/// file.
pub struct Chunks {
    pub packed: BTreeMap<ChunkPos, PackedChunk>,
    kinds: KnownIds,
}

impl Chunks {
    pub fn read(reader: &Reader, kinds: KnownIds) -> Result<Self> {
        // This SQL selects a table column, but gives an empty blob (`x''`) for a value that is too
        // large or is not a blob.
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
            let blocks: Option<Vec<u8>> = row.get(3)?;
            chunks.insert(
                pos,
                PackedChunk { blocks: blocks.unwrap_or_default(), light: row.get(4)? },
            );
        }
        Ok(Self { packed: chunks, kinds })
    }

    /// Compresses a model's chunks whole, so the model's bounds must not cut any block off.
    pub fn of_model(model: &Structure, kinds: KnownIds) -> Result<Self> {
        let mut packed = BTreeMap::new();
        for (&pos, grid) in &model.chunks {
            let blocks = pack_with(grid, Compression::fast())?;
            packed.insert(pos, PackedChunk { blocks, light: None });
        }
        Ok(Self { packed, kinds })
    }

    /// Returns every column that has a stored chunk, in sorted order.
    pub fn columns(&self) -> Vec<ColumnPos> {
        let mut columns: Vec<_> = self.packed.keys().map(|pos| pos.column()).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// Unpacks a chunk's blocks, or returns `None` if the chunk is not stored.
    pub fn blocks(&self, pos: ChunkPos) -> Result<Option<BlockGrid>> {
        let Some(packed) = self.packed.get(&pos) else { return Ok(None) };
        let grid = unpack_blocks(&packed.blocks, &self.kinds);
        grid.map(Some).with_context(|| format!("{} is damaged", describe(pos)))
    }

    /// Returns an error for each chunk whose blocks cannot be read.
    pub fn damage(&self) -> impl Iterator<Item = anyhow::Error> {
        self.packed.keys().filter_map(|&pos| self.blocks(pos).err())
    }

    /// Replaces the chunks of `base` with those of the column that are stored.
    pub fn lay_over(&self, pos: ColumnPos, mut base: ColumnBlocks) -> Result<ColumnBlocks> {
        for (chunk, grid) in pos.chunks().zip(&mut base) {
            if let Some(stored) = self.blocks(chunk)? {
                *grid = Arc::new(stored);
            }
        }
        Ok(base)
    }

    /// Returns the column, with air for every chunk that is not stored.
    pub fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        self.lay_over(pos, empty_column())
    }

    /// Returns the column's stored light, or `None` if any of its stored chunks has none.
    pub fn column_light(&self, pos: ColumnPos) -> Result<Option<ColumnLight>> {
        let mut grids = std::array::from_fn(|_| Arc::new(Grid::uniform(Light::SKY.0)));
        for (chunk, grid) in pos.chunks().zip(&mut grids) {
            let Some(packed) = self.packed.get(&chunk) else { continue };
            let Some(light) = &packed.light else { return Ok(None) };
            // Light takes one byte for each block, so it has a single plane.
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

/// Compresses a chunk's planes, leaving out any at the end that are all zero.
fn pack_with(grid: &BlockGrid, effort: Compression) -> Result<Vec<u8>> {
    let is_used = |plane: &Grid| *plane != Grid::uniform(0);
    let last_used = grid.planes.iter().rposition(is_used).unwrap_or(0);
    let mut encoder = ZlibEncoder::new(Vec::new(), effort);
    for plane in &grid.planes[..=last_used] {
        encoder.write_all(&plane.to_cells())?;
    }
    Ok(encoder.finish()?)
}

pub fn unpack_blocks(packed: &[u8], kinds: &KnownIds) -> Result<BlockGrid> {
    let planes = unpack(packed, BlockGrid::PLANES)?;
    // The first two planes hold the low and the high byte of each block's id.
    for (index, &low) in planes[0].iter().enumerate() {
        let high = planes.get(1).map_or(0, |plane| plane[index]);
        kinds.check(u16::from_le_bytes([low, high]))?;
    }
    let grid = |index| planes.get(index).map_or(Grid::uniform(0), Grid::from_cells);
    Ok(BlockGrid { planes: std::array::from_fn(grid) })
}

/// Decompresses from one to `max_planes` planes. The output buffer has a fixed size, so no input
/// can demand more memory.
fn unpack(packed: &[u8], max_planes: usize) -> Result<Vec<[u8; CHUNK_VOLUME]>> {
    let mut planes = vec![[0; CHUNK_VOLUME]; max_planes];
    let has_zlib_header = true;
    let mut inflater = Decompress::new(has_zlib_header);
    let status = inflater.decompress(packed, planes.as_flattened_mut(), FlushDecompress::Finish);
    let cells = inflater.total_out() as usize;
    let whole_planes = cells / CHUNK_VOLUME;
    let rest = cells % CHUNK_VOLUME;
    match status {
        Ok(Status::StreamEnd) if whole_planes > 0 && rest == 0 => planes.truncate(whole_planes),
        Ok(Status::StreamEnd) => bail!("a plane has {rest} of its {CHUNK_VOLUME} cells"),
        // The buffer is full, but the compressed stream goes on.
        Ok(_) if whole_planes == max_planes => bail!("it does not end after its {cells} bytes"),
        _ => bail!("its compressed data is corrupt"),
    }
    Ok(planes)
}
