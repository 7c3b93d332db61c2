//! The actions of the inventory screen, and their effect on the inventory.

use std::mem;

use super::slots::Inventory;
use super::stack::{
    Stack, WHOLE_STACK, amount_to_throw, holds, insert_into, space_for, take_from, transfer,
};
use super::workplace::Workplace;
use crate::content::{Blocks, GRID_SIDE, ItemId};
use crate::game::record::GameMode;

/// A slot on the inventory screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// An index into [`Inventory::slots`].
    Stored(usize),
    /// An index into [`Inventory::grid`].
    Grid(usize),
    /// An index into [`Workplace::slots`].
    Contained(usize),
    /// The result of the crafting grid.
    Product,
    /// An endless supply of one item, in creative mode. A stack that is put on it is destroyed.
    Palette(ItemId),
}

/// One thing that the player does on the inventory screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotAction {
    /// Picks a stack up, or else puts down, merges or swaps the carried stack.
    Click(Slot),
    /// Picks half a stack up, or else puts one carried item down.
    Split(Slot),
    /// Sends a stack between the inventory and the open chest or furnace. With neither open, it
    /// sends a stack to or from the hotbar. On the product, it crafts as many as possible.
    Send(Slot),
    /// Exchanges a stack with the hotbar slot that has the index `hotbar`.
    SwapWithHotbar { slot: Slot, hotbar: usize },
    /// Fills the grid for the recipe that has this index, once or as many times as possible.
    LayOut { recipe: usize, all: bool },
    /// Puts this item in the open furnace's input slot, in place of any other item.
    Heat(ItemId),
    /// Throws one carried item, or the whole carried stack, into the world.
    Throw { whole_stack: bool },
    /// Puts the carried stack and the grid's contents back in storage.
    Close,
}

impl SlotAction {
    /// Returns whether this action takes the product of the crafting grid.
    pub fn takes_product(self) -> bool {
        matches!(
            self,
            Self::Click(Slot::Product) | Self::Split(Slot::Product) | Self::Send(Slot::Product)
        )
    }
}

impl Inventory {
    /// Returns the stack that `slot` shows.
    pub fn get(&self, slot: Slot, workplace: &Workplace, blocks: &Blocks) -> Option<Stack> {
        match slot {
            Slot::Stored(index) => self.slots[index],
            Slot::Grid(index) => self.grid[index],
            Slot::Contained(index) => workplace.slots.get(index).copied().flatten(),
            Slot::Product => self.product(blocks),
            Slot::Palette(id) => Stack::new(id, 1),
        }
    }

    /// Carries out `action`, and returns the stacks that must be thrown into the world.
    #[must_use]
    pub fn apply(
        &mut self,
        action: SlotAction,
        workplace: &mut Workplace,
        mode: GameMode,
        blocks: &Blocks,
    ) -> Vec<Stack> {
        use SlotAction::{Click, Close, Heat, LayOut, Send, Split, SwapWithHotbar, Throw};
        let is_creative = mode == GameMode::Creative;
        match action {
            Click(Slot::Product) | Split(Slot::Product) => self.craft_once(blocks),
            Send(Slot::Product) => self.craft_all(blocks),

            Click(Slot::Palette(id)) if is_creative => self.use_palette(Stack::full(id, blocks)),
            Split(Slot::Palette(id)) if is_creative => self.use_palette(Stack::new(id, 1)),
            Send(Slot::Palette(id)) if is_creative => {
                self.insert(&mut Stack::full(id, blocks), blocks);
            }
            SwapWithHotbar { slot: Slot::Palette(id), hotbar } if is_creative => {
                self.slots[hotbar] = Stack::full(id, blocks);
            }

            Click(slot) => self.click(slot, workplace, blocks),
            Split(slot) => self.split(slot, workplace, blocks),
            Send(slot) => self.send(slot, workplace, blocks),
            SwapWithHotbar { slot, hotbar } => self.swap(slot, hotbar, workplace, blocks),

            LayOut { recipe, all } => {
                let recipe = &blocks.recipes()[recipe];
                if recipe.side() <= workplace.grid_side() {
                    let max_sets = if all { u8::MAX } else { 1 };
                    self.lay_out(recipe, max_sets, blocks);
                }
            }
            Heat(id) => self.fill_furnace_input(id, workplace, blocks),
            Throw { whole_stack } => {
                let thrown = take_from(&mut self.carried, amount_to_throw(whole_stack));
                return thrown.into_iter().collect();
            }
            Close => {
                let loose = [self.carried.take()].into_iter().chain(mem::take(&mut self.grid));
                return self.insert_all(loose, blocks);
            }
        }
        Vec::new()
    }

    /// Destroys the carried stack if there is one, and otherwise picks up `offered`.
    fn use_palette(&mut self, offered: Option<Stack>) {
        self.carried = if self.carried.is_some() { None } else { offered };
    }

