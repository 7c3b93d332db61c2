//! The shape and climate of the land at any point.

use std::array::from_fn;
use std::cell::LazyCell;

use bytemuck::{Pod, Zeroable};

use crate::game::generator::curve::{Knot, floor, lerp, piecewise_linear, ramp, square};
use crate::game::generator::random::{Noise, Seed};
use crate::game::generator::simplex::Points;

/// The altitude for each value of the continent noise. The curve rises from the deep sea over a
/// shelf and a beach to lowland and upland.
const SHORE_PROFILE: [Knot; 7] = [
    Knot { input: -1.0, output: -30.0 },
    Knot { input: -0.55, output: -15.0 },
    Knot { input: -0.36, output: -4.0 },
    Knot { input: -0.27, output: 1.0 },
    Knot { input: -0.15, output: 4.0 },
    Knot { input: 0.3, output: 11.0 },
    Knot { input: 1.0, output: 22.0 },
];
/// Altitudes above this one are compressed, so that they never reach [`MAX_ALTITUDE`].
const SUMMIT_START: f32 = 104.0;
const MAX_ALTITUDE: f32 = 142.0;
/// The altitude of the bottom of a river.
const RIVER_BED: f32 = -4.5;
/// The height of one cliff and the ledge above it.
const TERRACE: f32 = 13.0;

/// The shape and climate of the land at one spot. Every field varies smoothly, so samples can be
/// interpolated.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct TerrainSample {
    /// The altitude before cliffs are cut.
    smooth_altitude: f32,
    /// The degree to which slopes turn into cliffs and ledges, from 0 to 1.
    cliffs: f32,
    /// The temperature runs from about −1 to 1.
    pub temperature: f32,
    /// The degree to which the land is desert, from 0 to 1.
    pub desert: f32,
    /// The density of the forest, from 0 to 1.
    pub forest: f32,
    /// Noise from about −1 to 1 that picks the kinds of tree and flower.
    pub species: f32,
    /// Noise from about −1 to 1 that is high where flowers grow. It also varies beaches and reefs.
    pub flower_noise: f32,
    /// Small-scale noise that roughens the borders between materials.
    pub fine_noise: f32,
}

impl TerrainSample {
    /// Returns the number of blocks above the sea, with cliffs cut.
    pub fn altitude(&self) -> f32 {
        if self.cliffs == 0.0 {
            return self.smooth_altitude;
        }
        // The slowly changing species noise shifts the terraces, so that ledges do not line up
        // across a mountain.
        let terraces = self.smooth_altitude / TERRACE + self.species * 0.5;
        let fraction = terraces - floor(terraces) as f32;
        // Easing the fraction flattens both ends of a terrace, and steepens its middle to a cliff.
        let lift = (ramp(fraction, 0.3, 0.7) - fraction) * TERRACE;
        self.smooth_altitude + lift * self.cliffs
    }

    /// Returns the altitude at which snow begins. In the coldest places it falls to sea level.
    pub fn snow_line(&self) -> f32 {
        let line = 68.0 + 13.0 * self.temperature + 6.0 * self.fine_noise;
        lerp(line, 0.0, ramp(self.temperature + 0.03 * self.fine_noise, -0.62, -0.8))
    }

    /// Returns the altitude at which soil and trees end.
    pub fn tree_line(&self) -> f32 {
        61.0 + 8.0 * self.temperature + 6.0 * self.fine_noise
    }

    pub fn is_desert(&self) -> bool {
        self.desert + 0.15 * self.fine_noise > 0.5
    }
}

pub struct Climate {
    temperature: f32,
    moisture: f32,
}

impl Climate {
    /// Returns the foliage tint, which is yellower where the land is hot and dry, bluer where it is
    /// cold, and deeper green where it is wet.
    pub fn tint(&self) -> [f32; 3] {
        let parched = ramp(self.temperature - 0.5 * self.moisture, -0.1, 0.7);
        let cold = ramp(self.temperature, 0.0, -0.8);
        let lush = ramp(self.moisture, 0.0, 0.8);
        [
            1.0 + 0.24 * parched - 0.1 * cold - 0.12 * lush,
            1.0 - 0.06 * cold,
            1.0 - 0.18 * parched + 0.2 * cold - 0.06 * lush,
        ]
    }
}

