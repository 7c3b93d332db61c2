//! Tests of light and edits, on small worlds that straddle the origin.

use fastrand::Rng;

use super::light::after_step;
use super::*;
use crate::voxels::block::{Block, BlockRegistry, BlockState};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos, Face, WORLD_HEIGHT};
use crate::voxels::test_support::positions_between;

/// The blocks that random worlds are made of. Air and stone are twice as likely as the others.
const MATERIALS: [Block; 8] = [
    Block::AIR,
    Block::AIR,
    Block::STONE,
    Block::STONE,
    Block::WATER,
    Block::LEAVES,
    Block::GLASS,
    Block::GLOWSTONE,
];

fn flat_world() -> ChunkMap {
    ChunkMap::around_origin(|pos| if pos.y < 40 { Block::STONE } else { Block::AIR })
}

/// Builds a world with lumps of every material, under a roof that has a few holes.
fn jumbled_world(seed: u64) -> ChunkMap {
    const ROOF: i32 = 56;
    ChunkMap::around_origin(|pos| {
        // The blocks of each 4×2×4 lump share a seed. The factors are arbitrary primes.
        let lump = (pos.x >> 2) * 7919 + (pos.y >> 1) * 104_729 + (pos.z >> 2) * 1_299_709;
        let mut rng = Rng::with_seed(seed.wrapping_add(lump as u64));
        match pos.y {
            // These layers are the world's floor, and the ceiling of a sealed cavern above it.
            0 | 11..30 => Block::STONE,
            y if !(40..=ROOF).contains(&y) => Block::AIR,
            // One lump in six of the roof is not stone, and so may be a hole.
            ROOF if rng.u8(..6) > 0 => Block::STONE,
            _ if rng.u8(..3) > 0 => Block::AIR,
            _ => MATERIALS[rng.usize(..MATERIALS.len())],
        }
    })
}

/// Checks the light of each cell against that of its neighbours. The rules of light have only one
/// solution, so this proves that the light is right everywhere that it is checked.
fn assert_light_obeys_the_rules(world: &ChunkMap) {
    let near_ground = positions_between([-48, 0, -48], [47, 79, 47]);
    let near_top = positions_between([-48, WORLD_HEIGHT - 15, -48], [47, WORLD_HEIGHT - 1, 47]);
    for pos in near_ground.into_iter().chain(near_top).map(BlockPos::from) {
        assert_eq!(world.light(pos), Some(light_from_neighbours(world, pos)), "at {pos:?}");
    }
}

fn light_from_neighbours(world: &ChunkMap, pos: BlockPos) -> Light {
    let properties = world.registry().light_properties(world.block(pos).unwrap().kind);
    let mut sun = 0;
    let mut block_light = properties.emission;
    for face in Face::ALL {
        let neighbour = pos.neighbour(face);
        if neighbour.y < 0 {
            continue;
        }
        let light = world.light(neighbour).unwrap_or_default();
        let is_falling_sun = face == Face::Top;
        sun = sun.max(after_step(light.sun(), properties, is_falling_sun));
        block_light = block_light.max(light.block().saturating_sub(properties.step_cost()));
    }
    Light::new(sun, block_light)
}

fn place(world: &mut ChunkMap, pos: [i32; 3], block: Block) {
    world.set_block(pos.into(), block).unwrap();
}

fn light_at(world: &ChunkMap, pos: [i32; 3]) -> Light {
    world.light(pos.into()).unwrap()
}

fn take_stale_chunks(world: &mut ChunkMap) -> Vec<ChunkPos> {
    world.take_stale_meshes().into_values().flatten().collect()
}

#[test]
fn light_has_the_expected_levels_through_each_material() {
    let mut world = flat_world();
    place(&mut world, [5, 39, 5], Block::AIR);
    place(&mut world, [5, 38, 5], Block::GLASS);
    place(&mut world, [5, 37, 5], Block::WATER);
    place(&mut world, [5, 36, 5], Block::LEAVES);
    place(&mut world, [5, 35, 5], Block::AIR);
    // Glass takes one level, water and leaves take two, and air takes one from dimmed sunlight.
    let sun_in_shaft = [39, 38, 37, 36, 35, 34].map(|y| light_at(&world, [5, y, 5]).sun());
    assert_eq!(sun_in_shaft, [15, 14, 12, 10, 9, 0]);

    place(&mut world, [0, 47, 0], Block::GLOWSTONE);
    let block_light = [0, -1, -13, -14].map(|x| light_at(&world, [x, 47, 0]).block());
    assert_eq!(block_light, [14, 13, 1, 0]);
    assert_eq!(light_at(&world, [-1, 48, -1]).block(), 11);
}

