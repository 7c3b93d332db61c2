//! Tests of baked light against known values, and against the simple baker.

use fastrand::Rng;

use super::baker::FaceKey;
use super::*;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, ColumnPos, Face};
use crate::voxels::mesh::{BakedLight, MeshOptions, Mesher, PackedMesh, PaddedChunk};
use crate::voxels::world::ChunkMap;

/// The height of the first cell above the stone.
const GROUND: i32 = 60;
/// The level of the chunk that is baked.
const LEVEL: usize = 1;
const GROUND_IN_CHUNK: i32 = GROUND - 48;

struct BakedChunk {
    baker: Baker,
    bake: Bake,
    mesh: PackedMesh,
}

impl BakedChunk {
    /// Bakes one chunk of a world that is stone below [`GROUND`], and `block_at` from there up.
    fn new(block_at: impl Fn(BlockPos) -> Block) -> Self {
        let world =
            ChunkMap::around_origin(
                |pos| if pos.y < GROUND { Block::STONE } else { block_at(pos) },
            );
        let around = world.neighbourhood(ColumnPos::new(0, 0));
        let mut padded = PaddedChunk::default();
        padded.gather(&around, LEVEL);
        let mut mesh = PackedMesh::default();
        let options = MeshOptions { merge_faces: false, ..MeshOptions::default() };
        Mesher::with_options(world.registry(), options).mesh_packed(&padded, &mut mesh);
        let mut baker = Baker::default();
        let bake = baker.bake(&around, LEVEL, world.registry(), &mesh);
        Self { baker, bake, mesh }
    }

    fn with_stone_where(is_stone: impl Fn(BlockPos) -> bool) -> Self {
        Self::new(|pos| if is_stone(pos) { Block::STONE } else { Block::AIR })
    }

    fn light_on_ground(&self, x: i32, z: i32) -> BakedLight {
        self.bake.get(FaceKey::new([x, GROUND_IN_CHUNK, z], Face::Top)).unwrap()
    }
}

#[test]
fn open_ground_is_unoccluded() {
    let mut chunk = BakedChunk::new(|_| Block::AIR);
    let fully_open = BakedLight { openness: 255, glow: 0 };
    assert_eq!(chunk.light_on_ground(0, 0), fully_open);
    assert_eq!(chunk.light_on_ground(20, 47), fully_open);

    chunk.bake.apply(&mut chunk.mesh);
    let top = chunk.mesh.unpacked().into_iter().find(|quad| quad[0].face() == Face::Top).unwrap();
    // From bit 11 up, a vertex has the baked flag, four bits of id, the openness and the glow.
    // Here the flag is 1, the openness is 255, and the rest are 0.
    assert_eq!(top[0].light_data >> 11, (255 << 5) | 1);
}

#[test]
fn a_sealed_cell_is_fully_occluded() {
    let chunk = BakedChunk::with_stone_where(|pos| pos != BlockPos::new(5, GROUND, 5));
    for face in Face::ALL {
        let light = chunk.bake.get(FaceKey::new([5, GROUND_IN_CHUNK, 5], face));
        assert_eq!(light, Some(BakedLight { openness: 0, glow: 0 }));
    }
}

#[test]
fn the_foot_of_a_tall_wall_is_about_half_open_even_across_a_chunk_border() {
    let wall_to_west = BakedChunk::with_stone_where(|pos| pos.x < 0);
    let wall_to_north = BakedChunk::with_stone_where(|pos| pos.z < 0);
    for chunk in [wall_to_west, wall_to_north] {
        let openness = chunk.light_on_ground(0, 0).openness;
        assert!((118..=138).contains(&openness), "{openness}");
    }
}

#[test]
fn light_is_gathered_from_what_glows_and_not_through_walls() {
    let glowing_ceiling =
        BakedChunk::new(|pos| if pos.y == GROUND + 1 { Block::GLOWSTONE } else { Block::AIR });
    assert!(glowing_ceiling.light_on_ground(5, 5).glow > 245);

    let glow_above_ceiling = BakedChunk::new(|pos| match pos.y - GROUND {
        2 => Block::STONE,
        3 => Block::GLOWSTONE,
        _ => Block::AIR,
    });
    assert_eq!(glow_above_ceiling.light_on_ground(5, 5).glow, 0);
}

#[test]
fn rows_of_rays_give_what_a_plain_march_gives() {
    let BakedChunk { baker, bake, .. } = BakedChunk::new(|BlockPos { x, y, z }| {
        // The blocks of each 2×2×2 lump share a seed. The factors are arbitrary.
        let lump = (x >> 1) * 9001 + (y >> 1) * 131 + (z >> 1);
        // Below y = 75, 1% of the lumps glow and 7% are stone.
        match Rng::with_seed(lump as u64).u8(..100) {
            0 if y < 75 => Block::GLOWSTONE,
            1..8 if y < 75 => Block::STONE,
            _ => Block::AIR,
        }
    });
    let lit_faces = bake.faces.iter().filter(|face| face.light.openness > 0 && face.light.glow > 0);
    assert!(lit_faces.count() > 2000);
    assert!(baker.march(&bake) == bake);
}
