//! Positions, faces, boxes and the camera.

mod aabb;
mod bits;
mod block_box;
mod camera;
mod dimensions;
mod face;
mod frustum;
mod position;
mod prism;
mod raycast;
mod sphere;
mod viewpoint;

pub use aabb::Aabb;
pub use bits::{set_bits, transpose};
pub use block_box::BlockBox;
pub use camera::{Camera, FAR_PLANE, NEAR_PLANE};
pub use dimensions::{CHUNK_SIZE, CHUNK_VOLUME, COLUMN_CHUNKS, MAX_COORDINATE, WORLD_HEIGHT};
pub use face::Face;
pub use frustum::{Containment, Frustum};
pub use position::{BlockPos, ChunkPos, ColumnPos, LocalPos};
pub use prism::Prism;
pub use raycast::{RaycastCell, raycast};
pub use sphere::golden_spiral;
pub use viewpoint::Viewpoint;
