//! Far terrain is the same land as near terrain, with no gap, seam or jump.

use super::*;
use crate::game::generator::Scene;
use crate::renderer::scene::ViewMode;
use crate::skip::shared;

const LAND: [Layer; 2] = [Layer::Terrain, Layer::Water];

fn real_options(chunks: u32) -> SceneOptions {
    SceneOptions { render_distance: Some(chunks), ..options("standard") }
}

/// What two pictures over black both cover, as a share of what either does.
fn overlap(a: &RgbaImage, b: &RgbaImage) -> f64 {
    let covered = a
        .pixels()
        .zip(b.pixels())
        .map(|(a, b)| [a, b].map(|pixel| pixel.0[..3].iter().any(|&part| part > 40)));
    let count =
        |wanted: fn([bool; 2]) -> bool| covered.clone().filter(|&pair| wanted(pair)).count() as f64;
    assert!(count(|[a, _]| a) > 100.0 && count(|[a, _]| !a) > 100.0, "there is an outline");
    count(|[a, b]| a && b) / count(|[a, b]| a || b)
}

/// The mean difference in a channel, once both are too small to show single blocks.
fn color_error(a: &RgbaImage, b: &RgbaImage) -> f64 {
    let [a, b] = [a, b].map(|picture| image::imageops::thumbnail(picture, 40, 22));
    a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>()
        / (3.0 * 40.0 * 22.0)
}

#[test]
fn from_high_up_it_has_the_outline_and_the_colours_of_real_land() {
    for (seed, x) in [("marcasite", 0.0), ("7", 0.0), ("glacier", 1e6)] {
        let mut rigs = [far_options(1152), real_options(24)].map(|options| {
            Rig::new(&SceneOptions { seed: Some(seed.into()), ..options }).showing(&LAND)
        });
        for (height, yaw, pitch, time) in
            [(210.0, 40.0, -12.0, 0.0), (330.0, 200.0, -25.0, 140.0), (260.0, 290.0, -18.0, 40.0)]
        {
            let [far, real] = rigs.each_mut().map(|rig| {
                rig.session.frame.time = time;
                rig.look_from([x, height, -x], yaw, pitch)
            });
            let overlap = overlap(&far, &real);
            let error = color_error(&far, &real);
            println!("seed {seed} at {height}: overlap {overlap:.4}, colour error {error:.1}");
            assert!(overlap >= 0.97 && error < 9.0, "seed {seed} at {height}: {overlap}, {error}");
        }
    }
}

/// Pixels with nothing behind them, under a horizon that is the middle row.
fn holes(picture: &RgbaImage, from_row: u32) -> Vec<(u32, u32)> {
    let is_hole =
        |(_, y, pixel): &(u32, u32, &image::Rgba<u8>)| *y >= from_row && pixel.0[..3] == [0; 3];
    picture.enumerate_pixels().filter(is_hole).map(|(x, y, _)| (x, y)).collect()
}

#[test]
fn no_sky_shows_through_the_ground_on_a_flight_that_outruns_near_land() {
    for (start, height) in [(0.0, 215.0), (-1e6, 400.0)] {
        let mut rig = Rig::new(&SceneOptions { render_distance: Some(2), ..far_options(12_288) })
            .showing(&LAND);
        rig.look_from([start, height, start], 0.0, 0.0);
        let mut frames_behind = 0;
        for frame in 0..60 {
            let eye =
                DVec3::new(start + 35.0 * f64::from(frame), height, start + 9.0 * f64::from(frame));
            rig.session.frame.camera =
                Camera::from_degrees(eye, 7.0 * frame as f32, -(frame % 3 * 30) as f32);
            rig.session.stream(&rig.shaders, 0.1);
            let from_row = if frame % 3 == 0 { SIZE[1] / 2 + 12 } else { 0 };
            assert_eq!(holes(&rig.picture(), from_row), [], "frame {frame}, from {start}");
            frames_behind += usize::from(rig.session.frame.loaded_radius < 96.0);
        }
        assert!(frames_behind > 10, "{frames_behind}");
    }
}

