//! Cutting a polygon into triangles.

use nalgebra_glm::DVec3;

/// Triangles that cover the polygon and wind as it does, as indices of its corners.
/// One with no area has none.
pub(super) fn triangulate(corners: &[DVec3]) -> Vec<[usize; 3]> {
    let count = corners.len();
    let fan = (2..count).map(|last| [0, last - 1, last]);
    let area = |[a, b, c]: [usize; 3]| -> DVec3 {
        (corners[b] - corners[a]).cross(&(corners[c] - corners[a]))
    };
    let normal: DVec3 = fan.clone().map(area).sum();
    let facing = |triangle| -> f64 { area(triangle).dot(&normal) };
    let mut triangles: Vec<_> = fan.collect();
    if triangles.iter().any(|&triangle| facing(triangle) < 0.0) {
        let axis = normal.iamax();
        let flat = corners.iter().flat_map(|at| [at[(axis + 1) % 3], at[(axis + 2) % 3]]);
        if let Ok(ears) = earcutr::earcut(&flat.collect::<Vec<_>>(), &[], 2) {
            let wound = |&[a, b, c]: &[usize; 3]| {
                if facing([a, b, c]) < 0.0 { [a, c, b] } else { [a, b, c] }
            };
            triangles = ears.as_chunks().0.iter().map(wound).collect();
        }
    }
    triangles.retain(|&triangle| area(triangle).norm() > 1e-30);
    triangles
}
