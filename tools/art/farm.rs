//! The models of food, and of barley at each stage from seed to loaf.

use nalgebra_glm::{Vec3, vec3};

use crate::mesh::{GOLDEN_TURN, Material, Mesh, Model, heading, lean, ring, solid};
use crate::models::{FLOOR, Gradient, add_blade};
use crate::pattern::random;

const STRAW: Material = Material::new("straw", 0xc9a548);
const GRAIN: Material = Material::new("grain", 0xebcd72);
const TWINE: Material = Material::new("twine", 0x8a4a26);
const CRUST: Material = Material::new("crust", 0xb8732e);
const DARK_CRUST: Material = Material::new("dark_crust", 0x8f5220);
const CRUMB: Material = Material::new("crumb", 0xf0d59a);
const BONE: Material = Material::new("bone", 0xf0e8d4);
const EGGSHELL: Material = Material::new("eggshell", 0xbfe0d6);
const FRECKLE: Material = Material::new("freckle", 0x93bdb4);
const EGG_WHITE: Material = Material::new("egg_white", 0xfbf7ec);
const YOLK: Material = Material::new("yolk", 0xf59e1a);
const PALE_YOLK: Material = Material::new("pale_yolk", 0xffc030);

/// The materials of a joint of meat.
struct Meat {
    flesh: Material,
    light: Material,
    dark: Material,
}

const RAW_MEAT: Meat = Meat {
    flesh: Material::new("raw_meat", 0xc9484e),
    light: Material::new("fat", 0xe98a86),
    dark: Material::new("lean", 0xa8303c),
};
const ROAST_MEAT: Meat = Meat {
    flesh: Material::new("roast", 0x8a4a22),
    light: Material::new("glaze", 0xb8702f),
    dark: Material::new("char", 0x5e2f18),
};

/// One stage in the growth of barley.
struct Crop {
    height: f32,
    stalk: Gradient,
    /// The colours of the ears of grain, once the crop has them.
    ear: Option<Gradient>,
}

const SPROUTS: Crop =
    Crop { height: 0.26, stalk: Gradient { base: 0x4c8a36, tip: 0x9ad060 }, ear: None };
const YOUNG_BARLEY: Crop = Crop {
    height: 0.56,
    stalk: Gradient { base: 0x3f7a34, tip: 0x8fbf52 },
    ear: Some(Gradient { base: 0x7fb04a, tip: 0xb9d672 }),
};
const RIPE_BARLEY: Crop = Crop {
    height: 0.86,
    stalk: Gradient { base: 0x9a8a38, tip: 0xd9b958 },
    ear: Some(Gradient { base: 0xd0a03c, tip: 0xf6df8e }),
};

pub fn all() -> Vec<Model> {
    vec![
        Model::new("barley_seeds", seeds()),
        Model::new("barley", sheaf()),
        Model::new("bread", bread()),
        Model::new("raw_meat", joint_of_meat(&RAW_MEAT)),
        Model::new("roast_meat", joint_of_meat(&ROAST_MEAT)),
        Model::new("egg", egg()),
        Model::new("baked_egg", baked_egg()),
        Model::new("barley_sprouts", growing_crop(&SPROUTS)),
        Model::new("young_barley", growing_crop(&YOUNG_BARLEY)),
        Model::new("ripe_barley", growing_crop(&RIPE_BARLEY)),
    ]
}

fn seeds() -> Mesh {
    struct Seed {
        x: f32,
        y: f32,
        lean_left: f32,
    }
    const SEEDS: [Seed; 4] = [
        Seed { x: -0.3, y: 0.14, lean_left: 0.5 },
        Seed { x: 0.08, y: 0.26, lean_left: -0.9 },
        Seed { x: 0.34, y: -0.08, lean_left: -0.2 },
        Seed { x: -0.08, y: -0.24, lean_left: 1.2 },
    ];
    let profile = [ring(-0.19, 0.01), ring(-0.07, 0.095), ring(0.06, 0.09), ring(0.21, 0.005)];
    let paint = |_, side: usize| if side.is_multiple_of(2) { GRAIN } else { STRAW };

    let mut mesh = Mesh::welded();
    for (index, seed) in SEEDS.iter().enumerate() {
        // Every other seed lies further forward, and higher seeds lie further back.
        let z = 0.16 * (index % 2) as f32 - 0.3 * seed.y;
        let centre = vec3(seed.x, seed.y, z);
        mesh.lathe_with(5, &profile, |point| centre + lean(point, seed.lean_left, -0.4), paint);
    }
    mesh
}

