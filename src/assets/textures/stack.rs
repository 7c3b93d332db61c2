//! Texture arrays that are ready to upload.

use image::RgbaImage;

use super::mips::MipChain;

const BYTES_PER_TEXEL: usize = 4;

/// The layers of one texture array, with their mipmaps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerStack {
    pub width: u32,
    pub height: u32,
    pub layers: u32,
    /// The RGBA8 texels of each mip level, layer after layer, with the top row first. The last
    /// level is one texel high but may be wider, so the texture's maximum level must be set
    /// explicitly.
    pub mips: Vec<Vec<u8>>,
    /// The first layer of each id. Shaders know this table as `u_texture_map`.
    pub map: [i32; 256],
}

impl LayerStack {
    /// Creates a stack with no layers yet, and with memory for `layer_capacity` of them. Each layer
    /// is a row of `tiles_across` square tiles.
    pub(super) fn new(
        tile_size: u32,
        tiles_across: u32,
        layer_capacity: usize,
        map: [i32; 256],
    ) -> Self {
        let width = tile_size * tiles_across;
        let mut mips = Vec::new();
        for level in 0..=tile_size.ilog2() {
            let layer_texels = (width >> level) * (tile_size >> level);
            mips.push(Vec::with_capacity(BYTES_PER_TEXEL * layer_texels as usize * layer_capacity));
        }
        Self { width, height: tile_size, layers: 0, mips, map }
    }

    /// Adds a layer that holds the tiles of `row` side by side.
    pub(super) fn push_layer(&mut self, row: &[MipChain]) {
        for (level, bytes) in self.mips.iter_mut().enumerate() {
            let tiles: Vec<_> = row.iter().map(|chain| &chain[level]).collect();
            append_side_by_side(bytes, &tiles, self.width >> level);
        }
        self.layers += 1;
    }
}

/// One column of texels in a tile.
struct Column<'a> {
    tile: &'a RgbaImage,
    x: u32,
}

/// Writes `tiles` side by side as an image that is `width` texels wide. Halving an odd size can
/// leave a mip level slightly wider than its tiles are together, and then some columns repeat.
fn append_side_by_side(bytes: &mut Vec<u8>, tiles: &[&RgbaImage], width: u32) {
    let tile_size = tiles[0].width() as usize;
    let source_width = tile_size * tiles.len();
    let width = width as usize;
    let mut columns = Vec::with_capacity(width);
    for x in 0..width {
        // This is the source column that lies under the centre of column x.
        let source_x = (2 * x + 1) * source_width / (2 * width);
        columns
            .push(Column { tile: tiles[source_x / tile_size], x: (source_x % tile_size) as u32 });
    }
    for y in 0..tile_size as u32 {
        bytes.extend(columns.iter().flat_map(|column| column.tile[(column.x, y)].0));
    }
}
