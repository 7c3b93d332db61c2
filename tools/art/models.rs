//! Items, plants and props.

use nalgebra_glm::{Vec3, vec3};

use crate::field::random;
use crate::ground::GRASS;
use crate::mesh::{Material, Mesh, heading};

pub const BARK: Material = ("bark", 0x785a3a);
pub const DARK_BARK: Material = ("dark_bark", 0x583f29);
pub const BOARD: Material = ("board", 0xb38b52);
pub const PALE_BOARD: Material = ("pale_board", 0xcda96f);
pub const CORD: Material = ("cord", 0xdccb9f);
const INK: Material = ("ink", 0x40291c);
const PEEL: Material = ("peel", 0xd0302a);
const BLUSH: Material = ("blush", 0xe5523a);
const LEAF: Material = ("leaf", 0x679b44);
pub const EMBER: Material = ("ember", 0xf57d1a);
pub const FLAME: Material = ("flame", 0xffc445);
pub const FLAME_TIP: Material = ("flame_tip", 0xfff0a8);
const SKIN: Material = ("skin", 0xd9a47c);
const KNUCKLE: Material = ("knuckle", 0xe6b790);
const SLEEVE: Material = ("sleeve", 0x3f6b7d);
const CUFF: Material = ("cuff", 0x5d8c9c);
pub const MATERIALS: [Material; 16] = [
    SKIN, KNUCKLE, SLEEVE, CUFF, BARK, DARK_BARK, BOARD, PALE_BOARD, CORD, INK, PEEL, BLUSH, LEAF,
    EMBER, FLAME, FLAME_TIP,
];

/// Darker than the grass, or flowers would seem to float above it.
const STALK: [u32; 2] = [0x2b5329, 0x3d6c31];

/// The middle of a block's floor.
pub const FLOOR: Vec3 = Vec3::new(0.5, 0.0, 0.5);

pub fn all() -> Vec<(&'static str, Mesh)> {
    vec![
        ("stick", stick()),
        ("apple", apple()),
        ("tall_grass", tall_grass()),
        ("poppy", poppy()),
        ("buttercup", buttercup()),
        ("torch", torch()),
        ("signpost", signpost()),
        ("palm", palm()),
        ("arm", arm()),
    ]
}

pub fn barky(band: usize, side: usize) -> Material {
    if (2 * band + side).is_multiple_of(3) { DARK_BARK } else { BARK }
}

/// A six-sided rod through points given as x, y and radius.
fn branch(mesh: &mut Mesh, path: &[(f32, f32, f32)]) {
    let ring = |&(x, y, radius): &(f32, f32, f32)| {
        (0..6).map(|side| vec3(x, y, 0.0) + heading(side as f32 / 6.0) * radius).collect()
    };
    mesh.loft(&path.iter().map(ring).collect::<Vec<_>>(), barky);
}

/// A right arm with a loose fist, along +y. The back of the hand is towards +z.
fn arm() -> Mesh {
    let mut mesh = Mesh::new();
    // Heights, with half the width and half the thickness at each. The corners are bevelled.
    let mut limb = |material, sections: &[(f32, f32, f32)]| {
        let ring = |&(y, wide, thick): &(f32, f32, f32)| {
            let quarter = [(0.6, 1.0), (1.0, 0.6), (1.0, -0.6), (0.6, -1.0)];
            let corners = quarter.into_iter().chain(quarter.map(|(x, z)| (-x, -z)));
            corners.map(|(x, z)| vec3(x * wide, y, z * thick)).collect()
        };
        mesh.loft(&sections.iter().map(ring).collect::<Vec<_>>(), |_, _| material);
    };
    limb(SLEEVE, &[(-0.5, 0.125, 0.115), (0.07, 0.105, 0.095)]);
    limb(CUFF, &[(0.07, 0.115, 0.105), (0.13, 0.112, 0.102)]);
    limb(
        SKIN,
        &[(0.13, 0.088, 0.076), (0.27, 0.068, 0.054), (0.33, 0.094, 0.06), (0.43, 0.102, 0.056)],
    );
    for (finger, reach) in [0.49, 0.5, 0.488, 0.47].into_iter().enumerate() {
        let left = -0.1 + 0.051 * finger as f32;
        mesh.cuboid(KNUCKLE, [left, 0.42, 0.0], [left + 0.046, reach - 0.02, 0.06]);
        mesh.cuboid(SKIN, [left + 0.001, 0.41, -0.085], [left + 0.045, reach, 0.04]);
    }
    mesh.cuboid(SKIN, [-0.13, 0.31, -0.045], [-0.07, 0.39, 0.025]);
    mesh.cuboid(KNUCKLE, [-0.15, 0.36, -0.04], [-0.104, 0.455, 0.012]);
    mesh
}

