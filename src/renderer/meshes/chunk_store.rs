//! The meshes of every loaded chunk.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use nalgebra_glm::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::mask_sheet::{MaskSheets, MaskSource};
use super::quad_indices::shared_indices;
use super::residency::Residency;
use super::shape_buffer::{ShapeBuffer, ShapeEncoding};
use super::stored_chunk::StoredChunk;
use super::upload::{Parts, Upload};
use crate::renderer::dialect::VertexFormat;
use crate::renderer::gl::{Buffer, Gl};
use crate::renderer::shader::Program;
use crate::voxels::beam::Occluders;
use crate::voxels::block::{BlockId, BlockRegistry, KindId};
use crate::voxels::math::{Aabb, ChunkPos, ColumnPos};
use crate::voxels::mesh::PackedMesh;
use crate::voxels::stream::MeshedChunk;

/// The few facts about a chunk that show whether it is out of view, or has changed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChunkSummary {
    pub pos: ChunkPos,
    /// The box around all of the chunk's quads, relative to its origin. It is `None` for a chunk
    /// that has only models.
    pub bounds: Option<Aabb>,
    /// The store's revision when this mesh arrived.
    pub revision: u64,
}

/// Holds each chunk in a numbered *slot*. A chunk keeps its slot for as long as it is stored, so
/// views can keep their own records of it in plain arrays.
pub struct ChunkStore {
    gl: Gl,
    registry: Arc<BlockRegistry>,
    /// The chunks that are uploaded. Any view may add to them, in the middle of a frame.
    residency: RefCell<Residency>,
    /// The uploaded shapes of each chunk. An encoding is added when a program first needs it.
    shapes: RefCell<FxHashMap<ChunkPos, Vec<Rc<ShapeBuffer>>>>,
    mask_sheets: RefCell<MaskSheets>,
    quad_indices: Buffer,
    occluders: Occluders,
    /// The opaque kinds whose tiles have clear texels. A pack may let the eye see through them.
    pub see_through_kinds: FxHashSet<KindId>,
    /// The highest kind of any quad that has been stored. It is tracked only if the registry has
    /// kinds that some program might not hold.
    highest_kind: KindId,
    /// The summary of the chunk in each slot.
    summaries: Vec<Option<ChunkSummary>>,
    /// The chunk in each slot.
    chunks: Vec<Option<StoredChunk>>,
    free_slots: Vec<usize>,
    slot_of: FxHashMap<ChunkPos, usize>,
    triangles: usize,
    /// The triangles that unindexed formats have drawn, beyond those that culling counted.
    extra_triangles: Cell<usize>,
    revision: u64,
}

impl ChunkStore {
    pub fn new(
        gl: &Gl,
        registry: &Arc<BlockRegistry>,
        see_through_kinds: FxHashSet<KindId>,
    ) -> Self {
        Self {
            gl: gl.clone(),
            registry: registry.clone(),
            residency: RefCell::new(Residency::new(gl, registry, Vec::new())),
            shapes: RefCell::default(),
            mask_sheets: RefCell::default(),
            quad_indices: shared_indices(gl),
            occluders: Occluders::default(),
            see_through_kinds,
            highest_kind: KindId::AIR,
            summaries: Vec::new(),
            chunks: Vec::new(),
            free_slots: Vec::new(),
            slot_of: FxHashMap::default(),
            triangles: 0,
            extra_triangles: Cell::new(0),
            revision: 0,
        }
    }

    /// Stores a mesh, in place of any that its chunk had. Nothing is uploaded yet.
    pub fn insert(&mut self, meshed: MeshedChunk) {
        let MeshedChunk { pos, mesh, opaque, tint, .. } = meshed;
        // A slot that this frees is the next to be used, so a remeshed chunk keeps its slot.
        self.remove_mesh(pos);
        let is_see_through = !self.see_through_kinds.is_empty()
            && quad_kinds(&mesh).any(|kind| self.see_through_kinds.contains(&kind));
        self.occluders.insert(pos, opaque, is_see_through);
        if mesh.triangles() == 0 && mesh.instances.is_empty() {
            return;
        }
        // A program with narrow ids needs its own copy of the vertices only once some quad has an
        // id that it cannot hold.
        if usize::from(self.registry.highest_kind().0) >= BlockId::LIMIT {
            self.highest_kind = quad_kinds(&mesh).fold(self.highest_kind, KindId::max);
        }
        let slot = self.take_free_slot();
        self.triangles += mesh.triangles();
        let chunk = StoredChunk::new(pos, mesh, tint, &self.registry);
        self.summaries[slot] =
            Some(ChunkSummary { pos, bounds: chunk.bounds(), revision: self.revision });
        self.slot_of.insert(pos, slot);
        self.chunks[slot] = Some(chunk);
    }

    pub fn remove(&mut self, column: ColumnPos) {
        self.occluders.remove(column);
        for pos in column.chunks() {
            self.remove_mesh(pos);
        }
    }

