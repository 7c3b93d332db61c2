//! Decides which cells a block fills when the player places it, and which way it faces.

use nalgebra_glm::DVec3;

use super::aim::{AimedBlock, is_intangible};
use super::body::Body;
use super::cells::{BlockChange, is_solid, needs_support};
use super::physics::Y_AXIS;
use super::ray::Ray;
use super::shapes::{shape_of, world_bounds};
use super::support::has_support;
use crate::content::BlockKind;
use crate::game::world::World;
use crate::voxels::block::{Block, BlockShape, BlockState, Cuboid, KindId, SIDES, ShapeKind};
use crate::voxels::math::{BlockPos, Face};

/// The thickness of a ladder's collision box.
const LADDER_DEPTH: f64 = 2.0 / 16.0;
/// A gaze whose horizontal part is shorter than this points straight up or down.
const VERTICAL_GAZE_LIMIT: f64 = 1e-7;

/// The facts about a click that decide how a new block is oriented.
#[derive(Clone, Copy)]
struct Click {
    /// The cell that the new block goes in.
    cell: BlockPos,
    /// The face that was clicked on the neighbouring block.
    face: Face,
    /// This flag is set if the click was in the upper half of the cell.
    is_upper_half: bool,
    /// The horizontal side of the cell that faces the player.
    front: Face,
}

/// Returns the changes that place one block of `kind` against `target`, which `ray` has hit.
///
/// The lowest cell comes first, and every cell can be edited. The list is empty if the block cannot
/// go there.
pub fn plan_placement(
    kind: KindId,
    world: &World,
    ray: Ray,
    target: AimedBlock,
) -> Vec<BlockChange> {
    let changes = match double_slab(kind, world, target) {
        Some(change) => vec![change],
        None => new_block(kind, world, ray, target).unwrap_or_default(),
    };
    let can_edit_all = changes.iter().all(|change| world.can_edit(change.pos));
    if can_edit_all { changes } else { Vec::new() }
}

/// Returns whether `body` is in the way of any of the `changes`.
///
/// A body is never in the way of a ladder, because [`push_off_ladder`] moves the player aside.
pub fn is_in_the_way(body: &Body, changes: &[BlockChange], world: &World) -> bool {
    changes.iter().any(|&BlockChange { pos, block }| {
        let shape = shape_of(world, block);
        world.blocks().kind(block.kind).solid
            && shape.shape_kind != ShapeKind::Ladder
            && overlaps_shape(body, shape, pos, world)
    })
}

/// Moves `body` away from the wall if it overlaps a ladder at `pos`. Otherwise the ladder in the
/// cell above would act as a ceiling.
pub fn push_off_ladder(body: &mut Body, pos: BlockPos, world: &World) {
    let Some(shape) = world.shape(pos) else { return };
    if shape.shape_kind == ShapeKind::Ladder && overlaps_shape(body, shape, pos, world) {
        let outwards = shape.state.facing();
        let distance = if outwards.is_positive() { LADDER_DEPTH } else { -LADDER_DEPTH };
        body.sweep(world, outwards.axis(), distance);
    }
}

fn overlaps_shape(body: &Body, shape: BlockShape, pos: BlockPos, world: &World) -> bool {
    let obstacles = if shape.is_partial() {
        shape.collision_boxes(|side| world.shape(pos.neighbour(side)))
    } else {
        Cuboid::CELL.into()
    };
    obstacles.iter().any(|&cuboid| body.overlaps(world_bounds(cuboid, pos)))
}

/// Returns whether a new block can overwrite this kind, because nothing of value would be lost.
fn is_replaceable(kind: &BlockKind) -> bool {
    is_intangible(kind) || (needs_support(kind) && kind.drops.is_none())
}

/// Returns the change that joins a new slab to a single slab of the same kind. That slab is either
/// the target, clicked on its open side, or the block in the cell in front of the target.
fn double_slab(kind: KindId, world: &World, target: AimedBlock) -> Option<BlockChange> {
    let clicked_face = target.face?;
    if let Some(slab) = single_slab_at(kind, world, target.pos)
        && shape_of(world, slab).base() == clicked_face.opposite()
    {
        return Some(doubled(slab, target.pos));
    }
    let cell_in_front = target.cell_in_front?;
    let slab = single_slab_at(kind, world, cell_in_front)?;
    Some(doubled(slab, cell_in_front))
}

fn single_slab_at(kind: KindId, world: &World, pos: BlockPos) -> Option<Block> {
    let block = world.block(pos)?;
    let shape = shape_of(world, block);
    let is_single_slab =
        shape.shape_kind == ShapeKind::Slab && !shape.state.has(BlockState::DOUBLE);
    (block.kind == kind && is_single_slab).then_some(block)
}

fn doubled(slab: Block, pos: BlockPos) -> BlockChange {
    BlockChange { pos, block: slab.in_state(BlockState(BlockState::DOUBLE)) }
}

