//! Tests of shadows. Most use `cinematic` with all its other effects switched off.
//!
//! The shadow map is divided into *cascades*, each of which covers a range of distances.

use std::f32::consts::FRAC_PI_2;
use std::f64::consts::PI;

use image::imageops::crop_imm;

use super::*;
use crate::voxels::day_cycle::SUN_SPEED;

const PILLAR_HEIGHT: i32 = 6;
/// Ground that keeps more than this fraction of its brightness is in full light.
const UNSHADED: f32 = 0.97;

/// Returns the time at which the sun is `degrees` from overhead, towards +Z.
fn time_at(degrees: f64) -> f64 {
    degrees.to_radians() / SUN_SPEED
}

/// Returns options for `cinematic` with shadows as its only effect, and a sun that passes straight
/// overhead.
fn shadows_alone() -> SceneOptions {
    let pack_options = vec![("u_shadow_samples".into(), 3.0), ("u_sun_tilt".into(), 0.0)];
    SceneOptions {
        preset: Some("low".into()),
        pack_options,
        render_distance: Some(2),
        ..options_for("cinematic")
    }
}

/// Opens a plain with `casters` on it, and the sun at `sun_degrees` from overhead.
fn sunlit_plain(
    sun_degrees: f64,
    casters: impl Fn(BlockPos) -> Block + Send + Sync + 'static,
) -> Rig {
    let mut rig = Rig::with_blocks(&shadows_alone(), on_a_plain(casters));
    rig.session.frame.time = time_at(sun_degrees);
    rig
}

/// Describes a pillar that stands at the origin of the plain.
fn pillar(pos: BlockPos) -> Block {
    let is_pillar = pos.x == 0 && pos.z == 0 && pos.y < 10 + PILLAR_HEIGHT;
    if is_pillar { Block::STONE } else { Block::AIR }
}

/// Two pictures of the same view, with shadows and without.
struct Shading<'a> {
    rig: &'a Rig,
    with_shadows: RgbaImage,
    without_shadows: RgbaImage,
}

impl<'a> Shading<'a> {
    fn of(rig: &'a mut Rig) -> Self {
        let with_shadows = rig.picture();
        let without_shadows = rig.picture_with("u_shadows", 0.0);
        Self { rig, with_shadows, without_shadows }
    }

    /// Returns the fraction of its brightness that shadows leave to a point of the plain.
    fn light_at(&self, x: f64, z: f64) -> f32 {
        let pixel = self.rig.pixel_of([x, 10.0, z]);
        f32::from(self.with_shadows[pixel][GREEN]) / f32::from(self.without_shadows[pixel][GREEN])
    }

    /// Samples [`Self::light_at`] all over a square that is two blocks wide.
    fn light_in_square(&self, min_x: f64, min_z: f64) -> Vec<f32> {
        let mut samples = Vec::new();
        for row in 0..20 {
            for column in 0..20 {
                samples.push(
                    self.light_at(min_x + f64::from(column) * 0.1, min_z + f64::from(row) * 0.1),
                );
            }
        }
        samples
    }
}

#[test]
fn the_shadow_of_a_pillar_has_the_length_that_the_angle_of_the_light_gives() {
    let mut rig = sunlit_plain(0.0, pillar);
    let mut assert_length = |degrees: f64, time: f64| {
        rig.session.frame.time = time;
        rig.look_from([0.5, 24.0, -6.0], 0.0, -89.9);
        // The ground is sampled along the shadow, from 0.5 to 12 blocks from the pillar.
        let spacing = 0.05;
        let shading = Shading::of(&mut rig);
        let light =
            Vec::from_iter((10..240).map(|step| shading.light_at(0.5, -spacing * f64::from(step))));
        let by_pillar = light[0];
        let past_shadow = light[light.len() - 1];
        assert!(by_pillar < 0.85, "at {degrees}: {light:?}");
        assert!(past_shadow > 0.98, "at {degrees}: {light:?}");

        // The shadow ends where the light is halfway between that of full shade and full sun.
        let half_lit = (by_pillar + 1.0) / 2.0;
        let shaded_samples = light.iter().take_while(|&&sample| sample < half_lit).count();
        let length = 0.5 + spacing * shaded_samples as f64;
        let expected = f64::from(PILLAR_HEIGHT) * degrees.to_radians().tan();
        assert!((length - expected).abs() < 0.25, "{length} at {degrees}");
    };
    for degrees in [30.0, 45.0, 60.0] {
        assert_length(degrees, time_at(degrees));
    }
    // Half a day later, the moon is where the sun was.
    let half_a_day = PI / SUN_SPEED;
    assert_length(45.0, time_at(45.0) + half_a_day);
}

#[test]
fn open_ground_does_not_shade_itself_in_any_cascade() {
    let mut rig = Rig::with_blocks(&shadows_alone(), empty_plain);
    for degrees in [0.0, 40.0, 80.0] {
        rig.session.frame.time = time_at(degrees);
        let with_shadows = rig.look_from([0.5, 16.0, 0.5], 30.0, -20.0);
        let without_shadows = rig.picture_with("u_shadows", 0.0);
        assert_eq!(changed_pixels(&with_shadows, &without_shadows, 2), [], "at {degrees}");
    }
}

