//! How creatures appear, go, and are saved.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;

use super::super::entity::MAX_SLEEPERS;
use super::creatures::{NOON, filed, glazed, record};
use super::*;
use crate::game::record::{BlockData, Difficulty, SavedBlockData, SavedEntity};
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::ColumnPos;

fn meadow(feature: impl Fn(BlockPos) -> Option<Block>) -> World {
    let grass = id("grass");
    land(|pos| feature(pos).or((pos.y == GROUND - 1).then_some(grass)))
}

/// A player in creative mode, whom nothing goes for.
fn watching(world: World, difficulty: Difficulty, time: f64) -> Rig {
    let mut rig = Rig::among(world, difficulty, time, &SavedColumns::new());
    rig.act(Action::SwitchMode);
    rig
}

impl Rig {
    fn names(&self) -> BTreeSet<&str> {
        let name = |species| self.world.blocks().species(species).name.as_str();
        self.creatures().iter().map(|creature| name(creature.species)).collect()
    }

    /// Where each that appears in the next `seconds` does so.
    fn arrivals(&mut self, seconds: f64) -> Vec<DVec3> {
        let mut places = Vec::new();
        for _ in 0..(seconds / TICK).round() as u32 {
            let before = self.creatures().len();
            self.wait(TICK);
            places.extend(self.creatures().iter().skip(before).map(|creature| creature.feet));
        }
        places
    }
}

fn records(file: &SavedColumns) -> impl Iterator<Item = &SavedEntity> {
    let entities = file.values().flat_map(|column| &column.entities);
    entities.filter(|entity| entity.item_id().is_none())
}

#[test]
fn peaceful_ones_appear_on_grass_by_day_up_to_a_cap() {
    let mut rig = watching(meadow(|_| None), Difficulty::Hard, -40.0);
    assert!(!rig.arrivals(1.0).is_empty());
    rig.wait(80.0);
    assert_eq!((rig.creatures().len(), rig.names()), (10, ["stilter", "tuffet"].into()));
    for (world, time) in [(land(|_| None), NOON), (meadow(|_| None), MIDNIGHT)] {
        assert_eq!(watching(world, Difficulty::Peaceful, time).arrivals(20.0).len(), 0);
    }
}

#[test]
fn hostile_ones_appear_at_night_at_a_distance_up_to_the_difficultys_cap_and_go_at_dawn() {
    for (difficulty, cap) in [(Difficulty::Normal, 6), (Difficulty::Hard, 12)] {
        let mut rig = Rig::among(meadow(|_| None), difficulty, MIDNIGHT - 80.0, &filed([]));
        let mut most = 0;
        for _ in 0..12 {
            for _ in 0..600 {
                let arrivals = rig.arrivals(TICK);
                assert!(arrivals.iter().all(|feet| (feet - rig.feet()).norm() > 19.0));
            }
            most = most.max(rig.creatures().len());
            rig.game.player.vitals = Vitals::default();
            rig.stand([0.5, FLOOR, 0.5], 0.0, 0.0);
        }
        assert_eq!((most, rig.names()), (cap, ["gloam", "skitter"].into()));
        rig.game.set_time(500.0);
        rig.wait(30.0);
        assert!(rig.names().is_subset(&["stilter", "tuffet"].into()));
    }
}

#[test]
fn torches_keep_them_from_appearing_and_a_roof_lets_them_by_day() {
    let (torch, stone) = (id("torch"), id("stone"));
    let is_grid = |pos: BlockPos| pos.x.rem_euclid(8) == 0 && pos.z.rem_euclid(8) == 0;
    let lit_to_the_east =
        |pos: BlockPos| (pos.y == GROUND && pos.x >= 0 && is_grid(pos)).then_some(torch);
    let roofed_to_the_west = |pos: BlockPos| (pos.y == GROUND + 4 && pos.x < 0).then_some(stone);
    for (world, time) in [(land(lit_to_the_east), MIDNIGHT), (land(roofed_to_the_west), NOON)] {
        let arrivals = watching(world, Difficulty::Hard, time).arrivals(60.0);
        assert!(arrivals.len() > 8, "at {time}");
        assert!(arrivals.iter().all(|feet| feet.x < -2.0 && feet.y == FLOOR), "at {time}");
    }
}

