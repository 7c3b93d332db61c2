//! How creatures move and fight.

use super::*;
use crate::game::record::{Difficulty, SavedEntity};
use crate::renderer::scene::CreatureInstance;
use crate::voxels::day_cycle::MIDNIGHT;

pub const NOON: f64 = 0.0;

/// One in full health, with its feet at `[x, y, z]`.
pub fn record(name: &str, [x, y, z]: [f64; 3]) -> SavedEntity {
    let blocks = Blocks::built_in();
    let species = blocks.species_called(name);
    let (health, height) = species.map_or((1, 1.0), |it| (it.health, f64::from(it.height)));
    let kind = SavedEntityKind::Creature { name: name.into(), health, met: false };
    SavedEntity { position: [x, y + height / 2.0, z], velocity: [0.0; 3], yaw: 0.0, kind }
}

pub fn filed(records: impl IntoIterator<Item = SavedEntity>) -> SavedColumns {
    let mut columns = SavedColumns::new();
    for record in records {
        let pos = BlockPos::containing(record.position.into()).column();
        columns.entry(pos).or_default().entities.push(record);
    }
    columns
}

impl Rig {
    /// A survival player at the origin, facing +X, among the creatures of a save.
    pub fn among(world: World, difficulty: Difficulty, time: f64, saved: &SavedColumns) -> Self {
        let state =
            SavedState { mode: GameMode::Survival, difficulty, time, ..SavedState::default() };
        Self { game: Game::new(&state, saved, spawn(), world.blocks().clone()), world }
    }

    /// The same at night, with one creature. Nothing appears on the glass that is then the ground.
    fn facing(name: &str, feet: [f64; 3], feature: impl Fn(BlockPos) -> Option<Block>) -> Self {
        let saved = filed([record(name, feet)]);
        Self::among(glazed(feature), Difficulty::Normal, MIDNIGHT, &saved)
    }

    /// Those that are drawn.
    pub fn creatures(&self) -> Vec<CreatureInstance> {
        self.game.scene(&self.world, false).creatures
    }

    fn health(&self) -> f32 {
        self.game.vitals().health
    }

    /// Where the first creature is in each tick, until the player is hurt or `seconds` are over.
    fn trail(&mut self, seconds: f64) -> Vec<DVec3> {
        let mut trail = Vec::new();
        while self.game.vitals().flash < 1.0 && (trail.len() as f64) < seconds / TICK {
            self.wait(TICK);
            trail.push(self.creatures()[0].feet);
        }
        trail
    }

    /// Steps up to the first creature, and strikes it once.
    pub fn strike(&mut self) {
        let feet = self.creatures()[0].feet;
        self.stand([feet.x - 1.5, FLOOR, feet.z], 0.0, -35.0);
        self.tap(Control::Break);
    }
}

pub fn glazed(feature: impl Fn(BlockPos) -> Option<Block>) -> World {
    let glass = id("glass");
    land(|pos| feature(pos).or((pos.y == GROUND - 1).then_some(glass)))
}

fn glass_if(is_there: impl Fn(BlockPos) -> bool) -> impl Fn(BlockPos) -> Option<Block> {
    let glass = id("glass");
    move |pos| is_there(pos).then_some(glass)
}

fn highest(trail: &[DVec3], axis: usize) -> f64 {
    trail.iter().map(|feet| feet[axis].abs()).fold(0.0, f64::max)
}

#[test]
fn hunters_climb_steps_and_come_down_the_other_side() {
    let ridge = |pos: BlockPos| pos.y < GROUND + 3 - (pos.x - 14).abs();
    for name in ["skitter", "gloam"] {
        let mut rig = Rig::facing(name, [20.5, FLOOR, 0.5], glass_if(ridge));
        let trail = rig.trail(20.0);
        assert_eq!(rig.game.vitals().last_harm, Some(Harm::Creature), "{name}");
        assert!((FLOOR + 3.0..FLOOR + 3.5).contains(&highest(&trail, 1)), "{name}");
    }
}

#[test]
fn hunters_cross_slabs_and_stairs() {
    for name in ["plank_slab", "plank_stairs"] {
        let block = id(name);
        let band = |pos: BlockPos| ((3..7).contains(&pos.x) && pos.y == GROUND).then_some(block);
        let mut rig = Rig::facing("skitter", [9.5, FLOOR, 0.5], band);
        rig.trail(8.0);
        assert_eq!(rig.health(), 18.0, "{name}");
    }
}