#[test]
fn a_caster_behind_the_eye_still_casts() {
    // The tower is 40 blocks behind the eye, and so it is outside the nearest cascade.
    let tower = filled_where(Block::STONE, |pos| pos.z == 40 && pos.x.abs() < 2 && pos.y < 40);
    let mut rig = sunlit_plain(65.0, tower);
    rig.look_from([0.5, 14.0, 0.0], -90.0, -25.0);
    let shading = Shading::of(&mut rig);
    assert!(shading.light_at(0.5, -6.0) < 0.8, "the shadow should show near the eye");
    assert!(shading.light_at(0.5, -20.0) < 0.8, "the shadow should show near its tip");
    assert!(shading.light_at(4.5, -8.0) > UNSHADED, "the ground beside it should be lit");
    assert!(shading.light_at(0.5, -30.0) > UNSHADED, "the ground beyond it should be lit");
}

#[test]
fn a_sealed_room_is_as_dark_at_noon_as_at_midnight_with_every_effect_on() {
    let room = |BlockPos { x, y, z }| match (x, y, z) {
        (-3..=3, ..14, -3..=3) => Block::AIR,
        (-4..=4, ..=14, -4..=4) => Block::STONE,
        _ => Block::AIR,
    };
    let mut rig = Rig::with_blocks(&options_for("cinematic"), on_a_plain(room));
    let mut assert_stays_dark = |sun_degrees: f64, pitch: f32| {
        rig.session.frame.time = MIDNIGHT;
        let night = rig.look_from([0.5, 11.6, -2.5], 70.0, pitch);
        rig.session.frame.time = time_at(sun_degrees);
        let day = rig.picture();
        assert_eq!(count_changed(&day, &night, 4), 0, "at {sun_degrees}");
        assert!(day.pixels().all(|pixel| pixel[GREEN] < 48));
    };
    assert_stays_dark(0.0, 30.0);
    assert_stays_dark(50.0, -20.0);
    assert_stays_dark(86.0, 0.0);
}

#[test]
fn a_deep_cave_stays_dark_when_a_low_sun_comes_from_beyond_the_loaded_world() {
    let cave = |BlockPos { x, y, z }| match (x, y, z) {
        (-8..=8, 5..12, -8..=8) => Block::AIR,
        _ => Block::STONE,
    };
    let mut rig = Rig::with_blocks(&options_for("cinematic"), cave);
    rig.session.frame.time = time_at(86.0);
    let towards_the_sun = rig.look_from([0.5, 7.0, -6.5], 90.0, 3.0);
    assert!(towards_the_sun.pixels().all(|pixel| pixel[RED] < 48));
}

#[test]
fn a_low_sun_does_not_pass_through_the_unlit_back_wall_of_a_deep_hall() {
    // The hall is open towards the sun, and closed by a wall at z = 0.
    let hall = |BlockPos { x, y, z }| match (x, y, z) {
        (-4..=4, ..22, 1..24) => Block::AIR,
        (-5..=5, ..=22, 0..24) => Block::STONE,
        _ => Block::AIR,
    };
    let mut rig = sunlit_plain(86.0, hall);
    rig.look_from([0.5, 14.0, -12.0], 90.0, -30.0);
    let shading = Shading::of(&mut rig);
    for z in [-4.0, -7.0] {
        let behind_wall = shading.light_at(0.5, z);
        assert!(behind_wall < 0.9, "{behind_wall} at {z}");
    }
}

#[test]
fn shadow_edges_hold_still_as_the_eye_moves() {
    let mut rig = sunlit_plain(50.0, pillar);
    rig.shaders
        .set_all(&[("u_sun_tilt".into(), 20.0), ("u_shadow_resolution".into(), 512.0)])
        .unwrap();
    // From straight above, moving by whole pixels only slides the picture of the ground sideways.
    let height = 5.0;
    let half_fov = 25.0f64.to_radians();
    let blocks_per_pixel = 2.0 * height * half_fov.tan() / f64::from(HEIGHT);
    let camera_moved_by = |pixels: u32| {
        let eye = [-2.0, 10.0 + height, -6.5 + blocks_per_pixel * f64::from(pixels)];
        Camera { pitch: -FRAC_PI_2, ..camera_at(eye, 0.0, 0.0) }
    };
    // This crops the same patch of ground out of a picture that has slid by `pixels`.
    let slid_back = |picture: &RgbaImage, pixels: u32| {
        crop_imm(picture, 40 - pixels, 0, 200, HEIGHT).to_image()
    };

    let first = rig.look_through(camera_moved_by(0));
    let without_shadows = rig.picture_with("u_shadows", 0.0);
    assert!(count_changed(&first, &without_shadows, 10) > 2000, "the shadow should be in view");
    for pixels in [1, 4, 11] {
        let moved = rig.look_through(camera_moved_by(pixels));
        let changed = count_changed(&slid_back(&first, 0), &slid_back(&moved, pixels), 12);
        assert!(changed < 40, "{changed} pixels changed after a move of {pixels}");
    }
}

