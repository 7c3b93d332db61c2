//! The ids that one world gives to the blocks that generators place.

use anyhow::{Context, Result};

use crate::content::Blocks;
use crate::voxels::block::KindId;

pub const AIR: u8 = crate::voxels::block::BlockId::AIR.0;

macro_rules! palette {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug)]
        pub struct Palette {
            $(pub $name: u8,)*
            pub wooden_crate: u8,
        }

        impl Palette {
            pub fn new(blocks: &Blocks) -> Result<Self> {
                let id = |name: &str| {
                    let id = blocks.id(name).map(|id| id.0);
                    id.with_context(|| format!("the generator needs a block called `{name}`, with an id below 256"))
                };
                Ok(Self { $($name: id(stringify!($name))?,)* wooden_crate: id("crate")? })
            }
        }
    };
}

// A block that only a later generator places must not be required of an older world, which may have
// given it an id from 256 up.
palette! {
    bedrock stone gravel dirt grass snowy_grass snow sand sandstone water lava gold_ore glowstone
    wood birch_wood leaves pine_leaves autumn_leaves cactus tall_grass poppy buttercup
    planks cobblestone stone_bricks glass torch signpost red_lamp green_lamp blue_lamp
}

/// What version 2 adds. These have no fixed ids, and may have any.
#[derive(Clone, Copy, Debug)]
pub struct Finds {
    pub coal_ore: KindId,
    pub iron_ore: KindId,
    pub marcasite_ore: KindId,
    pub reliquary: KindId,
}

impl Finds {
    pub fn new(blocks: &Blocks) -> Result<Self> {
        let kind = |name: &str| {
            let kind = blocks.own_kind(name);
            kind.with_context(|| format!("the generator needs a block called `{name}`"))
        };
        Ok(Self {
            coal_ore: kind("coal_ore")?,
            iron_ore: kind("iron_ore")?,
            marcasite_ore: kind("marcasite_ore")?,
            reliquary: kind("reliquary")?,
        })
    }
}
