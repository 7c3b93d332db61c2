//! `pack.toml`: a pack's conventions, options and pipeline.

use std::path::Path;

use anyhow::Result;
use serde::Deserialize;
use toml::Spanned;

use super::features::DeclaredFeatures;
use super::option_entries::{Mistake, OptionEntry, PresetEntry, read_options, read_presets};
use super::pack_pipeline::PackPipeline;
use super::pipeline_entries::{InputEntries, PassEntry, PipelineEntries, ShadowEntry, TargetEntry};
use super::{Dialect, DialectName, FaceOrder, FogModel, LayerLayout, Role};
use crate::assets::text;
use crate::renderer::scene::{PackOption, Preset};

#[derive(Clone, Debug, Default)]
pub struct Manifest {
    pub keys: ManifestKeys,
    pub options: Vec<PackOption>,
    pub presets: Vec<Preset>,
    pub pipeline: PackPipeline,
}

/// The file as it is written.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ManifestKeys {
    pub description: String,
    pub dialect: Option<DialectName>,
    face_order: Option<FaceOrder>,
    layers: Option<LayerLayout>,
    fog: Option<FogModel>,
    item_is_centred: Option<bool>,
    water_from_below: Option<bool>,
    clouds_scale_everything: Option<bool>,
    unit_faces: Option<bool>,
    world_space: Option<bool>,
    pub features: DeclaredFeatures,
    /// Whether its vertices need ray-traced occlusion and gathered light.
    pub baked_light: bool,
    /// Optional pairs, such as `chunk_liquid`, to take whole from `standard`.
    borrow: Option<Vec<Spanned<String>>>,
    options: Vec<Spanned<OptionEntry>>,
    presets: Vec<PresetEntry>,
    sun_tilt: Option<Spanned<toml::Value>>,
    shadows: Option<Spanned<ShadowEntry>>,
    targets: Vec<TargetEntry>,
    inputs: InputEntries,
    passes: Vec<PassEntry>,
}

impl Manifest {
    pub fn parse(path: &Path, source: &str) -> Result<Self> {
        Self::of(text::parse_toml(path, source)?)
            .map_err(|Mistake { offset, message }| text::toml_error(path, source, offset, message))
    }

    fn of(keys: ManifestKeys) -> Result<Self, Mistake> {
        let options = read_options(&keys.options)?;
        let variants = Vec::from_iter(Role::optional().map(Role::name));
        let is_unknown = |name: &&Spanned<String>| !variants.contains(&name.get_ref().as_str());
        if let Some(name) = keys.borrow.iter().flatten().find(is_unknown) {
            let (known, hint) =
                (variants.join(", "), text::suggestion(name.get_ref(), variants.clone()));
            return Err(Mistake::at(
                name,
                format!("`borrow`: `{name}` is not one of {known}{hint}"),
            ));
        }
        let ManifestKeys { targets, inputs, shadows, passes, sun_tilt, .. } = &keys;
        let pipeline =
            PipelineEntries { targets, inputs, shadows: shadows.as_ref(), passes, sun_tilt }
                .read(&options)?;
        Ok(Self { presets: read_presets(&keys.presets, &options)?, options, pipeline, keys })
    }

    /// `None` if there is no `borrow` key.
    pub fn borrows(&self, role: Role) -> Option<bool> {
        Some(self.keys.borrow.as_ref()?.iter().any(|name| name.get_ref() == role.name()))
    }

    /// A dialect with the conventions that the manifest spells out in place of its own.
    pub fn adjust(&self, dialect: Dialect) -> Dialect {
        let keys = &self.keys;
        Dialect {
            face_order: keys.face_order.unwrap_or(dialect.face_order),
            layers: keys.layers.unwrap_or(dialect.layers),
            fog: keys.fog.unwrap_or(dialect.fog),
            item_is_centred: keys.item_is_centred.unwrap_or(dialect.item_is_centred),
            water_from_below: keys.water_from_below.unwrap_or(dialect.water_from_below),
            clouds_scale_everything: keys
                .clouds_scale_everything
                .unwrap_or(dialect.clouds_scale_everything),
            unit_faces: keys.unit_faces.unwrap_or(dialect.unit_faces),
            world_space: keys.world_space.unwrap_or(dialect.world_space),
            name: dialect.name,
        }
    }
}
