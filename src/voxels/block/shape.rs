//! The boxes of each form in each state: as they are drawn, aimed at and walked into.

use super::state::{BlockState, SIDES};
use super::{Appearance, Cuboid, Cuboids, RenderType, ShapeKind};
use crate::voxels::math::Face;

/// How high a fence is to a body: more than a jump.
const FENCE_BARRIER: u8 = 24;
const BED_HEIGHT: u8 = 9;
const DOOR_THICKNESS: u8 = 3;

/// All that a block's boxes, and those of its neighbours, depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockShape {
    pub shape_kind: ShapeKind,
    pub state: BlockState,
    render: RenderType,
}

/// Gives the neighbour on each side. Where that is not known, a block has only the boxes that it is sure of.
pub trait Beside: Fn(Face) -> Option<BlockShape> {}

impl<F: Fn(Face) -> Option<BlockShape>> Beside for F {}

impl BlockShape {
    /// A form that the block cannot be drawn in counts for nothing.
    pub fn new(appearance: &Appearance, state: impl Into<BlockState>) -> Self {
        let shape_kind = match (appearance.render, appearance.shape_kind) {
            (RenderType::Model, ShapeKind::Torch) => ShapeKind::Torch,
            (RenderType::Model | RenderType::None | RenderType::Liquid, _)
            | (_, ShapeKind::Torch) => ShapeKind::Cube,
            (_, shape_kind) => shape_kind,
        };
        Self { shape_kind, state: state.into(), render: appearance.render }
    }

    pub fn in_state(self, state: BlockState) -> Self {
        Self { state, ..self }
    }

    /// Whether its form is made of boxes other than the cell's own.
    pub fn is_partial(self) -> bool {
        !matches!(
            self.shape_kind,
            ShapeKind::Cube | ShapeKind::Log | ShapeKind::Facing | ShapeKind::Torch
        )
    }

    /// Whether it is a cube whose tiles are not where a plain cube has them. One that faces a way
    /// always counts, since some shaders have only one tile for all four sides.
    pub fn is_turned_cube(self) -> bool {
        self.shape_kind == ShapeKind::Facing
            || self.shape_kind == ShapeKind::Log && self.state.has(BlockState::TILTED)
    }

    /// Slabs and stairs that nothing shows through. They keep light out.
    pub fn is_massive(self) -> bool {
        matches!(self.shape_kind, ShapeKind::Slab | ShapeKind::Stairs)
            && self.render == RenderType::Opaque
    }

    /// Whether this side is a whole, firm square, that a fence joins or a torch hangs on.
    pub fn is_wall(self, side: Face) -> bool {
        let is_whole = match self.shape_kind {
            ShapeKind::Slab => self.state.has(BlockState::DOUBLE) || side == self.base(),
            ShapeKind::Stairs => side == self.base() || side == self.state.facing().opposite(),
            _ => !self.is_partial(),
        };
        is_whole && matches!(self.render, RenderType::Opaque | RenderType::Translucent)
    }

    /// The side on which a ladder, or a torch that does not stand, has its wall.
    pub fn wall(self) -> Option<Face> {
        let leans = self.shape_kind == ShapeKind::Torch && self.state.has(BlockState::TILTED);
        (leans || self.shape_kind == ShapeKind::Ladder).then(|| self.state.facing().opposite())
    }

    /// The side on which a door or a bed has its other cell.
    pub fn other_part(self) -> Option<Face> {
        let from_first = match self.shape_kind {
            ShapeKind::Door => Face::Top,
            ShapeKind::Bed => self.state.facing().opposite(),
            _ => return None,
        };
        Some(if self.state.has(BlockState::UPPER) { from_first.opposite() } else { from_first })
    }

    /// After quarter turns, anticlockwise from above. A form with no front keeps its state.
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

    /// What is drawn. No two overlap.
    pub fn cuboids(self, beside: impl Beside) -> Cuboids {
        let (state, facing) = (self.state, self.state.facing());
        match self.shape_kind {
            ShapeKind::Cube | ShapeKind::Log | ShapeKind::Facing | ShapeKind::Torch => {
                Cuboid::CELL.into()
            }
            ShapeKind::Slab if state.has(BlockState::DOUBLE) => Cuboid::CELL.into(),
            ShapeKind::Slab => half(self.base()).into(),
            ShapeKind::Stairs => self.stairs(beside),
            ShapeKind::Fence => self.post(beside, [2, 1], Cuboid::UNIT, &[[6, 9], [12, 15]]),
            ShapeKind::Pane => self.post(beside, [1, 1], Cuboid::UNIT, &[[0, Cuboid::UNIT]]),
            ShapeKind::Ladder => Cuboid::along(facing.opposite(), 1).into(),
            ShapeKind::Door => Cuboid::along(self.door_side(), DOOR_THICKNESS).into(),
            ShapeKind::Bed => Cuboid::along(Face::Bottom, BED_HEIGHT).into(),
        }
    }

