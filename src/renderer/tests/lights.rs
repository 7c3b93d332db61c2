//! Coloured point lights, and the effects of the harmonic pack.

use super::*;
use crate::game::generator::Scene;
use crate::renderer::scene::ModelInstance;
use crate::voxels::world::Light;

/// A snowy floor with a red lamp beside a closed room, which has glowstone of its own.
fn lamp_by_a_room() -> Rig {
    let lamp = id("red_lamp");
    let mut rig = Rig::built(&options("standard"), move |pos| match (pos.x, pos.y, pos.z) {
        (0, 11, 0) => lamp,
        (6, 13, 2) => Block::GLOWSTONE,
        (_, 10, _) | (1 | 7, 11..15, -4..=4) | (1..=7, 11..15, -4 | 4) | (1..=7, 15, -4..=4) => {
            Block::SNOW
        }
        _ => Block::AIR,
    });
    rig.session.frame.time = MIDNIGHT;
    rig
}

#[test]
fn a_lamp_colours_what_is_within_its_range_and_nothing_else() {
    let mut rig = lamp_by_a_room();
    let lit = rig.look_from([-6.0, 30.0, 0.5], -90.0, -90.0);
    let unlit = rig.picture_with("u_point_lights", 0.0);
    let beside = rig.pixel_of([-1.5, 11.0, 0.5]);
    let redness =
        |picture: &RgbaImage| i32::from(picture[beside][0]) - i32::from(picture[beside][1]);
    assert!(redness(&lit) > redness(&unlit) + 50);
    let (left, _) = rig.pixel_of([-8.6, 11.0, 0.5]);
    assert!(changed(&lit, &unlit, 0).iter().all(|&(x, _)| x >= left));

    let per_vertex = rig.picture_with("u_pixel_lights", 0.0);
    assert!(!changed(&lit, &per_vertex, 0).is_empty() && changed(&lit, &per_vertex, 25).len() < 60);
}

#[test]
fn a_lamp_does_not_shine_through_a_wall_until_it_is_opened() {
    let mut rig = lamp_by_a_room();
    for (yaw, pitch) in [(180.0, -20.0), (0.0, -20.0), (90.0, -60.0)] {
        let inside = rig.look_from([4.5, 13.5, 0.5], yaw, pitch);
        assert!(
            inside == rig.picture_with("u_point_lights", 0.0)
                && inside == rig.picture_with("u_pixel_lights", 0.0)
        );
    }
    rig.session.world.set_block(BlockPos::new(1, 11, 0), Block::AIR).unwrap();
    let opened = rig.look_from([4.5, 13.5, 0.5], 180.0, -50.0);
    assert!(changed(&opened, &rig.picture_with("u_point_lights", 0.0), 10).len() > 2000);
}

#[test]
fn a_held_torch_lights_one_large_merged_quad_in_both_modes() {
    let mut rig = lamp_by_a_room();
    let dark = rig.look_from([-30.0, 12.6, -30.0], 0.0, -60.0);
    let torch = ModelInstance {
        appearance: id("torch").kind.into(),
        position: DVec3::zeros(),
        transform: nalgebra_glm::identity(),
        light: Light::SKY,
    };
    rig.session.frame.scene.held = Some(torch);
    let lit = rig.picture();
    assert!(lit[(160, 90)][0] > dark[(160, 90)][0] + 60);
    assert!(lit == rig.picture_with("u_pixel_lights", 0.0));
}

#[test]
fn each_harmonic_effect_shows_where_it_should_and_not_elsewhere() {
    let mut rig = Rig::new(&SceneOptions {
        scene: Some(Scene::FloatingRock),
        render_distance: Some(6),
        ..options("harmonic")
    });
    rig.session.frame.time = -60.0;
    let viewpoints = rig.session.source().generator.viewpoints();
    for (option, shows_in, not_in) in [
        ("u_harmonics", "whole", None),
        ("u_ray_occlusion", "cave-mouth", None),
        ("u_cave_light", "gold", None),
        ("u_gathered_light", "lava-cave", Some("whole")),
        ("u_torch", "gold", Some("whole")),
        ("u_normal_maps", "gold", None),
        ("u_specular_maps", "gold", None),
        ("u_fog", "whole", None),
    ] {
        let mut pixels_changed = |name: &str| {
            let on = rig.view(viewpoints.iter().find(|(known, _)| *known == name).unwrap().1);
            let changed = changed(&on, &rig.picture_with(option, 0.0), 2);
            rig.session.frame.options.layers = [Layer::Sky, Layer::Clouds].into_iter().collect();
            let sky = rig.picture();
            rig.session.frame.options.layers = Default::default();
            let in_the_sky = changed.iter().filter(|&&pixel| on[pixel] == sky[pixel]).count();
            assert!(in_the_sky < 5, "{option} changed the sky");
            changed.len()
        };
        assert!(pixels_changed(shows_in) > 500, "{option}");
        assert!(not_in.is_none_or(|name| pixels_changed(name) < 60), "{option}");
    }
}

