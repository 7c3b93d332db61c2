//! How a kind of block or an item is drawn.

use serde::Deserialize;

use super::{AppearanceId, ShapeKind};

/// How a block is drawn, which also decides what it hides and how it dims light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RenderType {
    None,
    #[default]
    Opaque,
    /// Texels are solid or clear, like leaves.
    Cutout,
    /// Blended, like glass.
    Translucent,
    /// Blended, and visible from inside.
    Liquid,
    /// An OBJ model instead of a cube.
    Model,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointLight {
    pub color: [f32; 3],
    /// In blocks.
    pub range: f32,
    pub intensity: f32,
}

/// All that the renderer knows of a kind of block or an item.
#[derive(Clone, Debug, PartialEq)]
pub struct Appearance {
    pub id: AppearanceId,
    /// What shaders are given instead, if they cannot hold `id`. It fits in seven bits.
    pub fallback: AppearanceId,
    /// The key in the blocks file, such as `stone_bricks`.
    pub name: String,
    /// Whether it belongs to an item that cannot be placed.
    pub is_item: bool,
    /// The version of the blocks file that made it a built-in; 0 for a user's.
    pub since: u8,
    pub render: RenderType,
    pub shape_kind: ShapeKind,
    /// A tile name for each face, indexed by `Face`.
    pub tiles: [String; 6],
    /// The model's name, for items and [`RenderType::Model`].
    pub model: Option<String>,
    /// How many times larger than its cell a block's model is drawn in the world.
    pub size: u8,
    /// Blocks that one tile stretches over, each way.
    pub span: u8,
    pub frames: u8,
    /// Frames a second.
    pub frame_rate: f32,
    pub wind: f32,
    /// Whether the biome colours it.
    pub tint: bool,
    pub emissive: bool,
    pub point_light: Option<PointLight>,
}

impl Appearance {
    /// The tile of a block that has no picture.
    pub const UNKNOWN_TILE: &str = "unknown";
    pub const MAX_SIZE: u8 = 16;

    /// An opaque cube with `tile` on every face. The registry gives it its ids.
    pub fn cube(name: &str, tile: &str) -> Self {
        Self {
            id: AppearanceId::default(),
            fallback: AppearanceId::default(),
            name: name.to_owned(),
            is_item: false,
            since: 0,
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

    /// The `voxel_id` for a shader that holds the ids below `limit`.
    pub fn voxel_id(&self, limit: usize) -> u16 {
        if usize::from(self.id.0) < limit { self.id.0 } else { self.fallback.0 }
    }
}
