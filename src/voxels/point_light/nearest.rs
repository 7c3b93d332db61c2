//! The choice of the point lights that shine in a frame.

use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra_glm::{DVec3, smoothstep};

use super::reach::{ReachSize, compute_reach};
use crate::voxels::block::{BlockRegistry, BlockShape, PointLight};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, LocalPos};
use crate::voxels::mesh::BlockInstance;
use crate::voxels::world::ChunkMap;

pub const MAX_LIGHTS: usize = 32;
/// A light has faded out at this distance from the eye, in blocks, however few lights there are.
const MAX_DISTANCE: f32 = 96.0;
/// A light starts to fade at this share of the distance at which it is left out.
const FADE_START: f32 = 0.7;
/// The distance, in blocks, from the middle of a cell to the flame of a torch on a wall.
const WALL_TORCH_OFFSET: f64 = 0.2;

/// A light that has been chosen for a frame.
#[derive(Clone, Debug)]
pub struct PlacedLight {
    pub position: DVec3,
    pub light: PointLight,
    /// This flag is set for the light that moves with the eye.
    pub is_held: bool,
    /// The light's *reach*: the share of it that gets to each cell of the cube around it, from 0 to
    /// 255. If two frames have the same `Arc` here, the values have not changed between them.
    pub reach: Arc<[u8]>,
    pub reach_size: ReachSize,
}

/// The light of a block in the world.
#[derive(Clone, Copy)]
struct BlockLight {
    position: DVec3,
    light: PointLight,
}

/// A light that may be chosen for the current frame.
#[derive(Clone, Copy)]
struct Candidate {
    position: DVec3,
    /// The distance from the eye.
    distance: f32,
    light: PointLight,
    is_held: bool,
}

/// The lights in all meshed chunks, and those that were chosen from them last.
#[derive(Default)]
pub struct NearestLights {
    by_chunk: BTreeMap<ChunkPos, Vec<BlockLight>>,
    /// The latest choice is kept so that the reach of its lights need not be computed again.
    chosen: Vec<PlacedLight>,
}

impl NearestLights {
    /// Replaces the lights of a chunk with those among its new `instances`.
    pub fn set_chunk(
        &mut self,
        chunk: ChunkPos,
        instances: &[BlockInstance],
        registry: &BlockRegistry,
    ) {
        let lights: Vec<_> =
            instances.iter().filter_map(|instance| light_of(chunk, instance, registry)).collect();
        if lights.is_empty() {
            self.by_chunk.remove(&chunk);
        } else {
            self.by_chunk.insert(chunk, lights);
        }
        // The change to the chunk may have moved the shadows of any light whose cube overlaps it.
        self.chosen.retain(|light| !overlaps_chunk(light, chunk));
    }

    /// Returns at most [`MAX_LIGHTS`] lights, nearest first. The light `held` shines from the eye.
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
            let is_in_range = chunk.column().distance_to(eye) < MAX_DISTANCE.into();
            if !is_in_range {
                continue;
            }
            for &BlockLight { position, light } in lights {
                // A light's reach is computed from blocks. A distant column keeps its meshes but
                // drops its blocks, and it is sure to have them again once it is lit.
                if world.light(BlockPos::containing(position)).is_some() {
                    let distance = (position - eye).norm() as f32;
                    candidates.push(Candidate { position, distance, light, is_held: false });
                }
            }
        }
        let nearest = keep_nearest(candidates).into_iter();
        self.chosen = nearest.map(|candidate| self.place(candidate, world, size)).collect();
        &self.chosen
    }

    /// Gives a light its reach, which is reused from the latest choice if possible.
    fn place(&self, candidate: Candidate, world: &ChunkMap, reach_size: ReachSize) -> PlacedLight {
        let Candidate { position, mut light, is_held, .. } = candidate;
        light.range = light.range.min(reach_size.max_range());
        let cell = BlockPos::containing(position);
        let with_same_reach = self.chosen.iter().find(|old| {
            BlockPos::containing(old.position) == cell
                && old.light.range == light.range
                && old.reach_size == reach_size
        });
        let reach = match with_same_reach {
            Some(old) => old.reach.clone(),
            None => compute_reach(world, cell, light.range, reach_size).into(),
        };
        PlacedLight { position, light, is_held, reach, reach_size }
    }
}

/// Returns the light of a block in `chunk`, if the block has one.
fn light_of(
    chunk: ChunkPos,
    instance: &BlockInstance,
    registry: &BlockRegistry,
) -> Option<BlockLight> {
    let appearance = registry.appearance(instance.kind);
    let light = appearance.point_light?;
    let LocalPos { x, y, z } = instance.pos;
    let mut position = chunk.origin().offset([x as i32, y as i32, z as i32]).centre();
    if let Some(wall) = BlockShape::new(appearance, instance.state).attached_side() {
        position += wall.normal().cast() * WALL_TORCH_OFFSET;
    }
    Some(BlockLight { position, light })
}

/// Returns whether the cube that holds a light's reach overlaps or touches `chunk`.
fn overlaps_chunk(light: &PlacedLight, chunk: ChunkPos) -> bool {
    let chunk_centre = chunk.origin().corner().add_scalar(CHUNK_SIZE as f64 / 2.0);
    let offset = BlockPos::containing(light.position).centre() - chunk_centre;
    let touching_distance = ((CHUNK_SIZE + light.reach_size as usize) / 2) as f64;
    // `amax` gives the largest distance along any one axis.
    offset.amax() <= touching_distance
}

/// Keeps the nearest lights. Each one dims as it approaches the distance of the first light that is
/// left out, so no light is seen to switch off.
fn keep_nearest(mut lights: Vec<Candidate>) -> Vec<Candidate> {
    lights.sort_by(|first, second| first.distance.total_cmp(&second.distance));
    let cutoff = match lights.get(MAX_LIGHTS) {
        Some(first_left_out) => first_left_out.distance.min(MAX_DISTANCE),
        None => MAX_DISTANCE,
    };
    lights.retain(|candidate| candidate.distance < cutoff);
    for candidate in &mut lights {
        let faded = smoothstep(FADE_START * cutoff, cutoff, candidate.distance);
        candidate.light.intensity *= 1.0 - faded;
    }
    lights
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the intensity of each of 100 lights that stand one block apart along x.
    fn intensities_seen_from(eye_x: f64) -> [f32; 100] {
        let light_at = |x: f64| Candidate {
            position: DVec3::x() * x,
            distance: (x - eye_x).abs() as f32,
            light: PointLight { color: [1.0; 3], range: 9.0, intensity: 1.0 },
            is_held: false,
        };
        let chosen = keep_nearest((0..100).map(f64::from).map(light_at).collect());
        // One light fewer is kept if the 32nd is exactly as far away as the first one left out.
        assert!((31..=32).contains(&chosen.len()));
        let mut intensities = [0.0; 100];
        for candidate in chosen {
            intensities[candidate.position.x as usize] = candidate.light.intensity;
        }
        intensities
    }

    #[test]
    fn lights_fade_out_before_they_leave_the_nearest_32() {
        assert_eq!(intensities_seen_from(50.0)[50], 1.0);
        let eye_x = |step: i32| 40.0 + f64::from(step) * 0.02;
        for step in 0..500 {
            let before = intensities_seen_from(eye_x(step));
            let after = intensities_seen_from(eye_x(step + 1));
            for (before, after) in before.into_iter().zip(after) {
                assert!((before - after).abs() < 0.02);
            }
        }
    }
}
