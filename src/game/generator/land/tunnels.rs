//! Plans cave systems. Each has a mouth in a hillside, a tunnel that winds down to a cavern, and
//! side passages. Unlike caves cut by a noise threshold, planned tunnels always lead somewhere, and
//! leave no sealed bubbles that would cost triangles.

use super::definition::Land;
use crate::game::generator::curve::{floor, square, turn, unit};
use crate::game::generator::random::Rng;

/// The world is divided into squares this wide, with one system starting in each.
pub const SPACING: i32 = 104;
/// Nothing in a system lies farther than this from its start, along x or z.
pub const REACH: i32 = 150;
/// The horizontal distance between one sphere of a tunnel and the next.
const SPHERE_SPACING: f32 = 1.6;
/// The main tunnel curves back once it is this far from its mouth.
const TURN_BACK_DISTANCE: f32 = 60.0;
/// No tunnel goes below this height.
const LOWEST: f32 = 7.0;

/// One of the balls of air that make up a tunnel. Its x and z count from the system's start, and
/// its y from the bottom of the world.
#[derive(Clone, Copy)]
pub struct TunnelSphere {
    pub centre: [f32; 3],
    pub radius: f32,
}

pub struct Cavern {
    /// The centre is measured in the same way as a [`TunnelSphere`]'s.
    pub centre: [i32; 3],
    pub radius: f32,
    pub height: f32,
    pub has_lava: bool,
    pub has_glowstone: bool,
}

pub struct CaveSystem {
    /// The world's x and z at the mouth.
    pub start: [i32; 2],
    pub spheres: Vec<TunnelSphere>,
    pub cavern: Cavern,
}

/// Plans the system that starts in one square.
pub fn plan(land: &Land, square_x: i32, square_z: i32) -> CaveSystem {
    let mut rng = land.seed.branch("caves").rng_at(square_x, square_z);
    let start = [square_x, square_z].map(|square| square * SPACING + rng.roll(0..=SPACING - 1));
    let altitude = |x, z| land.terrain.sample(start[0] + x, start[1] + z).altitude();
    // `here` is the altitude at the start, and `uphill` is the direction in which the land rises.
    let here = altitude(0, 0);
    let uphill = unit([altitude(8, 0) - here, altitude(0, 8) - here]);

    // Under the sea and under high peaks, the tunnel starts in the rock and has no mouth.
    let surface = land.sea_level as f32 + here;
    let has_mouth = (4.0..55.0).contains(&here);
    let top = if has_mouth { surface + 1.5 } else { (surface - 14.0).min(70.0) };
    // The tunnel descends by at most 62 blocks.
    let bottom = rng.between(11.0, 30.0).max(top - 62.0);

    let mut spheres = Vec::new();
    let mut digger =
        Digger { at: [0.0, top.max(bottom), 0.0], heading: uphill, bend: 0.0, radius: 4.2 };
    while digger.at[1] > bottom + 1.0 {
        let [x, _, z] = digger.at;
        if square(x) + square(z) > square(TURN_BACK_DISTANCE) {
            // The sign of this cross product says which way to turn towards the mouth.
            let turn_sign = digger.heading[1] * x - digger.heading[0] * z;
            digger.bend = 0.16f32.copysign(turn_sign);
        }
        let fall = rng.between(0.35, 0.95);
        spheres.push(digger.advance(&mut rng, -fall, 3.0));
    }

    let cavern = Cavern {
        centre: [floor(digger.at[0]), floor(bottom), floor(digger.at[2])],
        radius: rng.between(12.0, 25.0),
        height: rng.between(8.0, 16.0),
        has_lava: bottom < 24.0,
        has_glowstone: rng.chance(0.75),
    };
    let side_passages = rng.roll(1..=2);
    for _ in 0..side_passages {
        let mut side = Digger { heading: rng.heading(), bend: 0.0, ..digger };
        let climb = rng.between(-0.1, 0.3);
        let length = rng.roll(30..=48);
        for _ in 0..length {
            spheres.push(side.advance(&mut rng, climb, 2.4));
        }
    }
    // The spare 10 blocks leave room for a sphere's radius and the ore in its wall.
    let limit = (REACH - 10) as f32;
    spheres.retain(|sphere| sphere.centre[0].abs().max(sphere.centre[2].abs()) < limit);
    CaveSystem { start, spheres, cavern }
}

/// The moving head of a tunnel that is being planned.
#[derive(Clone, Copy)]
struct Digger {
    at: [f32; 3],
    heading: [f32; 2],
    /// The rate at which the tunnel turns. It changes slowly, which gives sweeping curves.
    bend: f32,
    radius: f32,
}

impl Digger {
    /// Returns the sphere at the present position, and then moves on by one step.
    fn advance(&mut self, rng: &mut Rng, climb: f32, usual_radius: f32) -> TunnelSphere {
        let sphere = TunnelSphere { centre: self.at, radius: self.radius };
        self.bend = (self.bend * 0.92 + rng.between(-0.07, 0.07)).clamp(-0.2, 0.2);
        self.heading = turn(self.heading, self.bend);
        // The radius varies at random, and is drawn back towards the usual one.
        let growth = (usual_radius - self.radius) * 0.1 + rng.between(-0.35, 0.35);
        self.radius = (self.radius + growth).clamp(2.1, 4.6);
        let [x, y, z] = self.at;
        let [dx, dz] = self.heading;
        self.at = [x + dx * SPHERE_SPACING, (y + climb).max(LOWEST), z + dz * SPHERE_SPACING];
        sphere
    }
}
