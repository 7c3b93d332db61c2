//! The text of the inventory screen's tooltips. The first line of each tooltip is its title.

use std::collections::BTreeMap;

use crate::content::{Blocks, ItemId};
use crate::game::rules::{Game, SMELTING_SECONDS, Stack, Workplace};
use crate::voxels::block::KindId;

pub fn for_stack(blocks: &Blocks, stack: Stack) -> Vec<String> {
    let item = blocks.item(stack.id);
    // This is the kind of block that the item places, if it places one.
    let block = item.places.map(|kind| blocks.kind(kind));
    let mut lines = vec![item.label.clone()];
    if let Some(tool) = &item.tool {
        let tool = with_article(tool);
        lines.push(format!("Works {} times as fast, where {tool} helps", item.tool_speed));
    }
    if let Some(block) = block
        && let Some(tool) = &block.tool
    {
        lines.push(format!("Breaks faster with {}", with_article(tool)));
    }
    if item.damage > 1.0 {
        lines.push(format!("Strikes {} times as hard as a fist", item.damage));
    }
    if item.durability > 0 {
        let uses_left = item.durability.saturating_sub(stack.wear).max(1);
        lines.push(format!("Uses left: {uses_left} of {}", item.durability));
    }
    if let Some(product) = item.smelts_to {
        lines.push(format!("A furnace turns it into {}", blocks.item(product).label));
    }
    // Items that wear out, such as wooden tools, are not advertised as fuel even if they burn.
    if item.fuel > 0.0 && item.durability == 0 {
        // The number of items that this fuel can smelt is rounded to one decimal place.
        let count = (item.fuel / SMELTING_SECONDS * 10.0).round() / 10.0;
        let noun = if count == 1.0 { "item" } else { "items" };
        lines.push(format!("Fuel: enough for {count} {noun}"));
    }
    if let Some(block) = block {
        if !block.soil.is_empty() {
            lines.push(format!("Grows in the light, on {}", list_of_blocks(&block.soil, blocks)));
        }
        if block.ward_radius > 0 {
            lines.push(format!("Nothing hostile appears within {} blocks", block.ward_radius));
        }
    }
    if item.food > 0 {
        lines.push(format!("Food: restores {} hunger", item.food));
    }
    if let Some(block) = block {
        let emission = blocks.registry().light_properties(block.id).emission;
        if emission > 0 {
            lines.push(format!("Gives light of level {emission}"));
        }
        if block.hardness.is_infinite() {
            lines.push("Cannot be broken in survival".to_owned());
        }
    }
    lines
}

pub fn for_recipe(game: &Game, workplace: &Workplace, index: usize) -> Vec<String> {
    let blocks = game.blocks();
    let recipe = &blocks.recipes()[index];
    let mut counts = BTreeMap::<ItemId, u8>::new();
    for id in recipe.ingredients() {
        *counts.entry(id).or_default() += 1;
    }
    let mut ingredients = Vec::new();
    for (id, count) in counts {
        ingredients.push(format!("{count} {}", blocks.item(id).label));
    }

    let mut lines = vec![blocks.item(recipe.makes).label.clone()];
    lines.push(format!("Needs {}", ingredients.join(", ")));
    if recipe.side() > workplace.grid_side() {
        lines.push("It is made at a crafting table".to_owned());
    } else if game.inventory().can_make(recipe) {
        lines.push("Click to lay it out; with Shift, all you can".to_owned());
    }
    lines
}

pub fn for_smelting(game: &Game, input: ItemId) -> Vec<String> {
    let item = game.blocks().item(input);
    let mut lines = Vec::new();
    if let Some(product) = item.smelts_to {
        lines.push(game.blocks().item(product).label.clone());
    }
    lines.push(format!("Needs 1 {}, and fuel", item.label));
    if game.inventory().has(input) {
        lines.push("Click to put it in".to_owned());
    }
    lines
}

/// Joins the names of some kinds of block with "or". A kind that has no item has no name to show.
fn list_of_blocks(kinds: &[KindId], blocks: &Blocks) -> String {
    let mut labels = Vec::new();
    for &kind in kinds {
        if let Some(item) = blocks.kind(kind).item {
            labels.push(blocks.item(item).label.as_str());
        }
    }
    labels.join(" or ")
}

/// Puts "a" or "an" in front of a noun.
fn with_article(noun: &str) -> String {
    let article = if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    format!("{article} {noun}")
}
