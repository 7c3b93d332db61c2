//! Measures the land in a Pyrite save, so that the generator can continue from its edges.

use super::chunks::Chunks;
use crate::game::generator::{Edge, ImportedLand};
use crate::voxels::block::BlockId;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos, LocalPos, WORLD_HEIGHT};
use crate::voxels::world::ColumnBlocks;

/// The height of the highest water block in Pyrite's worlds.
const SEA_LEVEL: u8 = 6;
/// The column in which Pyrite puts a new player.
const MIDDLE: ColumnPos = ColumnPos::new(15, 15);
/// Pyrite's ids for sand, grass, dirt, stone, snow and gravel. Plants, water and buildings do not
/// count as ground.
const GROUND: [u8; 6] = [1, 2, 3, 4, 5, 8];
/// The highest coordinate within a chunk.
const LAST: usize = CHUNK_SIZE - 1;

const _: () = assert!(WORLD_HEIGHT <= 256, "`highest_block` returns a height in a byte");

/// One of the four sides of a column.
struct Side {
    /// The x and z of the step to the neighbouring column.
    step: [i32; 2],
    /// The x and z of the side's first block, within the column.
    start: [usize; 2],
    along_x: bool,
}

const SIDES: [Side; 4] = [
    Side { step: [-1, 0], start: [0, 0], along_x: false },
    Side { step: [1, 0], start: [LAST, 0], along_x: false },
    Side { step: [0, -1], start: [0, 0], along_x: true },
    Side { step: [0, 1], start: [0, LAST], along_x: true },
];

pub fn imported_land(chunks: &Chunks) -> ImportedLand {
    // The lowest chunk is never all air, so a column without it was only partly saved.
    let mut columns = chunks.columns();
    columns.retain(|pos| chunks.packed.contains_key(&pos.chunk(0)));

    let mut edges = Vec::new();
    for &pos in &columns {
        let has_no_neighbour = |side: &&Side| {
            let [dx, dz] = side.step;
            columns.binary_search(&ColumnPos::new(pos.x + dx, pos.z + dz)).is_err()
        };
        let outer_sides: Vec<_> = SIDES.iter().filter(has_no_neighbour).collect();
        if outer_sides.is_empty() {
            continue;
        }
        // Damage is reported when the column itself is loaded.
        let Ok(grids) = chunks.column(pos) else { continue };
        for side in outer_sides {
            edges.push(measure_edge(pos, &grids, side));
        }
    }
    ImportedLand {
        sea_level: SEA_LEVEL,
        home: home(chunks, &columns),
        columns: columns.iter().map(|pos| [pos.x, pos.z]).collect(),
        edges,
    }
}

fn measure_edge(pos: ColumnPos, grids: &ColumnBlocks, side: &Side) -> Edge {
    let [x, z] = side.start;
    let mut heights = Vec::new();
    let mut tops = Vec::new();
    for along in 0..CHUNK_SIZE {
        let spot = if side.along_x { [along, z] } else { [x, along] };
        let ground = highest_block(grids, spot, |id| GROUND.contains(&id));
        heights.push(ground.y);
        tops.push(ground.id);
    }
    let origin = pos.chunk(0).origin();
    Edge { start: [origin.x + x as i32, origin.z + z as i32], along_x: side.along_x, heights, tops }
}

/// Finds open, dry ground near the middle for a new player. If there is none, it returns a place at
/// sea level.
fn home(chunks: &Chunks, columns: &[ColumnPos]) -> [i32; 3] {
    const COLUMNS_TRIED: usize = 25;
    let mut nearest = columns.to_vec();
    nearest.sort_by_key(|pos| pos.x.abs_diff(MIDDLE.x) + pos.z.abs_diff(MIDDLE.z));
    for &pos in nearest.iter().take(COLUMNS_TRIED) {
        let Ok(grids) = chunks.column(pos) else { continue };
        let origin = pos.chunk(0).origin();
        // Only the column's diagonal is searched.
        for along in 0..CHUNK_SIZE {
            let top = highest_block(&grids, [along, along], |id| id != BlockId::AIR.0);
            if GROUND.contains(&top.id) {
                return [origin.x + along as i32, top.y.into(), origin.z + along as i32];
            }
        }
    }
    let origin = nearest.first().unwrap_or(&MIDDLE).chunk(0).origin();
    [origin.x, SEA_LEVEL.into(), origin.z]
}

struct TopBlock {
    y: u8,
    id: u8,
}

/// Returns the highest block at `x` and `z` that is wanted, or air at height 0 if there is none.
fn highest_block(
    grids: &ColumnBlocks,
    [x, z]: [usize; 2],
    is_wanted: impl Fn(u8) -> bool,
) -> TopBlock {
    for y in (0..WORLD_HEIGHT as usize).rev() {
        let id = grids[y / CHUNK_SIZE].low_ids().get(LocalPos::new(x, y % CHUNK_SIZE, z));
        if is_wanted(id) {
            return TopBlock { y: y as u8, id };
        }
    }
    TopBlock { y: 0, id: BlockId::AIR.0 }
}
