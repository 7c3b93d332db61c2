//! Finds a way from the open sky into a cave.

use std::collections::VecDeque;

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;

use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::world::Light;

/// A cave is looked for within this many blocks of the start, along x and z.
const SEARCH_RADIUS: i32 = 192;
/// The cells that are tested for being in a cave are this many blocks apart along each axis.
const SPACING: usize = 4;
/// A path into a cave must have at least this many cells.
const MIN_PATH_LENGTH: usize = 40;
/// One search for a path gives up after visiting this many cells.
const MAX_VISITED_CELLS: usize = 30_000;
/// The largest number of dark cells that a path is sought from.
const MAX_TRIES: usize = 64;

/// Finds a chain of cells that leads from full sun to a dark cell deep in a cave near `near`, and
/// returns their centres.
pub fn into_cave(world: &World, near: BlockPos) -> Option<Vec<DVec3>> {
    let mut dark_cells = Vec::new();
    for dz in (-SEARCH_RADIUS..=SEARCH_RADIUS).step_by(SPACING) {
        for dx in (-SEARCH_RADIUS..=SEARCH_RADIUS).step_by(SPACING) {
            for y in (0..near.y).step_by(SPACING) {
                let pos = BlockPos::new(near.x + dx, y, near.z + dz);
                if sun_at(world, pos) == Some(0) && is_roomy(world, pos) {
                    dark_cells.push(pos);
                }
            }
        }
    }
    // The nearest cells come first. At most `MAX_TRIES` of them are tried, spread over the list.
    dark_cells.sort_by_key(|pos| (pos.x.abs_diff(near.x) + pos.z.abs_diff(near.z), *pos));
    let candidates = dark_cells.iter().step_by(dark_cells.len() / MAX_TRIES + 1);
    candidates
        .filter_map(|&end| path_from_sun(world, end))
        .find(|path| path.len() >= MIN_PATH_LENGTH)
}

/// Finds the shortest path from full sun to `end`, by a breadth-first search outwards from `end`.
fn path_from_sun(world: &World, end: BlockPos) -> Option<Vec<DVec3>> {
    let mut came_from = FxHashMap::from_iter([(end, None)]);
    let mut queue = VecDeque::from([end]);
    while came_from.len() < MAX_VISITED_CELLS
        && let Some(pos) = queue.pop_front()
    {
        if sun_at(world, pos) == Some(Light::MAX) {
            // Following the links back from the sunlit cell leads to `end`.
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

/// Returns whether a cell and its six neighbours are all air, so that a camera fits there.
fn is_roomy(world: &World, pos: BlockPos) -> bool {
    let is_air = |pos| world.block(pos) == Some(Block::AIR);
    is_air(pos) && Face::ALL.iter().all(|&face| is_air(pos.neighbour(face)))
}
