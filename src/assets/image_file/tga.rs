//! Decodes TGA files, whose headers often misstate their alpha.

use std::io::Read;

use anyhow::{Result, ensure};
use image::codecs::tga::TgaDecoder;
use image::{DynamicImage, Rgba, RgbaImage};

const HEADER_BYTES: usize = 18;

// These are the offsets of fields in the header.
const HAS_PALETTE: usize = 1;
const IMAGE_TYPE: usize = 2;
const PALETTE_DEPTH: usize = 7;
const WIDTH: usize = 12;
const HEIGHT: usize = 14;
const DEPTH: usize = 16;
const DESCRIPTOR: usize = 17;

/// These bits of the descriptor hold the number of alpha bits in a texel.
const ALPHA_BITS_MASK: u8 = 0x0F;

// These are the image types. Each may have `RUN_LENGTH` added to it.
const PALETTED: u8 = 1;
const TRUE_COLOR: u8 = 2;
const GREY: u8 = 3;
const RUN_LENGTH: u8 = 8;

/// The meaning of the alpha channel.
enum Alpha {
    /// The channel is absent, or holds something other than opacity.
    Unused,
    Straight,
    Premultiplied,
}

/// Returns true if `bytes` start with a header that makes sense. TGA has no signature to test.
pub(super) fn has_header(bytes: &[u8]) -> bool {
    bytes.len() >= HEADER_BYTES
        && bytes[HAS_PALETTE] <= 1
        && [PALETTED, TRUE_COLOR, GREY].contains(&(bytes[IMAGE_TYPE] & !RUN_LENGTH))
        && [8, 15, 16, 24, 32].contains(&bytes[DEPTH])
}

/// Decodes a TGA file. `check_size` is given the width and height before any texel is decoded.
pub(super) fn decode(
    bytes: &[u8],
    check_size: impl FnOnce(u32, u32) -> Result<()>,
) -> Result<RgbaImage> {
    ensure!(has_header(bytes), "its TGA header is cut short or damaged");
    let mut header = bytes[..HEADER_BYTES].to_vec();
    let read_u16 = |offset: usize| u16::from_le_bytes([header[offset], header[offset + 1]]);
    check_size(read_u16(WIDTH).into(), read_u16(HEIGHT).into())?;

    let image_type = header[IMAGE_TYPE] & !RUN_LENGTH;
    let declared_alpha_bits = header[DESCRIPTOR] & ALPHA_BITS_MASK;
    let depth = if image_type == PALETTED { header[PALETTE_DEPTH] } else { header[DEPTH] };

    // The decoder drops the one alpha bit of a 16-bit texel. Told that the image is grey with
    // alpha, it hands over the two bytes of each texel untouched, and they are unpacked below.
    let is_argb1555 = image_type == TRUE_COLOR && depth == 16 && declared_alpha_bits == 1;
    if is_argb1555 {
        // Adding the difference changes the type, and keeps any `RUN_LENGTH` bit.
        header[IMAGE_TYPE] += GREY - TRUE_COLOR;
    }
    // The decoder is given the number of alpha bits that the depth implies, whatever was declared.
    let has_alpha_byte = depth == 32 || (image_type == GREY && depth == 16) || is_argb1555;
    header[DESCRIPTOR] &= !ALPHA_BITS_MASK;
    if has_alpha_byte {
        let alpha_bits = 8;
        header[DESCRIPTOR] |= alpha_bits;
    }
    let decoder = TgaDecoder::new(header.chain(&bytes[HEADER_BYTES..]))?;
    let mut image = DynamicImage::from_decoder(decoder)?.into_rgba8();

    let alpha = match alpha_attribute(bytes) {
        _ if declared_alpha_bits == 0 => Alpha::Unused,
        // The attributes 0 and 1 mean no alpha, 2 means that the channel holds other data, 3 means
        // straight alpha, and 4 means premultiplied alpha.
        Some(0..=2) => Alpha::Unused,
        Some(4) => Alpha::Premultiplied,
        _ => Alpha::Straight,
    };
    for texel in image.pixels_mut() {
        if is_argb1555 {
            // The decoder has put the low byte in the colour channels, and the high byte in alpha.
            *texel = unpack_argb1555(u16::from_le_bytes([texel[0], texel[3]]));
        }
        match alpha {
            Alpha::Unused => texel[3] = u8::MAX,
            Alpha::Premultiplied => *texel = unpremultiply(*texel),
            Alpha::Straight => {}
        }
    }
    Ok(image)
}

/// Returns the byte in which a TGA 2.0 file says what its alpha channel means. The byte is in the
/// extension area, whose offset is given by the footer.
fn alpha_attribute(bytes: &[u8]) -> Option<u8> {
    const OFFSET_IN_EXTENSION: usize = 494;
    // Before its signature, the footer has two offsets of four bytes. The first is the one wanted.
    let footer: &[u8; 8] = bytes.strip_suffix(b"TRUEVISION-XFILE.\0")?.last_chunk()?;
    let extension_offset = u32::from_le_bytes(*footer.first_chunk()?) as usize;
    if extension_offset == 0 {
        return None;
    }
    bytes.get(extension_offset..)?.get(OFFSET_IN_EXTENSION).copied()
}

/// Expands a texel that has one bit of alpha, then five bits each of red, green and blue.
fn unpack_argb1555(bits: u16) -> Rgba<u8> {
    let channel = |shift: u16| {
        let five_bits = (bits >> shift) & 31;
        // This scales the range 0 to 31 up to 0 to 255, and rounds to the nearest value.
        ((five_bits * 255 + 15) / 31) as u8
    };
    let alpha = if bits >> 15 == 1 { u8::MAX } else { 0 };
    Rgba([channel(10), channel(5), channel(0), alpha])
}

fn unpremultiply(texel: Rgba<u8>) -> Rgba<u8> {
    let Rgba([red, green, blue, alpha]) = texel;
    let divide = |channel: u8| (u32::from(channel) * 255 / u32::from(alpha).max(1)).min(255) as u8;
    Rgba([divide(red), divide(green), divide(blue), alpha])
}
