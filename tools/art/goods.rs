//! The models of raw materials, which the player mines, smelts or finds.

use nalgebra_glm::{Vec3, vec3};

use crate::mesh::{Material, Mesh, Model, lean, ring, solid};
use crate::models::{EMBER, FLAME, FLAME_TIP};
use crate::pattern::random;
use crate::tools::{BRIGHT_IRON, IRON, MARCASITE, PALE_MARCASITE};

const COAL: Material = Material::new("coal", 0x26252b);
const DULL_COAL: Material = Material::new("dull_coal", 0x35343c);
const COAL_GLINT: Material = Material::new("coal_glint", 0x585a68);
const DULL_IRON: Material = Material::new("dull_iron", 0x8e96a2);
const TARNISH: Material = Material::new("tarnish", 0x8c7c42);
const CINDER: Material = Material::new("cinder", 0x4a1c16);
const HOT_CINDER: Material = Material::new("hot_cinder", 0xc6390c);
const FLEECE: Material = Material::new("fleece", 0xf4efe2);
const FLEECE_SHADE: Material = Material::new("fleece_shade", 0xddd3bd);

pub fn all() -> Vec<Model> {
    vec![
        Model::new("coal", coal()),
        Model::new("iron_ingot", ingot()),
        Model::new("marcasite", marcasite()),
        Model::new("sun_shard", sun_shard()),
        Model::new("ember", ember()),
        Model::new("fleece", fleece()),
    ]
}

/// Adds a rough ball with three bands of six sides.
fn add_lump(
    mesh: &mut Mesh,
    seed: i32,
    centre: Vec3,
    radius: f32,
    paint: impl Fn(usize, usize) -> Material,
) {
    let ball = [ring(-0.8, 0.5), ring(-0.3, 1.0), ring(0.35, 0.95), ring(0.8, 0.45)];
    let roughen = |point: Vec3| {
        // Each corner moves in or out by a hash of its own position. The factors are arbitrary, and
        // only spread the corners over different whole numbers.
        let first_key = ((point.x + 3.0 * point.y) * 7.3).round() as i32;
        let second_key = (point.z * 7.3).round() as i32;
        centre + point * radius * (0.84 + 0.3 * random(seed, first_key, second_key))
    };
    mesh.lathe_with(6, &ball, roughen, paint);
}

fn coal() -> Mesh {
    const DARK_TO_BRIGHT: [Material; 3] = [COAL, DULL_COAL, COAL_GLINT];
    // Each higher band can use one brighter shade, and squaring the side makes the mix irregular.
    let paint = |band: usize, side: usize| {
        let shade_count = (band + 1).min(DARK_TO_BRIGHT.len());
        DARK_TO_BRIGHT[(band + side * side) % shade_count]
    };
    let mut mesh = Mesh::welded();
    add_lump(&mut mesh, 600, vec3(-0.06, 0.04, 0.0), 0.42, paint);
    add_lump(&mut mesh, 601, vec3(0.28, -0.16, 0.16), 0.22, paint);
    mesh
}

/// Returns one rectangular cross-section of the ingot, which leans so that its top shows.
fn ingot_ring(y: f32, half_length: f32, half_width: f32) -> Vec<Vec3> {
    let corners = [
        vec3(-half_length, y, -half_width),
        vec3(-half_length, y, half_width),
        vec3(half_length, y, half_width),
        vec3(half_length, y, -half_width),
    ];
    corners.into_iter().map(|corner| lean(corner, 0.35, 0.2)).collect()
}

fn ingot() -> Mesh {
    let mut mesh = Mesh::welded();
    let bar =
        [ingot_ring(-0.13, 0.5, 0.23), ingot_ring(0.1, 0.43, 0.17), ingot_ring(0.13, 0.4, 0.14)];
    mesh.loft(&bar, |band, _| if band == 0 { DULL_IRON } else { BRIGHT_IRON });
    let makers_mark = [ingot_ring(0.12, 0.24, 0.06), ingot_ring(0.14, 0.23, 0.05)];
    mesh.loft(&makers_mark, solid(IRON));
    mesh
}

/// Builds spear-shaped crystals that fan out from one root, as the real mineral grows.
fn marcasite() -> Mesh {
    struct Crystal {
        lean_left: f32,
        lean_forward: f32,
        length: f32,
    }
    const CRYSTALS: [Crystal; 4] = [
        Crystal { lean_left: 0.05, lean_forward: -0.1, length: 0.95 },
        Crystal { lean_left: 0.65, lean_forward: 0.0, length: 0.7 },
        Crystal { lean_left: -0.6, lean_forward: -0.2, length: 0.76 },
        Crystal { lean_left: -0.2, lean_forward: 0.85, length: 0.55 },
    ];
    const DARK_TO_BRIGHT: [Material; 3] = [TARNISH, MARCASITE, PALE_MARCASITE];

    let mut mesh = Mesh::welded();
    for Crystal { lean_left, lean_forward, length } in CRYSTALS {
        let profile = [
            ring(0.0, 0.08 * length),
            ring(0.68 * length, 0.2 * length),
            ring(length, 0.005 * length),
        ];
        let fan_out = |point| lean(point, lean_left, lean_forward) - Vec3::y() * 0.45;
        // The tip is one shade brighter than the shaft, and so is every other side.
        mesh.lathe_with(5, &profile, fan_out, |band, side| DARK_TO_BRIGHT[band + side % 2]);
    }
    mesh
}

fn sun_shard() -> Mesh {
    const DARK_TO_BRIGHT: [Material; 3] = [EMBER, FLAME, FLAME_TIP];
    let mut mesh = Mesh::welded();
    let profile = [ring(-0.5, 0.005), ring(-0.18, 0.2), ring(0.12, 0.16), ring(0.5, 0.005)];
    let slant_and_flatten = |point: Vec3| vec3(point.x + 0.1 * point.y, point.y, 0.6 * point.z);
    // The lowest band is one shade darker than the rest, and every other side is brighter.
    let paint = |band: usize, side: usize| DARK_TO_BRIGHT[band.min(1) + side % 2];
    mesh.lathe_with(6, &profile, slant_and_flatten, paint);
    mesh
}

/// Builds a cracked cinder that is still alight.
fn ember() -> Mesh {
    const CRUST: [Material; 4] = [CINDER, HOT_CINDER, CINDER, EMBER];
    const FLAME_BANDS: [Material; 3] = [HOT_CINDER, EMBER, FLAME];
    let mut mesh = Mesh::welded();
    let paint_crust = |band: usize, side: usize| CRUST[(band + side) % CRUST.len()];
    add_lump(&mut mesh, 610, vec3(0.0, -0.2, 0.0), 0.36, paint_crust);

    let flame = [ring(-0.02, 0.16), ring(0.12, 0.2), ring(0.28, 0.11), ring(0.5, 0.005)];
    let bend = |point: Vec3| point + Vec3::x() * 0.5 * point.y * point.y;
    mesh.lathe_with(5, &flame, bend, |band, _| FLAME_BANDS[band]);
    mesh
}

fn fleece() -> Mesh {
    let tuft_centres = [
        vec3(-0.26, -0.1, 0.0),
        vec3(0.27, -0.08, -0.04),
        vec3(-0.02, 0.16, -0.08),
        vec3(0.04, -0.14, 0.2),
    ];
    let paint = |band, _| if band == 0 { FLEECE_SHADE } else { FLEECE };
    let mut mesh = Mesh::welded();
    for (seed, centre) in (620..).zip(tuft_centres) {
        add_lump(&mut mesh, seed, centre, 0.27, paint);
    }
    mesh
}
