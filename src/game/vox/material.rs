//! What MagicaVoxel's materials come to here.

/// For glass that does not say how clear it is.
const USUAL_TRANSPARENCY: f32 = 0.5;
/// MagicaVoxel shows the clearest glass by how it bends light. We have only its colour to show it by.
const LEAST_OPACITY: f32 = 0.15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VoxMaterial {
    Matt,
    /// Drawn matt.
    Metal,
    Glass {
        opacity: u8,
    },
    /// Drawn as glass.
    Cloud,
    /// A blend or a glass that also has metal, glow or smoke in it, none of which is drawn.
    Mixed {
        opacity: u8,
    },
    Glowing,
}

impl VoxMaterial {
    /// From the properties in a MATL chunk. Older files give each type's strength as `_weight`.
    pub fn described<'a>(property: impl Fn(&str) -> Option<&'a str>) -> Self {
        let number = |key: &&str| property(key)?.parse().ok().filter(|it: &f32| it.is_finite());
        let first_of = |keys: &[&str]| keys.iter().find_map(number);
        let has_medium = property("_media_type").is_some_and(|it| it != "_absorb");
        match property("_type") {
            Some("_metal") => Self::metal(first_of(&["_metal", "_weight"]).unwrap_or(1.0)),
            Some("_glass") => Self::glass(
                first_of(&["_trans", "_alpha", "_weight"]).unwrap_or(USUAL_TRANSPARENCY),
            )
            .mixed_if(has_medium),
            Some("_emit") => Self::glowing(first_of(&["_emit", "_weight"]).unwrap_or(1.0)),
            Some("_blend") => Self::glass(first_of(&["_trans", "_alpha"]).unwrap_or(0.0)).mixed_if(
                has_medium || ["_metal", "_emit"].iter().any(|it| number(it) > Some(0.0)),
            ),
            Some("_media") => Self::Cloud,
            _ => Self::Matt,
        }
    }

    /// From the type and weight in a MATT chunk.
    pub fn numbered(kind: i32, weight: f32) -> Self {
        match kind {
            1 => Self::metal(weight),
            2 => Self::glass(weight),
            3 => Self::glowing(weight),
            _ => Self::Matt,
        }
    }

    /// The properties that [`Self::described`] reads it back from.
    pub fn properties(self) -> Vec<(&'static str, String)> {
        let (kind, keys, strength): (_, &[_], _) = match self {
            Self::Glass { opacity } | Self::Mixed { opacity } => {
                ("_glass", &["_trans", "_alpha"], 1.0 - f32::from(opacity) / 255.0)
            }
            Self::Glowing => ("_emit", &["_emit"], 1.0),
            Self::Matt | Self::Metal | Self::Cloud => ("_diffuse", &[], 0.0),
        };
        let strengths = keys.iter().map(|&key| (key, format!("{strength:.4}")));
        strengths.chain([("_type", kind.to_owned())]).collect()
    }

    /// The name of the kind of block that it becomes, and the opacity of its colour.
    pub fn block(self) -> (&'static str, u8) {
        match self {
            Self::Matt | Self::Metal | Self::Mixed { opacity: u8::MAX } => ("stone", u8::MAX),
            Self::Glass { opacity } | Self::Mixed { opacity } => ("glass", opacity),
            Self::Cloud => Self::glass(USUAL_TRANSPARENCY).block(),
            Self::Glowing => ("glowstone", u8::MAX),
        }
    }

    fn mixed_if(self, is_mixed: bool) -> Self {
        if is_mixed { Self::Mixed { opacity: self.block().1 } } else { self }
    }

    fn metal(strength: f32) -> Self {
        if strength > 0.0 { Self::Metal } else { Self::Matt }
    }

    fn glass(transparency: f32) -> Self {
        let opacity = ((1.0 - transparency).max(LEAST_OPACITY) * 255.0).round() as u8;
        if transparency > 0.0 { Self::Glass { opacity } } else { Self::Matt }
    }

    fn glowing(strength: f32) -> Self {
        if strength > 0.0 { Self::Glowing } else { Self::Matt }
    }
}