/// Builds a tied bundle of stalks, from which five ears fan out.
fn sheaf() -> Mesh {
    struct Ear {
        lean_left: f32,
        length: f32,
    }
    const EARS: [Ear; 5] = [
        Ear { lean_left: 0.46, length: 0.6 },
        Ear { lean_left: 0.22, length: 0.68 },
        Ear { lean_left: 0.0, length: 0.72 },
        Ear { lean_left: -0.22, length: 0.68 },
        Ear { lean_left: -0.46, length: 0.6 },
    ];
    let mut mesh = Mesh::welded();
    let flatten = |point: Vec3| vec3(point.x, point.y, 0.6 * point.z);
    let bundle = [ring(-0.5, 0.14), ring(-0.2, 0.06), ring(0.1, 0.11)];
    let paint_stalks = |_, side: usize| if side.is_multiple_of(2) { STRAW } else { GRAIN };
    mesh.lathe_with(8, &bundle, flatten, paint_stalks);
    mesh.lathe_with(6, &[ring(-0.25, 0.09), ring(-0.16, 0.09)], flatten, solid(TWINE));

    for Ear { lean_left, length } in EARS {
        let profile = [
            ring(0.1, 0.012),
            ring(length - 0.3, 0.025),
            ring(length - 0.2, 0.062),
            ring(length, 0.005),
        ];
        let lean_forward = 0.4 * lean_left.abs() - 0.08;
        let fan_out = |point| lean(point, lean_left, lean_forward) - Vec3::y() * 0.22;
        // Band 2 is the pointed tip, which holds the grain.
        mesh.lathe_with(4, &profile, fan_out, |band, _| if band == 2 { GRAIN } else { STRAW });
    }
    mesh
}

/// Builds a loaf with three slanting cuts in its top.
fn bread() -> Mesh {
    const CUT_EDGES: [f32; 6] = [-0.27, -0.19, -0.04, 0.04, 0.19, 0.27];
    let mut profile = vec![ring(-0.5, 0.1), ring(-0.42, 0.2)];
    // The loaf is thickest in its middle.
    for along in CUT_EDGES {
        profile.push(ring(along, 0.27 - 0.4 * along * along));
    }
    profile.extend([ring(0.42, 0.2), ring(0.5, 0.1)]);

    // The loaf is built upright, and then laid on its side.
    let lay_down = |point: Vec3| {
        // Shearing makes the cuts slant, and the lower limit flattens the underside.
        let sheared_length = point.y - 0.2 * point.z;
        let height = (-point.x).max(-0.14);
        let lying = vec3(sheared_length, height, point.z);
        lean(lying, 0.25, 0.2)
    };
    let mut mesh = Mesh::welded();
    // Bands 2, 4 and 6 are the cuts, and sides 1 to 5 face upwards or sideways.
    mesh.lathe_with(8, &profile, lay_down, |band, side| match (band, side) {
        (2 | 4 | 6, 2..=4) => CRUMB,
        (_, 1..=5) => CRUST,
        _ => DARK_CRUST,
    });
    mesh
}

