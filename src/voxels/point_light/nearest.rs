//! Chooses the lights for a frame.

use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra_glm::{DVec3, smoothstep};

use super::reach::{ReachSize, reach};
use crate::voxels::block::{BlockRegistry, BlockShape, PointLight};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos};
use crate::voxels::mesh::BlockInstance;
use crate::voxels::world::ChunkMap;

pub const MAX_LIGHTS: usize = 32;
/// Blocks from the eye at which a light has faded out even if there are few.
const MAX_DISTANCE: f32 = 96.0;
/// How far the flame of a torch on a wall is from the middle of its cell.
const TO_WALL: f64 = 0.2;

/// A light as the renderer takes it.
#[derive(Clone, Debug)]
pub struct PlacedLight {
    pub position: DVec3,
    pub light: PointLight,
    /// Whether it is in the player's hand.
    pub is_held: bool,
    /// How much of it each cell of the cube around it sees. The same `Arc` means the same values.
    pub reach: Arc<[u8]>,
    pub reach_size: ReachSize,
}

#[derive(Clone, Copy)]
struct Candidate {
    position: DVec3,
    distance: f32,
    light: PointLight,
    is_held: bool,
}

/// Keeps track of the lights in meshed chunks.
#[derive(Default)]
pub struct NearestLights {
    by_chunk: BTreeMap<ChunkPos, Vec<(DVec3, PointLight)>>,
    /// Those last chosen, whose reach need not be worked out again.
    chosen: Vec<PlacedLight>,
}

impl NearestLights {
    /// Takes the lights among a chunk's `instances` in place of those that it had.
    pub fn set_chunk(
        &mut self,
        chunk: ChunkPos,
        instances: &[BlockInstance],
        blocks: &BlockRegistry,
    ) {
        let light_of = |instance: &BlockInstance| {
            let local = [instance.pos.x, instance.pos.y, instance.pos.z].map(|at| at as i32);
            let appearance = blocks.appearance(instance.kind);
            let shape = BlockShape::new(appearance, instance.state);
            let shift = shape.wall().map_or(DVec3::zeros(), |wall| wall.normal().cast() * TO_WALL);
            Some((chunk.origin().offset(local).centre() + shift, appearance.point_light?))
        };
        let lights: Vec<_> = instances.iter().filter_map(light_of).collect();
        if lights.is_empty() {
            self.by_chunk.remove(&chunk);
        } else {
            self.by_chunk.insert(chunk, lights);
        }
        // A change to the chunk may have moved the shadows of any light near it.
        let centre = chunk.origin().corner().add_scalar(CHUNK_SIZE as f64 / 2.0);
        self.chosen.retain(|old| {
            let near = ((CHUNK_SIZE + old.reach_size as usize) / 2) as f64;
            (BlockPos::containing(old.position).centre() - centre).amax() > near
        });
    }

    /// At most [`MAX_LIGHTS`], nearest first. `held` shines from the eye.
    pub fn choose(
        &mut self,
        world: &ChunkMap,
        eye: DVec3,
        held: Option<PointLight>,
        size: ReachSize,
    ) -> &[PlacedLight] {
        let mut candidates = Vec::new();
        if let Some(light) = held {
            candidates.push(Candidate { position: eye, distance: 0.0, light, is_held: true });
        }
        for (chunk, lights) in &self.by_chunk {
            if chunk.column().distance_to(eye) < MAX_DISTANCE.into() {
                candidates.extend(lights.iter().map(|&(position, light)| {
                    let distance = (position - eye).norm() as f32;
                    Candidate { position, distance, light, is_held: false }
                }));
            }
        }
        // A far column keeps its meshes but not its blocks, and has those back once it is lit.
        candidates.retain(|light| {
            world.light(BlockPos::containing(light.position)).is_some() || light.is_held
        });
        self.chosen =
            nearest(candidates).into_iter().map(|new| self.place(new, world, size)).collect();
        &self.chosen
    }

    fn place(&self, candidate: Candidate, world: &ChunkMap, reach_size: ReachSize) -> PlacedLight {
        let Candidate { position, mut light, is_held, .. } = candidate;
        light.range = light.range.min(reach_size.max_range());
        let cell = BlockPos::containing(position);
        let is_same = |old: &&PlacedLight| {
            BlockPos::containing(old.position) == cell
                && (old.light.range, old.reach_size) == (light.range, reach_size)
        };
        let reach = match self.chosen.iter().find(is_same) {
            Some(old) => old.reach.clone(),
            None => reach(world, cell, light.range, reach_size).into(),
        };
        PlacedLight { position, light, is_held, reach, reach_size }
    }
}

/// Each light dims as it nears the distance of the first one left out, so it leaves the set unseen.
fn nearest(mut lights: Vec<Candidate>) -> Vec<Candidate> {
    lights.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let cutoff = lights
        .get(MAX_LIGHTS)
        .map_or(MAX_DISTANCE, |first_out| first_out.distance.min(MAX_DISTANCE));
    lights.retain(|candidate| candidate.distance < cutoff);
    for candidate in &mut lights {
        candidate.light.intensity *= 1.0 - smoothstep(0.7 * cutoff, cutoff, candidate.distance);
    }
    lights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lights_fade_out_before_they_leave_the_nearest_32() {
        let light = PointLight { color: [1.0; 3], range: 9.0, intensity: 1.0 };
        let intensities = |eye: f64| {
            let at = |x: f64| Candidate {
                position: DVec3::x() * x,
                distance: (x - eye).abs() as f32,
                light,
                is_held: false,
            };
            let chosen = nearest((0..100).map(f64::from).map(at).collect());
            assert!((31..=32).contains(&chosen.len()));
            let mut all = [0.0; 100];
            for chosen in chosen {
                all[chosen.position.x as usize] = chosen.light.intensity;
            }
            all
        };
        assert_eq!(intensities(50.0)[50], 1.0);
        for step in 0..500 {
            let [before, after] =
                [step, step + 1].map(|step| intensities(40.0 + f64::from(step) * 0.02));
            assert!(before.iter().zip(after).all(|(a, b)| (a - b).abs() < 0.02));
        }
    }
}
