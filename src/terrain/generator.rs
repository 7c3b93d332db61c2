//! The generator that a spec asks for.

use anyhow::{Result, ensure};

use super::chance::Seed;
use super::land::Land;
use super::palette::Palette;
use super::spec::{GENERATOR_VERSION, GeneratorSpec};
use crate::block::Blocks;
use crate::math::{Camera, ColumnPos};
use crate::world::{ColumnGrids, ColumnSource};

/// Makes the blocks of a world, in any order and from any number of threads.
pub struct Generator(Land);

impl Generator {
    /// Fails if the spec comes from a newer program.
    pub fn new(spec: &GeneratorSpec, blocks: &Blocks) -> Result<Self> {
        ensure!(
            (1..=GENERATOR_VERSION).contains(&spec.version),
            "the world needs generator version {}, and this program has version \
             {GENERATOR_VERSION}: update Marcasite",
            spec.version
        );
        let (seed, palette) = (Seed::from_text(&spec.seed), Palette::new(blocks)?);
        Ok(Self(Land::new(seed, palette, spec.imported.clone())))
    }

    /// A new player's eye, above dry ground and facing a good view.
    pub fn spawn(&self) -> Camera {
        self.0.spawn()
    }
}

impl ColumnSource for Generator {
    fn column(&self, pos: ColumnPos) -> Result<ColumnGrids> {
        Ok(self.0.column(pos))
    }

    fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        self.0.foliage_tint(x, z)
    }
}
