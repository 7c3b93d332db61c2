//! One step of a creature, in which its attack advances, its body moves and its animation follows.

use nalgebra_glm::{DVec2, DVec3};

use super::activity::{Activity, RECOVERY_SECONDS};
use super::animation::AnimationInput;
use super::senses::can_reach;
use super::state::Creature;
use crate::game::record::Difficulty;
use crate::game::rules::body::Body;
use crate::game::rules::cells::light_at;
use crate::game::rules::entity::tick_context::TickContext;
use crate::game::rules::physics::{direction_or_zero, horizontal};
use crate::game::rules::sound_event::{Sound, SoundEvents};
use crate::game::world::World;

/// An attack carries this much farther than the distance at which a creature starts one.
const FOLLOW_THROUGH: f64 = 0.5;
/// The factor on a creature's damage at the hard difficulty.
const HARD_DAMAGE_FACTOR: f32 = 1.5;
/// The upward speed of anything that an attack knocks back.
const KNOCKBACK_LIFT: f64 = 4.5;

/// Returns the velocity of something that is hit along `direction`.
pub fn knockback_velocity(direction: DVec3, horizontal_speed: f64) -> DVec3 {
    direction_or_zero(horizontal(direction)) * horizontal_speed + DVec3::y() * KNOCKBACK_LIFT
}

impl Creature {
    /// Runs one step that lasts for `seconds`.
    ///
    /// A creature at rest skips its physics, unless `must_check_ground` is set. Setting it now and
    /// then makes the creature notice when the ground is dug away.
    pub fn step(
        &mut self,
        world: &World,
        context: &mut TickContext,
        seconds: f64,
        must_check_ground: bool,
    ) {
        self.activity_seconds_left -= seconds;
        self.seconds_until_search -= seconds;
        self.seconds_since_hurt += seconds;
        self.seconds_since_noticing += seconds;
        self.advance_attack(world, context);

        self.locomotion.body.last_feet = self.feet();
        if must_check_ground || !self.locomotion.is_at_rest() {
            self.move_body(world, seconds, context.sounds);
        }
        self.animate(seconds, &context.player_body());
    }

    /// Moves a hunter through its cycle of hunting, winding up and recovering. This happens in
    /// steps because thoughts are too far apart. A fast hunter would be at the player's feet before
    /// its next thought.
    fn advance_attack(&mut self, world: &World, context: &mut TickContext) {
        let is_time_up = self.activity_seconds_left <= 0.0;
        if self.activity == Activity::Hunt && self.has_route() {
            self.wind_up_if_in_reach(world, &context.player_body());
        } else if self.activity == Activity::WindUp && is_time_up {
            self.start_for(Activity::Recover, RECOVERY_SECONDS);
            self.attack_player(world, context);
        } else if self.activity == Activity::Recover && is_time_up {
            self.start(Activity::Hunt);
        }
    }

    pub fn wind_up_if_in_reach(&mut self, world: &World, player: &Body) {
        let extra_reach = 0.0;
        if !self.is_staggered() && can_reach(world, self.body(), player, extra_reach) {
            self.start_for(Activity::WindUp, self.species.wind_up.into());
        }
    }

    /// Hits the player, unless they have got away or cannot be hurt at the moment.
    fn attack_player(&self, world: &World, context: &mut TickContext) {
        // A player who has just been hurt is briefly immune, so that a crowd cannot kill at once.
        let is_vulnerable = context.can_hunt_player() && !context.player.vitals.was_hurt_recently();
        let body = self.body();
        let player_body = context.player_body();
        if !is_vulnerable || !can_reach(world, body, &player_body, FOLLOW_THROUGH) {
            return;
        }
        let factor = if context.difficulty == Difficulty::Hard { HARD_DAMAGE_FACTOR } else { 1.0 };
        let damage = f32::from(self.species.damage) * factor;
        // A tall creature throws the player farther.
        let knockback_speed = 5.0 + 2.0 * body.height;
        let knockback = knockback_velocity(player_body.feet - body.feet, knockback_speed);
        context.player.take_hit(damage, body.feet, knockback);
        context.sounds.play_at(body.centre(), Sound::Strike);
    }

    fn move_body(&mut self, world: &World, seconds: f64, sounds: &mut SoundEvents) {
        let excess_fall = if self.is_staggered() {
            self.locomotion.stagger(world, seconds)
        } else {
            let speed = self.activity.speed_factor() * f64::from(self.species.speed);
            self.locomotion.walk(world, speed, seconds)
        };
        // Each block of the fall beyond the safe height costs one point of health. Adding 0.4
        // rounds half a block down, because a safe drop may end on a slab, half a block lower.
        let fall_damage = (excess_fall + 0.4) as u8;
        if fall_damage > 0 && self.is_alive() {
            self.hurt(fall_damage, sounds);
        }
        // The lower limit keeps the sample above a slab that a small creature stands on.
        let head_height = (0.9 * self.body().height).max(0.55);
        self.light = light_at(world, self.feet() + DVec3::y() * head_height);
    }

    fn animate(&mut self, seconds: f64, player: &Body) {
        let input = AnimationInput {
            seconds,
            activity: self.activity,
            activity_seconds_left: self.activity_seconds_left,
            seconds_since_hurt: self.seconds_since_hurt,
            distance_moved: self.body().horizontal_distance_moved(),
            facing: self.direction_to_face(player),
        };
        self.previous_animation = self.animation;
        self.animation = self.animation.after_step(&self.species, &input);
    }

    /// Returns the x and z of the direction that the creature should turn to, if it should turn.
    fn direction_to_face(&self, player: &Body) -> Option<DVec2> {
        if self.is_staggered() {
            return None;
        }
        let target = match self.locomotion.route.next_cell() {
            Some(cell) => cell.centre(),
            None if self.activity.faces_player() => player.feet,
            None => return None,
        };
        Some((target - self.body().last_feet).xz())
    }
}
