//! Tests of kinds of block whose ids need more bits than some shaders, or all of them, can read.

use super::*;
use crate::renderer::shader::{DialectName, ShaderPack, Shaders, fallback_warning};
use crate::voxels::block::KindId;

/// A blocks file that copies built-in blocks under higher ids. A fallback, which the file calls
/// `stand_in`, looks nothing like its block.
const COPIES: &str = "
blocks.a = { id = 200, textures = 'planks', stand_in = 'sand' }
blocks.b = { id = 256, textures = 'lava', frames = 8, light = 15, emissive = true, stand_in = 'snow' }
blocks.c = { id = 2059, textures = 'pine_leaves', render = 'cutout', wind = 0.5, stand_in = 'leaves' }
blocks.d = { id = 4095, textures = 'glass', render = 'translucent', stand_in = 'water' }
blocks.e = { id = 9000, textures = 'gravel' }";
const COPY_IDS: [u16; 5] = [200, 256, 2059, 4095, 9000];
/// The names of the built-in blocks that were copied, in the same order.
const ORIGINALS: [&str; 5] = ["planks", "lava", "pine_leaves", "glass", "gravel"];

// These are the ids that a pack should be given for the copies, by the number of bits that it can
// hold. The low ids are those of sand (1), snow (5), leaves (6), water (11) and gravel (8).
const IDS_IN_7_BITS: [u16; 5] = [1, 5, 6, 11, 8];
const IDS_IN_8_BITS: [u16; 5] = [200, 5, 6, 11, 8];
const IDS_IN_12_BITS: [u16; 5] = [200, 256, 2059, 4095, 8];

/// The probe is a shader pack that shows a block's id, with the low byte as red and the high byte
/// as green. Each test replaces `ID` with an expression that reads the id.
const PROBE_VERT: &str = "#version 330 core
    layout(location = 0) in uint packed_data;
    layout(location = 1) in uint light_data;
    uniform mat4 m_proj, m_view, m_model;
    flat out uint id;
    void main() {
        id = ID;
        gl_Position = m_proj * m_view * m_model * vec4(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u, 1);
    }";
const PROBE_FRAG: &str = "#version 330 core
    flat in uint id;
    out vec4 color;
    void main() { color = vec4(id & 255u, id >> 8, 0, 255) / 255.0; }";

/// Opens a scene that has a row of two of each of `blocks` on a floor. The blocks file is written
/// into `folder`.
fn row_of(blocks: [Block; 5], pack: &str, folder: &TempDir) -> Rig {
    let blocks_file = folder.path().join("blocks.toml");
    std::fs::write(&blocks_file, COPIES).unwrap();
    let row = move |BlockPos { x, y, z }| match (x, y, z) {
        (0..10, 20, 0) => blocks[x as usize / 2],
        (_, 19, _) => Block::DIRT,
        _ => Block::AIR,
    };
    let options = SceneOptions { blocks: Some(blocks_file), ..options_for(pack) };
    let mut rig = Rig::with_blocks(&options, row);
    rig.look_from([5.0, 21.5, 8.0], -90.0, -8.0);
    rig
}

fn copies() -> [Block; 5] {
    COPY_IDS.map(|id| Block::new(KindId(id)))
}

#[test]
fn the_built_in_packs_draw_and_light_a_high_kind_as_they_do_a_low_one() {
    let folder = TempDir::new().unwrap();
    for pack in ["standard", "harmonic", "glescraft"] {
        // Each block is shown both in the row and as a dropped item above the row.
        let picture_of = |blocks: [Block; 5]| {
            let mut rig = row_of(blocks, pack, &folder);
            rig.show_default_layers();
            for (index, block) in blocks.into_iter().enumerate() {
                let dropped = block_model(block, [index as f64 * 2.0, 22.5, 1.0]);
                rig.session.frame.scene.instances.push(dropped);
            }
            rig.picture()
        };
        assert!(picture_of(copies()) == picture_of(ORIGINALS.map(block_named)), "{pack}");
    }
}

