mod later_tiles;
mod other_games;
mod properties;

use std::path::Path;

use anyhow::Result;
use image::{GenericImageView, Rgba, RgbaImage, imageops};
use tempfile::TempDir;

use super::mips::{self, Texels};
use super::skin::BlockLayout;
use super::tile::Tile;
use super::*;
use crate::content::Blocks;
use crate::skip::{shared, shared_files};
use crate::voxels::block::{AppearanceId, BlockId, KindId, RenderType};
use crate::voxels::math::Face;

/// All that GL 3.3 promises.
const LIMITS: TextureLimits = TextureLimits { layers: 256, driver: "a small GPU" };
const RED: Rgba<u8> = Rgba([200, 10, 10, 255]);
const BLUE: Rgba<u8> = Rgba([10, 10, 200, 255]);

fn layer(stack: &LayerStack, index: i32, level: usize) -> RgbaImage {
    let (width, height) = (stack.width >> level, stack.height >> level);
    let bytes = stack.mips[level].chunks(4 * (width * height) as usize).nth(index as usize);
    RgbaImage::from_raw(width, height, bytes.unwrap().to_vec()).unwrap()
}

fn face(textures: &BlockTextures, id: BlockId, face: Face) -> RgbaImage {
    let stack = textures.square_layers();
    let offset = layout(textures, id).face_layers[face as usize];
    layer(&stack, stack.map[usize::from(id.0)] + i32::from(offset), 0)
}

fn layout(textures: &BlockTextures, id: BlockId) -> BlockLayout {
    textures.layout(KindId::from(id).into())
}

fn ours(name: &str, size: u32) -> RgbaImage {
    enlarged(&Tile::built_in(name, 1, 1).unwrap().frames[0], size)
}

fn enlarged(image: &RgbaImage, size: u32) -> RgbaImage {
    imageops::resize(image, size, size, imageops::Nearest)
}

/// No two texels are alike, and some are clear.
fn numbered(width: u32, height: u32) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        Rgba([x as u8, y as u8, (y >> 8) as u8, if (x + y) % 7 == 0 { 0 } else { 255 }])
    })
}

/// What shows: the colour of a clear texel does not.
fn visible(image: &RgbaImage) -> Vec<Option<Rgba<u8>>> {
    image.pixels().map(|&texel| (texel[3] > 0).then_some(texel)).collect()
}

fn folder(images: &[(&str, RgbaImage)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, image) in images {
        image.save(folder.path().join(name)).unwrap();
    }
    folder
}

fn load(path: &Path) -> Result<(BlockTextures, Option<String>)> {
    BlockTextures::load(Blocks::built_in().art(), Some(path), None, None, LIMITS).map(with_warning)
}

fn with_warning(textures: BlockTextures) -> (BlockTextures, Option<String>) {
    let warning = Some(textures.warnings().join("; ")).filter(|it| !it.is_empty());
    (textures, warning)
}

fn with_blocks_file(folder: &TempDir, text: &str) -> Result<(BlockTextures, Option<String>)> {
    let path = folder.path().join("blocks.toml");
    std::fs::write(&path, text)?;
    BlockTextures::load(Blocks::load(&path)?.art(), None, None, None, LIMITS).map(with_warning)
}

fn built_in() -> BlockTextures {
    BlockTextures::load(Blocks::built_in().art(), None, None, None, LIMITS).unwrap()
}

#[test]
fn every_built_in_block_has_its_own_picture() {
    let (blocks, textures) = (Blocks::built_in(), built_in());
    let (stack, unknown) = (textures.square_layers(), ours("unknown", 64));
    for block in blocks.appearances().filter(|block| block.id != AppearanceId(0)) {
        let layout = textures.layout(block.id);
        assert_eq!((layout.span, layout.frames), (block.span, block.frames));
        for offset in layout.face_layers {
            let tile = layer(&stack, stack.map[usize::from(block.id.0)] + i32::from(offset), 0);
            assert!(tile != unknown && visible(&tile).iter().flatten().count() > 200, "{block:?}");
        }
    }
    assert!(layer(&stack, stack.map[255], 0) == unknown);
    assert!(layer(&stack, stack.map[2], 0) == ours("grass_side", 64));
    assert!(face(&textures, BlockId::GRASS, Face::Top) == ours("grass_top", 64));
    assert_eq!(layout(&textures, blocks.id("crate").unwrap()).face_layers, [0, 1, 2, 3, 4, 5]);
}

