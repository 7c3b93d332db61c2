//! The options, their defaults and their limits.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use super::Bindings;
use crate::voxels::far::MAX_FAR_DISTANCE;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// In chunks.
    #[serde(deserialize_with = "render_distance")]
    pub render_distance: u32,
    /// In blocks: how far coarse terrain goes on beyond that; 0 is none.
    #[serde(deserialize_with = "far_distance")]
    pub far_distance: u32,
    /// Vertical, in degrees.
    #[serde(deserialize_with = "field_of_view")]
    pub field_of_view: f64,
    #[serde(deserialize_with = "sensitivity")]
    pub sensitivity: f64,
    pub invert_mouse: bool,
    pub view_bobbing: bool,
    /// Antialiasing, in samples a pixel; 0 leaves it to the kind of GL driver.
    #[serde(deserialize_with = "samples")]
    pub samples: u32,
    pub vsync: bool,
    /// Frames a second at most.
    #[serde(deserialize_with = "frame_limit")]
    pub frame_limit: u32,
    #[serde(deserialize_with = "ui_scale")]
    pub ui_scale: f64,
    /// A built-in name or a folder.
    pub shader_pack: String,
    /// An installed pack's name, a path, or nothing for our own tiles.
    pub texture_pack: String,
    pub underwater_tint: bool,
    /// From 0, which is silence, to 1.
    #[serde(deserialize_with = "volume")]
    pub effects_volume: f64,
    #[serde(deserialize_with = "volume")]
    pub ambience_volume: f64,
    #[serde(deserialize_with = "volume")]
    pub music_volume: f64,
    pub keys: Bindings,
    /// By pack, then by the option's name.
    #[serde(deserialize_with = "pack_options")]
    pub pack_options: PackOptions,
}

type PackOptions = BTreeMap<String, BTreeMap<String, f64>>;

impl Default for Settings {
    fn default() -> Self {
        Self {
            render_distance: 10,
            far_distance: 12_288,
            field_of_view: 70.0,
            sensitivity: 1.0,
            invert_mouse: false,
            view_bobbing: true,
            samples: 0,
            vsync: true,
            frame_limit: 240,
            ui_scale: 1.0,
            shader_pack: "standard".into(),
            texture_pack: String::new(),
            underwater_tint: true,
            effects_volume: 0.8,
            ambience_volume: 0.8,
            music_volume: 0.6,
            keys: Bindings::default(),
            pack_options: PackOptions::new(),
        }
    }
}

impl Settings {
    /// With far terrain, software draws this many chunks as fast as its usual number without.
    pub const SOFTWARE_DISTANCE_WITH_FAR_TERRAIN: u32 = 3;

    /// The defaults where the processor does the drawing.
    pub fn for_software_drawing() -> Self {
        Self { render_distance: 5, far_distance: 3072, ..Self::default() }
    }
}

/// The range of a number, and the step that its slider moves by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub min: f64,
    pub max: f64,
    pub step: f64,
}

impl Limits {
    pub const RENDER_DISTANCE: Self = Self { min: 1.0, max: 40.0, step: 1.0 };
    const FAR_DISTANCE: Self = Self { min: 0.0, max: MAX_FAR_DISTANCE as f64, step: 1.0 };
    pub const FIELD_OF_VIEW: Self = Self { min: 30.0, max: 120.0, step: 1.0 };
    pub const SENSITIVITY: Self = Self { min: 0.1, max: 4.0, step: 0.05 };
    const SAMPLES: Self = Self { min: 0.0, max: 16.0, step: 1.0 };
    const FRAME_LIMIT: Self = Self { min: 10.0, max: 1000.0, step: 10.0 };
    const UI_SCALE: Self = Self { min: 0.75, max: 2.0, step: 0.25 };
    pub const VOLUME: Self = Self { min: 0.0, max: 1.0, step: 0.05 };

    /// The nearest step in range, without the stray digits that would clutter the file.
    pub fn snap(self, value: f64) -> f64 {
        let stepped = self.min + ((value - self.min) / self.step).round() * self.step;
        ((stepped * 1e9).round() / 1e9).max(self.min).min(self.max)
    }

    fn read<'de, D, T>(self, from: D) -> Result<T, D::Error>
    where
        D: Deserializer<'de>,
        T: Deserialize<'de> + Copy + Into<f64>,
    {
        let (value, Self { min, max, .. }) = (T::deserialize(from)?, self);
        match value.into() {
            number if (min..=max).contains(&number) => Ok(value),
            number => Err(Error::custom(format!("{number} is not between {min} and {max}"))),
        }
    }
}

fn render_distance<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
    Limits::RENDER_DISTANCE.read(from)
}

fn far_distance<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
    Limits::FAR_DISTANCE.read(from)
}

fn field_of_view<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    Limits::FIELD_OF_VIEW.read(from)
}

fn sensitivity<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    Limits::SENSITIVITY.read(from)
}

fn samples<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
    Limits::SAMPLES.read(from)
}

fn frame_limit<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
    Limits::FRAME_LIMIT.read(from)
}

fn ui_scale<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    Limits::UI_SCALE.read(from)
}

fn volume<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    Limits::VOLUME.read(from)
}

fn pack_options<'de, D: Deserializer<'de>>(from: D) -> Result<PackOptions, D::Error> {
    let packs = PackOptions::deserialize(from)?;
    match packs.values().flatten().find(|(_, value)| !value.is_finite()) {
        Some((name, value)) => Err(Error::custom(format!("`{name}` cannot be {value}"))),
        None => Ok(packs),
    }
}
