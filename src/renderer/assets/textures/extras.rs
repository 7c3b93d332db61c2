//! What a user's tiles may have that not every shader pack draws.

/// Something beyond a still colour on a solid face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TileExtra {
    NormalMaps,
    GlossMaps,
    HeightMaps,
    EmissionMaps,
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
            Self::Animation => "animation",
            Self::Water => "water",
        }
    }
}
