//! Digs the planned caves that pass through a column.

use std::num::NonZero;
use std::ops::RangeInclusive;

use super::definition::Land;
use super::memo::Memo;
use super::patch::{MARGIN, Patch, SIZE, WIDTH};
use super::tunnels::{self, Cavern, Hollow, REACH, SPACING, System};
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, add};
use crate::game::generator::curve::{floor, ramp, square};
use crate::game::generator::palette::AIR;
use crate::game::generator::random::{Noise, Seed};

/// Blocks of rock left between a cave and any water.
const SEAL: i32 = 3;
/// Gold lies only below this height.
const GOLD_CEILING: i32 = 38;
/// How far a lava pool's surface lies below the middle of its cavern.
const LAVA_DEPTH: i32 = 4;

/// Some 20 reach any column, and each reaches some 100 columns.
const SYSTEMS_KEPT: NonZero<usize> = NonZero::new(512).unwrap();

pub struct Caves {
    seed: Seed,
    walls: Noise,
    floors: Noise,
    pillars: Noise,
    systems: Memo<System>,
}

/// The column being dug.
struct Dig<'a> {
    land: &'a Land,
    patch: &'a mut Patch,
    buffer: &'a mut BlockBuffer,
    /// [`Self::highest_dry`] of each spot, by z and x, once it has been asked for.
    dry_heights: [[Option<i32>; WIDTH]; WIDTH],
}

impl Caves {
    pub fn new(seed: Seed) -> Self {
        Self {
            seed: seed.branch("minerals"),
            walls: seed.noise("cavern walls", 26.0),
            floors: seed.noise("cavern floors", 20.0),
            pillars: seed.noise("cavern pillars", 13.0),
            systems: Memo::new(SYSTEMS_KEPT),
        }
    }

    pub fn dig(&self, land: &Land, patch: &mut Patch, buffer: &mut BlockBuffer) {
        let origin = patch.origin;
        let [squares_x, squares_z] = origin.map(|low| {
            (low - REACH - MARGIN).div_euclid(SPACING)
                ..=(low + SIZE + REACH + MARGIN).div_euclid(SPACING)
        });
        let mut dig = Dig { land, patch, buffer, dry_heights: [[None; _]; _] };
        for square_z in squares_z {
            for square_x in squares_x.clone() {
                let system = self
                    .systems
                    .get([square_x, square_z], || tunnels::plan(land, square_x, square_z));
                let start = [system.start[0] - origin[0], 0, system.start[1] - origin[1]];
                // Most hollows are far off, and this finds that sooner than digging them would.
                let is_near = |hollow: &&Hollow| {
                    let middle = (SIZE / 2) as f32;
                    let gap =
                        |axis: usize| (start[axis] as f32 + hollow.centre[axis] - middle).abs();
                    gap(0).max(gap(2)) < middle + (MARGIN + 4) as f32 + hollow.radius
                };
                for hollow in system.hollows.iter().filter(is_near) {
                    self.dig_hollow(&mut dig, start, hollow);
                }
                self.dig_cavern(&mut dig, start, &system.cavern);
            }
        }
        self.bury_gold(&mut dig);
    }

    fn dig_hollow(&self, dig: &mut Dig, start: [i32; 3], &Hollow { centre, radius }: &Hollow) {
        // Sums stay relative to the system, so that they round alike in every column.
        let middle = add(start, centre.map(floor));
        let extent = radius as i32 + 2;
        let [xs, zs] = [0, 2].map(|axis| clip(middle[axis], extent, MARGIN - 1));
        if xs.is_empty() || zs.is_empty() {
            return;
        }
        for z in zs {
            for x in xs.clone() {
                let left = square(radius)
                    - square((x - start[0]) as f32 + 0.5 - centre[0])
                    - square((z - start[2]) as f32 + 0.5 - centre[2]);
                if left > 0.5 {
                    // The floor is flattened, to be walked on.
                    let half = left.sqrt();
                    let low = floor(centre[1] + 0.5 - half.min(radius * 0.65));
                    dig.clear(x, z, low..=floor(centre[1] - 0.5 + half));
                }
            }
        }

        let [x, y, z] = middle;
        let mut dice = self.seed.dice(dig.patch.origin[0] + x, dig.patch.origin[1] + z);
        let ids = &dig.land.palette;
        let edge = radius as i32 + 1;
        if y < GOLD_CEILING - 2 && dice.chance(0.09) {
            let wall = dice.heading().map(|axis| floor(axis * edge as f32 + 0.5));
            dig.buffer.blob([x + wall[0], y, z + wall[1]], [1.5, 1.2], ids.stone, ids.gold_ore);
        } else if y < dig.land.sea_level - 6 && dice.chance(0.035) {
            dig.buffer.blob([x, y + edge, z], [1.1, 1.1], ids.stone, ids.glowstone);
        }
    }

