//! The boxes of each shape in each state, for drawing, aiming and collision.

use std::ops::Range;

use super::state::{BlockState, SIDES};
use super::{Appearance, Cuboid, Cuboids, RenderType, ShapeKind};
use crate::voxels::math::Face;

// All the lengths in this file are in sixteenths of a block.
const BED_HEIGHT: u8 = 9;
const DOOR_THICKNESS: u8 = 3;
const LADDER_THICKNESS: u8 = 1;
const LADDER_OUTLINE_THICKNESS: u8 = 2;
/// A fence collides as if it were this high, so that nothing can jump over it.
const FENCE_COLLISION_HEIGHT: u8 = 24;

const STANDING_TORCH_OUTLINE: Cuboid = Cuboid::new([5, 0, 5], [11, 12, 11]);
/// This outline is for a torch that faces south, and so hangs on the wall to its north.
const WALL_TORCH_OUTLINE: Cuboid = Cuboid::new([5, 3, 0], [11, 15, 7]);

/// A post in the middle of a cell, with rails that run to the neighbours that it connects to.
struct Post {
    half_width: u8,
    height: u8,
    rail_half_width: u8,
    /// The heights between which each rail lies.
    rails: &'static [Range<u8>],
}

const FENCE: Post =
    Post { half_width: 2, height: Cuboid::UNIT, rail_half_width: 1, rails: &[6..9, 12..15] };
const FENCE_OUTLINE: Post = Post { rails: &[Range { start: 6, end: 15 }], ..FENCE };
const FENCE_COLLISION: Post = Post {
    half_width: 2,
    height: FENCE_COLLISION_HEIGHT,
    rail_half_width: 2,
    rails: &[Range { start: 0, end: FENCE_COLLISION_HEIGHT }],
};
const PANE: Post = Post {
    half_width: 1,
    height: Cuboid::UNIT,
    rail_half_width: 1,
    rails: &[Range { start: 0, end: Cuboid::UNIT }],
};

/// Everything about a block that decides its own boxes and those of its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockShape {
    pub shape_kind: ShapeKind,
    pub state: BlockState,
    render: RenderType,
}

/// A function that returns the shape of the neighbour on a given side, or `None` if that is not
/// known. A block with an unknown neighbour has only the boxes that do not depend on it.
pub trait Neighbours: Fn(Face) -> Option<BlockShape> {}

impl<F: Fn(Face) -> Option<BlockShape>> Neighbours for F {}

impl BlockShape {
    /// Creates the shape of a block. A block whose render type cannot draw its shape counts as a
    /// cube: only a model can be a torch, and only a block with solid faces can be anything else.
    pub fn new(appearance: &Appearance, state: impl Into<BlockState>) -> Self {
        let is_torch = appearance.shape_kind == ShapeKind::Torch;
        let is_drawable = match appearance.render {
            RenderType::Model => is_torch,
            RenderType::None | RenderType::Liquid => false,
            RenderType::Opaque | RenderType::Cutout | RenderType::Translucent => !is_torch,
        };
        let shape_kind = if is_drawable { appearance.shape_kind } else { ShapeKind::Cube };
        Self { shape_kind, state: state.into(), render: appearance.render }
    }

    pub fn in_state(self, state: BlockState) -> Self {
        Self { state, ..self }
    }

    /// Returns true if the shape is drawn as boxes that need not fill the cell.
    pub fn is_partial(self) -> bool {
        !matches!(
            self.shape_kind,
            ShapeKind::Cube | ShapeKind::Log | ShapeKind::Facing | ShapeKind::Torch
        )
    }

    /// Returns true for a cube whose tiles are not where a plain cube has them. A cube with a front
    /// always counts, since some shaders have only one tile for all four sides.
    pub fn is_turned_cube(self) -> bool {
        match self.shape_kind {
            ShapeKind::Facing => true,
            ShapeKind::Log => self.state.has(BlockState::TILTED),
            _ => false,
        }
    }