#[test]
fn a_ward_is_free_of_them_and_those_left_far_behind_go() {
    let saved = filed([record("gloam", [9.5, FLOOR, 0.5])]);
    // The daystar stands in land that is not loaded.
    let (mut warded, far) = (saved.clone(), BlockPos::new(0, GROUND, 150));
    let ward =
        SavedBlockData { position: [far.x, far.y, far.z], data: BlockData::Ward { radius: 250 } };
    warded.entry(far.column()).or_default().block_data.push(ward);
    let mut rig = Rig::among(land(|_| None), Difficulty::Hard, MIDNIGHT, &warded);
    assert_eq!((rig.creatures().len(), rig.arrivals(20.0)), (1, vec![]));
    assert_eq!((rig.creatures(), rig.game.vitals().health), (vec![], 20.0));

    let mut rig = Rig::among(glazed(|_| None), Difficulty::Hard, MIDNIGHT, &saved);
    rig.wait(0.1);
    let is_near = |radius| rig.game.level.entities.has_hostile_near(rig.feet(), radius);
    assert_eq!([8.0, 10.0].map(is_near), [false, true]);
    rig.stand([-45.5, FLOOR, -45.5], 0.0, 0.0);
    rig.wait(2.0);
    assert_eq!(rig.game.take_unsaved_columns()[&ColumnPos::new(0, 0)].entities, []);
}

