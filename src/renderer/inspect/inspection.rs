//! Builds the report on a watched pixel. The depth that was drawn there says how far along the
//! pixel's ray to look for a surface.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use nalgebra_glm::{self as glm, Vec3, vec3, vec4};

use super::pick::{PixelRay, QuadHit};
use super::report::{Channels, PassResult, PixelReport};
use super::surface::SurfaceFinder;
use crate::renderer::meshes::ChunkStore;
use crate::renderer::pipeline::{PICTURE, PixelChange, PixelHistory, Targets, read_texel};
use crate::renderer::scene::Frame;
use crate::renderer::shader::pack_pipeline::{COLOR, FAR_DEPTH, SHADOW};
use crate::renderer::shader::{Role, Shaders};
use crate::renderer::view::View;
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::Viewpoint;
use crate::voxels::mesh::RenderQueue;

/// A ray that misses a quad by less than this many blocks is taken to pass through it.
const ROUNDING_MISS: f32 = 1e-3;

/// A view, and the things that it has just drawn a frame from.
#[derive(Clone, Copy)]
pub struct DrawnView<'a> {
    pub view: &'a View,
    pub frame: &'a Frame,
    pub shaders: &'a Shaders,
    pub store: &'a ChunkStore,
    pub registry: &'a BlockRegistry,
}

/// Reports on the pixel that `history` watched while `drawn` was being drawn.
pub fn inspect(history: &PixelHistory, drawn: DrawnView) -> Result<PixelReport> {
    let DrawnView { view, frame, shaders, store, registry } = drawn;
    let targets = view.targets.as_ref().context("nothing has been drawn")?;
    let picture = targets.get(PICTURE)?;
    let size = picture.spec().size;
    let viewpoint = Viewpoint::of(&frame.camera, size);
    let ray = ray_through(&viewpoint, history.uv);
    let finder = SurfaceFinder { frame, shaders, store, registry, ray };
    let hits = ray.hits(store);

    // The last pass to change any depth drew the nearest opaque surface.
    let depth_change = history.changes.iter().rfind(|change| change.is_depth);
    let mut opaque_distance = f32::INFINITY;
    let opaque = if let Some(change) = depth_change {
        let is_far = change.target == FAR_DEPTH;
        let drawn_from = if is_far { view.far_planes.apply_to(viewpoint) } else { viewpoint };
        opaque_distance = distance_at_depth(&drawn_from, history.uv, change.value[0]);
        finder.opaque_surface(&change.pass, opaque_distance, &hits)
    } else {
        SurfaceFinder::drawn_by(backdrop_role(history, drawn))
    };

    let mut surface = opaque;
    let mut behind = None;
    if may_be_covered(history, depth_change)
        && let Some(cover) = nearest_blended_hit(&hits, opaque_distance)
    {
        behind = Some(surface);
        surface = finder.quad_surface(cover);
    }

    let shown = read_texel(&picture, history.uv);
    let [u, v] = history.uv;
    let point = ray.direction * surface.distance.unwrap_or(f32::INFINITY);
    Ok(PixelReport {
        // The texture coordinate v grows upwards, but the report counts rows from the top.
        pixel: [(u * f64::from(size[0])) as u32, ((1.0 - v) * f64::from(size[1])) as u32],
        pack: shaders.pack().name.clone(),
        surface,
        behind,
        rgba: [shown[0], shown[1], shown[2], 1.0].map(|channel| (channel * 255.0).round() as u8),
        targets: target_values(view, targets, history.uv, point)?,
        history: pass_results(history, shown),
    })
}

/// Converts texture coordinates to normalised device coordinates, which run from −1 to 1.
fn device_coordinates(uv: [f64; 2]) -> [f32; 2] {
    uv.map(|coordinate| 2.0 * coordinate as f32 - 1.0)
}

fn ray_through(viewpoint: &Viewpoint, uv: [f64; 2]) -> PixelRay {
    let [x, y] = device_coordinates(uv);
    let in_view_space = viewpoint.corner_ray().component_mul(&vec3(x, y, 1.0));
    let direction = viewpoint.view.transpose().transform_vector(&in_view_space).normalize();
    PixelRay { origin: viewpoint.eye, direction }
}

