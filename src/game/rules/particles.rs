//! The fragments that fly off a block as it breaks.

use fastrand::Rng;
use nalgebra_glm::{DVec3, Vec3};

use super::body::Body;
use super::clock::TICK_SECONDS;
use super::random::random_offset;
use crate::game::world::World;
use crate::voxels::block::AppearanceId;

/// The number of particles is limited because each one costs a draw call.
const MAX_PARTICLES: usize = 96;
/// The ease rate at which a particle loses its horizontal speed.
const DRAG: f64 = 2.5;
/// The fraction of its speed with which a particle bounces back from a collision.
const BOUNCINESS: f64 = 0.3;

/// A small, tumbling copy of a block.
#[derive(Clone, Debug)]
pub struct Particle {
    pub appearance: AppearanceId,
    pub body: Body,
    pub seconds_left: f64,
    pub spin_axis: Vec3,
}

/// All particles, oldest first.
#[derive(Clone, Debug, Default)]
pub struct Particles(Vec<Particle>);

impl Particles {
    /// Adds a particle with a random size, spin and lifetime. At the limit, the oldest is removed.
    pub fn add(
        &mut self,
        appearance: AppearanceId,
        position: DVec3,
        velocity: DVec3,
        random: &mut Rng,
    ) {
        if self.0.len() == MAX_PARTICLES {
            self.0.remove(0);
        }
        let size = 0.06 + 0.08 * random.f64();
        let body = Body { velocity, ..Body::new(position, size, size) };
        // The shift along x keeps the axis from being the zero vector.
        let spin_axis = (random_offset(random) + DVec3::x() * 1.1).cast();
        let seconds_left = 0.4 + 0.4 * random.f64();
        self.0.push(Particle { appearance, body, seconds_left, spin_axis });
    }

    pub fn tick(&mut self, world: &World) {
        for particle in &mut self.0 {
            let body = &mut particle.body;
            body.last_feet = body.feet;
            body.steer(DVec3::zeros(), DRAG);
            body.apply_gravity();
            let lost_velocity = body.move_and_collide(world);
            // The collision has stopped the particle, which now rebounds the opposite way.
            body.velocity -= lost_velocity * BOUNCINESS;
            particle.seconds_left -= TICK_SECONDS;
        }
        self.0.retain(|particle| particle.seconds_left > 0.0);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Particle> {
        self.0.iter()
    }
}
