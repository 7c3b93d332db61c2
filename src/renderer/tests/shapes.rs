//! Slabs, stairs, doors and the like, under packs that know of them and packs that do not.
//!
//! With `MARCASITE_PICTURES` set to a folder, the house is saved there from several places, by day and
//! by night, under each pack in the comma-separated `MARCASITE_PACKS`.

use std::collections::BTreeSet;

use super::*;
use crate::game::ui::Canvas;
use crate::renderer::scene::{Cull, Marker, Rect, RenderScene, ViewMode};
use crate::voxels::block::{BlockShape, BlockState};
use crate::voxels::math::Face::{self, East, North, South, West};

const UPPER: u8 = BlockState::UPPER;
const TILTED: u8 = BlockState::TILTED;
const RELEASED: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/released/d2bdee1/home/shaders/standard");
const ITEMS: [&str; 8] =
    ["plank_slab", "cobblestone_stairs", "fence", "glass_pane", "ladder", "door", "bed", "furnace"];
const FRONT: ([f64; 3], f32, f32) = ([10.5, 13.4, 12.5], -128.0, -8.0);

fn shaped(name: &str, facing: Face, flags: u8) -> Option<Block> {
    Some(Block { state: (BlockState::towards(facing).0 | flags).into(), ..id(name) })
}

/// It has every shape, and stands across the border of two chunks. Its door is to the south.
fn house(BlockPos { x, y, z }: BlockPos) -> Option<Block> {
    let plain = |name| Some(id(name));
    match (x, y - 10, z) {
        (2, 1, 4) | (-1, 1, 4) | (6, 1, 0..=2) | (-2, 1, 1) | (1..=3, 1, -2) => plain("glass_pane"),
        (4, height @ 0..=1, 4) => shaped("door", South, height as u8 * UPPER),
        (0, height @ 0..=1, 4) => shaped("door", South, (height as u8 * UPPER) | BlockState::OPEN),
        (-2 | 6, 0..=2, -2 | 4) => plain("wood"),
        (-2..=6, 3, -2 | 4) => shaped("wood", East, TILTED),
        (-2 | 6, 3, -1..=3) => shaped("birch_wood", South, TILTED),
        (-2 | 6, 0, -2..=4) | (-2..=6, 0, -2 | 4) => plain("cobblestone"),
        (-2 | 6, 1 | 2, -2..=4) | (-2..=6, 1 | 2, -2 | 4) => plain("planks"),
        (-1, 0, -1) => shaped("bed", South, UPPER),
        (-1, 0, 0) => shaped("bed", South, 0),
        (1, 0, -1) => shaped("chest", South, 0),
        (2, 0, -1) => shaped("furnace", South, 0),
        (5, 0, 1) => shaped("furnace", West, 0),
        (3, 0, -1) => shaped("stone_brick_stairs", South, UPPER),
        (4, 0, -1) => shaped("stone_brick_slab", South, UPPER),
        (5, 0..=2, -1) => shaped("ladder", South, 0),
        (0, 2, -1) | (3, 2, 5) => shaped("torch", South, TILTED),
        (5, 2, 2) => shaped("torch", West, TILTED),
        (7, 0..=2, 3) => shaped("ladder", East, 0),
        (3..=5, 0, 6) | (9, 0, 2) => plain("cobblestone_slab"),
        (9, 0, 3) => shaped("cobblestone_stairs", South, 0),
        (-2, 0, 5..=8) | (-2..=2, 0, 8) | (7..=9, 0, -1) | (7, 0, 8) => plain("fence"),
        (7, 1, 8) => plain("torch"),
        (_, height @ 3..=6, _) => roof([x, z], height - 3),
        _ => None,
    }
}

