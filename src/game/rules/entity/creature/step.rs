//! One step of a creature's life: it moves, its blow lands, and its pose follows.

use nalgebra_glm::DVec3;

use super::activity::{Activity, RECOVERY_SECONDS};
use super::bearing::Conduct;
use super::senses::can_reach;
use super::state::Creature;
use crate::game::record::Difficulty;
use crate::game::rules::body::Body;
use crate::game::rules::cells::light_at;
use crate::game::rules::entity::encounter::TickContext;
use crate::game::rules::player::Harm;
use crate::game::rules::sound_event::Sound;
use crate::game::world::World;

/// The share of its top speed at which it wanders.
const AMBLE: f64 = 0.33;
/// How much farther a blow carries than the distance at which it is begun, in blocks.
const FOLLOW_THROUGH: f64 = 0.5;
const HARD_DAMAGE: f32 = 1.5;

/// The velocity of what is struck by a blow that goes `way`. `force` is in blocks a second.
pub fn recoil(way: DVec3, force: f64) -> DVec3 {
    let level = DVec3::new(way.x, 0.0, way.z).try_normalize(1e-6).unwrap_or_default();
    level * force + DVec3::y() * 4.5
}

impl Creature {
    /// One that is at rest does not look at the blocks around it, unless `is_wary`.
    pub fn step(
        &mut self,
        world: &World,
        encounter: &mut TickContext,
        seconds: f64,
        is_wary: bool,
    ) {
        (self.timer, self.until_search) = (self.timer - seconds, self.until_search - seconds);
        self.since_hurt += seconds;
        self.since_contact += seconds;
        match self.activity {
            Activity::WindUp if self.timer <= 0.0 => self.land_blow(world, encounter),
            Activity::Recover if self.timer <= 0.0 => self.begin(Activity::Hunt, 0.0),
            // A quick one would be at the player's feet by its next thought.
            Activity::Hunt if self.gait.route.next().is_some() => {
                self.wind_up_if_in_reach(world, &encounter.player.movement.body);
            }
            _ => {}
        }
        let start = self.feet();
        self.gait.body.last_feet = start;
        if is_wary || !self.gait.is_still() {
            let effort = if self.activity == Activity::Wander { AMBLE } else { 1.0 };
            let speed = (!self.is_reeling()).then_some(effort * f64::from(self.species.speed));
            // A safe drop may end on a slab, half a block lower.
            let damage = (self.gait.step(world, speed, seconds) + 0.4) as u8;
            if damage > 0 && self.is_alive() {
                self.hurt(damage, encounter.sounds);
            }
            let body = &self.gait.body;
            self.light = light_at(world, body.feet + DVec3::y() * (0.9 * body.height).max(0.55));
        }

        let moved = (self.feet() - start).xz();
        let facing = match (self.activity, self.gait.route.next()) {
            _ if self.is_reeling() => None,
            (_, Some(next)) => Some((next.centre() - start).xz()),
            (Activity::Hunt | Activity::WindUp, None) => {
                Some((encounter.player.movement.body.feet - start).xz())
            }
            _ => None,
        };
        let Self { activity, timer, since_hurt, .. } = *self;
        let conduct = Conduct { activity, timer, since_hurt, seconds, moved: moved.norm(), facing };
        self.bearings = [self.bearings[1], self.bearings[1].next(&self.species, &conduct)];
    }

    pub fn wind_up_if_in_reach(&mut self, world: &World, player: &Body) {
        if !self.is_reeling() && can_reach(world, &self.gait.body, player, 0.0) {
            self.begin(Activity::WindUp, self.species.wind_up.into());
        }
    }

    fn land_blow(&mut self, world: &World, encounter: &mut TickContext) {
        self.begin(Activity::Recover, RECOVERY_SECONDS);
        // A player who has just been hurt has a moment's grace, so a crowd cannot kill at a stroke.
        let is_open = encounter.has_prey() && encounter.player.vitals.flash == 0.0;
        let (own, player) = (&self.gait.body, &mut *encounter.player);
        if is_open && can_reach(world, own, &player.movement.body, FOLLOW_THROUGH) {
            let factor = if encounter.difficulty == Difficulty::Hard { HARD_DAMAGE } else { 1.0 };
            player.vitals.hurt(f32::from(self.species.damage) * factor, Harm::Creature);
            player.last_blow = Some((own.feet, 0.0));
            let way = player.movement.body.feet - own.feet;
            player.movement.body.velocity = recoil(way, 5.0 + 2.0 * own.height);
            player.movement.on_ground = false;
            encounter.sounds.at(own.centre(), Sound::Strike);
        }
    }
}
