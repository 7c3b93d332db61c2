//! A box of whole blocks.

use std::fmt;

use super::{BlockPos, CHUNK_SIZE, ChunkPos, WORLD_HEIGHT};

/// A box of whole blocks in the world. Unlike an [`Aabb`](super::Aabb), its corners are blocks and
/// not points. Both corner blocks belong to the box, so the box is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockBox {
    pub min: BlockPos,
    pub max: BlockPos,
}

impl BlockBox {
    /// Builds a box from any two opposite corners.
    pub fn between(corner: BlockPos, opposite: BlockPos) -> Self {
        Self { min: lowest(corner, opposite), max: highest(corner, opposite) }
    }

    /// Builds a box from its lowest corner and its size, which must be at least 1 along each axis.
    pub fn of_size(min: BlockPos, size: [i32; 3]) -> Self {
        Self { min, max: min.offset(size.map(|side| side - 1)) }
    }

    pub fn of_chunk(pos: ChunkPos) -> Self {
        Self::of_size(pos.origin(), [CHUNK_SIZE as i32; 3])
    }

    /// Returns the number of blocks along x, y and z.
    pub fn size(self) -> [i32; 3] {
        let Self { min, max } = self;
        [max.x - min.x + 1, max.y - min.y + 1, max.z - min.z + 1]
    }

    #[inline]
    pub fn contains(self, BlockPos { x, y, z }: BlockPos) -> bool {
        let Self { min, max } = self;
        (min.x..=max.x).contains(&x) && (min.y..=max.y).contains(&y) && (min.z..=max.z).contains(&z)
    }

    /// Returns the smallest box that holds both boxes.
    pub fn union(self, other: Self) -> Self {
        Self { min: lowest(self.min, other.min), max: highest(self.max, other.max) }
    }

    /// Returns the part of the box that is between the bottom and the top of the world, if any is.
    pub fn within_height(mut self) -> Option<Self> {
        self.min.y = self.min.y.max(0);
        self.max.y = self.max.y.min(WORLD_HEIGHT - 1);
        (self.min.y <= self.max.y).then_some(self)
    }

    /// Returns the number of chunks that the box overlaps.
    pub fn chunk_count(self) -> u64 {
        let first = self.min.chunk();
        let last = self.max.chunk();
        let width = (last.x - first.x) as u64 + 1;
        let height = (last.y - first.y) as u64 + 1;
        let depth = (last.z - first.z) as u64 + 1;
        width.saturating_mul(height).saturating_mul(depth)
    }

    /// Lists the chunks that the box overlaps, one column at a time.
    pub fn chunks(self) -> impl Iterator<Item = ChunkPos> {
        let first = self.min.chunk();
        let last = self.max.chunk();
        let column = move |x, z| (first.y..=last.y).map(move |y| ChunkPos::new(x, y, z));
        let slice = move |x| (first.z..=last.z).flat_map(move |z| column(x, z));
        (first.x..=last.x).flat_map(slice)
    }
}

/// A box is written as the six coordinates of its corners, with commas between them.
impl fmt::Display for BlockBox {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { min, max } = self;
        write!(out, "{},{},{},{},{},{}", min.x, min.y, min.z, max.x, max.y, max.z)
    }
}

fn lowest(first: BlockPos, second: BlockPos) -> BlockPos {
    BlockPos::new(first.x.min(second.x), first.y.min(second.y), first.z.min(second.z))
}

fn highest(first: BlockPos, second: BlockPos) -> BlockPos {
    BlockPos::new(first.x.max(second.x), first.y.max(second.y), first.z.max(second.z))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::math::COLUMN_CHUNKS;

    #[test]
    fn a_box_holds_both_corners_and_touches_the_chunks_between_them() {
        let above_world = BlockPos::new(47, WORLD_HEIGHT + 10, -1);
        let below_world = BlockPos::new(-1, -5, -48);
        let bounds = BlockBox::between(above_world, below_world);
        assert_eq!(bounds.size(), [49, WORLD_HEIGHT + 16, 48]);
        assert!(bounds.contains(bounds.max));
        assert!(!bounds.contains(bounds.max.offset([1, 0, 0])));

        let inside = bounds.within_height().unwrap();
        assert_eq!(inside.to_string(), format!("-1,0,-48,47,{},-1", WORLD_HEIGHT - 1));
        assert_eq!(inside.chunk_count(), 2 * COLUMN_CHUNKS as u64);
        assert_eq!(inside.chunks().count(), 2 * COLUMN_CHUNKS);

        let outside = BlockBox::of_size(BlockPos::new(0, WORLD_HEIGHT, 0), [9; 3]);
        assert_eq!(outside.within_height(), None);
    }
}
