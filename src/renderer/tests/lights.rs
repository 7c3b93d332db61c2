//! Tests of coloured point lights, and of the effects of the `harmonic` pack.

use super::*;
use crate::voxels::world::{ColumnBlocks, ColumnSource, empty_column};

/// Opens a snowy floor at midnight. A red lamp stands against the outside of a closed room, which
/// has glowstone of its own.
fn lamp_by_a_room() -> Rig {
    let lamp = block_named("red_lamp");
    let scene = move |BlockPos { x, y, z }| match (x, y, z) {
        (0, 11, 0) => lamp,
        (6, 13, 2) => Block::GLOWSTONE,
        // The room is a hollow box, which stands on the floor.
        (2..=6, 11..15, -3..=3) => Block::AIR,
        (1..=7, 11..=15, -4..=4) | (_, 10, _) => Block::SNOW,
        _ => Block::AIR,
    };
    let mut rig = Rig::with_blocks(&options_for("standard"), scene);
    rig.session.frame.time = MIDNIGHT;
    rig
}

#[test]
fn a_lamp_colors_what_is_within_its_range_and_nothing_else() {
    let mut rig = lamp_by_a_room();
    let lit = rig.look_from([-6.0, 30.0, 0.5], -90.0, -90.0);
    let unlit = rig.picture_with("u_point_lights", 0.0);
    let beside_lamp = rig.pixel_of([-1.5, 11.0, 0.5]);
    let redness = |pixel: Rgba<u8>| i32::from(pixel[RED]) - i32::from(pixel[GREEN]);
    assert!(redness(lit[beside_lamp]) > redness(unlit[beside_lamp]) + 50);
    // World x increases to the right of the picture, so nothing left of this column may change.
    let (edge_of_range, _) = rig.pixel_of([-8.6, 11.0, 0.5]);
    assert!(changed_pixels(&lit, &unlit, 0).iter().all(|&(x, _)| x >= edge_of_range));

    // Lighting each vertex, in place of each pixel, gives nearly but not quite the same picture.
    let per_vertex = rig.picture_with("u_pixel_lights", 0.0);
    assert!(count_changed(&lit, &per_vertex, 0) > 0);
    assert!(count_changed(&lit, &per_vertex, 25) < 60);
}

#[test]
fn a_lamp_does_not_shine_through_a_wall_until_it_is_opened() {
    let mut rig = lamp_by_a_room();
    let in_room = [4.5, 13.5, 0.5];
    for camera in [
        camera_at(in_room, 180.0, -20.0),
        camera_at(in_room, 0.0, -20.0),
        camera_at(in_room, 90.0, -60.0),
    ] {
        let closed = rig.look_through(camera);
        assert!(closed == rig.picture_with("u_point_lights", 0.0));
        assert!(closed == rig.picture_with("u_pixel_lights", 0.0));
    }
    rig.set_block([1, 11, 0], Block::AIR);
    let opened = rig.look_from(in_room, 180.0, -50.0);
    assert!(count_changed(&opened, &rig.picture_with("u_point_lights", 0.0), 10) > 2000);
}

#[test]
fn a_held_torch_lights_one_large_merged_quad_in_both_modes() {
    // The camera looks at the bare floor, far from the lamp.
    let mut rig = lamp_by_a_room();
    let dark = rig.look_from([-30.0, 12.6, -30.0], 0.0, -60.0);
    rig.session.frame.scene.held = Some(block_model(block_named("torch"), [0.0; 3]));
    let lit = rig.picture();
    assert!(lit[CENTER][RED] > dark[CENTER][RED] + 60);
    // Lighting each vertex would miss the middle of so large a quad, so the picture must not change
    // when per-pixel lighting is switched off.
    assert!(lit == rig.picture_with("u_pixel_lights", 0.0));
}

/// Counts the pixels that switching `option` off changes, as seen from one of the scene's named
/// viewpoints. Checks that almost none of them are in the sky.
fn pixels_changed_by(rig: &mut Rig, option: &str, viewpoint: &str) -> usize {
    let views = rig.session.source().generator.named_views();
    let camera = views.iter().find(|view| view.name == viewpoint).unwrap().camera;
    let switched_on = rig.look_through(camera);
    let changed = changed_pixels(&switched_on, &rig.picture_with(option, 0.0), 2);

    rig.show_only(&[Layer::Sky, Layer::Clouds]);
    let sky = rig.picture();
    rig.show_default_layers();
    // A pixel shows the sky if it is the same when only the sky is drawn.
    let in_the_sky = changed.iter().filter(|&&pixel| switched_on[pixel] == sky[pixel]).count();
    assert!(in_the_sky < 5, "{option} changed the sky");
    changed.len()
}

