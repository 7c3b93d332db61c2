//! The tiles of one block, and where its faces are among them.

use super::mips::Texels;
use super::tile::Tile;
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
}

impl Skin {
    /// A face finds its layer through one byte.
    pub const MAX_LAYERS: usize = 256;

    /// `faces` has a tile for each `Face`.
    pub fn new(faces: Vec<Tile>, texels: Texels) -> Self {
        let span = faces.iter().map(|tile| tile.span).min().unwrap_or(1);
        let frames = faces.iter().map(|tile| tile.frames.len()).max().unwrap_or(1);
        let mut tiles = Vec::new();
        let face_layers = std::array::from_fn(|face| {
            let tile = faces[face].cropped(span);
            let index = tiles.iter().position(|seen| *seen == tile).unwrap_or_else(|| {
                tiles.push(tile);
                tiles.len() - 1
            });
            // Too large only for a skin that is refused for its layers.
            u8::try_from(index * frames).unwrap_or(u8::MAX)
        });
        Self { tiles, layout: BlockLayout { face_layers, frames: frames as u8, span }, texels }
    }

    pub fn tile(&self, face: Face) -> &Tile {
        &self.tiles[usize::from(self.layout.face_layers[face as usize] / self.layout.frames)]
    }

    pub fn layer_count(&self) -> usize {
        self.tiles.len() * usize::from(self.layout.frames)
    }
}
