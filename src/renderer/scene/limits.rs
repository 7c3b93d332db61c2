//! The range of each number that a picture depends on.

use anyhow::{Result, ensure};
use nalgebra_glm::DVec3;

use crate::voxels::far::MAX_FAR_DISTANCE;
use crate::voxels::math::{Camera, MAX_COORDINATE};
use crate::voxels::stream::MAX_RENDER_DISTANCE;

const MAX_SIDE: u32 = 16_384;
/// A little above 16K by 9K.
const MAX_PIXELS: u64 = 150_000_000;
/// Seconds; about 30,000 years.
const MAX_TIME: f64 = 1e12;

fn within(number: f64, min: f64, max: f64) -> Result<f64> {
    ensure!((min..=max).contains(&number), "{number} is not a number from {min} to {max}");
    Ok(number)
}

pub fn checked_coordinate(blocks: f64) -> Result<f64> {
    within(blocks, -MAX_COORDINATE, MAX_COORDINATE)
}

pub fn checked_fov(degrees: f64) -> Result<f64> {
    within(degrees, 1.0, 170.0)
}

pub fn checked_time(seconds: f64) -> Result<f64> {
    within(seconds, -MAX_TIME, MAX_TIME)
}

pub fn checked_size(size: [u32; 2]) -> Result<[u32; 2]> {
    ensure!(
        size.iter().all(|side| (1..=MAX_SIDE).contains(side)),
        "each side must be from 1 to {MAX_SIDE} pixels"
    );
    ensure!(
        u64::from(size[0]) * u64::from(size[1]) <= MAX_PIXELS,
        "the limit is {MAX_PIXELS} pixels in all"
    );
    Ok(size)
}

pub fn checked_render_distance(chunks: u32) -> Result<u32> {
    ensure!(
        (1..=MAX_RENDER_DISTANCE).contains(&chunks),
        "the render distance must be from 1 to {MAX_RENDER_DISTANCE} chunks"
    );
    Ok(chunks)
}

pub fn checked_far_distance(blocks: u32) -> Result<u32> {
    ensure!(
        blocks <= MAX_FAR_DISTANCE,
        "the far distance must be from 0 to {MAX_FAR_DISTANCE} blocks"
    );
    Ok(blocks)
}

/// Angles are in degrees.
pub fn checked_camera([x, y, z, yaw, pitch]: [f64; 5]) -> Result<Camera> {
    let eye = DVec3::new(checked_coordinate(x)?, checked_coordinate(y)?, checked_coordinate(z)?);
    Ok(Camera::from_degrees(
        eye,
        (checked_coordinate(yaw)? % 360.0) as f32,
        within(pitch, -90.0, 90.0)? as f32,
    ))
}
