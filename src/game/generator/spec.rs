//! All that decides a world's generated blocks. A save stores it.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::empty_sky::ModelSite;
use crate::voxels::math::{MAX_COORDINATE, WORLD_HEIGHT};

/// The newest generator. A world keeps the version it was made with, so any change to the blocks
/// that a seed gives needs a new one, with the old still working.
pub const GENERATOR_VERSION: u32 = 2;

/// Which generator a world uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scene {
    /// Endless land and sea
    #[default]
    Terrain,
    /// One cavernous rock in an empty sky
    FloatingRock,
    /// A small island with every block and light
    Showcase,
}

impl Scene {
    /// The name used on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Terrain => "terrain",
            Self::FloatingRock => "floating-rock",
            Self::Showcase => "showcase",
        }
    }
}

/// A recipe for a world's blocks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GeneratorSpec {
    /// Which generator it is.
    pub scene: Scene,
    /// The seed as the player typed it.
    pub seed: String,
    /// The generator's version.
    pub version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) imported: Option<ImportedLand>,
    /// With this, there is only an empty sky, whatever the scene and the seed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) model: Option<ModelSite>,
}

impl GeneratorSpec {
    /// A new world, made by the newest generator. Any text is a seed.
    pub fn new(scene: Scene, seed_text: &str) -> Self {
        let seed = seed_text.trim().to_owned();
        Self { scene, seed, version: GENERATOR_VERSION, imported: None, model: None }
    }

    /// Whether it has ores and landmarks, which came with version 2.
    pub(crate) fn has_finds(&self) -> bool {
        self.version >= 2 && self.model.is_none()
    }

    /// Fails unless this program can generate exactly the world that the spec describes.
    pub(crate) fn check(&self) -> Result<()> {
        ensure!(
            (1..=GENERATOR_VERSION).contains(&self.version),
            "the world needs generator version {}, and this program has version \
             {GENERATOR_VERSION}: update Marcasite",
            self.version
        );
        let is_sound = |land: &ImportedLand| {
            (1..WORLD_HEIGHT).contains(&land.sea_level.into())
                && land.home.iter().all(|&axis| f64::from(axis).abs() <= MAX_COORDINATE)
                && land.columns.is_sorted()
        };
        ensure!(self.imported.iter().all(is_sound), "the record of its imported land is damaged");
        let holds_perch = |site: &ModelSite| {
            site.size.iter().all(|&side| side > 0 && f64::from(side) <= MAX_COORDINATE / 16.0)
                && site.bounds().contains(site.perch.into())
        };
        ensure!(self.model.iter().all(holds_perch), "the record of its model is damaged");
        Ok(())
    }
}

/// Land that another program made, which the generator leaves empty and eases into.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ImportedLand {
    /// The height of the highest water block.
    pub sea_level: u8,
    /// The block that a new player stands on.
    pub home: [i32; 3],
    /// The x and z of each imported column, sorted.
    pub columns: Vec<[i32; 2]>,
    pub edges: Vec<Edge>,
}

/// The ground along one side of an imported column that has no imported neighbour there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    /// The x and z of the first block.
    pub start: [i32; 2],
    /// Whether the blocks run along x; otherwise they run along z.
    pub along_x: bool,
    pub heights: Vec<u8>,
    /// The id of the block at each of those heights.
    pub tops: Vec<u8>,
}
