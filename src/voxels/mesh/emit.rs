//! The last step of meshing. It packs rectangles into quads, and sorts them into draw ranges.
//!
//! The sort is a counting sort. Quads that share a render queue, a direction and a cluster form a
//! *group*, whose number is `(queue * 6 + direction) * CLUSTER_SLOTS + cluster`. Blended quads are
//! sorted again for each view, so here they all count as one queue.

use bytemuck::{cast_slice, pod_read_unaligned};

use super::cluster::{CLUSTERS, Cluster, SECTIONS, SOLID_CLUSTERS, section_of};
use super::merge::Rectangles;
use super::merge_key::{self, AMBIENT_OCCLUSION};
use super::shade::CornerShading;
use super::{BlendedQuad, PackedMesh, PackedQuad, QuadRange, RenderQueue, plane};
use crate::voxels::block::BlockColor;
use crate::voxels::math::Face;

/// The number of clusters, rounded up to a power of two so that a group's number is cheap to split.
const CLUSTER_SLOTS: usize = CLUSTERS.next_power_of_two();
const GROUPS_PER_QUEUE: usize = Face::ALL.len() * CLUSTER_SLOTS;
/// The queue number that all blended quads share. It follows the solid queues.
const BLENDED_QUEUE: usize = RenderQueue::SOLID.len();
/// This capacity is a power of two, so that a cheap remainder can replace a bounds check.
const GROUP_CAPACITY: usize = ((BLENDED_QUEUE + 1) * GROUPS_PER_QUEUE).next_power_of_two();

/// A bounding box in a form that makes unions cheap.
///
/// Bytes 0 to 2 are the lowest x, y and z. Bytes 4 to 6 are the highest, with their bits inverted.
/// The union of two boxes is then the minimum of each pair of bytes, which is a single vector
/// instruction. The other bytes only fill the vector.
type PackedBox = [u8; 16];

/// The counting sort. Call [`Self::clear`], then [`Self::add`] for each direction, and then
/// [`Self::finish`].
pub(super) struct QuadSorter {
    /// While quads are added, this counts the quads in each group. While they are sorted, it holds
    /// the index at which the next quad of each group goes.
    cursors: [u32; GROUP_CAPACITY],
    cluster_boxes: [PackedBox; CLUSTER_SLOTS],
    /// The amount that is added to the cluster index of a quad in the dark.
    dark_offset: u32,

    /// The number of quads so far. The buffers below never shrink, so they may be longer.
    count: usize,
    // The fields of the quads are kept in separate buffers, so that the loop that writes them is
    // compiled to vector instructions.
    lowest_corners: Vec<u32>,
    lights: Vec<u32>,
    details: Vec<u32>,
    groups: Vec<u32>,
    /// The colour of each quad. The list is empty in a chunk that has no colours.
    colors: Vec<BlockColor>,
    /// The first eight bytes of the [`PackedBox`] of each quad from the latest [`Self::add`].
    quad_boxes: Vec<u64>,
}

impl Default for QuadSorter {
    fn default() -> Self {
        Self {
            cursors: [0; GROUP_CAPACITY],
            cluster_boxes: [PackedBox::default(); CLUSTER_SLOTS],
            dark_offset: 0,
            count: 0,
            lowest_corners: Vec::new(),
            lights: Vec::new(),
            details: Vec::new(),
            groups: Vec::new(),
            colors: Vec::new(),
            quad_boxes: Vec::new(),
        }
    }
}

impl QuadSorter {
    /// Starts a new chunk. Unless `separate_dark_faces` is set, only daylit clusters are used.
    pub fn clear(&mut self, separate_dark_faces: bool) {
        self.dark_offset = if separate_dark_faces { SECTIONS as u32 } else { 0 };
        self.cursors.fill(0);
        // A box whose bytes are all at their maximum is empty, so any union replaces it.
        self.cluster_boxes.fill([u8::MAX; _]);
        self.count = 0;
        self.colors.clear();
    }

