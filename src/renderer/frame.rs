//! What to draw, and what was drawn.

use std::time::Duration;

use clap::ValueEnum;

use crate::game::rules::Scenery;
use crate::voxels::math::Camera;
use crate::voxels::world::World;

/// The ordinary picture, or one that shows how it is made. All work under any shader pack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum ViewMode {
    /// The ordinary picture
    #[default]
    Shaded,
    /// The edges of the triangles
    Wireframe,
    /// Each face's normal as a colour
    Normals,
    /// Ambient occlusion alone
    Ao,
    /// Sunlight alone
    Sunlight,
    /// Light from glowing blocks alone
    Blocklight,
    /// How often each pixel is shaded, from red through yellow to white
    Overdraw,
    /// The ordinary picture, with a line along the normal of each near face
    NormalLines,
}

impl ViewMode {
    /// The next in the cycle of debug views, which leaves out the wireframe.
    pub(crate) fn next_debug_view(self) -> Self {
        let later = Self::value_variants().iter().skip(self as usize + 1);
        later.copied().find(|&view| view != ViewMode::Wireframe).unwrap_or_default()
    }

    /// Whether the pack's own programs draw the terrain.
    pub(super) fn is_shaded(self) -> bool {
        matches!(self, ViewMode::Shaded | ViewMode::NormalLines)
    }
}

/// How much hidden geometry is skipped. The picture is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Cull {
    /// What is out of view, faces away, or is found hidden by occlusion queries
    #[default]
    All,
    /// Only what is out of view
    Frustum,
    /// Nothing
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Filter {
    /// Mipmaps, and anisotropy where the driver has it
    #[default]
    Smooth,
    /// Neither
    Nearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layer {
    Sky,
    Terrain,
    Water,
    Clouds,
    Items,
    Hud,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layers(u8);

impl Layers {
    pub fn has(self, layer: Layer) -> bool {
        self.0 >> layer as u8 & 1 == 1
    }
}

impl Default for Layers {
    fn default() -> Self {
        Self(!(1 << Layer::Hud as u8))
    }
}

impl FromIterator<Layer> for Layers {
    fn from_iter<I: IntoIterator<Item = Layer>>(layers: I) -> Self {
        Self(layers.into_iter().fold(0, |bits, layer| bits | 1 << layer as u8))
    }
}

/// The choices that shape a picture, apart from the shaders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RenderOptions {
    pub view: ViewMode,
    pub cull: Cull,
    pub layers: Layers,
    pub underwater_tint: bool,
}

#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub world: &'a World,
    pub scenery: &'a Scenery,
    pub camera: Camera,
    /// Seconds; it sets the sun, the waves and the clouds.
    pub time: f64,
    /// In chunks.
    pub render_distance: u32,
    /// Where terrain has faded away completely, in blocks: at most the render distance.
    pub fog_end: f32,
    pub look: RenderOptions,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    /// Of terrain and water, submitted outright.
    pub triangles: usize,
    /// Last seen hidden, and submitted for the GPU to drop unless this frame's query sees them.
    pub conditional_triangles: usize,
    pub draw_calls: usize,
    pub chunks_drawn: usize,
    /// Out of view.
    pub chunks_culled: usize,
    /// In view, but wholly hidden.
    pub chunks_occluded: usize,
    pub queries: usize,
    /// Whether every cell in view has been tested from exactly this view.
    pub is_settled: bool,
    /// Spent on culling and on building draw lists.
    pub planning: Duration,
}
