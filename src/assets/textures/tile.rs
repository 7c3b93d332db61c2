//! One face's picture, and the built-in ones.

use image::{GenericImageView, Rgba, RgbaImage};

use super::mips::{self, Texels};
use crate::assets::image_file;

pub(super) const MAX_TILE: u32 = 512;
/// In the frames of all the animations that have a timeline, and their maps: 512 MiB.
pub(super) const MAX_ANIMATED_TEXELS: usize = 1 << 27;

macro_rules! embed {
    ($($name:ident)*) => {
        &[$((
            stringify!($name),
            include_bytes!(concat!("../../../assets/tiles/", stringify!($name), ".png")),
            include_bytes!(concat!("../../../assets/surfaces/", stringify!($name), ".png")),
        )),*]
    };
}

/// A tile's name, colour and surface map.
type Embedded = (&'static str, &'static [u8], &'static [u8]);

/// Those of the first release.
const FIRST: &[Embedded] = embed! {
    autumn_leaves bedrock birch_wood_side birch_wood_top blue_lamp cactus_side cactus_top
    cobblestone crate_bottom crate_east crate_north crate_south crate_top crate_west dirt glass
    glowstone gold_ore grass_side grass_top gravel green_lamp lava leaves pine_leaves planks
    red_lamp sand sandstone_side sandstone_top snow snowy_grass_side stone stone_bricks unknown
    water wood_side wood_top
};
/// A user's image may have had one of these names before we did.
const LATER: &[Embedded] = embed! {
    bed_foot bed_head bed_side chest_front chest_side chest_top coal_ore crafting_table_side
    crafting_table_top daystar door_lower door_upper furnace_front furnace_side furnace_top iron_ore
    ladder lit_furnace_front marcasite_ore reliquary_front reliquary_side reliquary_top
};

/// A texel of a surface map that is level, matt and as high as the face.
pub(super) const FLAT: Rgba<u8> = Rgba([128, 128, 0, 255]);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Tile {
    /// Squares of one size; at least one.
    pub frames: Vec<RgbaImage>,
    /// Normals, gloss and height, spread evenly over the frames; none if it is flat and matt.
    pub surfaces: Vec<RgbaImage>,
    /// The colour that it gives off, in the same way.
    pub emission: Vec<RgbaImage>,
    /// How long its frames take together, unless the block's frame rate decides.
    pub millis: Option<u64>,
    /// Blocks that it covers, each way.
    pub span: u8,
    pub is_ours: bool,
}

impl Tile {
    /// Of an animation that has a timeline.
    pub const MAX_FRAMES: usize = 128;

    /// The most that an animation with a timeline keeps at this size: 32 MiB of them.
    pub fn most_frames(size: u32) -> usize {
        ((1 << 23) / (size as usize).pow(2)).min(Self::MAX_FRAMES)
    }

    pub fn new(image: &RgbaImage, frames: u8, span: u8) -> Self {
        Self { span, ..Self::of_stack(image, frames, Texels::Color) }
    }

    /// An image that is several squares high is an animation, of which up to `frames` evenly
    /// spaced frames are kept. Any other shape is stretched square.
    pub fn of_stack(image: &RgbaImage, frames: u8, texels: Texels) -> Self {
        let (width, height) = image.dimensions();
        let stacked = if height.is_multiple_of(width) { height / width } else { 1 };
        let (kept, height) = (stacked.min(frames.into()), height / stacked);
        let frame = |index: u32| {
            let row = (u64::from(index) * u64::from(stacked) / u64::from(kept)) as u32;
            let frame = image.view(0, row * height, width, height).to_image();
            mips::square(&frame, width.max(height).min(MAX_TILE), texels)
        };
        Self::of_frames((0..kept).map(frame).collect())
    }

    pub fn of_frames(frames: Vec<RgbaImage>) -> Self {
        let (surfaces, emission) = Default::default();
        Self { frames, surfaces, emission, millis: None, span: 1, is_ours: false }
    }

    pub fn built_in(name: &str, frames: u8, span: u8) -> Option<Self> {
        let (_, color, surface) = FIRST.iter().chain(LATER).find(|(known, ..)| *known == name)?;
        let tile = Self::new(&image_file::embedded(color), frames, span);
        Some(Self { surfaces: vec![image_file::embedded(surface)], is_ours: true, ..tile })
    }

    pub fn built_in_names<'a>() -> impl Iterator<Item = &'a str> {
        FIRST.iter().chain(LATER).map(|&(name, ..)| name)
    }

    /// Whether it names a tile of ours that the first release did not have.
    pub fn is_later(name: &str) -> bool {
        LATER.iter().any(|(known, ..)| *known == name)
    }

    pub fn size(&self) -> u32 {
        self.frames[0].width()
    }

    /// What it counts for against [`MAX_ANIMATED_TEXELS`].
    pub fn animated_texels(&self) -> usize {
        let images = self.frames.iter().chain(&self.surfaces).chain(&self.emission);
        let is_timed = self.millis.is_some() && self.frames.len() > 1;
        if is_timed { images.map(|image| image.pixels().len()).sum() } else { 0 }
    }

    /// Whether any texel is more clear than solid.
    pub fn has_holes(&self) -> bool {
        self.frames.iter().flat_map(RgbaImage::pixels).any(|texel| texel[3] < 128)
    }

    /// The top left corner that covers `span` blocks.
    pub fn cropped(&self, span: u8) -> Self {
        let crop = |image: &RgbaImage| {
            let size = (image.width() * u32::from(span) / u32::from(self.span)).max(1);
            image.view(0, 0, size, size).to_image()
        };
        let [frames, surfaces, emission] = [&self.frames, &self.surfaces, &self.emission]
            .map(|images| images.iter().map(crop).collect());
        Self { frames, surfaces, emission, span, ..*self }
    }
}

/// The one of `frames` that shows at the start of part `index` of `count`.
pub(super) fn frame_at(frames: &[RgbaImage], index: usize, count: usize) -> &RgbaImage {
    &frames[index * frames.len() / count]
}

/// Keeps at most `count` of `frames`, evenly spaced.
pub(super) fn thin(frames: &mut Vec<RgbaImage>, count: usize) {
    if frames.len() > count {
        *frames = (0..count).map(|index| frame_at(frames, index, count).clone()).collect();
    }
}
