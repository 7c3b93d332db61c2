//! Tests of packs other than `standard`, and of more than one pack at a time.

use super::*;
use crate::renderer::Timers;

/// The probe is a pack in the `shipped` dialect, which is the vertex layout of Pyrite's own
/// shaders. It shows `face_id` as red, the bit that marks a wet face as green, and the blue of the
/// face's tile as blue.
const PROBE_VERT: &str = "#version 330 core
    in uint packed_data;
    uniform mat4 m_proj, m_view, m_model;
    flat out ivec3 face;
    void main() {
        face = ivec3(packed_data >> 3 & 7u, packed_data >> 13 & 1u, packed_data >> 6 & 127u);
        gl_Position = m_proj * m_view * m_model * vec4(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u, 1);
    }";
/// In this shader, `face` holds the face's id, its wet bit and its block's id. Water, whose id is
/// 11, is discarded. A block's texture is a strip of three tiles, and `u` picks one of them.
const PROBE_FRAG: &str = "#version 330 core
    uniform sampler2DArray u_texture_array_0;
    uniform int u_texture_map[256];
    flat in ivec3 face;
    out vec4 color;
    void main() {
        if (face.z == 11) discard;
        float u = (0.5 - min(face.x, 2)) / 3.0;
        vec4 texel = texture(u_texture_array_0, vec3(u, 0.5, u_texture_map[face.z]));
        color = vec4(face.xy / 255.0, texel.b, 1);
    }";

// Each of the plain tiles of grass has its own amount of blue.
const TOP_BLUE: u8 = 200;
const SIDE_BLUE: u8 = 100;
const BOTTOM_BLUE: u8 = 50;

/// Creates a folder that holds both the probe pack and plain tiles. Grass is blue. Sand and dirt,
/// which lie on either side of grass in an atlas, are magenta.
fn probe_and_plain_tiles() -> TempDir {
    let folder = folder_with(&[("chunk.vert", PROBE_VERT), ("chunk.frag", PROBE_FRAG)]);
    let save_tile = |name: &str, color: [u8; 4]| {
        RgbaImage::from_pixel(16, 16, Rgba(color)).save(folder.path().join(name)).unwrap();
    };
    save_tile("grass_top.png", [0, 0, TOP_BLUE, 255]);
    save_tile("grass_side.png", [0, 0, SIDE_BLUE, 255]);
    save_tile("grass_bottom.png", [0, 0, BOTTOM_BLUE, 255]);
    save_tile("sand.png", [255, 0, 255, 255]);
    save_tile("dirt.png", [255, 0, 255, 255]);
    folder
}

#[test]
fn a_shipped_dialect_pack_gets_its_face_order_water_bit_and_strip() {
    // One block of grass has water against its east face.
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (0, 20, 0) => Block::GRASS,
        (1, 20, 0) => Block::WATER,
        _ => Block::AIR,
    };
    let folder = probe_and_plain_tiles();
    let options =
        SceneOptions { textures: Some(folder.path().into()), ..options_for(path_of(&folder)) };
    let mut rig = Rig::with_blocks(&options, scene);
    // Each result holds the face's id, its wet bit, and the blue of its tile.
    let mut probe_from = |eye, yaw, pitch| rgb(rig.look_from(eye, yaw, pitch)[CENTER]);
    assert_eq!(probe_from([0.5, 24.0, 0.5], 0.0, -90.0), [0, 0, TOP_BLUE], "top");
    assert_eq!(probe_from([0.5, 17.0, 0.5], 0.0, 90.0), [1, 0, BOTTOM_BLUE], "bottom");
    assert_eq!(probe_from([4.0, 20.5, 0.5], 180.0, 0.0), [2, 1, SIDE_BLUE], "east");
    assert_eq!(probe_from([-3.0, 20.5, 0.5], 0.0, 0.0), [3, 0, SIDE_BLUE], "west");
    assert_eq!(probe_from([0.5, 20.5, -3.0], 90.0, 0.0), [4, 0, SIDE_BLUE], "north");
    assert_eq!(probe_from([0.5, 20.5, 4.0], -90.0, 0.0), [5, 0, SIDE_BLUE], "south");
}

#[test]
fn packs_of_both_dialects_share_one_world_whole_split_and_in_debug_views() {
    let folder = probe_and_plain_tiles();
    let mut rig = Rig::new(&options_for("standard"));
    let probe = rig.compile(path_of(&folder));
    let standard = rig.look_through(rig.session.frame.camera);
    let probed = rig.session.picture(&probe).unwrap();
    assert!(probed != standard);
    assert!(rig.picture() == standard);

    // The left half is drawn by `standard`, and the right half by the probe.
    rig.session.draw_world(&[&rig.shaders, &probe], &mut Timers::default()).unwrap();
    let split = rig.session.screenshot().unwrap();
    assert!(changed_pixels(&split, &standard, 0).iter().all(|&(x, _)| x >= WIDTH / 2));
    assert!(changed_pixels(&split, &probed, 0).iter().all(|&(x, _)| x < WIDTH / 2));

    rig.session.frame.options.view = ViewMode::Normals;
    assert!(rig.session.picture(&probe).unwrap() == rig.picture());
}

#[test]
fn glescraft_shades_sides_limits_its_fog_and_does_not_bleed_between_tiles() {
    let folder = probe_and_plain_tiles();
    let options = SceneOptions {
        render_distance: Some(7),
        textures: Some(folder.path().into()),
        ..options_for("glescraft")
    };
    let cube =
        filled_where(Block::GRASS, |pos| (0..48).contains(&pos.x) && (0..48).contains(&pos.z));
    let mut rig = Rig::with_blocks(&options, cube);

    let top = rig.look_from([9.0, 50.0, 9.0], 0.0, -90.0)[CENTER];
    assert_eq!(top, Rgba([0, 0, TOP_BLUE, 255]));
    // A side has 0.85 of its tile's brightness.
    let side = rig.look_from([-2.0, 9.0, 9.0], 0.0, 0.0)[CENTER];
    assert_eq!(side, Rgba([0, 0, 85, 255]));
    // The thickest fog gives 0.8 of the fog's colour, and leaves 0.2 of the side's.
    let distant_side = rig.look_from([-300.0, 24.0, 24.0], 0.0, 0.0)[CENTER];
    assert_eq!(distant_side, Rgba([122, 163, 221, 255]));

    // The fog's own red is three quarters of its green. Any more red has bled from another tile.
    let slanting = rig.look_from([-6.0, 50.0, -4.0], 40.0, -10.0);
    let is_too_red = |pixel: Rgba<u8>| u32::from(pixel[RED]) * 4 > u32::from(pixel[GREEN]) * 3 + 4;
    assert_eq!(count_pixels(&slanting, is_too_red), 0);
}

#[test]
fn a_borrowed_program_does_not_fade_to_black_over_terrain_that_never_fades() {
    // The camera zooms in on a poppy at the render distance. Glescraft has no program for plants.
    let poppy = lone_block(block_named("poppy"), [49, 20, 0]);
    let mut rig = Rig::with_blocks(&options_for("glescraft"), poppy);
    let picture = rig.look_through(Camera { fov: 0.05, ..camera_at([0.5, 20.0, 0.5], 0.0, 0.0) });
    assert!(picture.pixels().any(|pixel| pixel[RED] > 100));
}
