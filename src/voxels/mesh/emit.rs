//! Packs rectangles, and sorts them into the mesh's draw ranges.

use bytemuck::{cast_slice, pod_read_unaligned};

use super::cluster::{
    CLUSTERS, Cluster, SECTION_SIZE, SECTIONS, SECTIONS_PER_EDGE, SOLID_CLUSTERS,
};
use super::merge::Rectangles;
use super::merge_key::{self, AMBIENT_OCCLUSION, SHAPE_BITS, WET, WIDTH_SHIFT};
use super::packed_quad::LIQUID;
use super::shade::Corners;
use super::{BlendedQuad, PackedMesh, PackedQuad, QuadRange, RenderQueue, Vertex, plane};
use crate::voxels::block::BlockColor;
use crate::voxels::math::Face;

/// A group is numbered `(queue * 6 + facing) * CLUSTER_SLOTS + cluster`. Blended quads are sorted
/// for each view, so here they share one queue.
const CLUSTER_SLOTS: usize = CLUSTERS.next_power_of_two();
const QUEUE_GROUPS: usize = Face::ALL.len() * CLUSTER_SLOTS;
const GROUP_CAPACITY: usize = ((RenderQueue::SOLID.len() + 1) * QUEUE_GROUPS).next_power_of_two();

/// A counting sort: [`Self::add`] every facing, then [`Self::finish`].
pub(super) struct Groups {
    /// Quads in each group at first; later, where its next quad goes.
    cursors: [u32; GROUP_CAPACITY],
    /// For each cluster, its lowest x, y and z, and then the complements of its highest, so that one
    /// vector instruction can take the least of each byte. The second half only fills the vector.
    boxes: [[u8; 16]; CLUSTER_SLOTS],
    /// For the quads so far: the three words of each, and its group.
    columns: [Vec<u32>; 4],
    count: usize,
    /// Empty, or the colour of each.
    colors: Vec<BlockColor>,
    /// Each new quad's box, likewise.
    new_boxes: Vec<u64>,
    /// What is added to the cluster of a quad in the dark.
    dark_offset: u32,
}

impl Default for Groups {
    fn default() -> Self {
        let (columns, colors, new_boxes) = Default::default();
        Self {
            cursors: [0; _],
            boxes: [[0; _]; _],
            columns,
            count: 0,
            colors,
            new_boxes,
            dark_offset: 0,
        }
    }
}

impl Groups {
    pub fn clear(&mut self, parts_dark: bool) {
        self.dark_offset = if parts_dark { SECTIONS as u32 } else { 0 };
        self.cursors.fill(0);
        self.boxes.fill([u8::MAX; _]);
        self.count = 0;
        self.colors.clear();
    }

    /// Gives `color` to the quads that have been added since the last call.
    pub fn color_latest(&mut self, color: BlockColor) {
        self.colors.resize(self.count, color);
    }

    #[inline(always)]
    pub fn add(&mut self, face: Face, rectangles: Rectangles) {
        const SECTION_STRIDES: [usize; 3] =
            [1, SECTIONS_PER_EDGE * SECTIONS_PER_EDGE, SECTIONS_PER_EDGE];
        let (start, count) = (self.count, rectangles.places.len());
        self.count += count;
        let [lowests, lights, shapes, groups] = &mut self.columns;
        let new = |column| &mut first(column, start + count)[start..][..count];
        let (lowests, shapes, groups) = (new(lowests), new(shapes), new(groups));
        new(lights).copy_from_slice(rectangles.lights);
        let boxes = first(&mut self.new_boxes, count + 1);

        let (axes, dark_offset) = (plane::axes(face), self.dark_offset);
        let in_vertex = |[u, v, depth]: [u32; 3]| {
            let shift = |index: usize| Vertex::POSITION_SHIFTS[axes[index]];
            u << shift(0) | v << shift(1) | depth << shift(2)
        };
        let in_bytes = |[u, v, depth]: [u32; 3]| {
            u << (8 * axes[0]) | v << (8 * axes[1]) | depth << (8 * axes[2])
        };
        let section_along =
            |index: usize, at: u32| at / SECTION_SIZE as u32 * SECTION_STRIDES[axes[index]] as u32;
        let (tops, lights) = (&rectangles.tops[..count], &rectangles.lights[..count]);
        for (index, &key) in rectangles.keys[..count].iter().enumerate() {
            let [u, v, depth] = plane::coordinates(rectangles.places[index]);
            let corners =
                Corners { light: lights[index], ambient_occlusion: key & AMBIENT_OCCLUSION };
            let lowest = [u, v, depth + u32::from(face.is_positive())];
            let size = [key >> WIDTH_SHIFT, plane::coordinates(tops[index])[1] + 1 - v, 0];
            lowests[index] = in_vertex(lowest)
                | merge_key::id(key) << Vertex::ID_SHIFT
                | (face as u32) << Vertex::FACE_SHIFT
                | u32::from(corners.is_flipped());
            let is_liquid = merge_key::queue(key) == RenderQueue::Liquid as u32;
            shapes[index] = in_vertex(size) | (u32::from(is_liquid) * LIQUID) | key & SHAPE_BITS;
            let highest = in_bytes(lowest) + in_bytes(size);
            boxes[index] = (u64::from(!highest) << 32 | u64::from(in_bytes(lowest))).to_le();

            // The sea bed is dark too, but it is in plain view.
            let is_dark = corners.is_sunless() & (key & WET == 0);
            let section = section_along(0, u) + section_along(1, v) + section_along(2, depth);
            let solid = section + if is_dark { dark_offset } else { 0 };
            let cluster = if merge_key::is_blended(key) { SOLID_CLUSTERS as u32 } else { solid };
            let queue = merge_key::queue(key).min(RenderQueue::SOLID.len() as u32);
            let facing = queue * Face::ALL.len() as u32 + face as u32;
            groups[index] = facing * CLUSTER_SLOTS as u32 + cluster;
        }
        for index in 0..count {
            let group = groups[index] as usize;
            self.cursors[group % GROUP_CAPACITY] += 1;
            let own: [u8; 16] = pod_read_unaligned(cast_slice(&boxes[index..index + 2]));
            let all = &mut self.boxes[group % CLUSTER_SLOTS];
            for (all, own) in all.iter_mut().zip(own) {
                *all = own.min(*all);
            }
        }
    }

