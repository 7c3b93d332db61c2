//! The decisions of a creature, which it makes five times a second. Each round of decisions is
//! called a *thought*.
//!
//! A behaviour has two parts in this file. [`Ai::react`] starts an activity when its trigger
//! occurs. [`Ai::continue_activity`] carries the activity on, and ends it.

use nalgebra_glm::DVec3;

use super::activity::{Activity, VANISH_SECONDS};
use super::navigation::{Navigator, standing_cell};
use super::pathfinding::Pathfinder;
use super::senses::{is_in_daylight, notices_player};
use super::state::Creature;
use crate::game::record::Difficulty;
use crate::game::rules::entity::tick_context::TickContext;
use crate::game::rules::physics::{direction_or_zero, horizontal};
use crate::game::rules::random::random_heading;
use crate::game::rules::sound_event::Call;
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// The time from one of a creature's thoughts to the next.
pub const THINK_SECONDS: f64 = 0.2;
/// A creature counts as met once the player has come within this distance.
const MEETING_RANGE: f64 = 5.0;
/// The player hears a creature's idle calls within this distance.
const EARSHOT: f64 = 24.0;
const MEAN_SECONDS_BETWEEN_CALLS: f64 = 14.0;

/// A hunter gives up after this many seconds without noticing the player.
const HUNT_MEMORY_SECONDS: f64 = 8.0;
/// A hostile creature despawns when it is farther than this from the player.
const HOSTILE_DESPAWN_RANGE: f64 = 64.0;
/// A hostile creature out of earshot despawns after this many seconds without noticing the player.
/// That makes room for another creature, which may find the player.
const LOST_DESPAWN_SECONDS: f64 = 50.0;
/// A hostile creature in daylight despawns after this many seconds, on average.
const MEAN_DAYLIGHT_DESPAWN_SECONDS: f64 = 3.0;

/// The most cells that a search for a route to the player may visit.
const CHASE_SEARCH_LIMIT: usize = 500;
/// The wait between two searches for the player grows by this many seconds for each block of
/// distance, because the player's last few steps matter little from afar.
const SEARCH_DELAY_PER_BLOCK: f64 = 0.08;
/// The seconds between two searches when the creature can get no nearer to the player.
const BLOCKED_SEARCH_DELAY: f64 = 1.0;
/// The route to a player in the air leads to the ground at most this many cells below them.
const MAX_LANDING_DEPTH: i32 = 3;

/// The weight of the direction to the player in a hostile creature's choice of where to wander. The
/// random direction has a weight of 1.
const DRIFT_WEIGHT: f64 = 0.6;
/// The weight of a random direction in a fleeing creature's choice of where to run. The direction
/// away from the player has a weight of 1.
const SWERVE_WEIGHT: f64 = 0.6;
/// The ground at the end of a trip may be this many cells higher or lower than the creature.
const MAX_TRIP_RISE: i32 = 3;

/// The limits of a journey in a chosen direction.
#[derive(Clone, Copy)]
struct Trip {
    /// The creature aims to go between half of this distance and all of it.
    max_distance: f64,
    /// The most cells that the search for the route may visit.
    search_limit: usize,
}

const STROLL: Trip = Trip { max_distance: 7.0, search_limit: 40 };
const ESCAPE: Trip = Trip { max_distance: 10.0, search_limit: 80 };
const SWIM_ASHORE: Trip = Trip { max_distance: 16.0, search_limit: 300 };

/// One living creature, with everything that it needs in order to think.
pub struct Ai<'a, 'tick> {
    pub creature: &'a mut Creature,
    pub world: &'a World,
    pub context: &'a mut TickContext<'tick>,
    pub pathfinder: &'a mut Pathfinder,
}

