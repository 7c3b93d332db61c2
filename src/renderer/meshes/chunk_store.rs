//! The meshes of every loaded chunk.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use nalgebra_glm::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::mask_sheet::{MaskLayout, MaskSheets};
use super::quad_pages::shared_indices;
use super::residency::Residency;
use super::{Parts, ShapeBuffer, StoredChunk, Upload, VertexFormat};
use crate::assets::BlockTextures;
use crate::renderer::gl::{Buffer, Gl, Sampling};
use crate::renderer::shader::Program;
use crate::voxels::beam::Occluders;
use crate::voxels::block::{BlockId, BlockRegistry, KindId};
use crate::voxels::math::{Aabb, ChunkPos, ColumnPos};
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

/// With no layout, for a program that reads shapes.
type EncodedShapes = ((VertexFormat, Option<MaskLayout>), Rc<ShapeBuffer>);

/// A chunk keeps its slot for as long as it is stored, so that views can keep their own records
/// of it in plain arrays.
pub struct ChunkStore {
    gl: Gl,
    blocks: Arc<BlockRegistry>,
    /// Any view may add to it, in the middle of a frame.
    residency: RefCell<Residency>,
    /// Each is made when a program of its kind first draws the chunk.
    shapes: RefCell<FxHashMap<ChunkPos, Vec<EncodedShapes>>>,
    mask_sheets: RefCell<MaskSheets>,
    indices: Buffer,
    occluders: Occluders,
    /// Opaque kinds whose tiles have clear texels, which a pack may let the eye see through.
    pub holed_kinds: FxHashSet<KindId>,
    /// Of any quad that has been stored, if there are wide kinds.
    highest_kind: KindId,
    /// These two are by slot.
    summaries: Vec<Option<ChunkSummary>>,
    chunks: Vec<Option<StoredChunk>>,
    free_slots: Vec<usize>,
    slot_of: FxHashMap<ChunkPos, usize>,
    triangles: usize,
    /// Those that drawing unit faces has taken beyond what culling counted.
    pub unmerged_triangles: Cell<usize>,
    revision: u64,
}

impl ChunkStore {
    pub fn new(gl: &Gl, blocks: &Arc<BlockRegistry>, holed_kinds: FxHashSet<KindId>) -> Self {
        Self {
            gl: gl.clone(),
            blocks: blocks.clone(),
            residency: RefCell::new(Residency::new(gl, blocks, Vec::new())),
            shapes: RefCell::default(),
            mask_sheets: RefCell::default(),
            indices: shared_indices(gl),
            occluders: Occluders::default(),
            holed_kinds,
            highest_kind: KindId::AIR,
            summaries: Vec::new(),
            chunks: Vec::new(),
            free_slots: Vec::new(),
            slot_of: FxHashMap::default(),
            triangles: 0,
            unmerged_triangles: Cell::new(0),
            revision: 0,
        }
    }

    /// Replaces any mesh that the chunk had. Nothing is uploaded yet.
    pub fn insert(&mut self, MeshedChunk { pos, mesh, opaque, tint, .. }: MeshedChunk) {
        // A slot that this frees is the next to be used, so the chunk keeps it.
        self.remove_mesh(pos);
        let quads = || mesh.quads.iter().chain(mesh.shapes.quads.iter().map(|quad| &quad.unit));
        let kinds = || quads().map(|quad| KindId(quad.lowest_corner().voxel_id()));
        let is_holed = |kind| self.holed_kinds.contains(&kind);
        self.occluders.insert(pos, opaque, !self.holed_kinds.is_empty() && kinds().any(is_holed));
        if mesh.triangles() == 0 && mesh.instances.is_empty() {
            return;
        }
        // A narrow program needs a copy of the vertices only once some have an id that it cannot hold.
        if usize::from(self.blocks.highest_kind().0) >= BlockId::LIMIT {
            self.highest_kind = kinds().fold(self.highest_kind, KindId::max);
        }
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.summaries.push(None);
            self.chunks.push(None);
            self.chunks.len() - 1
        });
        self.triangles += mesh.triangles();
        let chunk = StoredChunk::new(pos, mesh, tint, &self.blocks);
        self.summaries[slot] =
            Some(ChunkSummary { pos, bounds: chunk.bounds(), revision: self.revision });
        self.slot_of.insert(pos, slot);
        self.chunks[slot] = Some(chunk);
    }

    pub fn remove(&mut self, column: ColumnPos) {
        self.occluders.remove(column);
        column.chunks().for_each(|pos| self.remove_mesh(pos));
    }

    fn remove_mesh(&mut self, pos: ChunkPos) {
        self.revision += 1;
        let Some(slot) = self.slot_of.remove(&pos) else { return };
        self.triangles -= self.chunks[slot].take().map_or(0, |chunk| chunk.mesh.triangles());
        self.shapes.get_mut().remove(&pos);
        self.residency.get_mut().remove(pos);
        self.summaries[slot] = None;
        self.free_slots.push(slot);
    }

    /// Gets back the memory of what is no longer needed. Vertices are kept in each of `formats`,
    /// and a change of those means uploading again, but not remeshing.
    pub fn begin_frame(&mut self, eye: DVec3, mut formats: Vec<VertexFormat>) {
        formats.sort();
        formats.dedup();
        let residency = self.residency.get_mut();
        if residency.formats() != formats {
            *residency = Residency::new(&self.gl, &self.blocks, formats);
            self.shapes.get_mut().clear();
            self.mask_sheets.take();
        }
        residency.begin_frame();
        self.occluders.trim(eye);
    }

    /// Uploads at once any of `parts` that is not there yet. `None` if the driver has no room.
    pub fn upload(&self, slot: usize, parts: Parts) -> Option<Rc<Upload>> {
        self.residency.borrow_mut().require(self.chunk(slot), parts)
    }

    /// A chunk's shaped blocks, as `program` takes them.
    pub fn shapes(
        &self,
        slot: usize,
        program: &Program,
        tiles: (&BlockTextures, Sampling),
    ) -> Rc<ShapeBuffer> {
        let (format, chunk) = (self.format_for(program), self.chunk(slot));
        let layout = (!program.reads_shapes()).then(|| MaskLayout::of(program));
        let mut all = self.shapes.borrow_mut();
        let made = all.entry(chunk.pos).or_default();
        if let Some((_, buffer)) = made.iter().find(|(encoding, _)| *encoding == (format, layout)) {
            return buffer.clone();
        }
        let (gl, quads) = (&self.gl, &chunk.mesh.shapes.quads);
        let buffer = Rc::new(match layout {
            None => ShapeBuffer::exact(gl, quads, format, &self.blocks),
            Some(layout) => {
                let sheets = &mut self.mask_sheets.borrow_mut();
                ShapeBuffer::masked(gl, quads, (format, layout), &self.blocks, tiles, sheets)
            }
        });
        made.push(((format, layout), buffer.clone()));
        buffer
    }

    /// For when the tiles change, since masks are cut from those.
    pub fn forget_shapes(&mut self) {
        self.shapes.get_mut().clear();
        self.mask_sheets.take();
    }

    /// Changes whenever any mesh does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn chunk_count(&self) -> usize {
        self.slot_of.len()
    }

    pub fn triangles(&self) -> usize {
        self.triangles
    }

    pub fn occluders(&self) -> &Occluders {
        &self.occluders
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

    /// The 16-bit indices of as many quads as those reach.
    pub fn quad_indices(&self) -> &Buffer {
        &self.indices
    }
}
