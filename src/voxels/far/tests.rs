use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::{DVec3, Vec2, vec2};

use super::*;
use crate::voxels::block::{Block, BlockRegistry, KindId};
use crate::voxels::math::{BlockPos, ColumnPos, Face};
use crate::voxels::world::{BlockGrid, ChunkMap, Column, ColumnBlocks, ColumnSource, empty_column};

/// Level ground, everywhere.
struct Plain;

impl ColumnSource for Plain {
    fn column(&self, _: ColumnPos) -> Result<ColumnBlocks> {
        Ok(column_of(|y| if y < 10 { "stone" } else { "air" }))
    }
}

impl FarSource for Plain {
    fn sample(&self, pos: TilePos) -> FarCells {
        let ground = Span { bottom: 0, top: 10, paint: Paint::plain(kind("stone")) };
        FarCells::from_fn(pos, |_, _| FarCell { ground, ..FarCell::default() })
    }

    fn unsampled_columns(&self) -> Vec<ColumnPos> {
        Vec::new()
    }

    fn sampled_and_real(&self, pos: ColumnPos) -> Result<[ColumnBlocks; 2]> {
        Ok([self.column(pos)?, self.column(pos)?])
    }
}

fn kind(name: &str) -> KindId {
    BlockRegistry::built_in().kind_id(name).unwrap_or(KindId::AIR)
}

fn column_of(name_at: impl Fn(usize) -> &'static str) -> ColumnBlocks {
    let kinds: [_; 48] = std::array::from_fn(|y| kind(name_at(y)));
    let mut column = empty_column();
    column[0] = Arc::new(BlockGrid::from_fn(|[_, y, _]| Block::new(kinds[y])));
    column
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

struct Stream(FarStreamer, ChunkMap);

impl Stream {
    fn new() -> Self {
        let blocks = BlockRegistry::built_in();
        Self(FarStreamer::new(Arc::new(Plain), &blocks).unwrap(), ChunkMap::new(blocks))
    }

    fn frame(&mut self, focus: &FarFocus, seconds: f64) -> Vec<ShownTile> {
        let tiles = self.0.update(&mut self.1, focus, seconds);
        self.0.wait_for_more();
        tiles
    }

    fn load(&mut self, focus: &FarFocus) -> Vec<ShownTile> {
        loop {
            let tiles = self.frame(focus, f64::INFINITY);
            if self.0.is_complete() {
                return tiles;
            }
        }
    }
}

#[test]
fn a_cave_is_solid_from_afar_but_the_gap_under_a_crown_or_a_bridge_is_not() {
    let heights = |name_at: fn(usize) -> &'static str| {
        let FarCell { ground, above } =
            summarise_spot(&column_of(name_at), [3, 4], &BlockRegistry::built_in());
        [ground.bottom, ground.top, above.bottom, above.top]
    };
    assert_eq!(
        heights(|y| if matches!(y, ..10 | 14..30) { "stone" } else { "air" }),
        [0, 30, 0, 0]
    );
    assert_eq!(
        heights(|y| if matches!(y, ..10 | 28..30) { "stone" } else { "air" }),
        [0, 10, 28, 30]
    );
    assert_eq!(
        heights(|y| match y {
            ..10 => "stone",
            12..20 => "leaves",
            10 => "poppy",
            _ => "air",
        }),
        [0, 10, 12, 20]
    );
    assert_eq!(heights(|y| if matches!(y, 20..30) { "stone" } else { "air" }), [20, 30, 0, 0]);
    let over_a_tree = |y| match y {
        ..10 => "stone",
        12..18 => "leaves",
        46 => "planks",
        _ => "air",
    };
    assert_eq!(heights(over_a_tree), [0, 18, 46, 47]);
    let sea = column_of(|y| match y {
        ..10 => "sand",
        10..14 => "water",
        _ => "air",
    });
    let paint = summarise_spot(&sea, [0, 0], &BlockRegistry::built_in()).ground.paint;
    assert_eq!(paint, Paint { top: kind("water"), under: kind("sand"), depth: 4 });
}

