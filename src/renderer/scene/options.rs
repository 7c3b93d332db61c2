//! The choices that shape a picture.

/// The ordinary picture, or a debug view that shows how it is made. Every view works under any
/// shader pack. The debug shaders know each view by its discriminant, so the order matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ViewMode {
    /// The ordinary picture.
    #[default]
    Shaded,
    /// This view shows the edges of the triangles.
    Wireframe,
    /// This view shows each face's normal as a colour.
    Normals,
    /// This view shows only ambient occlusion.
    Ao,
    /// This view shows only sunlight.
    Sunlight,
    /// This view shows only the light from glowing blocks.
    Blocklight,
    /// This view shows how often each pixel is shaded, from red through yellow to white.
    Overdraw,
    /// This view is the ordinary picture, with a line along the normal of each near face.
    NormalLines,
    /// This view has a colour for each level of detail, with near terrain in grey.
    Levels,
    /// This view is the ordinary picture in grey, marked wherever a target holds NaN or infinity.
    Nan,
}

impl ViewMode {
    /// Returns the next view in the cycle of debug views. The wireframe is not a part of that
    /// cycle.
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

    /// Returns whether the pack's own programs draw the terrain.
    pub fn is_shaded(self) -> bool {
        matches!(self, ViewMode::Shaded | ViewMode::NormalLines | ViewMode::Nan)
    }
}

/// The amount of hidden geometry that is skipped. The picture is the same with each choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cull {
    /// Geometry is skipped if it is out of view, faces away, or is found to be hidden.
    #[default]
    All,
    /// Geometry is skipped only if it is out of view.
    Frustum,
    /// No geometry is skipped.
    None,
}

/// The filtering of block textures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Filter {
    /// Textures use mipmaps, and anisotropic filtering where the driver has it.
    #[default]
    Smooth,
    /// Each pixel takes the nearest texel of the full-size texture.
    Nearest,
}

/// A part of the picture that can be switched off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Sky,
    Terrain,
    Water,
    Clouds,
    Items,
    Hud,
}

impl Layer {
    fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// A set of layers. The default set has all but the HUD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layers(u8);

impl Layers {
    pub fn has(self, layer: Layer) -> bool {
        self.0 & layer.bit() != 0
    }

    pub fn without(self, layer: Layer) -> Self {
        Self(self.0 & !layer.bit())
    }
}

impl Default for Layers {
    fn default() -> Self {
        Self(!Layer::Hud.bit())
    }
}

impl FromIterator<Layer> for Layers {
    fn from_iter<I: IntoIterator<Item = Layer>>(layers: I) -> Self {
        Self(layers.into_iter().fold(0, |bits, layer| bits | layer.bit()))
    }
}

/// The choices that shape a picture, apart from the shaders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RenderOptions {
    pub view: ViewMode,
    pub cull: Cull,
    pub layers: Layers,
    /// The value of the uniform `u_underwater_tint`, which Pyrite's shaders read.
    pub underwater_tint: bool,
}
