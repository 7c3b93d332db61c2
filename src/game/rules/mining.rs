//! The effect of the held item on breaking a block.

use crate::content::{BlockKind, Blocks, Item, ItemId};

/// Returns whether `item` is the kind of tool that speeds up breaking this kind of block.
pub fn is_right_tool(item: &Item, kind: &BlockKind) -> bool {
    item.tool.is_some() && item.tool == kind.tool
}

pub fn seconds_to_break(kind: &BlockKind, held: Option<&Item>) -> f64 {
    let speed = match held {
        Some(item) if is_right_tool(item, kind) => item.tool_speed,
        _ => 1.0,
    };
    f64::from(kind.hardness / speed)
}

/// Returns whether a block of this kind leaves its drops when it is broken with `held`.
pub fn can_harvest(kind: &BlockKind, held: Option<&Item>) -> bool {
    let needs_no_tool = kind.tier == 0;
    needs_no_tool || held.is_some_and(|item| is_right_tool(item, kind) && item.tier >= kind.tier)
}

/// Returns the tool of the lowest tier that can harvest this kind of block, or `None` if the block
/// needs no tool.
pub fn weakest_tool_for(kind: &BlockKind, blocks: &Blocks) -> Option<ItemId> {
    if kind.tier == 0 {
        return None;
    }
    let tools = blocks.items().filter(|item| can_harvest(kind, Some(item)));
    tools.min_by_key(|tool| tool.tier).map(|tool| tool.id)
}
