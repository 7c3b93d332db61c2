//! The lighting of a whole column from the blocks around it.
//!
//! No light travels more than 14 steps sideways, so a column's light is a pure function of the
//! blocks within that distance. It is computed from those blocks alone, and never from the light of
//! a neighbour. The order in which columns are loaded therefore cannot leave a seam.
//!
//! The arrays here cover the *region*, which is the column and a margin around it.
//! [`light_region`](super::light_region) describes its layout, in which the height `y` is stored in
//! layer `y + 1`.

use std::sync::Arc;

use super::caught_light::caught_light;
use super::light_region::{
    BLOCKED, Catcher, IGNORABLE_LIGHT, LAYER, LightRegion, LookUp, MARGIN, WIDTH,
};
use super::{ColumnLight, Grid, Light, Neighbourhood};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{CHUNK_SIZE, Face, WORLD_HEIGHT};

/// One level of sunlight, as a packed [`Light`]. It is the least that a step can cost.
const ONE_SUN_LEVEL: u8 = Light::new(1, 0).0;
/// The number of cells that are tested together for sunlight from the side.
const BATCH: usize = 16;
const MAX_HEIGHT: usize = WORLD_HEIGHT as usize;

/// The index of a cell in the region.
type CellIndex = u32;

const _: () = assert!(
    (MAX_HEIGHT + 2) * LAYER <= CellIndex::MAX as usize,
    "the flood fill must be able to index every cell, with a layer below and a layer above"
);

/// The scratch memory for lighting columns. It also holds the result for the latest column.
#[derive(Default)]
pub struct ColumnLighter {
    /// Everything at and above this height is open sky.
    height: usize,
    /// The sunlight that is lost on entering each cell, as a packed [`Light`].
    costs: Vec<u8>,
    /// The packed [`Light`] of each cell. In the margin, sunlight never falls below
    /// [`IGNORABLE_LIGHT`], so that light too dim to matter is not spread.
    light: Vec<u8>,
    /// The cells from which the flood fill spreads light in its next step.
    frontier: Vec<CellIndex>,
    /// The flood fill collects the following step's cells here.
    next_frontier: Vec<CellIndex>,
}

impl ColumnLighter {
    /// Returns the light of the centre column. A missing neighbour counts as solid.
    pub fn light(&mut self, around: &Neighbourhood, registry: &BlockRegistry) -> ColumnLight {
        self.compute(around, registry);
        self.column_light()
    }

    /// Lights the centre column. [`Self::column_light`] and [`Self::row`] then give the result.
    pub fn compute(&mut self, around: &Neighbourhood, registry: &BlockRegistry) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = crate::voxels::simd::Avx2::detect() {
            avx2.run(
                #[inline(always)]
                || self.compute_with_avx2(avx2, around, registry),
            );
            return;
        }
        self.compute_with(around, registry, portable_look_up);
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn compute_with_avx2(
        &mut self,
        avx2: crate::voxels::simd::Avx2,
        around: &Neighbourhood,
        registry: &BlockRegistry,
    ) {
        self.compute_with(
            around,
            registry,
            #[inline(always)]
            move |table, ids| match avx2.look_up(table, ids) {
                Some(entries) => entries,
                None => portable_look_up(table, ids),
            },
        );
    }

