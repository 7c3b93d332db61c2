//! Turns a tile's normal, gloss, height and emission maps into what the shaders read.

use image::{Rgba, RgbaImage};

use super::paint::{is_grey, texel_at};
use super::tile::{FLAT, Tile, frame_at};

/// The share of a tile's width that black lies below white in a height map, as in LabPBR.
const DEPTH: f32 = 0.25;
/// From here up, the green of a specular map names a metal.
const LAB_METALS: u8 = 230;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MapKind {
    /// LabPBR: a DirectX normal in red and green, and height in alpha.
    LabNormal,
    /// LabPBR: smoothness in red, and emission in alpha, where 255 is none.
    LabSpecular,
    /// Bedrock: emission in green, and roughness in blue.
    Mer,
    Normal,
    Gloss,
    Roughness,
    Height,
    Emission,
}

/// What follows the tile's name. Of two that give the same thing, the later is used.
pub(super) const SUFFIXES: [(&str, MapKind); 13] = [
    ("_n", MapKind::LabNormal),
    ("_s", MapKind::LabSpecular),
    ("_mer", MapKind::Mer),
    ("_mers", MapKind::Mer),
    ("_normal", MapKind::Normal),
    ("_roughness", MapKind::Roughness),
    ("_gloss", MapKind::Gloss),
    ("_heightmap", MapKind::Height),
    ("_displacement", MapKind::Height),
    ("_height", MapKind::Height),
    ("_e", MapKind::Emission),
    ("_emissive", MapKind::Emission),
    ("_emission", MapKind::Emission),
];

/// The name of the tile that an image of this name would be a map of.
pub(super) fn tile_of(name: &str) -> Option<&str> {
    SUFFIXES.iter().find_map(|(suffix, _)| name.strip_suffix(suffix))
}

/// What `map` says that no shader is given.
pub(super) fn unread_channels(
    kind: MapKind,
    map: &RgbaImage,
) -> impl Iterator<Item = &'static str> {
    let varies = |channel: usize| map.pixels().any(|texel| texel[channel] != map[(0, 0)][channel]);
    let reaches = |channel: usize, least: u8| map.pixels().any(|texel| texel[channel] >= least);
    let parts = match kind {
        MapKind::LabNormal => vec![("occlusion", varies(2))],
        MapKind::LabSpecular => {
            vec![("metals", reaches(1, LAB_METALS)), ("porosity and scattering", reaches(2, 1))]
        }
        MapKind::Mer => vec![("metals", reaches(0, 128))],
        _ => Vec::new(),
    };
    parts.into_iter().filter_map(|(part, is_there)| is_there.then_some(part))
}

/// Gives `tile` its `maps`, each with its frames. `is_directx` is for a plain normal map.
pub(super) fn apply(tile: &mut Tile, maps: &[(MapKind, Vec<RgbaImage>)], is_directx: bool) {
    let Some(count) = maps.iter().map(|(_, frames)| frames.len()).max() else { return };
    let frames = count.max(tile.frames.len());
    let at = |index, of| {
        Vec::from_iter(maps.iter().map(|(kind, frames)| (*kind, frame_at(frames, index, of))))
    };
    tile.surfaces = (0..count).map(|index| surface(&at(index, count), is_directx)).collect();
    if tile.surfaces.iter().flat_map(RgbaImage::pixels).all(|&texel| texel == FLAT) {
        tile.surfaces.clear();
    }
    tile.frames = (0..frames).map(|index| frame_at(&tile.frames, index, frames).clone()).collect();
    let colors = tile.frames.iter().enumerate();
    tile.emission = colors.map(|(index, color)| emission(color, &at(index, frames))).collect();
    if tile.emission.iter().flat_map(RgbaImage::pixels).all(|texel| texel.0[..3] == [0; 3]) {
        tile.emission.clear();
    }
}

