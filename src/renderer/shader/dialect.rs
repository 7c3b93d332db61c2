//! The two sets of conventions that Pyrite's GLSL exists in.

use serde::Deserialize;

use crate::voxels::math::Face;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DialectName {
    /// The listings in Pyrite's manual
    Manual,
    /// The files in Pyrite's src/shaders
    Shipped,
}

/// What `face_id` and `voxel_id` mean in a packed vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FaceOrder {
    /// +X −X +Y −Y +Z −Z.
    Manual,
    /// +Y −Y +X −X −Z +Z, and bit 7 of `voxel_id` says that the face touches water.
    Shipped,
}

impl FaceOrder {
    pub const ALL: [Self; 2] = [Self::Manual, Self::Shipped];

    pub fn face_id(self, face: Face) -> u32 {
        match self {
            Self::Manual => face as u32,
            Self::Shipped => [2, 3, 0, 1, 5, 4][face as usize],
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
            },
            Self::Shipped => Dialect {
                name: self,
                face_order: FaceOrder::Shipped,
                layers: LayerLayout::Strip,
                fog: FogModel::Exp2,
                item_is_centred: true,
                water_from_below: false,
                clouds_scale_everything: false,
            },
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Manual => "manual",
            Self::Shipped => "shipped",
        }
    }
}
