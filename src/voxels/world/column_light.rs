//! Lights a whole column from the blocks around it.
//!
//! No light travels more than 14 steps sideways, so a column's light is a pure function of the
//! blocks within that margin. Computing it that way, and never from a neighbour's light, means that
//! load order cannot leave a seam.

use std::sync::Arc;

use super::caught_light::caught_light;
use super::light_region::{BLOCKED, FLOOR, LAYER, LightRegion, LookUp, MARGIN, WIDTH};
use super::{ColumnLight, Grid, Light, Neighbourhood};
use crate::voxels::block::{BlockRegistry, BlockShape};
use crate::voxels::math::{CHUNK_SIZE, Face, WORLD_HEIGHT};

/// One level of sun.
const STEP: u8 = Light::new(1, 0).0;
/// Cells that are looked at together for sunlight from the side.
const BATCH: usize = 16;

/// Scratch memory for lighting, and the result of the latest call. Cells are a [`LightRegion`]'s.
#[derive(Default)]
pub struct ColumnLighter {
    /// Everything from this height up is open sky.
    height: usize,
    costs: Vec<u8>,
    /// As in [`Light`]. In the margin, the sun starts at [`FLOOR`], so that it is not spread for nothing.
    light: Vec<u8>,
    /// The cells that light spreads from next, and room for those after them.
    waves: [Vec<u32>; 2],
}

impl ColumnLighter {
    /// The light of the centre column. A missing neighbour counts as solid.
    pub fn light(&mut self, around: &Neighbourhood, blocks: &BlockRegistry) -> ColumnLight {
        self.work_out(around, blocks);
        self.column_light()
    }

    /// [`Self::light`], for a caller that may need only [`Self::row`].
    pub fn work_out(&mut self, around: &Neighbourhood, blocks: &BlockRegistry) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = crate::voxels::simd::Avx2::detect() {
            return avx2.run(
                #[inline(always)]
                || {
                    self.work_out_with(
                        around,
                        blocks,
                        #[inline(always)]
                        move |table, ids| {
                            avx2.look_up(table, ids).unwrap_or_else(|| look_up(table, ids))
                        },
                    );
                },
            );
        }
        self.work_out_with(around, blocks, look_up);
    }

    #[inline(always)]
    fn work_out_with(
        &mut self,
        around: &Neighbourhood,
        blocks: &BlockRegistry,
        look_up: impl LookUp,
    ) {
        const TOP: usize = WORLD_HEIGHT as usize;
        self.waves[0].clear();
        let mut region = LightRegion::new(around, blocks);
        let land = (region.highest_block() + 1).min(TOP);
        layer_mut(&mut self.light, land + 1).fill(Light::SKY.0);
        layer_mut(&mut self.costs, land + 1).fill(BLOCKED);
        region.gather(0..land, &mut self.costs, look_up);
        let mut is_sunlit = true;
        for y in (0..land).rev() {
            if is_sunlit {
                is_sunlit = self.drop_sunlight(y + 1);
            } else {
                *layer_mut(&mut self.light, y + 1) = FLOOR;
            }
        }
        let glow_tops =
            region.emitters.iter().map(|&(cell, level)| cell / LAYER + usize::from(level));
        self.height = glow_tops.fold(land, usize::max).min(TOP);
        for y in land..self.height {
            layer_mut(&mut self.light, y + 2).fill(Light::SKY.0);
        }
        for layer in [0, self.height + 1] {
            layer_mut(&mut self.costs, layer).fill(BLOCKED);
        }
        region.gather(land..self.height, &mut self.costs, look_up);
        self.flood::<true>();

        for (cell, level) in region.emitters {
            self.light[cell] |= level;
            self.waves[0].push(cell as u32);
        }
        self.flood::<false>();
        self.catch_light(&region.catchers);
    }

    /// All are worked out before any is written, so that none passes its light to the next.
    fn catch_light(&mut self, catchers: &[(usize, BlockShape)]) {
        let caught = |&(cell, shape): &(usize, BlockShape)| {
            let beside =
                [cell + 1, cell - 1, cell + LAYER, cell - LAYER, cell + WIDTH, cell - WIDTH];
            let given = |side: Face| Light(self.light[beside[side as usize]]);
            (cell, caught_light(shape, Light(self.light[cell]).block(), given))
        };
        for (cell, light) in Vec::from_iter(catchers.iter().map(caught)) {
            self.light[cell] = light.0;
        }
    }

    /// The latest result.
    pub fn column_light(&self) -> ColumnLight {
        std::array::from_fn(|level| {
            let base = level * CHUNK_SIZE;
            Arc::new(if base >= self.height {
                Grid::uniform(Light::SKY.0)
            } else {
                Grid::from_rows(|y, z| self.row(0, (base + y) as i32, z as i32))
            })
        })
    }

    /// `N` packed cells along x from the latest result, at a position relative to the column. It is
    /// exact up to one cell outside, which is all the padding that a mesh needs.
    #[inline]
    pub fn row<const N: usize>(&self, x: i32, y: i32, z: i32) -> [u8; N] {
        let mut row = [Light::SKY.0; N];
        if (0..self.height as i32).contains(&y) {
            let [x, z] = [x + MARGIN as i32, z + MARGIN as i32];
            let start = (y as usize + 1) * LAYER + z as usize * WIDTH + x as usize;
            row.copy_from_slice(&self.light[start..start + N]);
        }
        row
    }

    /// Lets the sun fall into a layer, and queues only the cells that it also reaches sideways.
    /// Returns whether any got there.
    #[inline(always)]
    fn drop_sunlight(&mut self, layer: usize) -> bool {
        let start = layer * LAYER;
        let (sun, above) = self.light[start..start + 2 * LAYER].split_at_mut(LAYER);
        let costs = &self.costs[start..start + LAYER];
        let mut gained = 0;
        let mut has_shade = [false; WIDTH];
        for (line, has_shade) in has_shade.iter_mut().enumerate() {
            let mut shade = 0;
            for cell in line * WIDTH..(line + 1) * WIDTH {
                let step = costs[cell].max(u8::from(above[cell] != Light::SKY.0) * STEP);
                sun[cell] = above[cell].saturating_sub(step).max(FLOOR[cell]);
                gained |= sun[cell] ^ FLOOR[cell];
                shade |=
                    Light::SKY.0.saturating_sub(costs[cell].max(STEP)).saturating_sub(sun[cell]);
            }
            *has_shade = shade != 0;
        }
        for line in (1..WIDTH - 1).filter(|&line| has_shade[line]) {
            for batch in 0..WIDTH / BATCH {
                let first = line * WIDTH + batch * BATCH;
                let gains = gains_from_beside(sun, costs, first);
                let mut rest = u128::from_le_bytes(gains);
                while rest != 0 {
                    let x = rest.trailing_zeros() as usize / 8;
                    sun[first + x] += gains[x];
                    self.waves[0].push((start + first + x) as u32);
                    rest &= !(0xff << (8 * x));
                }
            }
        }
        gained != 0
    }

    /// Spreads the sun, or else the glow, from the first of `waves`, and leaves that empty.
    /// The sun goes first, while there is no glow to keep.
    fn flood<const IS_SUN: bool>(&mut self) {
        let Self { light, costs, waves: [wave, next], .. } = self;
        let (light, costs) = (&mut light[..], &costs[..]);
        let level_of = |light: u8| if IS_SUN { light } else { Light(light).block() };
        while !wave.is_empty() {
            next.resize(6 * wave.len() + 2, 0);
            let (room, mut count) = (&mut next[..], 0);
            for &cell in wave.iter() {
                let lowest = cell as usize - LAYER;
                let (light, costs) =
                    (&mut light[lowest..][..=2 * LAYER], &costs[lowest..][..=2 * LAYER]);
                let (level, room, mut added) = (level_of(light[LAYER]), &mut room[count..][..8], 0);
                if !IS_SUN && level <= Light(FLOOR[lowest % LAYER]).sun() {
                    continue;
                }
                for near in [LAYER - 1, LAYER + 1, LAYER - WIDTH, LAYER + WIDTH, 0, 2 * LAYER] {
                    let step = costs[near].max(STEP);
                    let reached = level.saturating_sub(if IS_SUN { step } else { step / STEP });
                    // Whether it gains is too hard to predict, so it is written either way.
                    let gain = reached.saturating_sub(level_of(light[near]));
                    light[near] += gain;
                    room[added % 8] = (lowest + near) as u32;
                    added += usize::from(gain > 0);
                }
                count += added;
            }
            next.truncate(count);
            std::mem::swap(wave, next);
        }
    }
}

