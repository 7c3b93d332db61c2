//! Tests of far terrain, on a level plain.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;
use fastrand::Rng;
use nalgebra_glm::{DVec3, Vec2, vec2};

use super::changes::{ChangedColumn, EditedChunks, lay_over};
use super::*;
use crate::voxels::block::{Block, BlockColor, BlockRegistry, KindId};
use crate::voxels::math::{BlockPos, ColumnPos, Face, LocalPos};
use crate::voxels::test_support::positions_between;
use crate::voxels::world::{BlockGrid, ChunkMap, Column, ColumnBlocks, ColumnSource, empty_column};

const PLAIN_HEIGHT: u8 = 10;

/// A source whose land is level stone everywhere.
struct Plain;

impl ColumnSource for Plain {
    fn column(&self, _: ColumnPos) -> Result<ColumnBlocks> {
        Ok(layered_column(&[layer("stone", 0..PLAIN_HEIGHT.into())]))
    }
}

impl FarSource for Plain {
    fn sample(&self, pos: TilePos) -> FarCells {
        let ground = Span { bottom: 0, top: PLAIN_HEIGHT, paint: Paint::plain(kind("stone")) };
        FarCells::from_fn(pos, |_, _| FarCell::of(ground))
    }

    fn unsampled_columns(&self) -> Vec<ColumnPos> {
        Vec::new()
    }

    fn column_versions(&self, pos: ColumnPos) -> Result<ColumnVersions> {
        Ok(ColumnVersions { sampled: self.column(pos)?, real: self.column(pos)? })
    }
}

fn kind(name: &str) -> KindId {
    BlockRegistry::built_in().kind_id(name).unwrap()
}

/// A level layer of one kind of block, within the lowest chunk.
struct BlockLayer {
    block: Block,
    heights: Range<usize>,
}

fn layer(name: &str, heights: Range<usize>) -> BlockLayer {
    BlockLayer { block: Block::new(kind(name)), heights }
}

fn layered_column(layers: &[BlockLayer]) -> ColumnBlocks {
    let mut blocks = [Block::AIR; 48];
    for layer in layers {
        blocks[layer.heights.clone()].fill(layer.block);
    }
    let mut column = empty_column();
    column[0] = Arc::new(BlockGrid::from_fn(|[_, y, _]| blocks[y]));
    column
}

fn summarise_layers(layers: &[BlockLayer]) -> FarCell {
    summarise_spot(&layered_column(layers), [3, 4], &BlockRegistry::built_in())
}

fn focus_at(x: f64, distance: u32) -> FarFocus {
    FarFocus {
        eye: DVec3::new(x, 100.0, -7.0),
        distance,
        view_radius: 192.0,
        loaded_radius: 192.0,
        zoom: None,
    }
}

/// A streamer for the [`Plain`], and the world whose edits it follows.
struct StreamedPlain {
    streamer: FarStreamer,
    world: ChunkMap,
}

impl StreamedPlain {
    fn new() -> Self {
        let registry = BlockRegistry::built_in();
        let streamer = FarStreamer::new(Arc::new(Plain), &registry).unwrap();
        Self { streamer, world: ChunkMap::new(registry) }
    }

    /// Runs one frame, and then waits for any job that is in flight.
    fn run_frame(&mut self, focus: &FarFocus, seconds: f64) -> Vec<ShownTile> {
        let tiles = self.streamer.update(&mut self.world, focus, seconds);
        self.streamer.wait_for_more();
        tiles
    }

    /// Streams until every wanted tile is shown.
    fn load(&mut self, focus: &FarFocus) -> Vec<ShownTile> {
        loop {
            let tiles = self.run_frame(focus, f64::INFINITY);
            if self.streamer.is_complete() {
                return tiles;
            }
        }
    }
}

#[test]
fn a_cave_is_solid_from_afar_but_the_gap_under_a_crown_or_a_bridge_is_not() {
    // This returns the heights of the ground, and then those of the span above it.
    let heights = |layers: &[BlockLayer]| {
        let FarCell { ground, above } = summarise_layers(layers);
        [ground.bottom..ground.top, above.bottom..above.top]
    };
    let cave = [layer("stone", 0..10), layer("stone", 14..30)];
    assert_eq!(heights(&cave), [0..30, 0..0]);
    let bridge = [layer("stone", 0..10), layer("stone", 28..30)];
    assert_eq!(heights(&bridge), [0..10, 28..30]);
    let crown = [layer("stone", 0..10), layer("poppy", 10..11), layer("leaves", 12..20)];
    assert_eq!(heights(&crown), [0..10, 12..20]);
    let floating_rock = [layer("stone", 20..30)];
    assert_eq!(heights(&floating_rock), [20..30, 0..0]);
    let roof_over_tree = [layer("stone", 0..10), layer("leaves", 12..18), layer("planks", 46..47)];
    assert_eq!(heights(&roof_over_tree), [0..18, 46..47]);

    let sea = summarise_layers(&[layer("sand", 0..10), layer("water", 10..14)]);
    assert_eq!(sea.ground.paint, Paint { top: kind("water"), under: kind("sand"), depth: 4 });
}

