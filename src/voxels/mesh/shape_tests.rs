//! Shaped blocks, meshed with the light that a world gives them.

use std::collections::BTreeMap;

use nalgebra_glm::Vec3;

use super::{Mesher, PackedMesh, PaddedChunk, ShapeQuad, Vertex};
use crate::voxels::block::{Block, BlockRegistry, BlockShape, BlockState, Cuboid, ShapeKind};
use crate::voxels::math::{BlockPos, ChunkPos, Face};
use crate::voxels::world::ChunkMap;

const FLOOR: i32 = 10;

type Corner = ([u8; 3], Face);

fn block(name: &str, state: u8) -> Block {
    Block { state: state.into(), ..Block::new(BlockRegistry::built_in().kind_id(name).unwrap()) }
}

/// A floor of stone under the open sky, with these blocks put in one by one.
fn world_with(blocks: &[([i32; 3], Block)]) -> ChunkMap {
    let mut world =
        ChunkMap::around_origin(|pos| if pos.y < FLOOR { Block::STONE } else { Block::AIR });
    for &(at, block) in blocks {
        world.set_block(at.into(), block).unwrap();
    }
    world
}

fn mesh_of(world: &ChunkMap, chunk: ChunkPos) -> PackedMesh {
    let (mut padded, mut mesh) = (PaddedChunk::default(), PackedMesh::default());
    padded.gather_from(world, chunk);
    Mesher::new(world.registry()).mesh_packed(&padded, &mut mesh);
    mesh
}

fn home_mesh(blocks: &[([i32; 3], Block)]) -> PackedMesh {
    mesh_of(&world_with(blocks), ChunkPos::new(0, 0, 0))
}

/// In 256ths of a face.
fn area<'a>(quads: impl IntoIterator<Item = &'a ShapeQuad>) -> u32 {
    let of =
        |Cuboid { min, max }| (0..3).map(|it| u32::from(max[it] - min[it]).max(1)).product::<u32>();
    quads.into_iter().map(|quad| of(quad.rectangle)).sum()
}

/// The ambient occlusion and the light at each corner of each facing.
fn shading(mesh: &PackedMesh) -> BTreeMap<Corner, Vec<[u8; 2]>> {
    let shapes = mesh.shapes.quads.iter().flat_map(|quad| quad.vertices().map(|it| it.vertex));
    let mut all = BTreeMap::<_, Vec<_>>::new();
    for vertex in mesh.unpacked().into_iter().flatten().chain(shapes) {
        let values = all.entry((vertex.position(), vertex.face())).or_default();
        values.push([vertex.ambient_occlusion(), vertex.light().0]);
        values.sort_unstable();
        values.dedup();
    }
    all
}

#[test]
fn faces_against_cubes_and_like_shapes_are_left_out() {
    let (slab, stairs) = (block("plank_slab", 0), block("cobblestone_stairs", 0));
    let bare = home_mesh(&[]);
    assert_eq!(bare.shapes, Default::default());
    let pair = home_mesh(&[([5, FLOOR, 5], slab), ([6, FLOOR, 5], slab)]);
    assert_eq!(area(&pair.shapes.quads), 2 * 256 + 6 * 128);
    assert_eq!(pair.unit_faces, bare.unit_faces - 2, "the floor under them is hidden");
    // The slab hides the lower half of the stairs' side, and loses all of its own.
    let mixed = home_mesh(&[([5, FLOOR, 5], slab), ([6, FLOOR, 5], stairs)]);
    assert_eq!(area(&mixed.shapes.quads), (256 + 3 * 128) + (3 * 256 + 192 + 64));
    let upper = home_mesh(&[([5, FLOOR, 5], block("plank_slab", BlockState::UPPER))]);
    assert_eq!((area(&upper.shapes.quads), upper.unit_faces), (1024, bare.unit_faces));
}