#[test]
fn hunters_go_round_water_walls_fences_shafts_and_drops_that_hurt() {
    for (name, heights) in
        [("water", 7..10), ("air", 5..10), ("ladder", 5..10), ("glass", 10..12), ("fence", 10..11)]
    {
        let block = id(name);
        let mut rig = Rig::facing("skitter", [10.5, FLOOR, 0.5], |pos| {
            let is_there = (4..7).contains(&pos.x) && pos.z.abs() <= 5 && heights.contains(&pos.y);
            is_there.then_some(block)
        });
        let trail = rig.trail(12.0);
        assert_eq!(rig.health(), 18.0, "{name}");
        assert!(trail.iter().all(|feet| feet.y == FLOOR) && highest(&trail, 2) > 5.0, "{name}");
    }
}

#[test]
fn nothing_strikes_through_a_wall_or_a_door_or_hunts_what_it_cannot_see_or_hear() {
    let (glass, door_to_the_east) = (id("glass"), Block { state: 1, ..id("door") });
    for (name, block) in [("pane", id("glass_pane")), ("door", door_to_the_east)] {
        let cell = |pos: BlockPos| {
            let is_near =
                pos.x.abs() <= 1 && pos.z.abs() <= 1 && (GROUND..GROUND + 4).contains(&pos.y);
            let is_door = (pos.x, pos.z) == (1, 0);
            (is_near && (pos.x, pos.z) != (0, 0)).then_some(if is_door { block } else { glass })
        };
        let mut rig = Rig::facing("gloam", [4.5, FLOOR, 0.5], cell);
        rig.hold(&[Control::Forward], 6.0);
        let apart = (rig.creatures()[0].feet - rig.feet()).norm();
        assert!(apart < 1.9, "{name}: {apart} is out of its reach anyway");
        assert_eq!(rig.health(), 20.0, "{name}");
    }
    let wall =
        |pos: BlockPos| (pos.x == 3 && pos.z.abs() < 9 && pos.y < 14).then_some(Block::STONE);
    let mut rig = Rig::facing("skitter", [15.5, FLOOR, 0.5], wall);
    let trail = rig.trail(2.5);
    assert!((trail[0] - trail[trail.len() - 1]).norm() < 4.0, "it ambles at most");
}

#[test]
fn a_blow_is_wound_up_throws_the_player_back_and_can_be_dodged() {
    let mut rig = Rig::facing("gloam", [2.0, FLOOR, 0.5], |_| None);
    let until_blow = rig.trail(5.0).len() as f64 * TICK;
    assert!((0.85..1.3).contains(&until_blow), "{until_blow}");
    assert_eq!(rig.health(), 14.0);
    rig.wait(0.5);
    assert!(rig.feet().x < -1.0);
    rig.stand([0.5, FLOOR, 0.5], 0.0, 0.0);
    let until_next = 0.5 + rig.trail(5.0).len() as f64 * TICK;
    assert!((1.85..2.3).contains(&until_next), "{until_next}");

    // The time seeds the moment at which it first thinks.
    for time in (0..8).map(|late| MIDNIGHT + f64::from(late)) {
        let saved = filed([record("gloam", [2.0, FLOOR, 0.5])]);
        let mut rig = Rig::among(glazed(|_| None), Difficulty::Normal, time, &saved);
        let rears_up = (0..60).any(|_| {
            rig.wait(TICK);
            rig.creatures()[0].pose.raise > 0.1
        });
        rig.wait(0.35);
        assert!(rears_up && rig.creatures()[0].pose.raise > 0.5);
        rig.hold(&[Control::Back], 1.0);
        assert_eq!(rig.health(), 20.0, "a third of a second is soon enough to step back");
    }
}

#[test]
fn the_player_is_shown_where_a_blow_came_from_as_they_turn() {
    let mut rig = Rig::facing("gloam", [0.5, FLOOR, 2.0], |_| None);
    assert_eq!(rig.game.last_blow(), None);
    rig.trail(5.0);
    let turn = |rig: &Rig| rig.game.last_blow().unwrap().0.to_degrees().round();
    assert_eq!(turn(&rig), 90.0);
    rig.act(Action::Look { yaw: 60f32.to_radians(), pitch: 0.0 });
    assert_eq!(turn(&rig), 30.0);
}

