//! Tests that compare far terrain with the real columns.

use super::super::LandGenerator;
use crate::content::Blocks;
use crate::game::generator::area::spots_between;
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

/// Calls `visit` with each column of a tile of the finest level, and with that column's corner
/// within the tile.
fn for_each_column(
    land: &LandGenerator,
    pos: TilePos,
    mut visit: impl FnMut(&ColumnBlocks, [i32; 2]),
) {
    let [tile_x, tile_z] = pos.origin();
    // The tile is two columns wide, and a column is 48 blocks wide.
    for [x, z] in [[0, 0], [48, 0], [0, 48], [48, 48]] {
        let column = land.column(BlockPos::new(tile_x + x, 0, tile_z + z).column());
        visit(&column, [x, z]);
    }
}

fn kind_at(column: &ColumnBlocks, [x, y, z]: [i32; 3]) -> KindId {
    let [x, y, z] = [x, y, z].map(|at| at as usize);
    // A column is a stack of chunks that are 48 blocks high.
    column[y / 48].kind(LocalPos { x, y: y % 48, z })
}

/// Counts of the far cells that agree with the real blocks.
#[derive(Default)]
struct Matches {
    /// The number of cells whose ground ends where the real ground does.
    ground: usize,
    /// The number of cells whose highest block is within two blocks of the real one.
    top: usize,
}

/// Compares a tile of the finest level, whose cells are two blocks wide, with its real columns.
fn matching_cells(land: &LandGenerator, cells: &FarCells) -> Matches {
    let blocks = Blocks::built_in();
    let mut matches = Matches::default();
    for_each_column(land, cells.pos, |column, corner| {
        // A column is 24 cells wide.
        for cell in spots_between([0; 2], [23; 2]) {
            // A cell is sampled at the second of its two blocks along each axis.
            let [x, z] = cell.map(|at| 2 * at + 1);
            let far = cells.at((corner[0] + x) / 2, (corner[1] + z) / 2);
            let real = summarise_spot(column, [x as usize, z as usize], blocks.registry());
            // A far cell keeps overhead blocks apart, in `above`. The real column may count them as ground.
            let is_covered = !far.above.is_empty() && real.ground.top > far.ground.top;
            matches.ground += usize::from(far.ground.top == real.ground.top || is_covered);
            matches.top += usize::from(far.highest().top.abs_diff(real.highest().top) <= 2);
        }
    });
    matches
}

#[test]
fn the_finest_tiles_have_the_ground_and_the_trees_that_are_there_on_arrival() {
    let land = generator(None);
    let mut total = Matches::default();
    let mut trunks = 0;
    let mut real_trunks = 0;
    const TILES: i32 = 24;
    for index in 0..TILES {
        // Every other tile is a million blocks from the origin.
        let z = if index % 2 == 0 { -2 } else { 10_417 };
        let cells = land.far_cells(TilePos { level: 1, x: index * 3 - 36, z });
        let matches = matching_cells(&land, &cells);
        total.ground += matches.ground;
        total.top += matches.top;
        for_each_column(&land, cells.pos, |column, corner| {
            for pole in &cells.boxes {
                // Each trunk is a box one block wide. The real column must have the same block at
                // the trunk's foot.
                let pole_column_corner = pole.min.map(|at| at / 48 * 48);
                if pole_column_corner == corner {
                    let foot = [pole.min[0] % 48, pole.span.bottom.into(), pole.min[1] % 48];
                    trunks += 1;
                    real_trunks += usize::from(kind_at(column, foot) == pole.span.paint.top);
                }
            }
        });
    }
    // The cells that differ are at the mouths of caves and the edges of crowns.
    let cell_count = f64::from(TILES * 48 * 48);
    let ground = total.ground as f64 / cell_count;
    let tops = total.top as f64 / cell_count;
    assert!(ground > 0.99 && tops > 0.96, "{ground} and {tops}");
    assert!(trunks > 500 && real_trunks * 100 >= trunks * 98, "{real_trunks} of {trunks}");
}

#[test]
fn at_every_level_the_sea_is_level_and_neighbours_agree_on_their_border() {
    let land = generator(None);
    for level in TilePos::FINEST..=TilePos::COARSEST {
        let mut seas = 0;
        for pos in (-4..4).map(|step| TilePos { level, x: 5 * step, z: -3 * step }) {
            let cells = land.far_cells(pos);
            let east = land.far_cells(TilePos { x: pos.x + 1, ..pos });
            let south = land.far_cells(TilePos { z: pos.z + 1, ..pos });
            for along in 0..48 {
                // Each tile has a border of one cell, so its cells 47 and 48 are the next tile's -1 and 0.
                for across in [47, 48] {
                    assert_eq!(cells.at(across, along), east.at(across - 48, along), "{pos:?}");
                    assert_eq!(cells.at(along, across), south.at(along, across - 48), "{pos:?}");
                }
            }
            for [x, z] in spots_between([0; 2], [47; 2]) {
                let ground = cells.at(x, z).ground;
                // A span's top is one above its highest block, and the sea's highest is at 56.
                let sea_top = 57;
                // The paint records the depth of any water over the ground.
                if ground.paint.depth > 0 {
                    seas += 1;
                    assert_eq!(ground.top, sea_top, "{pos:?}");
                } else {
                    assert!(ground.top >= sea_top, "{pos:?}");
                }
            }
        }
        assert!(seas > 100, "level {level}");
    }
}

#[test]
fn far_land_leaves_room_for_imported_land_and_bends_to_meet_it() {
    // The imported column ends in a wall of ground 150 blocks high, along its east side.
    let edge = Edge { start: [47, 0], along_x: false, heights: vec![150; 48], tops: vec![2; 48] };
    let land = generator(Some(ImportedLand {
        sea_level: 20,
        home: [0; 3],
        columns: vec![[0, 0]],
        edges: vec![edge],
    }));
    let cells = land.far_cells(TilePos { level: 1, x: 0, z: 0 });
    // Cell 23 is the last one in the imported column, and cell 24 is the first beyond it.
    assert_eq!(*cells.at(23, 10), FarCell::default());
    assert_eq!(cells.at(24, 10).ground.top, 151);
    assert!(matching_cells(&land, &cells).ground > 48 * 48 * 98 / 100);
    // A smooth tile is blended too. Its cells are 8 blocks wide, so cell 6 begins beside the wall.
    assert!(land.far_cells(TilePos { level: 3, x: 0, z: 0 }).at(6, 2).ground.top > 145);
}
