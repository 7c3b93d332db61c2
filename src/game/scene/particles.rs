//! The look of particles, which tumble and then shrink away.

use nalgebra_glm::{self as glm, DVec3, Mat4};

use crate::game::rules::{Game, Particle, TICK_SECONDS, light_at};
use crate::game::world::World;
use crate::renderer::scene::ModelInstance;

/// A particle's scale is this factor times its remaining seconds, up to 1. It therefore shrinks
/// during its last 0.2 seconds.
const SHRINK_RATE: f32 = 5.0;
/// A particle's angle is this factor times the square of its remaining seconds, so its spin slows
/// to a stop.
const SPIN_FACTOR: f32 = 12.0;

pub(super) fn add_particles(game: &Game, world: &World, instances: &mut Vec<ModelInstance>) {
    let blend = game.clock().blend();
    instances.extend(game.particles().iter().map(|particle| instance_of(particle, world, blend)));
}

fn instance_of(particle: &Particle, world: &World, blend: f64) -> ModelInstance {
    // The frame is shown a little before the latest tick, so a little more time is left.
    let seconds_left = (particle.seconds_left + (1.0 - blend) * TICK_SECONDS) as f32;
    let size = particle.body.width as f32 * (seconds_left * SHRINK_RATE).min(1.0);
    let angle = seconds_left * seconds_left * SPIN_FACTOR;
    ModelInstance {
        appearance: particle.appearance,
        position: particle.body.feet_at(blend) + DVec3::y() * f64::from(size) / 2.0,
        transform: glm::rotation(angle, &particle.spin_axis) * Mat4::new_scaling(size),
        light: light_at(world, particle.body.centre()),
    }
}
