//! Meshes a ball of stone, with no GL: `cargo run --example mesh_chunk`.

use marcasite::{BlockId, Blocks, ChunkMesh, Light, Mesher, PaddedChunk};

fn main() {
    let chunk = PaddedChunk::from_fn(|position| {
        let is_inside = position.iter().map(|at| (at - 24).pow(2)).sum::<i32>() < 20 * 20;
        (if is_inside { BlockId::STONE } else { BlockId::AIR }, Light::SKY)
    });
    let mut mesh = ChunkMesh::default();
    Mesher::new(&Blocks::built_in()).mesh(&chunk, &mut mesh);

    println!("{} faces in {} quads; the first is:", mesh.unit_faces(), mesh.quads().len());
    for vertex in mesh.quads()[0] {
        let (position, face, occlusion) =
            (vertex.position(), vertex.face(), vertex.ambient_occlusion());
        println!(
            "{:#010x} at {position:?}, facing {face:?}, ambient occlusion {occlusion}",
            vertex.packed_data
        );
    }
}
