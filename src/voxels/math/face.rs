//! The six sides of a block.

use nalgebra_glm::Vec3;

/// A side of a block. Shaders receive its discriminant as `face_id`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Face {
    /// The side that points along +X.
    East,
    /// The side that points along −X.
    West,
    /// The side that points along +Y.
    Top,
    /// The side that points along −Y.
    Bottom,
    /// The side that points along +Z.
    South,
    /// The side that points along −Z.
    North,
}

impl Face {
    /// Every face, in the order of `face_id`.
    pub const ALL: [Face; 6] =
        [Face::East, Face::West, Face::Top, Face::Bottom, Face::South, Face::North];

    /// Returns the face on the other side of a block.
    pub(crate) fn opposite(self) -> Self {
        // Opposite faces are neighbours in `ALL`, so their indices differ in the lowest bit.
        Self::ALL[self as usize ^ 1]
    }

    /// Returns the axis of the face's normal: 0 for x, 1 for y, or 2 for z.
    pub const fn axis(self) -> usize {
        self as usize / 2
    }

    /// Returns whether the normal points along its axis, rather than against it.
    pub const fn is_positive(self) -> bool {
        (self as usize).is_multiple_of(2)
    }

    /// Returns the step from a block to the block in front of this face.
    pub const fn offset(self) -> [i32; 3] {
        let mut offset = [0; 3];
        offset[self.axis()] = if self.is_positive() { 1 } else { -1 };
        offset
    }

    pub(crate) fn normal(self) -> Vec3 {
        self.offset().map(|step| step as f32).into()
    }
}
