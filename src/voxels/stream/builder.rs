//! Lights and meshes columns, with one thread's scratch memory.

use std::sync::Arc;

use crate::voxels::bake::{Bake, Baker};
use crate::voxels::beam::OpaqueCells;
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{ChunkPos, ColumnPos};
use crate::voxels::mesh::{Mesher, PackedMesh, PaddedChunk};
use crate::voxels::world::{ChunkMap, ColumnLight, ColumnLighter, Neighbourhood};

pub struct MeshedChunk {
    pub pos: ChunkPos,
    pub mesh: PackedMesh,
    pub opaque: Option<Box<OpaqueCells>>,
    /// The foliage tint at the column's corners, x varying fastest.
    pub tint: [[f32; 3]; 4],
    /// The light just baked into the mesh, if any was.
    pub bake: Option<Bake>,
}

impl MeshedChunk {
    pub(super) fn empty(pos: ChunkPos) -> Self {
        Self { pos, mesh: PackedMesh::default(), opaque: None, tint: [[1.0; 3]; 4], bake: None }
    }
}

pub struct ColumnBuilder {
    blocks: Arc<BlockRegistry>,
    lighter: ColumnLighter,
    padded: PaddedChunk,
    mesher: Mesher,
    baker: Option<Baker>,
}

impl ColumnBuilder {
    pub fn new(blocks: Arc<BlockRegistry>) -> Self {
        let mesher = Mesher::with_merging(&blocks, true);
        Self {
            blocks,
            lighter: ColumnLighter::default(),
            padded: PaddedChunk::default(),
            mesher,
            baker: None,
        }
    }

    /// Whether meshes are left unmerged, and given ray-cast light.
    pub fn set_baked(&mut self, baked: bool) {
        if baked != self.baker.is_some() {
            self.mesher = Mesher::with_merging(&self.blocks, !baked);
            self.baker = baked.then(Baker::default);
        }
    }

    /// Lights a column afresh, for the next two to use.
    pub fn work_out_light(&mut self, around: &Neighbourhood) {
        self.lighter.work_out(around, &self.blocks);
    }

    pub fn fresh_light(&self) -> ColumnLight {
        self.lighter.column_light()
    }

    /// Meshes, one at a time, those of the column's chunks that hold anything.
    pub fn fresh_meshes(
        &mut self,
        pos: ColumnPos,
        around: &Neighbourhood,
    ) -> impl Iterator<Item = MeshedChunk> {
        let grids = around.centre().into_iter().flat_map(|column| &column.blocks).enumerate();
        grids.filter(|(_, grid)| !grid.is_empty()).map(move |(level, _)| {
            self.padded.gather_fresh(around, level, &self.lighter);
            let meshed = self.mesh_padded(pos.chunk(level));
            self.bake(meshed, around)
        })
    }

    /// Meshes chunks of one column with the light that the world holds; beside an unlit column,
    /// that is worked out once for all of them. It bakes nothing, so it is quick.
    pub fn chunks(&mut self, chunks: &[ChunkPos], around: &Neighbourhood) -> Vec<MeshedChunk> {
        let is_lit = around.0.iter().flatten().all(|column| column.light.is_some());
        if !is_lit {
            self.work_out_light(around);
        }
        let mesh = |&pos: &ChunkPos| {
            let level = pos.level().unwrap_or_default();
            if is_lit {
                self.padded.gather(around, level);
            } else {
                self.padded.gather_fresh(around, level, &self.lighter);
            }
            self.mesh_padded(pos)
        };
        chunks.iter().map(mesh).collect()
    }

    /// Any chunk of `world`, with its light baked if [`Self::set_baked`].
    pub fn finished_chunk(&mut self, pos: ChunkPos, world: &ChunkMap) -> MeshedChunk {
        if world.chunk(pos).is_none_or(|grid| grid.is_empty()) {
            return MeshedChunk::empty(pos);
        }
        let around = world.neighbourhood(pos.column());
        let meshed = self.chunks(&[pos], &around).remove(0);
        self.bake(meshed, &around)
    }

    fn bake(&mut self, mut meshed: MeshedChunk, around: &Neighbourhood) -> MeshedChunk {
        if let (Some(baker), Some(level)) = (&mut self.baker, meshed.pos.level()) {
            let bake = baker.bake(around, level, &self.blocks, &meshed.mesh);
            bake.apply(&mut meshed.mesh);
            meshed.bake = Some(bake);
        }
        meshed
    }

    fn mesh_padded(&mut self, pos: ChunkPos) -> MeshedChunk {
        let mut mesh = PackedMesh::default();
        self.mesher.mesh_packed(&self.padded, &mut mesh);
        let opaque = OpaqueCells::from_rows(|y, z| self.mesher.opaque_row(y, z));
        MeshedChunk { mesh, opaque, ..MeshedChunk::empty(pos) }
    }
}
