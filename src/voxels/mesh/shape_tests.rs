//! Tests of shaped blocks, meshed with the light that a world gives them.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use nalgebra_glm::Vec3;

use super::{MeshOptions, Mesher, PackedMesh, PaddedChunk, ShapeMesh, ShapeQuad, Vertex};
use crate::voxels::block::{
    Block, BlockRegistry, BlockShape, BlockState, Cuboid, Cuboids, ShapeKind,
};
use crate::voxels::math::{BlockPos, ChunkPos, Face};
use crate::voxels::world::ChunkMap;

/// The height of the first cell above the stone floor.
const FLOOR: i32 = 10;
const HOME: ChunkPos = ChunkPos::new(0, 0, 0);
/// The area of a whole face, in square sixteenths of a block.
const WHOLE_FACE: u32 = 16 * 16;
const HALF_FACE: u32 = WHOLE_FACE / 2;
const QUARTER_FACE: u32 = WHOLE_FACE / 4;

/// Returns a built-in block in a [`BlockState`]. A state of 0 faces south, and 1 faces east.
fn block(name: &str, state: u8) -> Block {
    let kind = BlockRegistry::built_in().kind_id(name).unwrap();
    Block { state: state.into(), ..Block::new(kind) }
}

/// Builds a floor of stone under the open sky.
fn flat_world() -> ChunkMap {
    ChunkMap::around_origin(|pos| if pos.y < FLOOR { Block::STONE } else { Block::AIR })
}

fn place(world: &mut ChunkMap, pos: [i32; 3], block: Block) {
    world.set_block(pos.into(), block).unwrap();
}

fn mesh_with(world: &ChunkMap, chunk: ChunkPos, options: MeshOptions) -> PackedMesh {
    let mut padded = PaddedChunk::default();
    padded.gather_from(world, chunk);
    let mut mesh = PackedMesh::default();
    Mesher::with_options(world.registry(), options).mesh_packed(&padded, &mut mesh);
    mesh
}

fn mesh_of(world: &ChunkMap, chunk: ChunkPos) -> PackedMesh {
    mesh_with(world, chunk, MeshOptions::default())
}

/// Meshes a row of blocks that stands on the floor, along x.
fn mesh_of_row(blocks: &[Block]) -> PackedMesh {
    let mut world = flat_world();
    for (x, &block) in (5..).zip(blocks) {
        place(&mut world, [x, FLOOR, 5], block);
    }
    mesh_of(&world, HOME)
}

/// Returns the volume of a box, or the area of a flat one.
fn measure(Cuboid { min, max }: Cuboid) -> u32 {
    // A side of length 0 counts as 1, so that it drops out of the product.
    (0..3).map(|axis| u32::from(max[axis] - min[axis]).max(1)).product()
}

