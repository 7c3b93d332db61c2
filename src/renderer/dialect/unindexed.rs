//! Faces as the tutorial's shaders take them: six vertices each, with no indices.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::renderer::geometry::cube::{QUAD_TRIANGLES, TRIANGLES_PER_QUAD};
use crate::renderer::gl::{Attribute, Buffer, Gl, VertexArray};
use crate::voxels::math::Face;
use crate::voxels::mesh::{Quad, Vertex};

/// The tutorial numbers the corners of a face in this order. Each entry is a corner's offset from
/// the lowest corner, along the face's axes u and v.
const CORNER_OFFSETS: [[u8; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];
/// The largest value of the six bits that `packed_data` has for each coordinate.
const COORDINATE_MASK: u8 = 63;
/// The bit of `packed_data` that says which diagonal a face is split along.
const FLIP_BIT: u32 = 1;

/// An uploaded copy of some quads. It is drawn by ranges of those quads, like an indexed one.
pub struct UnindexedFaces {
    vertices: VertexArray,
    /// The first vertex of each quad, and then the end of the last quad.
    quad_starts: Vec<u32>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct WaterVertex {
    /// The texture coordinates are in blocks, since the tile repeats every block.
    uv: [f32; 2],
    position: [f32; 3],
}

impl UnindexedFaces {
    /// Splits each quad into 1×1 faces. `encoded` holds the quads of `native` with the program's
    /// ids and face numbers. It returns `None` if the driver has no room.
    pub(super) fn unit_faces(gl: &Gl, native: &[Quad], encoded: &[Quad]) -> Option<Self> {
        Self::upload(gl, &[Attribute::Uint; 2], native.len(), |index, vertices| {
            add_unit_faces(native[index][0].face(), &encoded[index], vertices);
        })
    }

    /// Converts the quads from `first_blended` on for the `water` pair. The earlier quads get no
    /// vertices. It returns `None` if the driver has no room.
    pub(super) fn water_sheets(gl: &Gl, quads: &[Quad], first_blended: usize) -> Option<Self> {
        let layout = [Attribute::Floats(2), Attribute::Floats(3)];
        Self::upload(gl, &layout, quads.len(), |index, vertices| {
            if index >= first_blended {
                vertices.extend(water_sheet(&quads[index]));
            }
        })
    }

    pub fn vertex_count(&self) -> usize {
        self.quad_starts.last().map_or(0, |&end| end as usize)
    }

    /// Draws ranges of quads in one call. It returns how many more triangles that took than merged
    /// quads would have.
    pub fn draw(&self, quad_ranges: impl Iterator<Item = Range<u32>>) -> usize {
        let mut extra_triangles = 0;
        self.vertices.draw_runs(quad_ranges.map(|quads| {
            let start = self.quad_starts[quads.start as usize];
            let end = self.quad_starts[quads.end as usize];
            let triangles = (end - start) as usize / 3;
            extra_triangles += triangles.saturating_sub(TRIANGLES_PER_QUAD * quads.len());
            start..end
        }));
        extra_triangles
    }

    /// Calls `add_quad` with the index of each quad, so that it adds that quad's vertices.
    fn upload<T: Pod>(
        gl: &Gl,
        layout: &[Attribute],
        quad_count: usize,
        add_quad: impl Fn(usize, &mut Vec<T>),
    ) -> Option<Self> {
        let mut vertices = Vec::new();
        let mut quad_starts = vec![0];
        for index in 0..quad_count {
            add_quad(index, &mut vertices);
            quad_starts.push(vertices.len() as u32);
        }
        let buffer = Buffer::with_capacity::<T>(gl, vertices.len())?.named("unindexed faces");
        if !buffer.write_unused(0, &vertices) {
            return None;
        }
        Some(Self { vertices: VertexArray::from_buffer(gl, buffer, layout), quad_starts })
    }
}

fn water_sheet(quad: &Quad) -> [WaterVertex; 6] {
    let is_level = matches!(quad[0].face(), Face::Top | Face::Bottom);
    QUAD_TRIANGLES.map(|corner| {
        let [x, y, z] = quad[corner].position().map(f32::from);
        // On an upright face either x or z is constant, so their sum runs along the face.
        let uv = if is_level { [x, z] } else { [x + z, y] };
        WaterVertex { uv, position: [x, y, z] }
    })
}

/// Adds six vertices for each 1×1 face of `quad`. A quad is merged only along an axis on which its
/// shading does not change, so each unit face is shaded like the quad's own four corners.
fn add_unit_faces(face: Face, quad: &Quad, vertices: &mut Vec<Vertex>) {
    // These are the axes that the face lies along, where x is 0, y is 1 and z is 2.
    let [u_axis, v_axis] = match face {
        Face::East | Face::West => [1, 2],
        Face::Top | Face::Bottom => [0, 2],
        Face::South | Face::North => [1, 0],
    };
    let first = quad[0].position();
    let opposite = quad[2].position();
    let span = |axis: usize| first[axis].min(opposite[axis])..first[axis].max(opposite[axis]);
    let u_span = span(u_axis);
    let v_span = span(v_axis);

    let corner_number = |vertex: &Vertex| {
        let position = vertex.position();
        let offset =
            [position[u_axis] > u_span.start, position[v_axis] > v_span.start].map(u8::from);
        CORNER_OFFSETS.iter().position(|known| *known == offset)
    };
    let mut corners = *quad;
    corners.sort_by_key(corner_number);

    let is_flipped = should_flip(&corners).unwrap_or(quad[0].is_flipped());
    let order = corner_order(face, is_flipped);
    let pack_position = |u: u8, v: u8| {
        (u32::from(u) << Vertex::POSITION_SHIFTS[u_axis])
            | (u32::from(v) << Vertex::POSITION_SHIFTS[v_axis])
    };
    // Each new vertex gets its own position and diagonal, and keeps the rest of its corner's bits.
    let replaced_bits = pack_position(COORDINATE_MASK, COORDINATE_MASK) | FLIP_BIT;
    for u in u_span {
        for v in v_span.clone() {
            vertices.extend(order.map(|corner| {
                let vertex = corners[corner];
                let [du, dv] = CORNER_OFFSETS[corner];
                let new_bits = pack_position(u + du, v + dv) | u32::from(is_flipped);
                Vertex { packed_data: (vertex.packed_data & !replaced_bits) | new_bits, ..vertex }
            }));
        }
    }
}

/// Returns whether a face should be split from corner 1 to corner 3, because that diagonal is the
/// less occluded one. It returns `None` if the two diagonals are equal.
fn should_flip(corners: &Quad) -> Option<bool> {
    let brightness = corners.map(Vertex::ambient_occlusion);
    let usual_diagonal = brightness[0] + brightness[2];
    let other_diagonal = brightness[1] + brightness[3];
    (usual_diagonal != other_diagonal).then_some(other_diagonal > usual_diagonal)
}

/// Returns the corners of a face's two triangles, in the order that `gl_VertexID % 6` expects.
fn corner_order(face: Face, is_flipped: bool) -> [usize; 6] {
    match (face, is_flipped) {
        (Face::Top, false) => [0, 3, 2, 0, 2, 1],
        (Face::Top, true) => [1, 0, 3, 1, 3, 2],
        (Face::Bottom, false) => [0, 2, 3, 0, 1, 2],
        (Face::Bottom, true) => [1, 3, 0, 1, 2, 3],
        (Face::East | Face::North, false) => [0, 1, 2, 0, 2, 3],
        (Face::East | Face::North, true) => [3, 0, 1, 3, 1, 2],
        (Face::West | Face::South, false) => [0, 2, 1, 0, 3, 2],
        (Face::West | Face::South, true) => [3, 1, 0, 3, 2, 1],
    }
}

#[cfg(test)]
mod tests {
    use nalgebra_glm::Vec3;

    use super::*;
    use crate::voxels::block::{BlockId, BlockRegistry};
    use crate::voxels::mesh::{Mesher, PackedMesh, PaddedCell, PaddedChunk};
    use crate::voxels::world::Light;

    #[test]
    fn every_unit_face_has_two_triangles_that_face_outwards() {
        // The chunk is filled with random lumps of 3×2×5 blocks, so that many faces are merged.
        let chunk = PaddedChunk::from_cells(|[x, y, z]| {
            // Each lump has a number of its own, which seeds its choice of stone or air.
            let lump = x / 3 + y / 2 * 50 + z / 5 * 2500;
            let is_solid = fastrand::Rng::with_seed(lump as u64).bool();
            let id = if is_solid { BlockId::STONE } else { BlockId::AIR };
            PaddedCell { kind: id.into(), light: Light::SKY }
        });
        let mut mesh = PackedMesh::default();
        Mesher::new(&BlockRegistry::built_in()).mesh_packed(&chunk, &mut mesh);
        assert!(mesh.quads.len() < mesh.unit_faces);

        let mut vertices = Vec::new();
        for quad in mesh.unpacked() {
            add_unit_faces(quad[0].face(), &quad, &mut vertices);
        }
        assert_eq!(vertices.len(), 6 * mesh.unit_faces);
        let (triangles, _) = vertices.as_chunks::<3>();
        for triangle in triangles {
            let [a, b, c] = triangle.map(|vertex| Vec3::from(vertex.position().map(f32::from)));
            assert_eq!((b - a).cross(&(c - a)), triangle[0].face().normal());
        }
    }
}
