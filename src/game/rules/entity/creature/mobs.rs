//! All creatures of a world. This module decides which are awake, when each takes its step, and
//! which columns must be saved.

use std::collections::BTreeSet;

use nalgebra_glm::DVec3;

use super::activity::Activity;
use super::ai::{Ai, THINK_SECONDS};
use super::crowding::push_velocity;
use super::pathfinding::Pathfinder;
use super::sleepers::{MAX_SLEEPERS, Sleepers};
use super::spawning::Spawner;
use super::state::Creature;
use crate::game::record::SavedEntity;
use crate::game::rules::body::Body;
use crate::game::rules::cells::is_column_lit;
use crate::game::rules::clock::TICK_SECONDS;
use crate::game::rules::entity::item::ItemEntity;
use crate::game::rules::entity::tick_context::TickContext;
use crate::game::rules::physics::VOID_HEIGHT;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ColumnPos};

/// A column's creatures fall asleep when the column is farther than this from the player.
const SLEEP_RANGE: f64 = 88.0;
/// Creatures are woken, put to sleep and spawned once in this many ticks.
const POPULATION_UPDATE_TICKS: u64 = 30;
/// The positions of creatures are saved once in this many ticks. Any other change is saved at once.
const POSITION_SAVE_TICKS: u64 = 1200;
/// The number of ticks in one step of a distant creature.
const MAX_STEP_TICKS: u8 = 6;

#[derive(Clone, Debug, Default)]
pub struct Mobs {
    pub(super) awake: Vec<Creature>,
    sleepers: Sleepers,
    /// The columns whose creatures have changed since they were last saved.
    pub(super) unsaved: BTreeSet<ColumnPos>,
    /// The drops of creatures that have died. They must be added to the world before the next save.
    pub pending_drops: Vec<ItemEntity>,
    /// The random seed for the drops of any creature that the player kills before the next update
    /// of the population.
    pub(super) drop_seed: u64,
    pathfinder: Pathfinder,
    spawner: Spawner,
    ticks: u64,
    /// The index of the creature that goes first in each tick. It follows the creature that last
    /// used up the pathfinder's budget, so that every creature gets to search in turn.
    first_index: usize,
}

/// The parts of a creature's state whose changes are saved at once.
#[derive(PartialEq)]
struct SaveSummary {
    health: u8,
    is_alive: bool,
    has_met_player: bool,
    column: ColumnPos,
}

impl SaveSummary {
    fn of(creature: &Creature) -> Self {
        Self {
            health: creature.health,
            is_alive: creature.is_alive(),
            has_met_player: creature.has_met_player,
            column: creature.column,
        }
    }
}

/// Returns the number of ticks in a creature's step, which is one update of its motion. To save
/// time, a distant creature takes fewer and longer steps.
fn ticks_per_step(distance_to_player: f64) -> u8 {
    match distance_to_player {
        ..8.0 => 1,
        ..28.0 => 3,
        _ => MAX_STEP_TICKS,
    }
}

/// Returns the lit columns within [`Mobs::VISIBLE_RANGE`] of `point`.
fn columns_in_sight(world: &World, point: DVec3) -> impl Iterator<Item = ColumnPos> {
    let radius_in_columns = (Mobs::VISIBLE_RANGE / CHUNK_SIZE as f64).ceil() as u32;
    let square = BlockPos::containing(point).column().square(radius_in_columns);
    square.filter(move |&column| {
        column.distance_to(point) < Mobs::VISIBLE_RANGE && is_column_lit(world, column)
    })
}

impl Mobs {
    /// Creatures are drawn within this distance of the player. A column's creatures wake when the
    /// column comes this near.
    pub const VISIBLE_RANGE: f64 = 72.0;

    pub fn add_sleeper(&mut self, column: ColumnPos, saved: SavedEntity) {
        self.sleepers.add(column, saved);
    }

    /// Returns the creatures of one column, in the form that a save holds.
    pub fn saved(&self, column: ColumnPos) -> impl Iterator<Item = SavedEntity> {
        let asleep = self.sleepers.in_column(column).iter().cloned();
        let awake = self.awake.iter().filter(move |creature| creature.column == column);
        asleep.chain(awake.filter_map(Creature::saved))
    }

