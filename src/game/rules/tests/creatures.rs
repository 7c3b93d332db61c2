//! Tests of how creatures move and fight.
//!
//! Of the built-in species, the skitter and the gloam are hostile, and the tuffet and the stilter
//! are peaceful.

use std::ops::Range;

use super::creature_rig::*;
use super::*;
use crate::game::record::Difficulty;
use crate::renderer::scene::CreatureInstance;
use crate::voxels::day_cycle::MIDNIGHT;

/// The player's health after one attack by a skitter, at the normal difficulty.
const HEALTH_AFTER_SKITTER: f32 = 18.0;

/// Returns the duration of a trail, which holds a creature's position after each tick.
fn seconds_of(trail: &[DVec3]) -> f64 {
    trail.len() as f64 * TICK_SECONDS
}

#[test]
fn hunters_climb_steps_and_come_down_the_other_side() {
    let glass = block("glass");
    // The ridge rises in steps to a height of three blocks at x = 14.
    let ridge = |pos: BlockPos| (height_of(pos) < 3 - (pos.x - 14).abs()).then_some(glass);
    for name in ["skitter", "gloam"] {
        let mut rig = Rig::with_one_creature(glass_land_with(ridge), name, point(20.5, 0.0, 0.5));
        let trail = rig.wait_until_hurt(20.0);
        assert_eq!(rig.game.vitals().last_damage_source, Some(DamageSource::Creature), "{name}");
        let highest = trail.iter().map(|feet| feet.y).fold(0.0, f64::max);
        assert!((FLOOR + 3.0..FLOOR + 3.5).contains(&highest), "{name}");
    }
}

#[test]
fn hunters_cross_slabs_and_stairs() {
    for name in ["plank_slab", "plank_stairs"] {
        let obstacle = block(name);
        let is_in_band = |pos: BlockPos| (3..7).contains(&pos.x) && height_of(pos) == 0;
        let world = glass_land_with(|pos| is_in_band(pos).then_some(obstacle));
        let mut rig = Rig::with_one_creature(world, "skitter", point(9.5, 0.0, 0.5));
        rig.wait_until_hurt(8.0);
        assert_eq!(rig.health(), HEALTH_AFTER_SKITTER, "{name}");
    }
}

#[test]
fn hunters_go_round_water_walls_fences_shafts_and_drops_that_hurt() {
    let assert_goes_round = |name: &str, heights: Range<i32>| {
        let obstacle = block(name);
        let world = glass_land_with(|pos| {
            let is_in_the_way = (4..7).contains(&pos.x) && pos.z.abs() <= 5;
            (is_in_the_way && heights.contains(&height_of(pos))).then_some(obstacle)
        });
        let mut rig = Rig::with_one_creature(world, "skitter", point(10.5, 0.0, 0.5));
        let trail = rig.wait_until_hurt(12.0);
        assert_eq!(rig.health(), HEALTH_AFTER_SKITTER, "{name}");
        assert!(trail.iter().all(|feet| feet.y == FLOOR), "{name}");
        assert!(trail.iter().any(|feet| feet.z.abs() > 5.0), "{name}");
    };
    assert_goes_round("water", -3..0);
    assert_goes_round("air", -5..0);
    assert_goes_round("ladder", -5..0);
    assert_goes_round("glass", 0..2);
    assert_goes_round("fence", 0..1);
}

#[test]
fn nothing_strikes_through_a_pane_or_a_door() {
    let glass = block("glass");
    let assert_protects = |name: &str, barrier: Block| {
        // The player stands in a glass booth, whose east side is made of the barrier.
        let world = glass_land_with(|pos| match [pos.x, height_of(pos), pos.z] {
            [0, _, 0] => None,
            [1, 0..4, 0] => Some(barrier),
            [-1..=1, 0..4, -1..=1] => Some(glass),
            _ => None,
        });
        let mut rig = Rig::with_one_creature(world, "gloam", point(4.5, 0.0, 0.5));
        rig.hold(&[Control::Forward], 6.0);
        let distance = (rig.first_creature().feet - rig.feet()).norm();
        assert!(distance < 1.9, "{name}: {distance} is out of the creature's reach anyway");
        assert_eq!(rig.health(), Vitals::FULL, "{name}");
    };
    assert_protects("pane", block("glass_pane"));
    let door_facing_east = Block { state: 1, ..block("door") };
    assert_protects("door", door_facing_east);
}

#[test]
fn nothing_hunts_a_player_that_it_cannot_see_or_hear() {
    let is_wall = |pos: BlockPos| pos.x == 3 && pos.z.abs() < 9 && height_of(pos) < 4;
    let world = glass_land_with(|pos| is_wall(pos).then_some(Block::STONE));
    let mut rig = Rig::with_one_creature(world, "skitter", point(15.5, 0.0, 0.5));
    let trail = rig.wait_until_hurt(2.5);
    let distance_moved = (trail[0] - trail[trail.len() - 1]).norm();
    assert!(distance_moved < 4.0, "the creature should wander at most");
}