fn surface(maps: &[(MapKind, &RgbaImage)], is_directx: bool) -> RgbaImage {
    let size = maps.iter().map(|(_, map)| map.width()).max().unwrap_or(1);
    let mut surface = RgbaImage::from_pixel(size, size, FLAT);
    // Perceived smoothness is the root of the linear kind.
    let gloss = |smoothness: u8| (u32::from(smoothness).pow(2) / 255) as u8;
    for &(kind, map) in maps {
        for (x, y, out) in surface.enumerate_pixels_mut() {
            let Rgba([red, green, blue, alpha]) = texel_at(map, x, y, size);
            // Editors leave black or white where nothing was painted, and neither is a direction.
            let is_blank = [[0, 0], [255, 255]].contains(&[red, green]);
            match kind {
                MapKind::LabNormal | MapKind::Normal if is_blank => {}
                MapKind::LabNormal => *out = Rgba([red, green, out[2], alpha]),
                MapKind::Normal if is_directx => [out[0], out[1]] = [red, green],
                MapKind::Normal => [out[0], out[1]] = [red, (255 - green).saturating_add(1)],
                MapKind::LabSpecular => out[2] = gloss(red),
                MapKind::Mer => out[2] = gloss(255 - blue),
                MapKind::Roughness => out[2] = gloss(255 - red),
                MapKind::Gloss => out[2] = red,
                MapKind::Height => out[3] = red,
                MapKind::Emission => {}
            }
        }
    }
    // The highest point is on the face, so that a map of one height moves nothing.
    let lift = u8::MAX - surface.pixels().map(|texel| texel[3]).max().unwrap_or(0);
    surface.pixels_mut().for_each(|texel| texel[3] += lift);
    if !maps.iter().any(|(kind, _)| matches!(kind, MapKind::LabNormal | MapKind::Normal)) {
        lean_with_height(&mut surface);
    }
    surface
}

fn lean_with_height(surface: &mut RgbaImage) {
    let (heights, size) = (surface.clone(), surface.width());
    let height = |x: u32, y: u32| f32::from(heights[(x % size, y % size)][3]) / 255.0;
    for (x, y, texel) in surface.enumerate_pixels_mut() {
        let falls = [
            height(x + size - 1, y) - height(x + 1, y),
            height(x, y + size - 1) - height(x, y + 1),
        ];
        let [u, v] = falls.map(|fall| fall * DEPTH * size as f32 / 2.0);
        let length = (1.0 + u * u + v * v).sqrt();
        [texel[0], texel[1]] = [u, v].map(|lean| (128.5 + 127.0 * lean / length) as u8);
    }
}

fn emission(color: &RgbaImage, maps: &[(MapKind, &RgbaImage)]) -> RgbaImage {
    let kinds = [MapKind::LabSpecular, MapKind::Mer, MapKind::Emission];
    let Some(&(kind, map)) = maps.iter().rfind(|(kind, _)| kinds.contains(kind)) else {
        return RgbaImage::new(1, 1);
    };
    // A grey map says how much of the tile's own colour glows.
    let has_color = kind == MapKind::Emission && !is_grey(map.pixels(), 0.02);
    let size = color.width().max(map.width());
    RgbaImage::from_fn(size, size, |x, y| {
        let (given, own) = (texel_at(map, x, y, size), texel_at(color, x, y, size));
        let [red, green, _, alpha] = given.0.map(|channel| f32::from(channel) / 255.0);
        let (source, strength) = match kind {
            MapKind::LabSpecular if given[3] == u8::MAX => (own, 0.0),
            MapKind::LabSpecular => (own, f32::from(given[3]) / 254.0),
            MapKind::Mer => (own, green),
            _ if has_color => (given, alpha),
            _ => (own, red * alpha),
        };
        // Strength is of light, and texels are gamma-encoded.
        let scale = if kind == MapKind::Emission { strength } else { strength.powf(1.0 / 2.2) };
        let [red, green, blue, _] = source.0.map(|it| (f32::from(it) * scale).round() as u8);
        Rgba([red, green, blue, u8::MAX])
    })
}
