//! The floating rock, which fits in a cube of 128 blocks. Its shape is 3D noise that fades away
//! from a centre and is cut off at a plateau.

use super::block_buffer::{BlockBuffer, BlockSink, Cell, Ellipsoid, SIDES, add, cells_between};
use super::curve::{floor, square, turn};
use super::fixed_scene::FixedScene;
use super::ores::RockBody;
use super::palette::{AIR, Palette, Version2Palette};
use super::random::{Noise, Seed};
use super::rock_views::{self, CENTRE, LAVA_REACH};
use crate::voxels::math::WORLD_HEIGHT;
use crate::voxels::world::empty_column;

const SIZE: i32 = 128;
/// The world position of the cube's lowest corner.
const CORNER: Cell = [-64, 48, -64];
/// Each octave of noise lies within this distance of 1.
const AMPLITUDE: f32 = 0.5;
/// Lava and gold appear where their three summed octaves exceed these values.
const LAVA_THRESHOLD: f32 = 3.2;
const GOLD_THRESHOLD: f32 = 3.6;
/// The length in blocks of the passage that leads out of the lava cave.
const PASSAGE_LENGTH: i32 = 58;

const _: () = assert!(CORNER[1] + SIZE <= WORLD_HEIGHT, "the rock's cube must fit in the world");

pub fn build(seed: Seed, ids: &Palette, version_2: Option<Version2Palette>) -> FixedScene {
    let mut buffer = BlockBuffer::around_origin(2, CORNER[1] + SIZE);
    let shape = RockShape::new(seed);
    for cell in inner_cells() {
        if shape.is_solid(in_cube(cell)) {
            buffer.set(cell, ids.stone);
        }
    }
    carve_lava_cave(ids, &mut buffer);
    let passage = carve_passage(seed, ids, &mut buffer);
    let solid: Vec<_> = inner_cells().filter(|&cell| buffer.get(cell) != AIR).collect();
    add_lava_grass_and_gold(seed, ids, &solid, &mut buffer);

    let views = rock_views::find(&buffer, ids, &solid, &passage);
    if let Some(palette) = version_2 {
        let rock = RockBody {
            low: CORNER,
            high: add(CORNER, [SIZE - 1; 3]),
            // The rock has no heightmap, so its surface is taken to be its flat top.
            surface_height: |_, _| CORNER[1] + SIZE * 7 / 8,
            marcasite_ceiling: CENTRE[1] + 8,
            stone: ids.stone,
        };
        rock.place_veins(&palette, seed.branch("ores").rng_at(0, 0), &mut buffer);
    }

    FixedScene {
        columns: buffer.columns().collect(),
        surroundings: empty_column(),
        tint: |_| [1.0; 3],
        spawn: rock_views::spawn(&buffer),
        flying_spawn: Some(rock_views::whole_rock(&passage, 105.0)),
        views,
    }
}

/// Returns every cell of the cube except its outermost layer.
fn inner_cells() -> impl Iterator<Item = Cell> {
    cells_between(add(CORNER, [1; 3]), add(CORNER, [SIZE - 2; 3]))
}

/// Turns some of the `solid` cells into other blocks, and removes those that touch nothing.
fn add_lava_grass_and_gold(seed: Seed, ids: &Palette, solid: &[Cell], buffer: &mut BlockBuffer) {
    let gold = seed.noise("gold", 0.1);
    let lava = seed.noise("lava", 0.1);
    for &cell in solid {
        let is_air = |step| buffer.get(add(cell, step)) == AIR;
        let distance_squared: i32 = (0..3).map(|axis| (cell[axis] - CENTRE[axis]).pow(2)).sum();
        let is_near_centre = distance_squared < LAVA_REACH.pow(2);
        let id = if SIDES.into_iter().all(is_air) {
            AIR
        } else if is_near_centre && sum_of_three_octaves(lava, cell) > LAVA_THRESHOLD {
            ids.lava
        } else if buffer.get(cell) == ids.lava {
            // The cave's pool of lava is left as it is.
            continue;
        } else if is_air([0, 1, 0]) {
            ids.grass
        } else if sum_of_three_octaves(gold, cell) > GOLD_THRESHOLD {
            ids.gold_ore
        } else {
            continue;
        };
        buffer.set(cell, id);
    }
}

/// Converts a cell to coordinates that run from 0 to 1 across the cube.
fn in_cube(cell: Cell) -> [f64; 3] {
    [0, 1, 2].map(|axis| f64::from(cell[axis] - CORNER[axis]) / f64::from(SIZE))
}

