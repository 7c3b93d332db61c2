//! The player's way through the goals.

use nalgebra_glm::DVec3;

use super::{Game, GameNews};
use crate::content::Station;
use crate::game::rules::goals::{Deeds, Goal, Riches, needs_landmark};
use crate::game::rules::sound_event::Sound;
use crate::voxels::math::BlockPos;

impl Game {
    /// Says what the land has, and where the reliquaries near the player are, nearest first.
    pub fn survey(&mut self, riches: Riches, landmarks: Vec<BlockPos>) {
        (self.progress.riches, self.landmarks) = (riches, landmarks);
    }

    /// Each that this land allows, and whether it is reached.
    pub fn goals(&self) -> impl Iterator<Item = (&'static Goal, bool)> {
        self.progress.goals()
    }

    pub fn goals_reached(&self) -> usize {
        self.goals().filter(|(_, is_reached)| *is_reached).count()
    }

    pub fn next_goal(&self) -> Option<&'static Goal> {
        self.progress.next(self.clock.is_night())
    }

    pub fn seeks_landmark(&self) -> bool {
        self.next_goal().is_some_and(|goal| needs_landmark(goal, self.inventory(), &self.blocks))
    }

    /// From the player to the nearest reliquary that has not been opened.
    pub fn way_to_landmark(&self) -> Option<DVec3> {
        let nearest = self.landmarks.iter().find(|pos| !self.level.looted.contains(pos))?;
        Some(nearest.centre() - self.player.steady_eye())
    }

    /// `station` is one that has just been used. No goal is reached in creative mode.
    pub(super) fn check_goals(&mut self, station: Option<Station>) {
        if self.is_creative() || self.player.vitals.is_dead() {
            return;
        }
        let reached = self.progress.check(&Deeds {
            inventory: &self.player.inventory,
            blocks: &self.blocks,
            station,
            is_night: self.clock.is_night(),
            has_ward: !self.level.wards.is_empty(),
        });
        if let Some(&goal) = reached.last() {
            self.level.sounds.at_player(Sound::Goal);
            self.news.push(GameNews::Reached(goal));
            if self.next_goal().is_none() {
                self.news.push(GameNews::AllReached);
            }
        }
    }
}
