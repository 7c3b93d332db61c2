//! Cuts a box out of a world, with the light that it has there.

use std::array::from_fn;
use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;

use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{ChunkPos, ColumnPos};
use crate::voxels::world::{
    BlockGrid, Column, ColumnLight, ColumnLighter, ColumnSource, Grid, Light, Structure,
};

/// All around it is air in full sun, so its cut sides get faces, and those are not black.
pub fn cut_out(
    structure: &Structure,
    source: &dyn ColumnSource,
    blocks: &Arc<Blocks>,
) -> Result<World> {
    let columns = BTreeSet::from_iter(structure.chunks.keys().map(|pos| pos.column()));
    let mut whole = World::new(blocks.clone());
    let mut lighter = ColumnLighter::default();
    let mut cut = Vec::new();
    for pos in columns {
        for near in pos.three_by_three() {
            if whole.column(near).is_none() {
                whole.insert_column(near, Column { blocks: source.column(near)?, light: None });
            }
        }
        let light = lighter.light(&whole.neighbourhood(pos), blocks.registry());
        cut.push((pos, cut_column(structure, pos, &light)));
    }
    Ok(World::of_columns(blocks.clone(), cut))
}

fn cut_column(structure: &Structure, pos: ColumnPos, light: &ColumnLight) -> Column {
    let is_inside = |chunk: ChunkPos, at: [usize; 3]| {
        structure.bounds.contains(chunk.origin().offset(at.map(|it| it as i32)))
    };
    let blocks = from_fn(|level| {
        let chunk = pos.chunk(level);
        Arc::new(structure.chunks.get(&chunk).map_or(BlockGrid::uniform(Block::AIR), |grid| {
            BlockGrid::from_rows(|y, z| {
                let row = grid.blocks_of_row(y, z);
                from_fn(|x| if is_inside(chunk, [x, y, z]) { row[x] } else { Block::AIR })
            })
        }))
    });
    let light = from_fn(|level| {
        let chunk = pos.chunk(level);
        let is_kept = structure.chunks.contains_key(&pos.chunk(level));
        Arc::new(Grid::from_rows(|y, z| {
            let row = light[level].row(y, z);
            from_fn(|x| if is_kept && is_inside(chunk, [x, y, z]) { row[x] } else { Light::SKY.0 })
        }))
    });
    Column { blocks, light: Some(light) }
}
