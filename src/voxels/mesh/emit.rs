//! Sorts rectangles into the mesh's draw ranges, and packs their vertices.

use super::chunk_mesh::{SECTION_SIZE, SECTIONS, SECTIONS_PER_EDGE};
use super::merge::Rectangle;
use super::{BlendedQuad, ChunkMesh, Quad, QuadRange, RenderQueue, Vertex, plane};
use crate::voxels::math::{Aabb, Face};

const SOLID_GROUPS: usize = RenderQueue::SOLID.len() * Face::ALL.len() * SECTIONS;
/// Blended quads are sorted for each view, so they share one last group.
const BLENDED_GROUP: usize = SOLID_GROUPS;
const GROUP_CAPACITY: usize = (SOLID_GROUPS + 1).next_power_of_two();

/// A counting sort: [`Self::count`] every facing, [`Self::lay_out`], then [`Self::write`] each.
pub(super) struct Groups {
    /// Quads in each group at first; later, where its next quad goes.
    cursors: [u32; GROUP_CAPACITY],
    /// For each section and axis, a bit for every coordinate at which a quad starts or ends.
    extents: [[u64; 3]; (SECTIONS + 1).next_power_of_two()],
    /// The group of each rectangle, by facing.
    groups: [Vec<u16>; 6],
}

impl Default for Groups {
    fn default() -> Self {
        Self { cursors: [0; _], extents: [[0; 3]; _], groups: Default::default() }
    }
}

impl Groups {
    pub fn clear(&mut self) {
        self.cursors.fill(0);
        self.extents.fill([0; 3]);
    }

    #[inline(always)]
    pub fn count(&mut self, face: Face, rectangles: &[Rectangle]) {
        const SECTION_STRIDES: [usize; 3] =
            [1, SECTIONS_PER_EDGE * SECTIONS_PER_EDGE, SECTIONS_PER_EDGE];
        let axes = plane::axes(face);
        let groups = &mut self.groups[face as usize];
        groups.resize(rectangles.len(), 0);
        for (rectangle, out) in rectangles.iter().zip(groups) {
            let [u, v, depth] = plane::coordinates(rectangle.place);
            let section_along = |i: usize, at: usize| at / SECTION_SIZE * SECTION_STRIDES[axes[i]];
            let section = section_along(0, u) + section_along(1, v) + section_along(2, depth);
            let group =
                (rectangle.material.queue() * Face::ALL.len() + face as usize) * SECTIONS + section;
            let (group, section) = if rectangle.material.is_blended() {
                (BLENDED_GROUP, SECTIONS)
            } else {
                (group, section)
            };
            *out = group as u16;
            self.cursors[group % GROUP_CAPACITY] += 1;

            let extents = &mut self.extents[section % self.extents.len()];
            extents[axes[0]] |= (1 | 1 << rectangle.width) << u;
            extents[axes[1]] |= (1 | 1 << rectangle.height) << v;
            extents[axes[2]] |= (1 << u32::from(face.is_positive())) << depth;
        }
    }

    /// Sizes the mesh, and records its ranges and bounds.
    pub fn lay_out(&mut self, mesh: &mut ChunkMesh) {
        mesh.ranges.iter_mut().for_each(Vec::clear);
        let mut end = 0;
        for (group, cursor) in self.cursors[..=BLENDED_GROUP].iter_mut().enumerate() {
            let quads = end..end + *cursor;
            (*cursor, end) = (quads.start, quads.end);
            if group < SOLID_GROUPS && !quads.is_empty() {
                let (section, facing) = (group % SECTIONS, group / SECTIONS);
                let face = Face::ALL[facing % Face::ALL.len()];
                mesh.ranges[facing / Face::ALL.len()].push(QuadRange {
                    quads,
                    face,
                    section: section as u8,
                });
            }
        }
        mesh.quads.resize(end as usize, Quad::default());
        mesh.blended.clear();
        for (bounds, extents) in mesh.bounds.iter_mut().zip(self.extents) {
            *bounds = (extents[0] != 0).then(|| Aabb {
                min: extents.map(|bits| bits.trailing_zeros() as f32).into(),
                max: extents.map(|bits| bits.ilog2() as f32).into(),
            });
        }
    }

    #[inline(always)]
    pub fn write(&mut self, face: Face, rectangles: &[Rectangle], mesh: &mut ChunkMesh) {
        let quads = &mut mesh.quads[..];
        for (rectangle, &group) in rectangles.iter().zip(&self.groups[face as usize]) {
            let cursor = &mut self.cursors[usize::from(group) % GROUP_CAPACITY];
            let quad = &mut quads[*cursor as usize];
            pack(face, rectangle, quad);
            if rectangle.material.is_blended() {
                mesh.blended.push(BlendedQuad::new(
                    *cursor,
                    quad,
                    RenderQueue::ALL[rectangle.material.queue()],
                ));
            }
            *cursor += 1;
        }
    }
}

#[inline(always)]
fn pack(face: Face, rectangle: &Rectangle, quad: &mut Quad) {
    let Rectangle { corners, place, material, width, height } = *rectangle;
    let [u_shift, v_shift, depth_shift] =
        plane::axes(face).map(|axis| Vertex::POSITION_SHIFTS[axis]);
    let [u, v, depth] = plane::coordinates(place).map(|at| at as u32);
    let flip = u32::from(corners.is_flipped());
    let lowest = u << u_shift
        | v << v_shift
        | (depth + u32::from(face.is_positive())) << depth_shift
        | u32::from(material.id()) << Vertex::ID_SHIFT
        | (face as u32) << Vertex::FACE_SHIFT
        | flip;
    let shared_light = u32::from(material.is_wet()) << Vertex::WET_SHIFT
        | plane::high_id(place) << Vertex::HIGH_ID_SHIFT;

    let around = if plane::winds_forward(face) { [0, 1, 3, 2] } else { [0, 2, 3, 1] };
    for (slot, corner) in (0..4).zip(around) {
        let along_u = (corner & 1) * (u32::from(width) << u_shift);
        let along_v = (corner >> 1) * (u32::from(height) << v_shift);
        // Starting one corner later flips the diagonal, so one index buffer serves every quad.
        quad[(slot + flip as usize) % 4] = Vertex {
            packed_data: (lowest + along_u + along_v)
                | corners.ambient_occlusion(corner) << Vertex::AO_SHIFT,
            light_data: corners.light(corner) | shared_light | corner << Vertex::CORNER_SHIFT,
        };
    }
}
