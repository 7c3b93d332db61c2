//! Edits to a pack's tiles: tinting grey ones, laying one over another, and filling holes.

use std::collections::VecDeque;

use image::{Rgba, RgbaImage};

use super::mips::{is_solid, nearest_texel};
use super::tile::{FLAT, Tile, frame_at};
use crate::assets::image_file::make_opaque;

const BLACK: Rgba<u8> = Rgba([0, 0, 0, 255]);

/// Returns true if the mean saturation of the visible `texels` is below `limit`, from 0 to 1.
pub(super) fn is_grey<'a>(texels: impl IntoIterator<Item = &'a Rgba<u8>>, limit: f32) -> bool {
    let mut total_chroma = 0;
    let mut total_value = 0;
    for &Rgba([red, green, blue, alpha]) in texels {
        let brightest = red.max(green).max(blue);
        let darkest = red.min(green).min(blue);
        total_chroma += u64::from(brightest - darkest) * u64::from(alpha);
        total_value += u64::from(brightest) * u64::from(alpha);
    }
    (total_chroma as f32) < limit * total_value as f32
}

/// Interpolates between two texels. The result is `from` at a `weight` of 0, and `to` at 1.
pub(super) fn lerp(from: Rgba<u8>, to: Rgba<u8>, weight: f32) -> Rgba<u8> {
    Rgba(std::array::from_fn(|channel| {
        let mixed = f32::from(from[channel]) * (1.0 - weight) + f32::from(to[channel]) * weight;
        mixed.round() as u8
    }))
}

fn multiply(texel: &mut Rgba<u8>, color: [u8; 3]) {
    for (channel, factor) in texel.0.iter_mut().zip(color) {
        // Adding 127 makes the division round to the nearest value.
        *channel = ((u16::from(*channel) * u16::from(factor) + 127) / 255) as u8;
    }
}

pub(super) fn tint(tile: &mut Tile, color: [u8; 3]) {
    for image in tile.frames.iter_mut().chain(&mut tile.emission) {
        for texel in image.pixels_mut() {
            multiply(texel, color);
        }
    }
}

/// Tints the grey grass that is painted along the top of a side tile, and leaves the soil below it.
pub(super) fn tint_fringe(tile: &mut Tile, color: [u8; 3], grey_limit: f32) {
    for frame in &mut tile.frames {
        let size = frame.width();
        let top_row = frame.pixels().take(size as usize);
        if !is_grey(top_row, grey_limit) {
            continue;
        }
        for x in 0..size {
            for y in 0..size {
                let texel = &mut frame[(x, y)];
                if !is_grey([&*texel], grey_limit) {
                    break;
                }
                multiply(texel, color);
            }
        }
    }
}

/// Returns `tile` made opaque, which reveals the colours of its clear texels. Returns `None` if
/// those texels all have one colour, which means that an image editor has wiped them.
pub(super) fn unmasked(tile: &Tile) -> Option<Tile> {
    let mut clear_texels = tile.frames[0].pixels().filter(|texel| texel[3] == 0);
    let first = clear_texels.next()?;
    if clear_texels.all(|texel| texel == first) {
        return None;
    }
    let mut opaque = tile.clone();
    for frame in &mut opaque.frames {
        make_opaque(frame);
    }
    Some(opaque)
}

/// Lays `top` over `under`. Each texel of the result has the maps of whichever tile shows there.
pub(super) fn laid_over(top: &Tile, under: &Tile) -> Tile {
    let millis = top.millis.or(under.millis);
    let mut frame_count = top.frames.len().max(under.frames.len());
    if millis.is_some() {
        let sizes = top.all_images().chain(under.all_images()).map(RgbaImage::width);
        frame_count = frame_count.min(Tile::max_frames_at(sizes.max().unwrap_or(1)));
    }
    let overlay = Overlay { masks: &top.frames, frame_count };
    // The top tile's alpha decides the blend, so it must not also thin the result.
    let opaque = |Rgba([red, green, blue, _]): Rgba<u8>| Rgba([red, green, blue, u8::MAX]);
    let unchanged = |texel| texel;
    Tile {
        frames: overlay.blend(&under.frames, &top.frames, BLACK, opaque),
        surfaces: overlay.blend(&under.surfaces, &top.surfaces, FLAT, unchanged),
        emission: overlay.blend(&under.emission, &top.emission, BLACK, unchanged),
        millis,
        span: top.span,
        is_built_in: false,
    }
}

struct Overlay<'a> {
    /// The alpha of these images says how much of the top tile shows.
    masks: &'a [RgbaImage],
    frame_count: usize,
}

impl Overlay<'_> {
    /// Blends two tiles' images of one kind. `blank` stands in for a tile that has no such images,
    /// and each texel of `top` goes through `prepare_top` first.
    fn blend(
        &self,
        under: &[RgbaImage],
        top: &[RgbaImage],
        blank: Rgba<u8>,
        prepare_top: impl Fn(Rgba<u8>) -> Rgba<u8>,
    ) -> Vec<RgbaImage> {
        if under.is_empty() && top.is_empty() {
            return Vec::new();
        }
        let blank = [RgbaImage::from_pixel(1, 1, blank)];
        let under = if under.is_empty() { &blank } else { under };
        let top = if top.is_empty() { &blank } else { top };
        let mut frames = Vec::new();
        for index in 0..self.frame_count {
            let under = frame_at(under, index, self.frame_count);
            let top = frame_at(top, index, self.frame_count);
            let mask = frame_at(self.masks, index, self.frame_count);
            let size = under.width().max(top.width()).max(mask.width());
            frames.push(RgbaImage::from_fn(size, size, |x, y| {
                let coverage = f32::from(nearest_texel(mask, x, y, size)[3]) / 255.0;
                let top_texel = prepare_top(nearest_texel(top, x, y, size));
                lerp(nearest_texel(under, x, y, size), top_texel, coverage)
            }));
        }
        frames
    }
}

/// Gives each clear texel the colour of the nearest solid one. Minecraft's cactus is thinner than a
/// block, so its tiles have a clear margin that would otherwise show on a full cube.
pub(super) fn fill_holes(image: &mut RgbaImage) {
    let size = image.width();
    let mut queue = VecDeque::new();
    for (x, y, texel) in image.enumerate_pixels() {
        if is_solid(texel) {
            queue.push_back([x, y]);
        }
    }
    while let Some([x, y]) = queue.pop_front() {
        // A coordinate that wraps below zero fails the test against `size`.
        let neighbours = [[x.wrapping_sub(1), y], [x + 1, y], [x, y.wrapping_sub(1)], [x, y + 1]];
        for [next_x, next_y] in neighbours {
            if next_x < size && next_y < size && !is_solid(&image[(next_x, next_y)]) {
                image[(next_x, next_y)] = image[(x, y)];
                queue.push_back([next_x, next_y]);
            }
        }
    }
    make_opaque(image);
}
