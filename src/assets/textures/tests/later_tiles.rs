//! Blocks files and packs from before we had ores, furniture and tools, and packs that have those.

use super::other_games::{plain, under, written};
use super::*;
use crate::assets::model::{for_block, has_solid_icon};
use crate::voxels::block::Appearance;

fn entry<'a>(blocks: &'a Blocks, name: &str) -> &'a Appearance {
    blocks.appearances().find(|it| it.name == name).unwrap()
}

fn is_all(image: &RgbaImage, color: Rgba<u8>) -> bool {
    image.pixels().all(|&texel| texel == color)
}

fn shows(textures: &BlockTextures, block: &Appearance, face: Face, tile: &str) -> bool {
    *textures.face_tile(block.id, face) == ours(tile, 32)
}

#[test]
fn an_image_beside_a_blocks_file_wins_over_a_later_tile_of_its_name() {
    let red = RgbaImage::from_pixel(4, 4, RED);
    let home = folder(
        &["ladder.png", "chest_top.png", "dirt.png", "coal.png"].map(|it| (it, red.clone())),
    );
    let text = "[items.coal]\n[blocks.ladder]\nid = 90\n[blocks.trunk]\ntextures = 'chest_top'\n\
                [blocks.seam]\ntextures = 'coal_ore'\n[blocks.gravel]\ntextures = 'chest_top'";
    let blocks = Blocks::parse(text, home.path().join("blocks.toml")).unwrap();
    let textures = BlockTextures::load(blocks.art(), None, None, None, LIMITS).unwrap();
    for id in [AppearanceId(90), entry(&blocks, "trunk").id, entry(&blocks, "gravel").id] {
        assert!(is_all(textures.top_tile(id), RED), "{id:?}");
    }
    let coal = ["coal", "marcasite:coal"].map(|name| textures.top_tile(entry(&blocks, name).id));
    assert_eq!(coal.map(|tile| is_all(tile, RED)), [true, false]);
    let own = |name| blocks.appearance(blocks.own_kind(name).unwrap());
    assert!(shows(&textures, own("chest"), Face::Top, "chest_top"));
    assert!(shows(&textures, own("ladder"), Face::South, "ladder"));
    assert!(shows(&textures, entry(&blocks, "seam"), Face::Top, "coal_ore"));
    assert!(shows(&textures, entry(&blocks, "dirt"), Face::Top, "dirt"));
}

#[test]
fn a_model_beside_a_blocks_file_wins_over_a_later_one_of_its_name() {
    let home = folder(&[]);
    for name in ["stone_pickaxe.obj", "daystar.obj", "apple.obj"] {
        std::fs::write(home.path().join(name), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3").unwrap();
    }
    let text = "[items.pick]\nmodel = 'stone_pickaxe'\n[items.stick]\nmodel = 'stone_pickaxe'\n\
                [items.loaf]\nmodel = 'bread'\n[items.pear]\nmodel = 'apple'\n\
                [blocks.daystar]\nid = 90\nmodel = 'daystar'";
    let blocks = Blocks::parse(text, home.path().join("blocks.toml")).unwrap();
    for (name, is_users) in [
        ("pick", true),
        ("stick", true),
        ("loaf", false),
        ("pear", false),
        ("stone_pickaxe", false),
    ] {
        let item = entry(&blocks, name);
        let triangles = for_block(blocks.art(), item).unwrap().unwrap().triangles().count();
        assert_eq!([triangles == 1, !has_solid_icon(blocks.art(), item)], [is_users; 2], "{name}");
    }
    // Its icon is still a picture of its model.
    let textures = BlockTextures::load(blocks.art(), None, None, None, LIMITS).unwrap();
    assert_eq!(textures.top_tile(AppearanceId(90))[(31, 0)][3], 0);
}

#[test]
fn a_later_block_takes_no_row_but_that_of_an_older_one_with_its_tile() {
    let blocks = Blocks::built_in();
    let strip = RgbaImage::from_fn(3, 256, |_, y| Rgba([y as u8, 1, 2, 255]));
    let atlas = RgbaImage::from_fn(256, 1, |x, _| Rgba([x as u8, 1, 2, 255]));
    let home = folder(&[("strip.png", strip), ("atlas.png", atlas)]);
    let plain = built_in();
    for name in ["strip.png", "atlas.png"] {
        let (textures, warning) = load(&home.path().join(name)).unwrap();
        for block in blocks.appearances().filter(|block| block.since == 2) {
            let older = match block.tiles[0].as_str() {
                tile @ ("planks" | "cobblestone" | "stone_bricks" | "glass") => blocks.id(tile),
                _ => None,
            };
            let tile = textures.face_tile(block.id, Face::East);
            match older {
                Some(id) => assert!(is_all(tile, Rgba([id.0, 1, 2, 255])), "{}", block.name),
                None => assert!(tile == plain.face_tile(block.id, Face::East), "{}", block.name),
            }
        }
        assert_eq!(warning, None);
    }
}

#[test]
fn only_a_pack_that_has_some_later_tiles_is_told_of_the_rest() {
    let first = Tile::built_in_names().filter(|name| !Tile::is_later(name));
    let home = written(&first.map(|name| (format!("{name}.png"), plain(RED))).collect());
    let (textures, warning) = load(home.path()).unwrap();
    assert!(is_all(textures.top_tile(entry(&Blocks::built_in(), "plank_slab").id), RED));
    assert_eq!(warning.filter(|it| it.contains("lacks")), None);
    std::fs::write(home.path().join("coal_ore.png"), plain(BLUE)).unwrap();
    let warning = load(home.path()).unwrap().1.unwrap();
    assert!(warning.contains("iron_ore") && !warning.contains("coal_ore"), "{warning}");
}

#[test]
fn other_games_packs_give_a_furnace_its_own_front() {
    let blocks = Blocks::built_in();
    for [side, lit] in [
        ["furnace_side.png", "furnace_front_on.png"],
        ["default_furnace_side.png", "default_furnace_front_active.png"],
        ["furnace_side.png", "lit_furnace_front.png"],
    ] {
        let files = under("pack", [(side, plain(RED)), (lit, plain(BLUE))]);
        let textures = load(written(&files).path()).unwrap().0;
        let [cold, hot] = ["furnace", "lit_furnace"].map(|name| entry(&blocks, name));
        let front = Face::ALL.into_iter().find(|&it| cold.tiles[it as usize] == "furnace_front");
        let front = front.unwrap();
        assert!(shows(&textures, cold, front, "furnace_front"), "{lit}");
        assert!(is_all(textures.face_tile(hot.id, front), BLUE), "{lit}");
        assert!([cold, hot].iter().all(|it| is_all(textures.face_tile(it.id, Face::East), RED)));
    }
}
