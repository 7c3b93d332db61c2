//! A builder of small models, which writes them as the text of OBJ files.
//!
//! Most shapes are skins stretched over a stack of rings. A *band* is the part of the skin between
//! two rings, and a *side* is one of the faces around a band. Both are counted from 0, and a
//! `paint` function picks the material of each face from its band and its side.

use std::f32::consts::TAU;

use nalgebra_glm::{self as glm, Vec3, vec3};

/// The golden angle in turns. Turning by it again and again spreads things evenly around a circle.
pub const GOLDEN_TURN: f32 = 0.382;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    pub name: &'static str,
    /// The colour as `0xRRGGBB`.
    pub color: u32,
}

impl Material {
    pub const fn new(name: &'static str, color: u32) -> Self {
        Self { name, color }
    }

    /// Returns the material's entry in an MTL file.
    pub fn mtl_entry(&self) -> String {
        format!("newmtl {}\nKd {}\n", self.name, format_color(self.color))
    }
}

/// Returns a `paint` function that gives every face the same material.
pub fn solid(material: Material) -> impl Fn(usize, usize) -> Material {
    move |_band, _side| material
}

/// One circle of a shape that is turned around an upright axis.
#[derive(Clone, Copy)]
pub struct Ring {
    pub height: f32,
    pub radius: f32,
}

pub const fn ring(height: f32, radius: f32) -> Ring {
    Ring { height, radius }
}

/// One corner of a [`Mesh::plate`], with an x and y for each of its two outlines.
pub struct PlateCorner {
    /// The corner's position on the sharp edge.
    pub edge: [f32; 2],
    /// The corner's position on the flat faces, where the bevel starts.
    pub flat: [f32; 2],
}

/// A mesh, and the name of its file.
pub struct Model {
    pub name: String,
    pub mesh: Mesh,
}

impl Model {
    pub fn new(name: impl Into<String>, mesh: Mesh) -> Self {
        Self { name: name.into(), mesh }
    }
}

pub struct Mesh {
    /// The text of the OBJ file so far.
    pub text: String,
    /// The materials in the order of their use. One that is used again is listed again.
    pub materials: Vec<Material>,
    /// The vertex lines that have been written, if faces share their vertices.
    shared_vertices: Option<Vec<String>>,
}

impl Mesh {
    /// Starts a mesh in which each face has vertices of its own.
    pub fn new() -> Self {
        // The one normal points up, and only leaves use it.
        let text = "mtllib materials.mtl\nvn 0 1 0\n".to_owned();
        Self { text, materials: Vec::new(), shared_vertices: None }
    }

    /// Starts a mesh whose faces share their vertices, which makes a shorter file. Such a mesh
    /// must not use [`Self::leaf`].
    pub fn welded() -> Self {
        Self { shared_vertices: Some(Vec::new()), ..Self::new() }
    }

    /// Adds a flat polygon, whose corners run counter-clockwise when seen from outside.
    pub fn face(&mut self, material: Material, corners: &[Vec3]) {
        if self.materials.last() != Some(&material) {
            self.materials.push(material);
            self.text += &format!("usemtl {}\n", material.name);
        }
        // OBJ counts vertices from 1, and a negative index counts back from the latest vertex.
        let mut indices = String::new();
        for (place, &corner) in corners.iter().enumerate() {
            let line = format!("v {}\n", format_triple(corner.into()));
            if let Some(shared) = &mut self.shared_vertices {
                let known_index = shared.iter().position(|known| *known == line);
                let index = known_index.unwrap_or(shared.len());
                if known_index.is_none() {
                    self.text += &line;
                    shared.push(line);
                }
                indices += &format!(" {}", index + 1);
            } else {
                self.text += &line;
                indices += &format!(" -{}", corners.len() - place);
            }
        }
        self.text += &format!("f{indices}\n");
    }

    /// Adds a triangle with a `0xRRGGBB` colour at each corner. Its normal points up, so it is lit
    /// like the ground from either side.
    pub fn leaf(&mut self, corners: [Vec3; 3], colors: [u32; 3]) {
        for (corner, color) in corners.into_iter().zip(colors) {
            self.text += &format!("v {} {}\n", format_triple(corner.into()), format_color(color));
        }
        // The face uses the last three vertices, each with normal number 1.
        self.text += "f -3//1 -2//1 -1//1\n";
    }

    /// Adds a skin over rings of corners, and closes both its ends. Each ring runs
    /// counter-clockwise when seen from the next.
    pub fn loft(&mut self, rings: &[Vec<Vec3>], paint: impl Fn(usize, usize) -> Material) {
        let mut first_cap = rings[0].clone();
        first_cap.reverse();
        self.face(paint(0, 0), &first_cap);

        let sides = rings[0].len();
        for (band, [lower, upper]) in rings.array_windows().enumerate() {
            for side in 0..sides {
                let next = (side + 1) % sides;
                self.face(paint(band, side), &[lower[side], lower[next], upper[next], upper[side]]);
            }
        }

        let last_band = rings.len() - 2;
        self.face(paint(last_band, 0), &rings[rings.len() - 1]);
    }