#[test]
fn an_attack_is_wound_up_and_throws_the_player_back() {
    let mut rig = Rig::with_one_creature(glass_land(), "gloam", point(2.0, 0.0, 0.5));
    let seconds_to_first_hit = seconds_of(&rig.wait_until_hurt(5.0));
    assert!((0.85..1.3).contains(&seconds_to_first_hit), "{seconds_to_first_hit}");
    // A gloam's attack takes 6 of the player's 20 points of health.
    assert_eq!(rig.health(), 14.0);
    rig.wait(0.5);
    assert!(rig.feet().x < -1.0);

    rig.stand_at(point(0.5, 0.0, 0.5));
    let seconds_between_hits = 0.5 + seconds_of(&rig.wait_until_hurt(5.0));
    assert!((1.85..2.3).contains(&seconds_between_hits), "{seconds_between_hits}");
}

#[test]
fn an_attack_can_be_dodged() {
    // The time of day seeds the random moment at which the creature first thinks.
    for seconds_past_midnight in 0..8 {
        let time = MIDNIGHT + f64::from(seconds_past_midnight);
        let saved = save_of([saved_creature("gloam", point(2.0, 0.0, 0.5))]);
        let mut rig = Rig::with_creatures(glass_land(), Difficulty::Normal, time, &saved);
        for _ in 0..ticks_in(1.0) {
            rig.tick();
            if rig.first_creature().pose.raise > 0.1 {
                break;
            }
        }
        assert!(rig.first_creature().pose.raise > 0.1, "the creature should start to rear up");
        rig.wait(0.35);
        assert!(rig.first_creature().pose.raise > 0.5);
        rig.hold(&[Control::Back], 1.0);
        assert_eq!(rig.health(), Vitals::FULL, "a third of a second is soon enough to step back");
    }
}

#[test]
fn the_player_is_shown_where_a_hit_came_from_as_they_turn() {
    let mut rig = Rig::with_one_creature(glass_land(), "gloam", point(0.5, 0.0, 2.0));
    assert_eq!(rig.game.last_hit(), None);
    rig.wait_until_hurt(5.0);
    let degrees_to_hit = |rig: &Rig| rig.game.last_hit().unwrap().angle.to_degrees().round();
    assert_eq!(degrees_to_hit(&rig), 90.0);
    rig.act(Action::Look { yaw: 60f32.to_radians(), pitch: 0.0 });
    assert_eq!(degrees_to_hit(&rig), 30.0);
}

#[test]
fn attacks_are_harder_on_hard_and_there_are_none_on_peaceful_or_in_creative() {
    let saved = save_of([saved_creature("skitter", point(3.5, 0.0, 0.5))]);
    let start = |difficulty| Rig::with_creatures(glass_land(), difficulty, MIDNIGHT, &saved);

    let mut hard = start(Difficulty::Hard);
    hard.wait_until_hurt(3.0);
    // The skitter's 2 points of damage become 3.
    assert_eq!(hard.health(), 17.0);

    let mut peaceful = start(Difficulty::Peaceful);
    peaceful.wait(3.0);
    assert_eq!(peaceful.game.vitals().last_damage_source, None);
    assert_eq!(peaceful.creatures().len(), 0);
    assert_eq!(piles_on_ground(&peaceful.game), []);

    let mut creative = start(Difficulty::Hard);
    creative.act(Action::SwitchMode);
    creative.wait(3.0);
    assert_eq!(creative.game.vitals().last_damage_source, None);
    assert_eq!(creative.creatures().len(), 1);
}

#[test]
fn a_peaceful_creature_flinches_and_flees_with_its_neighbours() {
    let victim = saved_creature("tuffet", point(3.5, 0.0, 0.5));
    let neighbour = saved_creature("tuffet", point(4.5, 0.0, 3.5));
    let saved = save_of([victim, neighbour]);
    let mut rig = Rig::with_creatures(glass_land(), Difficulty::Normal, NOON, &saved);
    rig.wait(0.1);
    rig.hit_first_creature();
    let flashing: Vec<_> = rig.creatures().iter().map(|creature| creature.is_flashing).collect();
    assert_eq!(flashing, [true, false]);
    let cry = Sound::Creature { voice: "tuffet".into(), call: Call::Hurt };
    assert!(rig.take_sounds().contains(&cry));

    rig.wait(4.0);
    for creature in rig.creatures() {
        assert!((creature.feet - rig.feet()).norm() > 10.0);
        assert!(!creature.is_flashing);
    }
    assert_eq!(rig.health(), Vitals::FULL);
}