    fn take_free_slot(&mut self) -> usize {
        if let Some(slot) = self.free_slots.pop() {
            return slot;
        }
        self.summaries.push(None);
        self.chunks.push(None);
        self.chunks.len() - 1
    }

    fn remove_mesh(&mut self, pos: ChunkPos) {
        self.revision += 1;
        let Some(slot) = self.slot_of.remove(&pos) else { return };
        if let Some(chunk) = self.chunks[slot].take() {
            self.triangles -= chunk.mesh.triangles();
        }
        self.shapes.get_mut().remove(&pos);
        self.residency.get_mut().remove(pos);
        self.summaries[slot] = None;
        self.free_slots.push(slot);
    }

    /// Frees the memory of what is no longer needed. Vertices are kept in each of `formats`. When
    /// those change, chunks are uploaded again, but they need no remeshing.
    pub fn begin_frame(&mut self, eye: DVec3, mut formats: Vec<VertexFormat>) {
        formats.sort();
        formats.dedup();
        if self.residency.get_mut().formats() != formats {
            *self.residency.get_mut() = Residency::new(&self.gl, &self.registry, formats);
            self.forget_shapes();
        }
        self.residency.get_mut().begin_frame();
        self.occluders.trim(eye);
    }

    /// Returns a chunk's upload, after adding any of `parts` that it lacks. It returns `None` if
    /// the driver has no room.
    pub fn upload(&self, slot: usize, parts: Parts) -> Option<Rc<Upload>> {
        self.residency.borrow_mut().require(self.chunk(slot), parts)
    }

    /// Returns a chunk's shaped blocks as `program` takes them, and uploads them if they are new.
    pub fn shapes(&self, slot: usize, program: &Program, source: MaskSource) -> Rc<ShapeBuffer> {
        let adapter = program.adapter();
        let encoding = ShapeEncoding {
            format: self.format_for(program),
            mask_layout: (!adapter.reads_shapes()).then(|| adapter.mask_layout()),
        };
        let chunk = self.chunk(slot);
        let mut shapes = self.shapes.borrow_mut();
        let buffers = shapes.entry(chunk.pos).or_default();
        if let Some(buffer) = buffers.iter().find(|buffer| buffer.encoding == encoding) {
            return buffer.clone();
        }
        let quads = &chunk.mesh.shapes.quads;
        let sheets = &mut self.mask_sheets.borrow_mut();
        let buffer =
            Rc::new(ShapeBuffer::new(&self.gl, quads, encoding, &self.registry, source, sheets));
        buffers.push(buffer.clone());
        buffer
    }

    /// Drops the uploaded shapes. Their masks are cut from tiles, so they go stale when the tiles
    /// change.
    pub fn forget_shapes(&mut self) {
        self.shapes.get_mut().clear();
        *self.mask_sheets.get_mut() = MaskSheets::default();
    }

    /// Returns a number that changes whenever any mesh does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn chunk_count(&self) -> usize {
        self.slot_of.len()
    }

    pub fn triangles(&self) -> usize {
        self.triangles
    }

    /// Counts triangles that an unindexed format drew, beyond the two for each quad.
    pub fn add_extra_triangles(&self, count: usize) {
        self.extra_triangles.update(|total| total + count);
    }

    /// Returns the extra triangles that have been counted since the last call.
    pub fn take_extra_triangles(&self) -> usize {
        self.extra_triangles.take()
    }

    pub fn occluders(&self) -> &Occluders {
        &self.occluders
    }

    pub fn slot_of(&self, pos: ChunkPos) -> Option<usize> {
        self.slot_of.get(&pos).copied()
    }

    /// Returns the summary in each slot. Frustum culling scans this flat array, and for most chunks
    /// touches nothing else.
    pub fn summaries(&self) -> &[Option<ChunkSummary>] {
        &self.summaries
    }

    /// Returns the chunk in `slot`. It panics if the slot is free.
    pub fn chunk(&self, slot: usize) -> &StoredChunk {
        self.chunks[slot].as_ref().expect("the slot is in use")
    }

    /// Returns each slot that is in use, with its chunk.
    pub fn chunks(&self) -> impl Iterator<Item = (usize, &StoredChunk)> {
        self.chunks.iter().enumerate().filter_map(|(slot, chunk)| Some((slot, chunk.as_ref()?)))
    }

    /// Returns the format in which `program` reads the stored chunks.
    pub fn format_for(&self, program: &Program) -> VertexFormat {
        program.adapter().vertex_format(self.highest_kind)
    }

    /// Returns the index buffer that every range of quads is drawn with.
    pub fn quad_indices(&self) -> &Buffer {
        &self.quad_indices
    }
}

/// Returns the kind of block of each quad of `mesh`, shaped blocks included.
fn quad_kinds(mesh: &PackedMesh) -> impl Iterator<Item = KindId> {
    let shape_quads = mesh.shapes.quads.iter().map(|quad| &quad.unit);
    mesh.quads.iter().chain(shape_quads).map(|quad| KindId(quad.lowest_corner().voxel_id()))
}
