//! Tests of how far terrain is drawn: its culling, haze, clouds, packs and debug views.

use rustc_hash::FxHashSet;

use super::*;
use crate::renderer::Timers;
use crate::voxels::math::Viewpoint;

/// A position that is high above the generated land at the origin.
const HIGH_UP: [f64; 3] = [0.0, 190.0, 0.0];

#[test]
fn culling_saves_most_triangles_and_keeps_the_picture() {
    // The camera visits two places at each of these heights, measured from the spawn point.
    const HEIGHTS: [f64; 7] = [0.0, 8.0, 40.0, 110.0, 300.0, -30.0, -200.0];
    let mut rig = Rig::new(&far_options(12_288));
    let spawn = rig.session.frame.camera.eye;
    let mut culled_triangles = 0;
    let mut whole_triangles = 0;
    for step in 0..2 * HEIGHTS.len() {
        let height = HEIGHTS[step % HEIGHTS.len()];
        let sideways = DVec3::new(130.0, 0.0, -70.0) * (step / HEIGHTS.len()) as f64;
        let eye = spawn + DVec3::new(0.0, height, 0.0) + sideways;
        let camera = Camera::from_degrees(eye, 83.0 * step as f32, -height as f32 / 12.0);

        rig.session.frame.options.cull = Cull::All;
        let culled = rig.look_through(camera);
        culled_triangles += rig.session.draw(&rig.shaders).unwrap().far_triangles;
        rig.session.frame.options.cull = Cull::Frustum;
        let whole = rig.look_through(camera);
        whole_triangles += rig.session.draw(&rig.shaders).unwrap().far_triangles;

        // An eye inside rock sees through the ground, but horizon culling takes the ground to be
        // solid, so the pictures are compared only from the open air.
        if rig.session.world.block(BlockPos::containing(eye)) == Some(Block::AIR) {
            let changed = changed_pixels(&culled, &whole, 12);
            assert!(changed.len() <= 12, "step {step}: {changed:?}");
        }
    }
    assert!(2 * culled_triangles < whole_triangles, "{culled_triangles} of {whole_triangles}");
}

/// The colour of one point of the sea, and the colour of the sky that lies behind that point.
struct SeaAndSky {
    sea: Rgba<u8>,
    sky: Rgba<u8>,
}

impl SeaAndSky {
    /// Looks from `height` at the sea that is `range` blocks away.
    fn sample(rig: &mut Rig, height: f64, range: f64) -> Self {
        let sea_level = 40.0;
        let pitch = -(height - sea_level).atan2(range).to_degrees() as f32;
        let camera = camera_at([0.0, height, 400.0], 90.0, pitch);
        let pixel = (100, HEIGHT / 2);
        rig.show_only(&[Layer::Sky, Layer::Terrain]);
        let sea = rig.look_through(camera)[pixel];
        rig.show_only(&[Layer::Sky]);
        let sky = rig.look_through(camera)[pixel];
        Self { sea, sky }
    }

    /// Returns how far the sea's colour is from the sky's. Thicker haze gives less contrast.
    fn contrast(&self) -> u32 {
        let differences =
            [RED, GREEN, BLUE].map(|channel| self.sea[channel].abs_diff(self.sky[channel]));
        differences.into_iter().map(u32::from).sum()
    }
}

