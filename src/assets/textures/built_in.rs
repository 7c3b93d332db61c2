//! The tiles that are built into the program.

use super::tile::Tile;
use crate::assets::image_file;
use crate::voxels::block::Appearance;

/// The PNG files of one built-in tile.
struct EmbeddedTile {
    name: &'static str,
    color: &'static [u8],
    surface: &'static [u8],
}

macro_rules! embed_tiles {
    ($($name:ident)*) => {
        &[$(EmbeddedTile {
            name: stringify!($name),
            color: include_bytes!(concat!("../../../assets/tiles/", stringify!($name), ".png")),
            surface: include_bytes!(concat!("../../../assets/surfaces/", stringify!($name), ".png")),
        }),*]
    };
}

/// Add a new tile at the end, because the earlier name wins a tie between spelling suggestions.
const TILES: &[EmbeddedTile] = embed_tiles! {
    autumn_leaves bedrock birch_wood_side birch_wood_top blue_lamp cactus_side cactus_top
    cobblestone crate_bottom crate_east crate_north crate_south crate_top crate_west dirt glass
    glowstone gold_ore grass_side grass_top gravel green_lamp lava leaves pine_leaves planks
    red_lamp sand sandstone_side sandstone_top snow snowy_grass_side stone stone_bricks unknown
    water wood_side wood_top bed_foot bed_head bed_side chest_front chest_side chest_top coal_ore
    crafting_table_side crafting_table_top daystar door_lower door_upper furnace_front furnace_side
    furnace_top iron_ore ladder lit_furnace_front marcasite_ore reliquary_front reliquary_side
    reliquary_top
};

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    TILES.iter().map(|tile| tile.name)
}

pub fn is_built_in_tile(name: &str) -> bool {
    names().any(|known| known == name)
}

/// Decodes the tile called `name`, with up to `frames` frames, as covering `span` blocks.
pub(super) fn tile(name: &str, frames: u8, span: u8) -> Option<Tile> {
    let embedded = TILES.iter().find(|tile| tile.name == name)?;
    let mut tile = Tile::new(&image_file::embedded(embedded.color), frames, span);
    tile.surfaces = vec![image_file::embedded(embedded.surface)];
    tile.is_built_in = true;
    Some(tile)
}

/// Returns the tile of a block that has no picture.
pub(super) fn placeholder() -> Tile {
    let frames = 1;
    let span = 1;
    tile(Appearance::UNKNOWN_TILE, frames, span).expect("the placeholder's tile is built in")
}
