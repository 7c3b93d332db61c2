//! Packs other than `standard`, and more than one at a time.

use image::Rgba;
use tempfile::TempDir;

use super::*;
use crate::renderer::Timers;
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::ShaderPack;

/// In the shipped dialect. Red is `face_id`, green the water bit, and blue the tile's.
const PROBE: [(&str, &str); 2] = [
    (
        "chunk.vert",
        "#version 330 core
        in uint packed_data;
        uniform mat4 m_proj, m_view, m_model;
        flat out ivec3 face;
        void main() {
            face = ivec3(packed_data >> 3 & 7u, packed_data >> 13 & 1u, packed_data >> 6 & 127u);
            gl_Position = m_proj * m_view * m_model * vec4(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u, 1);
        }",
    ),
    (
        "chunk.frag",
        "#version 330 core
        uniform sampler2DArray u_texture_array_0;
        uniform int u_texture_map[256];
        flat in ivec3 face;
        out vec4 c;
        void main() {
            if (face.z == 11) discard;
            float u = (0.5 - min(face.x, 2)) / 3.0;
            c = vec4(face.xy / 255.0, texture(u_texture_array_0, vec3(u, 0.5, u_texture_map[face.z])).b, 1);
        }",
    ),
];

/// The probe pack, and plain tiles for grass and the blocks on either side of it in an atlas.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    PROBE.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    for (name, [red, blue]) in [
        ("grass_top", [0, 200]),
        ("grass_side", [0, 100]),
        ("grass_bottom", [0, 50]),
        ("sand", [255; 2]),
        ("dirt", [255; 2]),
    ] {
        RgbaImage::from_pixel(16, 16, Rgba([red, 0, blue, 255]))
            .save(folder.path().join(format!("{name}.png")))
            .unwrap();
    }
    folder
}

fn with_plain_tiles(folder: &TempDir, pack: &str) -> SceneOptions {
    SceneOptions { textures: Some(folder.path().into()), ..options(pack) }
}

#[test]
fn a_shipped_dialect_pack_gets_its_face_order_water_bit_and_strip() {
    let folder = folder();
    let mut rig = Rig::built(&with_plain_tiles(&folder, folder.path().to_str().unwrap()), |pos| {
        match (pos.x, pos.y, pos.z) {
            (0, 20, 0) => Block::GRASS,
            (1, 20, 0) => Block::WATER,
            _ => Block::AIR,
        }
    });
    for (from, yaw, pitch, expected) in [
        ([0.5, 24.0, 0.5], 0.0, -90.0, [0, 0, 200]),
        ([0.5, 17.0, 0.5], 0.0, 90.0, [1, 0, 50]),
        ([4.0, 20.5, 0.5], 180.0, 0.0, [2, 1, 100]),
        ([-3.0, 20.5, 0.5], 0.0, 0.0, [3, 0, 100]),
        ([0.5, 20.5, -3.0], 90.0, 0.0, [4, 0, 100]),
        ([0.5, 20.5, 4.0], -90.0, 0.0, [5, 0, 100]),
    ] {
        assert_eq!(rig.look_from(from, yaw, pitch)[(160, 90)].0[..3], expected);
    }
}

#[test]
fn packs_of_both_dialects_share_one_world_whole_split_and_in_debug_views() {
    let folder = folder();
    let mut rig = Rig::new(&options("standard"));
    let probe = Shaders::compile(
        rig.session.gl(),
        ShaderPack::load(folder.path().to_str().unwrap(), None).unwrap(),
    )
    .unwrap();
    let standard = rig.view(rig.session.frame.camera);
    let probed = rig.session.picture(&probe).unwrap();
    assert!(probed != standard && rig.picture() == standard);

    rig.session.draw_world(&[&rig.shaders, &probe], &mut Timers::default()).unwrap();
    let split = rig.session.screenshot().unwrap();
    assert!(changed(&split, &standard, 0).iter().all(|&(x, _)| x >= 160));
    assert!(changed(&split, &probed, 0).iter().all(|&(x, _)| x < 160));

    rig.session.frame.options.view = ViewMode::Normals;
    assert!(rig.session.picture(&probe).unwrap() == rig.picture());
}

#[test]
fn glescraft_has_its_side_shade_and_fog_floor_and_no_bleeding() {
    let folder = folder();
    let options =
        SceneOptions { render_distance: Some(7), ..with_plain_tiles(&folder, "glescraft") };
    let mut rig = Rig::built(&options, |pos| {
        if (0..48).contains(&pos.x) && (0..48).contains(&pos.z) { Block::GRASS } else { Block::AIR }
    });
    assert_eq!(rig.look_from([9.0, 50.0, 9.0], 0.0, -90.0)[(160, 90)].0, [0, 0, 200, 255]);
    assert_eq!(rig.look_from([-2.0, 9.0, 9.0], 0.0, 0.0)[(160, 90)].0, [0, 0, 85, 255]);
    // 0.8 of the fog's colour, and 0.2 of the side's.
    assert_eq!(rig.look_from([-300.0, 24.0, 24.0], 0.0, 0.0)[(160, 90)].0, [122, 163, 221, 255]);
    // The fog's own red is three quarters of its green; any more has come from another tile.
    let slanting = rig.look_from([-6.0, 50.0, -4.0], 40.0, -10.0);
    assert!(slanting.pixels().all(|pixel| u32::from(pixel[0]) * 4 <= u32::from(pixel[1]) * 3 + 4));
}

#[test]
fn a_borrowed_program_does_not_fade_to_black_over_terrain_that_never_fades() {
    let poppy = id("poppy");
    let mut rig = Rig::built(&options("glescraft"), move |pos| {
        if (pos.x, pos.y, pos.z) == (49, 20, 0) { poppy } else { Block::AIR }
    });
    let camera = Camera::from_degrees([0.5, 20.0, 0.5].into(), 0.0, 0.0);
    let picture = rig.view(Camera { fov: 0.05, ..camera });
    assert!(picture.pixels().any(|pixel| pixel[0] > 100));
}
