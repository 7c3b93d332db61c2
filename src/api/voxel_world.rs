//! A world whose blocks a program sets itself. It needs no GL.

use std::sync::Arc;

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::{Error, PaddedChunk, Shot};
use crate::content::Blocks;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{
    BlockPos, CHUNK_SIZE, ChunkPos, FAR_PLANE, Face, MAX_COORDINATE, WORLD_HEIGHT, raycast,
};
use crate::voxels::world::{BlockGrid, ChunkMap, Column, Light, empty_column};

const _: () =
    assert!(WORLD_HEIGHT == 240, "the documentation of `VoxelWorld` promises this height");

/// A world of blocks and their light, which starts as air.
///
/// The world is 240 blocks high from y = 0, and it reaches 10⁹ blocks each way along x and z. It is
/// stored in chunks of 48³ blocks.
///
/// ```
/// use marcasite::{Block, Blocks, VoxelWorld};
///
/// let definitions = "[blocks.lantern]\ntextures = 'glowstone'\nlight = 12";
/// let blocks = Blocks::parse(definitions, "mine.toml")?;
/// let lantern = Block::new(blocks.kind_id("lantern").unwrap());
/// let mut world = VoxelWorld::new(blocks);
/// world.set_block([0, 10, 0], lantern)?;
/// assert_eq!(world.light([3, 10, 0]).block(), 9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct VoxelWorld {
    pub(super) chunks: ChunkMap,
    pub(super) blocks: Arc<Blocks>,
    /// Lighting is put off until it is needed, so that many chunks can be set quickly.
    has_unlit_columns: bool,
    /// The revision goes up by one each time that [`Self::catch_up`] finds changes.
    revision: u64,
    /// The latest revision at which each chunk's mesh went out of date.
    outdated_at: FxHashMap<ChunkPos, u64>,
    /// A renderer compares this pointer with its own copy, to be sure that it has the right world.
    pub(super) identity: Arc<()>,
}

impl VoxelWorld {
    /// Creates an empty world, whose kinds of block are defined by `blocks`.
    pub fn new(blocks: impl Into<Arc<Blocks>>) -> Self {
        let blocks = blocks.into();
        Self {
            chunks: ChunkMap::new(blocks.registry().clone()),
            blocks,
            has_unlit_columns: false,
            revision: 0,
            outdated_at: FxHashMap::default(),
            identity: Arc::default(),
        }
    }

    /// Returns the definitions of the world's kinds of block.
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// Returns the block at a position. It is air wherever nothing has been set.
    pub fn block(&self, [x, y, z]: [i32; 3]) -> Block {
        self.chunks.block(BlockPos::new(x, y, z)).unwrap_or_default()
    }

    /// Changes one block, and repairs the light around it.
    ///
    /// Fails, and changes nothing, if the position is outside the world or the kind is not defined.
    pub fn set_block(&mut self, [x, y, z]: [i32; 3], block: Block) -> Result<(), Error> {
        let pos = BlockPos::new(x, y, z);
        self.check_kind(block.kind).map_err(Error)?;
        self.load_around(pos.chunk()).map_err(Error)?;
        // Light can be repaired only if every column is lit. Otherwise the block is written
        // straight into its chunk, and `catch_up` lights the column again later.
        let was_set = !self.has_unlit_columns && self.chunks.set_block(pos, block).is_some();
        if !was_set {
            self.edit_chunk(pos.chunk(), |grid| grid.set(pos.local(), block));
        }
        Ok(())
    }

    /// Replaces a whole chunk, whose position is counted in chunks. `block_at` is called with the
    /// x, y and z of each block within the chunk, from 0 to 47.
    ///
    /// Fails, and changes nothing, if the chunk is outside the world or a kind is not defined.
    pub fn set_chunk(
        &mut self,
        [x, y, z]: [i32; 3],
        mut block_at: impl FnMut([i32; 3]) -> Block,
    ) -> Result<(), Error> {
        let mut undefined_kind = None;
        let new_grid = BlockGrid::from_fn(|[x, y, z]| {
            let block = block_at([x as i32, y as i32, z as i32]);
            if !self.blocks().has_kind(block.kind) {
                undefined_kind = Some(block.kind);
            }
            block
        });
        if let Some(kind) = undefined_kind {
            // This check always fails. It is called for its error message.
            self.check_kind(kind).map_err(Error)?;
        }
        let pos = ChunkPos::new(x, y, z);
        self.load_around(pos).map_err(Error)?;
        self.edit_chunk(pos, |grid| *grid = new_grid);
        Ok(())
    }