/// Draws one frame as in play, with the camera moved from `start` by `steps` tenths of a block and
/// turned by `turn` radians. Returns the number of triangles that were drawn into the shadow map.
fn play_frame(rig: &mut Rig, start: Camera, steps: f64, turn: f32) -> usize {
    let eye = start.eye + DVec3::x() * 0.1 * steps;
    rig.session.frame.camera = Camera { eye, yaw: start.yaw + turn, ..start };
    rig.session.frame.elapsed = Some(0.016);
    rig.session.draw(&rig.shaders).unwrap().shadow_triangles
}

/// Checks that the frame just played looks like a still picture, for which every cascade is drawn.
#[track_caller]
fn assert_frame_matches_a_still(rig: &mut Rig) {
    let played = rig.session.screenshot().unwrap();
    rig.session.frame.elapsed = None;
    let still = rig.picture_with("u_shadows", 1.0);
    assert!(count_changed(&played, &still, 3) < 20);
}

#[test]
fn in_play_the_cascades_take_turns_and_the_picture_is_that_of_a_still() {
    let mut rig = Rig::new(&SceneOptions { render_distance: Some(3), ..shadows_alone() });
    let start = rig.session.frame.camera;
    rig.session.frame.time = time_at(55.0);
    rig.look_through(start);

    // Successive frames draw different cascades, which hold very different amounts of land.
    let first = play_frame(&mut rig, start, 1.0, 0.01);
    let second = play_frame(&mut rig, start, 2.0, 0.02);
    assert!(first.max(second) > 2 * first.min(second), "{first} and {second} triangles");

    play_frame(&mut rig, start, 3.0, 0.03);
    assert_frame_matches_a_still(&mut rig);
    let sudden_turn = 1.5;
    play_frame(&mut rig, start, 4.0, sudden_turn);
    assert_frame_matches_a_still(&mut rig);
}

#[test]
fn leaves_dapple_the_ground_and_glass_does_not_shade_it() {
    // A roof of leaves and a roof of glass hang side by side, under an overhead sun.
    let roofs = |BlockPos { x, y, z }| match (x, y, z) {
        (-3..=-1, 20, -1..=1) => Block::LEAVES,
        (1..=3, 20, -1..=1) => Block::GLASS,
        _ => Block::AIR,
    };
    let mut rig = sunlit_plain(0.0, roofs);
    rig.look_from([0.0, 17.0, 0.5], 90.0, -89.9);
    let shading = Shading::of(&mut rig);

    let under_leaves = shading.light_in_square(-2.5, -0.5);
    let darkest = under_leaves.iter().copied().reduce(f32::min).unwrap();
    let brightest = under_leaves.iter().copied().reduce(f32::max).unwrap();
    assert!(darkest < 0.7, "{darkest}");
    assert!(brightest > darkest + 0.15, "{darkest} to {brightest}");

    let under_glass = shading.light_in_square(1.5, -0.5);
    assert!(under_glass.iter().all(|&light| light > UNSHADED));
}

#[test]
fn models_and_dropped_items_cast() {
    // A signpost, an apple and a stone hang in a row above the camera, under an overhead sun.
    let signpost = lone_block(block_named("signpost"), [-2, 14, 0]);
    let mut rig = sunlit_plain(0.0, signpost).showing(&[Layer::Terrain, Layer::Items]);
    rig.look_from([0.0, 13.0, 0.5], 90.0, -89.9);
    rig.session.frame.scene.instances = vec![
        item_model("stone", [1.5, 14.0, 0.5], 0.5),
        item_model("apple", [0.0, 14.0, 0.5], 0.6),
    ];
    let shading = Shading::of(&mut rig);
    assert!(shading.light_at(-1.5, 0.5) < 0.85, "the signpost should cast a shadow");
    assert!(shading.light_at(0.0, 0.5) < 0.85, "the apple should cast a shadow");
    assert!(shading.light_at(1.5, 0.5) < 0.85, "the stone should cast a shadow");
    assert!(shading.light_at(0.75, 0.5) > UNSHADED, "the ground between them should be lit");
}

#[test]
fn far_mountains_shade_the_land_at_sunset_and_not_at_noon() {
    let options = SceneOptions { far_distance: Some(3000), ..shadows_alone() };
    let mut rig = Rig::new(&options).showing(&[Layer::Terrain]);
    let mut shaded_pixels = |sun_degrees: f64| {
        rig.session.frame.time = time_at(sun_degrees);
        let without_shadows = rig.look_from([0.0, 230.0, 0.0], 160.0, -25.0);
        // The option's value is the reach of the shadows in blocks, and 0 turns them off.
        let with_shadows = rig.picture_with("u_mountain_shadows", 2048.0);
        count_changed(&without_shadows, &with_shadows, 10)
    };
    let at_noon = shaded_pixels(0.0);
    let at_sunset = shaded_pixels(84.0);
    assert!(at_noon < 100, "{at_noon} pixels");
    assert!(at_sunset > 3000, "{at_sunset} pixels");
}
