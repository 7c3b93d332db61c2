//! Kinds past the ids that some shaders, or any, can hold.

use tempfile::TempDir;

use super::*;
use crate::renderer::scene::ModelInstance;
use crate::renderer::shader::{DialectName, ShaderPack, fallback_warning};
use crate::voxels::block::KindId;
use crate::voxels::world::Light;

/// Copies of built-in blocks under higher ids. Their stand-ins look nothing like them.
const COPIES: &str = "
    blocks.a = { id = 200, textures = 'planks', stand_in = 'sand' }
    blocks.b = { id = 256, textures = 'lava', frames = 8, light = 15, emissive = true, stand_in = 'snow' }
    blocks.c = { id = 2059, textures = 'pine_leaves', render = 'cutout', wind = 0.5, stand_in = 'leaves' }
    blocks.d = { id = 4095, textures = 'glass', render = 'translucent', stand_in = 'water' }
    blocks.e = { id = 9000, textures = 'gravel' }";
const COPIED: [(u16, &str); 5] =
    [(200, "planks"), (256, "lava"), (2059, "pine_leaves"), (4095, "glass"), (9000, "gravel")];

/// Red and green are the low and high byte of `voxel_id`, as far as `ID` reads it.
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
    out vec4 c;
    void main() { c = vec4(id & 255u, id >> 8, 0, 255) / 255.0; }";

/// A row of blocks, two of each, on a floor.
fn row(folder: &TempDir, pack: &str, blocks: [Block; 5]) -> Rig {
    let file = folder.path().join("blocks.toml");
    std::fs::write(&file, COPIES).unwrap();
    let mut rig = Rig::built(&SceneOptions { blocks: Some(file), ..options(pack) }, move |pos| {
        match (pos.x, pos.y, pos.z) {
            (0..10, 20, 0) => blocks[pos.x as usize / 2],
            (_, 19, _) => Block::DIRT,
            _ => Block::AIR,
        }
    });
    rig.look_from([5.0, 21.5, 8.0], -90.0, -8.0);
    rig
}

fn copies() -> [Block; 5] {
    COPIED.map(|(id, _)| Block::new(KindId(id)))
}

#[test]
fn our_packs_draw_and_light_a_high_kind_as_they_do_a_low_one() {
    let folder = TempDir::new().unwrap();
    for pack in ["standard", "harmonic", "glescraft"] {
        let [high, low] = [copies(), COPIED.map(|(_, name)| id(name))].map(|blocks| {
            let mut rig = row(&folder, pack, blocks);
            rig.session.frame.options.layers = Default::default();
            let dropped = |(block, x): (Block, u8)| ModelInstance {
                appearance: block.kind.into(),
                position: DVec3::new(f64::from(x) * 2.0, 22.5, 1.0),
                transform: nalgebra_glm::identity(),
                light: Light::SKY,
            };
            rig.session.frame.scene.instances = blocks.into_iter().zip(0..).map(dropped).collect();
            rig.picture()
        });
        assert!(high == low, "{pack}");
    }
}

#[test]
fn each_pack_is_given_the_ids_that_it_can_hold_and_stand_ins_for_the_rest() {
    let folder = TempDir::new().unwrap();
    let mut rig = row(&folder, "standard", copies());
    let standard = rig.picture();
    let eight = "packed_data >> 6 & 255u";
    let twelve = "packed_data >> 6 & 255u | light_data >> 4 & 0xf00u";
    for (index, (read, manifest, expected)) in [
        (eight, "", [200, 5, 6, 11, 8]),
        (twelve, "", [200, 5, 6, 11, 8]),
        ("packed_data >> 6 & 0x7Fu", "", [1, 5, 6, 11, 8]),
        ("(packed_data >> 6) % 128u", "", [1, 5, 6, 11, 8]),
        ("packed_data >> 6 & (1u << 7) - 1u", "", [1, 5, 6, 11, 8]),
        (eight, "dialect = 'shipped'\nfeatures.id_bits = 12", [1, 5, 6, 11, 8]),
        (eight, "features.id_bits = 7", [1, 5, 6, 11, 8]),
        (twelve, "features.id_bits = 12", [200, 256, 2059, 4095, 8]),
    ]
    .into_iter()
    .enumerate()
    {
        let pack = folder.path().join(index.to_string());
        std::fs::create_dir(&pack).unwrap();
        for (name, text) in [
            ("chunk.vert", &*PROBE_VERT.replace("ID", read)),
            ("chunk.frag", PROBE_FRAG),
            ("pack.toml", manifest),
        ] {
            std::fs::write(pack.join(name), text).unwrap();
        }
        let pack = ShaderPack::load(pack.to_str().unwrap(), None).unwrap();
        let probe = Shaders::compile(rig.session.gl(), pack).unwrap();
        let picture = rig.session.picture(&probe).unwrap();
        let ids = [1.0, 3.0, 5.0, 7.0, 9.0].map(|x| {
            let [low, high, ..] = picture[rig.pixel_of([x, 20.5, 1.0])].0;
            u16::from_le_bytes([low, high])
        });
        assert_eq!(ids, expected, "{read}, {manifest}");

        let warning = fallback_warning(&probe, rig.session.source().blocks.registry()).unwrap();
        assert_eq!(warning.contains("`a` as `sand`"), expected[0] == 1, "{warning}");
        assert_eq!(warning.contains("`b` as `snow`"), expected[1] == 5, "{warning}");
    }
    assert!(rig.picture() == standard, "no id is lost on the way through the narrow formats");
    assert_eq!(fallback_warning(&rig.shaders, Blocks::built_in().registry()), None);
}

#[test]
fn the_first_high_id_survives_arriving_under_a_pack_that_cannot_hold_it() {
    let folder = TempDir::new().unwrap();
    let expected = row(&folder, "standard", copies()).picture();
    let mut rig = row(&folder, "standard", [Block::DIRT; 5]);
    let pack = ShaderPack::load("reference", Some(DialectName::Shipped)).unwrap();
    let narrow = Shaders::compile(rig.session.gl(), pack).unwrap();
    rig.session.picture(&narrow).unwrap();
    for x in 0..10 {
        rig.session.world.set_block(BlockPos::new(x, 20, 0), copies()[x as usize / 2]).unwrap();
    }
    rig.session.load(&[&narrow], |_| ()).unwrap();
    rig.session.picture(&narrow).unwrap();
    assert!(rig.picture() == expected);
}
