//! The boxes that shaped blocks are made of.

use std::array::from_fn;
use std::ops::Deref;

use crate::voxels::math::{Aabb, Face};

/// In sixteenths of a block, from a cell's lowest corner. A flat one is a rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cuboid {
    pub min: [u8; 3],
    pub max: [u8; 3],
}

impl Cuboid {
    /// The side of a cell.
    pub const UNIT: u8 = 16;
    pub const HALF: u8 = Self::UNIT / 2;
    pub const CELL: Self = Self::new([0; 3], [Self::UNIT; 3]);

    pub const fn new(min: [u8; 3], max: [u8; 3]) -> Self {
        Self { min, max }
    }

    /// The part of a cell that is within `depth` of one side.
    pub fn along(side: Face, depth: u8) -> Self {
        let mut part = Self::CELL;
        if side.is_positive() {
            part.min[side.axis()] = Self::UNIT - depth;
        } else {
            part.max[side.axis()] = depth;
        }
        part
    }

    /// By quarter turns about the middle of the cell, anticlockwise from above.
    pub fn turned(self, turns: u8) -> Self {
        (0..turns).fold(self, |Self { min, max }, _| {
            Self::new([min[2], min[1], Self::UNIT - max[0]], [max[2], max[1], Self::UNIT - min[0]])
        })
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            min: from_fn(|axis| self.min[axis].max(other.min[axis])),
            max: from_fn(|axis| self.max[axis].min(other.max[axis])),
        }
    }

    /// Where one of its sides is, along that side's axis.
    pub fn plane(self, side: Face) -> u8 {
        if side.is_positive() { self.max[side.axis()] } else { self.min[side.axis()] }
    }

    pub fn side(mut self, side: Face) -> Self {
        let plane = self.plane(side);
        (self.min[side.axis()], self.max[side.axis()]) = (plane, plane);
        self
    }

    /// Adds to `left` the parts of this rectangle that `cover` does not hide, looking along `axis`.
    pub fn subtract(mut self, cover: Self, axis: usize, left: &mut Vec<Self>) {
        let (hidden, across) = (self.intersection(cover), [(axis + 1) % 3, (axis + 2) % 3]);
        if across.iter().any(|&axis| hidden.min[axis] >= hidden.max[axis]) {
            return left.push(self);
        }
        for axis in across {
            let (mut before, mut after) = (self, self);
            (before.max[axis], after.min[axis]) = (hidden.min[axis], hidden.max[axis]);
            left.extend([before, after].into_iter().filter(|it| it.min[axis] < it.max[axis]));
            (self.min[axis], self.max[axis]) = (hidden.min[axis], hidden.max[axis]);
        }
    }

    /// In blocks.
    pub fn bounds(self) -> Aabb {
        let [min, max] = [self.min, self.max]
            .map(|corner| corner.map(|at| f32::from(at) / f32::from(Self::UNIT)).into());
        Aabb { min, max }
    }
}

/// Those of one block. A fence has the most: a post and eight rails.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cuboids {
    all: [Cuboid; 9],
    len: u8,
}

impl Deref for Cuboids {
    type Target = [Cuboid];

    fn deref(&self) -> &[Cuboid] {
        &self.all[..self.len.into()]
    }
}

impl FromIterator<Cuboid> for Cuboids {
    fn from_iter<I: IntoIterator<Item = Cuboid>>(cuboids: I) -> Self {
        let mut list = Self::default();
        for cuboid in cuboids {
            list.all[usize::from(list.len)] = cuboid;
            list.len += 1;
        }
        list
    }
}

impl From<Cuboid> for Cuboids {
    fn from(only: Cuboid) -> Self {
        Self::from_iter([only])
    }
}
