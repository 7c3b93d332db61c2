//! Tests that each effect in a block's definition changes that block, and no other.

use std::collections::BTreeSet;

use image::imageops::crop_imm;

use super::*;

const ROW: [&str; 8] = ["dirt", "stone", "grass", "leaves", "lava", "glass", "crate", "tall_grass"];

/// Opens a scene with a pair of each block in [`ROW`], along x. After each pair comes a gap of one
/// block, which keeps the kinds apart in the picture.
fn row_of_blocks(pack: &str) -> Rig {
    let blocks = ROW.map(block_named);
    let row = move |BlockPos { x, y, z }| match (x, y, z) {
        (0.., 20, 0) if x % 3 < 2 => blocks.get(x as usize / 3).copied().unwrap_or(Block::AIR),
        _ => Block::AIR,
    };
    let mut rig = Rig::with_blocks(&options_for(pack), row);
    rig.look_from([11.5, 20.5, 17.0], -90.0, 0.0);
    rig
}

/// Returns the names of the blocks in [`ROW`] that differ between two pictures of the row.
fn blocks_that_changed(rig: &Rig, first: &RgbaImage, second: &RgbaImage) -> Vec<&'static str> {
    let mut gap_columns = Vec::new();
    for index in 1..ROW.len() {
        let (x, _) = rig.pixel_of([3.0 * index as f64 - 0.5, 20.5, 0.5]);
        gap_columns.push(x);
    }
    let mut indices = BTreeSet::new();
    for (x, _) in changed_pixels(first, second, 0) {
        let gaps_to_the_left = gap_columns.iter().filter(|&&gap| gap <= x).count();
        indices.insert(gaps_to_the_left);
    }
    indices.into_iter().map(|index| ROW[index]).collect()
}

#[test]
fn wind_moves_only_foliage() {
    let mut rig = row_of_blocks("standard");
    let windy = rig.picture_with("u_wind", 2.0);
    let calm = rig.picture_with("u_wind", 0.0);
    assert_eq!(blocks_that_changed(&rig, &windy, &calm), ["leaves", "tall_grass"]);
}

#[test]
fn the_biome_tints_only_grass_and_leaves() {
    let mut rig = row_of_blocks("standard");
    let tinted = rig.picture();
    let plain = rig.picture_with("u_biome_tint", 0.0);
    assert_eq!(blocks_that_changed(&rig, &tinted, &plain), ["grass", "leaves"]);
    let soil = rig.pixel_of([6.5, 20.2, 1.0]);
    assert_eq!(tinted[soil], plain[soil], "the soil under the grass keeps its colour");
}

#[test]
fn only_lava_is_animated() {
    let mut rig = row_of_blocks("standard");
    let today = rig.picture_with("u_wind", 0.0);
    // A day lasts 200π seconds, after which the sun is back where it was.
    rig.session.frame.time = 200.0 * std::f64::consts::PI;
    let tomorrow = rig.picture_with("u_wind", 0.0);
    assert_eq!(blocks_that_changed(&rig, &today, &tomorrow), ["lava"]);
}

#[test]
fn only_emissive_tiles_ignore_the_dark() {
    let mut rig = row_of_blocks("standard");
    rig.session.frame.time = MIDNIGHT;
    let dim = rig.picture_with("u_brightness", 0.0);
    let bright = rig.picture_with("u_brightness", 1.0);
    let all_but_lava = Vec::from_iter(ROW.into_iter().filter(|&name| name != "lava"));
    assert_eq!(blocks_that_changed(&rig, &dim, &bright), all_but_lava);
}

/// Looks squarely at one face of a block from 0.875 blocks away, and returns the middle of the
/// face.
fn close_up(rig: &mut Rig, block: [f64; 3], yaw: f32, pitch: f32) -> RgbaImage {
    let forward = camera_at([0.0; 3], yaw, pitch).forward().cast::<f64>();
    let block_center = DVec3::from(block).add_scalar(0.5);
    // The face is half a block from the centre, so the eye is 0.875 + 0.5 from the centre.
    let eye = block_center - forward * 1.375;
    let picture = rig.look_from(eye.into(), yaw, pitch);
    crop_imm(&picture, 80, 10, 160, 160).to_image()
}

