//! Packs that were made for Minecraft and Luanti, and tiles that have maps.

use image::{Rgba, RgbaImage, imageops};

use super::support::*;
use crate::assets::textures::{BlockTextures, LayerStack, SheetLayout};
use crate::content::Blocks;
use crate::voxels::math::Face;

const WHITE: Rgba<u8> = Rgba([255; 4]);
const CLEAR: Rgba<u8> = Rgba([0; 4]);
const GRASS_TINT: Rgba<u8> = Rgba([121, 192, 90, 255]);
const WATER_TINT: Rgba<u8> = Rgba([63, 118, 228, 255]);

/// Returns an image whose top row has one colour, and whose other rows have another.
fn fringed(top_row: Rgba<u8>, rest: Rgba<u8>) -> RgbaImage {
    RgbaImage::from_fn(4, 4, |_, y| if y == 0 { top_row } else { rest })
}

/// Returns the colour of the cell of [`grid`] in which Minecraft has sand.
fn sand_cell() -> Rgba<u8> {
    cell_color(2, 1)
}

#[test]
fn a_minecraft_pack_is_the_same_however_it_comes() {
    let pack = Pack::new()
        .in_folder(JAVA_BLOCKS)
        .plain("grass_block_top.png", WHITE)
        .image("grass.png", &fringed(BLUE, CLEAR))
        .plain("grass_block_side.png", RED)
        .image("grass_block_side_overlay.png", &fringed(WHITE, CLEAR))
        .plain("oak_log.png", BLUE)
        .image("cactus_side.png", &fringed(CLEAR, RED))
        .plain("water_still.png", WHITE)
        .in_folder("assets/minecraft/textures")
        .plain("colormap/grass.png", BLUE)
        .plain("environment/snow.png", RED);
    let folder = pack.to_folder();
    let expected = load_pack(folder.root()).unwrap();
    assert_eq!(corner_texels(&expected, "grass", Face::Top), [BLUE; 2]);
    assert_eq!(corner_texels(&expected, "grass", Face::East), [BLUE, RED]);
    assert_eq!(corner_texels(&expected, "wood", Face::East), [BLUE; 2]);
    assert_eq!(corner_texels(&expected, "cactus", Face::East), [RED; 2]);
    assert_eq!(corner_texels(&expected, "water", Face::Top)[0], WATER_TINT);
    assert!(face_layer(&expected, id_of("snow"), Face::Top) == built_in_tile("snow", 64));

    // This copy has an extra folder, capital letters, backslashes and the metadata of macOS.
    let mut untidy = pack.clone();
    for entry in &mut untidy.entries {
        entry.name = format!("My Pack/{}", entry.name).to_uppercase().replace('/', "\\");
    }
    let untidy = untidy.in_folder("__MACOSX").file(&format!("{JAVA_BLOCKS}/._oak_log.png"), "junk");
    let zips = Folder::new().with_file("a.zip", pack.to_zip()).with_file("b", untidy.to_zip());
    for path in [folder.path(JAVA_BLOCKS), zips.path("a.zip"), zips.path("b")] {
        assert!(load_pack(&path).unwrap().square_layers() == expected.square_layers(), "{path:?}");
    }
}

#[test]
fn older_names_are_read_by_their_own_meanings() {
    let for_1_12 = Pack::new()
        .in_folder("assets/minecraft/textures/blocks")
        .plain("log_oak.png", RED)
        .plain("stonebrick.png", BLUE)
        .load();
    assert_eq!(corner_texels(&for_1_12, "wood", Face::East), [RED; 2]);
    assert_eq!(corner_texels(&for_1_12, "stone_bricks", Face::Top), [BLUE; 2]);

    let for_1_5 = Pack::new()
        .in_folder("textures/blocks")
        .plain("tree_side.png", RED)
        .plain("wood.png", WHITE)
        .plain("stonebrick.png", BLUE)
        .load();
    assert_eq!(corner_texels(&for_1_5, "planks", Face::Top), [WHITE; 2]);
    assert_eq!(corner_texels(&for_1_5, "cobblestone", Face::Top), [BLUE; 2]);
}

