//! The reading of a real mesh back into the model's terms.
//!
//! Along the way it checks what the model's [`Surfaces`] do not record: each quad's winding and
//! diagonal, the clusters, and the look of the quads of boxes.

use std::array::from_fn;

use super::model::{
    CORNERS, Corner, CubeFace, Model, Side, Surfaces, UNIT, in_front, is_dark, moved, tangents,
};
use crate::voxels::block::BlockColor;
use crate::voxels::math::Face;
use crate::voxels::mesh::{
    CLUSTERS, PackedMesh, Quad, RenderQueue, SOLID_CLUSTERS, ShapeQuad, Vertex,
};

/// The number of daylit clusters, which is also the index of the first dark one.
const SECTIONS: usize = 27;

/// A quad as a shader would see it. Its positions are in sixteenths of a block.
struct Rectangle {
    face: Face,
    min: [i32; 3],
    max: [i32; 3],
    /// The size along the face's two tangents.
    size: [i32; 2],
    voxel_id: u16,
    is_wet: bool,
    corners: [Corner; 4],
}

impl Rectangle {
    fn of_cube_quad(quad: Quad) -> Self {
        let point_of = |vertex: Vertex| vertex.position().map(|blocks| i32::from(blocks) * UNIT);
        Self::new(quad, quad.map(point_of))
    }

    fn of_shape_quad(quad: &ShapeQuad) -> Self {
        let vertices = quad.vertices();
        let to_sixteenths = |blocks: f32| (blocks * UNIT as f32) as i32;
        let points = vertices.map(|vertex| vertex.position().map(to_sixteenths));
        Self::new(vertices.map(|shape_vertex| shape_vertex.vertex), points)
    }

    /// Reads a quad whose vertices are at `points`, and checks that it is well formed.
    fn new(vertices: Quad, points: [[i32; 3]; 4]) -> Self {
        let face = vertices[0].face();
        let min = points.into_iter().min().unwrap();
        let max = points.into_iter().max().unwrap();
        let [u, v] = tangents(face);
        let size = [max[u] - min[u], max[v] - min[v]];
        let corners = CORNERS.map(|[step_u, step_v]| {
            let point = moved(min, face, [step_u * size[0], step_v * size[1]]);
            let vertex = vertices[points.iter().position(|&other| other == point).unwrap()];
            Corner { ambient_occlusion: vertex.ambient_occlusion(), light: vertex.light() }
        });

        // Both triangles must be counter-clockwise from the front, and cover half of the rectangle.
        let origin = points[0];
        // The cross product of two edges is twice a triangle's area, with a sign for its winding.
        for [from, to] in [[points[1], points[2]], [points[2], points[3]]] {
            let twice_area = (from[u] - origin[u]) * (to[v] - origin[v])
                - (from[v] - origin[v]) * (to[u] - origin[u]);
            assert_eq!(twice_area, size[0] * size[1] * face.offset()[face.axis()], "{points:?}");
        }

        // The diagonal must join the brighter pair of opposite corners.
        let brightness = corners
            .map(|corner| corner.ambient_occlusion + corner.light.sun() + corner.light.block());
        let is_flipped = origin != min && origin != max;
        assert_eq!(is_flipped, brightness[1] + brightness[2] > brightness[0] + brightness[3]);

        let voxel_id = vertices[0].voxel_id();
        let is_wet = vertices[0].is_wet();
        for vertex in vertices {
            assert_eq!(vertex.face(), face);
            assert_eq!(vertex.voxel_id(), voxel_id);
            assert_eq!(vertex.is_wet(), is_wet);
            assert_eq!(vertex.is_flipped(), is_flipped);
        }
        Self { face, min, max, size, voxel_id, is_wet, corners }
    }

    /// Returns the rectangle's lowest sub-face, which is one side of a sixteenth of a block.
    fn first_sub_face(&self) -> Side {
        let mut position = self.min;
        position[self.face.axis()] -= i32::from(self.face.is_positive());
        Side { position, face: self.face }
    }

