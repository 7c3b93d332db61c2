//! Places the towers of generator version 2. The world is divided into squares, and each square
//! that has suitable ground gets one tower.

use std::array::from_fn;
use std::cmp::Reverse;
use std::num::NonZero;
use std::sync::Arc;

use super::definition::Land;
use super::heightmap::{Ground, Heightmap, SIZE};
use super::ruins;
use super::shared_cache::SharedCache;
use super::spawn::SpawnPoint;
use crate::game::generator::area::{SquareArea, spots_between};
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, Cell, add};
use crate::game::generator::palette::AIR;
use crate::game::generator::tower::{TERRACE, Tower};
use crate::game::generator::trees;
use crate::voxels::block::KindId;
use crate::voxels::math::BlockPos;

/// The width of a square, in columns.
const SQUARE: i32 = 14;
/// A tower stands at most this many columns from the middle of its square.
const MAX_OFFSET: i32 = 4;
/// The number of random columns of a square that are considered.
const TRIES: usize = 48;
/// A tower stands in the middle of a column, so that neither it nor its clearing touches another.
const MIDDLE: i32 = SIZE / 2;
/// No tree grows within this many blocks of a tower's middle.
const CLEARING: i32 = TERRACE + trees::REACH + 1;
/// Steps lead from the tower's paved terrace to ground that is up to this much lower or higher.
const STEPS: i32 = 5;
/// Any cave is filled in down to this depth below the floor.
const FOUNDATION_DEPTH: i32 = 8;
/// A tower on ground above this altitude would be lost among peaks and clouds.
const MAX_ALTITUDE: i32 = 64;
/// No tower stands within this many blocks of the spawn point.
const MIN_SPAWN_DISTANCE: i64 = 250;
/// Ground within this many columns of imported land is blended into it, and gets no tower.
const BLENDED_COLUMNS: u32 = 3;
/// The cache holds as many squares as far terrain shows at once.
const SQUARES_KEPT: NonZero<usize> = NonZero::new(2048).unwrap();

pub struct Landmark {
    /// The world position of the middle of the tower's floor.
    pub middle: Cell,
    pub tower: Tower,
}

pub struct Landmarks {
    spawn: Cell,
    /// The x and z of the first column of square 0, 0.
    first_column: [i32; 2],
    squares: SharedCache<Option<Arc<Landmark>>>,
}

impl Landmarks {
    /// Lays out the squares so that the middle of one is ahead of a new player.
    pub fn new(spawn: SpawnPoint) -> Self {
        let column = BlockPos::from(spawn.ground).column();
        let [dx, dz] = spawn.direction;
        let is_diagonal = dx != 0 && dz != 0;
        // A diagonal step is longer, so fewer are taken.
        let columns_ahead = if is_diagonal { SQUARE / 2 - 2 } else { SQUARE / 2 };
        let middle = [column.x + dx * columns_ahead, column.z + dz * columns_ahead];
        let first_column = middle.map(|axis| axis - SQUARE / 2);
        Self { spawn: spawn.ground, first_column, squares: SharedCache::new(SQUARES_KEPT) }
    }

    /// Returns the landmarks whose middles are in the area `size` blocks wide that starts at
    /// `origin`.
    pub fn within(&self, land: &Land, origin: [i32; 2], size: i32) -> Vec<Arc<Landmark>> {
        let first_square = self.square_containing(origin);
        let last_square = self.square_containing(origin.map(|axis| axis + size - 1));
        let mut found = Vec::new();
        for square in spots_between(first_square, last_square) {
            let planned =
                self.squares.get_or_compute(square, || self.plan(land, square).map(Arc::new));
            let Some(landmark) = &*planned else { continue };
            let [x, _, z] = landmark.middle;
            if (0..size).contains(&(x - origin[0])) && (0..size).contains(&(z - origin[1])) {
                found.push(landmark.clone());
            }
        }
        found
    }

    fn square_containing(&self, spot: [i32; 2]) -> [i32; 2] {
        from_fn(|axis| (spot[axis].div_euclid(SIZE) - self.first_column[axis]).div_euclid(SQUARE))
    }

