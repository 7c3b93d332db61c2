//! Finds the height of the sea, for shaders that take all water to be at one level.

use super::chunk_store::ChunkStore;
use super::per_chunk::PerChunk;
use super::stored_chunk::StoredChunk;
use crate::voxels::math::{CHUNK_SIZE, Face, WORLD_HEIGHT};
use crate::voxels::mesh::RenderQueue;

/// The line is this far below the surface. So land that is level with the water stays above the
/// line, whatever the rounding.
const CLEARANCE: f32 = 0.05;
/// The line's height until any water has been seen. It is below the whole world.
const NO_WATER: f32 = -1.0;

/// Tracks the height at which the stored meshes have the largest area of liquid surface. While they
/// have no liquid, the last height stays.
#[derive(Default)]
pub struct WaterLine {
    /// The surfaces in each chunk. They are found on first use.
    surfaces: PerChunk<Option<Vec<Surface>>>,
    height: Option<f32>,
}

/// One upward-facing quad of liquid.
struct Surface {
    height: usize,
    /// The area is measured in block faces.
    area: u32,
}

impl WaterLine {
    /// Returns the value of the uniform `water_line`, in the world's own heights.
    pub fn find(&mut self, store: &ChunkStore) -> f32 {
        let has_changed = self.surfaces.sync_with(store, |_| None);
        if has_changed && let Some(height) = self.height_with_most_surface(store) {
            self.height = Some(height as f32 - CLEARANCE);
        }
        self.height.unwrap_or(NO_WATER)
    }

    fn height_with_most_surface(&mut self, store: &ChunkStore) -> Option<usize> {
        let mut areas = [0u64; WORLD_HEIGHT as usize + 1];
        for (slot, chunk) in store.chunks() {
            for surface in self.surfaces[slot].get_or_insert_with(|| surfaces_in(chunk)) {
                areas[surface.height] += u64::from(surface.area);
            }
        }
        let wet_heights = (0..areas.len()).filter(|&height| areas[height] > 0);
        wet_heights.max_by_key(|&height| areas[height])
    }
}

fn surfaces_in(chunk: &StoredChunk) -> Vec<Surface> {
    let mesh = &chunk.mesh;
    let chunk_bottom = chunk.pos.y as usize * CHUNK_SIZE;
    let mut surfaces = Vec::new();
    for blended in mesh.blended.iter().filter(|quad| quad.queue == RenderQueue::Liquid) {
        let quad = mesh.quads[mesh.solid_quads().len() + blended.index as usize].unpack();
        if quad[0].face() == Face::Top {
            let [x, y, z] = quad[0].position();
            let [opposite_x, _, opposite_z] = quad[2].position();
            let area = u32::from(x.abs_diff(opposite_x)) * u32::from(z.abs_diff(opposite_z));
            surfaces.push(Surface { height: chunk_bottom + usize::from(y), area });
        }
    }
    surfaces
}
