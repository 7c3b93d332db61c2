//! The player's slots.

use super::stack::{Stack, pour, room, stow_in, take};
use crate::content::{Blocks, GRID_SIDE, ItemId};
use crate::game::record::SavedStack;

const BUILDERS_KIT: [&str; Inventory::HOTBAR] = [
    "grass",
    "stone_bricks",
    "cobblestone",
    "planks",
    "wood",
    "glass",
    "leaves",
    "glowstone",
    "torch",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Inventory {
    /// The hotbar, then the rest.
    pub slots: [Option<Stack>; Self::SLOTS],
    /// The crafting grid, row by row.
    pub grid: [Option<Stack>; GRID_SIDE * GRID_SIDE],
    /// What is being dragged on the inventory screen.
    pub carried: Option<Stack>,
    /// The hotbar slot that is in hand.
    pub selected: usize,
}

impl Default for Inventory {
    fn default() -> Self {
        Self { slots: [None; Self::SLOTS], grid: Default::default(), carried: None, selected: 0 }
    }
}

impl Inventory {
    pub const HOTBAR: usize = 9;
    pub const SLOTS: usize = 36;

    /// What a new creative player starts with.
    pub fn builders_kit(blocks: &Blocks) -> Self {
        let mut inventory = Self::default();
        for (slot, name) in inventory.slots.iter_mut().zip(BUILDERS_KIT) {
            *slot = blocks.item_id(name).and_then(|id| Stack::full(id, blocks));
        }
        inventory
    }

    /// What is over a stack's limit, or was in the grid or the hand, goes wherever it fits.
    /// Also returns what does not.
    pub fn restore(
        saved: &[Option<SavedStack>],
        selected: u8,
        blocks: &Blocks,
    ) -> (Self, Vec<Stack>) {
        let selected = usize::from(selected).min(Self::HOTBAR - 1);
        let mut inventory = Self { selected, ..Self::default() };
        let mut stacks: Vec<_> = saved.iter().map(|slot| slot.and_then(Stack::restore)).collect();
        for (stack, slot) in stacks.iter_mut().zip(&mut inventory.slots) {
            pour(stack, slot, u8::MAX, blocks);
        }
        let left_over = inventory.stow_all(stacks, blocks);
        (inventory, left_over)
    }

    pub fn held(&self) -> Option<Stack> {
        self.slots[self.selected]
    }

    pub fn take_held(&mut self, most: u8) -> Option<Stack> {
        take(&mut self.slots[self.selected], most)
    }

    /// Counts a use of what is in hand. Returns whether that broke it.
    pub fn wear_held(&mut self, blocks: &Blocks) -> bool {
        let hand = &mut self.slots[self.selected];
        let Some(stack) = hand else { return false };
        let durability = blocks.item(stack.id).durability;
        if durability > 0 {
            stack.wear = stack.wear.saturating_add(1);
        }
        hand.take_if(|stack| durability > 0 && stack.wear >= durability).is_some()
    }

    pub fn has(&self, id: ItemId) -> bool {
        self.everything().flatten().any(|stack| stack.id == id)
    }

    /// The slots, then the grid, then what is carried.
    pub fn everything(&self) -> impl Iterator<Item = Option<Stack>> {
        self.slots.into_iter().chain(self.grid).chain([self.carried])
    }

    pub fn room_for(&self, id: ItemId, blocks: &Blocks) -> u32 {
        self.slots.iter().map(|&slot| u32::from(room(slot, id, blocks))).sum()
    }

    /// Moves as much of `stack` as fits into the slots, topping up stacks before starting new ones.
    pub fn stow(&mut self, stack: &mut Option<Stack>, blocks: &Blocks) {
        stow_in(&mut self.slots, stack, blocks);
    }

    /// Returns what did not fit.
    #[must_use]
    pub(super) fn stow_all(
        &mut self,
        stacks: impl IntoIterator<Item = Option<Stack>>,
        blocks: &Blocks,
    ) -> Vec<Stack> {
        let left_over = |mut stack| {
            self.stow(&mut stack, blocks);
            stack
        };
        stacks.into_iter().filter_map(left_over).collect()
    }

    /// Takes `id` in hand if it is in any slot, or, when `conjure` is set, from nowhere.
    pub fn pick(&mut self, id: ItemId, conjure: bool, blocks: &Blocks) {
        let found = self.slots.iter().position(|slot| slot.is_some_and(|stack| stack.id == id));
        let mut from_hand = (0..Self::HOTBAR).map(|step| (self.selected + step) % Self::HOTBAR);
        let free = from_hand.find(|&slot| self.slots[slot].is_none());
        match found {
            Some(slot) if slot < Self::HOTBAR => self.selected = slot,
            Some(slot) => {
                self.selected = free.unwrap_or(self.selected);
                self.slots.swap(slot, self.selected);
            }
            None if conjure => {
                self.selected = free.unwrap_or(self.selected);
                let hand = &mut self.slots[self.selected];
                let mut displaced = std::mem::replace(hand, Stack::full(id, blocks));
                self.stow(&mut displaced, blocks);
                if displaced.is_some() {
                    self.slots[self.selected] = displaced;
                }
            }
            None => {}
        }
    }
}
