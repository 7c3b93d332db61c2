//! Random worlds for the tests that compare the mesher with the model.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use fastrand::Rng;

use crate::voxels::block::{Block, BlockColor, BlockRegistry};
use crate::voxels::math::{ChunkPos, ColumnPos};
use crate::voxels::test_support::positions_between;
use crate::voxels::world::{ChunkMap, Column, empty_column};

/// The chunk that is meshed. It has a neighbour on every side.
pub const CHUNK: ChunkPos = ChunkPos::new(-1, 1, 2);

/// The low bytes of the first three ids are those of air, stone and glass, so a mesher that ignored
/// a high byte would confuse them. The last id is too high for a vertex.
const EXTRA_BLOCKS: &str = "
    [blocks.high_slab]
    id = 256
    shape = 'slab'
    [blocks.high_leaves]
    id = 260
    render = 'cutout'
    [blocks.high_glass]
    id = 269
    render = 'translucent'
    [blocks.highest_stone]
    id = 4100
    [blocks.glass_stairs]
    shape = 'stairs'
    render = 'translucent'
";

const CUBES: &[&str] =
    &["stone", "grass", "glass", "water", "leaves", "lava", "glowstone", "red_lamp", "torch"];
const HIGH_CUBES: &[&str] = &["high_leaves", "high_glass", "highest_stone"];
const SHAPES: &[&str] = &[
    "plank_slab",
    "plank_stairs",
    "cobblestone_stairs",
    "glass_stairs",
    "fence",
    "glass_pane",
    "door",
    "ladder",
    "bed",
    "wood",
    "furnace",
];

/// The sorts of block that a world may have besides plain cubes.
#[derive(Clone, Copy)]
pub struct Features {
    /// This flag adds shaped blocks, and gives every block a random state.
    pub shapes: bool,
    pub high_ids: bool,
    pub colors: bool,
}

pub fn registry() -> Arc<BlockRegistry> {
    static REGISTRY: LazyLock<Arc<BlockRegistry>> =
        LazyLock::new(|| BlockRegistry::parse(EXTRA_BLOCKS, "blocks.toml").unwrap());
    REGISTRY.clone()
}

/// Builds and lights a world that has heaps of random blocks in and around [`CHUNK`].
pub fn random_world(seed: u64, features: Features) -> ChunkMap {
    let mut columns = BTreeMap::new();
    for pos in CHUNK.column().three_by_three() {
        columns.insert(pos, Column { blocks: empty_column(), light: None });
    }
    let mut scene = Scene { columns, rng: Rng::with_seed(seed), features };

    // A heap at each corner, edge and side of the chunk puts blocks in all 26 neighbours.
    // Each heap is 6 blocks wide, and is centred at 0, 24 or 48 along each axis.
    for [x, y, z] in positions_between([0; 3], [2; 3]) {
        scene.add_heap([x * 24 - 3, y * 24 - 3, z * 24 - 3], [6; 3]);
    }
    for _ in 0..20 {
        let corner = std::array::from_fn(|_| scene.rng.i32(-4..44));
        let size = std::array::from_fn(|_| scene.rng.i32(2..12));
        scene.add_heap(corner, size);
    }
    // A sealed room gives faces that no sunlight reaches, and its flooded floor makes some wet.
    scene.fill([8, 8, 8], [19, 17, 19], Block::STONE);
    scene.fill([9, 9, 9], [18, 16, 18], Block::AIR);
    scene.fill([9, 9, 9], [18, 10, 18], Block::WATER);
    scene.add_heap([11, 9, 11], [6; 3]);
    // A pool, with a heap inside it, gives wet faces in daylight.
    scene.fill([30, 30, 8], [39, 37, 17], Block::WATER);
    scene.add_heap([32, 30, 10], [6; 3]);

    ChunkMap::of_columns(registry(), scene.columns.into_iter().collect())
}

/// A world that is being built. Positions are relative to [`CHUNK`].
struct Scene {
    columns: BTreeMap<ColumnPos, Column>,
    rng: Rng,
    features: Features,
}

impl Scene {
    fn set(&mut self, position: [i32; 3], block: Block) {
        let pos = CHUNK.origin().offset(position);
        let column = self.columns.get_mut(&pos.column()).unwrap();
        Arc::make_mut(&mut column.blocks[pos.chunk().level().unwrap()]).set(pos.local(), block);
    }

    fn fill(&mut self, min: [i32; 3], max: [i32; 3], block: Block) {
        for position in positions_between(min, max) {
            self.set(position, block);
        }
    }

    /// Scatters a few kinds of block through a box. With few kinds, equal blocks often touch.
    fn add_heap(&mut self, corner: [i32; 3], size: [i32; 3]) {
        let kind_count = self.rng.usize(1..=5);
        let palette: Vec<_> = (0..kind_count).map(|_| self.random_block()).collect();
        let percent_filled = self.rng.choice([40, 70, 100]).unwrap();
        let last = std::array::from_fn(|axis| corner[axis] + size[axis] - 1);
        for position in positions_between(corner, last) {
            if self.rng.u8(..100) < percent_filled {
                let mut block = *self.rng.choice(&palette).unwrap();
                if self.features.shapes {
                    block.state = self.rng.u16(..);
                }
                if self.features.colors && self.rng.u8(..4) == 0 {
                    // There are only two colours, so that faces of equal colour often touch.
                    block.color = BlockColor::new([self.rng.u8(..2), 50, 60], 90);
                }
                self.set(position, block);
            }
        }
    }

    fn random_block(&mut self) -> Block {
        let mut names = CUBES.to_vec();
        if self.features.high_ids {
            names.extend(HIGH_CUBES);
        }
        if self.features.shapes {
            names.extend(SHAPES);
        }
        if self.features.shapes && self.features.high_ids {
            names.push("high_slab");
        }
        let name = self.rng.choice(names).unwrap();
        Block::new(registry().kind_id(name).unwrap())
    }
}
