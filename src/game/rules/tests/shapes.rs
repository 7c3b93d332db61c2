//! Tests of placing, aiming at and walking on slabs, stairs, fences, ladders, doors and beds.

use super::Control::*;
use super::*;
use crate::game::rules::level::{DropMode, drop_count};
use crate::game::rules::support::dependents;
use crate::game::rules::two_cell_blocks::{door_toggle, other_half};
use crate::voxels::block::BlockState;
use crate::voxels::math::Face::{self, East, North, South, Top, West};

const UPPER: u8 = BlockState::UPPER;
const TILTED: u8 = BlockState::TILTED;
const DOUBLE: u8 = BlockState::DOUBLE;

/// Returns a built-in block whose front is towards `side`. South is the default.
fn facing(name: &str, side: Face) -> Block {
    block(name).in_state(BlockState::towards(side))
}

/// Returns `block` with one more flag of its state set.
fn with_flag(block: Block, flag: u8) -> Block {
    Block { state: block.state | u16::from(flag), ..block }
}

impl Rig {
    /// Clicks on `target` with one of an item in hand, and returns whether the item was placed.
    fn try_to_place(&mut self, name: &str, target: DVec3) -> bool {
        self.aim_at(target);
        self.give(&[stack(name, 1)]);
        self.tap(Place);
        let was_placed = self.held().is_none();
        self.give(&[None]);
        was_placed
    }

    fn break_with_drops(&mut self, pos: BlockPos) {
        self.game.level.break_block(&mut self.world, pos, DropMode::Everything);
    }
}

#[test]
fn a_slab_goes_in_the_half_that_is_clicked_and_two_make_a_whole() {
    let mut rig = Rig::flat();
    let slab = block("plank_slab");
    rig.set_block(cell(4, 1, 0), Block::STONE);

    let against_wall = cell(3, 1, 0);
    let high_on_wall = point(4.0, 1.8, 0.5);
    let low_on_wall = point(4.0, 1.1, 0.5);
    assert!(rig.try_to_place("plank_slab", high_on_wall));
    assert_eq!(rig.block_at(against_wall), with_flag(slab, UPPER));
    assert!(!rig.try_to_place("cobblestone_slab", low_on_wall), "two kinds do not share a cell");
    assert!(rig.try_to_place("plank_slab", low_on_wall));

    let on_ground = cell(2, 0, 2);
    assert!(rig.try_to_place("plank_slab", point(2.5, 0.0, 2.5)));
    assert_eq!(drop_count(&rig.world, rig.block_at(on_ground)), 1);
    assert!(rig.try_to_place("plank_slab", point(2.5, 0.5, 2.5)));

    for pos in [against_wall, on_ground] {
        assert_eq!(rig.block_at(pos), with_flag(slab, DOUBLE));
        assert_eq!(drop_count(&rig.world, rig.block_at(pos)), 2);
    }
    assert!(rig.try_to_place("plank_slab", point(2.5, 1.0, 2.5)));
    assert_eq!(rig.block_at(cell(2, 1, 2)), slab);
}

#[test]
fn blocks_face_the_player_and_follow_the_side_that_is_clicked() {
    let wall = cell(4, 0, 0);
    let assert_placed = |name: &str, target: DVec3, pos: BlockPos, expected: Block| {
        let mut rig = Rig::new(flat_land_with(|pos| (pos == wall).then_some(Block::STONE)));
        assert!(rig.try_to_place(name, target));
        assert_eq!(rig.block_at(pos), expected, "{name} at {target:?}");
    };
    assert_placed("furnace", point(0.5, 0.0, -2.5), cell(0, 0, -3), facing("furnace", South));
    assert_placed("furnace", point(-2.5, 0.0, 0.5), cell(-3, 0, 0), facing("furnace", East));
    let stairs = "plank_stairs";
    assert_placed(stairs, point(0.5, 0.0, 3.5), cell(0, 0, 3), facing(stairs, North));

    let by_wall = cell(3, 0, 0);
    let on_floor = point(3.5, 0.0, 0.5);
    let on_wall = point(4.0, 0.5, 0.5);
    let high_on_wall = point(4.0, 0.8, 0.5);
    assert_placed(stairs, high_on_wall, by_wall, with_flag(facing(stairs, West), UPPER));
    assert_placed("wood", on_floor, by_wall, facing("wood", South));
    assert_placed("wood", on_wall, by_wall, with_flag(facing("wood", West), TILTED));
    assert_placed("torch", on_floor, by_wall, facing("torch", South));
    assert_placed("torch", on_wall, by_wall, with_flag(facing("torch", West), TILTED));
    assert_placed("ladder", on_floor, by_wall, facing("ladder", West));
}

