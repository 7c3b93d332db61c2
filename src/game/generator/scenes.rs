//! The generator that a spec asks for.

use anyhow::Result;

use super::fixed_scene::FixedScene;
use super::land::Land;
use super::palette::Palette;
use super::random::Seed;
use super::{GeneratorSpec, Scene, rock, showcase};
use crate::voxels::block::Blocks;
use crate::voxels::math::{Camera, ColumnPos};
use crate::voxels::world::{ColumnGrids, ColumnSource};

/// Makes the blocks of a world, in any order and from any number of threads.
pub struct Generator(Kind);

enum Kind {
    Endless(Box<Land>),
    Fixed(Box<FixedScene>),
}

impl Generator {
    /// Fails if the spec comes from a newer program.
    pub fn new(spec: &GeneratorSpec, blocks: &Blocks) -> Result<Self> {
        spec.check()?;
        let (seed, ids) = (Seed::from_text(&spec.seed), Palette::new(blocks)?);
        Ok(Self(match spec.scene {
            Scene::Terrain => Kind::Endless(Land::new(seed, ids, spec.imported.clone()).into()),
            Scene::FloatingRock => Kind::Fixed(rock::build(seed, &ids).into()),
            Scene::Showcase => Kind::Fixed(showcase::build(&ids, blocks).into()),
        }))
    }

    /// A new player's eye, above dry ground and facing a good view.
    pub fn spawn(&self) -> Camera {
        match &self.0 {
            Kind::Endless(land) => land.spawn(),
            Kind::Fixed(scene) => scene.spawn,
        }
    }

    /// Where a new player who can fly starts instead, in a scene that is best seen from the air.
    pub(crate) fn arrival(&self) -> Option<Camera> {
        match &self.0 {
            Kind::Endless(_) => None,
            Kind::Fixed(scene) => scene.arrival,
        }
    }

    /// Named views of the floating rock or the showcase. Endless terrain has none.
    pub fn viewpoints(&self) -> Vec<(&'static str, Camera)> {
        match &self.0 {
            Kind::Endless(_) => Vec::new(),
            Kind::Fixed(scene) => scene.viewpoints.clone(),
        }
    }
}

impl ColumnSource for Generator {
    fn column(&self, pos: ColumnPos) -> Result<ColumnGrids> {
        Ok(match &self.0 {
            Kind::Endless(land) => land.column(pos),
            Kind::Fixed(scene) => scene.column(pos),
        })
    }

    fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        match &self.0 {
            Kind::Endless(land) => land.foliage_tint(x, z),
            Kind::Fixed(scene) => (scene.tint)(x),
        }
    }
}
