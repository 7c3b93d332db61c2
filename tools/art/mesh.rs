//! Building a small model and writing it as OBJ.

use std::f32::consts::TAU;

use nalgebra_glm::{Vec3, vec3};

/// A name, and a colour as `0xRRGGBB`.
pub type Material = (&'static str, u32);

/// The text of an OBJ file.
pub struct Mesh {
    pub text: String,
    /// In the order of their use.
    pub materials: Vec<Material>,
    /// The corners so far, if faces share them.
    shared: Option<Vec<String>>,
}

impl Mesh {
    pub fn new() -> Self {
        let text = "mtllib materials.mtl\nvn 0 1 0\n".to_owned();
        Self { text, materials: Vec::new(), shared: None }
    }

    /// Its faces share their corners, which makes a shorter file. It cannot have leaves.
    pub fn welded() -> Self {
        Self { shared: Some(Vec::new()), ..Self::new() }
    }

    /// A flat polygon, counter-clockwise from outside.
    pub fn face(&mut self, material: Material, corners: &[Vec3]) {
        if self.materials.last() != Some(&material) {
            self.materials.push(material);
            self.text += &format!("usemtl {}\n", material.0);
        }
        let mut indices = String::new();
        for (&corner, back) in corners.iter().zip((1..=corners.len()).rev()) {
            let line = format!("v {}\n", decimals(corner.into()));
            let Some(shared) = &mut self.shared else {
                self.text += &line;
                indices += &format!(" -{back}");
                continue;
            };
            let index = shared.iter().position(|known| *known == line).unwrap_or(shared.len());
            if index == shared.len() {
                self.text += &line;
                shared.push(line);
            }
            indices += &format!(" {}", index + 1);
        }
        self.text += &format!("f{indices}\n");
    }

    /// A triangle with a colour at each corner, lit like the ground from either side.
    pub fn leaf(&mut self, corners: [(Vec3, u32); 3]) {
        for (corner, color) in corners {
            self.text += &format!("v {} {}\n", decimals(corner.into()), rgb(color));
        }
        self.text += "f -3//1 -2//1 -1//1\n";
    }

    /// A closed skin over rings of corners, each counter-clockwise when seen from the next.
    /// `material` is given the band and the side.
    pub fn loft(&mut self, rings: &[Vec<Vec3>], material: impl Fn(usize, usize) -> Material) {
        let sides = rings[0].len();
        self.face(material(0, 0), &rings[0].iter().rev().copied().collect::<Vec<_>>());
        for (band, pair) in rings.windows(2).enumerate() {
            for (side, next) in (0..sides).map(|side| (side, (side + 1) % sides)) {
                let corners = [pair[0][side], pair[0][next], pair[1][next], pair[1][side]];
                self.face(material(band, side), &corners);
            }
        }
        self.face(material(rings.len() - 2, 0), &rings[rings.len() - 1]);
    }

    /// A shape around an upright axis through `foot`, from pairs of height and radius.
    pub fn lathe(
        &mut self,
        foot: Vec3,
        sides: usize,
        profile: &[(f32, f32)],
        material: impl Fn(usize, usize) -> Material,
    ) {
        self.lathe_with(sides, profile, |corner| foot + corner, material);
    }

    /// A plate in the plane z = 0, thick inside and ground to an edge. Each corner, in
    /// counter-clockwise order, is given on the edge and on the flat. `bevel` is given the side.
    pub fn plate(
        &mut self,
        corners: &[([f32; 2], [f32; 2])],
        half_thickness: f32,
        flat: Material,
        bevel: impl Fn(usize) -> Material,
    ) {
        let inner = |z| corners.iter().map(|&(_, [x, y])| vec3(x, y, z)).collect::<Vec<_>>();
        let (mut back, front) = (inner(-half_thickness), inner(half_thickness));
        let edge: Vec<_> = corners.iter().map(|&([x, y], _)| vec3(x, y, 0.0)).collect();
        for (side, next) in (0..edge.len()).map(|side| (side, (side + 1) % edge.len())) {
            self.face(bevel(side), &[back[side], back[next], edge[next], edge[side]]);
            self.face(bevel(side), &[edge[side], edge[next], front[next], front[side]]);
        }
        back.reverse();
        self.face(flat, &back);
        self.face(flat, &front);
    }

    /// Like [`Self::lathe`], about any axis. `place` is given each corner as if it were upright.
    pub fn lathe_with(
        &mut self,
        sides: usize,
        profile: &[(f32, f32)],
        place: impl Fn(Vec3) -> Vec3,
        material: impl Fn(usize, usize) -> Material,
    ) {
        let ring = |&(height, radius): &(f32, f32)| {
            let corner = |side| heading((side as f32 + 0.5) / sides as f32) * radius;
            (0..sides).map(|side| place(corner(side) + Vec3::y() * height)).collect()
        };
        self.loft(&profile.iter().map(ring).collect::<Vec<_>>(), material);
    }

    pub fn cuboid(&mut self, material: Material, low: [f32; 3], high: [f32; 3]) {
        let plan = [(low[0], low[2]), (low[0], high[2]), (high[0], high[2]), (high[0], low[2])];
        let ring = |y| plan.map(|(x, z)| vec3(x, y, z)).into();
        self.loft(&[ring(low[1]), ring(high[1])], |_, _| material);
    }
}

/// The level direction this many turns counter-clockwise from +x, seen from above.
pub fn heading(turns: f32) -> Vec3 {
    vec3((TAU * turns).cos(), 0.0, -(TAU * turns).sin())
}

pub fn rgb(color: u32) -> String {
    decimals([16, 8, 0].map(|shift| (color >> shift & 0xFF) as f32 / 255.0))
}

/// Three places hide the last bits in which platforms' sines differ. Adding zero drops a minus
/// sign from it.
fn decimals(values: [f32; 3]) -> String {
    values.map(|value| ((value * 1000.0).round() / 1000.0 + 0.0).to_string()).join(" ")
}
