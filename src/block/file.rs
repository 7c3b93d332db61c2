//! The blocks file's format.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::{BlockId, Definition, PointLight, Recipe, RenderType};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    blocks: BTreeMap<String, Entry>,
    items: BTreeMap<String, Entry>,
    recipes: Vec<RecipeEntry>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Entry {
    id: u8,
    label: Option<String>,
    render: RenderType,
    textures: BTreeMap<String, String>,
    model: Option<String>,
    span: Option<u8>,
    frames: Option<u8>,
    frame_rate: f32,
    wind: f32,
    tint: bool,
    emissive: bool,
    light: u8,
    point_light: Option<PointLight>,
    solid: Option<bool>,
    hardness: Option<f32>,
    tool: Option<String>,
    tool_speed: Option<f32>,
    drops: Option<String>,
    food: u8,
    stack: Option<u8>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RecipeEntry {
    pattern: Vec<Vec<String>>,
    makes: String,
    count: u8,
}

pub(super) fn parse(text: &str) -> Result<(Vec<Definition>, Vec<Recipe>)> {
    let file: File = toml::from_str(text)?;
    let id = |name: &str| {
        let entry = file.blocks.get(name).or(file.items.get(name));
        entry.map(|entry| BlockId(entry.id)).with_context(|| format!("no block is called {name}"))
    };
    let mut definitions = Vec::new();
    for (entries, is_item) in [(&file.blocks, false), (&file.items, true)] {
        for (name, entry) in entries {
            let drops = id(entry.drops.as_deref().unwrap_or(name))?;
            definitions.push(Definition { is_item, drops, ..entry.definition(name) });
        }
    }
    let mut recipes = Vec::new();
    for entry in &file.recipes {
        let mut pattern = [[BlockId::AIR; 2]; 2];
        for (cells, names) in pattern.iter_mut().zip(&entry.pattern) {
            for (cell, name) in cells.iter_mut().zip(names) {
                *cell = id(name)?;
            }
        }
        recipes.push(Recipe { pattern, makes: id(&entry.makes)?, count: entry.count });
    }
    Ok((definitions, recipes))
}

/// A plain cube that stands in for a block with no definition.
pub(super) fn placeholder(name: &str, id: BlockId) -> Definition {
    let tiles = std::array::from_fn(|_| "unknown".to_owned());
    Definition { tiles, ..Entry { id: id.0, ..Entry::default() }.definition(name) }
}

impl Entry {
    fn definition(&self, name: &str) -> Definition {
        let tile = |face: &str| {
            let named = self.textures.get(face).or(self.textures.get("side"));
            named.map_or(name, String::as_str).to_owned()
        };
        Definition {
            id: BlockId(self.id),
            name: name.to_owned(),
            label: self.label.clone().unwrap_or_else(|| title_case(name)),
            is_item: false,
            render: self.render,
            tiles: ["east", "west", "top", "bottom", "south", "north"].map(tile),
            model: self.model.clone(),
            span: self.span.unwrap_or(1),
            frames: self.frames.unwrap_or(1),
            frame_rate: self.frame_rate,
            wind: self.wind,
            tint: self.tint,
            emissive: self.emissive,
            light: self.light,
            point_light: self.point_light,
            solid: self.solid.unwrap_or(true),
            hardness: self.hardness.unwrap_or(1.0),
            tool: self.tool.clone(),
            tool_speed: self.tool_speed.unwrap_or(1.0),
            drops: BlockId(self.id),
            food: self.food,
            stack: self.stack.unwrap_or(64),
        }
    }
}

fn title_case(name: &str) -> String {
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').map(capitalise).collect::<Vec<_>>().join(" ")
}
