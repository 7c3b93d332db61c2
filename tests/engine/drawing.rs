//! What reaches the host's framebuffer.

use glow::HasContext;
use marcasite::{Block, Shot};

use crate::host::{Host, SIDE, block, clay_floor, from_above, hue, options};

const MAGENTA: [u8; 4] = [255, 0, 255, 255];

#[test]
fn every_pack_shows_the_hosts_blocks_and_its_edits() {
    let host = Host::new();
    for pack in ["standard", "reference", "harmonic", "glescraft"] {
        let mut world = clay_floor();
        let mut renderer = host.renderer(&world, &options(pack)).unwrap();
        renderer.draw(&mut world, &from_above()).unwrap();
        assert_eq!(hue(host.middle_pixel()), "red", "{pack}");
        world.set_block([20, 9, 20], block(&world, "moss")).unwrap();
        renderer.draw(&mut world, &from_above()).unwrap();
        assert_eq!(hue(host.middle_pixel()), "green", "{pack}");
    }
}

#[test]
fn two_renderers_of_one_world_both_follow_it() {
    let (host, mut world) = (Host::new(), clay_floor());
    let mut renderers = [(); 2].map(|()| host.renderer(&world, &options("standard")).unwrap());
    for (name, expected) in [("clay", "red"), ("moss", "green"), ("clay", "red")] {
        world.set_block([20, 9, 20], block(&world, name)).unwrap();
        for renderer in &mut renderers {
            renderer.draw(&mut world, &from_above()).unwrap();
            assert_eq!(hue(host.middle_pixel()), expected);
        }
    }
}

#[test]
fn a_roof_darkens_the_floor_and_a_lantern_lights_it() {
    let (host, mut world) = (Host::new(), clay_floor());
    let mut renderer = host.renderer(&world, &options("standard")).unwrap();
    let (clay, lantern) = (block(&world, "clay"), block(&world, "lantern"));
    let mut brightness = |world: &mut _| {
        renderer.draw(world, &from_above()).unwrap();
        u32::from(host.middle_pixel()[0])
    };
    let open = brightness(&mut world);
    world.set_chunk([0, 1, 0], |_| clay).unwrap();
    let roofed = brightness(&mut world);
    world.set_block([22, 11, 20], lantern).unwrap();
    let lit = brightness(&mut world);
    assert!(roofed * 2 < open && roofed * 2 < lit, "{open}, {roofed}, {lit}");
}

#[test]
fn queries_skip_what_a_wall_hides() {
    let (host, mut world) = (Host::new(), clay_floor());
    let clay = block(&world, "clay");
    for chunk in (-1..=1).flat_map(|z| (0..3).map(move |y| [1, y, z])) {
        world.set_chunk(chunk, |_| clay).unwrap();
    }
    let is_set = |[x, y, z]: [i32; 3]| x % 4 == 0 && y % 4 == 0 && z % 4 == 0;
    world.set_chunk([3, 1, 0], |cell| if is_set(cell) { clay } else { Block::AIR }).unwrap();
    let mut renderer = host.renderer(&world, &options("standard")).unwrap();
    let stats = [(); 40].map(|()| {
        unsafe { host.gl.finish() };
        renderer.draw(&mut world, &Shot::new([30.0, 70.0, 24.0], 0.0, 0.0)).unwrap()
    });
    let last = stats[39];
    assert!(stats.iter().any(|frame| frame.queries > 0));
    assert!(last.chunks_occluded > 0 && last.triangles < 1000, "{last:?}");
}

#[test]
fn it_fills_the_viewport_and_nothing_else() {
    let (host, mut world) = (Host::new(), clay_floor());
    let mut renderer = host.renderer(&world, &options("standard")).unwrap();
    unsafe { host.gl.viewport(10, 20, 30, 40) };
    renderer.draw(&mut world, &from_above()).unwrap();
    for (index, pixel) in (0..).zip(host.pixels()) {
        let is_inside = (10..40).contains(&(index % SIDE)) && (20..60).contains(&(index / SIDE));
        assert!(if is_inside { hue(pixel) == "red" } else { pixel == MAGENTA }, "pixel {index}");
    }
}

#[test]
fn the_depth_that_it_leaves_agrees_with_its_matrix() {
    let (host, mut world) = (Host::new(), clay_floor());
    let shot = from_above();
    let to_floor = shot.forward().map(|part| (part * 6.0 / -shot.forward()[1]) as f32);
    let matrix = shot.view_projection(1.0);
    let clip =
        |row: usize| (0..3).map(|i| matrix[i][row] * to_floor[i]).sum::<f32>() + matrix[3][row];
    for samples in [1, 4] {
        let mut options = options("standard");
        options.samples = samples;
        host.renderer(&world, &options).unwrap().draw(&mut world, &shot).unwrap();
        let error = host.middle_depth() - (clip(2) / clip(3) * 0.5 + 0.5);
        assert!(error.abs() < 1e-4, "{samples} samples: off by {error}");
    }
}

#[test]
fn what_cannot_be_drawn_is_an_error_that_says_why() {
    let (host, mut world) = (Host::new(), clay_floor());
    let refusal = |options| host.renderer(&world, &options).err().unwrap().to_string();
    assert!(refusal(options("no/such/pack")).contains("no/such/pack"));
    let mut too_far = options("standard");
    too_far.render_distance = 0;
    assert!(refusal(too_far).contains("1 to 40"));
    for (size, bytes) in [([2, 2], &[0; 15][..]), ([1, 1], &[0; 8]), ([0, 0], &[])] {
        let error = options("standard").add_tile("torn", size, bytes).unwrap_err();
        assert!(error.to_string().contains("torn"));
    }

    let mut renderer = host.renderer(&world, &options("standard")).unwrap();
    let error = renderer.draw(&mut clay_floor(), &from_above()).unwrap_err();
    assert!(error.to_string().contains("another world"));
    assert!(renderer.draw(&mut world, &Shot::new([f64::NAN; 3], 0.0, 0.0)).is_err());
    assert!(host.pixels().iter().all(|&pixel| pixel == MAGENTA));
}
