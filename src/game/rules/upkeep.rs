//! What blocks do by themselves: furnaces burn, crops grow and wards keep watch.

use super::block_data::BlockDataMap;
use super::clock::BEAT;
use super::entity::Ward;
use super::furnace::stoke;
use crate::content::{BlockKind, Blocks, Station};
use crate::game::record::{BlockData, SavedFurnace};
use crate::game::world::World;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, LocalPos};
use crate::voxels::world::BlockGrid;

const CHEST_SLOTS: usize = 27;
/// The least light that a crop grows in. The sky's counts by night too.
const GROWING_LIGHT: u8 = 8;
/// Each one is relit and meshed on the frame's own thread.
const CROPS_A_BEAT: usize = 2;

/// What a block of this kind starts with.
pub fn fresh_data(kind: &BlockKind) -> Option<BlockData> {
    match kind.station {
        Some(Station::Chest) => Some(BlockData::Container { slots: vec![None; CHEST_SLOTS] }),
        Some(Station::Furnace) => Some(BlockData::Furnace(SavedFurnace::default())),
        _ if kind.grows.is_some() => Some(BlockData::Crop { grown: 0.0 }),
        _ => (kind.wards > 0).then_some(BlockData::Ward { radius: kind.wards }),
    }
}

/// The blocks of a chunk that act by themselves, each with the data that it starts with.
pub fn active_blocks(
    grid: &BlockGrid,
    chunk: ChunkPos,
    blocks: &Blocks,
) -> Vec<(BlockPos, BlockData)> {
    let is_active = |kind: &&BlockKind| kind.is_active();
    let mut low_bytes = [false; 256];
    blocks
        .kinds()
        .filter(is_active)
        .for_each(|kind| low_bytes[usize::from(kind.id.0 as u8)] = true);
    let mut found = Vec::new();
    for (y, z) in (0..CHUNK_SIZE).flat_map(|y| (0..CHUNK_SIZE).map(move |z| (y, z))) {
        let row = grid.low().row(y, z).iter().enumerate();
        for (x, _) in row.filter(|&(_, &byte)| low_bytes[usize::from(byte)]) {
            let kind = Some(blocks.kind(grid.kind(LocalPos::new(x, y, z)))).filter(is_active);
            let pos = chunk.origin().offset([x, y, z].map(|at| at as i32));
            found.extend(kind.and_then(fresh_data).map(|data| (pos, data)));
        }
    }
    found
}

/// One beat of all that is in loaded land. Returns the wards, wherever they are.
pub fn keep_up(world: &mut World, all: &mut BlockDataMap) -> Vec<Ward> {
    let (blocks, mut ripened) = (world.blocks().clone(), 0);
    let (mut wards, mut active) = (Vec::new(), Vec::new());
    for (pos, data) in all.iter() {
        let radius = match (world.kind(pos), data) {
            (Some(kind), _) => kind.wards,
            (None, BlockData::Ward { radius }) => *radius,
            (None, _) => continue,
        };
        if radius > 0 {
            wards.push(Ward { centre: pos.centre(), radius: radius.into() });
        }
        if matches!(data, BlockData::Furnace(_) | BlockData::Crop { .. }) && world.can_edit(pos) {
            active.push((pos, data.clone()));
        }
    }
    for (pos, mut data) in active {
        let Some(block) = world.block(pos) else { continue };
        let kind = blocks.kind(block.kind);
        let (mut next, mut kept) = (block.kind, true);
        match (&mut data, kind.grows) {
            (BlockData::Furnace(furnace), _) if kind.station == Some(Station::Furnace) => {
                let was_burning = furnace.fire > 0.0;
                stoke(furnace, BEAT, &blocks);
                next = furnace_kind(kind, was_burning || furnace.fire > 0.0, &blocks);
            }
            (BlockData::Crop { grown }, Some((into, seconds))) if is_lit(world, pos) => {
                *grown = (*grown + BEAT * vigour(pos)).min(seconds);
                if *grown == seconds && ripened < CROPS_A_BEAT {
                    (next, ripened) = (into, ripened + 1);
                    kept = false;
                }
            }
            _ => {}
        }
        match if kept { Some(data) } else { fresh_data(blocks.kind(next)) } {
            Some(data) => all.set(pos, data),
            None => _ = all.remove(pos),
        }
        if next != block.kind {
            _ = world.set_block(pos, Block { kind: next, ..block });
        }
    }
    wards
}

fn furnace_kind(kind: &BlockKind, is_burning: bool, blocks: &Blocks) -> KindId {
    let other = match kind.lit {
        Some(lit) => is_burning.then_some(lit),
        None if is_burning => None,
        None => blocks.kinds().find(|cold| cold.lit == Some(kind.id)).map(|cold| cold.id),
    };
    other.filter(|&other| blocks.kind(other).station == Some(Station::Furnace)).unwrap_or(kind.id)
}

fn is_lit(world: &World, pos: BlockPos) -> bool {
    world.light(pos).is_some_and(|light| light.sun().max(light.block()) >= GROWING_LIGHT)
}

/// From 0.8 to 1.2, so that a field does not ripen all at once.
fn vigour(pos: BlockPos) -> f32 {
    0.8 + 0.4 * fastrand::Rng::with_seed((pos.x as u64) << 32 ^ pos.z as u32 as u64).f32()
}
