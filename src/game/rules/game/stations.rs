//! Using tables, chests, furnaces and beds.

use super::{Game, GameNews};
use crate::content::Station;
use crate::game::rules::inventory::{Slot, SlotAction, Workplace};
use crate::game::rules::player::GRACE_SECONDS;
use crate::game::rules::sound_event::Sound;
use crate::game::rules::station::OpenStation;
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// Nobody sleeps with a hostile creature within this many blocks.
const UNEASY_RANGE: f64 = 8.0;

impl Game {
    /// Whether the player has opened one, and so should see the inventory screen.
    pub fn is_at_station(&self) -> bool {
        self.open.is_some()
    }

    pub fn workplace(&self) -> Workplace {
        self.open.map(|open| open.workplace(&self.level)).unwrap_or_default()
    }

    pub(super) fn use_station(&mut self, world: &mut World, pos: BlockPos) {
        let Some(open) = OpenStation::open(world, &mut self.level, pos) else { return };
        self.check_goals(Some(open.station));
        if open.station == Station::Bed {
            self.lie_down(pos);
        } else {
            self.open = Some(open);
        }
    }

    fn lie_down(&mut self, bed: BlockPos) {
        self.player.bed = Some(bed);
        let remark = if !self.clock.is_night() {
            "You will come back to this bed. Use it at night to sleep."
        } else if self.level.entities.has_hostile_near(bed.centre(), UNEASY_RANGE) {
            "Something is too near for you to sleep."
        } else {
            self.clock.skip_to_morning();
            (self.drowsiness, self.player.grace) = (1.0, GRACE_SECONDS);
            "Good morning. You will come back to this bed."
        };
        self.news.push(GameNews::Remark(remark));
    }

    pub(super) fn handle_slots(&mut self, slot_action: SlotAction) {
        use SlotAction::{Click, Close, Send, Split};
        let (mut workplace, is_creative) = (self.workplace(), self.is_creative());
        let inventory = &mut self.player.inventory;
        let grid = inventory.grid;
        let thrown = inventory.apply(slot_action, &mut workplace, is_creative, &self.blocks);
        if let Click(Slot::Product) | Split(Slot::Product) | Send(Slot::Product) = slot_action
            && inventory.grid != grid
        {
            self.level.sounds.at_player(Sound::Craft);
        }
        self.open.into_iter().for_each(|open| open.store(&workplace, &mut self.level));
        if let Some(open) = self.open.take_if(|_| slot_action == Close) {
            open.close(&mut self.level);
        }
        self.throw(thrown);
    }

    /// Lets go of a station or a bed that is gone. One whose land is not loaded may still be there.
    pub(super) fn watch_stations(&mut self, world: &World) {
        let is_gone =
            |pos, station| world.kind(pos).is_some_and(|kind| kind.station != Some(station));
        if self
            .open
            .is_some_and(|open| is_gone(open.pos, open.station) || self.player.vitals.is_dead())
        {
            self.handle_slots(SlotAction::Close);
        }
        self.player.bed.take_if(|bed| is_gone(*bed, Station::Bed));
    }
}
