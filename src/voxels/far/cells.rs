//! The contents of one tile of far terrain, and the trait for whatever supplies them.

use std::ops::Range;

use anyhow::Result;

use super::{TILE_CELLS, TilePos};
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{ColumnPos, WORLD_HEIGHT};
use crate::voxels::world::{ColumnBlocks, ColumnSource};

/// The kinds of block whose colours a span is drawn in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Paint {
    /// The kind of the span's highest block.
    pub top: KindId,
    /// The kind that a cliff shows below its top. For a liquid, this is the kind of its bed.
    pub under: KindId,
    /// The depth of a liquid in blocks, up to [`Self::MAX_DEPTH`]. It is 0 for anything else.
    pub depth: u8,
}

impl Paint {
    /// No sunlight gets deeper into a liquid than this.
    pub const MAX_DEPTH: u8 = 8;

    /// Returns the paint of a span that is all of one kind.
    pub fn plain(kind: KindId) -> Self {
        Self { top: kind, under: kind, depth: 0 }
    }

    /// Returns the paint of a liquid. A depth above 1 is rounded down to an even number, so that
    /// more of a sea's surface can merge.
    pub fn liquid(liquid: KindId, bed: KindId, depth: i32) -> Self {
        let depth = depth.clamp(1, Self::MAX_DEPTH.into()) as u8;
        let rounded_depth = if depth == 1 { 1 } else { depth - depth % 2 };
        Self { top: liquid, under: bed, depth: rounded_depth }
    }

    pub(super) fn is_liquid(self) -> bool {
        self.depth > 0
    }
}

/// A kind in a [`Paint`] that has this bit set is not a real kind, but a block's own colour. Its
/// other bits hold red, green and blue, with five bits for each, from bits 10, 5 and 0.
const COLORED: u16 = 1 << 15;
const FIVE_BIT_MAX: u32 = 0b1_1111;

/// Returns the value that stands for `block` in a [`Paint`].
pub(super) fn far_kind(block: Block) -> KindId {
    let Some([red, green, blue, _]) = block.color.rgba() else { return block.kind };
    let five_bits = |channel: u8| u16::from(channel >> 3);
    KindId(COLORED | (five_bits(red) << 10) | (five_bits(green) << 5) | five_bits(blue))
}

/// Returns the colour that a kind in a [`Paint`] stands for, or `None` if it is a real kind.
pub fn far_color(kind: KindId) -> Option<[u8; 3]> {
    if kind.0 & COLORED == 0 {
        return None;
    }
    let channel = |shift: u32| {
        let five_bits = u32::from(kind.0 >> shift) & FIVE_BIT_MAX;
        (five_bits * 255 / FIVE_BIT_MAX) as u8
    };
    Some([channel(10), channel(5), channel(0)])
}

/// A vertical run of blocks, from `bottom` up to just below `top`. The default span is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub bottom: u8,
    pub top: u8,
    pub paint: Paint,
}

const _: () = assert!(WORLD_HEIGHT <= u8::MAX as i32, "a far span keeps its heights in bytes");

impl Span {
    pub fn is_empty(&self) -> bool {
        self.top <= self.bottom
    }

    /// Returns whether the span stands on the bottom of the world.
    pub fn is_grounded(&self) -> bool {
        self.bottom == 0 && self.top > 0
    }

    /// Returns the span's top if it stands on the bottom of the world, and otherwise 0.
    pub(super) fn grounded_height(&self) -> u8 {
        if self.is_grounded() { self.top } else { 0 }
    }
}

/// A coarse summary of all the blocks over one square of ground.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FarCell {
    pub ground: Span,
    /// Anything that is above the ground and apart from it, such as a tree's crown or a roof.
    pub above: Span,
}

impl FarCell {
    /// Returns a cell that has nothing above its ground.
    pub fn of(ground: Span) -> Self {
        Self { ground, above: Span::default() }
    }

    pub fn highest(&self) -> &Span {
        if self.above.is_empty() { &self.ground } else { &self.above }
    }
}

/// A *thin box*, which is something too narrow for cells to show, such as a trunk or a tower.
///
/// Unlike a [`BlockBox`](crate::voxels::math::BlockBox), it has a paint, and it is positioned
/// relative to a tile, within which it must lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FarBox {
    /// The x and z of the box's first block, counted from the tile's corner.
    pub min: [i32; 2],
    /// The x and z just past the box's last block.
    pub max: [i32; 2],
    pub span: Span,
}

/// The cells of a tile, with a *ring* of its neighbours' cells around them.
pub struct FarCells {
    pub pos: TilePos,
    /// The cells, with x varying fastest.
    cells: Vec<FarCell>,
    pub boxes: Vec<FarBox>,
}

impl FarCells {
    /// The coordinates of the cells along each axis, including those of the ring.
    pub const ACROSS: Range<i32> = -1..TILE_CELLS + 1;
    const ROW_LENGTH: i32 = TILE_CELLS + 2;

    /// Builds the cells from a function of their x and z.
    pub fn from_fn(pos: TilePos, mut cell_at: impl FnMut(i32, i32) -> FarCell) -> Self {
        let mut cells = Vec::with_capacity(Self::ROW_LENGTH.pow(2) as usize);
        for z in Self::ACROSS {
            cells.extend(Self::ACROSS.map(|x| cell_at(x, z)));
        }
        Self { pos, cells, boxes: Vec::new() }
    }

    /// Returns whether a cell belongs to the tile itself, and not to its ring.
    pub fn is_own([x, z]: [i32; 2]) -> bool {
        (0..TILE_CELLS).contains(&x) && (0..TILE_CELLS).contains(&z)
    }

    #[inline]
    fn index(x: i32, z: i32) -> usize {
        // The ring starts at −1, so both coordinates are raised by one.
        ((z + 1) * Self::ROW_LENGTH + x + 1) as usize
    }

    #[inline]
    pub fn at(&self, x: i32, z: i32) -> &FarCell {
        &self.cells[Self::index(x, z)]
    }

    /// Returns a cell for editing, or `None` if it is beyond the ring.
    #[inline]
    pub fn get_mut(&mut self, x: i32, z: i32) -> Option<&mut FarCell> {
        let is_inside = Self::ACROSS.contains(&x) && Self::ACROSS.contains(&z);
        is_inside.then(|| &mut self.cells[Self::index(x, z)])
    }
}

/// Two versions of the blocks of one column.
pub struct ColumnVersions {
    /// The blocks that [`FarSource::sample`] stands for.
    pub sampled: ColumnBlocks,
    /// The blocks that are really there.
    pub real: ColumnBlocks,
}

/// A source of columns that can also describe a large area of its land at once, coarsely.
pub trait FarSource: ColumnSource {
    /// Returns the cells of a tile. A cell must be the same in its own tile as in the ring of a
    /// neighbour.
    fn sample(&self, pos: TilePos) -> FarCells;

    /// Lists the columns whose real blocks may differ from what [`Self::sample`] shows, such as
    /// columns that were edited or imported before the source was opened.
    fn unsampled_columns(&self) -> Vec<ColumnPos>;

    /// Returns a column both as it is sampled and as it really is.
    fn column_versions(&self, pos: ColumnPos) -> Result<ColumnVersions>;
}
