//! The overlay of whatever was built, dug or imported on the land that a source samples.
//!
//! Only places whose summary differs from the source's own count as changed. So a single torch
//! leaves no patch on a distant hill.

use std::sync::{Arc, OnceLock};

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::{
    ColumnVersions, FarBox, FarCell, FarCells, FarSource, QUARTERS, TilePos, summarise_spot,
};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{CHUNK_SIZE, COLUMN_CHUNKS, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks, Grid};

/// The width of a change in blocks, which is that of a cell of the finest level.
const CHANGE_WIDTH: i32 = 1 << TilePos::FINEST;
/// Changes replace a coarser cell if they cover at least `1 / REPLACEMENT_DIVISOR` of its area.
const REPLACEMENT_DIVISOR: usize = 3;
/// Within a cell that changes have replaced, only what is taller than a tree gets its own box.
const TREE_HEIGHT: i32 = 10;

const _: () = assert!(CHANGE_WIDTH == 2, "`find_changes` reads 2×2 blocks for each change");

/// A new version of each chunk of a column that has been edited since its source was opened.
pub type EditedChunks = [Option<Arc<BlockGrid>>; COLUMN_CHUNKS];
/// A mask of blocks for each z of a column. Bit `x` is set if any block at that x and z differs.
type DifferenceMasks = [u64; CHUNK_SIZE];

/// A column that may differ from what its source samples.
pub struct ChangedColumn {
    pos: ColumnPos,
    edits: EditedChunks,
    /// The changes are found by the first tile that needs them.
    changes: OnceLock<Vec<Change>>,
}

/// A square of [`CHANGE_WIDTH`] blocks that looks different from what the source samples.
#[derive(Clone, Copy)]
struct Change {
    /// The x and z of the square's corner, in blocks. They are counted from the corner of its
    /// column at first, and from the corner of a tile while it is laid over that tile.
    position: [i32; 2],
    cell: FarCell,
    /// The height of the source's own ground here. It is 0 where land was imported into a void.
    old_ground: u8,
    /// This flag is set if the square has a new top that is at least two blocks above the old
    /// ground.
    is_raised: bool,
}

impl Change {
    fn top(&self) -> i32 {
        self.cell.highest().top.into()
    }
}

impl ChangedColumn {
    pub fn new(pos: ColumnPos, edits: EditedChunks) -> Self {
        Self { pos, edits, changes: OnceLock::new() }
    }

    /// Compares the column with what its source samples, unless that has been done already.
    pub fn compare(&self, source: &dyn FarSource, registry: &BlockRegistry) {
        self.changes.get_or_init(|| match self.find_changes(source, registry) {
            Ok(changes) => changes,
            Err(error) => {
                log::warn!("{error:#}; from afar, the land there is shown as it was generated");
                Vec::new()
            }
        });
    }

    fn find_changes(
        &self,
        source: &dyn FarSource,
        registry: &BlockRegistry,
    ) -> Result<Vec<Change>> {
        let ColumnVersions { sampled, mut real } = source.column_versions(self.pos)?;
        for (grid, edit) in real.iter_mut().zip(&self.edits) {
            if let Some(edit) = edit {
                grid.clone_from(edit);
            }
        }
        let differences = find_differences(&sampled, &real);
        let mut changes = Vec::new();
        for z in (0..CHUNK_SIZE).step_by(CHANGE_WIDTH as usize) {
            for x in (0..CHUNK_SIZE).step_by(CHANGE_WIDTH as usize) {
                // The square is two rows deep, and two bits wide in each row.
                let has_different_block = ((differences[z] | differences[z + 1]) >> x) & 0b11 != 0;
                if !has_different_block {
                    continue;
                }
                let cell = summarise_square(&real, x, z, registry);
                let old_cell = summarise_square(&sampled, x, z, registry);
                if cell != old_cell {
                    let top = cell.highest().top;
                    let old_ground = old_cell.ground.top;
                    let is_raised =
                        top != old_cell.highest().top && top > old_ground.saturating_add(1);
                    let position = [x as i32, z as i32];
                    changes.push(Change { position, cell, old_ground, is_raised });
                }
            }
        }
        Ok(changes)
    }
}

/// Finds every x and z at which two columns hold a different kind of block at any height.
fn find_differences(sampled: &ColumnBlocks, real: &ColumnBlocks) -> DifferenceMasks {
    let mut differences = [0; CHUNK_SIZE];
    for (sampled, real) in sampled.iter().zip(real) {
        if !Arc::ptr_eq(sampled, real) {
            mark_differences(sampled.low_ids(), real.low_ids(), &mut differences);
            mark_differences(sampled.high_ids(), real.high_ids(), &mut differences);
        }
    }
    differences
}

fn mark_differences(sampled: &Grid, real: &Grid, differences: &mut DifferenceMasks) {
    for y in 0..CHUNK_SIZE {
        for (z, mask) in differences.iter_mut().enumerate() {
            let sampled_row = sampled.row(y, z);
            let real_row = real.row(y, z);
            if sampled_row != real_row {
                for x in 0..CHUNK_SIZE {
                    *mask |= u64::from(sampled_row[x] != real_row[x]) << x;
                }
            }
        }
    }
}

