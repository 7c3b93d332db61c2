//! A small island that shows every block, render type and light. It takes no seed.

use super::area::{SquareArea, spots_between};
use super::block_buffer::{BlockBuffer, BlockSink, Cell, add};
use super::buildings::BuildingSite;
use super::curve::{Knot, floor, piecewise_linear, ramp, square};
use super::fixed_scene::{FixedScene, NamedView, looking, standing_on};
use super::land::SEA_LEVEL;
use super::palette::{AIR, Palette};
use super::random::Seed;
use super::trees::{Tree, TreeBuilder};
use crate::content::Blocks;
use crate::voxels::block::KindId;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos};

/// The height of the lawn. Every other height in this file is measured from it.
const LAWN: i32 = SEA_LEVEL + 2;
const SEA_BED: i32 = -12;
/// The island's columns reach this far from the origin.
const HALF_WIDTH: i32 = CHUNK_SIZE as i32;
const EXHIBITS_IN_A_ROW: i32 = 11;
/// The island has room for this many blocks on display.
const MAX_EXHIBITS: usize = 15 * EXHIBITS_IN_A_ROW as usize;
const POND: Cell = [-22, 0, 10];

/// Builds the island. It displays the built-in blocks of generator `version`, and all of the user's
/// blocks.
pub fn build(ids: &Palette, blocks: &Blocks, version: u32) -> FixedScene {
    let mut island = Island { buffer: BlockBuffer::around_origin(1, LAWN + 24), ids };
    let mut sea = Island { buffer: BlockBuffer::column(LAWN), ids };
    for [x, z] in spots_between([-HALF_WIDTH; 2], [HALF_WIDTH - 1; 2]) {
        island.ground(x, z, ground_height(x, z));
        sea.ground(x, z, SEA_BED);
    }
    let exhibits = exhibits(blocks, version);
    island.gallery(&exhibits);
    let rows = exhibits.len().div_ceil(EXHIBITS_IN_A_ROW as usize) as i32;
    island.pond_and_tank();
    island.rooms();
    island.garden();

    let view = |name, from: Cell, at: Cell| NamedView {
        name,
        camera: looking(on_lawn(from), on_lawn(at)),
    };
    FixedScene {
        columns: island.buffer.columns().collect(),
        surroundings: sea.buffer.grids(ColumnPos::new(0, 0)),
        // Foliage turns from lush in the west to dry in the east.
        tint: |x| {
            let dry = ramp(x as f32, -48.0, 48.0);
            [0.88 + 0.3 * dry, 1.0, 1.08 - 0.24 * dry]
        },
        spawn: standing_on(on_lawn([0, 0, 12]), [0, -1]),
        flying_spawn: None,
        views: vec![
            view("overview", [-34, 32, 58], [0, 0, 4]),
            view("blocks", [0, 5 + rows, 7 + rows], [0, rows / 2 + 1, -7 - rows]),
            view("lamps", [15, 3, 9], [25, 2, 9]),
            view("pond", [-17, 6, 22], [-23, 0, 4]),
            view("underwater", add(POND, [3, -2, 3]), add(POND, [-3, -2, -3])),
            view("sealed-room", [30, 2, 9], [26, 2, 9]),
        ],
    }
}

fn exhibits(blocks: &Blocks, version: u32) -> Vec<KindId> {
    let mut kinds: Vec<_> =
        blocks.kinds_up_to_version(version).filter(|&kind| kind != KindId::AIR).collect();
    if kinds.len() > MAX_EXHIBITS {
        let count = kinds.len();
        log::warn!("the showcase has room for the first {MAX_EXHIBITS} of {count} kinds of block");
    }
    kinds.truncate(MAX_EXHIBITS);
    kinds
}

fn on_lawn(cell: Cell) -> Cell {
    add(cell, [0, LAWN, 0])
}

/// Shapes the island as a rounded square of lawn, with a bowl for the pond and a beach that slopes
/// down to the sea bed.
fn ground_height(x: i32, z: i32) -> i32 {
    // Each of these curves gives the height at a distance from its centre.
    const SHORE: [Knot; 4] = [
        Knot { input: 33.0, output: 0.9 },
        Knot { input: 38.0, output: -1.5 },
        Knot { input: 42.0, output: -4.0 },
        Knot { input: 47.0, output: SEA_BED as f32 },
    ];
    const BOWL: [Knot; 3] = [
        Knot { input: 3.0, output: -4.5 },
        Knot { input: 6.0, output: -3.0 },
        Knot { input: 8.0, output: 0.5 },
    ];
    // Measuring distance as (x⁴ + z⁴)^¼ makes the outline a rounded square.
    let from_middle = (square((x * x) as f32) + square((z * z) as f32)).sqrt().sqrt();
    let from_pond = (square((x - POND[0]) as f32) + square((z - POND[2]) as f32)).sqrt();
    floor(piecewise_linear(&SHORE, from_middle).min(piecewise_linear(&BOWL, from_pond)))
}

struct Island<'a> {
    buffer: BlockBuffer,
    ids: &'a Palette,
}