#[test]
fn every_level_has_the_size_that_gl_expects() {
    let odd = folder(&[("strip.png", numbered(21, 112))]);
    for textures in [built_in(), load(&odd.path().join("strip.png")).unwrap().0] {
        let (square, surface) = (textures.square_layers(), textures.surface_layers());
        assert_eq!((square.layers, square.map), (surface.layers, surface.map));
        for stack in [square, surface, textures.strip_layers(), textures.atlas_row()] {
            assert_eq!(stack.height >> (stack.mips.len() - 1), 1);
            for (level, bytes) in stack.mips.iter().enumerate() {
                let texels = (stack.width >> level) * (stack.height >> level) * stack.layers;
                assert_eq!(bytes.len(), 4 * texels as usize);
            }
        }
    }
}

#[test]
fn the_atlas_holds_the_square_layers_at_every_level() {
    let textures = built_in();
    let (square, atlas) = (textures.square_layers(), textures.atlas_row());
    for level in 0..atlas.mips.len() {
        let (row, size) = (layer(&atlas, 0, level), atlas.height >> level);
        for index in 0..square.layers {
            let tile = row.view(index * size, 0, size, size).to_image();
            assert!(tile == layer(&square, index as i32, level));
        }
    }
}

#[test]
fn mipmaps_average_light_and_ignore_clear_texels() {
    let stripes = |a, b| RgbaImage::from_fn(2, 2, |x, _| if x == 0 { a } else { b });
    let grey = mips::chain(&stripes(Rgba([0, 0, 0, 255]), Rgba([255; 4])), 2, Texels::Color);
    assert_eq!(grey[1][(0, 0)], Rgba([188, 188, 188, 255]));
    let red = mips::chain(&stripes(RED, Rgba([0; 4])), 2, Texels::Color);
    assert_eq!((red[0][(1, 0)].0, red[1][(0, 0)].0), ([200, 10, 10, 0], [200, 10, 10, 128]));
}

#[test]
fn leaves_keep_their_gaps_at_a_distance() {
    let (blocks, stack) = (Blocks::built_in(), built_in().square_layers());
    for block in blocks.appearances().filter(|block| block.name.ends_with("leaves")) {
        assert_eq!(block.render, RenderType::Cutout);
        for level in 0..5 {
            let tile = layer(&stack, stack.map[usize::from(block.id.0)], level);
            let clear = tile.pixels().filter(|texel| texel[3] == 0).count();
            let share = clear as f32 / tile.pixels().len() as f32;
            assert!((0.12..0.22).contains(&share), "{} at level {level}: {share}", block.name);
        }
    }
}

#[test]
fn gold_glints_and_normals_lean_away_from_high_ground() {
    let (blocks, stack) = (Blocks::built_in(), built_in().surface_layers());
    let surface = |name| layer(&stack, stack.map[usize::from(blocks.id(name).unwrap().0)], 0);
    let gloss = |name| surface(name).pixels().map(|texel| texel[2]).max().unwrap();
    assert!(gloss("gold_ore") > 240 && gloss("stone") < 20);
    // The top left corner of a lamp's frame slopes up and to the left.
    let lamp = surface("red_lamp");
    assert!(lamp[(2, 32)][0] < 120 && lamp[(32, 2)][1] < 120 && lamp[(61, 32)][0] > 136);
}

#[test]
fn a_strip_is_uploaded_as_pyrite_uploads_it() {
    let made = folder(&[("small.png", numbered(48, 256)), ("short.png", numbered(144, 384))]);
    let made = ["small.png", "short.png"].map(|name| made.path().join(name));
    for path in made.into_iter().chain(shared("pyrite-valley/test-strip.png")) {
        let upload = imageops::flip_horizontal(&image::open(&path).unwrap().into_rgba8());
        let (textures, size) = (load(&path).unwrap().0, upload.width() / 3);
        let stack = textures.strip_layers();
        for id in 1..upload.height() / size {
            let row = upload.view(0, id * size, 3 * size, size).to_image();
            assert!(layer(&stack, stack.map[id as usize], 0) == row, "{path:?}, row {id}");
        }
        for (column, side) in (0..).zip([Face::Top, Face::North, Face::Bottom]) {
            let shown = face(&textures, BlockId::GRASS, side);
            let tile = upload.view(column * size, 2 * size, size, size).to_image();
            assert!(visible(&shown) == visible(&enlarged(&tile, shown.width())));
        }
        assert_eq!(layout(&textures, BlockId::STONE).span, 1);
        let sandstone = face(&textures, BlockId(16), Face::Top);
        assert!(sandstone == ours("sandstone_top", sandstone.width()));
    }
}

