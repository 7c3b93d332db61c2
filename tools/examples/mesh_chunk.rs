//! Meshes a ball of stone without OpenGL. Run it with `cargo run --example mesh_chunk`.

use marcasite::{BlockId, Blocks, ChunkMesh, Light, Mesher, PaddedChunk};

/// The ball's centre has this coordinate on every axis, which is the middle of a chunk.
const CENTRE: i32 = 24;
const RADIUS: i32 = 20;

fn main() {
    let chunk = PaddedChunk::from_fn(|[x, y, z]| {
        let squared_distance = (x - CENTRE).pow(2) + (y - CENTRE).pow(2) + (z - CENTRE).pow(2);
        let block = if squared_distance < RADIUS * RADIUS { BlockId::STONE } else { BlockId::AIR };
        (block, Light::SKY)
    });
    let mut mesh = ChunkMesh::default();
    Mesher::new(&Blocks::built_in()).mesh(&chunk, &mut mesh);

    println!("{} faces in {} quads; the first is:", mesh.unit_faces(), mesh.quads().len());
    for vertex in mesh.quads()[0] {
        println!(
            "{:#010x} at {:?}, facing {:?}, ambient occlusion {}",
            vertex.packed_data,
            vertex.position(),
            vertex.face(),
            vertex.ambient_occlusion(),
        );
    }
}
