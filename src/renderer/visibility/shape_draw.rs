//! Draws the shaped blocks of a chunk, through the same programs as its cubes.

use std::ops::Range;
use std::rc::Rc;

use nalgebra_glm as glm;

use super::draw_list::{FaceChoice, Facings};
use super::in_view::ChunkInView;
use crate::renderer::geometry::cube::TRIANGLES_PER_QUAD;
use crate::renderer::gl::{Buffer, Value};
use crate::renderer::meshes::{ChunkStore, ShapeBuffer, StoredChunk};
use crate::renderer::shader::Program;
use crate::renderer::uniforms::{SharedTextures, TextureSwitch};
use crate::voxels::mesh::{CLUSTERS, RenderQueue, ShapeGroupKey, each_cluster};

/// A choice of which faces of a chunk's shaped blocks to draw.
#[derive(Clone, Copy)]
pub(super) struct ShapeChoice {
    /// The directions of face that are drawn in each cluster.
    facings: [Facings; CLUSTERS],
    /// The number of chosen triangles in each solid queue.
    pub triangles: [usize; RenderQueue::SOLID.len()],
}

impl ShapeChoice {
    /// Returns `None` for a chunk that has no shaped blocks.
    pub fn new(chunk: &StoredChunk, faces: FaceChoice) -> Option<Self> {
        let groups = &chunk.mesh.shapes.group_sizes;
        if groups.is_empty() {
            return None;
        }
        let mut choice = Self { facings: [Facings::default(); _], triangles: [0; _] };
        for cluster in each_cluster(faces.clusters) {
            choice.facings[cluster] = faces.facings(chunk.mesh.clusters[cluster].bounds());
        }
        for group in groups {
            if choice.contains(group.key, &RenderQueue::SOLID) {
                choice.triangles[group.key.queue as usize] +=
                    TRIANGLES_PER_QUAD * group.quads as usize;
            }
        }
        Some(choice)
    }

    /// Returns whether a group is chosen, and is in one of `queues`.
    fn contains(&self, group: ShapeGroupKey, queues: &[RenderQueue]) -> bool {
        let ShapeGroupKey { queue, face, cluster } = group;
        queues.contains(&queue) && self.facings[usize::from(cluster)].contains(face)
    }
}

/// Draws shaped blocks with one bound program. The uniforms of the chunk must already be set.
pub(super) struct ShapePainter<'a> {
    pub store: &'a ChunkStore,
    pub textures: &'a SharedTextures,
    pub program: &'a Program,
}

impl ShapePainter<'_> {
    /// Draws the chosen faces that are in any of `queues`.
    pub fn draw(&self, in_view: &ChunkInView, choice: &ShapeChoice, queues: &[RenderQueue]) {
        let buffer = self.buffer_of(in_view);
        let mut textures = TextureSwitch::new(self.textures, self.program);
        let mut bound_sheet = None;
        // While `u_shaped` is set, the program places each corner from its `shape_data`.
        self.program.set("u_shaped", Value::Int(1));
        for run in &buffer.runs {
            let quad_ranges = run.ranges_where(|group| choice.contains(group, queues));
            if quad_ranges.is_empty() {
                continue;
            }
            // A pack that knows nothing of shapes gets whole faces, cut to size by a texture of masks.
            // Such quads lie on the block grid, and `run.shift` moves them to their true places.
            if let Some(sheet) = run.sheet {
                // If the driver refused the texture, these quads cannot be drawn.
                let Some(masks) = &buffer.sheets[sheet] else { continue };
                if bound_sheet != Some(sheet) {
                    textures.bind_masks(masks);
                    bound_sheet = Some(sheet);
                }
                self.program.place_transformed(in_view.offset, &glm::translation(&run.shift));
            }
            buffer.draw(self.store.quad_indices(), quad_ranges);
        }
        self.program.set("u_shaped", Value::Int(0));
    }

    /// Draws translucent faces in the order of `indices`. The program must be one that reads
    /// shapes.
    pub fn draw_sorted(&self, in_view: &ChunkInView, indices: &Buffer, range: Range<usize>) {
        self.program.set("u_shaped", Value::Int(1));
        self.buffer_of(in_view).draw_sorted(indices, range);
        self.program.set("u_shaped", Value::Int(0));
    }

    fn buffer_of(&self, in_view: &ChunkInView) -> Rc<ShapeBuffer> {
        self.store.shapes(in_view.slot, self.program, self.textures.mask_source())
    }
}
