//! Tests of creatures: their poses, their light, their shadows and what they cost to draw.

use nalgebra_glm::Mat4;

use super::*;
use crate::renderer::scene::{CreatureInstance, CreaturePose};
use crate::voxels::world::Light;

// These points are on two species, the tuffet and the gloam, when `creature` has placed them.
const TUFFET_BROW: [f64; 3] = [1.1, 10.75, 0.5];
const GLOAM_EYE: [f64; 3] = [1.05, 12.32, 0.575];
const GLOAM_CHIN: [f64; 3] = [1.04, 12.17, 0.5];

/// Returns a creature that stands in sunlight at the origin of the plain, facing the camera.
fn creature(name: &str) -> CreatureInstance {
    CreatureInstance {
        species: Blocks::built_in().species_named(name).unwrap().id,
        feet: DVec3::new(0.5, 10.0, 0.5),
        transform: Mat4::identity(),
        pose: CreaturePose::default(),
        light: Light::SKY,
        is_flashing: false,
    }
}

/// Opens a scene with the camera at x = 6, looking back at the origin of the plain.
fn facing_origin(pack: &str, block_at: impl Fn(BlockPos) -> Block + Send + Sync + 'static) -> Rig {
    let mut rig =
        Rig::with_blocks(&options_for(pack), block_at).showing(&[Layer::Terrain, Layer::Items]);
    rig.look_from([6.0, 11.6, 0.5], 180.0, 0.0);
    rig
}

impl Rig {
    fn picture_of(&mut self, creature: CreatureInstance) -> RgbaImage {
        self.session.frame.scene.creatures = vec![creature];
        self.picture()
    }
}

#[test]
fn each_creature_is_drawn_in_its_poses_and_flashes_under_any_pack() {
    let rest = CreaturePose::default();
    let poses = [
        CreaturePose { pace: 1.0, stride: 0.1, ..rest },
        CreaturePose { turn: -1.0, ..rest },
        CreaturePose { dip: 1.0, ..rest },
    ];
    for pack in ["standard", "cinematic", RELEASED_STANDARD] {
        let mut rig = facing_origin(pack, empty_plain);
        let empty = rig.picture();
        for name in ["tuffet", "stilter", "skitter", "gloam"] {
            let standing = creature(name);
            let at_rest = rig.picture_of(standing);
            assert!(count_changed(&empty, &at_rest, 8) > 250, "{name} should show under {pack}");
            for pose in poses {
                let posed = rig.picture_of(CreatureInstance { pose, ..standing });
                assert!(count_changed(&at_rest, &posed, 8) > 8, "{name} under {pack}: {pose:?}");
            }
            let flashing = rig.picture_of(CreatureInstance { is_flashing: true, ..standing });
            let mut reddened = changed_pixels(&at_rest, &flashing, 8);
            reddened.retain(|&pixel| flashing[pixel][RED] / 2 > flashing[pixel][BLUE]);
            assert!(reddened.len() > 200, "{name} should flash red under {pack}");
        }
    }
}

#[test]
fn a_creature_is_lit_by_its_place_and_by_lamps_and_its_eyes_glow() {
    let lamp = lone_block(block_named("red_lamp"), [2, 10, 2]);
    let mut without_lamp = facing_origin("standard", empty_plain);
    let mut with_lamp = facing_origin("standard", on_a_plain(lamp));
    let in_the_dark = |name| CreatureInstance { light: Light::new(0, 0), ..creature(name) };

    let brow = without_lamp.pixel_of(TUFFET_BROW);
    let sunlit = without_lamp.picture_of(creature("tuffet"))[brow];
    let unlit = without_lamp.picture_of(in_the_dark("tuffet"))[brow];
    let lamplit = with_lamp.picture_of(in_the_dark("tuffet"))[brow];
    assert!(sunlit[RED] > 170, "{sunlit:?}");
    assert!(unlit[RED] < 50, "{unlit:?}");
    assert!(lamplit[RED] > unlit[RED] + 30, "the lamp should brighten it: {lamplit:?}");
    assert!(lamplit[RED] / 2 > lamplit[BLUE], "the lamp should redden it: {lamplit:?}");

    let eye = without_lamp.pixel_of(GLOAM_EYE);
    assert!(without_lamp.picture_of(in_the_dark("gloam"))[eye][RED] > 240);
}

#[test]
fn eyes_glow_under_a_model_shader_that_dims_everything() {
    let vertex = "#version 330 core
        layout(location = 0) in vec3 in_position;
        layout(location = 3) in vec3 in_color;
        uniform mat4 m_proj, m_view, m_model;
        out vec3 dim;
        void main() {
            dim = in_color * 0.25;
            gl_Position = m_proj * m_view * m_model * vec4(in_position, 1);
        }";
    let fragment = "#version 330 core
        in vec3 dim;
        out vec4 color;
        void main() { color = vec4(dim, 1); }";
    let pack = folder_with(&[("obj.vert", vertex), ("obj.frag", fragment)]);
    let mut rig = facing_origin(path_of(&pack), empty_plain);
    let picture = rig.picture_of(creature("gloam"));
    // This shader dims full brightness to 64, so the eye is brighter only because it glows.
    assert_eq!(picture[rig.pixel_of(GLOAM_EYE)][RED], 191);
    assert_eq!(picture[rig.pixel_of(GLOAM_CHIN)][RED], 30);
}

#[test]
fn a_creature_casts_a_shadow_even_from_out_of_view() {
    // The camera looks straight down. The creature stands beside that view, towards a low sun.
    let mut rig = facing_origin("cinematic", empty_plain);
    rig.session.frame.time = 110.0;
    let before = rig.look_from([0.5, 14.0, -3.0], 0.0, -89.9);
    let after =
        rig.picture_of(CreatureInstance { feet: [0.5, 10.0, 2.0].into(), ..creature("gloam") });
    let mut darkened = changed_pixels(&before, &after, 8);
    darkened.retain(|&pixel| after[pixel][GREEN] < before[pixel][GREEN]);
    assert!(darkened.len() > 1000);
}

#[test]
fn a_creature_in_view_is_one_draw_call_and_one_behind_the_eye_or_a_wall_is_none() {
    let wall = filled_where(Block::STONE, |pos| (-12..-8).contains(&pos.x));
    let mut rig = facing_origin("standard", on_a_plain(wall));
    // Two of these are in view, the third is behind the eye, and the fourth is behind the wall.
    let creatures = [0.5, -3.0, 12.0, -25.0]
        .map(|x| CreatureInstance { feet: [x, 10.0, 0.5].into(), ..creature("skitter") });
    let mut draw_calls = |cull, creatures: &[CreatureInstance]| {
        rig.session.frame.options.cull = cull;
        rig.session.frame.scene.creatures = creatures.to_vec();
        let stats = rig.session.settle(&rig.shaders).unwrap();
        // The draw calls that belong to occlusion queries are left out of the count.
        stats.draw_calls - stats.queries - stats.conditional_draws
    };
    assert_eq!(draw_calls(Cull::All, &creatures) - draw_calls(Cull::All, &[]), 2);
    assert_eq!(draw_calls(Cull::None, &creatures) - draw_calls(Cull::None, &[]), 4);
}
