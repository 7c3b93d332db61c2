//! Tests that far terrain is the same land as near terrain, with no gap, seam or jump.

use image::imageops::thumbnail;

use super::*;
use crate::program::offscreen::LandSupply;
use crate::skip::shared;
use crate::voxels::math::{LocalPos, WORLD_HEIGHT};
use crate::voxels::world::BlockGrid;

const _: () = assert!(
    WORLD_HEIGHT == 240,
    "the cameras, the torch and the tower in these tests are placed for a world that is 240 high"
);

const LAND: [Layer; 2] = [Layer::Terrain, Layer::Water];

/// Returns options that draw `chunks` of real blocks in each direction, and no far terrain.
fn real_options(chunks: u32) -> SceneOptions {
    SceneOptions { render_distance: Some(chunks), ..options_for("standard") }
}

/// Compares the outlines of two pictures over black. Returns the area that both cover, as a
/// fraction of the area that either covers.
fn overlap(first: &RgbaImage, second: &RgbaImage) -> f64 {
    let is_covered = |pixel| difference(pixel, BLACK) > 40;
    assert!(count_pixels(first, is_covered) > 100, "there should be some land");
    assert!(count_pixels(first, |pixel| !is_covered(pixel)) > 100, "there should be some sky");
    let mut both: u32 = 0;
    let mut either: u32 = 0;
    for (&first_pixel, &second_pixel) in first.pixels().zip(second.pixels()) {
        both += u32::from(is_covered(first_pixel) && is_covered(second_pixel));
        either += u32::from(is_covered(first_pixel) || is_covered(second_pixel));
    }
    f64::from(both) / f64::from(either)
}

/// Returns the mean difference in a colour channel, after both pictures have been made too small
/// to show single blocks.
fn color_error(first: &RgbaImage, second: &RgbaImage) -> f64 {
    let width = 40;
    let height = 22;
    let first = thumbnail(first, width, height);
    let second = thumbnail(second, width, height);
    let mut total = 0.0;
    for (&first_byte, &second_byte) in first.iter().zip(second.iter()) {
        total += f64::from(first_byte.abs_diff(second_byte));
    }
    // Each pixel has three colour channels. Alpha is the same in both pictures, and adds nothing.
    total / f64::from(3 * width * height)
}

/// Compares far terrain with real blocks from three cameras, high above the point x, −x.
fn assert_far_land_matches_real_land(seed: &str, x: f64) {
    struct View {
        camera: Camera,
        time: f64,
    }
    let views = [
        View { camera: camera_at([x, 210.0, -x], 40.0, -12.0), time: 0.0 },
        View { camera: camera_at([x, 330.0, -x], 200.0, -25.0), time: 140.0 },
        View { camera: camera_at([x, 260.0, -x], 290.0, -18.0), time: 40.0 },
    ];
    let open =
        |options| Rig::new(&SceneOptions { seed: Some(seed.into()), ..options }).showing(&LAND);
    // Both rigs draw the land out to the same distance, since 24 chunks are 1,152 blocks.
    let mut far_rig = open(far_options(1152));
    let mut real_rig = open(real_options(24));
    for View { camera, time } in views {
        far_rig.session.frame.time = time;
        real_rig.session.frame.time = time;
        let far = far_rig.look_through(camera);
        let real = real_rig.look_through(camera);
        let overlap = overlap(&far, &real);
        let error = color_error(&far, &real);
        let height = camera.eye.y;
        println!("seed {seed} at {height}: overlap {overlap:.4}, colour error {error:.1}");
        assert!(overlap >= 0.97, "seed {seed} at {height}: {overlap}");
        assert!(error < 9.0, "seed {seed} at {height}: {error}");
    }
}

#[test]
fn from_high_up_far_terrain_has_the_outline_and_the_colors_of_real_land() {
    assert_far_land_matches_real_land("marcasite", 0.0);
    assert_far_land_matches_real_land("7", 0.0);
    assert_far_land_matches_real_land("glacier", 1e6);
}

