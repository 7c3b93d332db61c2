//! Burning fuel to smelt and cook.

use super::inventory::{Stack, Workplace, pour, room, take};
use crate::content::Blocks;
use crate::game::record::SavedFurnace;

/// For each item.
pub const SMELTING_SECONDS: f32 = 6.0;

/// Lets `seconds` pass. Fuel is lit only when there is work for it, and then burns out.
pub fn stoke(furnace: &mut SavedFurnace, seconds: f32, blocks: &Blocks) {
    let mut slots = furnace.slots.map(|slot| slot.and_then(Stack::restore));
    let product = slots[Workplace::INPUT]
        .and_then(|stack| blocks.item(stack.id).smelts_to)
        .filter(|&id| room(slots[Workplace::OUTPUT], id, blocks) > 0);
    let fuel = slots[Workplace::FUEL].map_or(0.0, |stack| blocks.item(stack.id).fuel);
    if furnace.fire == 0.0 && product.is_some() && fuel > 0.0 {
        take(&mut slots[Workplace::FUEL], 1);
        (furnace.fire, furnace.full_fire) = (fuel, fuel);
    }
    let burnt = furnace.fire.min(seconds);
    furnace.fire -= burnt;
    furnace.heat = if product.is_some() { furnace.heat + burnt } else { 0.0 };
    if let Some(id) = product.filter(|_| furnace.heat >= SMELTING_SECONDS) {
        take(&mut slots[Workplace::INPUT], 1);
        pour(&mut Stack::new(id, 1), &mut slots[Workplace::OUTPUT], 1, blocks);
        furnace.heat = 0.0;
    }
    furnace.slots = slots.map(|slot| slot.map(Stack::saved));
}
