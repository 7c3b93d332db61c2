//! Dying, falling off the world, and finding somewhere to stand again.

use nalgebra_glm::DVec3;

use super::body::{Body, is_liquid, is_solid};
use super::particles::scatter;
use super::player::Player;
use super::{Game, Inventory};
use crate::voxels::block::RenderType;
use crate::voxels::math::{BlockPos, Camera, Face, WORLD_HEIGHT};
use crate::voxels::world::World;

/// How far from the spawn point, in blocks, ground is looked for.
const SEARCH_RADIUS: i32 = 12;

impl Game {
    /// Puts the player's eye at `camera`, whatever is there.
    pub fn teleport(&mut self, camera: Camera) {
        self.player = Player::new(camera.eye, camera.yaw, camera.pitch);
        self.needs_footing = false;
    }

    pub(super) fn return_to_spawn(&mut self) {
        self.teleport(self.spawn);
        self.needs_footing = true;
    }

    pub(super) fn spill_inventory(&mut self) {
        let emptied = Inventory { selected: self.inventory.selected, ..Inventory::default() };
        for stack in std::mem::replace(&mut self.inventory, emptied).everything().flatten() {
            let velocity = scatter(&mut self.random) * 2.0 + DVec3::y() * 4.0;
            self.items.add(stack, self.player.body.centre(), velocity, 1.0);
        }
    }

    /// Stands the player on the nearest dry ground, since the spawn point may have been built over
    /// or dug away. Where there is none, one block is laid to stand on.
    pub(super) fn find_footing(&mut self, world: &mut World) {
        let body = self.player.body;
        let mut start = BlockPos::containing(body.feet + DVec3::y() * 0.01);
        start.y = start.y.clamp(1, WORLD_HEIGHT);
        if !world.can_edit(start.neighbour(Face::Bottom)) {
            return;
        }
        self.needs_footing = false;
        if body.is_supported(world) && !body.is_stuck(world) {
            return;
        }
        let place = nearest_standing_room(world, start).unwrap_or_else(|| {
            let floor = self
                .blocks
                .iter()
                .find(|block| block.solid && block.render == RenderType::Opaque && !block.is_item);
            _ = floor.and_then(|floor| world.set_block(start.neighbour(Face::Bottom), floor.id));
            start
        });
        self.player.body = Body::new(place.centre() - DVec3::y() * 0.5, body.width, body.height);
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
                && is_free(pos.neighbour(Face::Top))
        })
        .min_by_key(|&[x, y, z]| x * x + y * y + z * z)
        .map(|offset| start.offset(offset))
}