/// The noise that only mountains need, at each of several points.
struct MountainNoise<const N: usize> {
    /// The side ridges and gullies on a mountain's flanks.
    spurs: [f32; N],
    ridges: [f32; N],
}

/// The noise that only deserts need, at each of several points.
struct DesertNoise<const N: usize> {
    mesas: [f32; N],
    dunes: [f32; N],
}

/// The noise fields that make up the terrain.
pub struct TerrainNoise {
    /// These fields displace x and z on a large scale.
    warp: [Noise; 2],
    /// These fields displace x and z on a small scale.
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
    temperature: Noise,
    moisture: Noise,
    forests: Noise,
    species: Noise,
    flower_noise: Noise,
    fine_noise: Noise,
}

impl TerrainNoise {
    /// Derives the fields from a seed. Each string goes into its field's seed, so it must not
    /// change. Each number is the size of the field's features, in blocks.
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
            temperature: seed.noise("warmth", 1150.0),
            moisture: seed.noise("moisture", 560.0),
            forests: seed.noise("forests", 190.0),
            species: seed.noise("species", 240.0),
            flower_noise: seed.noise("bloom", 45.0),
            fine_noise: seed.noise("mottle", 15.0),
        }
    }

    pub fn climate(&self, [x, z]: [f64; 2]) -> Climate {
        // `Points` holds all the x values and then all the z values. Here there is one point.
        let point = &[[x], [z]];
        let [temperature] = self.temperatures(point);
        let [moisture] = self.moisture.at_each(point);
        Climate { temperature, moisture }
    }

    fn temperatures<const N: usize>(&self, points: &Points<N>) -> [f32; N] {
        self.temperature.fractal(points, 2)
    }

    pub fn sample(&self, x: i32, z: i32) -> TerrainSample {
        self.samples([[x, z]])[0]
    }

    /// Samples several spots at once, which takes half as long for each as sampling them singly.
    pub fn samples<const N: usize>(&self, spots: [[i32; 2]; N]) -> [TerrainSample; N] {
        let points: &Points<N> = &[spots.map(|[x, _]| x.into()), spots.map(|[_, z]| z.into())];
        // Most fields are sampled at displaced points, which is known as domain warping. The large
        // warp makes rivers meander and coasts wander. The small one hardly shows on gentle ground,
        // and breaks steep ground into crags.
        let displace = |mut displaced: Points<N>, fields: &[Noise; 2], blocks: f32| {
            for (coordinates, field) in displaced.iter_mut().zip(fields) {
                for (coordinate, shift) in coordinates.iter_mut().zip(&field.at_each(points)) {
                    *coordinate += f64::from(shift * blocks);
                }
            }
            displaced
        };
        let crumpled = &displace(*points, &self.crumple, 3.4);
        let warped = &displace(*crumpled, &self.warp, 13.0);

        let temperatures = self.temperatures(warped);
        let moistures = self.moisture.at_each(warped);
        let continents = self.continents.fractal(warped, 4);
        let rivers = self.rivers.fractal(warped, 2);
        let hills = self.hills.fractal(crumpled, 3);
        let forests = self.forests.fractal(points, 2);
        let roughnesses = self.roughness.at_each(points);
        let fine_noises = self.fine_noise.at_each(points);
        let flower_noises = self.flower_noise.at_each(points);
        let ranges = self.ranges.at_each(warped);
        let species = self.species.at_each(warped);
        // These fields are sampled only if some spot turns out to need them.
        let mountains = LazyCell::new(|| MountainNoise {
            spurs: self.spurs.at_each(points),
            ridges: self.ridged(crumpled),
        });
        let deserts = LazyCell::new(|| DesertNoise {
            mesas: self.mesas.fractal(crumpled, 3),
            dunes: self.dunes.at_each(points),
        });

        from_fn(|i| {
            let temperature = temperatures[i];
            let moisture = moistures[i];
            let fine_noise = fine_noises[i];
            let continent = continents[i] + 0.08;
            // Rivers run along the lines where their noise is 0.
            let from_river = rivers[i].abs();
            let inland = ramp(continent, -0.3, 0.0);
            let roughness = ramp(roughnesses[i], -0.4, 0.8);

            // `range` runs from 0 outside a mountain range to 1 at its heart. Mountains keep back
            // from rivers and the sea, which leaves valleys between the ranges.
            let range = ramp(ranges[i], -0.35, 0.7)
                * ramp(continent, -0.5, 0.22)
                * ramp(from_river, -0.14, 0.55);
            let desert = ramp(temperature - 0.5 * moisture, 0.42, 0.62) * ramp(range, 0.3, 0.06);

            let hill_height = lerp(3.0, lerp(4.0, 15.0, roughness), inland);
            let mut altitude = piecewise_linear(&SHORE_PROFILE, continent)
                + (hills[i] + 0.45 * inland) * hill_height;
            let mut cliffs = 0.55 * ramp(roughness, 0.6, 1.0);
            if range > 0.0 {
                let MountainNoise { spurs, ridges } = &*mountains;
                // Spurs and gullies are deepest on the flanks, which would otherwise be smooth
                // walls.
                let spurs = (0.45 - spurs[i].abs()) * 40.0 * range * (1.15 - range);
                altitude += range * (14.0 + 122.0 * ridges[i] + 1.3 * fine_noise) + spurs;
                cliffs = lerp(cliffs, 0.15 + 0.4 * roughness, ramp(range, 0.0, 0.4));
            }
            if desert > 0.0 {
                let DesertNoise { mesas, dunes } = &*deserts;
                let mesa = ramp(mesas[i], 0.42, 0.78) * ramp(desert, 0.6, 1.0);
                altitude += inland * lerp(desert * dune_height(spots[i], dunes[i]), 30.0, mesa);
                cliffs = lerp(cliffs * (1.0 - desert), 0.95, ramp(mesa, 0.0, 0.25));
            }
            altitude = cut_river(altitude, from_river);

            // Forests are denser on wet land and on foothills.
            let woods = forests[i] + 0.35 * moisture + 0.9 * range.min(0.3);
            TerrainSample {
                smooth_altitude: compress_summit(altitude),
                // Cliffs fade out towards the shore.
                cliffs: cliffs * ramp(altitude, 3.0, 10.0),
                temperature,
                desert,
                forest: ramp(woods, 0.02, 0.4) * (1.0 - desert),
                species: species[i],
                flower_noise: flower_noises[i],
                fine_noise,
            }
        })
    }

    /// Returns ridged noise from 0 to 1, which has sharp crests. Each octave is weighted by the one
    /// before, so fine ridges grow only on the flanks of coarser ones.
    fn ridged<const N: usize>(&self, points: &Points<N>) -> [f32; N] {
        let mut sums = [0.0; N];
        let mut strength = 0.58;
        let mut weights = [1.0; N];
        for octave in self.ridges.octaves().take(4) {
            for (i, value) in octave.at_each(points).into_iter().enumerate() {
                let crest = square(1.0 - 0.85 * value.abs()) * weights[i];
                sums[i] += crest * strength;
                weights[i] = (0.25 + 1.3 * crest).min(1.0);
            }
            strength *= 0.46;
        }
        sums
    }
}

