//! Barley, from seed to loaf, and other food.

use nalgebra_glm::{Vec3, vec3};

use crate::field::random;
use crate::goods::leaning;
use crate::mesh::{Material, Mesh, heading};
use crate::models::{FLOOR, blade};

const STRAW: Material = ("straw", 0xc9a548);
const GRAIN: Material = ("grain", 0xebcd72);
const TWINE: Material = ("twine", 0x8a4a26);
const CRUST: Material = ("crust", 0xb8732e);
const DARK_CRUST: Material = ("dark_crust", 0x8f5220);
const CRUMB: Material = ("crumb", 0xf0d59a);
const BONE: Material = ("bone", 0xf0e8d4);

pub fn all() -> Vec<(&'static str, Mesh)> {
    vec![
        ("barley_seeds", seeds()),
        ("barley", sheaf()),
        ("bread", bread()),
        ("raw_meat", meat([("raw_meat", 0xc9484e), ("fat", 0xe98a86), ("lean", 0xa8303c)])),
        ("roast_meat", meat([("roast", 0x8a4a22), ("glaze", 0xb8702f), ("char", 0x5e2f18)])),
        ("egg", egg()),
        ("baked_egg", baked_egg()),
        ("barley_sprouts", crop(0.26, [0x4c8a36, 0x9ad060], None)),
        ("young_barley", crop(0.56, [0x3f7a34, 0x8fbf52], Some([0x7fb04a, 0xb9d672]))),
        ("ripe_barley", crop(0.86, [0x9a8a38, 0xd9b958], Some([0xd0a03c, 0xf6df8e]))),
    ]
}

fn seeds() -> Mesh {
    let mut mesh = Mesh::welded();
    let places = [(-0.3, 0.14, 0.5), (0.08, 0.26, -0.9), (0.34, -0.08, -0.2), (-0.08, -0.24, 1.2)];
    for (index, (x, y, left)) in places.into_iter().enumerate() {
        let centre = vec3(x, y, 0.16 * (index % 2) as f32 - 0.3 * y);
        let profile = [(-0.19, 0.01), (-0.07, 0.095), (0.06, 0.09), (0.21, 0.005)];
        let place = |corner| centre + leaning(left, -0.4)(corner);
        mesh.lathe_with(5, &profile, place, |_, side| [GRAIN, STRAW][side % 2]);
    }
    mesh
}

fn sheaf() -> Mesh {
    let mut mesh = Mesh::welded();
    let flattened = |corner: Vec3| vec3(corner.x, corner.y, 0.6 * corner.z);
    let stalks = [(-0.5, 0.14), (-0.2, 0.06), (0.1, 0.11)];
    mesh.lathe_with(8, &stalks, flattened, |_, side| [STRAW, GRAIN][side % 2]);
    mesh.lathe_with(6, &[(-0.25, 0.09), (-0.16, 0.09)], flattened, |_, _| TWINE);
    for (left, reach) in [(0.46, 0.6), (0.22, 0.68), (0.0, 0.72), (-0.22, 0.68), (-0.46, 0.6)] {
        let ear = [(0.1, 0.012), (reach - 0.3, 0.025), (reach - 0.2, 0.062), (reach, 0.005)];
        let place = |corner| leaning(left, 0.4 * left.abs() - 0.08)(corner) - Vec3::y() * 0.22;
        mesh.lathe_with(4, &ear, place, |band, _| if band == 2 { GRAIN } else { STRAW });
    }
    mesh
}

fn bread() -> Mesh {
    let mut mesh = Mesh::welded();
    let ends = [(-0.5, 0.1), (-0.42, 0.2)];
    let slashes = [-0.27, -0.19, -0.04, 0.04, 0.19, 0.27].map(|x: f32| (x, 0.27 - 0.4 * x * x));
    let profile = [&ends[..], &slashes, &[(0.42, 0.2), (0.5, 0.1)]].concat();
    let lying = |at: Vec3| leaning(0.25, 0.2)(vec3(at.y - 0.2 * at.z, (-at.x).max(-0.14), at.z));
    mesh.lathe_with(8, &profile, lying, |band, side| match side {
        2..=4 if [2, 4, 6].contains(&band) => CRUMB,
        1..=5 => CRUST,
        _ => DARK_CRUST,
    });
    mesh
}

