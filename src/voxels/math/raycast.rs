//! Walking a ray through the grid of blocks.

use nalgebra_glm::DVec3;

use super::{BlockPos, Face};

/// A block that a ray passes through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RaycastCell {
    pub block: BlockPos,
    /// The face it enters by; `None` for the block it starts in.
    pub face: Option<Face>,
}

/// Every block within `reach` of `origin` along the unit vector `direction`, nearest first.
pub fn raycast(origin: DVec3, direction: DVec3, reach: f64) -> impl Iterator<Item = RaycastCell> {
    let first = RaycastCell { block: BlockPos::containing(origin), face: None };
    std::iter::successors(Some(first), move |&RaycastCell { block, .. }| {
        let exit = |axis: usize| {
            let forwards = direction[axis] > 0.0;
            let plane = block.corner()[axis] + f64::from(u8::from(forwards));
            let [ahead, behind] =
                [!forwards, forwards].map(|i| Face::ALL[axis * 2 + usize::from(i)]);
            ((plane - origin[axis]) / direction[axis], ahead, behind)
        };
        let exits = (0..3).filter(|&axis| direction[axis] != 0.0).map(exit);
        let (distance, ahead, behind) = exits.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance <= reach)
            .then(|| RaycastCell { block: block.neighbour(ahead), face: Some(behind) })
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_ray_along_an_axis_stops_at_its_reach() {
        let path: Vec<_> = raycast(DVec3::new(0.5, 3.0, -0.5), -DVec3::x(), 2.0).collect();
        let expected = [(0, None), (-1, Some(Face::East)), (-2, Some(Face::East))];
        assert_eq!(
            path,
            expected.map(|(x, face)| RaycastCell { block: BlockPos::new(x, 3, -1), face })
        );
    }

    proptest! {
        #[test]
        fn no_block_on_the_way_is_missed(
            origin in prop::array::uniform3(-1e6..1e6),
            direction in prop::array::uniform3(-1.0..1.0),
        ) {
            let (origin, direction) = (DVec3::from(origin), DVec3::from(direction).normalize());
            let path: Vec<_> = raycast(origin, direction, 6.0).collect();
            for pair in path.windows(2) {
                prop_assert_eq!(pair[1].block.neighbour(pair[1].face.unwrap()), pair[0].block);
            }
            for step in 0..600 {
                let block = BlockPos::containing(origin + direction * f64::from(step) / 100.0);
                prop_assert!(path.iter().any(|crossing| crossing.block == block));
            }
        }
    }
}
