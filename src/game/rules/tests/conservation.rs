//! Tests that no item is ever lost or duplicated, whether by a chest, a furnace, death, a full
//! inventory or a crash.

use std::cell::RefCell;

use proptest::prelude::*;

use super::Slot::*;
use super::SlotAction::*;
use super::*;
use crate::game::record::BlockData;
use crate::game::rules::level::DropMode;
use crate::voxels::math::ColumnPos;

/// A station that stands within the player's reach.
#[derive(Clone, Copy, Debug)]
struct StationSite {
    name: &'static str,
    pos: BlockPos,
}

const STATIONS: &[StationSite] = &[
    StationSite { name: "chest", pos: cell(2, 0, 0) },
    StationSite { name: "furnace", pos: cell(0, 0, 2) },
    StationSite { name: "crafting_table", pos: cell(-2, 0, 0) },
];

/// One thing that happens in a random game.
#[derive(Clone, Copy, Debug)]
enum Step {
    Open(StationSite),
    UseSlots(SlotAction),
    Wait {
        seconds: u8,
    },
    /// The station is broken, even if it is open, and a new one is put in its place.
    Rebuild(StationSite),
    Drop {
        hotbar_slot: usize,
    },
    Die,
    Save,
    /// The program crashes, and the game goes on from the last save.
    Crash,
}

/// Items of one kind are counted separately if they differ in wear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct StockKey {
    id: ItemId,
    wear: u16,
}

type Stock = BTreeMap<StockKey, u32>;

/// Counts every item in the inventory, in the stations and on the ground. An ingot counts as the
/// ore from which it was smelted.
fn stock_of(game: &Game) -> Stock {
    let mut stock = Stock::new();
    let mut add = |id: ItemId, wear: u16, count: u32| {
        let id = if id == item("iron_ingot") { item("iron_ore") } else { id };
        *stock.entry(StockKey { id, wear }).or_default() += count;
    };
    for stack in game.inventory().stacks() {
        add(stack.id, stack.wear, stack.count.into());
    }
    for stack in game.level.block_data.iter().flat_map(|(_, data)| data.stacks()) {
        add(stack.id, stack.wear, stack.count.into());
    }
    for entity in game.entities().items.iter() {
        if let SavedEntityKind::DroppedItem { id, count, wear } = entity.saved().kind {
            add(id, wear, count);
        }
    }
    stock
}

/// Returns the seconds for which the furnace's fire will still burn.
fn furnace_fire(game: &Game) -> f32 {
    for (_, data) in game.level.block_data.iter() {
        if let BlockData::Furnace(furnace) = data {
            return furnace.fire;
        }
    }
    0.0
}

/// The contents of a save file, as JSON. It is written all at once, as a real save is.
/// `save::tests::crashes` checks that of real saves.
#[derive(Default)]
struct Disk {
    state: String,
    columns: BTreeMap<ColumnPos, String>,
    station_blocks: BTreeMap<BlockPos, Block>,
}

impl Disk {
    fn save(&mut self, rig: &mut Rig) {
        self.state = serde_json::to_string(&rig.game.saved()).unwrap();
        for (pos, column) in rig.game.take_unsaved_columns() {
            self.columns.insert(pos, serde_json::to_string(&column).unwrap());
        }
        for site in STATIONS {
            self.station_blocks.insert(site.pos, rig.block_at(site.pos));
        }
    }

    fn load(&self, rig: &mut Rig) {
        let mut columns = SavedColumns::new();
        for (&pos, json) in &self.columns {
            columns.insert(pos, serde_json::from_str(json).unwrap());
        }
        rig.game = load_game(&serde_json::from_str(&self.state).unwrap(), &columns);
        for (&pos, &block) in &self.station_blocks {
            rig.set_block(pos, block);
        }
    }
}

/// A game that is being played, and the items that it should hold.
struct Ledger {
    rig: Rig,
    disk: Disk,
    expected: Stock,
    expected_on_disk: Stock,
}

impl Ledger {
    fn new(mut rig: Rig) -> Self {
        let expected = stock_of(&rig.game);
        let mut disk = Disk::default();
        disk.save(&mut rig);
        Self { rig, disk, expected_on_disk: expected.clone(), expected }
    }

    /// Runs one tick. If the furnace's fire grows, one coal must have been burnt.
    fn tick(&mut self) {
        let fire_before = furnace_fire(&self.rig.game);
        self.rig.tick();
        if furnace_fire(&self.rig.game) > fire_before {
            let coal = StockKey { id: item("coal"), wear: 0 };
            *self.expected.get_mut(&coal).unwrap() -= 1;
            self.expected.retain(|_, count| *count > 0);
        }
    }

