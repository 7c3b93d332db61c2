use std::path::PathBuf;

use anyhow::Result;
use image::{Rgba, RgbaImage};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tempfile::TempDir;

use super::mtl::DEFAULT_GREY;
use super::obj::LoadedModel;
use super::tests::is_well_formed;
use super::*;
use crate::content::Blocks;
use crate::voxels::block::Appearance;

/// The vertices and the UVs of one triangle.
const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\n";
const FACE: &str = "f 1/1 2/2 3/3\n";
const MIDDLE: [f32; 2] = [0.5; 2];

/// A temporary folder that starts with `red.png` in it.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write_image("red.png", |_, _| [200, 0, 0, 255]);
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::write(&path, contents).unwrap();
        path
    }

    fn write_image(&self, name: &str, texel: impl Fn(u32, u32) -> [u8; 4]) {
        let image = RgbaImage::from_fn(32, 32, |x, y| Rgba(texel(x, y)));
        image.save(self.0.path().join(name)).unwrap();
    }

    fn parse_obj(&self, text: &str) -> Result<LoadedModel> {
        obj::parse(&self.0.path().join("a.obj"), text, None, None)
    }

    /// Loads a model that has one triangle for each of `materials`, which are bodies of MTL
    /// entries.
    fn try_load(&self, materials: &[&str]) -> Result<LoadedModel> {
        let mut mtl = String::new();
        let mut obj = format!("mtllib a.mtl\n{CORNERS}");
        for (index, body) in materials.iter().enumerate() {
            mtl += &format!("newmtl m{index}\n{body}\n");
            obj += &format!("usemtl m{index}\n{FACE}");
        }
        self.write("a.mtl", mtl);
        self.parse_obj(&obj)
    }

    fn load(&self, materials: &[&str]) -> LoadedModel {
        self.try_load(materials).unwrap()
    }

    fn load_without_warning(&self, material: &str) -> Model {
        let LoadedModel { model, warning } = self.load(&[material]);
        assert_eq!(warning, None, "{material}");
        model
    }

    /// Loads a blocks file that has a block called `sign`, whose model is `a.obj`.
    fn blocks_with_sign(&self, textures: &str) -> Blocks {
        let entry = format!("[blocks.sign]\nmodel = 'a.obj'\ntextures = '{textures}'");
        Blocks::load(&self.write("blocks.toml", entry)).unwrap()
    }
}

fn sign(blocks: &Blocks) -> &Appearance {
    blocks.appearance(blocks.kind_id("sign").unwrap())
}

fn block_icon(model: &Model) -> RgbaImage {
    let is_item = false;
    draw_icon(model, is_item)
}

fn first_material(model: &Model) -> &ModelMaterial {
    &model.parts[0].material
}

/// The way in which a triangle is drawn at one point, with its opacity there in percent.
#[derive(Debug, PartialEq)]
enum Drawn {
    Solid(u32),
    Blended(u32),
}

impl Drawn {
    /// Returns the way in which a surface of one opacity all over should be drawn.
    fn with_opacity(percent: u32) -> Self {
        if percent < 100 { Self::Blended(percent) } else { Self::Solid(percent) }
    }
}

/// Describes how each triangle of `model` is drawn at `uv`.
fn drawn_at(model: &Model, uv: [f32; 2]) -> Vec<Drawn> {
    let describe = |material: &ModelMaterial| {
        let alpha = f32::from(material.texel(uv)[3]);
        // Dividing by 2.55 turns the range 0 to 255 into a percentage.
        let percent = (material.opacity * alpha / 2.55).round() as u32;
        if material.is_translucent { Drawn::Blended(percent) } else { Drawn::Solid(percent) }
    };
    model.triangles().map(|triangle| describe(triangle.material)).collect()
}

#[test]
fn opacity_is_read_as_each_exporter_means_it() {
    let folder = Folder::new();
    // This loads one file of `materials`, and checks the opacity of each triangle that is drawn.
    let check = |materials: &[&str], percents: &[u32], expected_warning: Option<&str>| {
        let LoadedModel { model, warning } = folder.load(materials);
        let expected: Vec<_> = percents.iter().copied().map(Drawn::with_opacity).collect();
        assert_eq!(drawn_at(&model, [0.0; 2]), expected, "{materials:?}");
        match expected_warning {
            Some(words) => assert!(warning.as_ref().unwrap().contains(words), "{warning:?}"),
            None => assert_eq!(warning, None),
        }
    };
    check(&["d 0.4", "Tr 0.6", "d 0,4\nTr 0.6", "Tr 0.4\nd 0.4"], &[40; 4], None);
    check(&["d 1\nTr 1", "d 0\nTr 0", "d 1\nTr 0", ""], &[100; 4], None);
    check(&["d 0", "d 0"], &[100; 2], Some("the other way round"));
    check(&["Tr 1", "Tr 0.4"], &[100, 40], Some("the other way round"));
    check(&["Tr 1", "Tr 1", "Tr 0.3"], &[100, 100, 30], Some("the other way round"));
    check(&["d 1", "d 0"], &[100], Some("`m1` is wholly clear"));
    check(&["d 0.9", "d 0"], &[90], Some("`m1` is wholly clear"));
    check(&["d 1\nTr 0.6"], &[100], Some("a `Tr` that contradicts `d`"));
    check(&["d 40"], &[100], Some("line 2: `d` needs a number from 0 to 1"));
}

