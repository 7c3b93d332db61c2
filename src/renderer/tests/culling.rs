//! Culling must save work, and never show.

use super::*;
use crate::renderer::scene::{Cull, ViewMode};
use crate::renderer::{FrameStats, SkippedTriangles, Timers};
use crate::voxels::math::Viewpoint;

fn generated(cull: Cull) -> Rig {
    Rig::new(&SceneOptions { cull, render_distance: Some(3), ..options("standard") })
}

/// Low over the land, through it into the caves and out again, with a sharp turn every few frames.
fn flight(home: Camera) -> impl Iterator<Item = Camera> {
    let mut random = fastrand::Rng::with_seed(5);
    let mut camera = Camera { fov: 1.3, ..home };
    (0..120).map(move |frame| {
        camera.eye += DVec3::new(1.1, f64::from(frame as f32 / 9.0).sin() * -2.2, 0.7);
        camera.yaw += if frame % 5 == 0 { 1.0 + 2.0 * random.f32() } else { 0.15 };
        camera.pitch = (frame as f32 / 4.0).sin() * 0.7;
        camera
    })
}

fn accounted_for(stats: FrameStats) -> usize {
    let SkippedTriangles { out_of_view, unreached, hidden, averted } = stats.skipped;
    stats.triangles + out_of_view + unreached + hidden + averted
}

#[test]
fn nothing_appears_late_on_a_flight_with_fast_turns() {
    let [mut culled, mut whole] = [Cull::All, Cull::None].map(generated);
    let mut frames_with_beams = 0;
    let mut frames_with_queries = 0;
    let mut triangles = [0; 2];
    let mut worst = 0;
    for camera in flight(culled.session.frame.camera) {
        let [(picture, stats), (expected, all)] =
            [&mut culled, &mut whole].map(|Rig { session, shaders }| {
                session.frame.camera = camera;
                session.load(&[shaders], |_| ()).unwrap();
                let stats = session.draw(shaders).unwrap();
                (session.screenshot().unwrap(), stats)
            });
        let changed = changed(&picture, &expected, 0);
        let is_patch = |&(x, y): &(u32, u32)| {
            [(x + 1, y), (x, y + 1), (x + 1, y + 1)].iter().all(|near| changed.contains(near))
        };
        assert!(!changed.iter().any(is_patch), "something is missing from {camera:?}");
        worst = worst.max(changed.len());
        frames_with_beams += usize::from(stats.skipped.unreached > 0);
        frames_with_queries += usize::from(stats.conditional_triangles > 0);
        assert_eq!(accounted_for(stats), accounted_for(all));
        triangles = [triangles[0] + stats.triangles, triangles[1] + all.triangles];
    }
    println!("at most {worst} pixels differed; triangles {triangles:?}");
    // A revealed section is drawn later than usual, which can turn a tie in depth along an edge.
    assert!(worst <= 12, "{worst} pixels differed in one frame");
    // Inside the ground there are no beams, and only queries are left.
    let frames = [frames_with_beams, frames_with_queries];
    assert!(
        frames.iter().sum::<usize>() > 40 && frames.iter().all(|&count| count > 10),
        "{frames:?}"
    );
    assert!(triangles[0] * 8 < triangles[1], "{triangles:?}");
}

fn behind_a_wall() -> Rig {
    let mut rig =
        Rig::built(&SceneOptions { render_distance: Some(2), ..options("standard") }, |pos| {
            match pos.x {
                4 if pos.y < 47 && pos.z.abs() < 30 => Block::STONE,
                55 if pos.y.abs_diff(24) < 8 && pos.z.abs() < 8 => {
                    [Block::GLOWSTONE, Block::WATER][usize::from(pos.z < 0)]
                }
                _ => Block::AIR,
            }
        });
    rig.look_from([0.5, 24.5, 0.5], 0.0, 0.0);
    rig
}

#[test]
fn what_an_edit_uncovers_is_in_the_very_next_frame() {
    let mut rig = behind_a_wall();
    let stats = rig.session.settle(&rig.shaders).unwrap();
    assert_eq!(
        (stats.is_settled(), stats.chunks_occluded, stats.conditional_triangles),
        (true, 2, 0)
    );

    rig.session.world.set_block(BlockPos::new(4, 24, 0), Block::AIR).unwrap();
    let first = rig.view(rig.session.frame.camera);
    for z in [-3.0, 3.0] {
        assert!(first[rig.pixel_of([55.0, 24.5, z])][2] > 30, "solid and blended faces both");
    }
    rig.session.frame.options.cull = Cull::None;
    assert!(first == rig.picture());
}

#[test]
fn frozen_culling_shows_what_was_skipped() {
    let mut rig = behind_a_wall();
    rig.session.settle(&rig.shaders).unwrap();
    rig.session.frame.frozen_culling = Some(Viewpoint::of(&rig.session.frame.camera, SIZE));
    let frozen = rig.look_from([20.0, 30.0, 20.0], -30.0, -8.0);
    let glowstone = rig.pixel_of([55.0, 22.0, 3.0]);
    assert_eq!(frozen[glowstone].0, [0, 0, 0, 255]);
    for (line, colour) in [("occluded box", [255, 51, 51]), ("frustum", [255, 230, 51])] {
        let drawn = frozen
            .pixels()
            .filter(|pixel| (0..3).all(|i| pixel[i].abs_diff(colour[i]) <= 1))
            .count();
        assert!(drawn > 50, "{line}");
    }
    rig.session.frame.frozen_culling = None;
    assert!(rig.picture()[glowstone][0] > 100);
}

