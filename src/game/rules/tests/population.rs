//! Tests of how creatures spawn, despawn and are saved.
//!
//! Of the built-in species, the skitter and the gloam are hostile, and the tuffet and the stilter
//! are peaceful.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;

use super::creature_rig::*;
use super::*;
use crate::game::record::{BlockData, Difficulty, SavedBlockData, SavedEntity};
use crate::game::rules::entity::MAX_SLEEPERS;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::ColumnPos;

const ORIGIN_COLUMN: ColumnPos = ColumnPos::new(0, 0);

/// Returns flat land whose top layer is grass.
fn meadow() -> World {
    let grass = block("grass");
    flat_land_with(|pos| (height_of(pos) == -1).then_some(grass))
}

/// Starts a game with no creatures, in creative mode so that nothing hunts the player.
fn start_as_observer(world: World, difficulty: Difficulty, time: f64) -> Rig {
    let mut rig = Rig::with_creatures(world, difficulty, time, &SavedColumns::new());
    rig.act(Action::SwitchMode);
    rig
}

impl Rig {
    /// Returns the names of the species that are drawn.
    fn species_names(&self) -> BTreeSet<&str> {
        let name_of = |species| self.world.blocks().species(species).name.as_str();
        self.creatures().iter().map(|creature| name_of(creature.species)).collect()
    }

    /// Plays for `seconds`, and returns the position of each creature that spawns in that time.
    fn watch_spawns(&mut self, seconds: f64) -> Vec<DVec3> {
        let mut positions = Vec::new();
        for _ in 0..ticks_in(seconds) {
            let count_before = self.creatures().len();
            self.tick();
            positions.extend(self.creatures().iter().skip(count_before).map(|new| new.feet));
        }
        positions
    }
}

/// Returns the record of every creature in a save.
fn creatures_in(save: &SavedColumns) -> Vec<&SavedEntity> {
    let entities = save.values().flat_map(|column| &column.entities);
    entities.filter(|entity| matches!(entity.kind, SavedEntityKind::Creature { .. })).collect()
}

/// Returns the saved kind of a tuffet that has met the player.
fn met_tuffet(health: u8) -> SavedEntityKind {
    SavedEntityKind::Creature { name: "tuffet".into(), health, met: true }
}

#[test]
fn peaceful_creatures_spawn_on_grass_by_day_up_to_a_cap() {
    let mut rig = start_as_observer(meadow(), Difficulty::Hard, NOON - 40.0);
    assert!(!rig.watch_spawns(1.0).is_empty());
    rig.wait(80.0);
    assert_eq!(rig.creatures().len(), 10);
    assert_eq!(rig.species_names(), ["stilter", "tuffet"].into());

    let mut on_dirt = start_as_observer(flat_land(), Difficulty::Peaceful, NOON);
    assert_eq!(on_dirt.watch_spawns(20.0).len(), 0);
    let mut at_night = start_as_observer(meadow(), Difficulty::Peaceful, MIDNIGHT);
    assert_eq!(at_night.watch_spawns(20.0).len(), 0);
}

#[test]
fn hostile_creatures_spawn_at_night_at_a_distance_up_to_the_difficultys_cap_and_go_at_dawn() {
    let assert_cap = |difficulty: Difficulty, cap: usize| {
        let no_creatures = SavedColumns::new();
        let mut rig = Rig::with_creatures(meadow(), difficulty, MIDNIGHT - 80.0, &no_creatures);
        let mut largest_count = 0;
        for _ in 0..12 {
            for _ in 0..ticks_in(10.0) {
                for spawn_position in rig.watch_spawns(TICK_SECONDS) {
                    assert!((spawn_position - rig.feet()).norm() > 19.0);
                }
            }
            largest_count = largest_count.max(rig.creatures().len());
            // The player is healed and brought back, because the creatures attack.
            rig.game.player.vitals = Vitals::default();
            rig.stand_at(point(0.5, 0.0, 0.5));
        }
        assert_eq!(largest_count, cap);
        assert_eq!(rig.species_names(), ["gloam", "skitter"].into());

        let after_dawn = 500.0;
        rig.game.set_time(after_dawn);
        rig.wait(30.0);
        assert!(rig.species_names().is_subset(&["stilter", "tuffet"].into()));
    };
    assert_cap(Difficulty::Normal, 6);
    assert_cap(Difficulty::Hard, 12);
}