    fn dig_cavern(&self, dig: &mut Dig, start: [i32; 3], cavern: &Cavern) {
        let ids = dig.land.palette;
        let [middle_x, level, middle_z] = add(start, cavern.centre);
        let extent = (cavern.radius * 1.25) as i32;
        for z in clip(middle_z, extent, 0) {
            for x in clip(middle_x, extent, 0) {
                let world = [dig.patch.origin[0] + x, dig.patch.origin[1] + z];
                let point = world.map(f64::from);
                let gap = square((x - middle_x) as f32) + square((z - middle_z) as f32);
                let inside = 1.0 - gap / square(cavern.radius) + 0.4 * self.walls.at(point);
                if inside <= 0.0 {
                    continue;
                }
                let vault = inside.sqrt();
                let bumps = self.floors.at(point);
                // Roof and floor draw together around a pillar, and meet in it.
                let open = vault * ramp(self.pillars.at(point), 0.92, 0.5);
                let low = level + 2 - floor(open * (6.0 + 3.0 * bumps));
                let high = (level + floor(open * (cavern.height - 2.0 * bumps)))
                    .min(dig.patch.at(x, z).height() - 2 * SEAL)
                    .min(dig.highest_dry(x, z));
                if low >= high {
                    continue;
                }
                dig.clear(x, z, low..=high);

                let mut dice = self.seed.dice(world[0], world[1]);
                if cavern.has_lava && high > level - LAVA_DEPTH {
                    dig.buffer.fill([x, low, z], [x, level - LAVA_DEPTH, z], ids.lava);
                }
                if high - low > 6 && dig.buffer.get([x, high + 1, z]) != AIR && dice.chance(0.04) {
                    let glows = cavern.has_glowstone && dice.chance(0.4);
                    let id = if glows { ids.glowstone } else { ids.stone };
                    dig.buffer.fill([x, high - dice.roll(0..=2), z], [x, high, z], id);
                }
                if level < GOLD_CEILING - 2 && self.walls.at(point.map(|axis| axis * 4.0)) > 0.8 {
                    dig.buffer.replace([x, low - 1, z], ids.stone, ids.gold_ore);
                }
            }
        }
    }

    /// Veins away from any cave, for those who dig. Each lies within one column.
    fn bury_gold(&self, dig: &mut Dig) {
        let ids = &dig.land.palette;
        let [x, z] = dig.patch.origin;
        let mut dice = self.seed.branch("veins").dice(x, z);
        for _ in 0..5 {
            let centre =
                [2..=SIZE - 3, 3..=GOLD_CEILING - 2, 2..=SIZE - 3].map(|range| dice.roll(range));
            dig.buffer.blob(centre, [1.6, 1.2], ids.stone, ids.gold_ore);
        }
    }
}

impl Dig<'_> {
    /// Empties `heights` at one spot, as far as that keeps water out.
    fn clear(&mut self, x: i32, z: i32, heights: RangeInclusive<i32>) {
        let heights = *heights.start().max(&1)..=self.highest_dry(x, z).min(*heights.end());
        let ground = self.patch.at_mut(x, z);
        ground.is_bare |= heights.contains(&ground.height());
        self.buffer.fill_upright(x, z, heights, AIR);
    }

    /// The highest block that can be dug at one spot with no water beside or above it.
    fn highest_dry(&mut self, x: i32, z: i32) -> i32 {
        let Self { land, patch, dry_heights, .. } = self;
        *dry_heights[(z + MARGIN) as usize][(x + MARGIN) as usize].get_or_insert_with(|| {
            if patch.at(x, z).is_beside_import {
                return 0;
            }
            let around = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)];
            let heights = around.map(|(dx, dz)| patch.at(x + dx, z + dz).height());
            let sea_bed = heights.into_iter().filter(|&height| height < land.sea_level).min();
            sea_bed.map_or(i32::MAX, |height| height - SEAL)
        })
    }
}

/// The blocks within `extent` of `middle` that are also within `margin` of the column.
fn clip(middle: i32, extent: i32, margin: i32) -> RangeInclusive<i32> {
    (middle - extent).max(-margin)..=(middle + extent).min(SIZE - 1 + margin)
}