#[test]
fn luantis_overlays_lie_on_dirt_and_stone_from_any_folder() {
    let textures = Pack::new()
        .in_folder("a")
        .plain("default_dirt.png", RED)
        .plain("default_stone.png", WHITE)
        .in_folder("b/c")
        .image("default_grass_side.png", &fringed(BLUE, CLEAR))
        .image("default_mineral_gold.png", &fringed(BLUE, CLEAR))
        .load();
    assert_eq!(corner_texels(&textures, "grass", Face::East), [BLUE, RED]);
    assert_eq!(corner_texels(&textures, "gold_ore", Face::East), [BLUE, WHITE]);
    assert_eq!(textures.layout(id_of("stone")).span, 1);
}

#[test]
fn only_grey_tiles_of_tinted_blocks_turn_green() {
    let pack =
        Pack::new().plain("grass_top.png", WHITE).plain("dirt.png", WHITE).plain("leaves.png", RED);
    let textures = pack.load();
    assert_eq!(corner_texels(&textures, "grass", Face::Top), [GRASS_TINT; 2]);
    assert_eq!(corner_texels(&textures, "grass", Face::Bottom), [WHITE; 2]);
    assert_eq!(corner_texels(&textures, "leaves", Face::Top), [RED; 2]);
}

#[test]
fn labpbr_and_plain_maps_reach_the_layers() {
    let tilted_and_low = Rgba([100, 200, 255, 0]);
    let level_and_high = Rgba([128, 128, 255, 255]);
    let smooth_and_glowing = Rgba([255, 0, 0, 254]);
    let porous_and_dark = Rgba([0, 0, 255, 255]);
    let textures = Pack::new()
        .plain("sand.png", RED)
        .image("sand_n.png", &fringed(tilted_and_low, level_and_high))
        .image("sand_s.png", &fringed(smooth_and_glowing, porous_and_dark))
        .plain("dirt.png", RED)
        .plain("dirt_normal.png", Rgba([100, 200, 255, 255]))
        .plain("dirt_emission.png", BLUE)
        .plain("gravel_n.png", BLUE)
        .load();
    let texel_in_row = |stack: &LayerStack, block, y| layer_of(stack, id_of(block), 0)[(0, y)];

    let surface = textures.surface_layers();
    assert_eq!(texel_in_row(&surface, "sand", 0), Rgba([100, 200, 255, 0]));
    // Green points up in a plain normal map, so it is mirrored.
    assert_eq!(texel_in_row(&surface, "dirt", 0), Rgba([100, 56, 0, 255]));

    let emission = textures.emission_layers();
    assert_eq!(texel_in_row(&emission, "sand", 0), RED);
    assert_eq!(texel_in_row(&emission, "sand", 3), Rgba([0, 0, 0, 255]));
    assert_eq!(texel_in_row(&emission, "dirt", 0), BLUE);

    // The extras are normal, gloss, height and emission maps.
    assert_eq!(textures.extras().len(), 4);
    let warnings = textures.warnings();
    assert!(warnings[0].ends_with("sand_s.png hold what is not drawn: porosity and scattering"));
    assert!(warnings[1].ends_with("which are not used: gravel"));
}

#[test]
fn an_ambiguous_image_is_read_by_its_seams_and_a_flag_settles_it() {
    let strip_with_red_sides =
        RgbaImage::from_fn(96, 96, |x, _| if x / 32 == 1 { RED } else { BLUE });
    // The names of the first two files say nothing about their layouts.
    let folder = Folder::new()
        .with_image("a.png", &grid(6))
        .with_image("b.png", &strip_with_red_sides)
        .with_image("tile.png", &patterned(16, 16));
    let assert_guessed = |name: &str, sand_color: Rgba<u8>| {
        let textures = load_pack(&folder.path(name)).unwrap();
        assert_eq!(corner_texels(&textures, "sand", Face::East), [sand_color; 2]);
        assert!(all_warnings(&textures).contains("96×96 is ambiguous"));
    };
    assert_guessed("a.png", sand_cell());
    assert_guessed("b.png", RED);

    let blocks = Blocks::built_in();
    let path = folder.path("b.png");
    let forced =
        BlockTextures::load(blocks.art(), Some(&path), Some(SheetLayout::Grid), None, LIMITS)
            .unwrap();
    assert_eq!(corner_texels(&forced, "sand", Face::East), [BLUE; 2]);
    assert!(!all_warnings(&forced).contains("ambiguous"));

    let refusal = load_pack(&folder.path("tile.png")).err().unwrap();
    assert!(format!("{refusal:#}").contains("may be one tile"));
}

