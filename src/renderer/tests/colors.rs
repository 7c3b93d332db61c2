//! Tests of blocks that have colours of their own, under packs that know nothing of such colours.

use super::*;
use crate::voxels::block::BlockColor;

/// This shader reads only seven bits of a block's id. In `packed_data`, the id starts at bit 6, and
/// x, y and z take six bits each from the top down.
const SEVEN_BIT_VERT: &str = "#version 330 core
    layout(location = 0) in uint packed_data;
    uniform mat4 m_proj, m_view, m_model;
    flat out int voxel_id;
    void main() {
        voxel_id = int(packed_data >> 6 & 127u);
        uvec3 position = (uvec3(packed_data) >> uvec3(26, 20, 14)) & 63u;
        gl_Position = m_proj * m_view * m_model * vec4(position, 1);
    }";
/// This shader shows the middle texel of a block's tile, with no lighting.
const UNLIT_FRAG: &str = "#version 330 core
    uniform sampler2DArray u_texture_array_0;
    uniform int u_texture_map[256];
    flat in int voxel_id;
    out vec4 color;
    void main() { color = texture(u_texture_array_0, vec3(0.5, 0.5, u_texture_map[voxel_id])); }";

fn colored(block: Block, rgb: [u8; 3], opacity: u8) -> Block {
    Block { color: BlockColor::new(rgb, opacity), ..block }
}

#[test]
fn hundreds_of_colors_reach_a_seven_bit_shader_exactly_beside_ordinary_tiles() {
    // A square of 400 different colours is set into a floor of sand. Every fifth row glows.
    let color_at = |x: i32, z: i32| [(x * 13) as u8, (z * 12) as u8, (x * z) as u8];
    let floor = move |BlockPos { x, y, z }| match (x, y, z) {
        (0..20, 0, 0..20) => {
            let block = if x % 5 == 4 { Block::GLOWSTONE } else { Block::STONE };
            // The opacity of 9 is arbitrary, and must not affect the colour of an opaque block.
            colored(block, color_at(x, z), 9)
        }
        (_, 0, _) => Block::SAND,
        _ => Block::AIR,
    };
    let pack = folder_with(&[("chunk.vert", SEVEN_BIT_VERT), ("chunk.frag", UNLIT_FRAG)]);
    let options = options_for(path_of(&pack));
    let overhead = camera_at([10.0, 26.0, 10.0], 0.0, -90.0);
    let mut rig = Rig::with_blocks(&options, floor);
    let picture = rig.look_through(overhead);
    for z in 0..20 {
        for x in 0..20 {
            let pixel = picture[rig.pixel_of([f64::from(x) + 0.5, 1.0, f64::from(z) + 0.5])];
            assert_eq!(rgb(pixel), color_at(x, z), "at {x}, {z}");
        }
    }

    let sand = filled_where(Block::SAND, |pos| pos.y == 0);
    let sand_alone = Rig::with_blocks(&options, sand).look_through(overhead);
    for z in [-5.0, 25.0] {
        let beside_square = rig.pixel_of([10.0, 1.0, z]);
        assert_eq!(picture[beside_square], sand_alone[beside_square]);
    }
}

