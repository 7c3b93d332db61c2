//! Tests of translucent and glowing models, under packs that can draw them and packs that cannot.

use std::sync::Arc;

use super::*;
use crate::assets::load_model;
use crate::renderer::scene::RenderScene;
use crate::voxels::block::AppearanceId;

const PANE_ID: u16 = 90;

/// An upright square that fills a block from side to side.
struct Square<'a> {
    z: f32,
    /// The lines of the square's material in the MTL file.
    material: &'a str,
}

/// Writes a blocks file that defines the block `pane`, whose model is made of `squares`. A material
/// may use `red.png`, which is red with an opacity of 0.4.
///
/// In a material, `Kd` is the colour, `d` is the opacity and `Ke` is the emitted light. `map_Kd`
/// and `map_Ke` name textures for the colour and the emitted light.
fn define_pane(squares: &[Square]) -> TempDir {
    let mut obj = "mtllib a.mtl\nvt 0.5 0.5\n".to_owned();
    let mut mtl = String::new();
    for (index, Square { z, material }) in squares.iter().enumerate() {
        obj += &format!("v 0 0 {z}\nv 1 0 {z}\nv 1 1 {z}\nv 0 1 {z}\n");
        // A negative index counts back from the latest vertex.
        obj += &format!("usemtl m{index}\nf -4/1 -3/1 -2/1 -1/1\n");
        mtl += &format!("newmtl m{index}\n{material}\n");
    }
    let blocks = format!("[blocks.pane]\nid = {PANE_ID}\nmodel = 'a.obj'");
    let folder = folder_with(&[("a.obj", &obj), ("a.mtl", &mtl), ("blocks.toml", &blocks)]);
    let texture = RgbaImage::from_pixel(2, 2, Rgba([255, 0, 0, 102]));
    texture.save(folder.path().join("red.png")).unwrap();
    folder
}

fn define_single_pane(material: &str) -> TempDir {
    define_pane(&[Square { z: 0.5, material }])
}

/// Opens a scene that looks from z = 3 at the pane at z = 0, with the sky behind it. If `water_z`
/// is given, a block of water is on the same line of sight.
fn facing_pane(pack: &str, folder: &TempDir, water_z: Option<i32>) -> Rig {
    let blocks = Blocks::load(&folder.path().join("blocks.toml")).unwrap();
    let pane = Block::new(blocks.kind_id("pane").unwrap());
    let scene = move |BlockPos { x, y, z }| match (x, y, z) {
        (0, 20, 0) => pane,
        (0, 20, _) if water_z == Some(z) => Block::WATER,
        _ => Block::AIR,
    };
    let options = SceneOptions { blocks: blocks.user_file().map(Into::into), ..options_for(pack) };
    let mut rig = Rig::with_blocks(&options, scene);
    rig.show_only(&[Layer::Terrain, Layer::Water, Layer::Sky, Layer::Items]);
    rig.look_from([0.5, 20.5, 3.0], -90.0, 0.0);
    rig
}

/// The ways in which a model can be shown.
const USES: [&str; 4] = ["placed", "dropped", "held", "exhibited"];

struct PaneColors {
    /// The colour of the pane in each of [`USES`].
    by_use: [Rgba<u8>; 4],
    /// The colour of the sky with no pane in front of it.
    sky: Rgba<u8>,
}

fn pane_colors(pack: &str, material: &str) -> PaneColors {
    let folder = define_single_pane(material);
    let mut rig = facing_pane(pack, &folder, None);
    let placed = rig.picture()[CENTER];

    rig.show_only(&[Layer::Sky, Layer::Items]);
    let mut color_of = |scene: RenderScene| {
        rig.session.frame.scene = scene;
        rig.picture()[CENTER]
    };
    let appearance = AppearanceId(PANE_ID);
    let pane_at = |position| ModelInstance { appearance, ..item_model("stone", position, 1.0) };
    let model = Arc::new(load_model(&folder.path().join("a.obj")).unwrap());
    let dropped =
        color_of(RenderScene { instances: vec![pane_at([0.5, 20.5, 0.5])], ..Default::default() });
    let held =
        color_of(RenderScene { held: Some(pane_at([0.0, 0.0, -2.0])), ..Default::default() });
    let exhibited = color_of(RenderScene { exhibit: Some(model), ..Default::default() });
    let sky = color_of(RenderScene::default());
    PaneColors { by_use: [placed, dropped, held, exhibited], sky }
}

