//! Tests of what reaches the host's framebuffer.

use glow::HasContext;
use marcasite::{Block, Shot, VoxelRendererOptions, VoxelWorld};

use crate::host::{FRAMEBUFFER_SIZE, Host, MAGENTA};
use crate::sample_world::{
    Hue, PACKS, WATCHED_BLOCK, block_named, clay_floor, from_above, hue, renderer_options,
};

#[test]
fn every_pack_shows_the_hosts_blocks_and_its_edits() {
    let host = Host::new();
    for pack in PACKS {
        let mut world = clay_floor();
        let mut renderer = host.renderer(&world, &renderer_options(pack)).unwrap();
        renderer.draw(&mut world, &from_above()).unwrap();
        assert_eq!(hue(host.middle_pixel()), Hue::Red, "{pack}");
        world.set_block(WATCHED_BLOCK, block_named(&world, "moss")).unwrap();
        renderer.draw(&mut world, &from_above()).unwrap();
        assert_eq!(hue(host.middle_pixel()), Hue::Green, "{pack}");
    }
}

#[test]
fn two_renderers_of_one_world_both_show_its_edits() {
    let host = Host::new();
    let mut world = clay_floor();
    let options = renderer_options("standard");
    let mut renderers =
        [host.renderer(&world, &options).unwrap(), host.renderer(&world, &options).unwrap()];
    for (name, expected_hue) in [("clay", Hue::Red), ("moss", Hue::Green), ("clay", Hue::Red)] {
        world.set_block(WATCHED_BLOCK, block_named(&world, name)).unwrap();
        for renderer in &mut renderers {
            renderer.draw(&mut world, &from_above()).unwrap();
            assert_eq!(hue(host.middle_pixel()), expected_hue);
        }
    }
}

#[test]
fn a_roof_darkens_the_floor_and_a_lantern_lights_it() {
    let host = Host::new();
    let mut world = clay_floor();
    let clay = block_named(&world, "clay");
    let lantern = block_named(&world, "lantern");
    let mut renderer = host.renderer(&world, &renderer_options("standard")).unwrap();
    let mut floor_brightness = |world: &mut VoxelWorld| {
        renderer.draw(world, &from_above()).unwrap();
        let [red, ..] = host.middle_pixel();
        u32::from(red)
    };

    let under_sky = floor_brightness(&mut world);
    // This chunk lies directly above the floor's, and so makes the roof.
    world.set_chunk([0, 1, 0], |_| clay).unwrap();
    let under_roof = floor_brightness(&mut world);
    world.set_block([22, 11, 20], lantern).unwrap();
    let by_lantern = floor_brightness(&mut world);
    assert!(under_roof * 2 < under_sky, "{under_roof} and {under_sky}");
    assert!(under_roof * 2 < by_lantern, "{under_roof} and {by_lantern}");
}

#[test]
fn queries_skip_what_a_wall_hides() {
    let host = Host::new();
    let mut world = clay_floor();
    let clay = block_named(&world, "clay");
    // The wall is three chunks wide and three chunks high.
    for z in -1..=1 {
        for y in 0..3 {
            world.set_chunk([1, y, z], |_| clay).unwrap();
        }
    }
    // Behind the wall stands a lattice of separate cubes, which has many triangles.
    let lattice = |[x, y, z]: [i32; 3]| {
        if x % 4 == 0 && y % 4 == 0 && z % 4 == 0 { clay } else { Block::AIR }
    };
    world.set_chunk([3, 1, 0], lattice).unwrap();

    let mut renderer = host.renderer(&world, &renderer_options("standard")).unwrap();
    let facing_wall = Shot::new([30.0, 70.0, 24.0], 0.0, 0.0);
    let mut frames = Vec::new();
    for _ in 0..40 {
        // Finishing makes the results of the previous frame's occlusion queries available.
        unsafe { host.gl.finish() };
        frames.push(renderer.draw(&mut world, &facing_wall).unwrap());
    }
    assert!(frames.iter().any(|frame| frame.queries > 0));
    let last = frames.last().unwrap();
    assert!(last.chunks_occluded > 0 && last.triangles < 1000, "{last:?}");
}

