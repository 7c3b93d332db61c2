//! MagicaVoxel's materials, reduced to what a block can show.

use dot_vox::Dict;

use super::byte_reader::Dictionary;

/// The transparency of clouds, and of glass that does not give its own.
const DEFAULT_TRANSPARENCY: f32 = 0.5;
/// The least opacity that glass is given. MagicaVoxel shows perfectly clear glass by refraction,
/// but a block can be seen only by its colour.
const MIN_OPACITY: f32 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VoxMaterial {
    Matt,
    /// Metal is drawn matt.
    Metal,
    Glass {
        opacity: u8,
    },
    /// A cloud is drawn as glass.
    Cloud,
    /// A blend or a glass that also has metal, glow or smoke in it, none of which is drawn.
    Mixed {
        opacity: u8,
    },
    Emissive,
}

impl VoxMaterial {
    /// Reads the properties of a MATL chunk. Older files give each type's strength as `_weight`.
    pub fn from_properties(properties: &Dictionary) -> Self {
        let number = |keys: &[&str]| first_number(properties, keys);
        // A medium, such as smoke, fills the glass. One that only absorbs light merely tints it.
        let has_medium = properties.get("_media_type").is_some_and(|medium| medium != "_absorb");
        match properties.get("_type") {
            Some("_metal") => Self::metal(number(&["_metal", "_weight"]).unwrap_or(1.0)),
            Some("_glass") => {
                let transparency = number(&["_trans", "_alpha", "_weight"]);
                Self::glass(transparency.unwrap_or(DEFAULT_TRANSPARENCY)).mixed_if(has_medium)
            }
            Some("_emit") => Self::emissive(number(&["_emit", "_weight"]).unwrap_or(1.0)),
            Some("_blend") => {
                let transparency = number(&["_trans", "_alpha"]).unwrap_or(0.0);
                let has_metal = number(&["_metal"]).unwrap_or(0.0) > 0.0;
                let has_glow = number(&["_emit"]).unwrap_or(0.0) > 0.0;
                Self::glass(transparency).mixed_if(has_medium || has_metal || has_glow)
            }
            Some("_media") => Self::Cloud,
            _ => Self::Matt,
        }
    }

    /// Converts the type and weight of a MATT chunk, which older files have in place of MATL.
    pub fn from_legacy(material_type: i32, weight: f32) -> Self {
        match material_type {
            1 => Self::metal(weight),
            2 => Self::glass(weight),
            3 => Self::emissive(weight),
            _ => Self::Matt,
        }
    }

    /// Returns the properties to write in a MATL chunk.
    pub fn properties(self) -> Dict {
        let mut properties = Dict::default();
        let mut set = |key: &str, value: &str| {
            properties.insert(key.to_owned(), value.to_owned());
        };
        match self {
            Self::Glass { opacity } | Self::Mixed { opacity } => {
                let transparency = format!("{:.4}", 1.0 - f32::from(opacity) / 255.0);
                set("_trans", &transparency);
                set("_alpha", &transparency);
                set("_type", "_glass");
            }
            Self::Emissive => {
                set("_emit", "1.0000");
                set("_type", "_emit");
            }
            Self::Matt | Self::Metal | Self::Cloud => set("_type", "_diffuse"),
        }
        properties
    }

    /// Returns the name of the kind of block that a voxel of this material becomes.
    pub fn block_name(self) -> &'static str {
        match self {
            Self::Matt | Self::Metal | Self::Mixed { opacity: u8::MAX } => "stone",
            Self::Glass { .. } | Self::Mixed { .. } | Self::Cloud => "glass",
            Self::Emissive => "glowstone",
        }
    }

    pub fn opacity(self) -> u8 {
        match self {
            Self::Matt | Self::Metal | Self::Emissive => u8::MAX,
            Self::Glass { opacity } | Self::Mixed { opacity } => opacity,
            Self::Cloud => Self::glass(DEFAULT_TRANSPARENCY).opacity(),
        }
    }

    fn mixed_if(self, is_mixed: bool) -> Self {
        if is_mixed { Self::Mixed { opacity: self.opacity() } } else { self }
    }

    fn metal(strength: f32) -> Self {
        if strength > 0.0 { Self::Metal } else { Self::Matt }
    }

    fn glass(transparency: f32) -> Self {
        let opacity = ((1.0 - transparency).max(MIN_OPACITY) * 255.0).round() as u8;
        if transparency > 0.0 { Self::Glass { opacity } } else { Self::Matt }
    }

    fn emissive(strength: f32) -> Self {
        if strength > 0.0 { Self::Emissive } else { Self::Matt }
    }
}

/// Returns the value of the first of `keys` that holds a finite number.
fn first_number(properties: &Dictionary, keys: &[&str]) -> Option<f32> {
    for key in keys {
        if let Some(text) = properties.get(key)
            && let Ok(number) = text.parse::<f32>()
            && number.is_finite()
        {
            return Some(number);
        }
    }
    None
}
