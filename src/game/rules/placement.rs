//! Where a block goes when it is placed, and which cells belong together.

use nalgebra_glm::DVec3;

use super::aim::{Aimed, is_intangible};
use super::body::Body;
use super::cells::{is_solid, is_wall, needs_support};
use super::shaped::placed;
use crate::content::BlockKind;
use crate::game::world::World;
use crate::voxels::block::{Block, BlockShape, BlockState, Cuboid, KindId, SIDES, ShapeKind};
use crate::voxels::math::{BlockPos, Face};

/// What a ladder takes of its cell, to a body.
const LADDER_DEPTH: f64 = 2.0 / 16.0;

/// Who places a block.
pub struct Placer {
    pub body: Body,
    pub eye: DVec3,
    pub gaze: DVec3,
}

/// Whether a block can be placed straight over it, since nothing is lost by that.
fn gives_way(kind: &BlockKind) -> bool {
    is_intangible(kind) || needs_support(kind) && kind.drops.is_none()
}

fn shape_of(world: &World, block: Block) -> BlockShape {
    BlockShape::new(world.blocks().appearance(block.kind), block.state)
}

/// What one item of `kind` fills when it is put against the block aimed at, the lowest cell first;
/// nothing if it cannot go there. Every cell can be edited.
pub fn cells_for(
    kind: KindId,
    world: &World,
    placer: &Placer,
    target: Aimed,
) -> Vec<(BlockPos, Block)> {
    let cells = match doubled_slab(kind, world, target) {
        Some(cell) => vec![cell],
        None => fresh_cells(kind, world, placer, target).unwrap_or_default(),
    };
    let fits = |&(pos, block): &(BlockPos, Block)| {
        world.can_edit(pos) && !buries(world, pos, block, &placer.body)
    };
    if cells.iter().all(fits) { cells } else { Vec::new() }
}

fn overlaps(world: &World, pos: BlockPos, shape: BlockShape, body: &Body) -> bool {
    let obstacles = match shape.is_partial() {
        true => shape.obstacles(|side| world.shape(pos.neighbour(side))),
        false => Cuboid::CELL.into(),
    };
    obstacles.iter().any(|&it| body.overlaps(placed(it, pos)))
}

/// Whether `block` cannot go at `pos` because `body` is there. A ladder can: see [`make_room`].
pub fn buries(world: &World, pos: BlockPos, block: Block, body: &Body) -> bool {
    let shape = shape_of(world, block);
    world.blocks().kind(block.kind).solid
        && shape.shape_kind != ShapeKind::Ladder
        && overlaps(world, pos, shape, body)
}

/// Moves a body off the wall where a ladder has been hung, or the next one up would be a ceiling.
pub fn make_room(world: &World, pos: BlockPos, body: &mut Body) {
    let Some(shape) = world.shape(pos).filter(|it| it.shape_kind == ShapeKind::Ladder) else {
        return;
    };
    if overlaps(world, pos, shape, body) {
        let out = shape.state.facing();
        let distance = f64::from(out.normal()[out.axis()]) * LADDER_DEPTH;
        body.sweep(world, out.axis(), distance, |pos| is_wall(world, pos));
    }
}

/// Whether it is the second cell of a door or a bed whose first is gone, and so is worth nothing.
pub fn is_stray_part(world: &World, pos: BlockPos, block: Block) -> bool {
    let shape = shape_of(world, block);
    shape.other_part().is_some()
        && shape.state.has(BlockState::UPPER)
        && other_part(world, pos, block).is_none()
}

/// The other cell of the door or bed `block`, which is or was at `pos`, if it is still there.
pub fn other_part(world: &World, pos: BlockPos, block: Block) -> Option<BlockPos> {
    let shape = shape_of(world, block);
    let other = pos.neighbour(shape.other_part()?);
    let there = world.block(other).filter(|there| there.kind == block.kind)?;
    (shape_of(world, there).other_part() == shape.other_part().map(Face::opposite)).then_some(other)
}

/// The blocks that have lost their support now that the one at `pos` is gone. Its own other part
/// is never among them.
pub fn dependents(world: &World, pos: BlockPos) -> Vec<BlockPos> {
    let leans_on_it = |&side: &Face| {
        let block = world.block(pos.neighbour(side));
        block.is_some_and(|block| support_of(world, block) == Some(side.opposite()))
    };
    Face::ALL.into_iter().filter(leans_on_it).map(|side| pos.neighbour(side)).collect()
}

/// The cells of the door at `pos` after a click, and whether it is then open.
pub fn toggled(world: &World, pos: BlockPos) -> Option<(Vec<(BlockPos, Block)>, bool)> {
    let door =
        world.block(pos).filter(|&block| shape_of(world, block).shape_kind == ShapeKind::Door)?;
    let is_open = !BlockState::from(door.state).has(BlockState::OPEN);
    let swung = |pos| {
        let half = world.block(pos).filter(|_| world.can_edit(pos))?;
        Some((pos, half.in_state(BlockState::from(half.state).with(BlockState::OPEN, is_open))))
    };
    let halves = [pos].into_iter().chain(other_part(world, pos, door));
    Some((halves.map(swung).collect::<Option<_>>()?, is_open))
}

/// How many of its drop a block leaves.
pub fn drop_count(world: &World, block: Block) -> u8 {
    let shape = shape_of(world, block);
    1 + u8::from(shape.shape_kind == ShapeKind::Slab && shape.state.has(BlockState::DOUBLE))
}

