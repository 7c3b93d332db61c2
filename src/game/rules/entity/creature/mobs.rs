//! Every creature of a world: whose turn it is, which are awake, and which columns must be saved.

use std::collections::BTreeSet;

use nalgebra_glm::DVec3;

use super::activity::Activity;
use super::crowding::shove;
use super::mind::{THOUGHT_SECONDS, Thought};
use super::path::Pathfinder;
use super::sleepers::{MAX_SLEEPERS, Sleepers};
use super::spawning::Spawner;
use super::state::Creature;
use crate::game::record::SavedEntity;
use crate::game::rules::body::{Body, VOID_DEPTH};
use crate::game::rules::cells::is_column_lit;
use crate::game::rules::clock::TICK;
use crate::game::rules::entity::encounter::TickContext;
use crate::game::rules::entity::kind::ItemEntity;
use crate::game::world::World;
use crate::renderer::scene::CreatureInstance;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ColumnPos};

/// Blocks from the player. A column's creatures wake as it comes into the first range, and sleep
/// as it leaves the second. They shrink away over the last blocks of the first.
const VISIBLE_RANGE: f64 = 72.0;
const WAKING_RANGE: f64 = 88.0;
const SHRINKING_RANGE: f64 = 6.0;
/// Ticks between looks at which should wake, sleep or appear.
const CENSUS_TICKS: u64 = 30;
/// Ticks between saves of where they have walked to. All else is saved at once.
const STROLLING_TICKS: u64 = 1200;

#[derive(Clone, Debug, Default)]
pub struct Mobs {
    pub(super) awake: Vec<Creature>,
    pub sleepers: Sleepers,
    pub unsaved: BTreeSet<ColumnPos>,
    /// What the dead have left. It must be in the world before the next save.
    pub spoils: Vec<ItemEntity>,
    /// It decides what a creature leaves if the player kills it before the next census.
    pub(super) luck: u64,
    paths: Pathfinder,
    spawner: Spawner,
    ticks: u64,
    /// Turns begin here, after the last one that had any of the budget for paths.
    first_turn: usize,
}

/// The farther a creature is from the player, the fewer and longer are its steps.
fn ticks_a_step(distance: f64) -> u8 {
    match distance {
        ..8.0 => 1,
        ..28.0 => 3,
        _ => 6,
    }
}

fn columns_in_sight(world: &World, eye: DVec3) -> impl Iterator<Item = ColumnPos> {
    let reach = (VISIBLE_RANGE / CHUNK_SIZE as f64).ceil() as u32;
    let around = BlockPos::containing(eye).column().square(reach);
    around.filter(move |&pos| pos.distance_to(eye) < VISIBLE_RANGE && is_column_lit(world, pos))
}

impl Mobs {
    pub fn saved(&self, pos: ColumnPos) -> impl Iterator<Item = SavedEntity> {
        let awake = self.awake.iter().filter(move |creature| creature.column == pos);
        self.sleepers.of_column(pos).iter().cloned().chain(awake.filter_map(Creature::saved))
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.awake.iter().filter(|creature| creature.is_alive()).map(|creature| &creature.gait.body)
    }

    pub fn mark_all_unsaved(&mut self) {
        self.unsaved.extend(self.awake.iter().map(|creature| creature.column));
    }

    pub fn tick(&mut self, world: &World, encounter: &mut TickContext) {
        if self.ticks.is_multiple_of(CENSUS_TICKS) {
            self.take_census(world, encounter);
        }
        self.ticks += 1;
        if self.ticks.is_multiple_of(STROLLING_TICKS) {
            self.mark_all_unsaved();
        }
        self.paths.begin_tick();
        let first = self.first_turn.min(self.awake.len());
        for index in (first..self.awake.len()).chain(0..first) {
            let creature = &mut self.awake[index];
            creature.ticks_waited += 1;
            if creature.ticks_waited >= creature.step_ticks {
                let had_budget = !self.paths.is_spent();
                self.take_turn(index, world, encounter);
                if had_budget && self.paths.is_spent() {
                    self.first_turn = index + 1;
                }
            }
        }
        self.awake.retain(|creature| creature.is_alive() || creature.timer > 0.0);
    }