/// Returns the pixels on which nothing was drawn, from `first_row` down.
fn holes(picture: &RgbaImage, first_row: u32) -> Vec<PixelPos> {
    let mut holes = Vec::new();
    for (x, y, &pixel) in picture.enumerate_pixels() {
        if y >= first_row && rgb(pixel) == rgb(BLACK) {
            holes.push((x, y));
        }
    }
    holes
}

/// Flies from `start` faster than near land can load, and checks every frame for holes.
fn assert_fast_flight_has_no_holes(start: DVec3) {
    let options = SceneOptions { render_distance: Some(2), ..far_options(12_288) };
    // The render distance of two chunks is this many blocks.
    let full_radius = 96.0;
    let mut rig = Rig::new(&options).showing(&LAND);
    rig.look_from(start.into(), 0.0, 0.0);
    let mut frames_behind = 0;
    for frame in 0..60 {
        let eye = start + DVec3::new(35.0, 0.0, 9.0) * f64::from(frame);
        // The pitch cycles through 0, −30 and −60 degrees.
        let pitch = -(frame % 3 * 30) as f32;
        rig.session.frame.camera = Camera::from_degrees(eye, 7.0 * frame as f32, pitch);
        rig.session.stream(&rig.shaders, 0.1);
        // A level camera sees the sky down to a little below the middle row.
        let first_row = if pitch == 0.0 { HEIGHT / 2 + 12 } else { 0 };
        assert_eq!(holes(&rig.picture(), first_row), [], "frame {frame}, from {start:?}");
        frames_behind += usize::from(rig.session.frame.loaded_radius < full_radius);
    }
    assert!(frames_behind > 10, "near land fell behind in only {frames_behind} frames");
}

#[test]
fn no_sky_shows_through_the_ground_on_a_flight_that_outruns_near_land() {
    assert_fast_flight_has_no_holes(DVec3::new(0.0, 215.0, 0.0));
    assert_fast_flight_has_no_holes(DVec3::new(-1e6, 400.0, -1e6));
}

#[test]
fn the_ground_is_whole_from_any_height() {
    let mut rig = Rig::new(&far_options(65_536)).showing(&LAND);
    for height in [230.0, 1200.0, 1990.0, 2100.0, 20_000.0] {
        let straight_down = rig.look_from([0.0, height, 0.0], 0.0, -90.0);
        assert_eq!(holes(&straight_down, 0), [], "at {height}");
    }
}

/// Returns the mean of red, green and blue along one row of a picture.
fn row_brightness(picture: &RgbaImage, y: u32) -> f64 {
    let mut total = 0.0;
    for x in 0..WIDTH {
        total += rgb(picture[(x, y)]).map(f64::from).iter().sum::<f64>();
    }
    total / f64::from(3 * WIDTH)
}

#[test]
fn the_sea_has_no_line_where_near_land_ends_or_between_levels() {
    // The camera looks out over the open sea that surrounds the showcase.
    let options = SceneOptions { scene: Some(Scene::Showcase), ..far_options(12_288) };
    let mut rig = Rig::new(&options).showing(&[Layer::Terrain, Layer::Water, Layer::Sky]);
    let mut assert_no_line = |height: f64, time: f64| {
        rig.session.frame.time = time;
        let picture = rig.look_from([400.0, height, 0.0], 0.0, -22.0);
        for y in 1..HEIGHT - 1 {
            // A line would stand out from the rows on both sides of it.
            let neighbours =
                (row_brightness(&picture, y - 1) + row_brightness(&picture, y + 1)) / 2.0;
            let contrast = row_brightness(&picture, y) - neighbours;
            // The top rows hold the horizon, where the brightness really does change quickly.
            let limit = if y < 30 { 12.0 } else { 2.0 };
            assert!(contrast.abs() < limit, "row {y} from {height} at {time}: {contrast}");
        }
    };
    assert_no_line(110.0, 0.0);
    assert_no_line(110.0, MIDNIGHT);
    assert_no_line(400.0, 0.0);
}

