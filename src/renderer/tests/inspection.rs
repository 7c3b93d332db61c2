//! Explaining a pixel.

use super::*;
use crate::renderer::PixelReport;
use crate::renderer::shader::DialectName;

fn yard(options: &SceneOptions) -> Rig {
    let sign = id("signpost");
    let above = move |pos: BlockPos| match (pos.x, pos.y, pos.z) {
        (6, 10, -3) => Some(Block::SAND),
        (6, 10, -1) => Some(Block::LEAVES),
        (6, 10, 1) => Some(Block::WATER),
        (6, 10, 3) => Some(sign),
        _ => None,
    };
    let layers = [Layer::Sky, Layer::Terrain, Layer::Water, Layer::Items];
    let mut rig = Rig::built(options, on_a_plain(above)).showing(&layers);
    rig.look_from([0.5, 11.6, 0.5], 0.0, -5.0);
    rig
}

impl Rig {
    fn inspect_point(&mut self, point: [f64; 3]) -> PixelReport {
        let pixel = self.pixel_of(point);
        self.session.renderer.watch_pixel(pixel.into());
        self.session.draw(&self.shaders).unwrap();
        let report = self.session.renderer.inspect(&self.session.frame, &[&self.shaders]).unwrap();
        assert_eq!((report.pixel, report.rgba), (pixel.into(), self.picture()[pixel].0));
        report
    }
}

#[test]
fn a_pixel_names_its_block_face_light_and_program_under_any_pack() {
    for (pack, samples) in [("standard", 1), ("reference", 4), ("cinematic", 1)] {
        let mut rig = yard(&SceneOptions { samples: Some(samples), ..options(pack) });
        // In the corner of the picture, it must not be taken for what is elsewhere.
        rig.session.frame.scene.held = Some(instance("apple", [0.9, -0.5, -1.0], 0.2));
        let sand = rig.inspect_point([6.0, 10.15, -2.5]).surface;
        assert_eq!(
            sand.to_string(),
            "sand at 6, 10, -3, west face, by `chunk`; sun 15, block light 0, AO 1"
        );
        assert!(
            sand.vertices.len() == 4
                && sand.vertices.iter().all(|it| (it.voxel_id, it.x, it.face_id) == (1, 6, 1))
        );
        // It is one of many in a merged quad.
        assert_eq!(rig.inspect_point([3.5, 10.0, -0.5]).surface.position, Some([3, 9, -1]));
        let sky = rig.inspect_point([30.0, 20.0, 0.0]).surface;
        assert_eq!((sky.block, sky.position, &*sky.program), (None, None, "sky"));
    }
}

#[test]
fn water_leaves_models_items_and_the_hand_are_told_apart() {
    let mut rig = yard(&options("standard"));
    let water = rig.inspect_point([6.0, 10.1, 1.5]);
    assert_eq!(
        (water.surface.block.unwrap(), water.surface.program),
        ("water".into(), "chunk_liquid".into())
    );
    assert_eq!(water.behind.unwrap().position, Some([6, 9, 1]));
    assert_eq!(
        Vec::from_iter(water.history.iter().map(|it| &*it.pass)),
        ["clear", "terrain", "water"]
    );

    // Through a gap in the leaves, it is what is behind them.
    let mut blocks = Vec::from_iter((0..60).map(|at| {
        rig.inspect_point([6.0, 10.1 + f64::from(at / 10) * 0.08, -0.9 + f64::from(at % 10) * 0.08])
            .surface
            .block
            .unwrap()
    }));
    blocks.sort();
    blocks.dedup();
    assert_eq!(blocks, ["leaves", "stone"]);

    assert_eq!(rig.inspect_point([6.5, 10.3, 3.5]).surface.position, Some([6, 10, 3]));
    rig.session.frame.scene.instances = vec![instance("dirt", [4.0, 11.0, 0.5], 0.4)];
    assert!(
        rig.inspect_point([4.0, 11.0, 0.5])
            .surface
            .to_string()
            .starts_with("dirt at 3, 11, 0, by `item`")
    );
    rig.session.frame.scene.held = Some(instance("apple", [0.0, 0.0, -1.0], 0.5));
    assert!(rig.inspect_point([4.0, 11.0, 0.5]).surface.to_string().starts_with("apple, by `obj`"));
}

#[test]
fn vertex_words_are_as_the_program_gets_them() {
    let vertex = include_str!("../../../glsl/reference/chunk.vert");
    let pack = pack_with(&[
        ("chunk.vert", vertex),
        ("chunk.frag", include_str!("../../../glsl/reference/chunk.frag")),
    ]);
    let mut rig = yard(&SceneOptions {
        dialect: Some(DialectName::Shipped),
        ..options(pack.path().to_str().unwrap())
    });
    let floor = rig.inspect_point([6.5, 10.0, 1.5]).behind.unwrap();
    assert_eq!((floor.block.as_deref(), floor.face), (Some("stone"), Some("top")));
    assert_eq!((floor.vertices[0].voxel_id, floor.vertices[0].face_id), (128 + 4, 0));
}

#[test]
fn every_target_has_a_value_and_the_history_ends_in_the_picture() {
    let report = yard(&options("cinematic")).inspect_point([3.5, 10.0, -0.5]);
    for (name, channels) in [("color", 4), ("world", 4), ("depth", 1), ("shadow", 2), ("glow", 4)] {
        assert_eq!(report.targets[name].0.len(), channels, "{name}");
    }
    let last = report.history.last().unwrap();
    assert_eq!((&*last.pass, &*last.target), ("antialias", "color"));
    assert_eq!((last.value.0[1] * 255.0).round() as u8, report.rgba[1]);
}
