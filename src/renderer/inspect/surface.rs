//! Works out what a watched pixel shows: the depth that was drawn says how far along its ray to look.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use nalgebra_glm::{self as glm, Vec3, vec4};

use super::pick::{PixelRay, QuadHit, model_near};
use super::report::{Channels, PassResult, PixelReport, PixelSurface, VertexWords};
use crate::renderer::meshes::ChunkStore;
use crate::renderer::passes::terrain_role;
use crate::renderer::pipeline::{PICTURE, PixelChange, PixelHistory, Targets, value_at};
use crate::renderer::scene::{Frame, ModelInstance};
use crate::renderer::shader::pack_pipeline::{COLOR, FAR_DEPTH, SHADOW};
use crate::renderer::shader::{Role, Shaders};
use crate::renderer::view::View;
use crate::voxels::block::{AppearanceId, BlockRegistry};
use crate::voxels::math::{BlockPos, Viewpoint};
use crate::voxels::mesh::{RenderQueue, Vertex};

struct Inspection<'a> {
    frame: &'a Frame,
    shaders: &'a Shaders,
    store: &'a ChunkStore,
    blocks: &'a BlockRegistry,
    ray: PixelRay,
}

/// `view` has just drawn `frame` with `history` watching.
pub fn inspect(
    history: &PixelHistory,
    view: &View,
    (frame, shaders): (&Frame, &Shaders),
    (store, blocks): (&ChunkStore, &BlockRegistry),
) -> Result<PixelReport> {
    let targets = view.targets.as_ref().context("nothing has been drawn")?;
    let picture = targets.get(PICTURE)?;
    let (size, place) = (picture.spec().size, history.place);
    let viewpoint = Viewpoint::of(&frame.camera, size);
    let [x, y] = place.map(|share| 2.0 * share as f32 - 1.0);
    let ahead = viewpoint.corner_ray().component_mul(&glm::vec3(x, y, 1.0));
    let direction = viewpoint.view.transpose().transform_vector(&ahead).normalize();
    let inspection = Inspection {
        frame,
        shaders,
        store,
        blocks,
        ray: PixelRay { origin: viewpoint.eye, direction },
    };

    let nearest = history.changes.iter().rfind(|change| change.is_depth);
    let distance = nearest.map_or(f32::INFINITY, |change| {
        let from = if change.target == FAR_DEPTH {
            viewpoint.with_planes(view.far_planes)
        } else {
            viewpoint
        };
        let point = glm::inverse(&from.projection.cast::<f64>())
            * vec4(x, y, 2.0 * change.value[0] - 1.0, 1.0).cast();
        (point.xyz() / point.w).norm() as f32
    });
    let hits = inspection.ray.hits(store);
    let mut opaque = inspection.opaque(nearest, distance, &hits);
    let is_cloud = |change: &PixelChange| change.pass == "clouds" && change.value[3] > 0.5;
    if nearest.is_none() && history.changes.iter().any(is_cloud) {
        let is_far = view.plan.has_far && shaders.own_program(Role::FarClouds).is_some();
        opaque.program = if is_far { Role::FarClouds } else { Role::Clouds }.name().to_owned();
    }
    let is_covered = history.changes.iter().any(|change| change.pass == "water")
        && !nearest.is_some_and(|change| ["hand", "exhibit"].contains(&&*change.pass));
    let covers = |hit: &&QuadHit| {
        is_covered
            && !RenderQueue::SOLID.contains(&hit.queue)
            && hit.miss < 1e-3
            && hit.distance < distance
    };
    let (surface, behind) =
        match hits.iter().filter(covers).min_by(|a, b| a.distance.total_cmp(&b.distance)) {
            Some(cover) => (inspection.quad(cover), Some(opaque)),
            None => (opaque, None),
        };

    let shown = value_at(&picture, place);
    let point = direction * surface.distance.unwrap_or(f32::INFINITY);
    Ok(PixelReport {
        pixel: [
            (place[0] * f64::from(size[0])) as u32,
            ((1.0 - place[1]) * f64::from(size[1])) as u32,
        ],
        pack: shaders.pack().name.clone(),
        surface,
        behind,
        rgba: [shown[0], shown[1], shown[2], 1.0].map(|channel| (channel * 255.0).round() as u8),
        targets: target_values(view, targets, place, point)?,
        history: results_of(history, shown),
    })
}

/// A shadow map is not in step with the picture. For that it is the depth stored where `point` falls,
/// and the point's own.
fn target_values(
    view: &View,
    targets: &Targets,
    place: [f64; 2],
    point: Vec3,
) -> Result<BTreeMap<String, Channels>> {
    let mut values = BTreeMap::new();
    for name in &view.plan.visible {
        let target = targets.get(name)?;
        let value = if name != SHADOW {
            value_at(&target, place)
        } else if let Some(place) = view.shadows.place_of(point) {
            [value_at(&target, place.xy().cast().into()), vec![place.z]].concat()
        } else {
            continue;
        };
        values.insert(name.clone(), Channels(value));
    }
    Ok(values)
}

