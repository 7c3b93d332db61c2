//! The numbers that name blocks and items.

use super::BlockColor;

/// The contents of one cell of the world: a kind, a state and perhaps a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    /// The kind of block, such as stone.
    pub kind: KindId,
    /// The state holds such things as the direction that the block faces, and 0 is the default.
    /// `docs/content.md` says what the bits mean for each shape.
    pub state: u16,
    /// A colour that is shown in place of the block's tiles.
    pub color: BlockColor,
}

impl Block {
    /// Air, which fills every empty cell.
    pub const AIR: Self = Self::new(KindId::AIR);

    /// Creates a block of `kind` in its default state.
    pub const fn new(kind: KindId) -> Self {
        Self { kind, state: 0, color: BlockColor::NONE }
    }
}

/// A kind of block, such as stone. [`Blocks::kind_id`](crate::Blocks::kind_id) finds one by name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KindId(pub u16);

impl KindId {
    /// Air, which fills every empty cell.
    pub const AIR: Self = Self(0);
    /// Every kind has an id below this limit.
    pub const LIMIT: usize = 1 << 14;
}

/// The id of a kind's or an item's appearance, which shaders know as `voxel_id`. A kind's
/// appearance has the same number as its [`KindId`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AppearanceId(pub u16);

impl AppearanceId {
    /// The player's bare arm. It has a model, but is neither a block nor an item.
    pub const ARM: Self = Self(u16::MAX);
}

/// One of the first 256 ids, which are all the ids that the manual of the Pyrite engine allows.
/// Kinds of block share these ids with the few items that Pyrite's shaders can draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub u8);

impl BlockId {
    /// Every shader can hold the ids below this limit. The shaders that ship with Pyrite keep only
    /// seven bits of an id.
    pub const LIMIT: usize = 128;

    /// Air, which fills every empty cell.
    pub const AIR: Self = Self(0);
    /// Sand.
    pub const SAND: Self = Self(1);
    /// Dirt with grass on top.
    pub const GRASS: Self = Self(2);
    /// Dirt.
    pub const DIRT: Self = Self(3);
    /// Stone.
    pub const STONE: Self = Self(4);
    /// Snow.
    pub const SNOW: Self = Self(5);
    /// Leaves, whose tile has holes.
    pub const LEAVES: Self = Self(6);
    /// A tree trunk.
    pub const WOOD: Self = Self(7);
    /// Water.
    pub const WATER: Self = Self(11);
    /// Glowstone, which emits light.
    pub const GLOWSTONE: Self = Self(12);
    /// Glass.
    pub const GLASS: Self = Self(13);
}

impl From<BlockId> for KindId {
    fn from(id: BlockId) -> Self {
        Self(id.0.into())
    }
}

impl From<BlockId> for Block {
    fn from(id: BlockId) -> Self {
        Self::new(id.into())
    }
}

impl From<KindId> for Block {
    fn from(kind: KindId) -> Self {
        Self::new(kind)
    }
}

impl From<KindId> for AppearanceId {
    fn from(kind: KindId) -> Self {
        Self(kind.0)
    }
}

#[cfg(test)]
impl Block {
    pub(crate) const SAND: Self = Self::new(KindId(BlockId::SAND.0 as u16));
    pub(crate) const GRASS: Self = Self::new(KindId(BlockId::GRASS.0 as u16));
    pub(crate) const DIRT: Self = Self::new(KindId(BlockId::DIRT.0 as u16));
    pub(crate) const STONE: Self = Self::new(KindId(BlockId::STONE.0 as u16));
    pub(crate) const SNOW: Self = Self::new(KindId(BlockId::SNOW.0 as u16));
    pub(crate) const LEAVES: Self = Self::new(KindId(BlockId::LEAVES.0 as u16));
    pub(crate) const WATER: Self = Self::new(KindId(BlockId::WATER.0 as u16));
    pub(crate) const GLOWSTONE: Self = Self::new(KindId(BlockId::GLOWSTONE.0 as u16));
    pub(crate) const GLASS: Self = Self::new(KindId(BlockId::GLASS.0 as u16));
}
