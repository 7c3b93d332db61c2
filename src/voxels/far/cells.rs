//! What one tile of far terrain holds, and where that comes from.

use std::ops::Range;

use anyhow::Result;

use super::{TILE_CELLS, TilePos};
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::ColumnPos;
use crate::voxels::world::{ColumnBlocks, ColumnSource};

/// What a span is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Paint {
    /// Its highest block.
    pub top: KindId,
    /// What a cliff shows below that, or what is at the bottom of a liquid.
    pub under: KindId,
    /// Of a liquid, in blocks and at most [`Self::DEEP`]; 0 for anything else.
    pub depth: u8,
}

impl Paint {
    /// No sunlight gets farther down than this.
    pub const DEEP: u8 = 8;

    pub fn plain(kind: KindId) -> Self {
        Self { top: kind, under: kind, depth: 0 }
    }

    /// Depths go in steps of two, so that more of a sea merges.
    pub fn liquid(top: KindId, floor: KindId, depth: i32) -> Self {
        let depth = depth.clamp(1, Self::DEEP.into()) as u8;
        Self { top, under: floor, depth: if depth == 1 { 1 } else { depth & !1 } }
    }
}

/// No kind has this bit. With it, the rest of a kind in a [`Paint`] is a block's own colour, at five
/// bits a channel.
const COLORED: u16 = 1 << 15;

/// What stands for `block` in a [`Paint`].
pub(super) fn far_kind(block: Block) -> KindId {
    let Some([rgb @ .., _]) = block.color.rgba() else { return block.kind };
    KindId(COLORED | rgb.iter().fold(0, |bits, channel| bits << 5 | u16::from(channel >> 3)))
}

/// The colour that a kind in a [`Paint`] stands for, unless it is a real kind.
pub fn far_color(kind: KindId) -> Option<[u8; 3]> {
    let channel = |shift: u32| (u32::from(kind.0 >> shift & 31) * 255 / 31) as u8;
    (kind.0 & COLORED != 0).then(|| [10, 5, 0].map(channel))
}

/// Blocks from `bottom` up to, but without, `top`. The default is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub bottom: u8,
    pub top: u8,
    pub paint: Paint,
}

impl Span {
    pub fn is_empty(&self) -> bool {
        self.top <= self.bottom
    }

    /// Whether it stands on the bottom of the world.
    pub fn is_grounded(&self) -> bool {
        self.bottom == 0 && self.top > 0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FarCell {
    pub ground: Span,
    /// Anything over that, such as a tree's crown or a roof.
    pub above: Span,
}

impl FarCell {
    pub fn of(ground: Span) -> Self {
        Self { ground, above: Span::default() }
    }

    pub fn highest(&self) -> &Span {
        if self.above.is_empty() { &self.ground } else { &self.above }
    }
}

/// Something that cells are too coarse for, such as a trunk or a tower. It lies within its tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FarBox {
    /// In blocks from the tile's corner, along x and z; `max` is just past it.
    pub min: [i32; 2],
    pub max: [i32; 2],
    pub span: Span,
}

/// A tile's cells, and a ring of its neighbours' around them.
pub struct FarCells {
    pub pos: TilePos,
    cells: Vec<FarCell>,
    pub boxes: Vec<FarBox>,
}

impl FarCells {
    /// The cells along each axis, the ring included.
    pub const ACROSS: Range<i32> = -1..TILE_CELLS + 1;

    /// From a function of a cell's x and z.
    pub fn from_fn(pos: TilePos, mut cell_at: impl FnMut(i32, i32) -> FarCell) -> Self {
        let places = Self::ACROSS.flat_map(|z| Self::ACROSS.map(move |x| (x, z)));
        Self { pos, cells: places.map(|(x, z)| cell_at(x, z)).collect(), boxes: Vec::new() }
    }

    /// Whether a cell is the tile's, and not the ring's.
    pub fn is_own(cell: [i32; 2]) -> bool {
        cell.iter().all(|at| (0..TILE_CELLS).contains(at))
    }

    #[inline]
    fn index(x: i32, z: i32) -> usize {
        ((z + 1) * (TILE_CELLS + 2) + x + 1) as usize
    }

    #[inline]
    pub fn at(&self, x: i32, z: i32) -> &FarCell {
        &self.cells[Self::index(x, z)]
    }

    /// `None` beyond the ring.
    #[inline]
    pub fn get_mut(&mut self, x: i32, z: i32) -> Option<&mut FarCell> {
        let is_inside = Self::ACROSS.contains(&x) && Self::ACROSS.contains(&z);
        is_inside.then(|| &mut self.cells[Self::index(x, z)])
    }
}

/// A source of columns that can also give any amount of its land at once, coarsely.
pub trait FarSource: ColumnSource {
    /// A cell is the same in its own tile and in a neighbour's ring.
    fn sample(&self, pos: TilePos) -> FarCells;

    /// The columns whose blocks may not be what [`Self::sample`] shows, such as a save's.
    fn unsampled_columns(&self) -> Vec<ColumnPos>;

    /// The blocks that [`Self::sample`] shows at a column, and those that are really there.
    fn sampled_and_real(&self, pos: ColumnPos) -> Result<[ColumnBlocks; 2]>;
}
