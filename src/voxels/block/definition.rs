//! What the blocks files say, before a world has numbered it. Entries refer to each other by name.

use super::{Appearance, Recipe};

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    pub entries: Vec<Definition>,
    pub recipes: Vec<Recipe<String>>,
}

/// One entry under `blocks` or `items`. `BlockKind` and `Item` say what its fields mean.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// Its id among the kinds. An item gets one only while ids below 128 are free.
    pub id: Option<u16>,
    pub appearance: Appearance,
    pub stand_in: Option<String>,
    pub label: String,
    /// Block light emitted, 0 to 15.
    pub light: u8,
    pub solid: bool,
    pub hardness: f32,
    pub tool: Option<String>,
    pub tool_speed: f32,
    pub drops: Option<String>,
    pub bonus_drop: Option<(String, f32)>,
    pub food: u8,
    pub stack: u8,
}

impl Definition {
    pub const AIR: &str = "air";

    /// An opaque cube with a tile of its own name: what an empty entry defines.
    pub fn plain(name: &str, id: Option<u16>, is_item: bool) -> Self {
        Self {
            id,
            appearance: Appearance { is_item, ..Appearance::cube(name, name) },
            stand_in: None,
            label: title_case(name),
            light: 0,
            solid: true,
            hardness: 1.0,
            tool: None,
            tool_speed: 1.0,
            drops: Some(name.to_owned()),
            bonus_drop: None,
            food: 0,
            stack: 64,
        }
    }

    /// Takes the place of something that a world holds, and no file defines.
    pub fn placeholder(name: &str, id: Option<u16>, is_item: bool) -> Self {
        let appearance = Appearance { is_item, ..Appearance::cube(name, Appearance::UNKNOWN_TILE) };
        Self { appearance, ..Self::plain(name, id, is_item) }
    }

    pub fn name(&self) -> &str {
        &self.appearance.name
    }

    pub fn is_item(&self) -> bool {
        self.appearance.is_item
    }
}

fn title_case(name: &str) -> String {
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').map(capitalise).collect::<Vec<_>>().join(" ")
}