/// Rings of stairs that close in, and slabs on top.
fn roof([x, z]: [i32; 2], ring: i32) -> Option<Block> {
    let depths = [(z + 3, North), (5 - z, South), (x + 3, West), (7 - x, East)];
    let (depth, side) = depths.into_iter().min_by_key(|&(depth, _)| depth)?;
    match ring {
        3 if depth >= 3 => Some(id("plank_slab")),
        _ => shaped("plank_stairs", side, 0).filter(|_| depth == ring),
    }
}

fn rig(pack: &str) -> Rig {
    Rig::built(&options(pack), on_a_plain(house))
}

#[test]
fn the_house_draws_under_each_pack() {
    let folder = std::env::var_os("MARCASITE_PICTURES").map(std::path::PathBuf::from);
    let packs = std::env::var("MARCASITE_PACKS").unwrap_or("cinematic,harmonic,glescraft".into());
    for (index, pack) in packs.split(',').enumerate() {
        let size = Some(if folder.is_some() { [960, 540] } else { SIZE });
        let mut rig = Rig::built(&SceneOptions { size, ..options(pack) }, on_a_plain(house));
        let picture = rig.look_from(FRONT.0, FRONT.1, FRONT.2);
        let (x, y) = rig.pixel_of([2.0, 15.0, 4.0]);
        let [red, _, blue, _] =
            picture[(x * picture.width() / SIZE[0], y * picture.height() / SIZE[1])].0;
        assert!(red > blue + 15, "{pack}: the roof is not of wood");
        let Some(folder) = &folder else { continue };
        rig = rig.showing(&[Layer::Sky, Layer::Terrain, Layer::Water]);
        let views = [FRONT, ([3.6, 11.6, 3.4], -112.0, -12.0)];
        for (time, hour) in [(60.0, "day"), (MIDNIGHT, "night")] {
            rig.session.frame.time = time;
            for (view, (eye, yaw, pitch)) in views.into_iter().enumerate() {
                let path = folder.join(format!("house-{index}-{hour}-{view}.png"));
                rig.look_from(eye, yaw, pitch).save(path).unwrap();
            }
        }
        rig.session.frame.time = 60.0;
        with_items(rig).save(folder.join(format!("house-{index}-items.png"))).unwrap();
    }
}

/// Each shape as an icon and as a dropped item, a door in the hand, and the marker on stairs.
fn with_items(rig: Rig) -> RgbaImage {
    let mut rig = rig.showing(&[Layer::Sky, Layer::Terrain, Layer::Water, Layer::Items]);
    rig.look_from([9.8, 11.8, 7.2], -105.0, -20.0);
    let places = (0..).map(|index| [6.6 + 0.6 * f64::from(index), 10.4, 4.6]);
    let stairs = BlockShape::new(Blocks::built_in().appearance(id("plank_stairs").kind), 0u16);
    let outline = stairs.outline(|_| Some(stairs));
    rig.session.frame.scene = RenderScene {
        instances: ITEMS.iter().zip(places).map(|(name, at)| instance(name, at, 0.4)).collect(),
        held: Some(instance("door", [0.66, -0.52, -0.95], 0.3)),
        marker: Some(Marker { block: BlockPos::new(9, 10, 3), outline, progress: 0.4 }),
        ..RenderScene::default()
    };
    rig.picture();
    let paint = |canvas: &mut Canvas, _: &_| {
        canvas.fill(Rect::new(0.0, 0.0, 800.0, 100.0), [0.2, 0.22, 0.26, 1.0]);
        for (index, name) in ITEMS.into_iter().enumerate() {
            let rect = Rect::new(10.0 + 96.0 * index as f32, 10.0, 80.0, 80.0);
            canvas.icon(rect, id(name).kind.into());
        }
    };
    rig.session.draw_ui(&rig.shaders, paint).unwrap();
    rig.session.screenshot().unwrap()
}

