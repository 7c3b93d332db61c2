//! Lights a whole column from the blocks around it.
//!
//! No light travels more than 14 steps sideways, so a column's light is a pure function of the
//! blocks within that margin. Computing it that way, and never from a neighbour's light, means that
//! load order cannot leave a seam.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::{ColumnBlocks, ColumnLight, Grid, Light, Neighbourhood};
use crate::voxels::block::{Blocks, KindId, Optics};
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};

/// One cell of mesh padding, 14 of reach, and a wall that spares the flood its bounds checks.
const MARGIN: usize = 16;
const WIDTH: usize = CHUNK_SIZE + 2 * MARGIN;
const LAYER: usize = WIDTH * WIDTH;
/// For each of three columns side by side: the cells it gives, and where they land in the region.
const STRIPS: [(Range<usize>, usize); 3] = [
    (CHUNK_SIZE - MARGIN..CHUNK_SIZE, 0),
    (0..CHUNK_SIZE, MARGIN),
    (0..MARGIN, MARGIN + CHUNK_SIZE),
];

/// Scratch memory for lighting, and the result of the latest call.
///
/// Layer 0 of the region is a floor under the world, so world height `y` is layer `y + 1`.
#[derive(Default)]
pub struct ColumnLighter {
    /// Everything from this height up is open sky.
    height: usize,
    /// Each cell's [`Optics::sun_cost`].
    cost: Vec<u8>,
    sun: Vec<u8>,
    glow: Vec<u8>,
    emitters: Vec<(usize, u8)>,
    queue: VecDeque<u32>,
}

impl ColumnLighter {
    /// The light of the centre column. A missing neighbour counts as solid.
    pub fn light(&mut self, around: &Neighbourhood, blocks: &Blocks) -> ColumnLight {
        self.height = (highest_block(around) + MARGIN).min(WORLD_HEIGHT as usize);
        self.gather_costs(around, blocks);
        self.drop_sunlight();
        flood(&mut self.sun, &self.cost, &mut self.queue);

        self.glow.clear();
        self.glow.resize(self.cost.len(), 0);
        for &(cell, level) in &self.emitters {
            self.glow[cell] = level;
            self.queue.push_back(cell as u32);
        }
        flood(&mut self.glow, &self.cost, &mut self.queue);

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
    pub fn row<const N: usize>(&self, x: i32, y: i32, z: i32) -> [u8; N] {
        if !(0..self.height as i32).contains(&y) {
            return [Light::SKY.0; N];
        }
        let [x, z] = [x, z].map(|value| (value + MARGIN as i32) as usize);
        let start = (y as usize + 1) * LAYER + z * WIDTH + x;
        let (sun, glow) = (&self.sun[start..start + N], &self.glow[start..start + N]);
        std::array::from_fn(|i| Light::new(sun[i], glow[i]).0)
    }

    fn gather_costs(&mut self, around: &Neighbourhood, blocks: &Blocks) {
        self.cost.clear();
        self.cost.resize((self.height + 2) * LAYER, Optics::BLOCKED);
        self.emitters.clear();
        for (index, column) in around.0.iter().enumerate() {
            let Some(column) = column else { continue };
            let (xs, left) = inside_wall(index % 3);
            let (zs, back) = inside_wall(index / 3);
            for y in 0..self.height {
                let grid = &column.blocks[y / CHUNK_SIZE];
                for (line, z) in zs.clone().enumerate() {
                    let start = (y + 1) * LAYER + (back + line) * WIDTH + left;
                    let target = &mut self.cost[start..start + xs.len()];
                    let plain = grid.plain_row(y % CHUNK_SIZE, z).map(|kind| blocks.optics(kind));
                    if let Some(optics) = plain.filter(|optics| optics.emission == 0) {
                        target.fill(optics.sun_cost);
                        continue;
                    }
                    let kinds = grid.row(y % CHUNK_SIZE, z);
                    for (x, (cost, &kind)) in target.iter_mut().zip(&kinds[xs.clone()]).enumerate()
                    {
                        let optics = blocks.optics(kind);
                        *cost = optics.sun_cost;
                        if optics.emission > 0 {
                            self.emitters.push((start + x, optics.emission));
                        }
                    }
                }
            }
        }
    }

    /// Lets the sun fall a layer at a time, and queues only the cells that it also reaches sideways.
    fn drop_sunlight(&mut self) {
        self.sun.clear();
        self.sun.resize(self.cost.len(), 0);
        self.sun[(self.height + 1) * LAYER..].fill(Light::MAX);
        for layer in (1..=self.height).rev() {
            let start = layer * LAYER;
            let (sun, above) = self.sun[start..start + 2 * LAYER].split_at_mut(LAYER);
            let costs = &self.cost[start..start + LAYER];
            let mut lit = 0;
            for ((sun, &above), &cost) in sun.iter_mut().zip(&*above).zip(costs) {
                let step = if above == Light::MAX { cost } else { cost.max(1) };
                *sun = above.saturating_sub(step);
                lit |= *sun;
            }
            if lit == 0 {
                break;
            }
            for line in (WIDTH..LAYER - WIDTH).step_by(WIDTH) {
                let cells = |from: usize| &sun[from..from + WIDTH];
                let sides =
                    [cells(line - 1), cells(line + 1), cells(line - WIDTH), cells(line + WIDTH)];
                let (own, costs) = (cells(line), &costs[line..line + WIDTH]);
                let gains: [u8; WIDTH] = std::array::from_fn(|x| {
                    let brightest = sides[0][x].max(sides[1][x]).max(sides[2][x]).max(sides[3][x]);
                    brightest.saturating_sub(costs[x].max(1)).saturating_sub(own[x])
                });
                if gains != [0; WIDTH] {
                    for (x, &gain) in gains.iter().enumerate().filter(|(_, gain)| **gain > 0) {
                        sun[line + x] += gain;
                        self.queue.push_back((start + line + x) as u32);
                    }
                }
            }
        }
    }
}

/// A strip without the outermost cell of the region, which stays a wall.
fn inside_wall(strip: usize) -> (Range<usize>, usize) {
    let (cells, start) = STRIPS[strip].clone();
    match strip {
        0 => (cells.start + 1..cells.end, start + 1),
        2 => (cells.start..cells.end - 1, start),
        _ => (cells, start),
    }
}

/// A height from which everything is air.
fn highest_block(around: &Neighbourhood) -> usize {
    let occupied = |grids: &ColumnBlocks, y: usize| {
        let grid = &grids[y / CHUNK_SIZE];
        let is_air = |z| grid.plain_row(y % CHUNK_SIZE, z) == Some(KindId::AIR);
        !grid.is_empty() && !(0..CHUNK_SIZE).all(is_air)
    };
    let columns = || around.0.iter().flatten();
    let top = (0..WORLD_HEIGHT as usize).rfind(|&y| columns().any(|c| occupied(&c.blocks, y)));
    top.map_or(0, |y| y + 1)
}

fn flood(levels: &mut [u8], costs: &[u8], queue: &mut VecDeque<u32>) {
    while let Some(cell) = queue.pop_front() {
        let cell = cell as usize;
        let level = levels[cell];
        for next in [cell - 1, cell + 1, cell - WIDTH, cell + WIDTH, cell - LAYER, cell + LAYER] {
            let reached = level.saturating_sub(costs[next].max(1));
            if reached > levels[next] {
                levels[next] = reached;
                queue.push_back(next as u32);
            }
        }
    }
}
