//! The quads of a chunk's shaped blocks, such as slabs, stairs, doors and turned cubes.

use std::array::from_fn;

use bytemuck::{Pod, Zeroable};

use super::cluster::{CLUSTERS, Cluster, SECTIONS, SOLID_CLUSTERS, section_of};
use super::merge_key::{self, MergeKey};
use super::shade::{CornerShading, corner_sides};
use super::{BakedLight, BlendedQuad, PackedQuad, Quad, RenderQueue, Vertex, plane};
use crate::voxels::block::{Cuboid, KindId, TileFrame};
use crate::voxels::math::Face;

/// A vertex that can lie between the corners of blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct ShapeVertex {
    /// This vertex holds the position rounded down to whole blocks.
    pub vertex: Vertex,
    /// The fields, from the highest bit to the lowest, are `down:3 across:3 tile:3 x:4 y:4 z:4`.
    /// The first three are those of a [`TileFrame`]. The last three are the rest of the position,
    /// in sixteenths of a block.
    pub shape_data: u32,
}

impl ShapeVertex {
    const DOWN_SHIFT: u32 = 18;
    const ACROSS_SHIFT: u32 = 15;
    const TILE_SHIFT: u32 = 12;
    const SIXTEENTHS_SHIFTS: [u32; 3] = [8, 4, 0];

    /// Returns the position in the chunk, in blocks.
    pub fn position(self) -> [f32; 3] {
        let whole_blocks = self.vertex.position();
        from_fn(|axis| {
            let sixteenths = (self.shape_data >> Self::SIXTEENTHS_SHIFTS[axis]) & 0xf;
            f32::from(whole_blocks[axis]) + sixteenths as f32 / 16.0
        })
    }
}

/// The properties by which the quads of shapes are sorted, and then chosen for drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ShapeGroupKey {
    pub queue: RenderQueue,
    pub face: Face,
    pub cluster: u8,
}

/// The number of quads that share one key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeGroupSize {
    pub key: ShapeGroupKey,
    pub quads: u32,
}

/// A visible rectangle of a shaped block, before it is shaded.
pub(super) struct ShapeFace {
    pub cell: [u8; 3],
    pub rectangle: Cuboid,
    pub face: Face,
    pub kind: KindId,
    pub frame: TileFrame,
}

/// A shaded rectangle that lies within one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeQuad {
    /// The position of the cell in its chunk.
    pub cell: [u8; 3],
    /// The rectangle, as a flat box within the cell.
    pub rectangle: Cuboid,
    pub frame: TileFrame,
    pub kind: KindId,
    pub queue: RenderQueue,
    pub cluster: u8,
    /// A whole block face that carries the rectangle's id and shading. Its plane is the
    /// rectangle's, rounded down to whole blocks.
    pub unit: PackedQuad,
    pub baked: Option<BakedLight>,
}

impl ShapeQuad {
    /// Builds a quad. `key` holds the bits of the block's own kind and of the kind in front of it.
    pub(super) fn new(shape_face: ShapeFace, key: MergeKey, shading: CornerShading) -> Self {
        let ShapeFace { cell, rectangle, face, kind, frame } = shape_face;
        let lowest = from_fn(|axis| u32::from(cell[axis] + rectangle.min[axis] / Cuboid::UNIT));
        let one_block = plane::to_xyz(face, [1, 1, 0]);
        let unit = PackedQuad::new(face, lowest, one_block, key, shading);

        let solid_queue = RenderQueue::SOLID.get(merge_key::queue(key) as usize).copied();
        let section = section_of(cell.map(u32::from)) as usize;
        let cluster = if solid_queue.is_none() {
            // The blended cluster comes straight after the solid ones, so this is its index.
            SOLID_CLUSTERS
        } else if merge_key::is_dark(key, shading) {
            section + SECTIONS
        } else {
            section
        };
        let queue = solid_queue.unwrap_or(RenderQueue::Translucent);
        Self { cell, rectangle, frame, kind, queue, cluster: cluster as u8, unit, baked: None }
    }