#[test]
fn a_mesh_has_each_bare_face_once_and_no_other() {
    let mut random = fastrand::Rng::with_seed(2);
    let paints = [
        Paint::plain(kind("stone")),
        Paint::plain(kind("leaves")),
        Paint::liquid(kind("water"), kind("sand"), 3),
    ];
    let cells = FarCells::from_fn(TilePos { level: 2, x: -1, z: 5 }, |_, _| {
        let (top, gap) = (random.u8(..4), random.u8(..2));
        let ground =
            Span { bottom: u8::from(random.u8(..9) == 0), top, paint: paints[random.usize(..3)] };
        let above =
            Span { bottom: top + gap + 1, top: top + gap + 1 + random.u8(..3), paint: paints[1] };
        FarCell { ground, above }
    });
    let is_solid = |[x, y, z]: [i32; 3]| {
        let cell = cells.at(x, z);
        y < 0
            || [cell.ground, cell.above]
                .iter()
                .any(|span| (span.bottom.into()..span.top.into()).contains(&y))
    };
    let mesh = mesher::mesh(&cells, &Plain);
    for face in Face::ALL {
        let mut expected = Vec::new();
        for place in (0..48 * 48 * 10).map(|index| [index % 48, index / 48 / 48, index / 48 % 48]) {
            let front = std::array::from_fn(|axis| place[axis] + face.offset()[axis]);
            expected.extend((is_solid(place) && !is_solid(front)).then_some(place));
        }
        let mut found = Vec::new();
        for section in &mesh.sections {
            let liquid = section.liquid.clone().filter(|_| face == Face::Top);
            for quad in section.faces[face as usize]
                .clone()
                .chain(liquid)
                .map(|index| mesh.quads[index as usize])
            {
                let [xs, ys, zs] = [0, 1, 2].map(|axis| {
                    let [min, max] = [quad.min, quad.max]
                        .map(|at| i32::from(at[axis]) / if axis == 1 { 1 } else { QUARTERS });
                    let behind = min - i32::from(face.is_positive());
                    if axis == face.axis() { behind..behind + 1 } else { min..max }
                });
                for y in ys {
                    found.extend(zs.clone().flat_map(|z| xs.clone().map(move |x| [x, y, z])));
                }
            }
        }
        found.sort_unstable();
        expected.sort_unstable();
        assert!(found == expected && found.len() > 500, "{face:?}");
    }
}

#[test]
fn the_horizon_hides_only_what_no_ray_reaches() {
    let (mut random, mut hidden) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..20_000 {
        let mut between = |low: f32, high: f32| low + (high - low) * random.f32();
        let (corner, rise) =
            (vec2(between(-150.0, 100.0), between(-150.0, 100.0)), between(-30.0, 30.0));
        let wall = [corner, corner.add_scalar(50.0)];
        let corner =
            (corner.add_scalar(25.0)) * 6.0 + vec2(between(-90.0, 90.0), between(-90.0, 90.0));
        let (target, top) = ([corner, corner.add_scalar(40.0)], between(-250.0, 150.0));
        let [near, far] = [wall, target].map(|[min, max]| Footprint::new(min, max));
        let mut horizon = Horizon::new(|_| f32::NEG_INFINITY);
        horizon.raise(&near, rise);
        if far.nearest > near.farthest && top < horizon.lowest_seen(&far) {
            hidden += 1;
            let point: Vec2 =
                target[0] + vec2(between(0.0, 1.0), between(0.0, 1.0)).map(f32::round) * 40.0;
            let is_in_wall = |share: f32| {
                let at = point * share;
                at >= wall[0].add_scalar(-0.5)
                    && at <= wall[1].add_scalar(0.5)
                    && top * share <= rise + 0.2
            };
            assert!((0..=2000).any(|step| is_in_wall(step as f32 / 2000.0)), "{wall:?} {target:?}");
        }
    }
    assert!(hidden > 2000, "{hidden}");
}

