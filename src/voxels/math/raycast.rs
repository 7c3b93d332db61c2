//! The traversal of the block grid along a ray.

use nalgebra_glm::DVec3;

use super::{BlockPos, Face};

/// A block that a ray passes through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RaycastCell {
    pub block: BlockPos,
    /// The face through which the ray enters. It is `None` for the block in which the ray starts.
    pub face: Option<Face>,
}

/// The place at which a ray leaves a block.
struct Exit {
    face: Face,
    /// The distance from the ray's origin.
    distance: f64,
}

/// Lists every block within `reach` of `origin` along the unit vector `direction`, nearest first.
pub fn raycast(origin: DVec3, direction: DVec3, reach: f64) -> impl Iterator<Item = RaycastCell> {
    let first = RaycastCell { block: BlockPos::containing(origin), face: None };
    std::iter::successors(Some(first), move |cell| {
        let exit = find_exit(cell.block, origin, direction)?;
        if exit.distance <= reach {
            let block = cell.block.neighbour(exit.face);
            Some(RaycastCell { block, face: Some(exit.face.opposite()) })
        } else {
            None
        }
    })
}

/// Finds where a ray leaves `block`. Returns `None` if `direction` is zero.
#[inline]
fn find_exit(block: BlockPos, origin: DVec3, direction: DVec3) -> Option<Exit> {
    const POSITIVE_FACES: [Face; 3] = [Face::East, Face::Top, Face::South];
    let exit_along = |axis: usize| {
        let is_positive = direction[axis] > 0.0;
        let face = if is_positive { POSITIVE_FACES[axis] } else { POSITIVE_FACES[axis].opposite() };
        let plane = block.corner()[axis] + if is_positive { 1.0 } else { 0.0 };
        Exit { face, distance: (plane - origin[axis]) / direction[axis] }
    };
    let exits = (0..3).filter(|&axis| direction[axis] != 0.0).map(exit_along);
    exits.min_by(|first, second| first.distance.total_cmp(&second.distance))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_ray_along_an_axis_stops_at_its_reach() {
        let path: Vec<_> = raycast(DVec3::new(0.5, 3.0, -0.5), -DVec3::x(), 2.0).collect();
        let expected = [
            RaycastCell { block: BlockPos::new(0, 3, -1), face: None },
            RaycastCell { block: BlockPos::new(-1, 3, -1), face: Some(Face::East) },
            RaycastCell { block: BlockPos::new(-2, 3, -1), face: Some(Face::East) },
        ];
        assert_eq!(path, expected);
    }

    proptest! {
        #[test]
        fn no_block_on_the_way_is_missed(
            origin in prop::array::uniform3(-1e6..1e6),
            direction in prop::array::uniform3(-1.0..1.0),
        ) {
            let origin = DVec3::from(origin);
            let direction = DVec3::from(direction).normalize();
            let path: Vec<_> = raycast(origin, direction, 6.0).collect();
            for [previous, cell] in path.array_windows() {
                prop_assert_eq!(cell.block.neighbour(cell.face.unwrap()), previous.block);
            }
            for step in 0..600 {
                let block = BlockPos::containing(origin + direction * f64::from(step) / 100.0);
                prop_assert!(path.iter().any(|cell| cell.block == block));
            }
        }
    }
}
