//! The goals lead on from one to the next.

use super::*;

fn next(rig: &Rig) -> Option<&'static str> {
    rig.game.next_goal().map(|goal| goal.name)
}

#[test]
fn goals_are_reached_in_any_order_and_stay_reached() {
    let mut rig = Rig::flat();
    rig.give(&[("wooden_pickaxe", 1)]);
    rig.wait(0.3);
    assert_eq!(next(&rig), Some("wood"));
    rig.give(&[("birch_wood", 1)]);
    rig.wait(0.3);
    assert_eq!(rig.game.take_news().len(), 2);
    rig.give(&[("dirt", 1)]);
    rig.game = reopened(&rig.game);
    assert_eq!(next(&rig), Some("table"));
}

#[test]
fn the_night_is_next_while_it_lasts_and_is_reached_at_dawn() {
    let mut rig = Rig::flat();
    rig.game.set_time(480.0);
    rig.wait(0.3);
    assert_eq!(next(&rig), Some("night"));
    rig.wait(2.0);
    assert_eq!((next(&rig), rig.game.saved().progress.goals), (Some("wood"), vec!["night".into()]));
}

#[test]
fn a_night_in_which_the_player_died_does_not_count_and_the_next_does() {
    let mut rig = Rig::flat();
    rig.game.set_time(480.0);
    rig.game.player.vitals.health = 0.0;
    rig.wait(0.1);
    rig.act(Action::Respawn);
    assert_eq!(next(&rig), Some("wood"));
    for expected in [vec![], vec!["night"]] {
        rig.game.set_time(480.0);
        rig.wait(2.5);
        assert_eq!(rig.game.saved().progress.goals, expected);
    }
}

#[test]
fn land_with_no_ores_or_towers_sets_no_goal_that_needs_them() {
    let mut rig = Rig::flat();
    let last = [Riches::Barren, Riches::Woods, Riches::OresAndLandmarks].map(|riches| {
        rig.game.survey(riches, Vec::new());
        rig.game.goals().last().map(|(goal, _)| goal.name)
    });
    assert_eq!(last, [None, Some("bed"), Some("daystar")]);
}

#[test]
fn the_way_leads_past_an_opened_reliquary_and_a_daystar_ends_it() {
    let mut rig = Rig::flat();
    rig.set([2, GROUND, 0], "reliquary");
    rig.game.survey(
        Riches::OresAndLandmarks,
        vec![BlockPos::new(2, GROUND, 0), BlockPos::new(0, 90, 700)],
    );
    assert_near(rig.game.way_to_landmark().unwrap().x, 2.0, 0.01);
    rig.face([2, GROUND, 0]);
    rig.tap(Control::Place);
    rig.handle(&[SlotAction::Send(Slot::Contained(0)), SlotAction::Close]);
    rig.wait(0.3);
    assert_near(rig.game.way_to_landmark().unwrap().z, 700.0, 0.01);
    rig.give(&[("daystar", 1)]);
    rig.look(180.0, -39.0);
    rig.tap(Control::Place);
    rig.wait(0.3);
    assert_eq!(rig.game.saved().progress.goals, ["tower", "daystar"]);
    assert_eq!(rig.game.level.wards[0].radius, 96.0);
}

#[test]
fn reaching_the_last_goal_is_announced_once() {
    let mut rig = Rig::flat();
    let mut state = SavedState::from(GameMode::Survival);
    state.progress.goals = rig.game.goals().skip(1).map(|(goal, _)| goal.name.into()).collect();
    rig.game = Game::new(&state, &SavedColumns::new(), spawn(), Blocks::built_in());
    rig.give(&[("wood", 1)]);
    rig.wait(2.0);
    assert!(matches!(rig.game.take_news()[..], [GameNews::Reached(_), GameNews::AllReached]));
}
