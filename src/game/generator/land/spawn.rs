//! Finds a new player a place with a view.
//!
//! Many places are judged cheaply from the relief alone. Only the best are checked against real
//! blocks, for room to stand and nothing in the way.

use rustc_hash::FxHashMap;

use super::column::LandGenerator;
use crate::game::generator::block_buffer::{BlockBuffer, Cell};
use crate::game::generator::curve::{floor, ramp, turn};
use crate::game::generator::palette::AIR;
use crate::voxels::math::{BlockPos, ColumnPos, WORLD_HEIGHT};

/// Blocks between the points of the map that views are judged on.
const GRID: i32 = 28;
/// Points from the middle of a map to its side.
const HALF: i32 = 22;
/// Points that a view reaches: about as far as a player sees.
const SIGHT: i32 = 9;
/// Blocks ahead that must be free of trees and ground.
const CLEAR_AHEAD: i32 = 36;
const DIRECTIONS: [[i32; 2]; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

struct View {
    score: f32,
    spot: [i32; 2],
    direction: [i32; 2],
}

#[derive(Clone, Copy)]
struct Point {
    altitude: f32,
    forest: f32,
    is_green: bool,
}

impl LandGenerator {
    /// The block that a new player stands on, and the x and z of the way they face.
    pub fn home(&self) -> (Cell, [i32; 2]) {
        if let Some(imported) = &self.land.imported {
            return (imported.home, [1, 0]);
        }
        let mut blocks = Sampler { generator: self, columns: FxHashMap::default() };
        // The first map all but always has a place; the rest are for a seed that starts mid-ocean.
        let found = (0..64).find_map(|map| {
            let views = self.views_around(map * 2 * HALF * GRID);
            views.iter().take(12).find_map(|view| blocks.stand(view))
        });
        found.unwrap_or_else(|| ([0, blocks.top(0, 0), 0], [1, 0]))
    }

    /// The views from open grass in the map around `middle_x`, 0, best first.
    fn views_around(&self, middle_x: i32) -> Vec<View> {
        let world = |x: i32, z: i32| [middle_x + x * GRID, z * GRID];

        let map: Vec<_> = square(HALF)
            .map(|(x, z)| {
                let [x, z] = world(x, z);
                let site = self.land.relief.site(x, z);
                let altitude = site.altitude();
                let is_green = site.desert < 0.3 && altitude < site.snow_line();
                Point { altitude, forest: site.forest, is_green }
            })
            .collect();
        let point = |x: i32, z: i32| map[((z + HALF) * (2 * HALF + 1) + x + HALF) as usize];

        let mut views = Vec::new();
        for (x, z) in square(HALF - SIGHT) {
            let here = point(x, z);
            if !(5.0..48.0).contains(&here.altitude) || here.forest > 0.25 {
                continue;
            }
            // A ledge has a fine view, but a new player's first steps should be safe.
            let gaps = DIRECTIONS.map(|[dx, dz]| point(x + dx, z + dz).altitude - here.altitude);
            let danger = 2.0 * ramp(gaps.into_iter().map(f32::abs).fold(0.0, f32::max), 12.0, 34.0);
            let scored = DIRECTIONS.map(|[dx, dz]| {
                // Three lines of sight fan out; diagonal steps are longer, so there are fewer.
                let steps = if dx * dz == 0 { SIGHT } else { SIGHT * 3 / 4 };
                let lines = [-1, 0, 1].map(|side| {
                    (1..=steps).map(move |step| {
                        let aside = side * step / 3;
                        point(x + dx * step - dz * aside, z + dz * step + dx * aside)
                    })
                });
                View { score: judge(here, lines) - danger, spot: world(x, z), direction: [dx, dz] }
            });
            views.extend(scored.into_iter().max_by(|a, b| a.score.total_cmp(&b.score)));
        }
        views.sort_by(|a, b| b.score.total_cmp(&a.score));
        views
    }
}

fn square(half: i32) -> impl Iterator<Item = (i32, i32)> {
    (-half..=half).flat_map(move |z| (-half..=half).map(move |x| (x, z)))
}

/// Favours a rise that looks over water and woods to a mountain.
fn judge(here: Point, lines: [impl Iterator<Item = Point>; 3]) -> f32 {
    let mut water = 0.0;
    let mut woods = 0.0;
    let mut peak = 0.0f32;
    let mut seen = 0.0;
    let mut blocked = 0.0;
    for line in lines {
        let mut horizon = f32::MIN;
        for (step, point) in (1u8..).zip(line) {
            let top = if point.altitude < 0.0 { 0.0 } else { point.altitude + 9.0 * point.forest };
            let rise = (top - here.altitude - 2.0) / f32::from(step);
            if step <= 2 {
                blocked += ramp(rise, -4.0, 3.0);
            }
            // A wall of rock close by fills the picture.
            blocked += ramp(rise, 11.0, 18.0);
            if rise > horizon {
                horizon = rise;
                seen += 1.0 / 27.0;
                water += f32::from(point.altitude < 0.0);
                woods += point.forest * f32::from(point.altitude > 2.0);
                peak = peak.max(point.altitude * ramp(step.into(), 2.0, 5.0));
            }
        }
    }
    let scene =
        1.2 * ramp(water, 0.0, 4.0) + 0.7 * ramp(woods, 0.0, 4.0) + 1.8 * ramp(peak, 25.0, 110.0);
    scene + seen + 0.5 * ramp(here.altitude, 5.0, 24.0) + f32::from(here.is_green) - 0.45 * blocked
}

/// Real blocks, from columns generated as they are needed.
struct Sampler<'a> {
    generator: &'a LandGenerator,
    columns: FxHashMap<ColumnPos, BlockBuffer>,
}

