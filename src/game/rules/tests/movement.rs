//! Tests of the player's walking, jumping, swimming and flying.

use std::sync::LazyLock;

use proptest::prelude::*;

use super::Control::*;
use super::*;
use crate::voxels::math::Camera;
use crate::voxels::world::Column;

/// Returns the player's view. Its field of view is 1 at rest, so a change shows as a factor.
fn camera_of(game: &Game) -> Camera {
    game.steady_camera(1.0)
}

/// Returns flat land that rises by `height` at x = 3.
fn land_with_wall(height: i32) -> World {
    flat_land_with(|pos| (pos.x >= 3 && height_of(pos) < height).then_some(Block::STONE))
}

/// Returns a game whose player is under water, in a pool that is four blocks deep. At x = 3, a bank
/// rises `bank_height` above the surface.
fn start_in_pool(bank_height: i32) -> Rig {
    let mut rig = Rig::new(flat_land_with(|pos| {
        if pos.x < 3 {
            (-4..0).contains(&height_of(pos)).then_some(Block::WATER)
        } else {
            (height_of(pos) < bank_height).then_some(Block::STONE)
        }
    }));
    rig.stand_at(point(-2.5, -3.0, 0.5));
    rig
}

#[test]
fn walking_sprinting_and_sneaking_have_their_speeds() {
    let mut rig = Rig::flat();
    let mut assert_speed = |controls: &[Control], speed: f64| {
        rig.hold(controls, 0.8);
        assert_near(rig.game.player.movement.body.velocity.norm(), speed, 0.01);
        let has_wider_view = camera_of(&rig.game).fov > 1.05;
        assert_eq!(has_wider_view, controls.contains(&Sprint));
    };
    assert_speed(&[Forward, Right], 4.5);
    assert_speed(&[Forward, Sprint], 6.525);
    assert_speed(&[Back, Sneak], 1.575);
    rig.wait(0.5);
    assert_eq!(rig.game.player.movement.body.velocity, DVec3::zeros());
}

#[test]
fn the_path_is_the_same_at_any_frame_rate_and_smooth_between_ticks() {
    let mut world = flat_land();
    let mut feet_after_two_seconds = |frames_per_second: u32| {
        let mut game = new_survival_game();
        game.advance(&mut world, &[Action::Hold(Forward), Action::Hold(Jump)], 0.001);
        for frame in 0..2 * frames_per_second {
            let x_before = camera_of(&game).eye.x;
            game.advance(&mut world, &[], 1.0 / f64::from(frames_per_second));
            // After the first second, the view must advance in every frame.
            if frame >= frames_per_second {
                assert!(camera_of(&game).eye.x > x_before);
            }
        }
        game.player.movement.body.feet
    };
    let at_four_frames_per_second = feet_after_two_seconds(4);
    assert_eq!(feet_after_two_seconds(60), at_four_frames_per_second);
    assert_eq!(feet_after_two_seconds(240), at_four_frames_per_second);
}

#[test]
fn the_player_slides_along_a_wall() {
    let mut rig = Rig::new(land_with_wall(3));
    rig.look(45.0, 0.0);
    rig.hold(&[Forward], 3.0);
    // The wall is at x = 3, and half of the player's width is 0.3.
    assert_near(rig.feet().x, 2.7, 1e-9);
    assert!(rig.feet().z > 9.0);
}

#[test]
fn a_jump_clears_one_block_but_not_two() {
    let y_after_jumping_at = |wall_height: i32| {
        let mut rig = Rig::new(land_with_wall(wall_height));
        rig.hold(&[Forward, Jump], 3.0);
        rig.wait(1.0);
        assert_eq!(rig.game.vitals().last_damage_source, None);
        rig.feet().y
    };
    assert_near(y_after_jumping_at(1), FLOOR + 1.0, 1e-9);
    assert_near(y_after_jumping_at(2), FLOOR, 1e-9);
}

#[test]
fn sneaking_never_steps_off_a_ledge() {
    let pillar = flat_land_with(|pos| (pos.x != 0 || pos.z != 0).then_some(Block::AIR));
    let mut rig = Rig::new(pillar);
    for turn_degrees in [0.0f32, 45.0, 133.0, 200.0, 315.0] {
        rig.act(Action::Look { yaw: turn_degrees.to_radians(), pitch: 0.0 });
        rig.hold(&[Sneak, Forward], 2.0);
        assert_near(rig.feet().y, FLOOR, 1e-9);
        let from_centre = rig.feet() - point(0.5, 0.0, 0.5);
        // `amax` is the largest absolute component. The pillar's edge is at 0.5.
        assert!(from_centre.xz().amax() > 0.7, "the player should lean out over the edge");
    }
}

#[test]
fn a_swimmer_climbs_a_low_bank_but_not_a_cliff() {
    let can_climb = |bank_height: i32| {
        let mut rig = start_in_pool(bank_height);
        rig.hold(&[Jump], 3.0);
        assert!(!rig.game.player.movement.is_submerged(&rig.world));
        rig.hold(&[Forward], 4.0);
        rig.feet().x > 3.0
    };
    assert!(can_climb(0));
    assert!(can_climb(1));
    assert!(!can_climb(2));
}

