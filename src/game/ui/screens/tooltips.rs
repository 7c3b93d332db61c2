//! What the inventory screen says of an item or a recipe.

use std::collections::BTreeMap;

use crate::game::rules::Game;
use crate::voxels::block::{Blocks, ItemId};

pub fn of_item(blocks: &Blocks, id: ItemId) -> Vec<String> {
    let item = blocks.item(id);
    let kind = item.places.map(|kind| blocks.kind(kind));
    let mut lines = vec![item.label.clone()];
    if let Some(tool) = &item.tool {
        lines.push(format!("Mines {} times as fast, where a {tool} helps", item.tool_speed));
    }
    if let Some(tool) = kind.and_then(|kind| kind.tool.as_ref()) {
        lines.push(format!("Breaks faster with a {tool}"));
    }
    if item.food > 0 {
        lines.push(format!("Food: restores {} hunger", item.food));
    }
    if let Some(light @ 1..) = kind.map(|kind| blocks.optics(kind.id).emission) {
        lines.push(format!("Gives light of level {light}"));
    }
    if kind.is_some_and(|kind| kind.hardness.is_infinite()) {
        lines.push("Cannot be broken in survival".into());
    }
    lines
}

pub fn of_recipe(game: &Game, index: usize) -> Vec<String> {
    let (recipe, label) = (&game.blocks().recipes()[index], |id| &game.blocks().item(id).label);
    let mut needed = BTreeMap::<_, u8>::new();
    for id in recipe.ingredients() {
        *needed.entry(id).or_default() += 1;
    }
    let needed: Vec<_> =
        needed.iter().map(|(&id, count)| format!("{count} {}", label(id))).collect();
    let mut lines = vec![label(recipe.makes).clone(), format!("Needs {}", needed.join(", "))];
    if game.inventory().can_make(recipe) {
        lines.push("Click to lay it out; with Shift, all you can".into());
    }
    lines
}
