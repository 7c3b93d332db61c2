//! What the inventory screen does to the inventory.

use std::mem;

use super::stack::{pour, room, stow_in, take};
use super::{Inventory, Stack, Workplace};
use crate::content::{Blocks, GRID_SIDE, ItemId, Station};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// An index into [`Inventory::slots`].
    Stored(usize),
    /// An index into [`Inventory::grid`].
    Grid(usize),
    /// An index into [`Workplace::slots`].
    Contained(usize),
    Product,
    /// An endless supply, in creative mode. It also swallows what is put on it.
    Palette(ItemId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotAction {
    /// Picks a stack up, or puts down, merges or swaps the carried one.
    Click(Slot),
    /// Picks half a stack up, or puts one item down.
    Split(Slot),
    /// Sends a stack to or from a chest or furnace, or else the hotbar, or out of the grid. Crafts all that can be.
    Send(Slot),
    /// Exchanges a stack with a slot of the hotbar.
    Swap(Slot, usize),
    /// Fills the grid for a recipe, by its index: once, or as many times as possible.
    LayOut { recipe: usize, all: bool },
    /// Puts this item in a furnace to be heated, in place of any other.
    Heat(ItemId),
    /// Throws what is carried into the world.
    Throw { whole_stack: bool },
    /// Puts away what is carried and what is in the grid.
    Close,
}

impl Inventory {
    pub fn get(&self, slot: Slot, workplace: &Workplace, blocks: &Blocks) -> Option<Stack> {
        match slot {
            Slot::Stored(index) => self.slots[index],
            Slot::Grid(index) => self.grid[index],
            Slot::Contained(index) => *workplace.slots.get(index)?,
            Slot::Product => self.product(blocks),
            Slot::Palette(id) => Stack::new(id, 1),
        }
    }

    /// Returns the stacks that leave the inventory for the world.
    #[must_use]
    pub fn apply(
        &mut self,
        slot_action: SlotAction,
        workplace: &mut Workplace,
        creative: bool,
        blocks: &Blocks,
    ) -> Vec<Stack> {
        use SlotAction::{Click, Send, Split, Swap};
        match slot_action {
            Click(Slot::Product) | Split(Slot::Product) => self.craft_into_hand(blocks),
            Send(Slot::Product) => self.craft_all(blocks),
            Click(Slot::Palette(id)) | Split(Slot::Palette(id)) if creative => {
                self.carried = match self.carried {
                    Some(_) => None,
                    None if matches!(slot_action, Split(_)) => Stack::new(id, 1),
                    None => Stack::full(id, blocks),
                };
            }
            Send(Slot::Palette(id)) if creative => self.stow(&mut Stack::full(id, blocks), blocks),
            Swap(Slot::Palette(id), hotbar) if creative => {
                self.slots[hotbar] = Stack::full(id, blocks)
            }
            Swap(slot, hotbar) if slot == Slot::Stored(hotbar) => {}
            Click(slot) | Split(slot) | Send(slot) | Swap(slot, _) => {
                // It is lifted out, so that the other slots can change meanwhile.
                let Some(mut stack) = self.place_of(slot, workplace).map(Option::take) else {
                    return Vec::new();
                };
                self.handle(slot_action, slot, &mut stack, workplace, blocks);
                if let Some(place) = self.place_of(slot, workplace) {
                    *place = stack;
                }
            }
            SlotAction::LayOut { recipe, all } => {
                let recipe = &blocks.recipes()[recipe];
                if recipe.side() <= workplace.grid_side() {
                    self.lay_out(recipe, if all { u8::MAX } else { 1 }, blocks);
                }
            }
            SlotAction::Heat(id) => self.heat(id, workplace, blocks),
            SlotAction::Throw { whole_stack } => {
                return Vec::from_iter(take(
                    &mut self.carried,
                    if whole_stack { u8::MAX } else { 1 },
                ));
            }
            SlotAction::Close => {
                let loose = [self.carried.take()].into_iter().chain(mem::take(&mut self.grid));
                return self.stow_all(loose, blocks);
            }
        }
        Vec::new()
    }

    /// What a click or a key does to `stack`, which has been lifted out of `slot`.
    fn handle(
        &mut self,
        slot_action: SlotAction,
        slot: Slot,
        stack: &mut Option<Stack>,
        workplace: &mut Workplace,
        blocks: &Blocks,
    ) {
        let accepts = |incoming: Option<Stack>| match (slot, incoming) {
            (Slot::Contained(index), Some(it)) => workplace.accepts(index, it.id, blocks),
            _ => true,
        };
        match (slot_action, self.carried) {
            (SlotAction::Swap(_, hotbar), _) => {
                if accepts(self.slots[hotbar]) {
                    mem::swap(&mut self.slots[hotbar], stack);
                }
            }
            (SlotAction::Send(_), _) => self.send(slot, stack, workplace, blocks),
            _ if !accepts(self.carried) => pour(stack, &mut self.carried, u8::MAX, blocks),
            (SlotAction::Split(_), None) => {
                self.carried = take(stack, stack.map_or(0, |stack| stack.count.div_ceil(2)));
            }
            (SlotAction::Split(_), Some(_)) => pour(&mut self.carried, stack, 1, blocks),
            (_, Some(carried)) if room(*stack, carried.id, blocks) > 0 => {
                pour(&mut self.carried, stack, u8::MAX, blocks);
            }
            _ => mem::swap(&mut self.carried, stack),
        }
    }

    fn send(
        &mut self,
        from: Slot,
        stack: &mut Option<Stack>,
        workplace: &mut Workplace,
        blocks: &Blocks,
    ) {
        match from {
            Slot::Stored(_) if !workplace.slots.is_empty() => workplace.stow(stack, blocks),
            Slot::Stored(..Self::HOTBAR) => stow_in(&mut self.slots[Self::HOTBAR..], stack, blocks),
            Slot::Stored(_) => stow_in(&mut self.slots[..Self::HOTBAR], stack, blocks),
            _ => self.stow(stack, blocks),
        }
    }

    fn heat(&mut self, id: ItemId, workplace: &mut Workplace, blocks: &Blocks) {
        if workplace.station != Some(Station::Furnace)
            || !workplace.accepts(Workplace::INPUT, id, blocks)
        {
            return;
        }
        if self.has(id) {
            workplace.make_way_for(id, blocks);
        }
        let Some(input) = workplace.slots.get_mut(Workplace::INPUT) else { return };
        for slot in self.slots.iter_mut().filter(|slot| slot.is_some_and(|stack| stack.id == id)) {
            if input.is_some_and(|other| other.id != id) {
                mem::swap(slot, input);
            } else {
                pour(slot, input, u8::MAX, blocks);
            }
        }
    }

    fn place_of<'a>(
        &'a mut self,
        slot: Slot,
        workplace: &'a mut Workplace,
    ) -> Option<&'a mut Option<Stack>> {
        let side = workplace.grid_side();
        match slot {
            Slot::Stored(index) => self.slots.get_mut(index),
            Slot::Grid(index) if index % GRID_SIDE < side && index / GRID_SIDE < side => {
                self.grid.get_mut(index)
            }
            Slot::Contained(index) => workplace.slots.get_mut(index),
            Slot::Grid(_) | Slot::Product | Slot::Palette(_) => None,
        }
    }
}
