//! The nearest coloured lights, added to the terrain in a pass of their own.
//!
//! The pass redraws only the cells that a light touches, so a scene with no lights pays nothing.

use bytemuck::{Pod, Zeroable};
use nalgebra_glm::{DVec3, smoothstep, vec3};

use super::light_reach::{self, MAX_RANGE, SIZE};
use super::scene::Scene;
use super::terrain::Terrain;
use crate::renderer::gl::{Blend, Buffer, DepthTest, Gl, State, Value, Volume};
use crate::renderer::shader::{Role, TextureUnit, UniformBlock};
use crate::voxels::block::PointLight;
use crate::voxels::math::{Aabb, BlockPos, CHUNK_SIZE, ChunkPos};

const MAX_LIGHTS: usize = 32;
/// Blocks from the eye at which a light has faded out even if there are few.
const MAX_DISTANCE: f32 = 96.0;
/// How the lights' volumes are stacked in `u_light_reach`.
const SLOT_GRID: [usize; 3] = [4, 2, 4];

/// One entry of the `PointLights` uniform block.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct LightEntry {
    /// As seen from the eye.
    position: [f32; 3],
    range: f32,
    /// Times its intensity.
    color: [f32; 3],
    /// 1 for the light in the player's hand.
    is_held: f32,
    /// Added to a position as seen from the eye, it gives texels of `u_light_reach`.
    reach_offset: [f32; 4],
}

#[derive(Clone, Copy)]
struct Candidate {
    position: DVec3,
    distance: f32,
    light: PointLight,
    is_held: bool,
}

/// The cell and range that a volume was worked out for.
type Reach = (BlockPos, f32);

impl Candidate {
    fn reach(&self) -> Reach {
        (BlockPos::containing(self.position), self.light.range.min(MAX_RANGE))
    }
}

pub struct PointLights {
    entries: Buffer,
    volumes: Option<Volume>,
    slots: [Option<Reach>; MAX_LIGHTS],
}

impl PointLights {
    pub fn new(gl: &Gl) -> Self {
        let entries = Buffer::new(gl, &[LightEntry::zeroed(); MAX_LIGHTS]);
        entries.bind_as_uniform_block(UniformBlock::PointLights as u32);
        Self { entries, volumes: None, slots: [None; MAX_LIGHTS] }
    }

    /// Forgets the shadows that a change to `chunk` could have moved.
    pub fn forget(&mut self, chunk: ChunkPos) {
        let centre = chunk.origin().corner().add_scalar(CHUNK_SIZE as f64 / 2.0);
        for slot in &mut self.slots {
            slot.take_if(|(cell, _)| {
                (cell.centre() - centre).amax() <= ((CHUNK_SIZE + SIZE) / 2) as f64
            });
        }
    }

    pub fn draw(&mut self, scene: &Scene, terrain: &mut Terrain) {
        if scene.shaders.own_program(Role::ChunkLights).is_none() {
            return;
        }
        let lights = nearest(candidates(scene, terrain));
        if lights.is_empty() {
            return;
        }
        let mut entries = [LightEntry::zeroed(); MAX_LIGHTS];
        let mut boxes = Vec::new();
        for (entry, candidate) in entries.iter_mut().zip(&lights) {
            let (cell, range) = candidate.reach();
            let corner = self
                .volume_for(scene, candidate.reach(), &lights)
                .map(|texel| texel as f32 + SIZE as f32 / 2.0);
            let position = scene.camera().relative(candidate.position);
            *entry = LightEntry {
                position: position.into(),
                range,
                color: candidate.light.color.map(|channel| channel * candidate.light.intensity),
                is_held: candidate.is_held.into(),
                reach_offset: (vec3(corner[0], corner[1], corner[2])
                    - scene.camera().relative(cell.corner()))
                .push(0.0)
                .into(),
            };
            boxes.push(Aabb { min: position, max: position }.grown(range));
        }
        self.entries.replace(&entries);
        self.entries.bind_as_uniform_block(UniformBlock::PointLights as u32);
        self.volumes.iter().for_each(|volumes| volumes.bind(TextureUnit::LightReach as u32));

        scene.gl.set_state(&State {
            depth_test: DepthTest::Nudged,
            write_depth: false,
            blend: Blend::Add,
            ..State::SOLID
        });
        let program = scene.begin(Role::ChunkLights);
        terrain.redraw_near(program, &boxes, |touching| {
            program.set("u_light_list", Value::Ints(touching));
            program.set("u_light_count", Value::Int(touching.len() as i32));
        });
    }

    /// The first texel of the volume for `reach`, which is worked out now if no slot has it.
    fn volume_for(&mut self, scene: &Scene, reach: Reach, in_use: &[Candidate]) -> [usize; 3] {
        let known = self.slots.iter().position(|slot| *slot == Some(reach));
        let is_free =
            |slot: &Option<Reach>| in_use.iter().all(|light| Some(light.reach()) != *slot);
        let slot = known.or_else(|| self.slots.iter().position(is_free)).unwrap_or_default();
        let [across, up, _] = SLOT_GRID;
        let corner = [slot % across, slot / across % up, slot / (across * up)].map(|at| at * SIZE);
        if known.is_none() {
            let volumes = self
                .volumes
                .get_or_insert_with(|| Volume::new(scene.gl, SLOT_GRID.map(|slots| slots * SIZE)));
            volumes.write_cube(
                corner,
                SIZE,
                &light_reach::reach(scene.frame.world, reach.0, reach.1),
            );
            self.slots[slot] = Some(reach);
        }
        corner
    }
}

fn candidates(scene: &Scene, terrain: &Terrain) -> Vec<Candidate> {
    let (eye, blocks) = (scene.camera().eye, scene.frame.world.blocks());
    let held = scene.frame.scenery.held.and_then(|thing| blocks.get(thing.id).point_light);
    let mut found = Vec::from_iter(held.map(|light| Candidate {
        position: eye,
        distance: 0.0,
        light,
        is_held: true,
    }));
    for chunk in terrain
        .chunks()
        .iter()
        .filter(|chunk| chunk.pos.column().distance_to(eye) < MAX_DISTANCE.into())
    {
        for instance in &chunk.instances {
            if let Some(light) = blocks.get(instance.id).point_light {
                let local = [instance.pos.x, instance.pos.y, instance.pos.z].map(|at| at as i32);
                let position = chunk.pos.origin().offset(local).centre();
                found.push(Candidate {
                    position,
                    distance: (position - eye).norm() as f32,
                    light,
                    is_held: false,
                });
            }
        }
    }
    found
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
            chosen
                .iter()
                .for_each(|chosen| all[chosen.position.x as usize] = chosen.light.intensity);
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
