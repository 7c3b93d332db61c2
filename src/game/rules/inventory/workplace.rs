//! The station's side of the inventory screen.

use super::stack::{Stack, WHOLE_STACK, insert_into, space_for, transfer};
use crate::content::{Blocks, GRID_SIDE, ItemId, Station};

/// The side of the crafting grid that the player has without a table.
const HAND_GRID_SIDE: usize = 2;

/// The place at which the inventory screen is open, with a copy of its contents. The place is a
/// crafting table, a chest, a furnace, or no station at all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Workplace {
    pub station: Option<Station>,
    /// The slots of the chest or the furnace.
    pub slots: Vec<Option<Stack>>,
    /// The fraction of a furnace's current fuel that is left.
    pub fire: f32,
    /// The progress of the item that a furnace is smelting, from 0 to 1.
    pub heat: f32,
}

impl Workplace {
    /// The index of a furnace's slot for the items that are to be smelted.
    pub const INPUT: usize = 0;
    /// The index of a furnace's slot for fuel.
    pub const FUEL: usize = 1;
    /// The index of a furnace's slot for its products.
    pub const OUTPUT: usize = 2;

    /// Returns the number of cells along each side of the crafting grid, or 0 if there is no grid.
    pub fn grid_side(&self) -> usize {
        match self.station {
            Some(Station::Table) => GRID_SIDE,
            Some(Station::Chest | Station::Furnace) => 0,
            Some(Station::Bed) | None => HAND_GRID_SIDE,
        }
    }

    pub(super) fn is_furnace(&self) -> bool {
        self.station == Some(Station::Furnace)
    }

    /// Returns whether the player may put the item `id` in the slot that has this index.
    pub fn accepts(&self, slot: usize, id: ItemId, blocks: &Blocks) -> bool {
        let item = blocks.item(id);
        if !self.is_furnace() {
            return true;
        }
        match slot {
            Self::INPUT => item.smelts_to.is_some(),
            Self::FUEL => item.fuel > 0.0,
            _ => false,
        }
    }

    /// Returns whether a furnace's output must be emptied before the furnace can go on.
    pub fn is_clogged(&self, blocks: &Blocks) -> bool {
        // Only a furnace has exactly three slots, which are its input, its fuel and its output.
        let [Some(input), _fuel, output] = self.slots[..] else { return false };
        let product = blocks.item(input.id).smelts_to;
        product.is_some_and(|product| space_for(output, product, blocks) == 0)
    }

    /// Moves a furnace's input to its empty fuel slot, if the input burns and `incoming` can only
    /// be smelted.
    ///
    /// Logs can be both smelted and burnt, so they go to the input first. If ore arrives next, the
    /// player must have meant the logs as fuel.
    pub(super) fn free_input_for(&mut self, incoming: ItemId, blocks: &Blocks) {
        // The slots of a furnace are its input, its fuel and its output.
        let [Some(input), None, _output] = self.slots[..] else { return };
        let can_only_be_smelted = self.accepts(Self::INPUT, incoming, blocks)
            && !self.accepts(Self::FUEL, incoming, blocks);
        if can_only_be_smelted && self.accepts(Self::FUEL, input.id, blocks) {
            self.slots.swap(Self::INPUT, Self::FUEL);
        }
    }

    /// Moves as much of `stack` into the station as belongs there and fits.
    pub(super) fn insert(&mut self, stack: &mut Option<Stack>, blocks: &Blocks) {
        let Some(Stack { id, .. }) = *stack else { return };
        if !self.is_furnace() {
            insert_into(&mut self.slots, stack, blocks);
            return;
        }
        self.free_input_for(id, blocks);
        for index in 0..self.slots.len() {
            if self.accepts(index, id, blocks) && space_for(self.slots[index], id, blocks) > 0 {
                transfer(stack, &mut self.slots[index], WHOLE_STACK, blocks);
                return;
            }
        }
    }
}
