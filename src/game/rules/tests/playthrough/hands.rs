//! What the scripted player does with the mouse and the inventory screen.

use super::*;
use crate::game::rules::cells::is_solid;

impl Rig {
    pub(super) fn count(&self, names: &[&str]) -> u32 {
        let stacks = self.game.inventory().everything().flatten();
        let wanted = stacks.filter(|stack| names.iter().any(|&name| item(name) == stack.id));
        wanted.map(|stack| u32::from(stack.count)).sum()
    }

    pub(super) fn slot_of(&self, name: &str) -> Slot {
        let mut slots = self.game.inventory().slots.iter();
        let index = slots.position(|slot| slot.is_some_and(|stack| stack.id == item(name)));
        Slot::Stored(index.unwrap_or_else(|| panic!("there is no {name}")))
    }

    fn wield(&mut self, name: &str) {
        self.handle(&[SlotAction::Swap(self.slot_of(name), 0)]);
        self.act(Action::Select(0));
    }

    /// Breaks the block at `pos`, if it is solid, with the best pickaxe if that helps.
    pub(super) fn clear(&mut self, pos: BlockPos) {
        let pickaxes = ["iron_pickaxe", "stone_pickaxe", "wooden_pickaxe"];
        let helps = self.world.kind(pos).unwrap().tool.as_deref() == Some("pickaxe");
        match pickaxes.into_iter().find(|&name| helps && self.count(&[name]) > 0) {
            Some(best) => self.wield(best),
            None => self.act(Action::Select(8)),
        }
        for tick in 0..2000 {
            if !is_solid(&self.world, pos) {
                return self.act(Action::Release(Control::Break));
            }
            self.face_point(pos.centre());
            if tick == 0 {
                self.act(Action::Hold(Control::Break));
            }
            self.wait(TICK);
        }
        panic!("{pos:?} does not break, from {:?}", self.feet());
    }

    /// Digs its way into the nearest `blocks` until it has `count` of `items`.
    pub(super) fn gather(&mut self, blocks: &[&str], items: &[&str], count: u32) {
        let kinds: Vec<_> = blocks.iter().map(|&name| id(name).kind).collect();
        for _ in 0..60 {
            if self.count(items) >= count {
                return;
            }
            self.travel(|world, step| {
                step.room().into_iter().any(|pos| kinds.contains(&world.kind(pos).unwrap().id))
            });
            self.wait(0.6);
        }
        panic!("too little {items:?} was found");
    }

    pub(super) fn craft(&mut self, name: &str) {
        let (inventory, recipes) = (self.game.inventory(), self.game.blocks().recipes());
        let recipe = recipes.iter().position(|it| it.makes == item(name) && inventory.can_make(it));
        let recipe = recipe.unwrap_or_else(|| panic!("{name} cannot be made from {inventory:?}"));
        let lay_out = SlotAction::LayOut { recipe, all: false };
        self.handle(&[lay_out, SlotAction::Send(Slot::Product), SlotAction::Close]);
    }

    pub(super) fn open(&mut self, station: BlockPos) {
        self.face_point(station.centre());
        self.tap(Control::Place);
        assert!(self.game.is_at_station(), "{station:?} does not open");
    }

    pub(super) fn craft_at(&mut self, table: BlockPos, name: &str) {
        self.open(table);
        self.craft(name);
    }

    pub(super) fn place(&mut self, name: &str, against: DVec3) {
        self.wield(name);
        self.face_point(against);
        self.tap(Control::Place);
    }

    /// Puts a block down beside the player, and returns where.
    pub(super) fn set_up(&mut self, name: &str) -> BlockPos {
        let sides = [Face::East, Face::West, Face::South, Face::North];
        for pos in sides.map(|face| self.cell().neighbour(face)) {
            let is_free = self.world.kind(pos).unwrap().station.is_none();
            if is_free && is_solid(&self.world, pos.neighbour(Face::Bottom)) {
                self.clear(pos.neighbour(Face::Top));
                self.clear(pos);
                self.place(name, pos.centre() - DVec3::y() * 0.5);
                if self.world.block(pos).unwrap().kind == id(name).kind {
                    return pos;
                }
            }
        }
        panic!("there is no room for the {name}");
    }

    pub(super) fn take_up(&mut self, pos: BlockPos, name: &str) {
        self.clear(pos);
        self.wait(1.5);
        assert_eq!(self.count(&[name]), 1);
    }
}