#[test]
fn every_built_in_pack_shows_colors_and_sees_through_colored_glass() {
    // A green floor lies beside a red floor, and blue glass covers half of the red.
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (0..8, 0, 0..8) => colored(Block::STONE, [250, 0, 0], 255),
        (0..8, 2, 4..12) => colored(Block::GLASS, [0, 0, 250], 110),
        (0..8, 0, -8..0) => colored(Block::STONE, [0, 250, 0], 255),
        _ => Block::AIR,
    };
    for pack in ["standard", "cinematic", "harmonic", "glescraft", "reference"] {
        let mut rig = Rig::with_blocks(&options_for(pack), scene);
        let picture = rig.look_from([4.0, 20.0, 4.0], 0.0, -90.0);
        let color_at = |z| rgb(picture[rig.pixel_of([4.0, 1.0, z])]).map(u32::from);
        let green = color_at(-4.0);
        let red = color_at(2.0);
        let purple = color_at(6.0);
        assert!(green[GREEN] > 2 * green[RED].max(green[BLUE]), "{pack}: {green:?}");
        assert!(red[RED] > 2 * red[GREEN].max(red[BLUE]), "{pack}: {red:?}");
        assert!(purple[RED].min(purple[BLUE]) > purple[GREEN] + 15, "{pack}: {purple:?}");
        assert!(
            purple[RED] < red[RED],
            "{pack}: the glass should dim {red:?}, not give {purple:?}"
        );
    }
}

#[test]
fn a_glowing_color_stays_bright_at_night_and_a_matt_one_does_not() {
    // Two patches of the same blue lie too far apart for one to light the other.
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (0..4, 0, -14..-10) => colored(Block::GLOWSTONE, [40, 90, 220], 255),
        (0..4, 0, 10..14) => colored(Block::STONE, [40, 90, 220], 255),
        _ => Block::AIR,
    };
    let mut rig = Rig::with_blocks(&options_for("standard"), scene);
    rig.session.frame.time = MIDNIGHT;
    let picture = rig.look_from([2.0, 22.0, 0.0], 0.0, -90.0);
    let glowing = picture[rig.pixel_of([2.0, 1.0, -12.0])];
    let matt = picture[rig.pixel_of([2.0, 1.0, 12.0])];
    assert!(glowing[BLUE] > 200, "{glowing:?}");
    assert!(matt[BLUE] < 130, "{matt:?}");
}

#[test]
fn a_pane_of_many_quads_is_blended_once_at_each_pixel() {
    // The two opacities differ too little to see, but they keep the faces from merging.
    let pane = |BlockPos { x, y, z }| match (x, y, z) {
        (0..40, 5, 0..40) => colored(Block::GLASS, [0; 3], 128 + ((x + z) % 2) as u8),
        _ => Block::AIR,
    };
    for pack in ["standard", "cinematic"] {
        let mut rig = Rig::with_blocks(&options_for(pack), pane);
        let picture = rig.look_from([20.3, 40.0, 20.1], 17.0, -90.0);
        // A pixel that was blended twice, or not at all, would stand out from its neighbour.
        let (middle_x, middle_y) = rig.pixel_of([20.0, 6.0, 20.0]);
        for y in middle_y - 20..middle_y + 20 {
            for x in middle_x - 20..middle_x + 20 {
                let step = picture[(x, y)][BLUE].abs_diff(picture[(x + 1, y)][BLUE]);
                assert!(step < 8, "{pack}: {step} at {x}, {y}");
            }
        }
    }
}

#[test]
fn glass_of_two_opacities_in_one_chunk_shows_each_under_any_pack() {
    // Blue glass covers a red floor. Half of the glass is nearly clear, and half is nearly opaque.
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (0..8, 0, 0..16) => colored(Block::STONE, [250, 0, 0], 255),
        (0..8, 1, 0..8) => colored(Block::GLASS, [0, 0, 250], 50),
        (0..8, 1, 8..16) => colored(Block::GLASS, [0, 0, 250], 220),
        _ => Block::AIR,
    };
    for pack in ["standard", "reference"] {
        let mut rig = Rig::with_blocks(&options_for(pack), scene);
        let picture = rig.look_from([4.0, 20.0, 8.0], 0.0, -90.0);
        let clear = picture[rig.pixel_of([4.0, 2.0, 4.0])];
        let dense = picture[rig.pixel_of([4.0, 2.0, 12.0])];
        assert!(clear[RED] > clear[BLUE], "{pack}: {clear:?}");
        assert!(dense[BLUE] / 2 > dense[RED], "{pack}: {dense:?}");
    }
}
