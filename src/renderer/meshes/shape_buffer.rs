//! A chunk's shaped blocks on the GL side, as one kind of program takes them.

use std::ops::Range;
use std::rc::Rc;

use nalgebra_glm::Vec3;

use super::VertexFormat;
use super::mask_sheet::{Mask, MaskLayout, MaskSheets};
use super::quad_pages::MAX_QUADS_PER_RANGE;
use super::swatches::MATT_IDS;
use super::unindexed::UnindexedFaces;
use super::vertex_format::FaceLayout;
use crate::assets::BlockTextures;
use crate::renderer::gl::{Attribute, Buffer, Gl, IndexedRanges, Sampling, Texture, VertexArray};
use crate::voxels::block::BlockRegistry;
use crate::voxels::mesh::{Quad, ShapeGroup, ShapeQuad};

pub struct ShapeBuffer {
    vertices: Vertices,
    pub runs: Vec<ShapeRun>,
    pub sheets: Vec<Option<Rc<Texture>>>,
}

enum Vertices {
    Indexed(VertexArray),
    Unindexed(Option<UnindexedFaces>),
}

/// Quads that can share a draw call.
pub struct ShapeRun {
    /// Off the grid, in blocks.
    pub shift: Vec3,
    /// The index of its masks, if it has any.
    pub sheet: Option<usize>,
    groups: Vec<(ShapeGroup, Range<u32>)>,
}

impl ShapeRun {
    /// The ranges of the groups that are `chosen`, for [`ShapeBuffer::draw`].
    pub fn pick(&self, chosen: impl Fn(ShapeGroup) -> bool) -> Vec<Range<u32>> {
        let mut picked = Vec::<Range<u32>>::new();
        for (_, quads) in self.groups.iter().filter(|(group, _)| chosen(*group)) {
            match picked.last_mut() {
                Some(last) if last.end == quads.start => last.end = quads.end,
                _ => picked.push(quads.clone()),
            }
        }
        picked
    }
}

impl ShapeBuffer {
    /// For a program that reads `shape_data`. The quads keep their order.
    pub(super) fn exact(
        gl: &Gl,
        quads: &[ShapeQuad],
        format: VertexFormat,
        blocks: &BlockRegistry,
    ) -> Self {
        let mut vertices = Vec::from_iter(quads.iter().map(ShapeQuad::vertices));
        let plain = Vec::from_iter(vertices.iter().map(|quad| quad.map(|it| it.vertex)));
        for (quad, encoded) in vertices.iter_mut().zip(format.encode(&plain, blocks).iter()) {
            quad.iter_mut().zip(encoded).for_each(|(own, &encoded)| own.vertex = encoded);
        }
        Self {
            vertices: Vertices::Indexed(VertexArray::new(gl, &vertices, &[Attribute::Uint; 3])),
            runs: vec![ShapeRun { shift: Vec3::zeros(), sheet: None, groups: groups(quads, 0) }],
            sheets: Vec::new(),
        }
    }

    /// For any other: see [`mask_sheet`](super::mask_sheet).
    pub(super) fn masked(
        gl: &Gl,
        quads: &[ShapeQuad],
        (format, layout): (VertexFormat, MaskLayout),
        blocks: &BlockRegistry,
        tiles: (&BlockTextures, Sampling),
        shared: &mut MaskSheets,
    ) -> Self {
        let mut quads = quads.to_vec();
        quads.sort_by_cached_key(|quad| {
            let mask = Mask::of(quad);
            (mask.is_coarse(), mask.shift(), quad.kind)
        });
        let (mut sheets, mut places) = (Vec::<Vec<Mask>>::new(), Vec::new());
        let mut faces = Vec::<Quad>::new();
        for quad in &quads {
            let mask = Mask::of(quad);
            let known = sheets.last().and_then(|sheet| sheet.iter().rposition(|it| *it == mask));
            let index = known.unwrap_or_else(|| {
                let has_room = |sheet: &Vec<Mask>| {
                    sheet.len() < MATT_IDS.len() && sheet[0].is_coarse() == mask.is_coarse()
                };
                if !sheets.last().is_some_and(has_room) {
                    sheets.push(Vec::new());
                }
                let last = sheets.len() - 1;
                sheets[last].push(mask);
                sheets[last].len() - 1
            });
            places.push((mask.shift(), sheets.len() - 1));
            faces.push(quad.unit_face().map(|it| it.with_id((MATT_IDS.start + index) as u8)));
        }
        let (mut runs, mut first) = (Vec::new(), 0);
        for alike in places.chunk_by(PartialEq::eq) {
            runs.push(ShapeRun {
                shift: alike[0].0.map(|step| f32::from(step) / 32.0).into(),
                sheet: Some(alike[0].1),
                groups: groups(&quads[first..][..alike.len()], first as u32),
            });
            first += alike.len();
        }
        let vertices = if format.layout == FaceLayout::Quads {
            let encoded = format.encode(&faces, blocks);
            Vertices::Indexed(VertexArray::new(gl, &encoded, &[Attribute::Uint; 2]))
        } else {
            Vertices::Unindexed(UnindexedFaces::new(gl, format, (&faces, faces.len()), blocks))
        };
        let sheets =
            sheets.into_iter().map(|masks| shared.get(gl, (masks, layout), tiles)).collect();
        Self { vertices, runs, sheets }
    }

    /// In one call. `indices` are those that all chunks share.
    pub fn draw(&self, indices: &Buffer, quads: Vec<Range<u32>>) {
        match &self.vertices {
            Vertices::Indexed(vertices) => {
                let mut ranges = IndexedRanges::default();
                for Range { start, end } in quads {
                    for first in (start..end).step_by(MAX_QUADS_PER_RANGE as usize) {
                        ranges.push(4 * first, 6 * (end - first).min(MAX_QUADS_PER_RANGE));
                    }
                }
                vertices.draw_ranges(indices, &ranges, 0..ranges.len());
            }
            Vertices::Unindexed(Some(faces)) => _ = faces.draw(quads.into_iter()),
            Vertices::Unindexed(None) => {}
        }
    }

    /// Of an exact one: a range of 32-bit `indices`, which put translucent quads in order.
    pub fn draw_in_order(&self, indices: &Buffer, range: Range<usize>) {
        if let Vertices::Indexed(vertices) = &self.vertices {
            vertices.draw_indexed(indices, range, 0);
        }
    }
}

fn groups(quads: &[ShapeQuad], mut first: u32) -> Vec<(ShapeGroup, Range<u32>)> {
    let range = |alike: &[ShapeQuad]| {
        first += alike.len() as u32;
        (alike[0].group(), first - alike.len() as u32..first)
    };
    quads.chunk_by(|a, b| a.group() == b.group()).map(range).collect()
}