    /// What is aimed at, and outlined.
    pub fn outline(self, beside: impl Beside) -> Cuboids {
        match self.shape_kind {
            ShapeKind::Fence => self.post(beside, [2, 1], Cuboid::UNIT, &[[6, 15]]),
            ShapeKind::Ladder => Cuboid::along(self.state.facing().opposite(), 2).into(),
            ShapeKind::Torch if self.state.has(BlockState::TILTED) => {
                Cuboid::new([5, 3, 0], [11, 15, 7]).turned(self.state.turns()).into()
            }
            ShapeKind::Torch => Cuboid::new([5, 0, 5], [11, 12, 11]).into(),
            _ => self.cuboids(beside),
        }
    }

    /// What stops a body, if the block is solid. A fence's reach into the cell above.
    pub fn obstacles(self, beside: impl Beside) -> Cuboids {
        match self.shape_kind {
            ShapeKind::Fence => self.post(beside, [2, 2], FENCE_BARRIER, &[[0, FENCE_BARRIER]]),
            _ => self.outline(beside),
        }
    }

    /// The side of its cell that a door lies along.
    pub(super) fn door_side(self) -> Face {
        if self.state.has(BlockState::OPEN) { self.hinge_side() } else { self.state.facing() }
    }

    pub(super) fn hinge_side(self) -> Face {
        self.state.turned(if self.state.has(BlockState::RIGHT_HINGE) { 1 } else { 3 }).facing()
    }

    /// The side that a slab, or the whole half of stairs, lies on.
    pub fn base(self) -> Face {
        if self.state.has(BlockState::UPPER) { Face::Top } else { Face::Bottom }
    }

    /// Stairs turn a corner where stairs behind or in front of them face across, unless that would
    /// break a straight flight.
    fn stairs(self, beside: impl Beside) -> Cuboids {
        let (front, base) = (self.state.facing(), half(self.base()));
        let step_at = |side: Face| half(self.base().opposite()).intersection(half(side));
        let facing_of = |other: BlockShape| {
            (other.shape_kind == ShapeKind::Stairs && other.base() == self.base())
                .then(|| other.state.facing())
        };
        let across = |other: BlockShape| facing_of(other).filter(|it| it.axis() != front.axis());
        let carries_on = |side: Face| beside(side).map(|other| facing_of(other) == Some(front));
        let (step, Some(behind)) = (step_at(front.opposite()), beside(front.opposite())) else {
            return base.into();
        };
        if let Some(way) = across(behind).filter(|&way| carries_on(way) != Some(true)) {
            return Cuboids::from_iter([base, step.intersection(half(way.opposite()))]);
        }
        let inner = beside(front).and_then(across).map(Face::opposite);
        let inner = inner.filter(|&side| carries_on(side) == Some(false));
        let corner = inner.map(|side| step_at(front).intersection(half(side)));
        [base, step].into_iter().chain(corner).collect()
    }

    /// A post, and `rails` between these heights to each side that it joins. The widths are halves.
    fn post(self, beside: impl Beside, widths: [u8; 2], height: u8, rails: &[[u8; 2]]) -> Cuboids {
        let [[near, far], [left, right]] = widths.map(|it| [Cuboid::HALF - it, Cuboid::HALF + it]);
        let joins = |&side: &Face| {
            beside(side)
                .is_some_and(|it| it.shape_kind == self.shape_kind || it.is_wall(side.opposite()))
        };
        let rails_to = |side| {
            rails.iter().map(move |&[low, high]| {
                Cuboid::new([left, low, far], [right, high, Cuboid::UNIT])
                    .turned(BlockState::towards(side).turns())
            })
        };
        let post = Cuboid::new([near, 0, near], [far, height, far]);
        [post].into_iter().chain(SIDES.into_iter().filter(joins).flat_map(rails_to)).collect()
    }
}

fn half(side: Face) -> Cuboid {
    Cuboid::along(side, Cuboid::HALF)
}