#[test]
fn in_a_fast_flight_every_place_is_drawn_exactly_once_and_old_tiles_go() {
    let mut stream = Stream::new();
    let at_rest = stream.load(&focus_at(0.0, 4000)).len();
    let (mut random, mut fading) = (fastrand::Rng::with_seed(1), 0);
    for frame in 0..400 {
        // It stops short of outrunning the edge of the land, which only fades in.
        let focus = focus_at(f64::from(frame) * 4.0, 4000);
        let tiles = stream.frame(&focus, 0.05);
        assert!(tiles.len() < 2 * at_rest, "{} tiles, from {at_rest}", tiles.len());
        fading += tiles.iter().filter(|tile| tile.dither != ShownTile::WHOLE).count();
        for _ in 0..50 {
            let reach = 1 << random.u8(6..=10);
            let place = [focus.eye.x as i32 + random.i32(-reach..reach), random.i32(-reach..reach)];
            let chance = random.f32();
            let draws = |tile: &&ShownTile| {
                TilePos::containing(tile.mesh.pos.level, place) == tile.mesh.pos
                    && (tile.dither[0]..tile.dither[1]).contains(&chance)
            };
            assert_eq!(tiles.iter().filter(draws).count(), 1, "frame {frame}, at {place:?}");
        }
    }
    assert!(fading > 100, "{fading}");

    // Nothing is left of the way here.
    let places = |tiles: Vec<ShownTile>| {
        tiles.iter().map(|tile| tile.mesh.pos).collect::<std::collections::BTreeSet<_>>()
    };
    let end = focus_at(-1e6, 4000);
    assert_eq!(places(stream.load(&end)), places(Stream::new().load(&end)));
    assert!(stream.load(&focus_at(-1e6, 0)).is_empty());
}

#[test]
fn four_times_the_distance_takes_at_most_half_as_many_tiles_again() {
    let [near, far] =
        [12_288, 49_152].map(|distance| Stream::new().load(&focus_at(1e9, distance)).len());
    assert!(near < far && 2 * far <= 3 * near, "{near} and {far}");
}

#[test]
fn far_land_waits_for_near_land_unless_the_eye_moves_on() {
    let mut stream = Stream::new();
    let loading = |x| FarFocus { loaded_radius: 100.0, ..focus_at(x, 2000) };
    // A frame waits for any job that is under way.
    assert!((0..20).all(|_| stream.frame(&loading(0.0), 0.05).is_empty()));
    assert!(!stream.load(&loading(60.0)).is_empty());
}

/// The quads near the origin once the column there has been edited, seen from `distance`.
fn quads_after(
    distance: f64,
    block_at: impl Fn(BlockPos) -> Option<&'static str>,
) -> (TilePos, Vec<FarQuad>) {
    let (mut stream, focus, pos) =
        (Stream::new(), focus_at(-distance, 12_288), ColumnPos::new(0, 0));
    stream.load(&focus);
    stream.1.insert_column(pos, Column { blocks: Plain.column(pos).unwrap(), light: None });
    let ground = |at: BlockPos| if at.y < 10 { "stone" } else { "air" };
    let kinds: Vec<_> =
        ["air", "stone", "planks", "glowstone", "water"].map(|name| (name, kind(name))).into();
    stream.1.edit_chunk(pos.chunk(0), |grid| {
        *grid = BlockGrid::from_fn(|cell| {
            let at = BlockPos::default().offset(cell.map(|at| at as i32));
            let name = block_at(at).unwrap_or(ground(at));
            Block::new(kinds.iter().find(|known| known.0 == name).unwrap().1)
        });
    });
    stream.1.remove_column(pos);
    // As in play: the edit is noticed within a second, and then fades in.
    let tiles = (0..60).map(|_| stream.frame(&focus, 0.05)).last().unwrap();
    let tile = tiles.iter().find(|tile| [tile.mesh.pos.x, tile.mesh.pos.z] == [0, 0]).unwrap();
    assert!(stream.0.is_at_rest());
    (tile.mesh.pos, tile.mesh.quads.clone())
}

