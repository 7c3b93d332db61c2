//! Burns fuel in a furnace to smelt and cook.

use super::inventory::{Stack, Workplace, space_for, take_from, transfer};
use crate::content::{Blocks, ItemId};
use crate::game::record::SavedFurnace;

/// The time that a furnace takes to smelt one item.
pub const SMELTING_SECONDS: f32 = 6.0;

/// Runs a furnace for `seconds`. Fuel is lit only when there is something to smelt, but fuel that
/// has been lit always burns out.
pub fn run_furnace(furnace: &mut SavedFurnace, seconds: f32, blocks: &Blocks) {
    let mut slots = furnace.slots.map(Stack::restore_slot);
    let product = next_product(&slots, blocks);

    // `fire` is the seconds for which the lit fuel will still burn, and `full_fire` is the value at
    // which it started. `heat` is the seconds for which the current item has been smelting.
    let fuel_seconds = slots[Workplace::FUEL].map_or(0.0, |stack| blocks.item(stack.id).fuel);
    if furnace.fire == 0.0 && product.is_some() && fuel_seconds > 0.0 {
        take_from(&mut slots[Workplace::FUEL], 1);
        furnace.fire = fuel_seconds;
        furnace.full_fire = fuel_seconds;
    }

    let seconds_burnt = furnace.fire.min(seconds);
    furnace.fire -= seconds_burnt;
    furnace.heat = if product.is_some() { furnace.heat + seconds_burnt } else { 0.0 };

    if let Some(product) = product
        && furnace.heat >= SMELTING_SECONDS
    {
        take_from(&mut slots[Workplace::INPUT], 1);
        transfer(&mut Stack::new(product, 1), &mut slots[Workplace::OUTPUT], 1, blocks);
        furnace.heat = 0.0;
    }
    furnace.slots = slots.map(Stack::saved_slot);
}

/// Returns the item that the furnace's input smelts to, if the output slot has space for it.
fn next_product(slots: &[Option<Stack>], blocks: &Blocks) -> Option<ItemId> {
    let input = slots[Workplace::INPUT]?;
    let product = blocks.item(input.id).smelts_to?;
    let has_space = space_for(slots[Workplace::OUTPUT], product, blocks) > 0;
    has_space.then_some(product)
}