/// Returns the height of the dunes at a spot. Their crests run across the wind, with a long slope
/// on one side and a short one on the other. `noise` bends the crests and varies their height.
fn dune_height([x, z]: [i32; 2], noise: f32) -> f32 {
    const WAVELENGTH: f64 = 36.0;
    // The wind blows along the unit vector (0.8, 0.6).
    let downwind = f64::from(x) * 0.8 + f64::from(z) * 0.6;
    let phase = downwind / WAVELENGTH + f64::from(noise) * 0.55;
    let fraction = (phase - phase.floor()) as f32;
    let long_slope = fraction / 0.68;
    let short_slope = (1.0 - fraction) / 0.32;
    long_slope.min(short_slope) * (5.0 + 2.0 * noise)
}

/// Lowers the land into a wide valley, and the valley into a channel below the sea.
fn cut_river(altitude: f32, from_river: f32) -> f32 {
    let valley = lerp(altitude.min(2.2 + 0.14 * altitude), altitude, ramp(from_river, 0.03, 0.26));
    lerp(valley.min(RIVER_BED), valley, ramp(from_river, 0.0, 0.062))
}

/// Keeps peaks under the clouds without flattening them.
fn compress_summit(altitude: f32) -> f32 {
    let excess = altitude - SUMMIT_START;
    let room = MAX_ALTITUDE - SUMMIT_START;
    if excess > 0.0 {
        // This curve starts with a slope of 1, and levels off as it nears `MAX_ALTITUDE`.
        SUMMIT_START + room * excess / (square(room) + square(excess)).sqrt()
    } else {
        altitude
    }
}