#[test]
fn drawing_fills_the_viewport_and_nothing_else() {
    let host = Host::new();
    let mut world = clay_floor();
    let mut renderer = host.renderer(&world, &renderer_options("standard")).unwrap();
    unsafe { host.gl.viewport(10, 20, 30, 40) };
    renderer.draw(&mut world, &from_above()).unwrap();
    for (index, pixel) in host.pixels().into_iter().enumerate() {
        let x = index as i32 % FRAMEBUFFER_SIZE;
        let y = index as i32 / FRAMEBUFFER_SIZE;
        if (10..40).contains(&x) && (20..60).contains(&y) {
            assert_eq!(hue(pixel), Hue::Red, "at {x}, {y}");
        } else {
            assert_eq!(pixel, MAGENTA, "at {x}, {y}");
        }
    }
}

/// Returns the value in the depth buffer that `shot`'s matrix gives to a position in a square
/// viewport. The position is measured from the eye.
fn projected_depth(shot: &Shot, [x, y, z]: [f32; 3]) -> f32 {
    let columns = shot.view_projection(1.0);
    let clip_coordinate = |row: usize| {
        columns[0][row] * x + columns[1][row] * y + columns[2][row] * z + columns[3][row]
    };
    let clip_z = clip_coordinate(2);
    let clip_w = clip_coordinate(3);
    // Normalised depth runs from -1 to 1, and the depth buffer stores it from 0 to 1.
    clip_z / clip_w * 0.5 + 0.5
}

#[test]
fn the_depth_that_drawing_leaves_agrees_with_the_shots_matrix() {
    const HEIGHT_ABOVE_FLOOR: f64 = 6.0;
    let shot = from_above();
    let [_, forward_y, _] = shot.forward();
    let distance_to_floor = HEIGHT_ABOVE_FLOOR / -forward_y;
    let eye_to_floor = shot.forward().map(|component| (component * distance_to_floor) as f32);
    let expected_depth = projected_depth(&shot, eye_to_floor);

    let host = Host::new();
    let mut world = clay_floor();
    for samples in [1, 4] {
        let mut options = renderer_options("standard");
        options.samples = samples;
        host.renderer(&world, &options).unwrap().draw(&mut world, &shot).unwrap();
        let error = host.middle_depth() - expected_depth;
        assert!(error.abs() < 1e-4, "{samples} samples: off by {error}");
    }
}

#[test]
fn bad_options_are_errors_that_say_why() {
    let host = Host::new();
    let world = clay_floor();
    let error_for = |options: &VoxelRendererOptions| match host.renderer(&world, options) {
        Ok(_) => panic!("{options:?} were accepted"),
        Err(error) => error.to_string(),
    };
    assert!(error_for(&renderer_options("no/such/pack")).contains("no/such/pack"));
    let mut without_distance = renderer_options("standard");
    without_distance.render_distance = 0;
    assert!(error_for(&without_distance).contains("1 to 40"));
    assert!(host.pixels().iter().all(|&pixel| pixel == MAGENTA));

    let assert_tile_refused = |size: [u32; 2], bytes: &[u8]| {
        let error = renderer_options("standard").add_tile("torn", size, bytes).unwrap_err();
        assert!(error.to_string().contains("torn"));
    };
    // A tile needs exactly four bytes for each pixel, and at least one pixel.
    assert_tile_refused([2, 2], &[0; 15]);
    assert_tile_refused([1, 1], &[0; 8]);
    assert_tile_refused([0, 0], &[]);
}

#[test]
fn another_world_or_a_bad_camera_is_an_error_and_draws_nothing() {
    let host = Host::new();
    let mut world = clay_floor();
    let mut renderer = host.renderer(&world, &renderer_options("standard")).unwrap();
    let error = renderer.draw(&mut clay_floor(), &from_above()).unwrap_err();
    assert!(error.to_string().contains("another world"));
    assert!(renderer.draw(&mut world, &Shot::new([f64::NAN; 3], 0.0, 0.0)).is_err());
    assert!(host.pixels().iter().all(|&pixel| pixel == MAGENTA));
}
