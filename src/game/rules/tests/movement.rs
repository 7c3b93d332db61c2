use std::sync::LazyLock;

use proptest::prelude::*;

use super::Control::*;
use super::*;
use crate::game::rules::body::Body;

fn wall(height: i32) -> World {
    land(|pos| (pos.x >= 3 && pos.y < GROUND + height).then_some(Block::STONE))
}

/// Water four deep for x below 3, and a bank that rises `bank` above it.
fn pool(bank: i32) -> Rig {
    let mut rig = Rig::new(land(|pos| {
        if pos.x < 3 {
            (GROUND - 4..GROUND).contains(&pos.y).then_some(Block::WATER)
        } else {
            (pos.y < GROUND + bank).then_some(Block::STONE)
        }
    }));
    rig.stand([-2.5, FLOOR - 3.0, 0.5], 0.0, 0.0);
    rig
}

#[test]
fn walking_sprinting_and_sneaking_have_their_speeds() {
    let mut rig = Rig::flat();
    for (controls, speed) in
        [(&[Forward, Right][..], 4.5), (&[Forward, Sprint], 6.525), (&[Back, Sneak], 1.575)]
    {
        rig.hold(controls, 0.8);
        assert_near(rig.game.player.movement.body.velocity.norm(), speed, 0.01);
        assert_eq!(rig.game.camera(1.0, false).fov > 1.05, controls.contains(&Sprint));
    }
    rig.wait(0.5);
    assert_eq!(rig.game.player.movement.body.velocity, DVec3::zeros());
}

#[test]
fn the_path_is_the_same_at_any_frame_rate_and_smooth_between_ticks() {
    let mut world = land(|_| None);
    let ends = [4, 60, 240].map(|rate| {
        let mut game = new_game(GameMode::Survival);
        game.advance(&mut world, &[Action::Hold(Forward), Action::Hold(Jump)], 0.001);
        for frame in 0..2 * rate {
            let before = game.camera(1.0, false).eye.x;
            game.advance(&mut world, &[], 1.0 / f64::from(rate));
            assert!(frame < rate || game.camera(1.0, false).eye.x > before);
        }
        game.player.movement.body.feet
    });
    assert_eq!([ends[0]; 3], ends);
}

#[test]
fn a_wall_is_slid_along() {
    let mut rig = Rig::new(wall(3));
    rig.look(45.0, 0.0);
    rig.hold(&[Forward], 3.0);
    assert_near(rig.feet().x, 2.7, 1e-9);
    assert!(rig.feet().z > 9.0);
}

#[test]
fn a_jump_clears_one_block_but_not_two() {
    for (height, rise) in [(1, 1.0), (2, 0.0)] {
        let mut rig = Rig::new(wall(height));
        rig.hold(&[Forward, Jump], 3.0);
        rig.wait(1.0);
        assert_near(rig.feet().y, FLOOR + rise, 1e-9);
        assert_eq!(rig.game.player.vitals.last_harm, None);
    }
}

#[test]
fn sneaking_never_steps_off_a_ledge() {
    let mut rig = Rig::new(land(|pos| (pos.x != 0 || pos.z != 0).then_some(Block::AIR)));
    for yaw in [0.0, 45.0, 133.0, 200.0, 315.0] {
        rig.act(Action::Look { yaw: f32::to_radians(yaw), pitch: 0.0 });
        rig.hold(&[Sneak, Forward], 2.0);
        assert_near(rig.feet().y, FLOOR, 1e-9);
        assert!((rig.feet().xz().add_scalar(-0.5)).amax() > 0.7, "it leans out over the edge");
    }
}

#[test]
fn a_swimmer_climbs_a_low_bank_but_not_a_cliff() {
    for (bank, climbs) in [(0, true), (1, true), (2, false)] {
        let mut rig = pool(bank);
        rig.hold(&[Jump], 3.0);
        assert!(!rig.game.player.movement.is_submerged(&rig.world));
        rig.hold(&[Forward], 4.0);
        assert_eq!(rig.feet().x > 3.0, climbs, "bank {bank}: {}", rig.feet());
    }
}

