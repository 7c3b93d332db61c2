//! Lights and meshes columns, with one thread's scratch memory.

use std::sync::Arc;

use crate::voxels::bake::{Bake, Baker};
use crate::voxels::block::Blocks;
use crate::voxels::math::{ChunkPos, ColumnPos};
use crate::voxels::mesh::{ChunkMesh, Mesher, PaddedChunk};
use crate::voxels::world::{ColumnLight, ColumnLighter, Neighbourhood, World};

pub struct MeshedChunk {
    pub pos: ChunkPos,
    pub mesh: ChunkMesh,
    /// The foliage tint at the column's corners, x varying fastest.
    pub tint: [[f32; 3]; 4],
    /// The light just baked into the mesh, if any was.
    pub bake: Option<Bake>,
}

impl MeshedChunk {
    fn new(pos: ChunkPos, mesh: ChunkMesh) -> Self {
        Self { pos, mesh, tint: [[1.0; 3]; 4], bake: None }
    }
}

pub struct ColumnBuilder {
    blocks: Arc<Blocks>,
    lighter: ColumnLighter,
    padded: PaddedChunk,
    mesher: Mesher,
    baker: Option<Baker>,
}

impl ColumnBuilder {
    pub fn new(blocks: Arc<Blocks>) -> Self {
        let mesher = Mesher::new(&blocks);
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

    /// Lights a column afresh, and meshes those of its chunks that hold anything.
    pub fn column(
        &mut self,
        pos: ColumnPos,
        around: &Neighbourhood,
    ) -> (ColumnLight, Vec<MeshedChunk>) {
        let light = self.lighter.light(around, &self.blocks);
        let mut meshes = Vec::new();
        for (level, grid) in around.centre().iter().flat_map(|column| &column.blocks).enumerate() {
            if !grid.is_empty() {
                self.padded.gather_fresh(around, level, &self.lighter);
                let meshed = self.mesh_padded(pos.chunk(level));
                meshes.push(self.bake(meshed, around));
            }
        }
        (light, meshes)
    }

    /// Meshes one chunk with the light that the world holds. It bakes nothing, so it is quick.
    pub fn chunk(&mut self, pos: ChunkPos, around: &Neighbourhood) -> MeshedChunk {
        let level = pos.level().unwrap_or_default();
        if around.0.iter().flatten().all(|column| column.light.is_some()) {
            self.padded.gather(around, level);
        } else {
            self.lighter.light(around, &self.blocks);
            self.padded.gather_fresh(around, level, &self.lighter);
        }
        self.mesh_padded(pos)
    }

    /// The same for any chunk of `world`, with its light baked if [`Self::set_baked`].
    pub fn finished_chunk(&mut self, pos: ChunkPos, world: &World) -> MeshedChunk {
        if world.chunk(pos).is_none_or(|grid| grid.is_empty()) {
            return MeshedChunk::new(pos, ChunkMesh::default());
        }
        let around = world.neighbourhood(pos.column());
        let meshed = self.chunk(pos, &around);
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
        let mut mesh = ChunkMesh::default();
        self.mesher.mesh(&self.padded, &mut mesh);
        MeshedChunk::new(pos, mesh)
    }
}