    /// Adds a shape that is turned around the y axis, as on a lathe.
    pub fn lathe(
        &mut self,
        sides: usize,
        profile: &[Ring],
        paint: impl Fn(usize, usize) -> Material,
    ) {
        self.lathe_at(Vec3::zeros(), sides, profile, paint);
    }

    /// Adds a shape that is turned around the upright axis through `origin`.
    pub fn lathe_at(
        &mut self,
        origin: Vec3,
        sides: usize,
        profile: &[Ring],
        paint: impl Fn(usize, usize) -> Material,
    ) {
        self.lathe_with(sides, profile, |corner| origin + corner, paint);
    }

    /// Adds a shape that is turned around the y axis, after `transform` has moved each corner.
    pub fn lathe_with(
        &mut self,
        sides: usize,
        profile: &[Ring],
        transform: impl Fn(Vec3) -> Vec3,
        paint: impl Fn(usize, usize) -> Material,
    ) {
        let mut rings = Vec::new();
        for ring in profile {
            let mut corners = Vec::new();
            for side in 0..sides {
                // The extra half step makes a flat side, and not a corner, face +x.
                let outwards = heading((side as f32 + 0.5) / sides as f32);
                corners.push(transform(outwards * ring.radius + Vec3::y() * ring.height));
            }
            rings.push(corners);
        }
        self.loft(&rings, paint);
    }

    /// Adds a plate in the plane z = 0, which is thick in the middle and bevelled to a sharp edge.
    /// The corners run counter-clockwise. `paint_bevel` picks the material of each side.
    pub fn plate(
        &mut self,
        corners: &[PlateCorner],
        half_thickness: f32,
        flat_material: Material,
        paint_bevel: impl Fn(usize) -> Material,
    ) {
        let mut back = Vec::new();
        let mut edge = Vec::new();
        let mut front = Vec::new();
        for corner in corners {
            let [edge_x, edge_y] = corner.edge;
            let [flat_x, flat_y] = corner.flat;
            back.push(vec3(flat_x, flat_y, -half_thickness));
            edge.push(vec3(edge_x, edge_y, 0.0));
            front.push(vec3(flat_x, flat_y, half_thickness));
        }
        for side in 0..corners.len() {
            let next = (side + 1) % corners.len();
            self.face(paint_bevel(side), &[back[side], back[next], edge[next], edge[side]]);
            self.face(paint_bevel(side), &[edge[side], edge[next], front[next], front[side]]);
        }
        back.reverse();
        self.face(flat_material, &back);
        self.face(flat_material, &front);
    }

    /// Adds a box between two opposite corners.
    pub fn cuboid(&mut self, material: Material, min: Vec3, max: Vec3) {
        let rectangle_at = |y| {
            vec![
                vec3(min.x, y, min.z),
                vec3(min.x, y, max.z),
                vec3(max.x, y, max.z),
                vec3(max.x, y, min.z),
            ]
        };
        self.loft(&[rectangle_at(min.y), rectangle_at(max.y)], solid(material));
    }
}

/// Returns the level direction that is this many turns counter-clockwise from +x, seen from above.
pub fn heading(turns: f32) -> Vec3 {
    vec3((TAU * turns).cos(), 0.0, -(TAU * turns).sin())
}

/// Returns the corners of a level, regular polygon. The first lies towards +x.
pub fn polygon(centre: Vec3, radius: f32, sides: usize) -> Vec<Vec3> {
    (0..sides).map(|side| centre + heading(side as f32 / sides as f32) * radius).collect()
}

/// Leans a point of an upright shape to the left, about z, and then towards the viewer, about x.
/// Both angles are in radians.
pub fn lean(point: Vec3, left: f32, forward: f32) -> Vec3 {
    glm::rotate_x_vec3(&glm::rotate_z_vec3(&point, left), forward)
}

fn format_color(color: u32) -> String {
    let [_, red, green, blue] = color.to_be_bytes();
    format_triple([red, green, blue].map(|channel| f32::from(channel) / 255.0))
}

fn format_triple(values: [f32; 3]) -> String {
    values.map(format_number).join(" ")
}

/// Rounds to three decimal places, which hides the last bits in which platforms' sines differ.
fn format_number(value: f32) -> String {
    let rounded = (value * 1000.0).round() / 1000.0;
    // Adding zero turns -0 into 0.
    (rounded + 0.0).to_string()
}
