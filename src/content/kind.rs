//! How a kind of block behaves.

use serde::Deserialize;

use super::ItemId;
use crate::voxels::block::{KindId, MeshKind};

#[derive(Clone, Debug, PartialEq)]
pub struct BlockKind {
    pub id: KindId,
    /// The item that places it; air has none, nor has a stage of a crop.
    pub item: Option<ItemId>,
    pub shape: MeshKind,
    pub is_liquid: bool,
    /// Whether it stops a player.
    pub solid: bool,
    /// Seconds to break by hand; infinite for what cannot be broken.
    pub hardness: f32,
    /// The kind of tool that breaks it faster.
    pub tool: Option<String>,
    /// What breaking it leaves.
    pub drops: Option<ItemId>,
    /// What it sometimes leaves as well, and the chance of that, from 0 to 1.
    pub bonus_drop: Option<(ItemId, f32)>,
    /// It leaves nothing unless it is broken with its kind of tool, of this tier or better.
    pub tier: u8,
    pub material: Material,
    pub station: Option<Station>,
    /// What a furnace is while it burns.
    pub lit: Option<KindId>,
    /// What it must stand on; with none, whatever its shape allows.
    pub soil: Vec<KindId>,
    /// What it grows into, and the seconds of light that this takes.
    pub grows: Option<(KindId, f32)>,
    /// What it is found to hold.
    pub loot: Vec<(ItemId, u8)>,
    /// Blocks around it within which no hostile creature appears.
    pub wards: u8,
}

impl BlockKind {
    /// Whether it does something by itself.
    pub fn is_active(&self) -> bool {
        self.grows.is_some() || self.wards > 0 || self.station == Some(Station::Furnace)
    }
}

/// What a block sounds like.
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

/// What a block does for a player who uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Station {
    Table,
    Furnace,
    Chest,
    Bed,
}
