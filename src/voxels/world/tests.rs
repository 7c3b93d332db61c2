//! Light and edits, on small worlds that straddle the origin.

use super::light::after_step;
use super::*;
use crate::voxels::block::{Block, BlockRegistry, BlockState};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos, Face};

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

/// Lumps of every material, under a roof with a few holes.
fn jumbled_world(seed: u64) -> ChunkMap {
    ChunkMap::around_origin(|pos| {
        let lump = (pos.x >> 2) * 7919 + (pos.y >> 1) * 104_729 + (pos.z >> 2) * 1_299_709;
        let mut random = fastrand::Rng::with_seed(seed.wrapping_add(lump as u64));
        match pos.y {
            ..40 | 57.. => {
                [Block::STONE, Block::AIR][usize::from(pos.y > 0 && pos.y.abs_diff(20) > 9)]
            }
            56 if random.u8(..6) > 0 => Block::STONE,
            _ if random.u8(..3) > 0 => Block::AIR,
            _ => MATERIALS[random.usize(..MATERIALS.len())],
        }
    })
}

/// The light rules have one solution, so checking each cell against its neighbours proves it all.
fn assert_light_obeys_the_rules(world: &ChunkMap) {
    let cells = (-48..48).flat_map(|x| (-48..48).map(move |z| (x, z)));
    for pos in cells.flat_map(|(x, z)| (0..80).chain(225..240).map(move |y| BlockPos::new(x, y, z)))
    {
        let light_properties = world.registry().light_properties(world.block(pos).unwrap().kind);
        let (mut sun, mut glow) = (0, light_properties.emission);
        for face in Face::ALL {
            let from = pos.neighbour(face);
            let light = world.light(from).filter(|_| from.y >= 0).unwrap_or_default();
            sun = sun.max(after_step(light.sun(), light_properties, face == Face::Top));
            glow = glow.max(after_step(light.block(), light_properties, false));
        }
        assert_eq!(world.light(pos), Some(Light::new(sun, glow)), "at {pos:?}");
    }
}

fn place(world: &mut ChunkMap, [x, y, z]: [i32; 3], id: Block) {
    world.set_block(BlockPos::new(x, y, z), id).unwrap();
}

#[test]
fn light_has_the_contract_values() {
    let mut world = flat_world();
    let light = |world: &ChunkMap, x, y, z| world.light(BlockPos::new(x, y, z)).unwrap();
    for (y, id) in [
        (39, Block::AIR),
        (38, Block::GLASS),
        (37, Block::WATER),
        (36, Block::LEAVES),
        (35, Block::AIR),
    ] {
        place(&mut world, [5, y, 5], id);
    }
    assert_eq!(
        [39, 38, 37, 36, 35, 34].map(|y| light(&world, 5, y, 5).sun()),
        [15, 14, 12, 10, 9, 0]
    );

    place(&mut world, [0, 47, 0], Block::GLOWSTONE);
    assert_eq!([0, -1, -13, -14].map(|x| light(&world, x, 47, 0).block()), [14, 13, 1, 0]);
    assert_eq!(light(&world, -1, 48, -1).block(), 11);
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
        let mut random = fastrand::Rng::with_seed(seed);
        for edit in 0..900 {
            let y =
                [random.i32(38..60), random.i32(38..60), random.i32(0..3), random.i32(237..240)];
            let at = [random.i32(-5..5), y[edit % 4], random.i32(-5..5)];
            place(&mut world, at, MATERIALS[random.usize(..MATERIALS.len())]);
        }
        assert_light_obeys_the_rules(&world);
    }
}

#[test]
fn a_deep_cave_gets_no_sun() {
    let world = ChunkMap::around_origin(|pos| if pos.y == 200 { Block::STONE } else { Block::AIR });
    assert_eq!(world.light(BlockPos::new(3, 100, 3)), Some(Light::new(0, 0)));
}

#[test]
fn an_edit_at_a_chunk_corner_outdates_all_eight_meshes() {
    let mut world = ChunkMap::around_origin(|_| Block::STONE);
    place(&mut world, [0, 48, 0], Block::AIR);
    assert_eq!(world.take_stale_meshes().into_values().flatten().count(), 8);
    place(&mut world, [9, 9, 9], Block::AIR);
    assert_eq!(
        Vec::from_iter(world.take_stale_meshes().into_values().flatten()),
        [ChunkPos::new(0, 0, 0)]
    );
}

#[test]
fn edits_are_refused_where_their_light_could_not_be_finished() {
    let mut world = flat_world();
    for pos in [BlockPos::new(32, 45, 0), BlockPos::new(0, 240, 0), BlockPos::new(0, -1, 0)] {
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
    let file = "[blocks.glowing_slab]\nshape = 'slab'\nlight = 9";
    let blocks = BlockRegistry::parse(file, "blocks.toml").unwrap();
    let names =
        ["air", "air", "air", "plank_slab", "plank_stairs", "glowing_slab", "stone", "torch"];
    let ground = |pos: BlockPos| if pos.y < 4 { Block::STONE } else { Block::AIR };
    let (mut world, mut random) =
        (ChunkMap::around_origin_with(blocks.clone(), ground), fastrand::Rng::with_seed(1));
    for round in 0..4 {
        for _ in 0..300 {
            let kind = blocks.kind_id(names[random.usize(..names.len())]).unwrap();
            let at = [random.i32(-4..4), random.i32(0..9), random.i32(-4..4)];
            place(&mut world, at, Block { state: random.u16(..), ..Block::new(kind) });
        }
        for pos in Vec::from_iter(world.column_positions()) {
            let fresh = ColumnLighter::default().light(&world.neighbourhood(pos), &blocks);
            let kept = &world.column(pos).unwrap().light.as_ref().unwrap()[0];
            let is_same =
                |row: usize| fresh[0].row(row / 48, row % 48) == kept.row(row / 48, row % 48);
            assert!((0..48 * 48).all(is_same), "{pos:?} in round {round}");
        }
    }
}

#[test]
fn a_slab_is_lit_only_from_its_open_side_and_shades_what_is_under_it() {
    let slab = Block::new(BlockRegistry::built_in().kind_id("plank_slab").unwrap());
    for (state, sun) in [(0, 15), (BlockState::UPPER, 0)] {
        let roof = Block { state: state.into(), ..slab };
        let world = ChunkMap::around_origin(|pos| if pos.y == 20 { roof } else { Block::AIR });
        let suns = [21, 20, 19].map(|y| world.light(BlockPos::new(0, y, 0)).unwrap().sun());
        assert_eq!(suns, [15, sun, 0]);
    }
}