/// Builds a blocky tile of random low spans. Some of them float, and some are liquid.
fn random_tile() -> FarCells {
    let stone = Paint::plain(kind("stone"));
    let leaves = Paint::plain(kind("leaves"));
    let water = Paint::liquid(kind("water"), kind("sand"), 3);
    let mut rng = Rng::with_seed(2);
    FarCells::from_fn(TilePos { level: 2, x: -1, z: 5 }, |_, _| {
        let ground_top = rng.u8(..4);
        let above_bottom = ground_top + rng.u8(..2) + 1;
        let is_floating = rng.u8(..9) == 0;
        let paint = [stone, leaves, water][rng.usize(..3)];
        FarCell {
            ground: Span { bottom: u8::from(is_floating), top: ground_top, paint },
            above: Span { bottom: above_bottom, top: above_bottom + rng.u8(..3), paint: leaves },
        }
    })
}

/// Lists the positions that lie directly behind a quad, with x and z in cells and y in blocks.
fn positions_behind(quad: &FarQuad, face: Face) -> Vec<[i32; 3]> {
    let to_cells =
        |[x, y, z]: [u8; 3]| [i32::from(x) / QUARTERS, i32::from(y), i32::from(z) / QUARTERS];
    let mut first = to_cells(quad.min);
    let mut last = to_cells(quad.max).map(|coordinate| coordinate - 1);
    // A quad is flat along its normal, so exactly one layer of positions lies behind it.
    first[face.axis()] -= i32::from(face.is_positive());
    last[face.axis()] = first[face.axis()];
    positions_between(first, last)
}

#[test]
fn a_mesh_has_each_exposed_face_once_and_no_other() {
    let cells = random_tile();
    let is_solid = |BlockPos { x, y, z }| {
        let is_within = |span: Span| (span.bottom.into()..span.top.into()).contains(&y);
        y < 0 || is_within(cells.at(x, z).ground) || is_within(cells.at(x, z).above)
    };
    let mesh = mesher::mesh(&cells, &Plain);
    for face in Face::ALL {
        let mut expected = positions_between([0, 0, 0], [47, 9, 47]);
        expected.retain(|&position| {
            let pos = BlockPos::from(position);
            is_solid(pos) && !is_solid(pos.neighbour(face))
        });
        let mut found = Vec::new();
        for section in &mesh.sections {
            let liquid = if face == Face::Top { section.liquid.clone() } else { 0..0 };
            for index in section.faces[face as usize].clone().chain(liquid) {
                found.extend(positions_behind(&mesh.quads[index as usize], face));
            }
        }
        found.sort_unstable();
        expected.sort_unstable();
        assert!(found == expected, "{face:?}");
        assert!(found.len() > 500, "{face:?}");
    }
}

#[test]
fn the_horizon_hides_only_what_no_ray_reaches() {
    const WALL_WIDTH: f32 = 50.0;
    const TARGET_WIDTH: f32 = 40.0;
    let mut rng = Rng::with_seed(5);
    let mut between = |low: f32, high: f32| low + (high - low) * rng.f32();
    let mut hidden_targets = 0;
    for _ in 0..20_000 {
        let wall_min = vec2(between(-150.0, 100.0), between(-150.0, 100.0));
        let wall_max = wall_min.add_scalar(WALL_WIDTH);
        let wall_top = between(-30.0, 30.0);
        // The target is roughly behind the wall, and six times as far away.
        let scatter = vec2(between(-90.0, 90.0), between(-90.0, 90.0));
        let target_min = wall_min.add_scalar(WALL_WIDTH / 2.0) * 6.0 + scatter;
        let target_top = between(-250.0, 150.0);

        let wall = Footprint::new(wall_min, wall_max);
        let target = Footprint::new(target_min, target_min.add_scalar(TARGET_WIDTH));
        let mut horizon = Horizon::new(|_| f32::NEG_INFINITY);
        horizon.raise(&wall, wall_top);
        if target.nearest <= wall.farthest || target_top >= horizon.lowest_seen(&target) {
            continue;
        }
        hidden_targets += 1;

        // The ray to a random upper corner of the target must pass through the wall.
        let corner_side = vec2(between(0.0, 1.0).round(), between(0.0, 1.0).round());
        let corner: Vec2 = target_min + corner_side * TARGET_WIDTH;
        let is_in_wall = |share_of_ray: f32| {
            // The comparisons apply to both coordinates, and the margins allow for rounding.
            let point = corner * share_of_ray;
            point >= wall_min.add_scalar(-0.5)
                && point <= wall_max.add_scalar(0.5)
                && target_top * share_of_ray <= wall_top + 0.2
        };
        let hits_wall = (0..=2000).any(|step| is_in_wall(step as f32 / 2000.0));
        assert!(hits_wall, "wall at {wall_min:?}, target at {target_min:?}");
    }
    assert!(hidden_targets > 2000, "{hidden_targets}");
}

