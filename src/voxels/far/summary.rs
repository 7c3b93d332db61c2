//! Real blocks as far cells.

use super::cells::far_kind;
use super::{FarCell, Paint, Span};
use crate::voxels::block::{BlockRegistry, KindId, RenderType};
use crate::voxels::math::{CHUNK_SIZE, LocalPos, WORLD_HEIGHT};
use crate::voxels::world::ColumnBlocks;

/// A gap lower than this is not worth showing.
const LEAST_GAP: usize = 2;
/// A cliff is taken to be made of what is this far below its top.
const UNDER_DEPTH: usize = 2;

/// All the blocks at one x and z of a column.
pub fn summarise_spot(
    column: &ColumnBlocks,
    [x, z]: [usize; 2],
    blocks: &BlockRegistry,
) -> FarCell {
    let mut kinds = [KindId::AIR; WORLD_HEIGHT as usize];
    for (grid, kinds) in column.iter().zip(kinds.chunks_mut(CHUNK_SIZE)) {
        if !grid.is_empty() {
            for (y, kind) in kinds.iter_mut().enumerate() {
                *kind = grid.kind(LocalPos { x, y, z });
            }
        }
    }
    let is_cube = |kind: &KindId| blocks.light_properties(*kind).sun_cost > 0;
    let Some(last) = kinds.iter().rposition(is_cube) else { return FarCell::default() };
    let (bottom, top) = (kinds.iter().position(is_cube).unwrap_or(last), last + 1);
    let shown = |y: usize| {
        let grid = &column[y / CHUNK_SIZE];
        if grid.has_colors() {
            far_kind(grid.get(LocalPos::new(x, y % CHUNK_SIZE, z)))
        } else {
            kinds[y]
        }
    };
    let span = |bottom: usize, top: usize| Span {
        bottom: bottom as u8,
        top: top as u8,
        paint: paint_of(&kinds[bottom..top], |depth| shown(top - 1 - depth), blocks),
    };

    // The tallest gap that has leaves over it, or is higher than all that is over it. Caves are neither.
    let (mut floor, mut gap) = (bottom, 0..LEAST_GAP - 1);
    for run in kinds[bottom..top].chunk_by(|a, b| is_cube(a) == is_cube(b)) {
        let ceiling = floor + run.len();
        let is_open = || {
            run.len() >= top - ceiling
                || blocks.appearance(kinds[ceiling]).render == RenderType::Cutout
        };
        if !is_cube(&run[0]) && run.len() > gap.len() && is_open() {
            gap = floor..ceiling;
        }
        floor = ceiling;
    }
    if gap.len() < LEAST_GAP {
        return FarCell::of(span(bottom, top));
    }
    FarCell { ground: span(bottom, gap.start), above: span(gap.end, top) }
}

/// `kinds` run upwards, and end with a cube. `shown` gives what stands for the block at a depth.
fn paint_of(kinds: &[KindId], shown: impl Fn(usize) -> KindId, blocks: &BlockRegistry) -> Paint {
    let top = kinds[kinds.len() - 1];
    let mut downwards = kinds.iter().rev().copied();
    let is_opaque = |kind: &KindId| blocks.light_properties(*kind).is_opaque();
    if blocks.kind_appearance(top).is_liquid() {
        let floor = downwards.position(|kind| is_opaque(&kind)).map(|depth| (depth, shown(depth)));
        let (depth, floor) = floor.unwrap_or((Paint::DEEP.into(), top));
        return Paint::liquid(top, floor, depth as i32);
    }
    let under = downwards.nth(UNDER_DEPTH).filter(|kind| is_opaque(kind) && is_opaque(&top));
    Paint { under: shown(under.map_or(0, |_| UNDER_DEPTH)), ..Paint::plain(shown(0)) }
}
