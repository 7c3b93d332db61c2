//! Wavefront OBJ, as exporters really write it.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use nalgebra_glm::{DVec3, Vec3};

use super::mtl::{MaterialLibrary, MtlMaterial};
use super::painter::{BlockImage, MaterialLook, Painter};
use super::parts::PartList;
use super::statements::{numbers, split_word, statements};
use super::{Model, ModelVertex, polygon};

const MAX_TRIANGLES: usize = 2_000_000;
/// Of each of `v`, `vt` and `vn`.
const MAX_POINTS: usize = 3 * MAX_TRIANGLES;
const MAX_CORNERS: usize = 4096;
const MAX_LIBRARY_BYTES: usize = 16 << 10;

#[derive(Clone, Copy)]
struct Corner {
    position: u32,
    uv: Option<u32>,
    normal: Option<u32>,
}

struct Triangle {
    corners: [Corner; 3],
    /// Triangles of one group, other than 0, share their normals where they meet.
    smoothing: u32,
}

#[derive(Default)]
struct Reader {
    positions: Vec<(Vec3, Option<[f32; 3]>)>,
    uvs: Vec<[f32; 2]>,
    normals: Vec<Vec3>,
    /// By the name of their material.
    triangles: BTreeMap<String, Vec<Triangle>>,
    triangle_count: usize,
    material: String,
    smoothing: u32,
    /// What follows each `mtllib`.
    libraries: Vec<String>,
    has_lines: bool,
}

/// The model, and the one warning about all that is not as its files ask. `materials` stands in for
/// the material files that the text names, and `worn` goes on the faces that have no material.
pub(super) fn parse(
    path: &Path,
    text: &str,
    materials: Option<&str>,
    worn: Option<&BlockImage>,
) -> Result<(Model, Option<String>)> {
    let file = path.display();
    let mut reader = Reader::default();
    for (line, statement) in statements(text) {
        reader.read(&statement).with_context(|| format!("{file}, line {line}"))?;
    }
    if reader.triangle_count == 0 {
        let why = match (reader.has_lines, reader.positions.is_empty()) {
            (true, _) => "it has only lines, points or curves, and no faces",
            (false, true) => "it has no vertices; is it an OBJ file?",
            (false, false) => "it has no face with any area",
        };
        bail!("{file} has nothing to draw: {why}");
    }
    let mut library = MaterialLibrary::default();
    match materials {
        Some(text) => library.parse(path, text),
        None => reader.libraries.iter().for_each(|names| library.open(path, names)),
    }
    let mut painter = Painter::new(library.warnings);
    if reader.has_lines {
        painter.ignore("its lines, points and curves");
    }
    let model = reader.build(&library.materials, worn, &mut painter);
    Ok((
        model.with_context(|| file.to_string())?,
        painter.warning().map(|it| format!("{file}: {it}")),
    ))
}

impl Reader {
    fn read(&mut self, statement: &str) -> Result<()> {
        let (keyword, rest) = split_word(statement);
        match keyword {
            "v" => {
                // A fourth number alone is a weight, which only curves use.
                let ([x, y, z, red, green, blue], count) = numbers(rest)?;
                ensure!(count >= 3, "a vertex needs three numbers");
                self.positions.push(([x, y, z].into(), (count == 6).then_some([red, green, blue])));
            }
            "vt" => self.uvs.push(numbers(rest).map(|([u, v], _)| [u, 1.0 - v])?),
            // Exporters write NaN for the normals of slivers; those are worked out again.
            "vn" => self.normals.push(numbers::<3>(rest).unwrap_or_default().0.into()),
            "f" => self.face(rest)?,
            "s" => self.smoothing = rest.parse().unwrap_or((rest == "on").into()),
            "usemtl" => self.material = rest.chars().take(256).collect(),
            "mtllib" if !self.libraries.iter().any(|seen| seen == rest) => {
                self.libraries.push(rest.to_owned());
                let bytes: usize = self.libraries.iter().map(String::len).sum();
                ensure!(bytes <= MAX_LIBRARY_BYTES, "it names too many material files");
            }
            "l" | "p" | "curv" | "surf" => self.has_lines = true,
            _ => {}
        }
        let points = self.positions.len().max(self.uvs.len()).max(self.normals.len());
        ensure!(points <= MAX_POINTS, "the limit is {MAX_POINTS} vertices");
        Ok(())
    }

    fn face(&mut self, words: &str) -> Result<()> {
        let corners = words.split_whitespace().take(MAX_CORNERS + 1).map(|word| self.corner(word));
        let corners = corners.collect::<Result<Vec<_>>>()?;
        ensure!(corners.len() <= MAX_CORNERS, "the limit is {MAX_CORNERS} corners in a face");
        let points: Vec<_> = corners.iter().map(|&corner| self.position(corner).cast()).collect();
        let triangles = polygon::triangulate(&points);
        self.triangle_count += triangles.len();
        ensure!(self.triangle_count <= MAX_TRIANGLES, "the limit is {MAX_TRIANGLES} triangles");
        for triangle in triangles {
            let (corners, smoothing) = (triangle.map(|index| corners[index]), self.smoothing);
            let list = self.triangles.entry(self.material.clone()).or_default();
            list.push(Triangle { corners, smoothing });
        }
        Ok(())
    }