    fn take_census(&mut self, world: &World, encounter: &mut TickContext) {
        let (player, count) = (encounter.player.movement.body.feet, self.awake.len());
        self.luck = encounter.random.u64(..);
        let is_far = |it: &mut Creature| {
            it.column.distance_to(player) > WAKING_RANGE || world.column(it.column).is_none()
        };
        for creature in self.awake.extract_if(.., is_far) {
            self.unsaved.insert(creature.column);
            if let Some(saved) = creature.saved().filter(|_| !creature.species.is_hostile()) {
                self.sleepers.add(creature.column, saved);
            }
        }
        let stayed = self.awake.len();
        for pos in columns_in_sight(world, player) {
            self.sleepers.wake(pos, world, &mut self.awake);
        }
        if stayed < count {
            self.sleepers.keep_to_limit(player, world.blocks(), &mut self.unsaved);
        }
        let woken = self.awake.len();
        self.spawner.advance(&mut self.awake, world, encounter, CENSUS_TICKS as f64 * TICK);
        self.unsaved.extend(self.awake[woken..].iter().map(|creature| creature.column));
        // So that they do not all step, think and set out in the same tick.
        for creature in &mut self.awake[stayed..] {
            creature.step_ticks = encounter.random.u8(1..=6);
            creature.until_thought = THOUGHT_SECONDS * encounter.random.f64();
            creature.timer = 2.0 * encounter.random.f64();
        }
    }

    fn take_turn(&mut self, index: usize, world: &World, encounter: &mut TickContext) {
        let (creature, player) = (&mut self.awake[index], encounter.player.movement.body);
        let away = creature.feet() - player.feet;
        (creature.step_ticks, creature.ticks_waited) = (ticks_a_step(away.norm()), 0);
        let is_out_of_mind = away.xz().norm() > VISIBLE_RANGE && !creature.species.is_hostile();
        if creature.is_alive() && (is_out_of_mind || !is_column_lit(world, creature.column)) {
            creature.gait.body.last_feet = creature.feet();
            creature.bearings[0] = creature.bearings[1];
            return;
        }
        let seconds = f64::from(creature.step_ticks) * TICK;
        let before = (creature.health, creature.is_alive(), creature.is_met, creature.column);
        creature.until_thought -= seconds;
        let thinks = creature.until_thought <= 0.0 && creature.is_alive();
        if thinks {
            let push = shove(&self.awake, index, &player, world);
            let creature = &mut self.awake[index];
            creature.until_thought += THOUGHT_SECONDS;
            creature.gait.shove = push;
            creature.gait.get_free(world);
            Thought { creature, world, encounter, paths: &mut self.paths }.think();
        }
        let creature = &mut self.awake[index];
        creature.step(world, encounter, seconds, thinks);
        creature.column = BlockPos::containing(creature.feet()).column();
        if creature.feet().y < VOID_DEPTH {
            creature.begin(Activity::Fade, 0.0);
        }
        if before != (creature.health, creature.is_alive(), creature.is_met, creature.column) {
            self.unsaved.extend([before.3, creature.column]);
            if before.0 > 0 && creature.health == 0 {
                creature.leave_spoils(world.blocks(), &mut self.spoils, encounter.random);
            }
        }
    }

    /// `blend` is 0 at the last tick, and 1 at the next.
    pub fn draw(&self, world: &World, eye: DVec3, blend: f64, drawn: &mut Vec<CreatureInstance>) {
        let mut draw = |creature: &Creature| {
            let size = (VISIBLE_RANGE - (creature.feet() - eye).norm()) / SHRINKING_RANGE;
            drawn.extend((size > 0.0).then(|| creature.instance(blend, size as f32)));
        };
        self.awake.iter().for_each(&mut draw);
        // Before the first tick, as in a picture of a saved world, none has woken.
        for pos in columns_in_sight(world, eye) {
            let sleepers = self.sleepers.of_column(pos).iter().take(MAX_SLEEPERS);
            sleepers.filter_map(|it| Creature::restore(it, pos, world)).for_each(|it| draw(&it));
        }
    }
}
