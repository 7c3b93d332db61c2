//! The collision shapes of all blocks whose models are larger than their cells.

use super::collision_shape::CollisionShape;
use crate::assets::voxelise_block;
use crate::content::Blocks;
use crate::voxels::block::KindId;

/// The collision shape of each kind of block that has one.
#[derive(Clone, Debug)]
pub struct CollisionShapes {
    /// The shapes, indexed by [`KindId`].
    by_kind: Vec<Option<CollisionShape>>,
    low_bytes: LowByteRange,
    largest_size: Option<u8>,
}

/// A range that holds the low byte of the id of every kind that has a collision shape.
///
/// A chunk stores the low bytes of its ids in rows of their own, so this range can rule out a whole
/// row of blocks quickly.
#[derive(Clone, Copy, Debug)]
pub struct LowByteRange {
    min: u8,
    max: u8,
}

impl LowByteRange {
    /// Returns whether `byte` is in the range. The range must not be empty.
    #[inline]
    pub fn contains(self, byte: u8) -> bool {
        // A byte below `min` wraps round to a large number, so one comparison tests both ends.
        byte.wrapping_sub(self.min) <= self.max - self.min
    }
}

impl CollisionShapes {
    /// Builds the shape of each block whose model is larger than its cell.
    pub(super) fn load(blocks: &Blocks) -> Self {
        let empty_range = LowByteRange { min: u8::MAX, max: 0 };
        let mut shapes = Self { by_kind: Vec::new(), low_bytes: empty_range, largest_size: None };
        for kind in blocks.kinds() {
            let appearance = blocks.appearance(kind.id);
            if appearance.size > 1
                && let Some(model) = voxelise_block(blocks.art(), appearance)
            {
                shapes.insert(kind.id, appearance.size, CollisionShape::new(model));
            }
        }
        shapes
    }

    fn insert(&mut self, kind: KindId, size: u8, shape: CollisionShape) {
        let low_byte = kind.0 as u8;
        self.low_bytes.min = self.low_bytes.min.min(low_byte);
        self.low_bytes.max = self.low_bytes.max.max(low_byte);
        // `None` is less than any `Some`, so the first size always replaces it.
        self.largest_size = self.largest_size.max(Some(size));

        let index = usize::from(kind.0);
        if self.by_kind.len() <= index {
            self.by_kind.resize(index + 1, None);
        }
        self.by_kind[index] = Some(shape);
    }

    pub fn get(&self, kind: KindId) -> Option<&CollisionShape> {
        self.by_kind.get(usize::from(kind.0))?.as_ref()
    }

    /// Returns the range of low bytes, which is empty if no kind has a shape.
    pub fn low_bytes(&self) -> LowByteRange {
        self.low_bytes
    }

    /// Returns the size in blocks of the largest model, or `None` if no kind has a shape.
    pub fn largest_size(&self) -> Option<u8> {
        self.largest_size
    }
}