#[test]
fn blows_are_harder_on_hard_and_there_are_none_on_peaceful_or_in_creative() {
    let saved = filed([record("skitter", [3.5, FLOOR, 0.5])]);
    let among = |difficulty| Rig::among(glazed(|_| None), difficulty, MIDNIGHT, &saved);
    let [mut hard, mut peaceful, mut creative] =
        [Difficulty::Hard, Difficulty::Peaceful, Difficulty::Hard].map(among);
    hard.trail(3.0);
    assert_eq!(hard.health(), 17.0);
    creative.act(Action::SwitchMode);
    for (rig, left) in [(&mut peaceful, 0), (&mut creative, 1)] {
        rig.wait(3.0);
        assert_eq!((rig.game.vitals().last_harm, rig.creatures().len()), (None, left));
    }
    assert_eq!(lying(&peaceful.game), []);
}

#[test]
fn a_peaceful_one_flinches_and_flees_with_its_neighbours() {
    let saved = filed([[3.5, 0.5], [4.5, 3.5]].map(|[x, z]| record("tuffet", [x, FLOOR, z])));
    let mut rig = Rig::among(glazed(|_| None), Difficulty::Normal, NOON, &saved);
    rig.wait(0.1);
    rig.strike();
    assert_eq!(Vec::from_iter(rig.creatures().iter().map(|it| it.is_flashing)), [true, false]);
    let hurt = Sound::Creature { voice: "tuffet".into(), call: Call::Hurt };
    assert!(rig.game.take_cues().iter().any(|heard| heard.sound == hurt));
    rig.wait(4.0);
    assert!(
        rig.creatures().iter().all(|it| (it.feet - rig.feet()).norm() > 10.0 && !it.is_flashing)
    );
    assert_eq!(rig.health(), 20.0);
}

#[test]
fn left_alone_they_wander_graze_and_look_about_and_keep_apart_and_dry() {
    let saved = filed((0..8).map(|_| record("tuffet", [10.5, FLOOR, 10.5])));
    let water = id("water");
    let moat = |pos: BlockPos| {
        let ring = (pos.x - 10).abs().max((pos.z - 10).abs());
        (ring == 5 && (7..10).contains(&pos.y)).then_some(water)
    };
    let mut rig = Rig::among(glazed(moat), Difficulty::Normal, NOON, &saved);
    rig.wait(2.0);
    let (mut seen, mut closest) = (Vec::new(), Vec::new());
    for _ in 0..60 {
        rig.wait(0.5);
        let now = rig.creatures();
        let gaps = (0..8).flat_map(|a| (0..a).map(move |b| (a, b)));
        closest.push(gaps.map(|(a, b)| (now[a].feet - now[b].feet).norm()).fold(9.0, f64::min));
        seen.extend(now);
    }
    assert!(seen.iter().all(|it| it.feet.y == FLOOR && (it.feet.x - 10.5).abs() < 5.0));
    assert!(closest.iter().filter(|&&gap| gap > 0.6).count() > 40, "{closest:?}");
    assert!(seen.iter().any(|it| it.pose.dip > 0.8) && seen.iter().any(|it| it.pose.turn > 0.5));
    assert!(seen.iter().any(|it| it.pose.pace > 0.5 && (it.feet.z - 10.5).abs() > 3.0));
}

#[test]
fn they_float_and_swim_ashore_however_far_off_they_are() {
    let water = id("water");
    for (name, x) in [("tuffet", 6), ("stilter", 20), ("tuffet", 38), ("gloam", 38)] {
        let pond = |pos: BlockPos| {
            ((pos.x - x).abs() < 5 && pos.z.abs() < 5 && (4..10).contains(&pos.y)).then_some(water)
        };
        let mut rig = Rig::facing(name, [f64::from(x) + 0.5, 4.0, 0.5], pond);
        rig.act(Action::SwitchMode);
        rig.wait(20.0);
        assert_eq!(rig.creatures()[0].feet.y, FLOOR, "{name} at {x}");
    }
}

#[test]
fn one_that_is_built_over_gets_out_and_one_that_falls_far_dies() {
    for name in ["stone", "plank_slab"] {
        let mut rig = Rig::facing("stilter", [5.5, FLOOR, 0.5], |_| None);
        rig.set([5, GROUND, 0], name);
        rig.wait(0.4);
        let feet = rig.creatures()[0].feet;
        assert!(feet.y == FLOOR && (feet - DVec3::new(5.5, FLOOR, 0.5)).amax() > 0.79, "{feet}");
    }

    let mut rig = Rig::facing("stilter", [5.5, FLOOR, 0.5], |_| None);
    for cell in 0..27 {
        rig.set([4 + cell % 3, GROUND + cell / 9, cell / 3 % 3 - 1], "plank_stairs");
    }
    rig.wait(0.4);
    assert!(rig.creatures()[0].feet.y > FLOOR + 2.4, "it is still in the heap of stairs");

    for (height, left) in [(3.0, 1), (8.0, 0)] {
        let mut rig = Rig::facing("stilter", [20.5, FLOOR + height, 0.5], |_| None);
        rig.wait(3.0);
        assert_eq!((rig.creatures().len(), lying(&rig.game).len()), (left, 2 - 2 * left));
    }
}

