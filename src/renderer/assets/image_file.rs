//! Decoding images, and the small pictures that the interface uses.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};

use crate::voxels::text;

const MAX_FILE_BYTES: u64 = 1 << 30;
/// The longest side of a model's texture or of one file in a folder of tiles.
const MAX_SIDE: u32 = 8192;

/// A built-in picture that is not a block's tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sprite {
    /// The outline of one face of the block aimed at.
    MarkerFrame,
    /// Eight square stages of breaking, the first on top.
    Cracks,
    Logo,
    /// For the window.
    Icon,
    Heart,
    Food,
    Bubble,
}

pub fn sprite(sprite: Sprite) -> RgbaImage {
    embedded(match sprite {
        Sprite::MarkerFrame => include_bytes!("../../../assets/sprites/marker_frame.png"),
        Sprite::Cracks => include_bytes!("../../../assets/sprites/cracks.png"),
        Sprite::Logo => include_bytes!("../../../assets/sprites/logo.png"),
        Sprite::Icon => include_bytes!("../../../assets/sprites/icon.png"),
        Sprite::Heart => include_bytes!("../../../assets/sprites/heart.png"),
        Sprite::Food => include_bytes!("../../../assets/sprites/food.png"),
        Sprite::Bubble => include_bytes!("../../../assets/sprites/bubble.png"),
    })
}

pub(super) fn embedded(png: &[u8]) -> RgbaImage {
    let image = image::load_from_memory_with_format(png, ImageFormat::Png);
    image.expect("built-in images are valid").into_rgba8()
}

/// Whether the name ends as a PNG's or a JPEG's does, in any letter case.
pub(super) fn is_image(path: &Path) -> bool {
    matches!(ImageFormat::from_path(path), Ok(ImageFormat::Png | ImageFormat::Jpeg))
}

/// A PNG or JPEG of an ordinary size.
pub(super) fn load(path: &Path) -> Result<RgbaImage> {
    load_checked(path, |width, height| {
        ensure!(
            width.max(height) <= MAX_SIDE,
            "it is {width}×{height}, and the limit is {MAX_SIDE} each way"
        );
        Ok(())
    })
}

/// A PNG or JPEG whose size passes `check`, which runs before any texel is decoded.
pub(super) fn load_checked(
    path: &Path,
    check: impl FnOnce(u32, u32) -> Result<()>,
) -> Result<RgbaImage> {
    let bytes = text::read_bytes(path, MAX_FILE_BYTES)?;
    let decode = || {
        let reader = ImageReader::new(Cursor::new(&bytes)).with_guessed_format()?;
        let known = matches!(reader.format(), Some(ImageFormat::Png | ImageFormat::Jpeg));
        ensure!(known, "it is not a PNG or JPEG image");
        let mut decoder = reader.into_decoder()?;
        let (width, height) = decoder.dimensions();
        ensure!(width > 0 && height > 0, "it is empty");
        check(width, height)?;
        let orientation = decoder.orientation()?;
        let mut image = DynamicImage::from_decoder(decoder)?;
        image.apply_orientation(orientation);
        Ok(image.into_rgba8())
    };
    decode().with_context(|| format!("cannot use {}", path.display()))
}
