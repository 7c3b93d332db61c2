//! The meshes of every loaded chunk.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::quad_pages::QuadPages;
use super::{StoredChunk, VertexFormat};
use crate::renderer::gl::{Buffer, Gl, VertexArray};
use crate::renderer::shader::Program;
use crate::voxels::block::{BlockId, Blocks, KindId};
use crate::voxels::math::{Aabb, ChunkPos};
use crate::voxels::mesh::Quad;
use crate::voxels::stream::MeshedChunk;

/// The little that is needed of a chunk to find that it is out of view, or has not changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChunkSummary {
    pub pos: ChunkPos,
    /// Around all of its quads, from its origin; `None` if it has only instances.
    pub bounds: Option<Aabb>,
    /// The store's revision when this mesh arrived.
    pub revision: u64,
}

/// A chunk keeps its slot for as long as it is stored, so that views can keep their own records
/// of it in plain arrays.
pub struct ChunkStore {
    pages: QuadPages,
    /// Of any quad that has been stored, if there are wide kinds.
    highest_kind: KindId,
    /// Whether any kind has an id from 128 up. If not, no quad needs to be looked at.
    has_wide_kinds: bool,
    /// These two are by slot.
    summaries: Vec<Option<ChunkSummary>>,
    chunks: Vec<Option<StoredChunk>>,
    free_slots: Vec<usize>,
    slot_of: FxHashMap<ChunkPos, usize>,
    revision: u64,
}

impl ChunkStore {
    pub fn new(gl: &Gl, blocks: &Arc<Blocks>) -> Self {
        Self {
            pages: QuadPages::new(gl, blocks),
            highest_kind: KindId::AIR,
            has_wide_kinds: is_wide(blocks.highest_kind()),
            summaries: Vec::new(),
            chunks: Vec::new(),
            free_slots: Vec::new(),
            slot_of: FxHashMap::default(),
            revision: 0,
        }
    }

    /// Replaces any mesh that the chunk had.
    pub fn insert(&mut self, meshed: MeshedChunk) {
        // A slot that this frees is the next to be used, so the chunk keeps it.
        self.remove(meshed.pos);
        if meshed.mesh.quads().is_empty() && meshed.mesh.instances.is_empty() {
            return;
        }
        if self.has_wide_kinds {
            self.make_room_for_ids(meshed.mesh.quads());
        }
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.summaries.push(None);
            self.chunks.push(None);
            self.chunks.len() - 1
        });
        let chunk = StoredChunk::upload(meshed, &mut self.pages);
        let bounds = chunk.bounds.iter().flatten().copied().reduce(Aabb::union);
        self.summaries[slot] =
            Some(ChunkSummary { pos: chunk.pos, bounds, revision: self.revision });
        self.slot_of.insert(chunk.pos, slot);
        self.chunks[slot] = Some(chunk);
    }

    /// A narrow program needs a copy of the vertices only once some have an id that it cannot hold.
    fn make_room_for_ids(&mut self, quads: &[Quad]) {
        let highest = KindId(quads.iter().map(|quad| quad[0].voxel_id()).max().unwrap_or(0));
        if is_wide(highest) && !is_wide(self.highest_kind) {
            // The shipped format has no room for it. The next frame asks for what it needs again.
            self.pages.use_formats(vec![VertexFormat::MESHED]);
        }
        self.highest_kind = self.highest_kind.max(highest);
    }

    pub fn remove(&mut self, pos: ChunkPos) {
        self.revision += 1;
        let Some(slot) = self.slot_of.remove(&pos) else { return };
        if let Some(chunk) = self.chunks[slot].take() {
            self.pages.free(chunk.allocation);
        }
        self.summaries[slot] = None;
        self.free_slots.push(slot);
    }

    /// Call once a frame, to get back the memory of removed meshes.
    pub fn reclaim(&mut self) {
        self.pages.reclaim();
    }

    /// Changes whenever any mesh does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn chunk_count(&self) -> usize {
        self.slot_of.len()
    }

    pub fn slot_of(&self, pos: ChunkPos) -> Option<usize> {
        self.slot_of.get(&pos).copied()
    }

    /// By slot. Frustum culling scans this flat array, and touches nothing else of most chunks.
    pub fn summaries(&self) -> &[Option<ChunkSummary>] {
        &self.summaries
    }

    /// `slot` has a summary.
    pub fn chunk(&self, slot: usize) -> &StoredChunk {
        self.chunks[slot].as_ref().expect("the slot is in use")
    }

    /// Every chunk, with its slot.
    pub fn chunks(&self) -> impl Iterator<Item = (usize, &StoredChunk)> {
        self.chunks.iter().enumerate().filter_map(|(slot, chunk)| Some((slot, chunk.as_ref()?)))
    }

    pub fn format_for(&self, program: &Program) -> VertexFormat {
        VertexFormat::of(program, self.highest_kind)
    }

    /// For a program that reads only positions.
    pub fn any_format(&self) -> VertexFormat {
        self.pages.any_format()
    }

    /// Keeps the vertices in each of these formats, and in no other that can be done without.
    pub fn use_formats(&mut self, formats: Vec<VertexFormat>) {
        self.pages.use_formats(formats);
    }

    /// The page that holds `chunk`; `None` unless `format` is in use.
    pub fn vertices(&self, chunk: &StoredChunk, format: VertexFormat) -> Option<&VertexArray> {
        self.pages.vertices(&chunk.allocation, format)
    }

    /// The 16-bit indices of as many quads as those reach.
    pub fn quad_indices(&self) -> &Buffer {
        &self.pages.indices
    }
}

fn is_wide(kind: KindId) -> bool {
    usize::from(kind.0) >= BlockId::LIMIT
}
