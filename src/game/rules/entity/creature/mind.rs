//! What a creature decides to do, a few times a second.

use std::f64::consts::TAU;

use nalgebra_glm::DVec3;

use super::activity::{Activity, DYING_SECONDS};
use super::footing::Walker;
use super::path::Pathfinder;
use super::senses::{is_in_daylight, notices};
use super::state::Creature;
use crate::game::record::Difficulty;
use crate::game::rules::entity::encounter::TickContext;
use crate::game::rules::sound_event::Call;
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// Seconds.
pub const THOUGHT_SECONDS: f64 = 0.2;
const MEMORY_SECONDS: f64 = 8.0;
const SECONDS_BETWEEN_CALLS: f64 = 14.0;
/// A hostile creature that has lost the player for so long makes room for one that may find them.
const LOST_SECONDS: f64 = 50.0;
/// Blocks from the player: within which it is met, and heard, and beyond which a hostile one goes.
const MEETING_RANGE: f64 = 5.0;
const EARSHOT: f64 = 24.0;
const HOSTILE_RANGE: f64 = 64.0;
/// How far it means to go, in blocks, and the cells that the search may look at.
const STROLL: (f64, usize) = (7.0, 40);
const FLIGHT: (f64, usize) = (10.0, 80);
const SWIM: (f64, usize) = (16.0, 300);
const HUNT_CELLS: usize = 500;

/// One creature's turn to think.
pub struct Thought<'a, 'e> {
    pub creature: &'a mut Creature,
    pub world: &'a World,
    pub encounter: &'a mut TickContext<'e>,
    pub paths: &'a mut Pathfinder,
}

/// A level unit vector.
pub fn any_way(random: &mut fastrand::Rng) -> DVec3 {
    let (sine, cosine) = (random.f64() * TAU).sin_cos();
    DVec3::new(cosine, 0.0, sine)
}

impl Thought<'_, '_> {
    pub fn think(&mut self) {
        let distance = self.to_player().norm();
        self.creature.is_met |= distance < MEETING_RANGE;
        if distance < EARSHOT && self.now_and_then(SECONDS_BETWEEN_CALLS) {
            self.creature.call(Call::Idle, self.encounter.sounds);
        }
        if self.creature.species.is_hostile() {
            if self.must_go(distance) {
                return self.creature.begin(Activity::Fade, DYING_SECONDS);
            }
            self.watch_for_player();
        }
        let Creature { activity, timer, gait, .. } = &*self.creature;
        let has_arrived = gait.route.next().is_none();
        let is_afloat = gait.is_afloat;
        match activity {
            Activity::Hunt => self.hunt(),
            Activity::Flee if *timer > 0.0 && has_arrived => {
                let away = -self.to_player().try_normalize(1e-6).unwrap_or_default();
                let aside = any_way(self.encounter.random) * 0.6;
                self.set_out(away + aside, FLIGHT);
            }
            Activity::Flee if *timer > 0.0 => {}
            Activity::Wander if !has_arrived => {}
            Activity::WindUp | Activity::Recover | Activity::Die | Activity::Fade => {}
            _ if is_afloat => self.wander(SWIM),
            Activity::Flee | Activity::Wander => self.rest(),
            _ if *timer > 0.0 => {}
            Activity::Rest { .. } | Activity::Graze => self.pass_the_time(),
        }
    }

    fn to_player(&self) -> DVec3 {
        self.encounter.player.movement.body.feet - self.creature.feet()
    }

    /// True once in so many seconds, on average.
    fn now_and_then(&mut self, seconds: f64) -> bool {
        self.encounter.random.f64() * seconds < THOUGHT_SECONDS
    }

    fn must_go(&mut self, distance: f64) -> bool {
        let Self { creature, encounter, .. } = self;
        encounter.difficulty == Difficulty::Peaceful
            || encounter.is_warded(creature.feet())
            || distance > HOSTILE_RANGE
            || distance > EARSHOT && creature.since_contact > LOST_SECONDS
            || is_in_daylight(creature.light, encounter.time) && self.now_and_then(3.0)
    }

    fn watch_for_player(&mut self) {
        let (creature, player) = (&mut *self.creature, &self.encounter.player.movement.body);
        let has_prey = self.encounter.has_prey();
        if has_prey && notices(self.world, &creature.gait.body, player) {
            creature.since_contact = 0.0;
            if let Activity::Rest { .. } | Activity::Wander = creature.activity {
                creature.begin(Activity::Hunt, 0.0);
                creature.call(Call::Idle, self.encounter.sounds);
            }
        } else if creature.activity == Activity::Hunt
            && (!has_prey || creature.since_contact > MEMORY_SECONDS)
        {
            self.rest();
        }
    }

    fn hunt(&mut self) {
        let (creature, player) = (&mut *self.creature, self.encounter.player.movement.body);
        creature.wind_up_if_in_reach(self.world, &player);
        if creature.activity == Activity::Hunt && creature.until_search <= 0.0 {
            // A player who jumps is sought where they will land.
            let cell = BlockPos::containing(player.feet + DVec3::y() * 0.95);
            let goal = Walker::new(self.world, player.height).first_below(cell, 3).unwrap_or(cell);
            if self.find_route(goal, HUNT_CELLS) {
                // From afar, the player's last few steps change little.
                let is_stalled = self.creature.gait.route.next().is_none();
                let wait = if is_stalled { 1.0 } else { 0.08 * self.to_player().norm() };
                self.creature.until_search = wait;
            }
        }
    }

    fn pass_the_time(&mut self) {
        let (grazes, random) = (!self.creature.species.is_hostile(), &mut *self.encounter.random);
        match random.u8(..10) {
            0..3 if grazes => self.creature.begin(Activity::Graze, 2.5 + 3.0 * random.f64()),
            3..6 => self.rest(),
            _ => self.wander(STROLL),
        }
    }

    fn rest(&mut self) {
        let random = &mut *self.encounter.random;
        let glance = 2.0 * random.f32() - 1.0;
        self.creature.begin(Activity::Rest { glance }, 1.0 + 2.0 * random.f64());
    }

    fn wander(&mut self, trip: (f64, usize)) {
        let mut way = any_way(self.encounter.random);
        // Hostile ones drift towards the player, or few would ever be met.
        if self.creature.species.is_hostile() && self.encounter.has_prey() {
            way += self.to_player().try_normalize(1e-6).unwrap_or_default() * 0.6;
        }
        if self.set_out(way, trip) {
            self.creature.activity = Activity::Wander;
        }
    }

    fn set_out(&mut self, way: DVec3, (distance, cells): (f64, usize)) -> bool {
        let way = DVec3::new(way.x, 0.0, way.z).try_normalize(1e-6).unwrap_or(DVec3::x());
        let far = distance * (0.5 + 0.5 * self.encounter.random.f64());
        let beside = BlockPos::containing(self.creature.feet() + way * far);
        let walker = Walker::new(self.world, self.creature.gait.body.height);
        let goal = walker.first_below(beside.offset([0, 3, 0]), 6).unwrap_or(beside);
        self.find_route(goal, cells)
    }

    /// False if it must try again later: it is in the air, or the tick's budget is spent.
    fn find_route(&mut self, goal: BlockPos, cells: usize) -> bool {
        let walker = Walker::new(self.world, self.creature.gait.body.height);
        let gait = &mut self.creature.gait;
        let route = gait.foothold(walker).and_then(|at| self.paths.find(walker, at, goal, cells));
        route.map(|route| gait.route = route).is_some()
    }
}
