//! Scales a tile to the size of its layer, and makes its mipmaps.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::LazyLock;

use image::{Rgba, RgbaImage};

/// The meaning of a tile's texels, which decides how they are averaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Texels {
    /// An sRGB colour and an opacity.
    Color,
    /// An sRGB colour that is either solid or clear. Every mip level keeps the same fraction solid,
    /// so that leaves neither vanish nor close up with distance.
    Cutout,
    /// Normals, gloss and height, in four linear channels of which none is opacity.
    Data,
}

/// A square image, followed by each halving of it down to one texel.
pub(super) type MipChain = Vec<RgbaImage>;

/// Returns true if `texel` is more solid than clear.
pub(super) fn is_solid(texel: &Rgba<u8>) -> bool {
    texel[3] >= 128
}

/// Scales `image` to a square of `size`, and makes the mipmaps of that square.
pub(super) fn mip_chain(image: &RgbaImage, size: u32, texels: Texels) -> MipChain {
    let largest = resize_to_square(image, size, texels);
    let solid_fraction = solid_fraction(&largest);
    let mut level = LinearImage::new(&largest, texels);
    let mut chain = vec![largest];
    while level.size > 1 {
        level = level.halved();
        chain.push(level.encode(texels, solid_fraction));
    }
    if texels != Texels::Data {
        fill_clear_texels(&mut chain);
    }
    chain
}

/// Gives each clear texel the colour of the next smaller level at its place, so that filtering
/// leaves no dark fringe around what is solid.
fn fill_clear_texels(chain: &mut MipChain) {
    for level in (0..chain.len() - 1).rev() {
        let [fine, coarse] = chain.get_disjoint_mut([level, level + 1]).expect("two levels");
        let fine_size = fine.width();
        let coarse_size = coarse.width();
        for (x, y, texel) in fine.enumerate_pixels_mut() {
            if texel[3] == 0 {
                let Rgba([red, green, blue, _]) =
                    coarse[(x * coarse_size / fine_size, y * coarse_size / fine_size)];
                *texel = Rgba([red, green, blue, 0]);
            }
        }
    }
}

/// Scales `image` to a square of `size`. It enlarges by repeating texels, and reduces by averaging.
pub(super) fn resize_to_square(image: &RgbaImage, size: u32, texels: Texels) -> RgbaImage {
    let (width, height) = image.dimensions();
    if width == size && height == size {
        return image.clone();
    }
    if width.max(height) <= size {
        return RgbaImage::from_fn(size, size, |x, y| nearest_texel(image, x, y, size));
    }
    let texel_at = |x, y| to_linear(image[(x, y)], texels);
    LinearImage::box_filtered(width, height, size, texel_at).encode(texels, solid_fraction(image))
}

/// Returns the texel of `image` that lies under the centre of texel `x`, `y` in a square of `size`.
pub(super) fn nearest_texel(image: &RgbaImage, x: u32, y: u32, size: u32) -> Rgba<u8> {
    // The centre is at x + 0.5. Doubling both sides of the fraction keeps it in whole numbers.
    let source_x = (2 * x + 1) * image.width() / (2 * size);
    let source_y = (2 * y + 1) * image.height() / (2 * size);
    image[(source_x, source_y)]
}

fn solid_fraction(image: &RgbaImage) -> f32 {
    let solid_count = image.pixels().filter(|texel| is_solid(texel)).count();
    solid_count as f32 / image.pixels().len() as f32
}

/// A square image in linear light, with premultiplied alpha.
struct LinearImage {
    size: u32,
    texels: Vec<[f32; 4]>,
}

impl LinearImage {
    fn new(square: &RgbaImage, texels: Texels) -> Self {
        let texels = square.pixels().map(|&texel| to_linear(texel, texels)).collect();
        Self { size: square.width(), texels }
    }

    fn halved(&self) -> Self {
        let texel_at = |x, y| self.texels[(y * self.size + x) as usize];
        Self::box_filtered(self.size, self.size, self.size / 2, texel_at)
    }

