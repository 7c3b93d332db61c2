//! What a user's tiles may have that not every shader pack draws.

/// Something beyond a still colour on a solid face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TileExtra {
    NormalMaps,
    GlossMaps,
    HeightMaps,
    EmissionMaps,
    /// Normal, gloss or height maps on a translucent block.
    GlassRelief,
    LiquidMaps,
    Animation,
    Water,
}

impl TileExtra {
    pub fn label(self) -> &'static str {
        match self {
            Self::NormalMaps => "normal maps",
            Self::GlossMaps => "gloss maps",
            Self::HeightMaps => "height maps",
            Self::EmissionMaps => "emission maps",
            Self::GlassRelief => "relief and gloss on glass",
            Self::LiquidMaps => "maps on liquids",
            Self::Animation => "animation",
            Self::Water => "water",
        }
    }
}