#[test]
fn whole_columns_are_lit_by_the_rules_across_borders() {
    for seed in 0..3 {
        assert_light_obeys_the_rules(&jumbled_world(seed));
    }
}

#[test]
fn light_obeys_the_rules_after_any_edits() {
    for seed in 0..3 {
        let mut world = jumbled_world(seed);
        let mut rng = Rng::with_seed(seed);
        for edit in 0..900 {
            // Half of the edits are among the lumps. The rest are at the world's bottom and top.
            let heights = [
                rng.i32(38..60),
                rng.i32(38..60),
                rng.i32(0..3),
                rng.i32(WORLD_HEIGHT - 3..WORLD_HEIGHT),
            ];
            let pos = [rng.i32(-5..5), heights[edit % 4], rng.i32(-5..5)];
            place(&mut world, pos, MATERIALS[rng.usize(..MATERIALS.len())]);
        }
        assert_light_obeys_the_rules(&world);
    }
}

#[test]
fn a_deep_cave_gets_no_sun() {
    let world = ChunkMap::around_origin(|pos| if pos.y == 200 { Block::STONE } else { Block::AIR });
    assert_eq!(light_at(&world, [3, 100, 3]), Light::new(0, 0));
}

#[test]
fn an_edit_at_a_chunk_corner_outdates_all_eight_meshes() {
    let mut world = ChunkMap::around_origin(|_| Block::STONE);
    place(&mut world, [0, 48, 0], Block::AIR);
    assert_eq!(take_stale_chunks(&mut world).len(), 8);
    place(&mut world, [9, 9, 9], Block::AIR);
    assert_eq!(take_stale_chunks(&mut world), [ChunkPos::new(0, 0, 0)]);
}

#[test]
fn edits_are_refused_where_their_light_could_not_be_finished() {
    let mut world = flat_world();
    let near_unloaded_column = BlockPos::new(32, 45, 0);
    let above_world = BlockPos::new(0, WORLD_HEIGHT, 0);
    let below_world = BlockPos::new(0, -1, 0);
    for pos in [near_unloaded_column, above_world, below_world] {
        assert_eq!(world.set_block(pos, Block::STONE), None);
    }
    assert!(world.take_unsaved().is_empty());
}

#[test]
fn edits_outlive_their_column() {
    let mut world = flat_world();
    let pos = ColumnPos::new(0, 0);
    let generated = world.column(pos).unwrap().clone();
    place(&mut world, [1, 41, 1], Block::GLASS);
    world.remove_column(pos);
    assert_eq!(world.take_unsaved().len(), 1);
    world.insert_column(pos, generated);
    assert_eq!(world.block(BlockPos::new(1, 41, 1)), Some(Block::GLASS));
}

#[test]
fn slabs_and_stairs_get_the_same_light_from_edits_as_from_lighting_afresh() {
    let definitions = "[blocks.glowing_slab]\nshape = 'slab'\nlight = 9";
    let registry = BlockRegistry::parse(definitions, "blocks.toml").unwrap();
    let names =
        ["air", "air", "air", "plank_slab", "plank_stairs", "glowing_slab", "stone", "torch"];
    let ground = |pos: BlockPos| if pos.y < 4 { Block::STONE } else { Block::AIR };
    let mut world = ChunkMap::around_origin_with(registry.clone(), ground);
    let mut rng = Rng::with_seed(1);
    for round in 0..4 {
        for _ in 0..300 {
            let kind = registry.kind_id(names[rng.usize(..names.len())]).unwrap();
            let pos = [rng.i32(-4..4), rng.i32(0..9), rng.i32(-4..4)];
            place(&mut world, pos, Block { state: rng.u16(..), ..Block::new(kind) });
        }
        for pos in world.column_positions() {
            let fresh = ColumnLighter::default().light(&world.neighbourhood(pos), &registry);
            let repaired = world.column(pos).unwrap().light.as_ref().unwrap();
            assert!(fresh[0] == repaired[0], "{pos:?} in round {round}");
        }
    }
}

#[test]
fn a_slab_is_lit_only_from_its_open_side_and_shades_what_is_under_it() {
    let slab = Block::new(BlockRegistry::built_in().kind_id("plank_slab").unwrap());
    // This returns the sunlight above a roof, in the roof's own cell, and below it.
    let sun_through = |roof: Block| {
        let world = ChunkMap::around_origin(|pos| if pos.y == 20 { roof } else { Block::AIR });
        [21, 20, 19].map(|y| light_at(&world, [0, y, 0]).sun())
    };
    let upper_slab = Block { state: BlockState::UPPER.into(), ..slab };
    assert_eq!(sun_through(slab), [15, 15, 0]);
    assert_eq!(sun_through(upper_slab), [15, 0, 0]);
}
