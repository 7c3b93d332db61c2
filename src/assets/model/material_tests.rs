use std::path::PathBuf;

use image::{Rgba, RgbaImage};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tempfile::TempDir;

use super::mtl::GREY;
use super::tests::is_sound;
use super::*;
use crate::content::Blocks;

const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\n";
const FACE: &str = "f 1/1 2/2 3/3\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.image("red.png", |_, _| [200, 0, 0, 255]);
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::write(&path, contents).unwrap();
        path
    }

    fn image(&self, name: &str, texel: impl Fn(u32, u32) -> [u8; 4]) {
        let image = RgbaImage::from_fn(32, 32, |x, y| Rgba(texel(x, y)));
        image.save(self.0.path().join(name)).unwrap();
    }

    /// A triangle for each material.
    fn try_load(&self, materials: &[&str]) -> anyhow::Result<(Model, String)> {
        let each = |text: fn(usize, &str) -> String| -> String {
            materials.iter().enumerate().map(|(index, body)| text(index, body)).collect()
        };
        self.write("a.mtl", each(|index, body| format!("newmtl m{index}\n{body}\n")));
        let faces = each(|index, _| format!("usemtl m{index}\n{FACE}"));
        let text = format!("mtllib a.mtl\n{CORNERS}{faces}");
        let (model, warning) = obj::parse(&self.0.path().join("a.obj"), &text, None, None)?;
        Ok((model, warning.unwrap_or_default()))
    }

    fn load(&self, materials: &[&str]) -> (Model, String) {
        self.try_load(materials).unwrap()
    }

    fn quietly(&self, material: &str) -> Model {
        let (model, warning) = self.load(&[material]);
        assert_eq!(warning, "", "{material}");
        model
    }
}

/// For each part, whether it is blended, and its opacity in percent at `uv`.
fn opacities(model: &Model, uv: [f32; 2]) -> Vec<(bool, u32)> {
    let percent = |it: &Finish| (it.opacity * f32::from(it.texel(uv)[3]) / 2.55).round() as u32;
    model.triangles().map(|(_, finish)| (finish.is_translucent, percent(finish))).collect()
}

#[test]
fn opacity_is_read_as_each_exporter_means_it() {
    let folder = Folder::new();
    for (materials, expected, warns) in [
        (&["d 0.4", "Tr 0.6", "d 0,4\nTr 0.6", "Tr 0.4\nd 0.4"][..], &[40; 4][..], ""),
        (&["d 1\nTr 1", "d 0\nTr 0", "d 1\nTr 0", ""], &[100; 4], ""),
        (&["d 0", "d 0"], &[100; 2], "the other way round"),
        (&["Tr 1", "Tr 0.4"], &[100, 40], "the other way round"),
        (&["Tr 1", "Tr 1", "Tr 0.3"], &[100, 100, 30], "the other way round"),
        (&["d 1", "d 0"], &[100], "`m1` is wholly clear"),
        (&["d 0.9", "d 0"], &[90], "`m1` is wholly clear"),
        (&["d 1\nTr 0.6"], &[100], "a `Tr` that contradicts `d`"),
        (&["d 40"], &[100], "line 2: `d` needs a number from 0 to 1"),
    ] {
        let (model, warning) = folder.load(materials);
        let expected = Vec::from_iter(expected.iter().map(|&percent| (percent < 100, percent)));
        assert_eq!(opacities(&model, [0.0; 2]), expected, "{materials:?}");
        assert!(warning.contains(warns) && warning.is_empty() == warns.is_empty(), "{warning}");
    }
}

#[test]
fn a_pane_is_blended_and_a_soft_edged_leaf_is_cut_out() {
    let folder = Folder::new();
    folder.image("pane.png", |_, _| [0, 0, 200, 102]);
    folder.image("window.png", |x, _| [0, 0, 200, [255, 102, 0, 255][x as usize / 8]]);
    folder.image("leaf.png", |x, y| {
        let from_middle = (x as f32 - 16.0).hypot(y as f32 - 16.0);
        [0, 200, 0, ((13.0 - from_middle) * 70.0) as u8]
    });
    assert_eq!(opacities(&folder.quietly("map_Kd pane.png"), [0.5; 2]), [(true, 40)]);
    assert_eq!(opacities(&folder.quietly("d 0.5\nmap_Kd pane.png"), [0.5; 2]), [(true, 20)]);
    let window = folder.quietly("map_Kd window.png");
    assert_eq!(opacities(&window, [0.1, 0.5]), [(false, 100), (true, 0)]);
    assert_eq!(opacities(&window, [0.3, 0.5]), [(false, 0), (true, 40)]);
    let frame_alone = folder.quietly("map_Kd -s 0.2 window.png");
    assert_eq!(opacities(&frame_alone, [0.1, 0.5]), [(false, 100)]);
    let leaf = folder.quietly("map_Kd leaf.png");
    let along = |x| opacities(&leaf, [x as f32 / 32.0, 0.5]);
    assert_eq!([4, 5].map(along), [[(false, 0)], [(false, 100)]]);

    let icon = icon(&folder.quietly("d 0.7"), false);
    assert_eq!(icon.pixels().filter(|it| ![0, 179, 255].contains(&it[3])).count(), 0);
    assert!(icon.pixels().filter(|it| it[3] == 179).count() > 200);
}

