//! Timed animations, and the limits on their frames.

use image::{Rgba, RgbaImage};

use super::support::*;
use crate::assets::textures::BlockTextures;
use crate::assets::textures::pack::TexturePack;
use crate::content::Blocks;
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Face;

/// Returns a red frame above a blue one.
fn red_then_blue(size: u32) -> RgbaImage {
    RgbaImage::from_fn(size, 2 * size, |_, y| if y < size { RED } else { BLUE })
}

/// Checks that sand shows blue for two ticks, and then red for one.
fn assert_sand_is_blue_blue_red(textures: &BlockTextures) {
    let stack = textures.square_layers();
    let color_of_frame = |frame| layer_of(&stack, id_of("sand"), frame)[(0, 0)];
    assert_eq!([0, 1, 2].map(color_of_frame), [BLUE, BLUE, RED]);
    // Minecraft has 20 ticks in a second, and each of these frames lasts one tick.
    assert_eq!(textures.frame_rate(id_of("sand")), Some(20.0));
}

#[test]
fn a_long_animation_keeps_its_length_within_the_layers() {
    // The red of each frame is half of that frame's index.
    let animation = |frames: u32| {
        RgbaImage::from_fn(32, 32 * frames, |_, y| Rgba([(y / 64) as u8, 0, 99, 255]))
    };
    let textures = Pack::new()
        .in_folder(JAVA_BLOCKS)
        .image("lava_still.png", &animation(300))
        .file("lava_still.png.mcmeta", r#"{"animation": {"frametime": 3,}} // slow"#)
        .image("water_still.png", &animation(100))
        .load();
    let assert_length = |block: &str, seconds: f32| {
        let frames = textures.layout(id_of(block)).frames;
        assert_eq!(frames, 64);
        let frame_rate = textures.frame_rate(id_of(block)).unwrap();
        assert!((f32::from(frames) / frame_rate - seconds).abs() < 1e-3);
    };
    // There are 20 ticks in a second. Lava's frames last 3 ticks each, and water's the usual 2.
    assert_length("lava", 45.0);
    assert_length("water", 10.0);
    // Halfway through, lava shows frame 150 of its 300.
    assert_eq!(layer_of(&textures.square_layers(), id_of("lava"), 32)[(0, 0)][0], 75);
    assert!(all_warnings(&textures).contains("up to 64 frames"));
}

#[test]
fn listed_frames_of_any_shape_play_for_their_own_times() {
    let side_by_side = RgbaImage::from_fn(8, 2, |x, _| if x < 4 { RED } else { BLUE });
    let with_mcmeta = |mcmeta: &str| {
        let pack = Pack::new().in_folder(JAVA_BLOCKS).image("sand.png", &side_by_side);
        pack.file("sand.png.mcmeta", mcmeta).load()
    };
    let textures =
        with_mcmeta(r#"{"animation": {"width": 4, "frames": [{"index": 1, "time": 2}, 0, 7]}}"#);
    assert_sand_is_blue_blue_red(&textures);
    assert!(textures.warnings()[0].contains("has 2 frames, so 1"));
    let cut_short = with_mcmeta(r#"{"anim"#);
    assert!(cut_short.warnings()[0].contains("sand.png.mcmeta: it is not valid JSON"));
}

#[test]
fn a_list_beside_an_old_packs_tile_times_it() {
    let with_list = |list: &str| {
        let pack = Pack::new().in_folder("textures/blocks").image("sand.png", &red_then_blue(4));
        pack.file("sand.txt", list).load()
    };
    // The list shows frame 1 for two ticks, and then frame 0.
    assert_sand_is_blue_blue_red(&with_list("1*2,\r\n0\r\n"));
    assert!(with_list("0*slow").warnings()[0].contains("sand.txt: `ticks` must be a number"));
}

#[test]
fn a_glint_beside_a_long_rest_is_seen_and_a_large_tile_has_fewer_frames() {
    let folder = Pack::new()
        .in_folder(JAVA_BLOCKS)
        .image("sand.png", &red_then_blue(512))
        .file("sand.png.mcmeta", r#"{"animation": {"frames": [{"index": 0, "time": 599}, 1]}}"#)
        .to_folder();
    let blocks = Blocks::built_in();
    let mut pack = TexturePack::open(folder.root(), None, blocks.art()).unwrap();
    let sand = blocks.appearance(id_of("sand"));
    let tile = pack.tile(blocks.art(), sand, Face::Top).unwrap().unwrap();
    let colors: Vec<_> = tile.frames.iter().map(|frame| frame[(0, 0)]).collect();
    assert_eq!(colors, [vec![RED; 31], vec![BLUE]].concat());
    assert_eq!(tile.millis, Some(30_000));
}

#[test]
fn an_animation_counts_against_the_memory_for_each_block_that_has_it() {
    let mcmeta = r#"{"animation": {"frames": [{"index": 0, "time": 31}, 1]}}"#;
    let folder = Folder::new()
        .with_image("film.png", &patterned(512, 1024))
        .with_file("film.png.mcmeta", mcmeta);
    // The memory holds sixteen such animations at their full 32 frames, and there are seventeen.
    let text: String =
        (90..107).map(|id| format!("[blocks.b{id}]\nid = {id}\ntextures = 'film'\n")).collect();
    let textures = load_with_layers(&folder.blocks(&text), 2048).unwrap();
    assert_eq!(textures.layout(AppearanceId(90)).frames, 16);
    assert!(textures.warnings()[0].contains("up to 16 frames"));
}

#[test]
fn frames_are_dropped_for_entries_that_could_be_omitted_only_if_that_makes_room() {
    let folder = Folder::new()
        .with_image("film.png", &patterned(2, 16))
        .with_file("film.png.mcmeta", r#"{"animation": {}}"#);
    let blocks = folder.blocks("[blocks.reel]\nid = 100\ntextures = 'film'");
    let built_in_layers = built_in_textures().square_layers().layers;
    let frames_with_spare_layers = |spare: u32| {
        let textures = load_with_layers(&blocks, built_in_layers + spare).unwrap();
        textures.layout(AppearanceId(100)).frames
    };
    assert_eq!(frames_with_spare_layers(8), 8);
    assert_eq!(frames_with_spare_layers(4), 4);
    // With no spare layer, dropping frames cannot make room, so all eight are kept.
    assert_eq!(frames_with_spare_layers(0), 8);
}
