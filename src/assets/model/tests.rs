use std::path::Path;

use anyhow::Result;
use image::{Rgba, RgbaImage};
use nalgebra_glm::{Vec3, vec3};

use super::*;
use crate::assets::text;
use crate::content::Blocks;
use crate::skip::shared_files;
use crate::voxels::block::AppearanceId;
use crate::voxels::math::Aabb;

const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

fn parse(text: &str) -> Result<Model> {
    obj::parse(Path::new("test.obj"), text, Some(""), None).map(|(model, _)| model)
}

/// Each triangle's normal, as long as its area.
fn areas(model: &Model) -> impl Iterator<Item = Vec3> {
    model.vertices.as_chunks::<3>().0.iter().map(|triangle| {
        let [a, b, c] = triangle.map(|vertex| Vec3::from(vertex.position));
        (b - a).cross(&(c - a)) / 2.0
    })
}

pub(super) fn is_sound(model: &Model) -> bool {
    let is_unit = |normal: [f32; 3]| (Vec3::from(normal).norm() - 1.0).abs() < 1e-4;
    bytemuck::cast_slice::<_, f32>(&model.vertices).iter().all(|number| number.is_finite())
        && model.vertices.iter().all(|vertex| is_unit(vertex.normal))
}

#[test]
fn built_in_models_fit_their_cell_and_their_budget() {
    let blocks = Blocks::built_in();
    let models = Models::load(blocks.art(), |_| None).unwrap();
    for block in blocks.appearances().filter(|block| block.model.is_some()) {
        let model = models.get(block.id).unwrap();
        let Aabb { min, max } = model.bounds;
        assert!(
            is_sound(model) && model.parts.len() == 1 && model.parts[0].finish == Finish::PLAIN
        );
        if block.is_item {
            assert!((min + max).norm() < 1e-5 && (max.max() - 0.5).abs() < 1e-5, "{}", block.name);
        } else {
            assert!(min.y == 0.0 && min.min() >= 0.0 && max.max() <= 1.0, "{}", block.name);
        }
        if block.wind > 0.0 && block.size == 1 {
            // Wild plants come by the thousand, and crops only as a player sows them.
            let wild = if block.tint { 10 } else { 21 };
            let budget = if block.name.contains("barley") { 54 } else { wild };
            assert!(model.vertices.len() / 3 <= budget, "{}", block.name);
        } else {
            let corners = model.vertices.iter().step_by(3).map(|v| Vec3::from(v.position));
            let volume: f32 = corners.zip(areas(model)).map(|(at, area)| at.dot(&area)).sum();
            assert!(volume > 0.0, "{} is inside out", block.name);
        }
    }
}

#[test]
fn a_concave_polygon_keeps_its_area_and_winding() {
    let ell = "v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\n";
    for (face, way) in [("f 1 2 3 4 5 6", 1.0), ("f -1 -2 -3 \\\n -4 -5 -6 # back", -1.0)] {
        let model = parse(&format!("{ell}{face}")).unwrap();
        assert_eq!(areas(&model).map(|area| area.norm()).sum::<f32>(), 3.0);
        assert!(model.vertices.iter().all(|vertex| vertex.normal == [0.0, 0.0, way]));
    }
}

#[test]
fn smoothing_groups_share_normals() {
    let roof = |group| format!("{SQUARE}v 0 0 1\ns {group}\nf 1 2 4\nf 1 4 5");
    let normal = |group| Vec3::from(parse(&roof(group)).unwrap().vertices[0].normal);
    assert_eq!(normal("off"), Vec3::z());
    assert!((normal("1") - vec3(1.0, 0.0, 1.0).normalize()).norm() < 1e-6);
}

