//! Decodes image files, and holds the small pictures that the interface uses.

mod tga;

use std::io::{Cursor, ErrorKind};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};

use crate::assets::text;

const MAX_FILE_BYTES: u64 = 1 << 30;
/// The limit on each side of a model's texture.
const MAX_SIDE: u32 = 8192;

/// A built-in picture that is not a block's tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sprite {
    /// The outline of one face of the block that is aimed at.
    MarkerFrame,
    /// A column of eight squares that show the stages of breaking a block, with the first on top.
    Cracks,
    Logo,
    /// The window's icon.
    Icon,
    Heart,
    Food,
    Bubble,
}

pub fn sprite(sprite: Sprite) -> RgbaImage {
    embedded(match sprite {
        Sprite::MarkerFrame => include_bytes!("../../assets/sprites/marker_frame.png"),
        Sprite::Cracks => include_bytes!("../../assets/sprites/cracks.png"),
        Sprite::Logo => include_bytes!("../../assets/sprites/logo.png"),
        Sprite::Icon => include_bytes!("../../assets/sprites/icon.png"),
        Sprite::Heart => include_bytes!("../../assets/sprites/heart.png"),
        Sprite::Food => include_bytes!("../../assets/sprites/food.png"),
        Sprite::Bubble => include_bytes!("../../assets/sprites/bubble.png"),
    })
}

/// Decodes a PNG that is built into the program.
pub(super) fn embedded(png: &[u8]) -> RgbaImage {
    let image = image::load_from_memory_with_format(png, ImageFormat::Png);
    image.expect("built-in images are valid").into_rgba8()
}

/// The extensions of image files. If two images have one name, the earlier extension wins.
pub const IMAGE_ENDINGS: [&str; 7] = ["png", "jpg", "jpeg", "tga", "bmp", "apng", "jfif"];

/// Returns true if `path` has one of the [`IMAGE_ENDINGS`], in any letter case.
pub fn is_image(path: &Path) -> bool {
    text::has_ending(path, &IMAGE_ENDINGS)
}

pub(super) fn check_sides(width: u32, height: u32) -> Result<()> {
    ensure!(
        width.max(height) <= MAX_SIDE,
        "it is {width}×{height}, and the limit is {MAX_SIDE} each way"
    );
    Ok(())
}

/// Loads an image. `check` is given its width and height before any texel is decoded.
pub(super) fn load_checked(
    path: &Path,
    check: impl FnOnce(u32, u32) -> Result<()>,
) -> Result<RgbaImage> {
    let bytes = text::read_bytes(path, MAX_FILE_BYTES)?;
    decode(&bytes, check).with_context(|| format!("cannot use {}", path.display()))
}

/// Decodes a PNG, JPEG, TGA or BMP, whichever the contents turn out to be. `check` is given the
/// width and height before any texel is decoded.
pub(super) fn decode(
    bytes: &[u8],
    check: impl FnOnce(u32, u32) -> Result<()>,
) -> Result<RgbaImage> {
    let check = |width, height| {
        ensure!(width > 0 && height > 0, "it is empty");
        check(width, height)
    };
    let decoded = match image::guess_format(bytes) {
        Ok(ImageFormat::Png) => decode_as(ImageFormat::Png, bytes, check),
        Ok(ImageFormat::Jpeg) => decode_as(ImageFormat::Jpeg, bytes, check),
        Ok(ImageFormat::Bmp) => decode_as(ImageFormat::Bmp, bytes, check).map(without_blank_alpha),
        _ if tga::has_header(bytes) => tga::decode(bytes, check).map(without_blank_alpha),
        _ => bail!("it is not a PNG or JPEG image, nor a TGA or BMP"),
    };
    decoded.map_err(|error| match error.downcast_ref() {
        Some(ImageError::IoError(cause)) if cause.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is cut short")
        }
        _ => error,
    })
}

fn decode_as(
    format: ImageFormat,
    bytes: &[u8],
    check: impl FnOnce(u32, u32) -> Result<()>,
) -> Result<RgbaImage> {
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
    let (width, height) = decoder.dimensions();
    check(width, height)?;
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}

/// Makes a wholly clear image opaque, since many programs write an alpha byte and never fill it in.
fn without_blank_alpha(mut image: RgbaImage) -> RgbaImage {
    if image.pixels().all(|texel| texel[3] == 0) {
        make_opaque(&mut image);
    }
    image
}

pub(super) fn make_opaque(image: &mut RgbaImage) {
    for texel in image.pixels_mut() {
        texel[3] = u8::MAX;
    }
}

#[cfg(test)]
mod tests;
