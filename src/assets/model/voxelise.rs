//! A model's shape as small boxes, for collision and aiming.

use std::collections::BTreeMap;

use nalgebra_glm::Vec3;

use super::{Finish, Model, ModelVertex};
use crate::voxels::math::Aabb;

/// The most pieces that triangles are cut into. A model with more overlaps itself many times over,
/// so some of its triangles can be passed over.
const MAX_PIECES: f32 = 8e6;

const VOXELS_PER_BLOCK: usize = 4;

/// The surface of a model that fills the unit cube, as one small box in each voxel that it crosses.
pub struct VoxelisedModel {
    /// The number of voxels along each edge of the cube.
    pub side: usize,
    /// The boxes are keyed by their voxel's x, y and z.
    pub boxes: BTreeMap<[usize; 3], Aabb>,
}

/// A position in voxels, and then a UV.
type Corner = [f32; 5];

/// `model` fills the unit cube, which is `size` blocks wide. `None` if nothing of it shows.
pub(super) fn voxelise(model: &Model, size: u8) -> Option<VoxelisedModel> {
    let side = usize::from(size) * VOXELS_PER_BLOCK;
    let corner = |&ModelVertex { position, uv: [u, v], .. }: &ModelVertex| {
        let [x, y, z] = position.map(|at| at * side as f32);
        [x, y, z, u, v]
    };
    let pieces = model.triangles().map(|(triangle, _)| {
        let [a, b, c] = triangle.each_ref().map(|vertex| position(&corner(vertex)));
        (b - a).cross(&(c - a)).abs().sum() / 2.0 + (b - a).abs().sum() + (c - a).abs().sum()
    });
    let stride = (pieces.sum::<f32>() / MAX_PIECES) as usize + 1;

    let mut boxes = BTreeMap::<[usize; 3], Aabb>::new();
    for (triangle, finish) in model.triangles().step_by(stride) {
        for (x, slab) in slices(triangle.iter().map(corner).collect(), 0, side) {
            for (y, row) in slices(slab, 1, side) {
                for (z, piece) in slices(row, 2, side).filter(|(_, piece)| shows(piece, finish)) {
                    for at in piece.iter().map(|corner| position(corner) / side as f32) {
                        let point = Aabb { min: at, max: at };
                        let bounds = boxes.entry([x, y, z]).or_insert(point);
                        *bounds = bounds.union(point);
                    }
                }
            }
        }
    }
    (!boxes.is_empty()).then(|| VoxelisedModel { side, boxes })
}

fn position(&[x, y, z, ..]: &Corner) -> Vec3 {
    Vec3::new(x, y, z)
}

/// Whether any of a few points of it is on a texel that is not clear.
fn shows(piece: &[Corner], finish: &Finish) -> bool {
    let middle = [3, 4].map(|i| piece.iter().map(|it| it[i]).sum::<f32>() / piece.len() as f32);
    let inset = piece.iter().map(|it| [0, 1].map(|i| 0.7 * it[3 + i] + 0.3 * middle[i]));
    inset.chain([middle]).any(|uv| finish.texel(uv)[3] > 0)
}

/// The part of a convex polygon in each layer of voxels along `axis`.
fn slices(
    mut rest: Vec<Corner>,
    axis: usize,
    side: usize,
) -> impl Iterator<Item = (usize, Vec<Corner>)> {
    let along = || rest.iter().map(|corner| corner[axis]);
    let first = (along().fold(f32::MAX, f32::min) as usize).min(side - 1);
    let last = (along().fold(0.0, f32::max).ceil() as usize).clamp(first + 1, side) - 1;
    let slices = (first..=last).map(move |layer| {
        let whole = std::mem::take(&mut rest);
        if layer == last {
            return (layer, whole);
        }
        let plane = (layer + 1) as f32;
        rest = clipped(&whole, |corner| corner[axis] - plane);
        (layer, clipped(&whole, |corner| plane - corner[axis]))
    });
    slices.filter(|(_, slice)| !slice.is_empty())
}

/// The part of a polygon where `height` is not negative.
fn clipped(polygon: &[Corner], height: impl Fn(&Corner) -> f32) -> Vec<Corner> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (height(from), height(to));
        if start >= 0.0 {
            kept.push(*from);
        }
        if start * end < 0.0 {
            kept.push(std::array::from_fn(|i| from[i] + (to[i] - from[i]) * start / (start - end)));
        }
    }
    kept
}
