//! The models of pickaxes, axes, shovels and swords, in every tier.

use nalgebra_glm::{Vec3, vec3};

use crate::mesh::{Material, Mesh, Model, PlateCorner, ring, solid};
use crate::models::{BARK, BOARD, CORD, DARK_BARK, PALE_BOARD, paint_bark};

pub const IRON: Material = Material::new("iron", 0xb4bcc6);
pub const BRIGHT_IRON: Material = Material::new("bright_iron", 0xe8eef4);
pub const MARCASITE: Material = Material::new("marcasite", 0xc6b05a);
pub const PALE_MARCASITE: Material = Material::new("pale_marcasite", 0xf0e4a8);
const STONE: Material = Material::new("stone", 0x737273);
const CHIPPED_STONE: Material = Material::new("chipped_stone", 0x999691);
const LEATHER: Material = Material::new("leather", 0x9c4a2c);
const VERDIGRIS: Material = Material::new("verdigris", 0x2f8f86);

/// The materials of one tier of tools.
struct Tier {
    name: &'static str,
    /// The material of the head's cutting edge.
    edge: Material,
    /// The material of the rest of the head.
    body: Material,
    /// The material that binds the head to the shaft.
    binding: Material,
}

const TIERS: [Tier; 4] = [
    Tier { name: "wooden", edge: PALE_BOARD, body: BOARD, binding: CORD },
    Tier { name: "stone", edge: CHIPPED_STONE, body: STONE, binding: CORD },
    Tier { name: "iron", edge: BRIGHT_IRON, body: IRON, binding: LEATHER },
    Tier { name: "marcasite", edge: PALE_MARCASITE, body: MARCASITE, binding: VERDIGRIS },
];

pub fn all() -> Vec<Model> {
    let mut models = Vec::new();
    for tier in &TIERS {
        models.push(Model::new(format!("{}_pickaxe", tier.name), pickaxe(tier)));
        models.push(Model::new(format!("{}_axe", tier.name), axe(tier)));
        models.push(Model::new(format!("{}_shovel", tier.name), shovel(tier)));
        models.push(Model::new(format!("{}_sword", tier.name), sword(tier)));
    }
    models
}

/// Adds a wooden shaft from the bottom of the model up to the height `top`.
fn add_shaft(mesh: &mut Mesh, top: f32) {
    const RADIUS: f32 = 0.036;
    let mut profile =
        vec![ring(-0.5, 0.05), ring(-0.44, 0.04), ring(-0.1, RADIUS), ring(0.2, RADIUS)];
    profile.retain(|ring| ring.height < top);
    profile.push(ring(top, RADIUS));
    mesh.lathe(6, &profile, paint_bark);
}

fn pickaxe(tier: &Tier) -> Mesh {
    // The wooden pickaxe's file must stay as it was released, which is without shared vertices.
    let mut mesh = if tier.name == "wooden" { Mesh::new() } else { Mesh::welded() };
    add_shaft(&mut mesh, 0.5);

    // The head is an arc with a diamond cross-section, which tapers to a point at each end.
    let mut head = Vec::new();
    for step in -4..=4 {
        // `along` runs from −1 at the left point to 1 at the right point.
        let along = step as f32 / 4.0;
        let centre = vec3(0.42 * along, 0.39 - 0.17 * along * along, 0.0);
        let girth = 0.075 - 0.062 * along * along;
        // The cross-section leans outwards, to stay roughly at right angles to the arc.
        let up = vec3(0.6 * along, 1.0, 0.0).normalize() * girth;
        let front = Vec3::z() * 0.75 * girth;
        head.push(vec![centre + up, centre + front, centre - up, centre - front]);
    }
    // Sides 0 and 3 are the two upper faces.
    mesh.loft(&head, |_, side| if side == 0 || side == 3 { tier.edge } else { tier.body });

    let binding = [
        ring(0.29, 0.05),
        ring(0.35, 0.075),
        ring(0.38, 0.08),
        ring(0.41, 0.08),
        ring(0.47, 0.055),
    ];
    mesh.lathe(6, &binding, |band, _| if band == 1 { DARK_BARK } else { tier.binding });
    mesh
}

