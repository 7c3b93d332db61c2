//! Tests that beams reach everything that a ray reaches, and not much more.

use std::ops::Range;

use fastrand::Rng;
use nalgebra_glm::{DVec3, Vec3};

use super::*;
use crate::voxels::math::{
    BlockPos, CHUNK_SIZE, Camera, ChunkPos, ColumnPos, Viewpoint, WORLD_HEIGHT,
};

const ALL_LOADED: TracedRange = TracedRange { reach: f32::INFINITY, loaded: f32::INFINITY };
const PICTURE_SIZE: [u32; 2] = [16, 9];

/// Builds the occluders of a rectangle of columns.
fn occluders(xs: Range<i32>, zs: Range<i32>, is_opaque: impl Fn(BlockPos) -> bool) -> Occluders {
    let row_of = |chunk: ChunkPos, y: usize, z: usize| {
        let mut row = 0;
        for x in 0..CHUNK_SIZE as i32 {
            row |= u64::from(is_opaque(chunk.origin().offset([x, y as i32, z as i32]))) << x;
        }
        row
    };
    let has_holes = false;
    let mut occluders = Occluders::default();
    for z in zs {
        for x in xs.clone() {
            for chunk in ColumnPos::new(x, z).chunks() {
                let cells = OpaqueCells::from_rows(|y, z| row_of(chunk, y, z));
                occluders.insert(chunk, cells, has_holes);
            }
        }
    }
    occluders
}

fn trace(occluders: &Occluders, camera: Camera, range: TracedRange) -> BeamTracer {
    let mut tracer = BeamTracer::default();
    tracer.trace(occluders, &Viewpoint::of(&camera, PICTURE_SIZE), range);
    tracer
}

fn camera_at(eye: [f64; 3], yaw: f32, pitch: f32) -> Camera {
    Camera::from_degrees(eye.into(), yaw, pitch)
}

fn sees(tracer: &BeamTracer, block: [i32; 3]) -> bool {
    tracer.may_see(BlockPos::default(), block, block.map(|coordinate| coordinate + 1))
}

fn random_between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + rng.f64() * (high - low)
}

/// Describes a long strip of hills with caves, floating slabs and thin walls.
fn is_rugged_land(pos: BlockPos) -> bool {
    let BlockPos { x, y, z } = pos;
    // This divides space into boxes whose sides are powers of two, and picks some of them.
    let is_in_picked_box = |size: [u32; 3], percent: u8| {
        let [shift_x, shift_y, shift_z] = size.map(u32::ilog2);
        // The blocks of one box share a seed. The factors are arbitrary.
        let seed = (x >> shift_x) * 70_001 + (y >> shift_y) * 263 + (z >> shift_z) * 9_000_011;
        Rng::with_seed(seed as u64).u8(..100) < percent
    };
    let is_cave = || is_in_picked_box([8, 4, 8], 30) || is_in_picked_box([1, 1, 1], 1);
    let is_slab = || is_in_picked_box([16, 1, 16], 1);
    let is_wall = || y < 130 && (is_in_picked_box([1, 8, 8], 1) || is_in_picked_box([8, 8, 1], 1));

    let ground = 70.0 + 30.0 * (x as f32 / 41.0).sin() * (z as f32 / 29.0).cos();
    let is_solid = if (y as f32) < ground { !is_cave() } else { is_slab() || is_wall() };
    is_solid && (-96..672).contains(&x) && (-96..96).contains(&z) && pos.is_within_height()
}

/// Returns whether a point is so deep in the land that it stays inside if faces move a little.
fn is_deep_in_land(point: DVec3) -> bool {
    // This depth, in blocks, is a little less than `SLACK`.
    const DEPTH: f64 = 0.19;
    for x in [-DEPTH, DEPTH] {
        for y in [-DEPTH, DEPTH] {
            for z in [-DEPTH, DEPTH] {
                if !is_rugged_land(BlockPos::containing(point + DVec3::new(x, y, z))) {
                    return false;
                }
            }
        }
    }
    true
}

/// Places a camera in or around the rugged land. Every second view looks down the length of the
/// land from one of its ends, with the eye on the border between blocks.
fn random_camera(rng: &mut Rng, view: usize) -> Camera {
    let mut eye = [
        random_between(rng, -120.0, 700.0),
        random_between(rng, -10.0, f64::from(WORLD_HEIGHT + 20)),
        random_between(rng, -110.0, 110.0),
    ];
    let mut yaw = random_between(rng, 0.0, 360.0);
    let mut pitch = random_between(rng, -90.0, 90.0);
    if view.is_multiple_of(2) {
        let is_at_west_end = view.is_multiple_of(4);
        eye[0] = if is_at_west_end { -90.0 } else { 660.0 };
        eye[1] = random_between(rng, 100.0, 200.0).round();
        yaw = if is_at_west_end { 0.0 } else { 180.0 };
        pitch = -10.0;
    }
    let fov = random_between(rng, 0.3, 2.2) as f32;
    Camera { fov, ..camera_at(eye, yaw as f32, pitch as f32) }
}