    /// Returns the light in a cell. Any land that has just been set is lit first.
    pub fn light(&mut self, [x, y, z]: [i32; 3]) -> Light {
        self.catch_up();
        self.chunks.light(BlockPos::new(x, y, z)).unwrap_or(Light::SKY)
    }

    /// Copies a lit chunk and its padding into `chunk`, for a [`Mesher`](crate::Mesher).
    pub fn gather(&mut self, [x, y, z]: [i32; 3], chunk: &mut PaddedChunk) {
        self.catch_up();
        chunk.gather_from(&self.chunks, ChunkPos::new(x, y, z));
    }

    /// Casts a ray through the middle of `shot`. Returns the position of the first block that the
    /// ray enters that is not air, and the face through which it enters.
    ///
    /// `reach` is in blocks. It is limited to 2,000, which is as far as a frame shows.
    pub fn raycast(&self, shot: &Shot, reach: f64) -> Option<([i32; 3], Face)> {
        let camera = shot.checked().ok()?.camera;
        let reach = reach.clamp(0.0, FAR_PLANE.into());
        for cell in raycast(camera.eye, camera.forward().cast(), reach) {
            let position = cell.block.into();
            if let Some(face) = cell.face
                && self.block(position).kind != KindId::AIR
            {
                return Some((position, face));
            }
        }
        None
    }

    /// Returns a number that is higher after every change that affects a mesh.
    pub(super) fn current_revision(&mut self) -> u64 {
        self.catch_up();
        self.revision
    }

    /// Lists the chunks whose meshes went out of date between `revision` and the latest call to
    /// [`Self::current_revision`].
    pub(super) fn outdated_since(&self, revision: u64) -> impl Iterator<Item = ChunkPos> {
        let outdated = self.outdated_at.iter();
        outdated.filter_map(move |(&pos, &outdated_at)| (outdated_at > revision).then_some(pos))
    }

    /// Lights the columns that have no light, and records which meshes have gone out of date.
    fn catch_up(&mut self) {
        let mut outdated: Vec<_> =
            self.chunks.take_stale_meshes().into_values().flatten().collect();
        if self.has_unlit_columns {
            self.has_unlit_columns = false;
            for column in self.chunks.light_unlit_columns() {
                outdated.extend(column.chunks());
            }
        }
        if !outdated.is_empty() {
            self.revision += 1;
            for pos in outdated {
                self.outdated_at.insert(pos, self.revision);
            }
        }
    }

    fn edit_chunk(&mut self, pos: ChunkPos, edit: impl FnOnce(&mut BlockGrid)) {
        self.chunks.edit_chunk(pos, edit);
        self.has_unlit_columns = true;
    }

    fn check_kind(&self, kind: KindId) -> Result<()> {
        ensure!(self.blocks().has_kind(kind), "no kind of block has id {}", kind.0);
        Ok(())
    }

    /// Adds a chunk's column if it is missing, along with the eight columns that its light can
    /// spill into. Fails if the chunk is outside the world.
    fn load_around(&mut self, pos: ChunkPos) -> Result<()> {
        let ChunkPos { x, y, z } = pos;
        // One chunk is subtracted, so that a chunk that is only partly inside the world counts.
        let chunks_from_origin = x.unsigned_abs().max(z.unsigned_abs()).saturating_sub(1);
        let is_within_reach = f64::from(chunks_from_origin) * CHUNK_SIZE as f64 <= MAX_COORDINATE;
        ensure!(
            pos.level().is_some() && is_within_reach,
            "chunk {x},{y},{z} is outside the world, which is {WORLD_HEIGHT} blocks high from y = 0 \
             and reaches {MAX_COORDINATE} each way"
        );
        for column in pos.column().three_by_three() {
            if self.chunks.column(column).is_none() {
                self.chunks.insert_column(column, Column { blocks: empty_column(), light: None });
                self.has_unlit_columns = true;
            }
        }
        Ok(())
    }
}
