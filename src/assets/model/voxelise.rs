//! Approximates a model's shape with small boxes, for collision and aiming.

use std::collections::BTreeMap;

use nalgebra_glm::{Vec2, Vec3};

use super::{Model, ModelMaterial, ModelVertex};
use crate::voxels::math::Aabb;

/// The most pieces that a model's triangles are cut into. A model that would have more overlaps
/// itself many times over, so some of its triangles can be skipped.
const MAX_PIECES: f32 = 8e6;

const VOXELS_PER_BLOCK: usize = 4;

/// The surface of a model that fills the unit cube, as one small box in each voxel that it crosses.
pub struct VoxelisedModel {
    /// The number of voxels along each edge of the cube.
    pub side: usize,
    /// The boxes are keyed by their voxel's x, y and z.
    pub boxes: BTreeMap<[usize; 3], Aabb>,
}

/// One corner of a polygon.
#[derive(Clone, Copy)]
struct Corner {
    /// The position is measured in voxels.
    position: Vec3,
    uv: Vec2,
}

/// The part of a polygon that lies in one layer of voxels.
struct Slice {
    layer: usize,
    polygon: Vec<Corner>,
}

/// Voxelises a model that fills the unit cube and is drawn `size` blocks wide. Returns `None` if no
/// part of the model is visible.
pub(super) fn voxelise(model: &Model, size: u8) -> Option<VoxelisedModel> {
    let side = usize::from(size) * VOXELS_PER_BLOCK;
    let to_corner = |vertex: ModelVertex| Corner {
        position: Vec3::from(vertex.position) * side as f32,
        uv: vertex.uv.into(),
    };
    let triangles = model.triangles().map(|triangle| triangle.vertices.map(to_corner));
    let piece_count: f32 = triangles.map(estimate_pieces).sum();
    let stride = (piece_count / MAX_PIECES) as usize + 1;

    let mut result = VoxelisedModel { side, boxes: BTreeMap::new() };
    for triangle in model.triangles().step_by(stride) {
        result.add_triangle(triangle.vertices.map(to_corner), triangle.material);
    }
    if result.boxes.is_empty() { None } else { Some(result) }
}

/// Estimates the number of voxels that a triangle crosses, from its area and two of its edges.
fn estimate_pieces(triangle: [Corner; 3]) -> f32 {
    let first_edge = triangle[1].position - triangle[0].position;
    let second_edge = triangle[2].position - triangle[0].position;
    // The first term is the area of the triangle's shadows on the three axis planes. The lengths of
    // the edges count for a thin triangle, which crosses many voxels but has little area.
    first_edge.cross(&second_edge).abs().sum() / 2.0
        + first_edge.abs().sum()
        + second_edge.abs().sum()
}

impl VoxelisedModel {
    /// Cuts `triangle` along all three axes, and grows each voxel's box around its visible piece.
    fn add_triangle(&mut self, triangle: [Corner; 3], material: &ModelMaterial) {
        // The axes 0, 1 and 2 are x, y and z.
        for slab in slices(triangle.to_vec(), 0, self.side) {
            for row in slices(slab.polygon, 1, self.side) {
                for piece in slices(row.polygon, 2, self.side) {
                    if is_visible(&piece.polygon, material) {
                        self.grow_box([slab.layer, row.layer, piece.layer], &piece.polygon);
                    }
                }
            }
        }
    }

    fn grow_box(&mut self, voxel: [usize; 3], polygon: &[Corner]) {
        for corner in polygon {
            let position = corner.position / self.side as f32;
            let point = Aabb { min: position, max: position };
            let bounds = self.boxes.entry(voxel).or_insert(point);
            *bounds = bounds.union(point);
        }
    }
}

/// Returns true if any of a few points in `polygon` is on a texel that is not clear. The points are
/// its middle, and its corners moved a little towards that middle.
fn is_visible(polygon: &[Corner], material: &ModelMaterial) -> bool {
    let middle = polygon.iter().map(|corner| corner.uv).sum::<Vec2>() / polygon.len() as f32;
    let inset_corners = polygon.iter().map(|corner| corner.uv * 0.7 + middle * 0.3);
    inset_corners.chain([middle]).any(|uv| material.texel(uv.into())[3] > 0)
}

/// Cuts a convex `polygon` into the part in each layer of voxels along `axis`, of which there are
/// `layer_count`.
fn slices(polygon: Vec<Corner>, axis: usize, layer_count: usize) -> impl Iterator<Item = Slice> {
    let coordinates = polygon.iter().map(|corner| corner.position[axis]);
    let lowest = coordinates.clone().fold(f32::MAX, f32::min);
    let highest = coordinates.fold(0.0, f32::max);
    // Both layers are kept in range. A polygon that only touches the start of a layer does not
    // enter it, but every polygon is in at least one layer.
    let first = (lowest as usize).min(layer_count - 1);
    let last = (highest.ceil() as usize).clamp(first + 1, layer_count) - 1;

    let mut remainder = polygon;
    let slices = (first..=last).map(move |layer| {
        let uncut = std::mem::take(&mut remainder);
        if layer == last {
            return Slice { layer, polygon: uncut };
        }
        let plane = (layer + 1) as f32;
        remainder = clipped(&uncut, |corner| corner.position[axis] - plane);
        Slice { layer, polygon: clipped(&uncut, |corner| plane - corner.position[axis]) }
    });
    slices.filter(|slice| !slice.polygon.is_empty())
}

/// Returns the part of `polygon` where `signed_distance` from a plane is not negative.
fn clipped(polygon: &[Corner], signed_distance: impl Fn(&Corner) -> f32) -> Vec<Corner> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (index, from) in polygon.iter().enumerate() {
        let to = &polygon[(index + 1) % polygon.len()];
        let from_distance = signed_distance(from);
        let to_distance = signed_distance(to);
        if from_distance >= 0.0 {
            kept.push(*from);
        }
        let crosses_plane = from_distance * to_distance < 0.0;
        if crosses_plane {
            let length = from_distance - to_distance;
            kept.push(Corner {
                position: from.position + (to.position - from.position) * from_distance / length,
                uv: from.uv + (to.uv - from.uv) * from_distance / length,
            });
        }
    }
    kept
}
