//! A station that the player is using. A station is a crafting table, a chest, a furnace or a bed.

use std::mem::discriminant;

use super::block_tick::initial_data;
use super::furnace::SMELTING_SECONDS;
use super::inventory::{Stack, Workplace, insert_into};
use super::level::Level;
use super::sound_event::Sound;
use crate::content::{BlockKind, Blocks, Station};
use crate::game::record::BlockData;
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::BlockPos;

/// A reference to the station that the player has opened.
///
/// The station's items stay in the level's block data while it is open, so that a save holds each
/// item exactly once.
#[derive(Clone, Copy, Debug)]
pub struct OpenStation {
    pub pos: BlockPos,
    pub station: Station,
}

impl OpenStation {
    /// Opens the station at `pos`. Returns `None` if the block is not a station or cannot be
    /// edited.
    pub fn open(world: &mut World, level: &mut Level, pos: BlockPos) -> Option<Self> {
        if !world.can_edit(pos) {
            return None;
        }
        // Taking the loot replaces the block, so the block's kind is read afterwards.
        let loot = take_loot_once(world, level, pos)?;
        let kind = world.kind(pos)?;
        ensure_block_data(level, pos, kind);
        let Some(station) = kind.station else {
            level.pop_items(loot, pos);
            return None;
        };
        let opened = Self { pos, station };
        opened.receive_loot(loot, level, world.blocks());
        opened.play_if_chest(Sound::Chest { opens: true }, level);
        Some(opened)
    }

    pub fn close(self, level: &mut Level) {
        self.play_if_chest(Sound::Chest { opens: false }, level);
    }

    fn play_if_chest(self, sound: Sound, level: &mut Level) {
        if self.station == Station::Chest {
            level.sounds.play_at(self.pos.centre(), sound);
        }
    }

    /// Puts `loot` in the station if it is a chest. Whatever is not put in drops on the ground.
    fn receive_loot(self, loot: Vec<Stack>, level: &mut Level, blocks: &Blocks) {
        if self.station != Station::Chest {
            level.pop_items(loot, self.pos);
            return;
        }
        let mut chest = self.workplace(level);
        for stack in loot {
            let mut remainder = Some(stack);
            insert_into(&mut chest.slots, &mut remainder, blocks);
            level.pop_items(remainder, self.pos);
        }
        self.store(&chest, level);
    }

    /// Returns a copy of the station's contents. A change to the copy takes effect once it is
    /// passed to [`Self::store`].
    pub fn workplace(self, level: &Level) -> Workplace {
        let mut workplace = Workplace { station: Some(self.station), ..Workplace::default() };
        let Some(data) = level.block_data.get(self.pos) else { return workplace };
        workplace.slots = data.slots().iter().copied().map(Stack::restore_slot).collect();
        if let BlockData::Furnace(furnace) = data {
            // The lower limit avoids a division by zero in a furnace that has never been lit.
            let full_fire = furnace.full_fire.max(furnace.fire).max(0.01);
            workplace.fire = furnace.fire / full_fire;
            workplace.heat = (furnace.heat / SMELTING_SECONDS).min(1.0);
        }
        workplace
    }

    /// Writes the slots of `workplace` back to the station.
    pub fn store(self, workplace: &Workplace, level: &mut Level) {
        let Some(mut data) = level.block_data.get(self.pos).cloned() else { return };
        for (saved, &slot) in data.slots_mut().iter_mut().zip(&workplace.slots) {
            *saved = Stack::saved_slot(slot);
        }
        level.block_data.set(self.pos, data);
    }
}

/// Returns the loot of the block at `pos`, which is empty for most blocks.
///
/// A block with loot is replaced by the block that it drops, so that the loot is found only once.
/// For example, a reliquary (the loot box in a tower) becomes a chest. Returns `None` if the block
/// cannot be replaced.
fn take_loot_once(world: &mut World, level: &mut Level, pos: BlockPos) -> Option<Vec<Stack>> {
    let blocks = world.blocks().clone();
    let block = world.block(pos)?;
    let kind = blocks.kind(block.kind);
    if !kind.loot.is_empty() {
        let dropped_kind = kind.drops.and_then(|item| blocks.item(item).places);
        // If the dropped block had loot too, the loot would never run out, so air is left instead.
        let emptied = match dropped_kind {
            Some(kind) if blocks.kind(kind).loot.is_empty() => Block { kind, ..block },
            _ => Block::AIR,
        };
        level.replace_block(world, pos, emptied)?;
    }
    Some(level.take_loot(kind, pos))
}

/// Gives the block at `pos` the variant of [`BlockData`] that its kind needs, unless it has that
/// variant already.
///
/// A block lacks its data if it was generated or pasted. It has the wrong variant if the file that
/// defines the blocks has changed its kind since the world was saved.
fn ensure_block_data(level: &mut Level, pos: BlockPos, kind: &BlockKind) {
    let Some(needed) = initial_data(kind) else { return };
    let current = level.block_data.get(pos);
    let is_right_variant = current.is_some_and(|data| discriminant(data) == discriminant(&needed));
    if !is_right_variant {
        level.drop_contents(pos);
        level.block_data.set(pos, needed);
    }
}
