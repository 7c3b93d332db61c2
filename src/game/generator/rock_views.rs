//! Finds cameras that show the floating rock's features, which every seed puts somewhere else.

use super::area::SquareArea;
use super::block_buffer::{BlockBuffer, Cell, SIDES, add};
use super::curve::{floor, unit};
use super::fixed_scene::{NamedView, centre, looking, standing_on};
use super::palette::{AIR, Palette};
use crate::voxels::math::{BlockPos, Camera};

/// The middle of the rock, where every seed has its lava cave.
pub const CENTRE: Cell = [0, 112, 0];
/// All lava is closer than this to the centre.
pub const LAVA_REACH: i32 = 12;

/// Returns a camera on the highest level ground near the middle, facing across the rock.
pub fn spawn(buffer: &BlockBuffer) -> Camera {
    let tops = SquareArea::around_origin(20).spots().filter_map(|[x, z]| buffer.top(x, z));
    let is_level = |&[x, y, z]: &Cell| {
        let mut around = SquareArea { centre: [x, z], reach: 1 }.spots();
        around.all(|[x, z]| buffer.get([x, y, z]) != AIR)
    };
    let [x, y, z] = tops.filter(is_level).max_by_key(|&[_, y, _]| y).unwrap_or(CENTRE);
    Camera { pitch: -0.2, ..standing_on([x, y, z], [-x, -z]) }
}

/// Finds every view. `rock` lists the rock's cells, and `passage` leads out from its centre.
pub fn find(
    buffer: &BlockBuffer,
    ids: &Palette,
    rock: &[Cell],
    passage: &[Cell],
) -> Vec<NamedView> {
    let touches_air = |cell: Cell| SIDES.iter().any(|&step| buffer.get(add(cell, step)) == AIR);
    let exposed = |id: u8| -> Vec<Cell> {
        rock.iter().copied().filter(|&cell| buffer.get(cell) == id && touches_air(cell)).collect()
    };
    vec![
        NamedView { name: "whole", camera: whole_rock(passage, 140.0) },
        NamedView { name: "cave-mouth", camera: cave_mouth(buffer, passage) },
        NamedView { name: "lava-cave", camera: lava_cave(buffer, &exposed(ids.lava)) },
        NamedView { name: "gold", camera: gold_wall(buffer, &exposed(ids.gold_ore)) },
    ]
}

/// Looks at the whole rock from the side where the passage opens.
pub fn whole_rock(passage: &[Cell], distance: f32) -> Camera {
    let [x, _, z] = passage[passage.len() - 1];
    let [x, z] = unit([x as f32, z as f32]).map(|axis| floor(axis * distance));
    // The camera is about level with the rock's top, and aims a little above its centre.
    looking([x, 160, z], [0, 118, 0])
}

/// Looks from outside at the last place where the passage is enclosed by rock.
fn cave_mouth(buffer: &BlockBuffer, passage: &[Cell]) -> Camera {
    let mouth = passage.iter().rposition(|&cell| is_enclosed(buffer, cell)).unwrap_or(0);
    let beyond = passage[(mouth + 30).min(passage.len() - 1)];
    looking(beyond, passage[mouth])
}

/// Returns whether there is rock near `cell` in at least four of the six directions.
fn is_enclosed(buffer: &BlockBuffer, cell: Cell) -> bool {
    let mut walls = 0;
    for [x, y, z] in SIDES {
        let mut ray = (1..9).map(|steps| add(cell, [x * steps, y * steps, z * steps]));
        if ray.any(|cell| buffer.get(cell) != AIR) {
            walls += 1;
        }
    }
    walls >= 4
}

/// Looks at the pool from the side of the cave that shows the most lava.
fn lava_cave(buffer: &BlockBuffer, lava: &[Cell]) -> Camera {
    let pool = add(CENTRE, [0, -1, 0]);
    let eyes = ring(add(CENTRE, [0, 2, 0]), LAVA_REACH - 3);
    let best = eyes.max_by_key(|&eye| count_in_view(buffer, eye, pool, lava));
    looking(best.unwrap_or(CENTRE), pool)
}

/// Looks from close by at the wall with the most gold in it.
fn gold_wall(buffer: &BlockBuffer, gold: &[Cell]) -> Camera {
    const TARGETS_TRIED: usize = 60;
    const NEARBY: f64 = 7.0;
    let mut best_view = looking(CENTRE, add(CENTRE, [1, 0, 0]));
    let mut best_count = 0;
    for &target in gold.iter().step_by(gold.len() / TARGETS_TRIED + 1) {
        for eye in ring(target, 4).step_by(2) {
            if !has_line_of_sight(buffer, eye, target) {
                continue;
            }
            let mut nearby_gold = gold.to_vec();
            nearby_gold.retain(|&cell| (centre(cell) - centre(eye)).norm() < NEARBY);
            let count = count_in_view(buffer, eye, target, &nearby_gold);
            if count >= best_count {
                best_count = count;
                best_view = looking(eye, target);
            }
        }
    }
    best_view
}

/// Counts the `cells` that can be seen from `eye` when it looks at `target`.
fn count_in_view(buffer: &BlockBuffer, eye: Cell, target: Cell, cells: &[Cell]) -> usize {
    const COS_HALF_VIEW_ANGLE: f64 = 0.85;
    let towards = |cell: Cell| (centre(cell) - centre(eye)).normalize();
    let is_ahead = |cell: Cell| towards(cell).dot(&towards(target)) > COS_HALF_VIEW_ANGLE;
    cells.iter().filter(|&&cell| is_ahead(cell) && has_line_of_sight(buffer, eye, cell)).count()
}

/// Returns whether only air lies between the middles of two cells.
fn has_line_of_sight(buffer: &BlockBuffer, eye: Cell, target: Cell) -> bool {
    const STEPS: u8 = 64;
    let from = centre(eye);
    let to = centre(target);
    for step in 0..STEPS {
        let point = from.lerp(&to, f64::from(step) / f64::from(STEPS));
        let cell: Cell = BlockPos::containing(point).into();
        if cell == target {
            break;
        }
        if buffer.get(cell) != AIR {
            return false;
        }
    }
    true
}

/// Returns the cells of a horizontal circle around `middle`.
fn ring(middle: Cell, radius: i32) -> impl Iterator<Item = Cell> {
    SquareArea::around_origin(radius)
        .spots()
        .filter(move |[x, z]| (x * x + z * z).isqrt() == radius)
        .map(move |[x, z]| add(middle, [x, 0, z]))
}
