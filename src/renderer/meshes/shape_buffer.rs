//! The shaped blocks of one chunk, uploaded as one kind of program takes them.

use std::ops::Range;
use std::rc::Rc;

use nalgebra_glm::Vec3;

use super::mask_sheet::{Mask, MaskSheets, MaskSource, SheetKey};
use super::quad_indices::push_quads;
use super::swatches::MATT_IDS;
use crate::renderer::dialect::{MaskLayout, UnindexedFaces, VertexFormat};
use crate::renderer::gl::{Attribute, Buffer, Gl, IndexedRanges, Texture, VertexArray};
use crate::voxels::block::BlockRegistry;
use crate::voxels::mesh::{Quad, ShapeGroupKey, ShapeQuad};

/// The form in which a program takes shaped blocks.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ShapeEncoding {
    pub format: VertexFormat,
    /// The layout of the program's [masks](super::mask_sheet). It is `None` for a program that
    /// reads `shape_data`, and so needs no masks.
    pub mask_layout: Option<MaskLayout>,
}

pub struct ShapeBuffer {
    pub(super) encoding: ShapeEncoding,
    vertices: Vertices,
    pub runs: Vec<ShapeRun>,
    /// The sheets of masks that the runs use. A sheet that the driver refused is `None`.
    pub sheets: Vec<Option<Rc<Texture>>>,
}

enum Vertices {
    Indexed(VertexArray),
    Unindexed(UnindexedFaces),
    /// The driver had no room for the vertices.
    Missing,
}

/// Quads that can share a draw call.
pub struct ShapeRun {
    /// The distance that the quads must be moved off the grid, in blocks.
    pub shift: Vec3,
    /// An index into [`ShapeBuffer::sheets`], if the quads have masks.
    pub sheet: Option<usize>,
    groups: Vec<GroupRange>,
}

/// Consecutive quads that have the same queue, face and cluster.
struct GroupRange {
    group: ShapeGroupKey,
    quads: Range<u32>,
}

/// The place where a mask is kept.
struct MaskSlot {
    sheet: usize,
    /// The block id whose tile is the mask, while that sheet is bound.
    id: u8,
}

impl ShapeRun {
    fn new(shift: Vec3, sheet: Option<usize>) -> Self {
        Self { shift, sheet, groups: Vec::new() }
    }

    /// Adds the quad that has this index in the buffer. It must follow the run's last quad.
    fn add_quad(&mut self, index: u32, group: ShapeGroupKey) {
        match self.groups.last_mut() {
            Some(last) if last.group == group => last.quads.end = index + 1,
            _ => self.groups.push(GroupRange { group, quads: index..index + 1 }),
        }
    }

    /// Returns the ranges of quads in the chosen groups, with neighbouring ranges joined.
    pub fn ranges_where(&self, is_chosen: impl Fn(ShapeGroupKey) -> bool) -> Vec<Range<u32>> {
        let mut ranges = Vec::<Range<u32>>::new();
        for GroupRange { group, quads } in &self.groups {
            if !is_chosen(*group) {
                continue;
            }
            match ranges.last_mut() {
                Some(last) if last.end == quads.start => last.end = quads.end,
                _ => ranges.push(quads.clone()),
            }
        }
        ranges
    }
}

impl ShapeBuffer {
    /// Uploads `quads`. If the encoding needs masks, they are cut from `source` and kept in
    /// `cache`.
    pub(super) fn new(
        gl: &Gl,
        quads: &[ShapeQuad],
        encoding: ShapeEncoding,
        registry: &BlockRegistry,
        source: MaskSource,
        cache: &mut MaskSheets,
    ) -> Self {
        let Some(layout) = encoding.mask_layout else {
            let mut run = ShapeRun::new(Vec3::zeros(), None);
            for (index, quad) in (0..).zip(quads) {
                run.add_quad(index, quad.group_key());
            }
            let vertices = upload_exact(gl, quads, encoding.format, registry);
            return Self { encoding, vertices, runs: vec![run], sheets: Vec::new() };
        };
        let masked = MaskedFaces::new(quads);
        let vertices = upload_whole_faces(gl, &masked.faces, encoding.format, registry);
        let upload_sheet = |masks| cache.get(gl, SheetKey { masks, layout }, source);
        let sheets = masked.sheets.into_iter().map(upload_sheet).collect();
        Self { encoding, vertices, runs: masked.runs, sheets }
    }

