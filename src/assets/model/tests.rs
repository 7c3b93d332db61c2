use std::path::Path;

use anyhow::Result;
use image::{Rgba, RgbaImage};
use nalgebra_glm::{Vec3, vec3};

use super::*;
use crate::assets::text;
use crate::content::Blocks;
use crate::skip::shared_files;
use crate::voxels::block::{Appearance, AppearanceId};
use crate::voxels::math::Aabb;

/// The four vertices of a unit square.
const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

fn parse(text: &str) -> Result<Model> {
    Ok(obj::parse(Path::new("test.obj"), text, Some(""), None)?.model)
}

/// Lists the normal of each triangle, with a length equal to the triangle's area.
fn area_vectors(model: &Model) -> impl Iterator<Item = Vec3> {
    model.triangles().map(|triangle| {
        let [first, second, third] = triangle.vertices.map(|vertex| Vec3::from(vertex.position));
        (second - first).cross(&(third - first)) / 2.0
    })
}

/// Returns true if every number in the vertices is finite, and every normal has a length of 1.
pub(super) fn is_well_formed(model: &Model) -> bool {
    let is_unit = |normal: [f32; 3]| (Vec3::from(normal).norm() - 1.0).abs() < 1e-4;
    bytemuck::cast_slice::<_, f32>(&model.vertices).iter().all(|number| number.is_finite())
        && model.vertices.iter().all(|vertex| is_unit(vertex.normal))
}

/// Returns a number that has the sign of the model's volume, by the divergence theorem. It is
/// negative if the triangles face inwards.
fn signed_volume(model: &Model) -> f32 {
    let corners = model.triangles().map(|triangle| Vec3::from(triangle.vertices[0].position));
    corners.zip(area_vectors(model)).map(|(corner, area)| corner.dot(&area)).sum()
}

/// Returns the most triangles that a small plant may have. Grass comes by the thousand and flowers
/// by the hundred, while crops grow only where a player sows them.
fn triangle_budget(plant: &Appearance) -> usize {
    let is_crop = plant.name.contains("barley");
    let is_grass = plant.tint;
    if is_crop {
        54
    } else if is_grass {
        10
    } else {
        21
    }
}

#[test]
fn built_in_models_fit_their_cell_and_their_budget() {
    let blocks = Blocks::built_in();
    let models = Models::load(blocks.art(), |_| None).unwrap();
    for block in blocks.appearances().filter(|block| block.model.is_some()) {
        let name = &block.name;
        let model = models.get(block.id).unwrap();
        assert!(is_well_formed(model), "{name}");
        assert!(
            model.parts.len() == 1 && model.parts[0].material == ModelMaterial::PLAIN,
            "{name}"
        );

        let Aabb { min, max } = model.bounds;
        if block.is_item {
            assert!((min + max).norm() < 1e-5, "{name} is not centred");
            assert!((max.max() - 0.5).abs() < 1e-5, "{name} is not one long");
        } else {
            assert!(min.y == 0.0 && min.min() >= 0.0 && max.max() <= 1.0, "{name}");
        }
        let is_small_plant = block.wind > 0.0 && block.size == 1;
        if is_small_plant {
            assert!(model.triangles().count() <= triangle_budget(block), "{name}");
        } else {
            assert!(signed_volume(model) > 0.0, "{name} is inside out");
        }
    }
}

#[test]
fn a_concave_polygon_keeps_its_area_and_winding() {
    let l_shape = "v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\n";
    let assert_covered = |face: &str, normal_z: f32| {
        let model = parse(&format!("{l_shape}{face}")).unwrap();
        assert_eq!(area_vectors(&model).map(|area| area.norm()).sum::<f32>(), 3.0);
        assert!(model.vertices.iter().all(|vertex| vertex.normal == [0.0, 0.0, normal_z]));
    };
    assert_covered("f 1 2 3 4 5 6", 1.0);
    assert_covered("f -1 -2 -3 \\\n -4 -5 -6 # back", -1.0);
}

#[test]
fn smoothing_groups_share_normals() {
    let normal_at_ridge = |group| {
        let roof = parse(&format!("{SQUARE}v 0 0 1\ns {group}\nf 1 2 4\nf 1 4 5")).unwrap();
        Vec3::from(roof.vertices[0].normal)
    };
    assert_eq!(normal_at_ridge("off"), Vec3::z());
    assert!((normal_at_ridge("1") - vec3(1.0, 0.0, 1.0).normalize()).norm() < 1e-6);
}