    fn play(&mut self, step: Step) {
        let rig = &mut self.rig;
        match step {
            Step::Open(site) => {
                rig.use_slots(&[Close]);
                rig.aim_at(site.pos.centre());
                rig.press(Control::Place);
                assert!(rig.game.is_at_station());
            }
            Step::UseSlots(action) => rig.use_slots(&[action]),
            Step::Wait { seconds } => {
                for _ in 0..ticks_in(seconds.into()) {
                    self.tick();
                }
            }
            Step::Rebuild(site) => {
                rig.game.level.break_block(&mut rig.world, site.pos, DropMode::Nothing);
                rig.set_block(site.pos, block(site.name));
            }
            Step::Drop { hotbar_slot } => {
                rig.act(Action::Select(hotbar_slot));
                // Slot 0 is thrown whole, so that both sorts of throw are tested.
                rig.act(Action::Drop { whole_stack: hotbar_slot == 0 });
            }
            Step::Die => {
                rig.game.player.vitals.hurt(99.0, DamageSource::Fall);
                self.tick();
                self.rig.act(Action::Respawn);
            }
            Step::Save => {
                self.disk.save(rig);
                self.expected_on_disk = self.expected.clone();
            }
            Step::Crash => {
                self.disk.load(rig);
                self.expected = self.expected_on_disk.clone();
            }
        }
    }
}

prop_compose! {
    fn any_slot_contents()(
        name in prop::sample::select(&["air", "iron_ore", "iron_ingot", "coal", "iron_axe"]),
        count in prop_oneof![1..=64u8, Just(64)],
        wear in 0..3u16,
    ) -> Option<Stack> {
        match name {
            "air" => None,
            "iron_axe" => Some(Stack { id: item(name), count: 1, wear }),
            _ => stack(name, count),
        }
    }
}

fn any_slot() -> impl Strategy<Value = Slot> {
    // In each `prop_oneof!`, the number before an arrow is the weight of that choice.
    prop_oneof![
        3 => (0..12usize).prop_map(Stored),
        1 => (0..9usize).prop_map(Grid),
        3 => (0..4usize).prop_map(Contained),
    ]
}

fn any_slot_action() -> impl Strategy<Value = SlotAction> {
    prop_oneof![
        6 => any_slot().prop_map(Click),
        2 => any_slot().prop_map(Split),
        10 => any_slot().prop_map(Send),
        2 => (any_slot(), 0..3usize).prop_map(|(slot, hotbar)| SwapWithHotbar { slot, hotbar }),
        1 => Just(Heat(item("iron_ore"))),
        1 => any::<bool>().prop_map(|whole_stack| Throw { whole_stack }),
    ]
}

fn any_step() -> impl Strategy<Value = Step> {
    prop_oneof![
        3 => prop::sample::select(STATIONS).prop_map(Step::Open),
        11 => any_slot_action().prop_map(Step::UseSlots),
        2 => (0..8u8).prop_map(|seconds| Step::Wait { seconds }),
        1 => prop::sample::select(STATIONS).prop_map(Step::Rebuild),
        1 => (0..3usize).prop_map(|hotbar_slot| Step::Drop { hotbar_slot }),
        1 => Just(Step::Die),
        2 => Just(Step::Save),
        1 => Just(Step::Crash),
    ]
}

#[test]
fn no_chest_furnace_death_or_crash_loses_or_doubles_an_item() {
    // Building a world is slow, so each case hands its world on to the next.
    let spare_world: RefCell<Option<World>> = RefCell::new(None);
    proptest!(|(
        slots in prop::collection::vec(any_slot_contents(), 12),
        is_full in any::<bool>(),
        steps in prop::collection::vec(any_step(), 1..60),
    )| {
        let mut rig = Rig::new(spare_world.take().unwrap_or_else(flat_land));
        for site in STATIONS {
            rig.set_block(site.pos, block(site.name));
        }
        rig.give(&slots);
        if is_full {
            rig.fill_empty_slots_with_dirt();
        }

        let mut ledger = Ledger::new(rig);
        for step in steps {
            ledger.play(step);
            prop_assert_eq!(&stock_of(&ledger.rig.game), &ledger.expected, "{:?}", step);
        }
        spare_world.replace(Some(ledger.rig.world));
    });
}
