//! The table of dialects, and the conventions that they differ in.

use nalgebra_glm::Vec3;
use serde::Deserialize;

use super::name::DialectName;
use crate::voxels::math::Face;

/// The conventions that one program expects. A program may mix those of several named dialects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    /// The named dialect that the program is closest to.
    pub(super) name: DialectName,
    pub(super) face_order: FaceOrder,
    pub(super) layers: LayerLayout,
    pub(super) fog: FogModel,
    /// This flag is set if the `item` shader itself centres its cube, which runs from 0 to 1.
    pub(super) item_is_centred: bool,
    /// This flag is set if the surface of water is drawn for an eye below it too.
    pub(super) water_from_below: bool,
    /// This flag is set if `clouds` scales `player_pos` and heights along with its vertices.
    /// Otherwise it subtracts `center` from them.
    pub(super) clouds_scale_everything: bool,
    /// This flag is set if terrain must come as six unindexed vertices for each 1×1 face, because
    /// the shader tells corners apart by `gl_VertexID`.
    pub(super) unit_faces: bool,
    /// This flag is set if `m_model` must put terrain at its true height, not relative to the eye.
    pub(super) world_space: bool,
}

const MANUAL: Dialect = Dialect {
    name: DialectName::Manual,
    face_order: FaceOrder::Manual,
    layers: LayerLayout::Square,
    fog: FogModel::Start,
    item_is_centred: false,
    water_from_below: true,
    clouds_scale_everything: true,
    unit_faces: false,
    world_space: false,
};

const SHIPPED: Dialect = Dialect {
    name: DialectName::Shipped,
    face_order: FaceOrder::Shipped,
    layers: LayerLayout::Strip,
    fog: FogModel::Exp2,
    item_is_centred: true,
    water_from_below: false,
    clouds_scale_everything: false,
    unit_faces: false,
    world_space: false,
};

const TUTORIAL: Dialect = Dialect {
    name: DialectName::Tutorial,
    face_order: FaceOrder::Tutorial,
    water_from_below: true,
    unit_faces: true,
    world_space: true,
    ..SHIPPED
};

/// The meaning of `face_id` and `voxel_id` in a packed vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum FaceOrder {
    /// Faces are numbered +X −X +Y −Y +Z −Z, as [`Face`] numbers them.
    Manual,
    /// Faces are numbered +Y −Y +X −X −Z +Z. Bit 7 of `voxel_id` says that the face touches water.
    Shipped,
    /// Faces are numbered +Y −Y +X −X −Z +Z, and there is no water bit.
    Tutorial,
}

/// The contents of one layer of `u_texture_array_0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum LayerLayout {
    /// A layer holds one tile.
    Square,
    /// A layer holds a block's top, side and bottom, side by side.
    Strip,
}

/// The meaning of `u_fog_density`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum FogModel {
    /// The uniform is the distance at which fog starts.
    Start,
    /// The uniform is k in 1 − 2^(−k·d²), which is the fog's opacity at the distance d.
    Exp2,
}

impl Dialect {
    /// The dialect that the built-in packs and the engine's own programs are written in.
    pub const NATIVE: Self = Self::named(DialectName::NATIVE);

    pub(super) const fn named(name: DialectName) -> Self {
        match name {
            DialectName::Manual => MANUAL,
            DialectName::Shipped => SHIPPED,
            DialectName::Tutorial => TUTORIAL,
        }
    }

    /// Returns the name to show to the user.
    pub fn name(&self) -> DialectName {
        self.name
    }

    /// Returns `bg_color` for a pack whose terrain is in this dialect. `background` is Pyrite's
    /// value: the colour `daylight`, scaled by the sun's height, so that it exceeds `daylight` at
    /// noon. The tutorial's background is the constant `daylight`, so there it is capped at that.
    pub fn adapt_background(&self, background: Vec3, daylight: Vec3) -> Vec3 {
        match self.name {
            DialectName::Manual | DialectName::Shipped => background,
            DialectName::Tutorial => background.inf(&daylight),
        }
    }
}

impl FaceOrder {
    pub(super) fn face_id(self, face: Face) -> u32 {
        match self {
            Self::Manual => face as u32,
            Self::Shipped | Self::Tutorial => match face {
                Face::Top => 0,
                Face::Bottom => 1,
                Face::East => 2,
                Face::West => 3,
                Face::North => 4,
                Face::South => 5,
            },
        }
    }

    pub(super) fn has_water_bit(self) -> bool {
        self == Self::Shipped
    }
}
