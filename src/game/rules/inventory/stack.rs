//! Stacks of items, and the functions that move items between slots.
//!
//! A slot is an `Option<Stack>`, which is `None` while the slot is empty.

use crate::content::{Blocks, ItemId};
use crate::game::record::SavedStack;

/// An amount that covers any stack, however large it is.
pub const WHOLE_STACK: u8 = u8::MAX;

/// One or more of the same item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stack {
    pub id: ItemId,
    /// The count is never 0.
    pub count: u8,
    /// The number of times that a tool has been used. Items that wear out do not stack.
    pub wear: u16,
}

impl Stack {
    /// Returns a stack of unused items, or `None` if `count` is 0.
    pub fn new(id: ItemId, count: u8) -> Option<Self> {
        Self { id, count, wear: 0 }.with_count(count)
    }

    fn with_count(self, count: u8) -> Option<Self> {
        (count > 0).then_some(Self { count, ..self })
    }

    /// Returns as many of an item as fit in one slot.
    pub fn full(id: ItemId, blocks: &Blocks) -> Option<Self> {
        Self::new(id, max_count(id, blocks))
    }

    /// Returns `None` if the saved stack is empty or names item 0, which stands for no item.
    pub fn restore(saved: SavedStack) -> Option<Self> {
        let SavedStack { id, count, wear } = saved;
        (count > 0 && id != ItemId(0)).then_some(Self { id, count, wear })
    }

    pub fn saved(self) -> SavedStack {
        SavedStack { id: self.id, count: self.count, wear: self.wear }
    }

    pub fn restore_slot(saved: Option<SavedStack>) -> Option<Self> {
        saved.and_then(Self::restore)
    }

    pub fn saved_slot(slot: Option<Self>) -> Option<SavedStack> {
        slot.map(Self::saved)
    }
}

/// Returns the most of an item that one slot holds.
fn max_count(id: ItemId, blocks: &Blocks) -> u8 {
    blocks.item(id).stack.max(1)
}

/// Returns the most items that a throw takes from a stack.
pub fn amount_to_throw(whole_stack: bool) -> u8 {
    if whole_stack { WHOLE_STACK } else { 1 }
}

/// Returns whether `slot` holds the item `id`.
pub fn holds(slot: Option<Stack>, id: ItemId) -> bool {
    slot.is_some_and(|stack| stack.id == id)
}

/// Returns how many more of the item `id` fit in `slot`.
pub fn space_for(slot: Option<Stack>, id: ItemId, blocks: &Blocks) -> u8 {
    match slot {
        None => max_count(id, blocks),
        Some(stack) if stack.id == id => max_count(id, blocks).saturating_sub(stack.count),
        Some(_) => 0,
    }
}

/// Removes up to `amount` items from `slot`, and returns them.
pub fn take_from(slot: &mut Option<Stack>, amount: u8) -> Option<Stack> {
    let stack = (*slot)?;
    *slot = stack.with_count(stack.count.saturating_sub(amount));
    stack.with_count(stack.count.min(amount))
}

/// Moves as much of `stack` as fits into `slots`, topping up stacks before starting new ones.
pub fn insert_into(slots: &mut [Option<Stack>], stack: &mut Option<Stack>, blocks: &Blocks) {
    for slot in slots.iter_mut().filter(|slot| slot.is_some()) {
        transfer(stack, slot, WHOLE_STACK, blocks);
    }
    for slot in slots.iter_mut().filter(|slot| slot.is_none()) {
        transfer(stack, slot, WHOLE_STACK, blocks);
    }
}

/// Moves up to `amount` items from one slot to another, as far as they fit.
///
/// Every move between slots is either a transfer or a swap, so no item can be lost or duplicated.
pub fn transfer(from: &mut Option<Stack>, to: &mut Option<Stack>, amount: u8, blocks: &Blocks) {
    let Some(source) = *from else { return };
    let space = space_for(*to, source.id, blocks);
    if let Some(moved) = take_from(from, amount.min(space)) {
        let already_there = to.map_or(0, |stack| stack.count);
        *to = moved.with_count(moved.count + already_there);
    }
}