fn stick() -> Mesh {
    let mut mesh = Mesh::new();
    branch(
        &mut mesh,
        &[(0.0, -0.5, 0.046), (0.02, -0.15, 0.042), (-0.01, 0.15, 0.042), (0.02, 0.5, 0.032)],
    );
    branch(&mut mesh, &[(0.0, 0.08, 0.034), (-0.13, 0.28, 0.024)]);
    mesh
}

fn apple() -> Mesh {
    let mut mesh = Mesh::new();
    let body = [
        (-0.46, 0.16),
        (-0.38, 0.29),
        (-0.16, 0.41),
        (0.08, 0.44),
        (0.25, 0.35),
        (0.31, 0.2),
        (0.24, 0.04),
    ];
    let peel =
        |band, side| if (3..5).contains(&band) && (5..8).contains(&side) { BLUSH } else { PEEL };
    mesh.lathe(Vec3::zeros(), 10, &body, peel);
    branch(&mut mesh, &[(0.0, 0.22, 0.03), (-0.04, 0.5, 0.036)]);
    let mut leaf = [(0.0, 0.38, 0.0), (0.19, 0.34, 0.07), (0.34, 0.49, 0.0), (0.13, 0.52, -0.05)]
        .map(|(x, y, z)| vec3(x, y, z));
    mesh.face(LEAF, &leaf);
    leaf.reverse();
    mesh.face(LEAF, &leaf);
    mesh
}

/// A tapered blade from `root` to `tip`, `across` being half of its foot.
pub fn blade(mesh: &mut Mesh, root: Vec3, across: Vec3, tip: Vec3, [low, high]: [u32; 2]) {
    mesh.leaf([(root - across, low), (root + across, low), (tip, high)]);
}

fn tall_grass() -> Mesh {
    let mut mesh = Mesh::new();
    for index in 0..10 {
        // Turning by the golden angle leaves no side of the tuft bare.
        let (turns, out) = (0.382 * index as f32, (index as f32 / 9.0).sqrt());
        let root = FLOOR + heading(turns) * (0.03 + 0.22 * out);
        let height = 0.78 - 0.38 * out + 0.16 * random(500, index, 0);
        let tip = root + heading(turns + 0.06) * (0.05 + 0.17 * out) + Vec3::y() * height;
        let across = heading(turns + 0.1 + 0.3 * random(501, index, 0)) * 0.075;
        blade(
            &mut mesh,
            root,
            across,
            tip,
            [GRASS[index as usize % 2], GRASS[4 + index as usize % 3]],
        );
    }
    mesh
}

/// Two crossed triangles, so that it shows from every side.
fn stem(mesh: &mut Mesh, root: Vec3, head: Vec3) {
    for across in [Vec3::x(), Vec3::z()] {
        blade(mesh, root, across * 0.036, head, STALK);
    }
}

fn ground_leaves(mesh: &mut Mesh, count: i32) {
    for turns in (0..count).map(|leaf| 0.07 + leaf as f32 / count as f32) {
        let tip = FLOOR + heading(turns) * 0.24 + Vec3::y() * 0.24;
        blade(mesh, FLOOR, heading(turns + 0.25) * 0.055, tip, [STALK[0], GRASS[1]]);
    }
}

/// A cup of five petals, each one triangle from the heart to the rim.
fn petals(mesh: &mut Mesh, heart: Vec3, (radius, rise): (f32, f32), turn: f32, colors: [u32; 2]) {
    for turns in (0..5).map(|petal| turn + petal as f32 / 5.0) {
        let rim = |turns, rise| (heart + heading(turns) * radius + Vec3::y() * rise, colors[1]);
        mesh.leaf([(heart, colors[0]), rim(turns - 0.09, rise), rim(turns + 0.09, 1.15 * rise)]);
    }
}

fn poppy() -> Mesh {
    let mut mesh = Mesh::new();
    let head = FLOOR + vec3(0.03, 0.54, 0.02);
    stem(&mut mesh, FLOOR, head);
    ground_leaves(&mut mesh, 3);
    let heart = head - Vec3::y() * 0.1;
    petals(&mut mesh, heart, (0.2, 0.12), 0.0, [0x9c1518, 0xe8392b]);
    petals(&mut mesh, heart, (0.14, 0.18), 0.1, [0x7e1016, 0xf2553c]);
    petals(&mut mesh, heart + Vec3::y() * 0.1, (0.05, 0.05), 0.0, [0x1e1418, 0x35222a]);
    mesh
}