#[test]
fn materials_and_textures_are_found_as_windows_wrote_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::create_dir(path("maps")).unwrap();
    let oak = RgbaImage::from_pixel(3, 2, Rgba([90, 60, 30, 255]));
    oak.save(path("maps/old oak.png")).unwrap();
    let materials = "newmtl Material #1\r\nKd 0 0 0\r\n\
                     map_Kd -s 1 1 1 -clamp on Maps\\Old Oak.PNG\r\n\
                     newmtl Material #2\r\nKd 1 0,5 0\r\n";
    std::fs::write(path("my tree.mtl"), materials).unwrap();
    let faces = "vt 0.25 1\nusemtl Material #1\nf 1/1 2/1 3/1\nusemtl Material #2\nf 1 3 4";
    let texture = Some(ModelTexture { image: oak.into(), is_clamped: true });
    let oak_part =
        ModelPart { vertices: 0..3, material: ModelMaterial { texture, ..ModelMaterial::PLAIN } };
    for names in
        ["my tree.mtl", "gone.mtl my\\ tree.mtl", "a.mtl \"My Tree.mtl\"", "C:\\x\\my tree.mtl"]
    {
        std::fs::write(path("tree.obj"), format!("mtllib {names}\n{SQUARE}{faces}")).unwrap();
        let Model { vertices, parts, .. } = load_model(&path("tree.obj")).unwrap();
        assert_eq!(parts[0], oak_part, "{names}");
        assert_eq!(vertices[0].color, [1.0; 3]);
        assert_eq!(vertices[3].color, [1.0, 0.5, 0.0]);
        assert_eq!(vertices[0].uv, [0.25, 0.0]);
    }
}

#[test]
fn the_sample_files_load_whole() {
    const GREEN: [f32; 3] = [0.0, 1.0, 0.0];
    const CYAN: [f32; 3] = [0.0, 1.0, 1.0];
    let Some(paths) = shared_files("inputs/obj", ".obj") else { return };
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let loaded = load_model(&path);
        if name == "line-prim" {
            assert!(loaded.unwrap_err().to_string().contains("only lines"));
            continue;
        }
        let model = loaded.unwrap();
        let text = text::read(&path, 1 << 20).unwrap();
        let faces = text.lines().filter_map(|line| line.strip_prefix("f "));
        let triangle_count: usize =
            faces.map(|corners| corners.split_whitespace().count() - 2).sum();
        assert!(is_well_formed(&model) && model.vertices.len() == 3 * triangle_count, "{name}");

        let has_color = |color| model.vertices.iter().any(|vertex| vertex.color == color);
        let samples_with_green = ["cube", "cornell", "mtl filename", "texture"];
        let should_have_green = samples_with_green.iter().any(|start| name.starts_with(start));
        assert_eq!(has_color(GREEN), should_have_green, "{name}");
        assert_eq!(has_color(CYAN), name == "cube-vertexcol", "{name}");
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    let assert_fault = |line: &str, cause: &str| {
        let message = format!("{:#}", parse(&format!("{SQUARE}{line}")).unwrap_err());
        assert!(message.starts_with("test.obj") && message.contains(cause), "{message}");
    };
    assert_fault("v 0 nan 0", "line 5: `nan` is not a number");
    assert_fault("v 1e30 0 0", "line 5: `1e30` is not a number between");
    assert_fault("v 1 2", "line 5: a vertex needs three numbers");
    assert_fault("f 1 2 5", "line 5: `5` is not one of the 4 vertices");
    assert_fault("f 0 1 2", "line 5: `0` is not one of the 4 vertices");
    assert_fault("f 1 1 2", "no face with any area");
    assert_fault(&format!("f{}", " 1".repeat(4097)), "line 5: the limit is 4096 corners");
}

#[test]
fn tangled_polygons_give_a_well_formed_model_or_an_error() {
    const COORDINATES: [&str; 7] = ["0", "1", "2", "-1", "0.5", "1e9", "1e-20"];
    const CORNER_COUNTS: [usize; 5] = [3, 4, 7, 20, 120];
    const VERTEX_COUNT: u8 = 12;
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..3000 {
        let mut text = String::new();
        for _ in 0..VERTEX_COUNT {
            let [x, y, z] = std::array::from_fn(|_| COORDINATES[random.usize(..COORDINATES.len())]);
            text += &format!("v {x} {y} {z}\n");
        }
        text += "s 1\nf";
        for _ in 0..CORNER_COUNTS[random.usize(..CORNER_COUNTS.len())] {
            text += &format!(" {}", random.u8(1..=VERTEX_COUNT));
        }
        if let Ok(model) = parse(&text) {
            let is_item = false;
            draw_icon(&model, is_item);
            assert!(is_well_formed(&model.fitted_as_item()), "{text}");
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
