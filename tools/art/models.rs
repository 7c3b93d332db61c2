//! The models of plants, props, the player's arm and a few items.
//!
//! An item is centred on the origin. A model that stands in the world fills the block from 0 to 1.

use nalgebra_glm::{Vec3, vec3};

use crate::ground::GRASS;
use crate::mesh::{GOLDEN_TURN, Material, Mesh, Model, heading, polygon, ring, solid};
use crate::pattern::random;

pub const BARK: Material = Material::new("bark", 0x785a3a);
pub const DARK_BARK: Material = Material::new("dark_bark", 0x583f29);
pub const BOARD: Material = Material::new("board", 0xb38b52);
pub const PALE_BOARD: Material = Material::new("pale_board", 0xcda96f);
pub const CORD: Material = Material::new("cord", 0xdccb9f);
const INK: Material = Material::new("ink", 0x40291c);
const PEEL: Material = Material::new("peel", 0xd0302a);
const BLUSH: Material = Material::new("blush", 0xe5523a);
const LEAF: Material = Material::new("leaf", 0x679b44);
pub const EMBER: Material = Material::new("ember", 0xf57d1a);
pub const FLAME: Material = Material::new("flame", 0xffc445);
pub const FLAME_TIP: Material = Material::new("flame_tip", 0xfff0a8);
const SKIN: Material = Material::new("skin", 0xd9a47c);
const KNUCKLE: Material = Material::new("knuckle", 0xe6b790);
const SLEEVE: Material = Material::new("sleeve", 0x3f6b7d);
const CUFF: Material = Material::new("cuff", 0x5d8c9c);

/// The materials that come first in the MTL file. All others follow in the order of their use.
pub const MATERIALS: [Material; 16] = [
    SKIN, KNUCKLE, SLEEVE, CUFF, BARK, DARK_BARK, BOARD, PALE_BOARD, CORD, INK, PEEL, BLUSH, LEAF,
    EMBER, FLAME, FLAME_TIP,
];

/// The `0xRRGGBB` colours at the two ends of a blade or a petal.
#[derive(Clone, Copy)]
pub struct Gradient {
    pub base: u32,
    pub tip: u32,
}

/// A flower's stalk is darker than the grass, or the flower would seem to float above the ground.
const STALK: Gradient = Gradient { base: 0x2b5329, tip: 0x3d6c31 };

/// The middle of a block's floor.
pub const FLOOR: Vec3 = Vec3::new(0.5, 0.0, 0.5);

pub fn all() -> Vec<Model> {
    vec![
        Model::new("stick", stick()),
        Model::new("apple", apple()),
        Model::new("tall_grass", tall_grass()),
        Model::new("poppy", poppy()),
        Model::new("buttercup", buttercup()),
        Model::new("torch", torch()),
        Model::new("signpost", signpost()),
        Model::new("palm", palm()),
        Model::new("arm", arm()),
    ]
}

/// Paints bark, with every third face darker.
pub fn paint_bark(band: usize, side: usize) -> Material {
    if (2 * band + side).is_multiple_of(3) { DARK_BARK } else { BARK }
}

/// Returns one cross-section of a six-sided branch, which lies in the plane z = 0.
fn branch_ring(x: f32, y: f32, radius: f32) -> Vec<Vec3> {
    polygon(vec3(x, y, 0.0), radius, 6)
}

/// Returns one cross-section of the arm, which is a rectangle with bevelled corners.
fn arm_ring(y: f32, half_width: f32, half_thickness: f32) -> Vec<Vec3> {
    const OCTAGON: [[f32; 2]; 8] = [
        [0.6, 1.0],
        [1.0, 0.6],
        [1.0, -0.6],
        [0.6, -1.0],
        [-0.6, -1.0],
        [-1.0, -0.6],
        [-1.0, 0.6],
        [-0.6, 1.0],
    ];
    OCTAGON.iter().map(|[x, z]| vec3(x * half_width, y, z * half_thickness)).collect()
}

