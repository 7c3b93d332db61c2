//! The effects of each entry's `ArtRules` on where its tiles and its model come from.

use image::{Rgba, RgbaImage};

use super::support::*;
use crate::assets::model::{has_built_in_model, load_block_model};
use crate::assets::textures::{BlockTextures, built_in};
use crate::content::Blocks;
use crate::voxels::block::{Appearance, AppearanceId};
use crate::voxels::math::Face;

fn entry<'a>(blocks: &'a Blocks, name: &str) -> &'a Appearance {
    blocks.appearances().find(|entry| entry.name == name).unwrap()
}

fn shows_built_in(textures: &BlockTextures, block: &Appearance, face: Face, tile: &str) -> bool {
    *textures.face_tile(block.id, face) == built_in_tile(tile, 32)
}

#[test]
fn an_image_beside_a_blocks_file_can_win_over_the_built_in_tile_of_its_name() {
    let folder = Folder::new();
    for name in ["ladder.png", "chest_top.png", "dirt.png", "coal.png"] {
        folder.write(name, png(&plain(RED)));
    }
    let blocks = folder.blocks(
        "[items.coal]\n[blocks.ladder]\nid = 90\n[blocks.trunk]\ntextures = 'chest_top'\n\
         [blocks.seam]\ntextures = 'coal_ore'\n[blocks.gravel]\ntextures = 'chest_top'",
    );
    let textures = load_blocks(&blocks);
    let is_red = |name| is_all(textures.top_tile(entry(&blocks, name).id), RED);
    for name in ["ladder", "trunk", "gravel", "coal"] {
        assert!(is_red(name), "{name}");
    }
    assert_eq!(entry(&blocks, "ladder").id, AppearanceId(90));
    assert!(!is_red("marcasite:coal"));

    let built_in = |name| blocks.appearance(blocks.built_in_kind(name).unwrap());
    assert!(shows_built_in(&textures, built_in("chest"), Face::Top, "chest_top"));
    assert!(shows_built_in(&textures, built_in("ladder"), Face::South, "ladder"));
    assert!(shows_built_in(&textures, entry(&blocks, "seam"), Face::Top, "coal_ore"));
    assert!(shows_built_in(&textures, entry(&blocks, "dirt"), Face::Top, "dirt"));
}

#[test]
fn a_model_beside_a_blocks_file_can_win_over_the_built_in_one_of_its_name() {
    let folder = Folder::new();
    for name in ["stone_pickaxe.obj", "daystar.obj", "apple.obj"] {
        folder.write(name, "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    }
    let blocks = folder.blocks(
        "[items.pick]\nmodel = 'stone_pickaxe'\n[items.stick]\nmodel = 'stone_pickaxe'\n\
         [items.loaf]\nmodel = 'bread'\n[items.pear]\nmodel = 'apple'\n\
         [blocks.daystar]\nid = 90\nmodel = 'daystar'",
    );
    let has_users_model = |name| {
        let item = entry(&blocks, name);
        let model = load_block_model(blocks.art(), item).unwrap().unwrap();
        let is_one_triangle = model.triangles().count() == 1;
        assert_ne!(has_built_in_model(blocks.art(), item), is_one_triangle, "{name}");
        is_one_triangle
    };
    for name in ["pick", "stick"] {
        assert!(has_users_model(name), "{name}");
    }
    for name in ["loaf", "pear", "stone_pickaxe"] {
        assert!(!has_users_model(name), "{name}");
    }
    // The user's daystar shows an icon of its model, with a clear corner, and not the built-in
    // tile.
    assert_eq!(load_blocks(&blocks).top_tile(AppearanceId(90))[(31, 0)][3], 0);
}

#[test]
fn a_block_with_no_row_of_its_own_borrows_only_from_a_block_with_its_tile() {
    let color_of_id = |id: u32| Rgba([id as u8, 1, 2, 255]);
    let folder = Folder::new()
        .with_image("strip.png", &RgbaImage::from_fn(3, 256, |_, y| color_of_id(y)))
        .with_image("atlas.png", &RgbaImage::from_fn(256, 1, |x, _| color_of_id(x)));
    let blocks = Blocks::built_in();
    let without_pack = built_in_textures();
    // The entries above tier 0 have no fixed ids, so a sheet cannot have a place for them.
    let is_above_tier_0 = |block: &&Appearance| blocks.art().rules[&block.id].layer_tier > 0;
    for sheet in ["strip.png", "atlas.png"] {
        let textures = load_pack(&folder.path(sheet)).unwrap();
        for block in blocks.appearances().filter(is_above_tier_0) {
            let tile_name = block.tiles[Face::East as usize].as_str();
            let tile = textures.face_tile(block.id, Face::East);
            if ["planks", "cobblestone", "stone_bricks", "glass"].contains(&tile_name) {
                assert!(is_all(tile, color_of_id(id_of(tile_name).0.into())), "{}", block.name);
            } else {
                assert!(tile == without_pack.face_tile(block.id, Face::East), "{}", block.name);
            }
        }
        assert_eq!(all_warnings(&textures), "");
    }
}

#[test]
fn only_a_pack_that_has_some_of_an_optional_set_is_told_of_the_rest() {
    let blocks = Blocks::built_in();
    let is_optional = |name| blocks.art().optional_tile_sets.iter().any(|set| set.contains(name));
    let mut pack = Pack::new();
    for name in built_in::names().filter(|&name| !is_optional(name)) {
        pack = pack.plain(&format!("{name}.png"), RED);
    }
    let textures = pack.load();
    assert!(is_all(textures.top_tile(id_of("plank_slab")), RED));
    assert!(!all_warnings(&textures).contains("lacks"));

    let warning = all_warnings(&pack.plain("coal_ore.png", BLUE).load());
    assert!(warning.contains("iron_ore") && !warning.contains("coal_ore"), "{warning}");
}

#[test]
fn other_games_packs_give_a_furnace_its_own_front() {
    let blocks = Blocks::built_in();
    let cold = entry(&blocks, "furnace");
    let lit = entry(&blocks, "lit_furnace");
    let front = Face::South;
    let check_pack = |side_file: &str, lit_front_file: &str| {
        let pack = Pack::new().in_folder("pack").plain(side_file, RED).plain(lit_front_file, BLUE);
        let textures = pack.load();
        assert!(shows_built_in(&textures, cold, front, "furnace_front"), "{lit_front_file}");
        assert!(is_all(textures.face_tile(lit.id, front), BLUE), "{lit_front_file}");
        for furnace in [cold, lit] {
            assert!(is_all(textures.face_tile(furnace.id, Face::East), RED));
        }
    };
    check_pack("furnace_side.png", "furnace_front_on.png");
    check_pack("default_furnace_side.png", "default_furnace_front_active.png");
    check_pack("furnace_side.png", "lit_furnace_front.png");
}