    pub fn face(&self) -> Face {
        self.unit.lowest_corner().face()
    }

    pub fn group_key(&self) -> ShapeGroupKey {
        ShapeGroupKey { queue: self.queue, face: self.face(), cluster: self.cluster }
    }

    /// Returns the vertices of [`Self::unit`], with any baked light.
    pub fn unit_face(&self) -> Quad {
        let mut quad = self.unit.unpack();
        if let Some(baked) = self.baked {
            baked.apply(&mut quad);
        }
        quad
    }

    /// Returns the rectangle's vertices, counter-clockwise as seen from the front.
    pub fn vertices(&self) -> [ShapeVertex; 4] {
        self.unit_face().map(|vertex| self.move_to_rectangle(vertex))
    }

    /// Moves a vertex of the whole face to the matching corner of the rectangle.
    #[inline]
    fn move_to_rectangle(&self, vertex: Vertex) -> ShapeVertex {
        let [u, v, _] = plane::axes(self.face());
        let [is_high_u, is_high_v] = corner_sides(vertex.corner());
        let mut point = self.rectangle.min;
        if is_high_u {
            point[u] = self.rectangle.max[u];
        }
        if is_high_v {
            point[v] = self.rectangle.max[v];
        }

        let TileFrame { tile, across, down } = self.frame;
        let mut shape_data = ((down as u32) << ShapeVertex::DOWN_SHIFT)
            | ((across as u32) << ShapeVertex::ACROSS_SHIFT)
            | ((tile as u32) << ShapeVertex::TILE_SHIFT);
        for (sixteenths, shift) in point.into_iter().zip(ShapeVertex::SIXTEENTHS_SHIFTS) {
            shape_data |= u32::from(sixteenths % Cuboid::UNIT) << shift;
        }
        let whole_blocks = from_fn(|axis| u32::from(self.cell[axis] + point[axis] / Cuboid::UNIT));
        ShapeVertex { vertex: vertex.with_position(whole_blocks), shape_data }
    }
}

/// The quads of all the shaped blocks in one chunk.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ShapeMesh {
    /// The quads are sorted by their [`ShapeGroupKey`].
    pub quads: Vec<ShapeQuad>,
    /// The sorting data of the quads that are translucent.
    pub blended: Vec<BlendedQuad>,
    /// The size of each group, in the order of `quads`.
    pub group_sizes: Vec<ShapeGroupSize>,
}

impl ShapeMesh {
    pub(super) fn clear(&mut self) {
        self.quads.clear();
        self.blended.clear();
        self.group_sizes.clear();
    }

    /// Sorts the quads, and adds them to the chunk's clusters so that they are culled together with
    /// its cubes.
    pub(super) fn finish(&mut self, clusters: &mut [Cluster; CLUSTERS]) {
        self.quads.sort_by_key(ShapeQuad::group_key);
        for group in self.quads.chunk_by(|first, next| first.group_key() == next.group_key()) {
            let key = group[0].group_key();
            self.group_sizes.push(ShapeGroupSize { key, quads: group.len() as u32 });
        }
        for (index, quad) in (0..).zip(&self.quads) {
            add_to_cluster(&mut clusters[usize::from(quad.cluster)], quad.cell);
            if quad.queue.is_blended() {
                self.blended.push(BlendedQuad::of_shape(index, quad.cell, quad.face()));
            }
        }
    }
}

/// Counts one more quad in a cluster, and grows the cluster's box around the quad's whole cell.
fn add_to_cluster(cluster: &mut Cluster, cell: [u8; 3]) {
    if cluster.quads == 0 {
        cluster.min = cell;
        cluster.max = cell;
    }
    cluster.quads += 1;
    cluster.min = from_fn(|axis| cluster.min[axis].min(cell[axis]));
    cluster.max = from_fn(|axis| cluster.max[axis].max(cell[axis] + 1));
}
