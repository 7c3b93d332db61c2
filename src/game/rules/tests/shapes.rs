//! Placing, aiming at and walking on slabs, stairs, fences, ladders, doors and beds.

use super::Control::*;
use super::*;
use crate::game::rules::aim::aimed_at;
use crate::game::rules::placement::{dependents, drop_count, other_part, toggled};
use crate::game::rules::player::Vitals;
use crate::voxels::block::BlockState;
use crate::voxels::math::Face::{self, East, North, South, Top, West};

const UPPER: u8 = BlockState::UPPER;
const TILTED: u8 = BlockState::TILTED;

fn shaped(name: &str, facing: Face, flags: u8) -> Block {
    Block { state: (BlockState::towards(facing).0 | flags).into(), ..id(name) }
}

/// `up` is counted from the top of the ground.
fn cell(x: i32, up: i32, z: i32) -> BlockPos {
    BlockPos::new(x, GROUND + up, z)
}

impl Rig {
    fn put(&mut self, pos: BlockPos, block: Block) {
        self.world.set_block(pos, block).unwrap();
    }

    fn at(&self, pos: BlockPos) -> Block {
        self.world.block(pos).unwrap()
    }

    fn aim_at(&mut self, [x, up, z]: [f64; 3]) {
        self.face_point(DVec3::new(x, FLOOR + up, z));
    }

    /// Clicks on a point with one of `name` in hand. Returns whether that was used up.
    fn place_at(&mut self, name: &str, point: [f64; 3]) -> bool {
        self.aim_at(point);
        self.game.player.inventory.slots[0] = stack(name, 1);
        self.tap(Place);
        self.game.player.inventory.slots[0].take().is_none()
    }
}

#[test]
fn a_slab_goes_in_the_half_that_is_clicked_and_two_make_a_whole() {
    let mut rig = Rig::flat();
    rig.put(cell(4, 1, 0), Block::STONE);
    assert!(rig.place_at("plank_slab", [4.0, 1.8, 0.5]));
    assert_eq!(rig.at(cell(3, 1, 0)), shaped("plank_slab", South, UPPER));
    assert!(!rig.place_at("cobblestone_slab", [4.0, 1.1, 0.5]), "two kinds do not share a cell");
    assert!(rig.place_at("plank_slab", [4.0, 1.1, 0.5]));
    assert!(rig.place_at("plank_slab", [2.5, 0.0, 2.5]));
    assert_eq!(drop_count(&rig.world, rig.at(cell(2, 0, 2))), 1);
    assert!(rig.place_at("plank_slab", [2.5, 0.5, 2.5]));
    for pos in [cell(3, 1, 0), cell(2, 0, 2)] {
        assert_eq!(rig.at(pos), shaped("plank_slab", South, BlockState::DOUBLE));
        assert_eq!(drop_count(&rig.world, rig.at(pos)), 2);
    }
    assert!(rig.place_at("plank_slab", [2.5, 1.0, 2.5]));
    assert_eq!(rig.at(cell(2, 1, 2)), id("plank_slab"));
}

#[test]
fn blocks_face_the_player_and_follow_the_side_that_is_clicked() {
    for (name, point, pos, state) in [
        ("furnace", [0.5, 0.0, -2.5], cell(0, 0, -3), (South, 0)),
        ("furnace", [-2.5, 0.0, 0.5], cell(-3, 0, 0), (East, 0)),
        ("plank_stairs", [0.5, 0.0, 3.5], cell(0, 0, 3), (North, 0)),
        ("plank_stairs", [4.0, 0.8, 0.5], cell(3, 0, 0), (West, UPPER)),
        ("wood", [3.5, 0.0, 0.5], cell(3, 0, 0), (South, 0)),
        ("wood", [4.0, 0.5, 0.5], cell(3, 0, 0), (West, TILTED)),
        ("torch", [3.5, 0.0, 0.5], cell(3, 0, 0), (South, 0)),
        ("torch", [4.0, 0.5, 0.5], cell(3, 0, 0), (West, TILTED)),
        ("ladder", [3.5, 0.0, 0.5], cell(3, 0, 0), (West, 0)),
    ] {
        let mut rig = Rig::new(land(|pos| (pos == cell(4, 0, 0)).then_some(Block::STONE)));
        assert!(rig.place_at(name, point));
        assert_eq!(rig.at(pos), shaped(name, state.0, state.1), "{name} at {point:?}");
    }
}

