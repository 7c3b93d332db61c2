//! The values of a blocks file. Numbers are checked as they are parsed, so errors keep their line.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use crate::voxels::block::KindId;
use crate::voxels::math::CHUNK_SIZE;

/// The name of a block or item, with where it was written.
pub(super) type Name = Spanned<String>;

/// Changes a field only if its key was given.
pub(super) fn set<T>(field: &mut T, given: Option<T>) {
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

/// Reads a number that `fits`, or says that it must be `wanted`.
pub(super) fn number<'de, D: Deserializer<'de>>(
    from: D,
    wanted: &str,
    fits: impl Fn(f32) -> bool,
) -> Result<f32, D::Error> {
    let given = toml::Value::deserialize(from)?;
    let number = given.as_float().or(given.as_integer().map(|whole| whole as f64));
    let number = number.map(|number| number as f32).filter(|&number| fits(number));
    number.ok_or_else(|| Error::custom(format!("must be {wanted}, not {given}")))
}

impl<'de, const MIN: u8, const MAX: u8> Deserialize<'de> for Whole<MIN, MAX> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let fits = |n: f32| n.fract() == 0.0 && (MIN.into()..=MAX.into()).contains(&n);
        number(from, &format!("a whole number from {MIN} to {MAX}"), fits).map(|n| Self(n as u8))
    }
}

impl<'de, const MAX: u8> Deserialize<'de> for Number<MAX> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let fits = |n: f32| (0.0..=MAX.into()).contains(&n);
        number(from, &format!("a number from 0 to {MAX}"), fits).map(Self)
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let highest = KindId::LIMIT - 1;
        let fits = |n: f32| n.fract() == 0.0 && (0.0..=highest as f32).contains(&n);
        number(from, &format!("a whole number from 0 to {highest}"), fits).map(|n| Self(n as u16))
    }
}

impl<'de> Deserialize<'de> for TileSpan {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        // Any other span would break the picture at chunk borders.
        let fits = |n: f32| n >= 1.0 && n.fract() == 0.0 && CHUNK_SIZE as f32 % n == 0.0;
        number(from, "1, 2, 3, 4, 6, 8, 12, 16, 24 or 48", fits).map(|n| Self(n as u8))
    }
}

impl<'de> Deserialize<'de> for Hardness {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let fits = |n: f32| (0.0..=3600.0).contains(&n) || n == f32::INFINITY;
        number(from, "a number from 0 to 3600, or inf", fits).map(Self)
    }
}

impl<'de> Deserialize<'de> for ToolSpeed {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        number(from, "a number from 1 to 100", |n| (1.0..=100.0).contains(&n)).map(Self)
    }
}

impl<'de> Deserialize<'de> for Durability {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let fits = |n: f32| n.fract() == 0.0 && (0.0..=u16::MAX.into()).contains(&n);
        number(from, "a whole number from 0 to 65535", fits).map(|n| Self(n as u16))
    }
}

impl<'de> Deserialize<'de> for Seconds {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        number(from, "a number from 0 to 3600", |n| (0.0..=3600.0).contains(&n)).map(Self)
    }
}