#[test]
fn a_pane_is_blended_and_a_soft_edged_leaf_is_cut_out() {
    let folder = Folder::new();
    folder.write_image("pane.png", |_, _| [0, 0, 200, 102]);
    let pane = folder.load_without_warning("map_Kd pane.png");
    assert_eq!(drawn_at(&pane, MIDDLE), [Drawn::Blended(40)]);
    let faint_pane = folder.load_without_warning("d 0.5\nmap_Kd pane.png");
    assert_eq!(drawn_at(&faint_pane, MIDDLE), [Drawn::Blended(20)]);

    // From left to right, the window has a frame, a pane, a gap and a frame.
    let window_alphas = [255, 102, 0, 255];
    folder.write_image("window.png", |x, _| [0, 0, 200, window_alphas[x as usize / 8]]);
    let window = folder.load_without_warning("map_Kd window.png");
    assert_eq!(drawn_at(&window, [0.1, 0.5]), [Drawn::Solid(100), Drawn::Blended(0)]);
    assert_eq!(drawn_at(&window, [0.3, 0.5]), [Drawn::Solid(0), Drawn::Blended(40)]);
    let frame_alone = folder.load_without_warning("map_Kd -s 0.2 window.png");
    assert_eq!(drawn_at(&frame_alone, [0.1, 0.5]), [Drawn::Solid(100)]);

    // The leaf is a disc whose edge fades out over a few texels.
    folder.write_image("leaf.png", |x, y| {
        let from_middle = (x as f32 - 16.0).hypot(y as f32 - 16.0);
        [0, 200, 0, ((13.0 - from_middle) * 70.0) as u8]
    });
    let leaf = folder.load_without_warning("map_Kd leaf.png");
    assert_eq!(drawn_at(&leaf, [4.0 / 32.0, 0.5]), [Drawn::Solid(0)]);
    assert_eq!(drawn_at(&leaf, [5.0 / 32.0, 0.5]), [Drawn::Solid(100)]);

    // Apart from the background and the outline, an icon has the material's opacity everywhere.
    let icon = block_icon(&folder.load_without_warning("d 0.7"));
    let seven_tenths = 179;
    assert!(icon.pixels().all(|texel| [0, seven_tenths, 255].contains(&texel[3])));
    assert!(icon.pixels().filter(|texel| texel[3] == seven_tenths).count() > 200);
}

#[test]
fn an_opacity_map_gives_its_alpha_its_brightness_or_the_channel_named() {
    let folder = Folder::new();
    folder.write_image("grey.bmp", |_, _| [102, 102, 102, 255]);
    folder.write_image("mixed.tga", |_, _| [0, 51, 0, 153]);
    let assert_opacity = |material: &str, percent: u32| {
        let drawn = drawn_at(&folder.load_without_warning(material), MIDDLE);
        assert_eq!(drawn, [Drawn::with_opacity(percent)], "{material}");
    };
    assert_opacity("map_Kd red.png\nmap_d grey.bmp", 40);
    assert_opacity("d 0\nmap_d grey.bmp", 40);
    assert_opacity("map_d -mm 0.1 0.5 grey.bmp", 30);
    assert_opacity("map_d mixed.tga", 60);
    assert_opacity("map_d -imfchan g mixed.tga", 20);
    assert_opacity("map_Kd red.png\nmap_d red.png", 100);
    let masked = folder.load_without_warning("Kd 0 1 0\nmap_d grey.bmp");
    assert_eq!(first_material(&masked).texel(MIDDLE), Rgba([0, 255, 0, 102]));
}

