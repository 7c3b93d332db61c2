//! Real chunks to mesh, with no GL.

use std::path::Path;

use anyhow::{Result, ensure};

use super::Error;
use crate::content::Blocks;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::save::StoredWorld;
use crate::game::world::World;
use crate::voxels::math::ChunkPos;
use crate::voxels::mesh::PaddedChunk;
use crate::voxels::stream::MAX_RENDER_DISTANCE;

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
    world: World,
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
    /// It is from the first generator, so that a seed gives the same chunks in every release: it has
    /// no ores but gold, and no towers.
    pub fn generate(seed: &str, radius: u32) -> Result<Self, Error> {
        Self::around_spawn(seed, radius).map_err(Error)
    }

    fn around_spawn(seed: &str, radius: u32) -> Result<Self> {
        ensure!(
            radius <= MAX_RENDER_DISTANCE,
            "a radius of {radius} chunks is past the limit of {MAX_RENDER_DISTANCE}"
        );
        let spec = GeneratorSpec { version: 1, ..GeneratorSpec::new(Scene::Terrain, seed) };
        let generator = Generator::new(&spec, &Blocks::built_in())?;
        let (world, chunks) = generator.land_around_spawn(radius, Blocks::built_in())?;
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
    /// A kind from 256 up has no [`BlockId`](crate::BlockId), so it comes as its stand-in.
    pub fn gather(&self, [x, y, z]: [i32; 3], chunk: &mut PaddedChunk) {
        chunk.gather_from(&self.world, ChunkPos::new(x, y, z));
        chunk.narrow(self.blocks().registry());
    }
}