#[test]
fn an_opacity_map_gives_its_alpha_its_brightness_or_the_channel_named() {
    let folder = Folder::new();
    folder.image("grey.bmp", |_, _| [102, 102, 102, 255]);
    folder.image("mixed.tga", |_, _| [0, 51, 0, 153]);
    for (material, expected) in [
        ("map_Kd red.png\nmap_d grey.bmp", 40),
        ("d 0\nmap_d grey.bmp", 40),
        ("map_d -mm 0.1 0.5 grey.bmp", 30),
        ("map_d mixed.tga", 60),
        ("map_d -imfchan g mixed.tga", 20),
        ("map_Kd red.png\nmap_d red.png", 100),
    ] {
        let found = opacities(&folder.quietly(material), [0.5; 2]);
        assert_eq!(found, [(expected < 100, expected)], "{material}");
    }
    let masked = folder.quietly("Kd 0 1 0\nmap_d grey.bmp");
    assert_eq!(masked.parts[0].finish.texel([0.5; 2]), Rgba([0, 255, 0, 102]));
}

#[test]
fn options_move_the_texture_and_leave_its_name_whole() {
    let folder = Folder::new();
    for name in ["2 old bricks.png", "3.png", "-x y.png", "a - b.png"] {
        folder.image(name, |_, _| [200, 0, 0, 255]);
    }
    // The UVs of the corners at 1,0 and at 0,1, with v upwards as the file has it.
    for (statement, expected) in [
        ("-s 4 2 1 -o 0.25 0.5 0 red.png", [[4.25, 0.5], [0.25, 2.5]]),
        ("-o -0.5 -blendu off -s 3 3.png", [[2.5, 0.0], [-0.5, 1.0]]),
        ("-s 4 2 old bricks.png", [[4.0, 0.0], [0.0, 1.0]]),
        ("-s 4 4 1 2 old bricks.png", [[4.0, 0.0], [0.0, 4.0]]),
        ("a - b.png -bm 1 -s 2 2", [[2.0, 0.0], [0.0, 2.0]]),
        ("-t 0 0 0 \"2 old bricks.png\"", [[1.0, 0.0], [0.0, 1.0]]),
        ("-x y.png", [[1.0, 0.0], [0.0, 1.0]]),
    ] {
        let model = folder.quietly(&format!("map_Kd {statement}"));
        let uvs = [1, 2].map(|corner| model.vertices[corner].uv).map(|[u, v]| [u, 1.0 - v]);
        assert_eq!(uvs, expected, "{statement}");
    }
    let levelled = folder.quietly("map_Kd -mm 0.2 0.5 red.png");
    assert_eq!(levelled.parts[0].finish.texel([0.5; 2]), Rgba([151, 51, 51, 255]));
}

#[test]
fn only_what_changes_the_look_is_named() {
    let folder = Folder::new();
    let defaults = "Ns 250\nKa 1 1 1\nKs 0.5 0.5 0.5\nKe 0 0 0\nNi 1.45\nd 1\nTr 0\nTf 1 1 1\n\
                    illum 2\nPm 0\nPr 0.5\nmap_Ka red.png\nmap_Kd red.png\nmap_Ks";
    folder.quietly(defaults);
    let (_, warning) =
        folder.load(&["map_Bump -bm 2 n.png\nmap_Ks s.png", "map_Ks t.png\nmap_Kd -t 1 red.png"]);
    assert!(
        warning.ends_with("a.obj: it is drawn without `map_Bump`, `map_Kd -t`, `map_Ks`"),
        "{warning}"
    );
}

#[test]
fn a_map_that_cannot_be_read_leaves_grey_and_no_glow() {
    let folder = Folder::new();
    folder.write("cut.tga", [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9, 0, 9, 0, 24, 0, 1, 2]);
    for (name, cause) in [("cut.tga", "cut.tga: it is cut short"), ("x.png", "`x.png` is missing")]
    {
        let (model, warning) =
            folder.load(&[&format!("map_Kd {name}\nKd 0 0 0\nKe 1 1 1\nmap_Ke {name}")]);
        assert!(warning.contains(cause), "{warning}");
        assert_eq!((model.vertices[0].color, &model.parts[0].finish), (GREY, &Finish::PLAIN));
    }
    assert_eq!(folder.quietly("Ke 4 2 0").parts[0].finish.emission, [1.0, 0.5, 0.0]);
}

#[test]
fn texels_are_counted_before_they_are_read() {
    let folder = Folder::new();
    let maps = ["a", "b", "c"].map(|name| {
        folder.write(
            &format!("{name}.tga"),
            [0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 32, 0, 32, 8, 0],
        );
        format!("map_Kd {name}.tga")
    });
    let message =
        format!("{:#}", folder.try_load(&maps.each_ref().map(String::as_str)).unwrap_err());
    assert!(
        message.ends_with("c.tga: the limit is 134217728 texels in all its textures"),
        "{message}"
    );
}