#[test]
fn a_village_of_thousands_takes_few_draw_calls_and_its_triangles_are_counted() {
    let village = |BlockPos { x, y, z }| {
        let block = house(BlockPos::new(x % 16 - 4, y, z % 16 - 4));
        block.filter(|_| (0..48).contains(&x) && (0..48).contains(&z)).unwrap_or(Block::AIR)
    };
    for (pack, most) in [("standard", 12), (RELEASED, 250)] {
        let mut rig = Rig::built(&options(pack), village);
        rig.session.frame.options.cull = Cull::None;
        rig.look_from([24.0, 40.0, 60.0], -90.0, -35.0);
        let stats = rig.session.draw(&rig.shaders).unwrap();
        assert!(stats.triangles > 20_000 && stats.draw_calls <= most, "{pack}: {stats:?}");
        assert_eq!((stats.skipped.out_of_view, stats.skipped.unreached), (0, 0));
    }
}

#[test]
fn a_watched_pixel_names_the_shape_that_it_shows() {
    let mut rig = rig("standard");
    rig.look_from([9.5, 12.0, 6.5], -90.0, -20.0);
    let (x, y) = rig.pixel_of([9.5, 10.75, 3.5]);
    rig.session.renderer.watch_pixel([x, y]);
    rig.picture();
    let report = rig.session.renderer.inspect(&rig.session.frame, &[&rig.shaders]).unwrap();
    assert_eq!(report.surface.block.as_deref(), Some("cobblestone_stairs"));
    assert_eq!((report.surface.position, report.surface.face), (Some([9, 10, 3]), Some("south")));
}

#[test]
fn a_pack_that_knows_nothing_of_shapes_gives_them_the_same_outline_and_tiles() {
    let floating = |pos| house(pos).filter(|it| it.kind != id("torch").kind).unwrap_or(Block::AIR);
    let solid = "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1); }";
    let vertex = std::fs::read_to_string(format!("{RELEASED}/chunk.vert")).unwrap();
    let files = [("chunk.vert", &*vertex), ("chunk.frag", solid), ("pack.toml", "borrow = []")];
    let never_discards = pack_with(&files);
    let packs = ["standard", RELEASED, never_discards.path().to_str().unwrap()];
    let [exact, masked, lent] = packs.map(|pack| {
        let mut rig = Rig::built(&options(pack), floating).showing(&[Layer::Terrain]);
        rig.look_from([5.0, 12.0, 12.5], -110.0, 0.0)
    });
    let covered = |picture: &RgbaImage| {
        let empty = RgbaImage::from_pixel(SIZE[0], SIZE[1], picture[(0, 0)]);
        BTreeSet::from_iter(changed(picture, &empty, 0))
    };
    let wanted = covered(&exact);
    for other in [&masked, &lent] {
        let wrong = covered(other).symmetric_difference(&wanted).count();
        assert!(wanted.len() > 10_000 && wrong < wanted.len() / 200, "{wrong} of {}", wanted.len());
    }
    assert!(changed(&exact, &masked, 48).len() < wanted.len() / 25);
}

#[test]
fn culling_changes_no_pixel_of_the_house_and_the_wireframe_shows_its_shapes() {
    let mut rig = rig("standard");
    for (eye, yaw, pitch) in [FRONT, ([3.6, 11.6, 3.4], -112.0, -12.0)] {
        rig.session.frame.options.cull = Cull::All;
        let culled = rig.look_from(eye, yaw, pitch);
        rig.session.frame.options.cull = Cull::None;
        assert_eq!(changed(&culled, &rig.picture(), 0), []);
    }
    let mut slab = Rig::built(&options("standard"), |pos| {
        if pos == BlockPos::new(0, 10, 0) { id("plank_slab") } else { Block::AIR }
    });
    slab.session.frame.options.view = ViewMode::Wireframe;
    let picture = slab.look_from([0.5, 10.5, 3.0], -90.0, 0.0);
    let [below, above] = [10.2, 10.8].map(|y| picture[slab.pixel_of([0.3, y, 1.0])]);
    assert!(below != above && above == picture[(0, 0)]);
}
