//! Packs made for Minecraft and Luanti, and tiles with maps.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;

pub(super) type Files = Vec<(String, Vec<u8>)>;

const BLOCK: &str = "assets/minecraft/textures/block";
const GREY: Rgba<u8> = Rgba([255; 4]);
const GRASS: Rgba<u8> = Rgba([121, 192, 90, 255]);
const CLEAR: Rgba<u8> = Rgba([0; 4]);

pub(super) fn png(image: &RgbaImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub(super) fn plain(color: Rgba<u8>) -> Vec<u8> {
    png(&RgbaImage::from_pixel(4, 4, color))
}

fn fringe(top: Rgba<u8>, rest: Rgba<u8>) -> Vec<u8> {
    png(&RgbaImage::from_fn(4, 4, |_, y| if y == 0 { top } else { rest }))
}

pub(super) fn zipped(files: &Files) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub(super) fn under<const N: usize>(folder: &str, files: [(&str, Vec<u8>); N]) -> Files {
    files.map(|(name, bytes)| (format!("{folder}/{name}"), bytes)).into()
}

pub(super) fn written(files: &Files) -> TempDir {
    let home = folder(&[]);
    for (name, bytes) in files {
        let path = home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    home
}

fn loaded(files: &Files) -> BlockTextures {
    load(written(files).path()).unwrap().0
}

fn named(name: &str) -> BlockId {
    Blocks::built_in().id(name).unwrap()
}

/// The first and the last texel of a face.
fn ends(textures: &BlockTextures, block: &str, side: Face) -> [Rgba<u8>; 2] {
    let tile = face(textures, named(block), side);
    [tile[(0, 0)], tile[(tile.width() - 1, tile.height() - 1)]]
}

#[test]
fn a_minecraft_pack_is_the_same_however_it_comes() {
    let mut files = under(
        BLOCK,
        [
            ("grass_block_top.png", plain(GREY)),
            ("grass.png", fringe(BLUE, CLEAR)),
            ("grass_block_side.png", plain(RED)),
            ("grass_block_side_overlay.png", fringe(GREY, CLEAR)),
            ("oak_log.png", plain(BLUE)),
            ("cactus_side.png", fringe(CLEAR, RED)),
            ("water_still.png", plain(GREY)),
        ],
    );
    files.push(("assets/minecraft/textures/colormap/grass.png".into(), plain(BLUE)));
    files.push(("assets/minecraft/textures/environment/snow.png".into(), plain(RED)));
    let home = written(&files);
    let expected = load(home.path()).unwrap().0;
    assert_eq!(ends(&expected, "grass", Face::Top), [BLUE; 2]);
    assert_eq!(ends(&expected, "grass", Face::East), [BLUE, RED]);
    assert_eq!(ends(&expected, "wood", Face::East), [BLUE; 2]);
    assert_eq!(ends(&expected, "cactus", Face::East), [RED; 2]);
    assert_eq!(ends(&expected, "water", Face::Top)[0].0, [63, 118, 228, 255]);
    assert!(face(&expected, named("snow"), Face::Top) == ours("snow", 64));

    let shout = |name: &str| format!("My Pack/{name}").to_uppercase().replace('/', "\\");
    let mut odd = Files::from_iter(files.iter().map(|(name, it)| (shout(name), it.clone())));
    odd.push((format!("__MACOSX/{BLOCK}/._oak_log.png"), b"litter".into()));
    let zips = written(&vec![("a.zip".into(), zipped(&files)), ("b".into(), zipped(&odd))]);
    for path in [home.path().join(BLOCK), zips.path().join("a.zip"), zips.path().join("b")] {
        assert!(load(&path).unwrap().0.square_layers() == expected.square_layers(), "{path:?}");
    }
}

#[test]
fn older_names_are_read_by_their_own_meanings() {
    let of_1_12 = [("log_oak.png", plain(RED)), ("stonebrick.png", plain(BLUE))];
    let textures = loaded(&under("assets/minecraft/textures/blocks", of_1_12));
    assert_eq!(ends(&textures, "wood", Face::East), [RED; 2]);
    assert_eq!(ends(&textures, "stone_bricks", Face::Top), [BLUE; 2]);
    let of_1_5 =
        [("tree_side.png", plain(RED)), ("wood.png", plain(GREY)), ("stonebrick.png", plain(BLUE))];
    let textures = loaded(&under("textures/blocks", of_1_5));
    assert_eq!(ends(&textures, "planks", Face::Top), [GREY; 2]);
    assert_eq!(ends(&textures, "cobblestone", Face::Top), [BLUE; 2]);
}

#[test]
fn luantis_overlays_lie_on_dirt_and_stone_from_any_folder() {
    let mut files =
        under("a", [("default_dirt.png", plain(RED)), ("default_stone.png", plain(GREY))]);
    let overlay = || fringe(BLUE, CLEAR);
    files.extend(under(
        "b/c",
        [("default_grass_side.png", overlay()), ("default_mineral_gold.png", overlay())],
    ));
    let textures = loaded(&files);
    assert_eq!(ends(&textures, "grass", Face::East), [BLUE, RED]);
    assert_eq!(ends(&textures, "gold_ore", Face::East), [BLUE, GREY]);
    assert_eq!(layout(&textures, BlockId::STONE).span, 1);
}

#[test]
fn only_grey_tiles_of_tinted_blocks_turn_green() {
    let tiles =
        [("grass_top.png", plain(GREY)), ("dirt.png", plain(GREY)), ("leaves.png", plain(RED))];
    let textures = loaded(&under(".", tiles));
    assert_eq!(ends(&textures, "grass", Face::Top), [GRASS; 2]);
    assert_eq!(ends(&textures, "grass", Face::Bottom), [GREY; 2]);
    assert_eq!(ends(&textures, "leaves", Face::Top), [RED; 2]);
}

#[test]
fn a_long_animation_keeps_its_length_within_the_layers() {
    let film = |frames: u32| {
        png(&RgbaImage::from_fn(32, 32 * frames, |_, y| Rgba([(y / 64) as u8, 0, 99, 255])))
    };
    let textures = loaded(&under(
        BLOCK,
        [
            ("lava_still.png", film(300)),
            ("lava_still.png.mcmeta", r#"{"animation": {"frametime": 3,}} // slow"#.into()),
            ("water_still.png", film(100)),
        ],
    ));
    for (block, seconds) in [("lava", 45.0), ("water", 10.0)] {
        let id = KindId::from(named(block)).into();
        let frames = textures.layout(id).frames;
        assert_eq!(frames, 64);
        assert!((f32::from(frames) / textures.frame_rate(id).unwrap() - seconds).abs() < 1e-3);
    }
    let stack = textures.square_layers();
    assert_eq!(layer(&stack, stack.map[21] + 32, 0)[(0, 0)][0], 75);
    assert!(textures.warnings().join("").contains("up to 64 frames"));
}

#[test]
fn listed_frames_of_any_shape_play_for_their_own_times() {
    let film = png(&RgbaImage::from_fn(8, 2, |x, _| if x < 4 { RED } else { BLUE }));
    let with = |mcmeta: &str| {
        loaded(&under(BLOCK, [("sand.png", film.clone()), ("sand.png.mcmeta", mcmeta.into())]))
    };
    let textures =
        with(r#"{"animation": {"width": 4, "frames": [{"index": 1, "time": 2}, 0, 7]}}"#);
    let stack = textures.square_layers();
    assert_eq!([0, 1, 2].map(|it| layer(&stack, stack.map[1] + it, 0)[(0, 0)]), [BLUE, BLUE, RED]);
    assert_eq!(textures.frame_rate(AppearanceId(1)), Some(20.0));
    assert!(textures.warnings()[0].contains("has 2 frames, so 1"));
    assert!(with(r#"{"anim"#).warnings()[0].contains("sand.png.mcmeta: it is not valid JSON"));
}

#[test]
fn a_list_beside_an_old_packs_tile_times_it() {
    let film = png(&RgbaImage::from_fn(4, 8, |_, y| if y < 4 { RED } else { BLUE }));
    let with = |list: &str| {
        let files = [("sand.png", film.clone()), ("sand.txt", list.into())];
        loaded(&under("textures/blocks", files))
    };
    let textures = with("1*2,\r\n0\r\n");
    let stack = textures.square_layers();
    assert_eq!([0, 1, 2].map(|it| layer(&stack, stack.map[1] + it, 0)[(0, 0)]), [BLUE, BLUE, RED]);
    assert_eq!(textures.frame_rate(AppearanceId(1)), Some(20.0));
    assert!(with("0*slow").warnings()[0].contains("sand.txt: `ticks` must be a number"));
}

#[test]
fn labpbr_and_plain_maps_reach_the_layers() {
    let textures = loaded(&under(
        ".",
        [
            ("sand.png", plain(RED)),
            ("sand_n.png", fringe(Rgba([100, 200, 255, 0]), Rgba([128, 128, 255, 255]))),
            ("sand_s.png", fringe(Rgba([255, 0, 0, 254]), Rgba([0, 0, 255, 255]))),
            ("dirt.png", plain(RED)),
            ("dirt_normal.png", plain(Rgba([100, 200, 255, 255]))),
            ("dirt_emission.png", plain(BLUE)),
            ("gravel_n.png", plain(BLUE)),
        ],
    ));
    let (surface, emission) = (textures.surface_layers(), textures.emission_layers());
    let texel = |stack: &LayerStack, id: usize, y| layer(stack, stack.map[id], 0)[(0, y)];
    assert_eq!(texel(&surface, 1, 0).0, [100, 200, 255, 0]);
    assert_eq!(texel(&surface, 3, 0).0, [100, 56, 0, 255]);
    let glows = [(1, 0), (1, 3), (3, 0)].map(|(id, y)| texel(&emission, id, y));
    assert_eq!(glows, [RED, Rgba([0, 0, 0, 255]), BLUE]);
    assert_eq!(textures.extras().len(), 4);
    assert!(
        textures.warnings()[0]
            .ends_with("sand_s.png hold what is not drawn: porosity and scattering")
    );
    assert!(textures.warnings()[1].ends_with("which are not used: gravel"));
}

/// Each cell's colour is its column and row.
pub(super) fn grid(cell: u32) -> RgbaImage {
    let level = |at: u32| (at / cell * 16) as u8;
    RgbaImage::from_fn(16 * cell, 16 * cell, |x, y| Rgba([level(x), level(y), 40, 255]))
}

#[test]
fn an_ambiguous_image_is_read_by_its_seams_and_a_flag_settles_it() {
    let strip = RgbaImage::from_fn(96, 96, |x, _| if x / 32 == 1 { RED } else { BLUE });
    let home = folder(&[("a.png", grid(6)), ("b.png", strip), ("tile.png", numbered(16, 16))]);
    for (name, sand) in [("a.png", Rgba([32, 16, 40, 255])), ("b.png", RED)] {
        let (textures, warning) = load(&home.path().join(name)).unwrap();
        assert_eq!(ends(&textures, "sand", Face::East), [sand; 2]);
        assert!(warning.unwrap().contains("96×96 is ambiguous"));
    }
    let (path, layout) = (home.path().join("b.png"), Some(SheetLayout::Grid));
    let forced = BlockTextures::load(Blocks::built_in().art(), Some(&path), layout, None, LIMITS);
    let forced = forced.unwrap();
    assert_eq!(ends(&forced, "sand", Face::East), [BLUE; 2]);
    assert!(!forced.warnings().join("").contains("ambiguous"));
    let refusal = load(&home.path().join("tile.png")).err().unwrap();
    assert!(format!("{refusal:#}").contains("may be one tile"));
}

#[test]
fn unused_images_are_not_decoded_and_damaged_ones_are_named() {
    let mut files = under(BLOCK, [("dirt.png", plain(RED)), ("beacon.png", b"rubbish".into())]);
    let message = |files: &Files| {
        let home = written(&vec![("pack.zip".into(), zipped(files))]);
        load(&home.path().join("pack.zip")).err().map(|error| format!("{error:#}"))
    };
    assert_eq!(message(&files), None);
    files[0].1.truncate(50);
    assert!(message(&files).unwrap().ends_with("block/dirt.png: it is cut short"));
    files.push((format!("{BLOCK}/sand.png"), plain(RED)));
    files[0] = (format!("{BLOCK}/sand.png.mcmeta"), vec![b' '; 5 << 20]);
    let home = written(&vec![("pack.zip".into(), zipped(&files))]);
    let warning = load(&home.path().join("pack.zip")).unwrap().1.unwrap();
    assert!(warning.contains("unpacks to 5242880 bytes, and the limit is 4194304"), "{warning}");
}

#[test]
fn a_stray_image_at_the_top_does_not_hide_a_packs_tiles() {
    let stray = |name: &str| (name.to_owned(), plain(BLUE));
    let mut files = vec![("terrain.png".into(), png(&grid(4))), stray("snow.png")];
    assert!(loaded(&files).warnings()[0].ends_with("not read, in: terrain.png"));
    files.push(stray("rain.png"));
    let classic = loaded(&files);
    assert_eq!(ends(&classic, "snow", Face::Top)[0].0, [32, 64, 40, 255]);
    let mut java = under(BLOCK, [("dirt.png", plain(RED)), ("sand.png", plain(RED))]);
    java.push(stray("grass.png"));
    let java = loaded(&java);
    assert_eq!(ends(&java, "dirt", Face::Top), [RED; 2]);
    assert!(java.warnings()[0].ends_with("not read, in: its top folder"));
}

#[test]
fn of_two_variants_the_one_that_is_not_read_is_named() {
    for name in ["dirt.png", "default_dirt.png"] {
        let variant = |folder| under(folder, [(name, plain(RED))]);
        let warnings = loaded(&[variant("dark"), variant("light")].concat()).warnings().concat();
        assert!(warnings.contains("not read, in: light"), "{warnings}");
    }
}

#[test]
fn a_plain_folder_is_not_taken_for_minecraft_1_5() {
    let tiles =
        [("wood.png", plain(RED)), ("stonebrick.png", plain(BLUE)), ("dirt.png", plain(RED))];
    assert_eq!(ends(&loaded(&under(".", tiles.clone())), "wood", Face::East), [RED; 2]);
    let old = [under("textures/blocks", tiles), vec![("pack.txt".into(), Vec::new())]].concat();
    assert_eq!(ends(&loaded(&old), "planks", Face::East), [RED; 2]);
}

#[test]
fn a_game_that_never_or_always_tints_a_tile_is_followed() {
    let winter = loaded(&under(".", [("default_grass.png", plain(GREY))]));
    assert_eq!(ends(&winter, "grass", Face::Top), [GREY; 2]);
    let spruce = loaded(&under(BLOCK, [("spruce_leaves.png", plain(Rgba([0, 255, 0, 255])))]));
    assert_eq!(ends(&spruce, "pine_leaves", Face::Top)[0].0, [0, 153, 0, 255]);
}

#[test]
fn a_blocks_files_own_tiles_are_neither_maps_nor_wholly_tinted() {
    let stone = Rgba([120, 120, 120, 255]);
    let mossy = RgbaImage::from_fn(8, 8, |x, y| if x + y == 14 { GRASS } else { stone });
    let home = folder(&[("chest.png", mossy), ("chest_e.png", numbered(8, 8))]);
    let text =
        "[blocks.box]\nid = 90\ntint = true\ntextures = { all = 'chest', east = 'Chest_E.png' }";
    let (textures, _) = with_blocks_file(&home, text).unwrap();
    assert_eq!(textures.extras(), []);
    assert_eq!(face(&textures, BlockId(90), Face::Top)[(0, 0)], stone);
}

#[test]
fn a_glint_beside_a_long_rest_is_seen_and_a_large_tile_has_fewer_frames() {
    let film = png(&RgbaImage::from_fn(512, 1024, |_, y| if y < 512 { RED } else { BLUE }));
    let mcmeta = r#"{"animation": {"frames": [{"index": 0, "time": 599}, 1]}}"#;
    let home = written(&under(BLOCK, [("sand.png", film), ("sand.png.mcmeta", mcmeta.into())]));
    let blocks = Blocks::built_in();
    let mut pack = super::super::pack::TexturePack::open(home.path(), None, blocks.art()).unwrap();
    let sand =
        pack.tile(blocks.art(), blocks.appearance(AppearanceId(1)), Face::Top).unwrap().unwrap();
    let shown = Vec::from_iter(sand.frames.iter().map(|frame| frame[(0, 0)]));
    assert_eq!((shown, sand.millis), ([vec![RED; 31], vec![BLUE]].concat(), Some(30_000)));
}

#[test]
fn an_animation_is_paid_for_by_each_block_that_has_it() {
    let home = folder(&[("film.png", numbered(512, 1024))]);
    let mcmeta = r#"{"animation": {"frames": [{"index": 0, "time": 31}, 1]}}"#;
    std::fs::write(home.path().join("film.png.mcmeta"), mcmeta).unwrap();
    let text = String::from_iter(
        (0..17).map(|it| format!("[blocks.b{it}]\nid = {}\ntextures = 'film'\n", 90 + it)),
    );
    let blocks = Blocks::parse(&text, home.path().join("blocks.toml")).unwrap();
    let limits = TextureLimits { layers: 2048, ..LIMITS };
    let textures = BlockTextures::load(blocks.art(), None, None, None, limits).unwrap();
    assert_eq!(textures.layout(AppearanceId(90)).frames, 16);
    assert!(textures.warnings()[0].contains("up to 16 frames"));
}

#[test]
fn an_animation_is_thinned_for_our_later_entries_only_if_that_makes_room() {
    let home = folder(&[("film.png", numbered(2, 16))]);
    std::fs::write(home.path().join("film.png.mcmeta"), r#"{"animation": {}}"#).unwrap();
    let text = "[blocks.reel]\nid = 100\ntextures = 'film'";
    let blocks = Blocks::parse(text, home.path().join("blocks.toml")).unwrap();
    let ours = built_in().square_layers().layers;
    let frames = [8, 4, 0].map(|spare| {
        let limits = TextureLimits { layers: ours + spare, ..LIMITS };
        let textures = BlockTextures::load(blocks.art(), None, None, None, limits).unwrap();
        textures.layout(AppearanceId(100)).frames
    });
    assert_eq!(frames, [8, 4, 8]);
}

#[test]
fn a_terrain_png_may_be_twice_as_high_as_wide() {
    for width in [64, 96] {
        let mut tall = RgbaImage::new(width, 2 * width);
        imageops::replace(&mut tall, &grid(width / 16), 0, 0);
        let textures =
            load(&folder(&[("terrain.png", tall)]).path().join("terrain.png")).unwrap().0;
        assert_eq!(ends(&textures, "sand", Face::East), [Rgba([32, 16, 40, 255]); 2]);
    }
}
