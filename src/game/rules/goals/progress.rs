//! Which goals are reached, and which is next.

use super::list::{Deed, GOALS, Goal, Riches, SHARDS};
use crate::content::{Blocks, Station};
use crate::game::rules::inventory::Inventory;

/// How things stand, as far as goals care.
pub struct Deeds<'a> {
    pub inventory: &'a Inventory,
    pub blocks: &'a Blocks,
    /// One that is being used.
    pub station: Option<Station>,
    pub is_night: bool,
    pub has_ward: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// By name, so that those of another release are kept.
    pub reached: Vec<String>,
    pub riches: Riches,
    vigil: Vigil,
}

/// How the player has fared in this night.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Vigil {
    #[default]
    NotBegun,
    Kept,
    Broken,
}

impl Progress {
    pub fn new(reached: Vec<String>) -> Self {
        Self { reached, ..Self::default() }
    }

    /// Each that this land allows, and whether it is reached.
    pub fn goals(&self) -> impl Iterator<Item = (&'static Goal, bool)> {
        let possible = GOALS.iter().filter(|goal| goal.needs <= self.riches);
        possible.map(|goal| (goal, self.reached.iter().any(|name| name == goal.name)))
    }

    /// The night comes when it will: it is next while it lasts, and waits its turn by day.
    pub fn next(&self, is_night: bool) -> Option<&'static Goal> {
        let can_last = is_night && self.vigil != Vigil::Broken;
        let open = self.goals().filter(|(_, is_reached)| !is_reached).map(|(goal, _)| goal);
        open.min_by_key(|goal| (goal.deed == Deed::LastTheNight) != can_last)
    }

    pub fn note_death(&mut self) {
        self.vigil = Vigil::Broken;
    }

    /// Returns the goals that are newly reached.
    pub fn check(&mut self, deeds: &Deeds) -> Vec<&'static Goal> {
        let has_lasted = self.vigil == Vigil::Kept && !deeds.is_night;
        self.vigil = match self.vigil {
            _ if !deeds.is_night => Vigil::NotBegun,
            Vigil::NotBegun => Vigil::Kept,
            so_far => so_far,
        };
        let has =
            |name: &&str| deeds.blocks.own_item(name).is_some_and(|id| deeds.inventory.has(id));
        let is_done = |goal: &&Goal| match goal.deed {
            Deed::Have(names) => names.iter().any(has),
            Deed::Use(station) => deeds.station == Some(station),
            Deed::LastTheNight => has_lasted,
            Deed::Shards(count) => shards(deeds.inventory, deeds.blocks) >= count,
            Deed::RaiseWard => deeds.has_ward,
        };
        let open = self.goals().filter(|(_, is_reached)| !is_reached).map(|(goal, _)| goal);
        let newly: Vec<_> = open.filter(is_done).collect();
        self.reached.extend(newly.iter().map(|goal| goal.name.to_owned()));
        newly
    }
}

/// Whether the player must find another landmark to get on with `goal`.
pub fn needs_landmark(goal: &Goal, inventory: &Inventory, blocks: &Blocks) -> bool {
    let has_daystar = blocks.own_item("daystar").is_some_and(|id| inventory.has(id));
    matches!(goal.deed, Deed::Shards(_) | Deed::RaiseWard)
        && !has_daystar
        && shards(inventory, blocks) < SHARDS
}

fn shards(inventory: &Inventory, blocks: &Blocks) -> u32 {
    let shard = blocks.own_item("sun_shard");
    let stacks = inventory.everything().flatten().filter(|stack| Some(stack.id) == shard);
    stacks.map(|stack| u32::from(stack.count)).sum()
}
