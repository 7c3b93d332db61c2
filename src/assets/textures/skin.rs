//! The set of tiles that one block has.

use image::RgbaImage;

use super::mips::Texels;
use super::tile::{Tile, frame_at, limit_frames};
use crate::voxels::math::Face;

/// The arrangement of a block's faces among its square layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockLayout {
    /// The offset of each face's first frame from the block's first layer, indexed by `Face`.
    pub face_layers: [u8; 6],
    /// The number of consecutive layers that each face has.
    pub frames: u8,
    /// The number of blocks that one layer covers, in each direction.
    pub span: u8,
}

/// The distinct tiles of one block, starting with the tile on its east side.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Skin {
    pub tiles: Vec<Tile>,
    pub layout: BlockLayout,
    pub texels: Texels,
    /// The length of the longest timed animation among the tiles, in milliseconds.
    pub millis: Option<u64>,
}

impl Skin {
    /// A face's layer is stored in one byte, which limits the layers of a block.
    pub const MAX_LAYERS: usize = 256;

    /// Creates a skin from a tile for each `Face`. Timed animations keep at most `max_frames`.
    pub fn new(face_tiles: Vec<Tile>, texels: Texels, max_frames: usize) -> Self {
        let span = face_tiles.iter().map(|tile| tile.span).min().unwrap_or(1);
        let millis = face_tiles.iter().filter_map(|tile| tile.millis).max();
        let frames_needed = |tile: &Tile| match tile.millis {
            Some(_) => (tile.frames.len() * repeat_count(tile, millis)).min(max_frames),
            None => tile.frames.len(),
        };
        let frames = face_tiles.iter().map(frames_needed).max().unwrap_or(1);

        let mut tiles = Vec::new();
        let mut face_layers = [0; 6];
        for (face_layer, tile) in face_layers.iter_mut().zip(&face_tiles) {
            let mut tile = tile.cropped(span);
            if tile.millis.is_some() {
                limit_frames(&mut tile.frames, max_frames);
                limit_frames(&mut tile.surfaces, max_frames);
                limit_frames(&mut tile.emission, max_frames);
            }
            let index = tiles.iter().position(|known| *known == tile).unwrap_or(tiles.len());
            if index == tiles.len() {
                tiles.push(tile);
            }
            // The offset overflows only in a skin that will be refused for having too many layers.
            *face_layer = u8::try_from(index * frames).unwrap_or(u8::MAX);
        }
        let layout = BlockLayout { face_layers, frames: frames as u8, span };
        Self { tiles, layout, texels, millis }
    }

    /// Returns the image for each of the skin's layers. `images_of` picks a tile's frames or its
    /// maps of one kind. The layers of a tile that has no such images get `None`.
    pub fn layer_images(&self, images_of: fn(&Tile) -> &[RgbaImage]) -> Vec<Option<&RgbaImage>> {
        let frame_count = usize::from(self.layout.frames);
        let mut layers = Vec::new();
        for tile in &self.tiles {
            let images = images_of(tile);
            for frame in 0..frame_count {
                // An animation that plays several times over runs that many times as fast.
                let step = frame * repeat_count(tile, self.millis) % frame_count;
                layers.push((!images.is_empty()).then(|| frame_at(images, step, frame_count)));
            }
        }
        layers
    }

    pub fn tile(&self, face: Face) -> &Tile {
        // Each tile has `frames` layers, so dividing a face's first layer gives its tile's index.
        &self.tiles[usize::from(self.layout.face_layers[face as usize] / self.layout.frames)]
    }

    /// Returns true if any texel of any tile is not fully opaque.
    pub fn has_clear_texels(&self) -> bool {
        let frames = self.tiles.iter().flat_map(|tile| &tile.frames);
        frames.flat_map(RgbaImage::pixels).any(|texel| texel[3] < u8::MAX)
    }

    pub fn animated_texels(&self) -> usize {
        self.tiles.iter().map(Tile::animated_texels).sum()
    }

    pub fn layer_count(&self) -> usize {
        self.tiles.len() * usize::from(self.layout.frames)
    }
}

/// Returns how many times `tile` plays during its block's longest animation, to the nearest whole
/// number. A block's faces share one clock, so a shorter animation has to repeat.
fn repeat_count(tile: &Tile, longest_millis: Option<u64>) -> usize {
    const MAX_REPEATS: u64 = Tile::MAX_FRAMES as u64 / 2;
    match (tile.millis, longest_millis) {
        (Some(own), Some(longest)) => ((longest + own / 2) / own).min(MAX_REPEATS) as usize,
        _ => 1,
    }
}
