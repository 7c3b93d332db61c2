//! The bits that fly off a block as it breaks.

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3};

use super::body::Body;
use super::cells::light_at;
use super::clock::TICK;
use crate::game::world::World;
use crate::renderer::scene::ModelInstance;
use crate::voxels::block::AppearanceId;

/// Each is a draw call.
const MAX_PARTICLES: usize = 96;

#[derive(Clone, Debug)]
struct Particle {
    appearance: AppearanceId,
    body: Body,
    /// Seconds left.
    life: f64,
    axis: Vec3,
}

#[derive(Clone, Debug, Default)]
pub struct Particles(Vec<Particle>);

/// A point in the cube from −1 to 1.
pub fn scatter(random: &mut fastrand::Rng) -> DVec3 {
    DVec3::from_fn(|_, _| random.f64() * 2.0 - 1.0)
}

impl Particles {
    pub fn add(
        &mut self,
        appearance: AppearanceId,
        at: DVec3,
        velocity: DVec3,
        random: &mut fastrand::Rng,
    ) {
        if self.0.len() == MAX_PARTICLES {
            self.0.remove(0);
        }
        let size = 0.06 + 0.08 * random.f64();
        let body = Body { velocity, ..Body::new(at, size, size) };
        let axis = (scatter(random) + DVec3::x() * 1.1).cast();
        self.0.push(Particle { appearance, body, life: 0.4 + 0.4 * random.f64(), axis });
    }

    pub fn tick(&mut self, world: &World) {
        self.0.retain_mut(|Particle { body, life, .. }| {
            body.last_feet = body.feet;
            body.steer(DVec3::zeros(), 2.5);
            body.fall();
            let bounce = body.travel(world) * 0.3;
            body.velocity -= bounce;
            *life -= TICK;
            *life > 0.0
        });
    }

    pub fn draw(&self, world: &World, blend: f64, instances: &mut Vec<ModelInstance>) {
        instances.extend(self.0.iter().map(|particle| {
            let life = (particle.life + (1.0 - blend) * TICK) as f32;
            let size = particle.body.width as f32 * (life * 5.0).min(1.0);
            ModelInstance {
                appearance: particle.appearance,
                position: particle.body.feet_at(blend) + DVec3::y() * f64::from(size) / 2.0,
                transform: glm::rotation(life * life * 12.0, &particle.axis)
                    * Mat4::new_scaling(size),
                light: light_at(world, particle.body.centre()),
            }
        }));
    }
}