#[test]
fn the_near_and_far_programs_of_a_pack_give_a_sea_the_same_floor() {
    let assert_no_edge = |pack: &str, time: f64| {
        let options = SceneOptions {
            scene: Some(Scene::Showcase),
            shaders: Some(pack.into()),
            time: Some(time),
            ..far_options(3000)
        };
        let picture = Rig::new(&options).showing(&LAND).look_from([400.0, 110.0, 0.0], 0.0, -22.0);
        // The picture is averaged into wide cells, in which waves cancel out but an edge does not.
        let cells = thumbnail(&picture, 4, 45);
        for x in 0..4 {
            // Only the lower rows of cells, which show the sea, are compared.
            for y in 19..44 {
                let step = difference(cells[(x, y)], cells[(x, y + 1)]);
                assert!(step < 5, "{pack} at {time}: {step} in cell {x}, {y}");
            }
        }
    };
    assert_no_edge("standard", 150.0);
    assert_no_edge("harmonic", 150.0);
    assert_no_edge("harmonic", 0.0);
}

#[test]
fn a_finer_tile_fades_in_over_several_frames() {
    let mut rig = Rig::new(&far_options(4096)).showing(&LAND);
    let first = rig.look_from([0.0, 260.0, 0.0], 0.0, -12.0);
    let camera = rig.session.frame.camera;
    let mut latest = first.clone();
    let mut changes = Vec::new();
    let mut still_frames = 0;
    // The loop runs for at least 40 frames, and until the picture has been still for 20.
    while changes.len() < 40 || still_frames < 20 {
        // Streaming with a zoomed camera asks for finer tiles, but the picture is not zoomed.
        rig.session.frame.camera.fov = 0.5;
        rig.session.stream(&rig.shaders, 0.05);
        let LandSupply::Streamed(_, far) = &rig.session.land else { unreachable!() };
        far.wait_for_more();
        rig.session.frame.camera = camera;

        let picture = rig.picture();
        let change = count_changed(&latest, &picture, 12);
        still_frames = if change == 0 { still_frames + 1 } else { 0 };
        changes.push(change);
        latest = picture;
    }
    let total_change = count_changed(&first, &latest, 12);
    assert!(total_change > 1500, "the finer tiles should show: {total_change}");
    assert!(
        changes.iter().all(|&change| change < total_change / 5),
        "{changes:?} of {total_change}"
    );
}

/// Pictures of the column at the origin, from far enough away that it is drawn as far terrain.
#[derive(PartialEq)]
struct DistantViews {
    /// These pictures are in order of distance, nearest first.
    from_the_side: [RgbaImage; 4],
    from_above: [RgbaImage; 2],
}

/// Visits the column at the origin, replaces each of its blocks with what `edit` returns, and then
/// takes pictures from afar.
fn distant_views_after(rig: &mut Rig, edit: fn(BlockPos, Block) -> Block) -> DistantViews {
    rig.look_from([24.0, 230.0, 24.0], 0.0, 0.0);
    for chunk in ColumnPos::new(0, 0).chunks() {
        rig.session.world.edit_chunk(chunk, |grid| {
            let old = grid.clone();
            *grid = BlockGrid::from_fn(|[x, y, z]| {
                let pos = chunk.origin().offset([x as i32, y as i32, z as i32]);
                edit(pos, old.get(LocalPos { x, y, z }))
            });
        });
    }
    let from_the_side = [300.0, 700.0, 1500.0, 3000.0].map(|distance: f64| {
        let eye_height: f64 = 300.0;
        let target_height = 180.0;
        let pitch = -(eye_height - target_height).atan2(distance).to_degrees();
        let camera = camera_at([24.0 - distance, eye_height, 24.0], 0.0, pitch as f32);
        rig.look_through(Camera { fov: 0.6, ..camera })
    });
    let from_above = [600.0, 1500.0].map(|height| rig.look_from([260.0, height, 24.0], 0.0, -90.0));
    DistantViews { from_the_side, from_above }
}

