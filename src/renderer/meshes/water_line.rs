//! The height of the sea, for shaders that take all water to have one.

use super::{ChunkStore, PerChunk, StoredChunk};
use crate::voxels::math::{CHUNK_SIZE, Face, WORLD_HEIGHT};
use crate::voxels::mesh::RenderQueue;

/// Land that is level with the water stays above the line, whatever the rounding.
const CLEARANCE: f32 = 0.05;
const DRY: f32 = -1.0;

/// It is the height at which the stored meshes have most surface, and stays while they have none.
#[derive(Default)]
pub struct WaterLine {
    /// The height and the area of each quad of surface.
    surfaces: PerChunk<Option<Vec<(usize, u32)>>>,
    height: Option<f32>,
}

impl WaterLine {
    pub fn find(&mut self, store: &ChunkStore) -> f32 {
        if self.surfaces.follow(store, |_| None) {
            let mut areas = [0u64; WORLD_HEIGHT as usize + 1];
            for (slot, chunk) in store.chunks() {
                for &(height, area) in &*self.surfaces[slot].get_or_insert_with(|| surfaces(chunk))
                {
                    areas[height] += u64::from(area);
                }
            }
            let widest = (0..areas.len()).filter(|&it| areas[it] > 0).max_by_key(|&it| areas[it]);
            self.height = widest.map(|height| height as f32 - CLEARANCE).or(self.height);
        }
        self.height.unwrap_or(DRY)
    }
}

fn surfaces(chunk: &StoredChunk) -> Vec<(usize, u32)> {
    let (mesh, floor) = (&chunk.mesh, chunk.pos.y as usize * CHUNK_SIZE);
    let liquid = mesh.blended.iter().filter(|quad| quad.queue == RenderQueue::Liquid);
    let quads =
        liquid.map(|quad| mesh.quads[mesh.solid_quads().len() + quad.index as usize].unpack());
    let tops = quads.filter(|quad| quad[0].face() == Face::Top);
    tops.map(|quad| {
        let ([x, y, z], [far_x, _, far_z]) = (quad[0].position(), quad[2].position());
        (floor + usize::from(y), u32::from(x.abs_diff(far_x)) * u32::from(z.abs_diff(far_z)))
    })
    .collect()
}