/// `shown` is what the picture has in the end.
fn results_of(history: &PixelHistory, shown: Vec<f32>) -> Vec<PassResult> {
    let results = history.changes.iter().filter(|change| !change.is_depth).map(|change| {
        let is_color = change.target == PICTURE || change.target.starts_with(&format!("{COLOR} "));
        let target = if is_color { COLOR } else { &change.target }.to_owned();
        PassResult { pass: change.pass.clone(), target, value: Channels(change.value.clone()) }
    });
    let interface =
        PassResult { pass: "interface".into(), target: COLOR.into(), value: Channels(shown) };
    let is_covered = history.before_interface != interface.value.0;
    results.chain(is_covered.then_some(interface)).collect()
}

impl Inspection<'_> {
    /// `nearest` is the last change to any depth.
    fn opaque(
        &self,
        nearest: Option<&PixelChange>,
        distance: f32,
        hits: &[QuadHit],
    ) -> PixelSurface {
        let (scene, point) = (&self.frame.scene, self.ray.at(distance));
        let by =
            |role: Role| PixelSurface { program: role.name().to_owned(), ..Default::default() };
        let placed = |cell: BlockPos, surface| PixelSurface {
            position: Some([cell.x, cell.y, cell.z]),
            distance: Some(distance),
            ..surface
        };
        let beyond = || BlockPos::containing(self.ray.at(distance + 0.01));
        match nearest.map(|change| change.pass.as_str()) {
            None => by(Role::Sky),
            Some("far terrain") => placed(beyond(), by(Role::Far)),
            Some("far water") => placed(beyond(), by(Role::FarLiquid)),
            Some("exhibit") => by(Role::Obj),
            Some("hand") => scene.held.as_ref().map(|held| self.instance(held)).unwrap_or_default(),
            Some("items") => {
                let gap = |instance: &ModelInstance| (instance.position - point).norm();
                let nearest = scene.instances.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
                placed(
                    beyond(),
                    nearest.map(|instance| self.instance(instance)).unwrap_or_default(),
                )
            }
            Some("creatures") => placed(beyond(), by(Role::Obj)),
            Some("props") => {
                model_near(self.store, self.blocks, point).map_or(by(Role::Obj), |(cell, it)| {
                    let (sun, block_light) = (Some(it.light.sun()), Some(it.light.block()));
                    placed(
                        cell,
                        PixelSurface {
                            block: Some(self.name_of(it.kind.into())),
                            sun,
                            block_light,
                            ..by(Role::Obj)
                        },
                    )
                })
            }
            Some(pass) => {
                let error = |hit: &QuadHit| (hit.distance - distance).abs() + 4.0 * hit.miss;
                // A translucent shape that is only cut out writes depth too.
                let has_depth = |hit: &&QuadHit| {
                    RenderQueue::SOLID.contains(&hit.queue) || hit.is_shape && pass == "water"
                };
                let solid = hits.iter().filter(has_depth);
                // With none near, the pack has moved its vertices further than culling allows for.
                let best = solid.min_by(|a, b| error(a).total_cmp(&error(b)));
                best.filter(|hit| error(hit) < 2.0 + 0.02 * distance)
                    .map_or_else(|| placed(beyond(), by(Role::Chunk)), |hit| self.quad(hit))
            }
        }
    }

    fn instance(&self, ModelInstance { appearance, light, .. }: &ModelInstance) -> PixelSurface {
        let is_model =
            *appearance == AppearanceId::ARM || self.blocks.appearance(*appearance).model.is_some();
        PixelSurface {
            program: if is_model { Role::Obj } else { Role::Item }.name().to_owned(),
            block: Some(self.name_of(*appearance)),
            sun: Some(light.sun()),
            block_light: Some(light.block()),
            ..Default::default()
        }
    }

    fn quad(
        &self,
        QuadHit { quad, kind, queue, is_shape, block, corner, distance, .. }: &QuadHit,
    ) -> PixelSurface {
        let mut program = self.shaders.program(terrain_role(self.shaders, *queue));
        let is_shaded = self.frame.options.view.is_shaded();
        if *is_shape && is_shaded && !program.reads_shapes() {
            program = self.shaders.program_for_masks();
        }
        let quads = [*quad];
        let given = if is_shaded {
            self.store.format_for(program).encode(&quads, self.blocks)[0]
        } else {
            *quad
        };
        PixelSurface {
            program: if is_shaded { program.name() } else { "debug_view" }.to_owned(),
            block: Some(self.name_of((*kind).into())),
            position: Some([block.x, block.y, block.z]),
            face: Some(["east", "west", "top", "bottom", "south", "north"][corner.face() as usize]),
            distance: Some(*distance),
            sun: Some(corner.light().sun()),
            block_light: Some(corner.light().block()),
            ao: Some(corner.ambient_occlusion()),
            // A shape's corners are not in these two words alone.
            vertices: given.into_iter().filter(|_| !is_shape).map(words_of).collect(),
        }
    }

    fn name_of(&self, id: AppearanceId) -> String {
        if id == AppearanceId::ARM { "arm" } else { &self.blocks.appearance(id).name }.to_owned()
    }
}

fn words_of(vertex: Vertex) -> VertexWords {
    let (Vertex { packed_data, light_data }, [x, y, z]) = (vertex, vertex.position());
    VertexWords {
        packed_data,
        light_data,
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
