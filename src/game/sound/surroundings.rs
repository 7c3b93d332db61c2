//! Judges what sort of place the player is in, by sampling a few thousand blocks.

use nalgebra_glm::{DVec3, smoothstep};

use crate::content::Material;
use crate::game::world::World;
use crate::voxels::day_cycle::sun_height;
use crate::voxels::math::{BlockPos, WORLD_HEIGHT};
use crate::voxels::world::Light;

/// The ground is sampled on a square grid that has this many points on each side.
const SAMPLES_PER_SIDE: i32 = 9;
/// The distance between those points, in blocks.
const SAMPLE_SPACING: i32 = 5;
/// The search for the ground starts this many blocks above the eye.
const SEARCH_ABOVE: i32 = 14;
/// The search for the ground ends this many blocks below the eye.
const SEARCH_BELOW: i32 = 16;
/// Ground counts as outdoors only if its sunlight is above this level.
const SHADED_SUNLIGHT: u8 = 7;
/// A sample of leaves counts for this many samples of grass.
const LEAVES_WEIGHT: f32 = 3.0;

/// The x and z offsets from the head of the columns in which a roof is looked for.
const ROOF_PROBES: [[i32; 2]; 5] = [[0, 0], [2, 0], [-2, 0], [0, 2], [0, -2]];
/// A roof is measured only up to this thickness.
const MAX_ROOF_THICKNESS: usize = 8;

/// The wind starts to rise at this height. The two heights suit generated land, and do not depend
/// on the height of the world.
const CALM_HEIGHT: f32 = 70.0;
/// The wind reaches its full strength at this height.
const WINDY_HEIGHT: f32 = 140.0;

/// A description of the player's place. Every field but `to_sea` is between 0 and 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Surroundings {
    /// The fraction of outdoor sound that reaches the player. It is less under a roof, and 0 in a
    /// cave.
    pub exposure: f32,
    /// The degree to which the place is a cave, which is dark and has a thick roof.
    pub cave: f32,
    /// How high the player is. This is the greater of a measure of their altitude and a measure of
    /// their height above the ground.
    pub height: f32,
    /// The amount of grass and trees nearby.
    pub greenery: f32,
    /// The amount of open water nearby.
    pub sea: f32,
    /// The offset from the eye to the middle of that water.
    pub to_sea: DVec3,
    /// The strength of day, which is 0 while the sun is down.
    pub day: f32,
    /// The strength of night, which is 0 while the sun is up.
    pub night: f32,
}

/// Counts of what was found at the points of the sampling grid.
#[derive(Default)]
struct GroundSamples {
    green: f32,
    water: f32,
    /// The number of points at which the ground is too far below to be found.
    no_ground: f32,
    /// The sum of the offsets from the head to the samples of water.
    water_offset_sum: DVec3,
}

impl Surroundings {
    pub fn survey(world: &World, eye: DVec3, time: f64) -> Self {
        let head = BlockPos::containing(eye);
        let sun = sun_height(time) as f32;
        // Day fades in as the sun clears the horizon, and night once the sun is well below it.
        let day = smoothstep(-0.05, 0.2, sun);
        let night = smoothstep(0.05, 0.3, -sun);
        let Some(light) = world.light(head) else { return Self { day, night, ..Self::default() } };

        let roofs = ROOF_PROBES.map(|[x, z]| roof_thickness(world, head.offset([x, 0, z])));
        let roofed_count = roofs.iter().filter(|&&thickness| thickness > 0).count();
        let roofed_fraction = roofed_count as f32 / roofs.len() as f32;
        let mean_thickness = roofs.iter().sum::<usize>() as f32 / roofs.len() as f32;
        let sunlight = f32::from(light.sun()) / f32::from(Light::MAX);
        let darkness = 1.0 - smoothstep(0.1, 0.8, sunlight);
        // A roof starts to make a cave at a thickness of 2 blocks, and does so fully at 6.
        let cave = roofed_fraction * smoothstep(2.0, 6.0, mean_thickness) * darkness;

        let ground = GroundSamples::around(world, head);
        let fraction = |count: f32| count / (SAMPLES_PER_SIDE * SAMPLES_PER_SIDE) as f32;
        let altitude = smoothstep(CALM_HEIGHT, WINDY_HEIGHT, eye.y as f32);
        // Flying high above low ground counts for at most 0.6 of the full height.
        let above_ground = 0.6 * fraction(ground.no_ground);
        // Sunlight shows how open the place is, and a roof takes away up to 0.7 of that openness.
        let openness = 0.75 * sunlight * (1.0 - 0.7 * roofed_fraction);
        Self {
            // Outside a cave, at least a quarter of the outdoor sound always gets through.
            exposure: (1.0 - cave) * (0.25 + openness),
            cave,
            height: altitude.max(above_ground),
            // Each pair of limits gives the fractions of the samples that count as none and as all.
            greenery: smoothstep(0.02, 0.6, fraction(ground.green)),
            sea: smoothstep(0.06, 0.45, fraction(ground.water)),
            to_sea: ground.water_offset_sum / f64::from(ground.water).max(1.0),
            day,
            night,
        }
    }
}

impl GroundSamples {
    fn around(world: &World, head: BlockPos) -> Self {
        let mut samples = Self::default();
        let radius = SAMPLES_PER_SIDE / 2;
        for z in -radius..=radius {
            for x in -radius..=radius {
                samples.add(world, head, x * SAMPLE_SPACING, z * SAMPLE_SPACING);
            }
        }
        samples
    }

    /// Samples the ground in the column that is offset from `head` by `x` and `z`.
    fn add(&mut self, world: &World, head: BlockPos, x: i32, z: i32) {
        let mut heights = (-SEARCH_BELOW..=SEARCH_ABOVE).rev();
        let Some(y) = heights.find(|&y| is_ground_or_unloaded(world, head.offset([x, y, z])))
        else {
            self.no_ground += 1.0;
            return;
        };
        let surface = head.offset([x, y, z]);
        let Some(kind) = world.kind(surface) else { return };
        let Some(light) = world.light(surface.offset([0, 1, 0])) else { return };
        if light.sun() <= SHADED_SUNLIGHT {
            return;
        }
        if kind.is_liquid {
            self.water += 1.0;
            self.water_offset_sum += DVec3::new(x.into(), y.into(), z.into());
        } else if kind.material == Material::Leaves {
            self.green += LEAVES_WEIGHT;
        } else if kind.material == Material::Grass {
            self.green += 1.0;
        }
    }
}

fn is_ground_or_unloaded(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_none_or(|kind| kind.solid || kind.is_liquid)
}

/// Counts the solid blocks above `pos`. Leaves give no shelter, so they are not counted.
fn roof_thickness(world: &World, pos: BlockPos) -> usize {
    let lowest = pos.y.saturating_add(1).max(0);
    (lowest..WORLD_HEIGHT)
        .filter_map(|y| world.kind(BlockPos { y, ..pos }))
        .filter(|kind| kind.solid && kind.material != Material::Leaves)
        .take(MAX_ROOF_THICKNESS)
        .count()
}
