//! No path loses or doubles an item: not a chest, a furnace, death, a full inventory or a kill.

use proptest::prelude::*;

use super::Slot::*;
use super::SlotAction::*;
use super::*;
use crate::game::record::{BlockData, SavedStack};

const STATIONS: [(&str, [i32; 3]); 3] =
    [("chest", [2, GROUND, 0]), ("furnace", [0, GROUND, 2]), ("crafting_table", [-2, GROUND, 0])];

type Stock = BTreeMap<(ItemId, u16), u32>;

#[derive(Clone, Debug)]
enum Step {
    Open(usize),
    Handle(SlotAction),
    Wait(u8),
    /// Breaks a station, even one that is open, and sets up another.
    Rebuild(usize),
    Drop(usize),
    Die,
    Save,
    /// The game goes on from the last save.
    Kill,
}

/// What is on disk. A save is one transaction, which `save::tests::crashes` checks.
#[derive(Default)]
struct Disk {
    state: String,
    columns: BTreeMap<crate::voxels::math::ColumnPos, String>,
    stations: Vec<Block>,
}

impl Disk {
    fn save(&mut self, rig: &mut Rig) {
        self.state = serde_json::to_string(&rig.game.saved()).unwrap();
        let unsaved = rig.game.take_unsaved_columns().into_iter();
        self.columns.extend(unsaved.map(|(pos, it)| (pos, serde_json::to_string(&it).unwrap())));
        self.stations = STATIONS.iter().map(|&(_, [x, y, z])| rig.block(x, y, z)).collect();
    }

    fn load(&self, rig: &mut Rig) {
        let columns =
            self.columns.iter().map(|(&pos, it)| (pos, serde_json::from_str(it).unwrap()));
        let state = serde_json::from_str(&self.state).unwrap();
        rig.game = Game::new(&state, &columns.collect(), spawn(), Blocks::built_in());
        for (&(_, [x, y, z]), &block) in STATIONS.iter().zip(&self.stations) {
            rig.world.set_block(BlockPos::new(x, y, z), block).unwrap();
        }
    }
}

/// Every item by its wear, wherever it is. An ingot counts as the ore that it was.
fn stock(game: &Game) -> Stock {
    let held = game.inventory().everything().flatten().map(Stack::saved);
    let stored = game.level.block_data.iter().flat_map(|(_, data)| data.stacks());
    let stacks = held.chain(stored).map(|SavedStack { id, count, wear }| (id, wear, count.into()));
    let lying = game.level.entities.iter().filter_map(|entity| match entity.saved().kind {
        SavedEntityKind::DroppedItem { id, count, wear } => Some((id, wear, count)),
        _ => None,
    });
    let mut stock = BTreeMap::new();
    for (id, wear, count) in stacks.chain(lying) {
        let id = if id == item("iron_ingot") { item("iron_ore") } else { id };
        *stock.entry((id, wear)).or_default() += count;
    }
    stock
}

fn fire(game: &Game) -> f32 {
    let mut all = game.level.block_data.iter();
    let fire = all.find_map(|(_, data)| match data {
        BlockData::Furnace(furnace) => Some(furnace.fire),
        _ => None,
    });
    fire.unwrap_or(0.0)
}

/// A coal is used up just when the fire grows.
fn tick(rig: &mut Rig, expected: &mut Stock) {
    let before = fire(&rig.game);
    rig.wait(TICK);
    if fire(&rig.game) > before {
        *expected.get_mut(&(item("coal"), 0)).unwrap() -= 1;
    }
}

fn any_stack() -> impl Strategy<Value = Option<Stack>> {
    let names = prop::sample::select(&["air", "iron_ore", "iron_ingot", "coal", "iron_axe"]);
    (names, prop_oneof![1..=64u8, Just(64)], 0..3u16).prop_map(|(name, count, wear)| match name {
        "air" => None,
        "iron_axe" => Some(Stack { id: item(name), count: 1, wear }),
        _ => stack(name, count),
    })
}

fn any_step() -> impl Strategy<Value = Step> {
    let slot = prop_oneof![
        3 => (0..12usize).prop_map(Stored),
        1 => (0..9usize).prop_map(Grid),
        3 => (0..4usize).prop_map(Contained),
    ];
    (0..22, slot, 0..3usize, 0..8u8).prop_map(|(choice, slot, index, seconds)| match choice {
        0..=2 => Step::Open(index),
        3..=5 => Step::Handle(Click(slot)),
        6 => Step::Handle(Split(slot)),
        7..=11 => Step::Handle(Send(slot)),
        12 => Step::Handle(Swap(slot, index)),
        13 if seconds < 4 => Step::Handle(Heat(item("iron_ore"))),
        13 => Step::Handle(Throw { whole_stack: index == 0 }),
        14 | 15 => Step::Wait(seconds),
        16 => Step::Rebuild(index),
        17 => Step::Drop(index),
        18 => Step::Die,
        19 | 20 => Step::Save,
        _ => Step::Kill,
    })
}

#[test]
fn no_chest_furnace_death_or_kill_loses_or_doubles_an_item() {
    let slots = prop::collection::vec(any_stack(), 12);
    let plays = (slots, any::<bool>(), prop::collection::vec(any_step(), 1..60));
    let world = std::cell::RefCell::new(Some(land(|_| None)));
    proptest!(|((slots, is_full, steps) in plays)| {
        let mut rig = Rig::new(world.take().unwrap_or_else(|| land(|_| None)));
        STATIONS.iter().for_each(|&(name, at)| rig.set(at, name));
        for (index, slot) in rig.game.player.inventory.slots.iter_mut().enumerate() {
            *slot = slots.get(index).copied().flatten().or(stack("dirt", 64).filter(|_| is_full));
        }
        let (mut disk, mut expected) = (Disk::default(), stock(&rig.game));
        disk.save(&mut rig);
        let mut expected_on_disk = expected.clone();
        for step in steps {
            match step {
                Step::Open(index) => {
                    rig.handle(&[Close]);
                    rig.face(STATIONS[index].1);
                    rig.hold(&[Control::Place], 0.0);
                    prop_assert!(rig.game.is_at_station());
                }
                Step::Handle(slot_action) => rig.handle(&[slot_action]),
                Step::Wait(seconds) => (0..60 * u32::from(seconds)).for_each(|_| tick(&mut rig, &mut expected)),
                Step::Rebuild(index) => {
                    let (name, at @ [x, y, z]) = STATIONS[index];
                    rig.game.level.break_block(&mut rig.world, BlockPos::new(x, y, z), false);
                    rig.set(at, name);
                }
                Step::Drop(slot) => {
                    rig.act(Action::Select(slot));
                    rig.act(Action::Drop { whole_stack: slot == 0 });
                }
                Step::Die => {
                    rig.game.player.vitals.hurt(99.0, Harm::Fall);
                    tick(&mut rig, &mut expected);
                    rig.act(Action::Respawn);
                }
                Step::Save => {
                    disk.save(&mut rig);
                    expected_on_disk = expected.clone();
                }
                Step::Kill => {
                    disk.load(&mut rig);
                    expected = expected_on_disk.clone();
                }
            }
            expected.retain(|_, count| *count > 0);
            prop_assert_eq!(&stock(&rig.game), &expected, "{:?}", step);
        }
        world.replace(Some(rig.world));
    });
}
