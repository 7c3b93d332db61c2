//! Pickaxes, axes, shovels and swords, in every tier.

use nalgebra_glm::{Vec3, vec3};

use crate::mesh::{Material, Mesh};
use crate::models::{BARK, BOARD, CORD, DARK_BARK, PALE_BOARD, barky};

/// What a tool's head is made of, and what binds it to the shaft.
#[derive(Clone, Copy)]
struct Tier {
    edge: Material,
    body: Material,
    binding: Material,
}

pub const IRON: Material = ("iron", 0xb4bcc6);
pub const BRIGHT_IRON: Material = ("bright_iron", 0xe8eef4);
pub const MARCASITE: Material = ("marcasite", 0xc6b05a);
pub const PALE_MARCASITE: Material = ("pale_marcasite", 0xf0e4a8);

const TIERS: [(&str, Tier); 4] = [
    ("wooden", Tier { edge: PALE_BOARD, body: BOARD, binding: CORD }),
    ("stone", Tier { edge: ("chipped_stone", 0x999691), body: ("stone", 0x737273), binding: CORD }),
    ("iron", Tier { edge: BRIGHT_IRON, body: IRON, binding: ("leather", 0x9c4a2c) }),
    ("marcasite", Tier { edge: PALE_MARCASITE, body: MARCASITE, binding: ("verdigris", 0x2f8f86) }),
];

pub fn all() -> impl Iterator<Item = (String, Mesh)> {
    type Draw = fn(&mut Mesh, Tier);
    let kinds: [(&str, Draw); 4] =
        [("pickaxe", pickaxe), ("axe", axe), ("shovel", shovel), ("sword", sword)];
    TIERS.into_iter().flat_map(move |(tier_name, tier)| {
        kinds.map(|(kind, draw)| {
            let name = format!("{tier_name}_{kind}");
            // The released file stays as it was.
            let mut mesh = if name == "wooden_pickaxe" { Mesh::new() } else { Mesh::welded() };
            draw(&mut mesh, tier);
            (name, mesh)
        })
    })
}

fn shaft(mesh: &mut Mesh, top: f32) {
    let profile = [(-0.5, 0.05), (-0.44, 0.04), (-0.1, 0.036), (0.2, 0.036), (0.5, 0.036)];
    let mut profile: Vec<_> = profile.into_iter().filter(|&(height, _)| height < top).collect();
    profile.push((top, 0.036));
    mesh.lathe(Vec3::zeros(), 6, &profile, barky);
}

fn pickaxe(mesh: &mut Mesh, tier: Tier) {
    shaft(mesh, 0.5);
    // The head is an arc of diamond section that tapers to a point at each end.
    let ring = |step: i32| {
        let along = step as f32 / 4.0;
        let centre = vec3(0.42 * along, 0.39 - 0.17 * along * along, 0.0);
        let girth = 0.075 - 0.062 * along * along;
        let (up, out) = (vec3(0.6 * along, 1.0, 0.0).normalize() * girth, Vec3::z() * 0.75 * girth);
        vec![centre + up, centre + out, centre - up, centre - out]
    };
    let facet = |_, side: usize| if side.is_multiple_of(3) { tier.edge } else { tier.body };
    mesh.loft(&(-4..=4).map(ring).collect::<Vec<_>>(), facet);
    let binding = [(0.29, 0.05), (0.35, 0.075), (0.38, 0.08), (0.41, 0.08), (0.47, 0.055)];
    let cord = |band, _| if band == 1 { DARK_BARK } else { tier.binding };
    mesh.lathe(Vec3::zeros(), 6, &binding, cord);
}

fn axe(mesh: &mut Mesh, tier: Tier) {
    shaft(mesh, 0.5);
    let head = [
        ([0.13, 0.26], [0.12, 0.27]),
        ([0.13, 0.42], [0.12, 0.41]),
        ([-0.1, 0.43], [-0.1, 0.42]),
        ([-0.29, 0.5], [-0.21, 0.45]),
        ([-0.35, 0.36], [-0.26, 0.35]),
        ([-0.34, 0.21], [-0.25, 0.24]),
        ([-0.26, 0.07], [-0.2, 0.15]),
        ([-0.1, 0.24], [-0.1, 0.25]),
    ];
    mesh.plate(&head, 0.042, tier.body, |side| if side < 6 { tier.edge } else { tier.body });
    let binding = [(0.2, 0.045), (0.26, 0.062), (0.42, 0.062), (0.46, 0.045)];
    mesh.lathe(Vec3::zeros(), 6, &binding, |_, _| tier.binding);
}

fn shovel(mesh: &mut Mesh, tier: Tier) {
    shaft(mesh, 0.2);
    mesh.cuboid(BARK, [-0.1, -0.5, -0.035], [0.1, -0.44, 0.035]);
    let blade = [
        ([0.15, 0.13], [0.13, 0.15]),
        ([0.16, 0.33], [0.11, 0.32]),
        ([0.1, 0.45], [0.07, 0.4]),
        ([0.0, 0.5], [0.0, 0.44]),
        ([-0.1, 0.45], [-0.07, 0.4]),
        ([-0.16, 0.33], [-0.11, 0.32]),
        ([-0.15, 0.13], [-0.13, 0.15]),
    ];
    mesh.plate(&blade, 0.022, tier.body, |side| if side < 6 { tier.edge } else { tier.body });
    mesh.lathe(Vec3::zeros(), 6, &[(0.04, 0.05), (0.14, 0.054)], |_, _| tier.binding);
    mesh.lathe(Vec3::zeros(), 4, &[(0.14, 0.06), (0.32, 0.02)], |_, _| tier.edge);
}

fn sword(mesh: &mut Mesh, tier: Tier) {
    let section = |&(y, wide): &(f32, f32)| {
        let (across, out) = (Vec3::x() * wide, Vec3::z() * 0.4 * wide);
        [across, -out, -across, out].map(|corner| corner + Vec3::y() * y).into()
    };
    let blade = [(-0.22, 0.06), (0.05, 0.066), (0.36, 0.07), (0.5, 0.004)];
    let facet = |_, side: usize| if (1..3).contains(&side) { tier.edge } else { tier.body };
    mesh.loft(&blade.iter().map(section).collect::<Vec<_>>(), facet);
    let guard = [(-0.17, 0.03), (-0.05, 0.046), (0.05, 0.046), (0.17, 0.03)];
    let crosswise = |at: Vec3| vec3(at.y, -0.25 - at.x + 0.2 * at.y.abs(), at.z);
    mesh.lathe_with(4, &guard, crosswise, |_, _| tier.binding);
    mesh.lathe(Vec3::zeros(), 6, &[(-0.44, 0.03), (-0.35, 0.036), (-0.26, 0.03)], barky);
    mesh.lathe(Vec3::zeros(), 6, &[(-0.5, 0.03), (-0.465, 0.056), (-0.43, 0.03)], |_, _| tier.body);
}