    /// Returns the side of a cell that holds the rectangle's lowest sub-face.
    fn first_side(&self) -> Side {
        let sub_voxel = self.first_sub_face().position;
        Side { position: sub_voxel.map(|coordinate| coordinate.div_euclid(UNIT)), face: self.face }
    }
}

/// Lists the sides in a rectangle that starts at `first` and has `size`.
fn sides_from(first: Side, size: [i32; 2]) -> Vec<Side> {
    let mut sides = Vec::new();
    for step_v in 0..size[1] {
        for step_u in 0..size[0] {
            let position = moved(first.position, first.face, [step_u, step_v]);
            sides.push(Side { position, ..first });
        }
    }
    sides
}

/// The place of a quad in the order of drawing.
#[derive(Clone, Copy)]
struct Batch {
    queue: RenderQueue,
    cluster: usize,
}

impl Batch {
    fn is_dark(self) -> bool {
        (SECTIONS..SOLID_CLUSTERS).contains(&self.cluster)
    }
}

/// Returns everything that `mesh` shows, and panics if any of its quads is faulty.
pub fn decode(mesh: &PackedMesh, model: &Model) -> Surfaces {
    let mut decoder =
        Decoder { mesh, model, surfaces: Surfaces::default(), cluster_sizes: [0; CLUSTERS] };
    decoder.read_cube_quads();
    assert_eq!(decoder.surfaces.cube_faces.len(), mesh.unit_faces);
    decoder.read_shape_quads();
    assert_eq!(decoder.cluster_sizes, mesh.clusters.map(|cluster| cluster.quads));
    for sub_faces in decoder.surfaces.box_faces.values_mut() {
        sub_faces.sort_unstable();
    }
    decoder.surfaces
}

struct Decoder<'a> {
    mesh: &'a PackedMesh,
    model: &'a Model<'a>,
    surfaces: Surfaces,
    /// The number of quads that have been read from each cluster.
    cluster_sizes: [u32; CLUSTERS],
}

