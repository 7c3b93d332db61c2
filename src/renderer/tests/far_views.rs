//! How far terrain is drawn: its culling, air, clouds, packs and debug views.

use rustc_hash::FxHashSet;

use super::*;
use crate::renderer::Timers;
use crate::renderer::scene::{Cull, ModelInstance, ViewMode};
use crate::voxels::math::Viewpoint;
use crate::voxels::world::Light;

const SUMMIT: [f64; 3] = [0.0, 190.0, 0.0];

#[test]
fn culling_saves_most_triangles_and_keeps_the_picture() {
    let mut rig = Rig::new(&far_options(12_288));
    let spawn = rig.session.frame.camera.eye;
    let mut triangles = [0; 2];
    for step in 0..14 {
        let height = [0.0, 8.0, 40.0, 110.0, 300.0, -30.0, -200.0][step % 7];
        let eye = spawn
            + DVec3::new(0.0, height, 0.0)
            + DVec3::new(130.0, 0.0, -70.0) * (step / 7) as f64;
        let [culled, whole] = [0, 1].map(|index| {
            rig.session.frame.options.cull = [Cull::All, Cull::Frustum][index];
            let picture = rig.look_from(eye.into(), 83.0 * step as f32, -height as f32 / 12.0);
            triangles[index] += rig.session.draw(&rig.shaders).unwrap().far_triangles;
            picture
        });
        // An eye inside rock sees through the ground, which the horizon takes to be solid.
        if rig.session.world.block(BlockPos::containing(eye)) == Some(Block::AIR) {
            assert!(
                changed(&culled, &whole, 12).len() <= 12,
                "step {step}: {:?}",
                changed(&culled, &whole, 12)
            );
        }
    }
    assert!(2 * triangles[0] < triangles[1], "{triangles:?}");
}

#[test]
fn haze_thins_with_height_takes_the_sunsets_colour_and_meets_the_sky() {
    let flat = SceneOptions {
        scene: Some(crate::game::generator::Scene::Showcase),
        ..far_options(12_288)
    };
    let mut rig = Rig::new(&flat);
    let mut sea_and_sky = |height: f64, range: f64, time: f64| {
        rig.session.frame.time = time;
        let pitch = -(height - 40.0).atan2(range).to_degrees() as f32;
        [&[Layer::Sky, Layer::Terrain][..], &[Layer::Sky]].map(|layers| {
            rig.session.frame.options.layers = layers.iter().copied().collect();
            rig.look_from([0.0, height, 400.0], 90.0, pitch)[(100, 90)].0.map(i32::from)
        })
    };
    let apart =
        |[sea, sky]: [[i32; 4]; 2]| (0..3).map(|part| (sea[part] - sky[part]).abs()).sum::<i32>();
    let by_range =
        [2000.0, 4000.0, 7000.0, 12_200.0].map(|range| apart(sea_and_sky(400.0, range, 0.0)));
    assert!(by_range.is_sorted_by(|a, b| a > b) && by_range[3] < 12, "{by_range:?}");
    assert!(apart(sea_and_sky(1200.0, 3000.0, 0.0)) > apart(sea_and_sky(200.0, 3000.0, 0.0)) + 40);
    let [noon, sunset] = [0.0, 152.0].map(|time| sea_and_sky(400.0, 6000.0, time)[0]);
    assert!(noon[2] > noon[0] && sunset[0] > sunset[2], "{noon:?} {sunset:?}");
}

#[test]
fn clouds_reach_the_horizon_in_two_layers_and_pass_behind_and_in_front_of_land() {
    let mut rig = Rig::new(&far_options(12_288));
    rig.shaders.set_option("u_cloud_cover", 1.0).unwrap();
    // The rows in which clouds change the sky, and the pixels in which they change land.
    let mut clouded = |height: f64, pitch: f32| {
        let [land, clear, cloudy] = [
            &[Layer::Terrain, Layer::Water][..],
            &[Layer::Terrain, Layer::Water, Layer::Sky],
            &[Layer::Terrain, Layer::Water, Layer::Sky, Layer::Clouds],
        ]
        .map(|layers| {
            rig.session.frame.options.layers = layers.iter().copied().collect();
            rig.look_from([300.0, height, 200.0], 40.0, pitch)
        });
        let (on_land, on_sky): (Vec<_>, Vec<_>) =
            changed(&clear, &cloudy, 3).into_iter().partition(|&at| land[at] == clear[at]);
        (on_sky.into_iter().map(|(_, y)| y).collect::<Vec<_>>(), on_land.len())
    };
    let (rows, on_land) = clouded(140.0, 0.0);
    assert!(on_land < 5 && rows.iter().any(|&row| row > 82), "{on_land}, {:?}", rows.last());
    let (rows, on_land) = clouded(350.0, 0.0);
    assert!(on_land > 10_000 && rows.iter().filter(|&&row| row < 85).count() > 10_000, "{on_land}");
}