#[test]
fn unused_images_are_not_decoded_and_damaged_ones_are_named() {
    let load_zipped = |pack: Pack| {
        load_pack(&Folder::new().with_file("pack.zip", pack.to_zip()).path("pack.zip"))
    };
    let with_unused_rubbish = || Pack::new().in_folder(JAVA_BLOCKS).file("beacon.png", "rubbish");
    load_zipped(with_unused_rubbish().plain("dirt.png", RED)).unwrap();

    let cut_short = with_unused_rubbish().file("dirt.png", &png(&plain(RED))[..50]);
    let message = format!("{:#}", load_zipped(cut_short).err().unwrap());
    assert!(message.ends_with("block/dirt.png: it is cut short"), "{message}");

    let huge_mcmeta = vec![b' '; 5 << 20];
    let pack = with_unused_rubbish().plain("sand.png", RED).file("sand.png.mcmeta", huge_mcmeta);
    let warning = all_warnings(&load_zipped(pack).unwrap());
    assert!(warning.contains("unpacks to 5242880 bytes, and the limit is 4194304"), "{warning}");
}

#[test]
fn a_stray_image_at_the_top_does_not_hide_a_packs_tiles() {
    let grid_and_snow = Pack::new().image("terrain.png", &grid(4)).plain("snow.png", BLUE);
    assert!(grid_and_snow.load().warnings()[0].ends_with("not read, in: terrain.png"));

    // With rain beside it, the snow is weather, and the block's tile comes from the grid.
    let with_weather = grid_and_snow.plain("rain.png", BLUE).load();
    let snow_cell = cell_color(2, 4);
    assert_eq!(corner_texels(&with_weather, "snow", Face::Top)[0], snow_cell);

    let java = Pack::new()
        .in_folder(JAVA_BLOCKS)
        .plain("dirt.png", RED)
        .plain("sand.png", RED)
        .at_top()
        .plain("grass.png", BLUE)
        .load();
    assert_eq!(corner_texels(&java, "dirt", Face::Top), [RED; 2]);
    assert!(java.warnings()[0].ends_with("not read, in: its top folder"));
}

#[test]
fn of_two_variants_the_one_that_is_not_read_is_named() {
    for name in ["dirt.png", "default_dirt.png"] {
        let pack =
            Pack::new().in_folder("dark").plain(name, RED).in_folder("light").plain(name, RED);
        let warnings = all_warnings(&pack.load());
        assert!(warnings.contains("not read, in: light"), "{warnings}");
    }
}

#[test]
fn a_plain_folder_is_not_taken_for_minecraft_1_5() {
    let with_tiles = |pack: Pack| {
        pack.plain("wood.png", RED).plain("stonebrick.png", BLUE).plain("dirt.png", RED)
    };
    let plain_folder = with_tiles(Pack::new()).load();
    assert_eq!(corner_texels(&plain_folder, "wood", Face::East), [RED; 2]);
    let for_1_5 = with_tiles(Pack::new().file("pack.txt", "").in_folder("textures/blocks")).load();
    assert_eq!(corner_texels(&for_1_5, "planks", Face::East), [RED; 2]);
}

#[test]
fn a_game_that_never_or_always_tints_a_tile_is_followed() {
    let luanti = Pack::new().plain("default_grass.png", WHITE).load();
    assert_eq!(corner_texels(&luanti, "grass", Face::Top), [WHITE; 2]);
    let pure_green = Rgba([0, 255, 0, 255]);
    let minecraft =
        Pack::new().in_folder(JAVA_BLOCKS).plain("spruce_leaves.png", pure_green).load();
    // Minecraft tints spruce leaves even if they are not grey, and that tint's green is 153.
    assert_eq!(corner_texels(&minecraft, "pine_leaves", Face::Top)[0], Rgba([0, 153, 0, 255]));
}

#[test]
fn a_terrain_png_may_be_twice_as_high_as_wide() {
    for width in [64, 96] {
        let mut tall = RgbaImage::new(width, 2 * width);
        imageops::replace(&mut tall, &grid(width / 16), 0, 0);
        let folder = Folder::new().with_image("terrain.png", &tall);
        let textures = load_pack(&folder.path("terrain.png")).unwrap();
        assert_eq!(corner_texels(&textures, "sand", Face::East), [sand_cell(); 2]);
    }
}
