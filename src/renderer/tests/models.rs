//! Translucent and glowing models, under packs that can draw them and packs that cannot.

use image::Rgba;

use super::*;
use crate::assets::load_model;

const OLDER_STANDARD: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released/d2bdee1/home/shaders/standard");
const EYE: [f64; 3] = [0.5, 20.5, 3.0];
const MIDDLE: (u32, u32) = (SIZE[0] / 2, SIZE[1] / 2);

/// A block `pane` of upright squares, each with its z and its material.
fn pane(squares: &[(f32, &str)]) -> TempDir {
    let mut obj = "mtllib a.mtl\nvt 0.5 0.5\n".to_owned();
    let mut mtl = String::new();
    for (index, (z, material)) in squares.iter().enumerate() {
        obj += &format!("v 0 0 {z}\nv 1 0 {z}\nv 1 1 {z}\nv 0 1 {z}\n");
        obj += &format!("usemtl m{index}\nf -4/1 -3/1 -2/1 -1/1\n");
        mtl += &format!("newmtl m{index}\n{material}\n");
    }
    let blocks = "[blocks.pane]\nid = 90\nmodel = 'a.obj'";
    let folder = pack_with(&[("a.obj", &obj), ("a.mtl", &mtl), ("blocks.toml", blocks)]);
    RgbaImage::from_pixel(2, 2, Rgba([255, 0, 0, 102]))
        .save(folder.path().join("red.png"))
        .unwrap();
    folder
}

/// Against the sky, with the pane at z = 0 and the other blocks in line with it.
fn in_line(pack: &str, folder: &TempDir, others: &[(i32, &str)]) -> Rig {
    let blocks = Blocks::load(&folder.path().join("blocks.toml")).unwrap();
    let row = [&[(0, "pane")], others].concat();
    let row = Vec::from_iter(row.iter().map(|&(z, name)| (z, blocks.kind_id(name).unwrap())));
    let options = SceneOptions { blocks: blocks.user_file().map(Into::into), ..options(pack) };
    let rig = Rig::built(&options, move |pos| {
        let found = row.iter().find(|&&(z, _)| pos == BlockPos::new(0, 20, z));
        found.map_or(Block::AIR, |&(_, kind)| Block::new(kind))
    });
    let mut rig = rig.showing(&[Layer::Terrain, Layer::Water, Layer::Sky, Layer::Items]);
    rig.look_from(EYE, -90.0, 0.0);
    rig
}

#[test]
fn a_pane_lets_its_share_through_wherever_it_is_and_under_any_pack() {
    for pack in ["standard", "reference", OLDER_STANDARD] {
        // As a block, dropped, in hand and on display; and then the sky alone.
        let [solid, by_d, by_texture] =
            ["Kd 1 0 0", "Kd 1 0 0\nd 0.4", "map_Kd red.png"].map(|it| {
                let folder = pane(&[(0.5, it)]);
                let mut rig = in_line(pack, &folder, &[]);
                let placed = rig.picture()[MIDDLE];
                rig = rig.showing(&[Layer::Sky, Layer::Items]);
                let appearance = crate::voxels::block::AppearanceId(90);
                let at =
                    |position| ModelInstance { appearance, ..instance("stone", position, 1.0) };
                let mut with = |change: &dyn Fn(&mut crate::renderer::scene::RenderScene)| {
                    rig.session.frame.scene = Default::default();
                    change(&mut rig.session.frame.scene);
                    rig.picture()[MIDDLE]
                };
                let model = Arc::new(load_model(&folder.path().join("a.obj")).unwrap());
                [
                    placed,
                    with(&|it| it.instances.push(at([0.5, 20.5, 0.5]))),
                    with(&|it| it.held = Some(at([0.0, 0.0, -2.0]))),
                    with(&|it| it.exhibit = Some(model.clone())),
                    with(&|_| ()),
                ]
            });
        for (place, channel) in (0..4).flat_map(|place| (0..3).map(move |it| (place, it))) {
            assert!(solid[place][2] < 30 && solid[4][2] > 150, "{pack}: {solid:?}");
            let expected =
                0.4 * f32::from(solid[place][channel]) + 0.6 * f32::from(solid[4][channel]);
            for found in [by_d, by_texture].map(|it| f32::from(it[place][channel])) {
                assert!((found - expected).abs() < 3.0, "{pack}, {place}: {found}, not {expected}");
            }
        }
    }
}

#[test]
fn the_nearer_of_two_panes_is_on_top_from_either_side() {
    let folder = pane(&[(0.8, "Kd 1 0 0\nd 0.9"), (0.2, "Kd 0 1 0\nd 0.9")]);
    let mut rig = in_line("standard", &folder, &[]);
    let front = rig.picture()[MIDDLE];
    let back = rig.look_from([0.5, 20.5, -2.0], 90.0, 0.0)[MIDDLE];
    assert!(front[0] / 3 > front[1] && back[1] / 3 > back[0], "{front:?} {back:?}");
}

#[test]
fn water_covers_a_pane_only_if_it_is_nearer() {
    let folder = pane(&[(0.5, "Kd 1 0 0\nd 0.98")]);
    for pack in ["standard", "cinematic"] {
        let blue = |others: &[_]| in_line(pack, &folder, others).picture()[MIDDLE][2];
        let [alone, behind, before] = [blue(&[]), blue(&[(-2, "water")]), blue(&[(1, "water")])];
        assert!(
            alone.abs_diff(behind) < 8 && before > alone + 20,
            "{pack}: {alone} {behind} {before}"
        );
    }
}

#[test]
fn emission_shows_in_the_dark() {
    let [dull, by_color, by_map] = ["", "Ke 1 0 0", "map_Ke red.png"].map(|material| {
        let mut rig = in_line("standard", &pane(&[(0.5, material)]), &[]);
        rig.session.frame.time = MIDNIGHT;
        rig.picture()[MIDDLE]
    });
    assert!(dull[0] < 100 && by_color[0] > 250 && by_color[1] == dull[1], "{dull:?} {by_color:?}");
    assert_eq!(by_color, by_map);
}