fn shape_area(mesh: &PackedMesh) -> u32 {
    mesh.shapes.quads.iter().map(|quad| measure(quad.rectangle)).sum()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ShadedCorner {
    position: [u8; 3],
    face: Face,
    ambient_occlusion: u8,
    light: u8,
}

/// Collects the distinct corners of all the quads of both cubes and shapes.
fn shaded_corners(mesh: &PackedMesh) -> BTreeSet<ShadedCorner> {
    let cube_vertices = mesh.unpacked().into_iter().flatten();
    let shape_vertices = mesh.shapes.quads.iter().flat_map(ShapeQuad::vertices);
    let vertices = cube_vertices.chain(shape_vertices.map(|shape_vertex| shape_vertex.vertex));
    let corner_of = |vertex: Vertex| ShadedCorner {
        position: vertex.position(),
        face: vertex.face(),
        ambient_occlusion: vertex.ambient_occlusion(),
        light: vertex.light().0,
    };
    vertices.map(corner_of).collect()
}

#[test]
fn faces_against_cubes_and_like_shapes_are_left_out() {
    let slab = block("plank_slab", 0);
    let stairs = block("cobblestone_stairs", 0);
    let bare = mesh_of_row(&[]);
    assert_eq!(bare.shapes, ShapeMesh::default());

    let two_slabs = mesh_of_row(&[slab, slab]);
    assert_eq!(shape_area(&two_slabs), 2 * WHOLE_FACE + 6 * HALF_FACE);
    assert_eq!(two_slabs.unit_faces, bare.unit_faces - 2, "the floor under them is hidden");

    // The slab hides the lower half of one side of the stairs, and loses all of its own side.
    let slab_area = WHOLE_FACE + 3 * HALF_FACE;
    let stairs_area = 3 * WHOLE_FACE + 3 * QUARTER_FACE + QUARTER_FACE;
    assert_eq!(shape_area(&mesh_of_row(&[slab, stairs])), slab_area + stairs_area);

    let upper_slab = mesh_of_row(&[block("plank_slab", BlockState::UPPER)]);
    assert_eq!(shape_area(&upper_slab), 2 * WHOLE_FACE + 4 * HALF_FACE);
    assert_eq!(upper_slab.unit_faces, bare.unit_faces);
}

#[test]
fn double_slabs_and_turned_cubes_are_shaded_exactly_as_cubes_are() {
    let mesh_of_pile = |material: Block| {
        let mut world = flat_world();
        place(&mut world, [8, FLOOR + 1, 8], Block::GLOWSTONE);
        let mut rng = Rng::with_seed(5);
        for index in 0..160 {
            let pos = [rng.i32(4..13), rng.i32(FLOOR..FLOOR + 5), rng.i32(4..13)];
            place(&mut world, pos, if index % 2 == 0 { material } else { Block::STONE });
        }
        mesh_with(&world, HOME, MeshOptions { merge_faces: false, ..MeshOptions::default() })
    };
    let cubes = mesh_of_pile(block("planks", 0));
    let double_slab = block("plank_slab", BlockState::DOUBLE);
    let lying_log = block("wood", BlockState::TILTED);
    for material in [double_slab, lying_log, block("furnace", 1)] {
        let mesh = mesh_of_pile(material);
        assert!(mesh.shapes.quads.len() > 200);
        assert_eq!(mesh.triangles(), cubes.triangles());
        assert!(shaded_corners(&mesh) == shaded_corners(&cubes), "{material:?}");
    }
}

#[test]
fn a_slab_roof_is_sunlit_on_top_and_lets_nothing_into_the_room() {
    let lower_slab = block("plank_slab", 0);
    let upper_slab = block("plank_slab", BlockState::UPPER);
    for roof in [lower_slab, upper_slab] {
        let world = ChunkMap::around_origin(|BlockPos { x, y, z }| {
            let distance_from_middle = (x - 8).abs().max((z - 8).abs());
            let is_wall = distance_from_middle == 3 && y < FLOOR + 3;
            if y < FLOOR || is_wall {
                Block::STONE
            } else if distance_from_middle <= 3 && y == FLOOR + 3 {
                roof
            } else {
                Block::AIR
            }
        });
        let mesh = mesh_of(&world, HOME);

        let tops: Vec<_> =
            mesh.shapes.quads.iter().filter(|quad| quad.face() == Face::Top).collect();
        assert_eq!(tops.len(), 7 * 7);
        for top in tops {
            assert_eq!(top.vertices().map(|corner| corner.vertex.light().sun()), [15; 4]);
        }

        let is_indoors = |vertex: &Vertex| {
            // This box holds the corners of the cells between the walls and under the roof.
            let [x, y, z] = vertex.position();
            (6..=11).contains(&x) && (6..=11).contains(&z) && y <= 13
        };
        let indoors: Vec<_> = mesh.unpacked().into_iter().flatten().filter(is_indoors).collect();
        assert!(indoors.len() > 20);
        // Upper slabs leave a gap above the walls, through which light gets in.
        let is_dark = indoors.iter().all(|vertex| vertex.light().sun() == 0);
        assert_eq!(is_dark, roof == lower_slab);
    }
}

/// A quad of a shape, positioned relative to the middle of a pile of blocks.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct RelativeQuad {
    cell: BlockPos,
    face: Face,
    min: [u8; 3],
    max: [u8; 3],
    lights: [u8; 4],
    ambient_occlusion: [u8; 4],
}

/// Builds the same random pile of shapes around any x and z, and returns its quads, sorted.
fn quads_of_pile_at(x: i32, z: i32) -> Vec<RelativeQuad> {
    let names = ["fence", "fence", "glass_pane", "glass_pane", "plank_slab", "stone", "door"];
    let mut world = flat_world();
    let mut rng = Rng::with_seed(2);
    for name in names.into_iter().cycle().take(90) {
        let pos = [x + rng.i32(-3..3), FLOOR + rng.i32(0..3), z + rng.i32(-3..3)];
        place(&mut world, pos, block(name, rng.u8(..)));
    }
    let mut quads = Vec::new();
    for chunk in world.column_positions().map(|column| column.chunk(0)) {
        for quad in mesh_of(&world, chunk).shapes.quads {
            let vertices = quad.unit.unpack();
            quads.push(RelativeQuad {
                cell: chunk.origin().offset(quad.cell.map(i32::from)).offset([-x, 0, -z]),
                face: quad.face(),
                min: quad.rectangle.min,
                max: quad.rectangle.max,
                lights: vertices.map(|vertex| vertex.light().0),
                ambient_occlusion: vertices.map(Vertex::ambient_occlusion),
            });
        }
    }
    quads.sort();
    quads
}

