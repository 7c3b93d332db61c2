//! The sets of conventions that the GLSL of Pyrite and its family exists in.

use serde::Deserialize;

use crate::voxels::math::Face;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DialectName {
    /// The listings in Pyrite's manual
    Manual,
    /// The files in Pyrite's src/shaders
    Shipped,
    /// The video tutorial that Pyrite grew from, its forks, and early Pyrite
    Tutorial,
}

/// What `face_id` and `voxel_id` mean in a packed vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FaceOrder {
    /// +X −X +Y −Y +Z −Z.
    Manual,
    /// +Y −Y +X −X −Z +Z, and bit 7 of `voxel_id` says that the face touches water.
    Shipped,
    /// The same order, with no such bit.
    Tutorial,
}

impl FaceOrder {
    pub const ALL: [Self; 3] = [Self::Manual, Self::Shipped, Self::Tutorial];

    pub fn face_id(self, face: Face) -> u32 {
        match self {
            Self::Manual => face as u32,
            Self::Shipped | Self::Tutorial => [2, 3, 0, 1, 5, 4][face as usize],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LayerLayout {
    /// One tile in each layer.
    Square,
    /// Top, side and bottom, side by side in one layer.
    Strip,
}

/// What `u_fog_density` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FogModel {
    /// The distance at which fog starts.
    Start,
    /// k in 1 − 2^(−k·d²).
    Exp2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    pub name: DialectName,
    pub face_order: FaceOrder,
    pub layers: LayerLayout,
    pub fog: FogModel,
    /// Whether the `item` shader moves its cube, which runs from 0 to 1, to the origin.
    pub item_is_centred: bool,
    pub water_from_below: bool,
    /// Whether `clouds` scales `player_pos` and heights too, instead of subtracting `center`.
    pub clouds_scale_everything: bool,
    /// Whether terrain comes as six unindexed vertices for each 1×1 face, as `gl_VertexID` counts them.
    pub unit_faces: bool,
    /// Whether `m_model` puts terrain at its true height, rather than relative to the eye.
    pub world_space: bool,
}

impl DialectName {
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Manual => Dialect {
                name: self,
                face_order: FaceOrder::Manual,
                layers: LayerLayout::Square,
                fog: FogModel::Start,
                item_is_centred: false,
                water_from_below: true,
                clouds_scale_everything: true,
                unit_faces: false,
                world_space: false,
            },
            Self::Shipped => Dialect {
                name: self,
                face_order: FaceOrder::Shipped,
                layers: LayerLayout::Strip,
                fog: FogModel::Exp2,
                item_is_centred: true,
                water_from_below: false,
                clouds_scale_everything: false,
                unit_faces: false,
                world_space: false,
            },
            Self::Tutorial => Dialect {
                name: self,
                face_order: FaceOrder::Tutorial,
                water_from_below: true,
                unit_faces: true,
                world_space: true,
                ..Self::Shipped.dialect()
            },
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Manual => "manual",
            Self::Shipped => "shipped",
            Self::Tutorial => "tutorial",
        }
    }
}
