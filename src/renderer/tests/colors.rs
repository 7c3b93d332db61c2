//! Blocks with colours of their own, under packs that know nothing of them.

use super::*;
use crate::voxels::block::BlockColor;

fn colored(kind: Block, rgb: [u8; 3], opacity: u8) -> Block {
    Block { color: BlockColor::new(rgb, opacity), ..kind }
}

#[test]
fn hundreds_of_colors_reach_a_seven_bit_shader_exactly_beside_ordinary_tiles() {
    let color_at = |x: i32, z: i32| [(x * 13) as u8, (z * 12) as u8, (x * z) as u8];
    let floor = move |BlockPos { x, y, z }| match (x, y, z) {
        (0..20, 0, 0..20) => {
            colored([Block::STONE, Block::GLOWSTONE][(x % 5 / 4) as usize], color_at(x, z), 9)
        }
        (_, 0, _) => Block::SAND,
        _ => Block::AIR,
    };
    let vertex = "#version 330 core\nlayout(location = 0) in uint packed_data;\nuniform mat4 m_proj, m_view, m_model;\n\
        flat out int voxel_id;\nvoid main() { voxel_id = int(packed_data >> 6 & 127u);\n\
        gl_Position = m_proj * m_view * m_model * vec4(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u, 1); }";
    let fragment = "#version 330 core\nuniform sampler2DArray u_texture_array_0;\nuniform int u_texture_map[256];\n\
        flat in int voxel_id;\nout vec4 color;\n\
        void main() { color = texture(u_texture_array_0, vec3(0.5, 0.5, u_texture_map[voxel_id])); }";
    let pack = pack_with(&[("chunk.vert", vertex), ("chunk.frag", fragment)]);
    let options = options(pack.path().to_str().unwrap());
    let mut rig = Rig::built(&options, floor);
    let picture = rig.look_from([10.0, 26.0, 10.0], 0.0, -90.0);
    for (x, z) in (0..400).map(|it| (it % 20, it / 20)) {
        let pixel = picture[rig.pixel_of([f64::from(x) + 0.5, 1.0, f64::from(z) + 0.5])];
        assert_eq!(pixel.0[..3], color_at(x, z), "at {x}, {z}");
    }
    let plain = Rig::built(&options, |pos| if pos.y == 0 { Block::SAND } else { Block::AIR })
        .look_from([10.0, 26.0, 10.0], 0.0, -90.0);
    for z in [-5.0, 25.0] {
        let beside = rig.pixel_of([10.0, 1.0, z]);
        assert_eq!(picture[beside], plain[beside]);
    }
}

#[test]
fn every_built_in_pack_shows_colors_and_sees_through_colored_glass() {
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (0..8, 0, 0..8) => colored(Block::STONE, [250, 0, 0], 255),
        (0..8, 2, 4..12) => colored(Block::GLASS, [0, 0, 250], 110),
        (0..8, 0, -8..0) => colored(Block::STONE, [0, 250, 0], 255),
        _ => Block::AIR,
    };
    for pack in ["standard", "cinematic", "harmonic", "glescraft", "reference"] {
        let mut rig = Rig::built(&options(pack), scene);
        let picture = rig.look_from([4.0, 20.0, 4.0], 0.0, -90.0);
        let [green, red, both] =
            [-4.0, 2.0, 6.0].map(|z| picture[rig.pixel_of([4.0, 1.0, z])].0.map(u32::from));
        assert!(
            green[1] > 2 * green[0].max(green[2]) && red[0] > 2 * red[1].max(red[2]),
            "{pack}: {green:?} {red:?}"
        );
        assert!(
            both[0].min(both[2]) > both[1] + 15 && both[0] < red[0],
            "{pack}: {both:?} {red:?}"
        );
    }
}

#[test]
fn a_glowing_color_stays_bright_at_night_and_a_matt_one_does_not() {
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (0..4, 0, -14..-10) => colored(Block::GLOWSTONE, [40, 90, 220], 255),
        (0..4, 0, 10..14) => colored(Block::STONE, [40, 90, 220], 255),
        _ => Block::AIR,
    };
    let mut rig = Rig::built(&options("standard"), scene);
    rig.session.frame.time = MIDNIGHT;
    let picture = rig.look_from([2.0, 22.0, 0.0], 0.0, -90.0);
    let [glowing, matt] = [-12.0, 12.0].map(|z| picture[rig.pixel_of([2.0, 1.0, z])][2]);
    assert!(glowing > 200 && matt < 130, "{glowing} {matt}");
}

#[test]
fn a_pane_of_many_quads_is_blended_once_at_each_pixel() {
    // The opacities differ too little to see, and keep the faces from merging.
    let pane = |BlockPos { x, y, z }| match (x, y, z) {
        (0..40, 5, 0..40) => colored(Block::GLASS, [0; 3], 128 + ((x + z) % 2) as u8),
        _ => Block::AIR,
    };
    for pack in ["standard", "cinematic"] {
        let mut rig = Rig::built(&options(pack), pane);
        let picture = rig.look_from([20.3, 40.0, 20.1], 17.0, -90.0);
        let (x, y) = rig.pixel_of([20.0, 6.0, 20.0]);
        for (x, y) in (0..1600).map(|it| (x - 20 + it % 40, y - 20 + it / 40)) {
            let step = picture[(x, y)][2].abs_diff(picture[(x + 1, y)][2]);
            assert!(step < 8, "{pack}: {step} at {x}, {y}");
        }
    }
}

#[test]
fn glass_of_two_opacities_in_one_chunk_shows_each_under_any_pack() {
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (0..8, 0, 0..16) => colored(Block::STONE, [250, 0, 0], 255),
        (0..8, 1, 0..16) => colored(Block::GLASS, [0, 0, 250], if z < 8 { 50 } else { 220 }),
        _ => Block::AIR,
    };
    for pack in ["standard", "reference"] {
        let mut rig = Rig::built(&options(pack), scene);
        let picture = rig.look_from([4.0, 20.0, 8.0], 0.0, -90.0);
        let [clear, thick] = [4.0, 12.0].map(|z| picture[rig.pixel_of([4.0, 2.0, z])]);
        assert!(clear[0] > clear[2] && thick[2] / 2 > thick[0], "{pack}: {clear:?} {thick:?}");
    }
}
