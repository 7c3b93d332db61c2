//! Tests of slabs, stairs, doors and the like, under packs that know of them and packs that do not.
//!
//! If `MARCASITE_PICTURES` is set to a folder, pictures of the test house are saved there. They are
//! taken from several places, by day and by night, under each pack in the comma-separated
//! `MARCASITE_PACKS`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::*;
use crate::game::ui::Canvas;
use crate::renderer::FrameStats;
use crate::renderer::scene::{Marker, Rect, RenderScene};
use crate::voxels::block::{BlockShape, BlockState};
use crate::voxels::math::Face::{self, East, North, South, West};

const NO_FLAGS: u8 = 0;
const UPPER: u8 = BlockState::UPPER;
const TILTED: u8 = BlockState::TILTED;
const OPEN: u8 = BlockState::OPEN;

const DAYTIME: f64 = 60.0;
const ITEMS: [&str; 8] =
    ["plank_slab", "cobblestone_stairs", "fence", "glass_pane", "ladder", "door", "bed", "furnace"];

fn front_view() -> Camera {
    camera_at([10.5, 13.4, 12.5], -128.0, -8.0)
}

fn indoor_view() -> Camera {
    camera_at([3.6, 11.6, 3.4], -112.0, -12.0)
}

fn oriented(name: &str, facing: Face, flags: u8) -> Block {
    Block { state: (BlockState::towards(facing).0 | flags).into(), ..block_named(name) }
}

/// Describes a house that uses every shape, and stands on the plain across the border of two
/// chunks. Its doors face south.
fn house(BlockPos { x, y, z }: BlockPos) -> Block {
    let height = y - 10;
    match (x, height, z) {
        // The windows and doors come before the walls that they are set into.
        (2, 1, 4) | (-1, 1, 4) | (6, 1, 0..=2) | (-2, 1, 1) | (1..=3, 1, -2) => {
            block_named("glass_pane")
        }
        (4, 0, 4) => oriented("door", South, NO_FLAGS),
        (4, 1, 4) => oriented("door", South, UPPER),
        (0, 0, 4) => oriented("door", South, OPEN),
        (0, 1, 4) => oriented("door", South, UPPER | OPEN),
        // Posts and beams frame the walls.
        (-2 | 6, 0..=2, -2 | 4) => block_named("wood"),
        (-2..=6, 3, -2 | 4) => oriented("wood", East, TILTED),
        (-2 | 6, 3, -1..=3) => oriented("birch_wood", South, TILTED),
        (-2 | 6, 0, -2..=4) | (-2..=6, 0, -2 | 4) => block_named("cobblestone"),
        (-2 | 6, 1 | 2, -2..=4) | (-2..=6, 1 | 2, -2 | 4) => block_named("planks"),
        // The room is furnished, and lit by torches.
        (-1, 0, -1) => oriented("bed", South, UPPER),
        (-1, 0, 0) => oriented("bed", South, NO_FLAGS),
        (1, 0, -1) => oriented("chest", South, NO_FLAGS),
        (2, 0, -1) => oriented("furnace", South, NO_FLAGS),
        (5, 0, 1) => oriented("furnace", West, NO_FLAGS),
        (3, 0, -1) => oriented("stone_brick_stairs", South, UPPER),
        (4, 0, -1) => oriented("stone_brick_slab", South, UPPER),
        (5, 0..=2, -1) => oriented("ladder", South, NO_FLAGS),
        (0, 2, -1) | (3, 2, 5) => oriented("torch", South, TILTED),
        (5, 2, 2) => oriented("torch", West, TILTED),
        // The yard has a ladder, steps and fences.
        (7, 0..=2, 3) => oriented("ladder", East, NO_FLAGS),
        (3..=5, 0, 6) | (9, 0, 2) => block_named("cobblestone_slab"),
        (9, 0, 3) => oriented("cobblestone_stairs", South, NO_FLAGS),
        (-2, 0, 5..=8) | (-2..=2, 0, 8) | (7..=9, 0, -1) | (7, 0, 8) => block_named("fence"),
        (7, 1, 8) => block_named("torch"),
        (_, 3..=6, _) => roof(x, z, height - 3),
        _ => Block::AIR,
    }
}

