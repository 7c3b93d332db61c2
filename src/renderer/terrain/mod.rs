//! Terrain: its meshes on the GL side, which of them can be seen, and drawing those.

mod blended;
mod chunk;
mod draw;
mod draw_list;
mod occlusion;
mod plan;
mod store;

use rustc_hash::FxHashMap;

pub use self::chunk::Chunk;
use self::draw_list::DrawList;
use self::occlusion::Occlusion;
use self::plan::Plan;
pub use self::plan::{CullResult, Viewpoint};
use self::store::Store;
use crate::renderer::gl::Gl;
use crate::renderer::shader::FaceOrder;
use crate::voxels::math::{Aabb, BlockPos, ChunkPos};
use crate::voxels::stream::MeshedChunk;

pub struct Terrain {
    gl: Gl,
    store: Store,
    chunks: Vec<Chunk>,
    /// Each chunk's origin, and a box around all of its quads from there. Frustum culling scans
    /// this flat array, and touches nothing else of a chunk that is out of view.
    bounds: Vec<(BlockPos, Option<Aabb>)>,
    index_of: FxHashMap<ChunkPos, usize>,
    occlusion: Occlusion,
    plan: Plan,
    list: DrawList,
}

impl Terrain {
    pub fn new(gl: &Gl) -> Self {
        Self {
            gl: gl.clone(),
            store: Store::new(gl),
            chunks: Vec::new(),
            bounds: Vec::new(),
            index_of: FxHashMap::default(),
            occlusion: Occlusion::new(gl),
            plan: Plan::default(),
            list: DrawList::default(),
        }
    }

    pub fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }

    /// Keeps the vertices in each of these formats, and in no other.
    pub fn use_formats(&mut self, formats: [bool; FaceOrder::ALL.len()]) {
        self.store.use_formats(formats);
    }

    pub fn insert(&mut self, meshed: MeshedChunk) {
        let old = self.remove(meshed.pos);
        if meshed.mesh.quads().is_empty() && meshed.mesh.instances.is_empty() {
            return;
        }
        let mut chunk = Chunk::upload(meshed, &mut self.store);
        // Most of what was hidden before an edit still is.
        chunk.sight.hidden = old.map_or(0, |old| old.sight.hidden);
        self.bounds
            .push((chunk.pos.origin(), chunk.bounds.iter().flatten().copied().reduce(Aabb::union)));
        self.index_of.insert(chunk.pos, self.chunks.len());
        self.chunks.push(chunk);
    }

    pub fn remove(&mut self, pos: ChunkPos) -> Option<Chunk> {
        self.occlusion.note_change();
        let index = self.index_of.remove(&pos)?;
        self.bounds.swap_remove(index);
        let chunk = self.chunks.swap_remove(index);
        if let Some(moved) = self.chunks.get(index) {
            self.index_of.insert(moved.pos, index);
        }
        self.store.free(&chunk.allocation);
        Some(chunk)
    }
}
