//! Draws the shaped blocks of a chunk, through the same programs as its cubes.

use std::ops::Range;
use std::rc::Rc;

use nalgebra_glm as glm;

use super::draw_list::FaceChoice;
use super::in_view::ChunkInView;
use crate::renderer::gl::{Buffer, Value};
use crate::renderer::meshes::{ChunkStore, ShapeBuffer, StoredChunk};
use crate::renderer::shader::Program;
use crate::renderer::uniforms::{SharedTextures, TextureSwitch};
use crate::voxels::mesh::{CLUSTERS, RenderQueue, ShapeGroup, each_cluster};

/// Which of a chunk's shaped faces to draw.
#[derive(Clone, Copy)]
pub(super) struct ShapeChoice {
    /// For each cluster, a bit for each facing.
    facings: [u8; CLUSTERS],
    /// By solid queue.
    pub triangles: [usize; RenderQueue::SOLID.len()],
}

impl ShapeChoice {
    /// `None` for a chunk that has none.
    pub fn new(chunk: &StoredChunk, choice: FaceChoice) -> Option<Self> {
        let groups = Some(&chunk.mesh.shapes.groups).filter(|groups| !groups.is_empty())?;
        let mut chosen = Self { facings: [0; _], triangles: [0; _] };
        for cluster in each_cluster(choice.clusters) {
            chosen.facings[cluster] = choice.facings(chunk.mesh.clusters[cluster].bounds());
        }
        for &(group @ (queue, ..), quads) in groups {
            if chosen.has(group) && RenderQueue::SOLID.contains(&queue) {
                chosen.triangles[queue as usize] += 2 * quads as usize;
            }
        }
        Some(chosen)
    }

    fn has(&self, (_, face, cluster): ShapeGroup) -> bool {
        self.facings[usize::from(cluster)] >> face as u8 & 1 == 1
    }
}

/// For one bound program.
pub(super) struct ShapePainter<'a> {
    store: &'a ChunkStore,
    textures: &'a SharedTextures,
    program: &'a Program,
}

impl<'a> ShapePainter<'a> {
    pub fn new(store: &'a ChunkStore, textures: &'a SharedTextures, program: &'a Program) -> Self {
        Self { store, textures, program }
    }

    /// Those chosen in any of `queues`. The chunk's uniforms are set.
    pub fn draw(&self, in_view: &ChunkInView, choice: &ShapeChoice, queues: &[RenderQueue]) {
        let (buffer, program) = (self.buffer(in_view), self.program);
        let (mut textures, mut sheet) = (TextureSwitch::new(self.textures, program), None);
        program.set("u_shaped", Value::Int(1));
        for run in &buffer.runs {
            let quads = run.pick(|group| queues.contains(&group.0) && choice.has(group));
            if quads.is_empty() {
                continue;
            }
            if let Some(index) = run.sheet {
                let Some(masks) = &buffer.sheets[index] else { continue };
                if sheet.replace(index) != Some(index) {
                    textures.bind_masks(masks);
                }
                program.place_with(in_view.offset, &glm::translation(&run.shift));
            }
            buffer.draw(self.store.quad_indices(), quads);
        }
        program.set("u_shaped", Value::Int(0));
    }

    /// Translucent ones, through a program that reads shapes.
    pub fn draw_in_order(&self, in_view: &ChunkInView, indices: &Buffer, range: Range<usize>) {
        self.program.set("u_shaped", Value::Int(1));
        self.buffer(in_view).draw_in_order(indices, range);
        self.program.set("u_shaped", Value::Int(0));
    }

    fn buffer(&self, in_view: &ChunkInView) -> Rc<ShapeBuffer> {
        let tiles = (&self.textures.tiles, self.textures.sampling);
        self.store.shapes(in_view.slot, self.program, tiles)
    }
}
