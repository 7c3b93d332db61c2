//! Runs the steps that make a column.

use nalgebra_glm::DVec3;

use super::caves::Caves;
use super::definition::Land;
use super::heightmap::{Heightmap, SIZE};
use super::landmarks::Landmarks;
use super::spawn::{self, SpawnPoint};
use super::{border_blend, far, plants, ruins, soil};
use crate::game::generator::ImportedLand;
use crate::game::generator::block_buffer::BlockBuffer;
use crate::game::generator::ores::RockBody;
use crate::game::generator::palette::{Palette, Version2Palette};
use crate::game::generator::random::Seed;
use crate::voxels::far::{FarCells, TilePos};
use crate::voxels::math::{BlockPos, ColumnPos, MAX_COORDINATE};
use crate::voxels::world::{ColumnBlocks, empty_column};

/// The room that the tallest tree needs above the highest ground.
pub const HEADROOM: i32 = 22;
/// The greatest height at which marcasite, the rarest ore, is placed.
const MARCASITE_CEILING: i32 = 20;
/// A landmark within this many blocks counts as near.
const NEAR: i32 = 2500;

pub struct LandGenerator {
    pub(super) land: Land,
    pub(super) caves: Caves,
    version_2: Option<Version2>,
}

/// The state that is needed to place the ores and landmarks of generator version 2.
struct Version2 {
    palette: Version2Palette,
    landmarks: Landmarks,
}

impl LandGenerator {
    /// Makes a generator of version 1.
    pub fn new(seed: Seed, palette: Palette, imported: Option<ImportedLand>) -> Self {
        Self { land: Land::new(seed, palette, imported), caves: Caves::new(seed), version_2: None }
    }

    pub fn find_spawn(&self) -> SpawnPoint {
        spawn::find(&self.land, &|pos| self.draw(pos))
    }

    /// Turns the generator into version 2. The landmarks are arranged around the spawn point.
    pub fn add_ores_and_landmarks(&mut self, palette: Version2Palette, spawn: SpawnPoint) {
        self.version_2 = Some(Version2 { palette, landmarks: Landmarks::new(spawn) });
    }

    fn landmarks(&self) -> Option<&Landmarks> {
        self.version_2.as_ref().map(|version_2| &version_2.landmarks)
    }

    /// Returns the position of the reliquary, the block at the top of a tower, for each landmark
    /// near `at`. The nearest comes first.
    pub fn reliquaries_near(&self, at: DVec3) -> Vec<BlockPos> {
        let Some(landmarks) = self.landmarks() else { return Vec::new() };
        // The search covers a square that is centred on `at`, and `origin` is its lowest corner.
        let origin =
            [at.x, at.z].map(|axis| axis.clamp(-MAX_COORDINATE, MAX_COORDINATE) as i32 - NEAR);
        let in_square = landmarks.within(&self.land, origin, 2 * NEAR);
        let mut reliquaries: Vec<_> =
            in_square.iter().map(|landmark| landmark.reliquary()).collect();
        let distance = |pos: &BlockPos| (pos.centre() - at).xz().norm();
        reliquaries.retain(|pos| distance(pos) <= NEAR.into());
        reliquaries.sort_by(|one, other| distance(one).total_cmp(&distance(other)));
        reliquaries
    }

    pub fn column(&self, pos: ColumnPos) -> ColumnBlocks {
        if self.land.is_imported(pos) {
            return empty_column();
        }
        self.draw(pos).grids(ColumnPos::new(0, 0))
    }

    pub(super) fn draw(&self, pos: ColumnPos) -> BlockBuffer {
        let land = &self.land;
        let mut heightmap = Heightmap::measure(land, pos);
        if let Some(imported) = &land.imported {
            border_blend::blend_towards(imported, &land.palette, &mut heightmap);
        }
        let mut landmark = None;
        if let Some(landmarks) = self.landmarks() {
            // A column holds at most one landmark.
            landmark = landmarks.within(land, heightmap.origin, SIZE).pop();
        }
        let highest_ground = heightmap.highest();
        let mut buffer_height = highest_ground.max(land.sea_level) + HEADROOM;
        if let Some(landmark) = &landmark {
            let tower_top = landmark.middle[1] + landmark.tower.height;
            buffer_height = buffer_height.max(tower_top + 1);
        }

        let mut buffer = BlockBuffer::column(buffer_height);
        soil::lay(land, &heightmap, &mut buffer);
        self.caves.carve(land, &mut heightmap, &mut buffer);
        ruins::build(land, &mut heightmap, &mut buffer);
        if let Some(landmark) = &landmark {
            heightmap.mark_bare(landmark.clearing(heightmap.origin));
        }
        plants::grow(land, &heightmap, &mut buffer);
        if let Some(Version2 { palette, .. }) = &self.version_2 {
            if let Some(landmark) = landmark {
                landmark.build(land, palette.reliquary, &heightmap, &mut buffer);
            }
            let rock = RockBody {
                low: [0, 1, 0],
                high: [SIZE - 1, highest_ground, SIZE - 1],
                surface_height: |x, z| heightmap.at(x, z).height(),
                marcasite_ceiling: MARCASITE_CEILING,
                stone: land.palette.stone,
            };
            rock.place_veins(palette, land.seed.branch("ores").rng_at(pos.x, pos.z), &mut buffer);
        }
        buffer
    }

    pub fn far_cells(&self, pos: TilePos) -> FarCells {
        far::sample(&self.land, self.landmarks(), pos)
    }

    pub fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        self.land.terrain.climate([x.into(), z.into()]).tint()
    }
}
