//! The colour that one block can have of its own.

/// An sRGB colour that a cube shows in place of its tiles. The block's kind still decides whether
/// the cube is opaque or blended, and whether it glows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockColor([u8; 4]);

impl BlockColor {
    /// The value for a block that has no colour of its own, and so shows its tiles.
    pub const NONE: Self = Self([0; 4]);

    /// Creates a colour. `opacity` matters only to a blended kind, such as glass. An opacity of 0
    /// is raised to 1, so that the result never equals [`Self::NONE`].
    pub fn new([red, green, blue]: [u8; 3], opacity: u8) -> Self {
        Self([red, green, blue, opacity.max(1)])
    }

    /// Returns red, green, blue and opacity, or `None` for [`Self::NONE`].
    pub fn rgba(self) -> Option<[u8; 4]> {
        (self != Self::NONE).then_some(self.0)
    }

    pub(crate) fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(bytes)
    }

    pub(crate) fn to_bytes(self) -> [u8; 4] {
        self.0
    }
}