/// The side on which `block` must have a neighbour to hold it.
fn support_of(world: &World, block: Block) -> Option<Face> {
    let shape = shape_of(world, block);
    let stands = needs_support(world.blocks().kind(block.kind))
        || shape.shape_kind == ShapeKind::Door && !shape.state.has(BlockState::UPPER);
    shape.wall().or(stands.then_some(Face::Bottom))
}

fn is_held(world: &World, pos: BlockPos, block: Block) -> bool {
    let Some(side) = support_of(world, block) else { return true };
    let (next, kind) = (pos.neighbour(side), world.blocks().kind(block.kind));
    let Some(shape) = world.shape(next) else { return false };
    let is_post = shape.shape_kind == ShapeKind::Fence
        && shape_of(world, block).shape_kind == ShapeKind::Torch;
    let is_washed_away = needs_support(kind) && world.kind(pos).is_some_and(|old| old.is_liquid);
    is_solid(world, next)
        && (shape.is_wall(side.opposite())
            || side == Face::Bottom && (is_post || !shape.is_partial()))
        && !is_washed_away
}

/// A slab joins one of its kind that is clicked on its open side, or that is in the cell in front.
fn doubled_slab(kind: KindId, world: &World, target: Aimed) -> Option<(BlockPos, Block)> {
    let doubled = |pos: BlockPos, clicked: Option<Face>| {
        let slab = world.block(pos).filter(|block| block.kind == kind)?;
        let shape = shape_of(world, slab);
        let is_single = shape.shape_kind == ShapeKind::Slab && !shape.state.has(BlockState::DOUBLE);
        (is_single && clicked.is_none_or(|face| shape.base() == face.opposite()))
            .then(|| (pos, slab.in_state(BlockState(BlockState::DOUBLE))))
    };
    let clicked = doubled(target.crossing.block, Some(target.crossing.face?));
    clicked.or_else(|| doubled(target.in_front?, None))
}

fn fresh_cells(
    kind: KindId,
    world: &World,
    placer: &Placer,
    target: Aimed,
) -> Option<Vec<(BlockPos, Block)>> {
    let (pos, face) = if gives_way(world.blocks().kind(target.kind)) {
        (target.crossing.block, Face::Top)
    } else {
        (target.in_front?, target.crossing.face?)
    };
    let height = (placer.eye + placer.gaze * target.distance - pos.corner()).y;
    let is_upper = face == Face::Bottom || face != Face::Top && height > 0.5;
    // Straight up or down, the little that is left of the level part has been rounded past zero.
    let gaze = if placer.gaze.xz().norm() < 1e-7 { -placer.gaze } else { placer.gaze };
    let towards_eye = |side: &Face| -gaze.dot(&side.normal().cast());
    let front = SIDES.into_iter().max_by(|a, b| towards_eye(a).total_cmp(&towards_eye(b)))?;
    let (facing, usual, new) =
        (BlockState::towards(front), BlockState::default(), Block::new(kind));
    let walls = [face, front].into_iter().chain(SIDES).filter(|side| side.axis() != 1);
    let tilted = |side| BlockState::towards(side).with(BlockState::TILTED, true);
    // In order of preference: it takes the first in which it is held.
    let states = match shape_of(world, new).shape_kind {
        ShapeKind::Cube | ShapeKind::Fence | ShapeKind::Pane => vec![usual],
        ShapeKind::Slab => vec![usual.with(BlockState::UPPER, is_upper)],
        ShapeKind::Stairs => vec![facing.with(BlockState::UPPER, is_upper)],
        ShapeKind::Bed | ShapeKind::Facing => vec![facing],
        ShapeKind::Door => vec![hung(world, pos, kind, facing)],
        ShapeKind::Ladder => walls.map(BlockState::towards).collect(),
        ShapeKind::Log => vec![if face.axis() == 1 { usual } else { tilted(face) }],
        ShapeKind::Torch => {
            let mut states = Vec::from_iter(walls.map(tilted));
            states.insert(usize::from(face.axis() != 1), usual);
            states
        }
    };
    let mut blocks = states.into_iter().map(|state| new.in_state(state));
    let first = blocks.find(|&block| is_held(world, pos, block))?;
    let shape = shape_of(world, first);
    let second = first.in_state(shape.state.with(BlockState::UPPER, true));
    let second = shape.other_part().map(|side| (pos.neighbour(side), second));
    let cells = Vec::from_iter([(pos, first)].into_iter().chain(second));
    let is_free = |pos| world.kind(pos).is_some_and(|old| gives_way(old) && old.id != kind);
    cells.iter().all(|&(pos, _)| is_free(pos)).then_some(cells)
}

/// A door is hinged on the left, unless that is where its twin is, or only the right has a wall.
fn hung(world: &World, pos: BlockPos, kind: KindId, facing: BlockState) -> BlockState {
    let [left, right] = [3, 1].map(|turns| pos.neighbour(facing.turned(turns).facing()));
    let is_twin = |pos| world.block(pos).is_some_and(|block| block.kind == kind);
    let has_post = is_solid(world, right) && !is_twin(right) && !is_solid(world, left);
    facing.with(BlockState::RIGHT_HINGE, is_twin(left) || has_post)
}