    /// `v`, `v/vt`, `v//vn` or `v/vt/vn`. Only the vertex has to exist.
    fn corner(&self, word: &str) -> Result<Corner> {
        let mut indices = word.split('/');
        let mut next = |count: usize| {
            let index: i64 = indices.next()?.parse().ok()?;
            let index = if index < 0 { count as i64 + index } else { index - 1 };
            (0..count as i64).contains(&index).then_some(index as u32)
        };
        let count = self.positions.len();
        let position = next(count).with_context(|| {
            format!("`{word:.40}` is not one of the {count} vertices before this face")
        })?;
        Ok(Corner { position, uv: next(self.uvs.len()), normal: next(self.normals.len()) })
    }

    fn position(&self, corner: Corner) -> Vec3 {
        self.positions[corner.position as usize].0
    }

    /// The triangle's normal, as long as twice its area.
    fn area(&self, triangle: &Triangle) -> DVec3 {
        let [a, b, c] = triangle.corners.map(|corner| self.position(corner).cast());
        (b - a).cross(&(c - a))
    }

    /// Summed normals by vertex and smoothing group, for corners that have none of their own.
    fn smooth_normals(&self) -> HashMap<(u32, u32), DVec3> {
        let mut sums = HashMap::new();
        for triangle in self.triangles.values().flatten().filter(|t| t.smoothing != 0) {
            for corner in triangle.corners.iter().filter(|corner| corner.normal.is_none()) {
                *sums.entry((corner.position, triangle.smoothing)).or_default() +=
                    self.area(triangle);
            }
        }
        sums
    }

    fn build(
        &self,
        materials: &HashMap<String, MtlMaterial>,
        worn: Option<&BlockImage>,
        painter: &mut Painter,
    ) -> Result<Model> {
        let mut paints = Vec::new();
        for (name, triangles) in &self.triangles {
            let has_uvs = triangles.iter().any(|it| it.corners[0].uv.is_some());
            let material = materials.get(name);
            if material.is_none() && !name.is_empty() {
                painter.warn(format!("the material `{name}` is not defined"));
            }
            // Exporters give a model that has no material one of plain grey.
            let is_bare = material.is_none_or(|it| self.triangles.len() == 1 && it.is_blank());
            let corners = triangles.iter().flat_map(|triangle| triangle.corners);
            let mut colors = corners.filter_map(|it| self.positions[it.position as usize].1);
            // They also write one grey where nothing was painted.
            let has_colors = colors
                .next()
                .is_some_and(|first| first != [first[0]; 3] || colors.any(|it| it != first));
            if let Some(BlockImage { block, name, is_given: true, .. }) =
                worn.filter(|_| is_bare && has_colors)
            {
                painter.warn(format!("it has vertex colours, so `{name}`, the `textures` of `{block}`, is only its icon"));
            }
            let worn = worn.filter(|_| is_bare && !has_colors);
            let paint =
                painter.paint(name, material.unwrap_or(&MtlMaterial::default()), worn, has_uvs)?;
            if has_colors && paint.has_texture() {
                painter.ignore("the vertex colours under a texture");
            }
            paints.push(paint);
        }

        let smooth = self.smooth_normals();
        let mut channels = self.positions.iter().flat_map(|(_, color)| color).flatten();
        let full_color = if channels.any(|&channel| channel >= 2.0) { 255.0 } else { 1.0 };
        let mut parts = PartList::default();
        let is_all_hidden = paints.iter().all(|paint| paint.is_hidden());
        for ((name, triangles), mut paint) in self.triangles.iter().zip(paints) {
            if is_all_hidden {
                painter.warn("nothing of it would be seen, so it is drawn in grey".to_owned());
                paint = MaterialLook::default();
            } else if paint.is_hidden() {
                painter.warn(format!("the material `{name}` is wholly clear, so it is not drawn"));
            }
            let vertex = |triangle, corner: Corner| {
                let (position, own_color) = self.positions[corner.position as usize];
                let scaled = |channel: f32| (channel / full_color).clamp(0.0, 1.0);
                ModelVertex {
                    position: position.into(),
                    uv: paint.place(corner.uv.map_or([0.0; 2], |index| self.uvs[index as usize])),
                    normal: self.normal(triangle, corner, &smooth).cast().into(),
                    color: own_color.map_or(paint.color, |own| own.map(scaled)),
                }
            };
            parts.add(
                &paint,
                triangles.iter().map(|it| it.corners.map(|corner| vertex(it, corner))),
            );
        }
        Ok(parts.into_model())
    }

    fn normal(
        &self,
        triangle: &Triangle,
        corner: Corner,
        smooth: &HashMap<(u32, u32), DVec3>,
    ) -> DVec3 {
        let given = corner.normal.map(|index| self.normals[index as usize].cast());
        let normal = given.or_else(|| smooth.get(&(corner.position, triangle.smoothing)).copied());
        let normal = normal.and_then(|normal| normal.try_normalize(1e-30));
        normal.unwrap_or_else(|| self.area(triangle).normalize())
    }
}
