//! Plans cave systems: a mouth in a hillside, a tunnel that winds down to a cavern, and side
//! passages. Planned tunnels, unlike a noise threshold, always lead somewhere, and they leave no
//! sealed bubbles to cost triangles.

use super::definition::Land;
use crate::game::generator::curve::{floor, square, turn, unit};
use crate::game::generator::random::Rng;

/// The world is divided into squares this wide, with one system starting in each.
pub const SPACING: i32 = 104;
/// Nothing in a system lies farther than this from its start, along x or z.
pub const REACH: i32 = 150;
/// Blocks between one hollow of a tunnel and the next.
const STRIDE: f32 = 1.6;
/// The main tunnel curves back once it is this far from its mouth.
const LEASH: f32 = 60.0;
const LOWEST: f32 = 7.0;

/// A ball of air. Positions are measured from the system's start, and heights from y = 0.
#[derive(Clone, Copy)]
pub struct Hollow {
    pub centre: [f32; 3],
    pub radius: f32,
}

pub struct Cavern {
    pub centre: [i32; 3],
    pub radius: f32,
    pub height: f32,
    pub has_lava: bool,
    pub has_glowstone: bool,
}

pub struct System {
    /// The world's x and z at the mouth.
    pub start: [i32; 2],
    pub hollows: Vec<Hollow>,
    pub cavern: Cavern,
}

/// The system that starts in one square.
pub fn plan(land: &Land, square_x: i32, square_z: i32) -> System {
    let mut dice = land.seed.branch("caves").dice(square_x, square_z);
    let start = [square_x, square_z].map(|square| square * SPACING + dice.roll(0..=SPACING - 1));
    let altitude = |x, z| land.relief.site(start[0] + x, start[1] + z).altitude();
    let here = altitude(0, 0);
    let uphill = unit([altitude(8, 0) - here, altitude(0, 8) - here]);

    // Under the sea and under high peaks, the tunnel starts in the rock and has no mouth.
    let surface = land.sea_level as f32 + here;
    let top = if (4.0..55.0).contains(&here) { surface + 1.5 } else { (surface - 14.0).min(70.0) };
    let bottom = dice.between(11.0, 30.0).max(top - 62.0);

    let mut hollows = Vec::new();
    let mut digger =
        Digger { at: [0.0, top.max(bottom), 0.0], heading: uphill, bend: 0.0, radius: 4.2 };
    while digger.at[1] > bottom + 1.0 {
        let [x, _, z] = digger.at;
        if square(x) + square(z) > square(LEASH) {
            let outward_side = digger.heading[1] * x - digger.heading[0] * z;
            digger.bend = 0.16f32.copysign(outward_side);
        }
        let fall = dice.between(0.35, 0.95);
        hollows.push(digger.advance(&mut dice, -fall, 3.0));
    }

    let cavern = Cavern {
        centre: [floor(digger.at[0]), floor(bottom), floor(digger.at[2])],
        radius: dice.between(12.0, 25.0),
        height: dice.between(8.0, 16.0),
        has_lava: bottom < 24.0,
        has_glowstone: dice.chance(0.75),
    };
    for _ in 0..dice.roll(1..=2) {
        let mut side = Digger { heading: dice.heading(), bend: 0.0, ..digger };
        let climb = dice.between(-0.1, 0.3);
        hollows.extend((0..dice.roll(30..=48)).map(|_| side.advance(&mut dice, climb, 2.4)));
    }
    let limit = (REACH - 10) as f32;
    hollows.retain(|hollow| hollow.centre[0].abs().max(hollow.centre[2].abs()) < limit);
    System { start, hollows, cavern }
}

#[derive(Clone, Copy)]
struct Digger {
    at: [f32; 3],
    heading: [f32; 2],
    /// How sharply the tunnel is turning; letting this drift gives sweeping curves.
    bend: f32,
    radius: f32,
}

impl Digger {
    fn advance(&mut self, dice: &mut Rng, climb: f32, usual_radius: f32) -> Hollow {
        let hollow = Hollow { centre: self.at, radius: self.radius };
        self.bend = (self.bend * 0.92 + dice.between(-0.07, 0.07)).clamp(-0.2, 0.2);
        self.heading = turn(self.heading, self.bend);
        let drift = (usual_radius - self.radius) * 0.1 + dice.between(-0.35, 0.35);
        self.radius = (self.radius + drift).clamp(2.1, 4.6);
        let [x, y, z] = self.at;
        let [dx, dz] = self.heading;
        self.at = [x + dx * STRIDE, (y + climb).max(LOWEST), z + dz * STRIDE];
        hollow
    }
}