#[test]
fn the_ground_is_whole_from_any_height() {
    let mut rig = Rig::new(&far_options(65_536)).showing(&LAND);
    for height in [230.0, 1200.0, 1990.0, 2100.0, 20_000.0] {
        assert_eq!(holes(&rig.look_from([0.0, height, 0.0], 0.0, -90.0), 0), [], "at {height}");
    }
}

#[test]
fn the_sea_has_no_line_where_near_land_ends_or_between_levels() {
    let mut rig = Rig::new(&SceneOptions { scene: Some(Scene::Showcase), ..far_options(12_288) });
    rig = rig.showing(&[Layer::Terrain, Layer::Water, Layer::Sky]);
    for (height, time) in [(110.0, 0.0), (110.0, MIDNIGHT), (400.0, 0.0)] {
        rig.session.frame.time = time;
        let picture = rig.look_from([400.0, height, 0.0], 0.0, -22.0);
        let mean = |y| {
            (0..SIZE[0])
                .map(|x| picture[(x, y)].0[..3].iter().map(|&part| f64::from(part)).sum::<f64>())
                .sum::<f64>()
                / 960.0
        };
        for y in 1..SIZE[1] - 1 {
            // A line stands out from both of its neighbours.
            let bend = mean(y) - (mean(y - 1) + mean(y + 1)) / 2.0;
            assert!(
                bend.abs() < if y < 30 { 12.0 } else { 2.0 },
                "row {y} from {height} at {time}: {bend}"
            );
        }
    }
}

#[test]
fn both_programs_of_a_pack_give_a_sea_the_same_floor() {
    for (pack, time) in [("standard", 150.0), ("harmonic", 150.0), ("harmonic", 0.0)] {
        let options = SceneOptions {
            scene: Some(Scene::Showcase),
            shaders: Some(pack.into()),
            time: Some(time),
            ..far_options(3000)
        };
        let picture = Rig::new(&options).showing(&LAND).look_from([400.0, 110.0, 0.0], 0.0, -22.0);
        // Wide blocks, in which waves cancel and an edge does not.
        let blocks = image::imageops::thumbnail(&picture, 4, 45);
        let step = |(x, y): (u32, u32)| {
            (0..3).map(|part| blocks[(x, y)][part].abs_diff(blocks[(x, y + 1)][part])).max()
        };
        let steepest = (0..4).flat_map(|x| (19..44).map(move |y| (x, y))).filter_map(step).max();
        assert!(steepest < Some(5), "{pack} at {time}: {steepest:?}");
    }
}

#[test]
fn a_finer_tile_fades_in_over_several_frames() {
    let mut rig = Rig::new(&far_options(4096)).showing(&LAND);
    let mut last = rig.look_from([0.0, 260.0, 0.0], 0.0, -12.0);
    // Zooming in asks for finer tiles, while the picture is taken as before.
    let first = last.clone();
    let camera = rig.session.frame.camera;
    let mut steps = Vec::new();
    while steps.len() < 40 || steps[steps.len() - 20..].iter().any(|&count| count > 0) {
        rig.session.frame.camera.fov = 0.5;
        rig.session.stream(&rig.shaders, 0.05);
        let LandSupply::Streamed(_, far) = &rig.session.land else { unreachable!() };
        far.wait_for_more();
        rig.session.frame.camera = camera;
        let picture = rig.picture();
        steps.push(changed(&last, &picture, 12).len());
        last = picture;
    }
    let in_all = changed(&first, &last, 12).len();
    assert!(
        in_all > 1500 && steps.iter().all(|&count| count < in_all / 5),
        "{steps:?} of {in_all}"
    );
}

