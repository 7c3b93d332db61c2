//! Finding somewhere to stand at the spawn point.

use nalgebra_glm::DVec3;

use crate::game::rules::body::Body;
use crate::game::rules::cells::{is_liquid, is_solid};
use crate::game::rules::shaped::has_form;
use crate::game::world::World;
use crate::voxels::block::{Block, ShapeKind};
use crate::voxels::math::{BlockPos, Face, WORLD_HEIGHT};

/// How far from the spawn point, in blocks, ground is looked for.
const SEARCH_RADIUS: i32 = 12;

/// `body` on the nearest dry ground, since the spawn point may have been built over or dug away.
/// Where there is none, one block is laid to stand on. `None` until the land has loaded.
pub fn find_footing(body: Body, world: &mut World) -> Option<Body> {
    let mut start = BlockPos::containing(body.feet + DVec3::y() * 0.01);
    start.y = start.y.clamp(1, WORLD_HEIGHT);
    if !world.can_edit(start.neighbour(Face::Bottom)) {
        return None;
    }
    if body.is_supported(world) && !body.is_stuck(world) {
        return Some(body);
    }
    let place = nearest_standing_room(world, start).unwrap_or_else(|| {
        lay_floor(world, start.neighbour(Face::Bottom));
        start
    });
    Some(Body::new(place.centre() - DVec3::y() * 0.5, body.width, body.height))
}

fn lay_floor(world: &mut World, pos: BlockPos) {
    let blocks = world.blocks().clone();
    if let Some(floor) = blocks
        .kinds()
        .find(|kind| kind.solid && blocks.registry().light_properties(kind.id).is_opaque())
    {
        _ = world.set_block(pos, Block::new(floor.id));
    }
}

fn nearest_standing_room(world: &World, start: BlockPos) -> Option<BlockPos> {
    let is_free = |pos| !is_solid(world, pos) && !is_liquid(world, pos);
    let around = || -SEARCH_RADIUS..=SEARCH_RADIUS;
    let heights = move || 1 - start.y..=WORLD_HEIGHT - start.y;
    around()
        .flat_map(|x| around().flat_map(move |z| heights().map(move |y| [x, y, z])))
        .filter(|&offset| {
            let pos = start.offset(offset);
            is_free(pos)
                && is_solid(world, pos.neighbour(Face::Bottom))
                && !has_form(world, pos.neighbour(Face::Bottom), ShapeKind::Fence)
                && is_free(pos.neighbour(Face::Top))
        })
        .min_by_key(|&[x, y, z]| x * x + y * y + z * z)
        .map(|offset| start.offset(offset))
}