impl Sampler<'_> {
    fn get(&mut self, [x, y, z]: Cell) -> u8 {
        let pos = BlockPos::new(x, 0, z);
        let buffer =
            self.columns.entry(pos.column()).or_insert_with(|| self.generator.draw(pos.column()));
        buffer.get([pos.local().x as i32, y, pos.local().z as i32])
    }

    fn top(&mut self, x: i32, z: i32) -> i32 {
        (0..WORLD_HEIGHT).rfind(|&y| self.get([x, y, z]) != AIR).unwrap_or(0)
    }

    /// Open ground at or beside the view's spot, if nothing is in its way.
    fn stand(&mut self, view: &View) -> Option<(Cell, [i32; 2])> {
        let ids = self.generator.land.palette;
        // From the brow of a slope, the view fills the picture instead of the grass underfoot.
        let brow = |&[x, z]: &[i32; 2]| {
            let altitude = |ahead: i32| {
                let [dx, dz] = view.direction.map(|axis| axis * ahead);
                self.generator.land.relief.site(x + dx, z + dz).altitude()
            };
            let here = altitude(0);
            floor(100.0 * (0.25 * here - (here - altitude(7) - 3.5).abs()))
        };
        let mut spots: Vec<_> =
            square(3).map(|(x, z)| [view.spot[0] + 4 * x, view.spot[1] + 4 * z]).collect();
        spots.sort_by_cached_key(brow);
        spots.into_iter().rev().take(8).find_map(|[x, z]| {
            let y = self.top(x, z);
            let is_ground = [ids.grass, ids.snowy_grass, ids.sand].contains(&self.get([x, y, z]));
            let is_open = is_ground
                && y > self.generator.land.sea_level
                && self.sees_out([x, y + 2, z], view);
            is_open.then_some(([x, y, z], view.direction))
        })
    }

    /// Whether a fan of rays meets nothing at eye level or above, and no tree just below.
    fn sees_out(&mut self, [x, y, z]: Cell, view: &View) -> bool {
        let ids = self.generator.land.palette;
        let crowns = [ids.leaves, ids.autumn_leaves, ids.pine_leaves];
        (-4..=4).all(|ray| {
            let [dx, dz] = turn(view.direction.map(|axis| axis as f32), ray as f32 * 0.15);
            (1..=CLEAR_AHEAD).all(|step| {
                let [dx, dz] = [dx, dz].map(|axis| floor(0.5 + axis * step as f32));
                let mut at = |up| self.get([x + dx, y + up, z + dz]);
                at(0) == AIR && at(step / 5) == AIR && !crowns.contains(&at(-step / 5))
            })
        })
    }
}
