//! The types of value in a blocks file. Each number is checked while it is parsed, so that the
//! error can name its line.

use std::ops::RangeInclusive;

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::source::Source;
use crate::voxels::block::KindId;
use crate::voxels::math::CHUNK_SIZE;

/// The name of a block, item or creature, with the place in the file where it was written.
pub(super) type Name = Spanned<String>;

pub(super) fn check_name_length(name: &Name, source: Source) -> anyhow::Result<()> {
    if !(1..=64).contains(&name.get_ref().chars().count()) {
        return Err(source.error(name, "a name has 1 to 64 letters"));
    }
    Ok(())
}

/// Changes `field` only if its key was given in the file.
pub(super) fn set_if_given<T>(field: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *field = value;
    }
}

/// A whole number from `MIN` to `MAX`.
#[derive(Clone, Copy)]
pub(super) struct Whole<const MIN: u8, const MAX: u8>(pub u8);

/// A number from 0 to `MAX`.
#[derive(Clone, Copy)]
pub(super) struct Number<const MAX: u8>(pub f32);

#[derive(Clone, Copy)]
pub(super) struct Id(pub u16);

/// The number of blocks that one tile stretches over.
#[derive(Clone, Copy)]
pub(super) struct TileSpan(pub u8);

#[derive(Clone, Copy)]
pub(super) struct Hardness(pub f32);

#[derive(Clone, Copy)]
pub(super) struct ToolSpeed(pub f32);

#[derive(Clone, Copy)]
pub(super) struct Durability(pub u16);

#[derive(Clone, Copy)]
pub(super) struct Seconds(pub f32);

/// Returns `given` if it is a number that `fits`. The error says that it must be `wanted`.
fn check_number(
    given: &toml::Value,
    wanted: &str,
    fits: impl Fn(f32) -> bool,
) -> Result<f32, String> {
    let number = given.as_float().or(given.as_integer().map(|integer| integer as f64));
    match number {
        Some(number) if fits(number as f32) => Ok(number as f32),
        _ => Err(format!("must be {wanted}, not {given}")),
    }
}

/// Returns `given` if it is a whole number in `range`.
pub(super) fn check_whole(given: &toml::Value, range: RangeInclusive<u16>) -> Result<u16, String> {
    let (min, max) = range.into_inner();
    let fits = |number: f32| number.fract() == 0.0 && (min.into()..=max.into()).contains(&number);
    let number = check_number(given, &format!("a whole number from {min} to {max}"), fits)?;
    Ok(number as u16)
}

/// Reads a number that `fits`. The error says that the value must be `wanted`.
pub(super) fn read_number<'de, D: Deserializer<'de>>(
    deserializer: D,
    wanted: &str,
    fits: impl Fn(f32) -> bool,
) -> Result<f32, D::Error> {
    let given = toml::Value::deserialize(deserializer)?;
    check_number(&given, wanted, fits).map_err(Error::custom)
}

fn read_whole<'de, D: Deserializer<'de>>(
    deserializer: D,
    range: RangeInclusive<u16>,
) -> Result<u16, D::Error> {
    let given = toml::Value::deserialize(deserializer)?;
    check_whole(&given, range).map_err(Error::custom)
}

impl<'de, const MIN: u8, const MAX: u8> Deserialize<'de> for Whole<MIN, MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = read_whole(deserializer, MIN.into()..=MAX.into())?;
        Ok(Self(number as u8))
    }
}

impl<'de, const MAX: u8> Deserialize<'de> for Number<MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fits = |number: f32| (0.0..=MAX.into()).contains(&number);
        read_number(deserializer, &format!("a number from 0 to {MAX}"), fits).map(Self)
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let highest = (KindId::LIMIT - 1) as u16;
        read_whole(deserializer, 0..=highest).map(Self)
    }
}

impl<'de> Deserialize<'de> for TileSpan {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A span that does not divide the chunk size would break the picture at chunk borders.
        let fits =
            |span: f32| span >= 1.0 && span.fract() == 0.0 && CHUNK_SIZE as f32 % span == 0.0;
        let span = read_number(deserializer, "1, 2, 3, 4, 6, 8, 12, 16, 24 or 48", fits)?;
        Ok(Self(span as u8))
    }
}

impl<'de> Deserialize<'de> for Hardness {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fits = |seconds: f32| (0.0..=3600.0).contains(&seconds) || seconds == f32::INFINITY;
        read_number(deserializer, "a number from 0 to 3600, or inf", fits).map(Self)
    }
}

impl<'de> Deserialize<'de> for ToolSpeed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fits = |speed: f32| (1.0..=100.0).contains(&speed);
        read_number(deserializer, "a number from 1 to 100", fits).map(Self)
    }
}

impl<'de> Deserialize<'de> for Durability {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_whole(deserializer, 0..=u16::MAX).map(Self)
    }
}

impl<'de> Deserialize<'de> for Seconds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fits = |seconds: f32| (0.0..=3600.0).contains(&seconds);
        read_number(deserializer, "a number from 0 to 3600", fits).map(Self)
    }
}