/// Builds a right arm with a loose fist. It points along +y, with the back of the hand towards +z.
fn arm() -> Mesh {
    const FINGER_TOPS: [f32; 4] = [0.49, 0.5, 0.488, 0.47];
    let mut mesh = Mesh::new();
    mesh.loft(&[arm_ring(-0.5, 0.125, 0.115), arm_ring(0.07, 0.105, 0.095)], solid(SLEEVE));
    mesh.loft(&[arm_ring(0.07, 0.115, 0.105), arm_ring(0.13, 0.112, 0.102)], solid(CUFF));
    let wrist_and_hand = [
        arm_ring(0.13, 0.088, 0.076),
        arm_ring(0.27, 0.068, 0.054),
        arm_ring(0.33, 0.094, 0.06),
        arm_ring(0.43, 0.102, 0.056),
    ];
    mesh.loft(&wrist_and_hand, solid(SKIN));

    for (finger, top) in FINGER_TOPS.into_iter().enumerate() {
        let left = -0.1 + 0.051 * finger as f32;
        mesh.cuboid(KNUCKLE, vec3(left, 0.42, 0.0), vec3(left + 0.046, top - 0.02, 0.06));
        mesh.cuboid(SKIN, vec3(left + 0.001, 0.41, -0.085), vec3(left + 0.045, top, 0.04));
    }
    // These two boxes are the thumb.
    mesh.cuboid(SKIN, vec3(-0.13, 0.31, -0.045), vec3(-0.07, 0.39, 0.025));
    mesh.cuboid(KNUCKLE, vec3(-0.15, 0.36, -0.04), vec3(-0.104, 0.455, 0.012));
    mesh
}

fn stick() -> Mesh {
    let mut mesh = Mesh::new();
    let shaft = [
        branch_ring(0.0, -0.5, 0.046),
        branch_ring(0.02, -0.15, 0.042),
        branch_ring(-0.01, 0.15, 0.042),
        branch_ring(0.02, 0.5, 0.032),
    ];
    let twig = [branch_ring(0.0, 0.08, 0.034), branch_ring(-0.13, 0.28, 0.024)];
    mesh.loft(&shaft, paint_bark);
    mesh.loft(&twig, paint_bark);
    mesh
}

fn apple() -> Mesh {
    let mut mesh = Mesh::new();
    let body = [
        ring(-0.46, 0.16),
        ring(-0.38, 0.29),
        ring(-0.16, 0.41),
        ring(0.08, 0.44),
        ring(0.25, 0.35),
        ring(0.31, 0.2),
        ring(0.24, 0.04),
    ];
    // A patch on one shoulder of the apple is paler.
    mesh.lathe(10, &body, |band, side| match (band, side) {
        (3..5, 5..8) => BLUSH,
        _ => PEEL,
    });

    let stalk = [branch_ring(0.0, 0.22, 0.03), branch_ring(-0.04, 0.5, 0.036)];
    mesh.loft(&stalk, paint_bark);

    // The leaf gets a face for each of its two sides.
    let mut leaf = [
        vec3(0.0, 0.38, 0.0),
        vec3(0.19, 0.34, 0.07),
        vec3(0.34, 0.49, 0.0),
        vec3(0.13, 0.52, -0.05),
    ];
    mesh.face(LEAF, &leaf);
    leaf.reverse();
    mesh.face(LEAF, &leaf);
    mesh
}

/// Adds a triangular blade from `root` to `tip`. Its base reaches `half_base` to each side.
pub fn add_blade(mesh: &mut Mesh, root: Vec3, half_base: Vec3, tip: Vec3, colors: Gradient) {
    mesh.leaf([root - half_base, root + half_base, tip], [colors.base, colors.base, colors.tip]);
}

/// Builds a tuft whose outer blades are shorter, and lean further out.
fn tall_grass() -> Mesh {
    const BLADES: i32 = 10;
    let mut mesh = Mesh::new();
    for index in 0..BLADES {
        let turns = GOLDEN_TURN * index as f32;
        // This is 0 for the innermost blade, and 1 for the outermost.
        let outwards = (index as f32 / (BLADES - 1) as f32).sqrt();
        let root = FLOOR + heading(turns) * (0.03 + 0.22 * outwards);
        let height = 0.78 - 0.38 * outwards + 0.16 * random(500, index, 0);
        let tip = root + heading(turns + 0.06) * (0.05 + 0.17 * outwards) + Vec3::y() * height;
        let half_base = heading(turns + 0.1 + 0.3 * random(501, index, 0)) * 0.075;
        // The base takes one of grass's two darkest shades, and the tip one of its three lightest.
        let colors =
            Gradient { base: GRASS[index as usize % 2], tip: GRASS[4 + index as usize % 3] };
        add_blade(&mut mesh, root, half_base, tip, colors);
    }
    mesh
}

/// Adds a flower's stem as two crossed triangles, so that it shows from every side.
fn add_stem(mesh: &mut Mesh, root: Vec3, top: Vec3) {
    for across in [Vec3::x(), Vec3::z()] {
        add_blade(mesh, root, across * 0.036, top, STALK);
    }
}