    /// Draws ranges of quads in one call. `shared_indices` is the index buffer that all chunks
    /// share.
    pub fn draw(&self, shared_indices: &Buffer, quad_ranges: Vec<Range<u32>>) {
        match &self.vertices {
            Vertices::Indexed(vertices) => {
                let mut ranges = IndexedRanges::default();
                for quads in quad_ranges {
                    push_quads(&mut ranges, quads);
                }
                vertices.draw_ranges(shared_indices, &ranges, 0..ranges.len());
            }
            Vertices::Unindexed(faces) => {
                faces.draw(quad_ranges.into_iter());
            }
            Vertices::Missing => {}
        }
    }

    /// Draws a range of the 32-bit `indices` that put translucent quads in order. The buffer must
    /// have no masks, since only then do its quads keep the mesh's order.
    pub fn draw_sorted(&self, indices: &Buffer, range: Range<usize>) {
        if let Vertices::Indexed(vertices) = &self.vertices {
            vertices.draw_indexed(indices, range, 0);
        }
    }
}

/// Uploads quads with their `shape_data`, in their own order.
fn upload_exact(
    gl: &Gl,
    quads: &[ShapeQuad],
    format: VertexFormat,
    registry: &BlockRegistry,
) -> Vertices {
    let mut shape_quads: Vec<_> = quads.iter().map(ShapeQuad::vertices).collect();
    // The format converts the two words that a shape's vertex shares with a cube's.
    let mut native = Vec::with_capacity(shape_quads.len());
    for corners in &shape_quads {
        native.push(corners.map(|corner| corner.vertex));
    }
    let encoded = format.encode(&native, registry);
    for (corner, vertex) in shape_quads.as_flattened_mut().iter_mut().zip(encoded.as_flattened()) {
        corner.vertex = *vertex;
    }
    Vertices::Indexed(VertexArray::new(gl, &shape_quads, &[Attribute::Uint; 3]))
}

fn upload_whole_faces(
    gl: &Gl,
    faces: &[Quad],
    format: VertexFormat,
    registry: &BlockRegistry,
) -> Vertices {
    if format.is_indexed() {
        let encoded = format.encode(faces, registry);
        return Vertices::Indexed(VertexArray::new(gl, &encoded, &[Attribute::Uint; 2]));
    }
    // No face is marked as blended, since masks cannot be blended.
    let first_blended = faces.len();
    match format.upload_unindexed(gl, faces, first_blended, registry) {
        Some(unindexed) => Vertices::Unindexed(unindexed),
        None => Vertices::Missing,
    }
}

/// Shaped quads that have been turned into whole faces with masks.
struct MaskedFaces {
    faces: Vec<Quad>,
    runs: Vec<ShapeRun>,
    /// The masks of each sheet.
    sheets: Vec<Vec<Mask>>,
}

impl MaskedFaces {
    fn new(quads: &[ShapeQuad]) -> Self {
        // Sorting brings together the quads that can share a sheet and a shift, and so a draw call.
        let mut quads = quads.to_vec();
        quads.sort_by_cached_key(|quad| {
            let mask = Mask::of(quad);
            (mask.is_coarse(), mask.shift_steps(), quad.kind)
        });
        let mut masked = Self { faces: Vec::new(), runs: Vec::new(), sheets: Vec::new() };
        for quad in &quads {
            masked.add(quad);
        }
        masked
    }

    fn add(&mut self, quad: &ShapeQuad) {
        let mask = Mask::of(quad);
        let slot = self.slot_for(mask);
        let index = self.faces.len() as u32;
        self.faces.push(quad.unit_face().map(|vertex| vertex.with_id(slot.id)));

        let shift = mask.shift();
        let sheet = Some(slot.sheet);
        let run = match self.runs.last_mut() {
            Some(run) if run.shift == shift && run.sheet == sheet => run,
            _ => self.runs.push_mut(ShapeRun::new(shift, sheet)),
        };
        run.add_quad(index, quad.group_key());
    }

    /// Finds `mask` in the last sheet, or adds it there. A new sheet is started when the last one
    /// is full, or holds masks of the other coarseness.
    fn slot_for(&mut self, mask: Mask) -> MaskSlot {
        let can_hold = |sheet: &Vec<Mask>| {
            let has_room = sheet.len() < MATT_IDS.len() && sheet[0].is_coarse() == mask.is_coarse();
            has_room || sheet.contains(&mask)
        };
        if !self.sheets.last().is_some_and(can_hold) {
            self.sheets.push(Vec::new());
        }
        let sheet = self.sheets.len() - 1;
        let masks = &mut self.sheets[sheet];
        let index = masks.iter().rposition(|known| *known == mask).unwrap_or(masks.len());
        if index == masks.len() {
            masks.push(mask);
        }
        MaskSlot { sheet, id: (MATT_IDS.start + index) as u8 }
    }
}
