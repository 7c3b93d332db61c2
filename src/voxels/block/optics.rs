//! The few facts about each id that lighting and meshing read in their inner loops.

use super::{BlockId, Definition, RenderType};

/// How a block treats light and its neighbours' faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Optics {
    pub render: RenderType,
    /// Block light emitted.
    pub emission: u8,
}

impl Optics {
    /// A step into an opaque block costs more than any light has.
    pub const BLOCKED: u8 = 16;

    pub(super) fn table<'a>(definitions: impl Iterator<Item = &'a Definition>) -> [Self; 256] {
        let mut table = [Self { render: RenderType::Opaque, emission: 0 }; 256];
        for definition in definitions.filter(|definition| !definition.is_item) {
            let BlockId(id) = definition.id;
            table[usize::from(id)] = Self { render: definition.render, emission: definition.light };
        }
        table
    }

    pub fn is_opaque(self) -> bool {
        self.render == RenderType::Opaque
    }

    /// Whether it is no cube at all: it has no faces, and full sun falls through it undimmed.
    pub fn is_open(self) -> bool {
        matches!(self.render, RenderType::None | RenderType::Model)
    }

    /// Levels that light loses on entering the block.
    pub fn step_cost(self) -> u8 {
        match self.render {
            RenderType::None | RenderType::Model | RenderType::Translucent => 1,
            RenderType::Cutout | RenderType::Liquid => 2,
            RenderType::Opaque => Self::BLOCKED,
        }
    }
}