#[test]
fn nothing_falls_until_the_ground_is_loaded_and_lit() {
    let mut rig = Rig::new(World::new(Blocks::built_in()));
    rig.stand_at(point(0.5, 2.0, 0.5));
    rig.drop_stack(stack("dirt", 1), point(9.0, 10.0, 9.0));
    let state_before = rig.game.saved();
    let items_before = columns_with_items(&rig.game);

    let land = flat_land();
    for pos in land.column_positions() {
        let blocks = land.column(pos).unwrap().blocks.clone();
        rig.world.insert_column(pos, Column { blocks, light: None });
        rig.wait(1.0);
    }
    assert_eq!(SavedState { time: state_before.time, ..rig.game.saved() }, state_before);
    assert_eq!(columns_with_items(&rig.game), items_before);

    rig.world.light_unlit_columns();
    rig.wait(1.0);
    assert_near(rig.feet().y, FLOOR, 1e-9);
}

#[test]
fn flight_hovers_outruns_the_loaded_world_and_escapes_solid_ground() {
    let mut rig = Rig::flat();
    rig.act(Action::SwitchMode);
    rig.stand_at(point(0.5, -7.0, 0.5));
    rig.hold(&[Jump], 1.5);
    rig.wait(1.0);
    let hover_y = rig.feet().y;
    assert!(hover_y > FLOOR + 2.0);
    rig.hold(&[Forward, Sprint], 3.0);
    assert_eq!(rig.feet().y, hover_y);
    assert!(rig.feet().x > 150.0);
}

#[test]
fn holding_sprint_in_flight_reaches_a_far_peak_in_under_a_minute_and_a_tap_does_not() {
    let mut rig = Rig::flat();
    let high_up = point(0.5, 90.0, 0.5);
    rig.act(Action::SwitchMode);
    rig.stand_at(high_up);
    rig.hold(&[Forward, Sprint], 45.0);
    assert!(rig.feet().x > 12_288.0);

    rig.wait(2.0);
    rig.stand_at(high_up);
    rig.act(Action::Hold(Forward));
    rig.hold(&[Sprint], 0.1);
    rig.wait(10.0);
    assert!((500.0..600.0).contains(&rig.feet().x));
}

#[test]
fn zooming_narrows_the_view_and_slows_the_turn_for_as_long_as_it_is_held() {
    let mut rig = Rig::flat();
    let mut assert_view_and_turn_after = |action: Action, percent: f32| {
        rig.act(action);
        rig.wait(1.5);
        let yaw_before = camera_of(&rig.game).yaw;
        rig.act(Action::Look { yaw: 1.0, pitch: 0.0 });
        let camera = camera_of(&rig.game);
        assert_eq!((camera.fov * 100.0).round(), percent);
        assert_eq!(((camera.yaw - yaw_before) * 100.0).round(), percent);
    };
    assert_view_and_turn_after(Action::Hold(Zoom), 24.0);
    assert_view_and_turn_after(Action::Release(Zoom), 100.0);

    rig.hold(&[Zoom], 1.0);
    rig.act(Action::ReleaseAll);
    assert_eq!(camera_of(&rig.game).fov, 1.0);
}

/// The centre of the cage, which is on the border between two chunks along each axis.
const CAGE_CENTRE: BlockPos = BlockPos::new(0, 48, 0);
const CAGE_RADIUS: i32 = 8;

/// A hollow cube that has walls one block thick, and pillars inside.
static CAGE: LazyLock<World> = LazyLock::new(|| {
    World::around_origin(|BlockPos { x, y, z }| {
        let is_wall = x.abs().max(z.abs()).max((y - CAGE_CENTRE.y).abs()) == CAGE_RADIUS;
        let is_pillar = x % 4 == 2 && z % 3 == -1;
        if is_wall || is_pillar { Block::GLASS } else { Block::AIR }
    })
});

prop_compose! {
    /// Generates velocities of up to 100,000 blocks per second along each axis.
    fn any_velocity()(direction in prop::array::uniform3(-1.0..1.0), exponent in 1..=5) -> DVec3 {
        DVec3::from(direction) * 10f64.powi(exponent)
    }
}

proptest! {
    #[test]
    fn no_speed_tunnels_through_a_wall(velocities in prop::collection::vec(any_velocity(), 1..40)) {
        let start = CAGE_CENTRE.corner() + DVec3::new(0.5, 0.0, 0.5);
        let mut body = player_sized_body(start);
        for velocity in velocities {
            body.velocity = velocity;
            body.move_and_collide(&CAGE);
            prop_assert!(!body.is_stuck(&CAGE));
            prop_assert!((body.feet - start).amax() < f64::from(CAGE_RADIUS));
        }
    }
}
