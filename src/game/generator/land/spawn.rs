//! Finds a spawn point with a good view.
//!
//! Many places are scored cheaply on a coarse map of the terrain noise. Only the best are checked
//! against real blocks, for room to stand and nothing in the way.

use rustc_hash::FxHashMap;

use super::definition::Land;
use crate::game::generator::area::SquareArea;
use crate::game::generator::block_buffer::{BlockBuffer, Cell};
use crate::game::generator::curve::{floor, ramp, turn};
use crate::game::generator::palette::AIR;
use crate::voxels::math::{BlockPos, ColumnPos, WORLD_HEIGHT};

/// The number of blocks between neighbouring points of a map.
const MAP_SPACING: i32 = 28;
/// The number of points from the middle of a map to its side.
const MAP_REACH: i32 = 22;
/// The first map nearly always has a spawn point. The others are for a seed that starts mid-ocean.
const MAPS_TRIED: i32 = 64;
/// This many of a map's best views are checked against real blocks.
const VIEWS_TRIED: usize = 12;
/// This many spots around each of those views are checked.
const SPOTS_TRIED: usize = 8;
/// The number of map points that a view reaches, which is about as far as a player sees.
const SIGHT: i32 = 9;
/// The number of blocks ahead of the player that must be free of trees and ground.
const CLEAR_AHEAD: i32 = 36;
const DIRECTIONS: [[i32; 2]; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];
const EAST: [i32; 2] = [1, 0];

#[derive(Clone, Copy)]
pub struct SpawnPoint {
    /// The block that a new player stands on.
    pub ground: Cell,
    /// The x and z of the direction that the player faces. Each is −1, 0 or 1.
    pub direction: [i32; 2],
}

/// Finds the spawn point. `draw_column` generates the real blocks of a column.
pub fn find(land: &Land, draw_column: &dyn Fn(ColumnPos) -> BlockBuffer) -> SpawnPoint {
    if let Some(imported) = &land.imported {
        return SpawnPoint { ground: imported.home, direction: EAST };
    }
    let mut blocks = RealBlocks { land, draw_column, columns: FxHashMap::default() };
    for index in 0..MAPS_TRIED {
        // The maps lie side by side along x.
        let map = Map::new(land, index * 2 * MAP_REACH * MAP_SPACING);
        for view in map.views().iter().take(VIEWS_TRIED) {
            if let Some(spawn) = blocks.spawn_near(view) {
                return spawn;
            }
        }
    }
    SpawnPoint { ground: [0, blocks.top(0, 0), 0], direction: EAST }
}

struct View {
    score: f32,
    spot: [i32; 2],
    direction: [i32; 2],
}

#[derive(Clone, Copy)]
struct MapPoint {
    altitude: f32,
    forest: f32,
    /// This flag is set where the land is neither desert nor under snow.
    is_green: bool,
}

/// A coarse square map of the land. Its coordinates count points from its middle.
struct Map {
    /// The world's x at the middle of the map. The z there is 0.
    middle_x: i32,
    points: Vec<MapPoint>,
}

impl Map {
    fn new(land: &Land, middle_x: i32) -> Self {
        let mut map = Self { middle_x, points: Vec::new() };
        for point in SquareArea::around_origin(MAP_REACH).spots() {
            let [x, z] = map.world_spot(point);
            let sample = land.terrain.sample(x, z);
            let altitude = sample.altitude();
            let is_green = sample.desert < 0.3 && altitude < sample.snow_line();
            map.points.push(MapPoint { altitude, forest: sample.forest, is_green });
        }
        map
    }

    fn world_spot(&self, [x, z]: [i32; 2]) -> [i32; 2] {
        [self.middle_x + x * MAP_SPACING, z * MAP_SPACING]
    }

    fn at(&self, x: i32, z: i32) -> MapPoint {
        let width = 2 * MAP_REACH + 1;
        self.points[((z + MAP_REACH) * width + x + MAP_REACH) as usize]
    }

    /// Returns the best view from each point of open land, with the highest score first.
    fn views(&self) -> Vec<View> {
        let mut views = Vec::new();
        for [x, z] in SquareArea::around_origin(MAP_REACH - SIGHT).spots() {
            let here = self.at(x, z);
            if !(5.0..48.0).contains(&here.altitude) || here.forest > 0.25 {
                continue;
            }
            // A ledge has a fine view, but a new player's first steps should be safe.
            let mut greatest_step = 0.0f32;
            for [dx, dz] in DIRECTIONS {
                let step = self.at(x + dx, z + dz).altitude - here.altitude;
                greatest_step = greatest_step.max(step.abs());
            }
            let danger = 2.0 * ramp(greatest_step, 12.0, 34.0);
            let candidates = DIRECTIONS.map(|direction| View {
                score: self.score([x, z], direction) - danger,
                spot: self.world_spot([x, z]),
                direction,
            });
            views.extend(
                candidates.into_iter().max_by(|one, other| one.score.total_cmp(&other.score)),
            );
        }
        views.sort_by(|one, other| other.score.total_cmp(&one.score));
        views
    }

