//! The blocks file's format.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::creature_file::CreatureEntry;
use super::definition::Definition;
use super::file_values::{
    Durability, Hardness, Id, Name, Number, Seconds, TileSpan, ToolSpeed, Whole, set,
};
use super::{Material, Station};
use crate::voxels::block::{Appearance, PointLight, RenderType, ShapeKind};

pub(super) const NEWEST_VERSION: u8 = 2;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct BlocksFile {
    /// Which built-in entries the file knows of; 1 if it does not say.
    pub version: Option<Whole<1, NEWEST_VERSION>>,
    pub blocks: BTreeMap<Name, Entry>,
    pub items: BTreeMap<Name, Entry>,
    pub recipes: Vec<RecipeEntry>,
    pub creatures: BTreeMap<Name, CreatureEntry>,
}

/// Changes to one definition: a key that is absent changes nothing.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    pub id: Option<Spanned<Id>>,
    #[serde(rename = "stand_in")]
    pub fallback: Option<Name>,
    label: Option<String>,
    render: Option<RenderType>,
    textures: Option<Textures>,
    model: Option<String>,
    size: Option<Whole<1, { Appearance::MAX_SIZE }>>,
    span: Option<TileSpan>,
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
    shape: Option<ShapeKind>,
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

impl BlocksFile {
    pub fn is_first_version(&self) -> bool {
        self.version.is_none_or(|version| version.0 == 1)
    }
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
        // A torch's small outline and its lean suit only our own model.
        if to.shape_kind == ShapeKind::Torch && (self.model.is_some() || self.size.is_some()) {
            to.shape_kind = ShapeKind::Cube;
        }
        set(&mut to.shape_kind, self.shape);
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
