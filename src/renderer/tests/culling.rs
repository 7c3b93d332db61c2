//! Tests that culling saves work, and never shows in the picture.
//!
//! Two methods find hidden chunks. *Beams* are traced on the CPU from the eye through open space,
//! and skip whatever they do not reach. *Occlusion queries* ask the GPU whether a box is visible.

use super::*;
use crate::renderer::{FrameStats, SkippedTriangles, Timers};
use crate::voxels::math::Viewpoint;

/// The number of pixels in which culling may change a frame. A section that has just been revealed
/// is drawn later than usual, which can decide a tie in depth the other way along an edge.
const MAX_TIED_PIXELS: usize = 12;

/// Returns the cameras of a flight that goes low over the land, through it into the caves, and out
/// again. The flight makes a sharp turn in every fifth frame.
fn flight(start: Camera) -> impl Iterator<Item = Camera> {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut camera = Camera { fov: 1.3, ..start };
    (0..120).map(move |frame| {
        let climb = f64::from(frame as f32 / 9.0).sin() * -2.2;
        camera.eye += DVec3::new(1.1, climb, 0.7);
        camera.yaw += if frame % 5 == 0 { 1.0 + 2.0 * rng.f32() } else { 0.15 };
        camera.pitch = (frame as f32 / 4.0).sin() * 0.7;
        camera
    })
}

struct DrawnFrame {
    picture: RgbaImage,
    stats: FrameStats,
}

/// Draws exactly one frame, as in play, so that occlusion queries get no time to settle.
fn draw_one_frame(rig: &mut Rig, camera: Camera) -> DrawnFrame {
    rig.session.frame.camera = camera;
    rig.session.load(&[&rig.shaders], |_| ()).unwrap();
    let stats = rig.session.draw(&rig.shaders).unwrap();
    DrawnFrame { picture: rig.session.screenshot().unwrap(), stats }
}

fn triangles_drawn_or_skipped(stats: FrameStats) -> usize {
    // `unreached` triangles were skipped by beams, `hidden` ones by occlusion queries, and
    // `averted` ones for facing away from the eye.
    let SkippedTriangles { out_of_view, unreached, hidden, averted } = stats.skipped;
    stats.triangles + out_of_view + unreached + hidden + averted
}

/// Returns whether `pixels` cover a square of two by two, which is more than an edge could.
fn contains_a_square(pixels: &[PixelPos]) -> bool {
    for &(x, y) in pixels {
        if [(x + 1, y), (x, y + 1), (x + 1, y + 1)].iter().all(|other| pixels.contains(other)) {
            return true;
        }
    }
    false
}

#[test]
fn nothing_appears_late_on_a_flight_with_fast_turns() {
    let open = |cull| {
        Rig::new(&SceneOptions { cull, render_distance: Some(3), ..options_for("standard") })
    };
    let mut culled_rig = open(Cull::All);
    let mut whole_rig = open(Cull::None);
    let mut frames_with_beams = 0;
    let mut frames_with_queries = 0;
    let mut culled_triangles = 0;
    let mut whole_triangles = 0;
    let mut most_changed = 0;
    for camera in flight(culled_rig.session.frame.camera) {
        let culled = draw_one_frame(&mut culled_rig, camera);
        let whole = draw_one_frame(&mut whole_rig, camera);
        let changed = changed_pixels(&culled.picture, &whole.picture, 0);
        assert!(!contains_a_square(&changed), "something is missing from {camera:?}");
        assert_eq!(
            triangles_drawn_or_skipped(culled.stats),
            triangles_drawn_or_skipped(whole.stats)
        );
        most_changed = most_changed.max(changed.len());
        frames_with_beams += usize::from(culled.stats.skipped.unreached > 0);
        frames_with_queries += usize::from(culled.stats.conditional_triangles > 0);
        culled_triangles += culled.stats.triangles;
        whole_triangles += whole.stats.triangles;
    }
    println!(
        "at most {most_changed} pixels differed; {culled_triangles} of {whole_triangles} triangles"
    );
    assert!(most_changed <= MAX_TIED_PIXELS, "{most_changed} pixels differed in one frame");
    // The flight must exercise both methods. Inside the ground there are no beams, only queries.
    assert!(frames_with_beams > 10, "{frames_with_beams}");
    assert!(frames_with_queries > 10, "{frames_with_queries}");
    assert!(frames_with_beams + frames_with_queries > 40);
    assert!(culled_triangles * 8 < whole_triangles, "{culled_triangles} of {whole_triangles}");
}

