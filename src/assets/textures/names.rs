//! What tiles are called, by us and by other games. The data is `assets/texture_names.toml`.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use serde::Deserialize;

use crate::assets::image_file::is_image;
use crate::voxels::block::Appearance;
use crate::voxels::math::Face;

pub(super) static NAMES: LazyLock<NameTable> = LazyLock::new(|| {
    let source = include_str!("../../../assets/texture_names.toml");
    toml::from_str(source).expect("the built-in names are valid")
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct NameTable {
    pub tints: BTreeMap<String, TileTint>,
    /// By our tile.
    pub treatments: BTreeMap<String, Treatment>,
    /// Each part of a pack that is not read, and pieces of the paths that give it away.
    pub unread: BTreeMap<String, Vec<String>>,
    pub families: Namings,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TileTint {
    pub color: [u8; 3],
    #[serde(default)]
    pub colormaps: Vec<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Treatment {
    pub tint: Option<String>,
    pub under: Option<String>,
    pub overlay: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Namings {
    #[serde(skip)]
    pub ours: Naming,
    pub minecraft: Naming,
    pub minecraft_1_5: Naming,
    pub luanti: Naming,
    pub terrain: Naming,
    pub classic: Naming,
}

/// How one family of packs names its images.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Naming {
    /// Its names for each of ours, the best first.
    pub tiles: BTreeMap<String, Vec<String>>,
    /// Names of ours by which it means something else.
    unrelated: Vec<String>,
    /// Images that lie beside the grid in its packs.
    pub signs: Vec<String>,
    /// Tried before the name of a block that the user has added.
    pub prefixes: Vec<String>,
    /// Images that its game tints however colourful they are, and those that it never does.
    pub tinted: Vec<String>,
    pub untinted: Vec<String>,
    /// Images whose alpha says what is tinted, and not what is clear.
    pub masks: Vec<String>,
    /// The length of each of our tiles' animation, where no file gives one.
    pub seconds: BTreeMap<String, f32>,
    /// Whether green points down in a `_normal` map.
    pub is_directx: bool,
}

impl Naming {
    pub fn is_ours(&self) -> bool {
        self.tiles.is_empty()
    }

    /// Whether `name` is its name for one of our tiles.
    pub fn has(&self, name: &str) -> bool {
        self.tiles.values().flatten().any(|known| known == name)
    }

    /// Whether it has a meaning of its own for `name`.
    pub fn claims(&self, name: &str) -> bool {
        self.has(name) || self.unrelated.iter().any(|known| known == name)
    }
}

/// Letter case does not matter, and a space or a hyphen is an underscore.
pub(super) fn key(name: &str) -> String {
    name.trim().to_lowercase().replace([' ', '-'], "_")
}

/// All that the images of `blocks` may be called, with no folder or ending.
pub(super) fn of_blocks<'a>(blocks: impl Iterator<Item = &'a Appearance>) -> FxHashSet<String> {
    let stem = |tile: &String| {
        let name = Path::new(tile.rsplit(['/', '\\']).next().unwrap_or(tile));
        let stem = name.file_stem().filter(|_| is_image(name)).unwrap_or(name.as_os_str());
        key(&stem.to_string_lossy())
    };
    let names = blocks.flat_map(|block| {
        let faces = Face::ALL.into_iter().flat_map(|face| after_block(block, face));
        faces.chain(block.tiles.iter().map(stem))
    });
    names.collect()
}

/// What a face's image may be called after its block, the best first.
pub(super) fn after_block(block: &Appearance, face: Face) -> [String; 3] {
    let name = key(&block.name);
    let exact = ["east", "west", "top", "bottom", "south", "north"][face as usize];
    let side = if face.axis() == 1 { exact } else { "side" };
    [format!("{name}_{exact}"), format!("{name}_{side}"), name]
}
