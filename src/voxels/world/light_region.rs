//! The blocks that a column's light depends on, as a flat array of what each costs light to enter.
//!
//! The *region* is a column together with a margin of [`MARGIN`] blocks on all four sides. Its
//! cells are stored with x varying fastest, then z, and then y. The cells at one y are a *layer*,
//! and the cells at one y and z are a *row*. Layer 0 is a solid floor under the world, so the
//! height `y` is stored in layer `y + 1`.
//!
//! A *cost* is the number of levels that direct sunlight loses in a block. It is kept in the high
//! four bits of a byte, so that it can be subtracted from a packed [`Light`].

use std::ops::Range;

use super::grid::StoredRow;
use super::{BlockGrid, Column, Light, Neighbourhood};
use crate::voxels::block::{BlockRegistry, BlockShape, BlockState, KindId, LightProperties};
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT, set_bits};

/// The width of the margin. It has one cell for the padding of a mesh, 14 cells from which light
/// can reach that padding, and a solid wall so that the flood fill needs no test for the edge.
pub(super) const MARGIN: usize = 16;
/// The number of cells in a row, which is also the number of rows in a layer.
pub(super) const WIDTH: usize = CHUNK_SIZE + 2 * MARGIN;
/// The number of cells in a layer.
pub(super) const LAYER: usize = WIDTH * WIDTH;
/// The cost that leaves nothing of any light.
pub(super) const BLOCKED: u8 = Light::SKY.0;
/// In the table of costs, this bit flags the kinds that emit light or catch it.
const SPECIAL: u8 = 1;

/// The part of one column that lies in the region, along one horizontal axis.
#[derive(Clone, Copy)]
struct Strip {
    /// The strip starts at this coordinate within its column.
    source_start: usize,
    /// The strip starts at this coordinate within the region.
    region_start: usize,
    width: usize,
}

impl Strip {
    #[inline(always)]
    fn source_range(self) -> Range<usize> {
        self.source_start..self.source_start + self.width
    }
}

/// The strips of the column before the centre, the centre column, and the column after it.
const STRIPS: [Strip; 3] = [
    Strip { source_start: CHUNK_SIZE - MARGIN, region_start: 0, width: MARGIN },
    Strip { source_start: 0, region_start: MARGIN, width: CHUNK_SIZE },
    Strip { source_start: 0, region_start: MARGIN + CHUNK_SIZE, width: MARGIN },
];

/// The brightest light that can be ignored in each cell of a layer, packed as sunlight.
///
/// Light loses at least one level in each step. So light of level n, or less, cannot reach the
/// column or its padding from a cell that is n steps away.
pub(super) static IGNORABLE_LIGHT: [u8; LAYER] = {
    let mut levels = [Light::SKY.0; LAYER];
    let mut cell = 0;
    while cell < LAYER {
        let steps = steps_to_padding(cell % WIDTH) + steps_to_padding(cell / WIDTH);
        if steps < Light::MAX as usize {
            levels[cell] = Light::new(steps as u8, 0).0;
        }
        cell += 1;
    }
    levels
};

/// Returns how far a coordinate of the region is outside the column and its padding.
const fn steps_to_padding(coordinate: usize) -> usize {
    let first_padding = MARGIN - 1;
    let last_padding = MARGIN + CHUNK_SIZE;
    first_padding.saturating_sub(coordinate) + coordinate.saturating_sub(last_padding)
}

/// A function that looks up sixteen indices in a table. There is a portable one and an AVX2 one.
pub(super) trait LookUp: Fn(&[u8; 256], [u8; 16]) -> [u8; 16] + Copy {}

impl<F: Fn(&[u8; 256], [u8; 16]) -> [u8; 16] + Copy> LookUp for F {}

/// A block that emits light.
pub(super) struct Emitter {
    /// The index of the block's cell in the region.
    pub cell: usize,
    pub level: u8,
}

/// A slab or stairs, whose cell is lit but passes no light on.
pub(super) struct Catcher {
    /// The index of the block's cell in the region.
    pub cell: usize,
    pub shape: BlockShape,
}

