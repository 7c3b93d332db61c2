//! Beams must reach all that a ray does, and not much more.

use std::ops::Range;

use nalgebra_glm::{DVec3, Vec3};

use super::*;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, Camera, ChunkPos, ColumnPos, Viewpoint};

const ALL_LOADED: TracedRange = TracedRange { reach: f32::INFINITY, loaded: f32::INFINITY };
const ORIGIN: BlockPos = BlockPos::new(0, 0, 0);

fn occluders(xs: Range<i32>, zs: Range<i32>, is_opaque: impl Fn(BlockPos) -> bool) -> Occluders {
    let mut occluders = Occluders::default();
    let columns = zs.flat_map(|z| xs.clone().map(move |x| ColumnPos::new(x, z)));
    for pos in columns.flat_map(ColumnPos::chunks) {
        let row_at = |y: usize, z: usize| {
            let is_set = |x| is_opaque(pos.origin().offset([x, y as i32, z as i32]));
            (0..CHUNK_SIZE as i32).map(|x| u64::from(is_set(x)) << x).sum()
        };
        occluders.insert(pos, OpaqueCells::from_rows(row_at), false);
    }
    occluders
}

fn traced(occluders: &Occluders, camera: Camera, range: TracedRange) -> BeamTracer {
    let mut tracer = BeamTracer::default();
    tracer.trace(occluders, &Viewpoint::of(&camera, [16, 9]), range);
    tracer
}

fn looking(eye: [f64; 3], yaw: f32, pitch: f32) -> Camera {
    Camera::from_degrees(eye.into(), yaw, pitch)
}

fn sees(tracer: &BeamTracer, block: [i32; 3]) -> bool {
    tracer.may_see(ORIGIN, block, block.map(|at| at + 1))
}

/// Hills, with caves, floating slabs and thin walls in lumps of many sizes.
fn is_rugged(BlockPos { x, y, z }: BlockPos) -> bool {
    let lump = |[wide, high, deep]: [u32; 3], percent| {
        let seed = (x >> wide) * 70_001 + (y >> high) * 263 + (z >> deep) * 9_000_011;
        fastrand::Rng::with_seed(seed as u64).u8(..100) < percent
    };
    let ground = 70.0 + 30.0 * (x as f32 / 41.0).sin() * (z as f32 / 29.0).cos();
    let is_land = if (y as f32) < ground {
        !lump([3, 2, 3], 30) && !lump([0, 0, 0], 1)
    } else {
        lump([4, 0, 4], 1) || y < 130 && (lump([0, 3, 3], 1) || lump([3, 3, 0], 1))
    };
    is_land && (-96..672).contains(&x) && (-96..96).contains(&z) && (0..240).contains(&y)
}

#[test]
fn every_point_that_a_ray_gets_to_is_reached_though_faces_move_a_little() {
    let occluders = occluders(-2..14, -2..2, is_rugged);
    let mut random = fastrand::Rng::with_seed(4);
    let is_deep = |point: DVec3| {
        let corners = (0..8).map(|corner| DVec3::from_fn(|i, _| [-0.19, 0.19][corner >> i & 1]));
        corners.map(|corner| BlockPos::containing(point + corner)).all(is_rugged)
    };
    let (mut far_points, mut hidden_points) = (0, 0);
    for view in 0..60 {
        let mut between = |low: f64, high: f64| low + random.f64() * (high - low);
        let mut eye = [between(-120.0, 700.0), between(-10.0, 260.0), between(-110.0, 110.0)];
        let (mut yaw, mut pitch) = (between(0.0, 360.0), between(-90.0, 90.0));
        if view % 2 == 0 {
            // Down the length of the land, and from the borders of blocks.
            (eye[0], eye[1]) = ([-90.0, 660.0][view / 2 % 2], between(100.0, 200.0).round());
            (yaw, pitch) = ([0.0, 180.0][view / 2 % 2], -10.0);
        }
        let fov = between(0.3, 2.2) as f32;
        let camera = Camera { fov, ..looking(eye, yaw as f32, pitch as f32) };
        let (tracer, viewpoint) =
            (traced(&occluders, camera, ALL_LOADED), Viewpoint::of(&camera, [16, 9]));
        for _ in 0..150 {
            let pixel = Vec3::new(between(-1.0, 1.0) as f32, between(-1.0, 1.0) as f32, 1.0);
            let ray = viewpoint
                .view
                .transpose()
                .transform_vector(&viewpoint.corner_ray().component_mul(&pixel));
            let step = ray.cast::<f64>().normalize() * 0.05;
            let mut is_stopped = false;
            for count in 0..16_000 {
                let point = camera.eye + step * f64::from(count);
                let BlockPos { x, y, z } = BlockPos::containing(point);
                if count > 100 && !(-130.0..710.0).contains(&point.x) || point.z.abs() > 120.0 {
                    break;
                }
                is_stopped = is_stopped || is_deep(point);
                let is_seen = sees(&tracer, [x, y, z]);
                assert!(is_seen || is_stopped, "{point} from {camera:?}");
                far_points += usize::from(!is_stopped && count > 11_000);
                hidden_points += usize::from(!is_seen);
            }
        }
    }
    assert!(far_points > 10_000 && hidden_points > 1_000_000, "{far_points}, {hidden_points}");
}

