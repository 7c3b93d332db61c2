//! Tests of the public `Mesher` against a slow mesher that handles one face at a time.
//!
//! The public mesher gives only the faces of cubes. The engine's own path, with shapes, states and
//! colours, has its oracle in `src/voxels/mesh/oracle`.

use std::collections::BTreeMap;

use marcasite::{BlockId, Blocks, ChunkMesh, Face, Light, Mesher, PaddedChunk, Quad};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const CHUNK_SIZE: i32 = 48;
const CHUNK_VOLUME: usize = 48 * 48 * 48;
const SEE_THROUGH: [BlockId; 4] = [BlockId::AIR, BlockId::WATER, BlockId::GLASS, BlockId::LEAVES];
const PALETTE: [BlockId; 7] = [
    BlockId::STONE,
    BlockId::WATER,
    BlockId::LEAVES,
    BlockId::GRASS,
    BlockId::GLASS,
    BlockId::GLOWSTONE,
    BlockId::SAND,
];
/// The steps to a face's corners along its two [`tangents`], from the lowest to the highest.
const CORNERS: [[i32; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

/// One side of one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    position: [i32; 3],
    face: Face,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Corner {
    ambient_occlusion: u8,
    light: Light,
}

/// The look of a face of a single block.
#[derive(Clone, Copy, Debug, PartialEq)]
struct UnitFace {
    block: BlockId,
    /// This flag is set if water is in front of the face.
    is_wet: bool,
    /// This flag is set if the diagonal joins the second and third of [`CORNERS`].
    is_flipped: bool,
    /// The order is that of [`CORNERS`].
    corners: [Corner; 4],
}

type Faces = BTreeMap<Side, UnitFace>;

/// Returns the two axes that run within a face.
fn tangents(face: Face) -> [usize; 2] {
    [(face.axis() + 1) % 3, (face.axis() + 2) % 3]
}

/// Moves a position within the plane of `face`, by one distance along each of its tangents.
fn moved(mut position: [i32; 3], face: Face, distances: [i32; 2]) -> [i32; 3] {
    for (axis, distance) in tangents(face).into_iter().zip(distances) {
        position[axis] += distance;
    }
    position
}

/// Shades one corner of a face, from the cell in front of the face and the three cells beside that.
fn expected_corner(chunk: &PaddedChunk, front: [i32; 3], face: Face, corner: [i32; 2]) -> Corner {
    // Each of these is the direction from the face's middle to the corner, along one tangent.
    let [outward_u, outward_v] = corner.map(|step| if step == 0 { -1 } else { 1 });
    let (_, front_light) = chunk.get(front).unwrap();
    let mut ambient_occlusion = 0;
    let mut sun_sum = front_light.sun();
    let mut block_light_sum = front_light.block();
    for steps in [[outward_u, 0], [0, outward_v], [outward_u, outward_v]] {
        let (id, own_light) = chunk.get(moved(front, face, steps)).unwrap();
        let is_see_through = SEE_THROUGH.contains(&id);
        // An opaque cell has no light, so the light in front of the face stands in for it.
        let light = if is_see_through { own_light } else { front_light };
        ambient_occlusion += u8::from(is_see_through);
        sun_sum += light.sun();
        block_light_sum += light.block();
    }
    Corner { ambient_occlusion, light: Light::new(sun_sum / 4, block_light_sum / 4) }
}

/// Returns the look of one side of a block, or `None` if that side is not drawn.
fn expected_face(chunk: &PaddedChunk, Side { position, face }: Side) -> Option<UnitFace> {
    let front = std::array::from_fn(|axis| position[axis] + face.offset()[axis]);
    let (block, _) = chunk.get(position).unwrap();
    let (neighbour, _) = chunk.get(front).unwrap();
    if block == BlockId::AIR || !SEE_THROUGH.contains(&neighbour) || neighbour == block {
        return None;
    }
    let corners = CORNERS.map(|corner| expected_corner(chunk, front, face, corner));
    // The diagonal joins the brighter pair of opposite corners.
    let brightness =
        corners.map(|corner| corner.ambient_occlusion + corner.light.sun() + corner.light.block());
    let is_flipped = brightness[1] + brightness[2] > brightness[0] + brightness[3];
    Some(UnitFace { block, is_wet: neighbour == BlockId::WATER, is_flipped, corners })
}

fn expected_faces(chunk: &PaddedChunk) -> Faces {
    let mut faces = Faces::new();
    for x in 0..CHUNK_SIZE {
        for y in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                for side in Face::ALL.map(|face| Side { position: [x, y, z], face }) {
                    if let Some(unit_face) = expected_face(chunk, side) {
                        faces.insert(side, unit_face);
                    }
                }
            }
        }
    }
    faces
}