#[test]
fn double_slabs_and_turned_cubes_are_shaded_exactly_as_cubes_are() {
    let scene = |solid: Block| {
        let mut random = fastrand::Rng::with_seed(5);
        let mut blocks = vec![([8, FLOOR + 1, 8], Block::GLOWSTONE)];
        for index in 0..160 {
            let at = [random.i32(4..13), random.i32(FLOOR..FLOOR + 5), random.i32(4..13)];
            blocks.push((at, if index % 2 == 0 { solid } else { Block::STONE }));
        }
        let (world, mut mesh) = (world_with(&blocks), PackedMesh::default());
        let mut padded = PaddedChunk::default();
        padded.gather_from(&world, ChunkPos::new(0, 0, 0));
        Mesher::with_merging(world.registry(), false).mesh_packed(&padded, &mut mesh);
        mesh
    };
    let cubes = scene(block("planks", 0));
    let lying = block("wood", BlockState::TILTED);
    for other in [block("plank_slab", BlockState::DOUBLE), lying, block("furnace", 1)] {
        let mesh = scene(other);
        assert!(mesh.shapes.quads.len() > 200);
        assert_eq!(mesh.triangles(), cubes.triangles());
        assert!(shading(&mesh) == shading(&cubes), "{other:?}");
    }
}

#[test]
fn a_slab_roof_is_sunlit_on_top_and_lets_nothing_into_the_room() {
    for roof in [block("plank_slab", 0), block("plank_slab", BlockState::UPPER)] {
        let world = ChunkMap::around_origin(|BlockPos { x, y, z }| {
            match ((x - 8).abs().max((z - 8).abs()), y - FLOOR) {
                (_, ..0) | (3, 0..3) => Block::STONE,
                (..=3, 3) => roof,
                _ => Block::AIR,
            }
        });
        let mesh = mesh_of(&world, ChunkPos::new(0, 0, 0));
        let suns = |quad: &ShapeQuad| quad.vertices().map(|it| it.vertex.light().sun());
        let tops = Vec::from_iter(mesh.shapes.quads.iter().filter(|it| it.face() == Face::Top));
        assert!(tops.len() == 49 && tops.into_iter().all(|top| suns(top) == [15; 4]));
        let is_indoors = |vertex: &Vertex| {
            let [x, y, z] = vertex.position();
            (6..=11).contains(&x) && (6..=11).contains(&z) && y <= 13
        };
        let indoors = Vec::from_iter(mesh.unpacked().into_iter().flatten().filter(is_indoors));
        // Over the walls, an upper slab leaves a gap.
        let is_dark = indoors.iter().all(|vertex| vertex.light().sun() == 0);
        assert!(indoors.len() > 20 && is_dark == (roof.state == 0));
    }
}

#[test]
fn a_structure_is_meshed_the_same_across_the_corner_of_four_chunks() {
    let names = ["fence", "fence", "glass_pane", "glass_pane", "plank_slab", "stone", "door"];
    let quads_at = |[x, z]: [i32; 2]| {
        let mut random = fastrand::Rng::with_seed(2);
        let blocks = Vec::from_iter((0..90).map(|index| {
            let at = [x + random.i32(-3..3), FLOOR + random.i32(0..3), z + random.i32(-3..3)];
            (at, block(names[index % names.len()], random.u8(..)))
        }));
        let (world, mut all) = (world_with(&blocks), Vec::new());
        for chunk in [(0, 0), (-1, 0), (0, -1), (-1, -1)].map(|(x, z)| ChunkPos::new(x, 0, z)) {
            for quad in mesh_of(&world, chunk).shapes.quads {
                let cell = chunk.origin().offset(quad.cell.map(i32::from)).offset([-x, 0, -z]);
                let shades = quad.unit.unpack().map(|it| (it.light().0, it.ambient_occlusion()));
                let Cuboid { min, max } = quad.rectangle;
                all.push((<[i32; 3]>::from(cell), quad.face(), min, max, shades));
            }
        }
        all.sort();
        all
    };
    let whole = quads_at([12, 12]);
    assert!(whole.len() > 300, "{}", whole.len());
    let parted = quads_at([0, 0]);
    assert_eq!(whole.iter().zip(&parted).find(|(a, b)| a != b), None);
    assert_eq!(whole.len(), parted.len());
}

