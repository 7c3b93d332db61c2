//! When and where new creatures appear.

use std::f32::consts::TAU;

use nalgebra_glm::DVec3;

use super::footing::Walker;
use super::mind::any_way;
use super::senses::{is_dark, is_in_daylight};
use super::state::Creature;
use crate::content::{Species, Temper};
use crate::game::record::Difficulty;
use crate::game::rules::entity::encounter::TickContext;
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// Blocks from the player. Those within `NEIGHBOURHOOD` count towards the caps.
const NEAREST: f64 = 20.0;
const FARTHEST: f64 = 44.0;
const NEIGHBOURHOOD: f64 = 64.0;
/// Blocks above and below the player within which ground is sought.
const HEIGHTS: i32 = 18;
/// Places that are tried each time.
const TRIES: usize = 2;

/// The most of a temper that may be near the player, and the seconds from one group to the next.
fn cap_and_pause(temper: Temper, difficulty: Difficulty) -> (usize, f64) {
    match (temper, difficulty) {
        (Temper::Peaceful, _) => (10, 8.0),
        (Temper::Hostile, Difficulty::Peaceful) => (0, 0.0),
        (Temper::Hostile, Difficulty::Normal) => (6, 12.0),
        (Temper::Hostile, Difficulty::Hard) => (12, 5.0),
    }
}

#[derive(Clone, Debug, Default)]
pub struct Spawner {
    /// Seconds until the next group may appear, for each temper.
    pauses: [f64; 2],
}

impl Spawner {
    /// Lets `seconds` pass, and may add a group of each temper to `creatures`.
    pub fn advance(
        &mut self,
        creatures: &mut Vec<Creature>,
        world: &World,
        encounter: &mut TickContext,
        seconds: f64,
    ) {
        for (temper, pause) in [Temper::Peaceful, Temper::Hostile].into_iter().zip(&mut self.pauses)
        {
            *pause -= seconds;
            let (cap, next_pause) = cap_and_pause(temper, encounter.difficulty);
            let player = encounter.player.movement.body.feet;
            let near = creatures.iter().filter(|other| {
                other.species.temper == temper
                    && (other.feet() - player).xz().norm() < NEIGHBOURHOOD
            });
            let room = cap.saturating_sub(near.count());
            if *pause <= 0.0
                && room > 0
                && (0..TRIES).any(|_| add_group(creatures, world, encounter, temper, room))
            {
                *pause = next_pause;
            }
        }
    }
}

/// Tries one species in one place. Returns whether any appeared.
fn add_group(
    creatures: &mut Vec<Creature>,
    world: &World,
    encounter: &mut TickContext,
    temper: Temper,
    room: usize,
) -> bool {
    let random = &mut *encounter.random;
    let choices = || world.blocks().all_species().iter().filter(|it| it.temper == temper);
    let Some(species) = choices().nth(random.usize(..choices().count().max(1))) else {
        return false;
    };
    let distance = NEAREST + (FARTHEST - NEAREST) * random.f64();
    let beside = encounter.player.movement.body.feet + any_way(random) * distance;
    // From any height, so that each floor of a cave has its chance.
    let top = BlockPos::containing(beside).offset([0, random.i32(0..=HEIGHTS), 0]);
    let walker = Walker::new(world, species.height.into());
    let Some(centre) = walker.first_below(top, HEIGHTS) else { return false };

    let (first, [least, most]) = (creatures.len(), species.group);
    for member in 0..usize::from(random.u8(least..=most)).min(room) {
        let spread = if member == 0 { 0 } else { 3 };
        let [x, z] = [(); 2].map(|()| encounter.random.i32(-spread..=spread));
        let cell = walker.first_below(centre.offset([x, spread, z]), 2 * spread);
        if let Some(cell) = cell.filter(|&cell| suits(species, cell, world, encounter)) {
            let feet = cell.centre() - DVec3::y() * 0.5;
            let mut creature = Creature::new(species, feet, encounter.random.f32() * TAU, world);
            creature.bearings.iter_mut().for_each(|bearing| bearing.size = 0.0);
            creatures.push(creature);
        }
    }
    creatures.len() > first
}

fn suits(species: &Species, cell: BlockPos, world: &World, encounter: &TickContext) -> bool {
    let (blocks, under) = (world.blocks(), cell.offset([0, -1, 0]));
    let Some((light, ground)) = world.light(cell).zip(world.kind(under)) else { return false };
    let is_its_ground = if species.ground.is_empty() {
        blocks.registry().light_properties(ground.id).is_opaque()
    } else {
        species.ground.contains(&blocks.appearance(ground.id).name)
    };
    let is_its_hour = match species.temper {
        Temper::Peaceful => is_in_daylight(light, encounter.time),
        Temper::Hostile => is_dark(light, encounter.time) && !encounter.is_warded(cell.centre()),
    };
    let distance = (cell.centre() - encounter.player.movement.body.feet).norm();
    is_its_ground && is_its_hour && distance >= NEAREST
}