#[test]
fn each_pack_is_given_the_ids_that_it_can_hold_and_fallbacks_for_the_rest() {
    let folder = TempDir::new().unwrap();
    let mut rig = row_of(copies(), "standard", &folder);
    let standard = rig.picture();

    let mut assert_probe_gets = |id_expression: &str, manifest: &str, expected: [u16; 5]| {
        let pack = folder_with(&[
            ("chunk.vert", &PROBE_VERT.replace("ID", id_expression)),
            ("chunk.frag", PROBE_FRAG),
            ("pack.toml", manifest),
        ]);
        let probe = rig.compile(path_of(&pack));
        let picture = rig.session.picture(&probe).unwrap();
        // Each x is the middle of one pair of blocks in the row.
        let ids = [1.0, 3.0, 5.0, 7.0, 9.0].map(|x| {
            let pixel = picture[rig.pixel_of([x, 20.5, 1.0])];
            u16::from_le_bytes([pixel[RED], pixel[GREEN]])
        });
        assert_eq!(ids, expected, "{id_expression}, {manifest}");

        let warning = fallback_warning(&probe, rig.session.source().blocks.registry()).unwrap();
        assert_eq!(warning.contains("`a` as `sand`"), expected[0] != COPY_IDS[0], "{warning}");
        assert_eq!(warning.contains("`b` as `snow`"), expected[1] != COPY_IDS[1], "{warning}");
    };
    // An id's low eight bits are in `packed_data`, and its next four are in `light_data`.
    // These expressions are written as packs write them. In GLSL, `>>` binds more tightly than `&`.
    let eight_bits = "packed_data >> 6 & 255u";
    let twelve_bits = "packed_data >> 6 & 255u | light_data >> 4 & 0xf00u";
    // A pack that says nothing gets eight bits, unless its shader masks the id to seven.
    assert_probe_gets(eight_bits, "", IDS_IN_8_BITS);
    assert_probe_gets(twelve_bits, "", IDS_IN_8_BITS);
    assert_probe_gets("packed_data >> 6 & 0x7Fu", "", IDS_IN_7_BITS);
    assert_probe_gets("(packed_data >> 6) % 128u", "", IDS_IN_7_BITS);
    assert_probe_gets("packed_data >> 6 & (1u << 7) - 1u", "", IDS_IN_7_BITS);
    // A manifest may choose the number of bits. But the `shipped` dialect, which is the vertex
    // layout of Pyrite's own shaders, has room for only seven.
    assert_probe_gets(eight_bits, "dialect = 'shipped'\nfeatures.id_bits = 12", IDS_IN_7_BITS);
    assert_probe_gets(eight_bits, "features.id_bits = 7", IDS_IN_7_BITS);
    assert_probe_gets(twelve_bits, "features.id_bits = 12", IDS_IN_12_BITS);

    assert!(rig.picture() == standard, "no id should be lost by passing through narrow formats");
    assert_eq!(fallback_warning(&rig.shaders, Blocks::built_in().registry()), None);
}

#[test]
fn the_first_high_id_survives_arriving_under_a_pack_that_cannot_hold_it() {
    let folder = TempDir::new().unwrap();
    let expected = row_of(copies(), "standard", &folder).picture();

    // The row starts as dirt, and the copies are placed while a seven-bit pack is drawing.
    let mut rig = row_of([Block::DIRT; 5], "standard", &folder);
    let pack = ShaderPack::load("reference", Some(DialectName::Shipped)).unwrap();
    let narrow = Shaders::compile(rig.session.gl(), pack).unwrap();
    rig.session.picture(&narrow).unwrap();
    for x in 0..10 {
        rig.set_block([x, 20, 0], copies()[x as usize / 2]);
    }
    rig.session.load(&[&narrow], |_| ()).unwrap();
    rig.session.picture(&narrow).unwrap();
    assert!(rig.picture() == expected);
}