#[test]
fn what_needs_a_wall_or_a_floor_is_not_placed_without_one_and_goes_with_it() {
    let mut rig = Rig::flat();
    assert!(!rig.place_at("ladder", [2.5, 0.0, 0.5]));
    rig.put(cell(2, 0, 2), id("plank_slab"));
    assert!(!rig.place_at("torch", [2.5, 0.5, 2.5]) && !rig.place_at("door", [2.5, 0.5, 2.5]));
    let post = cell(8, 0, 8);
    rig.put(post.neighbour(West), shaped("ladder", West, 0));
    rig.put(post.neighbour(East), shaped("torch", East, TILTED));
    rig.put(post.neighbour(Top), id("door"));
    // These two have other supports.
    rig.put(post.neighbour(North), id("torch"));
    rig.put(post.neighbour(South), shaped("ladder", North, 0));
    assert_eq!(dependents(&rig.world, post), [East, West, Top].map(|side| post.neighbour(side)));
}

#[test]
fn a_door_and_a_bed_take_two_free_cells_that_know_each_other() {
    let mut rig = Rig::flat();
    rig.put(cell(0, 1, 3), Block::STONE);
    rig.put(cell(0, 0, -3), id("poppy"));
    assert!(!rig.place_at("door", [0.5, 0.0, 3.2]) && !rig.place_at("bed", [0.5, 0.0, -1.5]));
    assert!(rig.place_at("door", [3.5, 0.0, 0.5]) && rig.place_at("bed", [-1.5, 0.0, 0.5]));
    for pair in [[cell(3, 0, 0), cell(3, 1, 0)], [cell(-2, 0, 0), cell(-3, 0, 0)]] {
        for [own, other] in [pair, [pair[1], pair[0]]] {
            assert_eq!(other_part(&rig.world, own, rig.at(own)), Some(other));
            assert_eq!(dependents(&rig.world, own), []);
        }
    }
    // A door on top of another is no part of it.
    assert_eq!(other_part(&rig.world, cell(3, 2, 0), shaped("door", West, UPPER)), None);

    rig.look(0.0, 0.0);
    rig.hold(&[Forward], 1.5);
    assert_near(rig.feet().x, 2.7, 1e-3);
    let (cells, is_open) = toggled(&rig.world, cell(3, 1, 0)).unwrap();
    assert!(is_open && cells.len() == 2);
    cells.into_iter().for_each(|(pos, block)| rig.put(pos, block));
    rig.hold(&[Forward], 1.0);
    assert!(rig.feet().x > 5.0);
    assert!(!toggled(&rig.world, cell(3, 0, 0)).unwrap().1);
    assert_eq!(toggled(&rig.world, cell(-2, 0, 0)), None);
}

#[test]
fn whatever_is_built_and_broken_in_any_order_gives_back_each_item_once() {
    let names = [
        "plank_slab",
        "plank_slab",
        "plank_stairs",
        "fence",
        "ladder",
        "door",
        "bed",
        "torch",
        "planks",
    ];
    let (mut rig, mut random) = (Rig::flat(), fastrand::Rng::with_seed(4));
    let mut used = BTreeMap::new();
    let site = |index: i32| cell(index % 10 - 1, index / 10 % 6, index / 60 - 8);
    for _ in 0..4 {
        for _ in 0..60 {
            let name = names[random.usize(..names.len())];
            let point =
                [2.0 + 2.0 * random.f64(), 1.2 * random.f64() - 0.5, 4.0 * random.f64() - 2.0];
            if rig.place_at(name, point) {
                *used.entry(item(name)).or_default() += 1;
            }
        }
        let mut cells =
            Vec::from_iter((0..10 * 6 * 17).map(site).filter(|&pos| rig.at(pos) != Block::AIR));
        random.shuffle(&mut cells);
        cells.into_iter().for_each(|pos| rig.game.level.break_block(&mut rig.world, pos, true));
        assert_eq!(census(&rig.game), used);
        // So that nothing is picked up, and thrown away with what is in hand.
        rig.game = new_game(GameMode::Survival);
        assert!(used.len() > 4);
        used.clear();
    }
}