#[test]
fn a_model_with_no_material_wears_the_textures_of_its_block() {
    let folder = Folder::new();
    let planks = RgbaImage::from_pixel(1, 1, Rgba([1, 2, 3, 255]));
    folder.write("a.mtl", "newmtl None\nKd 0.8 0.8 0.8\nnewmtl blue\nKd 0 0 1");
    let worn = |textures: &str, faces: &str| {
        folder.write("a.obj", format!("mtllib a.mtl\n{CORNERS}{faces}"));
        let entry = format!("[blocks.sign]\nmodel = 'a.obj'\ntextures = '{textures}'");
        let blocks = Blocks::load(&folder.write("blocks.toml", entry)).unwrap();
        let sign = blocks.appearance(blocks.kind_id("sign").unwrap());
        let own = icon(&for_block(blocks.art(), sign).unwrap().unwrap(), false);
        let tile = if textures == "planks" { &planks } else { &own };
        let (model, warning) = load::load_quietly(blocks.art(), sign, Some(tile)).unwrap().unwrap();
        (model.parts[0].finish.texel([0.5; 2])[0], warning.unwrap_or_default())
    };
    assert_eq!(worn("red.png", FACE), (200, String::new()));
    assert_eq!(worn("red", &format!("usemtl None\n{FACE}")), (200, String::new()));
    assert_eq!(worn("planks", FACE), (1, String::new()));
    assert_eq!(worn("red.png", &format!("usemtl blue\n{FACE}")), (255, String::new()));
    assert!(worn("rde.png", FACE).1.contains("no such image"));
    assert!(worn("red.png", "f 1 2 3").1.contains("it has no UVs, so it cannot wear `red.png`"));
}

#[test]
fn lines_and_covered_vertex_colors_are_named_and_a_painted_model_wears_nothing() {
    let folder = Folder::new();
    let painted = CORNERS.replace("v 0 0 0", "v 0 0 0 0 0 1");
    folder.write("a.mtl", "newmtl m\nmap_Kd red.png");
    let text = format!("mtllib a.mtl\n{painted}l 1 2\nusemtl m\n{FACE}");
    let (_, warning) = obj::parse(&folder.0.path().join("a.obj"), &text, None, None).unwrap();
    let losses = "its lines, points and curves, the vertex colours under a texture";
    assert!(warning.unwrap().ends_with(losses));

    folder.write("a.obj", format!("{painted}{FACE}"));
    let entry = "[blocks.sign]\nmodel = 'a.obj'\ntextures = 'red.png'";
    let blocks = Blocks::load(&folder.write("blocks.toml", entry)).unwrap();
    let block = blocks.appearance(blocks.kind_id("sign").unwrap());
    let (sign, warning) = load::load_quietly(blocks.art(), block, None).unwrap().unwrap();
    assert!(sign.parts[0].finish.texture.is_none() && warning.unwrap().contains("`red.png`"));
    assert!(sign.vertices.iter().any(|vertex| vertex.color == [0.0, 0.0, 1.0]));

    let grey = CORNERS.replacen('\n', " 0.75 0.75 0.75\n", 3);
    folder.write("a.obj", format!("{grey}{FACE}"));
    assert!(for_block(blocks.art(), block).unwrap().unwrap().parts[0].finish.texture.is_some());
}

const KEYWORDS: &[&str] =
    &["Kd", "Ke", "d", "Tr", "Tf", "map_Kd", "map_d", "map_Ke", "map_Ka", "bump", "newmtl", "é"];
const WORDS: &[&str] = &[
    "0", "1", "0.4", "-3", "1e9", "1e-40", "nan", "0,5", "-s", "-o", "-mm", "-clamp", "on",
    "-imfchan", "m", "-halo", "-", "red.png", "pane.tga", "a.mtl", "\"", "\\", "#", "\u{A0}", "表",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..ProptestConfig::default() })]

    #[test]
    fn any_materials_give_a_sound_model_that_shows(
        lines in prop::collection::vec(
            (prop::sample::select(KEYWORDS), prop::collection::vec(prop::sample::select(WORDS), 0..6)),
            0..12,
        ),
    ) {
        let folder = Folder::new();
        folder.image("pane.tga", |x, _| [0, 0, 200, 8 * x as u8 + 7]);
        let lines = Vec::from_iter(lines.iter().map(|(key, words)| format!("{key} {}", words.join(" "))));
        let (first, second) = lines.split_at(lines.len() / 2);
        let (model, _) = folder.load(&[&first.join("\n"), &second.join("\n")]);
        prop_assert!(is_sound(&model) && !model.vertices.is_empty());
        for ModelPart { finish, .. } in &model.parts {
            prop_assert!(finish.opacity > 0.0 && (finish.is_translucent || finish.opacity == 1.0));
            prop_assert!(finish.emission.iter().all(|channel| (0.0..=1.0).contains(channel)));
        }
    }
}