/// The block of the wall that is straight ahead of the camera in [`behind_a_wall`].
const BLOCK_AHEAD: [i32; 3] = [4, 24, 0];

/// Opens a scene in which a wall hides a distant panel, which is half water and half glowstone.
fn behind_a_wall() -> Rig {
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (4, ..47, -29..=29) => Block::STONE,
        (55, 17..=31, -7..0) => Block::WATER,
        (55, 17..=31, 0..=7) => Block::GLOWSTONE,
        _ => Block::AIR,
    };
    let options = SceneOptions { render_distance: Some(2), ..options_for("standard") };
    let mut rig = Rig::with_blocks(&options, scene);
    rig.look_from([0.5, 24.5, 0.5], 0.0, 0.0);
    rig
}

#[test]
fn what_an_edit_uncovers_is_in_the_very_next_frame() {
    let mut rig = behind_a_wall();
    let stats = rig.session.settle(&rig.shaders).unwrap();
    assert!(stats.is_settled());
    assert_eq!(stats.chunks_occluded, 2);
    assert_eq!(stats.conditional_triangles, 0);

    rig.set_block(BLOCK_AHEAD, Block::AIR);
    let next = rig.look_through(rig.session.frame.camera);
    assert!(next[rig.pixel_of([55.0, 24.5, -3.0])][BLUE] > 30, "the water should show");
    assert!(next[rig.pixel_of([55.0, 24.5, 3.0])][BLUE] > 30, "the glowstone should show");
    rig.session.frame.options.cull = Cull::None;
    assert!(next == rig.picture());
}

#[test]
fn frozen_culling_shows_what_was_skipped() {
    // Culling is frozen in front of the wall, and then the camera moves behind the wall.
    let mut rig = behind_a_wall();
    rig.session.settle(&rig.shaders).unwrap();
    rig.session.frame.frozen_culling = Some(Viewpoint::of(&rig.session.frame.camera, SIZE));
    let frozen = rig.look_from([20.0, 30.0, 20.0], -30.0, -8.0);
    let glowstone = rig.pixel_of([55.0, 22.0, 3.0]);
    assert_eq!(frozen[glowstone], BLACK);

    let count_color = |color| count_pixels(&frozen, |pixel| difference(pixel, color) <= 1);
    assert!(count_color(Rgba([255, 51, 51, 255])) > 50, "occluded boxes should be outlined in red");
    assert!(
        count_color(Rgba([255, 230, 51, 255])) > 50,
        "the frustum should be outlined in yellow"
    );

    rig.session.frame.frozen_culling = None;
    assert!(rig.picture()[glowstone][RED] > 100);
}

#[test]
fn culling_never_shows_under_any_pack_view_samples_or_lens() {
    struct Case {
        pack: &'static str,
        view: ViewMode,
        samples: u32,
        fov: f32,
    }
    let cases = [
        Case { pack: "reference", view: ViewMode::Shaded, samples: 1, fov: 1.2 },
        Case { pack: "glescraft", view: ViewMode::Shaded, samples: 4, fov: 2.96 },
        Case { pack: "standard", view: ViewMode::Shaded, samples: 4, fov: 0.3 },
        Case { pack: "standard", view: ViewMode::Ao, samples: 1, fov: 2.96 },
    ];
    for Case { pack, view, samples, fov } in cases {
        let open = |cull| {
            Rig::new(&SceneOptions { cull, view, samples: Some(samples), ..options_for(pack) })
        };
        let mut culled_rig = open(Cull::All);
        let mut whole_rig = open(Cull::None);
        // With more samples there are more ties in depth, but each changes its pixel less.
        let tolerance = if samples > 1 { 8 } else { 0 };
        for camera in flight(culled_rig.session.frame.camera).take(12) {
            let camera = Camera { fov, ..camera };
            let culled = culled_rig.look_through(camera);
            let whole = whole_rig.look_through(camera);
            let changed = count_changed(&culled, &whole, tolerance);
            assert!(changed <= MAX_TIED_PIXELS, "{changed} pixels: {pack}, {view:?}, {camera:?}");
        }
    }
}