/// Describes one layer of the roof. Each layer is a ring of stairs, one block further in than the
/// layer below, and the top layer is filled with slabs.
fn roof(x: i32, z: i32, layer: i32) -> Block {
    let distance_from_eave = |side: Face| match side {
        North => z + 3,
        South => 5 - z,
        West => x + 3,
        _ => 7 - x,
    };
    let sides = [North, South, West, East];
    let nearest_side = sides.into_iter().min_by_key(|&side| distance_from_eave(side)).unwrap();
    let inset = distance_from_eave(nearest_side);
    if layer == 3 && inset >= 3 {
        block_named("plank_slab")
    } else if inset == layer {
        oriented("plank_stairs", nearest_side, NO_FLAGS)
    } else {
        Block::AIR
    }
}

#[test]
fn the_house_draws_under_each_pack() {
    let picture_folder = std::env::var_os("MARCASITE_PICTURES").map(PathBuf::from);
    let packs = std::env::var("MARCASITE_PACKS").unwrap_or("cinematic,harmonic,glescraft".into());
    let scale = if picture_folder.is_some() { 3 } else { 1 };
    for (pack_index, pack) in packs.split(',').enumerate() {
        let options =
            SceneOptions { size: Some([WIDTH * scale, HEIGHT * scale]), ..options_for(pack) };
        let mut rig = Rig::with_blocks(&options, on_a_plain(house));
        let picture = rig.look_through(front_view());
        let (x, y) = rig.pixel_of([2.0, 15.0, 4.0]);
        let roof = picture[(x * scale, y * scale)];
        assert!(roof[RED] > roof[BLUE] + 15, "{pack}: the roof is not of wood");
        if let Some(folder) = &picture_folder {
            save_pictures(&mut rig, folder, pack_index);
        }
    }
}

fn save_pictures(rig: &mut Rig, folder: &Path, pack_index: usize) {
    rig.show_only(&[Layer::Sky, Layer::Terrain, Layer::Water]);
    for hour in ["day", "night"] {
        rig.session.frame.time = if hour == "day" { DAYTIME } else { MIDNIGHT };
        for (view_index, camera) in [front_view(), indoor_view()].into_iter().enumerate() {
            let path = folder.join(format!("house-{pack_index}-{hour}-{view_index}.png"));
            rig.look_through(camera).save(path).unwrap();
        }
    }
    rig.session.frame.time = DAYTIME;
    picture_of_items(rig).save(folder.join(format!("house-{pack_index}-items.png"))).unwrap();
}

/// Shows each shape as an icon and as a dropped item, with a door in the hand and the marker on
/// some stairs.
fn picture_of_items(rig: &mut Rig) -> RgbaImage {
    rig.show_only(&[Layer::Sky, Layer::Terrain, Layer::Water, Layer::Items]);
    rig.look_from([9.8, 11.8, 7.2], -105.0, -20.0);
    let mut instances = Vec::new();
    for (index, name) in ITEMS.into_iter().enumerate() {
        instances.push(item_model(name, [6.6 + 0.6 * index as f64, 10.4, 4.6], 0.4));
    }
    let default_state = 0u16;
    let stairs_kind = block_named("plank_stairs").kind;
    let stairs = BlockShape::new(Blocks::built_in().appearance(stairs_kind), default_state);
    // The closure gives the shape of each neighbouring block, which here is the same stairs.
    let outline = stairs.outline(|_| Some(stairs));
    rig.session.frame.scene = RenderScene {
        instances,
        held: Some(item_model("door", [0.66, -0.52, -0.95], 0.3)),
        marker: Some(Marker { block: BlockPos::new(9, 10, 3), outline, progress: 0.4 }),
        ..RenderScene::default()
    };
    rig.picture();
    let paint_icons = |canvas: &mut Canvas, _: &_| {
        canvas.fill(Rect::new(0.0, 0.0, 800.0, 100.0), [0.2, 0.22, 0.26, 1.0]);
        for (index, name) in ITEMS.into_iter().enumerate() {
            let rect = Rect::new(10.0 + 96.0 * index as f32, 10.0, 80.0, 80.0);
            canvas.icon(rect, block_named(name).kind.into());
        }
    };
    rig.session.draw_ui(&rig.shaders, paint_icons).unwrap();
    rig.session.screenshot().unwrap()
}

/// Draws nine houses in one chunk with no culling, and checks that all their triangles are counted.
fn draw_village(pack: &str) -> FrameStats {
    // The house repeats every 16 blocks, and is shifted by 4 so that it fits in each repeat.
    let village = |BlockPos { x, y, z }| match (x, z) {
        (0..48, 0..48) => house(BlockPos::new(x % 16 - 4, y, z % 16 - 4)),
        _ => Block::AIR,
    };
    let mut rig = Rig::with_blocks(&options_for(pack), village);
    rig.session.frame.options.cull = Cull::None;
    rig.look_from([24.0, 40.0, 60.0], -90.0, -35.0);
    let stats = rig.session.draw(&rig.shaders).unwrap();
    assert!(stats.triangles > 20_000, "{pack}: {stats:?}");
    assert_eq!(stats.skipped.out_of_view, 0);
    assert_eq!(stats.skipped.unreached, 0);
    stats
}

