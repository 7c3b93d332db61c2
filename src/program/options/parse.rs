//! The parsers for the values of flags.

use anyhow::{Context, Result};

use crate::renderer::scene::limits::{
    checked_camera, checked_far_distance, checked_render_distance, checked_size, checked_time,
};
use crate::voxels::math::Camera;

pub fn parse_number(text: &str) -> Result<f64> {
    text.trim().parse().with_context(|| format!("`{text}` is not a number"))
}

/// Parses a whole number. One that is too large becomes `u32::MAX`, so that the range check that
/// follows can tell the user what the limit is.
pub fn parse_count(text: &str) -> Result<u32> {
    let count: u64 =
        text.trim().parse().with_context(|| format!("`{text}` is not a whole number"))?;
    Ok(count.try_into().unwrap_or(u32::MAX))
}

/// Parses `N` numbers with commas between them. `advice` is the error for any other count.
pub fn parse_numbers<const N: usize>(text: &str, advice: &'static str) -> Result<[f64; N]> {
    let numbers: Vec<f64> = text.split(',').map(parse_number).collect::<Result<_>>()?;
    numbers.try_into().ok().context(advice)
}

pub fn parse_render_distance(text: &str) -> Result<u32> {
    checked_render_distance(parse_count(text)?)
}

pub fn parse_far_distance(text: &str) -> Result<u32> {
    checked_far_distance(parse_count(text)?)
}

pub fn parse_time(text: &str) -> Result<f64> {
    checked_time(parse_number(text)?)
}

pub fn parse_size(text: &str) -> Result<[u32; 2]> {
    let (width, height) =
        text.split_once(['x', 'X', '×']).context("write it as WIDTHxHEIGHT, such as 1280x720")?;
    checked_size([parse_count(width)?, parse_count(height)?])
}

pub fn parse_camera(text: &str) -> Result<Camera> {
    let [x, y, z, yaw, pitch] = parse_numbers(text, "give five numbers: X,Y,Z,YAW,PITCH")?;
    checked_camera([x, y, z].into(), yaw, pitch)
}

/// Parses the name and the value of a shader pack's option.
pub fn parse_pack_option(text: &str) -> Result<(String, f32)> {
    let (name, value) =
        text.split_once('=').context("write it as UNIFORM=VALUE, such as u_wind=0")?;
    let value = match value.trim() {
        "true" | "on" => 1.0,
        "false" | "off" => 0.0,
        number => parse_number(number)? as f32,
    };
    Ok((name.trim().to_owned(), value))
}
