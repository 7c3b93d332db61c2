//! Stacks of items, and moving items between slots.

use crate::content::{Blocks, ItemId};
use crate::game::record::SavedStack;

/// `count` is never 0: an empty slot is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stack {
    pub id: ItemId,
    pub count: u8,
    /// Uses that a tool has had. What wears does not stack.
    pub wear: u16,
}

impl Stack {
    pub fn new(id: ItemId, count: u8) -> Option<Self> {
        (count > 0).then_some(Self { id, count, wear: 0 })
    }

    fn with_count(self, count: u8) -> Option<Self> {
        (count > 0).then_some(Self { count, ..self })
    }

    pub fn full(id: ItemId, blocks: &Blocks) -> Option<Self> {
        Self::new(id, limit(id, blocks))
    }

    /// A save may name item 0, which is nothing.
    pub fn restore(saved: SavedStack) -> Option<Self> {
        let SavedStack { id, count, wear } = saved;
        (count > 0 && id != ItemId(0)).then_some(Self { id, count, wear })
    }

    pub fn saved(self) -> SavedStack {
        SavedStack { id: self.id, count: self.count, wear: self.wear }
    }
}

fn limit(id: ItemId, blocks: &Blocks) -> u8 {
    blocks.item(id).stack.max(1)
}

/// How many more of `id` fit in `slot`.
pub fn room(slot: Option<Stack>, id: ItemId, blocks: &Blocks) -> u8 {
    match slot {
        None => limit(id, blocks),
        Some(stack) if stack.id == id => limit(id, blocks).saturating_sub(stack.count),
        Some(_) => 0,
    }
}

/// Removes up to `most` from `slot`.
pub fn take(slot: &mut Option<Stack>, most: u8) -> Option<Stack> {
    let stack = (*slot)?;
    *slot = stack.with_count(stack.count.saturating_sub(most));
    stack.with_count(stack.count.min(most))
}

/// Moves as much of `stack` as fits into `slots`, topping up stacks before starting new ones.
pub fn stow_in(slots: &mut [Option<Stack>], stack: &mut Option<Stack>, blocks: &Blocks) {
    for empty in [false, true] {
        for slot in slots.iter_mut().filter(|slot| slot.is_none() == empty) {
            pour(stack, slot, u8::MAX, blocks);
        }
    }
}

/// Moves up to `most`, as far as they fit. Every move between slots is this or a swap, which is
/// why no item can be lost or doubled.
pub fn pour(from: &mut Option<Stack>, to: &mut Option<Stack>, most: u8, blocks: &Blocks) {
    let fitting = from.map_or(0, |stack| room(*to, stack.id, blocks));
    if let Some(moved) = take(from, most.min(fitting)) {
        *to = moved.with_count(moved.count + to.map_or(0, |stack| stack.count));
    }
}
