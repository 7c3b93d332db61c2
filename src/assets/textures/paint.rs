//! Colouring grey tiles, laying one tile on another, and filling holes.

use std::collections::VecDeque;

use image::{Rgba, RgbaImage};

use super::tile::{FLAT, Tile, frame_at};

const DARK: Rgba<u8> = Rgba([0, 0, 0, 255]);

/// The texel of a square `image` at a place in a square of `size`.
pub(super) fn texel_at(image: &RgbaImage, x: u32, y: u32, size: u32) -> Rgba<u8> {
    let nearest = |at: u32| (2 * at + 1) * image.width() / (2 * size);
    image[(nearest(x), nearest(y))]
}

/// Whether the mean saturation of what shows is below `limit`, which is from 0 to 1.
pub(super) fn is_grey<'a>(texels: impl Iterator<Item = &'a Rgba<u8>>, limit: f32) -> bool {
    let (mut chroma, mut value) = (0, 0);
    for &Rgba([red, green, blue, alpha]) in texels {
        let (high, low) = (red.max(green).max(blue), red.min(green).min(blue));
        chroma += u64::from(high - low) * u64::from(alpha);
        value += u64::from(high) * u64::from(alpha);
    }
    (chroma as f32) < limit * value as f32
}

pub(super) fn mixed(from: Rgba<u8>, to: Rgba<u8>, share: f32) -> Rgba<u8> {
    let mix = |it| (f32::from(from[it]) * (1.0 - share) + f32::from(to[it]) * share).round() as u8;
    Rgba(std::array::from_fn(mix))
}

fn multiply(texel: &mut Rgba<u8>, color: [u8; 3]) {
    for (channel, by) in texel.0.iter_mut().zip(color) {
        *channel = ((u16::from(*channel) * u16::from(by) + 127) / 255) as u8;
    }
}

pub(super) fn tint(tile: &mut Tile, color: [u8; 3]) {
    let images = tile.frames.iter_mut().chain(&mut tile.emission);
    images.flat_map(RgbaImage::pixels_mut).for_each(|texel| multiply(texel, color));
}

/// For a side that has grey grass painted along the top of its soil.
pub(super) fn tint_fringe(tile: &mut Tile, color: [u8; 3], limit: f32) {
    for frame in &mut tile.frames {
        let size = frame.width();
        if !is_grey(frame.pixels().take(size as usize), limit) {
            continue;
        }
        for x in 0..size {
            let is_soil = |&y: &u32| !is_grey([&frame[(x, y)]].into_iter(), limit);
            let depth = (0..size).find(is_soil).unwrap_or(size);
            (0..depth).for_each(|y| multiply(&mut frame[(x, y)], color));
        }
    }
}

/// The colours that `tile` has under its clear texels too, unless an editor has wiped those.
pub(super) fn unmasked(tile: &Tile) -> Option<Tile> {
    let mut hidden = tile.frames[0].pixels().filter(|texel| texel[3] == 0);
    let first = hidden.next()?;
    hidden.any(|texel| texel != first).then(|| {
        let mut whole = tile.clone();
        whole.frames.iter_mut().flat_map(RgbaImage::pixels_mut).for_each(|it| it[3] = u8::MAX);
        whole
    })
}

/// `top` on `under`, with the maps of whichever shows.
pub(super) fn laid_over(top: &Tile, under: &Tile) -> Tile {
    let mut count = top.frames.len().max(under.frames.len());
    if top.millis.or(under.millis).is_some() {
        let images =
            [top, under].into_iter().flat_map(|it| [&it.frames, &it.surfaces, &it.emission]);
        count =
            count.min(Tile::most_frames(images.flatten().map(RgbaImage::width).max().unwrap_or(1)));
    }
    let blend = |[below, above]: [&[RgbaImage]; 2], blank: Rgba<u8>, is_color: bool| {
        let blank = [RgbaImage::from_pixel(1, 1, blank)];
        let frames = (0..count).filter(|_| !below.is_empty() || !above.is_empty()).map(|index| {
            let [below, above, cover] = [below, above, &top.frames]
                .map(|it| frame_at(if it.is_empty() { &blank } else { it }, index, count));
            let size = below.width().max(above.width()).max(cover.width());
            RgbaImage::from_fn(size, size, |x, y| {
                let [below, above, cover] =
                    [below, above, cover].map(|it| texel_at(it, x, y, size));
                let above =
                    if is_color { Rgba([above[0], above[1], above[2], 255]) } else { above };
                mixed(below, above, f32::from(cover[3]) / 255.0)
            })
        });
        frames.collect()
    };
    Tile {
        frames: blend([&under.frames, &top.frames], DARK, true),
        surfaces: blend([&under.surfaces, &top.surfaces], FLAT, false),
        emission: blend([&under.emission, &top.emission], DARK, false),
        millis: top.millis.or(under.millis),
        span: top.span,
        is_ours: false,
    }
}

/// Gives each clear texel the colour of the nearest solid one. Minecraft's cactus is thinner than a
/// block, so its tiles have a clear margin.
pub(super) fn fill_holes(image: &mut RgbaImage) {
    let size = image.width();
    let solid = image.enumerate_pixels().filter(|(.., texel)| texel[3] >= 128);
    let mut waiting = VecDeque::from_iter(solid.map(|(x, y, _)| (x, y)));
    while let Some((x, y)) = waiting.pop_front() {
        for next in [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)] {
            if next.0 < size && next.1 < size && image[next][3] < 128 {
                image[next] = image[(x, y)];
                waiting.push_back(next);
            }
        }
    }
    image.pixels_mut().for_each(|texel| texel[3] = u8::MAX);
}
