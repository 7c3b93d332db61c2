//! The public mesher's input, which presents the engine's padded chunk in one-byte ids.

use crate::voxels::block::{BlockId, BlockRegistry, KindId};
use crate::voxels::math::ChunkPos;
use crate::voxels::mesh::{self, PaddedCell};
use crate::voxels::world::{ChunkMap, Light};

/// The origin of a chunk's ids, which decides what they mean.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum IdSource {
    /// The ids were copied from a world, and mean what that world's block definitions say.
    #[default]
    World,
    /// The caller chose the ids. It may use any id for a cube of its own, except the fixed ids of
    /// built-in blocks.
    Caller,
}

/// The input of a [`Mesher`](crate::Mesher): the blocks and the light of a chunk, together with one
/// layer of its neighbours' cells. Its coordinates run from −1 to 48 along each axis.
///
/// The default chunk is all air, in full sunlight.
#[derive(Clone, Default)]
pub struct PaddedChunk {
    pub(super) cells: mesh::PaddedChunk,
    pub(super) id_source: IdSource,
}

impl PaddedChunk {
    /// Builds a chunk by calling `cell_at` with the x, y and z of every cell, from −1 to 48.
    ///
    /// Some built-in blocks, such as ores and slabs, have no fixed id. In a chunk that is built
    /// this way, their ids count as undefined, and so are meshed as opaque cubes.
    pub fn from_fn(mut cell_at: impl FnMut([i32; 3]) -> (BlockId, Light)) -> Self {
        let cells = mesh::PaddedChunk::from_cells(|position| {
            let (id, light) = cell_at(position);
            PaddedCell { kind: id.into(), light }
        });
        Self { cells, id_source: IdSource::Caller }
    }

    /// Returns the block and the light at `position`.
    ///
    /// Returns `None` if a coordinate is outside −1 to 48. It also returns `None` for a kind from
    /// 256 up, which has no [`BlockId`].
    pub fn get(&self, position: [i32; 3]) -> Option<(BlockId, Light)> {
        let PaddedCell { kind, light } = self.cells.cell(position)?;
        let id = u8::try_from(kind.0).ok()?;
        Some((BlockId(id), light))
    }

    /// Copies in a chunk of `world`.
    pub(super) fn gather_from(&mut self, world: &ChunkMap, pos: ChunkPos) {
        self.cells.gather_from(world, pos);
        self.id_source = IdSource::World;
    }

    /// Replaces each kind from 256 up with its fallback, so that every cell has a [`BlockId`].
    pub(super) fn replace_high_ids(&mut self, registry: &BlockRegistry) {
        if self.cells.has_high_ids() {
            self.cells.map_kinds(|kind| {
                let fits_in_byte = kind.0 <= u8::MAX.into();
                if fits_in_byte { kind } else { KindId(registry.appearance(kind).fallback.0) }
            });
        }
    }
}
