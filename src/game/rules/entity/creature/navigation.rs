//! Decides where a creature can stand, and where it can move from there.
//!
//! Navigation treats every solid block as a full cube, with one exception. A creature cannot jump
//! from a low block, such as a slab, onto a full block in the layer above.

use nalgebra_glm::DVec3;

use crate::game::rules::physics::Y_AXIS;
use crate::game::world::World;
use crate::voxels::block::{Cuboid, ShapeKind};
use crate::voxels::math::{BlockPos, Face};

/// The number of cells that a creature can fall unhurt, and so is willing to drop.
pub const SAFE_DROP: i32 = 3;

/// The meaning of a cell to a walking creature.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Terrain {
    Open,
    Liquid,
    /// A solid block that can be stood on.
    Floor,
    /// A cell that can be neither entered nor stood on. It is a fence, a ladder or a door, or it is
    /// not loaded.
    Barrier,
}

/// A cell that a creature's feet can be in, either on the ground or at the surface of a liquid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathNode {
    pub cell: BlockPos,
    pub is_in_liquid: bool,
}

impl PathNode {
    pub fn on_ground(cell: BlockPos) -> Self {
        Self { cell, is_in_liquid: false }
    }

    pub fn in_liquid(cell: BlockPos) -> Self {
        Self { cell, is_in_liquid: true }
    }
}

/// Returns the cell in which navigation considers a body with these feet to stand. A body on a slab
/// stands in the cell above the slab, because the slab counts as a full cube.
pub fn standing_cell(feet: DVec3) -> BlockPos {
    // The lift is just under one block, so that feet on a full cube stay in their own cell.
    BlockPos::containing(feet + DVec3::y() * 0.95)
}

/// A view of the world for a creature of one height.
#[derive(Clone, Copy)]
pub struct Navigator<'a> {
    world: &'a World,
    height_in_cells: i32,
}

impl<'a> Navigator<'a> {
    pub fn new(world: &'a World, height: f64) -> Self {
        Self { world, height_in_cells: height.ceil() as i32 }
    }

    fn terrain(&self, pos: BlockPos) -> Terrain {
        match self.world.kind(pos) {
            None => Terrain::Barrier,
            Some(kind) if kind.is_liquid => Terrain::Liquid,
            Some(kind) if !kind.solid => Terrain::Open,
            Some(kind) => match self.world.blocks().appearance(kind.id).shape_kind {
                ShapeKind::Fence | ShapeKind::Ladder | ShapeKind::Door => Terrain::Barrier,
                _ => Terrain::Floor,
            },
        }
    }

    /// Returns whether the block at `pos` ends below the top of its cell, as a slab or a bed does.
    fn is_low_block(&self, pos: BlockPos) -> bool {
        let Some(shape) = self.world.shape(pos) else { return false };
        // A block's neighbours do not change its height, so the block stands in for all of them.
        let cuboids = shape.cuboids(|_side| Some(shape));
        cuboids.iter().all(|cuboid| cuboid.max[Y_AXIS] < Cuboid::UNIT)
    }

    /// Returns whether the cells above `feet` are open, up to the creature's height.
    fn has_headroom(&self, feet: BlockPos) -> bool {
        (1..self.height_in_cells).all(|y| self.terrain(feet.offset([0, y, 0])) == Terrain::Open)
    }

    /// Returns whether the creature fits on dry ground with its feet in this cell.
    pub fn can_stand(&self, feet: BlockPos) -> bool {
        self.terrain(feet) == Terrain::Open
            && self.terrain(feet.neighbour(Face::Bottom)) == Terrain::Floor
            && self.has_headroom(feet)
    }

    /// Returns the highest cell in which the creature can stand, from `top` down to `depth` cells
    /// below it.
    pub fn standing_room_below(&self, top: BlockPos, depth: i32) -> Option<BlockPos> {
        (0..=depth).map(|down| top.offset([0, -down, 0])).find(|&feet| self.can_stand(feet))
    }

    /// Returns where the creature ends up if it moves from `from` by one cell along x and z. It may
    /// walk, jump or drop. Returns `None` if the move is impossible or unsafe.
    pub fn neighbour(&self, from: BlockPos, [x, z]: [i32; 2]) -> Option<PathNode> {
        let beside = from.offset([x, 0, z]);
        match self.terrain(beside) {
            Terrain::Floor => self.jump_onto(from, beside),
            Terrain::Liquid if self.has_headroom(beside) => Some(PathNode::in_liquid(beside)),
            Terrain::Open if self.has_headroom(beside) => self.landing_below(beside),
            Terrain::Liquid | Terrain::Open | Terrain::Barrier => None,
        }
    }

    /// Returns the node on top of `ledge`, if the creature can jump there from the cell beside it.
    fn jump_onto(&self, from: BlockPos, ledge: BlockPos) -> Option<PathNode> {
        let on_ledge = ledge.neighbour(Face::Top);
        let above_head = from.offset([0, self.height_in_cells, 0]);
        if !self.can_stand(on_ledge) || self.terrain(above_head) != Terrain::Open {
            return None;
        }
        // From a slab, the top of a full block in the layer above is more than one block up.
        let is_too_high =
            self.is_low_block(from.neighbour(Face::Bottom)) && !self.is_low_block(ledge);
        if is_too_high { None } else { Some(PathNode::on_ground(on_ledge)) }
    }

    /// Returns where a creature that walks into the open cell `start` comes to rest, if it drops no
    /// farther than is safe.
    fn landing_below(&self, start: BlockPos) -> Option<PathNode> {
        for depth in 0..=SAFE_DROP {
            let cell = start.offset([0, -depth, 0]);
            let below = cell.neighbour(Face::Bottom);
            match self.terrain(below) {
                Terrain::Open => {}
                Terrain::Floor => return Some(PathNode::on_ground(cell)),
                Terrain::Liquid => return Some(PathNode::in_liquid(below)),
                Terrain::Barrier => return None,
            }
        }
        None
    }
}
