//! What `standard` must keep legible.

use super::*;
use crate::renderer::scene::Marker;
use crate::voxels::block::Cuboid;

fn mean_green(picture: &RgbaImage, (x, y): (u32, u32)) -> f32 {
    let patch = image::imageops::crop_imm(picture, x - 40, y - 2, 80, 5).to_image();
    patch.pixels().map(|pixel| f32::from(pixel[1])).sum::<f32>() / 400.0
}

#[test]
fn the_steps_of_a_slope_are_seen_from_above() {
    let mut rig = Rig::built(&options("standard"), |pos| {
        if pos.y < 30 - pos.x.max(0) / 4 { Block::SNOW } else { Block::AIR }
    });
    let picture = rig.look_from([0.5, 36.0, 0.5], 0.0, -35.0);
    let levels = [1, 2, 3, 4].map(|step| {
        mean_green(&picture, rig.pixel_of([f64::from(4 * step) + 3.0, f64::from(30 - step), 0.5]))
    });
    assert!(levels.windows(2).all(|pair| (pair[0] - pair[1]).abs() > 7.0), "{levels:?}");
}

#[test]
fn leaves_have_gaps_close_by_and_none_far_off() {
    let scene = SceneOptions { render_distance: Some(2), ..options("standard") };
    let mut rig = Rig::built(&scene, |pos| if pos.x == 0 { Block::LEAVES } else { Block::AIR });
    let mut gaps = |distance: f64| {
        let picture = rig.look_from([-distance, 24.0, 0.5], 0.0, 0.0);
        picture
            .enumerate_pixels()
            .filter(|(x, y, pixel)| x.abs_diff(160) < 40 && y.abs_diff(90) < 40 && pixel[1] == 0)
            .count()
    };
    assert!(gaps(3.0) > 200);
    assert_eq!(gaps(30.0), 0);
}

#[test]
fn the_markers_edges_are_whole_at_any_distance() {
    let mut rig =
        Rig::built(&options("standard"), |pos| if pos.x >= 0 { Block::SNOW } else { Block::AIR });
    for distance in [2.0, 4.3, 7.9] {
        rig.session.frame.scene.marker = None;
        let plain = rig.look_from([-distance, 20.9, 1.7], -12.0, -3.0);
        rig.session.frame.scene.marker = Some(Marker {
            block: BlockPos::new(0, 20, 0),
            outline: Cuboid::CELL.into(),
            progress: 0.0,
        });
        let marked = changed(&plain, &rig.picture(), 50);
        for along in (0..=40).map(|step| f64::from(step) / 40.0) {
            for point in [
                [0.0, 20.0, along],
                [0.0, 21.0, along],
                [0.0, 20.0 + along, 0.0],
                [0.0, 20.0 + along, 1.0],
            ] {
                let (x, y) = rig.pixel_of(point);
                assert!(
                    marked.iter().any(|it| it.0.abs_diff(x) <= 1 && it.1.abs_diff(y) <= 1),
                    "{point:?} from {distance}"
                );
            }
        }
    }
}

#[test]
fn a_lamp_colours_models_and_items() {
    let lamp = id("blue_lamp");
    let sign = id("signpost");
    let above = move |pos: BlockPos| match (pos.x, pos.y, pos.z) {
        (2, 10, 3) => Some(lamp),
        (4, 10, 1) => Some(sign),
        _ => None,
    };
    for pack in ["standard", "cinematic"] {
        let mut rig =
            Rig::built(&options(pack), on_a_plain(above)).showing(&[Layer::Terrain, Layer::Items]);
        rig.session.frame.time = MIDNIGHT;
        rig.look_from([1.5, 10.8, 1.0], 0.0, 0.0);
        rig.session.frame.scene.instances = vec![instance("snow", [4.0, 11.2, 0.5], 0.4)];
        let lit = rig.picture();
        let unlit = rig.picture_with("u_point_lights", 0.0);
        for point in [[4.5, 10.3, 1.5], [4.0, 11.2, 0.5]] {
            let pixel = rig.pixel_of(point);
            let blueness =
                |picture: &RgbaImage| i32::from(picture[pixel][2]) - i32::from(picture[pixel][0]);
            assert!(blueness(&lit) > blueness(&unlit) + 10, "{pack}, {point:?}");
        }
    }
}

#[test]
fn a_light_reaches_the_range_that_it_states() {
    let blocks = pack_with(&[(
        "blocks.toml",
        "[blocks.red_lamp]\npoint_light = { color = [1, 0, 0], range = 30, intensity = 2 }",
    )]);
    let scene = SceneOptions {
        blocks: Some(blocks.path().join("blocks.toml")),
        render_distance: Some(2),
        time: Some(MIDNIGHT),
        ..options("standard")
    };
    let lamp = id("red_lamp");
    let mut rig =
        Rig::built(&scene, on_a_plain(move |pos| (pos == BlockPos::new(0, 10, 0)).then_some(lamp)));
    let lit = rig.look_from([0.5, 46.0, 16.0], 0.0, -89.9);
    let unlit = rig.picture_with("u_point_lights", 0.0);
    let added = [16.0, 26.0, 31.5]
        .map(|z| lit[rig.pixel_of([0.5, 10.0, z])][0] - unlit[rig.pixel_of([0.5, 10.0, z])][0]);
    assert!(added[0] > added[1] && added[1] > 2 && added[2] == 0, "{added:?}");
}
