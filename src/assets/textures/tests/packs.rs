//! Strips, atlases, plain folders, and the images beside a blocks file.

use image::{GenericImageView, RgbImage, Rgba, RgbaImage, imageops};

use super::support::*;
use crate::assets::textures::skin::BlockLayout;
use crate::skip::{shared, shared_files};
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Face;

#[test]
fn a_strip_is_uploaded_as_pyrite_uploads_it() {
    let folder = Folder::new()
        .with_image("small.png", &patterned(48, 256))
        .with_image("short.png", &patterned(144, 384));
    let mut paths = vec![folder.path("small.png"), folder.path("short.png")];
    paths.extend(shared("pyrite-valley/test-strip.png"));
    for path in paths {
        // The Pyrite engine mirrors a strip as it loads it. A strip is three tiles wide.
        let uploaded = imageops::flip_horizontal(&image::open(&path).unwrap().into_rgba8());
        let size = uploaded.width() / 3;
        let textures = load_pack(&path).unwrap();
        let stack = textures.strip_layers();
        for id in 1..uploaded.height() / size {
            let row = uploaded.view(0, id * size, 3 * size, size).to_image();
            assert!(layer_of(&stack, AppearanceId(id as u16), 0) == row, "{path:?}, row {id}");
        }
        let grass = id_of("grass");
        for (column, face) in (0..).zip([Face::Top, Face::North, Face::Bottom]) {
            let shown = face_layer(&textures, grass, face);
            let tile = uploaded.view(column * size, u32::from(grass.0) * size, size, size);
            let expected = resized(&tile.to_image(), shown.width());
            assert!(visible_texels(&shown) == visible_texels(&expected));
        }
        assert_eq!(textures.layout(id_of("stone")).span, 1);
        // Sandstone's id is past the end of each strip.
        let sandstone = face_layer(&textures, id_of("sandstone"), Face::Top);
        assert!(sandstone == built_in_tile("sandstone_top", sandstone.width()));
    }
}

#[test]
fn an_atlas_has_a_tile_for_each_id() {
    let dirt = id_of("dirt");
    let atlas =
        RgbaImage::from_fn(32, 8, |x, _| if x / 8 == u32::from(dirt.0) { RED } else { BLUE });
    let textures = load_pack(&Folder::new().with_image("row.png", &atlas).path("row.png")).unwrap();
    assert!(is_all(&face_layer(&textures, dirt, Face::Top), RED));
    assert!(face_layer(&textures, id_of("stone"), Face::Top) == built_in_tile("stone", 64));
}

#[test]
fn a_folder_mixes_sizes_cases_and_formats_with_one_warning() {
    let small = patterned(16, 16);
    let large = patterned(128, 128);
    let folder =
        Folder::new().with_image("GRASS_Top.PNG", &small).with_image("Stone Bricks.png", &large);
    RgbImage::from_pixel(8, 8, [90; 3].into()).save(folder.path("dirt.jpeg")).unwrap();
    let textures = load_pack(folder.root()).unwrap();
    let shown = |block, face| face_layer(&textures, id_of(block), face);

    assert!(visible_texels(&shown("grass", Face::Top)) == visible_texels(&resized(&small, 128)));
    assert!(visible_texels(&shown("stone_bricks", Face::West)) == visible_texels(&large));
    assert!(shown("grass", Face::East) == built_in_tile("grass_side", 128));
    // The bottom of grass is dirt, whose grey of 90 may be slightly changed by JPEG compression.
    assert!(shown("grass", Face::Bottom)[(5, 5)][0].abs_diff(90) <= 2);
    let warning = all_warnings(&textures);
    assert!(warning.contains("grass_side, gravel") && !warning.contains("grass_top"), "{warning}");
}

