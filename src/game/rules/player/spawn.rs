//! Finds somewhere for the player to stand near the spawn point.

use crate::game::rules::body::Body;
use crate::game::rules::cells::{floor_centre, is_liquid, is_solid};
use crate::game::rules::shapes::has_shape_kind;
use crate::game::world::World;
use crate::voxels::block::{Block, ShapeKind};
use crate::voxels::math::{BlockPos, Face, WORLD_HEIGHT};

/// The search for ground reaches this far from the spawn point along x and z.
const SEARCH_RADIUS: i32 = 12;

/// Returns `body` moved to the nearest dry ground, or `None` if the land has not loaded yet.
///
/// The spawn point may have been built over or dug away. If no ground is near, one block is placed
/// for the player to stand on.
pub fn place_on_ground(body: Body, world: &mut World) -> Option<Body> {
    // The lookup is slightly above the feet, so that rounding cannot pick the floor instead.
    let mut start = body.cell_above_feet(0.01);
    // The cell below the feet must be inside the world.
    start.y = start.y.clamp(1, WORLD_HEIGHT);
    let floor = start.neighbour(Face::Bottom);
    if !world.can_edit(floor) {
        return None;
    }
    if body.is_supported(world) && !body.is_stuck(world) {
        return Some(body);
    }
    let cell = match nearest_standing_room(world, start) {
        Some(cell) => cell,
        None => {
            place_floor(world, floor);
            start
        }
    };
    Some(Body::new(floor_centre(cell), body.width, body.height))
}

/// Places a block of the first solid, opaque kind at `pos`.
fn place_floor(world: &mut World, pos: BlockPos) {
    let blocks = world.blocks().clone();
    let is_opaque = |kind| blocks.registry().light_properties(kind).is_opaque();
    if let Some(floor) = blocks.kinds().find(|kind| kind.solid && is_opaque(kind.id)) {
        _ = world.set_block(pos, Block::new(floor.id));
    }
}

fn nearest_standing_room(world: &World, start: BlockPos) -> Option<BlockPos> {
    let mut nearest = None;
    let mut nearest_distance_squared = i32::MAX;
    for x in -SEARCH_RADIUS..=SEARCH_RADIUS {
        for z in -SEARCH_RADIUS..=SEARCH_RADIUS {
            for height in 1..=WORLD_HEIGHT {
                let y = height - start.y;
                let distance_squared = x * x + y * y + z * z;
                let cell = start.offset([x, y, z]);
                if distance_squared < nearest_distance_squared && can_stand_in(world, cell) {
                    nearest = Some(cell);
                    nearest_distance_squared = distance_squared;
                }
            }
        }
    }
    nearest
}

fn can_stand_in(world: &World, cell: BlockPos) -> bool {
    let is_free = |pos| !is_solid(world, pos) && !is_liquid(world, pos);
    let below = cell.neighbour(Face::Bottom);
    // A fence is no floor, because its collision box reaches into the cell above.
    let has_floor = is_solid(world, below) && !has_shape_kind(world, below, ShapeKind::Fence);
    has_floor && is_free(cell) && is_free(cell.neighbour(Face::Top))
}