    /// Scores the view from a point. The best is a rise that looks over water and woods to a
    /// mountain.
    fn score(&self, [x, z]: [i32; 2], [dx, dz]: [i32; 2]) -> f32 {
        const TREE_HEIGHT: f32 = 9.0;
        const EYE_HEIGHT: f32 = 2.0;
        let here = self.at(x, z);
        // Diagonal steps are longer, so fewer of them are taken.
        let steps = if dx == 0 || dz == 0 { SIGHT } else { SIGHT * 3 / 4 };

        let mut water = 0.0;
        let mut woods = 0.0;
        let mut peak = 0.0f32;
        let mut visible_share = 0.0;
        let mut blocked = 0.0;
        // Three lines of sight fan out from the point.
        for side in [-1, 0, 1] {
            // `horizon` is the steepest rise so far along this line.
            let mut horizon = f32::MIN;
            for step in 1..=steps {
                // An outer line drifts to the side by one point for every three points ahead.
                let aside = side * step / 3;
                let point = self.at(x + dx * step - dz * aside, z + dz * step + dx * aside);
                let is_water = point.altitude < 0.0;
                let top = if is_water { 0.0 } else { point.altitude + TREE_HEIGHT * point.forest };
                let rise = (top - here.altitude - EYE_HEIGHT) / step as f32;
                // Anything near eye level within the first two steps obstructs the view.
                if step <= 2 {
                    blocked += ramp(rise, -4.0, 3.0);
                }
                // A wall of rock close by fills the picture.
                blocked += ramp(rise, 11.0, 18.0);
                // A point is visible only if it rises above all the nearer ones.
                if rise > horizon {
                    horizon = rise;
                    visible_share += 1.0 / (3 * SIGHT) as f32;
                    water += f32::from(is_water);
                    woods += point.forest * f32::from(point.altitude > 2.0);
                    // A peak counts for less if it is very close.
                    peak = peak.max(point.altitude * ramp(step as f32, 2.0, 5.0));
                }
            }
        }
        let scenery = 1.2 * ramp(water, 0.0, 4.0)
            + 0.7 * ramp(woods, 0.0, 4.0)
            + 1.8 * ramp(peak, 25.0, 110.0);
        let vantage = 0.5 * ramp(here.altitude, 5.0, 24.0);
        scenery + visible_share + vantage + f32::from(here.is_green) - 0.45 * blocked
    }
}

/// The world's blocks, from columns that are generated as they are needed.
struct RealBlocks<'a> {
    land: &'a Land,
    draw_column: &'a dyn Fn(ColumnPos) -> BlockBuffer,
    columns: FxHashMap<ColumnPos, BlockBuffer>,
}

impl RealBlocks<'_> {
    fn get(&mut self, [x, y, z]: Cell) -> u8 {
        let pos = BlockPos::new(x, 0, z);
        let column = pos.column();
        let buffer = self.columns.entry(column).or_insert_with(|| (self.draw_column)(column));
        buffer.get([pos.local().x as i32, y, pos.local().z as i32])
    }

    fn top(&mut self, x: i32, z: i32) -> i32 {
        (0..WORLD_HEIGHT).rfind(|&y| self.get([x, y, z]) != AIR).unwrap_or(0)
    }

    /// Looks for open ground at or near the view's spot, with nothing in the way of the view.
    fn spawn_near(&mut self, view: &View) -> Option<SpawnPoint> {
        let ids = self.land.palette;
        let [view_x, view_z] = view.spot;
        // The candidates form a grid of seven by seven spots, four blocks apart.
        let offsets = SquareArea::around_origin(3).spots();
        let mut spots: Vec<_> = offsets.map(|[x, z]| [view_x + 4 * x, view_z + 4 * z]).collect();
        spots.sort_by_cached_key(|&spot| self.hilltop_score(spot, view.direction));
        for [x, z] in spots.into_iter().rev().take(SPOTS_TRIED) {
            let y = self.top(x, z);
            let is_ground = [ids.grass, ids.snowy_grass, ids.sand].contains(&self.get([x, y, z]));
            let is_dry = y > self.land.sea_level;
            if is_ground && is_dry && self.has_clear_view([x, y + 2, z], view.direction) {
                return Some(SpawnPoint { ground: [x, y, z], direction: view.direction });
            }
        }
        None
    }

    /// Scores a spot for being high, with ground that falls away gently ahead. From such a spot,
    /// the view fills the picture instead of the grass underfoot.
    fn hilltop_score(&self, [x, z]: [i32; 2], [dx, dz]: [i32; 2]) -> i32 {
        const BLOCKS_AHEAD: i32 = 7;
        const IDEAL_DROP: f32 = 3.5;
        let terrain = &self.land.terrain;
        let here = terrain.sample(x, z).altitude();
        let ahead = terrain.sample(x + dx * BLOCKS_AHEAD, z + dz * BLOCKS_AHEAD).altitude();
        // The score is scaled to an integer, so that it can serve as a key for sorting.
        floor(100.0 * (0.25 * here - (here - ahead - IDEAL_DROP).abs()))
    }

    /// Returns whether a fan of rays meets nothing at eye level or above, and no tree just below.
    fn has_clear_view(&mut self, eye: Cell, direction: [i32; 2]) -> bool {
        let ids = self.land.palette;
        let leaves = [ids.leaves, ids.autumn_leaves, ids.pine_leaves];
        let [eye_x, y, eye_z] = eye;
        for ray in -4..=4 {
            let [dx, dz] = turn(direction.map(|axis| axis as f32), ray as f32 * 0.15);
            for step in 1..=CLEAR_AHEAD {
                let x = eye_x + floor(0.5 + dx * step as f32);
                let z = eye_z + floor(0.5 + dz * step as f32);
                // The checks above and below eye level move apart with distance.
                let spread = step / 5;
                let is_blocked = self.get([x, y, z]) != AIR
                    || self.get([x, y + spread, z]) != AIR
                    || leaves.contains(&self.get([x, y - spread, z]));
                if is_blocked {
                    return false;
                }
            }
        }
        true
    }
}