impl Ai<'_, '_> {
    pub fn think(&mut self) {
        let distance = self.to_player().norm();
        if distance < MEETING_RANGE {
            self.creature.has_met_player = true;
        }
        if distance < EARSHOT && self.happens_every(MEAN_SECONDS_BETWEEN_CALLS) {
            self.creature.call(Call::Idle, self.context.sounds);
        }
        if self.creature.species.is_hostile() && self.should_despawn() {
            self.creature.start_for(Activity::Despawn, VANISH_SECONDS);
            return;
        }
        self.react();
        self.continue_activity();
    }

    /// Starts a new activity if something calls for one. The trigger of each behaviour goes here.
    ///
    /// Fleeing and dying are the exceptions, because they start at the moment of a hit.
    fn react(&mut self) {
        if self.creature.species.is_hostile() {
            self.look_for_prey();
        }
    }

    /// Carries on with the current activity, or ends it.
    fn continue_activity(&mut self) {
        match self.creature.activity {
            Activity::Rest { .. } | Activity::Graze => {
                if self.creature.locomotion.is_floating {
                    self.start_wandering(SWIM_ASHORE);
                } else if self.creature.activity_seconds_left <= 0.0 {
                    self.choose_idle_activity();
                }
            }
            Activity::Wander => {
                if !self.creature.has_route() {
                    self.end_activity();
                }
            }
            Activity::Flee => {
                if self.creature.activity_seconds_left <= 0.0 {
                    self.end_activity();
                } else if !self.creature.has_route() {
                    self.route_away_from_player();
                }
            }
            Activity::Hunt => {
                self.creature.wind_up_if_in_reach(self.world, &self.context.player_body());
                // The creature is still hunting unless it has just started to wind up an attack.
                if self.creature.activity == Activity::Hunt {
                    self.route_to_player();
                }
            }
            // These activities need no thought. Each one ends when its time runs out.
            Activity::WindUp | Activity::Recover | Activity::Die | Activity::Despawn => {}
        }
    }

    /// Ends the current activity. The creature swims ashore if it is floating, and otherwise rests.
    fn end_activity(&mut self) {
        if self.creature.locomotion.is_floating {
            self.start_wandering(SWIM_ASHORE);
        } else {
            self.start_resting();
        }
    }

    /// Returns the vector from the creature's feet to the player's feet.
    fn to_player(&self) -> DVec3 {
        self.context.player_body().feet - self.creature.feet()
    }

    /// Returns true at random. If this is called in every thought, it returns true once in
    /// `mean_seconds`, on average.
    fn happens_every(&mut self, mean_seconds: f64) -> bool {
        self.context.random.f64() * mean_seconds < THINK_SECONDS
    }

    /// Returns whether this hostile creature should leave the world.
    fn should_despawn(&mut self) -> bool {
        let distance = self.to_player().norm();
        let is_lost =
            distance > EARSHOT && self.creature.seconds_since_noticing > LOST_DESPAWN_SECONDS;
        let is_sunlit = is_in_daylight(self.creature.light, self.context.time);
        self.context.difficulty == Difficulty::Peaceful
            || self.context.is_in_safe_zone(self.creature.feet())
            || distance > HOSTILE_DESPAWN_RANGE
            || is_lost
            || (is_sunlit && self.happens_every(MEAN_DAYLIGHT_DESPAWN_SECONDS))
    }

    /// Starts a hunt when the creature notices the player, and ends the hunt when the player is
    /// lost.
    fn look_for_prey(&mut self) {
        let can_hunt = self.context.can_hunt_player();
        let player = self.context.player_body();
        if can_hunt && notices_player(self.world, self.creature.body(), &player) {
            self.creature.seconds_since_noticing = 0.0;
            if self.creature.activity.is_idle() {
                self.creature.start(Activity::Hunt);
                self.creature.call(Call::Idle, self.context.sounds);
            }
        } else if self.creature.activity == Activity::Hunt {
            let has_lost_player = self.creature.seconds_since_noticing > HUNT_MEMORY_SECONDS;
            if !can_hunt || has_lost_player {
                self.start_resting();
            }
        }
    }

