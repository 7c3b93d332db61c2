//! The player's blows.

use nalgebra_glm::DVec3;

use super::activity::Activity;
use super::mobs::Mobs;
use super::step::recoil;
use crate::content::Blocks;
use crate::game::rules::large_models::ray_entry;
use crate::game::rules::sound_event::{Sound, SoundEvents};

/// Blocks by which a blow may miss a creature's box, since heads and legs stick out of it.
const LEEWAY: f64 = 0.18;
/// Peaceful creatures within this many blocks of one that is struck flee too.
const ALARM_RANGE: f64 = 8.0;
const FLEEING_SECONDS: f64 = 4.0;

impl Mobs {
    /// The place among the awake of the nearest living one that a gaze meets within `reach`.
    pub fn aimed_at(&self, eye: DVec3, gaze: DVec3, reach: f64) -> Option<usize> {
        let living = self.awake.iter().enumerate().filter(|(_, creature)| creature.is_alive());
        let hits = living.filter_map(|(index, creature)| {
            let body = &creature.gait.body;
            let half = DVec3::new(body.width, body.height, body.width) / 2.0;
            let entry =
                |half| Some(ray_entry(eye, gaze, [body.centre() - half, body.centre() + half])?.0);
            // A near miss counts as farther off, or it would reach through a thin door.
            let near_miss = || Some(entry(half.add_scalar(LEEWAY))? + 2.0 * LEEWAY);
            let distance = entry(half).or_else(near_miss)?;
            (distance <= reach).then_some((distance, index))
        });
        hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index)
    }

    /// `index` is from [`Self::aimed_at`].
    pub fn strike(
        &mut self,
        index: usize,
        gaze: DVec3,
        damage: f32,
        blocks: &Blocks,
        sounds: &mut SoundEvents,
    ) {
        let place = self.awake[index].feet();
        for other in &mut self.awake {
            let is_timid = other.is_alive() && !other.species.is_hostile();
            if is_timid && (other.feet() - place).norm() < ALARM_RANGE {
                other.begin(Activity::Flee, FLEEING_SECONDS);
            }
        }
        let creature = &mut self.awake[index];
        creature.is_met = true;
        sounds.at(creature.gait.body.centre(), Sound::Strike);
        creature.hurt(damage.round() as u8, sounds);
        // A tall one is heavy.
        creature.gait.knock_back(recoil(gaze, 6.5 / creature.gait.body.height.max(1.0).sqrt()));
        self.unsaved.insert(creature.column);
        if creature.health == 0 {
            creature.leave_spoils(
                blocks,
                &mut self.spoils,
                &mut fastrand::Rng::with_seed(self.luck),
            );
        }
    }

    pub fn has_hostile_near(&self, point: DVec3, radius: f64) -> bool {
        let mut hostile = self.awake.iter().filter(|it| it.is_alive() && it.species.is_hostile());
        hostile.any(|creature| (creature.feet() - point).norm() < radius)
    }
}
