//! The tiles of one block, and where its faces are among them.

use image::RgbaImage;

use super::mips::Texels;
use super::tile::{Tile, frame_at, thin};
use crate::voxels::math::Face;

/// Where a block's faces are among its square layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockLayout {
    /// Added to the block's first layer; indexed by `Face`.
    pub face_layers: [u8; 6],
    /// Consecutive layers that each face has.
    pub frames: u8,
    /// Blocks that one layer covers, each way.
    pub span: u8,
}

/// One block's distinct tiles, the side first.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Skin {
    pub tiles: Vec<Tile>,
    pub layout: BlockLayout,
    pub texels: Texels,
    /// How long its frames take together, unless the block's frame rate decides.
    pub millis: Option<u64>,
}

impl Skin {
    /// A face finds its layer through one byte.
    pub const MAX_LAYERS: usize = 256;

    /// `faces` has a tile for each `Face`. Those with a timeline have up to `most_frames`.
    pub fn new(faces: Vec<Tile>, texels: Texels, most_frames: usize) -> Self {
        let span = faces.iter().map(|tile| tile.span).min().unwrap_or(1);
        let millis = faces.iter().filter_map(|tile| tile.millis).max();
        let frames_of = |tile: &Tile| match tile.millis {
            Some(_) => (tile.frames.len() * repeats(tile, millis)).min(most_frames),
            None => tile.frames.len(),
        };
        let frames = faces.iter().map(frames_of).max().unwrap_or(1);
        let mut tiles = Vec::new();
        let face_layers = std::array::from_fn(|face| {
            let mut tile = faces[face].cropped(span);
            if tile.millis.is_some() {
                for images in [&mut tile.frames, &mut tile.surfaces, &mut tile.emission] {
                    thin(images, most_frames);
                }
            }
            let index = tiles.iter().position(|seen| *seen == tile).unwrap_or_else(|| {
                tiles.push(tile);
                tiles.len() - 1
            });
            // Too large only for a skin that is refused for its layers.
            u8::try_from(index * frames).unwrap_or(u8::MAX)
        });
        let layout = BlockLayout { face_layers, frames: frames as u8, span };
        Self { tiles, layout, texels, millis }
    }

    /// The one of `images`, which are `tile`'s, for one of the block's frames.
    pub fn frame<'a>(&self, tile: &Tile, images: &'a [RgbaImage], index: usize) -> &'a RgbaImage {
        let count = usize::from(self.layout.frames);
        frame_at(images, index * repeats(tile, self.millis) % count, count)
    }

    pub fn tile(&self, face: Face) -> &Tile {
        &self.tiles[usize::from(self.layout.face_layers[face as usize] / self.layout.frames)]
    }

    pub fn animated_texels(&self) -> usize {
        self.tiles.iter().map(Tile::animated_texels).sum()
    }

    pub fn layer_count(&self) -> usize {
        self.tiles.len() * usize::from(self.layout.frames)
    }
}

/// A block's faces share one clock, so a short animation plays several times during the longest.
fn repeats(tile: &Tile, longest: Option<u64>) -> usize {
    let times = tile.millis.zip(longest).map_or(1, |(own, longest)| (longest + own / 2) / own);
    times.min(Tile::MAX_FRAMES as u64 / 2) as usize
}
