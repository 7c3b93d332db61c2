//! A small island that shows every block, render type and light. It takes no seed.

use super::block_buffer::{BlockBuffer, BlockSink, Cell, add, cells_between};
use super::buildings::BuildingSite;
use super::curve::{floor, polyline, ramp, square};
use super::fixed_scene::{FixedScene, looking, standing_on};
use super::land::SEA_LEVEL;
use super::palette::{AIR, Palette};
use super::random::Seed;
use super::trees::{Sapling, Tree};
use crate::content::Blocks;
use crate::voxels::block::KindId;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos};

/// The height of the lawn. Every other height here is measured from it.
const LAWN: i32 = SEA_LEVEL + 2;
const SEA_BED: i32 = -12;
const HALF: i32 = CHUNK_SIZE as i32;
const EXHIBITS_IN_A_ROW: i32 = 11;
/// As many as the island has room for.
const MAX_EXHIBITS: usize = 15 * EXHIBITS_IN_A_ROW as usize;
const POND: Cell = [-22, 0, 10];

/// It shows the blocks that the game had at generator `version`, and all of the user's.
pub fn build(ids: &Palette, blocks: &Blocks, version: u32) -> FixedScene {
    let mut island = Island { buffer: BlockBuffer::around_origin(1, LAWN + 24), ids };
    let mut sea = Island { buffer: BlockBuffer::column(LAWN), ids };
    for [x, _, z] in cells_between([-HALF, 0, -HALF], [HALF - 1, 0, HALF - 1]) {
        island.ground(x, z, ground_height(x, z));
        sea.ground(x, z, SEA_BED);
    }
    let exhibits = exhibits(blocks, version);
    island.gallery(&exhibits);
    let rows = (exhibits.len() as i32 + EXHIBITS_IN_A_ROW - 1) / EXHIBITS_IN_A_ROW;
    island.waterworks();
    island.rooms();
    island.garden();

    let view = |from: Cell, at: Cell| looking(on_lawn(from), on_lawn(at));
    FixedScene {
        columns: island.buffer.columns().collect(),
        surroundings: sea.buffer.grids(ColumnPos::new(0, 0)),
        tint: |x| {
            let dry = ramp(x as f32, -48.0, 48.0);
            [0.88 + 0.3 * dry, 1.0, 1.08 - 0.24 * dry]
        },
        spawn: standing_on(on_lawn([0, 0, 12]), [0, -1]),
        arrival: None,
        viewpoints: vec![
            ("overview", view([-34, 32, 58], [0, 0, 4])),
            ("blocks", view([0, 5 + rows, 7 + rows], [0, rows / 2 + 1, -7 - rows])),
            ("lamps", view([15, 3, 9], [25, 2, 9])),
            ("pond", view([-17, 6, 22], [-23, 0, 4])),
            ("underwater", view(add(POND, [3, -2, 3]), add(POND, [-3, -2, -3]))),
            ("sealed-room", view([30, 2, 9], [26, 2, 9])),
        ],
    }
}

fn exhibits(blocks: &Blocks, version: u32) -> Vec<KindId> {
    let mut kinds: Vec<_> =
        blocks.kinds_of_version(version).filter(|&kind| kind != KindId::AIR).collect();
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

/// A rounded square of lawn with a bowl for the pond, then a beach that shelves to the sea bed.
fn ground_height(x: i32, z: i32) -> i32 {
    const SHORE: [(f32, f32); 4] =
        [(33.0, 0.9), (38.0, -1.5), (42.0, -4.0), (47.0, SEA_BED as f32)];
    const BOWL: [(f32, f32); 3] = [(3.0, -4.5), (6.0, -3.0), (8.0, 0.5)];
    let from_middle = (square((x * x) as f32) + square((z * z) as f32)).sqrt().sqrt();
    let from_pond = (square((x - POND[0]) as f32) + square((z - POND[2]) as f32)).sqrt();
    floor(polyline(&SHORE, from_middle).min(polyline(&BOWL, from_pond)))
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
        let (top, under) = if height == 0 { (ids.grass, ids.dirt) } else { (ids.sand, ids.sand) };
        let is_pond = (x - POND[0]).abs().max((z - POND[2]).abs()) <= 8;
        let water = if is_pond { 0 } else { SEA_LEVEL - LAWN };
        for (top, id) in [
            (water, ids.water),
            (height, top),
            (height - 1, under),
            (height - 3, ids.stone),
            (-LAWN, ids.bedrock),
        ] {
            self.fill([x, -LAWN, z], [x, top, z], id);
        }
    }

    /// Steps with the exhibits on them, from the front left.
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
            let y = 1 + row * 3 / 2;
            let z = -7 - 2 * row;
            if place == 0 {
                self.fill([-12, 1, z - 1], [12, y, z], ids.planks);
            }
            let cell = [2 * place + 1 - EXHIBITS_IN_A_ROW, y + 1, z];
            self.buffer.set_kind(on_lawn(cell), kind);
        }
    }

    /// Things to see in the pond, and a tank that puts water behind glass.
    fn waterworks(&mut self) {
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

    /// A closed room with every kind of lamp, and a dark one behind the wall that they stand at.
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
        for (z, lamp) in [(5, ids.red_lamp), (9, ids.green_lamp), (13, ids.blue_lamp)] {
            self.set([25, 2, z], lamp);
        }
        for z in [4, 14] {
            self.set([20, 1, z], ids.wooden_crate);
            self.set([20, 2, z], ids.torch);
        }
    }

    fn garden(&mut self) {
        let ids = self.ids;
        let seed = Seed::from_text("showcase");
        BuildingSite { buffer: &mut self.buffer, ids, middle: on_lawn([0, 0, 27]), turns: 2 }.hut();
        for (tree, [x, z], leaves) in [
            (Tree::GreatOak, [-22, -19], ids.leaves),
            (Tree::Oak, [19, -6], ids.autumn_leaves),
            (Tree::Birch, [27, -9], ids.leaves),
            (Tree::Pine, [18, -18], ids.leaves),
            (Tree::Pine, [25, -23], ids.leaves),
            (Tree::Birch, [-31, -10], ids.autumn_leaves),
            (Tree::Oak, [14, 25], ids.leaves),
            (Tree::Palm, [29, 28], ids.leaves),
            (Tree::Cactus, [-29, 29], ids.leaves),
            (Tree::Bush, [-10, 24], ids.leaves),
            (Tree::Boulder, [-30, 19], ids.leaves),
        ] {
            let root = on_lawn([x, ground_height(x, z), z]);
            Sapling { buffer: &mut self.buffer, ids, dice: seed.dice(x, z), root, leaves }
                .grow(tree);
        }
        for cell in cells_between([-HALF, LAWN, -HALF], [HALF, LAWN, HALF]) {
            let roll = seed.branch("flowers").dice(cell[0], cell[2]).roll(0..=79) as usize;
            let plants = [ids.poppy, ids.buttercup, ids.tall_grass, ids.tall_grass];
            if roll < plants.len() && self.buffer.get(cell) == ids.grass {
                self.buffer.replace(add(cell, [0, 1, 0]), AIR, plants[roll]);
            }
        }
    }
}