#[test]
fn standard_and_harmonic_have_it_and_other_packs_draw_as_without_it() {
    for (pack, has_it) in
        [("standard", true), ("harmonic", true), ("reference", false), ("glescraft", false)]
    {
        let mut rig = Rig::new(&SceneOptions { render_distance: Some(1), ..options(pack) });
        let without = rig.look_from(SUMMIT, 40.0, -10.0);
        rig.session.frame.far_distance = 3000;
        let with = rig.look_from(SUMMIT, 40.0, -10.0);
        assert!(
            if has_it { changed(&with, &without, 20).len() > 20_000 } else { with == without },
            "{pack}"
        );
    }
}

#[test]
fn its_colours_are_the_loaded_textures() {
    let folder = tempfile::tempdir().unwrap();
    RgbaImage::from_pixel(4, 4, image::Rgba([255, 0, 255, 255]))
        .save(folder.path().join("stone.png"))
        .unwrap();
    let magenta = [None, Some(folder.path().into())].map(|textures| {
        let picture =
            Rig::new(&SceneOptions { textures, render_distance: Some(1), ..far_options(3000) })
                .look_from([0.0, 400.0, 0.0], 40.0, -30.0);
        picture
            .pixels()
            .filter(|pixel| pixel[0].min(pixel[2]) > pixel[1].saturating_add(60))
            .count()
    });
    assert!(magenta[0] == 0 && magenta[1] > 1000, "{magenta:?}");
}

#[test]
fn every_debug_view_covers_it_and_one_colours_by_level() {
    let mut rig = Rig::new(&SceneOptions { samples: Some(4), ..far_options(12_288) });
    let mut view = ViewMode::Wireframe;
    while view != ViewMode::Shaded {
        rig.session.frame.options.view = view;
        let [without, with] = [0, 12_288].map(|distance| {
            rig.session.frame.far_distance = distance;
            rig.look_from([0.0, 260.0, 0.0], 40.0, -15.0)
        });
        assert!(changed(&with, &without, 4).len() > 15_000, "{view:?}");
        if view == ViewMode::Levels {
            let hue = |pixel: &image::Rgba<u8>| {
                [0, 1].map(|part| {
                    u32::from(pixel[part]) * 6
                        / pixel.0[..3].iter().map(|&part| u32::from(part)).sum::<u32>().max(1)
                })
            };
            assert!(with.pixels().map(hue).collect::<FxHashSet<_>>().len() >= 6);
        }
        view = view.next_debug_view();
    }
}

#[test]
fn frozen_culling_keeps_its_far_tiles_and_a_split_screen_has_it_on_one_side() {
    let mut rig = Rig::new(&far_options(4096));
    let alone = rig.look_from(SUMMIT, 40.0, -10.0);
    let other = rig.session.compile(&options("glescraft")).unwrap();
    rig.session.draw_world(&[&rig.shaders, &other], &mut Timers::default()).unwrap();
    let differing = changed(&alone, &rig.session.screenshot().unwrap(), 12);
    assert!(
        differing.len() > 10_000 && differing.iter().filter(|(x, _)| *x < SIZE[0] / 2).count() < 12
    );

    let ahead = rig.session.draw(&rig.shaders).unwrap().far_triangles;
    rig.session.frame.frozen_culling = Some(Viewpoint::of(&rig.session.frame.camera, SIZE));
    assert!(changed(&alone, &rig.picture(), 60).len() > 1000, "its boxes are outlined");
    rig.look_from(SUMMIT, 220.0, -10.0);
    assert_eq!(rig.session.draw(&rig.shaders).unwrap().far_triangles, ahead);
}

#[test]
fn the_hand_stays_where_there_is_no_near_land() {
    let mut rig = Rig::new(&far_options(1000)).showing(&[Layer::Items]);
    let held = ModelInstance {
        appearance: Block::SAND.kind.into(),
        position: DVec3::new(0.0, 0.0, -1.5),
        transform: nalgebra_glm::scaling(&Vec3::repeat(0.4)),
        light: Light::SKY,
    };
    rig.session.frame.scene.held = Some(held);
    let [low, high] = [300.0, 3000.0].map(|height| rig.look_from([0.0, height, 0.0], 0.0, 0.0));
    assert!(low[(160, 90)][0] > 100 && changed(&low, &high, 2).is_empty());
}
