//! The things that the scripted player does with the mouse and the inventory screen.

use super::route::Step;
use super::*;
use crate::game::rules::cells::is_solid;

const PICKAXES_BEST_FIRST: [&str; 3] = ["iron_pickaxe", "stone_pickaxe", "wooden_pickaxe"];
/// The player digs with this hotbar slot when no pickaxe helps. It is the last slot to be filled.
const SPARE_SLOT: usize = 8;

impl Rig {
    /// Returns how many of these items the player has, all together.
    pub(super) fn count(&self, names: &[&str]) -> u32 {
        names.iter().map(|name| self.game.inventory().count_of(item(name))).sum()
    }

    pub(super) fn slot_of(&self, name: &str) -> Slot {
        let id = item(name);
        for (index, slot) in self.game.inventory().slots.iter().enumerate() {
            if slot.is_some_and(|stack| stack.id == id) {
                return Slot::Stored(index);
            }
        }
        panic!("there is no {name}");
    }

    fn take_in_hand(&mut self, name: &str) {
        self.use_slots(&[SlotAction::SwapWithHotbar { slot: self.slot_of(name), hotbar: 0 }]);
        self.act(Action::Select(0));
    }

    /// Breaks the block at `pos` if it is solid, using the best pickaxe if a pickaxe helps.
    pub(super) fn dig_out(&mut self, pos: BlockPos) {
        let pickaxe_helps = self.world.kind(pos).unwrap().tool.as_deref() == Some("pickaxe");
        match PICKAXES_BEST_FIRST.into_iter().find(|&name| self.count(&[name]) > 0) {
            Some(pickaxe) if pickaxe_helps => self.take_in_hand(pickaxe),
            _ => self.act(Action::Select(SPARE_SLOT)),
        }
        // The limit on ticks only keeps a failing test from running for ever.
        for tick in 0..2000 {
            if !is_solid(&self.world, pos) {
                self.act(Action::Release(Control::Break));
                return;
            }
            self.aim_at(pos.centre());
            if tick == 0 {
                self.act(Action::Hold(Control::Break));
            }
            self.tick();
        }
        panic!("{pos:?} does not break, from {:?}", self.feet());
    }

    /// Digs into the nearest of `block_names` again and again, until the player has `wanted` of
    /// `item_names`.
    pub(super) fn gather(&mut self, block_names: &[&str], item_names: &[&str], wanted: u32) {
        let kinds: Vec<_> = block_names.iter().map(|name| block(name).kind).collect();
        let digs_wanted_block = |world: &World, step: Step| {
            let cells = step.cells_to_clear();
            cells.iter().any(|&pos| kinds.contains(&world.kind_id(pos).unwrap()))
        };
        for _ in 0..60 {
            if self.count(item_names) >= wanted {
                return;
            }
            self.travel_until(digs_wanted_block);
            // The player waits for the drops to be picked up.
            self.wait(0.6);
        }
        panic!("too little {item_names:?} was found");
    }

    /// Crafts an item once, and closes the inventory screen.
    pub(super) fn craft(&mut self, name: &str) {
        let inventory = self.game.inventory();
        let mut recipes = self.game.blocks().recipes().iter();
        let Some(recipe) =
            recipes.position(|recipe| recipe.makes == item(name) && inventory.can_make(recipe))
        else {
            panic!("{name} cannot be made from {inventory:?}");
        };
        let lay_out = SlotAction::LayOut { recipe, all: false };
        self.use_slots(&[lay_out, SlotAction::Send(Slot::Product), SlotAction::Close]);
    }

    pub(super) fn open(&mut self, station: BlockPos) {
        self.aim_at(station.centre());
        self.tap(Control::Place);
        assert!(self.game.is_at_station(), "{station:?} does not open");
    }

    pub(super) fn craft_at(&mut self, table: BlockPos, name: &str) {
        self.open(table);
        self.craft(name);
    }

    /// Clicks on `target` with an item in hand.
    pub(super) fn place(&mut self, name: &str, target: DVec3) {
        self.take_in_hand(name);
        self.aim_at(target);
        self.tap(Control::Place);
    }

    /// Places a block beside the player, digging out room for it, and returns its position.
    pub(super) fn place_beside_player(&mut self, name: &str) -> BlockPos {
        let own_cell = self.cell_of_feet();
        for side in [Face::East, Face::West, Face::South, Face::North] {
            let pos = own_cell.neighbour(side);
            let holds_station = self.world.kind(pos).unwrap().station.is_some();
            if holds_station || !is_solid(&self.world, pos.neighbour(Face::Bottom)) {
                continue;
            }
            self.dig_out(pos.neighbour(Face::Top));
            self.dig_out(pos);
            self.place(name, floor_centre(pos));
            if self.block_at(pos).kind == block(name).kind {
                return pos;
            }
        }
        panic!("there is no room for the {name}");
    }

    /// Breaks the block at `pos`, and waits until the player has its item.
    pub(super) fn pick_up_block(&mut self, pos: BlockPos, name: &str) {
        self.dig_out(pos);
        self.wait(1.5);
        assert_eq!(self.count(&[name]), 1);
    }
}