/// Returns the direction of the ray through a random point of the picture.
fn random_ray(rng: &mut Rng, camera: &Camera) -> DVec3 {
    let viewpoint = Viewpoint::of(camera, PICTURE_SIZE);
    let x = random_between(rng, -1.0, 1.0) as f32;
    let y = random_between(rng, -1.0, 1.0) as f32;
    let in_view_space = viewpoint.corner_ray().component_mul(&Vec3::new(x, y, 1.0));
    viewpoint.view.transpose().transform_vector(&in_view_space).cast::<f64>().normalize()
}

#[test]
fn every_point_that_a_ray_gets_to_is_reached_though_faces_move_a_little() {
    const STEP_LENGTH: f64 = 0.05;
    let occluders = occluders(-2..14, -2..2, is_rugged_land);
    let mut rng = Rng::with_seed(4);
    let mut far_points = 0;
    let mut hidden_points = 0;
    for view in 0..60 {
        let camera = random_camera(&mut rng, view);
        let tracer = trace(&occluders, camera, ALL_LOADED);
        for _ in 0..150 {
            let step = random_ray(&mut rng, &camera) * STEP_LENGTH;
            let mut is_stopped = false;
            for steps in 0..16_000 {
                let point = camera.eye + step * f64::from(steps);
                // The eye may start beyond an end of the land, so the first steps always count.
                let is_past_ends = steps > 100 && !(-130.0..710.0).contains(&point.x);
                if is_past_ends || point.z.abs() > 120.0 {
                    break;
                }
                is_stopped = is_stopped || is_deep_in_land(point);
                let is_seen = sees(&tracer, BlockPos::containing(point).into());
                assert!(is_seen || is_stopped, "{point} from {camera:?}");
                // A far point is over 550 blocks away, where the coarsest pillars are used.
                far_points += usize::from(!is_stopped && steps > 11_000);
                hidden_points += usize::from(!is_seen);
            }
        }
    }
    assert!(far_points > 10_000, "{far_points}");
    assert!(hidden_points > 1_000_000, "{hidden_points}");
}

#[test]
fn a_cave_is_reached_only_through_its_shaft_or_from_inside_the_rock() {
    let is_rock = |pos: BlockPos| pos.y < 60 && !(20..30).contains(&pos.y);
    // The shaft slopes down at 45° from the eye, along the line of sight.
    let is_shaft = |pos: BlockPos| (pos.x + pos.y - 80).abs() < 2 && pos.z == 0;
    let camera = camera_at([0.5, 80.0, 0.5], 0.0, -45.0);
    let cave_floor = [60, 19, 0];

    let sealed = occluders(-1..3, -1..1, is_rock);
    let tracer = trace(&sealed, camera, ALL_LOADED);
    assert!(sees(&tracer, [20, 59, 0]));
    assert!(!sees(&tracer, cave_floor));

    let opened = occluders(-1..3, -1..1, |pos| is_rock(pos) && !is_shaft(pos));
    let tracer = trace(&opened, camera, ALL_LOADED);
    assert!(sees(&tracer, cave_floor));
    assert!(!sees(&tracer, [60, 19, 30]));

    let buried_camera = camera_at([0.5, 50.0, 0.5], 0.0, -45.0);
    assert!(sees(&trace(&sealed, buried_camera, ALL_LOADED), cave_floor));
}

#[test]
fn a_wall_one_block_thick_hides_what_is_behind_it_even_at_a_slant() {
    let wall = occluders(-1..3, -1..2, |pos| pos.z == 2);
    let camera = Camera { fov: 0.3, ..camera_at([0.5, 100.5, 0.5], 20.0, 0.0) };
    let tracer = trace(&wall, camera, ALL_LOADED);
    assert!(sees(&tracer, [5, 100, 2]));
    assert!(!sees(&tracer, [60, 100, 25]));
}

#[test]
fn nothing_is_hidden_beyond_a_place_where_faces_may_be_missing() {
    let mut wall = occluders(1..4, 0..1, |pos| (100..120).contains(&pos.x));
    let camera = camera_at([-20.0, 100.0, 24.0], 0.0, 0.0);
    let sees_behind = |wall: &Occluders, range| sees(&trace(wall, camera, range), [150, 100, 24]);

    // The column at x = 0 has no meshes. It is air if it is loaded, and unknown if it is not.
    assert!(!sees_behind(&wall, ALL_LOADED));
    assert!(sees_behind(&wall, TracedRange { loaded: 10.0, ..ALL_LOADED }));

    let has_holes = true;
    wall.insert(ChunkPos::new(1, 0, 0), None, has_holes);
    assert!(sees_behind(&wall, ALL_LOADED));
}

#[test]
fn a_lattice_that_splits_every_beam_loses_none() {
    // The layer at the eye's height is left open, so that the target can really be seen.
    let lattice = occluders(0..2, -1..1, |pos| pos.x % 4 == 3 && pos.y % 3 == 0 && pos.y != 120);
    let camera = Camera { fov: 2.5, ..camera_at([0.5, 120.5, 0.5], 0.0, 0.0) };
    assert!(sees(&trace(&lattice, camera, ALL_LOADED), [90, 120, 0]));
}
