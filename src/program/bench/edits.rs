//! The edits that are timed.

use crate::game::world::World;
use crate::voxels::block::{Block, BlockId};
use crate::voxels::math::BlockPos;

/// The number of blocks from a roof's middle to its edge.
const ROOF_REACH: i32 = 2;
/// The number of blocks from the ground up to a roof.
const ROOF_HEIGHT: i32 = 6;

/// One block to set.
#[derive(Clone, Copy)]
pub struct Edit {
    pub pos: BlockPos,
    pub block: Block,
}

#[derive(Clone, Copy)]
pub enum EditKind {
    Dig,
    Build,
    /// A torch is put up and taken down. Each edit relights all that the torch reaches.
    Torch,
    /// A roof is built block by block and taken down. Each edit changes the sunlight beneath it.
    Roof,
}

impl EditKind {
    /// Lists the edits to make, in order, at the first ground at or below `above`.
    pub fn edits(self, world: &World, above: BlockPos) -> Vec<Edit> {
        let mut beneath = (0..=above.y).rev().map(|y| BlockPos { y, ..above });
        let Some(ground) = beneath.find(|&pos| is_opaque(world, pos)) else { return Vec::new() };
        let on_top = ground.offset([0, 1, 0]);
        let stone = BlockId::STONE.into();
        match self {
            Self::Dig => vec![Edit { pos: ground, block: Block::AIR }],
            Self::Build => vec![Edit { pos: on_top, block: stone }],
            Self::Torch => {
                let torch =
                    world.blocks().kind_id("torch").map_or(BlockId::GLOWSTONE.into(), Block::new);
                set_and_undo(world, &[on_top], torch)
            }
            Self::Roof => {
                let mut cells = Vec::new();
                for z in -ROOF_REACH..=ROOF_REACH {
                    for x in -ROOF_REACH..=ROOF_REACH {
                        cells.push(ground.offset([x, ROOF_HEIGHT, z]));
                    }
                }
                set_and_undo(world, &cells, stone)
            }
        }
    }
}

/// Lists the edits that put `block` in each of `cells`, and then those that restore each cell.
fn set_and_undo(world: &World, cells: &[BlockPos], block: Block) -> Vec<Edit> {
    let mut edits: Vec<Edit> = cells.iter().map(|&pos| Edit { pos, block }).collect();
    for &pos in cells {
        if let Some(original) = world.block(pos) {
            edits.push(Edit { pos, block: original });
        }
    }
    edits
}

pub fn is_opaque(world: &World, pos: BlockPos) -> bool {
    world.block(pos).is_some_and(|block| world.registry().light_properties(block.kind).is_opaque())
}