#[test]
fn the_gamma_option_is_the_exponent_of_the_output() {
    let mut rig =
        Rig::built(&options("harmonic"), |pos| if pos.y == 10 { Block::DIRT } else { Block::AIR });
    rig.look_from([0.0, 15.0, 0.0], 0.0, -90.0);
    let [linear, rooted] =
        [1.0, 2.0].map(|gamma| f32::from(rig.picture_with("u_gamma", gamma)[(160, 90)][0]) / 255.0);
    assert!(linear > 0.03 && (rooted * rooted - linear).abs() < 0.01, "{linear} and {rooted}");
}

#[test]
fn the_geometry_shader_draws_one_line_along_each_normal() {
    let mut rig = Rig::built(&options("standard"), |pos| {
        if pos == BlockPos::new(0, 20, 0) { Block::STONE } else { Block::AIR }
    });
    let plain = rig.look_from([0.5, 21.2, 3.0], -90.0, 0.0);
    rig.session.frame.options.view = crate::renderer::scene::ViewMode::NormalLines;
    let lines = changed(&plain, &rig.picture(), 0);
    let (x, tip) = rig.pixel_of([0.5, 21.5, 0.5]);
    assert!(lines.iter().all(|pixel| pixel.0.abs_diff(x) <= 1));
    assert!(lines.iter().map(|pixel| pixel.1).min().unwrap().abs_diff(tip) <= 1);
}

#[test]
fn a_lamp_does_not_light_the_holes_in_leaves() {
    let lamp = id("red_lamp");
    let mut rig = Rig::built(&options("standard"), move |pos| match (pos.x, pos.y, pos.z) {
        (0, 20, 0) => lamp,
        (3, 15..25, -5..5) => Block::LEAVES,
        _ => Block::AIR,
    });
    rig.session.frame.time = MIDNIGHT;
    let lit = rig.look_from([1.5, 20.5, 0.5], 0.0, 0.0);
    let unlit = rig.picture_with("u_point_lights", 0.0);
    let is_hole = |pixel: &&(u32, u32)| unlit[**pixel].0 == [0, 0, 0, 255];
    let changed = changed(&lit, &unlit, 0);
    // The two passes can round a texel's edge differently.
    assert!(changed.len() > 10_000 && changed.iter().filter(is_hole).count() < 200);
}

#[test]
fn a_lamp_whose_blocks_were_let_go_shines_again_on_return() {
    let lamp = id("red_lamp");
    let options =
        SceneOptions { render_distance: Some(11), size: Some([64, 36]), ..options("standard") };
    let mut rig = Rig::with_source(&options, Lone(lamp));
    let home = Camera::from_degrees([24.5, 14.0, 30.5].into(), -90.0, -30.0);
    let before = rig.view(home);
    rig.view(Camera { eye: home.eye + DVec3::x() * 520.0, ..home });
    assert_eq!(rig.session.world.block(BlockPos::new(24, 11, 24)), None);
    rig.session.frame.camera = home;
    rig.picture();
    assert!(rig.view(home) == before);
}

/// One lamp on a floor in the first column, and nothing else.
struct Lone(Block);

impl ColumnSource for Lone {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        let block_at = |pos: BlockPos| match (pos.x, pos.y, pos.z) {
            (24, 11, 24) => self.0,
            (_, 10, _) => Block::STONE,
            _ => Block::AIR,
        };
        if pos == ColumnPos::new(0, 0) { Built(block_at).column(pos) } else { Ok(empty_column()) }
    }
}
