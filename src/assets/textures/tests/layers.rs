//! The texture arrays, their mipmaps and their limits.

use image::{GenericImageView, Rgba, RgbaImage, imageops};

use super::support::*;
use crate::assets::textures::mips::{self, Texels};
use crate::content::Blocks;
use crate::voxels::block::{AppearanceId, RenderType};
use crate::voxels::math::Face;

#[test]
fn every_built_in_block_has_its_own_picture() {
    let textures = built_in_textures();
    let stack = textures.square_layers();
    let placeholder = built_in_tile("unknown", 64);
    for block in Blocks::built_in().appearances().filter(|block| block.name != "air") {
        let layout = textures.layout(block.id);
        assert_eq!(layout.span, block.span);
        assert_eq!(layout.frames, block.frames);
        for offset in layout.face_layers {
            let tile = layer_of(&stack, block.id, offset);
            assert!(tile != placeholder, "{block:?}");
            // More than 200 of the tile's texels must be visible.
            assert!(visible_texels(&tile).iter().flatten().count() > 200, "{block:?}");
        }
    }
    let undefined = AppearanceId(255);
    assert!(layer_of(&stack, undefined, 0) == placeholder);
    assert!(layer_of(&stack, id_of("grass"), 0) == built_in_tile("grass_side", 64));
    assert!(face_layer(&textures, id_of("grass"), Face::Top) == built_in_tile("grass_top", 64));
    assert_eq!(textures.layout(id_of("crate")).face_layers, [0, 1, 2, 3, 4, 5]);
}

#[test]
fn every_level_has_the_size_that_gl_expects() {
    let folder = Folder::new().with_image("strip.png", &patterned(21, 112));
    let with_odd_size = load_pack(&folder.path("strip.png")).unwrap();
    for textures in [built_in_textures(), with_odd_size] {
        let square = textures.square_layers();
        let surface = textures.surface_layers();
        assert_eq!(square.layers, surface.layers);
        assert_eq!(square.map, surface.map);
        for stack in [square, surface, textures.strip_layers(), textures.atlas_row()] {
            let last_level = stack.mips.len() - 1;
            assert_eq!(stack.height >> last_level, 1);
            for (level, bytes) in stack.mips.iter().enumerate() {
                let texels = (stack.width >> level) * (stack.height >> level) * stack.layers;
                assert_eq!(bytes.len(), 4 * texels as usize);
            }
        }
    }
}

#[test]
fn the_atlas_holds_the_square_layers_at_every_level() {
    let textures = built_in_textures();
    let square = textures.square_layers();
    let atlas = textures.atlas_row();
    for level in 0..atlas.mips.len() {
        let row = layer(&atlas, 0, level);
        let size = atlas.height >> level;
        for index in 0..square.layers {
            let tile = row.view(index * size, 0, size, size).to_image();
            assert!(tile == layer(&square, index as i32, level));
        }
    }
}

#[test]
fn mipmaps_average_light_and_ignore_clear_texels() {
    let mips_of_stripes = |left: Rgba<u8>, right: Rgba<u8>| {
        let stripes = RgbaImage::from_fn(2, 2, |x, _| if x == 0 { left } else { right });
        mips::mip_chain(&stripes, 2, Texels::Color)
    };
    let black_and_white = mips_of_stripes(Rgba([0, 0, 0, 255]), Rgba([255; 4]));
    // Half of white's light is 188 in sRGB.
    assert_eq!(black_and_white[1][(0, 0)], Rgba([188, 188, 188, 255]));
    let red_and_clear = mips_of_stripes(RED, Rgba([0; 4]));
    assert_eq!(red_and_clear[0][(1, 0)], Rgba([200, 10, 10, 0]));
    assert_eq!(red_and_clear[1][(0, 0)], Rgba([200, 10, 10, 128]));
}

#[test]
fn leaves_keep_their_gaps_at_a_distance() {
    let stack = built_in_textures().square_layers();
    for block in Blocks::built_in().appearances().filter(|block| block.name.ends_with("leaves")) {
        assert_eq!(block.render, RenderType::Cutout);
        for level in 0..5 {
            let tile = layer(&stack, stack.map[usize::from(block.id.0)], level);
            let clear_count = tile.pixels().filter(|texel| texel[3] == 0).count();
            let fraction = clear_count as f32 / tile.pixels().len() as f32;
            assert!(
                (0.12..0.22).contains(&fraction),
                "{} at level {level}: {fraction}",
                block.name
            );
        }
    }
}

