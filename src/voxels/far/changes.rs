//! Lays what was built, dug or imported over the land that a source samples.
//!
//! Only the cells that differ from the source's own count, so one torch leaves no patch on a hill.

use std::sync::{Arc, OnceLock};

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::{FarBox, FarCell, FarCells, FarSource, QUARTERS, TilePos, summarise_spot};
use crate::voxels::block::BlockRegistry;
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

/// One fine cell.
#[derive(Clone, Copy)]
struct Change {
    /// In blocks from its column's corner, and later from its tile's.
    place: [i32; 2],
    cell: FarCell,
    /// The source's ground here ends at this height: 0 where land was imported.
    old_ground: u8,
    /// Whether it has a new top, well above that.
    is_raised: bool,
}

impl ChangedColumn {
    pub fn new(pos: ColumnPos, edits: [Option<Arc<BlockGrid>>; COLUMN_CHUNKS]) -> Self {
        Self { pos, edits, changes: OnceLock::new() }
    }

    /// Finds how it differs, unless that is known already.
    pub fn compare(&self, source: &dyn FarSource, blocks: &BlockRegistry) {
        self.changes.get_or_init(|| {
            self.find_changes(source, blocks).unwrap_or_else(|error| {
                log::warn!("{error:#}; from afar, the land there is shown as it was generated");
                Vec::new()
            })
        });
    }

    fn find_changes(&self, source: &dyn FarSource, blocks: &BlockRegistry) -> Result<Vec<Change>> {
        let [sampled, mut real] = source.sampled_and_real(self.pos)?;
        for (grid, edit) in real.iter_mut().zip(&self.edits) {
            if let Some(edit) = edit {
                grid.clone_from(edit);
            }
        }
        let touched = differing_spots(&sampled, &real);
        let is_touched = |&[x, z]: &[usize; 2]| (touched[z] | touched[z + 1]) >> x & 3 != 0;
        let change = |spot: [usize; 2]| {
            let [cell, old] = [&real, &sampled].map(|column| highest_spot(column, spot, blocks));
            let (top, old_ground) = (cell.highest().top, old.ground.top);
            let is_raised = top != old.highest().top && top > old_ground.saturating_add(1);
            (cell != old).then_some(Change {
                place: spot.map(|at| at as i32),
                cell,
                old_ground,
                is_raised,
            })
        };
        let across = || (0..CHUNK_SIZE).step_by(FINE as usize);
        let spots = across().flat_map(|z| across().map(move |x| [x, z]));
        Ok(spots.filter(is_touched).filter_map(change).collect())
    }
}

impl Change {
    fn top(&self) -> i32 {
        self.cell.highest().top.into()
    }
}

/// For each z, a bit for each x at which any kind differs.
fn differing_spots(a: &ColumnBlocks, b: &ColumnBlocks) -> [u64; CHUNK_SIZE] {
    let mut spots = [0; CHUNK_SIZE];
    let chunks = a.iter().zip(b).filter(|(a, b)| !Arc::ptr_eq(a, b));
    for (a, b) in chunks.flat_map(|(a, b)| [(a.low(), b.low()), (a.high(), b.high())]) {
        for (y, z) in (0..CHUNK_SIZE.pow(2)).map(|row| (row / CHUNK_SIZE, row % CHUNK_SIZE)) {
            let (a, b) = (a.row(y, z), b.row(y, z));
            if a != b {
                spots[z] |= (0..CHUNK_SIZE).fold(0, |bits, x| bits | u64::from(a[x] != b[x]) << x);
            }
        }
    }
    spots
}

/// Of the four in a fine cell, so that a pole one block wide is not lost.
fn highest_spot(column: &ColumnBlocks, [x, z]: [usize; 2], blocks: &BlockRegistry) -> FarCell {
    let spots = [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]];
    let cells = spots.map(|spot| summarise_spot(column, spot, blocks));
    cells.into_iter().max_by_key(|cell| cell.highest().top).unwrap_or_default()
}

/// Each of `columns` has been compared.
pub fn lay_over(cells: &mut FarCells, columns: &[Arc<ChangedColumn>]) {
    let (origin, size) = (cells.pos.origin(), cells.pos.cell_size());
    let mut by_cell = FxHashMap::<[i32; 2], Vec<Change>>::default();
    for column in columns {
        let corner = column.pos.chunk(0).origin();
        for change in column.changes.get().into_iter().flatten() {
            let place =
                [corner.x - origin[0] + change.place[0], corner.z - origin[1] + change.place[1]];
            by_cell
                .entry(place.map(|at| at.div_euclid(size)))
                .or_default()
                .push(Change { place, ..*change });
        }
    }
    // A trunk may have been felled under its crown, or a tower pulled down.
    cells.boxes.retain(|thin| {
        let mut changes = by_cell.get(&thin.min.map(|at| at / size)).into_iter().flatten();
        let is_trunk = thin.max == thin.min.map(|at| at + 1);
        let still_stands = |change: &Change| !is_trunk && change.top() >= thin.span.top.into();
        changes.all(|change| change.place != thin.min.map(|at| at & -FINE) || still_stands(change))
    });

    let is_blocky = cells.pos.is_blocky();
    for ([x, z], mut changes) in by_cell {
        let Some(cell) = cells.get_mut(x, z) else { continue };
        changes.sort_by_key(Change::top);
        let median = changes[(changes.len() - 1) / 2];
        // As the corner of a slope, a building would be a pyramid.
        let is_land = is_blocky || median.old_ground == 0 || !median.is_raised;
        if is_land && changes.len() * TAKEOVER >= ((size / FINE) as usize).pow(2) {
            *cell = median.cell;
            changes.retain(|change| change.top() > median.top() + TREE_HEIGHT + size / 2);
        }
        changes.retain(|change| change.is_raised);
        if FarCells::is_own([x, z]) {
            // A mesh is no finer than a quarter of a cell.
            let quarter_of = |change: &Change| change.place.map(|at| at * QUARTERS / size);
            changes.sort_by_key(quarter_of);
            let quarters = changes.chunk_by(|a, b| quarter_of(a) == quarter_of(b));
            cells.boxes.extend(quarters.map(|changes| box_around(changes, size)));
        }
    }
}

/// `changes` end with the highest.
fn box_around(changes: &[Change], cell_size: i32) -> FarBox {
    let highest = changes[changes.len() - 1];
    let mut around =
        FarBox { min: highest.place, max: highest.place, span: *highest.cell.highest() };
    for Change { place, .. } in changes {
        around.min = [0, 1].map(|axis| around.min[axis].min(place[axis]));
        around.max = [0, 1].map(|axis| around.max[axis].max(place[axis] + FINE));
    }
    if around.span.bottom == 0 {
        // Deep enough to meet ground that is only sampled.
        around.span.bottom = (i32::from(highest.old_ground) - 2 * cell_size).max(0) as u8;
    }
    around
}
