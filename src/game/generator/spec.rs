//! The settings that decide a world's generated blocks, which a save stores.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::empty_sky::ModelSite;
use crate::voxels::math::{MAX_COORDINATE, WORLD_HEIGHT};

/// The newest generator version. A world keeps the version that it was made with. Any change to the
/// blocks that a seed gives therefore needs a new version, and the old ones must keep working.
pub const GENERATOR_VERSION: u32 = 2;

const _: () = assert!(
    WORLD_HEIGHT == 240,
    "generators 1 and 2 cut terrain off at the top of the world, so they must keep a height of 240"
);

/// The kind of world that the generator makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scene {
    /// Endless land and sea.
    #[default]
    Terrain,
    /// One cavernous rock in an empty sky.
    FloatingRock,
    /// A small island with every block and light.
    Showcase,
}

impl Scene {
    /// Returns the name that is used on the command line.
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
    /// The kind of world.
    pub scene: Scene,
    /// The seed as the player typed it.
    pub seed: String,
    /// The generator's version.
    pub version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) imported: Option<ImportedLand>,
    /// If this is set, the generator makes only an empty sky, whatever the scene and the seed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) model: Option<ModelSite>,
}

impl GeneratorSpec {
    /// Describes a new world, made by the newest generator. Any text is a valid seed.
    pub fn new(scene: Scene, seed_text: &str) -> Self {
        let seed = seed_text.trim().to_owned();
        Self { scene, seed, version: GENERATOR_VERSION, imported: None, model: None }
    }

    /// Returns whether the world has coal, iron, marcasite and landmarks, which need version 2.
    pub(crate) fn has_ores_and_landmarks(&self) -> bool {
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
        if let Some(land) = &self.imported {
            ensure!(land.is_valid(), "the record of its imported land is damaged");
        }
        if let Some(site) = self.model {
            ensure!(site.is_valid(), "the record of its model is damaged");
        }
        Ok(())
    }
}

/// Land that another program made. The generator leaves its columns empty, and blends the terrain
/// around them into its edges.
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

const _: () = assert!(WORLD_HEIGHT <= 256, "imported land's sea level and edge heights are bytes");

impl ImportedLand {
    fn is_valid(&self) -> bool {
        (1..WORLD_HEIGHT).contains(&self.sea_level.into())
            && self.home.iter().all(|&axis| f64::from(axis).abs() <= MAX_COORDINATE)
            && self.columns.is_sorted()
    }
}

/// The ground along one side of an imported column that has no imported neighbour there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    /// The x and z of the first block.
    pub start: [i32; 2],
    /// The blocks run along x if this is set, and otherwise along z.
    pub along_x: bool,
    /// The height of the ground at each block of the edge.
    pub heights: Vec<u8>,
    /// The id of the block at each of those heights.
    pub tops: Vec<u8>,
}