    /// Returns the columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        std::mem::take(&mut self.unsaved)
    }

    /// Includes the positions of all awake creatures in the next save.
    pub fn mark_all_unsaved(&mut self) {
        self.unsaved.extend(self.awake.iter().map(|creature| creature.column));
    }

    /// Returns the awake creatures, including those that are dying or despawning.
    pub fn awake(&self) -> &[Creature] {
        &self.awake
    }

    /// Returns a temporary creature for each sleeper in the columns that are in sight of `eye`. A
    /// sleeper is a creature that exists only as a saved record.
    ///
    /// No creature is awake before the first tick, so a picture of a saved world needs these.
    pub fn sleepers_in_sight(&self, world: &World, eye: DVec3) -> Vec<Creature> {
        let mut creatures = Vec::new();
        for column in columns_in_sight(world, eye) {
            for saved in self.sleepers.in_column(column).iter().take(MAX_SLEEPERS) {
                creatures.extend(Creature::restore(saved, column, world));
            }
        }
        creatures
    }

    fn living(&self) -> impl Iterator<Item = &Creature> {
        self.awake.iter().filter(|creature| creature.is_alive())
    }

    /// Returns the bodies of the creatures that are awake and alive.
    pub fn living_bodies(&self) -> impl Iterator<Item = &Body> {
        self.living().map(Creature::body)
    }

    pub fn has_hostile_near(&self, point: DVec3, radius: f64) -> bool {
        let mut hostile = self.living().filter(|creature| creature.species.is_hostile());
        hostile.any(|creature| (creature.feet() - point).norm() < radius)
    }

    pub fn tick(&mut self, world: &World, context: &mut TickContext) {
        if self.ticks.is_multiple_of(POPULATION_UPDATE_TICKS) {
            self.update_population(world, context);
        }
        self.ticks += 1;
        if self.ticks.is_multiple_of(POSITION_SAVE_TICKS) {
            self.mark_all_unsaved();
        }

        self.pathfinder.begin_tick();
        let first = self.first_index.min(self.awake.len());
        for index in (first..self.awake.len()).chain(0..first) {
            let creature = &mut self.awake[index];
            creature.ticks_since_step += 1;
            if creature.ticks_since_step >= creature.step_ticks {
                let had_budget = self.pathfinder.has_budget();
                self.update_creature(index, world, context);
                if had_budget && !self.pathfinder.has_budget() {
                    self.first_index = index + 1;
                }
            }
        }
        // A dying or despawning creature is removed when its animation has ended.
        self.awake.retain(|creature| creature.is_alive() || creature.activity_seconds_left > 0.0);
    }

    /// Puts distant creatures to sleep, wakes the sleepers that are in sight, and spawns new ones.
    fn update_population(&mut self, world: &World, context: &mut TickContext) {
        let player_feet = context.player_body().feet;
        self.drop_seed = context.random.u64(..);

        let count_before = self.awake.len();
        self.put_distant_creatures_to_sleep(world, player_feet);
        let count_still_awake = self.awake.len();
        for column in columns_in_sight(world, player_feet) {
            self.sleepers.wake(column, world, &mut self.awake);
        }
        // The sleepers can have become too many only if a creature has just left the awake list.
        if count_still_awake < count_before {
            self.sleepers.remove_excess(player_feet, world.blocks(), &mut self.unsaved);
        }

        let first_spawned = self.awake.len();
        let seconds = POPULATION_UPDATE_TICKS as f64 * TICK_SECONDS;
        self.spawner.advance(&mut self.awake, world, context, seconds);
        self.unsaved.extend(self.awake[first_spawned..].iter().map(|creature| creature.column));

        // The newcomers get random timers, so that they do not all step, think and set off
        // together.
        for creature in &mut self.awake[count_still_awake..] {
            creature.step_ticks = context.random.u8(1..=MAX_STEP_TICKS);
            creature.seconds_until_thought = THINK_SECONDS * context.random.f64();
            creature.activity_seconds_left = 2.0 * context.random.f64();
        }
    }

    /// Removes each creature whose column is distant or not loaded from the awake creatures. A
    /// peaceful creature becomes a sleeper, and a hostile creature is discarded.
    fn put_distant_creatures_to_sleep(&mut self, world: &World, player_feet: DVec3) {
        let is_out_of_range = |column: ColumnPos| {
            column.distance_to(player_feet) > SLEEP_RANGE || world.column(column).is_none()
        };
        for creature in self.awake.extract_if(.., |creature| is_out_of_range(creature.column)) {
            self.unsaved.insert(creature.column);
            if !creature.species.is_hostile()
                && let Some(saved) = creature.saved()
            {
                self.sleepers.add(creature.column, saved);
            }
        }
    }

    /// Runs the next step of the creature at `index`. The creature thinks first, if a thought is
    /// due.
    fn update_creature(&mut self, index: usize, world: &World, context: &mut TickContext) {
        let creature = &mut self.awake[index];
        let from_player = creature.feet() - context.player_body().feet;
        creature.step_ticks = ticks_per_step(from_player.norm());
        creature.ticks_since_step = 0;

        let is_unseen_and_peaceful =
            from_player.xz().norm() > Self::VISIBLE_RANGE && !creature.species.is_hostile();
        let is_frozen = is_unseen_and_peaceful || !is_column_lit(world, creature.column);
        if is_frozen && creature.is_alive() {
            // A frozen creature skips its step, so its previous state must equal its current one.
            creature.locomotion.body.last_feet = creature.feet();
            creature.previous_animation = creature.animation;
            return;
        }

        let before = SaveSummary::of(creature);
        let seconds = f64::from(creature.step_ticks) * TICK_SECONDS;
        creature.seconds_until_thought -= seconds;
        let thinks = creature.seconds_until_thought <= 0.0 && creature.is_alive();
        if thinks {
            self.think(index, world, context);
        }

        let creature = &mut self.awake[index];
        // A resting creature checks the ground under it only in the steps in which it thinks.
        creature.step(world, context, seconds, thinks);
        creature.column = BlockPos::containing(creature.feet()).column();
        if creature.feet().y < VOID_HEIGHT {
            creature.start_for(Activity::Despawn, 0.0);
        }

        if SaveSummary::of(creature) != before {
            self.unsaved.extend([before.column, creature.column]);
        }
        let has_just_died = before.health > 0 && creature.health == 0;
        if has_just_died {
            self.pending_drops.extend(creature.roll_drops(world.blocks(), context.random));
        }
    }

    fn think(&mut self, index: usize, world: &World, context: &mut TickContext) {
        let push = push_velocity(&self.awake, index, &context.player_body(), world);
        let creature = &mut self.awake[index];
        creature.seconds_until_thought += THINK_SECONDS;
        creature.locomotion.push_velocity = push;
        creature.locomotion.escape_if_stuck(world);
        Ai { creature, world, context, pathfinder: &mut self.pathfinder }.think();
    }
}
