//! What the inventory screen says of an item or a recipe.

use std::collections::BTreeMap;

use crate::content::{Blocks, ItemId};
use crate::game::rules::{Game, SMELTING_SECONDS, Stack, Workplace};

pub fn of_stack(blocks: &Blocks, stack: Stack) -> Vec<String> {
    let item = blocks.item(stack.id);
    let kind = item.places.map(|kind| blocks.kind(kind));
    let mut lines = vec![item.label.clone()];
    if let Some(tool) = &item.tool {
        lines.push(format!("Works {} times as fast, where {} helps", item.tool_speed, one(tool)));
    }
    if let Some(tool) = kind.and_then(|kind| kind.tool.as_ref()) {
        lines.push(format!("Breaks faster with {}", one(tool)));
    }
    if item.damage > 1.0 {
        lines.push(format!("Strikes {} times as hard as a fist", item.damage));
    }
    if item.durability > 0 {
        let left = item.durability.saturating_sub(stack.wear).max(1);
        lines.push(format!("Uses left: {left} of {}", item.durability));
    }
    if let Some(product) = item.smelts_to {
        lines.push(format!("A furnace turns it into {}", blocks.item(product).label));
    }
    if item.fuel > 0.0 && item.durability == 0 {
        let count = (item.fuel / SMELTING_SECONDS * 10.0).round() / 10.0;
        lines.push(format!("Fuel: enough for {count} item{}", if count == 1.0 { "" } else { "s" }));
    }
    if let Some(soil) = kind.map(|kind| &kind.soil).filter(|soil| !soil.is_empty()) {
        let labels =
            soil.iter().filter_map(|&kind| Some(&*blocks.item(blocks.kind(kind).item?).label));
        lines.push(format!("Grows in the light, on {}", labels.collect::<Vec<_>>().join(" or ")));
    }
    if let Some(radius @ 1..) = kind.map(|kind| kind.wards) {
        lines.push(format!("Nothing hostile appears within {radius} blocks"));
    }
    if item.food > 0 {
        lines.push(format!("Food: restores {} hunger", item.food));
    }
    if let Some(light @ 1..) = kind.map(|kind| blocks.registry().light_properties(kind.id).emission)
    {
        lines.push(format!("Gives light of level {light}"));
    }
    if kind.is_some_and(|kind| kind.hardness.is_infinite()) {
        lines.push("Cannot be broken in survival".into());
    }
    lines
}

pub fn of_recipe(game: &Game, workplace: &Workplace, index: usize) -> Vec<String> {
    let (recipe, label) = (&game.blocks().recipes()[index], |id| &game.blocks().item(id).label);
    let mut needed = BTreeMap::<_, u8>::new();
    for id in recipe.ingredients() {
        *needed.entry(id).or_default() += 1;
    }
    let needed: Vec<_> =
        needed.iter().map(|(&id, count)| format!("{count} {}", label(id))).collect();
    let mut lines = vec![label(recipe.makes).clone(), format!("Needs {}", needed.join(", "))];
    if recipe.side() > workplace.grid_side() {
        lines.push("It is made at a crafting table".into());
    } else if game.inventory().can_make(recipe) {
        lines.push("Click to lay it out; with Shift, all you can".into());
    }
    lines
}

pub fn of_smelting(game: &Game, id: ItemId) -> Vec<String> {
    let (item, label) = (game.blocks().item(id), |id| game.blocks().item(id).label.clone());
    let mut lines = Vec::from_iter(item.smelts_to.map(label));
    lines.push(format!("Needs 1 {}, and fuel", item.label));
    if game.inventory().has(id) {
        lines.push("Click to put it in".into());
    }
    lines
}

/// The noun with its article.
fn one(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" })
}
