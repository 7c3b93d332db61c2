//! What the inventory screen does to the inventory.

use std::mem;

use super::stack::{pour, room, take};
use super::{Inventory, Stack};
use crate::voxels::block::{Blocks, ItemId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// An index into [`Inventory::slots`].
    Stored(usize),
    Grid(usize),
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
    /// Sends a stack between the hotbar and the rest, or out of the grid. Crafts all that can be.
    Send(Slot),
    /// Exchanges a stack with a slot of the hotbar.
    Swap(Slot, usize),
    /// Fills the grid for a recipe, by its index: once, or as many times as possible.
    LayOut { recipe: usize, all: bool },
    /// Throws what is carried into the world.
    Throw { whole_stack: bool },
    /// Puts away what is carried and what is in the grid.
    Close,
}

impl Inventory {
    pub fn get(&self, slot: Slot, blocks: &Blocks) -> Option<Stack> {
        match slot {
            Slot::Stored(index) => self.slots[index],
            Slot::Grid(index) => self.grid[index],
            Slot::Product => self.product(blocks),
            Slot::Palette(id) => Stack::new(id, 1),
        }
    }

    /// Returns the stacks that leave the inventory for the world.
    #[must_use]
    pub fn apply(
        &mut self,
        slot_action: SlotAction,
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
            Click(slot) => self.with_stack(slot, |inventory, stack| match inventory.carried {
                Some(carried) if room(*stack, carried.id, blocks) > 0 => {
                    pour(&mut inventory.carried, stack, u8::MAX, blocks);
                }
                _ => mem::swap(&mut inventory.carried, stack),
            }),
            Split(slot) => {
                self.with_stack(slot, |inventory, stack| match (inventory.carried, *stack) {
                    (None, Some(Stack { count, .. })) => {
                        inventory.carried = take(stack, count.div_ceil(2))
                    }
                    _ => pour(&mut inventory.carried, stack, 1, blocks),
                })
            }
            Send(slot) => self.with_stack(slot, |inventory, stack| {
                let destination = match slot {
                    Slot::Stored(..Self::HOTBAR) => Self::HOTBAR..Self::SLOTS,
                    Slot::Stored(_) => 0..Self::HOTBAR,
                    _ => 0..Self::SLOTS,
                };
                inventory.stow_in(destination, stack, blocks);
            }),
            Swap(slot, hotbar) if slot == Slot::Stored(hotbar) => {}
            Swap(slot, hotbar) => {
                self.with_stack(slot, |inventory, stack| {
                    mem::swap(&mut inventory.slots[hotbar], stack)
                });
            }
            SlotAction::LayOut { recipe, all } => {
                self.lay_out(&blocks.recipes()[recipe], if all { u8::MAX } else { 1 }, blocks);
            }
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

    /// Lifts the stack out of a real slot for `change`, which must not touch that slot itself.
    fn with_stack(&mut self, slot: Slot, change: impl FnOnce(&mut Self, &mut Option<Stack>)) {
        let Some(mut stack) = self.place_of(slot).map(Option::take) else { return };
        change(self, &mut stack);
        if let Some(place) = self.place_of(slot) {
            *place = stack;
        }
    }

    fn place_of(&mut self, slot: Slot) -> Option<&mut Option<Stack>> {
        match slot {
            Slot::Stored(index) => self.slots.get_mut(index),
            Slot::Grid(index) => self.grid.get_mut(index),
            Slot::Product | Slot::Palette(_) => None,
        }
    }
}
