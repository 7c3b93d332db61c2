//! Reads the geometry of a Wavefront OBJ file, as exporters really write it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use nalgebra_glm::Vec3;

use super::polygon;
use super::statements::{Numbers, Split, Statement, parse_numbers, split_first_word, statements};

const MAX_TRIANGLES: usize = 2_000_000;
/// The most statements of each of the kinds `v`, `vt` and `vn`.
const MAX_POINTS: usize = 3 * MAX_TRIANGLES;
const MAX_CORNERS: usize = 4096;
/// The most bytes in the arguments of all the `mtllib` statements together.
const MAX_LIBRARY_NAME_BYTES: usize = 16 << 10;
const MAX_MATERIAL_NAME_LENGTH: usize = 256;

/// The number of the smoothing group whose triangles are all flat.
pub(super) const NO_SMOOTHING: u32 = 0;

/// The values of one `v` statement.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub position: Vec3,
    /// The channels run up to either 1 or 255, depending on the exporter.
    pub color: Option<[f32; 3]>,
}

/// One corner of a face, as indices into the lists of [`ObjFile`].
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub point: u32,
    pub uv: Option<u32>,
    pub normal: Option<u32>,
}

pub(super) struct Triangle {
    pub corners: [Corner; 3],
    /// The triangles of one group share their normals where they meet.
    pub smoothing_group: u32,
}

#[derive(Default)]
pub(super) struct ObjFile {
    pub points: Vec<Point>,
    /// The texture coordinates have been flipped, so that v = 0 is the top of the image.
    pub uvs: Vec<[f32; 2]>,
    pub normals: Vec<Vec3>,
    /// The triangles that have no material are under the empty name.
    pub triangles_by_material: BTreeMap<String, Vec<Triangle>>,
    /// The arguments of each `mtllib` statement.
    pub libraries: Vec<String>,
    /// This flag is set if the file has lines, points or curves, none of which are drawn.
    pub has_lines: bool,
    triangle_count: usize,
    current_material: String,
    current_smoothing_group: u32,
}

impl ObjFile {
    /// Parses `text`, which was read from `path`. Fails if the file has nothing to draw.
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let path = path.display();
        let mut file = Self::default();
        for Statement { line, text } in statements(text) {
            file.read_statement(&text).with_context(|| format!("{path}, line {line}"))?;
        }
        if file.triangle_count == 0 {
            let reason = if file.has_lines {
                "it has only lines, points or curves, and no faces"
            } else if file.points.is_empty() {
                "it has no vertices; is it an OBJ file?"
            } else {
                "it has no face with any area"
            };
            bail!("{path} has nothing to draw: {reason}");
        }
        Ok(file)
    }

    pub fn point(&self, corner: Corner) -> Point {
        self.points[corner.point as usize]
    }

    fn read_statement(&mut self, statement: &str) -> Result<()> {
        let Split { word: keyword, rest: arguments } = split_first_word(statement);
        match keyword {
            "v" => {
                let Numbers { values: [x, y, z, red, green, blue], count } =
                    parse_numbers(arguments)?;
                ensure!(count >= 3, "a vertex needs three numbers");
                // A fourth number alone is not a colour but a weight, which only curves use.
                let color = (count == 6).then_some([red, green, blue]);
                self.points.push(Point { position: Vec3::new(x, y, z), color });
            }
            "vt" => {
                let [u, v] = parse_numbers(arguments)?.values;
                self.uvs.push([u, 1.0 - v]);
            }
            "vn" => {
                // Exporters write NaN for the normal of a very thin triangle. That becomes a zero
                // normal here, which the triangle's flat normal replaces later.
                let normal =
                    parse_numbers::<3>(arguments).map_or([0.0; 3], |numbers| numbers.values);
                self.normals.push(normal.into());
            }
            "f" => self.read_face(arguments)?,
            "s" if arguments == "on" => self.current_smoothing_group = 1,
            "s" => self.current_smoothing_group = arguments.parse().unwrap_or(NO_SMOOTHING),
            "usemtl" => {
                self.current_material = arguments.chars().take(MAX_MATERIAL_NAME_LENGTH).collect();
            }
            "mtllib" if !self.libraries.iter().any(|known| known == arguments) => {
                self.libraries.push(arguments.to_owned());
                let bytes: usize = self.libraries.iter().map(String::len).sum();
                ensure!(bytes <= MAX_LIBRARY_NAME_BYTES, "it names too many material files");
            }
            "l" | "p" | "curv" | "surf" => self.has_lines = true,
            _ => {}
        }
        let longest_list = self.points.len().max(self.uvs.len()).max(self.normals.len());
        ensure!(longest_list <= MAX_POINTS, "the limit is {MAX_POINTS} vertices");
        Ok(())
    }

    fn read_face(&mut self, arguments: &str) -> Result<()> {
        let mut corners = Vec::new();
        for word in arguments.split_whitespace() {
            corners.push(self.parse_corner(word)?);
            ensure!(corners.len() <= MAX_CORNERS, "the limit is {MAX_CORNERS} corners in a face");
        }
        let positions: Vec<_> =
            corners.iter().map(|&corner| self.point(corner).position.cast()).collect();
        let triangles = polygon::triangulate(&positions);
        self.triangle_count += triangles.len();
        ensure!(self.triangle_count <= MAX_TRIANGLES, "the limit is {MAX_TRIANGLES} triangles");
        for indices in triangles {
            let triangle = Triangle {
                corners: indices.map(|index| corners[index]),
                smoothing_group: self.current_smoothing_group,
            };
            let material = self.current_material.clone();
            self.triangles_by_material.entry(material).or_default().push(triangle);
        }
        Ok(())
    }

    /// Parses `v`, `v/vt`, `v//vn` or `v/vt/vn`. A UV or a normal that does not exist is left out.
    fn parse_corner(&self, word: &str) -> Result<Corner> {
        let mut indices = word.split('/');
        let point_count = self.points.len();
        let point = parse_index(indices.next(), point_count).with_context(|| {
            format!("`{word:.40}` is not one of the {point_count} vertices before this face")
        })?;
        let uv = parse_index(indices.next(), self.uvs.len());
        let normal = parse_index(indices.next(), self.normals.len());
        Ok(Corner { point, uv, normal })
    }
}

/// Parses an index into a list of `length` items. OBJ counts from 1, or back from the end if the
/// number is negative.
fn parse_index(text: Option<&str>, length: usize) -> Option<u32> {
    let number: i64 = text?.parse().ok()?;
    let length = length as i64;
    let index = if number < 0 { length + number } else { number - 1 };
    (0..length).contains(&index).then_some(index as u32)
}
