//! The fast mesher against a slow one that follows the contract word for word.

use std::collections::BTreeMap;

use marcasite::{BlockId, Blocks, ChunkMesh, Face, Light, Mesher, PaddedChunk, Quad};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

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

#[derive(Debug, PartialEq)]
struct UnitFace {
    block: BlockId,
    wet: bool,
    flipped: bool,
    /// Ambient occlusion, sun and block light, in the order of `CORNERS`.
    corners: [[u8; 3]; 4],
}

type Faces = BTreeMap<([i32; 3], Face), UnitFace>;

/// Steps along a face's two tangents, lowest corner first and highest last.
const CORNERS: [[i32; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

fn tangents(face: Face) -> [usize; 2] {
    [(face.axis() + 1) % 3, (face.axis() + 2) % 3]
}

fn moved(mut position: [i32; 3], face: Face, steps: [i32; 2]) -> [i32; 3] {
    for (axis, step) in tangents(face).into_iter().zip(steps) {
        position[axis] += step;
    }
    position
}

fn slow_face(chunk: &PaddedChunk, position: [i32; 3], face: Face) -> Option<UnitFace> {
    let front = [0, 1, 2].map(|axis| position[axis] + face.offset()[axis]);
    let (block, _) = chunk.get(position).unwrap();
    let (neighbour, front_light) = chunk.get(front).unwrap();
    if block == BlockId::AIR || !SEE_THROUGH.contains(&neighbour) || neighbour == block {
        return None;
    }
    let corners = CORNERS.map(|corner| {
        let [a, b] = corner.map(|step| step * 2 - 1);
        let (mut open, mut sun, mut glow) = (0, front_light.sun(), front_light.block());
        for steps in [[a, 0], [0, b], [a, b]] {
            let (id, light) = chunk.get(moved(front, face, steps)).unwrap();
            let light = if SEE_THROUGH.contains(&id) { light } else { front_light };
            open += u8::from(SEE_THROUGH.contains(&id));
            sun += light.sun();
            glow += light.block();
        }
        [open, sun >> 2, glow >> 2]
    });
    let total = |corner: usize| corners[corner].iter().sum::<u8>();
    let flipped = total(1) + total(2) > total(0) + total(3);
    Some(UnitFace { block, wet: neighbour == BlockId::WATER, flipped, corners })
}

fn slow_mesh(chunk: &PaddedChunk) -> Faces {
    let positions = (0..48 * 48 * 48).map(|i| [i % 48, i / 48 % 48, i / (48 * 48)]);
    let candidates = positions.flat_map(|position| Face::ALL.map(|face| (position, face)));
    candidates.filter_map(|key| Some((key, slow_face(chunk, key.0, key.1)?))).collect()
}

/// Cuts a quad back into faces, each with the values that interpolation gives its corners.
fn cut_up(quad: &Quad, faces: &mut Faces) {
    let face = quad[0].face();
    let points = quad.map(|vertex| vertex.position().map(i32::from));
    let (low, high) = (*points.iter().min().unwrap(), *points.iter().max().unwrap());
    let [s, t] = tangents(face);
    let size = [high[s] - low[s], high[t] - low[t]];

    for [a, b, c] in [[0, 1, 2], [0, 2, 3]].map(|triangle| triangle.map(|i| points[i])) {
        let area = (b[s] - a[s]) * (c[t] - a[t]) - (b[t] - a[t]) * (c[s] - a[s]);
        assert_eq!(area, size[0] * size[1] * face.offset()[face.axis()], "winding of {points:?}");
    }
    let flipped = points[0] != low && points[0] != high;
    let shared = |v: &marcasite::Vertex| (v.block(), v.face(), v.is_wet(), v.is_flipped());
    assert!(quad.iter().all(|v| shared(v) == (quad[0].block(), face, quad[0].is_wet(), flipped)));

    let values = CORNERS.map(|[a, b]| {
        let point = moved(low, face, [a * size[0], b * size[1]]);
        let vertex = quad[points.iter().position(|&p| p == point).unwrap()];
        [vertex.ambient_occlusion(), vertex.light().sun(), vertex.light().block()]
    });
    // Interpolating over a longer side would smear any gradient along it.
    assert!(size[0] == 1 || (values[0] == values[1] && values[2] == values[3]));
    assert!(size[1] == 1 || (values[0] == values[2] && values[1] == values[3]));

    let mut first = low;
    first[face.axis()] -= i32::from(face.is_positive());
    for steps in (0..size[0]).flat_map(|a| (0..size[1]).map(move |b| [a, b])) {
        let unit =
            UnitFace { block: quad[0].block(), wet: quad[0].is_wet(), flipped, corners: values };
        assert_eq!(faces.insert((moved(first, face, steps), face), unit), None, "covered twice");
    }
}

fn mesh_and_compare(mesher: &mut Mesher, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
    mesher.mesh(chunk, mesh);
    let mut covered = Faces::new();
    mesh.quads().iter().for_each(|quad| cut_up(quad, &mut covered));
    let expected = slow_mesh(chunk);
    for (key, face) in &expected {
        assert_eq!(covered.get(key), Some(face), "at {key:?}");
    }
    assert_eq!((covered.len(), mesh.unit_faces()), (expected.len(), expected.len()));
}

fn checked_mesh(cell_at: impl FnMut([i32; 3]) -> (BlockId, Light)) -> ChunkMesh {
    let mut mesh = ChunkMesh::default();
    mesh_and_compare(
        &mut Mesher::new(&Blocks::built_in()),
        &PaddedChunk::from_fn(cell_at),
        &mut mesh,
    );
    mesh
}

/// Boxes of one block, under boxes of one light: large ones merge, and size 1 is pure noise.
fn lumpy_chunk() -> impl Strategy<Value = (u64, [i32; 3], [i32; 3], usize, u8)> {
    let sizes = || prop::array::uniform3(prop_oneof![1..4, 1..30]);
    (any::<u64>(), sizes(), sizes(), 1..=PALETTE.len(), 5..100u8)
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
        let (mut mesher, mut mesh) = (Mesher::new(&Blocks::built_in()), ChunkMesh::default());
        for (seed, block_size, light_size, kinds, percent_filled) in chunks {
            let chunk = PaddedChunk::from_fn(|position| {
                let lump = |size: [i32; 3]| {
                    let key = (0..3).fold(0, |key, i| key * 64 + (position[i] + 3) / size[i]);
                    fastrand::Rng::with_seed(seed ^ key as u64)
                };
                let mut random = lump(block_size);
                let filled = random.u8(..100) < percent_filled;
                let id = if filled { PALETTE[random.usize(..kinds)] } else { BlockId::AIR };
                (id, Light(lump(light_size).u8(..)))
            });
            mesh_and_compare(&mut mesher, &chunk, &mut mesh);
        }
    }
}

#[test]
fn checkerboards_are_the_worst_case() {
    let board = |other: BlockId, own: BlockId| {
        checked_mesh(|[x, y, z]| (if (x + y + z) & 1 == 0 { own } else { other }, Light::SKY))
    };
    assert_eq!(board(BlockId::AIR, BlockId::STONE).quads().len(), 48 * 48 * 48 * 3);
    assert_eq!(board(BlockId::LEAVES, BlockId::GLASS).quads().len(), 48 * 48 * 48 * 6);
}

#[test]
fn a_solid_chunk_is_six_quads_in_air_and_none_in_stone() {
    let inside = |position: [i32; 3]| position.iter().all(|at| (0..48).contains(at));
    let alone =
        checked_mesh(|at| (if inside(at) { BlockId::STONE } else { BlockId::AIR }, Light::SKY));
    assert_eq!(alone.quads().len(), 6);
    assert!(checked_mesh(|_| (BlockId::STONE, Light::SKY)).quads().is_empty());
}

#[test]
fn vertices_have_the_contracts_bit_layout() {
    let block = |at| if at == [47, 2, 5] { BlockId::GLOWSTONE } else { BlockId::AIR };
    let mesh = checked_mesh(|at| (block(at), Light::new(9, 4)));
    let mut vertices = mesh.quads().as_flattened().iter();
    let vertex = vertices.find(|v| v.face() == Face::Top && v.position() == [48, 3, 5]).unwrap();
    assert_eq!(vertex.packed_data, 48 << 26 | 3 << 20 | 5 << 14 | 12 << 6 | 2 << 3 | 3 << 1);
    assert_eq!(vertex.light_data & 0xff, 0x94);
}
