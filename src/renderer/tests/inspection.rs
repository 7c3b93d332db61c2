//! Tests of the report that explains one pixel.

use std::collections::BTreeSet;

use super::*;
use crate::renderer::PixelReport;
use crate::renderer::shader::DialectName;

/// A point on the bare ground of the yard.
const GROUND: [f64; 3] = [3.5, 10.0, -0.5];

/// Opens a scene in which sand, leaves, water and a signpost stand in a row on a plain.
fn yard(options: &SceneOptions) -> Rig {
    let signpost = block_named("signpost");
    let row = move |BlockPos { x, y, z }| match (x, y, z) {
        (6, 10, -3) => Block::SAND,
        (6, 10, -1) => Block::LEAVES,
        (6, 10, 1) => Block::WATER,
        (6, 10, 3) => signpost,
        _ => Block::AIR,
    };
    let layers = [Layer::Sky, Layer::Terrain, Layer::Water, Layer::Items];
    let mut rig = Rig::with_blocks(options, on_a_plain(row)).showing(&layers);
    rig.look_from([0.5, 11.6, 0.5], 0.0, -5.0);
    rig
}

impl Rig {
    /// Inspects the pixel that shows `point`, and checks that the report agrees with the picture.
    fn inspect_point(&mut self, point: [f64; 3]) -> PixelReport {
        let (x, y) = self.pixel_of(point);
        self.session.renderer.watch_pixel([x, y]);
        self.session.draw(&self.shaders).unwrap();
        let report = self.session.renderer.inspect(&self.session.frame, &[&self.shaders]).unwrap();
        assert_eq!(report.pixel, [x, y]);
        assert_eq!(Rgba(report.rgba), self.picture()[(x, y)]);
        report
    }
}

fn assert_yard_is_explained(options: &SceneOptions) {
    let mut rig = yard(options);
    // The held item is in a corner of the picture, and must not be reported for other pixels.
    rig.session.frame.scene.held = Some(item_model("apple", [0.9, -0.5, -1.0], 0.2));

    let sand = rig.inspect_point([6.0, 10.15, -2.5]).surface;
    assert_eq!(
        sand.to_string(),
        "sand at 6, 10, -3, west face, by `chunk`; sun 15, block light 0, AO 1"
    );
    assert_eq!(sand.vertices.len(), 4);
    for vertex in &sand.vertices {
        // Sand has id 1, and the west face is number 1.
        assert_eq!(vertex.voxel_id, 1);
        assert_eq!(vertex.x, 6);
        assert_eq!(vertex.face_id, 1);
    }

    // This block is one of many in a merged quad.
    assert_eq!(rig.inspect_point(GROUND).surface.position, Some([3, 9, -1]));

    let sky = rig.inspect_point([30.0, 20.0, 0.0]).surface;
    assert_eq!(sky.block, None);
    assert_eq!(sky.position, None);
    assert_eq!(sky.program, "sky");
}

#[test]
fn a_pixel_names_its_block_face_light_and_program_under_any_pack() {
    assert_yard_is_explained(&SceneOptions { samples: Some(1), ..options_for("standard") });
    assert_yard_is_explained(&SceneOptions { samples: Some(4), ..options_for("reference") });
    assert_yard_is_explained(&SceneOptions { samples: Some(1), ..options_for("cinematic") });
}

#[test]
fn water_leaves_models_items_and_the_hand_are_told_apart() {
    let mut rig = yard(&options_for("standard"));
    let water = rig.inspect_point([6.0, 10.1, 1.5]);
    assert_eq!(water.surface.block.as_deref(), Some("water"));
    assert_eq!(water.surface.program, "chunk_liquid");
    assert_eq!(water.behind.unwrap().position, Some([6, 9, 1]));
    let passes = Vec::from_iter(water.history.iter().map(|result| result.pass.as_str()));
    assert_eq!(passes, ["clear", "terrain", "water"]);

    // A pixel in a gap between the leaves reports the ground that is behind them.
    let mut blocks = BTreeSet::new();
    for row in 0..6 {
        for column in 0..10 {
            let point = [6.0, 10.1 + f64::from(row) * 0.08, -0.9 + f64::from(column) * 0.08];
            blocks.insert(rig.inspect_point(point).surface.block.unwrap());
        }
    }
    assert_eq!(Vec::from_iter(blocks), ["leaves", "stone"]);

    let signpost = rig.inspect_point([6.5, 10.3, 3.5]).surface;
    assert_eq!(signpost.position, Some([6, 10, 3]));

    let ahead = [4.0, 11.0, 0.5];
    rig.session.frame.scene.instances = vec![item_model("dirt", ahead, 0.4)];
    let dropped = rig.inspect_point(ahead).surface.to_string();
    assert!(dropped.starts_with("dirt at 3, 11, 0, by `item`"), "{dropped}");

    rig.session.frame.scene.held = Some(item_model("apple", [0.0, 0.0, -1.0], 0.5));
    let held = rig.inspect_point(ahead).surface.to_string();
    assert!(held.starts_with("apple, by `obj`"), "{held}");
}

#[test]
fn vertex_words_are_as_the_program_gets_them() {
    let pack = folder_with(&[
        ("chunk.vert", include_str!("../../../glsl/reference/chunk.vert")),
        ("chunk.frag", include_str!("../../../glsl/reference/chunk.frag")),
    ]);
    let options =
        SceneOptions { dialect: Some(DialectName::Shipped), ..options_for(path_of(&pack)) };
    let under_water = yard(&options).inspect_point([6.5, 10.0, 1.5]).behind.unwrap();
    assert_eq!(under_water.block.as_deref(), Some("stone"));
    assert_eq!(under_water.face, Some("top"));
    // The shipped dialect adds 128 to the id of a wet face, and numbers the top face 0.
    let stone_id = 4;
    assert_eq!(under_water.vertices[0].voxel_id, 128 + stone_id);
    assert_eq!(under_water.vertices[0].face_id, 0);
}

#[test]
fn every_target_has_a_value_and_the_history_ends_in_the_picture() {
    let report = yard(&options_for("cinematic")).inspect_point(GROUND);
    // A target's value holds one number for each of its channels.
    let channel_count = |target: &str| report.targets[target].0.len();
    assert_eq!(channel_count("color"), 4);
    assert_eq!(channel_count("world"), 4);
    assert_eq!(channel_count("depth"), 1);
    assert_eq!(channel_count("shadow"), 2);
    assert_eq!(channel_count("glow"), 4);

    let last = report.history.last().unwrap();
    assert_eq!(last.pass, "antialias");
    assert_eq!(last.target, "color");
    assert_eq!((last.value.0[GREEN] * 255.0).round() as u8, report.rgba[GREEN]);
}
