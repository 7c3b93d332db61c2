//! What the thing in hand does to a block.

use crate::content::{BlockKind, Blocks, Item, ItemId};

pub fn suits(item: &Item, kind: &BlockKind) -> bool {
    item.tool.is_some() && item.tool == kind.tool
}

pub fn seconds_to_break(kind: &BlockKind, held: Option<&Item>) -> f64 {
    let tool = held.filter(|held| suits(held, kind));
    (kind.hardness / tool.map_or(1.0, |tool| tool.tool_speed)).into()
}

/// Whether breaking it with `held` leaves its drops.
pub fn can_harvest(kind: &BlockKind, held: Option<&Item>) -> bool {
    kind.tier == 0 || held.is_some_and(|held| suits(held, kind) && held.tier >= kind.tier)
}

/// The humblest tool that can harvest it, if it needs one.
pub fn least_tool(kind: &BlockKind, blocks: &Blocks) -> Option<ItemId> {
    let able = blocks.items().filter(|item| kind.tier > 0 && can_harvest(kind, Some(item)));
    able.min_by_key(|item| item.tier).map(|item| item.id)
}