impl Island<'_> {
    fn set(&mut self, cell: Cell, id: u8) {
        self.buffer.set(on_lawn(cell), id);
    }

    fn fill(&mut self, low: Cell, high: Cell, id: u8) {
        self.buffer.fill(on_lawn(low), on_lawn(high), id);
    }

    fn ground(&mut self, x: i32, z: i32, height: i32) {
        let ids = self.ids;
        let is_lawn = height == 0;
        let is_pond = SquareArea { centre: [POND[0], POND[2]], reach: 8 }.contains([x, z]);
        let water_level = if is_pond { 0 } else { SEA_LEVEL - LAWN };
        // Each layer is drawn from the bottom of the world up, and overwrites the lower part of the
        // layer before it.
        let mut fill_up_to = |top, id| self.fill([x, -LAWN, z], [x, top, z], id);
        fill_up_to(water_level, ids.water);
        fill_up_to(height, if is_lawn { ids.grass } else { ids.sand });
        fill_up_to(height - 1, if is_lawn { ids.dirt } else { ids.sand });
        fill_up_to(height - 3, ids.stone);
        fill_up_to(-LAWN, ids.bedrock);
    }

    /// Draws rising steps with the exhibits on them, starting at the front left.
    fn gallery(&mut self, exhibits: &[KindId]) {
        let ids = self.ids;
        self.fill([-12, 0, -6], [12, 0, 0], ids.sandstone);
        self.fill([-1, 0, 1], [1, 0, 22], ids.gravel);
        self.fill([-13, 0, 9], [13, 0, 10], ids.gravel);
        for [x, z] in [[-12, 0], [12, 0], [-3, 16], [3, 16]] {
            self.set([x, 1, z], ids.cobblestone);
            self.set([x, 2, z], ids.torch);
        }

        for (index, &kind) in (0..).zip(exhibits) {
            let row = index / EXHIBITS_IN_A_ROW;
            let place = index % EXHIBITS_IN_A_ROW;
            // Each step is 2 blocks deep, and on average 1.5 blocks higher than the one before.
            let y = 1 + row * 3 / 2;
            let z = -7 - 2 * row;
            if place == 0 {
                self.fill([-12, 1, z - 1], [12, y, z], ids.planks);
            }
            // The exhibits stand two blocks apart, in a row that is centred on x = 0.
            let cell = [2 * place + 1 - EXHIBITS_IN_A_ROW, y + 1, z];
            self.buffer.set_kind(on_lawn(cell), kind);
        }
    }

    /// Draws some things to see in the pond, and a tank that puts water behind glass.
    fn pond_and_tank(&mut self) {
        let ids = self.ids;
        self.set(add(POND, [-2, -4, -2]), ids.glowstone);
        self.set(add(POND, [-3, -4, 1]), ids.wooden_crate);
        self.fill(add(POND, [1, -5, -3]), add(POND, [1, -3, -3]), ids.stone_bricks);
        self.fill([-28, 0, -6], [-20, 1, -2], ids.stone_bricks);
        self.fill([-28, 2, -6], [-20, 4, -2], ids.glass);
        self.fill([-27, 2, -5], [-21, 4, -3], ids.water);
        self.fill([-27, 1, -5], [-21, 1, -3], ids.sand);
        self.set([-26, 2, -4], ids.gold_ore);
        self.set([-22, 2, -4], ids.glowstone);
    }

    /// Draws a closed room with every kind of lamp, and a dark room behind the lamps' wall.
    fn rooms(&mut self) {
        let ids = self.ids;
        self.fill([14, 0, 3], [26, 5, 15], ids.stone_bricks);
        self.fill([26, 0, 6], [31, 4, 12], ids.stone_bricks);
        self.fill([13, 6, 2], [27, 6, 16], ids.planks);
        self.fill([15, 7, 4], [25, 7, 14], ids.planks);
        self.fill([15, 1, 4], [25, 5, 14], AIR);
        self.fill([27, 1, 7], [30, 3, 11], AIR);
        // A plain grey floor shows the colour of light best.
        self.fill([15, 0, 4], [25, 0, 14], ids.stone);
        self.set([25, 2, 5], ids.red_lamp);
        self.set([25, 2, 9], ids.green_lamp);
        self.set([25, 2, 13], ids.blue_lamp);
        for z in [4, 14] {
            self.set([20, 1, z], ids.wooden_crate);
            self.set([20, 2, z], ids.torch);
        }
    }

    fn garden(&mut self) {
        let ids = self.ids;
        let seed = Seed::from_text("showcase");
        BuildingSite { buffer: &mut self.buffer, ids, middle: on_lawn([0, 0, 27]), turns: 2 }.hut();
        let mut plant = |tree, [x, z]: [i32; 2], leaves| {
            let root = on_lawn([x, ground_height(x, z), z]);
            let rng = seed.rng_at(x, z);
            TreeBuilder { buffer: &mut self.buffer, ids, rng, root, leaves }.grow(tree);
        };
        plant(Tree::GreatOak, [-22, -19], ids.leaves);
        plant(Tree::Oak, [19, -6], ids.autumn_leaves);
        plant(Tree::Birch, [27, -9], ids.leaves);
        plant(Tree::Pine, [18, -18], ids.leaves);
        plant(Tree::Pine, [25, -23], ids.leaves);
        plant(Tree::Birch, [-31, -10], ids.autumn_leaves);
        plant(Tree::Oak, [14, 25], ids.leaves);
        plant(Tree::Palm, [29, 28], ids.leaves);
        plant(Tree::Cactus, [-29, 29], ids.leaves);
        plant(Tree::Bush, [-10, 24], ids.leaves);
        plant(Tree::Boulder, [-30, 19], ids.leaves);

        // Four blocks of the lawn in 80 get a small plant.
        let plants = [ids.poppy, ids.buttercup, ids.tall_grass, ids.tall_grass];
        for [x, z] in SquareArea::around_origin(HALF_WIDTH).spots() {
            let roll = seed.branch("flowers").rng_at(x, z).roll(0..=79) as usize;
            if roll < plants.len() && self.buffer.get([x, LAWN, z]) == ids.grass {
                self.buffer.replace([x, LAWN + 1, z], AIR, plants[roll]);
            }
        }
    }
}