/// Asserts that both triangles of a quad are counter-clockwise from the front, and that each covers
/// half of a rectangle of the given size.
fn assert_winding(points: [[i32; 3]; 4], face: Face, size: [i32; 2]) {
    let [u, v] = tangents(face);
    let origin = points[0];
    for [from, to] in [[points[1], points[2]], [points[2], points[3]]] {
        // This cross product of two edges is twice the triangle's signed area.
        let twice_area = (from[u] - origin[u]) * (to[v] - origin[v])
            - (from[v] - origin[v]) * (to[u] - origin[u]);
        let expected = size[0] * size[1] * face.offset()[face.axis()];
        assert_eq!(twice_area, expected, "winding of {points:?}");
    }
}

/// Checks a quad, cuts it back into the faces of single blocks, and adds those to `faces`.
fn add_unit_faces(quad: &Quad, faces: &mut Faces) {
    let face = quad[0].face();
    let points = quad.map(|vertex| vertex.position().map(i32::from));
    let min = points.into_iter().min().unwrap();
    let max = points.into_iter().max().unwrap();
    let [u, v] = tangents(face);
    let size = [max[u] - min[u], max[v] - min[v]];
    assert_winding(points, face, size);

    let corners = CORNERS.map(|[step_u, step_v]| {
        let point = moved(min, face, [step_u * size[0], step_v * size[1]]);
        let vertex = quad[points.iter().position(|&other| other == point).unwrap()];
        Corner { ambient_occlusion: vertex.ambient_occlusion(), light: vertex.light() }
    });
    // A quad that is longer than one block would stretch any gradient along that side.
    assert!(size[0] == 1 || (corners[0] == corners[1] && corners[2] == corners[3]));
    assert!(size[1] == 1 || (corners[0] == corners[2] && corners[1] == corners[3]));

    let unit_face = UnitFace {
        block: quad[0].block(),
        is_wet: quad[0].is_wet(),
        // The diagonal starts at the first vertex. Unless flipped, it joins `min` and `max`.
        is_flipped: points[0] != min && points[0] != max,
        corners,
    };
    for vertex in quad {
        assert_eq!(vertex.block(), unit_face.block);
        assert_eq!(vertex.face(), face);
        assert_eq!(vertex.is_wet(), unit_face.is_wet);
        assert_eq!(vertex.is_flipped(), unit_face.is_flipped);
    }

    // A positive face lies on the far side of its block, one step past the block's position.
    let mut first_block = min;
    first_block[face.axis()] -= i32::from(face.is_positive());
    for step_u in 0..size[0] {
        for step_v in 0..size[1] {
            let side = Side { position: moved(first_block, face, [step_u, step_v]), face };
            assert_eq!(faces.insert(side, unit_face), None, "covered twice");
        }
    }
}

fn mesh_and_compare(mesher: &mut Mesher, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
    mesher.mesh(chunk, mesh);
    let mut covered = Faces::new();
    for quad in mesh.quads() {
        add_unit_faces(quad, &mut covered);
    }
    let expected = expected_faces(chunk);
    for (side, unit_face) in &expected {
        assert_eq!(covered.get(side), Some(unit_face), "at {side:?}");
    }
    assert_eq!(covered.len(), expected.len());
    assert_eq!(mesh.unit_faces(), expected.len());
}

/// Meshes a chunk that has the same light everywhere, and checks the result.
fn checked_mesh(light: Light, block_at: impl Fn([i32; 3]) -> BlockId) -> ChunkMesh {
    let chunk = PaddedChunk::from_fn(|position| (block_at(position), light));
    let mut mesh = ChunkMesh::default();
    mesh_and_compare(&mut Mesher::new(&Blocks::built_in()), &chunk, &mut mesh);
    mesh
}

/// A random chunk, made of boxes of equal blocks and boxes of equal light. The faces of large boxes
/// merge, and boxes of size 1 are pure noise.
#[derive(Debug)]
struct LumpyChunk {
    seed: u64,
    block_lump_size: [i32; 3],
    light_lump_size: [i32; 3],
    /// The blocks are chosen from this many entries at the start of [`PALETTE`].
    kinds: usize,
    percent_filled: u8,
}

