//! The world as the game sees it: chunks, and the content that gives their blocks a meaning.

mod collision_shape;
mod collision_shapes;
mod sealed_voxels;

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};

pub use self::collision_shape::CollisionShape;
pub use self::collision_shapes::{CollisionShapes, LowByteRange};
use crate::content::{BlockKind, Blocks};
use crate::voxels::math::{BlockPos, ColumnPos};
use crate::voxels::world::{ChunkMap, Column};

/// A [`ChunkMap`] together with the [`Blocks`] that its ids refer to. It dereferences to the chunk
/// map, so it can be given to the engine, which knows nothing of how blocks behave in play.
pub struct World {
    chunks: ChunkMap,
    blocks: Arc<Blocks>,
    /// The shapes are built on first use, because building them reads model files.
    collision_shapes: OnceLock<CollisionShapes>,
}

impl World {
    /// Creates a world with no column loaded.
    pub fn new(blocks: Arc<Blocks>) -> Self {
        Self::of_columns(blocks, Vec::new())
    }

    /// Creates a world of just these columns, and lights each column that has no light.
    pub fn of_columns(blocks: Arc<Blocks>, columns: Vec<(ColumnPos, Column)>) -> Self {
        let chunks = ChunkMap::of_columns(blocks.registry().clone(), columns);
        Self { chunks, blocks, collision_shapes: OnceLock::new() }
    }

    pub fn blocks(&self) -> &Arc<Blocks> {
        &self.blocks
    }

    /// Returns the kind of the block at `pos`, or `None` if its column is not loaded.
    pub fn kind(&self, pos: BlockPos) -> Option<&BlockKind> {
        self.chunks.kind_id(pos).map(|id| self.blocks.kind(id))
    }

    /// Returns the shapes of the blocks whose models are larger than their cells.
    pub fn collision_shapes(&self) -> &CollisionShapes {
        self.collision_shapes.get_or_init(|| CollisionShapes::load(&self.blocks))
    }
}

impl Deref for World {
    type Target = ChunkMap;

    fn deref(&self) -> &ChunkMap {
        &self.chunks
    }
}

impl DerefMut for World {
    fn deref_mut(&mut self) -> &mut ChunkMap {
        &mut self.chunks
    }
}

#[cfg(test)]
impl World {
    /// Creates the four lit columns that meet at the origin, filled by `block_at`.
    pub fn around_origin(block_at: impl Fn(BlockPos) -> crate::Block) -> Self {
        Self::around_origin_with(Blocks::built_in(), block_at)
    }

    /// Creates the world of [`Self::around_origin`], with `blocks` in place of the built-in blocks.
    pub fn around_origin_with(
        blocks: Arc<Blocks>,
        block_at: impl Fn(BlockPos) -> crate::Block,
    ) -> Self {
        let chunks = ChunkMap::around_origin_with(blocks.registry().clone(), block_at);
        Self { chunks, blocks, collision_shapes: OnceLock::new() }
    }
}