#[test]
fn a_gaze_passes_through_the_empty_part_of_a_cell() {
    let mut rig = Rig::flat();
    rig.put(cell(2, 0, 0), shaped("plank_stairs", West, 0));
    rig.put(cell(2, 0, 2), id("fence"));
    rig.put(cell(4, 0, 2), Block::STONE);
    let aim = |up: f64, z: f64| {
        let aimed = aimed_at(&rig.world, DVec3::new(0.0, FLOOR + up, z), DVec3::x()).unwrap();
        (aimed.crossing.block, aimed.distance)
    };
    assert_eq!([aim(0.25, 0.5), aim(0.75, 0.5)], [(cell(2, 0, 0), 2.0), (cell(2, 0, 0), 2.5)]);
    assert_eq!([aim(0.5, 2.5), aim(0.5, 2.2)], [(cell(2, 0, 2), 2.375), (cell(4, 0, 2), 4.0)]);
    rig.look(0.0, -30.0);
    assert_eq!(rig.game.scene(&rig.world, true).marker.unwrap().outline.len(), 2);
}

#[test]
fn stairs_are_walked_up_and_down_on_the_ground_and_the_eye_never_jumps() {
    let mut rig = Rig::new(land(|BlockPos { x, y, .. }| match y - GROUND {
        up @ 0..4 if x == up + 2 => Some(shaped("plank_stairs", West, 0)),
        up @ 0..4 if x > up + 2 => Some(Block::STONE),
        _ => None,
    }));
    for (control, end) in [(Forward, 4.0), (Back, 0.0)] {
        rig.act(Action::Hold(control));
        for _ in 0..(1.8 / TICK) as u32 {
            let before = rig.game.player.steady_eye().y;
            rig.wait(TICK);
            assert!(rig.game.player.movement.on_ground);
            assert!((rig.game.player.steady_eye().y - before).abs() < 0.2);
        }
        rig.act(Action::Release(control));
        rig.wait(1.0);
        assert_near(rig.game.player.steady_eye().y, FLOOR + end + 1.6, 1e-3);
    }
}

#[test]
fn a_fence_cannot_be_jumped_or_slipped_through() {
    let mut rig = Rig::new(land(|pos| (pos.x == 3 && pos.y == GROUND).then(|| id("fence"))));
    for z in [0.5, 0.0] {
        rig.stand([0.5, FLOOR, z], 0.0, 0.0);
        rig.hold(&[Forward, Sprint, Jump], 3.0);
        assert_near(rig.feet().x, 3.375 - 0.3, 1e-3);
    }
}

#[test]
fn a_ladder_is_climbed_held_and_slid_down_unhurt() {
    let mut rig = Rig::new(land(|BlockPos { x, y, .. }| match (x, y - GROUND) {
        (2, 0..12) => Some(shaped("ladder", West, 0)),
        (3.., 0..12) => Some(Block::STONE),
        _ => None,
    }));
    rig.hold(&[Forward], 3.0);
    rig.act(Action::Hold(Sneak));
    rig.wait(0.1);
    let height = rig.feet().y;
    rig.wait(1.0);
    assert!(height > FLOOR + 6.0 && rig.feet().y == height);
    rig.act(Action::Release(Sneak));
    rig.wait(4.0);
    assert_eq!((rig.feet().y, rig.game.player.vitals.health), (FLOOR, Vitals::default().health));
    rig.hold(&[Jump], 2.0);
    assert!(rig.feet().y > FLOOR + 4.0);
    rig.hold(&[Forward], 4.0);
    assert!(rig.feet().x > 4.0 && (rig.feet().y - FLOOR - 12.0).abs() < 1e-3, "it reaches the top");
}

#[test]
fn ladders_that_are_hung_from_up_against_the_wall_can_be_climbed() {
    let mut rig = Rig::new(land(|pos| (pos.x == 2 && pos.y < GROUND + 8).then_some(Block::STONE)));
    rig.hold(&[Forward], 1.0);
    for up in [0.9, 1.5, 2.3] {
        assert!(rig.place_at("ladder", [2.0, up, 0.5]), "{up}");
    }
    rig.look(0.0, 0.0);
    rig.hold(&[Forward], 1.5);
    assert!(rig.feet().y > FLOOR + 2.0, "{:?}", rig.feet());
}

#[test]
fn the_halves_of_a_bed_that_was_cut_in_two_give_one_bed() {
    let mut rig = Rig::flat();
    for (pos, flags) in [(cell(3, 0, 0), 0), (cell(3, 0, 5), UPPER)] {
        rig.put(pos, shaped("bed", South, flags));
        rig.game.level.break_block(&mut rig.world, pos, true);
    }
    assert_eq!(census(&rig.game), [(item("bed"), 1)].into());
}