#[test]
fn nothing_falls_until_the_ground_is_loaded_and_lit() {
    let mut rig = Rig::new(World::new(Blocks::built_in()));
    rig.stand([0.5, FLOOR + 2.0, 0.5], 0.0, 0.0);
    rig.game.level.drop_item(
        stack("dirt", 1).unwrap(),
        DVec3::new(9.0, 20.0, 9.0),
        DVec3::zeros(),
        0.0,
    );
    let (before, columns) = (rig.game.saved(), saved_columns(&rig.game));
    let lit = land(|_| None);
    for pos in lit.column_positions() {
        let blocks = lit.column(pos).unwrap().blocks.clone();
        rig.world.insert_column(pos, crate::voxels::world::Column { blocks, light: None });
        rig.wait(1.0);
    }
    assert_eq!(SavedState { time: before.time, ..rig.game.saved() }, before);
    assert_eq!(saved_columns(&rig.game), columns);
    rig.world.light_unlit_columns();
    rig.wait(1.0);
    assert_near(rig.feet().y, FLOOR, 1e-9);
}

#[test]
fn flight_hovers_outruns_the_loaded_world_and_escapes_solid_ground() {
    let mut rig = Rig::flat();
    rig.act(Action::SwitchMode);
    rig.stand([0.5, 3.0, 0.5], 0.0, 0.0);
    rig.hold(&[Jump], 1.5);
    rig.wait(1.0);
    let height = rig.feet().y;
    assert!(height > FLOOR + 2.0);
    rig.hold(&[Forward, Sprint], 3.0);
    assert_eq!(rig.feet().y, height);
    assert!(rig.feet().x > 150.0);
}

#[test]
fn holding_sprint_in_flight_reaches_a_far_peak_in_under_a_minute_and_a_tap_does_not() {
    let mut rig = Rig::flat();
    rig.act(Action::SwitchMode);
    rig.stand([0.5, 100.0, 0.5], 0.0, 0.0);
    rig.hold(&[Forward, Sprint], 45.0);
    assert!(rig.feet().x > 12_288.0);
    rig.wait(2.0);
    rig.stand([0.5, 100.0, 0.5], 0.0, 0.0);
    rig.act(Action::Hold(Forward));
    rig.hold(&[Sprint], 0.1);
    rig.wait(10.0);
    assert!((500.0..600.0).contains(&rig.feet().x));
}

#[test]
fn zooming_narrows_the_view_and_slows_the_turn_for_as_long_as_it_is_held() {
    let mut rig = Rig::flat();
    let mut after_a_turn = |action| {
        rig.act(action);
        rig.wait(1.5);
        let yaw = rig.game.camera(1.0, false).yaw;
        rig.act(Action::Look { yaw: 1.0, pitch: 0.0 });
        let camera = rig.game.camera(1.0, false);
        [camera.fov, camera.yaw - yaw].map(|share| (share * 100.0).round())
    };
    assert_eq!(after_a_turn(Action::Hold(Control::Zoom)), [24.0; 2]);
    assert_eq!(after_a_turn(Action::Release(Control::Zoom)), [100.0; 2]);
    rig.hold(&[Control::Zoom], 1.0);
    rig.act(Action::ReleaseAll);
    assert_eq!(rig.game.camera(1.0, false).fov, 1.0);
}

/// A hollow cube with walls one block thick, and pillars in it.
static CAGE: LazyLock<World> = LazyLock::new(|| {
    World::around_origin(|BlockPos { x, y, z }| {
        let shell = x.abs().max(z.abs()).max((y - 48).abs()) == 8;
        if shell || x % 4 == 2 && z % 3 == -1 { Block::GLASS } else { Block::AIR }
    })
});

proptest! {
    #[test]
    fn no_speed_tunnels_through_a_wall(
        kicks in prop::collection::vec((prop::array::uniform3(-1.0..1.0), 0..5), 1..40),
    ) {
        let mut body = Body::new(DVec3::new(0.5, 48.0, 0.5), 0.6, 1.8);
        for (direction, power) in kicks {
            body.velocity = DVec3::from(direction) * 10f64.powi(power + 1);
            body.travel(&CAGE);
            prop_assert!(!body.is_stuck(&CAGE));
            prop_assert!((body.feet - DVec3::new(0.5, 48.0, 0.5)).amax() < 8.0);
        }
    }
}
