//! Where the inventory screen is open: at a table, a chest, a furnace, or none of them.

use super::stack::{Stack, pour, room, stow_in};
use crate::content::{Blocks, GRID_SIDE, ItemId, Station};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Workplace {
    pub station: Option<Station>,
    /// Those of the chest or the furnace.
    pub slots: Vec<Option<Stack>>,
    /// How much of a furnace's fire is left, and how far its next item is, from 0 to 1.
    pub fire: f32,
    pub heat: f32,
}

impl Workplace {
    /// A furnace's slots.
    pub const INPUT: usize = 0;
    pub const FUEL: usize = 1;
    pub const OUTPUT: usize = 2;

    /// Cells each way in the crafting grid.
    pub fn grid_side(&self) -> usize {
        match self.station {
            Some(Station::Table) => GRID_SIDE,
            Some(Station::Chest | Station::Furnace) => 0,
            Some(Station::Bed) | None => 2,
        }
    }

    /// Whether the player may put `id` in this slot.
    pub fn accepts(&self, slot: usize, id: ItemId, blocks: &Blocks) -> bool {
        let item = blocks.item(id);
        match (self.station, slot) {
            (Some(Station::Furnace), Self::INPUT) => item.smelts_to.is_some(),
            (Some(Station::Furnace), Self::FUEL) => item.fuel > 0.0,
            (Some(Station::Furnace), _) => false,
            _ => true,
        }
    }

    /// Whether a furnace must be emptied before it can go on.
    pub fn is_clogged(&self, blocks: &Blocks) -> bool {
        let [Some(input), _, output] = self.slots[..] else { return false };
        blocks.item(input.id).smelts_to.is_some_and(|product| room(output, product, blocks) == 0)
    }

    /// In a furnace, logs that were meant as fuel make way for what cannot burn.
    pub(super) fn make_way_for(&mut self, id: ItemId, blocks: &Blocks) {
        if self.accepts(Self::INPUT, id, blocks)
            && !self.accepts(Self::FUEL, id, blocks)
            && let [Some(input), None, _] = self.slots[..]
            && self.accepts(Self::FUEL, input.id, blocks)
        {
            self.slots.swap(Self::INPUT, Self::FUEL);
        }
    }

    /// Moves as much of `stack` as belongs here and fits.
    pub(super) fn stow(&mut self, stack: &mut Option<Stack>, blocks: &Blocks) {
        let Some(Stack { id, .. }) = *stack else { return };
        if self.station != Some(Station::Furnace) {
            return stow_in(&mut self.slots, stack, blocks);
        }
        self.make_way_for(id, blocks);
        let is_open = |slot: &usize| {
            self.accepts(*slot, id, blocks) && room(self.slots[*slot], id, blocks) > 0
        };
        if let Some(slot) = (0..self.slots.len()).find(is_open) {
            pour(stack, &mut self.slots[slot], u8::MAX, blocks);
        }
    }
}
