//! How a block's model stands in its cell. Drawing and collision both follow this.

use nalgebra_glm::{self as glm, Mat3, Vec3, vec3};

use crate::voxels::block::{Appearance, BlockShape, BlockState};
use crate::voxels::math::{CHUNK_SIZE, Face, LocalPos};

/// Of a torch on a wall, in radians.
const LEAN: f32 = 0.42;

#[derive(Clone, Copy, Debug)]
pub struct Stance {
    /// Where the pivot is in the chunk.
    pub base: Vec3,
    pub turn: Mat3,
    pub scale: f32,
}

impl Stance {
    /// The point of a model that it turns and grows about.
    pub const PIVOT: Vec3 = Vec3::new(0.5, 0.0, 0.5);

    pub fn new(block: &Appearance, state: BlockState, pos: LocalPos) -> Self {
        let mut base = vec3(pos.x, pos.y, pos.z).cast::<f32>() + Self::PIVOT;
        let (mut turn, mut scale) = (Mat3::identity(), f32::from(block.size));
        if block.wind > 0.0 {
            // Each plant gets its own turn, size and spot, so that a meadow shows no grid.
            let mut random = fastrand::Rng::with_seed(
                ((pos.y * CHUNK_SIZE + pos.z) * CHUNK_SIZE + pos.x) as u64,
            );
            turn =
                glm::mat4_to_mat3(&glm::rotation(random.f32() * std::f32::consts::TAU, &Vec3::y()));
            scale *= 0.8 + 0.25 * random.f32();
            base += vec3(random.f32() - 0.5, 0.0, random.f32() - 0.5) * 0.3;
        }
        if let Some(wall) = BlockShape::new(block, state).wall().map(Face::normal) {
            turn = glm::mat4_to_mat3(&glm::rotation(LEAN, &wall.cross(&Vec3::y())));
            base += wall * 0.47 + Vec3::y() * 0.22;
        }
        Self { base, turn, scale }
    }

    /// Where a point of the model is in the chunk.
    pub fn place(&self, point: Vec3) -> Vec3 {
        self.base + self.turn * (point - Self::PIVOT) * self.scale
    }

    /// How many cells from its own a model of this size may reach: to each side, and up.
    pub fn reach(size: u8) -> [i32; 2] {
        // Half the diagonal of the largest, off centre.
        [0.75 * f32::from(size) - 0.35, 1.05 * f32::from(size) - 1.0].map(|it| it.ceil() as i32)
    }
}