#[test]
fn culling_never_shows_under_any_pack_view_samples_or_lens() {
    for (pack, view, samples, fov) in [
        ("reference", ViewMode::Shaded, 1, 1.2),
        ("glescraft", ViewMode::Shaded, 4, 2.96),
        ("standard", ViewMode::Shaded, 4, 0.3),
        ("standard", ViewMode::Ao, 1, 2.96),
    ] {
        let options = SceneOptions { view, samples: Some(samples), ..options(pack) };
        let mut rigs =
            [Cull::All, Cull::None].map(|cull| Rig::new(&SceneOptions { cull, ..options.clone() }));
        for camera in flight(rigs[0].session.frame.camera).take(12) {
            let [culled, whole] = rigs.each_mut().map(|rig| rig.view(Camera { fov, ..camera }));
            // The order of drawing can turn a tie in depth, and with more samples there are more ties.
            let changed = changed(&culled, &whole, if samples > 1 { 8 } else { 0 }).len();
            assert!(changed <= 12, "{changed} pixels: {pack}, {view:?}, {camera:?}");
        }
    }
}

#[test]
fn each_half_of_a_split_screen_has_its_own_occlusion() {
    let mut rig = behind_a_wall();
    // A hole through which only the right half sees what is behind.
    rig.session.world.set_block(BlockPos::new(4, 24, 0), Block::AIR).unwrap();
    let whole = rig.look_from([0.5, 24.5, 0.2], -20.0, 0.0);
    assert!(whole[rig.pixel_of([55.0, 24.5, 4.0])][0] > 100);
    let mut draw_split = || {
        rig.session.gl().finish();
        rig.session.draw_world(&[&rig.shaders; 2], &mut Timers::default()).unwrap()
    };
    let stats = (0..200).map(|_| draw_split()).find(|stats| stats.is_settled()).unwrap();
    assert!(stats.chunks_occluded >= 2, "{stats:?}");
    assert!(rig.session.screenshot().unwrap() == whole);
}

/// Thick ground, and under it a sealed cave with a lamp and a pool.
fn over_a_cave(options: &SceneOptions) -> Rig {
    let mut rig = Rig::built(options, |pos| match (pos.y, pos.x.abs().max(pos.z.abs())) {
        (5, 0..12) => [Block::GLOWSTONE, Block::WATER][usize::from(pos.z < 0)],
        (6..12, 0..12) | (40.., _) => Block::AIR,
        _ => Block::STONE,
    });
    rig.look_from([20.5, 44.0, 0.5], 180.0, -55.0);
    rig
}

/// The picture, which must be what it is with no culling.
fn checked_picture(rig: &mut Rig) -> RgbaImage {
    let culled = rig.view(rig.session.frame.camera);
    rig.session.frame.options.cull = Cull::None;
    assert!(culled == rig.picture());
    rig.session.frame.options.cull = Cull::All;
    culled
}

#[test]
fn a_sealed_cave_is_not_submitted_in_motion_and_digging_shows_it_at_once() {
    let mut rig = over_a_cave(&options("standard"));
    rig.session.frame.camera.yaw += 0.01;
    let stats = rig.session.draw(&rig.shaders).unwrap();
    assert!(stats.skipped.unreached > 50 && stats.triangles < 20, "{stats:?}");

    let sealed = rig.picture();
    for (y, step, z) in (12..40).flat_map(|y| (0..12).map(move |cell| (y, cell % 4, cell / 4 - 1)))
    {
        rig.session
            .world
            .set_block(BlockPos::new((y - 5) / 2 + step - 1, y, z), Block::AIR)
            .unwrap();
    }
    let opened = checked_picture(&mut rig);
    let lamp = rig.pixel_of([1.5, 6.0, 0.7]);
    assert!(opened[lamp][0] > opened[lamp][2] + 40 && opened[lamp] != sealed[lamp]);
}

#[test]
fn a_cave_shows_through_ground_that_is_left_out_cut_away_or_has_holes() {
    let folder = tempfile::tempdir().unwrap();
    let shows_cave = |mut rig: Rig, case: &str| {
        let floor = [-3.0, 3.0].map(|z| rig.pixel_of([1.5, 6.0, z]));
        let picture = checked_picture(&mut rig);
        assert!(floor.iter().any(|&pixel| picture[pixel].0[..3] != [0; 3]), "{case}");
    };
    let mut water_only = over_a_cave(&options("standard"));
    water_only.session.frame.options.layers = [Layer::Water].into_iter().collect();
    shows_cave(water_only, "no terrain");

    RgbaImage::new(16, 16).save(folder.path().join("stone.png")).unwrap();
    shows_cave(
        over_a_cave(&SceneOptions { textures: Some(folder.path().into()), ..options("reference") }),
        "clear stone",
    );

    let usual = include_str!("../../../glsl/reference/chunk.frag");
    let cutaway =
        usual.replace("void main() {", "void main() { if (frag_world_pos.y > 20.0) discard;");
    std::fs::write(folder.path().join("chunk.frag"), cutaway).unwrap();
    std::fs::write(
        folder.path().join("chunk.vert"),
        include_str!("../../../glsl/reference/chunk.vert"),
    )
    .unwrap();
    shows_cave(over_a_cave(&options(folder.path().to_str().unwrap())), "cutaway");
}

#[test]
fn every_built_in_pack_is_culled_by_beams() {
    for pack in ["standard", "reference", "glescraft", "harmonic"] {
        let mut rig = over_a_cave(&options(pack));
        assert!(rig.session.draw(&rig.shaders).unwrap().skipped.unreached > 0, "{pack}");
    }
}
