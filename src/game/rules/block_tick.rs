//! The blocks that act by themselves. Furnaces burn, crops grow, and blocks called wards keep
//! hostile creatures away.
//!
//! These blocks are found through their entries in the [`BlockDataMap`], and are updated in each
//! slow tick, which comes four times a second.

use fastrand::Rng;

use super::block_data::BlockDataMap;
use super::clock::SLOW_TICK_SECONDS;
use super::entity::SafeZone;
use super::furnace::run_furnace;
use crate::content::{BlockKind, Blocks, Station};
use crate::game::record::{BlockData, SavedFurnace};
use crate::game::world::World;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, LocalPos};
use crate::voxels::world::BlockGrid;

const CHEST_SLOTS: usize = 27;
/// The lowest level of light in which a crop grows. Skylight counts at night too.
const MIN_CROP_LIGHT: u8 = 8;
/// Few crops reach their next stage in one slow tick, because each one is relit and meshed on the
/// main thread.
const MAX_CROP_CHANGES: usize = 2;

/// Returns the data with which a new block of this kind starts, if it has any.
pub fn initial_data(kind: &BlockKind) -> Option<BlockData> {
    if kind.station == Some(Station::Chest) {
        Some(BlockData::Container { slots: vec![None; CHEST_SLOTS] })
    } else if kind.station == Some(Station::Furnace) {
        Some(BlockData::Furnace(SavedFurnace::default()))
    } else if kind.grows.is_some() {
        Some(BlockData::Crop { grown: 0.0 })
    } else if kind.ward_radius > 0 {
        Some(BlockData::Ward { radius: kind.ward_radius })
    } else {
        None
    }
}

/// Gives its initial data to each block in a chunk that acts by itself and has no data yet.
pub fn register_active_blocks(
    block_data: &mut BlockDataMap,
    chunk: ChunkPos,
    grid: &BlockGrid,
    blocks: &Blocks,
) {
    // The low byte of a block's id is quick to read, and rules out nearly every block.
    let mut may_be_active = [false; 256];
    for kind in blocks.kinds().filter(|kind| kind.is_active()) {
        let low_byte = kind.id.0 as u8;
        may_be_active[usize::from(low_byte)] = true;
    }
    for y in 0..CHUNK_SIZE {
        for z in 0..CHUNK_SIZE {
            for (x, &low_byte) in grid.low_ids().row(y, z).iter().enumerate() {
                if !may_be_active[usize::from(low_byte)] {
                    continue;
                }
                let kind = blocks.kind(grid.kind(LocalPos::new(x, y, z)));
                let pos = chunk.origin().offset([x as i32, y as i32, z as i32]);
                if kind.is_active()
                    && block_data.get(pos).is_none()
                    && let Some(data) = initial_data(kind)
                {
                    block_data.set(pos, data);
                }
            }
        }
    }
}

/// Returns the safe zone around each ward, including the wards in columns that are not loaded.
pub fn find_safe_zones(world: &World, block_data: &BlockDataMap) -> Vec<SafeZone> {
    let mut zones = Vec::new();
    for (pos, data) in block_data.iter() {
        // The saved radius is used only while the block itself cannot be read.
        let radius = match (world.kind(pos), data) {
            (Some(kind), _) => kind.ward_radius,
            (None, BlockData::Ward { radius }) => *radius,
            (None, _) => 0,
        };
        if radius > 0 {
            zones.push(SafeZone { centre: pos.centre(), radius: radius.into() });
        }
    }
    zones
}

