//! The names that this game and other games give to tiles. The data is `assets/texture_names.toml`.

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
    /// The treatments are keyed by the name of a built-in tile.
    pub treatments: BTreeMap<String, Treatment>,
    /// Each part of a pack that is not read, with the fragments of paths that reveal that part.
    pub unread: BTreeMap<String, Vec<String>>,
    pub families: Families,
}

/// A colour by which grey tiles are multiplied.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TileTint {
    pub color: [u8; 3],
    /// The paths at which a pack may have a map of biome colours, which then replaces `color`.
    #[serde(default)]
    pub colormaps: Vec<String>,
}

/// The edits that are made to a pack's version of one built-in tile.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Treatment {
    /// The name of the tint that colours the tile if it is grey.
    pub tint: Option<String>,
    /// The name of the tile that shows through the clear texels.
    pub under: Option<String>,
    /// The name of the tile that is laid on top.
    pub overlay: Option<String>,
}

/// The naming of each family of packs. A family is all the packs that name their images in one way.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Families {
    /// A pack that was made for this game uses the built-in names, and so needs no translations.
    #[serde(skip)]
    pub native: Naming,
    pub minecraft: Naming,
    pub minecraft_1_5: Naming,
    pub luanti: Naming,
    /// The packs that hold all their tiles in one grid, `terrain.png`.
    pub terrain: Naming,
    /// The packs for Minecraft Classic, whose grid is arranged differently.
    pub classic: Naming,
}

/// The way in which one family of packs names its images.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Naming {
    /// The family's names for each built-in tile, with the best first.
    pub tiles: BTreeMap<String, Vec<String>>,
    /// The built-in names by which the family means something else.
    unrelated: Vec<String>,
    /// The images that lie beside the grid in this family's packs, and so identify the family.
    pub signs: Vec<String>,
    /// The prefixes that are tried in front of the name of a block that the user has added.
    pub prefixes: Vec<String>,
    /// The images that the family's game tints however colourful they are.
    pub tinted: Vec<String>,
    /// The images that the family's game never tints.
    pub untinted: Vec<String>,
    /// The images whose alpha marks what is tinted, and not what is clear.
    pub masks: Vec<String>,
    /// The length of each built-in tile's animation, for a family whose files do not give one.
    pub seconds: BTreeMap<String, f32>,
    /// This flag is set if green points down in the family's `_normal` maps.
    pub is_directx: bool,
}

impl Naming {
    pub fn is_native(&self) -> bool {
        self.tiles.is_empty()
    }

    /// Returns true if `name` is the family's name for one of the built-in tiles.
    pub fn has(&self, name: &str) -> bool {
        self.tiles.values().flatten().any(|known| known == name)
    }

    /// Returns true if the family has a meaning of its own for `name`.
    pub fn claims(&self, name: &str) -> bool {
        self.has(name) || self.unrelated.iter().any(|known| known == name)
    }
}

/// Returns the form in which names are compared: in lower case, with underscores for spaces and
/// hyphens.
pub(super) fn normalise(name: &str) -> String {
    name.trim().to_lowercase().replace([' ', '-'], "_")
}

/// Returns every name that an image of one of `blocks` may have, without its folder or extension.
pub(super) fn image_names<'a>(blocks: impl Iterator<Item = &'a Appearance>) -> FxHashSet<String> {
    let mut names = FxHashSet::default();
    for block in blocks {
        for face in Face::ALL {
            names.extend(derived_from_block(block, face));
        }
        names.extend(block.tiles.iter().map(|tile| bare_name(tile)));
    }
    names
}

/// Drops the folder and the image extension from a tile's name, and normalises what is left.
fn bare_name(tile: &str) -> String {
    let file_name = Path::new(tile.rsplit(['/', '\\']).next().unwrap_or(tile));
    let stem = if is_image(file_name) { file_name.file_stem() } else { None };
    normalise(&stem.unwrap_or(file_name.as_os_str()).to_string_lossy())
}

/// Returns the names that a face's image may take from its block, with the most specific first. For
/// the east face of a crate they are `crate_east`, `crate_side` and `crate`.
pub(super) fn derived_from_block(block: &Appearance, face: Face) -> [String; 3] {
    let name = normalise(&block.name);
    let face_name = ["east", "west", "top", "bottom", "south", "north"][face as usize];
    let group_name = if matches!(face, Face::Top | Face::Bottom) { face_name } else { "side" };
    [format!("{name}_{face_name}"), format!("{name}_{group_name}"), name]
}
