//! The ids that one world gives to the blocks that generators place.

use anyhow::{Context, Result};

use crate::content::Blocks;
use crate::voxels::block::KindId;

pub const AIR: u8 = crate::voxels::block::BlockId::AIR.0;

/// Defines `Palette` with one field for each of the named blocks.
macro_rules! palette {
    ($($name:ident)*) => {
        /// The ids of the blocks that every version of the generator places.
        #[derive(Clone, Copy, Debug)]
        pub struct Palette {
            $(pub $name: u8,)*
            /// The block called `crate`, which is a keyword in Rust.
            pub wooden_crate: u8,
        }

        impl Palette {
            pub fn new(blocks: &Blocks) -> Result<Self> {
                let id = |name: &str| {
                    let id = blocks.id(name).with_context(|| {
                        format!("the generator needs a block called `{name}`, with an id below 256")
                    })?;
                    anyhow::Ok(id.0)
                };
                Ok(Self { $($name: id(stringify!($name))?,)* wooden_crate: id("crate")? })
            }
        }
    };
}

// Do not add a block here for a new version of the generator. An older world may have given that
// block an id of 256 or more, and would then fail to open.
palette! {
    bedrock stone gravel dirt grass snowy_grass snow sand sandstone water lava gold_ore glowstone
    wood birch_wood leaves pine_leaves autumn_leaves cactus tall_grass poppy buttercup
    planks cobblestone stone_bricks glass torch signpost red_lamp green_lamp blue_lamp
}

/// The blocks that only version 2 places. Their ids are not fixed, and may not fit in a byte.
#[derive(Clone, Copy, Debug)]
pub struct Version2Palette {
    pub coal_ore: KindId,
    pub iron_ore: KindId,
    pub marcasite_ore: KindId,
    pub reliquary: KindId,
}

impl Version2Palette {
    pub fn new(blocks: &Blocks) -> Result<Self> {
        let kind = |name: &str| {
            let kind = blocks.built_in_kind(name);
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
