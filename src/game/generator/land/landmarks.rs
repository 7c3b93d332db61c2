//! Where the towers stand, from version 2 on: one in each square of the world that has room for it.

use std::array::from_fn;
use std::cmp::Reverse;
use std::num::NonZero;
use std::sync::Arc;

use super::definition::Land;
use super::memo::Memo;
use super::patch::{Ground, Patch, SIZE};
use super::ruins;
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, Cell, add, cells_between};
use crate::game::generator::palette::AIR;
use crate::game::generator::tower::{TERRACE, Tower};
use crate::game::generator::trees;
use crate::voxels::block::KindId;
use crate::voxels::math::{BlockPos, ColumnPos};

/// Columns across a square, and the most that its tower stands from its middle.
const SQUARE: i32 = 14;
const STRAY: i32 = 4;
/// Columns of a square that are tried.
const TRIES: usize = 48;
/// A tower stands mid-column, so no other column sees it or its clearing.
const MIDDLE: i32 = SIZE / 2;
const CLEARING: i32 = TERRACE + trees::REACH + 1;
/// Steps lead from the terrace to ground that is up to this much lower or higher.
const STEPS: i32 = 5;
/// How far below the floor any cave is filled in.
const FOOTING: i32 = 8;
/// Above the sea. Towers on higher ground would be lost among peaks and clouds.
const HIGHEST_FLOOR: i32 = 64;
/// Blocks from a new player's home within which there is none.
const LEAST_WALK: i64 = 250;
/// Columns from imported land within which the ground is bent to meet it.
const BENT_COLUMNS: u32 = 3;
/// As many as far terrain shows at once.
const SQUARES_KEPT: NonZero<usize> = NonZero::new(2048).unwrap();

pub struct Landmark {
    /// The middle of its floor, in the world.
    pub middle: Cell,
    pub tower: Tower,
}

pub struct Landmarks {
    home: Cell,
    /// The first column of square 0, 0.
    start: [i32; 2],
    squares: Memo<Option<Arc<Landmark>>>,
}

impl Landmarks {
    /// The squares are laid so that the middle of one is ahead of a new player.
    pub fn new(home: Cell, ahead: [i32; 2]) -> Self {
        let ColumnPos { x, z } = BlockPos::new(home[0], 0, home[2]).column();
        let stride = if ahead.contains(&0) { SQUARE / 2 } else { SQUARE / 2 - 2 };
        let start = from_fn(|axis| [x, z][axis] + ahead[axis] * stride - SQUARE / 2);
        Self { home, start, squares: Memo::new(SQUARES_KEPT) }
    }

    /// Those whose middles are in the square `size` wide at `origin`.
    pub fn within(&self, land: &Land, origin: [i32; 2], size: i32) -> Vec<Arc<Landmark>> {
        let [xs, zs] = [0, 1].map(|axis| {
            let square = |at: i32| (at.div_euclid(SIZE) - self.start[axis]).div_euclid(SQUARE);
            square(origin[axis])..=square(origin[axis] + size - 1)
        });
        let squares = zs.flat_map(|z| xs.clone().map(move |x| [x, z]));
        let planned = |square| self.squares.get(square, || self.plan(land, square).map(Arc::new));
        let is_inside = |landmark: &Arc<Landmark>| {
            (0..2).all(|axis| (0..size).contains(&(landmark.middle[2 * axis] - origin[axis])))
        };
        squares.filter_map(|square| Option::clone(&planned(square))).filter(is_inside).collect()
    }

