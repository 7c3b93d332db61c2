//! The light in one cell.

use crate::voxels::block::LightProperties;

/// The light in one cell. As in Pyrite, the high four bits hold sunlight, and the low four hold
/// the light from glowing blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Light(pub u8);

impl Light {
    /// The brightest level.
    pub const MAX: u8 = 15;
    /// The light under the open sky.
    pub const SKY: Self = Self::new(Self::MAX, 0);

    /// Packs two levels, keeping the low four bits of each.
    pub const fn new(sun: u8, block: u8) -> Self {
        Self((sun << 4) | (block & 15))
    }

    /// Returns the level of sunlight, from 0 to 15.
    pub const fn sun(self) -> u8 {
        self.0 >> 4
    }

    /// Returns the level of the light from glowing blocks, from 0 to 15.
    pub const fn block(self) -> u8 {
        self.0 & 15
    }
}

/// Returns what is left of a light `level` after one step into a block that has `properties`.
///
/// `is_falling_sun` is true for sunlight on its way straight down. Such light passes through air
/// with no loss, for as long as it is at full strength.
pub(super) fn after_step(level: u8, properties: LightProperties, is_falling_sun: bool) -> u8 {
    let is_direct_sun = is_falling_sun && level == Light::MAX;
    let cost = if is_direct_sun { properties.sun_cost } else { properties.step_cost() };
    level.saturating_sub(cost)
}