#[test]
fn materials_and_textures_are_found_as_windows_wrote_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::create_dir(path("maps")).unwrap();
    let oak = RgbaImage::from_pixel(3, 2, Rgba([90, 60, 30, 255]));
    oak.save(path("maps/old oak.png")).unwrap();
    let materials = "newmtl Material #1\r\nKd 0 0 0\r\nmap_Kd -s 1 1 1 -clamp on Maps\\Old Oak.PNG\r\n\
                     newmtl Material #2\r\nKd 1 0,5 0\r\n";
    std::fs::write(path("my tree.mtl"), materials).unwrap();
    let faces = "vt 0.25 1\nusemtl Material #1\nf 1/1 2/1 3/1\nusemtl Material #2\nf 1 3 4";
    for names in
        ["my tree.mtl", "gone.mtl my\\ tree.mtl", "a.mtl \"My Tree.mtl\"", "C:\\x\\my tree.mtl"]
    {
        std::fs::write(path("tree.obj"), format!("mtllib {names}\n{SQUARE}{faces}")).unwrap();
        let Model { vertices, parts, .. } = load_model(&path("tree.obj")).unwrap();
        let texture = Some(ModelTexture { image: oak.clone().into(), is_clamped: true });
        let finish = Finish { texture, ..Finish::PLAIN };
        assert_eq!(parts[0], ModelPart { vertices: 0..3, finish }, "{names}");
        assert_eq!([vertices[0].color, vertices[3].color], [[1.0; 3], [1.0, 0.5, 0.0]]);
        assert_eq!(vertices[0].uv, [0.25, 0.0]);
    }
}

#[test]
fn the_sample_files_load_whole() {
    let Some(paths) = shared_files("inputs/obj", ".obj") else { return };
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let loaded = load_model(&path);
        if name == "line-prim" {
            assert!(loaded.unwrap_err().to_string().contains("only lines"));
            continue;
        }
        let (model, text) = (loaded.unwrap(), text::read(&path, 1 << 20).unwrap());
        let faces = text.lines().filter(|line| line.starts_with("f "));
        let triangles: usize = faces.map(|face| face.split_whitespace().count() - 3).sum();
        assert!(is_sound(&model) && model.vertices.len() == 3 * triangles, "{name}");
        let has = |color| model.vertices.iter().any(|vertex| vertex.color == color);
        let is_painted = ["cube", "cornell", "mtl filename", "texture"]
            .iter()
            .any(|start| name.starts_with(start));
        assert_eq!(has([0.0, 1.0, 0.0]), is_painted, "{name}");
        assert_eq!(has([0.0, 1.0, 1.0]), name == "cube-vertexcol", "{name}");
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    let many = format!("f{}", " 1".repeat(4097));
    for (line, cause) in [
        ("v 0 nan 0", "line 5: `nan` is not a number"),
        ("v 1e30 0 0", "line 5: `1e30` is not a number between"),
        ("v 1 2", "line 5: a vertex needs three numbers"),
        ("f 1 2 5", "line 5: `5` is not one of the 4 vertices"),
        ("f 0 1 2", "line 5: `0` is not one of the 4 vertices"),
        ("f 1 1 2", "no face with any area"),
        (&many, "line 5: the limit is 4096 corners"),
    ] {
        let message = format!("{:#}", parse(&format!("{SQUARE}{line}")).unwrap_err());
        assert!(message.starts_with("test.obj") && message.contains(cause), "{message}");
    }
}

#[test]
fn tangled_polygons_give_a_sound_model_or_an_error() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..3000 {
        let mut number = || ["0", "1", "2", "-1", "0.5", "1e9", "1e-20"][random.usize(..7)];
        let vertex = |_| format!("v {} {} {}\n", number(), number(), number());
        let vertices: String = (0..12).map(vertex).collect();
        let count = [3, 4, 7, 20, 120][random.usize(..5)];
        let face: String = (0..count).map(|_| format!(" {}", random.u8(1..=12))).collect();
        let text = format!("{vertices}s 1\nf{face}");
        if let Ok(model) = parse(&text) {
            icon(&model, false);
            assert!(is_sound(&model.fitted(true)), "{text}");
        }
    }
}

#[test]
fn a_users_model_is_fitted_to_its_cell() {
    let folder = tempfile::tempdir().unwrap();
    let load = |model: &str| {
        let path = folder.path().join("blocks.toml");
        std::fs::write(&path, format!("[blocks.statue]\nid = 90\nmodel = '{model}'")).unwrap();
        Models::load(Blocks::load(&path).unwrap().art(), |_| None)
    };
    std::fs::write(folder.path().join("a.obj"), "v 8 4 0\nv 10 4 0\nv 9 8 0\nf 1 2 3").unwrap();
    let bounds = load("a.obj").unwrap().get(AppearanceId(90)).unwrap().bounds;
    assert_eq!(bounds, Aabb { min: vec3(0.25, 0.0, 0.5), max: vec3(0.75, 1.0, 0.5) });
    assert!(load("troch").unwrap_err().to_string().ends_with("did you mean `torch`?"));
}