#[test]
fn an_atlas_has_a_tile_for_each_id() {
    let atlas = RgbaImage::from_fn(32, 8, |x, _| if x / 8 == 3 { RED } else { BLUE });
    let (textures, _) = load(&folder(&[("row.png", atlas)]).path().join("row.png")).unwrap();
    assert!(face(&textures, BlockId::DIRT, Face::Top).pixels().all(|&texel| texel == RED));
    assert!(face(&textures, BlockId::STONE, Face::Top) == ours("stone", 64));
}

#[test]
fn a_folder_mixes_sizes_cases_and_formats_with_one_warning() {
    let [small, large] = [16, 128].map(|size| numbered(size, size));
    let pack = folder(&[("GRASS_Top.PNG", small.clone()), ("Stone Bricks.png", large.clone())]);
    image::RgbImage::from_pixel(8, 8, [90; 3].into()).save(pack.path().join("dirt.jpeg")).unwrap();
    let (textures, warning) = load(pack.path()).unwrap();
    assert!(
        visible(&face(&textures, BlockId::GRASS, Face::Top)) == visible(&enlarged(&small, 128))
    );
    assert!(visible(&face(&textures, BlockId(15), Face::West)) == visible(&large));
    assert!(face(&textures, BlockId::GRASS, Face::East) == ours("grass_side", 128));
    assert!(face(&textures, BlockId::GRASS, Face::Bottom)[(5, 5)][0].abs_diff(90) <= 2);
    let warning = warning.unwrap();
    assert!(warning.contains("grass_side, gravel") && !warning.contains("grass_top"), "{warning}");
}

#[test]
fn a_folders_stone_spans_two_blocks_only_if_drawn_that_large() {
    for (size, span) in [(16, 1), (32, 2)] {
        let pack = folder(&[("dirt.png", numbered(16, 16)), ("stone.png", numbered(size, size))]);
        assert_eq!(layout(&load(pack.path()).unwrap().0, BlockId::STONE).span, span);
    }
}

#[test]
fn every_kind_of_png_is_a_tile() {
    let Some(paths) = shared_files("inputs/png", ".png") else { return };
    for path in paths {
        let pack = folder(&[]);
        std::fs::copy(&path, pack.path().join("sand.png")).unwrap();
        let shown = face(&load(pack.path()).unwrap().0, BlockId::SAND, Face::Top);
        let expected = enlarged(&image::open(&path).unwrap().into_rgba8(), shown.width());
        assert!(visible(&shown) == visible(&expected), "{path:?}");
    }
}

#[test]
fn a_blocks_file_names_images_beside_it() {
    let frames = RgbaImage::from_fn(4, 8, |_, y| if y < 4 { RED } else { BLUE });
    let text = "[blocks.beacon]\nid = 90\nframes = 2\ntextures = { top = 'Flash.png', all = 'dirt' }\n\
                [blocks.typo]\nid = 91\ntextures = 'gravle'";
    let (textures, warning) = with_blocks_file(&folder(&[("flash.png", frames)]), text).unwrap();
    let layout = BlockLayout { face_layers: [0, 0, 2, 0, 0, 0], frames: 2, span: 1 };
    assert_eq!(textures.layout(AppearanceId(90)), layout);
    let stack = textures.square_layers();
    assert_eq!([2, 3].map(|index| layer(&stack, stack.map[90] + index, 0)[(0, 0)]), [RED, BLUE]);
    assert!(face(&textures, BlockId(91), Face::Top) == ours("unknown", 64));
    assert!(warning.unwrap().ends_with("gravle (did you mean `gravel`?)"));
}