/// Checks that `blended` is 0.4 of `opaque` and 0.6 of `sky`.
fn assert_is_blend(blended: Rgba<u8>, opaque: Rgba<u8>, sky: Rgba<u8>, case: &str) {
    for channel in [RED, GREEN, BLUE] {
        let expected = 0.4 * f32::from(opaque[channel]) + 0.6 * f32::from(sky[channel]);
        let actual = f32::from(blended[channel]);
        assert!((actual - expected).abs() < 3.0, "{case}: {actual}, not {expected}");
    }
}

#[test]
fn a_pane_lets_its_share_through_wherever_it_is_and_under_any_pack() {
    for pack in ["standard", "reference", RELEASED_STANDARD] {
        let opaque = pane_colors(pack, "Kd 1 0 0");
        let by_material = pane_colors(pack, "Kd 1 0 0\nd 0.4");
        let by_texture = pane_colors(pack, "map_Kd red.png");
        let sky = opaque.sky;
        assert!(sky[BLUE] > 150, "{pack}: {sky:?}");
        for (index, name) in USES.into_iter().enumerate() {
            let case = format!("{pack}, {name}");
            let red = opaque.by_use[index];
            assert!(red[BLUE] < 30, "{case}: the opaque pane should hide the sky, but is {red:?}");
            assert_is_blend(by_material.by_use[index], red, sky, &case);
            assert_is_blend(by_texture.by_use[index], red, sky, &case);
        }
    }
}

#[test]
fn the_nearer_of_two_panes_is_on_top_from_either_side() {
    let red_square = Square { z: 0.8, material: "Kd 1 0 0\nd 0.9" };
    let green_square = Square { z: 0.2, material: "Kd 0 1 0\nd 0.9" };
    let folder = define_pane(&[red_square, green_square]);
    let mut rig = facing_pane("standard", &folder, None);
    let front = rig.picture()[CENTER];
    let back = rig.look_from([0.5, 20.5, -2.0], 90.0, 0.0)[CENTER];
    assert!(front[RED] / 3 > front[GREEN], "{front:?}");
    assert!(back[GREEN] / 3 > back[RED], "{back:?}");
}

#[test]
fn water_covers_a_pane_only_if_it_is_nearer() {
    // The pane is red and nearly opaque, so it turns blue only if the water is drawn over it.
    let folder = define_single_pane("Kd 1 0 0\nd 0.98");
    for pack in ["standard", "cinematic"] {
        let blue_with = |water_z| facing_pane(pack, &folder, water_z).picture()[CENTER][BLUE];
        let no_water = blue_with(None);
        let water_behind = blue_with(Some(-2));
        let water_in_front = blue_with(Some(1));
        assert!(no_water.abs_diff(water_behind) < 8, "{pack}: {no_water} and {water_behind}");
        assert!(water_in_front > no_water + 20, "{pack}: {no_water} and {water_in_front}");
    }
}

#[test]
fn emission_shows_in_the_dark() {
    let color_at_night = |material| {
        let mut rig = facing_pane("standard", &define_single_pane(material), None);
        rig.session.frame.time = MIDNIGHT;
        rig.picture()[CENTER]
    };
    let dull = color_at_night("");
    let glowing_by_color = color_at_night("Ke 1 0 0");
    let glowing_by_map = color_at_night("map_Ke red.png");
    assert!(dull[RED] < 100, "{dull:?}");
    assert!(glowing_by_color[RED] > 250, "{glowing_by_color:?}");
    assert_eq!(glowing_by_color[GREEN], dull[GREEN]);
    assert_eq!(glowing_by_color, glowing_by_map);
}