#[test]
fn a_village_of_thousands_takes_few_draw_calls_and_its_triangles_are_counted() {
    let with_shapes = draw_village("standard");
    assert!(with_shapes.draw_calls <= 12, "{with_shapes:?}");
    // A pack that knows nothing of shapes needs more draw calls.
    let without_shapes = draw_village(RELEASED_STANDARD);
    assert!(without_shapes.draw_calls <= 250, "{without_shapes:?}");
}

#[test]
fn a_watched_pixel_names_the_shape_that_it_shows() {
    let mut rig = Rig::with_blocks(&options_for("standard"), on_a_plain(house));
    rig.look_from([9.5, 12.0, 6.5], -90.0, -20.0);
    let (x, y) = rig.pixel_of([9.5, 10.75, 3.5]);
    rig.session.renderer.watch_pixel([x, y]);
    rig.picture();
    let report = rig.session.renderer.inspect(&rig.session.frame, &[&rig.shaders]).unwrap();
    assert_eq!(report.surface.block.as_deref(), Some("cobblestone_stairs"));
    assert_eq!(report.surface.position, Some([9, 10, 3]));
    assert_eq!(report.surface.face, Some("south"));
}

/// Returns the pixels that differ from the background, which shows in the top left corner.
fn silhouette(picture: &RgbaImage) -> BTreeSet<PixelPos> {
    let background = RgbaImage::from_pixel(WIDTH, HEIGHT, picture[(0, 0)]);
    BTreeSet::from_iter(changed_pixels(picture, &background, 0))
}

#[test]
fn a_pack_that_knows_nothing_of_shapes_gives_them_the_same_outline_and_tiles() {
    // The house floats, with no ground and no torches.
    let torch = block_named("torch").kind;
    let floating_house = move |pos| {
        let block = house(pos);
        if block.kind == torch { Block::AIR } else { block }
    };
    let picture_under = |pack: &str| {
        let mut rig =
            Rig::with_blocks(&options_for(pack), floating_house).showing(&[Layer::Terrain]);
        rig.look_from([5.0, 12.0, 12.5], -110.0, 0.0)
    };
    // This pack draws solid white, and never discards a fragment.
    let vertex = std::fs::read_to_string(format!("{RELEASED_STANDARD}/chunk.vert")).unwrap();
    let white_pack = folder_with(&[
        ("chunk.vert", &vertex),
        ("chunk.frag", "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1); }"),
        ("pack.toml", "borrow = []"),
    ]);
    let standard = picture_under("standard");
    let released = picture_under(RELEASED_STANDARD);
    let white = picture_under(path_of(&white_pack));

    let expected = silhouette(&standard);
    let area = expected.len();
    assert!(area > 10_000, "{area}");
    for other in [&released, &white] {
        let wrong = silhouette(other).symmetric_difference(&expected).count();
        assert!(wrong < area / 200, "{wrong} of {area}");
    }
    // The wide tolerance lets the two packs light the same tiles differently.
    assert!(count_changed(&standard, &released, 48) < area / 25);
}

#[test]
fn culling_changes_no_pixel_of_the_house() {
    let mut rig = Rig::with_blocks(&options_for("standard"), on_a_plain(house));
    for camera in [front_view(), indoor_view()] {
        rig.session.frame.options.cull = Cull::All;
        let culled = rig.look_through(camera);
        rig.session.frame.options.cull = Cull::None;
        assert_eq!(changed_pixels(&culled, &rig.picture(), 0), []);
    }
}

#[test]
fn the_wireframe_view_shows_the_shape_of_a_slab() {
    let slab = lone_block(block_named("plank_slab"), [0, 10, 0]);
    let mut rig = Rig::with_blocks(&options_for("standard"), slab);
    rig.session.frame.options.view = ViewMode::Wireframe;
    let picture = rig.look_from([0.5, 10.5, 3.0], -90.0, 0.0);
    let background = picture[(0, 0)];
    let lower_half = picture[rig.pixel_of([0.3, 10.2, 1.0])];
    let upper_half = picture[rig.pixel_of([0.3, 10.8, 1.0])];
    assert_ne!(lower_half, background);
    assert_eq!(upper_half, background);
}
