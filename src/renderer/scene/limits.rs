//! Checks that each number that a picture depends on is within its range.

use anyhow::{Result, ensure};
use nalgebra_glm::DVec3;

use crate::voxels::far::MAX_FAR_DISTANCE;
use crate::voxels::math::{Camera, MAX_COORDINATE};
use crate::voxels::stream::MAX_RENDER_DISTANCE;

/// The shortest render distance, in chunks.
pub const MIN_RENDER_DISTANCE: u32 = 1;
const MAX_SIDE: u32 = 16_384;
/// This limit is a little above 16K by 9K.
const MAX_PIXELS: u64 = 150_000_000;
/// This limit is in seconds, and comes to about 30,000 years.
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
        (MIN_RENDER_DISTANCE..=MAX_RENDER_DISTANCE).contains(&chunks),
        "the render distance must be from {MIN_RENDER_DISTANCE} to {MAX_RENDER_DISTANCE} chunks"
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

pub fn checked_camera(eye: DVec3, yaw_degrees: f64, pitch_degrees: f64) -> Result<Camera> {
    for &coordinate in &eye {
        checked_coordinate(coordinate)?;
    }
    // A yaw may be any number of whole turns, so it has only the loose limit of a coordinate.
    let yaw = checked_coordinate(yaw_degrees)? % 360.0;
    let pitch = within(pitch_degrees, -90.0, 90.0)?;
    Ok(Camera::from_degrees(eye, yaw as f32, pitch as f32))
}
