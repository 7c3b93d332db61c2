//! The light in a cell that holds a slab or stairs.
//!
//! These blocks pass no light on, so a roof of them keeps the sun out. Yet a part of the cell is
//! empty, and that part must be lit. The cell therefore *catches* light: light enters it as it
//! would enter air, through each side that the block leaves open, and goes no further. The lighting
//! code calls such a cell a *catcher*.

use super::Light;
use crate::voxels::block::BlockShape;
use crate::voxels::math::Face;

/// Returns the light in the cell of a block that has `shape`, and that emits `emission` itself.
/// `light_from` gives the light that the neighbour on each side passes on.
pub(super) fn caught_light(
    shape: BlockShape,
    emission: u8,
    light_from: impl Fn(Face) -> Light,
) -> Light {
    let mut sun = 0;
    let mut block_light = emission;
    for side in Face::ALL {
        if shape.has_full_face(side) {
            continue;
        }
        let incoming = light_from(side);
        let is_direct_sun = side == Face::Top && incoming.sun() == Light::MAX;
        let sun_loss = if is_direct_sun { 0 } else { 1 };
        sun = sun.max(incoming.sun().saturating_sub(sun_loss));
        block_light = block_light.max(incoming.block().saturating_sub(1));
    }
    Light::new(sun, block_light)
}