#[test]
fn a_folders_stone_spans_two_blocks_only_if_drawn_that_large() {
    let span_of_stone = |size: u32| {
        let pack = Pack::new()
            .image("dirt.png", &patterned(16, 16))
            .image("stone.png", &patterned(size, size));
        pack.load().layout(id_of("stone")).span
    };
    assert_eq!(span_of_stone(16), 1);
    assert_eq!(span_of_stone(32), 2);
}

#[test]
fn every_kind_of_png_is_a_tile() {
    let Some(paths) = shared_files("inputs/png", ".png") else { return };
    for path in paths {
        let textures = Pack::new().file("sand.png", std::fs::read(&path).unwrap()).load();
        let shown = face_layer(&textures, id_of("sand"), Face::Top);
        let expected = resized(&image::open(&path).unwrap().into_rgba8(), shown.width());
        assert!(visible_texels(&shown) == visible_texels(&expected), "{path:?}");
    }
}

#[test]
fn a_blocks_file_names_images_beside_it() {
    let two_frames = RgbaImage::from_fn(4, 8, |_, y| if y < 4 { RED } else { BLUE });
    let folder = Folder::new().with_image("flash.png", &two_frames);
    let text = "[blocks.beacon]\nid = 90\nframes = 2\n\
                textures = { top = 'Flash.png', all = 'dirt' }\n\
                [blocks.typo]\nid = 91\ntextures = 'gravle'";
    let textures = load_blocks(&folder.blocks(text));

    let beacon = AppearanceId(90);
    // The faces with dirt share layers 0 and 1. The top, which is the third face, has 2 and 3.
    let layout = BlockLayout { face_layers: [0, 0, 2, 0, 0, 0], frames: 2, span: 1 };
    assert_eq!(textures.layout(beacon), layout);
    let stack = textures.square_layers();
    assert_eq!(layer_of(&stack, beacon, 2)[(0, 0)], RED);
    assert_eq!(layer_of(&stack, beacon, 3)[(0, 0)], BLUE);

    assert!(face_layer(&textures, AppearanceId(91), Face::Top) == built_in_tile("unknown", 64));
    assert!(all_warnings(&textures).ends_with("gravle (did you mean `gravel`?)"));
}

#[test]
fn a_blocks_files_own_tiles_are_neither_maps_nor_wholly_tinted() {
    let stone = Rgba([120, 120, 120, 255]);
    let mut mossy = RgbaImage::from_pixel(8, 8, stone);
    mossy[(7, 7)] = Rgba([121, 192, 90, 255]);
    let folder =
        Folder::new().with_image("chest.png", &mossy).with_image("chest_e.png", &patterned(8, 8));
    let text =
        "[blocks.box]\nid = 90\ntint = true\ntextures = { all = 'chest', east = 'Chest_E.png' }";
    let textures = load_blocks(&folder.blocks(text));
    assert_eq!(textures.extras(), []);
    assert_eq!(face_layer(&textures, AppearanceId(90), Face::Top)[(0, 0)], stone);
}

#[test]
fn unusable_packs_are_refused_with_the_cause() {
    let strip = png(&patterned(48, 256));
    let folder = Folder::new()
        .with_image("odd.png", &patterned(10, 7))
        .with_image("long.png", &patterned(257, 1))
        .with_image("huge.png", &RgbaImage::new(1026, 513))
        .with_file("cut.png", &strip[..strip.len() / 2])
        .with_file("text.png", "hello");
    let assert_refused = |name: &str, cause: &str| {
        let message = format!("{:#}", load_pack(&folder.path(name)).err().unwrap());
        assert!(message.contains(name) && message.contains(cause), "{message}");
    };
    assert_refused("odd.png", "10×7, which is neither");
    assert_refused("long.png", "257 ids");
    assert_refused("huge.png", "513 wide, and the limit is 512");
    assert_refused("cut.png", "cannot use");
    assert_refused("text.png", "not a PNG or JPEG");
    let whole_folder = "";
    assert_refused(whole_folder, "no image named after a block");
}