    #[inline(always)]
    fn compute_with(
        &mut self,
        around: &Neighbourhood,
        registry: &BlockRegistry,
        look_up: impl LookUp,
    ) {
        self.frontier.clear();
        let mut region = LightRegion::new(around, registry);

        // Sunlight falls through the land, starting from the layer of air just above it.
        // The layer above that air is filled with full sunlight, and no light may spread into it.
        let sky_start = (region.land_height() + 1).min(MAX_HEIGHT);
        layer_mut(&mut self.light, sky_start + 1).fill(Light::SKY.0);
        layer_mut(&mut self.costs, sky_start + 1).fill(BLOCKED);
        region.gather(0..sky_start, &mut self.costs, look_up);
        let mut is_sunlit = true;
        for y in (0..sky_start).rev() {
            if is_sunlit {
                is_sunlit = self.drop_sunlight(y + 1);
            } else {
                *layer_mut(&mut self.light, y + 1) = IGNORABLE_LIGHT;
            }
        }

        // Block light can rise above the land, so the region grows to the top of its reach.
        let mut height = sky_start;
        for emitter in &region.emitters {
            height = height.max(emitter.cell / LAYER + usize::from(emitter.level));
        }
        self.height = height.min(MAX_HEIGHT);
        for y in sky_start..self.height {
            // Each pass fills the layer above height `y`. The layer of `y` itself is already lit.
            layer_mut(&mut self.light, y + 2).fill(Light::SKY.0);
        }
        // A solid floor and a solid ceiling keep the flood fill inside the arrays.
        layer_mut(&mut self.costs, 0).fill(BLOCKED);
        layer_mut(&mut self.costs, self.height + 1).fill(BLOCKED);
        region.gather(sky_start..self.height, &mut self.costs, look_up);

        self.flood_sunlight();
        for emitter in &region.emitters {
            self.light[emitter.cell] |= emitter.level;
            self.frontier.push(emitter.cell as CellIndex);
        }
        self.flood_block_light();
        self.light_catchers(&region.catchers);
    }

    /// Returns the light of the latest column.
    pub fn column_light(&self) -> ColumnLight {
        std::array::from_fn(|level| Arc::new(self.chunk_light(level)))
    }

    fn chunk_light(&self, level: usize) -> Grid {
        let bottom = level * CHUNK_SIZE;
        if bottom >= self.height {
            return Grid::uniform(Light::SKY.0);
        }
        Grid::from_rows(|y, z| self.row(0, (bottom + y) as i32, z as i32))
    }

    /// Returns the packed light of `LENGTH` cells along x, from a position relative to the latest
    /// column. The light is exact up to one cell outside the column, which is all that a mesh
    /// needs as padding.
    #[inline]
    pub fn row<const LENGTH: usize>(&self, x: i32, y: i32, z: i32) -> [u8; LENGTH] {
        let mut row = [Light::SKY.0; LENGTH];
        if (0..self.height as i32).contains(&y) {
            let region_x = (x + MARGIN as i32) as usize;
            let region_z = (z + MARGIN as i32) as usize;
            let start = (y as usize + 1) * LAYER + region_z * WIDTH + region_x;
            row.copy_from_slice(&self.light[start..start + LENGTH]);
        }
        row
    }

    /// Lets sunlight fall into a layer from the layer above it. Returns whether any arrived.
    ///
    /// Only cells that a neighbour in the same layer then makes brighter join the frontier. So the
    /// flood fill never visits the open air.
    #[inline(always)]
    fn drop_sunlight(&mut self, layer: usize) -> bool {
        let start = layer * LAYER;
        let (sun, sun_above) = self.light[start..start + 2 * LAYER].split_at_mut(LAYER);
        let costs = &self.costs[start..start + LAYER];

        // This loop has no branches, so that it is compiled to vector instructions. It combines
        // bytes with OR, and only tests afterwards whether any of them was nonzero.
        let mut arrived = 0;
        let mut row_has_shade = [false; WIDTH];
        for (z, has_shade) in row_has_shade.iter_mut().enumerate() {
            let mut possible_gain = 0;
            for cell in z * WIDTH..(z + 1) * WIDTH {
                // Sunlight falls through air for free only while it is at full strength.
                let least_cost = u8::from(sun_above[cell] != Light::SKY.0) * ONE_SUN_LEVEL;
                let cost = costs[cell].max(least_cost);
                sun[cell] = sun_above[cell].saturating_sub(cost).max(IGNORABLE_LIGHT[cell]);
                // The XOR is nonzero if the cell got more than the ignorable light.
                arrived |= sun[cell] ^ IGNORABLE_LIGHT[cell];

                let most_from_side = Light::SKY.0.saturating_sub(costs[cell].max(ONE_SUN_LEVEL));
                possible_gain |= most_from_side.saturating_sub(sun[cell]);
            }
            *has_shade = possible_gain != 0;
        }

        for z in (1..WIDTH - 1).filter(|&z| row_has_shade[z]) {
            for batch in 0..WIDTH / BATCH {
                let first = z * WIDTH + batch * BATCH;
                let gains = gains_from_sides(sun, costs, first);
                // Most gains are zero. Reading them as one integer lets the loop skip those.
                let mut remaining = u128::from_le_bytes(gains);
                while remaining != 0 {
                    // This finds the lowest byte that is not zero. The end of the loop clears it.
                    let x = remaining.trailing_zeros() as usize / 8;
                    sun[first + x] += gains[x];
                    self.frontier.push((start + first + x) as CellIndex);
                    remaining &= !(0xff << (8 * x));
                }
            }
        }
        arrived != 0
    }