fn positions_of(tiles: &[ShownTile]) -> BTreeSet<TilePos> {
    tiles.iter().map(|tile| tile.mesh.pos).collect()
}

#[test]
fn in_a_fast_flight_every_place_is_drawn_exactly_once_and_old_tiles_go() {
    let mut plain = StreamedPlain::new();
    let tiles_at_rest = plain.load(&focus_at(0.0, 4000)).len();
    let mut rng = Rng::with_seed(1);
    let mut fading_tiles = 0;
    for frame in 0..400 {
        // The flight is too short to bring new land into range, which would fade in from nothing.
        let focus = focus_at(f64::from(frame) * 4.0, 4000);
        let tiles = plain.run_frame(&focus, 0.05);
        assert!(tiles.len() < 2 * tiles_at_rest, "{} tiles, from {tiles_at_rest}", tiles.len());
        fading_tiles += tiles.iter().filter(|tile| !tile.is_whole()).count();
        for _ in 0..50 {
            // The radius is a power of two from 64 to 1,024 blocks, so several levels are tried.
            let radius = 1 << rng.u8(6..=10);
            let place = [focus.eye.x as i32 + rng.i32(-radius..radius), rng.i32(-radius..radius)];
            let dither_value = rng.f32();
            let drawing_tiles = tiles.iter().filter(|tile| {
                TilePos::containing(tile.mesh.pos.level, place) == tile.mesh.pos
                    && tile.dither_range.contains(&dither_value)
            });
            assert_eq!(drawing_tiles.count(), 1, "frame {frame}, at {place:?}");
        }
    }
    assert!(fading_tiles > 100, "{fading_tiles}");

    // After a jump, the tiles do not depend on where the eye was before.
    let destination = focus_at(-1e6, 4000);
    let after_flight = plain.load(&destination);
    let fresh = StreamedPlain::new().load(&destination);
    assert_eq!(positions_of(&after_flight), positions_of(&fresh));
    assert!(plain.load(&focus_at(-1e6, 0)).is_empty());
}

#[test]
fn four_times_the_distance_takes_at_most_half_as_many_tiles_again() {
    let tile_count = |distance| StreamedPlain::new().load(&focus_at(1e9, distance)).len();
    let near = tile_count(12_288);
    let far = tile_count(4 * 12_288);
    assert!(near < far && 2 * far <= 3 * near, "{near} and {far}");
}

#[test]
fn far_land_waits_for_near_land_unless_the_eye_moves_on() {
    let mut plain = StreamedPlain::new();
    let while_loading_at = |x| FarFocus { loaded_radius: 100.0, ..focus_at(x, 2000) };
    for _ in 0..20 {
        assert!(plain.run_frame(&while_loading_at(0.0), 0.05).is_empty());
    }
    assert!(!plain.load(&while_loading_at(60.0)).is_empty());
}

/// Edits the column at the origin while the eye is `distance` blocks away, and returns the mesh of
/// the tile there. `edit_at` gives each block that differs from the plain.
fn mesh_after_edit(distance: f64, edit_at: impl Fn(BlockPos) -> Option<Block>) -> Arc<FarMesh> {
    let focus = focus_at(-distance, 12_288);
    let mut plain = StreamedPlain::new();
    plain.load(&focus);

    let edited_chunk = BlockGrid::from_fn(|[x, y, z]| {
        let unedited = if y < PLAIN_HEIGHT.into() { Block::STONE } else { Block::AIR };
        edit_at(BlockPos::new(x as i32, y as i32, z as i32)).unwrap_or(unedited)
    });
    let pos = ColumnPos::new(0, 0);
    plain.world.insert_column(pos, Column { blocks: Plain.column(pos).unwrap(), light: None });
    plain.world.edit_chunk(pos.chunk(0), |grid| *grid = edited_chunk);
    plain.world.remove_column(pos);

    // Three seconds are enough for the edit to be noticed, and for the new tile to fade in.
    let mut tiles = Vec::new();
    for _ in 0..60 {
        tiles = plain.run_frame(&focus, 0.05);
    }
    assert!(plain.streamer.is_at_rest());
    tiles.into_iter().find(|tile| tile.mesh.pos.origin() == [0, 0]).unwrap().mesh
}