    /// Tries random spots of a square, and plans a tower on the highest that is dry and level
    /// enough.
    fn plan(&self, land: &Land, square: [i32; 2]) -> Option<Landmark> {
        let mut rng = land.seed.branch("landmarks").rng_at(square[0], square[1]);
        let [middle_x, middle_z] =
            from_fn(|axis| self.first_column[axis] + square[axis] * SQUARE + SQUARE / 2);
        let spots: [[i32; 2]; TRIES] = from_fn(|_| {
            let column_x = middle_x + rng.roll(-MAX_OFFSET..=MAX_OFFSET);
            let column_z = middle_z + rng.roll(-MAX_OFFSET..=MAX_OFFSET);
            [column_x * SIZE + MIDDLE, column_z * SIZE + MIDDLE]
        });
        let grounds = land.terrain.samples(spots).map(|sample| Ground::of(sample, land));
        let mut candidates: Vec<_> = spots.into_iter().zip(grounds).collect();
        candidates.sort_by_key(|(_, ground)| Reverse(ground.height()));
        for ([x, z], ground) in candidates {
            let altitude = ground.height() - land.sea_level;
            if (2..=MAX_ALTITUDE).contains(&altitude)
                && self.is_free(land, [x, z])
                && let Some(floor) = floor_at(land, [x, z])
            {
                let tower = Tower::design(&land.palette, ground.sample.is_desert(), &mut rng);
                return Some(Landmark { middle: [x, floor, z], tower });
            }
        }
        None
    }

    /// Returns whether a spot is clear of the spawn point, of any ruin and of imported land.
    fn is_free(&self, land: &Land, [x, z]: [i32; 2]) -> bool {
        let dx = i64::from(x - self.spawn[0]);
        let dz = i64::from(z - self.spawn[2]);
        let mut nearby_columns = BlockPos::new(x, 0, z).column().square(BLENDED_COLUMNS);
        dx.pow(2) + dz.pow(2) >= MIN_SPAWN_DISTANCE.pow(2)
            && ruins::candidate_rng(land, [x - MIDDLE, z - MIDDLE]).is_none()
            && !nearby_columns.any(|pos| land.is_imported(pos))
    }
}

/// Returns the height for a tower's floor at a spot, or `None` if the ground around the spot is wet
/// or too steep for the terrace's steps.
fn floor_at(land: &Land, [x, z]: [i32; 2]) -> Option<i32> {
    // The ground is sampled on a grid of four by four spots.
    const OFFSETS: [i32; 4] = [-12, -4, 4, 12];
    let grid: [_; 16] = from_fn(|i| [x + OFFSETS[i % 4], z + OFFSETS[i / 4]]);
    let mut heights = land.terrain.samples(grid).map(|sample| Ground::of(sample, land).height());
    heights.sort_unstable();
    let lowest = heights[0];
    let highest = heights[15];
    // The floor is above about two thirds of the ground around it.
    let floor = heights[10] + 1;
    let is_dry = lowest > land.sea_level;
    let is_level = floor - lowest <= STEPS && highest - floor < STEPS;
    (is_dry && is_level).then_some(floor)
}

impl Landmark {
    pub fn reliquary(&self) -> BlockPos {
        add(self.middle, self.tower.reliquary()).into()
    }

    /// Returns the area in which no tree grows, counted from the world spot `origin`.
    pub fn clearing(&self, origin: [i32; 2]) -> SquareArea {
        let [x, _, z] = self.middle;
        SquareArea { centre: [x - origin[0], z - origin[1]], reach: CLEARING }
    }

    /// Draws the terrace and the tower into their column.
    pub fn build(
        &self,
        land: &Land,
        reliquary: KindId,
        heightmap: &Heightmap,
        buffer: &mut BlockBuffer,
    ) {
        let ids = &land.palette;
        let floor = self.middle[1];
        for [dx, dz] in SquareArea::around_origin(TERRACE + STEPS).spots() {
            // The terrace is a square with its corners cut off, and the steps follow its outline.
            let square_distance = dx.abs().max(dz.abs());
            let corner_distance = dx.abs() + dz.abs() - TERRACE + 1;
            let steps_out = (square_distance.max(corner_distance) - TERRACE).max(0);
            if steps_out > STEPS {
                continue;
            }
            let x = MIDDLE + dx;
            let z = MIDDLE + dz;
            let ground = heightmap.at(x, z).height();
            let top = ground.clamp(floor - steps_out, floor + steps_out);
            for y in floor - FOUNDATION_DEPTH..=top.min(ground) {
                buffer.replace([x, y, z], AIR, ids.cobblestone);
            }
            // Low ground is built up to the paving, and high ground is cut down to it.
            if top != ground || steps_out == 0 {
                buffer.fill_upright(x, z, top.min(ground + 1)..=top, ids.cobblestone);
                buffer.fill_upright(x, z, top + 1..=ground + 1, AIR);
            }
        }
        self.tower.draw(ids, reliquary, [MIDDLE, floor, MIDDLE], buffer);
    }
}