#[test]
fn haze_thins_with_height_takes_the_color_of_the_sunset_and_meets_the_sky() {
    // The showcase is surrounded by open sea.
    let mut rig = Rig::new(&SceneOptions { scene: Some(Scene::Showcase), ..far_options(12_288) });
    rig.session.frame.time = 0.0;
    let by_range = [2000.0, 4000.0, 7000.0, 12_200.0]
        .map(|range| SeaAndSky::sample(&mut rig, 400.0, range).contrast());
    assert!(by_range.is_sorted_by(|nearer, farther| nearer > farther), "{by_range:?}");
    assert!(by_range[3] < 12, "the sea should meet the sky at the far distance: {by_range:?}");

    let from_high = SeaAndSky::sample(&mut rig, 1200.0, 3000.0).contrast();
    let from_low = SeaAndSky::sample(&mut rig, 200.0, 3000.0).contrast();
    assert!(from_high > from_low + 40, "{from_high} and {from_low}");

    let at_noon = SeaAndSky::sample(&mut rig, 400.0, 6000.0).sea;
    rig.session.frame.time = 152.0;
    let at_sunset = SeaAndSky::sample(&mut rig, 400.0, 6000.0).sea;
    assert!(at_noon[BLUE] > at_noon[RED], "{at_noon:?}");
    assert!(at_sunset[RED] > at_sunset[BLUE], "{at_sunset:?}");
}

/// The pixels that clouds change, divided by what is behind the clouds.
struct CloudPixels {
    over_land: Vec<PixelPos>,
    over_sky: Vec<PixelPos>,
}

/// Looks at the horizon from `height`, with and without clouds.
fn cloud_pixels(rig: &mut Rig, height: f64) -> CloudPixels {
    let camera = camera_at([300.0, height, 200.0], 40.0, 0.0);
    rig.show_only(&[Layer::Terrain, Layer::Water]);
    let land_alone = rig.look_through(camera);
    rig.show_only(&[Layer::Terrain, Layer::Water, Layer::Sky]);
    let clear = rig.look_through(camera);
    rig.show_only(&[Layer::Terrain, Layer::Water, Layer::Sky, Layer::Clouds]);
    let cloudy = rig.look_through(camera);
    let changed = changed_pixels(&clear, &cloudy, 3);
    // A pixel shows land if drawing the sky left it unchanged.
    let (over_land, over_sky) =
        changed.into_iter().partition(|&pixel| land_alone[pixel] == clear[pixel]);
    CloudPixels { over_land, over_sky }
}

#[test]
fn clouds_reach_the_horizon_in_two_layers_and_pass_behind_and_in_front_of_land() {
    let mut rig = Rig::new(&far_options(12_288));
    rig.shaders.set_option("u_cloud_cover", 1.0).unwrap();

    // The horizon is at row 90. From below both layers, the clouds stay behind the land.
    let from_below = cloud_pixels(&mut rig, 140.0);
    assert!(from_below.over_land.len() < 5, "{:?}", from_below.over_land);
    assert!(from_below.over_sky.iter().any(|&(_, y)| y > 82), "clouds should reach the horizon");

    // From between the layers, one layer covers the land and the other covers the sky.
    let from_between = cloud_pixels(&mut rig, 350.0);
    let overhead = from_between.over_sky.iter().filter(|&&(_, y)| y < 85).count();
    assert!(from_between.over_land.len() > 10_000, "{}", from_between.over_land.len());
    assert!(overhead > 10_000, "{overhead}");
}

#[test]
fn standard_and_harmonic_draw_far_terrain_and_other_packs_are_unchanged_by_it() {
    for pack in ["standard", "harmonic", "reference", "glescraft"] {
        let mut rig = Rig::new(&options_for(pack));
        let near_only = rig.look_from(HIGH_UP, 40.0, -10.0);
        rig.session.frame.far_distance = 3000;
        let with_far = rig.look_from(HIGH_UP, 40.0, -10.0);
        if matches!(pack, "standard" | "harmonic") {
            assert!(count_changed(&with_far, &near_only, 20) > 20_000, "{pack}");
        } else {
            assert!(with_far == near_only, "{pack}");
        }
    }
}