#[test]
fn each_half_of_a_split_screen_has_its_own_occlusion() {
    let mut rig = behind_a_wall();
    // Only the right half of the picture sees through this hole to the glowstone.
    rig.set_block(BLOCK_AHEAD, Block::AIR);
    let whole = rig.look_from([0.5, 24.5, 0.2], -20.0, 0.0);
    assert!(whole[rig.pixel_of([55.0, 24.5, 4.0])][RED] > 100);

    let mut draw_split = || {
        rig.session.gl().finish();
        rig.session.draw_world(&[&rig.shaders; 2], &mut Timers::default()).unwrap()
    };
    // Frames are drawn until the occlusion queries have settled.
    let stats = (0..200).map(|_| draw_split()).find(|stats| stats.is_settled()).unwrap();
    assert!(stats.chunks_occluded >= 2, "{stats:?}");
    assert!(rig.session.screenshot().unwrap() == whole);
}

/// Opens a scene that looks down at thick ground. Under the ground is a sealed cave, whose floor is
/// half water and half glowstone.
fn over_a_cave(options: &SceneOptions) -> Rig {
    let scene = |BlockPos { x, y, z }| match (x, y, z) {
        (-11..=11, 5, -11..0) => Block::WATER,
        (-11..=11, 5, 0..=11) => Block::GLOWSTONE,
        (-11..=11, 6..12, -11..=11) => Block::AIR,
        (_, ..40, _) => Block::STONE,
        _ => Block::AIR,
    };
    let mut rig = Rig::with_blocks(options, scene);
    rig.look_from([20.5, 44.0, 0.5], 180.0, -55.0);
    rig
}

/// Takes a picture, and checks that it is the same as the picture with no culling.
fn checked_picture(rig: &mut Rig) -> RgbaImage {
    let culled = rig.look_through(rig.session.frame.camera);
    rig.session.frame.options.cull = Cull::None;
    assert!(culled == rig.picture());
    rig.session.frame.options.cull = Cull::All;
    culled
}

#[test]
fn a_sealed_cave_is_not_submitted_in_motion_and_digging_shows_it_at_once() {
    let mut rig = over_a_cave(&options_for("standard"));
    rig.session.frame.camera.yaw += 0.01;
    let stats = rig.session.draw(&rig.shaders).unwrap();
    assert!(stats.skipped.unreached > 50, "{stats:?}");
    assert!(stats.triangles < 20, "only the surface should be drawn: {stats:?}");

    // A slanting shaft is dug along the line of sight, from the cave up to the surface.
    let sealed = rig.picture();
    for y in 12..40 {
        let first_x = (y - 5) / 2 - 1;
        for z in -1..=1 {
            for x in first_x..first_x + 4 {
                rig.set_block([x, y, z], Block::AIR);
            }
        }
    }
    let opened = checked_picture(&mut rig);
    let glowstone = rig.pixel_of([1.5, 6.0, 0.7]);
    assert!(opened[glowstone][RED] > opened[glowstone][BLUE] + 40, "it should look warm");
    assert_ne!(opened[glowstone], sealed[glowstone]);
}

#[track_caller]
fn assert_cave_floor_shows(mut rig: Rig) {
    let floor = [-3.0, 3.0].map(|z| rig.pixel_of([1.5, 6.0, z]));
    let picture = checked_picture(&mut rig);
    assert!(floor.iter().any(|&pixel| rgb(picture[pixel]) != rgb(BLACK)));
}

#[test]
fn a_cave_shows_when_terrain_is_not_drawn() {
    assert_cave_floor_shows(over_a_cave(&options_for("standard")).showing(&[Layer::Water]));
}

#[test]
fn a_cave_shows_through_ground_whose_tile_is_clear_or_whose_shader_cuts_it_away() {
    let folder = TempDir::new().unwrap();
    let clear_tile = RgbaImage::new(16, 16);
    clear_tile.save(folder.path().join("stone.png")).unwrap();
    let clear_stone =
        SceneOptions { textures: Some(folder.path().into()), ..options_for("reference") };
    assert_cave_floor_shows(over_a_cave(&clear_stone));

    let vertex = include_str!("../../../glsl/reference/chunk.vert");
    let fragment = include_str!("../../../glsl/reference/chunk.frag")
        .replace("void main() {", "void main() { if (frag_world_pos.y > 20.0) discard;");
    std::fs::write(folder.path().join("chunk.vert"), vertex).unwrap();
    std::fs::write(folder.path().join("chunk.frag"), fragment).unwrap();
    assert_cave_floor_shows(over_a_cave(&options_for(path_of(&folder))));
}

#[test]
fn every_built_in_pack_is_culled_by_beams() {
    for pack in ["standard", "reference", "glescraft", "harmonic"] {
        let mut rig = over_a_cave(&options_for(pack));
        let stats = rig.session.draw(&rig.shaders).unwrap();
        assert!(stats.skipped.unreached > 0, "{pack}");
    }
}