impl Decoder<'_> {
    /// Reads the quads of cubes through the lists that a renderer draws them from.
    fn read_cube_quads(&mut self) {
        let mesh = self.mesh;
        let quads = mesh.unpacked();
        for (queue, ranges) in RenderQueue::SOLID.into_iter().zip(&mesh.ranges) {
            for range in ranges {
                let batch = Batch { queue, cluster: range.cluster.into() };
                for index in range.quads.clone().map(|index| index as usize) {
                    assert_eq!(quads[index][0].face(), range.face);
                    self.read_cube_quad(quads[index], index, batch);
                }
            }
        }
        for blended in &mesh.blended {
            let index = mesh.solid_quads().len() + blended.index as usize;
            let batch = Batch { queue: blended.queue, cluster: SOLID_CLUSTERS };
            self.read_cube_quad(quads[index], index, batch);
        }
    }

    fn read_cube_quad(&mut self, quad: Quad, index: usize, batch: Batch) {
        let rectangle = Rectangle::of_cube_quad(quad);
        self.check_cluster(&rectangle, batch);
        let color = self.mesh.colors.get(index).copied().unwrap_or(BlockColor::NONE);
        self.add_cube_faces(&rectangle, CubeFace { color, ..plain_cube_face(&rectangle, batch) });
    }

    fn read_shape_quads(&mut self) {
        let shapes = &self.mesh.shapes;
        let mut blended_indices = Vec::new();
        for (index, quad) in (0..).zip(&shapes.quads) {
            let rectangle = Rectangle::of_shape_quad(quad);
            let batch = Batch { queue: quad.queue, cluster: quad.cluster.into() };
            self.check_cluster(&rectangle, batch);
            if self.model.cell(rectangle.first_side().position).is_cube() {
                assert_eq!(rectangle.size, [UNIT; 2]);
                let look = CubeFace { is_turned: true, ..plain_cube_face(&rectangle, batch) };
                self.add_cube_faces(&rectangle, look);
            } else {
                self.add_box_faces(&rectangle, batch);
            }
            if batch.cluster == SOLID_CLUSTERS {
                blended_indices.push(index);
            }
        }
        assert!(shapes.blended.iter().map(|blended| blended.index).eq(blended_indices));
    }

    /// Checks that a quad is in the right section's cluster, and inside that cluster's box.
    fn check_cluster(&mut self, rectangle: &Rectangle, batch: Batch) {
        self.cluster_sizes[batch.cluster] += 1;
        if RenderQueue::SOLID.contains(&batch.queue) {
            // A chunk has 3×3×3 sections of 16³ blocks, with x varying fastest, then z, and then y.
            let [x, y, z] = rectangle.first_side().position.map(|blocks| blocks as usize / 16);
            assert!(batch.cluster < SOLID_CLUSTERS);
            assert_eq!(batch.cluster % SECTIONS, (y * 3 + z) * 3 + x);
        } else {
            assert_eq!(batch.cluster, SOLID_CLUSTERS);
        }
        let cluster = self.mesh.clusters[batch.cluster];
        for axis in 0..3 {
            assert!(i32::from(cluster.min[axis]) * UNIT <= rectangle.min[axis]);
            assert!(i32::from(cluster.max[axis]) * UNIT >= rectangle.max[axis]);
        }
    }

    /// Cuts a merged quad back into the faces of single cubes.
    fn add_cube_faces(&mut self, rectangle: &Rectangle, look: CubeFace) {
        let size = from_fn(|tangent| rectangle.size[tangent] / UNIT);
        // A quad that is longer than one block would stretch any gradient along that side.
        let corners = look.corners;
        assert!(size[0] == 1 || (corners[0] == corners[1] && corners[2] == corners[3]));
        assert!(size[1] == 1 || (corners[0] == corners[2] && corners[1] == corners[3]));
        for side in sides_from(rectangle.first_side(), size) {
            let previous = self.surfaces.cube_faces.insert(side, look);
            assert!(previous.is_none(), "{side:?} is covered twice");
        }
    }

    /// Checks the look of a quad of a block that is made of boxes, and cuts it into sub-faces.
    fn add_box_faces(&mut self, rectangle: &Rectangle, batch: Batch) {
        let side = rectangle.first_side();
        let cell = self.model.cell(side.position);
        assert_eq!(rectangle.voxel_id, cell.voxel_id(), "at {side:?}");
        assert_eq!(batch.queue, cell.queue(), "at {side:?}");
        assert_eq!(rectangle.is_wet, self.model.cell(in_front(side)).is_liquid(), "at {side:?}");
        if RenderQueue::SOLID.contains(&batch.queue) {
            assert_eq!(batch.is_dark(), is_dark(rectangle.corners, rectangle.is_wet));
        }

        // Thin shapes interpolate their shading, for which the model has only this one rule.
        let is_inside_cell = rectangle.min[side.face.axis()] % UNIT != 0;
        if cell.is_slab_or_stairs() {
            let expected = self.model.corners(rectangle.first_sub_face(), rectangle.size);
            assert_eq!(rectangle.corners, expected, "at {side:?}");
        } else if is_inside_cell {
            let unoccluded = [3; 4];
            assert_eq!(rectangle.corners.map(|corner| corner.ambient_occlusion), unoccluded);
        }

        let sub_faces = sides_from(rectangle.first_sub_face(), rectangle.size);
        self.surfaces.box_faces.entry(side.position).or_default().extend(sub_faces);
    }
}

/// Returns the look of a quad of a cube that is neither coloured nor turned.
fn plain_cube_face(rectangle: &Rectangle, batch: Batch) -> CubeFace {
    CubeFace {
        voxel_id: rectangle.voxel_id,
        queue: batch.queue,
        color: BlockColor::NONE,
        is_turned: false,
        is_wet: rectangle.is_wet,
        is_dark: batch.is_dark(),
        corners: rectangle.corners,
    }
}
