//! The world as a whole: far places, its edge, seams and water.

use super::*;
use crate::game::generator::{Generator, GeneratorSpec, Scene};

/// Generated land, moved by some columns along x and z.
struct Moved(Generator, i32);

impl ColumnSource for Moved {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        self.0.column(ColumnPos::new(pos.x - self.1, pos.z - self.1))
    }
}

#[test]
fn the_picture_a_million_blocks_out_is_as_steady_as_at_the_origin() {
    // A whole number of periods of the waves, the wind and the clouds.
    const PERIODS: i32 = 13 * 76_800;
    for sign in [1, -1] {
        let [near, far] = [0, sign * PERIODS].map(|shift| {
            let generator =
                Generator::new(&GeneratorSpec::new(Scene::Terrain, "far"), &Blocks::built_in())
                    .unwrap();
            let mut rig = Rig::with_source(
                &SceneOptions { render_distance: Some(2), ..options("standard") },
                Moved(generator, shift / 48),
            );
            let start = f64::from(sign * (1_000_000 - PERIODS) + shift);
            rig.look_from([start, 200.0, start], 0.0, 0.0);
            let is_ground = |y: &i32| {
                rig.session.world.block(BlockPos::new(start as i32, *y, start as i32))
                    != Some(Block::AIR)
            };
            let height = f64::from((0..240).rfind(is_ground).unwrap()) + 4.0;
            // Steps a quarter of what f32 could tell apart out there.
            [0.0, 1.0, 2.0, 3.0].map(|step| {
                rig.look_from([start + step / 64.0, height, start - step / 64.0], 40.0, -20.0)
            })
        });
        assert!(changed(&near[0], &near[1], 2).len() > 500, "each step shows");
        assert!(near == far);
    }
}

#[test]
fn the_edge_of_the_world_fades_into_whatever_sky_is_behind_it() {
    let wall = |pos: BlockPos| if pos.z == 47 { Block::STONE } else { Block::AIR };
    let mut rig = Rig::built(&options("standard"), wall);
    rig.session.frame.time = 150.0;
    rig.session.frame.options.layers = [Layer::Sky, Layer::Clouds].into_iter().collect();
    let sunset = rig.look_from([0.0, 5.0, -1.0], 90.0, 15.0);
    rig.session.frame.options.layers = Default::default();
    rig.session.frame.options.cull = crate::renderer::scene::Cull::None;
    assert_eq!(changed(&rig.picture(), &sunset, 1), []);
    assert!(changed(&rig.look_from([0.0, 5.0, 10.0], 90.0, 15.0), &sunset, 8).len() > 10_000);
}

#[test]
fn merged_quads_leave_no_pinholes() {
    // Two kinds of block in patches of many sizes make T-junctions all over a floor.
    let mut rig =
        Rig::built(&SceneOptions { size: Some([1280, 720]), ..options("standard") }, |pos| {
            let patch =
                fastrand::Rng::with_seed(((pos.x / 3 * 131) ^ (pos.z * 7919)) as u64).u8(..5);
            if pos.y == 10 {
                [Block::SAND, Block::SNOW][usize::from(patch == 0)]
            } else {
                Block::AIR
            }
        });
    for step in 0..12 {
        let picture = rig.look_from([0.37 * f64::from(step), 22.3, 0.1], 31.0 * step as f32, -62.0);
        assert_eq!(picture.pixels().filter(|pixel| pixel[0] == 0).count(), 0, "step {step}");
    }
}

#[test]
fn the_surface_of_water_shows_from_below_and_its_waves_move() {
    let mut rig =
        Rig::built(&options("standard"), |pos| if pos.y < 20 { Block::WATER } else { Block::AIR });
    let from_below = rig.look_from([0.0, 17.0, 0.0], 0.0, 60.0);
    assert!(from_below.pixels().all(|pixel| pixel[2] > 40));
    let from_above = rig.look_from([0.0, 23.0, 0.0], 0.0, -40.0);
    rig.session.frame.time = 1.0;
    assert!(changed(&from_above, &rig.picture(), 3).len() > 5000);
}

#[test]
fn water_and_glass_show_through_each_other() {
    let colour_through = |panes: [Block; 2]| {
        // The panes are in different chunks from one side, and in the same one from the other.
        let mut rig = Rig::built(&options("standard"), move |pos| {
            match (pos.x.abs(), pos.y.abs_diff(20) < 3 && pos.z.abs() < 3) {
                (3, true) => panes[0],
                (6, true) => panes[1],
                _ => Block::AIR,
            }
        });
        [0.0, 180.0].map(|yaw| rig.look_from([0.5, 20.5, 0.5], yaw, 0.0)[(160, 90)])
    };
    let air = Block::AIR;
    let water = Block::WATER;
    let glass = Block::GLASS;
    for [near, far] in [[glass, water], [water, glass]] {
        let [both, only_near, only_far] =
            [[near, far], [near, air], [air, far]].map(colour_through);
        assert!((0..2).all(|side| both[side] != only_near[side] && both[side] != only_far[side]));
    }
}