    /// Scales a source of `width` by `height` to a square of `size`. Each new texel is the mean of
    /// all the source texels that it overlaps.
    fn box_filtered(
        width: u32,
        height: u32,
        size: u32,
        source_texel: impl Fn(u32, u32) -> [f32; 4],
    ) -> Self {
        let column_ranges = overlapped_ranges(width, size);
        let mut texels = Vec::with_capacity((size * size) as usize);
        for rows in overlapped_ranges(height, size) {
            for columns in &column_ranges {
                let mut sum = [0.0; 4];
                for y in rows.clone() {
                    for x in columns.clone() {
                        for (total, channel) in sum.iter_mut().zip(source_texel(x, y)) {
                            *total += channel;
                        }
                    }
                }
                let count = (columns.len() * rows.len()) as f32;
                texels.push(sum.map(|total| total / count));
            }
        }
        Self { size, texels }
    }

    /// Converts the image to bytes. For a cutout, `solid_fraction` of the texels are made solid.
    fn encode(&self, texels: Texels, solid_fraction: f32) -> RgbaImage {
        let mut image = RgbaImage::new(self.size, self.size);
        for (encoded, &[red, green, blue, alpha]) in image.pixels_mut().zip(&self.texels) {
            let encode = |channel: f32| match texels {
                Texels::Data => to_byte(channel),
                // Dividing by alpha undoes the premultiplication.
                Texels::Color | Texels::Cutout => to_srgb(channel / alpha.max(1e-9)),
            };
            *encoded = Rgba([encode(red), encode(green), encode(blue), to_byte(alpha)]);
        }
        if texels == Texels::Cutout {
            keep_most_opaque(&mut image, solid_fraction);
        }
        image
    }
}

/// Returns the range of source texels that each new texel overlaps, along one axis.
fn overlapped_ranges(source_length: u32, new_length: u32) -> Vec<Range<u32>> {
    let source_length = u64::from(source_length);
    let new_length = u64::from(new_length);
    let overlapped = |index: u64| {
        let start = index * source_length / new_length;
        let end = ((index + 1) * source_length).div_ceil(new_length);
        start as u32..end as u32
    };
    (0..new_length).map(overlapped).collect()
}

/// Makes the most opaque `fraction` of the texels solid, and the others clear.
fn keep_most_opaque(image: &mut RgbaImage, fraction: f32) {
    // Ties are broken by a hash of the index, which spreads the holes instead of lining them up.
    const HASH_MULTIPLIER: u32 = 0x9E37_79B9;
    let mut ranked: Vec<_> = image.pixels_mut().zip(0u32..).collect();
    ranked.sort_unstable_by_key(|(texel, index)| {
        (Reverse(texel[3]), index.wrapping_mul(HASH_MULTIPLIER))
    });
    let solid_count = (fraction * ranked.len() as f32).round() as usize;
    for (rank, (texel, _)) in ranked.into_iter().enumerate() {
        texel[3] = if rank < solid_count && texel[3] > 0 { u8::MAX } else { 0 };
    }
}

/// Converts an sRGB channel, from 0 to 1, to linear light. The constants are the sRGB standard's.
pub fn srgb_to_linear(encoded: f32) -> f32 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

/// The linear light of each sRGB byte.
static LINEAR_BY_BYTE: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| srgb_to_linear(byte as f32 / 255.0)));

fn to_linear(texel: Rgba<u8>, texels: Texels) -> [f32; 4] {
    let Rgba([red, green, blue, alpha]) = texel;
    let alpha = f32::from(alpha) / 255.0;
    let decode = |byte: u8| match texels {
        Texels::Data => f32::from(byte) / 255.0,
        Texels::Color | Texels::Cutout => alpha * LINEAR_BY_BYTE[usize::from(byte)],
    };
    [decode(red), decode(green), decode(blue), alpha]
}

fn to_byte(value: f32) -> u8 {
    (value * 255.0 + 0.5) as u8
}

/// The number of equal steps into which [`to_srgb`] divides linear light.
const LINEAR_STEPS: f32 = 16383.0;

/// Returns the sRGB byte that is nearest to `light`, by looking it up in a table.
fn to_srgb(light: f32) -> u8 {
    static SRGB_BY_STEP: LazyLock<Vec<u8>> = LazyLock::new(srgb_table);
    SRGB_BY_STEP[(light.min(1.0) * LINEAR_STEPS + 0.5) as usize]
}

fn srgb_table() -> Vec<u8> {
    // A border is the light at which one byte stops being the nearest, and the next takes over.
    let borders: Vec<_> = LINEAR_BY_BYTE.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let mut table = Vec::new();
    for step in 0..=LINEAR_STEPS as u32 {
        let light = step as f32 / LINEAR_STEPS;
        table.push(borders.partition_point(|&border| border < light) as u8);
    }
    table
}