#[test]
fn a_block_that_needs_a_wall_or_a_floor_is_not_placed_without_one_and_depends_on_it() {
    let mut rig = Rig::flat();
    assert!(!rig.try_to_place("ladder", point(2.5, 0.0, 0.5)));
    rig.set_block(cell(2, 0, 2), block("plank_slab"));
    let top_of_slab = point(2.5, 0.5, 2.5);
    assert!(!rig.try_to_place("torch", top_of_slab));
    assert!(!rig.try_to_place("door", top_of_slab));

    let post = cell(8, 0, 8);
    rig.set_block(post.neighbour(West), facing("ladder", West));
    rig.set_block(post.neighbour(East), with_flag(facing("torch", East), TILTED));
    rig.set_block(post.neighbour(Top), block("door"));
    // These two neighbours have other supports.
    rig.set_block(post.neighbour(North), block("torch"));
    rig.set_block(post.neighbour(South), facing("ladder", North));
    assert_eq!(dependents(&rig.world, post), [East, West, Top].map(|side| post.neighbour(side)));
}

#[test]
fn a_door_and_a_bed_take_two_free_cells_that_know_each_other() {
    let mut rig = Rig::flat();
    rig.set_block(cell(0, 1, 3), Block::STONE);
    assert!(!rig.try_to_place("door", point(0.5, 0.0, 3.2)));
    rig.set_block(cell(0, 0, -3), block("poppy"));
    assert!(!rig.try_to_place("bed", point(0.5, 0.0, -1.5)));

    assert!(rig.try_to_place("door", point(3.5, 0.0, 0.5)));
    assert!(rig.try_to_place("bed", point(-1.5, 0.0, 0.5)));
    let door_bottom = cell(3, 0, 0);
    let door_top = cell(3, 1, 0);
    let bed_foot = cell(-2, 0, 0);
    let bed_head = cell(-3, 0, 0);
    let other_half_of = |pos| other_half(&rig.world, pos, rig.block_at(pos));
    assert_eq!(other_half_of(door_bottom), Some(door_top));
    assert_eq!(other_half_of(door_top), Some(door_bottom));
    assert_eq!(other_half_of(bed_foot), Some(bed_head));
    assert_eq!(other_half_of(bed_head), Some(bed_foot));
    for half in [door_bottom, door_top, bed_foot, bed_head] {
        assert_eq!(dependents(&rig.world, half), []);
    }
    // An upper half that is on top of a whole door does not belong to that door.
    let stray_top = with_flag(facing("door", West), UPPER);
    assert_eq!(other_half(&rig.world, door_top.neighbour(Top), stray_top), None);

    // The door stops the player until it is opened.
    rig.look(0.0, 0.0);
    rig.hold(&[Forward], 1.5);
    // The door is at x = 3, and half of the player's width is 0.3.
    assert_near(rig.feet().x, 2.7, 1e-3);
    let toggle = door_toggle(&rig.world, door_top).unwrap();
    assert!(toggle.opens);
    assert_eq!(toggle.changes.len(), 2);
    for change in toggle.changes {
        rig.set_block(change.pos, change.block);
    }
    rig.hold(&[Forward], 1.0);
    assert!(rig.feet().x > 5.0);
    assert!(!door_toggle(&rig.world, door_bottom).unwrap().opens);
    assert_eq!(door_toggle(&rig.world, bed_foot), None);
}

/// Returns every cell above the ground, within the player's reach, that holds a block.
fn built_cells(rig: &Rig) -> Vec<BlockPos> {
    let mut cells = Vec::new();
    for z in -8..=8 {
        for height in 0..6 {
            for x in -1..=8 {
                cells.push(cell(x, height, z));
            }
        }
    }
    cells.retain(|&pos| rig.block_at(pos) != Block::AIR);
    cells
}

#[test]
fn whatever_is_built_and_broken_in_any_order_gives_back_each_item_once() {
    // The slab is listed twice, so that double slabs are common.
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
    let mut rig = Rig::flat();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..4 {
        let mut placed = ItemCounts::new();
        for _ in 0..60 {
            let name = names[random.usize(..names.len())];
            let x = 2.0 + 2.0 * random.f64();
            let height = 1.2 * random.f64() - 0.5;
            let z = 4.0 * random.f64() - 2.0;
            if rig.try_to_place(name, point(x, height, z)) {
                *placed.entry(item(name)).or_default() += 1;
            }
        }
        assert!(placed.len() > 4);

        let mut cells = built_cells(&rig);
        random.shuffle(&mut cells);
        for pos in cells {
            rig.break_with_drops(pos);
        }
        assert_eq!(all_items(&rig.game), placed);
        // A new game clears the drops, which the player would otherwise pick up in the next round.
        rig.game = new_survival_game();
    }
}

