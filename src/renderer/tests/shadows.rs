//! Shadows, through `cinematic` with nothing else switched on.

use std::f64::consts::PI;

use super::*;
use crate::voxels::day_cycle::SUN_SPEED;

/// The sun is then this many degrees from overhead, towards +Z.
fn time_at(degrees: f64) -> f64 {
    degrees.to_radians() / SUN_SPEED
}

fn shadows_alone() -> SceneOptions {
    let pack_options = vec![("u_shadow_samples".into(), 3.0), ("u_sun_tilt".into(), 0.0)];
    SceneOptions {
        preset: Some("low".into()),
        pack_options,
        render_distance: Some(2),
        ..options("cinematic")
    }
}

fn rig_with(
    degrees: f64,
    above: impl Fn(BlockPos) -> Option<Block> + Send + Sync + 'static,
) -> Rig {
    let mut rig = Rig::built(&shadows_alone(), on_a_plain(above));
    rig.session.frame.time = time_at(degrees);
    rig
}

fn pillar(height: i32) -> impl Fn(BlockPos) -> Option<Block> {
    move |pos| (pos.x == 0 && pos.z == 0 && pos.y < 10 + height).then_some(Block::STONE)
}

impl Rig {
    /// For each point of the ground, how bright it is against the same picture with no shadows.
    fn shade_at(&mut self, points: impl IntoIterator<Item = [f64; 2]>) -> Vec<f32> {
        let with = self.picture();
        let without = self.picture_with("u_shadows", 0.0);
        let share = |[x, z]: [f64; 2]| {
            let pixel = self.pixel_of([x, 10.0, z]);
            f32::from(with[pixel][1]) / f32::from(without[pixel][1])
        };
        points.into_iter().map(share).collect()
    }
}

#[test]
fn a_pillars_shadow_has_the_length_that_the_lights_angle_gives() {
    let mut rig = rig_with(0.0, pillar(6));
    // The last is the moon's, half a day later.
    for (degrees, night) in [(30.0f64, 0.0), (45.0, 0.0), (60.0, 0.0), (45.0, PI / SUN_SPEED)] {
        rig.session.frame.time = time_at(degrees) + night;
        rig.look_from([0.5, 24.0, -6.0], 0.0, -89.9);
        let shade = rig.shade_at((10..240).map(|step| [0.5, -0.05 * f64::from(step)]));
        let half = (shade[0] + 1.0) / 2.0;
        let length = 0.5 + 0.05 * shade.iter().take_while(|&&share| share < half).count() as f64;
        assert!(shade[0] < 0.85 && shade[229] > 0.98, "at {degrees}: {shade:?}");
        assert!((length - 6.0 * degrees.to_radians().tan()).abs() < 0.25, "{length} at {degrees}");
    }
}

#[test]
fn open_ground_does_not_shade_itself_in_any_cascade() {
    let mut rig = rig_with(0.0, |_| None);
    for degrees in [0.0, 40.0, 80.0] {
        rig.session.frame.time = time_at(degrees);
        let picture = rig.look_from([0.5, 16.0, 0.5], 30.0, -20.0);
        assert_eq!(changed(&picture, &rig.picture_with("u_shadows", 0.0), 2), [], "at {degrees}");
    }
}

#[test]
fn a_caster_behind_the_eye_still_casts() {
    // Its top is 40 blocks behind the eye, and so outside the nearest cascade.
    let mut rig = rig_with(65.0, |pos| {
        (pos.z == 40 && pos.x.abs() < 2 && pos.y < 40).then_some(Block::STONE)
    });
    rig.look_from([0.5, 14.0, 0.0], -90.0, -25.0);
    let shade = rig.shade_at([[0.5, -6.0], [0.5, -20.0], [4.5, -8.0], [0.5, -30.0]]);
    assert!(
        shade[..2].iter().all(|&share| share < 0.8) && shade[2..].iter().all(|&share| share > 0.97),
        "{shade:?}"
    );
}

#[test]
fn a_sealed_room_is_as_dark_at_noon_as_at_midnight_with_every_effect_on() {
    let is_wall = |pos: BlockPos| pos.x.abs().max(pos.z.abs()).max((pos.y - 10).abs()) == 4;
    let mut rig = Rig::built(
        &options("cinematic"),
        on_a_plain(move |pos| is_wall(pos).then_some(Block::STONE)),
    );
    for (degrees, pitch) in [(0.0, 30.0), (50.0, -20.0), (86.0, 0.0)] {
        rig.session.frame.time = MIDNIGHT;
        let night = rig.look_from([0.5, 11.6, -2.5], 70.0, pitch);
        rig.session.frame.time = time_at(degrees);
        let day = rig.picture();
        assert_eq!(changed(&day, &night, 4).len(), 0, "at {degrees}");
        assert!(day.pixels().all(|pixel| pixel[1] < 48));
    }
}

#[test]
fn a_deep_cave_stays_dark_when_a_low_sun_comes_from_beyond_the_loaded_world() {
    let is_cave = |pos: BlockPos| pos.x.abs() < 9 && pos.z.abs() < 9 && (5..12).contains(&pos.y);
    let mut rig =
        Rig::built(
            &options("cinematic"),
            move |pos| if is_cave(pos) { Block::AIR } else { Block::STONE },
        );
    rig.session.frame.time = time_at(86.0);
    assert!(rig.look_from([0.5, 7.0, -6.5], 90.0, 3.0).pixels().all(|pixel| pixel[0] < 48));
}