/// Runs one slow tick of every furnace and crop in the loaded part of the world.
pub fn tick_blocks(world: &mut World, block_data: &mut BlockDataMap) {
    let mut positions = Vec::new();
    for (pos, data) in block_data.iter() {
        if matches!(data, BlockData::Furnace(_) | BlockData::Crop { .. }) && world.can_edit(pos) {
            positions.push(pos);
        }
    }
    let mut crop_changes_left = MAX_CROP_CHANGES;
    for pos in positions {
        match block_data.get(pos).cloned() {
            Some(BlockData::Furnace(furnace)) => tick_furnace(world, block_data, pos, furnace),
            Some(BlockData::Crop { grown }) => {
                tick_crop(world, block_data, pos, grown, &mut crop_changes_left);
            }
            Some(BlockData::Container { .. } | BlockData::Ward { .. }) | None => {}
        }
    }
}

fn tick_furnace(
    world: &mut World,
    block_data: &mut BlockDataMap,
    pos: BlockPos,
    mut furnace: SavedFurnace,
) {
    let Some(kind) = world.kind(pos) else { return };
    if kind.station != Some(Station::Furnace) {
        return;
    }
    let was_burning = furnace.fire > 0.0;
    run_furnace(&mut furnace, SLOW_TICK_SECONDS, world.blocks());
    // A furnace stays lit for one more slow tick, so that it does not flicker between two fuels.
    let is_lit = was_burning || furnace.fire > 0.0;
    block_data.set(pos, BlockData::Furnace(furnace));
    if let Some(new_kind) = new_furnace_kind(kind, is_lit, world.blocks()) {
        change_kind(world, pos, new_kind);
    }
}

/// Returns the kind that a furnace must become to look lit or unlit, if it must change. A lit
/// furnace and an unlit furnace are different kinds of block.
fn new_furnace_kind(kind: &BlockKind, is_lit: bool, blocks: &Blocks) -> Option<KindId> {
    // An unlit kind names its lit counterpart in `lit`. Going the other way takes a search.
    let is_unlit_kind = kind.lit.is_some();
    let new_kind = if is_lit {
        kind.lit?
    } else if is_unlit_kind {
        return None;
    } else {
        blocks.kinds().find(|unlit| unlit.lit == Some(kind.id))?.id
    };
    let is_furnace = blocks.kind(new_kind).station == Some(Station::Furnace);
    is_furnace.then_some(new_kind)
}

/// Grows the crop at `pos`. A crop that is ready becomes its next stage, which uses up one of
/// `changes_left`.
fn tick_crop(
    world: &mut World,
    block_data: &mut BlockDataMap,
    pos: BlockPos,
    seconds_grown: f32,
    changes_left: &mut usize,
) {
    let Some(growth) = world.kind(pos).and_then(|kind| kind.grows) else { return };
    let next_stage = growth.into;
    let seconds_needed = growth.seconds;
    if !has_light_to_grow(world, pos) {
        return;
    }
    let grown = (seconds_grown + SLOW_TICK_SECONDS * growth_rate(pos)).min(seconds_needed);
    if grown < seconds_needed || *changes_left == 0 {
        block_data.set(pos, BlockData::Crop { grown });
        return;
    }
    *changes_left -= 1;
    match initial_data(world.blocks().kind(next_stage)) {
        Some(data) => block_data.set(pos, data),
        None => {
            block_data.remove(pos);
        }
    }
    change_kind(world, pos, next_stage);
}

fn has_light_to_grow(world: &World, pos: BlockPos) -> bool {
    world.light(pos).is_some_and(|light| light.sun().max(light.block()) >= MIN_CROP_LIGHT)
}

/// Returns a factor from 0.8 to 1.2 that depends on a crop's x and z, so that a field does not
/// ripen all at once.
fn growth_rate(pos: BlockPos) -> f32 {
    // The seed holds x in its high half and z in its low half.
    let seed = ((pos.x as u64) << 32) ^ u64::from(pos.z as u32);
    0.8 + 0.4 * Rng::with_seed(seed).f32()
}

/// Changes the kind of the block at `pos`, and keeps its state and colour.
fn change_kind(world: &mut World, pos: BlockPos, kind: KindId) {
    if let Some(block) = world.block(pos) {
        _ = world.set_block(pos, Block { kind, ..block });
    }
}
