//! What the engine knows about one block, item or recipe.

use serde::Deserialize;

/// A block or an item: the two share one range of ids, as they do in Pyrite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub u8);

impl BlockId {
    /// Ids stop below this, because Pyrite's shipped shaders keep only seven bits of one.
    pub const LIMIT: usize = 128;

    /// Nothing.
    pub const AIR: Self = Self(0);
    /// Sand.
    pub const SAND: Self = Self(1);
    /// Dirt with grass on top.
    pub const GRASS: Self = Self(2);
    /// Dirt.
    pub const DIRT: Self = Self(3);
    /// Stone.
    pub const STONE: Self = Self(4);
    /// Snow.
    pub const SNOW: Self = Self(5);
    /// Leaves, which are cut out.
    pub const LEAVES: Self = Self(6);
    /// A tree trunk.
    pub const WOOD: Self = Self(7);
    /// Water.
    pub const WATER: Self = Self(11);
    /// Glowstone, which emits light.
    pub const GLOWSTONE: Self = Self(12);
    /// Glass.
    pub const GLASS: Self = Self(13);

    /// Every id below [`Self::LIMIT`], ascending.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..Self::LIMIT as u8).map(Self)
    }
}

/// How a block is drawn, which also decides what it hides and how it dims light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RenderType {
    None,
    #[default]
    Opaque,
    /// Texels are solid or clear, like leaves.
    Cutout,
    /// Blended, like glass.
    Translucent,
    /// Blended, and visible from inside.
    Liquid,
    /// An OBJ model instead of a cube.
    Model,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointLight {
    pub color: [f32; 3],
    /// In blocks.
    pub range: f32,
    pub intensity: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub id: BlockId,
    /// The key in the blocks file, such as `stone_bricks`.
    pub name: String,
    /// What players read, such as `Stone Bricks`.
    pub label: String,
    /// Items live in inventories only; they cannot be placed.
    pub is_item: bool,
    pub render: RenderType,
    /// A tile name for each face, indexed by `Face`.
    pub tiles: [String; 6],
    /// The model's name, for items and [`RenderType::Model`].
    pub model: Option<String>,
    /// How many times larger than its cell a block's model is drawn in the world.
    pub size: u8,
    /// Blocks that one tile stretches over, each way.
    pub span: u8,
    pub frames: u8,
    /// Frames a second.
    pub frame_rate: f32,
    pub wind: f32,
    /// Whether the biome colours it.
    pub tint: bool,
    pub emissive: bool,
    /// Block light emitted, 0 to 15.
    pub light: u8,
    pub point_light: Option<PointLight>,
    /// Whether it stops a player.
    pub solid: bool,
    /// Seconds to break by hand; infinite for what cannot be broken.
    pub hardness: f32,
    /// For a block, the kind of tool that breaks it faster; for an item, the kind it is.
    pub tool: Option<String>,
    pub tool_speed: f32,
    /// What breaking it leaves; air for nothing.
    pub drops: BlockId,
    /// What it sometimes leaves as well, and the chance of that, from 0 to 1.
    pub bonus_drop: Option<(BlockId, f32)>,
    /// Hunger points that eating it restores.
    pub food: u8,
    /// The most that fit in an inventory slot.
    pub stack: u8,
}

impl Definition {
    /// The tile of a block that has no picture.
    pub const UNKNOWN_TILE: &str = "unknown";
    pub const MAX_SIZE: u8 = 16;

    /// An opaque cube with a tile of its own name: what an empty entry defines.
    pub(super) fn plain(name: &str, id: BlockId) -> Self {
        Self {
            id,
            name: name.to_owned(),
            label: title_case(name),
            is_item: false,
            render: RenderType::Opaque,
            tiles: std::array::from_fn(|_| name.to_owned()),
            model: None,
            size: 1,
            span: 1,
            frames: 1,
            frame_rate: 5.0,
            wind: 0.0,
            tint: false,
            emissive: false,
            light: 0,
            point_light: None,
            solid: true,
            hardness: 1.0,
            tool: None,
            tool_speed: 1.0,
            drops: id,
            bonus_drop: None,
            food: 0,
            stack: 64,
        }
    }

    /// Stands in for a block that is not defined.
    pub(super) fn placeholder(name: &str, id: BlockId) -> Self {
        let tiles = std::array::from_fn(|_| Self::UNKNOWN_TILE.to_owned());
        Self { tiles, ..Self::plain(name, id) }
    }
}

fn title_case(name: &str) -> String {
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').map(capitalise).collect::<Vec<_>>().join(" ")
}

/// A shaped recipe for the 2×2 grid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe {
    /// Rows from the top, pushed into the top left corner; air is an empty cell.
    pub pattern: [[BlockId; 2]; 2],
    pub makes: BlockId,
    pub count: u8,
}
