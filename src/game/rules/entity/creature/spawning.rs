//! Decides when and where new creatures appear.

use std::f32::consts::TAU;
use std::sync::Arc;

use fastrand::Rng;

use super::navigation::Navigator;
use super::senses::{is_dark, is_in_daylight};
use super::state::Creature;
use crate::content::{Blocks, Species, Temper};
use crate::game::record::Difficulty;
use crate::game::rules::cells::floor_centre;
use crate::game::rules::entity::tick_context::TickContext;
use crate::game::rules::random::random_heading;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, Face};

/// Creatures spawn at least this far from the player.
const MIN_DISTANCE: f64 = 20.0;
/// The centre of a new group is at most this far from the player, horizontally.
const MAX_DISTANCE: f64 = 44.0;
/// The centre of a new group is at most this far above or below the player.
const VERTICAL_RANGE: i32 = 18;
/// The members of a group are at most this far from its centre along each axis.
const GROUP_SPREAD: i32 = 3;
/// The creatures within this horizontal distance of the player count towards the caps.
const CAP_RANGE: f64 = 64.0;
/// The number of places that are tried for each temper, each time that a group may spawn.
const ATTEMPTS: usize = 2;

/// The limits on spawning the creatures of one temper, which is either peaceful or hostile.
struct SpawnLimits {
    /// The most creatures that may be near the player.
    cap: usize,
    seconds_between_groups: f64,
}

fn spawn_limits(temper: Temper, difficulty: Difficulty) -> SpawnLimits {
    match temper {
        Temper::Peaceful => SpawnLimits { cap: 10, seconds_between_groups: 8.0 },
        Temper::Hostile => match difficulty {
            Difficulty::Peaceful => SpawnLimits { cap: 0, seconds_between_groups: 0.0 },
            Difficulty::Normal => SpawnLimits { cap: 6, seconds_between_groups: 12.0 },
            Difficulty::Hard => SpawnLimits { cap: 12, seconds_between_groups: 5.0 },
        },
    }
}

/// The seconds until the next group of each temper may spawn.
#[derive(Clone, Debug, Default)]
pub struct Spawner {
    peaceful_cooldown: f64,
    hostile_cooldown: f64,
}

impl Spawner {
    /// Lets `seconds` pass, and may add one group of each temper to `creatures`.
    pub fn advance(
        &mut self,
        creatures: &mut Vec<Creature>,
        world: &World,
        context: &mut TickContext,
        seconds: f64,
    ) {
        for temper in [Temper::Peaceful, Temper::Hostile] {
            let cooldown = match temper {
                Temper::Peaceful => &mut self.peaceful_cooldown,
                Temper::Hostile => &mut self.hostile_cooldown,
            };
            *cooldown -= seconds;
            let limits = spawn_limits(temper, context.difficulty);
            let room = limits.cap.saturating_sub(count_near_player(creatures, temper, context));
            if *cooldown > 0.0 || room == 0 {
                continue;
            }
            for _ in 0..ATTEMPTS {
                let group = try_spawn_group(temper, room, world, context);
                if !group.is_empty() {
                    creatures.extend(group);
                    *cooldown = limits.seconds_between_groups;
                    break;
                }
            }
        }
    }
}

fn count_near_player(creatures: &[Creature], temper: Temper, context: &TickContext) -> usize {
    let player_feet = context.player_body().feet;
    creatures
        .iter()
        .filter(|creature| creature.species.temper == temper)
        .filter(|creature| (creature.feet() - player_feet).xz().norm() < CAP_RANGE)
        .count()
}

/// Tries one random species in one random place. Returns the new creatures, which may be none.
fn try_spawn_group(
    temper: Temper,
    max_members: usize,
    world: &World,
    context: &mut TickContext,
) -> Vec<Creature> {
    let mut group = Vec::new();
    let Some(species) = random_species(temper, world.blocks(), context.random) else {
        return group;
    };
    let navigator = Navigator::new(world, species.height.into());
    let Some(centre) = random_site(navigator, context) else { return group };

    let size = usize::from(context.random.u8(species.group.clone())).min(max_members);
    for member in 0..size {
        // The first member stands at the centre, and the others stand around it.
        let spread = if member == 0 { 0 } else { GROUP_SPREAD };
        let x = context.random.i32(-spread..=spread);
        let z = context.random.i32(-spread..=spread);
        let highest_cell = centre.offset([x, spread, z]);
        if let Some(cell) = navigator.standing_room_below(highest_cell, 2 * spread)
            && can_spawn_in(cell, species, world, context)
        {
            let yaw = context.random.f32() * TAU;
            let mut creature = Creature::new(species, floor_centre(cell), yaw, world);
            // A new creature grows from nothing, instead of popping into view.
            creature.previous_animation.size = 0.0;
            creature.animation.size = 0.0;
            group.push(creature);
        }
    }
    group
}

fn random_species<'a>(
    temper: Temper,
    blocks: &'a Blocks,
    random: &mut Rng,
) -> Option<&'a Arc<Species>> {
    let candidates: Vec<_> =
        blocks.all_species().iter().filter(|species| species.temper == temper).collect();
    // The range must not be empty, even if there are no candidates.
    let index = random.usize(..candidates.len().max(1));
    candidates.get(index).copied()
}

/// Picks a random point at spawning distance, and returns the first standing room below it.
fn random_site(navigator: Navigator, context: &mut TickContext) -> Option<BlockPos> {
    let distance = MIN_DISTANCE + (MAX_DISTANCE - MIN_DISTANCE) * context.random.f64();
    let point = context.player_body().feet + random_heading(context.random) * distance;
    // The search starts at a random height, so that each level of a cave has a chance.
    let rise = context.random.i32(0..=VERTICAL_RANGE);
    navigator.standing_room_below(BlockPos::containing(point).offset([0, rise, 0]), VERTICAL_RANGE)
}

/// Returns whether the ground, the light and the distance from the player suit `species`.
fn can_spawn_in(cell: BlockPos, species: &Species, world: &World, context: &TickContext) -> bool {
    let Some(light) = world.light(cell) else { return false };
    let Some(ground) = world.kind(cell.neighbour(Face::Bottom)) else { return false };
    // A species that lists no kinds of ground spawns on any opaque block.
    let has_right_ground = if species.ground.is_empty() {
        world.registry().light_properties(ground.id).is_opaque()
    } else {
        species.ground.contains(&world.blocks().appearance(ground.id).name)
    };
    let has_right_conditions = match species.temper {
        Temper::Peaceful => is_in_daylight(light, context.time),
        Temper::Hostile => is_dark(light, context.time) && !context.is_in_safe_zone(cell.centre()),
    };
    let distance = (cell.centre() - context.player_body().feet).norm();
    has_right_ground && has_right_conditions && distance >= MIN_DISTANCE
}