/// Summarises a square of 2×2 blocks by the tallest of the four, so that a thin pole is not lost.
fn summarise_square(
    column: &ColumnBlocks,
    x: usize,
    z: usize,
    registry: &BlockRegistry,
) -> FarCell {
    let spots = [[x, z], [x + 1, z], [x, z + 1], [x + 1, z + 1]];
    let cells = spots.map(|spot| summarise_spot(column, spot, registry));
    cells.into_iter().max_by_key(|cell| cell.highest().top).unwrap_or_default()
}

/// Applies the changes of `columns` to a tile. Each column must have been compared already.
pub fn lay_over(cells: &mut FarCells, columns: &[Arc<ChangedColumn>]) {
    let cell_size = cells.pos.cell_size();
    let changes_by_cell = group_by_cell(cells.pos, columns);
    cells.boxes.retain(|thin_box| {
        let cell = thin_box.min.map(|coordinate| coordinate / cell_size);
        changes_by_cell.get(&cell).is_none_or(|changes| is_still_standing(thin_box, changes))
    });
    for ([x, z], changes) in changes_by_cell {
        lay_over_cell(cells, x, z, changes);
    }
}

/// Positions the changes relative to `tile`, and groups them by the cell that they fall in.
fn group_by_cell(
    tile: TilePos,
    columns: &[Arc<ChangedColumn>],
) -> FxHashMap<[i32; 2], Vec<Change>> {
    let [tile_x, tile_z] = tile.origin();
    let mut changes_by_cell = FxHashMap::<_, Vec<_>>::default();
    for column in columns {
        let Some(changes) = column.changes.get() else { continue };
        let corner = column.pos.chunk(0).origin();
        for change in changes {
            let [x, z] = change.position;
            let position = [corner.x - tile_x + x, corner.z - tile_z + z];
            let cell = position.map(|coordinate| coordinate.div_euclid(tile.cell_size()));
            changes_by_cell.entry(cell).or_default().push(Change { position, ..*change });
        }
    }
    changes_by_cell
}

/// Returns whether one of the source's own boxes survives the changes in its cell.
///
/// Only a change at the box's corner matters. It removes a trunk, which may have been felled under
/// its crown. It removes a wider box, such as a tier of a tower, if it is lower than that box.
fn is_still_standing(thin_box: &FarBox, changes: &[Change]) -> bool {
    let corner = thin_box.min.map(|coordinate| coordinate - coordinate.rem_euclid(CHANGE_WIDTH));
    let is_trunk = thin_box.max == thin_box.min.map(|coordinate| coordinate + 1);
    let mut changes_at_corner = changes.iter().filter(|change| change.position == corner);
    changes_at_corner.all(|change| !is_trunk && change.top() >= thin_box.span.top.into())
}

/// Applies the changes within one cell. If they cover enough of it, their median replaces the cell.
/// Those that still stand out become thin boxes.
fn lay_over_cell(cells: &mut FarCells, x: i32, z: i32, mut changes: Vec<Change>) {
    let cell_size = cells.pos.cell_size();
    let is_blocky = cells.pos.is_blocky();
    let Some(cell) = cells.get_mut(x, z) else { return };

    changes.sort_by_key(Change::top);
    let median = changes[(changes.len() - 1) / 2];
    // A cell of a smooth tile is the corner of a slope, which would turn a building into a pyramid.
    let was_void = median.old_ground == 0;
    let is_building = median.is_raised && !was_void;
    let squares_in_cell = ((cell_size / CHANGE_WIDTH) as usize).pow(2);
    let covers_enough = changes.len() * REPLACEMENT_DIVISOR >= squares_in_cell;
    if covers_enough && (is_blocky || !is_building) {
        *cell = median.cell;
        // Only the changes that tower over the new cell still need a box.
        changes.retain(|change| change.top() > median.top() + TREE_HEIGHT + cell_size / 2);
    }

    changes.retain(|change| change.is_raised);
    if FarCells::is_own([x, z]) {
        // A mesh cannot be finer than a quarter of a cell, so each quarter gets at most one box.
        let to_quarter = |coordinate: i32| coordinate * QUARTERS / cell_size;
        let quarter_of = |change: &Change| change.position.map(to_quarter);
        changes.sort_by_key(quarter_of);
        for in_quarter in changes.chunk_by(|first, next| quarter_of(first) == quarter_of(next)) {
            cells.boxes.push(box_around(in_quarter, cell_size));
        }
    }
}

/// Returns a box around some changes, which must be sorted with the highest last.
fn box_around(changes: &[Change], cell_size: i32) -> FarBox {
    let highest = changes[changes.len() - 1];
    let mut min = highest.position;
    let mut max = highest.position;
    for change in changes {
        for axis in 0..2 {
            min[axis] = min[axis].min(change.position[axis]);
            max[axis] = max[axis].max(change.position[axis] + CHANGE_WIDTH);
        }
    }
    let mut span = *highest.cell.highest();
    if span.bottom == 0 {
        // The box must start deep enough to meet the sampled ground, which is only approximate.
        span.bottom = (i32::from(highest.old_ground) - 2 * cell_size).max(0) as u8;
    }
    FarBox { min, max, span }
}
