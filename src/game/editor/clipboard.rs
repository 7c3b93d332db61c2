//! What is held ready to paste.

use std::sync::Arc;

use crate::content::Blocks;
use crate::voxels::block::{Block, BlockShape, KindId};
use crate::voxels::math::BlockPos;
use crate::voxels::world::Structure;

#[derive(Clone, Debug)]
pub struct Clipboard {
    structure: Arc<Structure>,
    /// A copy's air replaces what is there, so that a cellar stays one. A model's does not.
    pastes_air: bool,
    /// Quarter turns, clockwise from above.
    turns: u8,
}

impl Clipboard {
    pub fn of_copy(structure: Structure) -> Self {
        Self { structure: Arc::new(structure), pastes_air: true, turns: 0 }
    }

    pub fn of_model(structure: Structure) -> Self {
        Self { pastes_air: false, ..Self::of_copy(structure) }
    }

    pub fn turn(&mut self) {
        self.turns = (self.turns + 1) % 4;
    }

    /// As it is turned.
    pub fn size(&self) -> [i32; 3] {
        let [x, y, z] = self.structure.bounds.size();
        if self.turns.is_multiple_of(2) { [x, y, z] } else { [z, y, x] }
    }

    /// At an offset from its lowest corner, as it is turned.
    #[inline]
    pub fn block(&self, [x, y, z]: [i32; 3]) -> Block {
        let (min, max) = (self.structure.bounds.min, self.structure.bounds.max);
        let (x, z) = match self.turns {
            0 => (min.x + x, min.z + z),
            1 => (min.x + z, max.z - x),
            2 => (max.x - x, max.z - z),
            _ => (max.x - z, min.z + x),
        };
        self.structure.get(BlockPos::new(x, min.y + y, z))
    }

    /// What pasting leaves at that offset, where there was `old`. Stairs, doors and the like turn too.
    #[inline]
    pub fn over(&self, offset: [i32; 3], old: Block, blocks: &Blocks) -> Block {
        let mut new = self.block(offset);
        if self.turns != 0 && new.kind != KindId::AIR {
            let turned =
                BlockShape::new(blocks.appearance(new.kind), new.state).turned(4 - self.turns);
            new = new.in_state(turned);
        }
        if new.kind == KindId::AIR && !self.pastes_air { old } else { new }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::math::BlockBox;
    use crate::voxels::world::BlockGrid;

    #[test]
    fn a_turned_bed_still_has_its_head_behind_its_foot() {
        let blocks = Blocks::built_in();
        let bed = Block::new(blocks.own_kind("bed").unwrap());
        let grid =
            BlockGrid::from_fn(|[_, _, z]| Block { state: if z == 0 { 4 } else { 0 }, ..bed });
        let bounds = BlockBox::of_size(BlockPos::new(0, 0, 0), [1, 1, 2]);
        let chunks = [(bounds.min.chunk(), Arc::new(grid))].into_iter().collect();
        let mut clipboard = Clipboard::of_copy(Structure { bounds, chunks });
        for _ in 0..4 {
            clipboard.turn();
            let ends = [[0; 3], clipboard.size().map(|side| side - 1)];
            for [own, other] in [ends, [ends[1], ends[0]]] {
                let state = clipboard.over(own, Block::AIR, &blocks).state;
                let side =
                    BlockShape::new(blocks.appearance(bed.kind), state).other_part().unwrap();
                assert_eq!(BlockPos::from(own).neighbour(side), other.into());
            }
        }
    }
}