    /// Adds rectangles that point in the direction `face`.
    #[inline(always)]
    pub fn add(&mut self, face: Face, rectangles: Rectangles) {
        let start = self.count;
        let count = rectangles.first_runs.len();
        self.count += count;
        self.pack_quads(face, rectangles, start, count);
        self.count_quads(start, count);
    }

    /// Gives `color` to the quads that have been added since the last call.
    pub fn color_new_quads(&mut self, color: BlockColor) {
        self.colors.resize(self.count, color);
    }

    /// Writes the quads of `count` rectangles to the buffers, from the index `start` on.
    #[inline(always)]
    fn pack_quads(&mut self, face: Face, rectangles: Rectangles, start: usize, count: usize) {
        // Cutting every slice to the same length lets the compiler drop the bounds checks.
        let lowest_corners = reserve(&mut self.lowest_corners, start, count);
        let details = reserve(&mut self.details, start, count);
        let groups = reserve(&mut self.groups, start, count);
        reserve(&mut self.lights, start, count).copy_from_slice(rectangles.lights);
        // The spare entry lets `count_quads` read sixteen bytes at the last quad too.
        let quad_boxes = reserve(&mut self.quad_boxes, 0, count + 1);
        let first_runs = &rectangles.first_runs[..count];
        let last_runs = &rectangles.last_runs[..count];
        let lights = &rectangles.lights[..count];
        let dark_offset = self.dark_offset;

        for (index, &key) in rectangles.keys[..count].iter().enumerate() {
            let [u, v, depth] = plane::coordinates(first_runs[index]);
            let [_, last_v, _] = plane::coordinates(last_runs[index]);
            // A face that points along its axis lies on the far side of its cell.
            let lowest = plane::to_xyz(face, [u, v, depth + u32::from(face.is_positive())]);
            let size = plane::to_xyz(face, [merge_key::width(key), last_v + 1 - v, 0]);
            let shading =
                CornerShading { light: lights[index], ambient_occlusion: key & AMBIENT_OCCLUSION };

            let quad = PackedQuad::new(face, lowest, size, key, shading);
            lowest_corners[index] = quad.lowest;
            details[index] = quad.details;
            quad_boxes[index] = pack_box(lowest, size);

            let section = section_of(plane::to_xyz(face, [u, v, depth]));
            let is_dark = merge_key::is_dark(key, shading);
            let solid_cluster = section + if is_dark { dark_offset } else { 0 };
            let is_blended = merge_key::is_blended(key);
            let cluster = if is_blended { SOLID_CLUSTERS as u32 } else { solid_cluster };
            let queue = merge_key::queue(key).min(BLENDED_QUEUE as u32);
            let queue_and_direction = queue * Face::ALL.len() as u32 + face as u32;
            groups[index] = queue_and_direction * CLUSTER_SLOTS as u32 + cluster;
        }
    }

    /// Counts the newest quads into their groups, and grows their clusters' boxes around them.
    #[inline(always)]
    fn count_quads(&mut self, start: usize, count: usize) {
        let groups = &self.groups[start..][..count];
        let quad_boxes = &self.quad_boxes[..count + 1];
        for index in 0..count {
            let group = groups[index] as usize;
            self.cursors[group % GROUP_CAPACITY] += 1;
            // The second `u64` is another quad's, but it lands in the bytes that are never read.
            let quad_box: PackedBox = pod_read_unaligned(cast_slice(&quad_boxes[index..index + 2]));
            let cluster_box = &mut self.cluster_boxes[group % CLUSTER_SLOTS];
            for (cluster_byte, quad_byte) in cluster_box.iter_mut().zip(quad_box) {
                *cluster_byte = quad_byte.min(*cluster_byte);
            }
        }
    }

