//! Each effect of a block's definition changes that block, and no other.

use std::collections::BTreeSet;

use super::*;

const ROW: [&str; 8] = ["dirt", "stone", "grass", "leaves", "lava", "glass", "crate", "tall_grass"];

/// Two of each side by side, with gaps wider than light or wind reaches across the picture.
fn row_of_blocks(pack: &str) -> Rig {
    let ids = ROW.map(id);
    let mut rig = Rig::built(&options(pack), move |pos| {
        let kind = usize::try_from(pos.x.div_euclid(3)).ok().and_then(|index| ids.get(index));
        kind.filter(|_| pos.y == 20 && pos.z == 0 && pos.x % 3 < 2).copied().unwrap_or_default()
    });
    rig.look_from([11.5, 20.5, 17.0], -90.0, 0.0);
    rig
}

fn blocks_that_changed(rig: &Rig, a: &RgbaImage, b: &RgbaImage) -> Vec<&'static str> {
    let starts_before = |x: u32| {
        (1..ROW.len()).filter(|&i| rig.pixel_of([3.0 * i as f64 - 0.5, 20.5, 0.5]).0 <= x).count()
    };
    let kinds: BTreeSet<_> = changed(a, b, 0).into_iter().map(|(x, _)| starts_before(x)).collect();
    kinds.into_iter().map(|kind| ROW[kind]).collect()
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
    // The sun is back where it was.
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
    assert_eq!(
        blocks_that_changed(&rig, &dim, &bright),
        ROW.into_iter().filter(|&name| name != "lava").collect::<Vec<_>>()
    );
}

/// The middle of a block's face, seen square on from close by.
fn close_up(rig: &mut Rig, block: [f64; 3], [yaw, pitch]: [f32; 2]) -> RgbaImage {
    let ahead = Camera::from_degrees(DVec3::zeros(), yaw, pitch).forward().cast::<f64>();
    let picture =
        rig.look_from((DVec3::from(block).add_scalar(0.5) - ahead * 1.375).into(), yaw, pitch);
    image::imageops::crop_imm(&picture, 80, 10, 160, 160).to_image()
}

#[test]
fn a_tile_repeats_on_every_block_unless_it_spans_several() {
    let mut rig = Rig::built(&options("standard"), |pos| match (pos.y, pos.x.abs() < 9) {
        (20, true) if pos.z < 0 => Block::DIRT,
        (20, true) => Block::STONE,
        _ => Block::AIR,
    });
    let mut repeats_after = |z: f64, step: f64| {
        let [a, b] = [0.0, step].map(|x| close_up(&mut rig, [x, 20.0, z], [0.0, -90.0]));
        changed(&a, &b, 2).len() < 300
    };
    assert_eq!(
        [repeats_after(-5.0, 1.0), repeats_after(5.0, 1.0), repeats_after(5.0, 2.0)],
        [true, false, true]
    );
}

#[test]
fn each_face_gets_its_own_tile_the_right_way_up() {
    let mut rig = Rig::built(&options("standard"), |pos| {
        if pos == BlockPos::new(5, 20, 5) { id("crate") } else { Block::AIR }
    });
    let looks = [
        ("east", 180.0, 0.0),
        ("west", 0.0, 0.0),
        ("south", -90.0, 0.0),
        ("north", 90.0, 0.0),
        ("top", -90.0, -90.0),
        ("bottom", -90.0, 90.0),
    ];
    let tile = |face: &str| {
        image::open(format!("{}/assets/tiles/crate_{face}.png", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
            .into_rgba8()
    };
    for (face, yaw, pitch) in looks {
        close_up(&mut rig, [5.0, 20.0, 5.0], [yaw, pitch]);
        let picture = rig.picture_with("u_brightness", 1.0);
        let tile = tile(face);
        // The face is 0.875 away, so it is 220.6 pixels across. Light scales every texel alike.
        let ratio = |(u, v): (u32, u32)| {
            let at = |texel: u32, middle: f32| {
                (middle + (texel as f32 + 0.5 - 16.0) * 220.6 / 32.0) as u32
            };
            f32::from(picture[(at(u, 160.0), at(v, 90.0))][0]) / f32::from(tile[(u, v)][0])
        };
        let mut texels = (4..28).flat_map(|u| (4..28).map(move |v| (u, v)));
        assert!(texels.all(|texel| (ratio(texel) / ratio((16, 16)) - 1.0).abs() < 0.08), "{face}");
    }
}

#[test]
fn only_cutouts_have_holes() {
    for pack in ["standard", "harmonic", "glescraft"] {
        let mut rig = row_of_blocks(pack);
        let mut holes = |x: f64| {
            close_up(&mut rig, [x, 20.0, 0.0], [-90.0, 0.0])
                .pixels()
                .filter(|pixel| pixel.0 == [0, 0, 0, 255])
                .count()
        };
        assert!(holes(9.0) > 1000 && holes(0.0) == 0, "{pack}");
    }
}

#[test]
fn a_large_prop_stands_tall_even_when_its_own_chunk_is_out_of_view() {
    let palm = id("palm");
    let mut rig = Rig::built(&options("standard"), move |pos| {
        if pos == BlockPos::new(47, 47, 0) { palm } else { Block::AIR }
    });
    let crown = rig.look_from([47.5, 52.0, 3.0], -90.0, 20.0);
    assert!(crown.pixels().filter(|pixel| pixel[1] > pixel[0]).count() > 1000);
}
