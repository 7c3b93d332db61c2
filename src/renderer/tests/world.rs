//! Tests of the world as a whole: far places, its edge, seams and water.

use super::*;
use crate::game::generator::{Generator, GeneratorSpec};
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};
use crate::voxels::world::{ColumnBlocks, ColumnSource};

/// Generated land that is moved by the same number of columns along both x and z.
struct ShiftedLand {
    generator: Generator,
    columns: i32,
}

impl ColumnSource for ShiftedLand {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        self.generator.column(ColumnPos::new(pos.x - self.columns, pos.z - self.columns))
    }
}

/// Takes four pictures, a tiny step apart, from just above the ground at x = z = `start`. Both the
/// land and the eye are moved by `shift` blocks, so `shift` should make no difference.
fn pictures_of_tiny_steps(start: i32, shift: i32) -> [RgbaImage; 4] {
    let spec = GeneratorSpec::new(Scene::Terrain, "far");
    let generator = Generator::new(&spec, &Blocks::built_in()).unwrap();
    let land = ShiftedLand { generator, columns: shift / CHUNK_SIZE as i32 };
    let options = SceneOptions { render_distance: Some(2), ..options_for("standard") };
    let mut rig = Rig::with_source(&options, land);

    let shifted = start + shift;
    let origin = f64::from(shifted);
    rig.look_from([origin, 200.0, origin], 0.0, 0.0);
    let is_ground =
        |y| rig.session.world.block(BlockPos::new(shifted, y, shifted)) != Some(Block::AIR);
    let ground = (0..WORLD_HEIGHT).rfind(|&y| is_ground(y)).unwrap();
    let height = f64::from(ground) + 4.0;
    // Each step is a quarter of the smallest that an f32 can represent a million blocks out.
    [0.0, 1.0, 2.0, 3.0].map(|step| {
        rig.look_from([origin + step / 64.0, height, origin - step / 64.0], 40.0, -20.0)
    })
}

#[test]
fn the_picture_a_million_blocks_out_is_as_steady_as_at_the_origin() {
    // This distance is a whole number of periods of the waves, the wind and the clouds.
    const SHIFT: i32 = 13 * 76_800;
    for sign in [1, -1] {
        let start = sign * (1_000_000 - SHIFT);
        let near = pictures_of_tiny_steps(start, 0);
        let far = pictures_of_tiny_steps(start, sign * SHIFT);
        assert!(count_changed(&near[0], &near[1], 2) > 500, "each step should show");
        assert!(near == far);
    }
}

#[test]
fn the_edge_of_the_world_fades_into_whatever_sky_is_behind_it() {
    // A wall stands at the render distance, in front of a sunset.
    let wall = filled_where(Block::STONE, |pos| pos.z == 47);
    let mut rig = Rig::with_blocks(&options_for("standard"), wall);
    rig.session.frame.time = 150.0;
    rig.show_only(&[Layer::Sky, Layer::Clouds]);
    let sky_alone = rig.look_from([0.0, 5.0, -1.0], 90.0, 15.0);

    rig.show_default_layers();
    rig.session.frame.options.cull = Cull::None;
    assert_eq!(changed_pixels(&rig.picture(), &sky_alone, 1), []);
    let closer = rig.look_from([0.0, 5.0, 10.0], 90.0, 15.0);
    assert!(count_changed(&closer, &sky_alone, 8) > 10_000, "the wall should show from closer");
}

#[test]
fn merged_quads_leave_no_pinholes() {
    // Two kinds of block in patches of many sizes make T-junctions all over a floor.
    let patchy_floor = |pos: BlockPos| {
        if pos.y != 10 {
            return Block::AIR;
        }
        // Each run of three blocks along x gets its own seed, from two arbitrary primes.
        let patch_seed = (pos.x / 3 * 131) ^ (pos.z * 7919);
        // One run in five is snow.
        let is_snow = fastrand::Rng::with_seed(patch_seed as u64).u8(..5) == 0;
        if is_snow { Block::SNOW } else { Block::SAND }
    };
    let options = SceneOptions { size: Some([1280, 720]), ..options_for("standard") };
    let mut rig = Rig::with_blocks(&options, patchy_floor);
    for step in 0..12 {
        let picture = rig.look_from([0.37 * f64::from(step), 22.3, 0.1], 31.0 * step as f32, -62.0);
        // A pinhole would show the black background.
        assert_eq!(count_pixels(&picture, |pixel| pixel[RED] == 0), 0, "step {step}");
    }
}

#[test]
fn the_surface_of_water_shows_from_below_and_its_waves_move() {
    let sea = filled_where(Block::WATER, |pos| pos.y < 20);
    let mut rig = Rig::with_blocks(&options_for("standard"), sea);
    let from_below = rig.look_from([0.0, 17.0, 0.0], 0.0, 60.0);
    assert!(from_below.pixels().all(|pixel| pixel[BLUE] > 40));

    let from_above = rig.look_from([0.0, 23.0, 0.0], 0.0, -40.0);
    rig.session.frame.time = 1.0;
    assert!(count_changed(&from_above, &rig.picture(), 3) > 5000, "the waves should move");
}

/// Returns the colour that is seen through two panes, first towards +X and then towards −X.
fn colors_through(near: Block, far: Block) -> [Rgba<u8>; 2] {
    // A pair of panes stands on each side of the eye. One pair is in the same chunk as the eye, and
    // the other pair is not.
    let panes = move |pos: BlockPos| {
        let is_in_pane = pos.y.abs_diff(20) < 3 && pos.z.abs() < 3;
        match pos.x.abs() {
            3 if is_in_pane => near,
            6 if is_in_pane => far,
            _ => Block::AIR,
        }
    };
    let mut rig = Rig::with_blocks(&options_for("standard"), panes);
    [0.0, 180.0].map(|yaw| rig.look_from([0.5, 20.5, 0.5], yaw, 0.0)[CENTER])
}

#[test]
fn water_and_glass_show_through_each_other() {
    let assert_both_show = |near: Block, far: Block| {
        let both = colors_through(near, far);
        let only_near = colors_through(near, Block::AIR);
        let only_far = colors_through(Block::AIR, far);
        for side in 0..2 {
            assert_ne!(both[side], only_near[side]);
            assert_ne!(both[side], only_far[side]);
        }
    };
    assert_both_show(Block::GLASS, Block::WATER);
    assert_both_show(Block::WATER, Block::GLASS);
}