#[test]
fn layers_go_up_to_the_drivers_limit_and_the_block_past_it_is_named() {
    let folder = folder(&[("film.png", numbered(2, 128))]);
    // Ids on both sides of those of our later entries.
    let with_films = |frames: &[u32], layers| {
        let entry = |(n, frames)| {
            let id = if n == 1 { 40 } else { 100 + n };
            format!("[blocks.b{n}]\nid = {id}\ntextures = 'film'\nframes = {frames}\nspan = {n}\n")
        };
        let text: String = [1, 2, 3, 4, 6, 8].into_iter().zip(frames).map(entry).collect();
        let blocks = Blocks::parse(&text, folder.path().join("blocks.toml")).unwrap();
        BlockTextures::load(blocks.art(), None, None, None, TextureLimits { layers, ..LIMITS })
    };
    let last = 256 - built_in().square_layers().layers - 2 * 64;
    let full = with_films(&[64, 64, last], 256).unwrap();
    assert_eq!((full.square_layers().layers, full.atlas_row().width), (256, 8192));
    assert_eq!(full.warnings(), [""; 0]);

    let short_of_one = with_films(&[64, 64, last + 1], 256).unwrap();
    assert!((250..=256).contains(&short_of_one.square_layers().layers));

    // The first release's own blocks took 57 layers, and a file could have all the rest.
    let crowded = with_films(&[64, 64, 64, 7], 256).unwrap();
    assert_eq!(crowded.square_layers().layers, 256);
    let [warning] = crowded.warnings() else { panic!("{:?}", crowded.warnings()) };
    assert!(
        warning.contains("blocks.toml: no texture layers are left on a small GPU"),
        "{warning}"
    );
    let message = with_films(&[64, 64, 64, 8], 256).err().unwrap().to_string();
    assert!(
        message.contains("limit of 256 texture layers on a small GPU is passed at `b4`"),
        "{message}"
    );
    let larger = with_films(&[64, 64, last, 64, 64], 2048).unwrap();
    assert_eq!(larger.square_layers().layers, 384);
}

#[test]
fn one_block_cannot_have_more_layers_than_its_faces_can_reach() {
    let faces = ["east", "west", "top", "bottom", "south"];
    let films = faces
        .map(|face| (format!("{face}.png"), numbered(face.len() as u32, 64 * face.len() as u32)));
    let mut films = films.each_ref().map(|(name, film)| (name.as_str(), film.clone()));
    imageops::flip_vertical_in_place(&mut films[0].1);
    let table = faces.map(|face| format!("{face} = '{face}'")).join(", ");
    let text = format!("[blocks.cinema]\nframes = 64\ntextures = {{ {table}, north = 'top' }}");
    let message = with_blocks_file(&folder(&films), &text).err().unwrap().to_string();
    assert!(
        message.contains("`cinema` passes the limit of 256 texture layers for one block"),
        "{message}"
    );
}

#[test]
fn blocks_that_look_alike_share_their_layers_from_id_128_up() {
    let text: String = (0..500).map(|n| format!("[blocks.b{n}]\ntextures = 'gravel'\n")).collect();
    let (textures, _) = with_blocks_file(&folder(&[]), &text).unwrap();
    let strip = textures.strip_layers();
    assert!(strip.map[..128].iter().copied().eq(0..128));
    let later = Blocks::built_in().appearances().filter(|block| block.since > 1).count();
    assert!((128..=128 + later).contains(&(strip.layers as usize)));
    assert_eq!(textures.first_layer(AppearanceId(500)), textures.first_layer(AppearanceId(8)));
}

#[test]
fn unusable_packs_are_refused_with_the_cause() {
    let pack = folder(&[
        ("odd.png", numbered(10, 7)),
        ("long.png", numbered(257, 1)),
        ("huge.png", RgbaImage::new(1026, 513)),
        ("cut.png", numbered(48, 256)),
    ]);
    let cut = std::fs::read(pack.path().join("cut.png")).unwrap();
    std::fs::write(pack.path().join("cut.png"), &cut[..cut.len() / 2]).unwrap();
    std::fs::write(pack.path().join("text.png"), "hello").unwrap();
    for (name, cause) in [
        ("odd.png", "10×7, which is neither"),
        ("long.png", "257 ids"),
        ("huge.png", "513 wide, and the limit is 512"),
        ("cut.png", "cannot use"),
        ("text.png", "not a PNG or JPEG"),
        ("", "no image named after a block"),
    ] {
        let message = format!("{:#}", load(&pack.path().join(name)).err().unwrap());
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
}
