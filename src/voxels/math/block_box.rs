//! A box of whole blocks.

use std::array::from_fn;
use std::fmt;

use super::{BlockPos, CHUNK_SIZE, ChunkPos, WORLD_HEIGHT};

/// Both corners are inside it, so it is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockBox {
    pub min: BlockPos,
    pub max: BlockPos,
}

impl BlockBox {
    /// From any two opposite corners.
    pub fn between(one: BlockPos, other: BlockPos) -> Self {
        Self { min: each_axis(one, other, i32::min), max: each_axis(one, other, i32::max) }
    }

    /// Each side is at least 1.
    pub fn of_size(min: BlockPos, size: [i32; 3]) -> Self {
        Self { min, max: min.offset(size.map(|side| side - 1)) }
    }

    pub fn of_chunk(pos: ChunkPos) -> Self {
        Self::of_size(pos.origin(), [CHUNK_SIZE as i32; 3])
    }

    pub fn size(self) -> [i32; 3] {
        each_axis(self.max, self.min, |max, min| max - min + 1).into()
    }

    #[inline]
    pub fn contains(self, BlockPos { x, y, z }: BlockPos) -> bool {
        let Self { min, max } = self;
        (min.x..=max.x).contains(&x) && (min.y..=max.y).contains(&y) && (min.z..=max.z).contains(&z)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: each_axis(self.min, other.min, i32::min),
            max: each_axis(self.max, other.max, i32::max),
        }
    }

    /// The part of it that is between the bottom of the world and its top.
    pub fn within_height(mut self) -> Option<Self> {
        (self.min.y, self.max.y) = (self.min.y.max(0), self.max.y.min(WORLD_HEIGHT - 1));
        (self.min.y <= self.max.y).then_some(self)
    }

    /// How many chunks it touches.
    pub fn chunk_count(self) -> u64 {
        let (low, high) = (self.min.chunk(), self.max.chunk());
        let sides = [high.x - low.x, high.y - low.y, high.z - low.z];
        sides.iter().fold(1, |count: u64, &side| count.saturating_mul(side as u64 + 1))
    }

    /// Those that it touches, a column at a time.
    pub fn chunks(self) -> impl Iterator<Item = ChunkPos> {
        let (low, high) = (self.min.chunk(), self.max.chunk());
        let columns = (low.x..=high.x).flat_map(move |x| (low.z..=high.z).map(move |z| (x, z)));
        columns.flat_map(move |(x, z)| (low.y..=high.y).map(move |y| ChunkPos::new(x, y, z)))
    }
}

/// As `--box` takes it.
impl fmt::Display for BlockBox {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { min, max } = self;
        write!(out, "{},{},{},{},{},{}", min.x, min.y, min.z, max.x, max.y, max.z)
    }
}

fn each_axis(one: BlockPos, other: BlockPos, join: impl Fn(i32, i32) -> i32) -> BlockPos {
    let [one, other] = [one, other].map(<[i32; 3]>::from);
    from_fn(|axis| join(one[axis], other[axis])).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_holds_both_corners_and_touches_the_chunks_between_them() {
        let bounds = BlockBox::between(BlockPos::new(47, 250, -1), BlockPos::new(-1, -5, -48));
        assert_eq!(bounds.size(), [49, 256, 48]);
        assert!(bounds.contains(bounds.max) && !bounds.contains(bounds.max.offset([1, 0, 0])));
        let inside = bounds.within_height().unwrap();
        assert_eq!(inside.to_string(), "-1,0,-48,47,239,-1");
        assert_eq!((inside.chunk_count(), inside.chunks().count()), (10, 10));
        assert_eq!(BlockBox::of_size(BlockPos::new(0, 240, 0), [9; 3]).within_height(), None);
    }
}
