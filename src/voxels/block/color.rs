//! The colour that one block can have of its own.

/// An sRGB colour that a cube shows in place of its tiles. Its kind still says whether it is
/// opaque or blended, and whether it glows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockColor([u8; 4]);

impl BlockColor {
    /// For a block that shows its tiles.
    pub const NONE: Self = Self([0; 4]);

    /// `opacity` matters only to a blended kind, such as glass, and is at least 1 of 255.
    pub fn new([red, green, blue]: [u8; 3], opacity: u8) -> Self {
        Self([red, green, blue, opacity.max(1)])
    }

    /// Red, green, blue and opacity, or `None` for [`Self::NONE`].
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
