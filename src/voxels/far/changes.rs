//! Lays what was built, dug or imported over the land that a source samples.
//!
//! Only the cells that differ from the source's own count, so one torch leaves no patch on a hill.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{FarBox, FarCell, FarCells, FarSource, TilePos, summarise_spot};
use crate::voxels::block::Blocks;
use crate::voxels::math::{CHUNK_SIZE, COLUMN_CHUNKS, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks};

/// Blocks across the cells that changes are kept in.
const FINE: i32 = 1 << TilePos::FINEST;
/// Changes take over a coarser cell if they cover one part in this many.
const TAKEOVER: usize = 3;
/// In a cell that they have taken over, only what is higher than a tree stands out.
const TREE_HEIGHT: i32 = 10;

/// A column that may differ from what its source samples.
pub struct ChangedColumn {
    pos: ColumnPos,
    /// The chunks edited since the source was opened.
    edits: [Option<Arc<BlockGrid>>; COLUMN_CHUNKS],
    /// Worked out by the first tile that needs them.
    changes: OnceLock<Vec<Change>>,
}

#[derive(Clone, Copy)]
struct Change {
    /// In blocks from the column's corner.
    place: [u8; 2],
    cell: FarCell,
    /// The source has nothing here, as where land was imported.
    is_new_land: bool,
}

impl Change {
    fn top(&self) -> i32 {
        self.cell.highest().top.into()
    }
}

/// A changed fine cell, and its place in blocks from a tile's corner.
type Placed = ([i32; 2], Change);

impl ChangedColumn {
    pub fn new(pos: ColumnPos, edits: [Option<Arc<BlockGrid>>; COLUMN_CHUNKS]) -> Self {
        Self { pos, edits, changes: OnceLock::new() }
    }

    fn find_changes(&self, source: &dyn FarSource, blocks: &Blocks) -> Vec<Change> {
        let mut real = match source.column(self.pos) {
            Ok(column) => column,
            Err(error) => {
                log::warn!("{error:#}; from afar, the land there is shown as it was generated");
                return Vec::new();
            }
        };
        for (grid, edit) in real.iter_mut().zip(&self.edits) {
            if let Some(edit) = edit {
                grid.clone_from(edit);
            }
        }
        let sampled = source.sampled_column(self.pos);
        let across = || (0..CHUNK_SIZE as u8).step_by(FINE as usize);
        let change = |place| {
            let [cell, old] = [&real, &sampled].map(|column| highest_spot(column, place, blocks));
            (cell != old).then_some(Change { place, cell, is_new_land: old.ground.is_empty() })
        };
        across().flat_map(|z| across().map(move |x| [x, z])).filter_map(change).collect()
    }
}

/// Of the four in a fine cell, so that a pole one block wide is not lost.
fn highest_spot(column: &ColumnBlocks, [x, z]: [u8; 2], blocks: &Blocks) -> FarCell {
    let spots = [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]];
    let cells = spots.map(|spot| summarise_spot(column, spot.map(usize::from), blocks));
    cells.into_iter().max_by_key(|cell| cell.highest().top).unwrap_or_default()
}

pub fn lay_over(
    cells: &mut FarCells,
    columns: &[Arc<ChangedColumn>],
    source: &dyn FarSource,
    blocks: &Blocks,
) {
    let (origin, size) = (cells.pos.origin(), cells.pos.cell_size());
    let mut by_cell = FxHashMap::<[i32; 2], Vec<Placed>>::default();
    for column in columns {
        let corner = column.pos.chunk(0).origin();
        for change @ Change { place: [x, z], .. } in
            column.changes.get_or_init(|| column.find_changes(source, blocks))
        {
            let place =
                [corner.x - origin[0] + i32::from(*x), corner.z - origin[1] + i32::from(*z)];
            by_cell.entry(place.map(|at| at.div_euclid(size))).or_default().push((place, *change));
        }
    }
    // A trunk may have been felled.
    let is_changed = |place: [i32; 2]| {
        let changes = by_cell.get(&place.map(|at| at / size));
        changes
            .is_some_and(|changes| changes.iter().any(|(at, _)| *at == place.map(|at| at & -FINE)))
    };
    cells.boxes.retain(|thin| !is_changed(thin.min));

    let is_blocky = cells.pos.is_blocky();
    for ([x, z], mut changes) in by_cell {
        let Some(cell) = cells.get_mut(x, z) else { continue };
        changes.sort_by_key(|(_, change)| change.top());
        let (median, mut margin) = (changes[(changes.len() - 1) / 2].1, 1);
        // As the corner of a slope, a building would be a pyramid.
        let is_land = is_blocky || median.is_new_land || median.top() <= cell.ground.top.into();
        if is_land && changes.len() * TAKEOVER >= ((size / FINE) as usize).pow(2) {
            (*cell, margin) = (median.cell, TREE_HEIGHT + size / 2);
        }
        let base = i32::from(cell.highest().top);
        let standing_out =
            &changes[changes.partition_point(|(_, change)| change.top() <= base + margin)..];
        if FarCells::is_own([x, z]) {
            cells.boxes.extend(box_around(standing_out));
        }
    }
}

/// `changes` end with the highest.
fn box_around(changes: &[Placed]) -> Option<FarBox> {
    let (first, highest) = changes.last()?;
    let mut around = FarBox { min: *first, max: *first, span: *highest.cell.highest() };
    for (place, change) in changes {
        around.min = [0, 1].map(|axis| around.min[axis].min(place[axis]));
        around.max = [0, 1].map(|axis| around.max[axis].max(place[axis] + FINE));
        around.span.bottom = around.span.bottom.min(change.cell.highest().bottom);
    }
    Some(around)
}
