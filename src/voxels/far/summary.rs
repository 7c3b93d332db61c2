//! The conversion of real blocks into far cells.

use std::ops::Range;

use super::cells::far_kind;
use super::{FarCell, Paint, Span};
use crate::voxels::block::{BlockRegistry, KindId, RenderType};
use crate::voxels::math::{CHUNK_SIZE, LocalPos, WORLD_HEIGHT};
use crate::voxels::world::ColumnBlocks;

/// A gap that is fewer than this many blocks high is not worth showing.
const MIN_GAP: usize = 2;
/// A cliff is taken to be made of the block that is this far below its top.
const CLIFF_SAMPLE_DEPTH: usize = 2;

const _: () = assert!(WORLD_HEIGHT <= u8::MAX as i32, "`Spot::span` casts heights to bytes");

/// Summarises a *spot*, which is the stack of all the blocks at one x and z of a column.
pub fn summarise_spot(
    column: &ColumnBlocks,
    [x, z]: [usize; 2],
    registry: &BlockRegistry,
) -> FarCell {
    let spot = Spot::read(column, x, z, registry);
    let Some(filled) = spot.filled_heights() else { return FarCell::default() };
    match spot.visible_gap(filled.clone()) {
        Some(gap) => FarCell {
            ground: spot.span(filled.start..gap.start),
            above: spot.span(gap.end..filled.end),
        },
        None => FarCell::of(spot.span(filled)),
    }
}

struct Spot<'a> {
    column: &'a ColumnBlocks,
    x: usize,
    z: usize,
    registry: &'a BlockRegistry,
    /// The kind at each height.
    kinds: [KindId; WORLD_HEIGHT as usize],
}

impl<'a> Spot<'a> {
    #[inline]
    fn read(column: &'a ColumnBlocks, x: usize, z: usize, registry: &'a BlockRegistry) -> Self {
        let mut kinds = [KindId::AIR; WORLD_HEIGHT as usize];
        for (grid, chunk_kinds) in column.iter().zip(kinds.chunks_mut(CHUNK_SIZE)) {
            if !grid.is_empty() {
                for (y, kind) in chunk_kinds.iter_mut().enumerate() {
                    *kind = grid.kind(LocalPos { x, y, z });
                }
            }
        }
        Self { column, x, z, registry, kinds }
    }

    /// Returns whether a kind is bulky enough to be seen from afar. Every kind that dims sunlight
    /// counts as bulky.
    fn is_bulky(&self, kind: KindId) -> bool {
        self.registry.light_properties(kind).sun_cost > 0
    }

    fn is_opaque(&self, y: usize) -> bool {
        self.registry.light_properties(self.kinds[y]).is_opaque()
    }

    /// Returns the heights from the lowest bulky block to the highest, if there is any.
    fn filled_heights(&self) -> Option<Range<usize>> {
        let highest = self.kinds.iter().rposition(|&kind| self.is_bulky(kind))?;
        let lowest = self.kinds.iter().position(|&kind| self.is_bulky(kind))?;
        Some(lowest..highest + 1)
    }

    /// Returns the tallest gap within `filled` that would be seen from afar.
    ///
    /// A gap counts if it has leaves over it, or if it is at least as tall as everything that is
    /// over it. A cave meets neither condition.
    fn visible_gap(&self, filled: Range<usize>) -> Option<Range<usize>> {
        let mut tallest = None;
        let mut height_to_beat = MIN_GAP - 1;
        let mut floor = filled.start;
        let is_same_run =
            |lower: &KindId, upper: &KindId| self.is_bulky(*lower) == self.is_bulky(*upper);
        for run in self.kinds[filled.clone()].chunk_by(is_same_run) {
            let ceiling = floor + run.len();
            if !self.is_bulky(run[0]) && run.len() > height_to_beat {
                let is_under_thin_roof = run.len() >= filled.end - ceiling;
                let roof = self.registry.appearance(self.kinds[ceiling]);
                if is_under_thin_roof || roof.render == RenderType::Cutout {
                    tallest = Some(floor..ceiling);
                    height_to_beat = run.len();
                }
            }
            floor = ceiling;
        }
        tallest
    }

    /// Returns the span over `heights`, whose highest block must be bulky.
    fn span(&self, heights: Range<usize>) -> Span {
        Span { bottom: heights.start as u8, top: heights.end as u8, paint: self.paint(heights) }
    }

    fn paint(&self, heights: Range<usize>) -> Paint {
        let top = heights.end - 1;
        let top_kind = self.kinds[top];
        if self.registry.kind_appearance(top_kind).is_liquid() {
            return match heights.rev().find(|&y| self.is_opaque(y)) {
                Some(bed) => Paint::liquid(top_kind, self.far_kind_at(bed), (top - bed) as i32),
                None => Paint::liquid(top_kind, top_kind, Paint::MAX_DEPTH.into()),
            };
        }
        let has_cliff = heights.len() > CLIFF_SAMPLE_DEPTH
            && self.is_opaque(top)
            && self.is_opaque(top - CLIFF_SAMPLE_DEPTH);
        let under = if has_cliff { top - CLIFF_SAMPLE_DEPTH } else { top };
        Paint { top: self.far_kind_at(top), under: self.far_kind_at(under), depth: 0 }
    }

    /// Returns the value that stands for the block at height `y` in a [`Paint`].
    fn far_kind_at(&self, y: usize) -> KindId {
        let grid = &self.column[y / CHUNK_SIZE];
        if grid.has_colors() {
            far_kind(grid.get(LocalPos::new(self.x, y % CHUNK_SIZE, self.z)))
        } else {
            self.kinds[y]
        }
    }
}
