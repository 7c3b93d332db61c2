//! Real chunks to mesh, with no GL.

use std::path::Path;

use anyhow::{Result, ensure};

use super::Error;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::save::StoredWorld;
use crate::voxels::block::{BlockId, Blocks};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos};
use crate::voxels::mesh::PaddedChunk;
use crate::voxels::stream::MAX_RENDER_DISTANCE;
use crate::voxels::world::{Column, ColumnSource, World};

/// Some lit chunks of a world.
///
/// ```
/// use marcasite::{ChunkMesh, Mesher, PaddedChunk, Region};
///
/// let region = Region::generate("hills", 0)?;
/// let mut mesher = Mesher::new(region.blocks());
/// let (mut chunk, mut mesh) = (PaddedChunk::default(), ChunkMesh::default());
/// for position in region.chunks() {
///     region.gather(position, &mut chunk);
///     mesher.mesh(&chunk, &mut mesh);
///     assert!(mesh.quads().len() <= mesh.unit_faces());
/// }
/// # Ok::<(), marcasite::Error>(())
/// ```
pub struct Region {
    pub(crate) world: World,
    chunks: Vec<ChunkPos>,
}

impl Region {
    /// The chunks stored in a save, ours or Pyrite's. The file is only read.
    pub fn open(save: impl AsRef<Path>) -> Result<Self, Error> {
        let stored = StoredWorld::open(save.as_ref(), &Blocks::built_in()).map_err(Error)?;
        let world = World::of_columns(stored.blocks(), stored.stored_columns().map_err(Error)?);
        Ok(Self { world, chunks: stored.chunk_positions() })
    }

    /// A square of new land that reaches `radius` chunks, at most 40, each way from the spawn.
    pub fn generate(seed: &str, radius: u32) -> Result<Self, Error> {
        let generator =
            Generator::new(&GeneratorSpec::new(Scene::Terrain, seed), &Blocks::built_in());
        generator.and_then(|generator| Self::around_spawn(&generator, radius)).map_err(Error)
    }

    pub(crate) fn around_spawn(generator: &Generator, radius: u32) -> Result<Self> {
        ensure!(
            radius <= MAX_RENDER_DISTANCE,
            "a radius of {radius} chunks is past the limit of {MAX_RENDER_DISTANCE}"
        );
        let centre = BlockPos::containing(generator.spawn().eye).column();
        // The ring outside gives the chunks at the edge their padding.
        let column =
            |pos: ColumnPos| Ok((pos, Column { blocks: generator.column(pos)?, light: None }));
        let world = World::of_columns(
            Blocks::built_in(),
            centre.square(radius + 1).map(column).collect::<Result<_>>()?,
        );
        let is_occupied = |chunk: &ChunkPos| {
            let grid = world
                .column(chunk.column())
                .zip(chunk.level())
                .map(|(column, level)| &column.blocks[level]);
            grid.is_some_and(|grid| grid.uniform_value() != Some(BlockId::AIR.0))
        };
        let chunks =
            centre.square(radius).flat_map(ColumnPos::chunks).filter(is_occupied).collect();
        Ok(Self { world, chunks })
    }

    /// What the region's block ids mean.
    pub fn blocks(&self) -> &Blocks {
        self.world.blocks()
    }

    /// The x, y and z, in chunks, of each chunk that is stored or is not all air.
    pub fn chunks(&self) -> impl Iterator<Item = [i32; 3]> {
        self.chunks.iter().map(|chunk| [chunk.x, chunk.y, chunk.z])
    }

    /// Copies a chunk and its padding into `chunk`. Outside the region is air in full sun.
    pub fn gather(&self, [x, y, z]: [i32; 3], chunk: &mut PaddedChunk) {
        let is_near = |at: i32| at.checked_add(1).and(at.checked_sub(1)).is_some();
        match ChunkPos::new(x, y, z).level().filter(|_| is_near(x) && is_near(z)) {
            Some(level) => chunk.gather(&self.world.neighbourhood(ColumnPos::new(x, z)), level),
            None => *chunk = PaddedChunk::default(),
        }
    }
}
