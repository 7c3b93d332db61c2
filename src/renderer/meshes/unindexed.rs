//! Faces as the tutorial's shaders take them: six vertices each, with no indices.

use std::ops::Range;

use bytemuck::Pod;

use super::VertexFormat;
use super::cube::QUAD_TRIANGLES;
use super::vertex_format::FaceLayout;
use crate::renderer::gl::{Attribute, Buffer, Gl, VertexArray};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::Face;
use crate::voxels::mesh::{Quad, Vertex};

/// A copy of an upload's quads.
pub struct UnindexedFaces {
    vertices: VertexArray,
    /// The first vertex of each quad, and then the end of the last.
    starts: Vec<u32>,
}

impl UnindexedFaces {
    /// `quads` are as the mesher writes them, and the blended ones come last. `None` if the driver
    /// has no room.
    pub(super) fn new(
        gl: &Gl,
        format: VertexFormat,
        (quads, first_blended): (&[Quad], usize),
        blocks: &BlockRegistry,
    ) -> Option<Self> {
        if format.layout == FaceLayout::WaterSheets {
            let layout = [Attribute::Floats(2), Attribute::Floats(3)];
            Self::of(gl, &layout, quads.len(), |index, out| {
                out.extend(
                    (index >= first_blended).then(|| sheet(&quads[index])).into_iter().flatten(),
                );
            })
        } else {
            let encoded = format.encode(quads, blocks);
            Self::of(gl, &[Attribute::Uint; 2], quads.len(), |index, out| {
                add_unit_faces(quads[index][0].face(), &encoded[index], out);
            })
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.starts.last().map_or(0, |&end| end as usize)
    }

    /// Draws ranges of its quads, and returns how many more triangles that took than whole quads would.
    pub fn draw(&self, quads: impl Iterator<Item = Range<u32>>) -> usize {
        let mut added = 0;
        self.vertices.draw_runs(quads.map(|quads| {
            let vertices = self.starts[quads.start as usize]..self.starts[quads.end as usize];
            added += (vertices.len() / 3).saturating_sub(2 * quads.len());
            vertices
        }));
        added
    }

    fn of<T: Pod>(
        gl: &Gl,
        layout: &[Attribute],
        quads: usize,
        add: impl Fn(usize, &mut Vec<T>),
    ) -> Option<Self> {
        let (mut vertices, mut starts) = (Vec::new(), vec![0]);
        for quad in 0..quads {
            add(quad, &mut vertices);
            starts.push(vertices.len() as u32);
        }
        let buffer = Buffer::with_capacity::<T>(gl, vertices.len())?.named("unindexed faces");
        let is_written = buffer.write_unused(0, &vertices);
        is_written.then(|| Self { vertices: VertexArray::over(gl, buffer, layout), starts })
    }
}

/// Each vertex has a place in the tile, which repeats every block, and then its position.
fn sheet(quad: &Quad) -> [[f32; 5]; 6] {
    QUAD_TRIANGLES.map(|corner| {
        let [x, y, z] = quad[corner].position().map(f32::from);
        if quad[0].face().axis() == 1 { [x, z, x, y, z] } else { [x + z, y, x, y, z] }
    })
}

/// A quad is merged only along an axis on which its shading does not change, so each unit face has
/// the quad's own four corners.
fn add_unit_faces(face: Face, quad: &Quad, out: &mut Vec<Vertex>) {
    // The tutorial numbers the corners round from the lowest, along the first of these axes.
    let [a, b] = [[1, 2], [0, 2], [1, 0]][face.axis()];
    const STEPS: [[u8; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];
    let (one, opposite) = (quad[0].position(), quad[2].position());
    let [low, high] =
        [u8::min, u8::max].map(|pick| [a, b].map(|axis| pick(one[axis], opposite[axis])));
    let mut corners = *quad;
    corners.sort_by_key(|vertex| {
        let step = [vertex.position()[a] > low[0], vertex.position()[b] > low[1]].map(u8::from);
        STEPS.iter().position(|known| *known == step)
    });
    let open = corners.map(Vertex::ambient_occlusion);
    let (usual, other) = (open[0] + open[2], open[1] + open[3]);
    let is_flipped = if usual == other { quad[0].is_flipped() } else { other > usual };
    let order = match (face, is_flipped) {
        (Face::Top, false) => [0, 3, 2, 0, 2, 1],
        (Face::Top, true) => [1, 0, 3, 1, 3, 2],
        (Face::Bottom, false) => [0, 2, 3, 0, 1, 2],
        (Face::Bottom, true) => [1, 3, 0, 1, 2, 3],
        (Face::East | Face::North, false) => [0, 1, 2, 0, 2, 3],
        (Face::East | Face::North, true) => [3, 0, 1, 3, 1, 2],
        (Face::West | Face::South, false) => [0, 2, 1, 0, 3, 2],
        (Face::West | Face::South, true) => [3, 1, 0, 3, 2, 1],
    };
    let place = |along: u8, across: u8| {
        u32::from(along) << Vertex::POSITION_SHIFTS[a]
            | u32::from(across) << Vertex::POSITION_SHIFTS[b]
    };
    for along in low[0]..high[0] {
        for across in low[1]..high[1] {
            out.extend(order.map(|corner| {
                let (vertex, [first, second]): (Vertex, _) = (corners[corner], STEPS[corner]);
                let rest = vertex.packed_data & !(place(63, 63) | 1) | u32::from(is_flipped);
                Vertex { packed_data: rest | place(along + first, across + second), ..vertex }
            }));
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra_glm::Vec3;

    use super::*;
    use crate::voxels::block::BlockId;
    use crate::voxels::mesh::{ChunkMesh, Mesher, PaddedChunk};
    use crate::voxels::world::Light;

    #[test]
    fn every_unit_face_has_two_triangles_that_face_outwards() {
        let chunk = PaddedChunk::from_fn(|[x, y, z]| {
            let is_solid =
                fastrand::Rng::with_seed((x / 3 + y / 2 * 50 + z / 5 * 2500) as u64).bool();
            (if is_solid { BlockId::STONE } else { BlockId::AIR }, Light::SKY)
        });
        let (mut mesh, mut vertices) = (ChunkMesh::default(), Vec::new());
        Mesher::new(&BlockRegistry::built_in()).mesh(&chunk, &mut mesh);
        mesh.quads().iter().for_each(|quad| add_unit_faces(quad[0].face(), quad, &mut vertices));
        assert!(mesh.quads().len() < mesh.unit_faces());
        assert_eq!(vertices.len(), 6 * mesh.unit_faces());
        for triangle in vertices.chunks(3) {
            let [a, b, c] = [0, 1, 2].map(|at| Vec3::from(triangle[at].position().map(f32::from)));
            assert_eq!((b - a).cross(&(c - a)), triangle[0].face().normal());
        }
    }
}
