//! The few facts about each kind that lighting and meshing read in their inner loops.

use super::{Appearance, BlockShape, BlockState, RenderType};

/// How a block treats light and its neighbours' faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LightProperties {
    /// Levels that full sun loses in falling into the block; 0 if it takes up little room.
    pub sun_cost: u8,
    /// Block light emitted.
    pub emission: u8,
    /// A slab or stairs: no light passes, yet the empty part of its cell is lit.
    pub catches_light: bool,
}

impl LightProperties {
    /// A step into an opaque block costs more than any light has.
    pub const BLOCKED: u8 = 16;

    pub(super) fn new(appearance: &Appearance, emission: u8) -> Self {
        let shape = BlockShape::new(appearance, BlockState::default());
        let sun_cost = match appearance.render {
            RenderType::Opaque | RenderType::Cutout
                if shape.is_partial() && !shape.is_massive() =>
            {
                0
            }
            RenderType::None | RenderType::Model => 0,
            RenderType::Translucent => 1,
            RenderType::Cutout | RenderType::Liquid => 2,
            RenderType::Opaque => Self::BLOCKED,
        };
        Self { sun_cost, emission, catches_light: shape.is_massive() }
    }

    /// Whether it is a whole cube that nothing shows through.
    pub fn is_opaque(self) -> bool {
        self.stops_light() && !self.catches_light
    }

    pub fn stops_light(self) -> bool {
        self.sun_cost == Self::BLOCKED
    }

    /// Levels that any other light loses on entering the block.
    pub fn step_cost(self) -> u8 {
        self.sun_cost.max(1)
    }
}