    /// Chooses at random between grazing, resting and wandering. Hostile creatures never graze.
    fn choose_idle_activity(&mut self) {
        let can_graze = !self.creature.species.is_hostile();
        // Out of ten choices, three are grazing, three are resting, and the others are wandering.
        match self.context.random.u8(..10) {
            0..3 if can_graze => {
                let seconds = 2.5 + 3.0 * self.context.random.f64();
                self.creature.start_for(Activity::Graze, seconds);
            }
            3..6 => self.start_resting(),
            _ => self.start_wandering(STROLL),
        }
    }

    /// Starts a rest of one to three seconds, with the head turned to a random side.
    fn start_resting(&mut self) {
        let head_turn = 2.0 * self.context.random.f32() - 1.0;
        let seconds = 1.0 + 2.0 * self.context.random.f64();
        self.creature.start_for(Activity::Rest { head_turn }, seconds);
    }

    /// Sets off in a random direction. The activity stays as it is if no search is possible now.
    fn start_wandering(&mut self, trip: Trip) {
        let mut direction = random_heading(self.context.random);
        // Hostile creatures drift towards the player, or else the player would meet few of them.
        if self.creature.species.is_hostile() && self.context.can_hunt_player() {
            direction += direction_or_zero(self.to_player()) * DRIFT_WEIGHT;
        }
        if self.route_along(direction, trip) {
            // The activity is set directly, because `Creature::start` would clear the new route.
            self.creature.activity = Activity::Wander;
        }
    }

    fn route_away_from_player(&mut self) {
        let away = -direction_or_zero(self.to_player());
        let swerve = random_heading(self.context.random) * SWERVE_WEIGHT;
        self.route_along(away + swerve, ESCAPE);
    }

    /// Keeps the creature's route leading to the player. This may be called in every thought,
    /// because it limits how often it searches.
    fn route_to_player(&mut self) {
        if self.creature.seconds_until_search > 0.0 {
            return;
        }
        // The route to a jumping player leads to the place where they will land.
        let player = self.context.player_body();
        let player_cell = standing_cell(player.feet);
        let navigator = Navigator::new(self.world, player.height);
        let landing = navigator.standing_room_below(player_cell, MAX_LANDING_DEPTH);
        if self.route_to(landing.unwrap_or(player_cell), CHASE_SEARCH_LIMIT) {
            self.creature.seconds_until_search = if self.creature.has_route() {
                SEARCH_DELAY_PER_BLOCK * self.to_player().norm()
            } else {
                BLOCKED_SEARCH_DELAY
            };
        }
    }

    /// Gives the creature a route that leads roughly along `direction`. Returns false in the same
    /// cases as [`Self::route_to`].
    fn route_along(&mut self, direction: DVec3, trip: Trip) -> bool {
        let direction = horizontal(direction).try_normalize(1e-6).unwrap_or(DVec3::x());
        let distance = trip.max_distance * (0.5 + 0.5 * self.context.random.f64());
        let level_goal = BlockPos::containing(self.creature.feet() + direction * distance);
        let highest_goal = level_goal.offset([0, MAX_TRIP_RISE, 0]);
        let navigator = Navigator::new(self.world, self.creature.body().height);
        let ground = navigator.standing_room_below(highest_goal, 2 * MAX_TRIP_RISE);
        self.route_to(ground.unwrap_or(level_goal), trip.search_limit)
    }

    /// Gives the creature a route to `goal`, or to the nearest cell that the search reaches.
    ///
    /// Returns false if the creature must try again later, because it is in the air or this tick's
    /// budget for searches is spent.
    fn route_to(&mut self, goal: BlockPos, search_limit: usize) -> bool {
        let navigator = Navigator::new(self.world, self.creature.body().height);
        let locomotion = &mut self.creature.locomotion;
        let Some(start) = locomotion.current_node(navigator) else { return false };
        let Some(route) = self.pathfinder.find(navigator, start, goal, search_limit) else {
            return false;
        };
        locomotion.route = route;
        true
    }
}
