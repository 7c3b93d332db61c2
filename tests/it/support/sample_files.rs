//! Small input files that several tests share.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use rusqlite::Connection;

use super::sandbox::Sandbox;

/// Returns a sandbox in which a built-in shader pack has been exported to `folder`.
pub fn sandbox_with_export(pack: &str, folder: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run_with(&format!("shaders export {pack}"), folder).assert_success();
    sandbox
}

/// Returns a sandbox that holds `pyrite.db`, a Pyrite save with one chunk of solid stone.
pub fn sandbox_with_pyrite_save() -> Sandbox {
    const STONE: u8 = 4;
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&[STONE; 48 * 48 * 48]).unwrap();
    let chunk = encoder.finish().unwrap();

    let sandbox = Sandbox::new();
    let save = Connection::open(sandbox.path("pyrite.db")).unwrap();
    // The world is named Quarry, has the seed 38, and is in survival mode.
    let schema = "PRAGMA journal_mode = WAL;
        CREATE TABLE chunks (x, y, z, data, lightmap);
        CREATE TABLE world_meta (id, world_name, seed, game_mode);
        INSERT INTO world_meta VALUES (1, 'Quarry', 38, 1)";
    save.execute_batch(schema).unwrap();
    save.execute("INSERT INTO chunks VALUES (15, 0, -2, ?1, NULL)", [chunk]).unwrap();
    sandbox
}

/// Returns a MagicaVoxel file of a red slab, 6 × 4 × 1 voxels, with one white voxel on top.
pub fn slab_vox() -> Vec<u8> {
    const FORMAT_VERSION: i32 = 150;
    // These are indices into MagicaVoxel's default palette.
    const WHITE: u8 = 1;
    const RED: u8 = 216;

    // Each voxel is stored as x, y, z and a colour. The z axis points up.
    let mut voxels = Vec::new();
    for y in 0..4 {
        for x in 0..6 {
            voxels.push([x, y, 0, RED]);
        }
    }
    voxels.push([0, 3, 1, WHITE]);
    let mut voxel_list = little_endian(&[voxels.len() as i32]);
    voxel_list.extend(voxels.as_flattened());

    // The section SIZE holds the model's dimensions, and XYZI holds its voxels.
    let mut model = vox_chunk(b"SIZE", &little_endian(&[6, 4, 2]), &[]);
    model.extend(vox_chunk(b"XYZI", &voxel_list, &[]));

    let mut file = b"VOX ".to_vec();
    file.extend(little_endian(&[FORMAT_VERSION]));
    file.extend(vox_chunk(b"MAIN", &[], &model));
    file
}

/// Encodes one section of a `.vox` file: its tag, the sizes of its two parts, and those parts.
fn vox_chunk(tag: &[u8], content: &[u8], children: &[u8]) -> Vec<u8> {
    let sizes = little_endian(&[content.len() as i32, children.len() as i32]);
    [tag, &sizes, content, children].concat()
}

fn little_endian(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}