fn axe(tier: &Tier) -> Mesh {
    let mut mesh = Mesh::welded();
    add_shaft(&mut mesh, 0.5);
    let head = [
        PlateCorner { edge: [0.13, 0.26], flat: [0.12, 0.27] },
        PlateCorner { edge: [0.13, 0.42], flat: [0.12, 0.41] },
        PlateCorner { edge: [-0.1, 0.43], flat: [-0.1, 0.42] },
        PlateCorner { edge: [-0.29, 0.5], flat: [-0.21, 0.45] },
        PlateCorner { edge: [-0.35, 0.36], flat: [-0.26, 0.35] },
        PlateCorner { edge: [-0.34, 0.21], flat: [-0.25, 0.24] },
        PlateCorner { edge: [-0.26, 0.07], flat: [-0.2, 0.15] },
        PlateCorner { edge: [-0.1, 0.24], flat: [-0.1, 0.25] },
    ];
    // The sides from 6 on are the underside, which has no sharp edge.
    mesh.plate(&head, 0.042, tier.body, |side| if side < 6 { tier.edge } else { tier.body });
    let binding = [ring(0.2, 0.045), ring(0.26, 0.062), ring(0.42, 0.062), ring(0.46, 0.045)];
    mesh.lathe(6, &binding, solid(tier.binding));
    mesh
}

fn shovel(tier: &Tier) -> Mesh {
    let mut mesh = Mesh::welded();
    add_shaft(&mut mesh, 0.2);
    // This crossbar is the handle.
    mesh.cuboid(BARK, vec3(-0.1, -0.5, -0.035), vec3(0.1, -0.44, 0.035));
    let blade = [
        PlateCorner { edge: [0.15, 0.13], flat: [0.13, 0.15] },
        PlateCorner { edge: [0.16, 0.33], flat: [0.11, 0.32] },
        PlateCorner { edge: [0.1, 0.45], flat: [0.07, 0.4] },
        PlateCorner { edge: [0.0, 0.5], flat: [0.0, 0.44] },
        PlateCorner { edge: [-0.1, 0.45], flat: [-0.07, 0.4] },
        PlateCorner { edge: [-0.16, 0.33], flat: [-0.11, 0.32] },
        PlateCorner { edge: [-0.15, 0.13], flat: [-0.13, 0.15] },
    ];
    // Side 6 is the one that meets the shaft, and has no sharp edge.
    mesh.plate(&blade, 0.022, tier.body, |side| if side < 6 { tier.edge } else { tier.body });
    let binding = [ring(0.04, 0.05), ring(0.14, 0.054)];
    mesh.lathe(6, &binding, solid(tier.binding));
    let socket = [ring(0.14, 0.06), ring(0.32, 0.02)];
    mesh.lathe(4, &socket, solid(tier.edge));
    mesh
}

/// Returns one cross-section of a sword's blade, which is a flat diamond.
fn blade_ring(y: f32, half_width: f32) -> Vec<Vec3> {
    let half_thickness = 0.4 * half_width;
    vec![
        vec3(half_width, y, 0.0),
        vec3(0.0, y, -half_thickness),
        vec3(-half_width, y, 0.0),
        vec3(0.0, y, half_thickness),
    ]
}

fn sword(tier: &Tier) -> Mesh {
    let mut mesh = Mesh::welded();
    let blade = [
        blade_ring(-0.22, 0.06),
        blade_ring(0.05, 0.066),
        blade_ring(0.36, 0.07),
        blade_ring(0.5, 0.004),
    ];
    // Sides 1 and 2 meet at the left edge of the blade.
    mesh.loft(&blade, |_, side| if side == 1 || side == 2 { tier.edge } else { tier.body });

    // The guard is laid on its side, and its ends curve up towards the blade.
    let guard = [ring(-0.17, 0.03), ring(-0.05, 0.046), ring(0.05, 0.046), ring(0.17, 0.03)];
    let lay_across = |point: Vec3| {
        let along_guard = point.y;
        let upward_curve = 0.2 * along_guard.abs();
        vec3(along_guard, -0.25 - point.x + upward_curve, point.z)
    };
    mesh.lathe_with(4, &guard, lay_across, solid(tier.binding));

    let grip = [ring(-0.44, 0.03), ring(-0.35, 0.036), ring(-0.26, 0.03)];
    mesh.lathe(6, &grip, paint_bark);
    let pommel = [ring(-0.5, 0.03), ring(-0.465, 0.056), ring(-0.43, 0.03)];
    mesh.lathe(6, &pommel, solid(tier.body));
    mesh
}
