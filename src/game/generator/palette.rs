//! The ids that one world gives to the blocks that generators place.

use anyhow::{Context, Result};

use crate::voxels::block::Blocks;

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
