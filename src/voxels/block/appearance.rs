//! The look of a kind of block or an item.

use serde::Deserialize;

use super::{AppearanceId, ShapeKind};

/// The way in which a block is drawn. It also decides what the block hides, and how it dims light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RenderType {
    /// The block is invisible, like air.
    None,
    /// The block hides whatever is behind it.
    #[default]
    Opaque,
    /// Each texel is either solid or clear, as in leaves.
    Cutout,
    /// The block is blended with what is behind it, like glass.
    Translucent,
    /// The block is blended, and its faces are visible from inside too.
    Liquid,
    /// An OBJ model is drawn instead of a cube.
    Model,
}

/// A coloured light that a block casts on its surroundings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointLight {
    pub color: [f32; 3],
    /// The range is measured in blocks.
    pub range: f32,
    pub intensity: f32,
}

/// Everything that the renderer knows about a kind of block or an item.
#[derive(Clone, Debug, PartialEq)]
pub struct Appearance {
    pub id: AppearanceId,
    /// The id that a shader is given if `id` is too large for it. The fallback fits in seven bits.
    pub fallback: AppearanceId,
    /// The name of the block or item, such as `stone_bricks`.
    pub name: String,
    /// This flag is set for an item that is not also a block, such as a tool.
    pub is_item: bool,
    pub render: RenderType,
    pub shape_kind: ShapeKind,
    /// A tile name for each face, indexed by `Face`.
    pub tiles: [String; 6],
    /// The model's name, for items and [`RenderType::Model`].
    pub model: Option<String>,
    /// The factor by which a block's model is drawn larger than its cell.
    pub size: u8,
    /// The number of blocks that one tile stretches over, in each direction.
    pub span: u8,
    /// The number of animation frames in each tile.
    pub frames: u8,
    /// The number of animation frames shown each second.
    pub frame_rate: f32,
    /// The strength with which the block sways in the wind, from 0 to 1.
    pub wind: f32,
    /// This flag is set if the biome colours the block.
    pub tint: bool,
    /// This flag is set if the block glows in the dark.
    pub emissive: bool,
    pub point_light: Option<PointLight>,
}

impl Appearance {
    /// The tile of a block that has no picture.
    pub const UNKNOWN_TILE: &str = "unknown";
    /// The largest value of `size`.
    pub const MAX_SIZE: u8 = 16;

    /// Creates an opaque cube with `tile` on every face. The caller must fill in its ids.
    pub fn cube(name: &str, tile: &str) -> Self {
        Self {
            id: AppearanceId::default(),
            fallback: AppearanceId::default(),
            name: name.to_owned(),
            is_item: false,
            render: RenderType::Opaque,
            shape_kind: ShapeKind::Cube,
            tiles: std::array::from_fn(|_| tile.to_owned()),
            model: None,
            size: 1,
            span: 1,
            frames: 1,
            frame_rate: 5.0,
            wind: 0.0,
            tint: false,
            emissive: false,
            point_light: None,
        }
    }

    pub fn is_liquid(&self) -> bool {
        self.render == RenderType::Liquid
    }

    /// Returns the `voxel_id` to give a shader that can hold only the ids below `limit`.
    pub fn voxel_id(&self, limit: usize) -> u16 {
        if usize::from(self.id.0) < limit { self.id.0 } else { self.fallback.0 }
    }
}