#[test]
fn torches_stop_hostile_creatures_from_spawning_and_a_roof_lets_them_spawn_by_day() {
    let assert_spawns_only_in_the_west = |world: World, time: f64| {
        let spawns = start_as_observer(world, Difficulty::Hard, time).watch_spawns(60.0);
        assert!(spawns.len() > 8, "at {time}");
        assert!(spawns.iter().all(|feet| feet.x < -2.0 && feet.y == FLOOR), "at {time}");
    };

    let torch = block("torch");
    let lit_in_the_east = flat_land_with(|pos| {
        let is_on_grid = pos.x.rem_euclid(8) == 0 && pos.z.rem_euclid(8) == 0;
        (height_of(pos) == 0 && pos.x >= 0 && is_on_grid).then_some(torch)
    });
    assert_spawns_only_in_the_west(lit_in_the_east, MIDNIGHT);

    let stone = block("stone");
    let roofed_in_the_west =
        flat_land_with(|pos| (height_of(pos) == 4 && pos.x < 0).then_some(stone));
    assert_spawns_only_in_the_west(roofed_in_the_west, NOON);
}

#[test]
fn a_ward_clears_its_safe_zone_of_hostile_creatures_even_if_its_column_is_not_loaded() {
    let mut saved = save_of([saved_creature("gloam", point(9.5, 0.0, 0.5))]);
    let far_away = cell(0, 0, 150);
    let ward = SavedBlockData { position: far_away.into(), data: BlockData::Ward { radius: 250 } };
    saved.entry(far_away.column()).or_default().block_data.push(ward);

    let mut rig = Rig::with_creatures(flat_land(), Difficulty::Hard, MIDNIGHT, &saved);
    assert_eq!(rig.creatures().len(), 1);
    assert_eq!(rig.watch_spawns(20.0).len(), 0);
    assert_eq!(rig.creatures(), []);
    assert_eq!(rig.health(), Vitals::FULL);
}

#[test]
fn a_hostile_creature_that_is_left_far_behind_despawns() {
    let saved = save_of([saved_creature("gloam", point(9.5, 0.0, 0.5))]);
    let mut rig = Rig::with_creatures(glass_land(), Difficulty::Hard, MIDNIGHT, &saved);
    rig.wait(0.1);
    let mobs = &rig.game.entities().mobs;
    assert!(!mobs.has_hostile_near(rig.feet(), 8.0));
    assert!(mobs.has_hostile_near(rig.feet(), 10.0));

    rig.stand_at(point(-45.5, 0.0, -45.5));
    rig.wait(2.0);
    assert_eq!(rig.game.take_unsaved_columns()[&ORIGIN_COLUMN].entities, []);
}