    /// On the highest of some spots that is dry and level enough.
    fn plan(&self, land: &Land, square: [i32; 2]) -> Option<Landmark> {
        let mut dice = land.seed.branch("landmarks").dice(square[0], square[1]);
        let spots: [[i32; 2]; TRIES] = from_fn(|_| {
            let middle = |axis: usize| self.start[axis] + square[axis] * SQUARE + SQUARE / 2;
            from_fn(|axis| (middle(axis) + dice.roll(-STRAY..=STRAY)) * SIZE + MIDDLE)
        });
        let grounds = land.relief.sites(spots).map(|site| Ground::of(site, land));
        let mut tries: Vec<_> = spots.into_iter().zip(grounds).collect();
        tries.retain(|(_, ground)| {
            (2..=HIGHEST_FLOOR).contains(&(ground.height() - land.sea_level))
        });
        tries.sort_by_key(|(_, ground)| Reverse(ground.height()));
        tries.into_iter().find_map(|([x, z], ground)| {
            let floor = self.is_free(land, [x, z]).then(|| floor_at(land, [x, z]))??;
            let tower = Tower::design(&land.palette, ground.site.is_desert(), &mut dice);
            Some(Landmark { middle: [x, floor, z], tower })
        })
    }

    fn is_free(&self, land: &Land, [x, z]: [i32; 2]) -> bool {
        let gaps = [x - self.home[0], z - self.home[2]].map(i64::from);
        let mut around = BlockPos::new(x, 0, z).column().square(BENT_COLUMNS);
        gaps[0].pow(2) + gaps[1].pow(2) >= LEAST_WALK.pow(2)
            && ruins::dice_of(land, [x - MIDDLE, z - MIDDLE]).is_none()
            && !around.any(|pos| land.is_imported(pos))
    }
}

/// The height of a floor at a spot, unless the ground around it is wet or too steep for its steps.
fn floor_at(land: &Land, [x, z]: [i32; 2]) -> Option<i32> {
    let around: [_; 16] = from_fn(|i| [x + 8 * (i as i32 % 4) - 12, z + 8 * (i as i32 / 4) - 12]);
    let mut heights = land.relief.sites(around).map(|site| Ground::of(site, land).height());
    heights.sort_unstable();
    let lowest = heights[0];
    let floor = heights[10] + 1;
    let highest = heights[15];
    (lowest > land.sea_level && floor - lowest <= STEPS && highest - floor < STEPS).then_some(floor)
}

impl Landmark {
    pub fn reliquary(&self) -> BlockPos {
        let [x, y, z] = add(self.middle, self.tower.reliquary());
        BlockPos::new(x, y, z)
    }

    /// Whether no tree grows at a spot of the world because of it.
    pub fn clears(&self, [x, z]: [i32; 2]) -> bool {
        (x - self.middle[0]).abs().max((z - self.middle[2]).abs()) <= CLEARING
    }

    /// Of its own column, before anything grows there.
    pub fn clear_trees(patch: &mut Patch) {
        for [x, _, z] in spots_within(CLEARING) {
            patch.at_mut(MIDDLE + x, MIDDLE + z).is_bare = true;
        }
    }

    pub fn build(&self, land: &Land, reliquary: KindId, patch: &Patch, buffer: &mut BlockBuffer) {
        let ids = &land.palette;
        let floor = self.middle[1];
        for [x, _, z] in spots_within(TERRACE + STEPS) {
            let from_middle = x.abs().max(z.abs()).max(x.abs() + z.abs() - TERRACE + 1);
            let out = (from_middle - TERRACE).max(0);
            let x = MIDDLE + x;
            let z = MIDDLE + z;
            if out > STEPS {
                continue;
            }
            let ground = patch.at(x, z).height();
            let top = ground.clamp(floor - out, floor + out);
            for y in floor - FOOTING..top.min(ground) + 1 {
                buffer.replace([x, y, z], AIR, ids.cobblestone);
            }
            if top != ground || out == 0 {
                buffer.fill_upright(x, z, top.min(ground + 1)..=top, ids.cobblestone);
                buffer.fill_upright(x, z, top + 1..=ground + 1, AIR);
            }
        }
        self.tower.draw(ids, reliquary, [MIDDLE, floor, MIDDLE], buffer);
    }
}

fn spots_within(reach: i32) -> impl Iterator<Item = Cell> {
    cells_between([-reach, 0, -reach], [reach, 0, reach])
}
