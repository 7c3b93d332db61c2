//! The player's progress through the goals.

use nalgebra_glm::DVec3;

use super::{Game, GameEvent};
use crate::content::Station;
use crate::game::rules::goals::{Goal, GoalContext, GoalStatus, LandResources, needs_landmark};
use crate::game::rules::sound_event::Sound;
use crate::voxels::math::BlockPos;

impl Game {
    /// Tells the game which resources the land has. A landmark is a tower, and its reliquary is the
    /// chest of loot at the top. `landmarks` holds the position of the reliquary in each landmark
    /// near the player, nearest first.
    pub fn set_surroundings(&mut self, resources: LandResources, landmarks: Vec<BlockPos>) {
        self.progress.resources = resources;
        self.landmarks = landmarks;
    }

    /// Returns each goal that this world's resources allow, in order.
    pub fn goal_statuses(&self) -> impl Iterator<Item = GoalStatus> {
        self.progress.statuses()
    }

    pub fn goals_reached(&self) -> usize {
        self.goal_statuses().filter(|status| status.is_reached).count()
    }

    pub fn next_goal(&self) -> Option<&'static Goal> {
        self.progress.next_goal(self.clock.is_night())
    }

    /// Returns whether the next goal needs the player to find a landmark.
    pub fn seeks_landmark(&self) -> bool {
        self.next_goal().is_some_and(|goal| needs_landmark(goal, self.inventory(), &self.blocks))
    }

    /// Returns the vector from the player's eye to the nearest reliquary that has not been opened.
    pub fn offset_to_landmark(&self) -> Option<DVec3> {
        let nearest = self.landmarks.iter().find(|pos| !self.level.looted.contains(pos))?;
        Some(nearest.centre() - self.player.steady_eye())
    }

    /// Records and announces any goals that the player has just reached. No goal can be reached in
    /// creative mode.
    pub(super) fn check_goals(&mut self, used_station: Option<Station>) {
        if self.is_creative() || self.player.vitals.is_dead() {
            return;
        }
        let newly_reached = self.progress.update(&GoalContext {
            inventory: &self.player.inventory,
            blocks: &self.blocks,
            used_station,
            is_night: self.clock.is_night(),
            has_ward: !self.level.safe_zones.is_empty(),
        });
        // If several goals are reached at once, only the last is announced.
        if let Some(&goal) = newly_reached.last() {
            self.level.sounds.play_at_player(Sound::Goal);
            self.events.push(GameEvent::Reached(goal));
            if self.next_goal().is_none() {
                self.events.push(GameEvent::AllReached);
            }
        }
    }
}
