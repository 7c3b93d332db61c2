//! Tests of what the `standard` pack must keep easy to see.

use image::imageops::crop_imm;

use super::*;
use crate::renderer::scene::Marker;
use crate::voxels::block::Cuboid;

#[test]
fn the_steps_of_a_slope_are_seen_from_above() {
    // The camera looks down a snowy slope whose steps are four blocks long. It sees only their
    // tops.
    let slope = filled_where(Block::SNOW, |pos| pos.y < 30 - pos.x.max(0) / 4);
    let mut rig = Rig::with_blocks(&options_for("standard"), slope);
    let picture = rig.look_from([0.5, 36.0, 0.5], 0.0, -35.0);
    // The brightness of each step is averaged over a thin strip across its top.
    let brightness = [1, 2, 3, 4].map(|step| {
        let (x, y) = rig.pixel_of([f64::from(4 * step) + 3.0, f64::from(30 - step), 0.5]);
        let strip = crop_imm(&picture, x - 40, y - 2, 80, 5).to_image();
        mean_green(&strip)
    });
    assert!(brightness.windows(2).all(|pair| (pair[0] - pair[1]).abs() > 7.0), "{brightness:?}");
}

#[test]
fn leaves_have_gaps_close_by_and_none_far_off() {
    let options = SceneOptions { render_distance: Some(2), ..options_for("standard") };
    let mut rig = Rig::with_blocks(&options, filled_where(Block::LEAVES, |pos| pos.x == 0));
    // A gap in the wall of leaves shows the black background.
    let mut gaps_from = |distance: f64| {
        let picture = rig.look_from([-distance, 24.0, 0.5], 0.0, 0.0);
        let middle = crop_imm(&picture, WIDTH / 2 - 39, HEIGHT / 2 - 39, 79, 79).to_image();
        count_pixels(&middle, |pixel| pixel[GREEN] == 0)
    };
    assert!(gaps_from(3.0) > 200);
    assert_eq!(gaps_from(30.0), 0);
}

#[test]
fn the_edges_of_the_marker_are_whole_at_any_distance() {
    // The marker outlines one block in a wall of snow.
    let wall = filled_where(Block::SNOW, |pos| pos.x >= 0);
    let mut rig = Rig::with_blocks(&options_for("standard"), wall);
    for distance in [2.0, 4.3, 7.9] {
        rig.session.frame.scene.marker = None;
        let plain = rig.look_from([-distance, 20.9, 1.7], -12.0, -3.0);
        rig.session.frame.scene.marker = Some(Marker {
            block: BlockPos::new(0, 20, 0),
            outline: Cuboid::CELL.into(),
            progress: 0.0,
        });
        let marked = changed_pixels(&plain, &rig.picture(), 50);
        for step in 0..=40 {
            let along = f64::from(step) / 40.0;
            let on_each_edge = [
                [0.0, 20.0, along],
                [0.0, 21.0, along],
                [0.0, 20.0 + along, 0.0],
                [0.0, 20.0 + along, 1.0],
            ];
            for point in on_each_edge {
                let (edge_x, edge_y) = rig.pixel_of(point);
                let is_marked =
                    marked.iter().any(|(x, y)| x.abs_diff(edge_x) <= 1 && y.abs_diff(edge_y) <= 1);
                assert!(is_marked, "{point:?} from {distance}");
            }
        }
    }
}

#[test]
fn a_lamp_colors_models_and_items() {
    // A signpost and a dropped item are near a blue lamp at midnight.
    let lamp = block_named("blue_lamp");
    let signpost = block_named("signpost");
    let scene = move |BlockPos { x, y, z }| match (x, y, z) {
        (2, 10, 3) => lamp,
        (4, 10, 1) => signpost,
        _ => Block::AIR,
    };
    let on_signpost = [4.5, 10.3, 1.5];
    let on_item = [4.0, 11.2, 0.5];
    let blueness = |pixel: Rgba<u8>| i32::from(pixel[BLUE]) - i32::from(pixel[RED]);
    for pack in ["standard", "cinematic"] {
        let mut rig = Rig::with_blocks(&options_for(pack), on_a_plain(scene));
        rig.show_only(&[Layer::Terrain, Layer::Items]);
        rig.session.frame.time = MIDNIGHT;
        rig.look_from([1.5, 10.8, 1.0], 0.0, 0.0);
        rig.session.frame.scene.instances = vec![item_model("snow", on_item, 0.4)];
        let lit = rig.picture();
        let unlit = rig.picture_with("u_point_lights", 0.0);
        for point in [on_signpost, on_item] {
            let pixel = rig.pixel_of(point);
            assert!(blueness(lit[pixel]) > blueness(unlit[pixel]) + 10, "{pack}, {point:?}");
        }
    }
}

#[test]
fn a_light_reaches_the_range_that_it_states() {
    let long_range =
        "[blocks.red_lamp]\npoint_light = { color = [1, 0, 0], range = 30, intensity = 2 }";
    let folder = folder_with(&[("blocks.toml", long_range)]);
    let options = SceneOptions {
        blocks: Some(folder.path().join("blocks.toml")),
        render_distance: Some(2),
        time: Some(MIDNIGHT),
        ..options_for("standard")
    };
    let lamp = lone_block(block_named("red_lamp"), [0, 10, 0]);
    let mut rig = Rig::with_blocks(&options, on_a_plain(lamp));
    let lit = rig.look_from([0.5, 46.0, 16.0], 0.0, -89.9);
    let unlit = rig.picture_with("u_point_lights", 0.0);
    let red_added_at = |z| {
        let pixel = rig.pixel_of([0.5, 10.0, z]);
        lit[pixel][RED] - unlit[pixel][RED]
    };
    let halfway = red_added_at(16.0);
    let near_the_limit = red_added_at(26.0);
    assert!(halfway > near_the_limit, "{halfway} and {near_the_limit}");
    assert!(near_the_limit > 2, "{near_the_limit}");
    assert_eq!(red_added_at(31.5), 0);
}
