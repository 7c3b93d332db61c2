//! The lighting, meshing and baking of one column.

use std::sync::Arc;

use crate::voxels::bake::{Bake, Baker};
use crate::voxels::beam::OpaqueCells;
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{COLUMN_CHUNKS, ChunkPos, ColumnPos};
use crate::voxels::mesh::{MeshOptions, Mesher, PackedMesh, PaddedChunk};
use crate::voxels::world::{ChunkMap, ColumnLight, ColumnLighter, Neighbourhood};

/// Everything that a renderer needs in order to draw one chunk.
pub struct MeshedChunk {
    pub pos: ChunkPos,
    pub mesh: PackedMesh,
    /// The cells that hide what is behind them. It is `None` if the chunk has none.
    pub opaque: Option<Box<OpaqueCells>>,
    /// The foliage tint at the column's four corners, with x varying fastest.
    pub tint: [[f32; 3]; 4],
    /// The light that has just been baked into the mesh, if any has.
    pub bake: Option<Bake>,
}

impl MeshedChunk {
    pub(super) fn empty(pos: ChunkPos) -> Self {
        let untinted = [[1.0; 3]; 4];
        Self { pos, mesh: PackedMesh::default(), opaque: None, tint: untinted, bake: None }
    }
}

/// One thread's scratch memory for turning blocks into meshes.
pub struct ColumnBuilder {
    registry: Arc<BlockRegistry>,
    lighter: ColumnLighter,
    padded: PaddedChunk,
    mesher: Mesher,
    /// There is a baker only while light is being baked.
    baker: Option<Baker>,
}

impl ColumnBuilder {
    pub fn new(registry: Arc<BlockRegistry>) -> Self {
        Self {
            mesher: Mesher::new(&registry),
            registry,
            lighter: ColumnLighter::default(),
            padded: PaddedChunk::default(),
            baker: None,
        }
    }

    /// Turns baked light on or off. Each face of a baked mesh has its own light, so it is unmerged.
    pub fn set_baked(&mut self, is_baked: bool) {
        if is_baked != self.baker.is_some() {
            let options = MeshOptions { merge_faces: !is_baked, ..MeshOptions::default() };
            self.mesher = Mesher::with_options(&self.registry, options);
            self.baker = is_baked.then(Baker::default);
        }
    }

    /// Lights the centre column from its blocks. [`Self::fresh_light`] and [`Self::fresh_meshes`]
    /// then use the result.
    pub fn compute_light(&mut self, around: &Neighbourhood) {
        self.lighter.compute(around, &self.registry);
    }

    /// Returns the light that [`Self::compute_light`] has just computed.
    pub fn fresh_light(&self) -> ColumnLight {
        self.lighter.column_light()
    }

    /// Meshes and bakes the column that [`Self::compute_light`] has just lit. Empty chunks are
    /// skipped, and each of the others is built only when the iterator reaches it.
    pub fn fresh_meshes(
        &mut self,
        pos: ColumnPos,
        around: &Neighbourhood,
    ) -> impl Iterator<Item = MeshedChunk> {
        (0..COLUMN_CHUNKS).filter_map(move |level| {
            if around.centre()?.blocks[level].is_empty() {
                return None;
            }
            self.padded.gather_with_lighter(around, level, &self.lighter);
            let meshed = self.mesh_gathered(pos.chunk(level));
            Some(self.bake(meshed, around))
        })
    }

    /// Meshes some chunks of the centre column. It bakes nothing, so it is quick.
    ///
    /// It uses the light that the columns hold. If any of them is unlit, it computes the light
    /// instead, once for all the chunks.
    pub fn remesh_chunks(
        &mut self,
        chunks: &[ChunkPos],
        around: &Neighbourhood,
    ) -> Vec<MeshedChunk> {
        let is_lit = around.loaded().all(|column| column.light.is_some());
        if !is_lit {
            self.compute_light(around);
        }
        let mut meshes = Vec::with_capacity(chunks.len());
        for &pos in chunks {
            let level = pos.level().unwrap_or_default();
            if is_lit {
                self.padded.gather(around, level);
            } else {
                self.padded.gather_with_lighter(around, level, &self.lighter);
            }
            meshes.push(self.mesh_gathered(pos));
        }
        meshes
    }

    /// Meshes any chunk of `world`, and bakes its light if baking is on.
    pub fn build_chunk(&mut self, pos: ChunkPos, world: &ChunkMap) -> MeshedChunk {
        if world.chunk(pos).is_none_or(|grid| grid.is_empty()) {
            return MeshedChunk::empty(pos);
        }
        let around = world.neighbourhood(pos.column());
        let meshed = self.remesh_chunks(&[pos], &around).remove(0);
        self.bake(meshed, &around)
    }

    /// Meshes the chunk that has just been gathered into `self.padded`.
    fn mesh_gathered(&mut self, pos: ChunkPos) -> MeshedChunk {
        let mut mesh = PackedMesh::default();
        self.mesher.mesh_packed(&self.padded, &mut mesh);
        let opaque = OpaqueCells::from_rows(|y, z| self.mesher.opaque_row(y, z));
        MeshedChunk { mesh, opaque, ..MeshedChunk::empty(pos) }
    }

    /// Adds baked light to a mesh, if baking is on.
    fn bake(&mut self, mut meshed: MeshedChunk, around: &Neighbourhood) -> MeshedChunk {
        if let Some(baker) = &mut self.baker
            && let Some(level) = meshed.pos.level()
        {
            let bake = baker.bake(around, level, &self.registry, &meshed.mesh);
            bake.apply(&mut meshed.mesh);
            meshed.bake = Some(bake);
        }
        meshed
    }
}