#[test]
fn options_move_the_texture_and_leave_its_name_whole() {
    let folder = Folder::new();
    for name in ["2 old bricks.png", "3.png", "-x y.png", "a - b.png"] {
        folder.write_image(name, |_, _| [200, 0, 0, 255]);
    }
    // This returns the new UVs of the corners at (1, 0) and (0, 1), with v upwards as in the file.
    let moved_uvs = |arguments: &str| {
        let model = folder.load_without_warning(&format!("map_Kd {arguments}"));
        [model.vertices[1].uv, model.vertices[2].uv].map(|[u, v]| [u, 1.0 - v])
    };
    assert_eq!(moved_uvs("-s 4 2 1 -o 0.25 0.5 0 red.png"), [[4.25, 0.5], [0.25, 2.5]]);
    assert_eq!(moved_uvs("-o -0.5 -blendu off -s 3 3.png"), [[2.5, 0.0], [-0.5, 1.0]]);
    assert_eq!(moved_uvs("-s 4 2 old bricks.png"), [[4.0, 0.0], [0.0, 1.0]]);
    assert_eq!(moved_uvs("-s 4 4 1 2 old bricks.png"), [[4.0, 0.0], [0.0, 4.0]]);
    assert_eq!(moved_uvs("a - b.png -bm 1 -s 2 2"), [[2.0, 0.0], [0.0, 2.0]]);
    assert_eq!(moved_uvs("-t 0 0 0 \"2 old bricks.png\""), [[1.0, 0.0], [0.0, 1.0]]);
    assert_eq!(moved_uvs("-x y.png"), [[1.0, 0.0], [0.0, 1.0]]);
    // The red 200 becomes 0.2 × 255 + 0.5 × 200, and the other channels become 0.2 × 255.
    let adjusted = folder.load_without_warning("map_Kd -mm 0.2 0.5 red.png");
    assert_eq!(first_material(&adjusted).texel(MIDDLE), Rgba([151, 51, 51, 255]));
}

#[test]
fn only_what_changes_the_look_is_named() {
    let folder = Folder::new();
    let defaults = "Ns 250\nKa 1 1 1\nKs 0.5 0.5 0.5\nKe 0 0 0\nNi 1.45\nd 1\nTr 0\nTf 1 1 1\n\
                    illum 2\nPm 0\nPr 0.5\nmap_Ka red.png\nmap_Kd red.png\nmap_Ks";
    folder.load_without_warning(defaults);
    let materials = ["map_Bump -bm 2 n.png\nmap_Ks s.png", "map_Ks t.png\nmap_Kd -t 1 red.png"];
    let warning = folder.load(&materials).warning.unwrap();
    assert!(
        warning.ends_with("a.obj: it is drawn without `map_Bump`, `map_Kd -t`, `map_Ks`"),
        "{warning}"
    );
}

/// Builds the header of an uncompressed, square TGA file that is grey if its `depth` is 8.
fn tga_header(size: u16, depth: u8) -> Vec<u8> {
    const TRUE_COLOR: u8 = 2;
    const GREY: u8 = 3;
    let image_type = if depth == 8 { GREY } else { TRUE_COLOR };
    let mut header = vec![0; 12];
    header[2] = image_type;
    // The header ends with the width, the height, the depth and an empty descriptor.
    header.extend(size.to_le_bytes());
    header.extend(size.to_le_bytes());
    header.extend([depth, 0]);
    header
}

#[test]
fn a_map_that_cannot_be_read_leaves_grey_and_no_glow() {
    let folder = Folder::new();
    folder.write("cut.tga", [tga_header(9, 24), vec![1, 2]].concat());
    let assert_grey = |name: &str, cause: &str| {
        let material = format!("map_Kd {name}\nKd 0 0 0\nKe 1 1 1\nmap_Ke {name}");
        let LoadedModel { model, warning } = folder.load(&[&material]);
        assert!(warning.as_ref().unwrap().contains(cause), "{warning:?}");
        assert_eq!(model.vertices[0].color, DEFAULT_GREY);
        assert_eq!(*first_material(&model), ModelMaterial::PLAIN);
    };
    assert_grey("cut.tga", "cut.tga: it is cut short");
    assert_grey("x.png", "`x.png` is missing");
    let too_bright = folder.load_without_warning("Ke 4 2 0");
    assert_eq!(first_material(&too_bright).emission, [1.0, 0.5, 0.0]);
}

#[test]
fn texels_are_counted_before_they_are_read() {
    let folder = Folder::new();
    // Each file claims half of the budget, and has no texels at all.
    for name in ["a.tga", "b.tga", "c.tga"] {
        folder.write(name, tga_header(8192, 8));
    }
    let error = folder.try_load(&["map_Kd a.tga", "map_Kd b.tga", "map_Kd c.tga"]).err().unwrap();
    let message = format!("{error:#}");
    assert!(
        message.ends_with("c.tga: the limit is 134217728 texels in all its textures"),
        "{message}"
    );
}

