//! The floating rock: noise, faded away from a centre and cut off at a plateau, in a cube of 128.

use super::block_buffer::{BlockBuffer, BlockSink, Cell, SIDES, add, cells_between};
use super::curve::{floor, square, turn};
use super::fixed_scene::FixedScene;
use super::ores::Bed;
use super::palette::{AIR, Finds, Palette};
use super::random::{Noise, Seed};
use super::rock_views::{self, HEART, LAVA_REACH};
use crate::voxels::world::empty_column;

const SIZE: i32 = 128;
/// The cube's lowest corner, in the world.
const CORNER: Cell = [-64, 48, -64];
/// How far one octave strays from its centre of 1.
const SWING: f32 = 0.5;

pub fn build(seed: Seed, ids: &Palette, finds: Option<Finds>) -> FixedScene {
    let mut buffer = BlockBuffer::around_origin(2, CORNER[1] + SIZE);
    let shape = BlockShape::new(seed);
    let cube = || cells_between(add(CORNER, [1; 3]), add(CORNER, [SIZE - 2; 3]));
    for cell in cube().filter(|&cell| shape.is_solid(in_cube(cell))) {
        buffer.set(cell, ids.stone);
    }
    let passage = open_the_heart(seed, ids, &mut buffer);
    let solid: Vec<_> = cube().filter(|&cell| buffer.get(cell) != AIR).collect();

    let gold = seed.noise("gold", 0.1);
    let lava = seed.noise("lava", 0.1);
    for &cell in &solid {
        let is_air = |step| buffer.get(add(cell, step)) == AIR;
        let from_heart: i32 = (0..3).map(|axis| (cell[axis] - HEART[axis]).pow(2)).sum();
        let id = if SIDES.into_iter().all(is_air) {
            AIR
        } else if from_heart < LAVA_REACH.pow(2) && summed(lava, 3, in_cube(cell)) > 3.2 {
            ids.lava
        } else if buffer.get(cell) == ids.lava {
            continue;
        } else if is_air([0, 1, 0]) {
            ids.grass
        } else if summed(gold, 3, in_cube(cell)) > 3.6 {
            ids.gold_ore
        } else {
            continue;
        };
        buffer.set(cell, id);
    }

    let viewpoints = rock_views::find(&buffer, ids, &solid, &passage);
    if let Some(finds) = finds {
        let bounds = [CORNER, add(CORNER, [SIZE - 1; 3])];
        let ground = |_, _| CORNER[1] + SIZE * 7 / 8;
        let bed = Bed { bounds, ground, deep: HEART[1] + 8, stone: ids.stone };
        bed.lay_veins(&finds, seed.branch("ores").dice(0, 0), &mut buffer);
    }

    FixedScene {
        columns: buffer.columns().collect(),
        surroundings: empty_column(),
        tint: |_| [1.0; 3],
        spawn: rock_views::spawn(&buffer),
        arrival: Some(rock_views::whole(&passage, 105.0)),
        viewpoints,
    }
}

/// A position in the cube, from 0 to 1 each way.
fn in_cube(cell: Cell) -> [f64; 3] {
    [0, 1, 2].map(|axis| f64::from(cell[axis] - CORNER[axis]) / f64::from(SIZE))
}

/// Noise centred on 1, which every threshold here assumes.
fn centred(noise: Noise, point: [f64; 3]) -> f32 {
    1.0 + SWING * noise.in_space(point).clamp(-1.0, 1.0)
}

/// Octaves of equal strength, so the sum is centred on their number.
fn summed(noise: Noise, octaves: usize, point: [f64; 3]) -> f32 {
    noise.octaves().take(octaves).map(|octave| centred(octave, point)).sum()
}

struct BlockShape {
    body: Noise,
    lumps: Noise,
    caves: Noise,
}

impl BlockShape {
    const OCTAVES: u8 = 5;

    fn new(seed: Seed) -> Self {
        let noise = |purpose, frequency: f64| seed.noise(purpose, 1.0 / frequency);
        Self { body: noise("body", 1.0), lumps: noise("lumps", 3.0), caves: noise("caves", 5.0) }
    }

    fn is_solid(&self, point: [f64; 3]) -> bool {
        let [x, y, z] = point.map(|axis| axis as f32);
        let plateau = (1.0 - (y - 0.8) * 10.0).clamp(0.0, 1.0);
        let gap = square((x - 0.5) * 1.5) + square((y - 1.0) * 0.8) + square((z - 0.5) * 1.5);
        let falloff = plateau * 0.1 / gap;
        // body · falloff · (lumps + 0.4)^1.8 > 3.1, raised to the fifth power to do without `powf`.
        let is_dense = |body: f32, lumps: f32| {
            power(body * falloff, 5) * power(lumps + 0.4, 9) > power(3.1, 5)
        };

        // Most cells are settled early, whatever the noise not yet sampled turns out to be.
        if !is_dense(f32::from(Self::OCTAVES) * (1.0 + SWING), 1.0 + SWING) {
            return false;
        }
        let lumps = centred(self.lumps, point);
        let mut body = 0.0;
        for (left, octave) in (1..=Self::OCTAVES).rev().map(f32::from).zip(self.body.octaves()) {
            if !is_dense(body + left * (1.0 + SWING), lumps) {
                return false;
            }
            body += centred(octave, [point[0], point[1] * 0.5, point[2]]);
        }
        is_dense(body, lumps) && power(centred(self.caves, point), 3) >= 0.5
    }
}

fn power(base: f32, exponent: usize) -> f32 {
    std::iter::repeat_n(base, exponent).product()
}

/// Walls in a chamber over a pool of lava, with a passage to the open air, since the caves of
/// the noise may miss the centre. Returns the cells along the passage, from the chamber outwards.
fn open_the_heart(seed: Seed, ids: &Palette, buffer: &mut BlockBuffer) -> Vec<Cell> {
    buffer.blob(add(HEART, [0, 1, 0]), [14.4, 10.4], AIR, ids.stone);
    buffer.blob(add(HEART, [0, 2, 0]), [11.4, 6.4], ids.stone, AIR);
    buffer.blob(add(HEART, [0, -5, 0]), [5.4, 2.4], ids.stone, ids.lava);

    let mut dice = seed.branch("passage").dice(0, 0);
    let mut heading = dice.heading();
    let mut at = [0.0; 2];
    let passage = (0..58).map(|step| {
        heading = turn(heading, dice.between(-0.12, 0.12));
        at = [at[0] + heading[0], at[1] + heading[1]];
        let cell = add(HEART, [floor(at[0]), 2 + step / 5, floor(at[1])]);
        let radius = dice.between(2.6, 3.4) + step as f32 / 16.0;
        buffer.blob(cell, [radius, radius], ids.stone, AIR);
        cell
    });
    passage.collect()
}