/// Returns the area, in square blocks, of the horizontal quads at one height.
fn level_area_at(mesh: &FarMesh, height: u8) -> f64 {
    let quarter = f64::from(mesh.pos.cell_size()) / f64::from(QUARTERS);
    let mut area = 0.0;
    for FarQuad { min, max, .. } in &mesh.quads {
        if min[1] == height && max[1] == height {
            area += f64::from(max[0] - min[0]) * f64::from(max[2] - min[2]) * quarter * quarter;
        }
    }
    area
}

#[test]
fn a_keep_and_its_flagpole_keep_their_own_heights_and_colours_at_every_level() {
    const ROOF: u8 = 22;
    const POLE_TOP: u8 = 47;
    let planks = Block::new(kind("planks"));
    let keep_with_pole = |BlockPos { x, y, z }| match y {
        10..22 if x < 28 && z < 28 => Some(planks),
        22..46 if [x, z] == [9, 9] => Some(planks),
        46 if [x, z] == [9, 9] => Some(Block::GLOWSTONE),
        _ => None,
    };
    let distance_of_each_level = [200.0, 450.0, 900.0, 1700.0, 2500.0, 5000.0];
    for (level, distance) in (1..).zip(distance_of_each_level) {
        let mesh = mesh_after_edit(distance, keep_with_pole);
        assert_eq!(mesh.pos.level, level);

        let roof_area = level_area_at(&mesh, ROOF);
        assert!((600.0..1100.0).contains(&roof_area), "level {level}: {roof_area}");

        let pole_area = level_area_at(&mesh, POLE_TOP);
        let widest_pole = (f64::from(mesh.pos.cell_size()) / f64::from(QUARTERS)).max(2.0);
        assert!(pole_area > 0.0 && pole_area <= widest_pole.powi(2), "level {level}: {pole_area}");

        for quad in &mesh.quads {
            let is_side_of_pole = quad.max[1] == POLE_TOP && quad.min[1] < POLE_TOP;
            if is_side_of_pole {
                assert_eq!(quad.under, planks.kind, "level {level}");
                assert!(quad.top_share < 40, "level {level}");
            }
        }
    }
}

#[test]
fn a_change_takes_away_a_trunk_but_only_those_tiers_of_a_tower_that_it_lowers() {
    let mut edits = EditedChunks::default();
    edits[0] = Some(layered_column(&[layer("stone", 0..30)])[0].clone());
    let column = Arc::new(ChangedColumn::new(ColumnPos::new(0, 0), edits));
    column.compare(&Plain, &BlockRegistry::built_in());

    let paint = Paint::plain(kind("planks"));
    let thin_box = |width: i32, heights: Range<u8>| FarBox {
        min: [21; 2],
        max: [21 + width; 2],
        span: Span { bottom: heights.start, top: heights.end, paint },
    };
    let trunk = thin_box(1, 10..20);
    let lower_tier = thin_box(9, 10..30);
    let upper_tier = thin_box(9, 30..40);
    for level in 1..=6 {
        let mut cells = Plain.sample(TilePos { level, x: 0, z: 0 });
        cells.boxes = vec![trunk, lower_tier, upper_tier];
        lay_over(&mut cells, std::slice::from_ref(&column));
        assert!(!cells.boxes.contains(&trunk));
        assert!(cells.boxes.contains(&lower_tier));
        assert!(!cells.boxes.contains(&upper_tier));
    }
}

#[test]
fn waters_of_two_heights_are_joined_by_a_slope() {
    // The western pool is filled to a height of 10, and the eastern pool to a height of 4.
    let pools = |BlockPos { x, y, .. }| match y {
        2..4 => Some(Block::WATER),
        4..10 if x < 24 => Some(Block::WATER),
        4..10 => Some(Block::AIR),
        _ => None,
    };
    let mesh = mesh_after_edit(900.0, pools);
    // Cells are 8 blocks wide here, so the pools meet 12 quarters along x. One row is checked.
    let joining_slopes = mesh.quads.iter().filter(|quad| {
        let is_at_border = quad.max[0] == 12 && quad.min[2] == 8;
        is_at_border && quad.min[1] == 4 && quad.max[1] == 10
    });
    assert_eq!(joining_slopes.count(), 1);
}

#[test]
fn a_block_with_a_color_keeps_it_from_afar() {
    let block = Block { color: BlockColor::new([255, 0, 132], 255), ..Block::STONE };
    let mut column = empty_column();
    Arc::make_mut(&mut column[1]).set(LocalPos::new(1, 2, 3), block);
    let paint = summarise_spot(&column, [1, 3], &BlockRegistry::built_in()).ground.paint;
    // A far colour keeps five bits of each channel, so the blue of 132 comes back as 131.
    assert_eq!(far_color(paint.top), Some([255, 0, 131]));
    assert_eq!(far_color(paint.under), Some([255, 0, 131]));
    assert_eq!(far_color(Block::STONE.kind), None);
}