    fn click(&mut self, slot: Slot, workplace: &mut Workplace, blocks: &Blocks) {
        let mut carried = self.carried;
        let is_accepted = accepts(slot, carried, workplace, blocks);
        let Some(contents) = self.slot_mut(slot, workplace) else { return };
        let can_merge = carried.is_some_and(|stack| space_for(*contents, stack.id, blocks) > 0);
        if !is_accepted {
            // A slot that refuses the carried stack can still add to it, as a furnace's output
            // does.
            transfer(contents, &mut carried, WHOLE_STACK, blocks);
        } else if can_merge {
            transfer(&mut carried, contents, WHOLE_STACK, blocks);
        } else {
            mem::swap(&mut carried, contents);
        }
        self.carried = carried;
    }

    fn split(&mut self, slot: Slot, workplace: &mut Workplace, blocks: &Blocks) {
        let mut carried = self.carried;
        let is_accepted = accepts(slot, carried, workplace, blocks);
        let Some(contents) = self.slot_mut(slot, workplace) else { return };
        if !is_accepted {
            transfer(contents, &mut carried, WHOLE_STACK, blocks);
        } else if carried.is_some() {
            transfer(&mut carried, contents, 1, blocks);
        } else {
            let half = contents.map_or(0, |stack| stack.count.div_ceil(2));
            carried = take_from(contents, half);
        }
        self.carried = carried;
    }

    fn send(&mut self, slot: Slot, workplace: &mut Workplace, blocks: &Blocks) {
        // The stack is taken out of its slot, so that the other slots can be changed meanwhile.
        let Some(contents) = self.slot_mut(slot, workplace) else { return };
        let mut stack = contents.take();
        let (hotbar, backpack) = self.slots.split_at_mut(Self::HOTBAR);
        match slot {
            // A workplace that has slots is an open chest or furnace.
            Slot::Stored(_) if !workplace.slots.is_empty() => workplace.insert(&mut stack, blocks),
            Slot::Stored(index) if index < Self::HOTBAR => {
                insert_into(backpack, &mut stack, blocks)
            }
            Slot::Stored(_) => insert_into(hotbar, &mut stack, blocks),
            _ => self.insert(&mut stack, blocks),
        }
        // Whatever did not fit goes back to the slot that it came from.
        if let Some(contents) = self.slot_mut(slot, workplace) {
            *contents = stack;
        }
    }

    fn swap(&mut self, slot: Slot, hotbar: usize, workplace: &mut Workplace, blocks: &Blocks) {
        let from_hotbar = self.slots[hotbar];
        if accepts(slot, from_hotbar, workplace, blocks)
            && let Some(contents) = self.slot_mut(slot, workplace)
        {
            self.slots[hotbar] = mem::replace(contents, from_hotbar);
        }
    }

    /// Moves all of an item from storage into the open furnace's input, as far as it fits.
    fn fill_furnace_input(&mut self, id: ItemId, workplace: &mut Workplace, blocks: &Blocks) {
        if !workplace.is_furnace() || !workplace.accepts(Workplace::INPUT, id, blocks) {
            return;
        }
        if self.has(id) {
            workplace.free_input_for(id, blocks);
        }
        let Some(input) = workplace.slots.get_mut(Workplace::INPUT) else { return };
        for slot in self.slots.iter_mut().filter(|slot| holds(**slot, id)) {
            let holds_another_item = input.is_some_and(|stack| stack.id != id);
            if holds_another_item {
                mem::swap(slot, input);
            } else {
                transfer(slot, input, WHOLE_STACK, blocks);
            }
        }
    }

    /// Returns the contents of `slot`, or `None` if the slot does not exist at this workplace or
    /// stores nothing of its own.
    fn slot_mut<'a>(
        &'a mut self,
        slot: Slot,
        workplace: &'a mut Workplace,
    ) -> Option<&'a mut Option<Stack>> {
        let side = workplace.grid_side();
        match slot {
            Slot::Stored(index) => self.slots.get_mut(index),
            // A grid that is smaller than the full size uses only its first rows and columns.
            Slot::Grid(index) if index % GRID_SIDE < side && index / GRID_SIDE < side => {
                self.grid.get_mut(index)
            }
            Slot::Contained(index) => workplace.slots.get_mut(index),
            Slot::Grid(_) | Slot::Product | Slot::Palette(_) => None,
        }
    }
}

/// Returns whether the player may put `incoming` in `slot`. Only a station's slots refuse items.
fn accepts(slot: Slot, incoming: Option<Stack>, workplace: &Workplace, blocks: &Blocks) -> bool {
    match (slot, incoming) {
        (Slot::Contained(index), Some(stack)) => workplace.accepts(index, stack.id, blocks),
        _ => true,
    }
}
