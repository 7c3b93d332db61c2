//! The entries under `creatures` in a blocks file.

use std::collections::BTreeMap;

use nalgebra_glm::Vec3;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::creature::{ItemDrop, Joint, Limb, Solid, SolidShape, Species, Temper};
use super::file_values::{Name, Number, Whole, number, set};

/// Changes to one species: a key that is absent changes nothing.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CreatureEntry {
    pub like: Option<Name>,
    temper: Option<Temper>,
    health: Option<Whole<1, 200>>,
    speed: Option<Tenths<1, 120>>,
    damage: Option<Whole<0, 20>>,
    wind_up: Option<Tenths<1, 50>>,
    /// Paths are one cell wide.
    width: Option<Tenths<2, 9>>,
    height: Option<Tenths<2, 40>>,
    drops: Option<Vec<DropEntry>>,
    voice: Option<String>,
    ground: Option<Vec<Name>>,
    group: Option<Between<8>>,
    stride: Option<Tenths<1, 80>>,
    #[serde(default)]
    limbs: BTreeMap<String, LimbEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DropEntry {
    item: Name,
    count: Option<Between<64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LimbEntry {
    joint: Option<Joint>,
    pivot: Option<Place>,
    swing: Option<Angle>,
    phase: Option<Number<1>>,
    pair: Option<bool>,
    boxes: Option<Vec<BoxEntry>>,
    rods: Option<Vec<RodEntry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoxEntry {
    at: Place,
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
    from: Place,
    to: Place,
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
    pub fn apply(&self, to: &mut Species) {
        set(&mut to.temper, self.temper);
        set(&mut to.health, self.health.map(|health| health.0));
        set(&mut to.speed, self.speed.map(|speed| speed.0));
        set(&mut to.damage, self.damage.map(|damage| damage.0));
        set(&mut to.wind_up, self.wind_up.map(|seconds| seconds.0));
        set(&mut to.width, self.width.map(|width| width.0));
        set(&mut to.height, self.height.map(|height| height.0));
        set(&mut to.voice, self.voice.as_deref().map(Into::into));
        set(&mut to.group, self.group.map(|group| group.0));
        set(&mut to.stride, self.stride.map(|stride| stride.0));
        if let Some(drops) = &self.drops {
            to.drops = drops.iter().map(DropEntry::spoil).collect();
        }
        if let Some(ground) = &self.ground {
            to.ground = ground.iter().map(|name| name.get_ref().clone()).collect();
        }
        for (name, entry) in &self.limbs {
            let known = to.limbs.iter().position(|limb| limb.name == *name);
            let mut limb = known.map_or_else(|| Limb::plain(name), |at| to.limbs.remove(at));
            entry.apply(&mut limb);
            to.limbs.push(limb);
        }
    }
}

impl DropEntry {
    fn spoil(&self) -> ItemDrop {
        ItemDrop { item: self.item.get_ref().clone(), count: self.count.map_or([1, 1], |it| it.0) }
    }
}

impl LimbEntry {
    fn apply(&self, to: &mut Limb) {
        set(&mut to.joint, self.joint);
        set(&mut to.pivot, self.pivot.map(point));
        set(&mut to.swing, self.swing.map(|angle| angle.0));
        set(&mut to.phase, self.phase.map(|phase| phase.0));
        set(&mut to.is_pair, self.pair);
        if self.boxes.is_some() || self.rods.is_some() {
            let boxes = self.boxes.iter().flatten().map(BoxEntry::solid);
            to.solids = boxes.chain(self.rods.iter().flatten().map(RodEntry::solid)).collect();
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
        let (ends, widths) = ([self.from, self.to].map(point), self.width.map(|width| width.0));
        let shape = SolidShape::Rod { ends, widths };
        Solid { shape, color: self.color.0, glows: self.glow, is_pair: self.pair }
    }
}

type Place = [Tenths<-50, 50>; 3];

fn point(place: Place) -> Vec3 {
    place.map(|at| at.0).into()
}

/// A number from `MIN` tenths to `MAX` tenths.
#[derive(Clone, Copy)]
struct Tenths<const MIN: i8, const MAX: i8>(f32);

/// Radians, written as degrees.
#[derive(Clone, Copy)]
struct Angle(f32);

/// The least and the most of a count, which is written as one number or as two.
#[derive(Clone, Copy)]
struct Between<const MAX: u8>([u8; 2]);

struct HexColor([f32; 3]);

impl<'de, const MIN: i8, const MAX: i8> Deserialize<'de> for Tenths<MIN, MAX> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let [min, max] = [MIN, MAX].map(|tenths| f32::from(tenths) / 10.0);
        let fits = |n: f32| (min..=max).contains(&n);
        number(from, &format!("a number from {min} to {max}"), fits).map(Self)
    }
}

impl<'de> Deserialize<'de> for Angle {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let degrees = number(from, "degrees from -180 to 180", |n| n.abs() <= 180.0)?;
        Ok(Self(degrees.to_radians()))
    }
}

impl<'de, const MAX: u8> Deserialize<'de> for Between<MAX> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let given = toml::Value::deserialize(from)?;
        let count = |value: &toml::Value| Whole::<0, MAX>::deserialize(value.clone()).ok();
        let ends = match given.as_array().map(Vec::as_slice) {
            Some([least, most]) => count(least).zip(count(most)),
            _ => count(&given).zip(count(&given)),
        };
        let ends = ends.map(|(least, most)| [least.0, most.0]).filter(|ends| ends.is_sorted());
        ends.map(Self).ok_or_else(|| {
            let wanted = format!("a whole number from 0 to {MAX}, or a range such as [1, 3]");
            Error::custom(format!("must be {wanted}, not {given}"))
        })
    }
}

impl<'de> Deserialize<'de> for HexColor {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let given = toml::Value::deserialize(from)?;
        let digits = given.as_str().and_then(|text| text.strip_prefix('#'));
        let digits = digits.filter(|it| it.len() == 6 && !it.starts_with('+'));
        let Some(rgb) = digits.and_then(|it| u32::from_str_radix(it, 16).ok()) else {
            return Err(Error::custom(format!(
                "must be a colour such as \"#e8a040\", not {given}"
            )));
        };
        let [_, channels @ ..] = rgb.to_be_bytes();
        Ok(Self(channels.map(|channel| f32::from(channel) / 255.0)))
    }
}