/// A reader that turns the blocks of a region into costs, and lists its emitters and catchers.
pub(super) struct LightRegion<'a> {
    around: &'a Neighbourhood,
    registry: &'a BlockRegistry,
    /// The cost of each kind below 256, together with its [`SPECIAL`] flag.
    cost_table: [u8; 256],
    /// The emitters found so far whose light can reach the column or its padding.
    pub emitters: Vec<Emitter>,
    /// The catchers found so far in the column and its padding.
    pub catchers: Vec<Catcher>,
}

impl<'a> LightRegion<'a> {
    pub fn new(around: &'a Neighbourhood, registry: &'a BlockRegistry) -> Self {
        let cost_table = std::array::from_fn(|id| {
            let properties = registry.light_properties(KindId(id as u16));
            let is_special = properties.emission > 0 || properties.catches_light;
            cost(properties) | if is_special { SPECIAL } else { 0 }
        });
        Self { around, registry, cost_table, emitters: Vec::new(), catchers: Vec::new() }
    }

    /// Returns a height at and above which the region holds only air.
    pub fn land_height(&self) -> usize {
        let mut height = 0;
        for (column_z, strip_z) in STRIPS.into_iter().enumerate() {
            for column_x in 0..3 {
                if let Some(column) = self.around.column(column_x, column_z) {
                    height = height.max(land_height_of_strip(column, strip_z));
                }
            }
        }
        height
    }

    /// Fills in the layers of `costs` for the given heights. A missing column counts as solid.
    #[inline(always)]
    pub fn gather(&mut self, heights: Range<usize>, costs: &mut [u8], look_up: impl LookUp) {
        let (rows, _) = costs.as_chunks_mut::<WIDTH>();
        let (layers, _) = rows.as_chunks_mut::<WIDTH>();
        // Each of the 3×3 columns is read from the bottom up, which is the order of its rows in
        // memory.
        for column_index in 0..9 {
            let is_middle_along_x = column_index % 3 == 1;
            for y in heights.clone() {
                if is_middle_along_x {
                    self.gather_layer::<CHUNK_SIZE>(column_index, y, &mut layers[y + 1], look_up);
                } else {
                    self.gather_layer::<MARGIN>(column_index, y, &mut layers[y + 1], look_up);
                }
            }
        }
        // The outermost cells become the wall around the region.
        for layer in &mut layers[heights.start + 1..heights.end + 1] {
            layer[0] = [BLOCKED; WIDTH];
            layer[WIDTH - 1] = [BLOCKED; WIDTH];
            for row in layer {
                row[0] = BLOCKED;
                row[WIDTH - 1] = BLOCKED;
            }
        }
    }

    /// Fills in the part of one layer that comes from one of the nine columns.
    ///
    /// `STRIP_WIDTH` is the width of that part along x. It is a constant so that a uniform row is
    /// filled with one to three vector stores.
    #[inline(always)]
    fn gather_layer<const STRIP_WIDTH: usize>(
        &mut self,
        column_index: usize,
        y: usize,
        layer: &mut [[u8; WIDTH]; WIDTH],
        look_up: impl LookUp,
    ) {
        let strip_x = STRIPS[column_index % 3];
        let strip_z = STRIPS[column_index / 3];
        let rows = &mut layer[strip_z.region_start..][..strip_z.width];
        let targets = rows.iter_mut().map(|row| &mut row[strip_x.region_start..][..STRIP_WIDTH]);
        let Some(column) = &self.around.columns[column_index] else {
            for target in targets {
                target.fill(BLOCKED);
            }
            return;
        };
        let grid = &*column.blocks[y / CHUNK_SIZE];

        // The fast pass looks only at the low byte of each kind. Rows that hold a special kind or a
        // high id are then redone. This mask has a bit for each row, and bit 0 is the last row.
        let mut rows_to_redo = 0u64;
        // This mask has one bit set for each row of the strip.
        let all_rows = (1 << strip_z.width) - 1;
        if let Some(source) = grid.low_ids().layer(y % CHUNK_SIZE) {
            for (target, z) in targets.zip(strip_z.source_range()) {
                let has_special =
                    self.copy_costs::<STRIP_WIDTH>(source.row(z), strip_x, target, look_up);
                rows_to_redo = (rows_to_redo << 1) | u64::from(has_special);
            }
        } else {
            // The whole chunk has one low id, so any cell gives it.
            let only_id = grid.low_ids().row(0, 0)[0];
            let entry = self.cost_table[usize::from(only_id)];
            for target in targets {
                target.fill(entry);
            }
            if entry & SPECIAL != 0 {
                rows_to_redo = all_rows;
            }
        }
        if grid.has_high_ids() {
            rows_to_redo = all_rows;
        }

        for bit in set_bits(rows_to_redo) {
            let row = strip_z.width - 1 - bit;
            let region_z = strip_z.region_start + row;
            let first_cell = region_z * WIDTH + strip_x.region_start;
            let first_block = [strip_x.source_start, y, strip_z.source_start + row];
            let target = &mut layer[region_z][strip_x.region_start..][..STRIP_WIDTH];
            self.redo_row(grid, first_block, first_cell, target);
        }
    }

