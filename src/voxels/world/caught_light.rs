//! The light in a cell that holds a slab or stairs.
//!
//! They pass no light on, so a roof of them keeps the sun out. Yet part of the cell is empty, and that
//! catches light as air would, through each side that the block does not close.

use super::Light;
use crate::voxels::block::BlockShape;
use crate::voxels::math::Face;

/// `given` is the light that the neighbour on a side passes on.
pub(super) fn caught_light(
    shape: BlockShape,
    emission: u8,
    given: impl Fn(Face) -> Light,
) -> Light {
    let (mut sun, mut glow) = (0, emission);
    for side in Face::ALL.into_iter().filter(|&side| !shape.is_wall(side)) {
        let light = given(side);
        let is_falling = side == Face::Top && light.sun() == Light::MAX;
        sun = sun.max(light.sun().saturating_sub((!is_falling).into()));
        glow = glow.max(light.block().saturating_sub(1));
    }
    Light::new(sun, glow)
}
