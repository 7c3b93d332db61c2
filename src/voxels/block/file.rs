//! The blocks file's format. Numbers are checked as they are parsed, so errors keep their line.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::definition::Definition;
use super::{Appearance, Form, KindId, Material, PointLight, RenderType, Station};
use crate::voxels::math::CHUNK_SIZE;

pub(super) const NEWEST_VERSION: u8 = 2;

/// The name of a block or item, with where it was written.
pub(super) type Name = Spanned<String>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct BlocksFile {
    /// Which built-in entries the file knows of; 1 if it does not say.
    pub version: Option<Whole<1, NEWEST_VERSION>>,
    pub blocks: BTreeMap<Name, Entry>,
    pub items: BTreeMap<Name, Entry>,
    pub recipes: Vec<RecipeEntry>,
}

/// Changes to one definition: a key that is absent changes nothing.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    pub id: Option<Spanned<Id>>,
    pub stand_in: Option<Name>,
    label: Option<String>,
    render: Option<RenderType>,
    textures: Option<Textures>,
    model: Option<String>,
    size: Option<Whole<1, { Appearance::MAX_SIZE }>>,
    span: Option<Span>,
    frames: Option<Whole<1, 64>>,
    frame_rate: Option<Number<60>>,
    wind: Option<Number<1>>,
    tint: Option<bool>,
    emissive: Option<bool>,
    light: Option<Whole<0, 15>>,
    point_light: Option<PointLightEntry>,
    solid: Option<bool>,
    hardness: Option<Hardness>,
    pub tool: Option<Name>,
    tool_speed: Option<ToolSpeed>,
    pub drops: Option<Name>,
    pub bonus_drop: Option<BonusDrop>,
    food: Option<Whole<0, 20>>,
    stack: Option<Whole<1, 64>>,
    shape: Option<Form>,
    item: Option<bool>,
    material: Option<Material>,
    tier: Option<Whole<0, 16>>,
    durability: Option<Durability>,
    damage: Option<Number<100>>,
    fuel: Option<Seconds>,
    pub smelts_to: Option<Name>,
    pub places: Option<Name>,
    station: Option<Station>,
    pub lit: Option<Name>,
    pub soil: Option<Vec<Name>>,
    pub grows: Option<Growth>,
    pub loot: Option<Vec<Loot>>,
    wards: Option<Whole<0, 128>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Growth {
    pub into: Name,
    pub seconds: Seconds,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Loot {
    pub item: Name,
    pub count: Whole<1, 64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PointLightEntry {
    color: [Number<1>; 3],
    range: Number<32>,
    intensity: Number<16>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct BonusDrop {
    pub item: Name,
    pub chance: Number<1>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RecipeEntry {
    pub pattern: Spanned<Vec<Vec<Name>>>,
    pub makes: Name,
    pub count: Option<Whole<0, 64>>,
}

impl Entry {
    /// Applies every key but those that name other entries.
    pub fn apply(&self, to: &mut Definition) {
        self.apply_to_appearance(&mut to.appearance);
        set(&mut to.label, self.label.clone());
        set(&mut to.light, self.light.map(|light| light.0));
        set(&mut to.solid, self.solid);
        set(&mut to.hardness, self.hardness.map(|hardness| hardness.0));
        set(&mut to.tool, self.tool.as_ref().map(|tool| unless_empty(tool.get_ref())));
        set(&mut to.tool_speed, self.tool_speed.map(|speed| speed.0));
        set(&mut to.food, self.food.map(|food| food.0));
        set(&mut to.stack, self.stack.map(|stack| stack.0));
        set(&mut to.has_item, self.item.map(|has_item| has_item || to.appearance.is_item));
        set(&mut to.material, self.material);
        set(&mut to.tier, self.tier.map(|tier| Some(tier.0)));
        set(&mut to.durability, self.durability.map(|uses| uses.0));
        set(&mut to.damage, self.damage.map(|damage| damage.0));
        set(&mut to.fuel, self.fuel.map(|seconds| seconds.0));
        set(&mut to.station, self.station.map(Some));
        set(&mut to.wards, self.wards.map(|radius| radius.0));
    }

    fn apply_to_appearance(&self, to: &mut Appearance) {
        set(&mut to.model, self.model.as_deref().map(unless_empty));
        let has_model = self.model.is_some() && to.model.is_some() && !to.is_item;
        set(&mut to.render, self.render.or(has_model.then_some(RenderType::Model)));
        if let Some(Textures(tiles)) = &self.textures {
            for (tile, given) in to.tiles.iter_mut().zip(tiles) {
                set(tile, given.clone());
            }
            // The old span and frames described the old pictures.
            if tiles.iter().all(Option::is_some) {
                (to.span, to.frames) = (1, 1);
            }
        }
        set(&mut to.form, self.shape);
        set(&mut to.size, self.size.map(|size| size.0));
        set(&mut to.span, self.span.map(|span| span.0));
        set(&mut to.frames, self.frames.map(|frames| frames.0));
        set(&mut to.frame_rate, self.frame_rate.map(|rate| rate.0));
        set(&mut to.wind, self.wind.map(|wind| wind.0));
        set(&mut to.tint, self.tint);
        set(&mut to.emissive, self.emissive);
        set(&mut to.point_light, self.point_light.as_ref().map(PointLightEntry::light));
    }
}

fn set<T>(field: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *field = value;
    }
}

fn unless_empty(name: &str) -> Option<String> {
    (!name.is_empty()).then(|| name.to_owned())
}

impl PointLightEntry {
    fn light(&self) -> Option<PointLight> {
        let (range, intensity) = (self.range.0, self.intensity.0);
        let color = self.color.map(|channel| channel.0);
        (range > 0.0 && intensity > 0.0).then_some(PointLight { color, range, intensity })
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
struct Span(u8);

#[derive(Clone, Copy)]
struct Hardness(f32);

#[derive(Clone, Copy)]
struct ToolSpeed(f32);

#[derive(Clone, Copy)]
struct Durability(u16);

#[derive(Clone, Copy)]
pub(super) struct Seconds(pub f32);

/// Reads a number that `fits`, or says that it must be `wanted`.
fn number<'de, D: Deserializer<'de>>(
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

impl<'de> Deserialize<'de> for Span {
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

/// The tile that each face changes to, indexed by `Face`.
struct Textures([Option<String>; 6]);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FaceTable {
    all: Option<String>,
    side: Option<String>,
    top: Option<String>,
    bottom: Option<String>,
    east: Option<String>,
    west: Option<String>,
    south: Option<String>,
    north: Option<String>,
}

impl<'de> Deserialize<'de> for Textures {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        // Not an untagged enum, which would lose the name of a misspelt face.
        from.deserialize_any(NameOrTable)
    }
}

struct NameOrTable;

impl<'de> Visitor<'de> for NameOrTable {
    type Value = Textures;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a tile's name, or a table such as { top = \"a\", side = \"b\" }")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Textures, E> {
        Ok(Textures(std::array::from_fn(|_| Some(name.to_owned()))))
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Textures, A::Error> {
        let FaceTable { all, side, top, bottom, east, west, south, north } =
            FaceTable::deserialize(MapAccessDeserializer::new(table))?;
        let [east, west, south, north] =
            [east, west, south, north].map(|face| face.or(side.clone()));
        Ok(Textures([east, west, top, bottom, south, north].map(|face| face.or(all.clone()))))
    }
}
