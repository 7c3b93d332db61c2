//! Finds a way from the open sky into a cave.

use std::collections::VecDeque;

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;

use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::world::Light;

/// In blocks: how far off a cave may be, how far apart it is looked for, and how deep it must go.
const REACH: i32 = 192;
const SPACING: usize = 4;
const LEAST_LENGTH: usize = 40;
/// Bounds on the search, for land with no such cave.
const MOST_CELLS: usize = 30_000;
const MOST_TRIES: usize = 64;

/// The middles of a chain of cells: from one in full sun, to a dark one near `near` and far inside.
pub fn into_cave(world: &World, near: BlockPos) -> Option<Vec<DVec3>> {
    let across = || (-REACH..=REACH).step_by(SPACING);
    let mut dark = Vec::new();
    for (x, z) in across().flat_map(|z| across().map(move |x| (near.x + x, near.z + z))) {
        let cells = (0..near.y).step_by(SPACING).map(|y| BlockPos::new(x, y, z));
        dark.extend(cells.filter(|&pos| sun_at(world, pos) == Some(0) && is_roomy(world, pos)));
    }
    dark.sort_by_key(|pos| (pos.x.abs_diff(near.x) + pos.z.abs_diff(near.z), *pos));
    let tried = dark.iter().step_by(dark.len() / MOST_TRIES + 1);
    tried.filter_map(|&end| way_out(world, end)).find(|path| path.len() >= LEAST_LENGTH)
}

/// The shortest, from its sunny end.
fn way_out(world: &World, start: BlockPos) -> Option<Vec<DVec3>> {
    let mut came_from = FxHashMap::from_iter([(start, None)]);
    let mut queue = VecDeque::from([start]);
    while let Some(pos) = queue.pop_front().filter(|_| came_from.len() < MOST_CELLS) {
        if sun_at(world, pos) == Some(Light::MAX) {
            let cells = std::iter::successors(Some(pos), |cell| came_from[cell]);
            return Some(cells.map(BlockPos::centre).collect());
        }
        for next in Face::ALL.map(|face| pos.neighbour(face)) {
            if !came_from.contains_key(&next) && is_roomy(world, next) {
                came_from.insert(next, Some(pos));
                queue.push_back(next);
            }
        }
    }
    None
}

fn sun_at(world: &World, pos: BlockPos) -> Option<u8> {
    world.light(pos).map(Light::sun)
}

fn is_roomy(world: &World, pos: BlockPos) -> bool {
    let is_air = |pos| world.block(pos) == Some(Block::AIR);
    is_air(pos) && Face::ALL.iter().all(|&face| is_air(pos.neighbour(face)))
}
