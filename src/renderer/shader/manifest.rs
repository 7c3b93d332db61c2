//! `pack.toml`: a pack's conventions and options.

use std::path::Path;

use anyhow::Result;
use serde::Deserialize;
use toml::Spanned;

use super::features::DeclaredFeatures;
use super::{Dialect, DialectName, FaceOrder, FogModel, LayerLayout, Role};
use crate::renderer::input::PackOption;
use crate::voxels::text;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Manifest {
    pub description: String,
    pub dialect: Option<DialectName>,
    face_order: Option<FaceOrder>,
    layers: Option<LayerLayout>,
    fog: Option<FogModel>,
    item_is_centred: Option<bool>,
    water_from_below: Option<bool>,
    clouds_scale_everything: Option<bool>,
    pub features: DeclaredFeatures,
    /// Whether its vertices need ray-traced occlusion and gathered light.
    pub baked_light: bool,
    /// Optional pairs, such as `chunk_liquid`, to take whole from `standard`.
    borrow: Option<Vec<Spanned<String>>>,
    options: Vec<Spanned<OptionEntry>>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct OptionEntry {
    uniform: String,
    label: Option<String>,
    default: toml::Value,
    min: Option<f32>,
    max: Option<f32>,
}

impl Manifest {
    pub fn parse(path: &Path, source: &str) -> Result<Self> {
        let manifest: Self = text::parse_toml(path, source)?;
        for (index, entry) in manifest.options.iter().enumerate() {
            let name = &entry.get_ref().uniform;
            let problem = if manifest.options[..index]
                .iter()
                .any(|earlier| earlier.get_ref().uniform == *name)
            {
                Some("it is declared twice")
            } else {
                entry.get_ref().option().err()
            };
            if let Some(problem) = problem {
                return Err(text::toml_error(
                    path,
                    source,
                    entry.span().start,
                    format!("option `{name}`: {problem}"),
                ));
            }
        }
        let variants = Vec::from_iter(Role::optional().map(Role::name));
        if let Some(name) = manifest
            .borrow
            .iter()
            .flatten()
            .find(|name| !variants.contains(&name.get_ref().as_str()))
        {
            let (word, known) = (name.get_ref(), variants.join(", "));
            let message = format!(
                "`borrow`: `{word}` is not one of {known}{}",
                text::suggestion(word, variants)
            );
            return Err(text::toml_error(path, source, name.span().start, message));
        }
        Ok(manifest)
    }

    /// `None` if there is no `borrow` key.
    pub fn borrows(&self, role: Role) -> Option<bool> {
        Some(self.borrow.as_ref()?.iter().any(|name| name.get_ref() == role.name()))
    }

    pub fn options(&self) -> impl Iterator<Item = PackOption> {
        self.options.iter().filter_map(|entry| entry.get_ref().option().ok())
    }

    /// A dialect with the conventions that the manifest spells out in place of its own.
    pub fn adjust(&self, dialect: Dialect) -> Dialect {
        Dialect {
            face_order: self.face_order.unwrap_or(dialect.face_order),
            layers: self.layers.unwrap_or(dialect.layers),
            fog: self.fog.unwrap_or(dialect.fog),
            item_is_centred: self.item_is_centred.unwrap_or(dialect.item_is_centred),
            water_from_below: self.water_from_below.unwrap_or(dialect.water_from_below),
            clouds_scale_everything: self
                .clouds_scale_everything
                .unwrap_or(dialect.clouds_scale_everything),
            name: dialect.name,
        }
    }
}

impl OptionEntry {
    fn option(&self) -> Result<PackOption, &'static str> {
        let value = match self.default {
            toml::Value::Boolean(on) => f32::from(on),
            toml::Value::Integer(value) => value as f32,
            toml::Value::Float(value) => value as f32,
            _ => return Err("`default` must be a number, true or false"),
        };
        let is_switch = self.default.is_bool();
        if is_switch && self.min.or(self.max).is_some() {
            return Err("a switch has no `min` or `max`");
        }
        let (min, max) = (self.min.unwrap_or(0.0), self.max.unwrap_or(1.0));
        if !(max - min).is_finite() || min >= max {
            return Err("`min` and `max` must be finite, with `min` the smaller");
        }
        if !(min..=max).contains(&value) {
            return Err(
                "`default` must be between `min` and `max`, which are 0 and 1 unless given",
            );
        }
        let label = self.label.as_ref().unwrap_or(&self.uniform).clone();
        Ok(PackOption { name: self.uniform.clone(), label, min, max, value, is_switch })
    }
}
