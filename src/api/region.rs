//! Chunks from a save or from the generator, for meshing with no GL.

use std::path::Path;

use anyhow::{Result, ensure};

use super::{Error, PaddedChunk};
use crate::content::Blocks;
use crate::game::generator::{Generator, GeneratorSpec, Scene, SpawnArea};
use crate::game::save::StoredWorld;
use crate::game::world::World;
use crate::voxels::math::ChunkPos;
use crate::voxels::stream::MAX_RENDER_DISTANCE;

/// A set of lit chunks from one world.
///
/// ```
/// use marcasite::{ChunkMesh, Mesher, PaddedChunk, Region};
///
/// let region = Region::generate("hills", 0)?;
/// let mut mesher = Mesher::new(region.blocks());
/// let mut chunk = PaddedChunk::default();
/// let mut mesh = ChunkMesh::default();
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
    /// Loads the chunks that are stored in a save of Marcasite or of Pyrite. The file is only read.
    pub fn open(save: impl AsRef<Path>) -> Result<Self, Error> {
        let stored = StoredWorld::open(save.as_ref(), &Blocks::built_in()).map_err(Error)?;
        let columns = stored.stored_columns().map_err(Error)?;
        let world = World::of_columns(stored.blocks(), columns);
        Ok(Self { world, chunks: stored.chunk_positions() })
    }

    /// Generates a square of land that reaches `radius` chunks each way from the spawn point. The
    /// radius can be at most 40.
    ///
    /// The land comes from version 1 of the generator, so that a seed gives the same chunks in
    /// every release. It therefore has no towers, and no ore except gold.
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
        let SpawnArea { world, chunks } = generator.spawn_area(radius, Blocks::built_in())?;
        Ok(Self { world, chunks })
    }

    /// Returns the definitions of the blocks that the region's ids refer to.
    pub fn blocks(&self) -> &Blocks {
        self.world.blocks()
    }

    /// Lists the x, y and z of the region's chunks, counted in chunks. For a save, these are the
    /// stored chunks. For generated land, they are the chunks that are not all air.
    pub fn chunks(&self) -> impl Iterator<Item = [i32; 3]> {
        self.chunks.iter().map(|chunk| [chunk.x, chunk.y, chunk.z])
    }

    /// Copies a chunk and its padding into `chunk`. Everything outside the region is air in full
    /// sunlight.
    ///
    /// A kind from 256 up has no [`BlockId`](crate::BlockId), so it is replaced by its fallback,
    /// which is a kind with a low id that stands in for it.
    pub fn gather(&self, [x, y, z]: [i32; 3], chunk: &mut PaddedChunk) {
        chunk.gather_from(&self.world, ChunkPos::new(x, y, z));
        chunk.replace_high_ids(self.blocks().registry());
    }
}
