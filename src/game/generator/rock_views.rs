//! Finds the sights of a floating rock, which every seed puts somewhere else.

use super::block_buffer::{BlockBuffer, Cell, SIDES, add, cells_between};
use super::curve::{floor, unit};
use super::fixed_scene::{centre, looking, standing_on};
use super::palette::{AIR, Palette};
use crate::voxels::math::{BlockPos, Camera};

/// The middle of the rock, where every seed has its lava cave.
pub const HEART: Cell = [0, 112, 0];
pub const LAVA_REACH: i32 = 12;

/// On the highest ground near the middle, facing across it.
pub fn spawn(buffer: &BlockBuffer) -> Camera {
    let tops = cells_between([-20, 0, -20], [20, 0, 20]).filter_map(|[x, _, z]| buffer.top(x, z));
    let is_level = |&[x, y, z]: &Cell| {
        cells_between([x - 1, y, z - 1], [x + 1, y, z + 1]).all(|cell| buffer.get(cell) != AIR)
    };
    let ground = tops.filter(is_level).max_by_key(|cell| cell[1]).unwrap_or(HEART);
    Camera { pitch: -0.2, ..standing_on(ground, [-ground[0], -ground[2]]) }
}

/// `rock` is every cell of the rock, and `passage` leads out from its heart.
pub fn find(
    buffer: &BlockBuffer,
    ids: &Palette,
    rock: &[Cell],
    passage: &[Cell],
) -> Vec<(&'static str, Camera)> {
    let exposed = |id: u8| -> Vec<Cell> {
        let is_open = |cell: Cell| SIDES.iter().any(|&step| buffer.get(add(cell, step)) == AIR);
        rock.iter().copied().filter(|&cell| buffer.get(cell) == id && is_open(cell)).collect()
    };
    vec![
        ("whole", whole(passage, 140.0)),
        ("cave-mouth", cave_mouth(buffer, passage)),
        ("lava-cave", lava_cave(buffer, &exposed(ids.lava))),
        ("gold", gold(buffer, &exposed(ids.gold_ore))),
    ]
}

/// From the side that the passage opens on.
pub fn whole(passage: &[Cell], distance: f32) -> Camera {
    let [x, _, z] = passage[passage.len() - 1];
    let [x, z] = unit([x as f32, z as f32]).map(|axis| floor(axis * distance));
    looking([x, 160, z], [0, 118, 0])
}

/// From outside the last place where the passage has rock on both sides.
fn cave_mouth(buffer: &BlockBuffer, passage: &[Cell]) -> Camera {
    let is_walled = |&cell: &Cell| {
        let hits =
            |step: &&Cell| (1..9).any(|far| buffer.get(add(cell, step.map(|s| s * far))) != AIR);
        SIDES.iter().filter(hits).count() >= 4
    };
    let mouth = passage.iter().rposition(is_walled).unwrap_or(0);
    let beyond = passage[(mouth + 30).min(passage.len() - 1)];
    looking(beyond, passage[mouth])
}

fn lava_cave(buffer: &BlockBuffer, lava: &[Cell]) -> Camera {
    let pool = add(HEART, [0, -1, 0]);
    let eyes = ring(add(HEART, [0, 2, 0]), LAVA_REACH - 3);
    let best = eyes.max_by_key(|&eye| count_in_view(buffer, (eye, pool), lava));
    looking(best.unwrap_or(HEART), pool)
}

/// Close to the wall with the most gold in it.
fn gold(buffer: &BlockBuffer, gold: &[Cell]) -> Camera {
    const TRIED: usize = 60;
    let veins = gold.iter().step_by(gold.len() / TRIED + 1);
    let eyes = veins.flat_map(|&vein| ring(vein, 4).step_by(2).map(move |eye| (eye, vein)));
    let is_near = |eye: Cell, cell: Cell| (centre(cell) - centre(eye)).norm() < 7.0;
    let score = |&(eye, vein): &(Cell, Cell)| {
        let near: Vec<_> = gold.iter().copied().filter(|&cell| is_near(eye, cell)).collect();
        count_in_view(buffer, (eye, vein), &near)
    };
    let best = eyes.filter(|&(eye, vein)| sees(buffer, eye, vein)).max_by_key(score);
    best.map_or(looking(HEART, add(HEART, [1, 0, 0])), |(eye, vein)| looking(eye, vein))
}

fn count_in_view(buffer: &BlockBuffer, (eye, target): (Cell, Cell), sights: &[Cell]) -> usize {
    let towards = |cell: Cell| (centre(cell) - centre(eye)).normalize();
    let is_ahead = |cell: Cell| towards(cell).dot(&towards(target)) > 0.85;
    sights.iter().filter(|&&cell| is_ahead(cell) && sees(buffer, eye, cell)).count()
}

/// Whether only air lies between the middles of two cells.
fn sees(buffer: &BlockBuffer, eye: Cell, target: Cell) -> bool {
    const STEPS: u8 = 64;
    let from = centre(eye);
    let to = centre(target);
    let path = (0..STEPS)
        .map(|step| BlockPos::containing(from.lerp(&to, f64::from(step) / f64::from(STEPS))));
    let cells = path.map(|BlockPos { x, y, z }| [x, y, z]);
    cells.take_while(|&cell| cell != target).all(|cell| buffer.get(cell) == AIR)
}

/// The cells about `radius` from `middle`, at its height.
fn ring(middle: Cell, radius: i32) -> impl Iterator<Item = Cell> {
    let steps = cells_between([-radius, 0, -radius], [radius, 0, radius]);
    steps
        .filter(move |[x, _, z]| (x * x + z * z).isqrt() == radius)
        .map(move |step| add(middle, step))
}