/// Returns the distance from the eye to the point that has this window depth.
fn distance_at_depth(viewpoint: &Viewpoint, uv: [f64; 2], depth: f32) -> f32 {
    let [x, y] = device_coordinates(uv);
    // A window depth runs from 0 to 1, and a depth in clip space from −1 to 1.
    let in_clip_space = vec4(x, y, 2.0 * depth - 1.0, 1.0).cast::<f64>();
    let point = glm::inverse(&viewpoint.projection.cast::<f64>()) * in_clip_space;
    (point.xyz() / point.w).norm() as f32
}

/// Returns the role that drew a pixel which has no depth. It shows either a cloud or the sky.
fn backdrop_role(history: &PixelHistory, drawn: DrawnView) -> Role {
    const ALPHA: usize = 3;
    let is_thick_cloud =
        |change: &PixelChange| change.pass == "clouds" && change.value[ALPHA] > 0.5;
    let has_far_clouds =
        drawn.view.plan.has_far_terrain && drawn.shaders.own_program(Role::FarClouds).is_some();
    if !history.changes.iter().any(is_thick_cloud) {
        Role::Sky
    } else if has_far_clouds {
        Role::FarClouds
    } else {
        Role::Clouds
    }
}

/// Returns whether water or glass was drawn over the pixel, and no hand or exhibit was.
fn may_be_covered(history: &PixelHistory, depth_change: Option<&PixelChange>) -> bool {
    let is_foreground =
        depth_change.is_some_and(|change| change.pass == "hand" || change.pass == "exhibit");
    !is_foreground && history.changes.iter().any(|change| change.pass == "water")
}

/// Returns the nearest water or glass that the ray passes through before `max_distance`.
fn nearest_blended_hit(hits: &[QuadHit], max_distance: f32) -> Option<&QuadHit> {
    let covers_pixel = |hit: &&QuadHit| {
        let is_blended = !RenderQueue::SOLID.contains(&hit.queue);
        is_blended && hit.miss < ROUNDING_MISS && hit.distance < max_distance
    };
    hits.iter().filter(covers_pixel).min_by(|a, b| a.distance.total_cmp(&b.distance))
}

/// Reads the pixel in each target that can be shown.
///
/// The shadow map does not line up with the picture, so it is read where `point` falls in it. Its
/// entry holds the stored depth, followed by the point's own depth.
fn target_values(
    view: &View,
    targets: &Targets,
    uv: [f64; 2],
    point: Vec3,
) -> Result<BTreeMap<String, Channels>> {
    let mut values = BTreeMap::new();
    for name in &view.plan.viewable_targets {
        let target = targets.get(name)?;
        if name != SHADOW {
            values.insert(name.clone(), Channels(read_texel(&target, uv)));
        } else if let Some(in_map) = view.shadows.position_in_map(point) {
            let mut depths = read_texel(&target, in_map.xy().cast().into());
            depths.push(in_map.z);
            values.insert(name.clone(), Channels(depths));
        }
    }
    Ok(values)
}

/// Lists the changes to the pixel's colour. `shown` is the value that the picture has in the end.
fn pass_results(history: &PixelHistory, shown: Vec<f32>) -> Vec<PassResult> {
    let mut results = Vec::new();
    for change in history.changes.iter().filter(|change| !change.is_depth) {
        // A user knows the picture, and the spare targets that `color` moves between, as `color`.
        let is_color = change.target == PICTURE || change.target.starts_with(&format!("{COLOR} "));
        results.push(PassResult {
            pass: change.pass.clone(),
            target: if is_color { COLOR.to_owned() } else { change.target.clone() },
            value: Channels(change.value.clone()),
        });
    }
    if shown != history.before_interface {
        let pass = "interface".to_owned();
        results.push(PassResult { pass, target: COLOR.to_owned(), value: Channels(shown) });
    }
    results
}
