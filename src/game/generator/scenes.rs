//! The generator, which builds whichever scene a spec describes.

use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::DVec3;

use super::fixed_scene::{FixedScene, NamedView, standing_on};
use super::land::LandGenerator;
use super::palette::{Palette, Version2Palette};
use super::random::Seed;
use super::{GeneratorSpec, Scene, rock, showcase};
use crate::content::Blocks;
use crate::game::world::World;
use crate::voxels::far::{ColumnVersions, FarCell, FarCells, FarSource, TilePos, summarise_spot};
use crate::voxels::math::{BlockPos, Camera, ChunkPos, ColumnPos};
use crate::voxels::world::{Column, ColumnBlocks, ColumnSource};

/// A source of a world's blocks, which may be asked in any order and from any number of threads.
pub struct Generator(Kind);

enum Kind {
    Endless {
        land: Box<LandGenerator>,
        spawn: Camera,
    },
    Fixed {
        scene: Box<FixedScene>,
        /// The scene's surroundings, summarised as one cell of far terrain.
        far_surroundings: FarCell,
    },
}

/// The lit columns around the spawn point.
pub struct SpawnArea {
    pub world: World,
    /// The chunks within the requested radius that are not empty.
    pub chunks: Vec<ChunkPos>,
}

impl Kind {
    fn fixed(scene: FixedScene, blocks: &Blocks) -> Self {
        let far_surroundings = summarise_spot(&scene.surroundings, [0, 0], blocks.registry());
        Self::Fixed { scene: Box::new(scene), far_surroundings }
    }
}

impl Generator {
    /// Fails if the spec comes from a newer program.
    pub fn new(spec: &GeneratorSpec, blocks: &Blocks) -> Result<Self> {
        spec.check()?;
        let seed = Seed::from_text(&spec.seed);
        let ids = Palette::new(blocks)?;
        let mut version_2 = None;
        if spec.has_ores_and_landmarks() {
            version_2 = Some(Version2Palette::new(blocks)?);
        }
        if let Some(site) = spec.model {
            return Ok(Self(Kind::fixed(site.scene(), blocks)));
        }
        Ok(Self(match spec.scene {
            Scene::Terrain => {
                let mut land = LandGenerator::new(seed, ids, spec.imported.clone());
                // The spawn point is found before landmarks are added, so that it is the same in
                // every version.
                let spawn = land.find_spawn();
                if let Some(palette) = version_2 {
                    land.add_ores_and_landmarks(palette, spawn);
                }
                let spawn = standing_on(spawn.ground, spawn.direction);
                Kind::Endless { land: Box::new(land), spawn }
            }
            Scene::FloatingRock => Kind::fixed(rock::build(seed, &ids, version_2), blocks),
            Scene::Showcase => Kind::fixed(showcase::build(&ids, blocks, spec.version), blocks),
        }))
    }

    /// Returns a new player's camera, which is above dry ground and faces a good view.
    pub fn spawn(&self) -> Camera {
        match &self.0 {
            Kind::Endless { spawn, .. } => *spawn,
            Kind::Fixed { scene, .. } => scene.spawn,
        }
    }

    /// Returns the camera of a new player who can fly, if the scene is best seen from the air.
    pub(crate) fn flying_spawn(&self) -> Option<Camera> {
        match &self.0 {
            Kind::Endless { .. } => None,
            Kind::Fixed { scene, .. } => scene.flying_spawn,
        }
    }

    /// Generates and lights the columns within `radius` of the spawn point's column. The world
    /// holds one more ring of columns, because meshing a chunk needs its neighbours.
    pub fn spawn_area(&self, radius: u32, blocks: Arc<Blocks>) -> Result<SpawnArea> {
        let centre = BlockPos::containing(self.spawn().eye).column();
        let mut columns = Vec::new();
        for pos in centre.square(radius + 1) {
            columns.push((pos, Column { blocks: self.column(pos)?, light: None }));
        }
        let world = World::of_columns(blocks, columns);
        let is_occupied =
            |chunk: &ChunkPos| world.chunk(*chunk).is_some_and(|grid| !grid.is_empty());
        let chunks =
            centre.square(radius).flat_map(ColumnPos::chunks).filter(is_occupied).collect();
        Ok(SpawnArea { world, chunks })
    }

    /// Returns the position of the reliquary in each landmark within 2,500 blocks, the nearest
    /// first. Only endless terrain of version 2 or later has landmarks.
    pub fn landmarks_near(&self, at: DVec3) -> Vec<BlockPos> {
        match &self.0 {
            Kind::Endless { land, .. } => land.reliquaries_near(at),
            Kind::Fixed { .. } => Vec::new(),
        }
    }

    /// Returns the views of a fixed scene, such as the showcase. Endless terrain has none.
    pub fn named_views(&self) -> &[NamedView] {
        match &self.0 {
            Kind::Endless { .. } => &[],
            Kind::Fixed { scene, .. } => &scene.views,
        }
    }
}

impl ColumnSource for Generator {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        Ok(match &self.0 {
            Kind::Endless { land, .. } => land.column(pos),
            Kind::Fixed { scene, .. } => scene.column(pos),
        })
    }

    fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        match &self.0 {
            Kind::Endless { land, .. } => land.foliage_tint(x, z),
            Kind::Fixed { scene, .. } => (scene.tint)(x),
        }
    }
}

impl FarSource for Generator {
    fn sample(&self, pos: TilePos) -> FarCells {
        match &self.0 {
            Kind::Endless { land, .. } => land.far_cells(pos),
            Kind::Fixed { far_surroundings, .. } => {
                FarCells::from_fn(pos, |_, _| *far_surroundings)
            }
        }
    }

    fn unsampled_columns(&self) -> Vec<ColumnPos> {
        match &self.0 {
            Kind::Endless { .. } => Vec::new(),
            Kind::Fixed { scene, .. } => scene.columns.keys().copied().collect(),
        }
    }

    fn column_versions(&self, pos: ColumnPos) -> Result<ColumnVersions> {
        let real = self.column(pos)?;
        let sampled = match &self.0 {
            Kind::Endless { .. } => real.clone(),
            Kind::Fixed { scene, .. } => scene.surroundings.clone(),
        };
        Ok(ColumnVersions { sampled, real })
    }
}
