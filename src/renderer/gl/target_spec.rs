//! The format, size and samples of a render target.

use serde::Deserialize;

use super::PixelRect;

#[derive(Clone, Debug, PartialEq)]
pub struct TargetSpec {
    pub name: String,
    pub format: TargetFormat,
    pub size: [u32; 2],
    /// The number of samples a pixel, where 1 means no multisampling.
    pub samples: u32,
    /// If this is set, the target is sampled with linear filtering, and otherwise with nearest.
    pub is_smooth: bool,
}

impl TargetSpec {
    /// Describes a target with one sample a pixel.
    pub fn new(name: &str, format: TargetFormat, size: [u32; 2]) -> Self {
        let is_smooth = format != TargetFormat::Depth24;
        Self { name: name.to_owned(), format, size, samples: 1, is_smooth }
    }

    pub fn area(&self) -> PixelRect {
        PixelRect { x: 0, y: 0, width: self.size[0], height: self.size[1] }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TargetFormat {
    R8,
    #[default]
    Rgba8,
    R16f,
    Rg16f,
    Rgba16f,
    R32f,
    Rgba32f,
    /// A shader pack cannot ask for this format, because its passes have no depth test.
    #[serde(skip)]
    Depth24,
}

/// The constants that stand for a [`TargetFormat`] in each of GL's calls.
pub(super) struct FormatNames {
    pub internal: u32,
    pub channels: u32,
    pub attachment: u32,
    pub blit_mask: u32,
}

impl TargetFormat {
    /// Returns the size of one sample, in bytes.
    pub fn bytes(self) -> u64 {
        match self {
            Self::R8 => 1,
            Self::R16f => 2,
            Self::Rgba8 | Self::Rg16f | Self::R32f | Self::Depth24 => 4,
            Self::Rgba16f => 8,
            Self::Rgba32f => 16,
        }
    }

    pub fn channels(self) -> usize {
        match self {
            Self::R8 | Self::R16f | Self::R32f | Self::Depth24 => 1,
            Self::Rg16f => 2,
            Self::Rgba8 | Self::Rgba16f | Self::Rgba32f => 4,
        }
    }

    /// Returns the nearest format that can hold NaN and infinity.
    pub fn floating(self) -> Self {
        match self {
            Self::R8 => Self::R32f,
            Self::Rgba8 => Self::Rgba32f,
            other => other,
        }
    }

    pub(super) fn names(self) -> FormatNames {
        let (internal, channels) = match self {
            Self::R8 => (glow::R8, glow::RED),
            Self::Rgba8 => (glow::RGBA8, glow::RGBA),
            Self::R16f => (glow::R16F, glow::RED),
            Self::Rg16f => (glow::RG16F, glow::RG),
            Self::Rgba16f => (glow::RGBA16F, glow::RGBA),
            Self::R32f => (glow::R32F, glow::RED),
            Self::Rgba32f => (glow::RGBA32F, glow::RGBA),
            Self::Depth24 => (glow::DEPTH_COMPONENT24, glow::DEPTH_COMPONENT),
        };
        let is_depth = self == Self::Depth24;
        let attachment = if is_depth { glow::DEPTH_ATTACHMENT } else { glow::COLOR_ATTACHMENT0 };
        let blit_mask = if is_depth { glow::DEPTH_BUFFER_BIT } else { glow::COLOR_BUFFER_BIT };
        FormatNames { internal, channels, attachment, blit_mask }
    }
}