#[test]
fn each_harmonic_effect_shows_where_it_should_and_not_elsewhere() {
    struct Effect {
        option: &'static str,
        /// A viewpoint from which the effect is plain to see.
        seen_from: &'static str,
        /// A viewpoint from which the effect should hardly show.
        unseen_from: Option<&'static str>,
    }
    let effects = [
        Effect { option: "u_harmonics", seen_from: "whole", unseen_from: None },
        Effect { option: "u_ray_occlusion", seen_from: "cave-mouth", unseen_from: None },
        Effect { option: "u_cave_light", seen_from: "gold", unseen_from: None },
        Effect { option: "u_gathered_light", seen_from: "lava-cave", unseen_from: Some("whole") },
        Effect { option: "u_torch", seen_from: "gold", unseen_from: Some("whole") },
        Effect { option: "u_normal_maps", seen_from: "gold", unseen_from: None },
        Effect { option: "u_specular_maps", seen_from: "gold", unseen_from: None },
        Effect { option: "u_fog", seen_from: "whole", unseen_from: None },
    ];
    let mut rig = Rig::new(&SceneOptions {
        scene: Some(Scene::FloatingRock),
        render_distance: Some(6),
        ..options_for("harmonic")
    });
    rig.session.frame.time = -60.0;
    for Effect { option, seen_from, unseen_from } in effects {
        assert!(pixels_changed_by(&mut rig, option, seen_from) > 500, "{option}");
        if let Some(viewpoint) = unseen_from {
            assert!(pixels_changed_by(&mut rig, option, viewpoint) < 60, "{option}");
        }
    }
}

#[test]
fn the_gamma_option_is_the_exponent_of_the_output() {
    let floor = filled_where(Block::DIRT, |pos| pos.y == 10);
    let mut rig = Rig::with_blocks(&options_for("harmonic"), floor);
    rig.look_from([0.0, 15.0, 0.0], 0.0, -90.0);
    let mut red_with_gamma =
        |gamma| f32::from(rig.picture_with("u_gamma", gamma)[CENTER][RED]) / 255.0;
    let linear = red_with_gamma(1.0);
    let square_root = red_with_gamma(2.0);
    assert!(linear > 0.03, "{linear} is too dark to measure");
    assert!((square_root * square_root - linear).abs() < 0.01, "{linear} and {square_root}");
}

#[test]
fn the_geometry_shader_draws_one_line_along_each_normal() {
    // The camera faces one block from slightly above, so every visible line is in the middle
    // column.
    let mut rig = Rig::with_blocks(&options_for("standard"), lone_block(Block::STONE, [0, 20, 0]));
    let plain = rig.look_from([0.5, 21.2, 3.0], -90.0, 0.0);
    rig.session.frame.options.view = ViewMode::NormalLines;
    let lines = changed_pixels(&plain, &rig.picture(), 0);
    // The top face's line ends half a block above that face.
    let (tip_x, tip_y) = rig.pixel_of([0.5, 21.5, 0.5]);
    assert!(lines.iter().all(|(x, _)| x.abs_diff(tip_x) <= 1));
    let top_row = lines.iter().map(|&(_, y)| y).min().unwrap();
    assert!(top_row.abs_diff(tip_y) <= 1);
}

#[test]
fn a_lamp_does_not_light_the_holes_in_leaves() {
    // The camera is between a lamp and a wall of leaves, with only blackness beyond.
    let lamp = block_named("red_lamp");
    let scene = move |BlockPos { x, y, z }| match (x, y, z) {
        (0, 20, 0) => lamp,
        (3, 15..25, -5..5) => Block::LEAVES,
        _ => Block::AIR,
    };
    let mut rig = Rig::with_blocks(&options_for("standard"), scene);
    rig.session.frame.time = MIDNIGHT;
    let lit = rig.look_from([1.5, 20.5, 0.5], 0.0, 0.0);
    let unlit = rig.picture_with("u_point_lights", 0.0);
    let changed = changed_pixels(&lit, &unlit, 0);
    assert!(changed.len() > 10_000, "the lamp should light the leaves");
    // A few lit holes are allowed, because the terrain pass and the light pass can round a texel's
    // edge differently.
    let lit_holes = changed.iter().filter(|&&pixel| unlit[pixel] == BLACK).count();
    assert!(lit_holes < 200);
}

const LONE_LAMP: BlockPos = BlockPos { x: 24, y: 11, z: 24 };

/// A world that is empty but for one lamp on a floor, in the column at the origin.
struct LoneLamp {
    lamp: Block,
}

impl ColumnSource for LoneLamp {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        if pos != ColumnPos::new(0, 0) {
            return Ok(empty_column());
        }
        let block_at = |pos: BlockPos| match pos {
            LONE_LAMP => self.lamp,
            BlockPos { y: 10, .. } => Block::STONE,
            _ => Block::AIR,
        };
        BuiltWorld { block_at }.column(pos)
    }
}

#[test]
fn a_lamp_whose_blocks_were_unloaded_shines_again_on_return() {
    let options =
        SceneOptions { render_distance: Some(11), size: Some([64, 36]), ..options_for("standard") };
    let mut rig = Rig::with_source(&options, LoneLamp { lamp: block_named("red_lamp") });
    let home = camera_at([24.5, 14.0, 30.5], -90.0, -30.0);
    let before = rig.look_through(home);

    // From here the lamp is still within the render distance, but its blocks are no longer kept.
    rig.look_through(Camera { eye: home.eye + DVec3::x() * 520.0, ..home });
    assert_eq!(rig.session.world.block(LONE_LAMP), None);

    // One frame is drawn at home before the blocks have come back.
    rig.session.frame.camera = home;
    rig.picture();
    assert!(rig.look_through(home) == before);
}
