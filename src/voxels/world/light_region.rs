//! The blocks that a column's light depends on, as what each costs light to enter.

use std::ops::Range;

use super::grid::StoredRow;
use super::{BlockGrid, ColumnBlocks, Light, Neighbourhood};
use crate::voxels::block::{BlockRegistry, BlockShape, BlockState, KindId, LightProperties};
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};

/// One cell of mesh padding, 14 of reach, and a wall that spares the flood its bounds checks.
pub(super) const MARGIN: usize = 16;
pub(super) const WIDTH: usize = CHUNK_SIZE + 2 * MARGIN;
pub(super) const LAYER: usize = WIDTH * WIDTH;
/// Costs are in the high four bits, as the sun is in [`Light`]. This one leaves nothing of any light.
pub(super) const BLOCKED: u8 = Light::SKY.0;
/// Marks, in a table of costs, the kinds that give light or catch it.
const NOTED: u8 = 1;
/// For each of three columns side by side: the cells it gives, and where they land in the region.
const STRIPS: [(Range<usize>, usize); 3] = [
    (CHUNK_SIZE - MARGIN..CHUNK_SIZE, 0),
    (0..CHUNK_SIZE, MARGIN),
    (0..MARGIN, MARGIN + CHUNK_SIZE),
];

/// For each cell of a layer, as sunlight: its steps from the column's padding. Light that is no
/// brighter than that never arrives.
pub(super) static FLOOR: [u8; LAYER] = {
    const fn steps(at: usize) -> usize {
        (MARGIN - 1).saturating_sub(at) + at.saturating_sub(MARGIN + CHUNK_SIZE)
    }
    let (mut floor, mut cell) = ([Light::SKY.0; LAYER], 0);
    while cell < LAYER {
        let steps = steps(cell % WIDTH) + steps(cell / WIDTH);
        if steps < Light::MAX as usize {
            floor[cell] = Light::new(steps as u8, 0).0;
        }
        cell += 1;
    }
    floor
};

/// Gives a table's entry for each of some indices.
pub(super) trait LookUp: Fn(&[u8; 256], [u8; 16]) -> [u8; 16] + Copy {}

impl<F: Fn(&[u8; 256], [u8; 16]) -> [u8; 16] + Copy> LookUp for F {}

/// Layer 0 of the region is a floor under the world, so world height `y` is layer `y + 1`.
pub(super) struct LightRegion<'a> {
    around: &'a Neighbourhood,
    blocks: &'a BlockRegistry,
    /// Of each kind below 256, with [`NOTED`].
    costs: [u8; 256],
    /// The cell and level of each found so far whose light can reach the column.
    pub emitters: Vec<(usize, u8)>,
    /// The slabs and stairs found so far in the column and its padding.
    pub catchers: Vec<(usize, BlockShape)>,
}

impl<'a> LightRegion<'a> {
    pub fn new(around: &'a Neighbourhood, blocks: &'a BlockRegistry) -> Self {
        let costs = std::array::from_fn(|id| {
            let light_properties = blocks.light_properties(KindId(id as u16));
            cost(light_properties)
                | (u8::from(light_properties.emission > 0 || light_properties.catches_light)
                    * NOTED)
        });
        Self { around, blocks, costs, emitters: Vec::new(), catchers: Vec::new() }
    }

    /// A height from which everything is air.
    pub fn highest_block(&self) -> usize {
        let highest = |(index, grids): (usize, &ColumnBlocks)| {
            let is_occupied = |&y: &usize| {
                let grid = &grids[y / CHUNK_SIZE];
                let is_air = |z| grid.plain_row(y % CHUNK_SIZE, z) == Some(KindId::AIR);
                !grid.is_empty() && !STRIPS[index / 3].0.clone().all(is_air)
            };
            (0..WORLD_HEIGHT as usize).rfind(is_occupied).map_or(0, |y| y + 1)
        };
        let columns = self.around.0.iter().enumerate();
        let columns = columns.filter_map(|(index, column)| Some((index, &column.as_ref()?.blocks)));
        columns.map(highest).max().unwrap_or(0)
    }

