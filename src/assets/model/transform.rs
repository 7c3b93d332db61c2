//! The placement of a block's model in its cell. Drawing and collision both follow it.

use std::f32::consts::TAU;

use nalgebra_glm::{self as glm, Mat3, Vec3, vec3};

use crate::voxels::block::{Appearance, BlockShape, BlockState};
use crate::voxels::math::{CHUNK_SIZE, Face, LocalPos};

/// The angle by which a torch leans out from a wall, in radians.
const WALL_LEAN: f32 = 0.42;
/// The distance from the middle of the cell towards the wall at which a leaning torch has its foot.
const WALL_OFFSET: f32 = 0.47;
/// The height above the floor at which a leaning torch has its foot.
const WALL_HEIGHT: f32 = 0.22;

/// A plant is scaled by a random factor between this minimum and the minimum plus the variation.
const PLANT_MIN_SCALE: f32 = 0.8;
const PLANT_SCALE_VARIATION: f32 = 0.25;
/// The side of the square within which a plant's foot is scattered, in blocks.
const PLANT_SCATTER: f32 = 0.3;

/// The transform from a model's coordinates to those of its chunk.
#[derive(Clone, Copy, Debug)]
pub struct ModelTransform {
    /// The position of the model's pivot in the chunk.
    pub origin: Vec3,
    pub rotation: Mat3,
    pub scale: f32,
}

/// The number of cells beyond its own that a model may reach into.
#[derive(Clone, Copy, Debug)]
pub struct Overhang {
    pub sideways: i32,
    pub upwards: i32,
}

impl ModelTransform {
    /// The point that a model is rotated and scaled about, which is the middle of its cell's floor.
    pub const PIVOT: Vec3 = Vec3::new(0.5, 0.0, 0.5);

    pub fn new(block: &Appearance, state: BlockState, pos: LocalPos) -> Self {
        let mut transform = Self {
            origin: vec3(pos.x, pos.y, pos.z).cast::<f32>() + Self::PIVOT,
            rotation: Mat3::identity(),
            scale: f32::from(block.size),
        };
        let is_plant = block.wind > 0.0;
        if is_plant {
            // Each plant gets its own rotation, size and spot, so that a meadow shows no grid.
            let cell_index = (pos.y * CHUNK_SIZE + pos.z) * CHUNK_SIZE + pos.x;
            let mut random = fastrand::Rng::with_seed(cell_index as u64);
            transform.rotation = rotation_about(&Vec3::y(), random.f32() * TAU);
            transform.scale *= PLANT_MIN_SCALE + PLANT_SCALE_VARIATION * random.f32();
            transform.origin += vec3(random.f32() - 0.5, 0.0, random.f32() - 0.5) * PLANT_SCATTER;
        }
        if let Some(to_wall) = BlockShape::new(block, state).attached_side().map(Face::normal) {
            transform.rotation = rotation_about(&to_wall.cross(&Vec3::y()), WALL_LEAN);
            transform.origin += to_wall * WALL_OFFSET + Vec3::y() * WALL_HEIGHT;
        }
        transform
    }

    /// Returns the position in the chunk of a point of the model.
    pub fn apply(&self, point: Vec3) -> Vec3 {
        self.origin + self.rotation * (point - Self::PIVOT) * self.scale
    }

    /// Returns the farthest that any model of this size can reach, however it is placed.
    pub fn max_overhang(size: u8) -> Overhang {
        // The largest plant is scaled by 1.05, so half its diagonal is under 0.75 of its size. Its
        // foot may be scattered to within 0.35 of the edge of its cell.
        let size = f32::from(size);
        Overhang {
            sideways: (0.75 * size - 0.35).ceil() as i32,
            upwards: (1.05 * size - 1.0).ceil() as i32,
        }
    }
}

fn rotation_about(axis: &Vec3, radians: f32) -> Mat3 {
    glm::mat4_to_mat3(&glm::rotation(radians, axis))
}
