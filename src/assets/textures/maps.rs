//! Converts a tile's normal, gloss, height and emission maps into the forms that shaders read.

use image::{Rgba, RgbaImage};

use super::mips::nearest_texel;
use super::paint::is_grey;
use super::tile::{FLAT, Tile, frame_at, resampled};

// These are the channels of a surface map.
const NORMAL_U: usize = 0;
const NORMAL_V: usize = 1;
const GLOSS: usize = 2;
const HEIGHT: usize = 3;

/// The distance from black to white in a height map, as a fraction of the tile's width. LabPBR, the
/// standard for Minecraft's shader packs, has the same value.
const HEIGHT_RANGE: f32 = 0.25;
/// A green of this value or more in a LabPBR specular map names a metal.
const LAB_FIRST_METAL: u8 = 230;
/// An emission map whose saturation is below this limit has no colours of its own.
const GREY_EMISSION_LIMIT: f32 = 0.02;

/// The format of a map. LabPBR is the standard that Minecraft's shader packs follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MapKind {
    /// A LabPBR map with a DirectX normal in red and green, and height in alpha.
    LabNormal,
    /// A LabPBR map with smoothness in red, and emission in alpha, where 255 means none.
    LabSpecular,
    /// A Bedrock Edition map with metalness in red, emission in green, and roughness in blue.
    Mer,
    Normal,
    Gloss,
    Roughness,
    Height,
    Emission,
}

/// The ending that is added to a tile's name to name one of its maps.
pub(super) struct MapSuffix {
    pub text: &'static str,
    pub kind: MapKind,
}

/// If two maps of one tile give the same property, the one that is later in this list wins.
pub(super) const SUFFIXES: [MapSuffix; 13] = [
    MapSuffix { text: "_n", kind: MapKind::LabNormal },
    MapSuffix { text: "_s", kind: MapKind::LabSpecular },
    MapSuffix { text: "_mer", kind: MapKind::Mer },
    MapSuffix { text: "_mers", kind: MapKind::Mer },
    MapSuffix { text: "_normal", kind: MapKind::Normal },
    MapSuffix { text: "_roughness", kind: MapKind::Roughness },
    MapSuffix { text: "_gloss", kind: MapKind::Gloss },
    MapSuffix { text: "_heightmap", kind: MapKind::Height },
    MapSuffix { text: "_displacement", kind: MapKind::Height },
    MapSuffix { text: "_height", kind: MapKind::Height },
    MapSuffix { text: "_e", kind: MapKind::Emission },
    MapSuffix { text: "_emissive", kind: MapKind::Emission },
    MapSuffix { text: "_emission", kind: MapKind::Emission },
];

/// One of a tile's maps, as its file has it.
pub(super) struct Map {
    pub kind: MapKind,
    pub frames: Vec<RgbaImage>,
}

/// One frame of a [`Map`].
struct MapFrame<'a> {
    kind: MapKind,
    image: &'a RgbaImage,
}

/// Returns the name of the tile that an image called `map_name` would be a map of.
pub(super) fn tile_of(map_name: &str) -> Option<&str> {
    SUFFIXES.iter().find_map(|suffix| map_name.strip_suffix(suffix.text))
}

/// Names the properties that `map` holds and that no shader is given.
///
/// A LabPBR normal map has occlusion in blue. A LabPBR specular map has metals in green, and
/// porosity or scattering in blue.
pub(super) fn unsupported_properties(kind: MapKind, map: &RgbaImage) -> Vec<&'static str> {
    let mut properties = Vec::new();
    match kind {
        MapKind::LabNormal => {
            let first_blue = map[(0, 0)][2];
            if map.pixels().any(|texel| texel[2] != first_blue) {
                properties.push("occlusion");
            }
        }
        MapKind::LabSpecular => {
            if map.pixels().any(|texel| texel[1] >= LAB_FIRST_METAL) {
                properties.push("metals");
            }
            if map.pixels().any(|texel| texel[2] > 0) {
                properties.push("porosity and scattering");
            }
        }
        // A Bedrock Edition texel counts as metal if its red, the metalness, is at least half.
        MapKind::Mer if map.pixels().any(|texel| texel[0] >= 128) => properties.push("metals"),
        _ => {}
    }
    properties
}

/// Builds the surface and emission maps of `tile` from `maps`. `is_directx` says that green points
/// down in a plain normal map.
pub(super) fn apply(tile: &mut Tile, maps: &[Map], is_directx: bool) {
    let Some(surface_count) = maps.iter().map(|map| map.frames.len()).max() else { return };
    tile.surfaces = (0..surface_count)
        .map(|index| build_surface(&frames_at(maps, index, surface_count), is_directx))
        .collect();
    if tile.surfaces.iter().flat_map(RgbaImage::pixels).all(|&texel| texel == FLAT) {
        tile.surfaces.clear();
    }

    // Emission depends on the tile's own colours, so it needs a frame whenever either one changes.
    let frame_count = surface_count.max(tile.frames.len());
    tile.frames = resampled(&tile.frames, frame_count);
    tile.emission = (0..frame_count)
        .map(|index| build_emission(&tile.frames[index], &frames_at(maps, index, frame_count)))
        .collect();
    let is_black = |texel: &Rgba<u8>| texel.0[..3] == [0; 3];
    if tile.emission.iter().flat_map(RgbaImage::pixels).all(is_black) {
        tile.emission.clear();
    }
}

