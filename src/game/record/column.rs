//! The record of one column. It holds the column's entities, the data of single blocks, and water
//! that is still flowing.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::limits::{Bounded, Limiter};
use super::{SavedEntity, SavedStack};
use crate::content::ItemId;
use crate::voxels::math::ColumnPos;

pub type SavedColumns = BTreeMap<ColumnPos, SavedColumn>;

/// The record of one column. An unknown key is an error, because ignoring it would lose it at the
/// next save.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SavedColumn {
    pub entities: Vec<SavedEntity>,
    pub block_data: Vec<SavedBlockData>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trickles: Vec<SavedTrickle>,
}

/// A step of flowing water that has yet to happen. Liquid is about to enter the cell, if there is
/// any beside or above it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedTrickle {
    /// The position of the cell.
    pub into: [i32; 3],
    /// The number of cells that the liquid may still spread sideways.
    pub spread: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedBlockData {
    pub position: [i32; 3],
    pub data: BlockData,
}

/// The data of one block that does not fit in the block's state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum BlockData {
    /// A block that holds items, such as a chest.
    Container {
        slots: Vec<Option<SavedStack>>,
    },
    Furnace(SavedFurnace),
    Crop {
        /// The number of seconds for which the crop has had light.
        grown: f32,
    },
    /// A block that keeps hostile creatures away, even while its own column is not loaded.
    Ward {
        radius: u8,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedFurnace {
    /// The slots hold the input, the fuel and the product, in that order.
    pub slots: [Option<SavedStack>; 3],
    /// The number of seconds that the fire has left to burn.
    pub fire: f32,
    /// The number of seconds of fire that the present fuel gave at first.
    pub full_fire: f32,
    /// The number of seconds for which the next item has been heated.
    pub heat: f32,
}

impl SavedColumn {
    pub fn is_empty(&self) -> bool {
        self.entities.is_empty() && self.block_data.is_empty() && self.trickles.is_empty()
    }

    /// Returns the id of every dropped or stored item.
    pub fn item_ids(&self) -> impl Iterator<Item = ItemId> {
        let dropped = self.entities.iter().filter_map(SavedEntity::item_id);
        let contained = self.block_data.iter().flat_map(|block| block.data.stacks());
        dropped.chain(contained.map(|stack| stack.id))
    }
}

impl BlockData {
    pub fn slots(&self) -> &[Option<SavedStack>] {
        match self {
            Self::Container { slots } => slots,
            Self::Furnace(furnace) => &furnace.slots,
            Self::Crop { .. } | Self::Ward { .. } => &[],
        }
    }

    pub fn slots_mut(&mut self) -> &mut [Option<SavedStack>] {
        match self {
            Self::Container { slots } => slots,
            Self::Furnace(furnace) => &mut furnace.slots,
            Self::Crop { .. } | Self::Ward { .. } => &mut [],
        }
    }

    pub fn stacks(&self) -> impl Iterator<Item = SavedStack> {
        self.slots().iter().flatten().copied()
    }
}

impl Bounded for SavedColumn {
    fn limit(&mut self, limiter: &mut Limiter) {
        for entity in &mut self.entities {
            entity.limit(limiter);
        }
        for block in &mut self.block_data {
            match &mut block.data {
                BlockData::Furnace(SavedFurnace { fire, full_fire, heat, .. }) => {
                    limiter.timer(fire);
                    limiter.timer(full_fire);
                    limiter.timer(heat);
                }
                BlockData::Crop { grown } => limiter.timer(grown),
                BlockData::Container { .. } | BlockData::Ward { .. } => {}
            }
        }
        for trickle in &mut self.trickles {
            limiter.spread(&mut trickle.spread);
        }
    }
}
