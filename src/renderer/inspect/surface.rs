//! Describes the surface that a pixel shows, from the pass that drew it and its distance.

use super::pick::{PixelRay, QuadHit, nearest_model};
use super::report::{PixelSurface, VertexWords};
use crate::renderer::meshes::ChunkStore;
use crate::renderer::scene::{Frame, ModelInstance};
use crate::renderer::shader::{Program, Role, Shaders};
use crate::voxels::block::{AppearanceId, BlockRegistry};
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::mesh::{RenderQueue, Vertex};

/// A surface belongs to the cell that is this many blocks further along the ray.
const JUST_BEHIND: f32 = 0.01;
/// In choosing a quad, passing beside it counts this many times as much as a wrong distance.
const MISS_PENALTY: f32 = 4.0;

pub struct SurfaceFinder<'a> {
    pub frame: &'a Frame,
    pub shaders: &'a Shaders,
    pub store: &'a ChunkStore,
    pub registry: &'a BlockRegistry,
    pub ray: PixelRay,
}

impl SurfaceFinder<'_> {
    /// Returns a surface of which nothing is known but the role that drew it.
    pub fn drawn_by(role: Role) -> PixelSurface {
        PixelSurface { program: role.name().to_owned(), ..Default::default() }
    }

    /// Describes the surface that `pass` drew at `distance`. `hits` are the quads along the ray.
    pub fn opaque_surface(&self, pass: &str, distance: f32, hits: &[QuadHit]) -> PixelSurface {
        let scene = &self.frame.scene;
        let unplaced = match pass {
            // An exhibit and the hand are drawn in front of the world, and have no position in it.
            "exhibit" => return Self::drawn_by(Role::Obj),
            "hand" => {
                return scene
                    .held
                    .as_ref()
                    .map(|held| self.instance_surface(held))
                    .unwrap_or_default();
            }
            "props" => return self.model_block_surface(distance),
            "far terrain" => Self::drawn_by(Role::Far),
            "far water" => Self::drawn_by(Role::FarLiquid),
            "creatures" => Self::drawn_by(Role::Obj),
            "items" => self.nearest_instance_surface(distance),
            _ => match best_terrain_hit(pass, distance, hits) {
                Some(hit) => return self.quad_surface(hit),
                // The pack has moved its vertices further than culling allows for.
                None => Self::drawn_by(Role::Chunk),
            },
        };
        let cell = BlockPos::containing(self.ray.point_at(distance + JUST_BEHIND));
        PixelSurface {
            position: Some([cell.x, cell.y, cell.z]),
            distance: Some(distance),
            ..unplaced
        }
    }

    pub fn quad_surface(&self, hit: &QuadHit) -> PixelSurface {
        let QuadHit { block, corner, .. } = hit;
        let program = self.pack_program_for(hit);
        let quad = match program {
            Some(program) => self.store.format_for(program).encode(&[hit.quad], self.registry)[0],
            None => hit.quad,
        };
        // A shaped block's vertex has a third word, `shape_data`, so a report of only the first two
        // would mislead.
        let vertices = if hit.is_shape { Vec::new() } else { quad.map(words_of).into() };
        PixelSurface {
            program: program.map_or("debug_view", Program::name).to_owned(),
            block: Some(self.name_of(hit.kind.into())),
            position: Some([block.x, block.y, block.z]),
            face: Some(face_name(corner.face())),
            distance: Some(hit.distance),
            sun: Some(corner.light().sun()),
            block_light: Some(corner.light().block()),
            ao: Some(corner.ambient_occlusion()),
            vertices,
        }
    }

    /// Returns the pack's program that drew a quad, or `None` if a debug view drew it.
    fn pack_program_for(&self, hit: &QuadHit) -> Option<&Program> {
        if !self.frame.options.view.is_shaded() {
            return None;
        }
        let program = self.shaders.terrain_program(hit.queue);
        let is_masked = hit.is_shape && !program.adapter().reads_shapes();
        Some(if is_masked { self.shaders.program_for_masks() } else { program })
    }

    fn model_block_surface(&self, distance: f32) -> PixelSurface {
        let point = self.ray.point_at(distance);
        let Some(model) = nearest_model(self.store, self.registry, point) else {
            return Self::drawn_by(Role::Obj);
        };
        PixelSurface {
            block: Some(self.name_of(model.instance.kind.into())),
            position: Some([model.cell.x, model.cell.y, model.cell.z]),
            distance: Some(distance),
            sun: Some(model.instance.light.sun()),
            block_light: Some(model.instance.light.block()),
            ..Self::drawn_by(Role::Obj)
        }
    }

    fn nearest_instance_surface(&self, distance: f32) -> PixelSurface {
        let point = self.ray.point_at(distance);
        let gap = |instance: &ModelInstance| (instance.position - point).norm();
        let nearest = self.frame.scene.instances.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.map(|instance| self.instance_surface(instance)).unwrap_or_default()
    }

    fn instance_surface(&self, instance: &ModelInstance) -> PixelSurface {
        let id = instance.appearance;
        let has_model = id == AppearanceId::ARM || self.registry.appearance(id).model.is_some();
        PixelSurface {
            block: Some(self.name_of(id)),
            sun: Some(instance.light.sun()),
            block_light: Some(instance.light.block()),
            ..Self::drawn_by(if has_model { Role::Obj } else { Role::Item })
        }
    }

    fn name_of(&self, id: AppearanceId) -> String {
        if id == AppearanceId::ARM {
            "arm".to_owned()
        } else {
            self.registry.appearance(id).name.clone()
        }
    }
}

/// Returns the quad that best explains the depth that `pass` wrote, if any is near enough.
fn best_terrain_hit<'a>(pass: &str, distance: f32, hits: &'a [QuadHit]) -> Option<&'a QuadHit> {
    // A translucent shape writes depth too, if it is cut out instead of blended.
    let writes_depth = |hit: &&QuadHit| {
        RenderQueue::SOLID.contains(&hit.queue) || (hit.is_shape && pass == "water")
    };
    let error_of = |hit: &QuadHit| (hit.distance - distance).abs() + MISS_PENALTY * hit.miss;
    let best =
        hits.iter().filter(writes_depth).min_by(|a, b| error_of(a).total_cmp(&error_of(b)))?;
    // A depth buffer is less precise further away, so 2% of the distance is added to two blocks.
    let tolerance = 2.0 + 0.02 * distance;
    (error_of(best) < tolerance).then_some(best)
}

fn face_name(face: Face) -> &'static str {
    match face {
        Face::East => "east",
        Face::West => "west",
        Face::Top => "top",
        Face::Bottom => "bottom",
        Face::South => "south",
        Face::North => "north",
    }
}

fn words_of(vertex: Vertex) -> VertexWords {
    let [x, y, z] = vertex.position();
    VertexWords {
        packed_data: vertex.packed_data,
        light_data: vertex.light_data,
        x,
        y,
        z,
        voxel_id: vertex.voxel_id(),
        face_id: vertex.face() as u32,
        ao_id: vertex.ambient_occlusion(),
        flip_id: vertex.is_flipped().into(),
        sun: vertex.light().sun(),
        block_light: vertex.light().block(),
        wet: vertex.is_wet(),
    }
}
