//! Builds a model from an OBJ file and its materials.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};
use nalgebra_glm::DVec3;

use super::look::{BlockImage, LookBuilder, MaterialLook};
use super::mtl::{MaterialLibrary, MtlMaterial, is_grey};
use super::obj_reader::{Corner, NO_SMOOTHING, ObjFile, Triangle};
use super::parts::PartList;
use super::warnings::Warnings;
use super::{Model, ModelVertex, polygon};

/// A normal that is shorter than this has no direction.
const MIN_NORMAL_LENGTH: f64 = 1e-30;

pub(super) struct LoadedModel {
    pub model: Model,
    /// A single warning about everything that is not drawn as the model's files ask.
    pub warning: Option<String>,
}

/// Builds a model from the OBJ `text` that was read from `path`. If `materials` is given, it is the
/// text of an MTL file, and it replaces the files that `text` names. `block_image` textures the
/// faces that have no material.
pub(super) fn parse(
    path: &Path,
    text: &str,
    materials: Option<&str>,
    block_image: Option<&BlockImage>,
) -> Result<LoadedModel> {
    let file = ObjFile::parse(path, text)?;
    let mut library = MaterialLibrary::default();
    if let Some(materials) = materials {
        library.parse(path, materials);
    } else {
        for names in &file.libraries {
            library.open(path, names);
        }
    }
    let mut builder = LookBuilder::new(library.warnings);
    if file.has_lines {
        builder.warnings.ignored("its lines, points and curves");
    }
    let mut looks = build_looks(&file, &library.materials, block_image, &mut builder)
        .with_context(|| path.display().to_string())?;
    let mut warnings = builder.warnings;
    handle_invisible_materials(&file, &mut looks, &mut warnings);
    let warning = warnings.into_message().map(|message| format!("{}: {message}", path.display()));
    Ok(LoadedModel { model: build_model(&file, &looks), warning })
}

/// Returns a look for each entry of the file's `triangles_by_material`, in the same order.
fn build_looks(
    file: &ObjFile,
    materials: &HashMap<String, MtlMaterial>,
    block_image: Option<&BlockImage>,
    builder: &mut LookBuilder,
) -> Result<Vec<MaterialLook>> {
    let default_material = MtlMaterial::default();
    let mut looks = Vec::new();
    for (name, triangles) in &file.triangles_by_material {
        let material = materials.get(name);
        if material.is_none() && !name.is_empty() {
            builder.warnings.problem(format!("the material `{name}` is not defined"));
        }
        // When a model has no material, exporters give the whole of it a plain grey one.
        let is_only_material = file.triangles_by_material.len() == 1;
        // A bare surface has no look of its own, so the block's image may texture it.
        let is_bare = material.is_none_or(|material| is_only_material && material.is_blank());
        let has_colors = has_vertex_colors(file, triangles);
        if is_bare
            && has_colors
            && let Some(BlockImage { block_name, name, is_explicit: true, .. }) = block_image
        {
            builder.warnings.problem(format!(
                "it has vertex colours, so `{name}`, the `textures` of `{block_name}`, is only its \
                 icon"
            ));
        }
        let block_image = if is_bare && !has_colors { block_image } else { None };
        let has_uvs = triangles.iter().any(|triangle| triangle.corners[0].uv.is_some());
        let look =
            builder.build(name, material.unwrap_or(&default_material), block_image, has_uvs)?;
        if has_colors && look.has_texture() {
            builder.warnings.ignored("the vertex colours under a texture");
        }
        looks.push(look);
    }
    Ok(looks)
}

/// Returns true if the vertices of `triangles` were painted. Exporters write a single grey on every
/// vertex of a model that was not.
fn has_vertex_colors(file: &ObjFile, triangles: &[Triangle]) -> bool {
    let corners = triangles.iter().flat_map(|triangle| triangle.corners);
    let mut colors = corners.filter_map(|corner| file.point(corner).color);
    let Some(first) = colors.next() else { return false };
    !is_grey(first) || colors.any(|color| color != first)
}

