//! The player's attacks on creatures.

use fastrand::Rng;
use nalgebra_glm::DVec3;

use super::activity::Activity;
use super::mobs::Mobs;
use super::step::knockback_velocity;
use crate::content::Blocks;
use crate::game::rules::body::Body;
use crate::game::rules::ray::Ray;
use crate::game::rules::sound_event::{Sound, SoundEvents};
use crate::voxels::math::Aabb;

/// An attack may miss a creature's box by this distance, because heads and legs stick out of it.
const AIM_TOLERANCE: f64 = 0.18;
/// When a creature is hit, every peaceful creature within this distance of it flees.
const ALARM_RANGE: f64 = 8.0;
const FLEE_SECONDS: f64 = 4.0;
/// The horizontal speed at which a hit throws back a creature that is at most one block tall.
const KNOCKBACK_SPEED: f64 = 6.5;

impl Mobs {
    /// Returns the index of the nearest living creature that `ray` hits within `reach`.
    pub fn aimed_creature(&self, ray: Ray, reach: f64) -> Option<usize> {
        let mut nearest = None;
        let mut nearest_distance = f64::INFINITY;
        for (index, creature) in self.awake.iter().enumerate() {
            if creature.is_alive()
                && let Some(distance) = distance_to_hit(ray, creature.body())
                && distance <= reach
                && distance < nearest_distance
            {
                nearest = Some(index);
                nearest_distance = distance;
            }
        }
        nearest
    }

    /// Hits a creature along `direction`. `index` comes from [`Self::aimed_creature`].
    pub fn hit(
        &mut self,
        index: usize,
        direction: DVec3,
        damage: f32,
        blocks: &Blocks,
        sounds: &mut SoundEvents,
    ) {
        self.alarm_peaceful_creatures(self.awake[index].feet());

        let creature = &mut self.awake[index];
        creature.has_met_player = true;
        sounds.play_at(creature.body().centre(), Sound::Strike);
        creature.hurt(damage.round() as u8, sounds);
        // A tall creature is heavy, so it is not thrown as far.
        let speed = KNOCKBACK_SPEED / creature.body().height.max(1.0).sqrt();
        creature.locomotion.knock_back(knockback_velocity(direction, speed));
        self.unsaved.insert(creature.column);
        if creature.health == 0 {
            let mut random = Rng::with_seed(self.drop_seed);
            self.pending_drops.extend(creature.roll_drops(blocks, &mut random));
        }
    }

    fn alarm_peaceful_creatures(&mut self, centre: DVec3) {
        for creature in &mut self.awake {
            let is_near = (creature.feet() - centre).norm() < ALARM_RANGE;
            if is_near && creature.is_alive() && !creature.species.is_hostile() {
                creature.start_for(Activity::Flee, FLEE_SECONDS);
            }
        }
    }
}

/// Returns the distance along `ray` at which an attack hits `body` or nearly does.
fn distance_to_hit(ray: Ray, body: &Body) -> Option<f64> {
    let centre = body.centre();
    let hit_box_of = |half_size: DVec3| Aabb { min: centre - half_size, max: centre + half_size };
    let half_size = DVec3::new(body.width, body.height, body.width) / 2.0;
    if let Some(hit) = ray.hit(hit_box_of(half_size)) {
        return Some(hit.distance);
    }
    let near_miss = ray.hit(hit_box_of(half_size.add_scalar(AIM_TOLERANCE)))?;
    // A near miss counts as farther away, or else the larger box would reach through a thin door.
    Some(near_miss.distance + 2.0 * AIM_TOLERANCE)
}
