//! TGA, whose headers often misstate their alpha.

use std::io::Read;

use anyhow::{Result, ensure};
use image::codecs::tga::TgaDecoder;
use image::{DynamicImage, Rgba, RgbaImage};

const HEADER_BYTES: usize = 18;
/// Places in the header.
const HAS_PALETTE: usize = 1;
const KIND: usize = 2;
const PALETTE_DEPTH: usize = 7;
const DEPTH: usize = 16;
const DESCRIPTOR: usize = 17;
/// Of the descriptor: how many bits of a texel are alpha.
const ALPHA_BITS: u8 = 0x0F;
/// The kinds of image. Each may have `RUN_LENGTH` added.
const PALETTED: u8 = 1;
const TRUE_COLOR: u8 = 2;
const GREY: u8 = 3;
const RUN_LENGTH: u8 = 8;

/// The format has no signature, so this asks only whether the header makes sense.
pub(super) fn has_header(bytes: &[u8]) -> bool {
    bytes.len() >= HEADER_BYTES
        && bytes[HAS_PALETTE] <= 1
        && [PALETTED, TRUE_COLOR, GREY].contains(&(bytes[KIND] & !RUN_LENGTH))
        && [8, 15, 16, 24, 32].contains(&bytes[DEPTH])
}

/// `check` is given the size before any texel is decoded.
pub(super) fn decode(
    bytes: &[u8],
    check: impl FnOnce(u32, u32) -> Result<()>,
) -> Result<RgbaImage> {
    ensure!(has_header(bytes), "its TGA header is cut short or damaged");
    let mut header = bytes[..HEADER_BYTES].to_vec();
    let side = |at: usize| u32::from(u16::from_le_bytes([header[at], header[at + 1]]));
    check(side(12), side(14))?;

    let (kind, declared) = (header[KIND] & !RUN_LENGTH, header[DESCRIPTOR] & ALPHA_BITS);
    let depth = header[if kind == PALETTED { PALETTE_DEPTH } else { DEPTH }];
    // The decoder drops the one alpha bit of a 16-bit texel, so it is asked for the two raw bytes.
    let is_packed = (kind, depth, declared) == (TRUE_COLOR, 16, 1);
    if is_packed {
        header[KIND] += GREY - TRUE_COLOR;
    }
    let has_alpha_byte = depth == 32 || (kind, depth) == (GREY, 16) || is_packed;
    header[DESCRIPTOR] = header[DESCRIPTOR] & !ALPHA_BITS | if has_alpha_byte { 8 } else { 0 };
    let decoder = TgaDecoder::new(header.chain(&bytes[HEADER_BYTES..]))?;
    let mut image = DynamicImage::from_decoder(decoder)?.into_rgba8();

    let meaning = alpha_meaning(bytes);
    for texel in image.pixels_mut() {
        if is_packed {
            *texel = unpacked(u16::from_le_bytes([texel[0], texel[3]]));
        }
        match meaning {
            _ if declared == 0 => texel[3] = u8::MAX,
            Some(0..=2) => texel[3] = u8::MAX,
            Some(4) => *texel = unmultiplied(*texel),
            _ => {}
        }
    }
    Ok(image)
}

/// What a version 2 file says of its alpha: 0 to 2 that it is not opacity, 4 that it is premultiplied.
fn alpha_meaning(bytes: &[u8]) -> Option<u8> {
    const PLACE_IN_EXTENSION: usize = 494;
    let footer: &[u8; 8] = bytes.strip_suffix(b"TRUEVISION-XFILE.\0")?.last_chunk()?;
    let extension = u32::from_le_bytes(*footer.first_chunk()?) as usize;
    bytes.get(extension..).filter(|_| extension > 0)?.get(PLACE_IN_EXTENSION).copied()
}

fn unpacked(bits: u16) -> Rgba<u8> {
    let [red, green, blue] = [10, 5, 0].map(|shift| (((bits >> shift & 31) * 255 + 15) / 31) as u8);
    Rgba([red, green, blue, (bits >> 15) as u8 * u8::MAX])
}

fn unmultiplied(Rgba([red, green, blue, alpha]): Rgba<u8>) -> Rgba<u8> {
    let whole = |channel| (u32::from(channel) * 255 / u32::from(alpha).max(1)).min(255) as u8;
    Rgba([whole(red), whole(green), whole(blue), alpha])
}