/// Returns the shortest distance between any two of `creatures`.
fn smallest_gap(creatures: &[CreatureInstance]) -> f64 {
    let mut smallest = f64::INFINITY;
    for (index, one) in creatures.iter().enumerate() {
        for other in &creatures[..index] {
            smallest = smallest.min((one.feet - other.feet).norm());
        }
    }
    smallest
}

#[test]
fn creatures_that_are_left_alone_wander_graze_look_about_and_keep_apart_and_dry() {
    const CREATURE_COUNT: usize = 8;
    let centre = point(10.5, 0.0, 10.5);
    let saved = save_of(vec![saved_creature("tuffet", centre); CREATURE_COUNT]);
    let water = block("water");
    let moated_island = glass_land_with(|pos| {
        let distance_from_centre = (pos.x - 10).abs().max((pos.z - 10).abs());
        (distance_from_centre == 5 && (-3..0).contains(&height_of(pos))).then_some(water)
    });
    let mut rig = Rig::with_creatures(moated_island, Difficulty::Normal, NOON, &saved);
    rig.wait(2.0);

    let mut sightings = Vec::new();
    let mut gaps = Vec::new();
    for _ in 0..60 {
        rig.wait(0.5);
        let creatures = rig.creatures();
        gaps.push(smallest_gap(&creatures[..CREATURE_COUNT]));
        sightings.extend(creatures);
    }

    for creature in &sightings {
        assert_eq!(creature.feet.y, FLOOR);
        assert!((creature.feet.x - centre.x).abs() < 5.0);
    }
    assert!(gaps.iter().filter(|&&gap| gap > 0.6).count() > 40, "{gaps:?}");
    let grazes = |creature: &CreatureInstance| creature.pose.dip > 0.8;
    let looks_about = |creature: &CreatureInstance| creature.pose.turn > 0.5;
    let walks_far = |creature: &CreatureInstance| {
        creature.pose.pace > 0.5 && (creature.feet.z - centre.z).abs() > 3.0
    };
    assert!(sightings.iter().any(grazes));
    assert!(sightings.iter().any(looks_about));
    assert!(sightings.iter().any(walks_far));
}

#[test]
fn creatures_float_and_swim_ashore_however_far_off_they_are() {
    let water = block("water");
    let assert_swims_ashore = |name: &str, pond_x: i32| {
        let world = glass_land_with(|pos| {
            let is_in_pond = (pos.x - pond_x).abs() < 5 && pos.z.abs() < 5;
            (is_in_pond && (-6..0).contains(&height_of(pos))).then_some(water)
        });
        let pond_bottom = point(f64::from(pond_x) + 0.5, -6.0, 0.5);
        let mut rig = Rig::with_one_creature(world, name, pond_bottom);
        // In creative mode, a hostile creature does not hunt the player.
        rig.act(Action::SwitchMode);
        rig.wait(20.0);
        assert_eq!(rig.first_creature().feet.y, FLOOR, "{name} at {pond_x}");
    };
    assert_swims_ashore("tuffet", 6);
    assert_swims_ashore("stilter", 20);
    assert_swims_ashore("tuffet", 38);
    assert_swims_ashore("gloam", 38);
}

#[test]
fn a_creature_that_is_built_over_gets_out() {
    let start = point(5.5, 0.0, 0.5);
    for name in ["stone", "plank_slab"] {
        let mut rig = Rig::with_one_creature(glass_land(), "stilter", start);
        rig.set_block(cell(5, 0, 0), block(name));
        rig.wait(0.4);
        let feet = rig.first_creature().feet;
        assert_eq!(feet.y, FLOOR);
        // The creature has moved to a neighbouring cell. `amax` is the largest absolute component.
        assert!((feet - start).amax() > 0.79, "{feet}");
    }

    let mut rig = Rig::with_one_creature(glass_land(), "stilter", start);
    for height in 0..3 {
        for z in -1..=1 {
            for x in 4..=6 {
                rig.set_block(cell(x, height, z), block("plank_stairs"));
            }
        }
    }
    rig.wait(0.4);
    assert!(rig.first_creature().feet.y > FLOOR + 2.4, "the creature is still inside the stairs");
}

#[test]
fn a_creature_that_falls_far_dies() {
    let after_falling = |height: f64| {
        let mut rig = Rig::with_one_creature(glass_land(), "stilter", point(20.5, height, 0.5));
        rig.wait(3.0);
        rig
    };
    let survived = after_falling(3.0);
    assert_eq!(survived.creatures().len(), 1);
    assert_eq!(piles_on_ground(&survived.game).len(), 0);

    let died = after_falling(8.0);
    assert_eq!(died.creatures().len(), 0);
    // The dead stilter has dropped its two kinds of item.
    assert_eq!(piles_on_ground(&died.game).len(), 2);
}