#[test]
fn walking_is_saved_seldom_and_a_wound_at_once_and_both_come_back() {
    let mut save = save_of([saved_creature("tuffet", point(24.5, 0.0, 24.5))]);
    let mut rig = Rig::with_creatures(glass_land(), Difficulty::Normal, NOON, &save);
    // The positions of creatures are saved every 20 seconds.
    rig.wait(19.0);
    assert_eq!(rig.game.take_unsaved_columns(), SavedColumns::new());
    rig.wait(2.0);
    assert_eq!(rig.game.take_unsaved_columns().len(), 1);
    rig.game.mark_creatures_unsaved();
    assert_eq!(rig.game.take_unsaved_columns().len(), 1);

    rig.hit_first_creature();
    save.extend(rig.game.take_unsaved_columns());
    let wounded = met_tuffet(5);
    let records = creatures_in(&save);
    assert_eq!(records.len(), 1);
    assert_eq!(records[0].kind, wounded);
    let json = serde_json::to_string(&save.values().next()).unwrap();
    assert!(json.contains(r#"{"creature":{"name":"tuffet","health":5,"met":true}}"#), "{json}");

    let feet_when_saved = rig.first_creature().feet;
    rig.game = load_game(&rig.game.saved(), &save);
    let displacement = (rig.first_creature().feet - feet_when_saved).norm();
    assert!(displacement < 0.2, "the creature should be drawn before the first tick");
    rig.wait(1.0);
    assert_eq!(rig.game.entities().saved(ORIGIN_COLUMN)[0].kind, wounded);
}

#[test]
fn a_creature_of_an_undefined_species_is_kept_unseen_until_the_species_is_defined() {
    let moth = saved_creature("moth", point(5.5, 0.0, 5.5));
    let tuffet = saved_creature("tuffet", point(3.5, 0.0, 0.5));
    let first_save = save_of([moth.clone(), tuffet]);
    let mut rig = Rig::with_creatures(glass_land(), Difficulty::Peaceful, NOON, &first_save);
    rig.wait(21.0);
    assert_eq!(rig.species_names(), ["tuffet"].into());
    let second_save = rig.game.take_unsaved_columns();
    assert!(creatures_in(&second_save).contains(&&moth));

    let blocks = Blocks::parse("[creatures.moth]\nlike = 'stilter'", "blocks.toml").unwrap();
    let world = World::around_origin_with(Arc::new(blocks), |pos| rig.block_at(pos));
    let mut rig = Rig::with_creatures(world, Difficulty::Peaceful, NOON, &second_save);
    rig.wait(1.0);
    assert_eq!(rig.species_names(), ["moth", "tuffet"].into());
}

#[test]
fn damaged_numbers_are_made_safe() {
    let damaged = |position, health| SavedEntity {
        position,
        velocity: [f64::NAN; 3],
        yaw: f32::INFINITY,
        kind: met_tuffet(health),
    };
    let nowhere_with_no_health = damaged([f64::NAN; 3], 0);
    let buried_with_too_much_health = damaged([-20.5, 2.0, -20.5], 255);
    let below_the_world = damaged([5.5, -1e9, 5.5], 3);
    let entities = vec![nowhere_with_no_health, buried_with_too_much_health, below_the_world];
    let mut saved = SavedColumns::new();
    saved.insert(ORIGIN_COLUMN, SavedColumn { entities, ..SavedColumn::default() });

    let mut rig = Rig::with_creatures(glass_land(), Difficulty::Normal, NOON, &saved);
    rig.wait(2.0);
    for creature in rig.creatures() {
        assert_eq!(creature.feet.y, FLOOR);
        assert!(creature.transform.sum().is_finite());
    }
    let save = rig.game.take_unsaved_columns();
    let mut healths = Vec::new();
    for record in creatures_in(&save) {
        if let SavedEntityKind::Creature { health, .. } = record.kind {
            healths.push(health);
        }
    }
    // Each health is clamped between 1 and a tuffet's full 6. The third creature has despawned.
    assert_eq!(healths, [6, 1]);
}

#[test]
fn a_world_keeps_only_so_many_sleepers_and_removes_the_met_ones_last() {
    let distant = |index: usize| {
        let x = 500.0 + 20.0 * index as f64;
        saved_creature("tuffet", point(x, 0.0, 0.0))
    };
    let nearby = |index: u32| saved_creature("stilter", point(20.5, 0.0, 3.0 * f64::from(index)));
    let pet = SavedEntity { kind: met_tuffet(6), ..distant(900) };
    let undefined_species = saved_creature("moth", point(1e6, 0.0, 0.0));

    let mut entities: Vec<_> = (1..MAX_SLEEPERS).map(distant).collect();
    entities.extend((0..5).map(nearby));
    entities.extend([pet.clone(), undefined_species.clone()]);
    let mut save = save_of(entities);
    let mut rig = Rig::with_creatures(glass_land(), Difficulty::Normal, NOON, &save);

    // The five nearby creatures wake, and then fall asleep again, which exceeds the limit by five.
    rig.wait(0.1);
    rig.stand_at(point(-200.0, 0.0, 0.0));
    rig.wait(1.0);
    save.extend(rig.game.take_unsaved_columns());
    let kept = creatures_in(&save);
    // The creature of the undefined species does not count towards the limit.
    assert_eq!(kept.len(), MAX_SLEEPERS + 1);
    assert!(kept.contains(&&pet));
    assert!(kept.contains(&&undefined_species));
    // The five farthest creatures that the player has not met are the ones that were removed.
    assert!(kept.contains(&&distant(MAX_SLEEPERS - 6)));
    assert!(!kept.contains(&&distant(MAX_SLEEPERS - 5)));

    rig.stand_at(point(0.5, 0.0, 0.5));
    rig.wait(1.0);
    assert_eq!(rig.creatures().len(), 5);
}

/// One round of a random hunt.
#[derive(Clone, Copy, Debug)]
struct Round {
    attacks: bool,
    wait_seconds: f64,
    saves: bool,
}

prop_compose! {
    fn any_round()(attacks: bool, wait_seconds in 0.0..1.5, saves: bool) -> Round {
        Round { attacks, wait_seconds, saves }
    }
}

fn check_that_saves_hold_each_creature_or_its_drop(rounds: &[Round]) {
    // The creatures stand where four columns meet, and each drops exactly one piece of meat.
    let stilter = |z: i32| saved_creature("stilter", point(0.0, 0.0, f64::from(z)));
    let mut save = save_of((-4..4).map(stilter));
    let mut rig = Rig::with_creatures(glass_land(), Difficulty::Normal, NOON, &save);
    rig.give(&[stack("iron_sword", 1)]);
    for round in rounds {
        rig.wait(round.wait_seconds);
        if round.attacks && !rig.creatures().is_empty() {
            rig.hit_first_creature();
        }
        if round.saves {
            save.extend(rig.game.take_unsaved_columns());
            let items = all_items(&load_game(&rig.game.saved(), &save));
            let meat = items.get(&item("raw_meat")).copied().unwrap_or(0);
            assert_eq!(creatures_in(&save).len() + meat as usize, 8);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(6))]

    #[test]
    fn every_save_holds_each_creature_or_its_drop(
        rounds in prop::collection::vec(any_round(), 1..30),
    ) {
        check_that_saves_hold_each_creature_or_its_drop(&rounds);
    }
}