#[test]
fn a_low_sun_does_not_pass_through_the_unlit_back_wall_of_a_deep_hall() {
    let mut rig = rig_with(86.0, |pos| {
        let is_shell = pos.x.abs() == 5 || pos.y == 22 || pos.z == 0;
        (is_shell && pos.x.abs() <= 5 && pos.y <= 22 && (0..24).contains(&pos.z))
            .then_some(Block::STONE)
    });
    rig.look_from([0.5, 14.0, -12.0], 90.0, -30.0);
    let shade = rig.shade_at([[0.5, -4.0], [0.5, -7.0]]);
    assert!(shade.iter().all(|&share| share < 0.9), "{shade:?}");
}

#[test]
fn shadow_edges_hold_still_as_the_eye_moves() {
    let mut rig = rig_with(50.0, pillar(6));
    rig.shaders
        .set_all(&[("u_sun_tilt".into(), 20.0), ("u_shadow_resolution".into(), 512.0)])
        .unwrap();
    // From straight above, a step of whole pixels slides the picture of the ground and no more.
    let height = 5.0;
    let pixel = 2.0 * height * 25.0f64.to_radians().tan() / f64::from(SIZE[1]);
    let mut view = |steps: u32| {
        let eye = [-2.0, 10.0 + height, -6.5 + pixel * f64::from(steps)];
        let picture = rig.view(Camera {
            pitch: -std::f32::consts::FRAC_PI_2,
            ..Camera::from_degrees(eye.into(), 0.0, 0.0)
        });
        (
            image::imageops::crop_imm(&picture, 40 - steps, 0, 200, 180).to_image(),
            rig.picture_with("u_shadows", 0.0),
            picture,
        )
    };
    let (first, unshadowed, whole) = view(0);
    assert!(changed(&whole, &unshadowed, 10).len() > 2000, "the shadow is in view");
    for steps in [1, 4, 11] {
        let moved = changed(&first, &view(steps).0, 12).len();
        assert!(moved < 40, "{moved} pixels after {steps} steps");
    }
}

#[test]
fn in_play_the_cascades_take_turns_and_the_picture_is_that_of_a_still() {
    let mut rig = Rig::new(&SceneOptions { render_distance: Some(3), ..shadows_alone() });
    let start = rig.session.frame.camera;
    rig.session.frame.time = time_at(55.0);
    rig.view(start);
    let mut triangles = Vec::new();
    // The last step is a sudden turn.
    for (step, turn) in [(1.0, 0.01), (2.0, 0.02), (3.0, 0.03), (4.0, 1.5)] {
        rig.session.frame.camera =
            Camera { eye: start.eye + DVec3::x() * 0.1 * step, yaw: start.yaw + turn, ..start };
        rig.session.frame.elapsed = Some(0.016);
        triangles.push(rig.session.draw(&rig.shaders).unwrap().shadow_triangles);
        let played = rig.session.screenshot().unwrap();
        if step >= 3.0 {
            rig.session.frame.elapsed = None;
            assert!(
                changed(&played, &rig.picture_with("u_shadows", 1.0), 3).len() < 20,
                "step {step}"
            );
        }
    }
    assert!(triangles[0].max(triangles[1]) > 2 * triangles[0].min(triangles[1]), "{triangles:?}");
}

#[test]
fn leaves_dapple_the_ground_and_glass_does_not_shade_it() {
    let mut rig = rig_with(0.0, |pos| match pos.x {
        _ if pos.y != 20 || pos.z.abs() > 1 => None,
        -3..=-1 => Some(Block::LEAVES),
        1..=3 => Some(Block::GLASS),
        _ => None,
    });
    rig.look_from([0.0, 17.0, 0.5], 90.0, -89.9);
    let patch = |x: f64| {
        (0..400).map(move |at| [x + f64::from(at % 20) * 0.1, f64::from(at / 20) * 0.1 - 0.5])
    };
    let [leaves, glass] = [-2.5, 1.5].map(|x| rig.shade_at(patch(x)));
    let [darkest, brightest] =
        [f32::min, f32::max].map(|pick| leaves.iter().copied().reduce(pick).unwrap());
    assert!(darkest < 0.7 && brightest > darkest + 0.15, "{darkest} to {brightest}");
    assert!(glass.iter().all(|&share| share > 0.97));
}

#[test]
fn models_and_dropped_items_cast() {
    let sign = id("signpost");
    let mut rig = rig_with(0.0, move |pos| (pos == BlockPos::new(-2, 14, 0)).then_some(sign))
        .showing(&[Layer::Terrain, Layer::Items]);
    rig.look_from([0.0, 13.0, 0.5], 90.0, -89.9);
    rig.session.frame.scene.instances =
        vec![instance("stone", [1.5, 14.0, 0.5], 0.5), instance("apple", [0.0, 14.0, 0.5], 0.6)];
    let shade = rig.shade_at([[-1.5, 0.5], [0.0, 0.5], [1.5, 0.5], [0.75, 0.5]]);
    assert!(shade[..3].iter().all(|&share| share < 0.85) && shade[3] > 0.97, "{shade:?}");
}

#[test]
fn far_mountains_shade_the_land_at_sunset_and_not_at_noon() {
    let mut rig = Rig::new(&SceneOptions { far_distance: Some(3000), ..shadows_alone() })
        .showing(&[Layer::Terrain]);
    let mut shaded = |degrees: f64| {
        rig.session.frame.time = time_at(degrees);
        let without = rig.look_from([0.0, 230.0, 0.0], 160.0, -25.0);
        changed(&without, &rig.picture_with("u_mountain_shadows", 2048.0), 10).len()
    };
    let noon = shaded(0.0);
    let sunset = shaded(84.0);
    assert!(sunset > 3000 && noon < 100, "{sunset} and {noon} pixels");
}
