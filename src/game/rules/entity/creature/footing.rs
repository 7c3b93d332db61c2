//! Where a creature can stand, and where it can step from there. A solid cell counts as full, but to jump from.

use crate::game::world::World;
use crate::voxels::block::{Cuboid, ShapeKind};
use crate::voxels::math::BlockPos;

/// Cells that a creature falls unhurt, and so will step down.
pub const SAFE_DROP: i32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Filling {
    Open,
    Liquid,
    Floor,
    /// A fence, a ladder, a door or land that is not loaded: there is no way over it.
    Barrier,
}

/// The cell of a creature's feet, on the ground or at the top of the water.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Foothold {
    pub cell: BlockPos,
    pub is_wet: bool,
}

/// The world as a creature of one height finds it.
#[derive(Clone, Copy)]
pub struct Walker<'a> {
    world: &'a World,
    /// In cells.
    height: i32,
}

impl<'a> Walker<'a> {
    pub fn new(world: &'a World, height: f64) -> Self {
        Self { world, height: height.ceil() as i32 }
    }

    fn filling(&self, pos: BlockPos) -> Filling {
        match self.world.kind(pos) {
            None => Filling::Barrier,
            Some(kind) if kind.is_liquid => Filling::Liquid,
            Some(kind) if !kind.solid => Filling::Open,
            Some(kind) => match self.world.blocks().appearance(kind.id).shape_kind {
                ShapeKind::Fence | ShapeKind::Ladder | ShapeKind::Door => Filling::Barrier,
                _ => Filling::Floor,
            },
        }
    }

    /// Whether its top is well below its cell's, as a slab's or a bed's is.
    fn is_low(&self, pos: BlockPos) -> bool {
        let boxes = self.world.shape(pos).map(|shape| shape.cuboids(|_| self.world.shape(pos)));
        boxes.is_some_and(|boxes| boxes.iter().all(|it| it.max[1] < Cuboid::UNIT))
    }

    fn has_headroom(&self, feet: BlockPos) -> bool {
        (1..self.height).all(|up| self.filling(feet.offset([0, up, 0])) == Filling::Open)
    }

    /// Whether it fits there, on dry ground.
    pub fn can_stand(&self, feet: BlockPos) -> bool {
        self.filling(feet) == Filling::Open
            && self.filling(feet.offset([0, -1, 0])) == Filling::Floor
            && self.has_headroom(feet)
    }

    /// The first place to stand, from `top` down through `depth` cells.
    pub fn first_below(&self, top: BlockPos, depth: i32) -> Option<BlockPos> {
        (0..=depth).map(|down| top.offset([0, -down, 0])).find(|&feet| self.can_stand(feet))
    }

    /// Where it ends up if it walks, jumps or drops into the cell beside `from`.
    pub fn step(&self, from: BlockPos, [x, z]: [i32; 2]) -> Option<Foothold> {
        let beside = from.offset([x, 0, z]);
        match self.filling(beside) {
            Filling::Barrier => None,
            Filling::Floor => {
                let (cell, overhead) = (beside.offset([0, 1, 0]), from.offset([0, self.height, 0]));
                let is_too_high = || self.is_low(from.offset([0, -1, 0])) && !self.is_low(beside);
                (self.can_stand(cell) && self.filling(overhead) == Filling::Open && !is_too_high())
                    .then_some(Foothold { cell, is_wet: false })
            }
            _ if !self.has_headroom(beside) => None,
            Filling::Liquid => Some(Foothold { cell: beside, is_wet: true }),
            Filling::Open => (0..=SAFE_DROP).find_map(|down| {
                let cell = beside.offset([0, -down, 0]);
                let under = cell.offset([0, -1, 0]);
                match self.filling(under) {
                    Filling::Open => None,
                    Filling::Floor => Some(Some(Foothold { cell, is_wet: false })),
                    Filling::Liquid => Some(Some(Foothold { cell: under, is_wet: true })),
                    Filling::Barrier => Some(None),
                }
            })?,
        }
    }
}