/// Returns the changes that put a block of `kind` in one free cell, or in two for a door or a bed.
fn new_block(
    kind: KindId,
    world: &World,
    ray: Ray,
    target: AimedBlock,
) -> Option<Vec<BlockChange>> {
    let click = Click::new(world, ray, target)?;
    let block = candidate_states(kind, world, click)
        .into_iter()
        .map(|state| Block::new(kind).in_state(state))
        .find(|&block| has_support(world, click.cell, block))?;

    let mut changes = vec![BlockChange { pos: click.cell, block }];
    let shape = shape_of(world, block);
    if let Some(side) = shape.other_part() {
        // The `UPPER` flag marks the top of a door and the head of a bed.
        let second_half = block.in_state(shape.state.with(BlockState::UPPER, true));
        changes.push(BlockChange { pos: click.cell.neighbour(side), block: second_half });
    }

    // Each cell must be free to overwrite, and a block never replaces one of its own kind.
    for change in &changes {
        let old_kind = world.kind(change.pos)?;
        if !is_replaceable(old_kind) || old_kind.id == kind {
            return None;
        }
    }
    Some(changes)
}

impl Click {
    /// Returns `None` if the eye is inside the target, which leaves no face to build against.
    fn new(world: &World, ray: Ray, target: AimedBlock) -> Option<Self> {
        // A click on something like tall grass replaces it, as if the ground had been clicked.
        let replaces_target = is_replaceable(world.blocks().kind(target.kind));
        let cell = if replaces_target { target.pos } else { target.cell_in_front? };
        let face = if replaces_target { Face::Top } else { target.face? };
        let is_upper_half = match face {
            Face::Top => false,
            Face::Bottom => true,
            _ => ray.point_at(target.distance).y - cell.corner().y > 0.5,
        };
        Some(Self { cell, face, is_upper_half, front: side_facing_player(ray.direction)? })
    }
}

/// Returns the horizontal side of a block that points most directly against `gaze`.
fn side_facing_player(gaze: DVec3) -> Option<Face> {
    // In single precision, a pitch of 90° is slightly past the vertical. The tiny horizontal part
    // of such a gaze therefore points backwards.
    let is_vertical = gaze.xz().norm() < VERTICAL_GAZE_LIMIT;
    let gaze = if is_vertical { -gaze } else { gaze };
    let alignment = |side: Face| -gaze.dot(&side.normal().cast());
    SIDES.into_iter().max_by(|&one, &other| alignment(one).total_cmp(&alignment(other)))
}

/// Returns the states that a new block could take, in order of preference. The block takes the
/// first state in which it has support.
fn candidate_states(kind: KindId, world: &World, click: Click) -> Vec<BlockState> {
    let upright = BlockState::default();
    let facing_player = BlockState::towards(click.front);
    let tilted_towards = |side| BlockState::towards(side).with(BlockState::TILTED, true);
    let clicked_wall = click.face.axis() != Y_AXIS;
    // A block that hangs on a wall prefers to face the way that the clicked wall does, and then to
    // face the player.
    let preferred_sides = [click.face, click.front].into_iter().chain(SIDES);
    let wall_facings = preferred_sides.filter(|side| side.axis() != Y_AXIS);

    match shape_of(world, Block::new(kind)).shape_kind {
        ShapeKind::Cube | ShapeKind::Fence | ShapeKind::Pane => vec![upright],
        ShapeKind::Slab => vec![upright.with(BlockState::UPPER, click.is_upper_half)],
        ShapeKind::Stairs => vec![facing_player.with(BlockState::UPPER, click.is_upper_half)],
        ShapeKind::Bed | ShapeKind::Facing => vec![facing_player],
        ShapeKind::Door => vec![with_hinge(facing_player, kind, world, click.cell)],
        ShapeKind::Ladder => wall_facings.map(BlockState::towards).collect(),
        ShapeKind::Log if clicked_wall => vec![tilted_towards(click.face)],
        ShapeKind::Log => vec![upright],
        ShapeKind::Torch => {
            // A torch prefers a wall that was clicked to the floor, and the floor to other walls.
            let mut states: Vec<_> = wall_facings.map(tilted_towards).collect();
            let rank_of_floor = if clicked_wall { 1 } else { 0 };
            states.insert(rank_of_floor, upright);
            states
        }
    }
}

/// Chooses the side of a new door's hinge. The hinge is on the left, unless another door of this
/// kind is on the left or only the right side has a wall.
fn with_hinge(state: BlockState, kind: KindId, world: &World, pos: BlockPos) -> BlockState {
    // These are the cells to the right and left of the door, as the player who places it sees them.
    // `turned` counts quarter turns anticlockwise.
    let right = pos.neighbour(state.turned(1).facing());
    let left = pos.neighbour(state.turned(3).facing());
    let has_same_door = |pos| world.kind_id(pos) == Some(kind);
    let only_right_has_wall =
        is_solid(world, right) && !has_same_door(right) && !is_solid(world, left);
    state.with(BlockState::RIGHT_HINGE, has_same_door(left) || only_right_has_wall)
}