/// A joint on the bone.
fn meat([flesh, light, dark]: [Material; 3]) -> Mesh {
    let mut mesh = Mesh::welded();
    let flattened = |corner: Vec3| vec3(corner.x, corner.y, 0.75 * corner.z);
    let joint = [(-0.2, 0.08), (-0.04, 0.2), (0.16, 0.29), (0.36, 0.26), (0.5, 0.12)];
    mesh.lathe_with(8, &joint, flattened, |band, side| match (band, side) {
        (0, _) => dark,
        (2, 4 | 5 | 0 | 1) | (3, 5 | 1) => light,
        _ => flesh,
    });
    mesh.lathe(Vec3::zeros(), 5, &[(-0.42, 0.045), (-0.18, 0.05)], |_, _| BONE);
    for x in [-0.055, 0.055] {
        let knuckle = [(-0.52, 0.035), (-0.45, 0.07), (-0.38, 0.035)];
        mesh.lathe(Vec3::x() * x, 5, &knuckle, |_, _| BONE);
    }
    mesh
}

/// Blue-green and freckled, as a wader's is.
fn egg() -> Mesh {
    let mut mesh = Mesh::welded();
    let shell = [
        (-0.5, 0.12),
        (-0.4, 0.28),
        (-0.18, 0.38),
        (0.06, 0.37),
        (0.3, 0.27),
        (0.45, 0.14),
        (0.5, 0.04),
    ];
    mesh.lathe(Vec3::zeros(), 10, &shell, |band, side| match (3 * band + side) % 7 {
        0 if band > 0 => ("freckle", 0x93bdb4),
        _ => ("eggshell", 0xbfe0d6),
    });
    mesh
}

fn baked_egg() -> Mesh {
    let mut mesh = Mesh::welded();
    let tilted = leaning(0.0, 0.55);
    let spread = |at: Vec3| tilted(at + vec3(at.x * at.z, 0.0, at.x * at.x - 0.1) * 0.35);
    let white = [(-0.05, 0.46), (-0.01, 0.5), (0.02, 0.43), (0.05, 0.3)];
    mesh.lathe_with(
        9,
        &white,
        spread,
        |band, _| if band < 2 { CRUST } else { ("egg_white", 0xfbf7ec) },
    );
    let yolk = [(0.04, 0.2), (0.13, 0.16), (0.18, 0.07)];
    mesh.lathe_with(8, &yolk, &tilted, |band, _| {
        [("yolk", 0xf59e1a), ("pale_yolk", 0xffc030)][band]
    });
    mesh
}

/// Nine stalks in loose rows, each with a leaf and perhaps an ear. Colours run from low to high.
fn crop(height: f32, stalk: [u32; 2], ear: Option<[u32; 2]>) -> Mesh {
    let mut mesh = Mesh::new();
    for index in 0..9 {
        let jitter = |salt| random(700, index, salt) - 0.5;
        let row = |place: i32, salt| 0.27 * (place - 1) as f32 + 0.1 * jitter(salt);
        let root = FLOOR + vec3(row(index % 3, 0), 0.0, row(index / 3, 1));
        let (turns, height) = (0.382 * index as f32, height * (1.0 + 0.25 * jitter(2)));
        let tip = root + heading(turns) * 0.07 + Vec3::y() * height;
        blade(&mut mesh, root, heading(turns) * 0.035, tip, stalk);
        let leaf = root - heading(turns) * 0.13 + Vec3::y() * 0.62 * height;
        blade(&mut mesh, root, heading(turns + 0.25) * 0.04, leaf, stalk);
        let Some([low, high]) = ear else { continue };
        let along = |share: f32| root + (tip - root) * share;
        for across in [turns, turns + 0.25].map(|turns| heading(turns) * 0.055 * height) {
            let sides = [along(0.76) - across, along(0.76) + across];
            mesh.leaf([(sides[0], low), (sides[1], low), (along(1.02), high)]);
            mesh.leaf([(sides[1], low), (sides[0], low), (along(0.64), low)]);
        }
    }
    mesh
}
