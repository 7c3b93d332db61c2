//! The choices that shape a picture.

/// The ordinary picture, or one that shows how it is made. All work under any shader pack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ViewMode {
    /// The ordinary picture.
    #[default]
    Shaded,
    /// The edges of the triangles.
    Wireframe,
    /// Each face's normal as a colour.
    Normals,
    /// Ambient occlusion alone.
    Ao,
    /// Sunlight alone.
    Sunlight,
    /// Light from glowing blocks alone.
    Blocklight,
    /// How often each pixel is shaded, from red through yellow to white.
    Overdraw,
    /// The ordinary picture, with a line along the normal of each near face.
    NormalLines,
    /// A colour for each level of detail, with near land in grey.
    Levels,
    /// The ordinary picture in grey, marked wherever a target holds NaN or infinity.
    Nan,
}

impl ViewMode {
    /// The next in the cycle of debug views, which leaves out the wireframe.
    pub fn next_debug_view(self) -> Self {
        match self {
            Self::Shaded | Self::Wireframe => Self::Normals,
            Self::Normals => Self::Ao,
            Self::Ao => Self::Sunlight,
            Self::Sunlight => Self::Blocklight,
            Self::Blocklight => Self::Overdraw,
            Self::Overdraw => Self::NormalLines,
            Self::NormalLines => Self::Levels,
            Self::Levels => Self::Nan,
            Self::Nan => Self::Shaded,
        }
    }

    /// Whether the pack's own programs draw the terrain.
    pub fn is_shaded(self) -> bool {
        matches!(self, ViewMode::Shaded | ViewMode::NormalLines | ViewMode::Nan)
    }
}

/// How much hidden geometry is skipped. The picture is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cull {
    /// What is out of view, faces away, or is found hidden by occlusion queries.
    #[default]
    All,
    /// Only what is out of view.
    Frustum,
    /// Nothing.
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Filter {
    /// Mipmaps, and anisotropy where the driver has it.
    #[default]
    Smooth,
    /// Neither.
    Nearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    pub fn without(self, layer: Layer) -> Self {
        Self(self.0 & !(1 << layer as u8))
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