#[test]
fn a_keep_and_its_flagpole_keep_their_own_heights_and_colours_at_every_level() {
    let keep = |BlockPos { x, y, z }| match y {
        10..22 if x.max(z) < 28 => Some("planks"),
        22..46 if [x, z] == [9, 9] => Some("planks"),
        46 if [x, z] == [9, 9] => Some("glowstone"),
        _ => None,
    };
    for (distance, level) in
        [(200.0, 1), (450.0, 2), (900.0, 3), (1700.0, 4), (2500.0, 5), (5000.0, 6)]
    {
        let (pos, quads) = quads_after(distance, keep);
        assert_eq!(pos.level, level);
        let quarter = f64::from(pos.cell_size()) / 4.0;
        let roof = |height: u8| {
            let tops = quads.iter().filter(|quad| [quad.min[1], quad.max[1]] == [height; 2]);
            tops.map(|quad| {
                f64::from(quad.max[0] - quad.min[0])
                    * f64::from(quad.max[2] - quad.min[2])
                    * quarter
                    * quarter
            })
            .sum::<f64>()
        };
        assert!((600.0..1100.0).contains(&roof(22)), "level {level}: {}", roof(22));
        assert!(
            roof(47) > 0.0 && roof(47) <= quarter.max(2.0).powi(2),
            "level {level}: {}",
            roof(47)
        );
        let mut sides = quads.iter().filter(|quad| quad.max[1] == 47 && quad.min[1] < 47);
        assert!(sides.all(|quad| quad.under == kind("planks") && quad.share < 40), "level {level}");
    }
}

#[test]
fn a_change_takes_away_a_trunk_but_only_those_tiers_of_a_tower_that_it_lowers() {
    let [stump, ..] = column_of(|y| if y < 30 { "stone" } else { "air" });
    let mut edits: [_; _] = std::array::from_fn(|_| None);
    edits[0] = Some(stump);
    let column = Arc::new(changes::ChangedColumn::new(ColumnPos::new(0, 0), edits));
    column.compare(&Plain, &BlockRegistry::built_in());
    let [trunk, shaft, roof] =
        [(1, 10, 20), (9, 10, 30), (9, 30, 40)].map(|(width, bottom, top)| {
            let span = Span { bottom, top, paint: Paint::plain(kind("planks")) };
            FarBox { min: [21; 2], max: [21 + width; 2], span }
        });
    for level in 1..=6 {
        let mut cells = Plain.sample(TilePos { level, x: 0, z: 0 });
        cells.boxes = vec![trunk, shaft, roof];
        changes::lay_over(&mut cells, std::slice::from_ref(&column));
        assert_eq!([trunk, shaft, roof].map(|it| cells.boxes.contains(&it)), [false, true, false]);
    }
}

#[test]
fn waters_of_two_heights_are_joined_by_a_slope() {
    let pools = |BlockPos { x, y, .. }| {
        (2..10).contains(&y).then_some(if x < 24 || y < 4 { "water" } else { "air" })
    };
    let (_, quads) = quads_after(900.0, pools);
    let across = |quad: &&FarQuad| {
        quad.min[2] == 8 && quad.max[0] == 12 && [quad.min[1], quad.max[1]] == [4, 10]
    };
    assert_eq!(quads.iter().filter(across).count(), 1);
}

#[test]
fn a_block_with_a_color_keeps_it_from_afar() {
    use crate::voxels::block::{Block, BlockColor};
    let mut column = crate::voxels::world::empty_column();
    let block = Block { color: BlockColor::new([255, 0, 132], 255), ..Block::STONE };
    Arc::make_mut(&mut column[1]).set(crate::voxels::math::LocalPos::new(1, 2, 3), block);
    let paint = summarise_spot(&column, [1, 3], &BlockRegistry::built_in()).ground.paint;
    assert_eq!([paint.top, paint.under].map(far_color), [Some([255, 0, 131]); 2]);
    assert_eq!(far_color(Block::STONE.kind), None);
}