/// Samples noise that is centred on 1, as every threshold in this file assumes.
fn centred(noise: Noise, point: [f64; 3]) -> f32 {
    1.0 + AMPLITUDE * noise.at_3d(point).clamp(-1.0, 1.0)
}

/// Adds octaves of equal strength, so the result is centred on 3.
fn sum_of_three_octaves(noise: Noise, cell: Cell) -> f32 {
    let point = in_cube(cell);
    noise.octaves().take(3).map(|octave| centred(octave, point)).sum()
}

struct RockShape {
    body: Noise,
    lumps: Noise,
    caves: Noise,
}

impl RockShape {
    const OCTAVES: u8 = 5;

    fn new(seed: Seed) -> Self {
        let noise = |purpose, frequency: f64| seed.noise(purpose, 1.0 / frequency);
        Self { body: noise("body", 1.0), lumps: noise("lumps", 3.0), caves: noise("caves", 5.0) }
    }

    fn is_solid(&self, point: [f64; 3]) -> bool {
        let [x, y, z] = point.map(|axis| axis as f32);
        // This factor fades from 1 to 0 between heights 0.8 and 0.9, which gives a flat top.
        let plateau = (1.0 - (y - 0.8) * 10.0).clamp(0.0, 1.0);
        let distance_squared =
            square((x - 0.5) * 1.5) + square((y - 1.0) * 0.8) + square((z - 0.5) * 1.5);
        // The rock is densest at the middle of the cube's top, and so tapers downwards.
        let falloff = plateau * 0.1 / distance_squared;
        // The test is body · falloff · (lumps + 0.4)^1.8 > 3.1. Both sides are raised to the fifth
        // power, which avoids `powf`.
        let is_dense = |body: f32, lumps: f32| {
            power(body * falloff, 5) * power(lumps + 0.4, 9) > power(3.1, 5)
        };

        // Most cells would be air even if all the noise that is still to be sampled were at its
        // maximum, so the function returns early for them.
        let max_octave = 1.0 + AMPLITUDE;
        if !is_dense(f32::from(Self::OCTAVES) * max_octave, max_octave) {
            return false;
        }
        let lumps = centred(self.lumps, point);
        let mut body = 0.0;
        for (octaves_left, octave) in (1..=Self::OCTAVES).rev().zip(self.body.octaves()) {
            if !is_dense(body + f32::from(octaves_left) * max_octave, lumps) {
                return false;
            }
            // Halving y stretches the body's features vertically.
            body += centred(octave, [point[0], point[1] * 0.5, point[2]]);
        }
        // Caves are hollowed out wherever their noise is low.
        is_dense(body, lumps) && power(centred(self.caves, point), 3) >= 0.5
    }
}

/// Raises to a power by multiplying, since `powi` may round differently on another machine.
fn power(base: f32, exponent: usize) -> f32 {
    std::iter::repeat_n(base, exponent).product()
}

/// Builds a walled chamber over a pool of lava, since the noise's own caves may miss the centre.
fn carve_lava_cave(ids: &Palette, buffer: &mut BlockBuffer) {
    let walls = Ellipsoid { centre: add(CENTRE, [0, 1, 0]), radius: 14.4, half_height: 10.4 };
    let chamber = Ellipsoid { centre: add(CENTRE, [0, 2, 0]), radius: 11.4, half_height: 6.4 };
    let pool = Ellipsoid { centre: add(CENTRE, [0, -5, 0]), radius: 5.4, half_height: 2.4 };
    buffer.replace_in(walls, AIR, ids.stone);
    buffer.replace_in(chamber, ids.stone, AIR);
    buffer.replace_in(pool, ids.stone, ids.lava);
}

/// Carves a passage from the lava cave to the open air, and returns its cells in that order.
fn carve_passage(seed: Seed, ids: &Palette, buffer: &mut BlockBuffer) -> Vec<Cell> {
    let mut rng = seed.branch("passage").rng_at(0, 0);
    let mut heading = rng.heading();
    let [mut x, mut z] = [0.0; 2];
    let mut passage = Vec::new();
    for step in 0..PASSAGE_LENGTH {
        heading = turn(heading, rng.between(-0.12, 0.12));
        x += heading[0];
        z += heading[1];
        // The passage climbs one block in five, and widens towards its mouth.
        let centre = add(CENTRE, [floor(x), 2 + step / 5, floor(z)]);
        let radius = rng.between(2.6, 3.4) + step as f32 / 16.0;
        buffer.replace_in(Ellipsoid { centre, radius, half_height: radius }, ids.stone, AIR);
        passage.push(centre);
    }
    passage
}
