//! A table, chest or furnace that the player has open.

use std::mem::discriminant;

use super::furnace::SMELTING_SECONDS;
use super::inventory::{Stack, Workplace, stow_in};
use super::level::Level;
use super::sound_event::Sound;
use super::upkeep::fresh_data;
use crate::content::Station;
use crate::game::record::BlockData;
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::BlockPos;

/// What it holds stays in the level's block data all the while, so that a save has it just once.
#[derive(Clone, Copy, Debug)]
pub struct OpenStation {
    pub pos: BlockPos,
    pub station: Station,
}

impl OpenStation {
    /// `None` if the block is no station, or its land is not ready.
    pub fn open(world: &mut World, level: &mut Level, pos: BlockPos) -> Option<Self> {
        let block = world.block(pos).filter(|_| world.can_edit(pos))?;
        let loot = unseal(world, level, pos, block)?;
        let kind = world.kind(pos)?;
        if let Some(fresh) = fresh_data(kind)
            && level.block_data.get(pos).map(discriminant) != Some(discriminant(&fresh))
        {
            // It was generated or pasted, or the blocks file has made it something else.
            level.let_out(pos);
            level.block_data.set(pos, fresh);
        }
        let open = kind.station.map(|station| Self { pos, station });
        let mut workplace =
            open.filter(|open| open.station == Station::Chest).map(|open| open.workplace(level));
        for stack in loot {
            let mut stack = Some(stack);
            workplace
                .iter_mut()
                .for_each(|chest| stow_in(&mut chest.slots, &mut stack, world.blocks()));
            stack.into_iter().for_each(|stack| level.pop_out(stack, pos));
        }
        let open = open?;
        workplace.iter().for_each(|chest| open.store(chest, level));
        open.creak(true, level);
        Some(open)
    }

    pub fn close(self, level: &mut Level) {
        self.creak(false, level);
    }

    fn creak(self, opens: bool, level: &mut Level) {
        if self.station == Station::Chest {
            level.sounds.at(self.pos.centre(), Sound::Chest { opens });
        }
    }

    /// A copy of what it holds. [`Self::store`] any change to that.
    pub fn workplace(self, level: &Level) -> Workplace {
        let data = level.block_data.get(self.pos);
        let slots = data.map_or(&[][..], BlockData::slots).iter();
        let (fire, heat) = match data {
            Some(BlockData::Furnace(it)) => {
                (it.fire / it.full_fire.max(it.fire).max(0.01), it.heat / SMELTING_SECONDS)
            }
            _ => (0.0, 0.0),
        };
        let slots = slots.map(|slot| slot.and_then(Stack::restore)).collect();
        Workplace { station: Some(self.station), slots, fire, heat: heat.min(1.0) }
    }

    pub fn store(self, workplace: &Workplace, level: &mut Level) {
        let Some(mut data) = level.block_data.get(self.pos).cloned() else { return };
        for (saved, slot) in data.slots_mut().iter_mut().zip(&workplace.slots) {
            *saved = slot.map(Stack::saved);
        }
        level.block_data.set(self.pos, data);
    }
}

/// Takes a block's loot, if it has any. It then becomes what it drops, so that this happens once.
fn unseal(world: &mut World, level: &mut Level, pos: BlockPos, block: Block) -> Option<Vec<Stack>> {
    let blocks = world.blocks().clone();
    let found = blocks.kind(block.kind);
    if !found.loot.is_empty() {
        let plain = found.drops.and_then(|item| blocks.item(item).places);
        let plain = plain.filter(|&kind| blocks.kind(kind).loot.is_empty());
        level.replace_block(
            world,
            pos,
            plain.map_or(Block::AIR, |kind| Block { kind, ..block }),
        )?;
    }
    Some(level.take_loot(found, pos))
}