#[test]
fn walking_is_saved_seldom_and_a_wound_at_once_and_both_come_back() {
    let mut file = filed([record("tuffet", [24.5, FLOOR, 24.5])]);
    let mut rig = Rig::among(glazed(|_| None), Difficulty::Normal, NOON, &file);
    rig.wait(19.0);
    assert_eq!(rig.game.take_unsaved_columns(), SavedColumns::new());
    rig.wait(2.0);
    assert_eq!(rig.game.take_unsaved_columns().len(), 1);
    rig.game.mark_creatures_unsaved();
    assert_eq!(rig.game.take_unsaved_columns().len(), 1);
    rig.strike();
    file.extend(rig.game.take_unsaved_columns());
    let wounded = SavedEntityKind::Creature { name: "tuffet".into(), health: 5, met: true };
    assert!(records(&file).map(|it| &it.kind).eq([&wounded]));

    let text = serde_json::to_string(&file.values().next()).unwrap();
    assert!(text.contains(r#"{"creature":{"name":"tuffet","health":5,"met":true}}"#), "{text}");
    let before = rig.creatures()[0].feet;
    rig.game = Game::new(&rig.game.saved(), &file, spawn(), Blocks::built_in());
    assert!((rig.creatures()[0].feet - before).norm() < 0.2, "it shows before the first tick");
    rig.wait(1.0);
    assert_eq!(rig.game.level.entities.saved(ColumnPos::new(0, 0))[0].kind, wounded);
}

#[test]
fn one_whose_entry_is_gone_is_kept_unseen_and_comes_back_with_it() {
    let stranger = record("moth", [5.5, FLOOR, 5.5]);
    let saved = filed([stranger.clone(), record("tuffet", [3.5, FLOOR, 0.5])]);
    let mut rig = Rig::among(glazed(|_| None), Difficulty::Peaceful, NOON, &saved);
    rig.wait(21.0);
    assert_eq!(rig.names(), ["tuffet"].into());
    let file = rig.game.take_unsaved_columns();
    assert!(records(&file).any(|it| *it == stranger));

    let blocks = Arc::new(Blocks::parse("[creatures.moth]\nlike = 'stilter'", "f").unwrap());
    let world = World::around_origin_with(blocks, |pos| rig.world.block(pos).unwrap());
    let mut rig = Rig::among(world, Difficulty::Peaceful, NOON, &file);
    rig.wait(1.0);
    assert_eq!(rig.names(), ["moth", "tuffet"].into());
}

#[test]
fn damaged_numbers_are_made_safe() {
    let damaged = |position, health| SavedEntity {
        position,
        velocity: [f64::NAN; 3],
        yaw: f32::INFINITY,
        kind: SavedEntityKind::Creature { name: "tuffet".into(), health, met: true },
    };
    let entities = vec![
        damaged([f64::NAN; 3], 0),
        damaged([-20.5, 2.0, -20.5], 255),
        damaged([5.5, -1e9, 5.5], 3),
    ];
    let saved = [(ColumnPos::new(0, 0), SavedColumn { entities, ..Default::default() })].into();
    let mut rig = Rig::among(glazed(|_| None), Difficulty::Normal, NOON, &saved);
    rig.wait(2.0);
    assert!(rig.creatures().iter().all(|it| it.feet.y == FLOOR && it.transform.sum().is_finite()));
    let file = rig.game.take_unsaved_columns();
    let healths = records(&file).map(|it| serde_json::to_value(&it.kind).unwrap());
    assert_eq!(Vec::from_iter(healths.map(|it| it["creature"]["health"].clone())), [6, 1]);
}

#[test]
fn a_world_keeps_only_so_many_and_last_forgets_those_that_were_met() {
    let far = |index: usize| record("tuffet", [500.0 + 20.0 * index as f64, FLOOR, 0.0]);
    let kind = SavedEntityKind::Creature { name: "tuffet".into(), health: 6, met: true };
    let (pet, stranger) = (SavedEntity { kind, ..far(900) }, record("moth", [1e6, FLOOR, 0.0]));
    let near = (0..5).map(|index| record("stilter", [20.5, FLOOR, 3.0 * f64::from(index)]));
    let mut file =
        filed((1..MAX_SLEEPERS).map(far).chain(near).chain([pet.clone(), stranger.clone()]));
    let mut rig = Rig::among(glazed(|_| None), Difficulty::Normal, NOON, &file);
    rig.wait(0.1);
    rig.stand([-200.0, FLOOR, 0.0], 0.0, 0.0);
    rig.wait(1.0);
    file.extend(rig.game.take_unsaved_columns());
    assert_eq!(records(&file).count(), MAX_SLEEPERS + 1);
    let is_kept = |wanted: SavedEntity| records(&file).any(|it| *it == wanted);
    let wanted = [pet, stranger, far(MAX_SLEEPERS - 6), far(MAX_SLEEPERS - 5)];
    assert_eq!(wanted.map(is_kept), [true, true, true, false]);
    rig.stand([0.5, FLOOR, 0.5], 0.0, 0.0);
    rig.wait(1.0);
    assert_eq!(rig.creatures().len(), 5);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(6))]

    /// They are where four columns meet, and each leaves one piece of meat.
    #[test]
    fn every_save_holds_each_creature_or_what_it_left(
        turns in prop::collection::vec((any::<bool>(), 0.0..1.5f64, any::<bool>()), 1..30),
    ) {
        let mut file = filed((0..8).map(|index| record("stilter", [0.0, FLOOR, f64::from(index) - 4.0])));
        let mut rig = Rig::among(glazed(|_| None), Difficulty::Normal, NOON, &file);
        rig.game.player.inventory.slots[0] = stack("iron_sword", 1);
        for (strikes, seconds, saves) in turns {
            rig.wait(seconds);
            if strikes && !rig.creatures().is_empty() {
                rig.strike();
            }
            if saves {
                file.extend(rig.game.take_unsaved_columns());
                let reopened = Game::new(&rig.game.saved(), &file, spawn(), Blocks::built_in());
                let meat = census(&reopened).get(&item("raw_meat")).copied().unwrap_or(0);
                prop_assert_eq!(records(&file).count() + meat as usize, 8);
            }
        }
    }
}