/// Adds three leaves around the foot of a flower.
fn add_ground_leaves(mesh: &mut Mesh) {
    const LEAVES: i32 = 3;
    let colors = Gradient { base: STALK.base, tip: GRASS[1] };
    for leaf in 0..LEAVES {
        let turns = 0.07 + leaf as f32 / LEAVES as f32;
        let tip = FLOOR + heading(turns) * 0.24 + Vec3::y() * 0.24;
        add_blade(mesh, FLOOR, heading(turns + 0.25) * 0.055, tip, colors);
    }
}

/// A cup of five petals, each of which is one triangle from the centre to the rim.
struct Petals {
    centre: Vec3,
    radius: f32,
    /// The height of the rim above the centre.
    rise: f32,
    /// The direction of the first petal, in turns.
    first_turns: f32,
    colors: Gradient,
}

impl Petals {
    fn add_to(self, mesh: &mut Mesh) {
        const PETALS: i32 = 5;
        let Self { centre, radius, rise, first_turns, colors } = self;
        for petal in 0..PETALS {
            let turns = first_turns + petal as f32 / PETALS as f32;
            // One corner is higher than the other, which twists the petal.
            let low_corner = centre + heading(turns - 0.09) * radius + Vec3::y() * rise;
            let high_corner = centre + heading(turns + 0.09) * radius + Vec3::y() * (1.15 * rise);
            mesh.leaf([centre, low_corner, high_corner], [colors.base, colors.tip, colors.tip]);
        }
    }
}

fn poppy() -> Mesh {
    let mut mesh = Mesh::new();
    let top = FLOOR + vec3(0.03, 0.54, 0.02);
    add_stem(&mut mesh, FLOOR, top);
    add_ground_leaves(&mut mesh);

    let centre = top - Vec3::y() * 0.1;
    let outer_petals = Petals {
        centre,
        radius: 0.2,
        rise: 0.12,
        first_turns: 0.0,
        colors: Gradient { base: 0x9c1518, tip: 0xe8392b },
    };
    let inner_petals = Petals {
        centre,
        radius: 0.14,
        rise: 0.18,
        first_turns: 0.1,
        colors: Gradient { base: 0x7e1016, tip: 0xf2553c },
    };
    let black_centre = Petals {
        centre: centre + Vec3::y() * 0.1,
        radius: 0.05,
        rise: 0.05,
        first_turns: 0.0,
        colors: Gradient { base: 0x1e1418, tip: 0x35222a },
    };
    outer_petals.add_to(&mut mesh);
    inner_petals.add_to(&mut mesh);
    black_centre.add_to(&mut mesh);
    mesh
}

fn buttercup() -> Mesh {
    let mut mesh = Mesh::new();
    add_buttercup_flower(&mut mesh, 0.1, 0.48);
    add_buttercup_flower(&mut mesh, 0.45, 0.37);
    add_buttercup_flower(&mut mesh, 0.78, 0.27);
    mesh
}

/// Adds one flower, which leans in the direction `turns`.
fn add_buttercup_flower(mesh: &mut Mesh, turns: f32, height: f32) {
    let top = FLOOR + heading(turns) * 0.17 + Vec3::y() * height;
    add_stem(mesh, FLOOR + heading(turns) * 0.04, top);
    let petals = Petals {
        centre: FLOOR + (top - FLOOR) * 0.82,
        radius: 0.11,
        rise: 0.095,
        first_turns: turns,
        colors: Gradient { base: 0xe09a18, tip: 0xffe24e },
    };
    petals.add_to(mesh);
}

fn torch() -> Mesh {
    const FLAME_BANDS: [Material; 3] = [EMBER, FLAME, FLAME_TIP];
    let mut mesh = Mesh::new();
    let shaft = [ring(0.0, 0.055), ring(0.42, 0.075), ring(0.43, 0.1), ring(0.53, 0.105)];
    mesh.lathe_at(FLOOR, 4, &shaft, |band, _| if band == 0 { BARK } else { INK });
    let flame = [ring(0.53, 0.075), ring(0.6, 0.115), ring(0.7, 0.085), ring(0.84, 0.008)];
    mesh.lathe_at(FLOOR, 4, &flame, |band, _| FLAME_BANDS[band]);
    mesh
}