#[test]
fn stairs_turn_corners_and_fences_join_only_their_like_and_whole_sides() {
    let blocks = BlockRegistry::built_in();
    let shape =
        |name, state| BlockShape::new(blocks.appearance(block(name, 0).kind), BlockState(state));
    let air = BlockShape::new(blocks.appearance(Block::AIR.kind), BlockState(0));
    let with = |own: BlockShape, at: Face, other: BlockShape| {
        own.cuboids(|side| Some(if side == at { other } else { air }))
    };
    let volume =
        |Cuboid { min, max }| (0..3).map(|it| u32::from(max[it] - min[it])).product::<u32>();
    let eighths = |at, other| {
        with(shape("plank_stairs", 0), at, other).iter().map(|&it| volume(it)).sum::<u32>() / 512
    };
    let across = shape("cobblestone_stairs", 1);
    assert_eq!([Face::North, Face::East, Face::South].map(|at| eighths(at, across)), [5, 6, 7]);
    assert_eq!(eighths(Face::North, shape("plank_stairs", 1 | BlockState::UPPER)), 6);

    let joins = |name| with(shape("fence", 0), Face::East, shape(name, 0)).len() > 1;
    assert!(["fence", "stone", "glass", "furnace"].into_iter().all(joins));
    assert!(!["glass_pane", "plank_slab", "water", "torch", "leaves"].into_iter().any(joins));
}

#[test]
fn every_state_of_every_shape_is_a_closed_surface_within_its_cell() {
    let blocks = BlockRegistry::built_in();
    let shaped = blocks
        .appearances()
        .filter(|it| !matches!(it.shape_kind, ShapeKind::Cube | ShapeKind::Torch));
    let kinds = Vec::from_iter(shaped.map(|it| blocks.kind_id(&it.name).unwrap()));
    assert!(kinds.len() >= 17);
    // Each kind has a layer of its own, with all 256 low bytes and a variety of high ones.
    let world = ChunkMap::around_origin(|BlockPos { x, y, z }| {
        let is_place =
            [x, z].iter().all(|at| (1..33).contains(at)) && [x, y, z].map(|at| at % 2) == [1; 3];
        let kind = kinds.get(y as usize / 2).filter(|_| is_place);
        let state = (x / 2 + z / 2 * 16 + (x * z) % 256 * 256) as u16;
        kind.map_or(Block::AIR, |&kind| Block { state, ..Block::new(kind) })
    });
    let (mesh, mut sums) = (mesh_of(&world, ChunkPos::new(0, 0, 0)), BTreeMap::new());
    for quad in &mesh.shapes.quads {
        let [a, b, c, _] = quad.vertices().map(|it| Vec3::from(it.position()));
        let (outwards, corner) = ((b - a).cross(&(c - b)), Vec3::from(quad.cell.map(f32::from)));
        assert_eq!(outwards.normalize(), quad.face().normal());
        assert!([a, c].iter().all(|it| (it - corner).min() >= 0.0 && (it - corner).max() <= 1.0));
        assert!(
            [quad.frame.across, quad.frame.down].iter().all(|it| it.axis() != quad.face().axis())
        );
        *sums.entry(quad.cell).or_insert(Vec3::zeros()) += outwards;
    }
    let door = kinds.iter().position(|&kind| Some(kind) == blocks.kind_id("door")).unwrap();
    assert_eq!(sums.keys().filter(|cell| usize::from(cell[1]) / 2 == door).count(), 256);
    assert!(sums.len() > 250 * (kinds.len() - 2) && sums.values().all(|sum| *sum == Vec3::zeros()));
}
