//! One face's picture, and the built-in ones.

use image::{GenericImageView, Rgba, RgbaImage};

use super::mips::{self, Texels};
use crate::renderer::assets::image_file;

pub(super) const MAX_TILE: u32 = 512;

macro_rules! embed {
    ($($name:ident)*) => {
        &[$((
            stringify!($name),
            include_bytes!(concat!("../../../../assets/tiles/", stringify!($name), ".png")),
            include_bytes!(concat!("../../../../assets/surfaces/", stringify!($name), ".png")),
        )),*]
    };
}

/// Each tile's name, colour and surface map.
const BUILT_IN: &[(&str, &[u8], &[u8])] = embed! {
    autumn_leaves bedrock birch_wood_side birch_wood_top blue_lamp cactus_side cactus_top
    cobblestone crate_bottom crate_east crate_north crate_south crate_top crate_west dirt glass
    glowstone gold_ore grass_side grass_top gravel green_lamp lava leaves pine_leaves planks
    red_lamp sand sandstone_side sandstone_top snow snowy_grass_side stone stone_bricks unknown
    water wood_side wood_top
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Tile {
    /// Squares of one size; at least one.
    pub frames: Vec<RgbaImage>,
    /// Normals and gloss, for every frame. Users' tiles have none.
    pub surface: Option<RgbaImage>,
    /// Blocks that it covers, each way.
    pub span: u8,
}

impl Tile {
    /// An image that is several squares high is an animation, of which up to `frames` evenly
    /// spaced frames are kept. Any other shape is stretched square.
    pub fn new(image: &RgbaImage, frames: u8, span: u8) -> Self {
        let (width, height) = image.dimensions();
        let stacked = if height.is_multiple_of(width) { height / width } else { 1 };
        let (kept, height) = (stacked.min(frames.into()), height / stacked);
        let frame = |index: u32| {
            let frame = image.view(0, index * stacked / kept * height, width, height).to_image();
            mips::square(&frame, width.max(height).min(MAX_TILE), Texels::Color)
        };
        Self { frames: (0..kept).map(frame).collect(), surface: None, span }
    }

    pub fn built_in(name: &str, frames: u8, span: u8) -> Option<Self> {
        let (_, color, surface) = BUILT_IN.iter().find(|(known, ..)| *known == name)?;
        let surface = Some(image_file::embedded(surface));
        Some(Self { surface, ..Self::new(&image_file::embedded(color), frames, span) })
    }

    pub fn built_in_names<'a>() -> impl Iterator<Item = &'a str> {
        BUILT_IN.iter().map(|&(name, ..)| name)
    }

    pub fn is_ours(&self) -> bool {
        self.surface.is_some()
    }

    pub fn size(&self) -> u32 {
        self.frames[0].width()
    }

    /// The top left corner that covers `span` blocks.
    pub fn cropped(&self, span: u8) -> Self {
        let crop = |image: &RgbaImage| {
            let size = (image.width() * u32::from(span) / u32::from(self.span)).max(1);
            image.view(0, 0, size, size).to_image()
        };
        let frames = self.frames.iter().map(crop).collect();
        Self { frames, surface: self.surface.as_ref().map(crop), span }
    }
}

pub(super) fn flat_surface() -> RgbaImage {
    RgbaImage::from_pixel(1, 1, Rgba([128, 128, 0, 255]))
}
