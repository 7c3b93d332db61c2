//! The blocks that are held ready to paste.

use std::sync::Arc;

use crate::content::Blocks;
use crate::voxels::block::{Block, BlockShape, KindId};
use crate::voxels::math::{BlockBox, BlockPos};
use crate::voxels::world::Structure;

#[derive(Clone, Debug)]
pub struct Clipboard {
    structure: Arc<Structure>,
    /// This flag is set if the structure's air replaces other blocks. It is set for a copy, so that
    /// a copied cellar stays hollow, but not for an imported model.
    pastes_air: bool,
    /// The number of quarter turns, clockwise from above.
    turns: u8,
}

impl Clipboard {
    pub fn of_copy(structure: Structure) -> Self {
        Self { structure: Arc::new(structure), pastes_air: true, turns: 0 }
    }

    pub fn of_model(structure: Structure) -> Self {
        Self { pastes_air: false, ..Self::of_copy(structure) }
    }

    /// Turns the contents by a quarter turn, clockwise from above.
    pub fn turn(&mut self) {
        self.turns = (self.turns + 1) % 4;
    }

    /// Returns the size of the contents after turning.
    pub fn size(&self) -> [i32; 3] {
        let [x, y, z] = self.structure.bounds.size();
        if self.turns.is_multiple_of(2) { [x, y, z] } else { [z, y, x] }
    }

    /// Returns the block at an offset from the lowest corner of the turned contents. The block's
    /// own state is not turned.
    #[inline]
    pub fn block(&self, [x, y, z]: [i32; 3]) -> Block {
        let BlockBox { min, max } = self.structure.bounds;
        // Each arm undoes that many turns, to find the block's place in the unturned structure.
        let [source_x, source_z] = match self.turns {
            0 => [min.x + x, min.z + z],
            1 => [min.x + z, max.z - x],
            2 => [max.x - x, max.z - z],
            _ => [max.x - z, min.z + x],
        };
        self.structure.get(BlockPos::new(source_x, min.y + y, source_z))
    }

    /// Returns the block that pasting leaves at `offset`, where there was `old`. Blocks that have a
    /// facing, such as stairs and doors, turn with the contents.
    #[inline]
    pub fn pasted_block(&self, offset: [i32; 3], old: Block, blocks: &Blocks) -> Block {
        let block = self.block(offset);
        if block.kind == KindId::AIR {
            return if self.pastes_air { block } else { old };
        }
        if self.turns == 0 {
            return block;
        }
        let anticlockwise_turns = 4 - self.turns;
        let shape = BlockShape::new(blocks.appearance(block.kind), block.state);
        block.in_state(shape.turned(anticlockwise_turns))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::BlockState;
    use crate::voxels::world::BlockGrid;

    #[test]
    fn a_turned_bed_still_has_its_head_behind_its_foot() {
        let blocks = Blocks::built_in();
        let foot = Block::new(blocks.built_in_kind("bed").unwrap());
        let head = foot.in_state(BlockState(BlockState::UPPER));
        let grid = BlockGrid::from_fn(|[_, _, z]| if z == 0 { head } else { foot });
        let bounds = BlockBox::of_size(BlockPos::new(0, 0, 0), [1, 1, 2]);
        let mut structure = Structure { bounds, chunks: Default::default() };
        structure.chunks.insert(bounds.min.chunk(), Arc::new(grid));
        let mut clipboard = Clipboard::of_copy(structure);

        let other_half = |clipboard: &Clipboard, offset: [i32; 3]| -> [i32; 3] {
            let state = clipboard.pasted_block(offset, Block::AIR, &blocks).state;
            let side = BlockShape::new(blocks.appearance(foot.kind), state).other_part().unwrap();
            BlockPos::from(offset).neighbour(side).into()
        };
        for _ in 0..4 {
            clipboard.turn();
            let near_end = [0, 0, 0];
            let far_end = clipboard.size().map(|side| side - 1);
            assert_eq!(other_half(&clipboard, near_end), far_end);
            assert_eq!(other_half(&clipboard, far_end), near_end);
        }
    }
}