fn buttercup() -> Mesh {
    let mut mesh = Mesh::new();
    for (turns, height) in [(0.1, 0.48), (0.45, 0.37), (0.78, 0.27)] {
        let head = FLOOR + heading(turns) * 0.17 + Vec3::y() * height;
        stem(&mut mesh, FLOOR + heading(turns) * 0.04, head);
        let heart = FLOOR + (head - FLOOR) * 0.82;
        petals(&mut mesh, heart, (0.11, 0.095), turns, [0xe09a18, 0xffe24e]);
    }
    mesh
}

fn torch() -> Mesh {
    let mut mesh = Mesh::new();
    let shaft = [(0.0, 0.055), (0.42, 0.075), (0.43, 0.1), (0.53, 0.105)];
    mesh.lathe(FLOOR, 4, &shaft, |band, _| if band == 0 { BARK } else { INK });
    let flame = [(0.53, 0.075), (0.6, 0.115), (0.7, 0.085), (0.84, 0.008)];
    mesh.lathe(FLOOR, 4, &flame, |band, _| [EMBER, FLAME, FLAME_TIP][band]);
    mesh
}

fn signpost() -> Mesh {
    let mut mesh = Mesh::new();
    mesh.lathe(FLOOR, 4, &[(0.0, 0.065), (0.95, 0.06), (1.0, 0.02)], |_, _| BARK);
    for (material, y, way) in [(PALE_BOARD, 0.8, 1.0), (BOARD, 0.53, -1.0)] {
        let outline = [(-0.33, -0.1), (0.32, -0.1), (0.47, 0.0), (0.32, 0.1), (-0.33, 0.1)];
        let ring = |z| outline.map(|(u, v)| vec3(0.5 + way * u, y + way * v, z)).into();
        mesh.loft(&[ring(0.44), ring(0.56)], |_, _| material);
        for (from, to) in [(-0.24, -0.1), (-0.05, 0.03), (0.08, 0.26)] {
            mesh.cuboid(INK, [0.5 + from, y - 0.02, 0.434], [0.5 + to, y + 0.02, 0.566]);
        }
    }
    mesh
}

/// Drawn one block high; the blocks file enlarges it.
fn palm() -> Mesh {
    const RINGS: usize = 8;
    let mut mesh = Mesh::new();
    let spine = |up: f32| FLOOR + vec3(0.08 * up * up, 0.82 * up, 0.0);
    // Each length of trunk widens upwards, and the next starts narrow again.
    let ring = |index: usize| {
        let up = index.div_ceil(2) as f32 / RINGS as f32;
        let radius = (0.036 - 0.014 * up) * if index.is_multiple_of(2) { 1.0 } else { 1.2 };
        (0..5).map(|side| spine(up) + heading(side as f32 / 5.0) * radius).collect()
    };
    let rings: Vec<_> = (0..2 * RINGS).map(ring).collect();
    mesh.loft(&rings, |band, _| if band % 4 == 0 { BOARD } else { BARK });
    for turns in [0.1, 0.45, 0.75] {
        let nut = [(-0.065, 0.012), (-0.04, 0.026), (-0.01, 0.014)];
        mesh.lathe(spine(1.0) + heading(turns) * 0.04, 5, &nut, |_, _| DARK_BARK);
    }
    for index in 0..11 {
        frond(&mut mesh, spine(1.0), 0.382 * index as f32, 0.1 + 0.04 * index as f32);
    }
    mesh
}

/// An arching rib, with a row of leaflets hanging from each side.
fn frond(mesh: &mut Mesh, crown: Vec3, turns: f32, lift: f32) {
    const LEAFLETS: usize = 6;
    let rib = |out: f32| {
        crown + heading(turns) * (0.44 - 0.2 * lift) * out + Vec3::y() * (lift - 0.36 * out) * out
    };
    for step in 0..LEAFLETS {
        let [from, to] = [step, step + 1].map(|step| step as f32 / LEAFLETS as f32);
        let width = 0.035 + 0.26 * to * (1.0 - to);
        let (dark, pale) = (GRASS[step / 3], GRASS[3 + step / 2]);
        for side in [-0.25, 0.25] {
            let tip = rib(to.min(0.95)) + (heading(turns + side) - Vec3::y() * 0.5) * width;
            mesh.leaf([(rib(from), dark), (rib(to), dark), (tip, pale)]);
        }
    }
}
