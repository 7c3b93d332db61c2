//! Stacks of items, and the slots that hold them.

use std::ops::Range;

use crate::voxels::block::{BlockId, Blocks};

/// `count` is never 0: an empty slot is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stack {
    pub id: BlockId,
    pub count: u8,
}

impl Stack {
    pub fn new(id: BlockId, count: u8) -> Option<Self> {
        (id != BlockId::AIR && count > 0).then_some(Self { id, count })
    }

    pub(super) fn full(id: BlockId, blocks: &Blocks) -> Option<Self> {
        Self::new(id, limit(id, blocks))
    }
}

fn limit(id: BlockId, blocks: &Blocks) -> u8 {
    blocks.get(id).stack.max(1)
}

/// How many more of `id` fit in `slot`.
pub(super) fn room(slot: Option<Stack>, id: BlockId, blocks: &Blocks) -> u8 {
    match slot {
        None => limit(id, blocks),
        Some(stack) if stack.id == id => limit(id, blocks).saturating_sub(stack.count),
        Some(_) => 0,
    }
}

/// Removes up to `most` from `slot`.
pub(super) fn take(slot: &mut Option<Stack>, most: u8) -> Option<Stack> {
    let Stack { id, count } = (*slot)?;
    *slot = Stack::new(id, count.saturating_sub(most));
    Stack::new(id, count.min(most))
}

/// Moves up to `most`, as far as they fit. Every move between slots is this or a swap, which is
/// why no item can be lost or doubled.
pub(super) fn pour(from: &mut Option<Stack>, to: &mut Option<Stack>, most: u8, blocks: &Blocks) {
    let fitting = from.map_or(0, |stack| room(*to, stack.id, blocks));
    if let Some(Stack { id, count }) = take(from, most.min(fitting)) {
        *to = Stack::new(id, count + to.map_or(0, |stack| stack.count));
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Inventory {
    /// The hotbar, then the rest.
    pub slots: [Option<Stack>; Self::SLOTS],
    /// The crafting grid, row by row.
    pub grid: [Option<Stack>; 4],
    /// What is being dragged on the inventory screen.
    pub carried: Option<Stack>,
    /// The hotbar slot that is in hand.
    pub selected: usize,
}

impl Default for Inventory {
    fn default() -> Self {
        Self { slots: [None; Self::SLOTS], grid: [None; 4], carried: None, selected: 0 }
    }
}

impl Inventory {
    pub const HOTBAR: usize = 9;
    pub const SLOTS: usize = 36;

    pub fn held(&self) -> Option<Stack> {
        self.slots[self.selected]
    }

    pub(super) fn take_held(&mut self, most: u8) -> Option<Stack> {
        take(&mut self.slots[self.selected], most)
    }

    /// The slots, then the grid, then what is carried.
    pub(super) fn everything(&self) -> impl Iterator<Item = Option<Stack>> {
        self.slots.into_iter().chain(self.grid).chain([self.carried])
    }

    pub(super) fn room_for(&self, id: BlockId, blocks: &Blocks) -> u32 {
        self.slots.iter().map(|&slot| u32::from(room(slot, id, blocks))).sum()
    }

    /// Moves as much of `stack` as fits into the slots, topping up stacks before starting new ones.
    pub(super) fn stow(&mut self, stack: &mut Option<Stack>, blocks: &Blocks) {
        self.stow_in(0..Self::SLOTS, stack, blocks);
    }

    pub(super) fn stow_in(
        &mut self,
        range: Range<usize>,
        stack: &mut Option<Stack>,
        blocks: &Blocks,
    ) {
        for empty in [false, true] {
            for slot in self.slots[range.clone()].iter_mut().filter(|slot| slot.is_none() == empty)
            {
                pour(stack, slot, u8::MAX, blocks);
            }
        }
    }

    /// Takes `id` in hand if it is in any slot, or, when `conjure` is set, from nowhere.
    pub(super) fn pick(&mut self, id: BlockId, conjure: bool, blocks: &Blocks) {
        let found = self.slots.iter().position(|slot| slot.is_some_and(|stack| stack.id == id));
        let from_hand = (0..Self::HOTBAR).map(|step| (self.selected + step) % Self::HOTBAR);
        let free = from_hand.into_iter().find(|&slot| self.slots[slot].is_none());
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