fn joint_of_meat(meat: &Meat) -> Mesh {
    let mut mesh = Mesh::welded();
    let flatten = |point: Vec3| vec3(point.x, point.y, 0.75 * point.z);
    let joint =
        [ring(-0.2, 0.08), ring(-0.04, 0.2), ring(0.16, 0.29), ring(0.36, 0.26), ring(0.5, 0.12)];
    // The band next to the bone is dark, and a few faces near the thick end are light.
    mesh.lathe_with(8, &joint, flatten, |band, side| match (band, side) {
        (0, _) => meat.dark,
        (2, 0 | 1 | 4 | 5) | (3, 1 | 5) => meat.light,
        _ => meat.flesh,
    });

    mesh.lathe(5, &[ring(-0.42, 0.045), ring(-0.18, 0.05)], solid(BONE));
    let knuckle = [ring(-0.52, 0.035), ring(-0.45, 0.07), ring(-0.38, 0.035)];
    for x in [-0.055, 0.055] {
        mesh.lathe_at(Vec3::x() * x, 5, &knuckle, solid(BONE));
    }
    mesh
}

/// Builds a blue-green, freckled egg, like that of a wading bird.
fn egg() -> Mesh {
    let mut mesh = Mesh::welded();
    let shell = [
        ring(-0.5, 0.12),
        ring(-0.4, 0.28),
        ring(-0.18, 0.38),
        ring(0.06, 0.37),
        ring(0.3, 0.27),
        ring(0.45, 0.14),
        ring(0.5, 0.04),
    ];
    mesh.lathe(10, &shell, |band, side| {
        // This pattern scatters freckles over one face in seven, in diagonal rows.
        let is_freckle = band > 0 && (3 * band + side).is_multiple_of(7);
        if is_freckle { FRECKLE } else { EGGSHELL }
    });
    mesh
}

fn baked_egg() -> Mesh {
    let mut mesh = Mesh::welded();
    let tilt = |point| lean(point, 0.0, 0.55);

    // The white is warped, so that it is not a perfect circle. Its rim is browned.
    let white = [ring(-0.05, 0.46), ring(-0.01, 0.5), ring(0.02, 0.43), ring(0.05, 0.3)];
    let warp_and_tilt = |point: Vec3| {
        let warp = vec3(point.x * point.z, 0.0, point.x * point.x - 0.1) * 0.35;
        tilt(point + warp)
    };
    mesh.lathe_with(9, &white, warp_and_tilt, |band, _| if band < 2 { CRUST } else { EGG_WHITE });

    let yolk = [ring(0.04, 0.2), ring(0.13, 0.16), ring(0.18, 0.07)];
    mesh.lathe_with(8, &yolk, tilt, |band, _| if band == 0 { YOLK } else { PALE_YOLK });
    mesh
}

/// Builds nine stalks in three loose rows. Each has a leaf, and an ear if the crop is old enough.
fn growing_crop(crop: &Crop) -> Mesh {
    const ROW_SPACING: f32 = 0.27;
    let mut mesh = Mesh::new();
    for index in 0..9 {
        // Each `stream` gives a separate random number from −0.5 to 0.5.
        let jitter = |stream| random(700, index, stream) - 0.5;
        let x = ROW_SPACING * (index % 3 - 1) as f32 + 0.1 * jitter(0);
        let z = ROW_SPACING * (index / 3 - 1) as f32 + 0.1 * jitter(1);
        let height = crop.height * (1.0 + 0.25 * jitter(2));
        let turns = GOLDEN_TURN * index as f32;

        let root = FLOOR + vec3(x, 0.0, z);
        let tip = root + heading(turns) * 0.07 + Vec3::y() * height;
        add_blade(&mut mesh, root, heading(turns) * 0.035, tip, crop.stalk);
        let leaf_tip = root - heading(turns) * 0.13 + Vec3::y() * 0.62 * height;
        add_blade(&mut mesh, root, heading(turns + 0.25) * 0.04, leaf_tip, crop.stalk);

        // An ear is two crossed diamonds, each of which is two triangles.
        let Some(ear) = crop.ear else { continue };
        let along_stalk = |share: f32| root + (tip - root) * share;
        for diamond_turns in [turns, turns + 0.25] {
            let half_width = heading(diamond_turns) * 0.055 * height;
            let left = along_stalk(0.76) - half_width;
            let right = along_stalk(0.76) + half_width;
            mesh.leaf([left, right, along_stalk(1.02)], [ear.base, ear.base, ear.tip]);
            mesh.leaf([right, left, along_stalk(0.64)], [ear.base; 3]);
        }
    }
    mesh
}
