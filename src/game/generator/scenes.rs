//! The generator that a spec asks for.

use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::DVec3;

use super::fixed_scene::{FixedScene, standing_on};
use super::land::LandGenerator;
use super::palette::{Finds, Palette};
use super::random::Seed;
use super::{GeneratorSpec, Scene, rock, showcase};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::far::{FarCell, FarCells, FarSource, TilePos, summarise_spot};
use crate::voxels::math::{BlockPos, Camera, ChunkPos, ColumnPos};
use crate::voxels::world::{Column, ColumnBlocks, ColumnSource};

/// Makes the blocks of a world, in any order and from any number of threads.
pub struct Generator(Kind);

enum Kind {
    /// With its spawn.
    Endless(Box<LandGenerator>, Camera),
    /// With all that surrounds it, as one cell of far terrain.
    Fixed(Box<FixedScene>, FarCell),
}

impl Generator {
    /// Fails if the spec comes from a newer program.
    pub fn new(spec: &GeneratorSpec, blocks: &Blocks) -> Result<Self> {
        spec.check()?;
        let seed = Seed::from_text(&spec.seed);
        let ids = Palette::new(blocks)?;
        let finds = spec.has_finds().then(|| Finds::new(blocks)).transpose()?;
        let fixed = |scene: FixedScene| {
            let surroundings = summarise_spot(&scene.surroundings, [0, 0], blocks.registry());
            Kind::Fixed(scene.into(), surroundings)
        };
        Ok(Self(match spec.scene {
            _ if let Some(site) = spec.model => fixed(site.scene()),
            Scene::Terrain => {
                let mut land = LandGenerator::new(seed, ids, spec.imported.clone());
                // Found first, so that it is the same in every version.
                let (home, ahead) = land.home();
                if let Some(finds) = finds {
                    land.add_finds(finds, home, ahead);
                }
                Kind::Endless(land.into(), standing_on(home, ahead))
            }
            Scene::FloatingRock => fixed(rock::build(seed, &ids, finds)),
            Scene::Showcase => fixed(showcase::build(&ids, blocks, spec.version)),
        }))
    }

    /// A new player's eye, above dry ground and facing a good view.
    pub fn spawn(&self) -> Camera {
        match &self.0 {
            Kind::Endless(_, spawn) => *spawn,
            Kind::Fixed(scene, _) => scene.spawn,
        }
    }

    /// Where a new player who can fly starts instead, in a scene that is best seen from the air.
    pub(crate) fn arrival(&self) -> Option<Camera> {
        match &self.0 {
            Kind::Endless(..) => None,
            Kind::Fixed(scene, _) => scene.arrival,
        }
    }

    /// A lit world of the columns up to `radius` from the spawn's, and those of their chunks that
    /// hold anything. One more ring of columns gives the chunks at the edge their padding.
    pub fn land_around_spawn(
        &self,
        radius: u32,
        blocks: Arc<Blocks>,
    ) -> Result<(World, Vec<ChunkPos>)> {
        let centre = BlockPos::containing(self.spawn().eye).column();
        let column = |pos: ColumnPos| Ok((pos, Column { blocks: self.column(pos)?, light: None }));
        let world = World::of_columns(
            blocks,
            centre.square(radius + 1).map(column).collect::<Result<_>>()?,
        );
        let is_occupied =
            |chunk: &ChunkPos| world.chunk(*chunk).is_some_and(|grid| !grid.is_empty());
        let chunks =
            centre.square(radius).flat_map(ColumnPos::chunks).filter(is_occupied).collect();
        Ok((world, chunks))
    }

    /// The reliquaries of the landmarks within 2,500 blocks, the nearest first. Only endless terrain
    /// has any, from version 2 on.
    pub fn landmarks_near(&self, at: DVec3) -> Vec<BlockPos> {
        match &self.0 {
            Kind::Endless(land, _) => land.reliquaries_near(at),
            Kind::Fixed(..) => Vec::new(),
        }
    }

    /// Named views of the floating rock or the showcase. Endless terrain has none.
    pub fn viewpoints(&self) -> Vec<(&'static str, Camera)> {
        match &self.0 {
            Kind::Endless(..) => Vec::new(),
            Kind::Fixed(scene, _) => scene.viewpoints.clone(),
        }
    }
}

impl ColumnSource for Generator {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        Ok(match &self.0 {
            Kind::Endless(land, _) => land.column(pos),
            Kind::Fixed(scene, _) => scene.column(pos),
        })
    }

    fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        match &self.0 {
            Kind::Endless(land, _) => land.foliage_tint(x, z),
            Kind::Fixed(scene, _) => (scene.tint)(x),
        }
    }
}

impl FarSource for Generator {
    fn sample(&self, pos: TilePos) -> FarCells {
        match &self.0 {
            Kind::Endless(land, _) => land.far_cells(pos),
            Kind::Fixed(_, surroundings) => FarCells::from_fn(pos, |_, _| *surroundings),
        }
    }

    fn unsampled_columns(&self) -> Vec<ColumnPos> {
        match &self.0 {
            Kind::Endless(..) => Vec::new(),
            Kind::Fixed(scene, _) => scene.columns.keys().copied().collect(),
        }
    }

    fn sampled_and_real(&self, pos: ColumnPos) -> Result<[ColumnBlocks; 2]> {
        let real = self.column(pos)?;
        Ok(match &self.0 {
            Kind::Endless(..) => [real.clone(), real],
            Kind::Fixed(scene, _) => [scene.surroundings.clone(), real],
        })
    }
}
