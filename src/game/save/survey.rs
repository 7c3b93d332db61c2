//! Measures the land in a Pyrite save, so that the generator can carry on from its edges.

use super::chunks::Chunks;
use crate::game::generator::{Edge, ImportedLand};
use crate::voxels::block::BlockId;
use crate::voxels::math::{CHUNK_SIZE, ColumnPos, LocalPos, WORLD_HEIGHT};
use crate::voxels::world::ColumnBlocks;

const SEA_LEVEL: u8 = 6;
/// Where Pyrite puts a new player.
const MIDDLE: ColumnPos = ColumnPos::new(15, 15);
/// Pyrite's ids for sand, grass, dirt, stone, snow and gravel: not plants, water or buildings.
const GROUND: [u8; 6] = [1, 2, 3, 4, 5, 8];
const LAST: usize = CHUNK_SIZE - 1;

pub fn imported_land(chunks: &Chunks) -> ImportedLand {
    // The lowest chunk is never all air, so a column without it was only partly saved.
    let mut columns = chunks.columns();
    columns.retain(|pos| chunks.packed.contains_key(&pos.chunk(0)));

    let mut edges = Vec::new();
    for &pos in &columns {
        // For each side: the step to the neighbour there, and the side's first cell.
        let mut sides =
            vec![([-1, 0], [0, 0]), ([1, 0], [LAST, 0]), ([0, -1], [0, 0]), ([0, 1], [0, LAST])];
        sides.retain(|([x, z], _)| {
            columns.binary_search(&ColumnPos::new(pos.x + x, pos.z + z)).is_err()
        });
        if sides.is_empty() {
            continue;
        }
        // Damage is reported when the column itself is loaded.
        let Ok(grids) = chunks.column(pos) else { continue };
        let origin = pos.chunk(0).origin();
        edges.extend(sides.into_iter().map(|(step, [x, z])| {
            let along_x = step[0] == 0;
            let ground = |i| {
                let cell = if along_x { [i, z] } else { [x, i] };
                highest(&grids, cell, |id| GROUND.contains(&id))
            };
            let start = [origin.x + x as i32, origin.z + z as i32];
            let (heights, tops) = (0..CHUNK_SIZE).map(ground).unzip();
            Edge { start, along_x, heights, tops }
        }));
    }
    ImportedLand {
        sea_level: SEA_LEVEL,
        home: home(chunks, &columns),
        columns: columns.iter().map(|pos| [pos.x, pos.z]).collect(),
        edges,
    }
}

/// Open, dry ground near the middle; failing that, a place to swim from.
fn home(chunks: &Chunks, columns: &[ColumnPos]) -> [i32; 3] {
    const COLUMNS_TRIED: usize = 25;
    let mut nearest = columns.to_vec();
    nearest.sort_by_key(|pos| pos.x.abs_diff(MIDDLE.x) + pos.z.abs_diff(MIDDLE.z));
    let dry = nearest.iter().take(COLUMNS_TRIED).find_map(|&pos| {
        let grids = chunks.column(pos).ok()?;
        let origin = pos.chunk(0).origin();
        (0..CHUNK_SIZE).find_map(|i| {
            let (y, id) = highest(&grids, [i, i], |id| id != BlockId::AIR.0);
            GROUND.contains(&id).then_some([origin.x + i as i32, y.into(), origin.z + i as i32])
        })
    });
    let origin = nearest.first().unwrap_or(&MIDDLE).chunk(0).origin();
    dry.unwrap_or([origin.x, SEA_LEVEL.into(), origin.z])
}

/// The height and id of the highest wanted block; air at height 0 if there is none.
fn highest(grids: &ColumnBlocks, [x, z]: [usize; 2], is_wanted: impl Fn(u8) -> bool) -> (u8, u8) {
    let id_at = |y: usize| grids[y / CHUNK_SIZE].low().get(LocalPos::new(x, y % CHUNK_SIZE, z));
    let mut downwards = (0..WORLD_HEIGHT as usize).rev().map(|y| (y as u8, id_at(y)));
    downwards.find(|&(_, id)| is_wanted(id)).unwrap_or_default()
}
