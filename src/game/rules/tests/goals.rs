//! Tests of how the goals lead from one to the next.

use super::*;

/// A time of day at which between one and two seconds of the night are left.
const JUST_BEFORE_DAWN: f64 = 480.0;
/// The goals are checked at least once in this many seconds.
const GOAL_CHECK_SECONDS: f64 = 0.3;

impl Rig {
    fn next_goal_name(&self) -> Option<&'static str> {
        self.game.next_goal().map(|goal| goal.name)
    }
}

#[test]
fn goals_are_reached_in_any_order_and_stay_reached() {
    let mut rig = Rig::flat();
    rig.give(&[stack("wooden_pickaxe", 1)]);
    rig.wait(GOAL_CHECK_SECONDS);
    assert_eq!(rig.next_goal_name(), Some("wood"));
    rig.give(&[stack("birch_wood", 1)]);
    rig.wait(GOAL_CHECK_SECONDS);
    assert_eq!(rig.game.take_events().len(), 2);
    rig.give(&[stack("dirt", 1)]);
    rig.game = reopened(&rig.game);
    assert_eq!(rig.next_goal_name(), Some("table"));
}

#[test]
fn the_night_is_next_while_it_lasts_and_is_reached_at_dawn() {
    let mut rig = Rig::flat();
    rig.game.set_time(JUST_BEFORE_DAWN);
    rig.wait(GOAL_CHECK_SECONDS);
    assert_eq!(rig.next_goal_name(), Some("night"));
    rig.wait(2.0);
    assert_eq!(rig.next_goal_name(), Some("wood"));
    assert_eq!(rig.reached_goals(), ["night"]);
}

#[test]
fn a_night_in_which_the_player_died_does_not_count_and_the_next_does() {
    let mut rig = Rig::flat();
    rig.game.set_time(JUST_BEFORE_DAWN);
    rig.game.player.vitals.health = 0.0;
    rig.wait(0.1);
    rig.act(Action::Respawn);
    assert_eq!(rig.next_goal_name(), Some("wood"));
    rig.game.set_time(JUST_BEFORE_DAWN);
    rig.wait(2.5);
    assert!(rig.reached_goals().is_empty());

    rig.game.set_time(JUST_BEFORE_DAWN);
    rig.wait(2.5);
    assert_eq!(rig.reached_goals(), ["night"]);
}

#[test]
fn land_with_no_ores_or_towers_sets_no_goal_that_needs_them() {
    let mut game = new_survival_game();
    let mut last_goal_with = |resources| {
        game.set_surroundings(resources, Vec::new());
        game.goal_statuses().last().map(|status| status.goal.name)
    };
    assert_eq!(last_goal_with(LandResources::Barren), None);
    assert_eq!(last_goal_with(LandResources::Woods), Some("bed"));
    assert_eq!(last_goal_with(LandResources::OresAndLandmarks), Some("daystar"));
}

#[test]
fn the_way_to_a_landmark_skips_an_opened_reliquary_and_a_daystar_is_the_last_goal() {
    let mut rig = Rig::flat();
    let near_reliquary = cell(2, 0, 0);
    let far_reliquary = cell(0, 80, 700);
    rig.set_block(near_reliquary, block("reliquary"));
    rig.game.set_surroundings(LandResources::OresAndLandmarks, vec![near_reliquary, far_reliquary]);
    assert_near(rig.game.offset_to_landmark().unwrap().x, 2.0, 0.01);

    rig.aim_at(near_reliquary.centre());
    rig.tap(Control::Place);
    rig.use_slots(&[SlotAction::Send(Slot::Contained(0)), SlotAction::Close]);
    rig.wait(GOAL_CHECK_SECONDS);
    assert_near(rig.game.offset_to_landmark().unwrap().z, 700.0, 0.01);

    rig.give(&[stack("daystar", 1)]);
    // The player turns away from the reliquary, and places the daystar on the ground.
    rig.look(180.0, -39.0);
    rig.tap(Control::Place);
    rig.wait(GOAL_CHECK_SECONDS);
    assert_eq!(rig.reached_goals(), ["tower", "daystar"]);
    assert_eq!(rig.game.level.safe_zones[0].radius, 96.0);
}

#[test]
fn reaching_the_last_goal_is_announced_once() {
    let mut rig = Rig::flat();
    let mut state = SavedState::from(GameMode::Survival);
    let all_but_wood = rig.game.goal_statuses().skip(1);
    state.progress.goals = all_but_wood.map(|status| status.goal.name.into()).collect();
    rig.game = load_game(&state, &SavedColumns::new());
    rig.give(&[stack("wood", 1)]);
    rig.wait(2.0);
    assert!(matches!(rig.game.take_events()[..], [GameEvent::Reached(_), GameEvent::AllReached]));
}
