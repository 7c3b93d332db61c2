//! The six sides of a block.

use nalgebra_glm::Vec3;

/// A side of a block. The discriminant is the manual's `face_id`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Face {
    /// Towards +X.
    East,
    /// Towards −X.
    West,
    /// Towards +Y.
    Top,
    /// Towards −Y.
    Bottom,
    /// Towards +Z.
    South,
    /// Towards −Z.
    North,
}

impl Face {
    /// Every face, in `face_id` order.
    pub const ALL: [Face; 6] =
        [Face::East, Face::West, Face::Top, Face::Bottom, Face::South, Face::North];

    /// Returns the face on the other side of a block.
    pub(crate) fn opposite(self) -> Self {
        // Opposite faces are neighbours in `ALL`, so their indices differ in the lowest bit.
        Self::ALL[self as usize ^ 1]
    }

    /// The axis of the normal: 0 for x, 1 for y, 2 for z.
    pub const fn axis(self) -> usize {
        self as usize / 2
    }

    /// Whether the normal points along its axis rather than against it.
    pub const fn is_positive(self) -> bool {
        self as usize & 1 == 0
    }

    /// The step to the block in front of this face.
    pub const fn offset(self) -> [i32; 3] {
        let mut offset = [0; 3];
        offset[self.axis()] = if self.is_positive() { 1 } else { -1 };
        offset
    }

    pub(crate) fn normal(self) -> Vec3 {
        self.offset().map(|step| step as f32).into()
    }
}
