//! Decides which chunks are *resident*, that is, uploaded to the GPU.
//!
//! A chunk is uploaded when a view first needs it, and stays for as long as there is room.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tracing::trace_span;

use super::quad_pages::QuadPages;
use super::stored_chunk::StoredChunk;
use super::upload::{Parts, Upload};
use crate::renderer::dialect::VertexFormat;
use crate::renderer::gl::Gl;
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::ChunkPos;
use crate::voxels::mesh::Quad;

/// Past this many quads, which is 96 MiB, idle chunks are evicted. Chunks in view never are.
const BUDGET_QUADS: usize = 3 << 20;
/// A chunk stays for this many frames whatever the budget, so that a glance aside costs no upload.
const GRACE_FRAMES: u64 = 120;
/// The number of frames between searches for chunks to evict.
const EVICTION_PERIOD: u64 = 16;

struct Resident {
    /// A view keeps its own handle until its next frame, so a new upload of the same chunk cannot
    /// free the quads that the view is about to draw.
    upload: Rc<Upload>,
    /// The number of the last frame that needed the chunk.
    last_needed: u64,
}

pub(super) struct Residency {
    pages: QuadPages,
    residents: FxHashMap<ChunkPos, Resident>,
    budget_quads: usize,
    frame: u64,
    /// This flag is set once an upload has failed, so that hundreds more are not tried in that
    /// frame.
    is_out_of_memory: bool,
    scratch: Vec<Quad>,
}

impl Residency {
    pub fn new(gl: &Gl, registry: &Arc<BlockRegistry>, formats: Vec<VertexFormat>) -> Self {
        Self {
            pages: QuadPages::new(gl, registry, formats),
            residents: FxHashMap::default(),
            budget_quads: BUDGET_QUADS,
            frame: 0,
            is_out_of_memory: false,
            scratch: Vec::new(),
        }
    }

    pub fn formats(&self) -> &[VertexFormat] {
        &self.pages.formats
    }

    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.is_out_of_memory = false;
        if self.frame.is_multiple_of(EVICTION_PERIOD) {
            self.evict();
        }
        self.pages.reclaim();
    }

    /// Returns an upload of `chunk` that has at least `parts`. It returns `None` if there is no
    /// room, and the driver has then flagged an error.
    pub fn require(&mut self, chunk: &StoredChunk, mut parts: Parts) -> Option<Rc<Upload>> {
        if let Some(resident) = self.residents.get_mut(&chunk.pos) {
            resident.last_needed = self.frame;
            parts = parts.union(resident.upload.parts);
            if parts == resident.upload.parts {
                return Some(resident.upload.clone());
            }
        }
        if self.is_out_of_memory {
            return None;
        }
        let _span = trace_span!("upload").entered();
        let Some(upload) = Upload::new(chunk, parts, &mut self.pages, &mut self.scratch) else {
            self.is_out_of_memory = true;
            return None;
        };
        let upload = Rc::new(upload);
        let resident = Resident { upload: upload.clone(), last_needed: self.frame };
        self.residents.insert(chunk.pos, resident);
        Some(upload)
    }

    pub fn remove(&mut self, pos: ChunkPos) {
        self.residents.remove(&pos);
    }

    fn resident_quads(&self) -> usize {
        self.residents.values().map(|resident| resident.upload.size_in_quads()).sum()
    }

    /// Drops idle chunks until the rest fit in the budget.
    fn evict(&mut self) {
        let mut excess = self.resident_quads().saturating_sub(self.budget_quads);
        self.residents.retain(|_, resident| {
            let is_recent = resident.last_needed + GRACE_FRAMES > self.frame;
            let stays = excess == 0 || is_recent;
            if !stays {
                excess = excess.saturating_sub(resident.upload.size_in_quads());
            }
            stays
        });
    }
}

#[cfg(all(test, feature = "game"))]
mod tests {
    use super::*;
    use crate::program::context::headless_gl;
    use crate::voxels::block::BlockId;
    use crate::voxels::mesh::{DAYLIT_CLUSTERS, Mesher, PackedMesh, PaddedCell, PaddedChunk};
    use crate::voxels::world::Light;

    /// Each upload has this many quads for the box of its one cluster.
    const BOX_QUADS: usize = 6;

    fn chunk_with_one_block(x: i32, registry: &BlockRegistry) -> StoredChunk {
        let block_at = |cell| if cell == [5; 3] { BlockId::STONE } else { BlockId::AIR };
        let padded = PaddedChunk::from_cells(|cell| PaddedCell {
            kind: block_at(cell).into(),
            light: Light::SKY,
        });
        let mut mesh = PackedMesh::default();
        Mesher::new(registry).mesh_packed(&padded, &mut mesh);
        let no_tint = [[1.0; 3]; 4];
        StoredChunk::new(ChunkPos::new(x, 0, 0), mesh, no_tint, registry)
    }

    #[test]
    fn only_the_parts_needed_are_uploaded_and_only_idle_chunks_make_way() {
        let gl = headless_gl().unwrap();
        let registry = BlockRegistry::built_in();
        let watched = chunk_with_one_block(0, &registry);
        let idle = chunk_with_one_block(1, &registry);
        // The second argument has a bit for each direction of face.
        let one_face = Parts::holding(DAYLIT_CLUSTERS, 0b1);
        let two_other_faces = Parts::holding(DAYLIT_CLUSTERS, 0b110);
        let mut residency = Residency::new(&gl, &registry, vec![VertexFormat::NATIVE]);

        let first = residency.require(&watched, one_face).unwrap();
        assert_eq!(residency.resident_quads(), 1 + BOX_QUADS);
        assert!(Rc::ptr_eq(&first, &residency.require(&watched, one_face).unwrap()));

        residency.require(&watched, two_other_faces);
        residency.require(&idle, one_face);
        let mut quads_left_with_budget = |budget_quads| {
            residency.budget_quads = budget_quads;
            for _ in 0..GRACE_FRAMES + EVICTION_PERIOD {
                residency.begin_frame();
                residency.require(&watched, one_face);
            }
            residency.resident_quads()
        };
        let watched_quads = 3 + BOX_QUADS;
        let both_quads = watched_quads + 1 + BOX_QUADS;
        assert_eq!(quads_left_with_budget(both_quads), both_quads);
        assert_eq!(quads_left_with_budget(1), watched_quads);
        gl.check().unwrap();
    }
}
