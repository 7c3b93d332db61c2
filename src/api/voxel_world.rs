//! Voxels that a program sets itself, with no GL.

use std::sync::Arc;

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::{Error, Shot};
use crate::content::Blocks;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{
    BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos, FAR_PLANE, Face, MAX_COORDINATE, WORLD_HEIGHT,
    raycast,
};
use crate::voxels::mesh::PaddedChunk;
use crate::voxels::world::{BlockGrid, ChunkMap, Column, Light, empty_column};

/// Blocks and their light. It starts as air, is 240 blocks high from y = 0, and reaches 10⁹ blocks
/// each way along x and z. A chunk is 48³ blocks.
///
/// ```
/// use marcasite::{Block, Blocks, VoxelWorld};
///
/// let blocks = Blocks::parse("[blocks.lantern]\ntextures = 'glowstone'\nlight = 12", "mine.toml")?;
/// let lantern = Block::new(blocks.kind_id("lantern").unwrap());
/// let mut world = VoxelWorld::new(blocks);
/// world.set_block([0, 10, 0], lantern)?;
/// assert_eq!(world.light([3, 10, 0]).block(), 9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct VoxelWorld {
    pub(super) world: ChunkMap,
    pub(super) blocks: Arc<Blocks>,
    has_unlit_columns: bool,
    /// Counts the times that changes were gathered.
    revision: u64,
    /// The revision at which each chunk's mesh was last outdated.
    outdated_at: FxHashMap<ChunkPos, u64>,
    /// Tells this world from others.
    pub(super) identity: Arc<()>,
}

impl VoxelWorld {
    /// An empty world of `blocks`.
    pub fn new(blocks: impl Into<Arc<Blocks>>) -> Self {
        let blocks = blocks.into();
        Self {
            world: ChunkMap::new(blocks.registry().clone()),
            blocks,
            has_unlit_columns: false,
            revision: 0,
            outdated_at: FxHashMap::default(),
            identity: Arc::default(),
        }
    }

    /// What its kinds mean.
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// Air wherever nothing was set.
    pub fn block(&self, [x, y, z]: [i32; 3]) -> Block {
        self.world.block(BlockPos::new(x, y, z)).unwrap_or_default()
    }

    /// Changes one block, and repairs the light around it.
    /// Fails, changing nothing, outside the world or for a kind that is not defined.
    pub fn set_block(&mut self, [x, y, z]: [i32; 3], block: Block) -> Result<(), Error> {
        let pos = BlockPos::new(x, y, z);
        self.check_kind(block.kind).and_then(|()| self.make_room(pos.chunk())).map_err(Error)?;
        if self.has_unlit_columns || self.world.set_block(pos, block).is_none() {
            self.edit_chunk(pos.chunk(), |grid| grid.set(pos.local(), block));
        }
        Ok(())
    }

    /// Replaces a chunk, whose place is given in chunks. `block_at` takes x, y and z within it, from
    /// 0 to 47. It fails as [`Self::set_block`] does.
    pub fn set_chunk(
        &mut self,
        [x, y, z]: [i32; 3],
        mut block_at: impl FnMut([i32; 3]) -> Block,
    ) -> Result<(), Error> {
        let mut undefined = None;
        let new = BlockGrid::from_fn(|cell| {
            let block = block_at(cell.map(|at| at as i32));
            if !self.blocks().has_kind(block.kind) {
                undefined = Some(block.kind);
            }
            block
        });
        let pos = ChunkPos::new(x, y, z);
        if let Some(kind) = undefined {
            self.check_kind(kind).map_err(Error)?;
        }
        self.make_room(pos).map_err(Error)?;
        self.edit_chunk(pos, |grid| *grid = new);
        Ok(())
    }

    /// The light in a cell. Land that was just set is lit first.
    pub fn light(&mut self, [x, y, z]: [i32; 3]) -> Light {
        self.catch_up();
        self.world.light(BlockPos::new(x, y, z)).unwrap_or(Light::SKY)
    }

    /// Copies a lit chunk and its padding into `chunk`, for a [`Mesher`](crate::Mesher).
    pub fn gather(&mut self, [x, y, z]: [i32; 3], chunk: &mut PaddedChunk) {
        self.catch_up();
        chunk.gather_from(&self.world, ChunkPos::new(x, y, z));
    }

    /// The first block that is not air along the middle of `shot`, and the face that is hit.
    /// `reach` is in blocks, and is cut to the 2,000 that a frame shows.
    pub fn raycast(&self, shot: &Shot, reach: f64) -> Option<([i32; 3], Face)> {
        let (camera, _) = shot.checked().ok()?;
        let reach = reach.clamp(0.0, FAR_PLANE.into());
        raycast(camera.eye, camera.forward().cast(), reach).find_map(|crossing| {
            let BlockPos { x, y, z } = crossing.block;
            (self.block([x, y, z]).kind != KindId::AIR).then_some(([x, y, z], crossing.face?))
        })
    }

    /// The chunks whose meshes have been outdated since `revision`, which is brought up to date.
    pub(super) fn outdated_since(&mut self, revision: &mut u64) -> Vec<ChunkPos> {
        self.catch_up();
        let seen = std::mem::replace(revision, self.revision);
        if seen == self.revision {
            return Vec::new();
        }
        self.outdated_at.iter().filter(|(_, at)| **at > seen).map(|(&pos, _)| pos).collect()
    }

    /// Lights what is unlit, and notes whose meshes have changed.
    fn catch_up(&mut self) {
        let mut outdated: Vec<_> = self.world.take_stale_meshes().into_values().flatten().collect();
        if std::mem::take(&mut self.has_unlit_columns) {
            outdated
                .extend(self.world.light_unlit_columns().into_iter().flat_map(ColumnPos::chunks));
        }
        if !outdated.is_empty() {
            self.revision += 1;
            self.outdated_at.extend(outdated.into_iter().map(|pos| (pos, self.revision)));
        }
    }

    fn edit_chunk(&mut self, pos: ChunkPos, edit: impl FnOnce(&mut BlockGrid)) {
        self.world.edit_chunk(pos, edit);
        self.has_unlit_columns = true;
    }

    fn check_kind(&self, kind: KindId) -> Result<()> {
        ensure!(self.blocks().has_kind(kind), "no kind of block has id {}", kind.0);
        Ok(())
    }

    /// Has the chunk's column loaded, and those around it, which its light can spill into.
    fn make_room(&mut self, pos: ChunkPos) -> Result<()> {
        let ChunkPos { x, y, z } = pos;
        let farthest = f64::from(x.unsigned_abs().max(z.unsigned_abs()).saturating_sub(1));
        ensure!(
            pos.level().is_some() && farthest * CHUNK_SIZE as f64 <= MAX_COORDINATE,
            "chunk {x},{y},{z} is outside the world, which is {WORLD_HEIGHT} blocks high from y = 0 \
             and reaches {MAX_COORDINATE} each way"
        );
        for near in pos.column().three_by_three() {
            if self.world.column(near).is_none() {
                self.world.insert_column(near, Column { blocks: empty_column(), light: None });
                self.has_unlit_columns = true;
            }
        }
        Ok(())
    }
}
