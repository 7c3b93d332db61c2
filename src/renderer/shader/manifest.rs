//! Reads `pack.toml`, the manifest that holds a pack's conventions, options and pipeline.

use std::path::Path;

use anyhow::Result;
use serde::Deserialize;
use toml::Spanned;

use super::features::DeclaredFeatures;
use super::option_entries::{ManifestError, OptionEntry, PresetEntry, read_options, read_presets};
use super::pack_pipeline::PackPipeline;
use super::pipeline_entries::{InputEntries, PassEntry, PipelineEntries, ShadowEntry, TargetEntry};
use super::role::Role;
use crate::assets::text;
use crate::renderer::dialect::{ConventionOverrides, DialectName, FaceOrderKey, FogKey, LayersKey};
use crate::renderer::scene::{PackOption, Preset};

#[derive(Clone, Debug, Default)]
pub struct Manifest {
    pub keys: ManifestKeys,
    pub options: Vec<PackOption>,
    pub presets: Vec<Preset>,
    pub pipeline: PackPipeline,
}

/// The keys of the file, just as they are written.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ManifestKeys {
    pub description: String,
    pub dialect: Option<DialectName>,
    // These eight keys are the fields of `ConventionOverrides`. They are repeated here because
    // serde cannot both flatten a struct and refuse unknown keys.
    face_order: Option<FaceOrderKey>,
    layers: Option<LayersKey>,
    fog: Option<FogKey>,
    item_is_centred: Option<bool>,
    water_from_below: Option<bool>,
    clouds_scale_everything: Option<bool>,
    unit_faces: Option<bool>,
    world_space: Option<bool>,
    pub features: DeclaredFeatures,
    /// This flag is set if the pack's vertices need ray-traced occlusion and gathered light.
    pub baked_light: bool,
    /// The optional programs, such as `chunk_liquid`, to take whole from the pack `standard`.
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
        let keys = text::parse_toml(path, source)?;
        Self::from_keys(keys)
            .map_err(|error| text::toml_error(path, source, error.offset, error.message))
    }

    fn from_keys(keys: ManifestKeys) -> Result<Self, ManifestError> {
        let options = read_options(&keys.options)?;
        for name in keys.borrow.iter().flatten() {
            check_borrowable(name)?;
        }
        let entries = PipelineEntries {
            targets: &keys.targets,
            inputs: &keys.inputs,
            shadows: keys.shadows.as_ref(),
            passes: &keys.passes,
            sun_tilt: keys.sun_tilt.as_ref(),
        };
        let pipeline = entries.read(&options)?;
        let presets = read_presets(&keys.presets, &options)?;
        Ok(Self { keys, options, presets, pipeline })
    }

    /// Returns whether the `borrow` key names `role`, or `None` if there is no such key.
    pub fn borrows(&self, role: Role) -> Option<bool> {
        let names = self.keys.borrow.as_ref()?;
        Some(names.iter().any(|name| name.get_ref() == role.name()))
    }

    pub fn declares_option(&self, name: &str) -> bool {
        self.options.iter().any(|option| option.name == name)
    }

    pub fn convention_overrides(&self) -> ConventionOverrides {
        let keys = &self.keys;
        ConventionOverrides {
            face_order: keys.face_order,
            layers: keys.layers,
            fog: keys.fog,
            item_is_centred: keys.item_is_centred,
            water_from_below: keys.water_from_below,
            clouds_scale_everything: keys.clouds_scale_everything,
            unit_faces: keys.unit_faces,
            world_space: keys.world_space,
        }
    }
}

fn check_borrowable(name: &Spanned<String>) -> Result<(), ManifestError> {
    let borrowable: Vec<_> = Role::optional().map(Role::name).collect();
    if borrowable.contains(&name.get_ref().as_str()) {
        return Ok(());
    }
    let known = borrowable.join(", ");
    let hint = text::suggestion(name.get_ref(), borrowable);
    Err(ManifestError::at(name, format!("`borrow`: `{name}` is not one of {known}{hint}")))
}