    /// Spreads sunlight from the frontier. It must run before any block light is added, because it
    /// treats each whole byte as sunlight.
    #[inline(always)]
    fn flood_sunlight(&mut self) {
        self.flood::<true>();
    }

    #[inline(always)]
    fn flood_block_light(&mut self) {
        self.flood::<false>();
    }

    /// Runs a breadth-first flood fill from the frontier, which is empty afterwards.
    fn flood<const IS_SUN: bool>(&mut self) {
        // Each cell is handled through a window of the arrays that runs from the cell below it to
        // the cell above it. The indices in the window are constants, and need no bounds checks.
        // The neighbours are west, east, north, south, below and above.
        const CENTRE: usize = LAYER;
        const NEIGHBOURS: [usize; 6] =
            [CENTRE - 1, CENTRE + 1, CENTRE - WIDTH, CENTRE + WIDTH, 0, CENTRE + LAYER];
        // A cell may add six neighbours. With eight slots, a remainder replaces the bounds check.
        const SLOTS: usize = 8;

        let Self { light, costs, frontier, next_frontier, .. } = self;
        let light = &mut light[..];
        let costs = &costs[..];
        let level_of = |light: u8| if IS_SUN { light } else { Light(light).block() };
        while !frontier.is_empty() {
            // The two extra slots let the last cell have its full eight.
            next_frontier.resize(6 * frontier.len() + (SLOTS - 6), 0);
            let next_cells = &mut next_frontier[..];
            let mut next_count = 0;
            for &cell in frontier.iter() {
                let window_start = cell as usize - CENTRE;
                let light = &mut light[window_start..][..=2 * LAYER];
                let costs = &costs[window_start..][..=2 * LAYER];
                let level = level_of(light[CENTRE]);
                let slots = &mut next_cells[next_count..][..SLOTS];
                // Block light that is too dim to reach the column or its padding is not spread.
                if !IS_SUN && level <= Light(IGNORABLE_LIGHT[window_start % LAYER]).sun() {
                    continue;
                }
                let mut added = 0;
                for neighbour in NEIGHBOURS {
                    let sun_cost = costs[neighbour].max(ONE_SUN_LEVEL);
                    // Costs are packed as sunlight. The division turns one into a plain level.
                    let cost = if IS_SUN { sun_cost } else { sun_cost / ONE_SUN_LEVEL };
                    let offered = level.saturating_sub(cost);
                    // A branch on the gain would be unpredictable. So the neighbour is always
                    // written to a slot, and the slot is kept only if the neighbour got brighter.
                    let gain = offered.saturating_sub(level_of(light[neighbour]));
                    light[neighbour] += gain;
                    slots[added % SLOTS] = (window_start + neighbour) as CellIndex;
                    added += usize::from(gain > 0);
                }
                next_count += added;
            }
            next_frontier.truncate(next_count);
            std::mem::swap(frontier, next_frontier);
        }
    }