fn signpost() -> Mesh {
    const TOWARDS_EAST: f32 = 1.0;
    const TOWARDS_WEST: f32 = -1.0;
    let mut mesh = Mesh::new();
    let post = [ring(0.0, 0.065), ring(0.95, 0.06), ring(1.0, 0.02)];
    mesh.lathe_at(FLOOR, 4, &post, solid(BARK));
    add_sign(&mut mesh, PALE_BOARD, 0.8, TOWARDS_EAST);
    add_sign(&mut mesh, BOARD, 0.53, TOWARDS_WEST);
    mesh
}

/// Adds a pointed board with three dashes for words. `direction` is 1 or −1, along x.
fn add_sign(mesh: &mut Mesh, material: Material, height: f32, direction: f32) {
    const OUTLINE: [[f32; 2]; 5] =
        [[-0.33, -0.1], [0.32, -0.1], [0.47, 0.0], [0.32, 0.1], [-0.33, 0.1]];
    let mut back = Vec::new();
    let mut front = Vec::new();
    for [dx, dy] in OUTLINE {
        // Both axes are reversed together, so that the outline still runs counter-clockwise.
        let x = 0.5 + direction * dx;
        let y = height + direction * dy;
        back.push(vec3(x, y, 0.44));
        front.push(vec3(x, y, 0.56));
    }
    mesh.loft(&[back, front], solid(material));

    for word in [-0.24..-0.1, -0.05..0.03, 0.08..0.26] {
        let min = vec3(0.5 + word.start, height - 0.02, 0.434);
        let max = vec3(0.5 + word.end, height + 0.02, 0.566);
        mesh.cuboid(INK, min, max);
    }
}

/// Returns a point on the curved axis of the palm's trunk. `up` runs from 0 at its foot to 1.
fn palm_axis(up: f32) -> Vec3 {
    FLOOR + vec3(0.08 * up * up, 0.82 * up, 0.0)
}

/// Builds a palm that is one block high. The blocks file enlarges it.
fn palm() -> Mesh {
    const TRUNK_SEGMENTS: usize = 8;
    let mut mesh = Mesh::new();

    // Each segment of the trunk widens upwards, and the next one starts narrow again.
    let trunk_ring = |level: usize, widening: f32| {
        let up = level as f32 / TRUNK_SEGMENTS as f32;
        polygon(palm_axis(up), (0.036 - 0.014 * up) * widening, 5)
    };
    let mut rings = Vec::new();
    for segment in 0..TRUNK_SEGMENTS {
        rings.push(trunk_ring(segment, 1.0));
        rings.push(trunk_ring(segment + 1, 1.2));
    }
    // Even bands are the segments, and odd ones are the steps between. Every other segment is pale.
    mesh.loft(&rings, |band, _| if band % 4 == 0 { BOARD } else { BARK });

    let crown = palm_axis(1.0);
    let coconut = [ring(-0.065, 0.012), ring(-0.04, 0.026), ring(-0.01, 0.014)];
    for turns in [0.1, 0.45, 0.75] {
        mesh.lathe_at(crown + heading(turns) * 0.04, 5, &coconut, solid(DARK_BARK));
    }
    for index in 0..11 {
        add_frond(&mut mesh, crown, GOLDEN_TURN * index as f32, 0.1 + 0.04 * index as f32);
    }
    mesh
}

/// Adds an arching rib in the direction `turns`, with a row of leaflets hanging from each side. The
/// greater `lift` is, the more upright the frond stands.
fn add_frond(mesh: &mut Mesh, crown: Vec3, turns: f32, lift: f32) {
    const LEAFLETS: usize = 6;
    // `along` runs from 0 at the crown to 1 at the end of the rib.
    let rib_point = |along: f32| {
        let outwards = heading(turns) * (0.44 - 0.2 * lift) * along;
        let upwards = Vec3::y() * (lift - 0.36 * along) * along;
        crown + outwards + upwards
    };
    for leaflet in 0..LEAFLETS {
        let start = leaflet as f32 / LEAFLETS as f32;
        let end = (leaflet + 1) as f32 / LEAFLETS as f32;
        let length = 0.035 + 0.26 * end * (1.0 - end);
        // Leaflets take lighter shades of grass towards the end of the rib.
        let dark = GRASS[leaflet / 3];
        let pale = GRASS[3 + leaflet / 2];
        for quarter_turn in [-0.25, 0.25] {
            let drooping = heading(turns + quarter_turn) - Vec3::y() * 0.5;
            let tip = rib_point(end.min(0.95)) + drooping * length;
            mesh.leaf([rib_point(start), rib_point(end), tip], [dark, dark, pale]);
        }
    }
}
