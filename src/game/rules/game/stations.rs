//! The player's use of crafting tables, chests, furnaces and beds.

use super::{Game, GameEvent};
use crate::content::Station;
use crate::game::rules::inventory::{SlotAction, Workplace};
use crate::game::rules::sound_event::Sound;
use crate::game::rules::station::OpenStation;
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// The player cannot sleep while a hostile creature is within this distance of the bed.
const SAFE_SLEEP_DISTANCE: f64 = 8.0;

impl Game {
    /// Returns whether the player has a station open, and so should see the inventory screen.
    pub fn is_at_station(&self) -> bool {
        self.open_station.is_some()
    }

    /// Returns a copy of the open station's contents, or an empty workplace if no station is open.
    pub fn workplace(&self) -> Workplace {
        match self.open_station {
            Some(station) => station.workplace(&self.level),
            None => Workplace::default(),
        }
    }

    pub(super) fn use_station(&mut self, world: &mut World, pos: BlockPos) {
        let Some(opened) = OpenStation::open(world, &mut self.level, pos) else { return };
        self.check_goals(Some(opened.station));
        if opened.station == Station::Bed {
            self.use_bed(pos);
        } else {
            self.open_station = Some(opened);
        }
    }

    /// Makes `bed` the place at which the player respawns, and sleeps in it if that is possible.
    fn use_bed(&mut self, bed: BlockPos) {
        self.player.bed = Some(bed);
        let message = if !self.clock.is_night() {
            "You will come back to this bed. Use it at night to sleep."
        } else if self.level.entities.mobs.has_hostile_near(bed.centre(), SAFE_SLEEP_DISTANCE) {
            "Something is too near for you to sleep."
        } else {
            self.clock.skip_to_morning();
            self.drowsiness = 1.0;
            self.player.start_grace_period();
            "Good morning. You will come back to this bed."
        };
        self.events.push(GameEvent::Remark(message));
    }

    pub(super) fn handle_slot_action(&mut self, action: SlotAction) {
        let mut workplace = self.workplace();
        let inventory = &mut self.player.inventory;
        let grid_before = inventory.grid;
        let thrown = inventory.apply(action, &mut workplace, self.player.mode, &self.blocks);
        let has_crafted = action.takes_product() && inventory.grid != grid_before;
        if has_crafted {
            self.level.sounds.play_at_player(Sound::Craft);
        }
        if let Some(station) = self.open_station {
            station.store(&workplace, &mut self.level);
            if action == SlotAction::Close {
                station.close(&mut self.level);
                self.open_station = None;
            }
        }
        self.throw(thrown);
    }

    /// Closes the open station if it is gone or the player has died, and forgets the player's bed
    /// if it is gone.
    pub(super) fn release_missing_stations(&mut self, world: &World) {
        if let Some(open) = self.open_station
            && (is_gone(world, open.pos, open.station) || self.player.vitals.is_dead())
        {
            self.handle_slot_action(SlotAction::Close);
        }
        if self.player.bed.is_some_and(|bed| is_gone(world, bed, Station::Bed)) {
            self.player.bed = None;
        }
    }
}

/// Returns whether the block at `pos` is no longer `station`. A station in a column that is not
/// loaded may still be there, so it does not count as gone.
fn is_gone(world: &World, pos: BlockPos, station: Station) -> bool {
    world.kind(pos).is_some_and(|kind| kind.station != Some(station))
}
