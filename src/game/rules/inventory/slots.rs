//! The player's inventory.

use super::stack::{Stack, WHOLE_STACK, holds, insert_into, space_for, take_from, transfer};
use crate::content::{Blocks, GRID_SIDE, Item, ItemId};
use crate::game::record::{GameMode, SavedStack};

/// The hotbar of a new player in creative mode.
const CREATIVE_HOTBAR: [&str; Inventory::HOTBAR] = [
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
    /// The storage slots. The first [`Self::HOTBAR`] of them form the hotbar.
    pub slots: [Option<Stack>; Self::SLOTS],
    /// The crafting grid, row by row.
    pub grid: [Option<Stack>; GRID_SIDE * GRID_SIDE],
    /// The stack that the pointer is carrying on the inventory screen.
    pub carried: Option<Stack>,
    /// The index of the hotbar slot whose stack is in the player's hand.
    pub selected: usize,
}

impl Default for Inventory {
    fn default() -> Self {
        Self { slots: [None; Self::SLOTS], grid: Default::default(), carried: None, selected: 0 }
    }
}

impl Inventory {
    /// The number of slots in the hotbar.
    pub const HOTBAR: usize = 9;
    /// The number of storage slots, including the hotbar.
    pub const SLOTS: usize = 36;

    /// Returns the inventory with which a new player starts.
    pub fn starting(mode: GameMode, blocks: &Blocks) -> Self {
        let mut inventory = Self::default();
        if mode == GameMode::Creative {
            for (slot, name) in inventory.slots.iter_mut().zip(CREATIVE_HOTBAR) {
                *slot = blocks.item_id(name).and_then(|id| Stack::full(id, blocks));
            }
        }
        inventory
    }

    /// Replaces the contents with saved slots, which are in the order of [`Self::all_slots`].
    ///
    /// Items that exceed a stack's limit, or that were in the grid or on the pointer, go wherever
    /// they fit. Returns the stacks that fit nowhere.
    #[must_use]
    pub fn restore(&mut self, saved: &[Option<SavedStack>], blocks: &Blocks) -> Vec<Stack> {
        self.take_everything();
        let mut stacks: Vec<_> = saved.iter().copied().map(Stack::restore_slot).collect();
        for (stack, slot) in stacks.iter_mut().zip(&mut self.slots) {
            transfer(stack, slot, WHOLE_STACK, blocks);
        }
        self.insert_all(stacks, blocks)
    }

    /// Selects a slot of the hotbar, or the last slot if `index` is too large.
    pub fn select(&mut self, index: usize) {
        self.selected = index.min(Self::HOTBAR - 1);
    }

    /// Moves the selection `steps` slots to the right, wrapping round at the ends of the hotbar.
    pub fn scroll(&mut self, steps: i32) {
        let steps = steps.rem_euclid(Self::HOTBAR as i32) as usize;
        self.selected = (self.selected + steps) % Self::HOTBAR;
    }

    /// Returns the stack in the player's hand.
    pub fn held(&self) -> Option<Stack> {
        self.slots[self.selected]
    }

    /// Returns the id of the item in the player's hand.
    pub fn held_id(&self) -> Option<ItemId> {
        self.held().map(|stack| stack.id)
    }

    /// Returns the definition of the item in the player's hand.
    pub fn held_item<'a>(&self, blocks: &'a Blocks) -> Option<&'a Item> {
        self.held_id().map(|id| blocks.item(id))
    }

    /// Removes up to `amount` items from the player's hand, and returns them.
    pub fn take_held(&mut self, amount: u8) -> Option<Stack> {
        take_from(&mut self.slots[self.selected], amount)
    }

    /// Counts one use of the held item, and returns whether the item has broken.
    pub fn wear_held(&mut self, blocks: &Blocks) -> bool {
        let hand = &mut self.slots[self.selected];
        let Some(stack) = hand else { return false };
        let durability = blocks.item(stack.id).durability;
        let never_wears = durability == 0;
        if never_wears {
            return false;
        }
        stack.wear = stack.wear.saturating_add(1);
        let has_broken = stack.wear >= durability;
        if has_broken {
            *hand = None;
        }
        has_broken
    }

    pub fn has(&self, id: ItemId) -> bool {
        self.all_slots().any(|slot| holds(slot, id))
    }

    /// Returns how many of an item the player has, in all slots together.
    pub fn count_of(&self, id: ItemId) -> u32 {
        self.stacks().filter(|stack| stack.id == id).map(|stack| u32::from(stack.count)).sum()
    }

    /// Returns the storage slots, then the crafting grid, and then the slot on the pointer.
    pub fn all_slots(&self) -> impl Iterator<Item = Option<Stack>> {
        self.slots.into_iter().chain(self.grid).chain([self.carried])
    }

    /// Returns the stacks in [`Self::all_slots`].
    pub fn stacks(&self) -> impl Iterator<Item = Stack> {
        self.all_slots().flatten()
    }

    /// Empties every slot, and returns the stacks that the slots held.
    pub fn take_everything(&mut self) -> Vec<Stack> {
        let stacks = self.stacks().collect();
        *self = Self { selected: self.selected, ..Self::default() };
        stacks
    }

    /// Returns how many more of an item fit in the storage slots.
    pub fn space_for(&self, id: ItemId, blocks: &Blocks) -> u32 {
        self.slots.iter().map(|&slot| u32::from(space_for(slot, id, blocks))).sum()
    }

    /// Moves as much of `stack` as fits into the storage slots.
    pub fn insert(&mut self, stack: &mut Option<Stack>, blocks: &Blocks) {
        insert_into(&mut self.slots, stack, blocks);
    }

    /// Moves `stacks` into the storage slots, and returns the items that did not fit.
    #[must_use]
    pub(super) fn insert_all(
        &mut self,
        stacks: impl IntoIterator<Item = Option<Stack>>,
        blocks: &Blocks,
    ) -> Vec<Stack> {
        let mut left_over = Vec::new();
        for mut stack in stacks {
            self.insert(&mut stack, blocks);
            left_over.extend(stack);
        }
        left_over
    }

    /// Puts an item in the player's hand, if a storage slot has it. In creative mode, a missing
    /// item is created.
    pub fn pick(&mut self, id: ItemId, mode: GameMode, blocks: &Blocks) {
        match self.slots.iter().position(|&slot| holds(slot, id)) {
            Some(index) if index < Self::HOTBAR => self.selected = index,
            // The item is stored outside the hotbar, so it is swapped into the hotbar.
            Some(index) => {
                self.select_empty_slot();
                self.slots.swap(index, self.selected);
            }
            None if mode == GameMode::Creative => {
                self.select_empty_slot();
                let mut displaced = self.held();
                self.slots[self.selected] = Stack::full(id, blocks);
                self.insert(&mut displaced, blocks);
                // If the displaced stack does not fit elsewhere, what is left of it stays in hand.
                if displaced.is_some() {
                    self.slots[self.selected] = displaced;
                }
            }
            None => {}
        }
    }

    /// Selects the first empty hotbar slot, starting at the current one, if any slot is empty.
    fn select_empty_slot(&mut self) {
        for step in 0..Self::HOTBAR {
            let index = (self.selected + step) % Self::HOTBAR;
            if self.slots[index].is_none() {
                self.selected = index;
                return;
            }
        }
    }
}
