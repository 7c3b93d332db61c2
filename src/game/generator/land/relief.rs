//! The shape and climate of the land at any point.

use std::array::from_fn;
use std::cell::LazyCell;

use bytemuck::{Pod, Zeroable};

use crate::game::generator::curve::{floor, lerp, polyline, ramp, square};
use crate::game::generator::random::{Noise, Seed};
use crate::game::generator::simplex::Points;

/// Altitude against how far inland a place is: deep sea, shelf, beach, lowland, upland.
const SHORE_PROFILE: [(f32, f32); 7] = [
    (-1.0, -30.0),
    (-0.55, -15.0),
    (-0.36, -4.0),
    (-0.27, 1.0),
    (-0.15, 4.0),
    (0.3, 11.0),
    (1.0, 22.0),
];
/// Altitudes are squeezed above the first of these, and never reach the second.
const SUMMITS: (f32, f32) = (104.0, 142.0);
const RIVER_BED: f32 = -4.5;
/// The height of one cliff and the ledge above it.
const TERRACE: f32 = 13.0;

/// What the land is like at one point. Every field varies smoothly, so sites can be interpolated.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Site {
    /// Blocks above the sea, before cliffs are cut.
    smooth_altitude: f32,
    /// From 0 to 1: how far slopes turn into cliffs and ledges.
    cliffs: f32,
    /// From about −1 to 1.
    pub warmth: f32,
    /// From 0 to 1.
    pub desert: f32,
    /// From 0 to 1.
    pub forest: f32,
    /// From about −1 to 1; it picks the kind of tree and flower.
    pub species: f32,
    /// From about −1 to 1; flowers grow where it is high.
    pub bloom: f32,
    /// Fine noise that frays the borders between materials.
    pub mottle: f32,
}

impl Site {
    /// Blocks above the sea.
    pub fn altitude(&self) -> f32 {
        if self.cliffs == 0.0 {
            return self.smooth_altitude;
        }
        // Offset by a slow field, so that ledges do not line up across a mountain.
        let steps = self.smooth_altitude / TERRACE + self.species * 0.5;
        let within = steps - floor(steps) as f32;
        let lift = (ramp(within, 0.3, 0.7) - within) * TERRACE;
        self.smooth_altitude + lift * self.cliffs
    }

    /// The altitude at which snow begins.
    pub fn snow_line(&self) -> f32 {
        let line = 68.0 + 13.0 * self.warmth + 6.0 * self.mottle;
        lerp(line, 0.0, ramp(self.warmth + 0.03 * self.mottle, -0.62, -0.8))
    }

    /// The altitude at which soil and trees end.
    pub fn tree_line(&self) -> f32 {
        61.0 + 8.0 * self.warmth + 6.0 * self.mottle
    }

    pub fn is_desert(&self) -> bool {
        self.desert + 0.15 * self.mottle > 0.5
    }
}

pub struct Climate {
    warmth: f32,
    moisture: f32,
}

impl Climate {
    /// Yellower where it is hot and dry, bluer where it is cold, deeper where it is wet.
    pub fn tint(&self) -> [f32; 3] {
        let parched = ramp(self.warmth - 0.5 * self.moisture, -0.1, 0.7);
        let cold = ramp(self.warmth, 0.0, -0.8);
        let lush = ramp(self.moisture, 0.0, 0.8);
        [
            1.0 + 0.24 * parched - 0.1 * cold - 0.12 * lush,
            1.0 - 0.06 * cold,
            1.0 - 0.18 * parched + 0.2 * cold - 0.06 * lush,
        ]
    }
}

pub struct Relief {
    warp: [Noise; 2],
    crumple: [Noise; 2],
    continents: Noise,
    hills: Noise,
    roughness: Noise,
    ranges: Noise,
    ridges: Noise,
    spurs: Noise,
    rivers: Noise,
    dunes: Noise,
    mesas: Noise,
    warmth: Noise,
    moisture: Noise,
    forests: Noise,
    species: Noise,
    bloom: Noise,
    mottle: Noise,
}

impl Relief {
    pub fn new(seed: Seed) -> Self {
        Self {
            warp: [seed.noise("warp x", 130.0), seed.noise("warp z", 130.0)],
            crumple: [seed.noise("crumple x", 27.0), seed.noise("crumple z", 27.0)],
            continents: seed.noise("continents", 900.0),
            hills: seed.noise("hills", 150.0),
            roughness: seed.noise("roughness", 330.0),
            ranges: seed.noise("ranges", 720.0),
            ridges: seed.noise("ridges", 300.0),
            spurs: seed.noise("spurs", 62.0),
            rivers: seed.noise("rivers", 760.0),
            dunes: seed.noise("dunes", 70.0),
            mesas: seed.noise("mesas", 120.0),
            warmth: seed.noise("warmth", 1150.0),
            moisture: seed.noise("moisture", 560.0),
            forests: seed.noise("forests", 190.0),
            species: seed.noise("species", 240.0),
            bloom: seed.noise("bloom", 45.0),
            mottle: seed.noise("mottle", 15.0),
        }
    }

    pub fn climate(&self, point: [f64; 2]) -> Climate {
        let ([warmth], [moisture]) = self.weather(&point.map(|axis| [axis]));
        Climate { warmth, moisture }
    }

    /// Warmth and moisture.
    fn weather<const N: usize>(&self, points: &Points<N>) -> ([f32; N], [f32; N]) {
        (self.warmth.fractal(points, 2), self.moisture.at_each(points))
    }

    pub fn site(&self, x: i32, z: i32) -> Site {
        self.sites([[x, z]])[0]
    }