    /// Returns true for slabs and stairs that nothing shows through. Light cannot pass them.
    pub fn is_opaque_slab_or_stairs(self) -> bool {
        matches!(self.shape_kind, ShapeKind::Slab | ShapeKind::Stairs)
            && self.render == RenderType::Opaque
    }

    /// Returns true if `side` is a whole, firm square, which a fence can join or a torch hang on.
    pub fn has_full_face(self, side: Face) -> bool {
        let is_whole = match self.shape_kind {
            ShapeKind::Slab => self.state.has(BlockState::DOUBLE) || side == self.base(),
            ShapeKind::Stairs => side == self.base() || side == self.back(),
            _ => !self.is_partial(),
        };
        is_whole && matches!(self.render, RenderType::Opaque | RenderType::Translucent)
    }

    /// Returns the side on which a ladder or a leaning torch is fixed to a wall.
    pub fn attached_side(self) -> Option<Face> {
        match self.shape_kind {
            ShapeKind::Ladder => Some(self.back()),
            ShapeKind::Torch if self.state.has(BlockState::TILTED) => Some(self.back()),
            _ => None,
        }
    }

    /// Returns the side on which a door or a bed has its other cell.
    pub fn other_part(self) -> Option<Face> {
        // The `UPPER` flag marks a door's top half, and a bed's head, which is at its back.
        let towards_upper = match self.shape_kind {
            ShapeKind::Door => Face::Top,
            ShapeKind::Bed => self.back(),
            _ => return None,
        };
        let is_upper = self.state.has(BlockState::UPPER);
        Some(if is_upper { towards_upper.opposite() } else { towards_upper })
    }

    /// Returns the state after quarter turns, anticlockwise from above. A shape with no front keeps
    /// its state.
    pub fn turned(self, turns: u8) -> BlockState {
        let has_front = match self.shape_kind {
            ShapeKind::Cube | ShapeKind::Slab | ShapeKind::Fence | ShapeKind::Pane => false,
            ShapeKind::Log | ShapeKind::Torch => self.state.has(BlockState::TILTED),
            ShapeKind::Stairs
            | ShapeKind::Ladder
            | ShapeKind::Door
            | ShapeKind::Bed
            | ShapeKind::Facing => true,
        };
        if has_front { self.state.turned(turns) } else { self.state }
    }

    /// Returns the boxes that are drawn. No two of them overlap.
    pub fn cuboids(self, neighbours: impl Neighbours) -> Cuboids {
        match self.shape_kind {
            ShapeKind::Cube | ShapeKind::Log | ShapeKind::Facing | ShapeKind::Torch => {
                Cuboid::CELL.into()
            }
            ShapeKind::Slab if self.state.has(BlockState::DOUBLE) => Cuboid::CELL.into(),
            ShapeKind::Slab => half_cell(self.base()).into(),
            ShapeKind::Stairs => self.stairs(neighbours),
            ShapeKind::Fence => self.post_and_rails(&FENCE, neighbours),
            ShapeKind::Pane => self.post_and_rails(&PANE, neighbours),
            ShapeKind::Ladder => Cuboid::along(self.back(), LADDER_THICKNESS).into(),
            ShapeKind::Door => Cuboid::along(self.door_side(), DOOR_THICKNESS).into(),
            ShapeKind::Bed => Cuboid::along(Face::Bottom, BED_HEIGHT).into(),
        }
    }

    /// Returns the boxes that can be aimed at, and that are outlined when they are.
    pub fn outline(self, neighbours: impl Neighbours) -> Cuboids {
        match self.shape_kind {
            ShapeKind::Fence => self.post_and_rails(&FENCE_OUTLINE, neighbours),
            ShapeKind::Ladder => Cuboid::along(self.back(), LADDER_OUTLINE_THICKNESS).into(),
            ShapeKind::Torch if self.state.has(BlockState::TILTED) => {
                WALL_TORCH_OUTLINE.turned(self.state.turns()).into()
            }
            ShapeKind::Torch => STANDING_TORCH_OUTLINE.into(),
            _ => self.cuboids(neighbours),
        }
    }