#[test]
fn each_dies_of_as_many_blows_as_its_health_allows_and_leaves_its_own_things() {
    for (name, weapon, blows, drops) in [
        ("tuffet", None, 6, &["fleece", "raw_meat"][..]),
        ("stilter", Some("wooden_sword"), 1, &["egg", "raw_meat"]),
        ("skitter", Some("wooden_sword"), 2, &["coal"]),
        ("gloam", Some("marcasite_sword"), 3, &["ember"]),
    ] {
        let mut rig = Rig::facing(name, [9.5, FLOOR, 0.5], |_| None);
        rig.game.player.inventory.slots[0] = weapon.and_then(|name| stack(name, 1));
        for _ in 0..blows {
            rig.wait(0.8);
            assert_eq!(lying(&rig.game), [], "{name}");
            rig.strike();
        }
        let left = lying(&rig.game);
        let is_left = |name| left.iter().any(|&(id, count)| id == item(name) && count <= 2);
        assert!(left.len() == drops.len() && drops.iter().copied().all(is_left), "{name}");
        rig.wait(0.6);
        assert!(rig.creatures()[0].transform.m22.abs() < 0.1, "it lies on its side");
        rig.wait(0.7);
        assert_eq!(rig.creatures(), []);
    }
}

#[test]
fn a_blow_goes_through_grass_and_no_block_goes_on_a_creature() {
    let grass = id("tall_grass");
    let meadow = land(|pos| (pos.y == GROUND && pos.x > 0).then_some(grass));
    let saved = filed([record("tuffet", [2.5, FLOOR, 0.5])]);
    let mut rig = Rig::among(meadow, Difficulty::Peaceful, NOON, &saved);
    rig.wait(TICK);
    rig.give(&[("stone", 1)]);
    rig.face([2, GROUND, 0]);
    rig.set([1, GROUND, 0], "air");
    rig.hold(&[Control::Place], 0.0);
    assert_eq!(rig.game.inventory().held(), stack("stone", 1));
    rig.set([1, GROUND, 0], "tall_grass");
    rig.hold(&[Control::Break], 0.0);
    assert!(rig.game.take_cues().iter().any(|heard| heard.sound == Sound::Strike));
    assert_eq!(rig.block(1, GROUND, 0), grass);
}

#[test]
fn a_player_who_is_killed_has_a_while_to_get_away_from_the_spawn_point() {
    let saved = filed([record("gloam", [2.5, FLOOR, 0.5])]);
    let mut rig = Rig::among(land(|_| None), Difficulty::Hard, MIDNIGHT, &saved);
    rig.wait(30.0);
    assert_eq!((rig.health(), rig.game.vitals().last_harm), (0.0, Some(Harm::Creature)));
    rig.act(Action::Respawn);
    rig.wait(14.0);
    assert_eq!(rig.health(), 20.0);
    rig.wait(30.0);
    assert!(rig.health() < 20.0);
}

#[test]
fn nothing_falls_on_a_player_who_is_waking_up() {
    let roof = |pos: BlockPos| (pos.y == GROUND + 4).then_some(Block::STONE);
    let mut rig = Rig::facing("skitter", [-14.5, FLOOR, 0.5], roof);
    rig.give(&[("bed", 1)]);
    rig.face([2, GROUND - 1, 0]);
    rig.tap(Control::Place);
    rig.tap(Control::Place);
    assert!(rig.game.drowsiness() > 0.0);
    rig.wait(14.0);
    assert_eq!((rig.health(), rig.game.last_blow()), (20.0, None));
    rig.wait(20.0);
    assert!(rig.game.last_blow().is_some(), "under a roof it does not fade, and comes in the end");
}

#[test]
fn a_slab_is_no_springboard_over_a_wall() {
    let slab = id("plank_slab");
    let yard = move |pos: BlockPos| match (pos.x, pos.y - GROUND) {
        (3, 0 | 1) => Some(id("glass")),
        (4, 0) => Some(slab),
        _ => None,
    };
    let mut rig = Rig::facing("skitter", [5.5, FLOOR, 0.5], yard);
    assert!(rig.trail(8.0).iter().all(|feet| feet.x > 3.9));
}
