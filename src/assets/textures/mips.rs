//! Scaling a tile to the size of its layer, and its mipmaps.

use std::sync::LazyLock;

use image::{Rgba, RgbaImage};

/// What a tile's texels mean, which decides how they average.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Texels {
    /// sRGB colour and opacity.
    Color,
    /// Colour that is solid or clear. Every level keeps the same share solid, so that leaves
    /// neither vanish nor close up with distance.
    Cutout,
    /// Normals, gloss and height: four linear channels, none of which is opacity.
    Data,
}

/// `image` as a square of `size`, then each halving of that down to one texel.
/// Clear texels take the colour around them, so that filtering leaves no dark fringe.
pub(super) fn chain(image: &RgbaImage, size: u32, texels: Texels) -> Vec<RgbaImage> {
    let top = square(image, size, texels);
    let solid_share = solid_share(&top);
    let mut linear = Linear::new(&top, texels);
    let mut levels = vec![top];
    while linear.size > 1 {
        linear = linear.halved();
        levels.push(linear.encode(texels, solid_share));
    }
    for finer in (0..levels.len() - 1).rev().filter(|_| texels != Texels::Data) {
        let [fine, coarse] = levels.get_disjoint_mut([finer, finer + 1]).expect("two levels");
        let (fine_size, coarse_size) = (fine.width(), coarse.width());
        for (x, y, texel) in fine.enumerate_pixels_mut().filter(|(_, _, texel)| texel[3] == 0) {
            let [x, y] = [x, y].map(|at| at * coarse_size / fine_size);
            texel.0[..3].copy_from_slice(&coarse[(x, y)].0[..3]);
        }
    }
    levels
}

/// `image` as a square of `size`: enlarged by repeating texels, reduced by averaging them.
pub(super) fn square(image: &RgbaImage, size: u32, texels: Texels) -> RgbaImage {
    let (width, height) = image.dimensions();
    if (width, height) == (size, size) {
        return image.clone();
    }
    if width.max(height) <= size {
        let nearest = |at: u32, of: u32| (2 * at + 1) * of / (2 * size);
        return RgbaImage::from_fn(size, size, |x, y| {
            image[(nearest(x, width), nearest(y, height))]
        });
    }
    let texel = |x, y| to_linear(image[(x, y)], texels);
    Linear::averaged(width, height, size, texel).encode(texels, solid_share(image))
}

fn solid_share(image: &RgbaImage) -> f32 {
    image.pixels().filter(|texel| texel[3] >= 128).count() as f32 / image.pixels().len() as f32
}

/// A square in linear light, with colour multiplied by alpha.
struct Linear {
    size: u32,
    texels: Vec<[f32; 4]>,
}

impl Linear {
    fn new(square: &RgbaImage, texels: Texels) -> Self {
        let texels = square.pixels().map(|&texel| to_linear(texel, texels)).collect();
        Self { size: square.width(), texels }
    }

    fn halved(&self) -> Self {
        let texel = |x, y| self.texels[(y * self.size + x) as usize];
        Self::averaged(self.size, self.size, self.size / 2, texel)
    }

    fn averaged(width: u32, height: u32, size: u32, texel: impl Fn(u32, u32) -> [f32; 4]) -> Self {
        let covered = |of: u32| -> Vec<_> {
            let (of, size) = (u64::from(of), u64::from(size));
            let span = |at: u64| (at * of / size) as u32..((at + 1) * of).div_ceil(size) as u32;
            (0..size).map(span).collect()
        };
        let (columns, rows) = (covered(width), covered(height));
        let mut texels = Vec::with_capacity((size * size) as usize);
        for (ys, xs) in rows.iter().flat_map(|ys| columns.iter().map(move |xs| (ys, xs))) {
            let mut sum = [0.0; 4];
            for (x, y) in ys.clone().flat_map(|y| xs.clone().map(move |x| (x, y))) {
                sum.iter_mut().zip(texel(x, y)).for_each(|(sum, channel)| *sum += channel);
            }
            texels.push(sum.map(|sum| sum / (xs.len() * ys.len()) as f32));
        }
        Self { size, texels }
    }

    fn encode(&self, texels: Texels, solid_share: f32) -> RgbaImage {
        let mut image = RgbaImage::new(self.size, self.size);
        for (out, &[red, green, blue, alpha]) in image.pixels_mut().zip(&self.texels) {
            let encode =
                |c| if texels == Texels::Data { to_byte(c) } else { to_srgb(c / alpha.max(1e-9)) };
            let [red, green, blue] = [red, green, blue].map(encode);
            *out = Rgba([red, green, blue, to_byte(alpha)]);
        }
        if texels == Texels::Cutout {
            keep_most_solid(&mut image, solid_share);
        }
        image
    }
}

/// Makes the most opaque `share` of the texels solid and the others clear.
fn keep_most_solid(image: &mut RgbaImage, share: f32) {
    let mut ranked: Vec<_> = image.pixels_mut().zip(0u32..).collect();
    // Ties break by a hash, which spreads the holes instead of lining them up.
    ranked.sort_unstable_by_key(|(texel, index)| (!texel[3], index.wrapping_mul(0x9E37_79B9)));
    let solid = (share * ranked.len() as f32).round() as usize;
    for (rank, (texel, _)) in ranked.into_iter().enumerate() {
        texel[3] = if rank < solid && texel[3] > 0 { u8::MAX } else { 0 };
    }
}

/// From sRGB.
pub fn linear(encoded: f32) -> f32 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

static LINEAR: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| linear(byte as f32 / 255.0)));

fn to_linear(Rgba([red, green, blue, alpha]): Rgba<u8>, texels: Texels) -> [f32; 4] {
    let alpha = f32::from(alpha) / 255.0;
    let [red, green, blue] = [red, green, blue].map(|byte| match texels {
        Texels::Data => f32::from(byte) / 255.0,
        Texels::Color | Texels::Cutout => alpha * LINEAR[usize::from(byte)],
    });
    [red, green, blue, alpha]
}

fn to_byte(value: f32) -> u8 {
    (value * 255.0 + 0.5) as u8
}

fn to_srgb(linear: f32) -> u8 {
    const STEPS: f32 = 16383.0;
    static SRGB: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let borders: Vec<_> = LINEAR.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
        let nearest = |step| borders.partition_point(|&border| border < step as f32 / STEPS) as u8;
        (0..=STEPS as u32).map(nearest).collect()
    });
    SRGB[(linear.min(1.0) * STEPS + 0.5) as usize]
}