#[test]
fn each_species_dies_of_as_many_hits_as_its_health_allows_and_leaves_its_own_drops() {
    let assert_kill = |name: &str, weapon: Option<Stack>, hits: u32, drops: &[&str]| {
        let mut rig = Rig::with_one_creature(glass_land(), name, point(9.5, 0.0, 0.5));
        rig.give(&[weapon]);
        for _ in 0..hits {
            rig.wait(0.8);
            assert_eq!(piles_on_ground(&rig.game), [], "{name}");
            rig.hit_first_creature();
        }
        let piles = piles_on_ground(&rig.game);
        assert_eq!(piles.len(), drops.len(), "{name}");
        for drop in drops {
            assert!(piles.iter().any(|pile| pile.id == item(drop) && pile.count <= 2), "{name}");
        }

        rig.wait(0.6);
        // The second column of the transform is the direction of the model's own y axis.
        let body_up = rig.first_creature().transform.column(1).into_owned();
        assert!(body_up.y.abs() < 0.1, "the creature should lie on its side");
        rig.wait(0.7);
        assert_eq!(rig.creatures(), []);
    };
    assert_kill("tuffet", None, 6, &["fleece", "raw_meat"]);
    assert_kill("stilter", stack("wooden_sword", 1), 1, &["egg", "raw_meat"]);
    assert_kill("skitter", stack("wooden_sword", 1), 2, &["coal"]);
    assert_kill("gloam", stack("marcasite_sword", 1), 3, &["ember"]);
}

#[test]
fn an_attack_goes_through_grass_and_no_block_goes_on_a_creature() {
    let grass = block("tall_grass");
    let meadow = flat_land_with(|pos| (height_of(pos) == 0 && pos.x > 0).then_some(grass));
    let saved = save_of([saved_creature("tuffet", point(2.5, 0.0, 0.5))]);
    let mut rig = Rig::with_creatures(meadow, Difficulty::Peaceful, NOON, &saved);
    rig.tick();
    rig.give(&[stack("stone", 1)]);
    rig.aim_at(cell(2, 0, 0).centre());

    // With the grass out of the way, the player tries to place stone where the creature stands.
    let in_between = cell(1, 0, 0);
    rig.set_block(in_between, Block::AIR);
    rig.press(Control::Place);
    assert_eq!(rig.held(), stack("stone", 1));

    rig.set_block(in_between, grass);
    rig.press(Control::Break);
    assert!(rig.take_sounds().contains(&Sound::Strike));
    assert_eq!(rig.block_at(in_between), grass);
}

#[test]
fn a_player_who_is_killed_has_a_while_to_get_away_from_the_spawn_point() {
    let saved = save_of([saved_creature("gloam", point(2.5, 0.0, 0.5))]);
    let mut rig = Rig::with_creatures(flat_land(), Difficulty::Hard, MIDNIGHT, &saved);
    rig.wait(30.0);
    assert_eq!(rig.health(), 0.0);
    assert_eq!(rig.game.vitals().last_damage_source, Some(DamageSource::Creature));
    rig.act(Action::Respawn);
    rig.wait(14.0);
    assert_eq!(rig.health(), Vitals::FULL);
    rig.wait(30.0);
    assert!(rig.health() < Vitals::FULL);
}

#[test]
fn nothing_attacks_a_player_who_is_waking_up() {
    // The roof keeps the creature from despawning in the morning.
    let roofed = glass_land_with(|pos| (height_of(pos) == 4).then_some(Block::STONE));
    let mut rig = Rig::with_one_creature(roofed, "skitter", point(-14.5, 0.0, 0.5));
    rig.give(&[stack("bed", 1)]);
    rig.aim_at(cell(2, -1, 0).centre());
    // The first click places the bed, and the second sleeps in it.
    rig.tap(Control::Place);
    rig.tap(Control::Place);
    assert!(rig.game.drowsiness() > 0.0);

    rig.wait(14.0);
    assert_eq!(rig.health(), Vitals::FULL);
    assert_eq!(rig.game.last_hit(), None);
    rig.wait(20.0);
    assert!(rig.game.last_hit().is_some(), "the creature should attack in the end");
}

#[test]
fn a_slab_is_no_springboard_over_a_wall() {
    let glass = block("glass");
    let slab = block("plank_slab");
    let world = glass_land_with(|pos| match (pos.x, height_of(pos)) {
        (3, 0 | 1) => Some(glass),
        (4, 0) => Some(slab),
        _ => None,
    });
    let mut rig = Rig::with_one_creature(world, "skitter", point(5.5, 0.0, 0.5));
    let trail = rig.wait_until_hurt(8.0);
    assert!(trail.iter().all(|feet| feet.x > 3.9));
}
