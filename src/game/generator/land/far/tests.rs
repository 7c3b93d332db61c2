use super::super::LandGenerator;
use crate::content::Blocks;
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Seed;
use crate::game::generator::{Edge, ImportedLand};
use crate::voxels::block::KindId;
use crate::voxels::far::{FarCell, FarCells, TilePos, summarise_spot};
use crate::voxels::math::{BlockPos, LocalPos};
use crate::voxels::world::ColumnBlocks;

fn generator(imported: Option<ImportedLand>) -> LandGenerator {
    LandGenerator::new(
        Seed::from_text("marcasite"),
        Palette::new(&Blocks::built_in()).unwrap(),
        imported,
    )
}

/// Calls `visit` with each column of a finest tile, and that column's corner within the tile.
fn for_each_column(
    land: &LandGenerator,
    pos: TilePos,
    mut visit: impl FnMut(&ColumnBlocks, [i32; 2]),
) {
    for corner @ [x, z] in [[0, 0], [48, 0], [0, 48], [48, 48]] {
        visit(
            &land.column(BlockPos::new(pos.origin()[0] + x, 0, pos.origin()[1] + z).column()),
            corner,
        );
    }
}

fn kind_at(column: &ColumnBlocks, [x, y, z]: [i32; 3]) -> KindId {
    let [x, y, z] = [x, y, z].map(|at| at as usize);
    column[y / 48].kind(LocalPos { x, y: y % 48, z })
}

/// Of a finest tile's cells: those whose ground ends where the real one does, then whose very top is
/// within two blocks of the real one.
fn matching_cells(land: &LandGenerator, cells: &FarCells) -> [usize; 2] {
    let blocks = Blocks::built_in();
    let mut counts = [0; 2];
    for_each_column(land, cells.pos, |column, corner| {
        for [x, z] in (0..24 * 24).map(|index| [index % 24 * 2 + 1, index / 24 * 2 + 1]) {
            let far = cells.at((corner[0] + x) / 2, (corner[1] + z) / 2);
            let real = summarise_spot(column, [x as usize, z as usize], blocks.registry());
            let is_covered = !far.above.is_empty() && real.ground.top > far.ground.top;
            counts[0] += usize::from(far.ground.top == real.ground.top || is_covered);
            counts[1] += usize::from(far.highest().top.abs_diff(real.highest().top) <= 2);
        }
    });
    counts
}

#[test]
fn the_finest_tiles_have_the_ground_and_the_trees_that_are_there_on_arrival() {
    let land = generator(None);
    let mut counts = [0; 2];
    let mut trunks = 0;
    let mut real_trunks = 0;
    let tiles = (0..24).map(|index| TilePos {
        level: 1,
        x: index * 3 - 36,
        z: [-2, 10_417][index as usize % 2],
    });
    for cells in tiles.map(|pos| land.far_cells(pos)) {
        counts = [0, 1].map(|index| counts[index] + matching_cells(&land, &cells)[index]);
        for_each_column(&land, cells.pos, |column, corner| {
            for pole in cells.boxes.iter().filter(|pole| pole.min.map(|at| at / 48 * 48) == corner)
            {
                let foot = [pole.min[0] % 48, pole.span.bottom.into(), pole.min[1] % 48];
                trunks += 1;
                real_trunks += usize::from(kind_at(column, foot) == pole.span.paint.top);
            }
        });
    }
    // The rest is the mouths of caves, and the edges of crowns.
    let [ground, tops] = counts.map(|count| count as f64 / (24.0 * 48.0 * 48.0));
    assert!(ground > 0.99 && tops > 0.96, "{ground} and {tops}");
    assert!(trunks > 500 && real_trunks * 100 >= trunks * 98, "{real_trunks} of {trunks}");
}

#[test]
fn at_every_level_the_sea_is_level_and_neighbours_agree_on_their_border() {
    let land = generator(None);
    for level in TilePos::FINEST..=TilePos::COARSEST {
        let mut seas = 0;
        for pos in (-4..4).map(|step| TilePos { level, x: 5 * step, z: -3 * step }) {
            let [cells, east, south] = [[0, 0], [1, 0], [0, 1]]
                .map(|[x, z]| land.far_cells(TilePos { level, x: pos.x + x, z: pos.z + z }));
            for (along, [own, other]) in
                (0..48).flat_map(|along| [(along, [47, -1]), (along, [48, 0])])
            {
                assert_eq!(cells.at(own, along), east.at(other, along), "{pos:?}");
                assert_eq!(cells.at(along, own), south.at(along, other), "{pos:?}");
            }
            for ground in (0..48 * 48).map(|index| cells.at(index % 48, index / 48).ground) {
                seas += usize::from(ground.paint.depth > 0);
                assert!(ground.top == 57 || ground.paint.depth == 0 && ground.top > 57, "{pos:?}");
            }
        }
        assert!(seas > 100, "level {level}");
    }
}

#[test]
fn far_land_leaves_room_for_imported_land_and_bends_to_meet_it() {
    let edge = Edge { start: [47, 0], along_x: false, heights: vec![150; 48], tops: vec![2; 48] };
    let land = generator(Some(ImportedLand {
        sea_level: 20,
        home: [0; 3],
        columns: vec![[0, 0]],
        edges: vec![edge],
    }));
    let cells = land.far_cells(TilePos { level: 1, x: 0, z: 0 });
    assert_eq!((*cells.at(23, 10), cells.at(24, 10).ground.top), (FarCell::default(), 151));
    assert!(matching_cells(&land, &cells)[0] > 48 * 48 * 98 / 100);
    assert!(land.far_cells(TilePos { level: 3, x: 0, z: 0 }).at(6, 2).ground.top > 145);
}
