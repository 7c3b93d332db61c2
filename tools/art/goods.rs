//! What is mined, smelted, shorn and found.

use nalgebra_glm::{self as glm, Vec3, vec3};

use crate::field::random;
use crate::mesh::{Material, Mesh};
use crate::models::{EMBER, FLAME, FLAME_TIP};
use crate::tools::{BRIGHT_IRON, IRON, MARCASITE, PALE_MARCASITE};

const COAL: [Material; 3] = [("coal", 0x26252b), ("dull_coal", 0x35343c), ("coal_glint", 0x585a68)];
const CINDER: Material = ("cinder", 0x4a1c16);
const HOT_CINDER: Material = ("hot_cinder", 0xc6390c);
const WOOL: [Material; 2] = [("fleece", 0xf4efe2), ("fleece_shade", 0xddd3bd)];

pub fn all() -> Vec<(&'static str, Mesh)> {
    vec![
        ("coal", coal()),
        ("iron_ingot", ingot()),
        ("marcasite", marcasite()),
        ("sun_shard", sun_shard()),
        ("ember", ember()),
        ("fleece", fleece()),
    ]
}

/// A rough ball.
fn lump(
    mesh: &mut Mesh,
    seed: i32,
    (centre, radius): (Vec3, f32),
    material: impl Fn(usize, usize) -> Material,
) {
    let profile = [(-0.8, 0.5), (-0.3, 1.0), (0.35, 0.95), (0.8, 0.45)];
    let place = |corner: Vec3| {
        let [a, b] = [corner.x + 3.0 * corner.y, corner.z].map(|at| (at * 7.3).round() as i32);
        centre + corner * radius * (0.84 + 0.3 * random(seed, a, b))
    };
    mesh.lathe_with(6, &profile, place, material);
}

/// Turns an upright shape to the left about z, and then towards the eye about x.
pub fn leaning(left: f32, forward: f32) -> impl Fn(Vec3) -> Vec3 {
    move |corner| glm::rotate_x_vec3(&glm::rotate_z_vec3(&corner, left), forward)
}

fn coal() -> Mesh {
    let mut mesh = Mesh::welded();
    let facet = |band: usize, side: usize| COAL[(band + side * side) % (1 + band).min(3)];
    lump(&mut mesh, 600, (vec3(-0.06, 0.04, 0.0), 0.42), facet);
    lump(&mut mesh, 601, (vec3(0.28, -0.16, 0.16), 0.22), facet);
    mesh
}

fn ingot() -> Mesh {
    let mut mesh = Mesh::welded();
    let ring = |&(y, x, z): &(f32, f32, f32)| {
        let plan = [(-x, -z), (-x, z), (x, z), (x, -z)];
        plan.map(|(x, z)| leaning(0.35, 0.2)(vec3(x, y, z))).into()
    };
    let rings = [(-0.13, 0.5, 0.23), (0.1, 0.43, 0.17), (0.13, 0.4, 0.14)];
    let finish = |band, _| [("dull_iron", 0x8e96a2), BRIGHT_IRON][band];
    mesh.loft(&rings.iter().map(ring).collect::<Vec<_>>(), finish);
    let stamp = [(0.12, 0.24, 0.06), (0.14, 0.23, 0.05)];
    mesh.loft(&stamp.iter().map(ring).collect::<Vec<_>>(), |_, _| IRON);
    mesh
}

/// Spears that fan out from one root, as the mineral grows.
fn marcasite() -> Mesh {
    const TARNISH: Material = ("tarnish", 0x8c7c42);
    let mut mesh = Mesh::welded();
    let spears = [(0.05, -0.1, 0.95), (0.65, 0.0, 0.7), (-0.6, -0.2, 0.76), (-0.2, 0.85, 0.55)];
    for (left, forward, length) in spears {
        let profile =
            [(0.0, 0.08), (0.68, 0.2), (1.0, 0.005)].map(|(y, r)| (y * length, r * length));
        let place = |corner| leaning(left, forward)(corner) - Vec3::y() * 0.45;
        let facet =
            |band: usize, side: usize| [TARNISH, MARCASITE, PALE_MARCASITE][band + side % 2];
        mesh.lathe_with(5, &profile, place, facet);
    }
    mesh
}

fn sun_shard() -> Mesh {
    let mut mesh = Mesh::welded();
    let facet = |band: usize, side: usize| [EMBER, FLAME, FLAME_TIP][band.min(1) + side % 2];
    let flattened = |corner: Vec3| vec3(corner.x + 0.1 * corner.y, corner.y, 0.6 * corner.z);
    let profile = [(-0.5, 0.005), (-0.18, 0.2), (0.12, 0.16), (0.5, 0.005)];
    mesh.lathe_with(6, &profile, flattened, facet);
    mesh
}

/// A cinder, cracked and still alight.
fn ember() -> Mesh {
    let mut mesh = Mesh::welded();
    let crust = |band: usize, side: usize| [CINDER, HOT_CINDER, CINDER, EMBER][(band + side) % 4];
    lump(&mut mesh, 610, (vec3(0.0, -0.2, 0.0), 0.36), crust);
    let flame = [(-0.02, 0.16), (0.12, 0.2), (0.28, 0.11), (0.5, 0.005)];
    let flicker = |corner: Vec3| corner + Vec3::x() * 0.5 * corner.y * corner.y;
    mesh.lathe_with(5, &flame, flicker, |band, _| [HOT_CINDER, EMBER, FLAME][band]);
    mesh
}

fn fleece() -> Mesh {
    let mut mesh = Mesh::welded();
    let tufts =
        [(-0.26, -0.1, 0.0), (0.27, -0.08, -0.04), (-0.02, 0.16, -0.08), (0.04, -0.14, 0.2)];
    for (seed, (x, y, z)) in (620..).zip(tufts) {
        lump(&mut mesh, seed, (vec3(x, y, z), 0.27), |band, _| WOOL[usize::from(band == 0)]);
    }
    mesh
}
