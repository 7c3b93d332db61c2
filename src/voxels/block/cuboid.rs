//! The boxes that shaped blocks are made of.

use std::array::from_fn;
use std::ops::Deref;

use crate::voxels::math::{Aabb, Face};

/// A box measured in sixteenths of a block, from its cell's lowest corner. A cuboid with no
/// thickness stands for a rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cuboid {
    pub min: [u8; 3],
    pub max: [u8; 3],
}

impl Cuboid {
    /// The length of a cell's edge.
    pub const UNIT: u8 = 16;
    pub const HALF: u8 = Self::UNIT / 2;
    /// The whole cell.
    pub const CELL: Self = Self::new([0; 3], [Self::UNIT; 3]);

    pub const fn new(min: [u8; 3], max: [u8; 3]) -> Self {
        Self { min, max }
    }

    /// Returns the part of a cell that is within `depth` of one side.
    pub fn along(side: Face, depth: u8) -> Self {
        let mut part = Self::CELL;
        if side.is_positive() {
            part.min[side.axis()] = Self::UNIT - depth;
        } else {
            part.max[side.axis()] = depth;
        }
        part
    }

    /// Rotates the box about the middle of the cell by quarter turns, anticlockwise from above.
    pub fn turned(mut self, turns: u8) -> Self {
        for _ in 0..turns {
            let [min_x, min_y, min_z] = self.min;
            let [max_x, max_y, max_z] = self.max;
            self.min = [min_z, min_y, Self::UNIT - max_x];
            self.max = [max_z, max_y, Self::UNIT - min_x];
        }
        self
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            min: from_fn(|axis| self.min[axis].max(other.min[axis])),
            max: from_fn(|axis| self.max[axis].min(other.max[axis])),
        }
    }

    /// Returns the coordinate of one side of the box, along that side's axis.
    pub fn plane(self, side: Face) -> u8 {
        if side.is_positive() { self.max[side.axis()] } else { self.min[side.axis()] }
    }

    /// Returns the rectangle that forms one side of the box.
    pub fn side(mut self, side: Face) -> Self {
        let plane = self.plane(side);
        self.min[side.axis()] = plane;
        self.max[side.axis()] = plane;
        self
    }

    /// Adds to `visible` the parts of this rectangle that `cover` does not hide, looking along
    /// `view_axis`.
    pub fn subtract(mut self, cover: Self, view_axis: usize, visible: &mut Vec<Self>) {
        let hidden = self.intersection(cover);
        let plane_axes = [(view_axis + 1) % 3, (view_axis + 2) % 3];
        if plane_axes.iter().any(|&axis| hidden.min[axis] >= hidden.max[axis]) {
            // The cover does not overlap this rectangle, so all of the rectangle is visible.
            visible.push(self);
            return;
        }
        // On each axis, the strips before and after the hidden part are cut off and kept.
        for axis in plane_axes {
            let mut before = self;
            before.max[axis] = hidden.min[axis];
            let mut after = self;
            after.min[axis] = hidden.max[axis];
            for strip in [before, after] {
                if strip.min[axis] < strip.max[axis] {
                    visible.push(strip);
                }
            }
            self.min[axis] = hidden.min[axis];
            self.max[axis] = hidden.max[axis];
        }
    }

    /// Returns the same box measured in blocks.
    pub fn bounds(self) -> Aabb {
        let to_blocks = |sixteenths: u8| f32::from(sixteenths) / f32::from(Self::UNIT);
        Aabb { min: self.min.map(to_blocks).into(), max: self.max.map(to_blocks).into() }
    }
}

/// The boxes of one block, in a list that needs no allocation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cuboids {
    items: [Cuboid; Self::CAPACITY],
    len: u8,
}

impl Cuboids {
    /// A fence has the most boxes: a post and eight rails.
    const CAPACITY: usize = 9;

    pub(super) fn push(&mut self, cuboid: Cuboid) {
        self.items[usize::from(self.len)] = cuboid;
        self.len += 1;
    }
}

impl Deref for Cuboids {
    type Target = [Cuboid];

    fn deref(&self) -> &[Cuboid] {
        &self.items[..self.len.into()]
    }
}

impl FromIterator<Cuboid> for Cuboids {
    fn from_iter<I: IntoIterator<Item = Cuboid>>(cuboids: I) -> Self {
        let mut list = Self::default();
        for cuboid in cuboids {
            list.push(cuboid);
        }
        list
    }
}

impl From<Cuboid> for Cuboids {
    fn from(only: Cuboid) -> Self {
        Self::from_iter([only])
    }
}