#[test]
fn far_terrain_takes_its_colors_from_the_loaded_textures() {
    let folder = TempDir::new().unwrap();
    let magenta_tile = RgbaImage::from_pixel(4, 4, Rgba([255, 0, 255, 255]));
    magenta_tile.save(folder.path().join("stone.png")).unwrap();
    let is_magenta =
        |pixel: Rgba<u8>| pixel[RED].min(pixel[BLUE]) > pixel[GREEN].saturating_add(60);
    let count_magenta = |textures| {
        let options = SceneOptions { textures, render_distance: Some(1), ..far_options(3000) };
        let picture = Rig::new(&options).look_from([0.0, 400.0, 0.0], 40.0, -30.0);
        count_pixels(&picture, is_magenta)
    };
    assert_eq!(count_magenta(None), 0);
    let with_magenta_stone = count_magenta(Some(folder.path().into()));
    assert!(with_magenta_stone > 1000, "{with_magenta_stone}");
}

/// Returns the shares of red and of green in a pixel, in sixths. Shading does not change these.
fn coarse_hue(pixel: &Rgba<u8>) -> [u32; 2] {
    let [red, green, blue] = rgb(*pixel).map(u32::from);
    let total = (red + green + blue).max(1);
    [red * 6 / total, green * 6 / total]
}

#[test]
fn every_debug_view_covers_far_terrain_and_one_colors_it_by_level() {
    let mut rig = Rig::new(&SceneOptions { samples: Some(4), ..far_options(12_288) });
    let camera = camera_at([0.0, 260.0, 0.0], 40.0, -15.0);
    let mut view = ViewMode::Wireframe;
    // The debug views form a cycle, which starts at the wireframe and returns to the usual view.
    while view != ViewMode::Shaded {
        rig.session.frame.options.view = view;
        rig.session.frame.far_distance = 0;
        let near_only = rig.look_through(camera);
        rig.session.frame.far_distance = 12_288;
        let with_far = rig.look_through(camera);
        assert!(count_changed(&with_far, &near_only, 4) > 15_000, "{view:?}");
        if view == ViewMode::Levels {
            let hues: FxHashSet<_> = with_far.pixels().map(coarse_hue).collect();
            assert!(hues.len() >= 6);
        }
        view = view.next_debug_view();
    }
}

#[test]
fn a_split_screen_has_far_terrain_on_one_side_and_frozen_culling_keeps_its_far_tiles() {
    let mut rig = Rig::new(&far_options(4096));
    let alone = rig.look_from(HIGH_UP, 40.0, -10.0);
    // The right half is drawn by a pack that has no far terrain.
    let other_pack = rig.session.compile(&options_for("glescraft")).unwrap();
    rig.session.draw_world(&[&rig.shaders, &other_pack], &mut Timers::default()).unwrap();
    let changed = changed_pixels(&alone, &rig.session.screenshot().unwrap(), 12);
    let changed_on_left = changed.iter().filter(|&&(x, _)| x < WIDTH / 2).count();
    assert!(changed.len() > 10_000);
    assert!(changed_on_left < 12);

    let triangles_ahead = rig.session.draw(&rig.shaders).unwrap().far_triangles;
    rig.session.frame.frozen_culling = Some(Viewpoint::of(&rig.session.frame.camera, SIZE));
    assert!(count_changed(&alone, &rig.picture(), 60) > 1000, "the tiles should be outlined");
    // The camera turns right round, but the same tiles are drawn.
    rig.look_from(HIGH_UP, 220.0, -10.0);
    assert_eq!(rig.session.draw(&rig.shaders).unwrap().far_triangles, triangles_ahead);
}

#[test]
fn the_held_item_stays_where_there_is_no_near_land() {
    let mut rig = Rig::new(&far_options(1000)).showing(&[Layer::Items]);
    let transform = nalgebra_glm::scaling(&Vec3::repeat(0.4));
    let sand = ModelInstance { transform, ..block_model(Block::SAND, [0.0, 0.0, -1.5]) };
    rig.session.frame.scene.held = Some(sand);
    let low = rig.look_from([0.0, 300.0, 0.0], 0.0, 0.0);
    let high = rig.look_from([0.0, 3000.0, 0.0], 0.0, 0.0);
    assert!(low[CENTER][RED] > 100, "the sand should show");
    assert_eq!(changed_pixels(&low, &high, 2), []);
}