    /// Replaces the cube quads of `mesh`, and all the lists that describe them.
    #[inline(always)]
    pub fn finish(&mut self, mesh: &mut PackedMesh) {
        self.lay_out_groups(mesh);
        self.sort_colors(&mut mesh.colors);
        mesh.baked.clear();

        let count = self.count;
        mesh.quads.resize(count, PackedQuad::default());
        let quads = &mut mesh.quads[..];
        let lowest_corners = &self.lowest_corners[..count];
        let lights = &self.lights[..count];
        let details = &self.details[..count];
        let groups = &self.groups[..count];
        for index in 0..count {
            let cursor = &mut self.cursors[groups[index] as usize % GROUP_CAPACITY];
            quads[*cursor as usize] = PackedQuad {
                lowest: lowest_corners[index],
                light: lights[index],
                details: details[index],
            };
            *cursor += 1;
        }

        let blended_count = mesh.clusters[SOLID_CLUSTERS].quads as usize;
        let blended_quads = (0..).zip(&quads[count - blended_count..]);
        mesh.blended.clear();
        mesh.blended.extend(blended_quads.map(|(index, &quad)| BlendedQuad::of_cube(index, quad)));
    }

    /// Turns each group's count into the index of its first quad, and records the mesh's clusters
    /// and ranges.
    fn lay_out_groups(&mut self, mesh: &mut PackedMesh) {
        mesh.clusters.fill(Cluster::default());
        for ranges in &mut mesh.ranges {
            ranges.clear();
        }
        let mut next_quad = 0;
        for (group, cursor) in self.cursors.iter_mut().enumerate() {
            let count = *cursor;
            if count == 0 {
                continue;
            }
            let quads = next_quad..next_quad + count;
            *cursor = quads.start;
            next_quad = quads.end;

            let cluster_index = group % CLUSTER_SLOTS;
            let packed_box = self.cluster_boxes[cluster_index];
            let cluster = &mut mesh.clusters[cluster_index];
            cluster.quads += count;
            // A `PackedBox` stores its highest corner with the bits inverted.
            cluster.min = [packed_box[0], packed_box[1], packed_box[2]];
            cluster.max = [!packed_box[4], !packed_box[5], !packed_box[6]];

            let queue = group / GROUPS_PER_QUEUE;
            if queue < BLENDED_QUEUE {
                let face = Face::ALL[(group % GROUPS_PER_QUEUE) / CLUSTER_SLOTS];
                mesh.ranges[queue].push(QuadRange { quads, face, cluster: cluster_index as u8 });
            }
        }
    }

    /// Sorts the colours into the order that their quads are about to have.
    fn sort_colors(&self, sorted: &mut Vec<BlockColor>) {
        sorted.clear();
        if self.colors.iter().all(|&color| color == BlockColor::NONE) {
            return;
        }
        sorted.resize(self.count, BlockColor::NONE);
        let mut cursors = self.cursors;
        for (&color, &group) in self.colors.iter().zip(&self.groups) {
            let cursor = &mut cursors[group as usize];
            sorted[*cursor as usize] = color;
            *cursor += 1;
        }
    }
}

/// Returns the first eight bytes of the [`PackedBox`] of a quad.
#[inline(always)]
fn pack_box(lowest: [u32; 3], size: [u32; 3]) -> u64 {
    let to_bytes = |[x, y, z]: [u32; 3]| x | (y << 8) | (z << 16);
    let min = to_bytes(lowest);
    // No coordinate exceeds 48, so one addition sums all three bytes without a carry.
    let max = min + to_bytes(size);
    let inverted_max = !max;
    ((u64::from(inverted_max) << 32) | u64::from(min)).to_le()
}

/// Returns `count` entries of a buffer, from `start` on. The buffer grows if it is too short.
#[inline(always)]
fn reserve<T: Copy + Default>(buffer: &mut Vec<T>, start: usize, count: usize) -> &mut [T] {
    if buffer.len() < start + count {
        buffer.resize(start + count, T::default());
    }
    &mut buffer[start..][..count]
}
