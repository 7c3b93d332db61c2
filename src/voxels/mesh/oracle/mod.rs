//! Tests of the mesher, as the streamer uses it, against a slow and simple model.
//!
//! - `scene` builds random worlds.
//! - `model` says what a chunk's mesh must show. It works on a grid of *sub-voxels*, of which a
//!   block has 16³, and it shares no code with the mesher.
//! - `decode` reads a real mesh back into the same terms.
//!
//! The model takes each block's boxes from [`BlockShape`](crate::voxels::block::BlockShape), and
//! each cell's light from the world. Both of those have tests of their own.

mod decode;
mod model;
mod scene;

use std::collections::BTreeMap;
use std::fmt::Debug;

use self::decode::decode;
use self::model::{Model, Surfaces};
use self::scene::{CHUNK, Features, random_world};
use super::{MeshOptions, Mesher, PackedMesh, PaddedChunk};
use crate::voxels::beam::OpaqueCells;
use crate::voxels::stream::ColumnBuilder;

/// Asserts that two maps are equal, and reports only the first entry in which they differ.
fn assert_same_entries<Key: Ord + Debug, Value: PartialEq + Debug>(
    found: &BTreeMap<Key, Value>,
    expected: &BTreeMap<Key, Value>,
) {
    for key in expected.keys().chain(found.keys()) {
        assert_eq!(found.get(key), expected.get(key), "at {key:?}");
    }
}

fn assert_matches_model(mesh: &PackedMesh, model: &Model, expected: &Surfaces) {
    let found = decode(mesh, model);
    assert_same_entries(&found.cube_faces, &expected.cube_faces);
    assert_same_entries(&found.box_faces, &expected.box_faces);
    assert_eq!(mesh.instances, model.instances());
}

/// Meshes a random chunk in each of the ways that the streamer can, and checks every result.
fn check_random_chunk(builder: &mut ColumnBuilder, seed: u64, features: Features) {
    let world = random_world(seed, features);
    let model = Model::new(&world, CHUNK);
    let expected = model.surfaces();

    // A chunk is meshed like this after an edit, with the light that the world holds.
    let edited = builder.build_chunk(CHUNK, &world);
    assert_matches_model(&edited.mesh, &model, &expected);
    assert!(edited.opaque == OpaqueCells::from_rows(|y, z| model.opaque_row(y, z)));

    // A chunk is meshed like this when it is first loaded, with light that has just been computed.
    let around = world.neighbourhood(CHUNK.column());
    builder.compute_light(&around);
    let loaded = builder.fresh_meshes(CHUNK.column(), &around).find(|meshed| meshed.pos == CHUNK);
    assert!(loaded.unwrap().mesh == edited.mesh);

    // A chunk is meshed like this before its light is baked.
    let mut padded = PaddedChunk::default();
    padded.gather_from(&world, CHUNK);
    let mut unmerged = PackedMesh::default();
    let options = MeshOptions { merge_faces: false, ..MeshOptions::default() };
    Mesher::with_options(world.registry(), options).mesh_packed(&padded, &mut unmerged);
    assert_matches_model(&unmerged, &model, &expected);

    // These checks make sure that the scene has exercised what it was meant to.
    assert!(edited.mesh.quads.len() < unmerged.quads.len());
    assert!(expected.cube_faces.values().filter(|face| face.is_dark).count() > 100);
    assert!(expected.cube_faces.values().filter(|face| face.is_wet).count() > 100);
    assert_eq!(expected.box_faces.len() > 200, features.shapes);
    assert_eq!(expected.cube_faces.values().any(|face| face.is_turned), features.shapes);
    assert_eq!(expected.cube_faces.values().any(|face| face.voxel_id > 255), features.high_ids);
    assert_eq!(!edited.mesh.colors.is_empty(), features.colors);
}

/// Each feature turns on other code in the mesher. One builder meshes all the chunks, so that
/// anything that one chunk leaves in the scratch memory would show in the next.
#[test]
fn a_reused_builder_meshes_random_chunks_as_the_model_says() {
    let none = Features { shapes: false, high_ids: false, colors: false };
    let all = Features { shapes: true, high_ids: true, colors: true };
    let scenes =
        [all, none, Features { shapes: true, ..none }, Features { shapes: false, ..all }, all];
    let mut builder = ColumnBuilder::new(scene::registry());
    for (seed, features) in (1..).zip(scenes) {
        check_random_chunk(&mut builder, seed, features);
    }
}