#[test]
fn a_cave_is_reached_only_through_its_shaft_or_from_inside_the_rock() {
    let is_cave = |pos: BlockPos| (20..30).contains(&pos.y);
    let sealed = occluders(-1..3, -1..1, |pos| pos.y < 60 && !is_cave(pos));
    let camera = looking([0.5, 80.0, 0.5], 0.0, -45.0);
    let floor = [60, 19, 0];
    let tracer = traced(&sealed, camera, ALL_LOADED);
    assert!(sees(&tracer, [20, 59, 0]) && !sees(&tracer, floor));

    let is_shaft = |pos: BlockPos| (pos.x + pos.y - 80).abs() < 2 && pos.z == 0;
    let opened = occluders(-1..3, -1..1, |pos| pos.y < 60 && !is_cave(pos) && !is_shaft(pos));
    let tracer = traced(&opened, camera, ALL_LOADED);
    assert!(sees(&tracer, floor) && !sees(&tracer, [60, 19, 30]));

    let buried = traced(&sealed, looking([0.5, 50.0, 0.5], 0.0, -45.0), ALL_LOADED);
    assert!(sees(&buried, floor));
}

#[test]
fn a_wall_one_block_thick_hides_what_is_behind_it_even_at_a_slant() {
    let wall = occluders(-1..3, -1..2, |pos| pos.z == 2);
    let tracer =
        traced(&wall, Camera { fov: 0.3, ..looking([0.5, 100.5, 0.5], 20.0, 0.0) }, ALL_LOADED);
    assert!(sees(&tracer, [5, 100, 2]) && !sees(&tracer, [60, 100, 25]));
}

#[test]
fn nothing_is_hidden_beyond_a_place_where_faces_may_be_missing() {
    let mut wall = occluders(1..4, 0..1, |pos| (100..120).contains(&pos.x));
    let (camera, behind) = (looking([-20.0, 100.0, 24.0], 0.0, 0.0), [150, 100, 24]);
    let sees_behind = |wall: &Occluders, loaded| {
        sees(&traced(wall, camera, TracedRange { loaded, ..ALL_LOADED }), behind)
    };
    // The column before the wall's is not shown: air in the first case, and unknown in the second.
    assert_eq!([f32::INFINITY, 10.0].map(|loaded| sees_behind(&wall, loaded)), [false, true]);
    wall.insert(ChunkPos::new(1, 0, 0), None, true);
    assert!(sees_behind(&wall, f32::INFINITY));
}

#[test]
fn a_lattice_that_parts_every_beam_loses_none() {
    let lattice = occluders(0..2, -1..1, |pos| pos.x % 4 == 3 && pos.y % 3 == 0 && pos.y != 120);
    let camera = Camera { fov: 2.5, ..looking([0.5, 120.5, 0.5], 0.0, 0.0) };
    assert!(sees(&traced(&lattice, camera, ALL_LOADED), [90, 120, 0]));
}
