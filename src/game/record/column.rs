//! What belongs to one column beside its blocks: entities, the data of single blocks, and water
//! that is still running.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::limits::{Bounded, Limiter};
use super::{SavedEntity, SavedStack};
use crate::content::ItemId;
use crate::voxels::math::ColumnPos;

pub type SavedColumns = BTreeMap<ColumnPos, SavedColumn>;

/// An unknown key is an error: passing over it would lose it at the next save.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SavedColumn {
    pub entities: Vec<SavedEntity>,
    pub block_data: Vec<SavedBlockData>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trickles: Vec<SavedTrickle>,
}

/// A cell that liquid is about to run into, if there is any beside or above it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedTrickle {
    pub into: [i32; 3],
    /// Cells that it may yet spread sideways.
    pub spread: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedBlockData {
    pub position: [i32; 3],
    pub data: BlockData,
}

/// What one block holds that does not fit in its state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum BlockData {
    /// Such as a chest.
    Container {
        slots: Vec<Option<SavedStack>>,
    },
    Furnace(SavedFurnace),
    /// Seconds of light that it has had.
    Crop {
        grown: f32,
    },
    /// It keeps hostile creatures away, even while its own land is not loaded.
    Ward {
        radius: u8,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedFurnace {
    /// What is to be smelted, the fuel, and the product.
    pub slots: [Option<SavedStack>; 3],
    /// Seconds that the fire has left, and that its fuel gave.
    pub fire: f32,
    pub full_fire: f32,
    /// Seconds that the next item has had.
    pub heat: f32,
}

impl SavedColumn {
    pub fn is_empty(&self) -> bool {
        self.entities.is_empty() && self.block_data.is_empty() && self.trickles.is_empty()
    }

    /// Every item that it names.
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
                    [fire, full_fire, heat].into_iter().for_each(|timer| limiter.timer(timer));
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
