//! The faces of a chunk's shaped blocks: slabs, stairs, doors and the like, and cubes that are turned.

use std::array::from_fn;

use bytemuck::{Pod, Zeroable};

use super::cluster::{
    CLUSTERS, Cluster, SECTION_SIZE, SECTIONS, SECTIONS_PER_EDGE, SOLID_CLUSTERS,
};
use super::merge_key::{self, MergeKey, SHAPE_BITS};
use super::shade::Corners;
use super::{BlendedQuad, PackedQuad, Quad, RenderQueue, Vertex, plane};
use crate::voxels::block::{Cuboid, KindId, TileFrame};
use crate::voxels::math::Face;

/// The queue, the facing and the cluster that quads are chosen by.
pub type ShapeGroup = (RenderQueue, Face, u8);

/// A corner that need not be on the grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct ShapeVertex {
    pub vertex: Vertex,
    /// High to low: `down:3 across:3 tile:3`, as in [`TileFrame`], and the sixteenths `x:4 y:4 z:4`.
    pub shape_data: u32,
}

/// A rectangle within one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeQuad {
    pub cell: [u8; 3],
    pub rectangle: Cuboid,
    pub frame: TileFrame,
    pub kind: KindId,
    pub queue: RenderQueue,
    pub cluster: u8,
    /// A whole face with its id and shading. It is on the grid, at or below the rectangle's plane.
    pub unit: PackedQuad,
    /// Its openness and glow, if it has been baked.
    pub baked: Option<[u8; 2]>,
}

impl ShapeQuad {
    /// `key` is that of its kind, with what the cell in front adds.
    pub(super) fn new(
        (cell, rectangle, face): ([u8; 3], Cuboid, Face),
        (kind, key, frame): (KindId, MergeKey, TileFrame),
        corners: Corners,
    ) -> Self {
        let placed = |at: [u8; 3]| -> u32 {
            (0..3).map(|axis| u32::from(at[axis]) << Vertex::POSITION_SHIFTS[axis]).sum()
        };
        let lowest = placed(from_fn(|axis| cell[axis] + rectangle.min[axis] / Cuboid::UNIT))
            | merge_key::id(key) << Vertex::ID_SHIFT
            | (face as u32) << Vertex::FACE_SHIFT
            | u32::from(corners.is_flipped());
        let size = placed(from_fn(|axis| u8::from(axis != face.axis())));
        let shape = size | key & SHAPE_BITS | corners.ambient_occlusion;
        let solid = RenderQueue::SOLID.get(merge_key::queue(key) as usize);
        let [x, y, z] = cell.map(|at| usize::from(at) / SECTION_SIZE);
        let section = (y * SECTIONS_PER_EDGE + z) * SECTIONS_PER_EDGE + x;
        let cluster = match solid {
            None => SOLID_CLUSTERS,
            Some(_) if corners.is_sunless() && key & merge_key::WET == 0 => section + SECTIONS,
            Some(_) => section,
        };
        Self {
            cell,
            rectangle,
            frame,
            kind,
            queue: solid.copied().unwrap_or(RenderQueue::Translucent),
            cluster: cluster as u8,
            unit: PackedQuad::new(lowest, corners.light, shape),
            baked: None,
        }
    }

    pub fn face(&self) -> Face {
        self.unit.lowest_corner().face()
    }

    pub fn group(&self) -> ShapeGroup {
        (self.queue, self.face(), self.cluster)
    }

    pub fn unit_face(&self) -> Quad {
        let mut quad = self.unit.unpack();
        if let Some([openness, glow]) = self.baked {
            quad.iter_mut().for_each(|vertex| vertex.set_baked(openness, glow));
        }
        quad
    }

    /// Counter-clockwise from the front.
    pub fn vertices(&self) -> [ShapeVertex; 4] {
        let TileFrame { tile, across, down } = self.frame;
        let [u, v, _] = plane::axes(self.face());
        self.unit_face().map(|mut vertex| {
            let mut point = self.rectangle.min;
            for (bit, axis) in [(0, u), (1, v)] {
                if vertex.light_data >> (Vertex::CORNER_SHIFT + bit) & 1 == 1 {
                    point[axis] = self.rectangle.max[axis];
                }
            }
            let mut shape_data = (down as u32) << 18 | (across as u32) << 15 | (tile as u32) << 12;
            for (axis, shift) in Vertex::POSITION_SHIFTS.into_iter().enumerate() {
                let whole = u32::from(self.cell[axis] + point[axis] / Cuboid::UNIT);
                vertex.packed_data = vertex.packed_data & !(63 << shift) | whole << shift;
                shape_data |= u32::from(point[axis] % Cuboid::UNIT) << (8 - 4 * axis);
            }
            ShapeVertex { vertex, shape_data }
        })
    }
}

impl ShapeVertex {
    /// In the chunk.
    pub fn position(self) -> [f32; 3] {
        let sixteenths = |axis: usize| (self.shape_data >> (8 - 4 * axis) & 15) as f32;
        from_fn(|axis| f32::from(self.vertex.position()[axis]) + sixteenths(axis) / 16.0)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ShapeMesh {
    /// By queue, then facing, then cluster.
    pub quads: Vec<ShapeQuad>,
    /// Those of them that are translucent.
    pub blended: Vec<BlendedQuad>,
    /// With how many quads each has.
    pub groups: Vec<(ShapeGroup, u32)>,
}

impl ShapeMesh {
    pub(super) fn clear(&mut self) {
        self.quads.clear();
        self.blended.clear();
        self.groups.clear();
    }

    /// Sorts the quads, and counts them into the chunk's clusters, so that they are culled with its cubes.
    pub(super) fn finish(&mut self, clusters: &mut [Cluster; CLUSTERS]) {
        self.quads.sort_by_key(ShapeQuad::group);
        let groups = self.quads.chunk_by(|a, b| a.group() == b.group());
        self.groups.extend(groups.map(|alike| (alike[0].group(), alike.len() as u32)));
        for (index, quad) in (0..).zip(&self.quads) {
            let (cluster, cell) = (&mut clusters[usize::from(quad.cluster)], quad.cell);
            if cluster.quads == 0 {
                (cluster.min, cluster.max) = (cell, cell);
            }
            cluster.quads += 1;
            cluster.min = from_fn(|axis| cluster.min[axis].min(cell[axis]));
            cluster.max = from_fn(|axis| cluster.max[axis].max(cell[axis] + 1));
            if quad.queue.is_blended() {
                self.blended.push(BlendedQuad::of_shape(index, cell, quad.face()));
            }
        }
    }
}