#[test]
fn gold_glints_and_normals_lean_away_from_high_ground() {
    let stack = built_in_textures().surface_layers();
    let surface = |name| layer_of(&stack, id_of(name), 0);
    // A surface map has gloss in its blue channel.
    let highest_gloss = |name| surface(name).pixels().map(|texel| texel[2]).max().unwrap();
    assert!(highest_gloss("gold_ore") > 240 && highest_gloss("stone") < 20);
    // A lamp's frame slopes away towards each edge. Red is the normal along x, and green along y.
    // In both, 128 is level.
    let lamp = surface("red_lamp");
    assert!(lamp[(2, 32)][0] < 120, "the left edge");
    assert!(lamp[(32, 2)][1] < 120, "the top edge");
    assert!(lamp[(61, 32)][0] > 136, "the right edge");
}

#[test]
fn layers_go_up_to_the_drivers_limit_and_the_block_past_it_is_named() {
    let folder = Folder::new().with_image("film.png", &patterned(2, 128));
    // This loads a block for each of `frame_counts`. Each has its own span, so none share layers.
    let with_animations = |frame_counts: &[u32], layers: u32| {
        let mut text = String::new();
        for (span, frames) in [1, 2, 3, 4, 6, 8].into_iter().zip(frame_counts) {
            // The ids lie on both sides of those of the built-in entries that can be omitted.
            let id = if span == 1 { 40 } else { 100 + span };
            text += &format!("[blocks.b{span}]\nid = {id}\ntextures = 'film'\n");
            text += &format!("frames = {frames}\nspan = {span}\n");
        }
        load_with_layers(&folder.blocks(&text), layers)
    };
    // This many of the 256 layers are left by the built-in blocks and two animations of 64 frames.
    let layers_left = 256 - built_in_textures().square_layers().layers - 2 * 64;
    let full = with_animations(&[64, 64, layers_left], 256).unwrap();
    assert_eq!(full.square_layers().layers, 256);
    assert_eq!(full.atlas_row().width, 8192);
    assert_eq!(full.warnings(), [""; 0]);

    let one_short = with_animations(&[64, 64, layers_left + 1], 256).unwrap();
    assert!((250..=256).contains(&one_short.square_layers().layers));

    // The built-in blocks of tier 0 take 57 layers, and a user's file may have all the rest.
    let crowded = with_animations(&[64, 64, 64, 7], 256).unwrap();
    assert_eq!(crowded.square_layers().layers, 256);
    let [warning] = crowded.warnings() else { panic!("{:?}", crowded.warnings()) };
    assert!(
        warning.contains("blocks.toml: no texture layers are left on a small GPU"),
        "{warning}"
    );
    let message = with_animations(&[64, 64, 64, 8], 256).err().unwrap().to_string();
    assert!(
        message.contains("limit of 256 texture layers on a small GPU is passed at `b4`"),
        "{message}"
    );
    let on_larger_gpu = with_animations(&[64, 64, layers_left, 64, 64], 2048).unwrap();
    assert_eq!(on_larger_gpu.square_layers().layers, 384);
}

#[test]
fn one_block_cannot_have_more_layers_than_its_faces_can_reach() {
    // These are five different animations of 64 frames each.
    let animation = |size: u32| patterned(size, 64 * size);
    let folder = Folder::new()
        .with_image("east.png", &imageops::flip_vertical(&animation(4)))
        .with_image("west.png", &animation(4))
        .with_image("top.png", &animation(3))
        .with_image("bottom.png", &animation(6))
        .with_image("south.png", &animation(5));
    let text = "[blocks.cinema]\nframes = 64\n[blocks.cinema.textures]\n\
                east = 'east'\nwest = 'west'\ntop = 'top'\nbottom = 'bottom'\n\
                south = 'south'\nnorth = 'top'";
    let message = load_with_layers(&folder.blocks(text), LIMITS.layers).err().unwrap().to_string();
    assert!(
        message.contains("`cinema` passes the limit of 256 texture layers for one block"),
        "{message}"
    );
}

#[test]
fn blocks_that_look_alike_share_their_layers_from_id_128_up() {
    let text: String =
        (0..500).map(|index| format!("[blocks.b{index}]\ntextures = 'gravel'\n")).collect();
    let textures = load_blocks(&Folder::new().blocks(&text));
    let strip = textures.strip_layers();
    assert!(strip.map[..128].iter().copied().eq(0..128));
    // The built-in entries above tier 0 are numbered after the user's, so they are above 128 too.
    let built_in = Blocks::built_in();
    let above_tier_0 = built_in.art().rules.values().filter(|rules| rules.layer_tier > 0).count();
    assert!((128..=128 + above_tier_0).contains(&(strip.layers as usize)));
    assert_eq!(textures.first_layer(AppearanceId(500)), textures.first_layer(id_of("gravel")));
}
