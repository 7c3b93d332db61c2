//! The format of a blocks file. `docs/content.md` explains each key.
//!
//! The names and the order of the structs' fields appear in error messages.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::creature_file::CreatureEntry;
use super::definition::Definition;
use super::file_values::{
    Durability, Hardness, Id, Name, Number, Seconds, TileSpan, ToolSpeed, Whole, set_if_given,
};
use super::{Material, Station};
use crate::voxels::block::{Appearance, PointLight, RenderType, ShapeKind};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct BlocksFile {
    /// The `versions` module checks and interprets this value.
    pub version: Option<Spanned<toml::Value>>,
    pub blocks: BTreeMap<Name, Entry>,
    pub items: BTreeMap<Name, Entry>,
    pub recipes: Vec<RecipeEntry>,
    pub creatures: BTreeMap<Name, CreatureEntry>,
}

/// One entry under `blocks` or `items`, with the name that it was written under.
#[derive(Clone, Copy)]
pub(super) struct FileEntry<'a> {
    pub name: &'a Name,
    pub keys: &'a Entry,
    pub is_item: bool,
}

/// The changes that a file makes to one definition. A key that is absent changes nothing.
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
    /// Lists the blocks and items in the order in which they are given ids. Entries that ask for an
    /// id come first, so that no other entry takes it. Otherwise the order is that of the file.
    pub fn entries_in_numbering_order(&self) -> Vec<FileEntry<'_>> {
        let blocks =
            self.blocks.iter().map(|(name, keys)| FileEntry { name, keys, is_item: false });
        let items = self.items.iter().map(|(name, keys)| FileEntry { name, keys, is_item: true });
        let mut entries: Vec<_> = blocks.chain(items).collect();
        entries.sort_by_key(|entry| (entry.keys.id.is_none(), entry.name.span().start));
        entries
    }
}

impl Entry {
    /// Applies every key except those that refer to other entries.
    pub fn apply(&self, definition: &mut Definition) {
        self.apply_to_appearance(&mut definition.appearance);
        set_if_given(&mut definition.label, self.label.clone());
        set_if_given(&mut definition.light, self.light.map(|light| light.0));
        set_if_given(&mut definition.solid, self.solid);
        set_if_given(&mut definition.hardness, self.hardness.map(|hardness| hardness.0));
        set_if_given(
            &mut definition.tool,
            self.tool.as_ref().map(|tool| none_if_empty(tool.get_ref())),
        );
        set_if_given(&mut definition.tool_speed, self.tool_speed.map(|speed| speed.0));
        set_if_given(&mut definition.food, self.food.map(|food| food.0));
        set_if_given(&mut definition.stack, self.stack.map(|stack| stack.0));
        // Only a block can do without an item.
        set_if_given(
            &mut definition.has_item,
            self.item.map(|has_item| has_item || definition.appearance.is_item),
        );
        set_if_given(&mut definition.material, self.material);
        set_if_given(&mut definition.tier, self.tier.map(|tier| Some(tier.0)));
        set_if_given(&mut definition.durability, self.durability.map(|uses| uses.0));
        set_if_given(&mut definition.damage, self.damage.map(|damage| damage.0));
        set_if_given(&mut definition.fuel, self.fuel.map(|seconds| seconds.0));
        set_if_given(&mut definition.station, self.station.map(Some));
        set_if_given(&mut definition.ward_radius, self.wards.map(|radius| radius.0));
    }

    fn apply_to_appearance(&self, appearance: &mut Appearance) {
        set_if_given(&mut appearance.model, self.model.as_deref().map(none_if_empty));
        // A block that is given a model is drawn as that model, unless `render` says otherwise.
        if self.model.is_some() && appearance.model.is_some() && !appearance.is_item {
            appearance.render = RenderType::Model;
        }
        set_if_given(&mut appearance.render, self.render);
        if let Some(Textures(tiles)) = &self.textures {
            for (tile, given) in appearance.tiles.iter_mut().zip(tiles) {
                set_if_given(tile, given.clone());
            }
            // The earlier span and frame count described the tiles that have all been replaced.
            if tiles.iter().all(Option::is_some) {
                appearance.span = 1;
                appearance.frames = 1;
            }
        }
        // A torch's small outline and its lean from a wall suit only the built-in model.
        if appearance.shape_kind == ShapeKind::Torch
            && (self.model.is_some() || self.size.is_some())
        {
            appearance.shape_kind = ShapeKind::Cube;
        }
        set_if_given(&mut appearance.shape_kind, self.shape);
        set_if_given(&mut appearance.size, self.size.map(|size| size.0));
        set_if_given(&mut appearance.span, self.span.map(|span| span.0));
        set_if_given(&mut appearance.frames, self.frames.map(|frames| frames.0));
        set_if_given(&mut appearance.frame_rate, self.frame_rate.map(|rate| rate.0));
        set_if_given(&mut appearance.wind, self.wind.map(|wind| wind.0));
        set_if_given(&mut appearance.tint, self.tint);
        set_if_given(&mut appearance.emissive, self.emissive);
        set_if_given(
            &mut appearance.point_light,
            self.point_light.as_ref().map(PointLightEntry::light),
        );
    }
}

fn none_if_empty(name: &str) -> Option<String> {
    (!name.is_empty()).then(|| name.to_owned())
}

impl PointLightEntry {
    /// Returns `None` if the range or the intensity is 0, which is how a file removes a light.
    fn light(&self) -> Option<PointLight> {
        let range = self.range.0;
        let intensity = self.intensity.0;
        let color = self.color.map(|channel| channel.0);
        (range > 0.0 && intensity > 0.0).then_some(PointLight { color, range, intensity })
    }
}

/// The new tile of each face, indexed by `Face`. A face with `None` keeps the tile that it has.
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
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // An untagged enum would be shorter, but its errors would not name a misspelt face.
        deserializer.deserialize_any(NameOrTable)
    }
}

/// A visitor that reads `textures` as either one tile's name or a table of faces.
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
        let faces = FaceTable::deserialize(MapAccessDeserializer::new(table))?;
        // A face's own key wins over `side`, and `side` wins over `all`.
        let or_all = |tile: Option<String>| tile.or(faces.all.clone());
        let or_side = |tile: Option<String>| or_all(tile.or(faces.side.clone()));
        Ok(Textures([
            or_side(faces.east),
            or_side(faces.west),
            or_all(faces.top),
            or_all(faces.bottom),
            or_side(faces.south),
            or_side(faces.north),
        ]))
    }
}