#[test]
fn a_model_with_no_material_takes_the_textures_of_its_block() {
    let folder = Folder::new();
    let planks = RgbaImage::from_pixel(1, 1, Rgba([1, 2, 3, 255]));
    folder.write("a.mtl", "newmtl None\nKd 0.8 0.8 0.8\nnewmtl blue\nKd 0 0 1");
    let load_sign = |textures: &str, faces: &str| {
        folder.write("a.obj", format!("mtllib a.mtl\n{CORNERS}{faces}"));
        let blocks = folder.blocks_with_sign(textures);
        // A block whose tile is not built in is given its model's icon as a tile.
        let icon = block_icon(&load_block_model(blocks.art(), sign(&blocks)).unwrap().unwrap());
        let tile = if textures == "planks" { &planks } else { &icon };
        load::load_without_logging(blocks.art(), sign(&blocks), Some(tile)).unwrap().unwrap()
    };
    let red_channel = |textures: &str, faces: &str| {
        let LoadedModel { model, warning } = load_sign(textures, faces);
        assert_eq!(warning, None);
        first_material(&model).texel(MIDDLE)[0]
    };
    assert_eq!(red_channel("red.png", FACE), 200);
    assert_eq!(red_channel("red", &format!("usemtl None\n{FACE}")), 200);
    assert_eq!(red_channel("planks", FACE), 1);
    // A real material wins, and without a texture it samples as white.
    assert_eq!(red_channel("red.png", &format!("usemtl blue\n{FACE}")), 255);

    let warning = |textures, faces| load_sign(textures, faces).warning.unwrap();
    assert!(warning("rde.png", FACE).contains("no such image"));
    assert!(warning("red.png", "f 1 2 3").contains("it has no UVs, so it cannot wear `red.png`"));
}

#[test]
fn lines_and_covered_vertex_colors_are_named_and_a_painted_model_takes_no_texture() {
    let folder = Folder::new();
    let with_blue_corner = CORNERS.replace("v 0 0 0", "v 0 0 0 0 0 1");
    folder.write("a.mtl", "newmtl m\nmap_Kd red.png");
    let text = format!("mtllib a.mtl\n{with_blue_corner}l 1 2\nusemtl m\n{FACE}");
    let warning = folder.parse_obj(&text).unwrap().warning.unwrap();
    assert!(warning.ends_with("its lines, points and curves, the vertex colours under a texture"));

    folder.write("a.obj", format!("{with_blue_corner}{FACE}"));
    let blocks = folder.blocks_with_sign("red.png");
    let load_sign =
        || load::load_without_logging(blocks.art(), sign(&blocks), None).unwrap().unwrap();
    let LoadedModel { model, warning } = load_sign();
    assert!(first_material(&model).texture.is_none() && warning.unwrap().contains("`red.png`"));
    assert!(model.vertices.iter().any(|vertex| vertex.color == [0.0, 0.0, 1.0]));

    // One grey on every vertex does not count as paint. The first three lines are the vertices.
    let all_grey = CORNERS.replacen('\n', " 0.75 0.75 0.75\n", 3);
    folder.write("a.obj", format!("{all_grey}{FACE}"));
    assert!(first_material(&load_sign().model).texture.is_some());
}

const KEYWORDS: &[&str] =
    &["Kd", "Ke", "d", "Tr", "Tf", "map_Kd", "map_d", "map_Ke", "map_Ka", "bump", "newmtl", "é"];
const WORDS: &[&str] = &[
    "0", "1", "0.4", "-3", "1e9", "1e-40", "nan", "0,5", "-s", "-o", "-mm", "-clamp", "on",
    "-imfchan", "m", "-halo", "-", "red.png", "pane.tga", "a.mtl", "\"", "\\", "#", "\u{A0}", "表",
];

/// Generates a line of an MTL file from a random keyword and a few random words.
fn any_statement() -> impl Strategy<Value = String> {
    let keyword = prop::sample::select(KEYWORDS);
    let words = prop::collection::vec(prop::sample::select(WORDS), 0..6);
    (keyword, words).prop_map(|(keyword, words)| format!("{keyword} {}", words.join(" ")))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..ProptestConfig::default() })]

    #[test]
    fn any_materials_give_a_well_formed_model_that_shows(
        lines in prop::collection::vec(any_statement(), 0..12),
    ) {
        let folder = Folder::new();
        folder.write_image("pane.tga", |x, _| [0, 0, 200, 8 * x as u8 + 7]);
        let (first, second) = lines.split_at(lines.len() / 2);
        let model = folder.load(&[&first.join("\n"), &second.join("\n")]).model;
        prop_assert!(is_well_formed(&model) && !model.vertices.is_empty());
        for part in &model.parts {
            let material = &part.material;
            prop_assert!(material.opacity > 0.0);
            prop_assert!(material.is_translucent || material.opacity == 1.0);
            prop_assert!(material.emission.iter().all(|channel| (0.0..=1.0).contains(channel)));
        }
    }
}