#[test]
fn a_structure_is_meshed_the_same_across_the_corner_of_four_chunks() {
    let in_one_chunk = quads_of_pile_at(12, 12);
    assert!(in_one_chunk.len() > 300, "{}", in_one_chunk.len());
    let in_four_chunks = quads_of_pile_at(0, 0);
    for (expected, found) in in_one_chunk.iter().zip(&in_four_chunks) {
        assert_eq!(found, expected);
    }
    assert_eq!(in_four_chunks.len(), in_one_chunk.len());
}

fn shape(name: &str, state: u8) -> BlockShape {
    BlockShape::new(BlockRegistry::built_in().appearance(block(name, 0).kind), BlockState(state))
}

/// Returns the boxes of a block that has `neighbour` on one side, and air on the others.
fn cuboids_beside(own: BlockShape, neighbour_side: Face, neighbour: BlockShape) -> Cuboids {
    own.cuboids(|side| Some(if side == neighbour_side { neighbour } else { shape("air", 0) }))
}

#[test]
fn stairs_turn_corners_and_fences_join_only_their_like_and_whole_sides() {
    let octants_of_stairs = |side: Face, neighbour: BlockShape| {
        let cuboids = cuboids_beside(shape("plank_stairs", 0), side, neighbour);
        let volume: u32 = cuboids.iter().copied().map(measure).sum();
        volume / (8 * 8 * 8)
    };
    let crosswise = shape("cobblestone_stairs", 1);
    let upside_down = shape("plank_stairs", 1 | BlockState::UPPER);
    // Straight stairs fill 6 eighths of their cell. An outer corner fills 5, and an inner one 7.
    assert_eq!(octants_of_stairs(Face::North, crosswise), 5);
    assert_eq!(octants_of_stairs(Face::East, crosswise), 6);
    assert_eq!(octants_of_stairs(Face::South, crosswise), 7);
    assert_eq!(octants_of_stairs(Face::North, upside_down), 6);

    let fence_joins =
        |name| cuboids_beside(shape("fence", 0), Face::East, shape(name, 0)).len() > 1;
    for name in ["fence", "stone", "glass", "furnace"] {
        assert!(fence_joins(name), "{name}");
    }
    for name in ["glass_pane", "plank_slab", "water", "torch", "leaves"] {
        assert!(!fence_joins(name), "{name}");
    }
}

#[test]
fn every_state_of_every_shape_is_a_closed_surface_within_its_cell() {
    let registry = BlockRegistry::built_in();
    let kinds: Vec<_> = registry
        .appearances()
        .filter(|appearance| !matches!(appearance.shape_kind, ShapeKind::Cube | ShapeKind::Torch))
        .map(|appearance| registry.kind_id(&appearance.name).unwrap())
        .collect();
    assert!(kinds.len() >= 17);

    // Each kind has a layer of 16×16 blocks, which stand at odd coordinates so that none touch.
    // Their states have all 256 low bytes, and a variety of high bytes.
    let world = ChunkMap::around_origin(|BlockPos { x, y, z }| {
        let is_in_square = (1..33).contains(&x) && (1..33).contains(&z);
        let is_odd = x % 2 == 1 && y % 2 == 1 && z % 2 == 1;
        match kinds.get(y as usize / 2) {
            Some(&kind) if is_in_square && is_odd => {
                let low_byte = x / 2 + z / 2 * 16;
                let high_byte = x * z % 256;
                Block { state: (high_byte * 256 + low_byte) as u16, ..Block::new(kind) }
            }
            _ => Block::AIR,
        }
    });

    // A surface is closed if its normals, each weighted by its area, add up to zero.
    let mut normal_sums = BTreeMap::new();
    for quad in &mesh_of(&world, HOME).shapes.quads {
        let corners = quad.vertices().map(|vertex| Vec3::from(vertex.position()));
        let weighted_normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[1]));
        assert_eq!(weighted_normal.normalize(), quad.face().normal());
        for corner in corners {
            let in_cell = corner - Vec3::from(quad.cell.map(f32::from));
            assert!(in_cell.min() >= 0.0 && in_cell.max() <= 1.0);
        }
        assert_ne!(quad.frame.across.axis(), quad.face().axis());
        assert_ne!(quad.frame.down.axis(), quad.face().axis());
        *normal_sums.entry(quad.cell).or_insert(Vec3::zeros()) += weighted_normal;
    }
    assert!(normal_sums.values().all(|sum| *sum == Vec3::zeros()));

    let door = registry.kind_id("door").unwrap();
    let door_layer = kinds.iter().position(|&kind| kind == door).unwrap();
    let door_cells = normal_sums.keys().filter(|[_, y, _]| usize::from(*y) / 2 == door_layer);
    assert_eq!(door_cells.count(), 256);
    // The two kinds of log are plain cubes in half of their states.
    assert!(normal_sums.len() > 250 * (kinds.len() - 2));
}