#[test]
fn a_tower_and_a_quarry_show_from_afar_and_a_torch_changes_nothing() {
    let mut rig = Rig::new(&far_options(12_288)).showing(&LAND);
    rig.session.frame.camera.fov = 0.6;
    let views = [300.0, 700.0, 1500.0, 3000.0].map(|distance: f64| {
        let pitch = -(300.0f64 - 180.0).atan2(distance).to_degrees();
        Camera {
            fov: 0.6,
            ..Camera::from_degrees(DVec3::new(24.0 - distance, 300.0, 24.0), 0.0, pitch as f32)
        }
    });
    let overhead = [600.0, 1500.0]
        .map(|height| Camera::from_degrees(DVec3::new(260.0, height, 24.0), 0.0, -90.0));
    let mut pictures_after = |edit: fn(BlockPos, Block) -> Block| {
        rig.look_from([24.0, 230.0, 24.0], 0.0, 0.0);
        for chunk in ColumnPos::new(0, 0).chunks() {
            rig.session.world.edit_chunk(chunk, |grid| {
                let old = grid.clone();
                let at = |[x, y, z]: [usize; 3]| crate::voxels::math::LocalPos { x, y, z };
                *grid = BlockGrid::from_fn(|cell| {
                    edit(chunk.origin().offset(cell.map(|at| at as i32)), old.get(at(cell)))
                });
            });
        }
        (views.map(|camera| rig.view(camera)), overhead.map(|camera| rig.view(camera)))
    };
    let before = pictures_after(|_, old| old);
    let lit = pictures_after(
        |pos, old| if (pos.x, pos.y, pos.z) == (5, 235, 5) { id("torch") } else { old },
    );
    assert!(lit == before);

    let is_gold =
        |pixel: &&image::Rgba<u8>| pixel[0] > 170 && pixel[0] > pixel[2].saturating_add(20);
    let (towers, _) = pictures_after(|pos, old| {
        if (22..26).contains(&pos.x) && (22..26).contains(&pos.z) { id("lava") } else { old }
    });
    for (index, (before, after)) in before.0.iter().zip(&towers).enumerate() {
        let shown = changed(before, after, 20);
        assert!(
            shown.len() > 3 && shown.iter().all(|(x, _)| x.abs_diff(160) < 8),
            "view {index}: {shown:?}"
        );
        assert!(
            index > 1
                || after.pixels().filter(is_gold).count() > before.pixels().filter(is_gold).count()
        );
    }
    let (_, quarries) = pictures_after(|pos, old| match pos.y {
        ..20 => old,
        20 => id("lava"),
        _ => Block::AIR,
    });
    for (before, after) in before.1.iter().zip(&quarries) {
        assert!(changed(before, after, 30).len() > 15);
    }
}

#[test]
fn the_floating_rock_has_its_own_outline_from_afar() {
    let with_rock = |options| {
        Rig::new(&SceneOptions { scene: Some(Scene::FloatingRock), fov: Some(30.0), ..options })
            .showing(&LAND)
    };
    let mut rigs = [far_options(12_288), real_options(40)].map(with_rock);
    for (distance, height, least) in
        [(300.0, 20.0, 0.9), (700.0, 200.0, 0.8), (1500.0, 100.0, 0.65)]
    {
        let [far, real] = rigs.each_mut().map(|rig| {
            rig.session.frame.options.view = ViewMode::Normals;
            let pitch = (100.0f32 - height).atan2(distance).to_degrees();
            rig.view(Camera {
                fov: 0.52,
                ..Camera::from_degrees(
                    DVec3::new((-distance).into(), height.into(), 0.0),
                    0.0,
                    pitch,
                )
            })
        });
        assert!(overlap(&far, &real) > least, "from {distance}: {}", overlap(&far, &real));
    }
}

#[test]
fn imported_land_shows_from_afar() {
    let Some(valley) = shared("pyrite-valley/world.db") else { return };
    let in_valley =
        |options| Rig::new(&SceneOptions { world: Some(valley.clone()), ..options }).showing(&LAND);
    let [far, real] = [far_options(1152), real_options(24)]
        .map(in_valley)
        .map(|mut rig| rig.look_from([200.0, 330.0, 720.0], 0.0, -30.0));
    assert!(
        overlap(&far, &real) > 0.97 && color_error(&far, &real) < 9.0,
        "{}",
        color_error(&far, &real)
    );
}
