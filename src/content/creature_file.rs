//! The format of the entries under `creatures` in a blocks file.
//!
//! The names and the order of the structs' fields appear in error messages.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use nalgebra_glm::Vec3;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::creature::{ItemDrop, Joint, Limb, Solid, SolidShape, Species, Temper};
use super::file_values::{Name, Number, Whole, read_number, set_if_given};

/// The changes that a file makes to one species. A key that is absent changes nothing.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CreatureEntry {
    pub like: Option<Name>,
    temper: Option<Temper>,
    health: Option<Whole<1, 200>>,
    speed: Option<Tenths<1, 120>>,
    damage: Option<Whole<0, 20>>,
    wind_up: Option<Tenths<1, 50>>,
    /// A creature must be narrower than a block, because paths are one cell wide.
    width: Option<Tenths<2, 9>>,
    height: Option<Tenths<2, 40>>,
    drops: Option<Vec<DropEntry>>,
    voice: Option<String>,
    ground: Option<Vec<Name>>,
    group: Option<CountRange<8>>,
    stride: Option<Tenths<1, 80>>,
    #[serde(default)]
    limbs: BTreeMap<String, LimbEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DropEntry {
    item: Name,
    count: Option<CountRange<64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LimbEntry {
    joint: Option<Joint>,
    pivot: Option<Position>,
    swing: Option<Angle>,
    phase: Option<Number<1>>,
    pair: Option<bool>,
    boxes: Option<Vec<BoxEntry>>,
    rods: Option<Vec<RodEntry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoxEntry {
    at: Position,
    size: [Number<4>; 3],
    round: Option<Number<1>>,
    tilt: Option<Angle>,
    color: HexColor,
    #[serde(default)]
    glow: bool,
    #[serde(default)]
    pair: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RodEntry {
    from: Position,
    to: Position,
    width: [Number<4>; 2],
    color: HexColor,
    #[serde(default)]
    glow: bool,
    #[serde(default)]
    pair: bool,
}

impl CreatureEntry {
    pub fn dropped_items(&self) -> impl Iterator<Item = &Name> {
        self.drops.iter().flatten().map(|drop| &drop.item)
    }

    pub fn ground(&self) -> impl Iterator<Item = &Name> {
        self.ground.iter().flatten()
    }

    /// Applies every key but `like`.
    pub fn apply(&self, species: &mut Species) {
        set_if_given(&mut species.temper, self.temper);
        set_if_given(&mut species.health, self.health.map(|health| health.0));
        set_if_given(&mut species.speed, self.speed.map(|speed| speed.0));
        set_if_given(&mut species.damage, self.damage.map(|damage| damage.0));
        set_if_given(&mut species.wind_up, self.wind_up.map(|seconds| seconds.0));
        set_if_given(&mut species.width, self.width.map(|width| width.0));
        set_if_given(&mut species.height, self.height.map(|height| height.0));
        set_if_given(&mut species.voice, self.voice.as_deref().map(Into::into));
        set_if_given(&mut species.group, self.group.map(CountRange::range));
        set_if_given(&mut species.stride, self.stride.map(|stride| stride.0));
        if let Some(drops) = &self.drops {
            species.drops = drops.iter().map(DropEntry::item_drop).collect();
        }
        if let Some(ground) = &self.ground {
            species.ground = ground.iter().map(|name| name.get_ref().clone()).collect();
        }
        for (name, entry) in &self.limbs {
            let mut limb = match species.limbs.iter().position(|limb| limb.name == *name) {
                Some(index) => species.limbs.remove(index),
                None => Limb::with_defaults(name),
            };
            entry.apply(&mut limb);
            species.limbs.push(limb);
        }
    }
}

impl DropEntry {
    fn item_drop(&self) -> ItemDrop {
        let count = self.count.map_or(1..=1, CountRange::range);
        ItemDrop { item: self.item.get_ref().clone(), count }
    }
}

impl LimbEntry {
    fn apply(&self, limb: &mut Limb) {
        set_if_given(&mut limb.joint, self.joint);
        set_if_given(&mut limb.pivot, self.pivot.map(point));
        set_if_given(&mut limb.swing, self.swing.map(|angle| angle.0));
        set_if_given(&mut limb.phase, self.phase.map(|phase| phase.0));
        set_if_given(&mut limb.is_pair, self.pair);
        if self.boxes.is_some() || self.rods.is_some() {
            let boxes = self.boxes.iter().flatten().map(BoxEntry::solid);
            let rods = self.rods.iter().flatten().map(RodEntry::solid);
            limb.solids = boxes.chain(rods).collect();
        }
    }
}

impl BoxEntry {
    fn solid(&self) -> Solid {
        let shape = SolidShape::Box {
            centre: point(self.at),
            size: self.size.map(|side| side.0).into(),
            round: self.round.map_or(0.0, |round| round.0),
            tilt: self.tilt.map_or(0.0, |angle| angle.0),
        };
        Solid { shape, color: self.color.0, glows: self.glow, is_pair: self.pair }
    }
}

impl RodEntry {
    fn solid(&self) -> Solid {
        let ends = [point(self.from), point(self.to)];
        let widths = self.width.map(|width| width.0);
        let shape = SolidShape::Rod { ends, widths };
        Solid { shape, color: self.color.0, glows: self.glow, is_pair: self.pair }
    }
}

/// The x, y and z of a point, each from -5 to 5 blocks.
type Position = [Tenths<-50, 50>; 3];

fn point(position: Position) -> Vec3 {
    position.map(|coordinate| coordinate.0).into()
}

/// A number from `MIN / 10` to `MAX / 10`. The limits are in tenths because a const parameter
/// cannot be a float.
#[derive(Clone, Copy)]
struct Tenths<const MIN: i8, const MAX: i8>(f32);

/// An angle in radians, which the file gives in degrees.
#[derive(Clone, Copy)]
struct Angle(f32);

/// An inclusive range of counts up to `MAX`, which the file gives as one number or as two.
#[derive(Clone, Copy)]
struct CountRange<const MAX: u8> {
    min: u8,
    max: u8,
}

impl<const MAX: u8> CountRange<MAX> {
    fn parse(given: &toml::Value) -> Option<Self> {
        let count = |value: &toml::Value| Whole::<0, MAX>::deserialize(value.clone()).ok();
        let range = match given.as_array().map(Vec::as_slice) {
            Some([min, max]) => Self { min: count(min)?.0, max: count(max)?.0 },
            _ => {
                let only = count(given)?.0;
                Self { min: only, max: only }
            }
        };
        (range.min <= range.max).then_some(range)
    }

    fn range(self) -> RangeInclusive<u8> {
        self.min..=self.max
    }
}

/// An sRGB colour, which the file gives in the form `#e8a040`.
struct HexColor([f32; 3]);

impl HexColor {
    fn parse(given: &toml::Value) -> Option<Self> {
        let digits = given.as_str()?.strip_prefix('#')?;
        // `from_str_radix` would accept a leading plus sign.
        if digits.len() != 6 || digits.starts_with('+') {
            return None;
        }
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some(Self([red, green, blue].map(|channel| f32::from(channel) / 255.0)))
    }
}

impl<'de, const MIN: i8, const MAX: i8> Deserialize<'de> for Tenths<MIN, MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let min = f32::from(MIN) / 10.0;
        let max = f32::from(MAX) / 10.0;
        let fits = |number: f32| (min..=max).contains(&number);
        read_number(deserializer, &format!("a number from {min} to {max}"), fits).map(Self)
    }
}

impl<'de> Deserialize<'de> for Angle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let degrees =
            read_number(deserializer, "degrees from -180 to 180", |number| number.abs() <= 180.0)?;
        Ok(Self(degrees.to_radians()))
    }
}

impl<'de, const MAX: u8> Deserialize<'de> for CountRange<MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let given = toml::Value::deserialize(deserializer)?;
        Self::parse(&given).ok_or_else(|| {
            let wanted = format!("a whole number from 0 to {MAX}, or a range such as [1, 3]");
            Error::custom(format!("must be {wanted}, not {given}"))
        })
    }
}

impl<'de> Deserialize<'de> for HexColor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let given = toml::Value::deserialize(deserializer)?;
        Self::parse(&given).ok_or_else(|| {
            Error::custom(format!("must be a colour such as \"#e8a040\", not {given}"))
        })
    }
}