#[test]
fn a_tile_repeats_on_every_block_unless_it_spans_several() {
    // Half of the floor is dirt, and half is stone, whose tile spans two blocks.
    let floor = |BlockPos { x, y, z }| match (x, y, z) {
        (-8..=8, 20, ..0) => Block::DIRT,
        (-8..=8, 20, 0..) => Block::STONE,
        _ => Block::AIR,
    };
    let dirt_z = -5.0;
    let stone_z = 5.0;
    let mut rig = Rig::with_blocks(&options_for("standard"), floor);
    let mut repeats_after = |blocks: f64, z: f64| {
        let here = close_up(&mut rig, [0.0, 20.0, z], 0.0, -90.0);
        let further_on = close_up(&mut rig, [blocks, 20.0, z], 0.0, -90.0);
        count_changed(&here, &further_on, 2) < 300
    };
    assert!(repeats_after(1.0, dirt_z));
    assert!(!repeats_after(1.0, stone_z));
    assert!(repeats_after(2.0, stone_z));
}

/// Returns the pixel at which a close-up shows the middle of one texel of a 32 × 32 tile.
fn pixel_of_texel(u: u32, v: u32) -> PixelPos {
    // In a close-up, the block's face is this many pixels wide.
    let face_pixels = 220.6;
    // Adding 0.5 gives the texel's middle, and 16 is the middle of the tile.
    let from_center = |texel: u32| (texel as f32 + 0.5 - 16.0) * face_pixels / 32.0;
    let x = WIDTH as f32 / 2.0 + from_center(u);
    let y = HEIGHT as f32 / 2.0 + from_center(v);
    (x as u32, y as u32)
}

#[test]
fn each_face_gets_its_own_tile_the_right_way_up() {
    // A crate has a different tile on each face.
    let mut rig =
        Rig::with_blocks(&options_for("standard"), lone_block(block_named("crate"), [5, 20, 5]));
    let mut assert_shows_tile = |face: &str, yaw: f32, pitch: f32| {
        close_up(&mut rig, [5.0, 20.0, 5.0], yaw, pitch);
        let picture = rig.picture_with("u_brightness", 1.0);
        let path = format!("{}/assets/tiles/crate_{face}.png", env!("CARGO_MANIFEST_DIR"));
        let tile = image::open(path).unwrap().into_rgba8();
        // Light scales every texel alike, so the ratio of picture to tile is the same everywhere.
        let ratio =
            |u, v| f32::from(picture[pixel_of_texel(u, v)][RED]) / f32::from(tile[(u, v)][RED]);
        for u in 4..28 {
            for v in 4..28 {
                assert!((ratio(u, v) / ratio(16, 16) - 1.0).abs() < 0.08, "{face} at {u}, {v}");
            }
        }
    };
    assert_shows_tile("east", 180.0, 0.0);
    assert_shows_tile("west", 0.0, 0.0);
    assert_shows_tile("south", -90.0, 0.0);
    assert_shows_tile("north", 90.0, 0.0);
    assert_shows_tile("top", -90.0, -90.0);
    assert_shows_tile("bottom", -90.0, 90.0);
}

#[test]
fn only_cutouts_have_holes() {
    let dirt = [0.0, 20.0, 0.0];
    let leaves = [9.0, 20.0, 0.0];
    for pack in ["standard", "harmonic", "glescraft"] {
        let mut rig = row_of_blocks(pack);
        let mut holes_in = |block| {
            let face = close_up(&mut rig, block, -90.0, 0.0);
            count_pixels(&face, |pixel| pixel == BLACK)
        };
        assert!(holes_in(leaves) > 1000, "{pack}");
        assert_eq!(holes_in(dirt), 0, "{pack}");
    }
}

#[test]
fn a_large_prop_stands_tall_even_when_its_own_chunk_is_out_of_view() {
    // The palm is rooted at the very top of its chunk, and the camera looks up at its crown.
    let palm = lone_block(block_named("palm"), [47, 47, 0]);
    let mut rig = Rig::with_blocks(&options_for("standard"), palm);
    let crown = rig.look_from([47.5, 52.0, 3.0], -90.0, 20.0);
    assert!(count_pixels(&crown, |pixel| pixel[GREEN] > pixel[RED]) > 1000);
}