#[test]
fn a_gaze_passes_through_the_empty_part_of_a_cell() {
    let mut rig = Rig::flat();
    let stairs = cell(2, 0, 0);
    let fence = cell(2, 0, 2);
    let behind_fence = cell(4, 0, 2);
    rig.set_block(stairs, facing("plank_stairs", West));
    rig.set_block(fence, block("fence"));
    rig.set_block(behind_fence, Block::STONE);

    let assert_hit = |origin: DVec3, pos: BlockPos, distance: f64| {
        let aimed = aimed_block(&rig.world, Ray { origin, direction: DVec3::x() }).unwrap();
        assert_eq!(aimed.pos, pos);
        assert_eq!(aimed.distance, distance);
    };
    assert_hit(point(0.0, 0.25, 0.5), stairs, 2.0);
    assert_hit(point(0.0, 0.75, 0.5), stairs, 2.5);
    assert_hit(point(0.0, 0.5, 2.5), fence, 2.375);
    assert_hit(point(0.0, 0.5, 2.2), behind_fence, 4.0);

    // The marker outlines both boxes of the stairs.
    rig.look(0.0, -30.0);
    assert_eq!(rig.scene().marker.unwrap().outline.len(), 2);
}

#[test]
fn stairs_are_walked_up_and_down_on_the_ground_and_the_eye_never_jumps() {
    // Four stairs rise along x to a platform.
    let stairs = facing("plank_stairs", West);
    let mut rig = Rig::new(flat_land_with(|pos| {
        let height = height_of(pos);
        let stair_x = height + 2;
        if !(0..4).contains(&height) || pos.x < stair_x {
            return None;
        }
        Some(if pos.x == stair_x { stairs } else { Block::STONE })
    }));

    let eye_y = |rig: &Rig| rig.game.player.steady_eye().y;
    let mut assert_walks_smoothly = |control: Control, final_height: f64| {
        rig.act(Action::Hold(control));
        for _ in 0..ticks_in(1.8) {
            let eye_y_before = eye_y(&rig);
            rig.tick();
            assert!(rig.is_on_ground());
            assert!((eye_y(&rig) - eye_y_before).abs() < 0.2);
        }
        rig.act(Action::Release(control));
        rig.wait(1.0);
        assert_near(eye_y(&rig), FLOOR + final_height + EYE_HEIGHT, 1e-3);
    };
    assert_walks_smoothly(Forward, 4.0);
    assert_walks_smoothly(Back, 0.0);
}

#[test]
fn a_fence_cannot_be_jumped_or_slipped_through() {
    let fence = block("fence");
    let world = flat_land_with(|pos| (pos.x == 3 && height_of(pos) == 0).then_some(fence));
    let mut rig = Rig::new(world);
    let near_side_of_fence = 3.375;
    let half_player_width = 0.3;
    // The player runs at a post, and then at the gap between two posts.
    for z in [0.5, 0.0] {
        rig.stand_at(point(0.5, 0.0, z));
        rig.hold(&[Forward, Sprint, Jump], 3.0);
        assert_near(rig.feet().x, near_side_of_fence - half_player_width, 1e-3);
    }
}

#[test]
fn a_ladder_is_climbed_held_and_slid_down_unhurt() {
    let ladder = facing("ladder", West);
    let mut rig = Rig::new(flat_land_with(|pos| match (pos.x, height_of(pos)) {
        (2, 0..12) => Some(ladder),
        (3.., 0..12) => Some(Block::STONE),
        _ => None,
    }));
    rig.hold(&[Forward], 3.0);
    rig.act(Action::Hold(Sneak));
    rig.wait(0.1);
    let held_y = rig.feet().y;
    assert!(held_y > FLOOR + 6.0);
    rig.wait(1.0);
    assert_eq!(rig.feet().y, held_y);

    rig.act(Action::Release(Sneak));
    rig.wait(4.0);
    assert_eq!(rig.feet().y, FLOOR);
    assert_eq!(rig.health(), Vitals::FULL);

    rig.hold(&[Jump], 2.0);
    assert!(rig.feet().y > FLOOR + 4.0);
    rig.hold(&[Forward], 4.0);
    assert!(rig.feet().x > 4.0, "the player should walk on at the top");
    assert_near(rig.feet().y, FLOOR + 12.0, 1e-3);
}

#[test]
fn ladders_that_are_hung_from_up_against_the_wall_can_be_climbed() {
    let wall = flat_land_with(|pos| (pos.x == 2 && height_of(pos) < 8).then_some(Block::STONE));
    let mut rig = Rig::new(wall);
    rig.hold(&[Forward], 1.0);
    for height in [0.9, 1.5, 2.3] {
        assert!(rig.try_to_place("ladder", point(2.0, height, 0.5)), "{height}");
    }
    rig.look(0.0, 0.0);
    rig.hold(&[Forward], 1.5);
    assert!(rig.feet().y > FLOOR + 2.0, "{:?}", rig.feet());
}

#[test]
fn the_halves_of_a_bed_that_was_cut_in_two_give_one_bed() {
    let mut rig = Rig::flat();
    let foot = cell(3, 0, 0);
    let head = cell(3, 0, 5);
    rig.set_block(foot, facing("bed", South));
    rig.set_block(head, with_flag(facing("bed", South), UPPER));
    rig.break_with_drops(foot);
    rig.break_with_drops(head);
    assert_eq!(all_items(&rig.game), counts_of(&[pile("bed", 1)]));
}