/// Warns of each material that draws nothing. If they are all like that, they are all made grey.
fn handle_invisible_materials(file: &ObjFile, looks: &mut [MaterialLook], warnings: &mut Warnings) {
    if looks.iter().all(MaterialLook::is_invisible) {
        warnings.problem("nothing of it would be seen, so it is drawn in grey".to_owned());
        looks.fill_with(MaterialLook::plain_grey);
    }
    for (name, look) in file.triangles_by_material.keys().zip(looks) {
        if look.is_invisible() {
            warnings.problem(format!("the material `{name}` is wholly clear, so it is not drawn"));
        }
    }
}

fn build_model(file: &ObjFile, looks: &[MaterialLook]) -> Model {
    let builder = VertexBuilder::new(file);
    let mut parts = PartList::default();
    for (triangles, look) in file.triangles_by_material.values().zip(looks) {
        parts.add(look, triangles.iter().map(|triangle| builder.vertices(triangle, look)));
    }
    parts.into_model()
}

/// A place where the triangles of one smoothing group meet.
#[derive(PartialEq, Eq, Hash)]
struct SmoothPoint {
    point: u32,
    group: u32,
}

struct VertexBuilder<'a> {
    file: &'a ObjFile,
    /// The sum of the normals of the triangles at each point, weighted by their areas. It is kept
    /// only for corners that have no normal of their own.
    smooth_normals: HashMap<SmoothPoint, DVec3>,
    /// The value that stands for a full channel in the file's vertex colours.
    full_channel: f32,
}

impl<'a> VertexBuilder<'a> {
    fn new(file: &'a ObjFile) -> Self {
        let mut smooth_normals = HashMap::new();
        for triangle in file.triangles_by_material.values().flatten() {
            let group = triangle.smoothing_group;
            if group == NO_SMOOTHING {
                continue;
            }
            for corner in triangle.corners.iter().filter(|corner| corner.normal.is_none()) {
                let sum =
                    smooth_normals.entry(SmoothPoint { point: corner.point, group }).or_default();
                *sum += area_vector(file, triangle);
            }
        }
        // Vertex colours run up to either 1 or 255. Those that run up to 1 may overshoot a little,
        // but not as far as 2.
        let mut channels = file.points.iter().filter_map(|point| point.color).flatten();
        let full_channel = if channels.any(|channel| channel >= 2.0) { 255.0 } else { 1.0 };
        Self { file, smooth_normals, full_channel }
    }

    fn vertices(&self, triangle: &Triangle, look: &MaterialLook) -> [ModelVertex; 3] {
        triangle.corners.map(|corner| self.vertex(triangle, corner, look))
    }

    fn vertex(&self, triangle: &Triangle, corner: Corner, look: &MaterialLook) -> ModelVertex {
        let point = self.file.point(corner);
        let uv = corner.uv.map_or([0.0; 2], |index| self.file.uvs[index as usize]);
        let color = match point.color {
            Some(color) => color.map(|channel| (channel / self.full_channel).clamp(0.0, 1.0)),
            None => look.color,
        };
        ModelVertex {
            position: point.position.into(),
            uv: look.transform_uv(uv),
            normal: self.normal(triangle, corner).cast().into(),
            color,
        }
    }

    /// Returns the corner's own normal or else its smoothing group's. If that is missing or has no
    /// direction, the triangle's flat normal is used.
    fn normal(&self, triangle: &Triangle, corner: Corner) -> DVec3 {
        let smooth_point = SmoothPoint { point: corner.point, group: triangle.smoothing_group };
        let normal = match corner.normal {
            Some(index) => Some(self.file.normals[index as usize].cast()),
            None => self.smooth_normals.get(&smooth_point).copied(),
        };
        let normal = normal.and_then(|normal| normal.try_normalize(MIN_NORMAL_LENGTH));
        normal.unwrap_or_else(|| area_vector(self.file, triangle).normalize())
    }
}

fn area_vector(file: &ObjFile, triangle: &Triangle) -> DVec3 {
    polygon::area_vector(triangle.corners.map(|corner| file.point(corner).position.cast()))
}