    /// Writes the table's entry for each id in a strip of `row` to `target`. Returns whether any
    /// of those entries has the [`SPECIAL`] flag.
    #[inline(always)]
    fn copy_costs<const STRIP_WIDTH: usize>(
        &self,
        row: StoredRow,
        strip: Strip,
        target: &mut [u8],
        look_up: impl LookUp,
    ) -> bool {
        // The entries are combined with OR, sixteen bytes at a time.
        let mut combined = 0;
        match row {
            StoredRow::Uniform(id) => {
                let entry = self.cost_table[usize::from(id)];
                target.fill(entry);
                combined = u128::from(entry);
            }
            StoredRow::Mixed(ids) => {
                let (id_batches, _) = ids[strip.source_start..][..STRIP_WIDTH].as_chunks();
                let (target_batches, _) = target.as_chunks_mut();
                for (entries, &ids) in target_batches.iter_mut().zip(id_batches) {
                    *entries = look_up(&self.cost_table, ids);
                    combined |= u128::from_ne_bytes(*entries);
                }
            }
        }
        // This tests the flag in all sixteen bytes at once.
        combined & u128::from_ne_bytes([SPECIAL; 16]) != 0
    }

    /// Writes the costs of a row from whole kinds, and lists the row's emitters and catchers.
    ///
    /// `first_block` is where the row starts in its column, and `first_cell` is where `target`
    /// starts in its layer.
    fn redo_row(
        &mut self,
        grid: &BlockGrid,
        first_block: [usize; 3],
        first_cell: usize,
        target: &mut [u8],
    ) {
        let [first_x, y, z] = first_block;
        let layer_start = (y + 1) * LAYER;
        let kinds = grid.row(y % CHUNK_SIZE, z);
        for (step, (target, &kind)) in target.iter_mut().zip(&kinds[first_x..]).enumerate() {
            let properties = self.registry.light_properties(kind);
            *target = cost(properties);

            let cell = layer_start + first_cell + step;
            let ignorable_level = Light(IGNORABLE_LIGHT[first_cell + step]).sun();
            if properties.emission > ignorable_level {
                self.emitters.push(Emitter { cell, level: properties.emission });
            }
            let is_in_column_or_padding = ignorable_level == 0;
            if properties.catches_light && is_in_column_or_padding {
                let state = grid.states().row(y % CHUNK_SIZE, z)[first_x + step];
                let shape = BlockShape::new(self.registry.appearance(kind), BlockState(state));
                self.catchers.push(Catcher { cell, shape });
            }
        }
    }
}

/// Returns a height at and above which the rows of `strip_z` in `column` hold only air.
fn land_height_of_strip(column: &Column, strip_z: Strip) -> usize {
    for y in (0..WORLD_HEIGHT as usize).rev() {
        let grid = &column.blocks[y / CHUNK_SIZE];
        let is_air = |z| grid.uniform_row(y % CHUNK_SIZE, z) == Some(KindId::AIR);
        if !grid.is_empty() && !strip_z.source_range().all(is_air) {
            return y + 1;
        }
    }
    0
}

/// Returns the cost of entering a block, packed as sunlight.
fn cost(properties: LightProperties) -> u8 {
    Light::new(properties.sun_cost.min(Light::MAX), 0).0
}