impl LumpyChunk {
    fn build(&self) -> PaddedChunk {
        PaddedChunk::from_fn(|position| {
            let mut rng = self.rng_for_lump(position, self.block_lump_size);
            let is_filled = rng.u8(..100) < self.percent_filled;
            let id = if is_filled { PALETTE[rng.usize(..self.kinds)] } else { BlockId::AIR };
            let light = Light(self.rng_for_lump(position, self.light_lump_size).u8(..));
            (id, light)
        })
    }

    /// Returns a random number generator that is the same for all the cells of one lump.
    fn rng_for_lump(&self, position: [i32; 3], size: [i32; 3]) -> fastrand::Rng {
        // The offset keeps the borders of the lumps away from the borders of the chunk.
        let [x, y, z] = std::array::from_fn(|axis| (position[axis] + 3) / size[axis]);
        // Fewer than 64 lumps fit along an axis, so each lump gets a number of its own.
        let lump_number = (x * 64 + y) * 64 + z;
        fastrand::Rng::with_seed(self.seed ^ lump_number as u64)
    }
}

fn lump_size() -> impl Strategy<Value = [i32; 3]> {
    prop::array::uniform3(prop_oneof![1..4, 1..30])
}

prop_compose! {
    fn lumpy_chunk()(
        seed in any::<u64>(),
        block_lump_size in lump_size(),
        light_lump_size in lump_size(),
        kinds in 1..=PALETTE.len(),
        percent_filled in 5..100u8,
    ) -> LumpyChunk {
        LumpyChunk { seed, block_lump_size, light_lump_size, kinds, percent_filled }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(48),
        max_shrink_iters: 50,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_reused_mesher_covers_the_oracles_faces(chunks in prop::array::uniform2(lumpy_chunk())) {
        let mut mesher = Mesher::new(&Blocks::built_in());
        let mut mesh = ChunkMesh::default();
        for chunk in chunks {
            mesh_and_compare(&mut mesher, &chunk.build(), &mut mesh);
        }
    }
}

#[test]
fn checkerboards_are_the_worst_case() {
    let quads_of_checkerboard = |even: BlockId, odd: BlockId| {
        let block_at = |[x, y, z]: [i32; 3]| if (x + y + z) % 2 == 0 { even } else { odd };
        checked_mesh(Light::SKY, block_at).quads().len()
    };
    // Stone fills half the cells, and shows six faces in each. Glass and leaves both show all six.
    assert_eq!(quads_of_checkerboard(BlockId::STONE, BlockId::AIR), CHUNK_VOLUME * 3);
    assert_eq!(quads_of_checkerboard(BlockId::GLASS, BlockId::LEAVES), CHUNK_VOLUME * 6);
}

#[test]
fn a_solid_chunk_is_six_quads_in_air_and_none_in_stone() {
    let stone_in_air = |position: [i32; 3]| {
        let is_inside = position.iter().all(|coordinate| (0..CHUNK_SIZE).contains(coordinate));
        if is_inside { BlockId::STONE } else { BlockId::AIR }
    };
    assert_eq!(checked_mesh(Light::SKY, stone_in_air).quads().len(), 6);
    assert!(checked_mesh(Light::SKY, |_| BlockId::STONE).quads().is_empty());
}

#[test]
fn vertices_have_the_contracts_bit_layout() {
    let block_at =
        |position| if position == [47, 2, 5] { BlockId::GLOWSTONE } else { BlockId::AIR };
    let mesh = checked_mesh(Light::new(9, 4), block_at);
    let mut vertices = mesh.quads().as_flattened().iter();
    let vertex = vertices
        .find(|vertex| vertex.face() == Face::Top && vertex.position() == [48, 3, 5])
        .unwrap();

    // From the high bit down, the fields are x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1.
    let position = (48 << 26) | (3 << 20) | (5 << 14);
    let glowstone = 12 << 6;
    let top_face = 2 << 3;
    let unoccluded = 3 << 1;
    assert_eq!(vertex.packed_data, position | glowstone | top_face | unoccluded);
    // The two hexadecimal digits of the low byte are the sunlight and the block light.
    assert_eq!(vertex.light_data & 0xff, 0x94);
}