#[test]
fn a_tower_and_a_quarry_show_from_afar_and_a_torch_changes_nothing() {
    let mut rig = Rig::new(&far_options(12_288)).showing(&LAND);
    let untouched = distant_views_after(&mut rig, |_, old| old);

    let add_torch =
        |pos, old| if pos == BlockPos::new(5, 235, 5) { block_named("torch") } else { old };
    assert!(distant_views_after(&mut rig, add_torch) == untouched);

    let add_tower = |pos: BlockPos, old| match (pos.x, pos.z) {
        (22..26, 22..26) => block_named("lava"),
        _ => old,
    };
    let with_tower = distant_views_after(&mut rig, add_tower);
    let is_golden =
        |pixel: Rgba<u8>| pixel[RED] > 170 && pixel[RED] > pixel[BLUE].saturating_add(20);
    for (index, before) in untouched.from_the_side.iter().enumerate() {
        let after = &with_tower.from_the_side[index];
        let changed = changed_pixels(before, after, 20);
        assert!(changed.len() > 3, "the tower should show in view {index}: {changed:?}");
        let is_narrow = changed.iter().all(|(x, _)| x.abs_diff(WIDTH / 2) < 8);
        assert!(is_narrow, "only the tower should change in view {index}: {changed:?}");
        // Only the two nearest views need to show the tower's colour.
        if index < 2 {
            assert!(count_pixels(after, is_golden) > count_pixels(before, is_golden));
        }
    }

    let dig_quarry = |pos: BlockPos, old| match pos.y {
        ..20 => old,
        20 => block_named("lava"),
        _ => Block::AIR,
    };
    let with_quarry = distant_views_after(&mut rig, dig_quarry);
    for (before, after) in untouched.from_above.iter().zip(&with_quarry.from_above) {
        assert!(count_changed(before, after, 30) > 15, "the quarry should show");
    }
}

#[test]
fn the_floating_rock_has_its_own_outline_from_afar() {
    struct View {
        distance: f32,
        height: f32,
        min_overlap: f64,
    }
    let views = [
        View { distance: 300.0, height: 20.0, min_overlap: 0.9 },
        View { distance: 700.0, height: 200.0, min_overlap: 0.8 },
        View { distance: 1500.0, height: 100.0, min_overlap: 0.65 },
    ];
    let open = |options| {
        let options = SceneOptions { scene: Some(Scene::FloatingRock), fov: Some(30.0), ..options };
        let mut rig = Rig::new(&options).showing(&LAND);
        // In this view even the shaded underside is bright, and so counts as part of the outline.
        rig.session.frame.options.view = ViewMode::Normals;
        rig
    };
    let mut far_rig = open(far_options(12_288));
    let mut real_rig = open(real_options(40));
    let rock_height = 100.0;
    for View { distance, height, min_overlap } in views {
        let pitch = f32::atan2(rock_height - height, distance).to_degrees();
        let eye = [f64::from(-distance), f64::from(height), 0.0];
        let camera = Camera { fov: 0.52, ..camera_at(eye, 0.0, pitch) };
        let overlap = overlap(&far_rig.look_through(camera), &real_rig.look_through(camera));
        assert!(overlap > min_overlap, "from {distance}: {overlap}");
    }
}

#[test]
fn imported_land_shows_from_afar() {
    let Some(valley) = shared("pyrite-valley/world.db") else { return };
    let picture_with = |options| {
        let mut rig =
            Rig::new(&SceneOptions { world: Some(valley.clone()), ..options }).showing(&LAND);
        rig.look_from([200.0, 330.0, 720.0], 0.0, -30.0)
    };
    let far = picture_with(far_options(1152));
    let real = picture_with(real_options(24));
    let overlap = overlap(&far, &real);
    let error = color_error(&far, &real);
    assert!(overlap > 0.97, "{overlap}");
    assert!(error < 9.0, "{error}");
}
