//! The edits that are timed.

use crate::game::world::World;
use crate::voxels::block::{Block, BlockId};
use crate::voxels::math::BlockPos;

/// In blocks: from a roof's middle to its edge, and from the ground to the roof.
const ROOF_REACH: i32 = 2;
const ROOF_HEIGHT: i32 = 6;

#[derive(Clone, Copy)]
pub enum EditKind {
    Dig,
    Build,
    /// Puts one up, and takes it down: each relights all that it reaches.
    Torch,
    /// Builds one block by block, and takes it down: each shades or suns all beneath.
    Roof,
}

impl EditKind {
    /// What to set, in order, on the first ground at or below `above`.
    pub fn edits(self, world: &World, above: BlockPos) -> Vec<(BlockPos, Block)> {
        let mut beneath = (0..=above.y).rev().map(|y| BlockPos { y, ..above });
        let Some(ground) = beneath.find(|&pos| is_opaque(world, pos)) else { return Vec::new() };
        let on_top = ground.offset([0, 1, 0]);
        let stone = BlockId::STONE.into();
        let set_and_undone = |cells: Vec<BlockPos>, block| {
            let undone = cells.iter().filter_map(|&pos| Some((pos, world.block(pos)?)));
            cells.iter().map(|&pos| (pos, block)).chain(undone).collect()
        };
        match self {
            Self::Dig => vec![(ground, Block::AIR)],
            Self::Build => vec![(on_top, stone)],
            Self::Torch => {
                let torch =
                    world.blocks().kind_id("torch").map_or(BlockId::GLOWSTONE.into(), Block::new);
                set_and_undone(vec![on_top], torch)
            }
            Self::Roof => {
                let across = || -ROOF_REACH..=ROOF_REACH;
                let cells = across()
                    .flat_map(|z| across().map(move |x| ground.offset([x, ROOF_HEIGHT, z])));
                set_and_undone(cells.collect(), stone)
            }
        }
    }
}

pub fn is_opaque(world: &World, pos: BlockPos) -> bool {
    world.block(pos).is_some_and(|block| world.registry().light_properties(block.kind).is_opaque())
}
