//! The few facts about each kind that lighting and meshing read in their inner loops.

use super::{Appearance, BlockShape, BlockState, RenderType};

/// The effect that a block has on light, and on its neighbours' faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LightProperties {
    /// The number of levels that full sunlight loses as it falls into the block. It is 0 for a
    /// block that takes up little room, such as a fence.
    pub sun_cost: u8,
    /// The level of block light that the block emits.
    pub emission: u8,
    /// This flag is set for opaque slabs and stairs. No light passes through such a block, yet the
    /// empty part of its cell is lit.
    pub catches_light: bool,
}

impl LightProperties {
    /// The cost of stepping into an opaque block, which is more than the brightest light level.
    pub const BLOCKED: u8 = 16;

    pub(super) fn new(appearance: &Appearance, emission: u8) -> Self {
        let shape = BlockShape::new(appearance, BlockState::default());
        let is_slender = shape.is_partial() && !shape.is_opaque_slab_or_stairs();
        let sun_cost = match appearance.render {
            RenderType::Opaque | RenderType::Cutout if is_slender => 0,
            RenderType::None | RenderType::Model => 0,
            RenderType::Translucent => 1,
            RenderType::Cutout | RenderType::Liquid => 2,
            RenderType::Opaque => Self::BLOCKED,
        };
        Self { sun_cost, emission, catches_light: shape.is_opaque_slab_or_stairs() }
    }

    /// Returns true if the block is a whole cube that nothing shows through.
    pub fn is_opaque(self) -> bool {
        self.stops_light() && !self.catches_light
    }

    pub fn stops_light(self) -> bool {
        self.sun_cost == Self::BLOCKED
    }

    /// Returns the number of levels that light loses on entering the block. Only full sunlight that
    /// falls straight down pays `sun_cost` instead.
    pub fn step_cost(self) -> u8 {
        self.sun_cost.max(1)
    }
}