    /// Returns the boxes that stop a body if the block is solid. A fence's boxes reach into the
    /// cell above.
    pub fn collision_boxes(self, neighbours: impl Neighbours) -> Cuboids {
        match self.shape_kind {
            ShapeKind::Fence => self.post_and_rails(&FENCE_COLLISION, neighbours),
            _ => self.outline(neighbours),
        }
    }

    /// Returns the side of its cell that a door lies along.
    pub(super) fn door_side(self) -> Face {
        if self.state.has(BlockState::OPEN) { self.hinge_side() } else { self.state.facing() }
    }

    pub(super) fn hinge_side(self) -> Face {
        // One quarter turn from the front leads to the right side, and three lead to the left.
        let turns_from_front = if self.state.has(BlockState::RIGHT_HINGE) { 1 } else { 3 };
        self.state.turned(turns_from_front).facing()
    }

    /// Returns the side of the cell that a slab, or the full half of stairs, lies against.
    pub fn base(self) -> Face {
        if self.state.has(BlockState::UPPER) { Face::Top } else { Face::Bottom }
    }

    fn back(self) -> Face {
        self.state.facing().opposite()
    }

    /// Stairs are a slab with a step on its back half. They turn a corner where the stairs behind
    /// or in front of them face sideways, unless that would break a straight flight.
    fn stairs(self, neighbours: impl Neighbours) -> Cuboids {
        let front = self.state.facing();
        let step_at = |side: Face| half_cell(self.base().opposite()).intersection(half_cell(side));
        let continues_flight = |other: BlockShape| self.facing_of_stairs(other) == Some(front);
        let mut boxes = Cuboids::from(half_cell(self.base()));
        let Some(behind) = neighbours(self.back()) else { return boxes };

        // An outer corner keeps only half of the step.
        if let Some(sideways) = self.facing_of_sideways_stairs(behind)
            && !neighbours(sideways).is_some_and(continues_flight)
        {
            boxes.push(step_at(self.back()).intersection(half_cell(sideways.opposite())));
            return boxes;
        }
        boxes.push(step_at(self.back()));

        // An inner corner has half of a second step at the front.
        if let Some(ahead) = neighbours(front)
            && let Some(sideways) = self.facing_of_sideways_stairs(ahead)
            && let Some(beside) = neighbours(sideways.opposite())
            && !continues_flight(beside)
        {
            boxes.push(step_at(front).intersection(half_cell(sideways.opposite())));
        }
        boxes
    }

    /// Returns the facing of `other`, if it is stairs that are the same way up as these.
    fn facing_of_stairs(self, other: BlockShape) -> Option<Face> {
        let is_alike = other.shape_kind == ShapeKind::Stairs && other.base() == self.base();
        is_alike.then(|| other.state.facing())
    }

    /// Returns the facing of `other`, if it is stairs that stand at a right angle to these.
    fn facing_of_sideways_stairs(self, other: BlockShape) -> Option<Face> {
        self.facing_of_stairs(other).filter(|facing| facing.axis() != self.state.facing().axis())
    }

    fn post_and_rails(self, post: &Post, neighbours: impl Neighbours) -> Cuboids {
        let post_min = Cuboid::HALF - post.half_width;
        let post_max = Cuboid::HALF + post.half_width;
        let rail_min = Cuboid::HALF - post.rail_half_width;
        let rail_max = Cuboid::HALF + post.rail_half_width;
        let mut boxes =
            Cuboids::from(Cuboid::new([post_min, 0, post_min], [post_max, post.height, post_max]));
        for side in SIDES {
            let Some(neighbour) = neighbours(side) else { continue };
            let connects =
                neighbour.shape_kind == self.shape_kind || neighbour.has_full_face(side.opposite());
            if !connects {
                continue;
            }
            for heights in post.rails {
                let southward_rail = Cuboid::new(
                    [rail_min, heights.start, post_max],
                    [rail_max, heights.end, Cuboid::UNIT],
                );
                boxes.push(southward_rail.turned(BlockState::towards(side).turns()));
            }
        }
        boxes
    }
}

/// Returns the half of a cell that lies against `side`.
fn half_cell(side: Face) -> Cuboid {
    Cuboid::along(side, Cuboid::HALF)
}
