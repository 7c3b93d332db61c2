//! Creatures: their poses, their light, their shadows and what they cost to draw.

use nalgebra_glm::Mat4;

use super::*;
use crate::renderer::scene::{CreatureInstance, CreaturePose, Cull};

const OLDER_STANDARD: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released/d2bdee1/home/shaders/standard");
const EYE: [f64; 3] = [6.0, 11.6, 0.5];

/// It faces the eye.
fn creature(name: &str) -> CreatureInstance {
    CreatureInstance {
        species: Blocks::built_in().species_called(name).unwrap().id,
        feet: DVec3::new(0.5, 10.0, 0.5),
        transform: Mat4::identity(),
        pose: CreaturePose::default(),
        light: Light::SKY,
        is_flashing: false,
    }
}

fn on_stone(pack: &str, above: impl Fn(BlockPos) -> Option<Block> + Send + Sync + 'static) -> Rig {
    let rig = Rig::built(&options(pack), on_a_plain(above));
    let mut rig = rig.showing(&[Layer::Terrain, Layer::Items]);
    rig.look_from(EYE, 180.0, 0.0);
    rig
}

impl Rig {
    fn picture_of(&mut self, creature: CreatureInstance) -> RgbaImage {
        self.session.frame.scene.creatures = vec![creature];
        self.picture()
    }
}

#[test]
fn each_is_drawn_in_its_poses_and_flashes_under_any_pack() {
    for pack in ["standard", "cinematic", OLDER_STANDARD] {
        let mut rig = on_stone(pack, |_| None);
        let empty = rig.picture();
        for name in ["tuffet", "stilter", "skitter", "gloam"] {
            let still = creature(name);
            let rest = CreaturePose::default();
            let picture = rig.picture_of(still);
            assert!(changed(&empty, &picture, 8).len() > 250, "{name} under {pack}");
            for pose in [
                CreaturePose { pace: 1.0, stride: 0.1, ..rest },
                CreaturePose { turn: -1.0, ..rest },
                CreaturePose { dip: 1.0, ..rest },
            ] {
                let posed = rig.picture_of(CreatureInstance { pose, ..still });
                assert!(changed(&picture, &posed, 8).len() > 8, "{name} under {pack}: {pose:?}");
            }
            let hit = rig.picture_of(CreatureInstance { is_flashing: true, ..still });
            let is_red = |at: &&(u32, u32)| hit[**at][0] / 2 > hit[**at][2];
            assert!(
                changed(&picture, &hit, 8).iter().filter(is_red).count() > 200,
                "{name} under {pack}"
            );
        }
    }
}

#[test]
fn one_is_lit_by_its_place_and_by_lamps_and_its_eyes_glow() {
    let lamp = |pos| (pos == BlockPos::new(2, 10, 2)).then(|| id("red_lamp"));
    let mut unlit = on_stone("standard", |_| None);
    let mut lit = on_stone("standard", lamp);
    let in_the_dark = |name| CreatureInstance { light: Light::new(0, 0), ..creature(name) };
    let brow = unlit.pixel_of([1.1, 10.75, 0.5]);
    let day = unlit.picture_of(creature("tuffet"));
    let dark = unlit.picture_of(in_the_dark("tuffet"));
    let red = lit.picture_of(in_the_dark("tuffet"))[brow];
    assert!(day[brow][0] > 170 && dark[brow][0] < 50, "{:?} {:?}", day[brow], dark[brow]);
    assert!(red[0] > dark[brow][0] + 30 && red[0] / 2 > red[2], "{red:?}");
    let eye = unlit.pixel_of([1.05, 12.32, 0.575]);
    assert!(unlit.picture_of(in_the_dark("gloam"))[eye][0] > 240);
}

#[test]
fn eyes_glow_under_an_obj_that_dims_everything() {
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
    let pack = pack_with(&[("obj.vert", vertex), ("obj.frag", fragment)]);
    let mut rig = on_stone(pack.path().to_str().unwrap(), |_| None);
    let picture = rig.picture_of(creature("gloam"));
    let [eye, chin] =
        [[1.05, 12.32, 0.575], [1.04, 12.17, 0.5]].map(|at| picture[rig.pixel_of(at)]);
    assert_eq!([eye[0], chin[0]], [191, 30]);
}

#[test]
fn one_casts_a_shadow_even_from_out_of_view() {
    let mut rig = on_stone("cinematic", |_| None);
    rig.session.frame.time = 110.0;
    let before = rig.look_from([0.5, 14.0, -3.0], 0.0, -89.9);
    let after =
        rig.picture_of(CreatureInstance { feet: [0.5, 10.0, 2.0].into(), ..creature("gloam") });
    let darker = changed(&before, &after, 8).into_iter().filter(|&at| after[at][1] < before[at][1]);
    assert!(darker.count() > 1000);
}

#[test]
fn one_in_view_is_one_draw_call_and_one_behind_the_eye_or_a_wall_is_none() {
    let wall = |pos: BlockPos| (-12..-8).contains(&pos.x).then_some(Block::STONE);
    let mut rig = on_stone("standard", wall);
    let mut calls = |cull, places: &[f64]| {
        let at = |&x: &f64| CreatureInstance { feet: [x, 10.0, 0.5].into(), ..creature("skitter") };
        rig.session.frame.options.cull = cull;
        rig.session.frame.scene.creatures = places.iter().map(at).collect();
        let stats = rig.session.settle(&rig.shaders).unwrap();
        stats.draw_calls - stats.queries - stats.conditional_draws
    };
    for (cull, drawn) in [(Cull::All, 2), (Cull::None, 4)] {
        assert_eq!(calls(cull, &[0.5, -3.0, 12.0, -25.0]) - calls(cull, &[]), drawn);
    }
}