/// Returns the frame of each map that shows at step `index` of `count`.
fn frames_at(maps: &[Map], index: usize, count: usize) -> Vec<MapFrame<'_>> {
    maps.iter()
        .map(|map| MapFrame { kind: map.kind, image: frame_at(&map.frames, index, count) })
        .collect()
}

fn build_surface(maps: &[MapFrame], is_directx: bool) -> RgbaImage {
    let size = maps.iter().map(|map| map.image.width()).max().unwrap_or(1);
    let mut surface = RgbaImage::from_pixel(size, size, FLAT);
    for map in maps {
        for (x, y, texel) in surface.enumerate_pixels_mut() {
            copy_into_surface(texel, nearest_texel(map.image, x, y, size), map.kind, is_directx);
        }
    }
    // The highest point is raised to the face, so that a map of one height moves nothing.
    let highest = surface.pixels().map(|texel| texel[HEIGHT]).max().unwrap_or(0);
    for texel in surface.pixels_mut() {
        texel[HEIGHT] += u8::MAX - highest;
    }
    if !maps.iter().any(|map| matches!(map.kind, MapKind::LabNormal | MapKind::Normal)) {
        derive_normals_from_height(&mut surface);
    }
    surface
}

/// Sets the channels of a `surface` texel that a map of `kind` gives.
fn copy_into_surface(surface: &mut Rgba<u8>, map_texel: Rgba<u8>, kind: MapKind, is_directx: bool) {
    let Rgba([red, green, blue, alpha]) = map_texel;
    // Image editors leave black or white where nothing was painted, and neither is a direction.
    let is_unpainted = matches!([red, green], [0, 0] | [255, 255]);
    match kind {
        MapKind::LabNormal | MapKind::Normal if is_unpainted => {}
        MapKind::LabNormal => *surface = Rgba([red, green, surface[GLOSS], alpha]),
        MapKind::Normal => {
            surface[NORMAL_U] = red;
            // Green is mirrored about 128, so that a flat texel stays flat.
            surface[NORMAL_V] = if is_directx { green } else { (255 - green).saturating_add(1) };
        }
        MapKind::LabSpecular => surface[GLOSS] = gloss_from_smoothness(red),
        MapKind::Mer => surface[GLOSS] = gloss_from_smoothness(255 - blue),
        MapKind::Roughness => surface[GLOSS] = gloss_from_smoothness(255 - red),
        MapKind::Gloss => surface[GLOSS] = red,
        MapKind::Height => surface[HEIGHT] = red,
        MapKind::Emission => {}
    }
}

/// Maps store perceived smoothness, which is the square root of the gloss that shaders use.
fn gloss_from_smoothness(smoothness: u8) -> u8 {
    (u32::from(smoothness).pow(2) / 255) as u8
}

fn derive_normals_from_height(surface: &mut RgbaImage) {
    let original = surface.clone();
    let size = surface.width();
    // Tiles repeat, so coordinates wrap round, and adding `size - 1` steps back by one.
    let height = |x: u32, y: u32| f32::from(original[(x % size, y % size)][HEIGHT]) / 255.0;
    // The drop is measured across two texels, which are `2 / size` of the tile's width.
    let slope = |drop: f32| drop * HEIGHT_RANGE * size as f32 / 2.0;
    for (x, y, texel) in surface.enumerate_pixels_mut() {
        let u = slope(height(x + size - 1, y) - height(x + 1, y));
        let v = slope(height(x, y + size - 1) - height(x, y + 1));
        let length = (1.0 + u * u + v * v).sqrt();
        // Each component goes from the range -1 to 1 into a byte around 128. The extra 0.5 rounds.
        texel[NORMAL_U] = (128.5 + 127.0 * u / length) as u8;
        texel[NORMAL_V] = (128.5 + 127.0 * v / length) as u8;
    }
}

/// Returns the colour that each texel of the frame `color` emits.
fn build_emission(color: &RgbaImage, maps: &[MapFrame]) -> RgbaImage {
    let gives_emission = |map: &&MapFrame| {
        matches!(map.kind, MapKind::LabSpecular | MapKind::Mer | MapKind::Emission)
    };
    let Some(map) = maps.iter().rfind(gives_emission) else { return RgbaImage::new(1, 1) };
    // A coloured map is itself the light. Any other map says how much of the tile's colour glows.
    let is_coloured =
        map.kind == MapKind::Emission && !is_grey(map.image.pixels(), GREY_EMISSION_LIMIT);
    // LabPBR and Bedrock give a strength of linear light, but texels are gamma-encoded.
    let gamma_encode = |strength: f32| strength.powf(1.0 / 2.2);
    let size = color.width().max(map.image.width());
    RgbaImage::from_fn(size, size, |x, y| {
        let map_texel = nearest_texel(map.image, x, y, size);
        let [red, green, _, alpha] = map_texel.0.map(|channel| f32::from(channel) / 255.0);
        let factor = match map.kind {
            // In LabPBR an alpha of 254 is the brightest emission, and 255 is none.
            MapKind::LabSpecular if map_texel[3] == u8::MAX => 0.0,
            MapKind::LabSpecular => gamma_encode(f32::from(map_texel[3]) / 254.0),
            MapKind::Mer => gamma_encode(green),
            _ if is_coloured => alpha,
            _ => red * alpha,
        };
        let light = if is_coloured { map_texel } else { nearest_texel(color, x, y, size) };
        let scaled = |channel: u8| (f32::from(channel) * factor).round() as u8;
        Rgba([scaled(light[0]), scaled(light[1]), scaled(light[2]), u8::MAX])
    })
}
