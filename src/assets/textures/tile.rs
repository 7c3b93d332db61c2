//! The picture on one face of a block.

use image::{Rgba, RgbaImage};

use super::crop::crop;
use super::mips::{self, Texels};

/// The largest width of a tile, in texels.
pub(super) const MAX_TILE_SIZE: u32 = 512;
/// The most texels in all the timed animations and their maps together. They take 512 MiB.
pub(super) const MAX_ANIMATED_TEXELS: usize = 1 << 27;
/// The most texels in the frames of one timed animation. They take 32 MiB.
const MAX_TEXELS_PER_ANIMATION: usize = 1 << 23;

/// The texel of a surface map that is level, matt and as high as the face.
pub(super) const FLAT: Rgba<u8> = Rgba([128, 128, 0, 255]);

/// A face's picture, with its animation frames and its maps. An animation is *timed* if it has a
/// length of its own. Otherwise the block's frame rate decides its pace.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Tile {
    /// The frames are squares of one size, and there is at least one.
    pub frames: Vec<RgbaImage>,
    /// The maps of normals, gloss and height, which are spread evenly over the frames. A tile that
    /// is flat and matt has none.
    pub surfaces: Vec<RgbaImage>,
    /// The maps of the colour that the tile emits, which are also spread evenly over the frames.
    pub emission: Vec<RgbaImage>,
    /// The length of a timed animation, in milliseconds.
    pub millis: Option<u64>,
    /// The number of blocks that the tile covers, in each direction.
    pub span: u8,
    /// This flag is set for a built-in tile and for the icon of a model, and clear for a user's
    /// image.
    pub is_built_in: bool,
}

impl Tile {
    /// The most frames that a timed animation can have.
    pub const MAX_FRAMES: usize = 128;

    /// Returns the most frames that a timed animation may keep if they are `size` texels wide.
    pub fn max_frames_at(size: u32) -> usize {
        (MAX_TEXELS_PER_ANIMATION / (size as usize).pow(2)).min(Self::MAX_FRAMES)
    }

    pub fn new(image: &RgbaImage, max_frames: u8, span: u8) -> Self {
        Self { span, ..Self::from_stack(image, max_frames, Texels::Color) }
    }

    /// Makes a tile of `image`. An image that is several squares high is an animation, of which up
    /// to `max_frames` evenly spaced frames are kept. Any other shape is stretched to a square.
    pub fn from_stack(image: &RgbaImage, max_frames: u8, texels: Texels) -> Self {
        let (width, height) = image.dimensions();
        let stacked_count = if height.is_multiple_of(width) { height / width } else { 1 };
        let frame_height = height / stacked_count;
        let kept_count = stacked_count.min(max_frames.into());
        let size = width.max(frame_height).min(MAX_TILE_SIZE);
        let frame = |index: u32| {
            let row = (u64::from(index) * u64::from(stacked_count) / u64::from(kept_count)) as u32;
            let frame = crop(image, 0, row * frame_height, width, frame_height);
            mips::resize_to_square(&frame, size, texels)
        };
        Self::from_frames((0..kept_count).map(frame).collect())
    }

    pub fn from_frames(frames: Vec<RgbaImage>) -> Self {
        Self {
            frames,
            surfaces: Vec::new(),
            emission: Vec::new(),
            millis: None,
            span: 1,
            is_built_in: false,
        }
    }

    pub fn size(&self) -> u32 {
        self.frames[0].width()
    }

    /// Lists the tile's frames and all its maps.
    pub fn all_images(&self) -> impl Iterator<Item = &RgbaImage> {
        self.frames.iter().chain(&self.surfaces).chain(&self.emission)
    }

    /// Returns the number of texels that the tile counts against [`MAX_ANIMATED_TEXELS`].
    pub fn animated_texels(&self) -> usize {
        let is_timed = self.millis.is_some() && self.frames.len() > 1;
        if is_timed { self.all_images().map(|image| image.pixels().len()).sum() } else { 0 }
    }

    /// Returns true if any texel is more clear than solid.
    pub fn has_holes(&self) -> bool {
        !self.frames.iter().flat_map(RgbaImage::pixels).all(mips::is_solid)
    }

    /// Returns a tile that covers `span` blocks each way, cut from the top left of this one.
    pub fn cropped(&self, span: u8) -> Self {
        let corner_of = |image: &RgbaImage| {
            let size = (image.width() * u32::from(span) / u32::from(self.span)).max(1);
            crop(image, 0, 0, size, size)
        };
        Self {
            frames: self.frames.iter().map(corner_of).collect(),
            surfaces: self.surfaces.iter().map(corner_of).collect(),
            emission: self.emission.iter().map(corner_of).collect(),
            span,
            ..*self
        }
    }
}

/// Returns the frame that shows at step `index`, when `frames` are spread over `count` steps.
pub(super) fn frame_at(frames: &[RgbaImage], index: usize, count: usize) -> &RgbaImage {
    &frames[index * frames.len() / count]
}

/// Drops or repeats frames evenly, so that there are exactly `count` of them.
pub(super) fn resampled(frames: &[RgbaImage], count: usize) -> Vec<RgbaImage> {
    (0..count).map(|index| frame_at(frames, index, count).clone()).collect()
}

/// Drops frames evenly until at most `max_count` are left.
pub(super) fn limit_frames(frames: &mut Vec<RgbaImage>, max_count: usize) {
    if frames.len() > max_count {
        *frames = resampled(frames, max_count);
    }
}
