//! Tracks which goals are reached, and chooses the next goal.

use super::list::{DAYSTAR_SHARDS, GOALS, Goal, LandResources, Requirement};
use crate::content::{Blocks, Station};
use crate::game::rules::inventory::Inventory;

/// The parts of the game's state that goals depend on.
pub struct GoalContext<'a> {
    pub inventory: &'a Inventory,
    pub blocks: &'a Blocks,
    /// The station that the player has just used, if any.
    pub used_station: Option<Station>,
    pub is_night: bool,
    /// This flag is set if the world holds a ward, which keeps hostile creatures away.
    pub has_ward: bool,
}

/// A goal, and whether the player has reached it.
#[derive(Clone, Copy)]
pub struct GoalStatus {
    pub goal: &'static Goal,
    pub is_reached: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// The names of the reached goals. Names that this release does not know are kept too.
    pub reached: Vec<String>,
    /// The resources of this world, which decide the goals that it has.
    pub resources: LandResources,
    night: NightSurvival,
}

/// The player's fate in the current night.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum NightSurvival {
    #[default]
    NotBegun,
    Alive,
    Died,
}

impl Progress {
    pub fn new(reached: Vec<String>) -> Self {
        Self { reached, ..Self::default() }
    }

    /// Returns each goal that this world's resources allow, in order.
    pub fn statuses(&self) -> impl Iterator<Item = GoalStatus> {
        // `LandResources` is ordered from the poorest land to the richest.
        let possible = GOALS.iter().filter(|goal| goal.resources <= self.resources);
        possible.map(|goal| GoalStatus { goal, is_reached: self.is_reached(goal) })
    }

    fn is_reached(&self, goal: &Goal) -> bool {
        self.reached.iter().any(|name| name == goal.name)
    }

    fn open_goals(&self) -> impl Iterator<Item = &'static Goal> {
        self.statuses().filter(|status| !status.is_reached).map(|status| status.goal)
    }

    /// Returns the goal that the player should work on, which is usually the first open goal.
    ///
    /// Surviving the night is the exception. That goal comes first during a night in which the
    /// player has not died, and comes last at any other time.
    pub fn next_goal(&self, is_night: bool) -> Option<&'static Goal> {
        let is_night_goal = |goal: &&Goal| goal.requirement == Requirement::SurviveNight;
        let night_goal = self.open_goals().find(is_night_goal);
        let other_goal = self.open_goals().find(|goal| !is_night_goal(goal));
        if is_night && self.night != NightSurvival::Died {
            night_goal.or(other_goal)
        } else {
            other_goal.or(night_goal)
        }
    }

    pub fn record_death(&mut self) {
        self.night = NightSurvival::Died;
    }

    /// Marks each goal whose requirement is now met as reached, and returns those goals.
    pub fn update(&mut self, context: &GoalContext) -> Vec<&'static Goal> {
        let has_survived_night = self.night == NightSurvival::Alive && !context.is_night;
        if !context.is_night {
            self.night = NightSurvival::NotBegun;
        } else if self.night == NightSurvival::NotBegun {
            self.night = NightSurvival::Alive;
        }

        let GoalContext { inventory, blocks, .. } = context;
        let mut newly_reached = Vec::new();
        for goal in self.open_goals() {
            let is_met = match goal.requirement {
                Requirement::HaveAnyOf(names) => {
                    names.iter().any(|name| count_of(name, inventory, blocks) > 0)
                }
                Requirement::UseStation(station) => context.used_station == Some(station),
                Requirement::SurviveNight => has_survived_night,
                Requirement::HaveShards(count) => count_of("sun_shard", inventory, blocks) >= count,
                Requirement::PlaceWard => context.has_ward,
            };
            if is_met {
                newly_reached.push(goal);
            }
        }
        self.reached.extend(newly_reached.iter().map(|goal| goal.name.to_owned()));
        newly_reached
    }
}

/// Returns whether the player must find another landmark, which is a tower that holds a sun shard,
/// to make progress with `goal`.
pub fn needs_landmark(goal: &Goal, inventory: &Inventory, blocks: &Blocks) -> bool {
    let takes_shards =
        matches!(goal.requirement, Requirement::HaveShards(_) | Requirement::PlaceWard);
    takes_shards
        && count_of("daystar", inventory, blocks) == 0
        && count_of("sun_shard", inventory, blocks) < DAYSTAR_SHARDS
}

/// Returns how many of a built-in item the inventory holds.
fn count_of(name: &str, inventory: &Inventory, blocks: &Blocks) -> u32 {
    blocks.built_in_item(name).map_or(0, |id| inventory.count_of(id))
}