/// How much brighter some cells of a layer, from `first` on, are made by those beside them.
#[inline(always)]
fn gains_from_beside(sun: &[u8], costs: &[u8], first: usize) -> [u8; BATCH] {
    let (around, costs) = (&sun[first - WIDTH..][..2 * WIDTH + BATCH], &costs[first..][..BATCH]);
    let mut gains = [0; BATCH];
    for (x, gain) in gains.iter_mut().enumerate() {
        let beside = around[x + WIDTH - 1].max(around[x + WIDTH + 1]);
        let brightest = beside.max(around[x]).max(around[x + 2 * WIDTH]);
        *gain = brightest.saturating_sub(costs[x].max(STEP)).saturating_sub(around[x + WIDTH]);
    }
    gains
}

#[inline(always)]
fn look_up(table: &[u8; 256], indices: [u8; 16]) -> [u8; 16] {
    let mut found = indices;
    for entry in &mut found {
        *entry = table[usize::from(*entry)];
    }
    found
}

/// The array grows to hold it.
fn layer_mut(cells: &mut Vec<u8>, layer: usize) -> &mut [u8; LAYER] {
    cells.resize(cells.len().max((layer + 1) * LAYER), 0);
    &mut cells.as_chunks_mut().0[layer]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::{Block, KindId};
    use crate::voxels::math::{BlockPos, ColumnPos};
    use crate::voxels::world::ChunkMap;

    #[test]
    fn the_portable_path_gives_the_same_light_as_the_fastest() {
        let blocks =
            BlockRegistry::parse("[blocks.a]\nid = 100\nlight = 9", "blocks.toml").unwrap();
        let kinds = [Block::STONE, Block::WATER, Block::GLOWSTONE, Block::new(KindId(100))];
        let world = ChunkMap::around_origin_with(blocks, |BlockPos { x, y, z }| {
            let pick = fastrand::Rng::with_seed((x * 70_001 + y * 263 + z) as u64).usize(..900);
            let kind = if pick < 4 { kinds[pick] } else { kinds[pick % 2] };
            if y < 60 && pick < 400 { kind } else { Block::AIR }
        });
        let (around, mut lighter) =
            (world.neighbourhood(ColumnPos::new(0, 0)), ColumnLighter::default());
        lighter.work_out_with(&around, world.registry(), look_up);
        let portable = lighter.column_light();
        assert!(
            portable[0].uniform_value().is_none()
                && portable == lighter.light(&around, world.registry())
        );
    }
}
