//! Cuts a box out of a world, keeping the light that the box has in that world.

use std::array::from_fn;
use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;

use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, ChunkPos, ColumnPos};
use crate::voxels::world::{
    BlockGrid, Column, ColumnLight, ColumnLighter, ColumnSource, Grid, Light, Structure,
};

/// Returns a world that holds only `structure`.
///
/// Everything around the structure is air in full sunlight, so the cut sides get faces, and those
/// faces are not black.
pub fn cut_out(
    structure: &Structure,
    source: &dyn ColumnSource,
    blocks: &Arc<Blocks>,
) -> Result<World> {
    let columns = BTreeSet::from_iter(structure.chunks.keys().map(|pos| pos.column()));
    let mut source_world = World::new(blocks.clone());
    let mut lighter = ColumnLighter::default();
    let mut cut_columns = Vec::new();
    for pos in columns {
        // The light of a column depends on the blocks of the columns around it.
        for nearby in pos.three_by_three() {
            if source_world.column(nearby).is_none() {
                let column = Column { blocks: source.column(nearby)?, light: None };
                source_world.insert_column(nearby, column);
            }
        }
        let light = lighter.light(&source_world.neighbourhood(pos), blocks.registry());
        cut_columns.push((pos, cut_column(structure, pos, &light)));
    }
    Ok(World::of_columns(blocks.clone(), cut_columns))
}

fn cut_column(structure: &Structure, pos: ColumnPos, light: &ColumnLight) -> Column {
    let blocks = from_fn(|level| Arc::new(cut_blocks(structure, pos.chunk(level))));
    let light = from_fn(|level| Arc::new(cut_light(structure, pos.chunk(level), &light[level])));
    Column { blocks, light: Some(light) }
}

/// Returns the blocks of one chunk, with air everywhere outside the structure.
fn cut_blocks(structure: &Structure, chunk: ChunkPos) -> BlockGrid {
    let Some(grid) = structure.chunks.get(&chunk) else { return BlockGrid::uniform(Block::AIR) };
    BlockGrid::from_rows(|y, z| {
        let row = grid.blocks_of_row(y, z);
        from_fn(|x| if is_inside(structure.bounds, chunk, [x, y, z]) { row[x] } else { Block::AIR })
    })
}

/// Returns the light of one chunk, with full sunlight everywhere outside the structure.
fn cut_light(structure: &Structure, chunk: ChunkPos, light: &Grid) -> Grid {
    let has_chunk = structure.chunks.contains_key(&chunk);
    Grid::from_rows(|y, z| {
        let row = light.row(y, z);
        from_fn(|x| {
            let is_kept = has_chunk && is_inside(structure.bounds, chunk, [x, y, z]);
            if is_kept { row[x] } else { Light::SKY.0 }
        })
    })
}

fn is_inside(bounds: BlockBox, chunk: ChunkPos, local: [usize; 3]) -> bool {
    bounds.contains(chunk.origin().offset(local.map(|coordinate| coordinate as i32)))
}
