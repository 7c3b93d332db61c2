//! The light in one cell.

use crate::voxels::block::LightProperties;

/// Sun in the high four bits, block light in the low four, as Pyrite stores it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Light(pub u8);

impl Light {
    /// The brightest level.
    pub const MAX: u8 = 15;
    /// Open sky.
    pub const SKY: Self = Self::new(Self::MAX, 0);

    /// Packs two levels, keeping the low four bits of each.
    pub const fn new(sun: u8, block: u8) -> Self {
        Self(sun << 4 | block & 15)
    }

    /// The sun's level, 0 to 15.
    pub const fn sun(self) -> u8 {
        self.0 >> 4
    }

    /// The level of light from glowing blocks, 0 to 15.
    pub const fn block(self) -> u8 {
        self.0 & 15
    }
}

/// The level that `level` gives the next cell. `falling_sun` is for sunlight on its way down.
pub(super) fn after_step(level: u8, into: LightProperties, falling_sun: bool) -> u8 {
    let is_full_sun = falling_sun && level == Light::MAX;
    level.saturating_sub(if is_full_sun { into.sun_cost } else { into.step_cost() })
}
