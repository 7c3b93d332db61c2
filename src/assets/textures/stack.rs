//! Texture arrays, ready to upload.

use image::RgbaImage;

/// The layers of one texture, with their mipmaps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerStack {
    pub width: u32,
    pub height: u32,
    pub layers: u32,
    /// RGBA8, top row first, every layer of a level together. The last level is one texel high
    /// and may be wider than that, so set the texture's maximum level from the count.
    pub mips: Vec<Vec<u8>>,
    /// `u_texture_map`: the first layer of each id.
    pub map: [i32; 256],
}

impl LayerStack {
    /// Each layer is a row of `across` tiles, given as mip chains of tiles `size` wide.
    pub(super) fn of_rows(
        size: u32,
        across: u32,
        map: [i32; 256],
        rows: impl ExactSizeIterator<Item = Vec<Vec<RgbaImage>>>,
    ) -> Self {
        let (width, layers) = (size * across, rows.len());
        let bytes = |level| 4 * ((width >> level) * (size >> level)) as usize * layers;
        let mut mips: Vec<_> = (0..=size.ilog2()).map(|l| Vec::with_capacity(bytes(l))).collect();
        for chains in rows {
            for (level, out) in mips.iter_mut().enumerate() {
                let tiles: Vec<_> = chains.iter().map(|chain| &chain[level]).collect();
                append_row(out, &tiles, width >> level);
            }
        }
        Self { width, height: size, layers: layers as u32, mips, map }
    }
}

/// Writes `tiles` side by side. Halving an odd size can leave a level slightly wider than its
/// tiles are together; then some columns repeat.
fn append_row(out: &mut Vec<u8>, tiles: &[&RgbaImage], width: u32) {
    let size = tiles[0].width() as usize;
    let (width, together) = (width as usize, size * tiles.len());
    let columns = (0..width).map(|x| (2 * x + 1) * together / (2 * width));
    let columns: Vec<_> = columns.map(|x| (tiles[x / size], (x % size) as u32)).collect();
    for y in 0..size as u32 {
        out.extend(columns.iter().flat_map(|&(tile, x)| tile[(x, y)].0));
    }
}