    #[inline(always)]
    pub fn finish(&mut self, mesh: &mut PackedMesh) {
        self.lay_out(mesh);
        self.sort_colors(&mut mesh.colors);
        mesh.baked.clear();
        mesh.quads.resize(self.count, PackedQuad::default());
        let [lowests, lights, shapes, groups] =
            self.columns.each_ref().map(|all| &all[..self.count]);
        let quads = &mut mesh.quads[..];
        for index in 0..self.count {
            let cursor = &mut self.cursors[groups[index] as usize % GROUP_CAPACITY];
            quads[*cursor as usize] = PackedQuad::new(lowests[index], lights[index], shapes[index]);
            *cursor += 1;
        }
        let blended = &quads[self.count - mesh.clusters[SOLID_CLUSTERS].quads as usize..];
        mesh.blended.clear();
        mesh.blended.extend((0..).zip(blended).map(|(index, &quad)| BlendedQuad::new(index, quad)));
    }

    /// Puts the colours where their quads are about to go.
    fn sort_colors(&self, sorted: &mut Vec<BlockColor>) {
        sorted.clear();
        if self.colors.iter().any(|&color| color != BlockColor::NONE) {
            sorted.resize(self.count, BlockColor::NONE);
            let mut cursors = self.cursors;
            for (&color, &group) in self.colors.iter().zip(&self.columns[3]) {
                sorted[cursors[group as usize] as usize] = color;
                cursors[group as usize] += 1;
            }
        }
    }

    /// Records the mesh's clusters and ranges.
    fn lay_out(&mut self, mesh: &mut PackedMesh) {
        mesh.clusters.fill(Cluster::default());
        mesh.ranges.iter_mut().for_each(Vec::clear);
        let mut end = 0;
        for (group, cursor) in self.cursors.iter_mut().enumerate().filter(|(_, count)| **count > 0)
        {
            let quads = end..end + *cursor;
            let (cluster, queue) = (group % CLUSTER_SLOTS, group / QUEUE_GROUPS);
            let [x, y, z, _, max_x, max_y, max_z, ..] = self.boxes[cluster];
            mesh.clusters[cluster] = Cluster {
                quads: mesh.clusters[cluster].quads + *cursor,
                min: [x, y, z],
                max: [!max_x, !max_y, !max_z],
            };
            (*cursor, end) = (quads.start, quads.end);
            let face = Face::ALL[group % QUEUE_GROUPS / CLUSTER_SLOTS];
            if let Some(ranges) = mesh.ranges.get_mut(queue) {
                ranges.push(QuadRange { quads, face, cluster: cluster as u8 });
            }
        }
    }
}

/// The first `count` of a buffer that only grows.
#[inline(always)]
fn first<T: Copy + Default>(buffer: &mut Vec<T>, count: usize) -> &mut [T] {
    if buffer.len() < count {
        buffer.resize(count, T::default());
    }
    &mut buffer[..count]
}
