//! The way in which a kind of block behaves in play.

use serde::Deserialize;

use super::ItemId;
use crate::voxels::block::{KindId, MeshKind};

/// Everything that the rules of the game know about a kind of block.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockKind {
    pub id: KindId,
    /// The item that places the block. Air has none, and nor has a growth stage of a crop.
    pub item: Option<ItemId>,
    pub mesh_kind: MeshKind,
    pub is_liquid: bool,
    /// This flag is set if players and creatures collide with the block.
    pub solid: bool,
    /// The seconds needed to break the block by hand. An unbreakable block has infinity.
    pub hardness: f32,
    /// The kind of tool that breaks the block faster.
    pub tool: Option<String>,
    /// The item that the block drops when it is broken.
    pub drops: Option<ItemId>,
    /// An item that the block sometimes drops as well.
    pub bonus_drop: Option<BonusDrop>,
    /// If this tier is above 0, the block drops nothing unless it is broken with its kind of tool,
    /// of this tier or better.
    pub tier: u8,
    pub material: Material,
    pub station: Option<Station>,
    /// The kind that a furnace turns into while it burns.
    pub lit: Option<KindId>,
    /// The kinds that the block must stand on. An empty list allows whatever its shape allows.
    pub soil: Vec<KindId>,
    /// The next stage of a crop.
    pub grows: Option<Growth>,
    /// The items that the block holds when a player first opens or breaks it.
    pub loot: Vec<Loot>,
    /// No hostile creature spawns within this many blocks of the block.
    pub ward_radius: u8,
}

impl BlockKind {
    /// Returns true if the block does something by itself as time passes.
    pub fn is_active(&self) -> bool {
        self.grows.is_some() || self.ward_radius > 0 || self.station == Some(Station::Furnace)
    }
}

/// An item that a block drops by chance. `T` is an id, or a name until a world has numbered it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BonusDrop<T = ItemId> {
    pub item: T,
    /// The probability of the drop, from 0 to 1.
    pub chance: f32,
}

/// The kind that a crop grows into. `T` is an id, or a name until a world has numbered it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth<T = KindId> {
    pub into: T,
    /// The seconds of light that the crop needs first.
    pub seconds: f32,
}

/// A stack that a block holds. `T` is an id, or a name until a world has numbered it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Loot<T = ItemId> {
    pub item: T,
    pub count: u8,
}

/// The material of a block, which decides the sounds that the block makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Material {
    #[default]
    Stone,
    Wood,
    Soil,
    Grass,
    Sand,
    Gravel,
    Snow,
    Leaves,
    Glass,
    Cloth,
}

/// The service that a block offers to a player who uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Station {
    /// A crafting table.
    Table,
    Furnace,
    Chest,
    Bed,
}