    /// Lights the cells of slabs and stairs. All the results are computed before any is written,
    /// so that one slab does not pass its light to the next.
    fn light_catchers(&mut self, catchers: &[Catcher]) {
        let results: Vec<_> = catchers.iter().map(|catcher| self.light_of(catcher)).collect();
        for (catcher, light) in catchers.iter().zip(results) {
            self.light[catcher.cell] = light.0;
        }
    }

    fn light_of(&self, catcher: &Catcher) -> Light {
        let cell = catcher.cell;
        // The neighbours are in the order of `Face::ALL`.
        let neighbours =
            [cell + 1, cell - 1, cell + LAYER, cell - LAYER, cell + WIDTH, cell - WIDTH];
        let light_from = |side: Face| Light(self.light[neighbours[side as usize]]);
        // No light can enter this cell, so any block light in it is the block's own.
        let emission = Light(self.light[cell]).block();
        caught_light(catcher.shape, emission, light_from)
    }
}

/// Returns how much brighter each cell of a batch is made by its four neighbours in the same
/// layer. The batch starts at the cell `first`.
#[inline(always)]
fn gains_from_sides(sun: &[u8], costs: &[u8], first: usize) -> [u8; BATCH] {
    // The window runs from one row before the batch to one row after it.
    let window = &sun[first - WIDTH..][..2 * WIDTH + BATCH];
    let costs = &costs[first..][..BATCH];
    let mut gains = [0; BATCH];
    for (x, gain) in gains.iter_mut().enumerate() {
        let cell = WIDTH + x;
        let brightest_in_row = window[cell - 1].max(window[cell + 1]);
        let brightest = brightest_in_row.max(window[cell - WIDTH]).max(window[cell + WIDTH]);
        let offered = brightest.saturating_sub(costs[x].max(ONE_SUN_LEVEL));
        *gain = offered.saturating_sub(window[cell]);
    }
    gains
}

#[inline(always)]
fn portable_look_up(table: &[u8; 256], indices: [u8; 16]) -> [u8; 16] {
    let mut entries = indices;
    for entry in &mut entries {
        *entry = table[usize::from(*entry)];
    }
    entries
}

/// Returns one layer of `cells`, which grows first if it is too short to hold that layer.
fn layer_mut(cells: &mut Vec<u8>, layer: usize) -> &mut [u8; LAYER] {
    cells.resize(cells.len().max((layer + 1) * LAYER), 0);
    let (layers, _) = cells.as_chunks_mut();
    &mut layers[layer]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::{Block, KindId};
    use crate::voxels::math::{BlockPos, ColumnPos};
    use crate::voxels::test_support::rng_for_cell;
    use crate::voxels::world::ChunkMap;

    #[test]
    fn the_portable_path_gives_the_same_light_as_the_fastest() {
        // The lamp's id is too high for the AVX2 look-up, which must then fall back.
        let registry =
            BlockRegistry::parse("[blocks.a]\nid = 100\nlight = 9", "blocks.toml").unwrap();
        let lamp = Block::new(KindId(100));
        let world = ChunkMap::around_origin_with(registry, |BlockPos { x, y, z }| {
            if y >= 60 {
                return Block::AIR;
            }
            match rng_for_cell([x, y, z]).usize(..900) {
                0 => Block::GLOWSTONE,
                1 => lamp,
                2..200 => Block::STONE,
                200..400 => Block::WATER,
                _ => Block::AIR,
            }
        });
        let around = world.neighbourhood(ColumnPos::new(0, 0));
        let mut lighter = ColumnLighter::default();
        lighter.compute_with(&around, world.registry(), portable_look_up);
        let portable = lighter.column_light();
        assert!(portable[0].uniform_value().is_none());
        assert!(portable == lighter.light(&around, world.registry()));
    }
}