    /// Many at once take half the time each.
    pub fn sites<const N: usize>(&self, places: [[i32; 2]; N]) -> [Site; N] {
        let points: &Points<N> = &from_fn(|axis| from_fn(|i| f64::from(places[i][axis])));
        // Bending the plane makes rivers meander and coasts wander. Crumpling it finely hardly
        // shows on gentle ground, and breaks steep ground into crags.
        let shifted = |from: &Points<N>, fields: &[Noise; 2], blocks: f32| -> Points<N> {
            from_fn(|axis| {
                let shifts = fields[axis].at_each(points);
                from_fn(|i| from[axis][i] + f64::from(shifts[i] * blocks))
            })
        };
        let crumpled = &shifted(points, &self.crumple, 3.4);
        let bent = &shifted(crumpled, &self.warp, 13.0);
        let (warmths, moistures) = self.weather(bent);
        let continents = self.continents.fractal(bent, 4);
        let rivers = self.rivers.fractal(bent, 2);
        let hills = self.hills.fractal(crumpled, 3);
        let forests = self.forests.fractal(points, 2);
        let [roughnesses, mottles, blooms] =
            [self.roughness, self.mottle, self.bloom].map(|field| field.at_each(points));
        let [ranges, species] = [self.ranges, self.species].map(|field| field.at_each(bent));
        let mountains = LazyCell::new(|| (self.spurs.at_each(points), self.ridged(crumpled)));
        let deserts =
            LazyCell::new(|| (self.mesas.fractal(crumpled, 3), self.dunes.at_each(points)));

        from_fn(|i| {
            let warmth = warmths[i];
            let moisture = moistures[i];
            let mottle = mottles[i];
            let continent = continents[i] + 0.08;
            let from_river = rivers[i].abs();
            let inland = ramp(continent, -0.3, 0.0);
            let roughness = ramp(roughnesses[i], -0.4, 0.8);

            // Mountains keep back from rivers and the sea, which leaves valleys between the ranges.
            let range = ramp(ranges[i], -0.35, 0.7)
                * ramp(continent, -0.5, 0.22)
                * ramp(from_river, -0.14, 0.55);
            let desert = ramp(warmth - 0.5 * moisture, 0.42, 0.62) * ramp(range, 0.3, 0.06);

            let mut altitude = polyline(&SHORE_PROFILE, continent)
                + (hills[i] + 0.45 * inland) * lerp(3.0, lerp(4.0, 15.0, roughness), inland);
            let mut cliffs = 0.55 * ramp(roughness, 0.6, 1.0);
            if range > 0.0 {
                let (spurs, ridges) = &*mountains;
                // Spurs and gullies are deepest on the flanks, which would otherwise be smooth walls.
                let spurs = (0.45 - spurs[i].abs()) * 40.0 * range * (1.15 - range);
                altitude += range * (14.0 + 122.0 * ridges[i] + 1.3 * mottle) + spurs;
                cliffs = lerp(cliffs, 0.15 + 0.4 * roughness, ramp(range, 0.0, 0.4));
            }
            if desert > 0.0 {
                let (mesas, sways) = &*deserts;
                let mesa = ramp(mesas[i], 0.42, 0.78) * ramp(desert, 0.6, 1.0);
                altitude += inland * lerp(desert * dune(places[i], sways[i]), 30.0, mesa);
                cliffs = lerp(cliffs * (1.0 - desert), 0.95, ramp(mesa, 0.0, 0.25));
            }
            altitude = cut_river(altitude, from_river);

            let woods = forests[i] + 0.35 * moisture + 0.9 * range.min(0.3);
            Site {
                smooth_altitude: squeeze_summit(altitude),
                cliffs: cliffs * ramp(altitude, 3.0, 10.0),
                warmth,
                desert,
                forest: ramp(woods, 0.02, 0.4) * (1.0 - desert),
                species: species[i],
                bloom: blooms[i],
                mottle,
            }
        })
    }

    /// From 0 to 1, with sharp crests. Finer ridges grow only on the flanks of coarser ones.
    fn ridged<const N: usize>(&self, points: &Points<N>) -> [f32; N] {
        let mut sums = [0.0; N];
        let mut strength = 0.58;
        let mut footholds = [1.0; N];
        for octave in self.ridges.octaves().take(4) {
            for (i, value) in octave.at_each(points).into_iter().enumerate() {
                let crest = square(1.0 - 0.85 * value.abs()) * footholds[i];
                sums[i] += crest * strength;
                footholds[i] = (0.25 + 1.3 * crest).min(1.0);
            }
            strength *= 0.46;
        }
        sums
    }
}

/// Crests across the wind, with a long slope on one side and a short one on the other.
fn dune([x, z]: [i32; 2], sway: f32) -> f32 {
    let phase = (f64::from(x) * 0.8 + f64::from(z) * 0.6) / 36.0 + f64::from(sway) * 0.55;
    let along = (phase - phase.floor()) as f32;
    (along / 0.68).min((1.0 - along) / 0.32) * (5.0 + 2.0 * sway)
}

/// Lowers the land into a wide valley, and the valley into a channel below the sea.
fn cut_river(altitude: f32, from_river: f32) -> f32 {
    let valley = lerp(altitude.min(2.2 + 0.14 * altitude), altitude, ramp(from_river, 0.03, 0.26));
    lerp(valley.min(RIVER_BED), valley, ramp(from_river, 0.0, 0.062))
}

/// Keeps peaks under the clouds without flattening them.
fn squeeze_summit(altitude: f32) -> f32 {
    let excess = altitude - SUMMITS.0;
    let room = SUMMITS.1 - SUMMITS.0;
    if excess > 0.0 {
        SUMMITS.0 + room * excess / (square(room) + square(excess)).sqrt()
    } else {
        altitude
    }
}
