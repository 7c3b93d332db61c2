//! What sort of place the player is in, judged from a few thousand blocks.

use nalgebra_glm::{DVec3, smoothstep};

use crate::content::{BlockKind, Material};
use crate::game::world::World;
use crate::voxels::day_cycle::sun_height;
use crate::voxels::math::{BlockPos, WORLD_HEIGHT};

/// The ground is sampled on a square of this many points a side, this far apart.
const SAMPLES: i32 = 9;
const SPACING: i32 = 5;
/// How far above and below the eye the ground is looked for.
const ABOVE: i32 = 14;
const BELOW: i32 = 16;
/// The wind rises between these heights.
const WINDY: [f32; 2] = [70.0, 140.0];

/// Each number is from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Surroundings {
    /// How much of the outdoors reaches the player: less under a roof, and none in a cave.
    pub exposure: f32,
    pub cave: f32,
    pub height: f32,
    /// How much grass and how many trees there are.
    pub greenery: f32,
    /// How much open water there is.
    pub sea: f32,
    /// From the eye to the middle of that water.
    pub to_sea: DVec3,
    pub day: f32,
    pub night: f32,
}

impl Surroundings {
    pub fn survey(world: &World, eye: DVec3, time: f64) -> Self {
        let head = BlockPos::containing(eye);
        let sun = sun_height(time) as f32;
        let day = smoothstep(-0.05, 0.2, sun);
        let night = smoothstep(0.05, 0.3, -sun);
        let Some(light) = world.light(head) else { return Self { day, night, ..Self::default() } };

        let mut green = 0.0;
        let mut water = 0.0;
        let mut air = 0.0;
        let mut to_sea = DVec3::zeros();
        for index in 0..SAMPLES * SAMPLES {
            let [x, z] = [index % SAMPLES, index / SAMPLES].map(|it| (it - SAMPLES / 2) * SPACING);
            let mut column = (-BELOW..=ABOVE).rev().map(|y| (y, head.offset([x, y, z])));
            let is_ground = |kind: &BlockKind| kind.solid || kind.is_liquid;
            let Some((y, top)) = column.find(|&(_, at)| world.kind(at).is_none_or(is_ground))
            else {
                air += 1.0;
                continue;
            };
            let is_lit = world.light(top.offset([0, 1, 0])).is_some_and(|it| it.sun() > 7);
            match world.kind(top).filter(|_| is_lit) {
                Some(kind) if kind.is_liquid => {
                    water += 1.0;
                    to_sea += DVec3::new(x.into(), y.into(), z.into());
                }
                Some(kind) if kind.material == Material::Leaves => green += 3.0,
                Some(kind) if kind.material == Material::Grass => green += 1.0,
                _ => {}
            }
        }
        let share = |count: f32| count / (SAMPLES * SAMPLES) as f32;

        let roofs =
            [[0, 0], [2, 0], [-2, 0], [0, 2], [0, -2]].map(|[x, z]| roof(world, head, x, z));
        let roofed = roofs.iter().filter(|&&thickness| thickness > 0).count() as f32 / 5.0;
        let thickness = roofs.iter().sum::<usize>() as f32 / 5.0;
        let sky = f32::from(light.sun()) / 15.0;
        let cave = roofed * smoothstep(2.0, 6.0, thickness) * (1.0 - smoothstep(0.1, 0.8, sky));
        Self {
            exposure: (1.0 - cave) * (0.25 + 0.75 * sky * (1.0 - 0.7 * roofed)),
            cave,
            height: smoothstep(WINDY[0], WINDY[1], eye.y as f32).max(0.6 * share(air)),
            greenery: smoothstep(0.02, 0.6, share(green)),
            sea: smoothstep(0.06, 0.45, share(water)),
            to_sea: to_sea / f64::from(water).max(1.0),
            day,
            night,
        }
    }
}

/// How many blocks, up to 8, are overhead. Leaves are no shelter.
fn roof(world: &World, head: BlockPos, x: i32, z: i32) -> usize {
    let above =
        (head.y.max(-1)..WORLD_HEIGHT - 1).map(|y| BlockPos { y, ..head }.offset([x, 1, z]));
    let kinds = above.filter_map(|at| world.kind(at));
    kinds.filter(|kind| kind.solid && kind.material != Material::Leaves).take(8).count()
}
