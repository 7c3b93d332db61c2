//! Cuts a polygon into triangles.

use nalgebra_glm::DVec3;

/// A triangle whose doubled area is no more than this is dropped.
const MIN_DOUBLE_AREA: f64 = 1e-30;

/// Returns triangles that cover a polygon and wind as it does, as indices into its `corners`. A
/// polygon with no area gives no triangles.
pub(super) fn triangulate(corners: &[DVec3]) -> Vec<[usize; 3]> {
    let area_of = |triangle: [usize; 3]| area_vector(triangle.map(|index| corners[index]));
    let mut triangles: Vec<_> = (2..corners.len()).map(|last| [0, last - 1, last]).collect();
    let normal: DVec3 = triangles.iter().copied().map(area_of).sum();
    let is_backwards = |triangle: [usize; 3]| area_of(triangle).dot(&normal) < 0.0;

    // The fan from the first corner covers the polygon unless some triangle of it faces backwards.
    if triangles.iter().copied().any(is_backwards)
        && let Some(ears) = clip_ears(corners, normal)
    {
        triangles = ears;
        for triangle in &mut triangles {
            if is_backwards(*triangle) {
                triangle.swap(1, 2);
            }
        }
    }
    triangles.retain(|&triangle| area_of(triangle).norm() > MIN_DOUBLE_AREA);
    triangles
}

/// Returns the normal of a triangle, with a length of twice the triangle's area.
pub(super) fn area_vector(corners: [DVec3; 3]) -> DVec3 {
    let [first, second, third] = corners;
    (second - first).cross(&(third - first))
}

/// Triangulates a concave polygon, after flattening it along the main axis of its `normal`. The
/// triangles may wind either way.
fn clip_ears(corners: &[DVec3], normal: DVec3) -> Option<Vec<[usize; 3]>> {
    const DIMENSIONS: usize = 2;
    let dropped_axis = normal.iamax();
    let mut coordinates = Vec::new();
    for corner in corners {
        coordinates.extend([corner[(dropped_axis + 1) % 3], corner[(dropped_axis + 2) % 3]]);
    }
    let no_holes = [];
    let indices = earcutr::earcut(&coordinates, &no_holes, DIMENSIONS).ok()?;
    let (triangles, _) = indices.as_chunks();
    Some(triangles.to_vec())
}
