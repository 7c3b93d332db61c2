//! Which chunks are on the GL side: those that a view has needed, for as long as there is room.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tracing::trace_span;

use super::quad_pages::QuadPages;
use super::{Parts, StoredChunk, Upload, VertexFormat};
use crate::renderer::gl::Gl;
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::ChunkPos;
use crate::voxels::mesh::Quad;

/// 96 MiB. Past it, what has not been drawn of late makes way; what is in view never does.
const BUDGET_QUADS: usize = 3 << 20;
/// Frames that a chunk stays for whatever the budget, so that a glance aside costs no upload.
const GRACE_FRAMES: u64 = 120;
/// Frames between searches for what can go.
const EVICTION_PERIOD: u64 = 16;

struct Resident {
    /// A view keeps its own handle until its next frame, so no upload pulls quads from under it.
    upload: Rc<Upload>,
    last_needed: u64,
}

pub(super) struct Residency {
    pages: QuadPages,
    residents: FxHashMap<ChunkPos, Resident>,
    budget: usize,
    frame: u64,
    /// So that one failure is not followed by hundreds more in the same frame.
    is_out_of_memory: bool,
    scratch: Vec<Quad>,
}

impl Residency {
    pub fn new(gl: &Gl, blocks: &Arc<BlockRegistry>, formats: Vec<VertexFormat>) -> Self {
        Self {
            pages: QuadPages::new(gl, blocks, formats),
            residents: FxHashMap::default(),
            budget: BUDGET_QUADS,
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

    /// An upload with at least these parts. `None` if the driver has no room, which it also reports.
    pub fn require(&mut self, chunk: &StoredChunk, mut parts: Parts) -> Option<Rc<Upload>> {
        if let Some(resident) = self.residents.get_mut(&chunk.pos) {
            resident.last_needed = self.frame;
            parts = parts.with(resident.upload.parts);
            if parts == resident.upload.parts {
                return Some(resident.upload.clone());
            }
        }
        if self.is_out_of_memory {
            return None;
        }
        let _span = trace_span!("upload").entered();
        let upload = Upload::new(chunk, parts, &mut self.pages, &mut self.scratch);
        self.is_out_of_memory = upload.is_none();
        let upload = Rc::new(upload?);
        let resident = Resident { upload: upload.clone(), last_needed: self.frame };
        self.residents.insert(chunk.pos, resident);
        Some(upload)
    }

    pub fn remove(&mut self, pos: ChunkPos) {
        self.residents.remove(&pos);
    }

    pub fn quads(&self) -> usize {
        self.residents.values().map(|resident| resident.upload.size()).sum()
    }

    fn evict(&mut self) {
        let mut excess = self.quads().saturating_sub(self.budget);
        self.residents.retain(|_, resident| {
            let stays = excess == 0 || resident.last_needed + GRACE_FRAMES > self.frame;
            if !stays {
                excess = excess.saturating_sub(resident.upload.size());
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
    use crate::voxels::mesh::{DAYLIT_CLUSTERS, Mesher, PackedMesh, PaddedChunk};
    use crate::voxels::world::Light;

    #[test]
    fn only_the_parts_needed_are_uploaded_and_only_idle_chunks_make_way() {
        let (gl, blocks) = (headless_gl().unwrap(), BlockRegistry::built_in());
        let block_at = |at| if at == [5; 3] { BlockId::STONE } else { BlockId::AIR };
        let mut mesh = PackedMesh::default();
        let padded = PaddedChunk::from_fn(|at| (block_at(at), Light::SKY));
        Mesher::new(&blocks).mesh_packed(&padded, &mut mesh);
        let [watched, idle] = [0, 1].map(|x| {
            StoredChunk::new(ChunkPos::new(x, 0, 0), mesh.clone(), [[1.0; 3]; 4], &blocks)
        });
        let facing = |bits| Parts::holding(DAYLIT_CLUSTERS, bits);
        let mut residency = Residency::new(&gl, &blocks, vec![VertexFormat::MESHED]);
        // Each upload has a box of six quads too.
        let first = residency.require(&watched, facing(0b1)).unwrap();
        assert_eq!(residency.quads(), 1 + 6);
        assert!(Rc::ptr_eq(&first, &residency.require(&watched, facing(0b1)).unwrap()));
        residency.require(&watched, facing(0b110));
        residency.require(&idle, facing(0b1));
        for (budget, left) in [(16, 9 + 7), (1, 9)] {
            residency.budget = budget;
            for _ in 0..GRACE_FRAMES + EVICTION_PERIOD {
                residency.begin_frame();
                residency.require(&watched, facing(0b1));
            }
            assert_eq!(residency.quads(), left);
        }
        gl.check().unwrap();
    }
}