    /// Fills in the layers of `costs` for these heights. A missing column counts as solid.
    #[inline(always)]
    pub fn gather(&mut self, heights: Range<usize>, costs: &mut [u8], look_up: impl LookUp) {
        let layers = costs.as_chunks_mut::<WIDTH>().0.as_chunks_mut::<WIDTH>().0;
        // One column at a time and from the bottom up, which is the order of its rows in memory.
        for index in 0..9 {
            for y in heights.clone() {
                if index % 3 == 1 {
                    self.gather_strip::<CHUNK_SIZE>(index, y, &mut layers[y + 1], look_up);
                } else {
                    self.gather_strip::<MARGIN>(index, y, &mut layers[y + 1], look_up);
                }
            }
        }
        for lines in &mut layers[heights.start + 1..heights.end + 1] {
            (lines[0], lines[WIDTH - 1]) = ([BLOCKED; _], [BLOCKED; _]);
            for line in lines {
                (line[0], line[WIDTH - 1]) = (BLOCKED, BLOCKED);
            }
        }
    }

    /// `index` is the column's among the nine. `N` is its strip's width: as a constant, it makes a
    /// plain row a store or three.
    #[inline(always)]
    fn gather_strip<const N: usize>(
        &mut self,
        index: usize,
        y: usize,
        lines: &mut [[u8; WIDTH]; WIDTH],
        look_up: impl LookUp,
    ) {
        let ((xs, left), (zs, back)) = (STRIPS[index % 3].clone(), STRIPS[index / 3].clone());
        let targets = lines[back..][..zs.len()].iter_mut().map(|line| &mut line[left..][..N]);
        let Some(column) = &self.around.0[index] else {
            return targets.for_each(|target| target.fill(BLOCKED));
        };
        let grid = &*column.blocks[y / CHUNK_SIZE];
        // A bit for each line that the table may have got wrong, with the last line lowest.
        let (mut doubtful, every_line) = (0u64, (1 << zs.len()) - 1);
        if let Some(rows) = grid.low().layer(y % CHUNK_SIZE) {
            for (target, z) in targets.zip(zs.clone()) {
                let mut marks = 0;
                match rows.row(z) {
                    StoredRow::Plain(id) => {
                        marks = self.costs[usize::from(id)].into();
                        target.fill(marks as u8);
                    }
                    StoredRow::Mixed(ids) => {
                        let ids = ids[xs.start..][..N].as_chunks().0;
                        for (target, &ids) in target.as_chunks_mut().0.iter_mut().zip(ids) {
                            *target = look_up(&self.costs, ids);
                            marks |= u128::from_ne_bytes(*target);
                        }
                    }
                }
                doubtful = doubtful << 1 | u64::from(marks & u128::from_ne_bytes([NOTED; 16]) != 0);
            }
        } else {
            let marks = self.costs[usize::from(grid.low().row(0, 0)[0])];
            targets.for_each(|target| target.fill(marks));
            doubtful = u64::from(marks & NOTED) * every_line;
        }
        if grid.has_high_ids() {
            doubtful = every_line;
        }
        while doubtful != 0 {
            let line = zs.len() - 1 - doubtful.trailing_zeros() as usize;
            let first = (back + line) * WIDTH + left;
            let target = &mut lines[back + line][left..left + N];
            self.gather_exactly(grid, [xs.start, y, zs.start + line], first, target);
            doubtful &= doubtful - 1;
        }
    }

    /// `first` is where `target` starts in its layer.
    fn gather_exactly(
        &mut self,
        grid: &BlockGrid,
        [x, y, z]: [usize; 3],
        first: usize,
        target: &mut [u8],
    ) {
        let kinds = grid.row(y % CHUNK_SIZE, z);
        for ((cell, target), &kind) in (first..).zip(target).zip(&kinds[x..]) {
            let light_properties = self.blocks.light_properties(kind);
            *target = cost(light_properties);
            if light_properties.emission > Light(FLOOR[cell]).sun() {
                self.emitters.push(((y + 1) * LAYER + cell, light_properties.emission));
            }
            if light_properties.catches_light && FLOOR[cell] == 0 {
                let state = grid.states().row(y % CHUNK_SIZE, z)[x + cell - first];
                let shape = BlockShape::new(self.blocks.appearance(kind), BlockState(state));
                self.catchers.push(((y + 1) * LAYER + cell, shape));
            }
        }
    }
}

fn cost(light_properties: LightProperties) -> u8 {
    Light::new(light_properties.sun_cost.min(Light::MAX), 0).0
}
