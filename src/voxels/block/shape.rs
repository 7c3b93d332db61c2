//! The boxes of each form in each state: as they are drawn, aimed at and walked into.

use super::state::{BlockState, SIDES, opposite};
use super::{Appearance, Cuboid, Cuboids, Form, RenderType};
use crate::voxels::math::Face;

/// How high a fence is to a body: more than a jump.
const FENCE_BARRIER: u8 = 24;
const BED_HEIGHT: u8 = 9;
const DOOR_THICKNESS: u8 = 3;

/// All that a block's boxes, and those of its neighbours, depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub form: Form,
    pub state: BlockState,
    render: RenderType,
}

/// Gives the neighbour on each side. Where that is not known, a block has only the boxes that it is sure of.
pub trait Beside: Fn(Face) -> Option<Shape> {}

impl<F: Fn(Face) -> Option<Shape>> Beside for F {}

impl Shape {
    /// A form that the block cannot be drawn in counts for nothing.
    pub fn new(appearance: &Appearance, state: impl Into<BlockState>) -> Self {
        let form = match (appearance.render, appearance.form) {
            (RenderType::Model, Form::Torch) => Form::Torch,
            (RenderType::Model | RenderType::None | RenderType::Liquid, _) | (_, Form::Torch) => {
                Form::Cube
            }
            (_, form) => form,
        };
        Self { form, state: state.into(), render: appearance.render }
    }

    pub fn in_state(self, state: BlockState) -> Self {
        Self { state, ..self }
    }

    /// Whether its form is made of boxes other than the cell's own.
    pub fn is_partial(self) -> bool {
        !matches!(self.form, Form::Cube | Form::Log | Form::Facing | Form::Torch)
    }

    /// Whether it is a cube whose tiles are not where a plain cube has them. One that faces a way
    /// always counts, since some shaders have only one tile for all four sides.
    pub fn is_turned_cube(self) -> bool {
        self.form == Form::Facing || self.form == Form::Log && self.state.has(BlockState::TILTED)
    }

    /// Slabs and stairs that nothing shows through. They keep light out.
    pub fn is_massive(self) -> bool {
        matches!(self.form, Form::Slab | Form::Stairs) && self.render == RenderType::Opaque
    }

    /// Whether this side is a whole, firm square, that a fence joins or a torch hangs on.
    pub fn is_wall(self, side: Face) -> bool {
        let is_whole = match self.form {
            Form::Slab => self.state.has(BlockState::DOUBLE) || side == self.base(),
            Form::Stairs => side == self.base() || side == opposite(self.state.facing()),
            _ => !self.is_partial(),
        };
        is_whole && matches!(self.render, RenderType::Opaque | RenderType::Translucent)
    }

    /// The side on which a ladder, or a torch that does not stand, has its wall.
    pub fn wall(self) -> Option<Face> {
        let leans = self.form == Form::Torch && self.state.has(BlockState::TILTED);
        (leans || self.form == Form::Ladder).then(|| opposite(self.state.facing()))
    }

    /// The side on which a door or a bed has its other cell.
    pub fn other_part(self) -> Option<Face> {
        let from_first = match self.form {
            Form::Door => Face::Top,
            Form::Bed => opposite(self.state.facing()),
            _ => return None,
        };
        Some(if self.state.has(BlockState::UPPER) { opposite(from_first) } else { from_first })
    }

    /// After quarter turns, anticlockwise from above. A form with no front keeps its state.
    pub fn turned(self, turns: u8) -> BlockState {
        let has_front = match self.form {
            Form::Cube | Form::Slab | Form::Fence | Form::Pane => false,
            Form::Log | Form::Torch => self.state.has(BlockState::TILTED),
            Form::Stairs | Form::Ladder | Form::Door | Form::Bed | Form::Facing => true,
        };
        if has_front { self.state.turned(turns) } else { self.state }
    }

    /// What is drawn. No two overlap.
    pub fn cuboids(self, beside: impl Beside) -> Cuboids {
        let (state, facing) = (self.state, self.state.facing());
        match self.form {
            Form::Cube | Form::Log | Form::Facing | Form::Torch => Cuboid::CELL.into(),
            Form::Slab if state.has(BlockState::DOUBLE) => Cuboid::CELL.into(),
            Form::Slab => half(self.base()).into(),
            Form::Stairs => self.stairs(beside),
            Form::Fence => self.post(beside, [2, 1], Cuboid::UNIT, &[[6, 9], [12, 15]]),
            Form::Pane => self.post(beside, [1, 1], Cuboid::UNIT, &[[0, Cuboid::UNIT]]),
            Form::Ladder => Cuboid::along(opposite(facing), 1).into(),
            Form::Door => Cuboid::along(self.door_side(), DOOR_THICKNESS).into(),
            Form::Bed => Cuboid::along(Face::Bottom, BED_HEIGHT).into(),
        }
    }

    /// What is aimed at, and outlined.
    pub fn outline(self, beside: impl Beside) -> Cuboids {
        match self.form {
            Form::Fence => self.post(beside, [2, 1], Cuboid::UNIT, &[[6, 15]]),
            Form::Ladder => Cuboid::along(opposite(self.state.facing()), 2).into(),
            Form::Torch if self.state.has(BlockState::TILTED) => {
                Cuboid::new([5, 3, 0], [11, 15, 7]).turned(self.state.turns()).into()
            }
            Form::Torch => Cuboid::new([5, 0, 5], [11, 12, 11]).into(),
            _ => self.cuboids(beside),
        }
    }

    /// What stops a body, if the block is solid. A fence's reach into the cell above.
    pub fn obstacles(self, beside: impl Beside) -> Cuboids {
        match self.form {
            Form::Fence => self.post(beside, [2, 2], FENCE_BARRIER, &[[0, FENCE_BARRIER]]),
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
        let step_at = |side: Face| half(opposite(self.base())).intersection(half(side));
        let facing_of = |other: Shape| {
            (other.form == Form::Stairs && other.base() == self.base())
                .then(|| other.state.facing())
        };
        let across = |other: Shape| facing_of(other).filter(|it| it.axis() != front.axis());
        let carries_on = |side: Face| beside(side).map(|other| facing_of(other) == Some(front));
        let (step, Some(behind)) = (step_at(opposite(front)), beside(opposite(front))) else {
            return base.into();
        };
        if let Some(way) = across(behind).filter(|&way| carries_on(way) != Some(true)) {
            return Cuboids::from_iter([base, step.intersection(half(opposite(way)))]);
        }
        let inner = beside(front).and_then(across).map(opposite);
        let inner = inner.filter(|&side| carries_on(side) == Some(false));
        let corner = inner.map(|side| step_at(front).intersection(half(side)));
        [base, step].into_iter().chain(corner).collect()
    }

    /// A post, and `rails` between these heights to each side that it joins. The widths are halves.
    fn post(self, beside: impl Beside, widths: [u8; 2], height: u8, rails: &[[u8; 2]]) -> Cuboids {
        let [[near, far], [left, right]] = widths.map(|it| [Cuboid::HALF - it, Cuboid::HALF + it]);
        let joins = |&side: &Face| {
            beside(side).is_some_and(|it| it.form == self.form || it.is_wall(opposite(side)))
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
